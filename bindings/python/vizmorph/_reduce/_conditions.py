"""Filters and brushes as text, split as the renderer splits them. docs/charts.md has the rules."""

import operator
import re
from collections.abc import Callable
from typing import Any

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
}
SIGN = re.compile(r"!=|>=|<=|>|<|=")
QUOTED = r'"(?:[^"]|"")*"'
# Text in quotes, or a call such as `mean("Price, net")`, at the start of a field. Nothing in it separates.
PROTECTED = re.compile(rf"\s*(?:{QUOTED}|[A-Za-z]+\(\s*(?:{QUOTED})?(?:[^()]|\([^()]*\))*\))")


def unquoted(field: str) -> str:
    field = field.strip()
    return field[1:-1].replace('""', '"') if re.fullmatch(QUOTED, field) else field


def fields(text: str, separator: str) -> list[str]:
    """The text between the separators that are not quoted. Each field keeps its quotes."""
    protected = PROTECTED.match(text)
    at = text.find(separator, protected.end() if protected else 0)
    found = []
    while at >= 0:
        found.append(text[:at].strip())
        text = text[at + len(separator) :]
        protected = PROTECTED.match(text)
        at = text.find(separator, protected.end() if protected else 0)
    return [*found, text.strip()]


def condition(text: str, is_column: Callable[[str], bool]) -> tuple[str, str, str] | None:
    """The name, the sign and the operand. A name may hold signs, so the text is split where a column's name ends."""
    splits = [(text[: sign.start()].strip(), sign[0], text[sign.end() :]) for sign in SIGN.finditer(text)]
    known = [split for split in splits if is_column(split[0])]
    equations = [split for split in known if split[1] == "="]
    return next(iter(equations + known[::-1] + splits), None)
