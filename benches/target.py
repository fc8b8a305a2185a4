"""One comparison: our figure, another to hold it against, and the bound on their ratio."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass

ROUNDS = 3
MILLION = 1_000_000


@dataclass(frozen=True)
class Target:
    name: str
    ours: Callable[[], float]
    reference: str
    theirs: Callable[[], float]
    bound: float
    # Whether the bound is the least that theirs / ours may be, or the most that ours / theirs may be.
    is_speedup: bool

    def measure(self) -> tuple[float, float]:
        """Our median and theirs. The two take turns, so that a slow spell of the machine falls on both."""
        ours, theirs = zip(*((self.ours(), self.theirs()) for _ in range(ROUNDS)), strict=True)
        return statistics.median(ours), statistics.median(theirs)
