"""Prints bindings/python/vizmorph/_keywords.py, the types of the keywords, from the installed package."""

import json
import textwrap

from vizmorph._request import METHODS, Keyword, keywords_of
from vizmorph._story import MOTION

HEAD = '''"""The keywords of each function. scripts/write_keywords.py makes this from the settings, and a test checks it."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from os import PathLike
from typing import Any, Literal, TypedDict

Text = str | float | date | timedelta | PathLike[str]
# Written as on the command line, or by column: a pair is a range, and a list holds categories or several ranges.
Choices = str | Sequence[str] | Mapping[Any, object]
# Or True or False for each row: a list, an array or a series.
RowChoices = Choices | Iterable[Any]
'''
STEP = {
    "caption": "str",
    "cut": "bool",
    "duration": "float",
    "hold": "float",
    "keep": "bool",
    "time": "Text | tuple[Text | None, Text | None]",
    "data": "Any",
    "notes": "Sequence[Mapping[str, object]]",
}
TYPES = {"switch": "bool", "integer": "int", "number": "float"}
# By the form of its value, for a keyword whose kind is only text.
FORMS = {
    "WxH": "tuple[int, int] | str",
    "N": "int",
    "SECONDS": "float",
    "PIXELS": "float",
    "ROW,ROW,...": "int | Sequence[int] | Sequence[Sequence[int]]",
}
NAMES = {
    "filter": "RowChoices",
    "brush": "RowChoices",
    "highlight": "int | str | Iterable[Any]",
    "dots": "Mapping[str, object]",
}


def type_of(keyword: Keyword) -> str:
    if keyword.choices:
        choice = f"Literal{json.dumps(keyword.choices)}"
        return f"{choice} | Iterable[str]" if keyword.is_repeatable else choice
    if known := NAMES.get(keyword.name) or TYPES.get(keyword.kind) or FORMS.get(keyword.form):
        return known
    if "=" in keyword.form:
        return "Choices"
    return "Text | Iterable[Text]" if keyword.is_repeatable or "," in keyword.form or ".." in keyword.form else "Text"


def typed_dict(name: str, flags: list[Keyword], bases: str = "TypedDict", more: dict[str, str] | None = None) -> str:
    lines = [f"\n\nclass {name}({bases}, total=False):"]
    for flag in flags:
        about = textwrap.fill(flag.help.replace('"', "'"), 108, subsequent_indent="    ")
        lines += [f"    {flag.name}: {type_of(flag)}", f'    """{about}"""']
    lines += [f"    {field}: {kind}" for field, kind in (more or {}).items()]
    return "\n".join(lines if lines[1:] else [*lines, "    pass"]) + "\n"


def source() -> str:
    def keywords(command: str, *left_out: str) -> list[Keyword]:
        return [own for own in keywords_of(command).values() if own.name not in [*METHODS, *left_out]]

    def shared(first: list[Keyword], second: list[Keyword]) -> list[Keyword]:
        return [own for own in first if own in second]

    # Each type lists only the keywords that its bases lack.
    held: dict[str, list[Keyword]] = {}

    def declare(name: str, flags: list[Keyword], *bases: str, more: dict[str, str] | None = None) -> str:
        inherited = [own for base in bases for own in held[base]]
        held[name] = [*inherited, *flags]
        return typed_dict(name, [own for own in flags if own not in inherited], ", ".join(bases) or "TypedDict", more)

    step, motion = keywords("step"), [keywords_of("morph")[name] for name in MOTION]
    window = [own for command in ("play", "transmogrify") for own in keywords_of(command).values()]
    return HEAD + "".join(
        [
            declare("Inspect", keywords("inspect")),
            declare("Look", shared(keywords("transmogrify"), keywords("play"))),
            declare("_Rows", shared(keywords("explore"), step)),
            declare("_Views", shared(keywords("chart"), step), "_Rows"),
            declare("_Data", shared(keywords("explore"), keywords("play")), "Look", "_Rows"),
            declare("_Motion", motion),
            declare("Play", keywords("play"), "_Data", "_Views"),
            declare("Chart", keywords("chart", "view"), "Inspect", "_Data", "_Views", "_Motion"),
            declare("Morph", keywords("morph", "from_", "to"), "Chart"),
            declare("Animate", keywords("animate", "view"), "Inspect", "Play"),
            declare("Story", [], "Animate", "_Motion"),
            declare("Step", step, "_Views", "_Motion", more=STEP),
            declare("Pixelplex", keywords("pixelplex"), "Inspect", "_Data"),
            declare("Explore", keywords("explore"), "Inspect", "_Data"),
            declare("Suggest", keywords("suggest"), "Inspect"),
            declare("Transmogrify", keywords("transmogrify"), "Look"),
            declare("Window", [own for own in window if METHODS.get(own.name) == "show()"]),
        ]
    )


if __name__ == "__main__":
    print(source(), end="")
