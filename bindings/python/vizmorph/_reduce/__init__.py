"""Charts of rows that stay in the user's engine.

Each view needs only a few tables of counts: a grid for dots, the groups for bars, and a two-way table for each gap
between parallel axes. A morph needs one more, of coarse cells that join its two ends. The engine makes those, through
Narwhals, and `_glue` turns them into weighted rows that have just those counts. The renderer then draws as it always does.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from .._choices import mask_of
from .._data import Data, Sources
from .._request import keywords_of, values_of
from .._scene import Recipe
from .._values import plain
from ._cells import Columns
from ._engines import Engine
from ._focus import brushes_in, domains_in
from ._glue import WEIGHT, glued
from ._plan import Plan, View

# These need single rows, or would change them after they have been counted.
REFUSED = ["highlight", "highlight_names", "label", "weight", "axes", "track", "max_lines", "sample", "regions", "key"]
REFUSED += ["icons", "trend", "follow"]


@dataclass(frozen=True)
class Reduction:
    """A call with `reduce=True`. The engine is asked again for each recipe."""

    command: str
    data: Data
    keywords: Mapping[str, Any]

    def recipe(self, focus: Mapping[str, Any] | None = None) -> Recipe:
        """With the `domains` and `brushes` of a reader, its cells are cut for those. Its chart stays the same."""
        recipe = _recipe_of(self.command, self.data, self.keywords, focus)
        recipe.reduction = self
        return recipe


def _recipe_of(command: str, data: Data, given: Mapping[str, Any], focus: Mapping[str, Any] | None) -> Recipe:
    for name in ("filter", "brush"):
        if mask_of(given.get(name)) is not None:
            raise ValueError(f"{name}= cannot be a mask with reduce=True; choose the rows by their columns")
    keywords = {name: plain(value) for name, value in given.items() if value is not None}
    # A slip should be heard of before the engine has worked for minutes.
    values_of(command, keywords)
    refused = [name for name in keywords if name in REFUSED or name in keywords_of("inspect")]
    if command == "morph":
        refused = [name for name in refused if name != "regions"]
    if (
        keywords.get("view", "parallel") not in ("parallel", "auto")
        or keywords.get("background", "density") != "density"
    ):
        refused.append("view" if "view" in keywords else "background")
    if refused:
        raise ValueError(f"{refused[0]}= cannot go with reduce=True, which brings back no single rows")

    columns = Columns(Engine(data), keywords)
    ends = ["from_", "to"] if command == "morph" else []
    views = [View.parse(keywords[end], end, columns) for end in ends] or [View.parse("parallel", "columns", columns)]
    if focus is not None:
        columns.brushes |= brushes_in(focus["brushes"], columns)
    plan = Plan(columns, views[:1] if views[0] == views[-1] else views, keywords)
    given_domains = columns.domains
    if focus is not None:
        columns.domains = domains_in(focus["domains"], columns)
    tables: list[pa.Table] = glued(plan.count(), len(plan.views))

    keywords.pop("filter", None)
    # With `trim`, the renderer takes every domain for what a trim has left, and rounds it out to whole bins.
    if any(name in given_domains and name not in columns.trimmed for view in views for name in view.groups):
        keywords.pop("trim", None)
    keywords |= {"weight": WEIGHT, "columns": views[0].columns if command == "pixelplex" else plan.names}
    keywords |= {"domain": columns.domain_texts()} | ({} if ends else {"sample": 0})
    keywords |= {end: view.text for end, view in zip(ends, views, strict=False)}
    sources = Sources()
    files = [sources.add(table) for table in tables]
    recipe = Recipe(command, keywords, files[:1], sources, is_reduced=True)
    if len(files) == 2:
        manner = {name: value for name, value in keywords.items() if name in ("timing", "easing", "stagger")}
        recipe.steps = [
            {"view": views[0].text, "hold": 0},
            {"view": views[1].text, "hold": 0, "data": {"file": files[1]}, **manner},
        ]
    return recipe
