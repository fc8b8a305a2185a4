"""Prints bindings/python/vizmorph/_keywords.py, the types of the keywords, from the installed package."""

import json
import textwrap

from vizmorph._flags import METHODS, Flag, flags_of, in_keywords

HEAD = '''"""The keywords of each function. scripts/write_keywords.py makes this from the flags, and a test checks it."""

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
    "title": "str",
    "duration": "float",
    "hold": "float",
    "keep": "bool",
    "time": "Text | tuple[Text | None, Text | None]",
    "zoom": "tuple[float, float, float]",
    "data": "Any",
    "notes": "Sequence[Mapping[str, object]]",
}
STEP_FLAGS = "timing easing stagger highlight color sort filter domain log flip trim bins bin_width categories bars cells split brush top"
WHOLE = {"N", "ROWS", "LINES"}
FRACTIONAL = {"SECONDS", "PERCENT", "POINTS", "PIXELS", "0..1", "0..0.95"}


def type_of(flag: Flag) -> str:
    form = flag.form or ""
    if flag.form is None:
        return "bool"
    if flag.choices:
        return f"Literal{json.dumps(flag.choices)}"
    if flag.name in ("fps", "rate") or form in FRACTIONAL:
        return "float"
    if form in WHOLE:
        return "int"
    if form == "WxH":
        return "tuple[int, int] | str"
    if flag.name in ("filter", "brush"):
        return "RowChoices"
    if "=" in form:
        return "Choices"
    if form.startswith("ROW,ROW"):
        return "int | Sequence[int] | Sequence[Sequence[int]]"
    return "Text | Sequence[Text]" if flag.is_repeatable or "," in form or ".." in form else "Text"


def typed_dict(name: str, flags: list[Flag], bases: str = "TypedDict", more: dict[str, str] | None = None) -> str:
    lines = [f"\n\nclass {name}({bases}, total=False):"]
    for flag in flags:
        about = textwrap.fill(in_keywords(flag.help).replace('"', "'"), 108, subsequent_indent="    ")
        lines += [f"    {flag.keyword}: {type_of(flag)}", f'    """{about}"""']
    lines += [f"    {field}: {kind}" for field, kind in (more or {}).items()]
    return "\n".join(lines if lines[1:] else [*lines, "    pass"]) + "\n"


def source() -> str:
    def keywords(command: str, *left_out: str) -> list[Flag]:
        return [own for own in flags_of(command).values() if own.name not in METHODS and own.name not in left_out]

    read = keywords("inspect")
    look = [flag for flag in keywords("transmogrify") if flag in keywords("play")]
    chart = [flag for flag in keywords("play") if flag not in look]
    window = [
        flag
        for own in ("play", "transmogrify")
        for flag in flags_of(own).values()
        if METHODS.get(flag.name) == "show()"
    ]

    def rest(flags: list[Flag]) -> list[Flag]:
        return [flag for flag in flags if flag not in read + look + chart]

    still = rest(keywords("chart", "view"))
    animate = rest(keywords("animate", "view"))
    return HEAD + "".join(
        [
            typed_dict("Inspect", read),
            typed_dict("Look", look),
            typed_dict("Play", chart, "Look"),
            typed_dict("Chart", still, "Inspect, Play"),
            typed_dict("Morph", [flag for flag in rest(keywords("morph", "from", "to")) if flag not in still], "Chart"),
            typed_dict("Animate", animate, "Inspect, Play"),
            typed_dict("Story", [], "Animate"),
            typed_dict("Step", [flags_of("morph")[name] for name in STEP_FLAGS.split()], more=STEP),
            typed_dict("Pixelplex", rest(keywords("pixelplex")), "Inspect, Play"),
            typed_dict("Explore", rest(keywords("explore")), "Inspect, Play"),
            typed_dict("Suggest", [flag for flag in keywords("suggest") if flag not in read], "Inspect"),
            typed_dict("Transmogrify", rest(keywords("transmogrify")), "Look"),
            typed_dict("Window", window),
        ]
    )


if __name__ == "__main__":
    print(source(), end="")
