"""Expressions that cut a column into cells, and that test it, in the user's engine."""

import difflib
import math
import operator
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal, InvalidOperation
from functools import reduce
from typing import Any

import narwhals as nw
import numpy as np

from .._values import choice_text, text_of, texts_of
from ._conditions import COMPARISONS, condition, fields, unquoted
from ._date_parts import PARTS, rank_of
from ._engines import Engine, collected
from ._times import Clock

# A histogram is first cut into at least this many cells, so that its bins are made of whole ones.
FINE_CELLS = 100_000
# An axis's cells reach so many of its lengths past each end of its domain, for lines that leave it.
REACH = 1


def split(text: str) -> list[str]:
    return [unquoted(name) for name in fields(text, ",") if name]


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
        self._filters = list(filters.values())
        self.brushes = self.tests(keywords.get("brush", []), "brush")
        self.given_domains = texts_of(keywords.get("domain", []))
        self.domains = self.parsed_domains(self.given_domains)
        self.trimmed: dict[str, tuple[Any, Any]] = {}
        self.extents: dict[str, tuple[Any, Any]] = {}

    @property
    def frame(self) -> nw.LazyFrame[Any]:
        return self.engine.frame.filter(*self._filters) if self._filters else self.engine.frame

    def parsed_domains(self, texts: Iterable[str]) -> dict[str, tuple[Any, Any]]:
        """The ends of each domain that is of a column, and not of an aggregate."""
        own = [text for text in texts if self._named(text.rpartition("=")[0])]
        return {name: self._range(name, ends[0], "domain") for name, _, ends in self._conditions(own, "domain")}

    def _named(self, text: str) -> str | None:
        """The column that a text means. A part of a date is added to the frame when it is first named."""
        for name in (text, unquoted(text)):
            if name in self.schema:
                return name
        call = re.fullmatch(r"(?s)([A-Za-z]+)\((.*)\)", unquoted(text))
        part, source = (call[1].lower(), self._named(call[2].strip())) if call else ("", None)
        if part not in PARTS or source is None or not self.is_time(source):
            return None
        name = f"{part}({source})"
        if name not in self.schema:
            value = self.value(source)
            span = collected(self.engine.frame.select(low=value.min(), high=value.max())).to_pylist()[0]
            self.engine.add_date_part(name, part, self.clock(source).wall(value, (span["low"] or 0, span["high"] or 0)))
        return name

    def check(self, text: str, keyword: str) -> str:
        name = self._named(text)
        if name is None:
            nearest = "".join(f"; the nearest is {own!r}" for own in difflib.get_close_matches(text, self.schema, n=1))
            raise ValueError(f"{keyword}=: there is no column {text!r}{nearest}")
        return name

    def is_number(self, name: str) -> bool:
        return self.schema[name].is_numeric()

    def is_time(self, name: str) -> bool:
        return name in self.engine.time_types

    def clock(self, name: str) -> Clock:
        return Clock(self.engine.time_types[name])

    def _conditions(self, given: object, keyword: str) -> Iterable[tuple[str, str, list[str]]]:
        """Each one's column, sign and choices. The items of a list are taken as they are, and text is cut at `|`."""
        if isinstance(given, Mapping):
            for column, chosen in given.items():
                is_list = isinstance(chosen, list) and chosen
                choices = list(map(choice_text, chosen)) if is_list else fields(choice_text(chosen), "|")
                yield self.check(str(column), keyword), "=", choices
            return
        for text in texts_of(given):
            parts = condition(text, lambda name: self._named(name) is not None)
            if parts is None:
                raise ValueError(f"{keyword}=: {text!r} names no column; write COLUMN=LOW..HIGH, or give a dict")
            name, sign, operand = parts
            yield self.check(name, keyword), sign, fields(operand.removeprefix("="), "|")

    def _parsed(self, name: str, text: str, keyword: str) -> float:
        text = unquoted(text)
        if name in self.engine.date_parts:
            text = rank_of(self.engine.date_parts[name], text)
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

    def within(self, name: str, ends: tuple[Any, Any]) -> nw.Expr:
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

    def _is_among(self, name: str, choice: str, keyword: str) -> nw.Expr:
        if choice == '""':
            return self.value(name).is_null()
        if self.is_number(name) or self.is_time(name):
            return self.within(name, self._range(name, choice, keyword))
        if self.schema[name] in (nw.Duration, nw.Time):
            raise ValueError(f"{keyword}=: reduce=True cannot choose by {name!r}; make it a number of seconds")
        value = self.value(name).cast(nw.String)
        return ~value.is_null() & value.is_in([choice, unquoted(choice)])

    def _compares(self, name: str, sign: str, bound: str, keyword: str) -> nw.Expr:
        value, compare = self.value(name), COMPARISONS[sign]
        if self.is_number(name) or self.is_time(name):
            passes: nw.Expr = compare(value, self._parsed(name, bound, keyword))
            return ~value.is_null() & passes
        order = self.engine.order(name) or []
        if unquoted(bound) not in order:
            raise ValueError(f"{keyword}=: {name!r} has no order that holds {bound!r}; list its values as {name}=a|b")
        passing = [own for rank, own in enumerate(order) if compare(rank, order.index(unquoted(bound)))]
        return ~value.is_null() & value.is_in(passing)

    def tests(self, given: object, keyword: str) -> dict[str, nw.Expr]:
        """For each column, whether a row meets what is said of it. Choices with `=` unite, and all else intersects."""
        chosen: dict[str, list[nw.Expr]] = {}
        required: dict[str, list[nw.Expr]] = {}
        for name, sign, choices in self._conditions(given, keyword):
            if sign in COMPARISONS:
                required.setdefault(name, []).append(self._compares(name, sign, "|".join(choices), keyword))
            elif sign == "!=":
                required.setdefault(name, []).extend(~self._is_among(name, own, keyword) for own in choices)
            else:
                chosen.setdefault(name, []).extend(self._is_among(name, own, keyword) for own in choices)
        for name, tests in chosen.items():
            required.setdefault(name, []).append(reduce(operator.or_, tests))
        return {name: reduce(operator.and_, tests) for name, tests in required.items()}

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
        return [self.within(name, self.domains[name])] if name in self.domains else []


def _whole(value: nw.Expr) -> nw.Expr:
    """Rounds down, but 0.29 x 100 is a little under 29 in binary, and must not fall into the cell below."""
    return (value + value.abs() * 4e-16).floor()


def _decimals(width: object) -> int:
    try:
        return -int(Decimal(str(width)).normalize().as_tuple().exponent)
    except (InvalidOperation, ValueError):
        return -400
