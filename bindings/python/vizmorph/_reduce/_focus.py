"""What a reader has zoomed to and brushed in a notebook, as ranges and tests for the engine.

The player sends domains and brushes as a story has them. Its times are in milliseconds, and an open end is null.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import narwhals as nw

from ._cells import Columns

Range = tuple[Any, Any]


def _ends(name: str, low: float | None, high: float | None, columns: Columns) -> Range:
    def end(value: float | None) -> float | None:
        return round(value * 1000) if value is not None and columns.is_time(name) else value

    return end(low), end(high)


def _is_measured(name: str, columns: Columns) -> bool:
    return name in columns.schema and (columns.is_number(name) or columns.is_time(name))


def domains_in(domains: Sequence[Any], columns: Columns) -> dict[str, Range]:
    """The ends of each axis that has a domain. The player leaves those that it was given as they were written."""
    texts = [own for own in domains if isinstance(own, str)]
    mappings = [own for own in domains if isinstance(own, Mapping)]
    texts += [f"{own['column']}={own['choices']}" for own in mappings if "choices" in own]
    ranges = [own for own in mappings if "from" in own and _is_measured(own["column"], columns)]
    zoomed = {own["column"]: _ends(own["column"], own["from"], own["to"], columns) for own in ranges}
    return columns.parsed_domains(texts) | zoomed


def _ranges_in(brush: Any, columns: Columns) -> Iterator[tuple[str, Range]]:  # noqa: ANN401
    """Every range that a brush is made of. A box gives its two sides, and a lasso those of its bounds."""
    if not isinstance(brush, Mapping):
        return
    for inner in (*brush.get("all", []), *brush.get("any", []), *brush.get("not", [])):
        yield from _ranges_in(inner, columns)
    sides = zip(brush.get("columns", []), zip(*brush.get("outline", []), strict=True), strict=True)
    ranges = [(name, min(values), max(values)) for name, values in sides]
    ranges += [(brush["column"], brush["from"], brush["to"])] if "from" in brush else []
    yield from ((name, _ends(name, low, high, columns)) for name, low, high in ranges if _is_measured(name, columns))


def brushes_in(brushes: Sequence[Any], columns: Columns) -> dict[str, nw.Expr]:
    """For each brushed column, a key that differs between the rows inside a brush and those outside it."""
    keys: dict[str, nw.Expr] = {}
    for brush in brushes:
        for name, ends in _ranges_in(brush, columns):
            inside = columns.within(name, ends).cast(nw.Int64)
            keys[name] = keys[name] + inside if name in keys else inside
        if isinstance(brush, Mapping) and "values" in brush and brush["column"] in columns.schema:
            keys[brush["column"]] = columns.value(brush["column"])
    return keys
