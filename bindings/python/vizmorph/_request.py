"""From a call's keywords to the request that the engine takes. The engine says which keywords there are."""

import difflib
import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from . import _native
from ._choices import brushes_of, orders_of
from ._values import choice_text, is_several, joined, json_of, plain, texts_of

# These say what to do with a scene, and so are its methods, or keywords of those.
METHODS = {
    **dict.fromkeys(["output", "save", "strip", "interactive", "transparent"], "save()"),
    **{name: f"{name}()" for name in ("values", "selected", "counts", "bench", "tracks", "score")},
    "at": "frame() or save()",
    **dict.fromkeys(["present", "fullscreen", "kiosk", "idle", "hotkey", "tuio", "tuio_sender"], "show()"),
}
CHOOSERS: dict[str, Callable[[object], object]] = {
    **dict.fromkeys(["filter", "brush", "domain"], brushes_of),
    **dict.fromkeys(["rule", "band"], lambda given: texts_of(plain(given))),
    "categories": orders_of,
}


@dataclass(frozen=True)
class Keyword:
    name: str
    help: str
    # "switch", "integer", "number" or "text".
    kind: str
    # How its value is written as text, such as "COL=LO..HI".
    form: str
    choices: list[str]
    is_repeatable: bool
    # A setting takes JSON. Anything else is one command's own, such as a shape or a gesture, and takes text.
    is_setting: bool


@cache
def keywords_of(command: str) -> dict[str, Keyword]:
    """Those of a command, of "story" or of "step"."""
    found = (Keyword(**fields) for fields in json.loads(_native.keywords(command)))
    return {keyword.name: keyword for keyword in found if keyword.name != "json"}


@cache
def views() -> dict[str, dict[str, Any]]:
    return {view["name"]: view for view in json.loads(_native.views())}


def refuse_unknown(function: str, given: Iterable[str], known: Iterable[str]) -> None:
    known = list(known)
    for name in given:
        if name not in known:
            hint = "".join(f"; the nearest is {own}=" for own in difflib.get_close_matches(name, known, n=1))
            raise TypeError(f"{function}() has no keyword {name}={hint}")


def _texts(form: str, value: object) -> list[str]:
    """For a keyword that is no setting: a text for each time that it is given."""
    if isinstance(value, Mapping) and "," in form:
        return [f"{name}={joined(own) if is_several(own) else own}" for name, own in value.items()]
    if is_several(value) and not isinstance(value, Mapping) and "," in form and "=" not in form:
        items = list(value)
        return [joined(own) for own in items] if all(map(is_several, items)) else [joined(items)]
    return texts_of(value)


def _value(keyword: Keyword, given: object) -> object:
    if keyword.name in CHOOSERS:
        return CHOOSERS[keyword.name](given)
    value = plain(given)
    if keyword.kind == "switch" and not isinstance(value, bool):
        raise TypeError(f"{keyword.name}= takes True or False, not {value!r}")
    if keyword.form == "FIRST..LAST" and is_several(value):
        return choice_text(tuple(value))
    sent = json_of(value) if keyword.is_setting else [] if keyword.kind == "switch" else _texts(keyword.form, value)
    takes_list = keyword.is_repeatable or (keyword.is_setting and ("," in keyword.form or keyword.form == "WxH"))
    if isinstance(sent, list) and len(sent) > 1 and not takes_list:
        raise TypeError(f"{keyword.name}= takes one value, not {value!r}")
    return sent


def _split_highlight(keywords: Mapping[str, object]) -> dict[str, object]:
    """A number is a row, and so is text of nothing but numbers. Any other text is a row's name."""
    given = plain(keywords.get("highlight"))
    if given is None:
        return dict(keywords)
    items = list(given) if is_several(given) else [given]
    names = [item for item in items if isinstance(item, str) and not re.fullmatch(r"[0-9, ]+", item)]
    more = keywords.get("highlight_names")
    rows = [item for item in items if item not in names]
    return {**keywords, "highlight": rows, "highlight_names": names + ([] if more is None else texts_of(plain(more)))}


def values_of(command: str, keywords: Mapping[str, object], *, is_scene: bool = True) -> dict[str, object]:
    """The keywords as a request holds them."""
    known = keywords_of(command)
    refuse_unknown(command, keywords, known)
    values = {}
    for name, given in _split_highlight(keywords).items():
        if is_scene and name in METHODS:
            raise TypeError(f"{command}() has no keyword {name}=; use the scene's {METHODS[name]}")
        value = None if given is None else _value(known[name], given)
        # A flag of the command's own with no text is a switch that is on.
        is_left_out = not known[name].is_setting and value == [] and plain(given) is not True
        if value is not None and not is_left_out:
            values[name] = value
    return values


def request_of(command: str, values: Mapping[str, object], files: list[str], **more: object) -> str:
    return json.dumps({"command": command, "keywords": values, "files": files, **more})
