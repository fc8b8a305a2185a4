"""Several views in a row."""

from __future__ import annotations

import dataclasses
import difflib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _keywords
from ._choices import KEYS, settings_of
from ._data import Data, Sources
from ._flags import choice_text, plain, text_of, texts_of
from ._scene import Recipe, Scene

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A story's file has the plural where a flag may be repeated.
LISTS = {"domain": "domains", "log": "log", "flip": "flip"}
# These name a column, which in pandas may be a number.
COLUMNS = ["color", "split"]
# Those of `animate` that `morph` lacks.
THROUGH_TIME = ["time", "key", "window", "cumulative", "trails"]


class Story(Scene):
    """Steps, each of which morphs from the one before it and then holds. The keywords hold for all of them.

    >>> story = Story("demo:cars", color="Origin").step("scatter:Weight,MPG", caption="Every dot is a car.")
    >>> story = story.step("bar:Origin", filter={"Weight": (3000, None)}, caption="The heavy ones are American.")

    `steps` may also be given at once, each a view or a dict with a `view`.
    """

    def __init__(
        self, data: Data, steps: Iterable[str | Mapping[str, Any]] = (), **keywords: Unpack[_keywords.Story]
    ) -> None:
        sources, given = Sources(), dict(keywords)
        course = {name: plain(given.pop(name)) for name in THROUGH_TIME if name in given}
        recipe = Recipe("morph", given, [sources.add(data)], sources, [], words=["--from=table", "--to=table"])
        recipe.chart |= {name: own if isinstance(own, bool | None) else text_of(own) for name, own in course.items()}
        super().__init__(recipe)
        for step in steps:
            self.step(step) if isinstance(step, str) else self.step(**step)

    def step(self, view: str, **keywords: Unpack[_keywords.Step]) -> Story:
        """Adds a step, and gives the story back. A chart's setting that it gives holds for this step alone."""
        fields: dict[str, object] = {"view": view}
        for name, value in keywords.items():
            if name not in _keywords.Step.__annotations__:
                nearest = difflib.get_close_matches(name, _keywords.Step.__annotations__, n=1)
                raise TypeError(
                    f"step() has no keyword {name}=" + "".join(f"; the nearest is {own}=" for own in nearest)
                )
            if value is not None and name not in KEYS:
                fields |= self._field(name, value if name == "data" else plain(value))
        steps = [*(self._recipe.steps or []), fields | settings_of(keywords)]
        has_own_rows = any("data" in step for step in steps)
        masks = [*self._recipe.masks_of_steps, *([] if has_own_rows else [keywords])]
        self._recipe = dataclasses.replace(self._recipe, steps=steps, masks_of_steps=masks)
        self._built = None
        vars(self).pop("widget", None)
        return self

    def _field(self, name: str, value: Any) -> dict[str, object]:  # noqa: ANN401
        if name in LISTS:
            return {LISTS[name]: texts_of(value)}
        if name in COLUMNS:
            return {name: text_of(value)}
        match name:
            case "data":
                return {"data": {"file": self._recipe.sources.add(value)}}
            case "notes":
                return {"note": list(value)}
            case "highlight":
                return {name: [int(row) for row in texts_of(value)]}
            case "time" | "bin_width":
                return {name.replace("_", "-"): choice_text(value)}
        return {name: value}
