"""Filters, brushes and orders of categories, as a story file has them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._values import choice_text, is_range, is_several, plain, text_of, texts_of


def mask_of(value: Any) -> NDArray[np.bool_] | None:  # noqa: ANN401
    """The value as an array, if it holds True or False for each row. A missing entry counts as False."""
    if isinstance(value, Mapping) or not is_several(value) or not hasattr(value, "__len__"):
        return None
    array = np.asarray(value if hasattr(value, "__array__") else list(value))
    if array.ndim != 1:
        return None
    if array.dtype == bool:
        return array
    if array.dtype != object:
        return None
    known = [isinstance(entry, bool | np.bool_) for entry in array]
    if not any(known) or any(isinstance(entry, str) for entry in array):
        return None
    return np.array([is_known and bool(entry) for is_known, entry in zip(known, array, strict=True)])


def _runs(mask: NDArray[np.bool_]) -> str:
    """The rows that are True, as in "3-3,7-12"."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
    return ",".join(f"{start}-{stop - 1}" for start, stop in edges.tolist())


def brushes_of(value: object) -> list[object]:
    """A brush for each item of a column's list, so that no separator can be taken for a part of a value."""
    mask = mask_of(value)
    if mask is not None:
        return [{"rows": _runs(mask)}]
    value = plain(value)
    if not isinstance(value, Mapping):
        return list(texts_of(value))
    brushes: list[object] = []
    for column, chosen in value.items():
        items = list(chosen) if is_several(chosen) and not is_range(chosen) else [chosen]
        chosen = [{"column": text_of(column), "choices": choice_text(item)} for item in items]
        brushes += chosen or [{"column": text_of(column), "values": []}]
    return brushes


def orders_of(value: object) -> list[object]:
    value = plain(value)
    if not isinstance(value, Mapping):
        return list(texts_of(value))
    return [
        {"column": text_of(column), "order": list(map(text_of, order))} if is_several(order) else f"{column}={order}"
        for column, order in value.items()
    ]


def check_masks(keywords: Mapping[str, Any], rows: int, table: object) -> None:
    """A mask is matched with the rows by position, so it must have their number, and in pandas their index."""
    for name in ("filter", "brush"):
        mask = mask_of(keywords.get(name))
        if mask is None:
            continue
        if len(mask) != rows:
            raise ValueError(f"{name}=: the mask has {len(mask)} entries, and the data has {rows} rows")
        own: Any = getattr(keywords[name], "index", None)
        theirs = getattr(table, "index", None)
        if hasattr(own, "equals") and hasattr(theirs, "equals") and not own.equals(theirs):
            raise ValueError(f"{name}=: the mask's index differs from the data's; align it with reindex()")
