"""From tables of counts that overlap to weighted rows that have all of those counts.

Within each cell that two tables share, their rows are laid end to end in a shuffled order, and paired off where they
overlap. So the result has no more rows than the tables have together, however many dimensions there are.
"""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

WEIGHT = "rows in the cell"


@dataclass
class Counts:
    table: pa.Table
    keys: list[str]
    values: list[str]
    view: int | None

    def weights(self) -> NDArray[np.int64]:
        return np.asarray(self.table[WEIGHT].to_numpy(), np.int64)


def _shared_cells(earlier: Counts, later: Counts, keys: list[str]) -> list[NDArray[np.int64]]:
    """For each row of both, a number that is the same where these keys are."""
    cells = np.zeros(earlier.table.num_rows + later.table.num_rows, np.int64)
    for key in keys:
        both = pa.concat_arrays([*earlier.table[key].chunks, *later.table[key].chunks])
        codes = both.dictionary_encode(null_encoding="encode")
        cells = np.unique(cells * len(codes.dictionary) + codes.indices.to_numpy(), return_inverse=True)[1]
    return np.split(cells, [earlier.table.num_rows])


def _laid_out(
    cells: NDArray[np.int64], weights: NDArray[np.int64], random: np.random.Generator
) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """The rows by cell, and where each ends. A sorted order within a cell would make up a correlation."""
    shuffled = random.permutation(len(cells)).astype(np.int32)
    order = shuffled[np.argsort(cells[shuffled], kind="stable")]
    return order, np.cumsum(weights[order])


def glued(tables: list[Counts], views: int) -> list[pa.Table]:
    """A table for each view. They have the same rows, and each has its own values where both have a column."""
    random, weights = np.random.default_rng(0), tables[0].weights()
    # For each table, which of its rows each row of the result is a part of.
    sources = [np.arange(len(weights), dtype=np.int32)]
    for count, later in enumerate(tables[1:], 1):
        overlaps = [[key for key in later.keys if key in earlier.keys] for earlier in tables[:count]]
        parent = max(range(count), key=lambda at: len(overlaps[at]))
        cells, later_cells = _shared_cells(tables[parent], later, overlaps[parent])
        cells = cells[sources[parent]]
        if not np.array_equal(np.bincount(cells, weights), np.bincount(later_cells, later.weights())):
            raise ValueError("reduce=True reads the rows several times, and they changed meanwhile; cache them first")
        (order, ends), (later_order, later_ends) = (
            _laid_out(cells, weights, random),
            _laid_out(later_cells, later.weights(), random),
        )
        cuts = np.union1d(ends, later_ends)
        rows = order[np.searchsorted(ends, cuts)]
        sources = [*(own[rows] for own in sources), later_order[np.searchsorted(later_ends, cuts)]]
        weights = np.diff(cuts, prepend=0)

    own_columns: list[dict[str, pa.ChunkedArray]] = [{} for _ in range(views)]
    for counts, rows in zip(tables, sources, strict=True):
        if counts.view is not None:
            own = own_columns[counts.view]
            own |= {name: counts.table[name].take(rows) for name in counts.values if name not in own}
    every = {name: column for own in own_columns for name, column in own.items()}
    return [pa.table(every | own | {WEIGHT: weights}) for own in own_columns]
