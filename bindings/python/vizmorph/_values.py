"""Python's values as the text and the JSON that the engine reads."""

import csv
import datetime
import io
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeGuard

import numpy as np


def is_several(value: object) -> TypeGuard[Iterable[Any]]:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def plain(value: Any) -> Any:  # noqa: ANN401
    """The value with Python's own numbers and lists in place of those of NumPy, pandas and Polars."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, np.timedelta64):
        return value.astype("timedelta64[us]").item()
    if isinstance(value, np.datetime64):
        return str(value)
    if isinstance(value, np.floating):
        # A float32's 0.1 would otherwise be 0.10000000149.
        return float(str(value))
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Mapping):
        return {plain(name): plain(item) for name, item in value.items()}
    if is_several(value):
        return tuple(map(plain, value)) if isinstance(value, tuple) else list(map(plain, value))
    return value


def text_of(value: object) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.15g}s"
    if isinstance(value, bool):
        return str(value).lower()
    return str(os.fspath(value)) if isinstance(value, os.PathLike) else str(value)


def joined(names: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(map(text_of, names))
    return line.getvalue()


def is_range(value: object) -> bool:
    """A pair is a range unless it names two categories, which is why those go in a list."""
    return isinstance(value, tuple) and len(value) == 2


def choice_text(value: object) -> str:
    if isinstance(value, tuple) and is_range(value):
        return "..".join("" if end is None else text_of(end) for end in value)
    if is_several(value):
        return "|".join(map(choice_text, value))
    return text_of(value)


def texts_of(value: object) -> list[str]:
    """For a setting that may be given several times: a dict is `KEY=VALUE` for each of its items."""
    if isinstance(value, Mapping):
        return [f"{name}={choice_text(own)}" for name, own in value.items()]
    return [text_of(own) for own in value] if is_several(value) else [text_of(value)]


def json_of(value: object) -> object:
    """A plain value with text in place of whatever JSON lacks: dates, lengths of time, paths and infinities."""
    if isinstance(value, Mapping):
        return {text_of(name): json_of(item) for name, item in value.items()}
    if is_several(value):
        return list(map(json_of, value))
    is_known = isinstance(value, int | None) or (isinstance(value, float) and math.isfinite(value))
    return value if is_known else text_of(value)
