"""Times as microseconds since 1970, read and cut on the clock that the chart shows."""

import datetime as dt
import operator
import re
from bisect import bisect_left
from functools import partial, reduce
from itertools import pairwise

import narwhals as nw
import numpy as np
import pyarrow as pa

from ._engines import MICROSECONDS_A_DAY

EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.timezone.utc)
MICROSECOND = dt.timedelta(microseconds=1)
# A day, an hour, a minute and a second, by the letter that their names start with.
UNITS = {"d": MICROSECONDS_A_DAY, "h": 3_600_000_000, "m": 60_000_000, "s": 1_000_000}
# Python's calendar runs from the year 1 to 9999. These leave room for any offset.
EARLIEST = (dt.datetime(1, 1, 9, tzinfo=dt.timezone.utc) - EPOCH) // MICROSECOND
LATEST = (dt.datetime(9999, 12, 23, tzinfo=dt.timezone.utc) - EPOCH) // MICROSECOND


def _width_in_microseconds(bin_width: object) -> int:
    """0 for a width in days or longer, which is made of whole days."""
    if isinstance(bin_width, dt.timedelta):
        return bin_width // MICROSECOND
    written = re.fullmatch(r"([\d.]*)\s*(h|mi|m$|s)[a-z]*", str(bin_width).strip().lower())
    return round(float(written[1] or 1) * UNITS[written[2][0]]) if written else 0


class Clock:
    """That of a column of this Arrow type. Times with no zone are on UTC's."""

    def __init__(self, kind: pa.DataType) -> None:
        self.is_date = pa.types.is_date(kind)
        self.has_zone = getattr(kind, "tz", None) is not None
        self.zone = pa.scalar(0, pa.timestamp("us", kind.tz)).as_py().tzinfo if self.has_zone else dt.timezone.utc

    def parse(self, text: str) -> int:
        """An ISO time, a month or a year. One with no offset is read on this clock."""
        whole = text + {4: "-01-01", 7: "-01"}.get(len(text), "")
        time = dt.datetime.fromisoformat(whole.replace("Z", "+00:00"))
        if time.tzinfo is None:
            # The zones of pytz, which older pandas uses, cannot be set with `replace`.
            localize = getattr(self.zone, "localize", None)
            time = localize(time, is_dst=True) if localize else time.replace(tzinfo=self.zone)
        return (time - EPOCH) // MICROSECOND

    def _at(self, instant: int) -> dt.datetime:
        return (EPOCH + min(max(instant, EARLIEST), LATEST) * MICROSECOND).astimezone(self.zone)

    def time(self, instant: int) -> dt.date:
        """As a value of the column."""
        time = self._at(instant)
        return time.date() if self.is_date else time if self.has_zone else time.replace(tzinfo=None)

    def _offset(self, instant: int) -> int:
        return (self._at(instant).utcoffset() or dt.timedelta()) // MICROSECOND

    def _has_offset(self, offset: int, instant: int) -> bool:
        return self._offset(instant) == offset

    def wall(self, value: nw.Expr, span: tuple[int, int]) -> nw.Expr:
        """What this clock reads at instants within the span, as if it were UTC."""
        days = range(span[0], span[1] + MICROSECONDS_A_DAY, MICROSECONDS_A_DAY)
        terms = [value + self._offset(span[0])]
        for low, high in pairwise(days):
            before, after = self._offset(low), self._offset(high)
            if before != after:
                change = low + bisect_left(range(low, high), True, key=partial(self._has_offset, after))
                terms.append((value >= change).cast(nw.Int64) * (after - before))
        # Added up in pairs, since engines limit how deep an expression may be.
        while len(terms) > 1:
            terms = [reduce(operator.add, terms[at : at + 2]) for at in range(0, len(terms), 2)]
        return terms[0]

    def near(self, stored: nw.Expr, low: int | None, high: int | None) -> list[nw.Expr]:
        """Tests of the stored column that pass every time in a range, and two days more for any zone.

        They change no result, but let the engine skip whole files, which a test of the microseconds does not.
        """
        margin = 2 * MICROSECONDS_A_DAY
        ends = [(operator.ge, low, -margin), (operator.le, high, margin)]
        return [
            compare(stored, self.time(end + more))
            for compare, end, more in ends
            # Nanoseconds reach only so far.
            if end is not None and abs(end) < 9e15
        ]

    def cell(self, value: nw.Expr, span: tuple[int, int], count: int, bin_width: object) -> nw.Expr:
        """At least so many cells in the span, each within one day, hour, minute or second of this clock.

        A zone has several offsets. Cutting where a unit starts under any of them needs no knowledge of when each holds.
        """
        width = _width_in_microseconds(bin_width)
        unit = next((own for own in UNITS.values() if own * count <= span[1] - span[0] and width % own == 0), None)
        if unit is None or self.is_date:
            return value
        weeks = min((span[1] - span[0]) // (7 * MICROSECONDS_A_DAY), 20_000)
        shifts = sorted({self._offset(int(own)) % unit for own in np.linspace(*span, weeks + 2)})
        cell: nw.Expr = reduce(operator.add, ((value + shift) // unit for shift in shifts))
        return cell
