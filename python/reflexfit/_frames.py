"""Writes a pandas DataFrame as the Parquet that the jar reads, whatever it holds."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from reflexfit._errors import InvalidInputError
from reflexfit._ids import text_of

_CELLS_IN_A_PARTITION = 500_000


def write(frame: pd.DataFrame, path: Path) -> dict[str, pd.Series]:
    """Returns the frame's own columns and index levels, by the names that the file gives them."""
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(
            f"Expected a pandas DataFrame, not {type(frame).__name__}. "
            "ReflexFit(settings).fit takes PySpark's."
        )
    if frame.empty:
        raise InvalidInputError("The DataFrame is empty.")
    frame = frame.set_axis([text_of(heading) for heading in frame.columns], axis="columns")
    for twin in frame.columns[frame.columns.duplicated()]:
        raise InvalidInputError(
            f"The DataFrame has two columns named '{twin}'. Drop or rename one."
        )
    if isinstance(frame.index, pd.RangeIndex) and frame.index.name is not None:
        frame = frame.set_axis(pd.Index(frame.index.to_numpy(), name=frame.index.name))
    names = [None if name is None else text_of(name) for name in frame.index.names]
    frame = frame.rename_axis(index=names)
    try:
        table = pa.Table.from_pandas(frame)
    except (pa.ArrowException, OverflowError, TypeError):
        table = pa.Table.from_pandas(_storable(frame))
    size = max(1, table.nbytes // (8 * len(frame)))
    pq.write_table(
        table,
        path,
        row_group_size=max(1, _CELLS_IN_A_PARTITION // size),
        compression="none",
        use_dictionary=False,
        write_statistics=False,
    )
    originals = dict(frame.items())
    for level, name in enumerate(table.schema.pandas_metadata["index_columns"]):
        originals[name if isinstance(name, str) else ""] = pd.Series(
            frame.index.get_level_values(level)
        )
    return originals


def _storable(frame: pd.DataFrame) -> pd.DataFrame:
    """A column of mixed things goes as text, so that a bad cell costs only its own curve."""
    index = frame.index.to_frame(index=False).apply(_column)
    stored = frame.reset_index(drop=True).apply(_column)
    if isinstance(frame.index, pd.RangeIndex):
        return stored.set_axis(frame.index)
    levels = [column for _, column in index.items()]
    return stored.set_index(levels).rename_axis(index=frame.index.names)


def _column(column: pd.Series) -> pd.Series:
    try:
        pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError, TypeError):
        if isinstance(column.dtype, pd.SparseDtype):
            return column.sparse.to_dense()
        cells = column.astype(object)
        holds_arrays = any(_is_array(cell) for cell in cells)
        return cells.map(_numbers if holds_arrays else text_of, na_action="ignore")
    return column


def _is_array(cell: Any) -> bool:
    return pd.api.types.is_list_like(cell) and not isinstance(cell, (tuple, dict, set))


def _numbers(cell: Any) -> Any:
    """An array that is not all numbers becomes an empty one, whose fit is `invalid`."""
    try:
        return [float("nan") if pd.isna(value) else float(value) for value in cell]
    except (TypeError, ValueError):
        return []
