"""What every result can do: show itself, plot curves and predict."""

from __future__ import annotations

import html
import json
import os
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from reflexfit._errors import InvalidInputError, UnavailableError
from reflexfit._ids import text_of

if TYPE_CHECKING:
    import pandas as pd

_ROWS_SHOWN = 5
_CURVES_PLOTTED = 6
_PREDICTED = ["x", "fitted", "fitted_err", "fitted_lo", "fitted_hi"]


class Result(ABC):
    @property
    @abstractmethod
    def status_counts(self) -> dict[str, int]:
        """The number of rows of `fits` with each status."""

    @property
    @abstractmethod
    def warnings(self) -> list[str]:
        """Unreadable files, a damaged memory, and the like."""

    def plot(self, ids: Any = None, ax: Any = None) -> Any:
        """Draws the points and fits of one id or several, by default the first few.

        It returns Matplotlib's axes, which are `ax` if that is given.
        """
        try:
            from matplotlib import pyplot
        except ImportError:
            raise UnavailableError("Plots need Matplotlib: pip install matplotlib") from None
        chosen = _texts(ids) if ids is not None else self._first_ids(_CURVES_PLOTTED)
        curves = self._curves_to_plot(chosen)
        for absent in set(chosen) - {curve["id"] for curve in curves}:
            raise InvalidInputError(f"The run has no observation '{absent}'.")
        ax = ax or pyplot.subplots(layout="constrained")[1]
        drawn, names = [], []
        for curve in sorted(curves, key=lambda curve: chosen.index(curve["id"])):
            x, y, line_x, line_y = (
                [float(value) for value in curve[name]] for name in ("x", "y", "line_x", "line_y")
            )
            (points,) = ax.plot(x, y, ".")
            ax.plot(line_x[: len(line_y)], line_y, color=points.get_color())
            verdict = "" if curve["status"] == "ok" else f"({curve['status']})"
            name = " ".join(filter(None, [curve["id"], curve["channel"], verdict]))
            drawn.append(points)
            names.append(name.replace("$", r"\$"))  # or it would be read as mathematics
        ax.legend(drawn, names)
        return ax

    def predict(
        self,
        x: Any,
        ids: Any = None,
        columns: Mapping[str, Any] | None = None,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """The fitted curves at new x, with their errors and bands, as a pandas DataFrame.

        Args:
            x: a number or several.
            ids: one id or several. None: every fit.
            columns: other values for the model's further columns: one, or one for each x.
            level: the band's.
        """
        import numpy as np
        import pandas as pd

        def numbers(name: str, given: Any) -> Any:
            values = np.atleast_1d(np.asarray(given, dtype=float))
            if values.ndim > 1 or not values.size or not np.isfinite(values).all():
                raise InvalidInputError(f"{name} must be one finite number, or a list of them.")
            return values.tolist()

        if not 0 < level < 1:
            raise InvalidInputError(f"level must lie between 0 and 1, not {level}.")
        with tempfile.TemporaryDirectory() as folder:
            file = os.path.join(folder, "numbers")
            fits = self._ask(
                ids=[] if ids is None else _texts(ids),
                x=numbers("x", x),
                columns={name: numbers(name, given) for name, given in (columns or {}).items()},
                level=level,
                file=file,
            )
            values = np.fromfile(file, ">f8").astype(float).reshape(-1, len(_PREDICTED))
        names = pd.DataFrame(fits, columns=["id", "status"])
        table = names.loc[names.index.repeat([fit["points"] for fit in fits])]
        table = table.reset_index(drop=True)
        if any(fit["channels"] for fit in fits):
            table["channel"] = [c for fit in fits for c in fit["channels"] or [""] * fit["points"]]
        table[_PREDICTED] = values
        return self._typed(table)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._counts()}>"

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{html.escape(warning)}</li>" for warning in self.warnings)
        rows = self._first_rows(_ROWS_SHOWN).to_html(index=False)
        total = sum(self.status_counts.values())
        return f"<p><b>{total:,} fits:</b> {self._counts()}</p><ul>{notes}</ul>{rows}"

    def _counts(self) -> str:
        return ", ".join(f"{n:,} {status}" for status, n in self.status_counts.items() if n)

    def _ask(self, **question: Any) -> list[dict[str, Any]]:
        answer: list[dict[str, Any]] = json.loads(self._answer(json.dumps(question)))
        return answer

    def _curves_to_plot(self, ids: list[str]) -> list[dict[str, Any]]:
        return self._ask(ids=ids)

    def _first_ids(self, count: int) -> list[str]:
        return list(self._first_rows(count)["id"])

    def _typed(self, table: pd.DataFrame) -> pd.DataFrame:
        """With its ids in the type that the result's tables have."""
        return table

    @abstractmethod
    def _first_rows(self, count: int) -> pd.DataFrame:
        """Of `fits`, with their ids as text."""

    @abstractmethod
    def _answer(self, question: str) -> str:
        """What the jar's RunQuestions says."""


def _texts(ids: Any) -> list[str]:
    several = isinstance(ids, Iterable) and not isinstance(ids, (str, bytes, tuple))
    texts = [text_of(one) for one in (ids if several else [ids])]
    if not texts:
        raise InvalidInputError("The list of ids is empty.")
    return texts
