"""One function for each command."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping
from inspect import Parameter, signature
from typing import TYPE_CHECKING, Any, TypeVar

from . import _keywords, _native
from ._data import Data, Sources, rereadable
from ._request import METHODS, keywords_of, request_of, values_of, views
from ._scene import Recipe, Scene
from ._shapes import animation_of
from ._work import working

if TYPE_CHECKING:
    from typing_extensions import Unpack

Function = TypeVar("Function", bound=Callable[..., object])


def _with_keywords(function: Function) -> Function:
    """Lists the keywords in its docstring and its signature, from those of the command of the same name."""
    known = [own for own in keywords_of(function.__name__).values() if own.name not in METHODS]
    lines = (f"        {own.name}: {own.help}\n" for own in known)
    function.__doc__ = f"{(function.__doc__ or '').rstrip()}\n\n    Keyword Args:\n{''.join(lines)}"
    if function.__name__ in ("chart", "morph", "animate"):
        forms = (f"        {view['form']:<38}{view['title']}\n" for view in views().values())
        function.__doc__ += f"\n    Views:\n{''.join(forms)}"
    # IPython completes what the signature names.
    own = signature(function)
    *named, rest = own.parameters.values()
    unnamed = [keyword.name for keyword in known if keyword.name not in own.parameters]
    keywords = [Parameter(name, Parameter.KEYWORD_ONLY, default=None) for name in unnamed]
    vars(function)["__signature__"] = own.replace(parameters=[*named, *keywords, rest])
    return function


def _scene(command: str, data: Data, keywords: Mapping[str, object]) -> Scene:
    sources = Sources()
    return Scene._of(Recipe(command, keywords, [sources.add(data)], sources))


@_with_keywords
def chart(data: Data, view: str, *, reduce: bool = False, **keywords: Unpack[_keywords.Chart]) -> Scene:
    """One still chart of the data, such as "bar:kind,mean(price)". `reduce` is as in `morph`."""
    if reduce:
        values_of("chart", keywords)
        return morph(data, view, view, reduce=True, **keywords)
    return _scene("chart", data, {"view": view, **keywords})


@_with_keywords
def morph(data: Data, from_: str, to: str, *, reduce: bool = False, **keywords: Unpack[_keywords.Morph]) -> Scene:
    """Morphs one view of the data into another, such as "scatter:x,y" into "bar:kind".

    With `reduce`, a DuckDB relation or a Spark DataFrame is grouped in its own engine, and only cells come back.
    """
    if reduce:
        from ._reduce import Reduction

        return Scene._of(Reduction("morph", data, {"from_": from_, "to": to, **keywords}).recipe())
    return _scene("morph", data, {"from_": from_, "to": to, **keywords})


@_with_keywords
def animate(data: Data, view: str | None = None, **keywords: Unpack[_keywords.Animate]) -> Scene:
    """Plays a view through the column that `time=` names, or else through the data's own time.

    That is an index of dates, the only column of times, the times in the header of a wide table, or the first axis
    of an array of (frames, points, 2). A wide table has the columns `value`, and `time` or `series`; the array has
    `x`, `y`, `frame` and `point`. With no view, a wide table is a race of bars and the array is a scatterplot.
    """
    given = {name: value for name, value in keywords.items() if value is not None}
    values_of("animate", keywords)
    # These name columns of the melted table.
    melting = ("time_columns", "series_columns", "type")
    reading = {name: value for name, value in given.items() if name in keywords_of("inspect") and name not in melting}

    def types_of(table: Data) -> dict[str, str]:
        report = _report("inspect", table, reading if table is data else {})
        return {column["name"]: column["type"] for column in report.get("columns", [])}

    data = rereadable(data)
    animation = animation_of(data, view, given, types_of)
    if animation.view is None:
        raise TypeError("animate() needs a view of this data, such as 'bar:name,amount' or 'scatter:x,y'")
    chosen = {name: value for name, value in animation.chosen.items() if name not in given}
    scene = _scene("animate", animation.data, {"view": animation.view, **chosen, **given})
    scene._recipe.reshape = lambda new: animation_of(rereadable(new), view, given, types_of).data
    scene.notes += [f"{name}={value!r} was chosen for this data" for name, value in chosen.items()]
    return scene


@_with_keywords
def pixelplex(data: Data, *, reduce: bool = False, **keywords: Unpack[_keywords.Pixelplex]) -> Scene:
    """Shows too much data by sampling it through time.

    With `reduce`, the rows stay in their engine, so it shows their density in parallel coordinates with no samples.
    """
    if reduce:
        from ._reduce import Reduction

        return Scene._of(Reduction("pixelplex", data, keywords).recipe())
    return _scene("pixelplex", data, keywords)


@_with_keywords
def transmogrify(*images: Data, **keywords: Unpack[_keywords.Transmogrify]) -> Scene:
    """Warps a region of a picture into another shape. A picture is a path, a Pillow image or an array of bytes."""
    sources = Sources()
    files = [sources.add(image, is_picture=True) for image in images]
    return Scene._of(Recipe("transmogrify", keywords, files, sources))


@_with_keywords
def explore(data: Data, **keywords: Unpack[_keywords.Explore]) -> Scene:
    """Builds charts by demonstration. Its `show()` opens the board."""
    return _scene("explore", data, keywords)


@_with_keywords
def play(story: str | os.PathLike[str], **keywords: Unpack[_keywords.Play]) -> Scene:
    """Opens a saved story, or one that is built in, such as "demo:tour"."""
    sources = Sources()
    return Scene._of(Recipe("play", keywords, [sources.add(os.fspath(story))], sources))


def _report(command: str, data: Data, keywords: Mapping[str, object]) -> Any:  # noqa: ANN401
    sources = Sources()
    request = request_of(command, values_of(command, keywords), [sources.add(data)])
    source = next((own.native() for own in sources.named.values()), None)
    with working("Reading") as on_progress:
        return json.loads(_native.report(request, source, on_progress))


@_with_keywords
def inspect(data: Data, **keywords: Unpack[_keywords.Inspect]) -> dict[str, Any]:
    """Says how the data is read: its kind, its columns, and every guess."""
    return dict(_report("inspect", data, keywords))


@_with_keywords
def suggest(data: Data, **keywords: Unpack[_keywords.Suggest]) -> list[dict[str, Any]]:
    """What `explore` would recommend, best first."""
    return list(_report("suggest", data, keywords))
