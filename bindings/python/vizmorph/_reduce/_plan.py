"""Which tables of counts a scene needs, and having the engine make them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import narwhals as nw
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._request import views
from .._values import joined, texts_of
from ._cells import Columns, split
from ._engines import collected
from ._glue import WEIGHT, Counts

# The views that can be drawn from counts. Each says how many columns place its marks, and whether a measure follows.
VIEWS = {name: view for name, view in views().items() if view["reduces"]}
GROUPS = [name for name, view in VIEWS.items() if view["has_measure"]]
FORMS = ", ".join(view["form"].replace("[,SIZE]", "").replace("[TIME,]", "TIME,") for view in VIEWS.values())
COLOR_CELLS = 32
# About how many coarse cells join the two ends of a morph.
JOINING_CELLS = 300_000
MOST_CELLS = 8_000_000


@dataclass(frozen=True)
class View:
    kind: str
    columns: tuple[str, ...]
    # An aggregate and its column.
    measure: tuple[str, str] | None
    text: str

    @property
    def groups(self) -> tuple[str, ...]:
        return self.columns if self.kind in GROUPS else ()

    @staticmethod
    def parse(text: str, keyword: str, columns: Columns) -> "View":
        kind, _, rest = text.partition(":")
        kind, names = kind.strip(), split(rest)
        view = VIEWS.get(kind, {})
        if view.get("has_axes"):
            names = names or columns.listed or [name for name in columns.schema if columns.is_number(name)]
            names = [columns.check(name, keyword) for name in names]
            return View(kind, tuple(names), None, f"{kind}:{joined(names)}")
        count = view.get("places", 0)
        if not view or not count + view["needs_measure"] <= len(names) <= count + view["has_measure"]:
            raise ValueError(
                f"{keyword}=: with reduce=True a view names its columns, and is one of {FORMS}; not {text!r}"
            )
        measure = None
        for name in names[count:]:
            written = (
                None if name in columns.schema else re.fullmatch(r"(?i)(sum|mean|median|min|max)\s*\((.*)\)", name)
            )
            if written or name in columns.schema or name.lower() not in ("count", "rows"):
                aggregate, column = (written[1].lower(), written[2].strip()) if written else ("sum", name)
                column = columns.check(column, keyword)
                if not columns.is_number(column):
                    raise ValueError(f"{keyword}=: {column!r} does not hold numbers")
                measure = aggregate, column
        return View(kind, tuple(columns.check(name, keyword) for name in names[:count]), measure, text)


@dataclass
class Query:
    """One `GROUP BY`. A cell's value in a column is the least that it holds, and so a true one."""

    keys: dict[str, nw.Expr]
    # Whose rows it describes. None for the one that joins them.
    view: int | None = None
    values: list[str] = field(default_factory=list)
    measure: tuple[str, str] | None = None


