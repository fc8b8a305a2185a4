"""Expressions that cut a column into cells, and that test it, in the user's engine."""

import csv
import difflib
import math
import operator
from collections.abc import Iterable, Mapping
from decimal import Decimal, InvalidOperation
from functools import reduce
from typing import Any

import narwhals as nw
import numpy as np

from .._values import choice_text, text_of, texts_of
from ._engines import Engine, collected
from ._times import Clock

# A histogram is first cut into at least this many cells, so that its bins are made of whole ones.
FINE_CELLS = 100_000
# An axis's cells reach so many of its lengths past each end of its domain, for lines that leave it.
REACH = 1


def split(text: str) -> list[str]:
    return [name.strip() for name in next(csv.reader([text], skipinitialspace=True), []) if name.strip()]


class Columns:
    """The filtered rows, and what the keywords say of each column."""

    def __init__(self, engine: Engine, keywords: Mapping[str, Any]) -> None:
        self.engine = engine
        self.schema = engine.schema
        self.value = engine.value
        self.logs = set(texts_of(keywords.get("log", [])))
        self.listed = [
            name
            for own in texts_of(keywords.get("columns", []))
            for name in ([own] if own in self.schema else split(own))
        ]
        self.bin_width = keywords.get("bin_width")
        self.trim = float(keywords.get("trim", 0)) / 100
        if not 0 <= self.trim < 0.5:
            raise ValueError(f"trim= must be from 0 to 49.9, not {keywords['trim']}")
        filters = self.tests(keywords.get("filter", []), "filter")
        self.frame = engine.frame.filter(*filters.values()) if filters else engine.frame
        self.brushes = self.tests(keywords.get("brush", []), "brush")
        self.given_domains = texts_of(keywords.get("domain", []))
        own_domains = [text for text in self.given_domains if text.rpartition("=")[0] in self.schema]
        self.domains = {
            name: self._range(name, choices, "domain") for name, choices in self._choices(own_domains, "domain")
        }
        self.trimmed: dict[str, tuple[Any, Any]] = {}
        self.extents: dict[str, tuple[Any, Any]] = {}

    def check(self, name: str, keyword: str) -> str:
        if name not in self.schema:
            nearest = "".join(f"; the nearest is {own!r}" for own in difflib.get_close_matches(name, self.schema, n=1))
            raise ValueError(f"{keyword}=: there is no column {name!r}{nearest}")
        return name

    def is_number(self, name: str) -> bool:
        return self.schema[name].is_numeric()

    def is_time(self, name: str) -> bool:
        return name in self.engine.time_types

    def clock(self, name: str) -> Clock:
        return Clock(self.engine.time_types[name])

    def _choices(self, given: object, keyword: str) -> Iterable[tuple[str, str]]:
        for text in texts_of(given):
            places = [at for at, letter in enumerate(text) if letter == "="]
            if not places:
                raise ValueError(f"{keyword}=: {text!r} names no column; write COLUMN=LOW..HIGH, or give a dict")
            at = next((at for at in places if text[:at].strip() in self.schema), places[0])
            yield self.check(text[:at].strip(), keyword), text[at + 1 :]

    def _listed_choices(self, given: object, keyword: str) -> Iterable[tuple[str, list[str]]]:
        """The items of a list are taken as they are. Text is cut at each `|`, as on the command line."""
        if not isinstance(given, Mapping):
            for name, choices in self._choices(given, keyword):
                yield name, [choice.strip() for choice in choices.split("|")]
            return
        for column, chosen in given.items():
            if isinstance(chosen, list) and chosen:
                yield self.check(str(column), keyword), list(map(choice_text, chosen))
            else:
                yield from self._listed_choices(f"{column}={choice_text(chosen)}", keyword)

    def _parsed(self, name: str, text: str, keyword: str) -> float:
        try:
            if self.is_time(name):
                return self.clock(name).parse(text)
            return int(text) if text.lstrip("+-").isdigit() else float(text)
        except ValueError:
            wanted = "a time such as 2024-05-31 or 2024-05-31T18:00" if self.is_time(name) else "a number"
            raise ValueError(f"{keyword}=: {text!r} is not a value of {name!r}; give {wanted}") from None

    def _range(self, name: str, text: str, keyword: str) -> tuple[Any, Any]:
        ends = text.split("..", 1) if ".." in text else [text, text]
        low, high = (self._parsed(name, end.strip(), keyword) if end.strip() else None for end in ends)
        return low, high

    def _within(self, name: str, ends: tuple[Any, Any]) -> nw.Expr:
        value = self.value(name)
        bounds = [
            compare(value, end)
            for compare, end in zip((operator.ge, operator.le), ends, strict=True)
            if end is not None
        ]
        if self.is_time(name):
            bounds += self.clock(name).near(self.engine.stored(name), *ends)
        within: nw.Expr = reduce(operator.and_, bounds, ~value.is_null())
        return within

    def tests(self, given: object, keyword: str) -> dict[str, nw.Expr]:
        """For each column, whether a row is among the choices that are made of it."""
        tests: dict[str, nw.Expr] = {}
        for name, choices in self._listed_choices(given, keyword):
            for choice in choices:
                if self.is_number(name) or self.is_time(name):
                    test = self._within(name, self._range(name, choice, keyword))
                elif self.schema[name] in (nw.Duration, nw.Time):
                    raise ValueError(f"{keyword}=: reduce=True cannot choose by {name!r}; make it a number of seconds")
                else:
                    test = self.value(name).cast(nw.String) == choice
                tests[name] = tests[name] | test if name in tests else test
        return tests

    def survey(self, names: Iterable[str]) -> None:
        """Finds the extent of each column of numbers or times, in one pass."""
        names = [name for name in names if self.is_number(name) or self.is_time(name)]
        values = [self.value(name) for name in names]
        values = [
            nw.when(own > 0).then(own) if name in self.logs else own for name, own in zip(names, values, strict=True)
        ]
        ends = [end.alias(f"end{at}") for at, end in enumerate(end for own in values for end in (own.min(), own.max()))]
        found = list(collected(self.frame.select(nw.len().alias("rows"), *ends)).to_pylist()[0].values())
        if not found[0]:
            raise ValueError("there are no rows, or filter= leaves none")
        self.extents = dict(zip(names, zip(found[1::2], found[2::2], strict=True), strict=True))

    def apply_trim(self, name: str) -> None:
        """Gives an axis that has no domain the one that leaves out a share of the rows at each end."""
        if not self.trim or name in self.domains or self.extents.get(name, (None,))[0] is None:
            return
        value = self.value(name)
        rows = self.frame.filter(value > 0 if name in self.logs else ~value.is_null())
        cells = rows.select(cell=self.fine_cell(name), value=value).group_by("cell")
        counted = collected(cells.agg(rows=nw.len(), low=nw.col("value").min(), high=nw.col("value").max())).sort_by(
            "low"
        )
        passed = np.cumsum(counted["rows"].to_numpy())
        gone = int(passed[-1] * self.trim + 1e-9)
        first, last = np.searchsorted(passed, [gone, passed[-1] - 1 - gone], side="right")
        ends = counted["low"][int(first)].as_py(), counted["high"][int(last)].as_py()
        if ends[0] < ends[1]:
            self.domains[name] = self.trimmed[name] = ends

    def domain_texts(self) -> list[str]:
        def text(name: str, end: Any) -> str:  # noqa: ANN401
            return text_of(self.clock(name).time(end) if self.is_time(name) else end)

        trimmed = (f"{name}={text(name, low)}..{text(name, high)}" for name, (low, high) in self.trimmed.items())
        return [*self.given_domains, *trimmed]

    def _span(self, name: str) -> tuple[Any, Any] | None:
        ends = zip(self.domains.get(name, (None, None)), self.extents.get(name, (None, None)), strict=True)
        low, high = (whole if asked is None else asked for asked, whole in ends)
        return None if low is None or high is None or not low < high else (low, high)

    def cell(self, name: str, count: int) -> nw.Expr:
        """One of about so many along the axis. A category is its own, and so is the greatest value."""
        span = self._span(name)
        if span is None:
            return self.value(name)
        if self.is_time(name):
            return self.clock(name).cell(self.value(name), span, count, None)
        value, (low, high) = self.value(name).cast(nw.Float64), map(float, span)
        if name in self.logs and low > 0:
            value, low, high = nw.when(value > 0).then(value).log(), math.log(low), math.log(high)
        place = ((value - low) / (high - low) * count).clip(-REACH * count, (1 + REACH) * count)
        # Some engines clip a missing value into a number.
        return nw.when(~value.is_null()).then(place.floor())

    def fine_cell(self, name: str, count: int = FINE_CELLS) -> nw.Expr:
        """One whose edges are round numbers, so that no round edge of a bin can cut it."""
        span = self._span(name)
        if span is None:
            return self.value(name)
        if self.is_time(name):
            return self.clock(name).cell(self.value(name), span, count // 50, self.bin_width)
        value, (low, high) = self.value(name).cast(nw.Float64), map(float, span)
        if name in self.logs and high > 8 * low > 0 and self.bin_width is None:
            decade = nw.when(value > 0).then(value).log(10).floor()
            return decade * 1e6 + _whole(value * nw.lit(10.0) ** (4 - decade))
        digits = max(math.ceil(math.log10(count / (high - low))), _decimals(self.bin_width))
        # Whole numbers are not cut any finer.
        digits = min(digits, 0) if self.schema[name].is_integer() else digits
        inside = value.clip(2 * low - high, 2 * high - low)
        return nw.when(~value.is_null()).then(_whole(inside * 10.0**digits if digits > 0 else inside / 10.0**-digits))

    def edges(self, name: str) -> list[nw.Expr]:
        """What must not be mixed within a cell: the two sides of a domain's ends."""
        return [self._within(name, self.domains[name])] if name in self.domains else []


def _whole(value: nw.Expr) -> nw.Expr:
    """Rounds down, but 0.29 x 100 is a little under 29 in binary, and must not fall into the cell below."""
    return (value + value.abs() * 4e-16).floor()


def _decimals(width: object) -> int:
    try:
        return -int(Decimal(str(width)).normalize().as_tuple().exponent)
    except (InvalidOperation, ValueError):
        return -400
