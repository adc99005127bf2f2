"""pandas in, pandas out, with no Spark."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reflexfit._errors import InvalidInputError
from reflexfit._ids import Originals
from reflexfit._result import Result
from reflexfit._service import Service
from reflexfit._settings import Folder, Settings, as_text

if TYPE_CHECKING:
    import pandas as pd

_NO_TABLE = {
    "profiles": "this model recovers no function",
    "curves": "it needs the setting output.curves = true",
    "joint": "no parameter is shared or has a population",
}


def no_table(name: str) -> InvalidInputError:
    return InvalidInputError(f"There is no table '{name}': {_NO_TABLE[name]}.")


def fit(
    frame: pd.DataFrame,
    *settings: Settings,
    output: Folder | None = None,
    memory: Folder | None = None,
    overwrite: bool = False,
    progress: bool | None = None,
) -> PandasResult:
    """Fits every observation of a pandas DataFrame, on all of this machine's cores.

    Args:
        frame: in any layout. Its index names the observations if no column does.
        settings: mappings, HOCON texts or Paths of files. Each is laid over those before it.
        output: the run's local folder, in which a repeated fit resumes. None: a temporary one.
        memory: the folder that the memory is read from and saved to. None: the run's own.
        overwrite: whether to discard the run that `output` holds.
        progress: whether to show it. None: once the work has taken two seconds.
    """
    layers = [as_text(layer) for layer in settings]
    if output is not None and "://" in os.fspath(output):
        raise InvalidInputError(f"A pandas fit needs a local output, not '{output}'.")
    work = Path(tempfile.mkdtemp(prefix="reflexfit-"))
    run = work / "run" if output is None else Path(output).absolute()
    try:
        with Service() as service:
            from reflexfit import _frames

            columns = _frames.write(frame, work / "frame")
            facts = service.ask(
                progress,
                run=f"file:{run}",
                frame=f"file:{work / 'frame'}",
                settings=layers,
                memory=memory and os.fspath(memory),
                overwrite=overwrite,
            )
        (work / "frame").unlink()
        return PandasResult(run, work, facts, _originals(frame, columns, facts))
    except BaseException:
        shutil.rmtree(work, ignore_errors=True)
        raise


def _originals(
    frame: pd.DataFrame, columns: dict[str, pd.Series], facts: dict[str, Any]
) -> dict[str, Originals]:
    """For each column of the results that came from the frame."""
    import pandas as pd

    by_name = {name.casefold(): column for name, column in columns.items()}
    sources = {}
    for label in facts["labels"]:
        if label.casefold() in by_name:
            # A label yields its name to a column of the results.
            taken = f"label_{label}" in facts["columns"]
            sources[f"label_{label}" if taken else label] = by_name[label.casefold()]
    if len(facts["ids"]) == 1 and facts["ids"][0] in columns:
        sources["id"] = columns[facts["ids"][0]]
    elif facts["ids"] and not set(facts["ids"]) & set(frame.columns):
        sources["id"] = pd.Series(frame.index.to_flat_index())
    elif not facts["ids"]:  # the curves may be named by the columns' headings
        sources["id"] = pd.Series(frame.columns.to_flat_index())
    return {name: Originals(column) for name, column in sources.items()}


class PandasResult(Result):
    """The tables of `reflexfit.fit`. A temporary run goes when this result does."""

    def __init__(
        self, run: Path, work: Path, facts: dict[str, Any], originals: dict[str, Originals]
    ) -> None:
        self._run = run
        self._facts = facts
        self._originals = originals
        self._delete = weakref.finalize(self, _delete, work, os.getpid())
        self._fits = self._read("fits")

    @cached_property
    def fits(self) -> pd.DataFrame:
        """One row for each observation, in the order of their times, or else of their ids."""
        return self._typed(self._fits)

    @cached_property
    def profiles(self) -> pd.DataFrame:
        """The recovered functions, for a model that has any."""
        return self._typed(self._read("profiles"))

    @cached_property
    def curves(self) -> pd.DataFrame:
        """The fitted value and the residual at each point. It needs `output.curves = true`."""
        return self._typed(self._read("curves"))

    @cached_property
    def joint(self) -> pd.DataFrame:
        """The shared values and the populations, for a model that has any."""
        import pandas as pd

        if not (self._folder() / "joint.csv").exists():
            raise no_table("joint")
        texts = dict.fromkeys(["group", "parameter", "quantity", "other"], str)
        return pd.read_csv(self._run / "joint.csv", converters=texts)

    @property
    def status_counts(self) -> dict[str, int]:
        return dict(self._facts["statuses"])

    @property
    def warnings(self) -> list[str]:
        return list(self._facts["warnings"])

    @property
    def location(self) -> str:
        """The run's folder."""
        return str(self._run)

    def report_html(self) -> str:
        """The run's report, as one page that needs no other file."""
        return (self._folder() / "report.html").read_text(encoding="utf-8")

    def release(self) -> None:
        """Deletes a temporary folder now. `fits`, and the tables that were read, stay."""
        self._delete()

    def _folder(self) -> Path:
        if not self._run.exists():
            raise InvalidInputError(f"The run in '{self._run}' has been released or deleted.")
        return self._run

    def _read(self, table: str) -> pd.DataFrame:
        import pyarrow as pa
        import pyarrow.parquet as pq

        if table not in self._facts["tables"]:
            raise no_table(table)
        self._folder()
        parts = [pq.ParquetFile(file).read() for file in self._facts["tables"][table]]
        return pa.concat_tables(parts).to_pandas()

    def _typed(self, table: pd.DataFrame) -> pd.DataFrame:
        table = table.copy(deep=False)
        for name in self._originals.keys() & set(table.columns):
            table[name] = self._originals[name].restored(table[name])
        return table

    def _first_rows(self, count: int) -> pd.DataFrame:
        return self._fits.head(count)

    def _answer(self, question: str) -> str:
        with Service() as service:
            return str(service.ask(run=f"file:{self._folder()}", question=question))


def _delete(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # not in a forked child
        shutil.rmtree(folder, ignore_errors=True)