class Plan:
    def __init__(self, columns: Columns, views: list[View], keywords: Mapping[str, Any]) -> None:
        self.columns, self.views = columns, views
        size = keywords.get("size", (1280, 720))
        self.size = [int(side) for side in (re.split("[xX×]", size) if isinstance(size, str) else size)]
        self.color, self.split = (
            columns.check(keywords[name], name) if name in keywords else None for name in ("color", "split")
        )
        self.shared = [name for name in (self.color, self.split, *columns.brushes) if name is not None]
        placed = [name for view in views for name in view.columns]
        measured = [view.measure[1] for view in views if view.measure]
        self.names = list(dict.fromkeys(placed + measured + self.shared))
        self.exact = {text.partition("=")[0] for text in texts_of(keywords.get("categories", []))}
        self.exact |= set(columns.engine.date_parts)
        columns.survey(self.names)
        for name in dict.fromkeys(placed):
            columns.apply_trim(name)

    def _keys(self, name: str, cell: nw.Expr, title: str) -> dict[str, nw.Expr]:
        cell = self.columns.value(name) if name in self.exact else cell
        return {f"{title} {name!r} {at}": own for at, own in enumerate([cell, *self.columns.edges(name)])}

    def _shared_keys(self) -> dict[str, nw.Expr]:
        keys = {f"brush {name!r}": test for name, test in self.columns.brushes.items()}
        if self.color is not None:
            keys |= self._keys(self.color, self.columns.cell(self.color, COLOR_CELLS), "color")
        if self.split is not None:
            keys |= self._keys(self.split, self.columns.fine_cell(self.split), "split")
        return keys

    def _queries(self, index: int, view: View) -> list[Query]:
        columns, title = self.columns, f"view {index}"
        if view.kind in GROUPS:
            cells = [columns.fine_cell(name) for name in view.columns]
            if len(view.columns) > 1:
                cells = [columns.fine_cell(name, 300) for name in view.columns]
        else:
            # A map's projection may stretch a cell.
            counts = {"scatter": self.size, "map": [2 * side for side in self.size]}.get(view.kind)
            counts = counts or [self.size[1]] * len(view.columns)
            cells = [columns.cell(name, count) for name, count in zip(view.columns, counts, strict=True)]
        keyed = [(name, self._keys(name, cell, title)) for name, cell in zip(view.columns, cells, strict=True)]
        parts = list(pairwise(keyed)) if VIEWS[view.kind]["has_axes"] and len(keyed) > 1 else [tuple(keyed)]
        queries = [
            Query(
                {key: cell for _, keys in part for key, cell in keys.items()} | self._shared_keys(),
                index,
                [name for name, _ in part],
            )
            for part in parts
        ]
        # An axis takes its values from the query that cuts it finely.
        queries[0].values += [name for name in self.shared if name not in view.columns]
        if view.measure:
            aggregate, name = view.measure
            if name in view.columns and aggregate in ("sum", "mean") and not columns.schema[name].is_integer():
                raise ValueError(f"with reduce=True, {name!r} cannot be both the groups and what is summed in them")
            is_spread = aggregate == "median"
            queries[0].keys |= self._keys(
                name, columns.fine_cell(name) if is_spread else columns.value(name).is_null(), f"{title} value"
            )
            queries[0].values.append(name)
            queries[0].measure = None if is_spread else view.measure
        return queries

    def count(self) -> list[Counts]:
        """In an order in which what each shares with those before it lies within just one of them."""
        ends = [self._queries(index, view) for index, view in enumerate(self.views)]
        if len(ends) == 2:
            firsts = [view.columns[:2] for view in self.views]
            measured = [name for names in firsts for name in names if name in self.columns.extents]
            count = min(200, round(JOINING_CELLS ** (1 / max(1, len(measured)))))
            joint = Query(self._shared_keys())
            for index, names in enumerate(firsts):
                coarse = {f"coarse {index} {name!r}": self.columns.cell(name, count) for name in names}
                ends[index][0].keys |= coarse
                joint.keys |= coarse
            ends.insert(1, [joint])
        return [self._run(query) for queries in ends for query in queries]

    def _run(self, query: Query) -> Counts:
        keys = {f"key{at}": cell for at, cell in enumerate(query.keys.values())}
        names = list(dict.fromkeys(query.values))
        values = {f"value{at}": self.columns.value(name) for at, name in enumerate(names)}
        aggregates = {own: nw.col(own).min() for own in values}
        aggregate, measured = query.measure or ("min", "")
        if query.measure and aggregate != "min":
            own = f"value{names.index(measured)}"
            if aggregate != "max":
                # A sum in the column's own type may wrap around.
                values[own] = values[own].cast(nw.Float64)
            aggregates[own] = nw.col(own).max() if aggregate == "max" else nw.col(own).sum()
        cells = self.columns.frame.select(**keys, **values).group_by(*keys).agg(rows=nw.len(), **aggregates)
        table = collected(cells.head(MOST_CELLS + 1))
        if table.num_rows > MOST_CELLS:
            raise ValueError(
                f"reduce=True would bring back over {MOST_CELLS:,} cells of {', '.join(names or self.names)}; "
                "choose a smaller size=, or columns with fewer categories"
            )
        # Engines give groups in any order, and the same rows must give the same picture.
        plain = {own: _plain(table[own]) for own in table.column_names}
        table = pa.table(plain).sort_by([(own, "ascending") for own in keys])
        restored = [self.columns.engine.restored(name, table[own]) for name, own in zip(names, values, strict=True)]
        table = pa.table([*(table[own] for own in keys), table["rows"], *restored], [*query.keys, WEIGHT, *names])
        if aggregate in ("sum", "mean"):
            table = _shared_out(table, measured, is_whole=self.columns.schema[measured].is_integer())
        return Counts(table, list(query.keys), names, query.view)


def _plain(column: pa.ChunkedArray) -> pa.ChunkedArray:
    return column.cast(pa.large_string()) if pa.types.is_string_view(column.type) else column


def _shared_out(table: pa.Table, name: str, *, is_whole: bool) -> pa.Table:
    """From each cell's sum to values that add up to it. Whole numbers stay whole, so that no total is rounded."""
    at, rows = table.column_names.index(name), table[WEIGHT].to_numpy().astype(np.int64)
    # Narwhals sums nothing to 0, so the key that says so is looked at.
    is_missing = table[next(own for own in table.column_names if own.endswith(f"value {name!r} 0"))].to_numpy()
    sums = pc.fill_null(table[name].cast(pa.float64(), safe=False), 0.0).to_numpy()
    least, more = np.divmod(sums, rows) if is_whole else (sums / rows, np.zeros(len(rows)))

    def part(values: Any, weights: Any) -> pa.Table:  # noqa: ANN401
        own = table.set_column(at, name, pa.array(values, mask=is_missing))
        return own.set_column(own.column_names.index(WEIGHT), WEIGHT, pa.array(weights.astype(np.int64))).filter(
            weights > 0
        )

    return pa.concat_tables([part(least, rows - more), part(least + 1, more)])
