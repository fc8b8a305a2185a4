"""Several views in a row."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _keywords
from ._data import Data, Sources
from ._request import keywords_of, refuse_unknown, values_of
from ._scene import Recipe, Scene
from ._values import choice_text, json_of, plain

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Given to a story, these hold for each step that has none of its own.
MOTION = ["timing", "easing", "stagger", "stagger_by", "path"]


class Story(Scene):
    """Steps, each of which morphs from the one before it and then holds. The keywords hold for all of them.

    >>> story = Story("demo:cars", color="Origin").step("scatter:Weight,MPG", caption="Every dot is a car.")
    >>> story = story.step("bar:Origin", filter={"Weight": (3000, None)}, caption="The heavy ones are American.")

    `steps` may also be given at once, each a view or a dict with a `view`.
    """

    def __init__(
        self, data: Data, steps: Iterable[str | Mapping[str, Any]] = (), **keywords: Unpack[_keywords.Story]
    ) -> None:
        sources = Sources()
        super().__init__(Recipe("story", keywords, [sources.add(data)], sources, []))
        for step in steps:
            self.step(step) if isinstance(step, str) else self.step(**step)

    def step(self, view: str, **keywords: Unpack[_keywords.Step]) -> Story:
        """Adds a step, and gives the story back. A chart's setting that it gives holds for this step alone."""
        refuse_unknown("step", keywords, _keywords.Step.__annotations__)
        given = {name: self._recipe.keywords.get(name) for name in MOTION}
        given |= {name: value for name, value in keywords.items() if value is not None}
        settings = values_of("step", {name: given.pop(name) for name in keywords_of("step") if name in given})
        fields = dict(self._field(name, value) for name, value in given.items() if value is not None)
        steps = [*(self._recipe.steps or []), {"view": view, **fields, **settings}]
        has_own_rows = any("data" in step for step in steps)
        masks = [*self._recipe.masks_of_steps, *([] if has_own_rows else [keywords])]
        self._recipe = dataclasses.replace(self._recipe, steps=steps, masks_of_steps=masks)
        self._built = None
        vars(self).pop("widget", None)
        return self

    def _field(self, name: str, value: Any) -> tuple[str, object]:  # noqa: ANN401
        """A keyword that is no setting of a chart, as a story file has it."""
        if name == "data":
            return name, {"file": self._recipe.sources.add(value)}
        if name == "time":
            return name, choice_text(plain(value))
        return "note" if name == "notes" else name.replace("_", "-"), json_of(plain(value))
