"""Turns the forms that settings take in Python into HOCON text."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Union

from reflexfit._errors import InvalidInputError

Settings = Union[Mapping[str, Any], str, "os.PathLike[str]"]
Folder = Union[str, "os.PathLike[str]"]


def as_text(settings: Settings) -> str:
    """A mapping, whose keys may be dotted paths; HOCON text; or the Path of a local file."""
    if isinstance(settings, Mapping):
        return _value(settings, "")
    if isinstance(settings, os.PathLike):
        try:
            return Path(settings).read_text(encoding="utf-8")
        except (OSError, UnicodeError) as error:
            raise InvalidInputError(f"Cannot read the settings '{settings}': {error}") from None
    if not isinstance(settings, str):
        raise TypeError(f"Settings are a mapping, text or a Path, not {type(settings).__name__}.")
    if settings.endswith((".conf", ".json")) and not any(sign in settings for sign in "=:\n"):
        raise InvalidInputError(f"Text is read as HOCON. For a file, give Path({settings!r}).")
    return settings


def _value(value: Any, key: str) -> str:
    if isinstance(value, Mapping):
        pairs = (
            f"{_path(str(name))}: {_value(inner, f'{key}.{name}' if key else str(name))}"
            for name, inner in value.items()
        )
        return "{" + ", ".join(pairs) + "}"
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        value = value.tolist()
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(_value(item, key) for item in value) + "]"
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    elif hasattr(value, "isoformat"):
        value = value.isoformat()
    try:
        return json.dumps(value, allow_nan=False)
    except (TypeError, ValueError):
        raise InvalidInputError(f"Setting '{key}' cannot be {value!r}.") from None


def _path(key: str) -> str:
    return ".".join(json.dumps(name) for name in key.split("."))
