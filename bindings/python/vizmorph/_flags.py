"""From keywords to the flags of the command line, and from its messages back to keywords."""

import csv
import datetime
import difflib
import io
import json
import keyword
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeGuard

import numpy as np

from . import _native

# These say what to do with a scene, and so are its methods, or keywords of those.
METHODS = {
    "output": "save()",
    "save": "save()",
    "at": "frame() or save()",
    "strip": "save()",
    "interactive": "save()",
    "transparent": "save()",
    "values": "values()",
    "selected": "selected()",
    "counts": "counts()",
    "bench": "bench()",
    **dict.fromkeys(["present", "fullscreen", "kiosk", "idle", "hotkey", "tuio", "tuio-sender"], "show()"),
}


@dataclass(frozen=True)
class Flag:
    name: str
    help: str
    # What its value looks like. None for a switch.
    form: str | None
    choices: list[str]
    is_repeatable: bool

    @property
    def keyword(self) -> str:
        return keyword_of(self.name)


def keyword_of(flag: str) -> str:
    name = flag.replace("-", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


@cache
def flags_of(command: str) -> dict[str, Flag]:
    flags = (Flag(**fields) for fields in json.loads(_native.flags(command)))
    return {flag.keyword: flag for flag in flags if flag.name != "json"}


def is_several(value: object) -> TypeGuard[Iterable[Any]]:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def plain(value: Any) -> Any:  # noqa: ANN401
    """The value with Python's own numbers and lists in place of those of NumPy, pandas and Polars."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, np.timedelta64):
        return value.astype("timedelta64[us]").item()
    if isinstance(value, np.datetime64):
        return str(value)
    if isinstance(value, np.floating):
        # A float32's 0.1 would otherwise be 0.10000000149.
        return float(str(value))
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Mapping):
        return {plain(name): plain(item) for name, item in value.items()}
    if is_several(value):
        return tuple(map(plain, value)) if isinstance(value, tuple) else list(map(plain, value))
    return value


def text_of(value: object) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.15g}s"
    if isinstance(value, bool):
        return str(value).lower()
    return str(os.fspath(value)) if isinstance(value, os.PathLike) else str(value)


def joined(names: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(map(text_of, names))
    return line.getvalue()


def is_range(value: object) -> bool:
    """A pair is a range unless it names two categories, which is why those go in a list."""
    return isinstance(value, tuple) and len(value) == 2


def choice_text(value: object) -> str:
    if isinstance(value, tuple) and is_range(value):
        return "..".join("" if end is None else text_of(end) for end in value)
    if is_several(value):
        return "|".join(map(choice_text, value))
    return text_of(value)


def texts_of(value: object) -> list[str]:
    """For a setting that may be given several times: a dict is `KEY=VALUE` for each of its items."""
    if isinstance(value, Mapping):
        return [f"{name}={choice_text(own)}" for name, own in value.items()]
    return [text_of(own) for own in value] if is_several(value) else [text_of(value)]


def _words(flag: Flag, value: object) -> list[str]:
    if flag.form is None:
        if not isinstance(value, bool):
            raise TypeError(f"{flag.keyword}= takes True or False, not {value!r}")
        return [f"--{flag.name}"] * value
    if isinstance(value, Mapping) and "," in flag.form:
        texts = [f"{name}={joined(own) if is_several(own) else own}" for name, own in value.items()]
    elif isinstance(value, Mapping) or not is_several(value):
        texts = texts_of(value)
    elif flag.form == "WxH":
        texts = ["x".join(map(str, value))]
    elif ".." in flag.form and "," not in flag.form and "=" not in flag.form:
        texts = [choice_text(tuple(value))]
    elif "," in flag.form and "=" not in flag.form:
        items = list(value)
        texts = [joined(own) for own in items] if all(map(is_several, items)) else [joined(items)]
    else:
        texts = texts_of(value)
    if len(texts) > 1 and not flag.is_repeatable:
        raise TypeError(f"{flag.keyword}= takes one value, not {value!r}")
    return [f"--{flag.name}={text}" for text in texts]


def words_of(command: str, keywords: Mapping[str, object], *, is_scene: bool = True) -> list[str]:
    flags = flags_of(command)
    words = []
    for name, value in keywords.items():
        if name not in flags:
            nearest = difflib.get_close_matches(name, flags, n=1)
            hint = f"; the nearest is {nearest[0]}=" if nearest else ""
            raise TypeError(f"{command}() has no keyword {name}={hint}")
        if is_scene and flags[name].name in METHODS:
            raise TypeError(f"{command}() has no keyword {name}=; use the scene's {METHODS[flags[name].name]}")
        if value is not None:
            words += _words(flags[name], plain(value))
    return words


def in_keywords(message: str) -> str:
    """The message, with each flag that it names as a keyword. What it quotes of the user's stays as it is."""
    message = re.sub(r"'(--[a-z-]+)(?: <[^']*>)?'", r"\1", message)

    def rewritten(found: re.Match[str]) -> str:
        flag, value = found.groups()
        if flag is None:
            return found[0]
        return f"{keyword_of(flag)}=" + ("" if value is None else repr(value.strip("'\"")))

    # What follows a flag is its value if that is quoted, or has the form COLUMN=VALUE.
    return re.sub(r"""'[^']*'|(?<![\w-])--([a-z][a-z-]*)(?: ('[^']*'|"[^"]*"|\S+=[^\s,;]+))?""", rewritten, message)


def blame(message: str, keywords: Mapping[str, object]) -> str:
    """The message, after the keywords that it is about, if it does not name one itself."""
    message = in_keywords(message)
    given = {name: value for name, value in keywords.items() if value is not None}
    if any(f"{name}=" in message for name in given):
        return message
    plain = re.sub(r"'[^']*'|\"[^\"]*\"", "", message).replace("-", " ")
    named = [name for name in given if re.search(rf"\b{name.replace('_', ' ')}", plain) and name != "columns"]
    quoted = re.search(r"'([^']+)'|\"([^\"]+)\"", message)
    quoting = [name for name in given if quoted and (quoted[1] or quoted[2]) in " ".join(texts_of(given[name]))]
    suspects = [name for name in quoting if name in named] or quoting or named
    return f"{', '.join(f'{name}=' for name in suspects)}: {message}" if suspects else message
