"""Ids and labels are text in a run. This goes between that text and pandas' values."""

from __future__ import annotations

import datetime
import unicodedata
from decimal import Decimal
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


def text_of(value: Any) -> str:
    """The text that the jar makes of a cell, or of a tuple of an id's cells."""
    if isinstance(value, tuple):
        parts = (text_of(part).replace("\\", "\\\\").replace("/", "\\/") for part in value)
        return "/".join(parts)
    if isinstance(value, datetime.datetime):
        return _moment(value)
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if hasattr(value, "item"):  # NumPy's
        value = float(str(value)) if value.dtype.kind == "f" else value.item()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return format(Decimal(repr(value)).normalize(), "f")
    if isinstance(value, bytes):
        text = value.decode(errors="replace")
        hidden = any(unicodedata.category(sign) == "Cc" for sign in text)
        plain = text.encode() == value and text == text.strip() and not hidden
        value = text if plain else "0x" + value.hex()
    return unicodedata.normalize("NFC", str(value).strip())


def _moment(time: datetime.datetime) -> str:
    """As Java writes it. A time with no zone is taken for UTC, as it is by default in a run."""
    if time.tzinfo:
        time = time.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    micros = time.microsecond
    digits = "microseconds" if micros % 1000 else "milliseconds" if micros else "seconds"
    return datetime.datetime.isoformat(time, timespec=digits) + "Z"


class Originals:
    """The distinct values of one of a frame's columns, to put back in place of their texts."""

    def __init__(self, column: pd.Series) -> None:
        import pandas as pd

        self._values = column.drop_duplicates().dropna().reset_index(drop=True)
        if self._values.dtype.kind in "iu":
            texts = list(map(str, self._values.tolist()))
        else:
            texts = [text_of(value) for value in self._values.array]
        self._positions = pd.Series(range(len(texts)), index=texts)
        self._positions = self._positions[~self._positions.index.duplicated()]
        self._timed = self._values.dtype.kind == "M"

    def restored(self, texts: pd.Series) -> pd.Series:
        """A text that was no value, such as the id `7#repeat2`, stays; so the type is `object`."""
        import pandas as pd

        codes, distinct = pd.factorize(texts)
        found = self._positions.reindex(distinct)
        if self._timed:  # a label without a zone is written without the Z
            found = found.fillna(self._positions.reindex(distinct + "Z").set_axis(distinct))
        strangers = found.isna() & (found.index != "")
        values = self._values.reindex(found.fillna(-1).astype(int)).set_axis(found.index)
        if found.isna().any():
            values = self._values.astype(object).reindex(found.fillna(-1).astype(int))
            values = values.set_axis(found.index).mask(strangers, found.index.to_series())
        return values.take(codes).set_axis(texts.index)
