"""Writes Python's values as the program reads them. It knows no scenario key."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from datetime import timedelta
from typing import Any

from ._program import Error


def _plain(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):  # NumPy's and pandas's numbers and arrays
        return value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"{value!r} cannot be a setting; give a string, a number, a list or a dict")


def as_yaml(value: object) -> str:
    """Write a value as JSON, which is also YAML."""
    try:
        return json.dumps(value, default=_plain, ensure_ascii=False)
    except (TypeError, ValueError) as cause:
        raise Error(str(cause)) from None


def set_flags(settings: Mapping[str, Any] | None) -> list[str]:
    """Return a --set flag for each setting. A string means what it does on the command line."""
    if not isinstance(settings, Mapping | None):
        raise Error(f"expected a dict of settings, such as {{'duration': '40s'}}, and found {settings!r}")
    return [f"--set={key}={value if isinstance(value, str) else as_yaml(value)}" for key, value in _leaves("", settings or {})]


def _leaves(prefix: str, settings: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
    for key, value in settings.items():
        if isinstance(value, Mapping) and value:
            yield from _leaves(f"{prefix}{key}.", value)
        else:
            yield f"{prefix}{key}", "" if value is None else value


def flags(**options: object) -> list[str]:
    """Return --name=value for each option, and --name alone for True. None and False give nothing."""
    given = {"--" + name.replace("_", "-"): value for name, value in options.items() if value is not None and value is not False}
    return [flag if value is True else f"{flag}={value}" for flag, value in given.items()]
