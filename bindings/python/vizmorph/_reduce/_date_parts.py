"""Parts of dates, such as `hour(when)`, worked out in the user's engine by arithmetic alone.

Engines take the parts of a time in their session's zone, which need not be the zone of the chart's clock.
"""

import calendar
from typing import Any

import narwhals as nw
import pyarrow as pa
import pyarrow.compute as pc

MICROSECONDS_AN_HOUR = 3_600_000_000
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
# The values of each part, from 1. A part with none is a number.
PARTS: dict[str, list[str]] = {
    "year": [],
    "quarter": ["Q1", "Q2", "Q3", "Q4"],
    "month": MONTHS,
    "day": [],
    "weekday": ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
    "hour": [],
}
# From 1 March of the year 0, a Wednesday. Counting from there keeps all numbers positive, and leap days last.
DAYS_TO_1970 = 719_468
DAYS_IN_400_YEARS = 400 * 365 + calendar.leapdays(1, 401)
# As in the renderer, a part with more values than this is binned like any number.
MOST_GROUPS = 400


def with_part(frame: nw.LazyFrame[Any], wall: nw.Expr, part: str, name: str) -> nw.LazyFrame[Any]:
    """Adds a column `name` with this part of a wall time in microseconds. Each stage is a column, to keep plans short."""
    hours, days, day_of_era, year_of_era, day_of_year, from_march = (nw.col(f"{name}_{at}") for at in range(6))
    stages = [
        (wall - _rest(wall)) // MICROSECONDS_AN_HOUR + DAYS_TO_1970 * 24,
        hours // 24,
        days % DAYS_IN_400_YEARS,
        (day_of_era - day_of_era // 1460 + day_of_era // 36_524 - day_of_era // 146_096) // 365,
        day_of_era - (year_of_era * 365 + year_of_era // 4 - year_of_era // 100),
        (day_of_year * 5 + 2) // 153,
    ]
    # Spark would write all the stages out in a filter, and never finish planning it. Its dates have no zone.
    is_native = frame.implementation.is_spark_like() and part not in ("weekday", "hour")
    for at, stage in enumerate(stages[:2] if is_native else stages):
        frame = frame.with_columns(stage.cast(nw.Int64).alias(f"{name}_{at}"))
    if is_native:
        date = f"date_from_unix_date(CAST({name}_1 - {DAYS_TO_1970} AS INT))"
        added: nw.LazyFrame[Any] = nw.from_native(
            frame.to_native().selectExpr("*", f"CAST({part}({date}) AS BIGINT) AS {name}")
        )
        return added
    month = (from_march + 2) % 12 + 1
    values = {
        "year": days // DAYS_IN_400_YEARS * 400 + year_of_era + from_march // 10,
        "quarter": (month + 2) // 3,
        "month": month,
        "day": day_of_year - (from_march * 153 + 2) // 5 + 1,
        "weekday": (days + 2) % 7 + 1,
        "hour": hours % 24,
    }
    return frame.with_columns(values[part].cast(nw.Int64).alias(name))


def _rest(wall: nw.Expr) -> nw.Expr:
    """What is past the hour. Some engines divide in floating point, which is exact only without it."""
    return (wall % MICROSECONDS_AN_HOUR + MICROSECONDS_AN_HOUR) % MICROSECONDS_AN_HOUR


def rank_of(part: str, text: str) -> str:
    """The number of a quarter, a month or a weekday that is given by name. Any other text stays as it is."""
    names = [name.lower() for name in PARTS[part]]
    return str(names.index(text[:3].lower()) + 1) if text[:3].lower() in names else text


def labelled(part: str, ranks: pa.ChunkedArray) -> pa.ChunkedArray:
    """A part's numbers as categories in calendar order, so that each is a group of its own."""
    occurring = pc.unique(ranks).drop_null().sort()
    if len(occurring) > MOST_GROUPS:
        return ranks
    labels = [PARTS[part][rank - 1] if PARTS[part] else str(rank) for rank in occurring.to_pylist()]
    codes = pc.index_in(ranks, occurring).combine_chunks()
    return pa.chunked_array([pa.DictionaryArray.from_arrays(codes, pa.array(labels, pa.string()), ordered=True)])
