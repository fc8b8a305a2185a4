"""Finds the time in data that `animate` is given with no `time=`, and whether the table is wide."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._data import Data, is_pandas

TypesOf = Callable[[Data], dict[str, str]]
"""Each column's name and type, as the engine reads them."""

TIME_NAMES = {"time", "t", "year", "month", "quarter", "season", "date", "day", "step", "frame"}
# How many bars a race has if no view is given.
RACE_LENGTH = 10
# How Arrow starts the name of a level of an index that has none of its own.
UNNAMED_LEVEL = "__index_level_"


@dataclass
class Animation:
    data: Data
    view: str | None
    # The keywords that were chosen for the caller.
    chosen: dict[str, object] = field(default_factory=dict)


def _of_tracks(tracks: Any, view: str | None, keywords: Mapping[str, object]) -> Animation:  # noqa: ANN401
    """An array of (frames, points, 2), as the columns x, y, frame and point. A third coordinate is z."""
    frames, points, coordinates = tracks.shape
    if coordinates not in (2, 3):
        raise ValueError(f"data: an array of positions is (frames, points, 2), and this one is {tracks.shape}")
    columns = dict(zip("xyz", tracks.reshape(-1, coordinates).T, strict=False))
    columns["frame"] = np.repeat(np.arange(frames), points)
    columns["point"] = np.tile(np.arange(points), frames)
    are_events = keywords.get("window") is not None or keywords.get("cumulative")
    chosen: dict[str, object] = {"time": "frame"} if are_events else {"time": "frame", "key": "point"}
    return Animation(columns, "scatter:x,y" if view in (None, "scatter") else view, chosen)


def _with_named_index(frame: Any) -> tuple[Any, str | None]:  # noqa: ANN401
    """A frame of pandas whose index has names where it holds times or labels, and the name of its level of dates."""
    names = list(frame.index.names)
    time = None
    for place, name in enumerate(names):
        level = frame.index.get_level_values(place)
        holds_dates = level.inferred_type in ("datetime64", "datetime", "date", "period", "timedelta64")
        holds_years = level.inferred_type == "integer" and 1000 <= level.min() <= level.max() <= 3000
        holds_labels = level.inferred_type in ("string", "categorical")
        if name is None and (holds_dates or holds_years or holds_labels):
            name = "series" if holds_labels else "time"
        is_taken = name is not None and name in [*frame.columns, *names[:place], *names[place + 1 :]]
        names[place] = f"{UNNAMED_LEVEL}{place}__" if is_taken else name
        if holds_dates and time is None:
            time = str(names[place])
    return frame.rename_axis(index=names), time


def _dated(numbers: list[str], types_of: TypesOf) -> list[str]:
    """The names that are themselves times or numbers."""
    candidates = [name for name in numbers if any(letter.isdigit() for letter in name)]
    if not candidates:
        return []
    # Bytes are typed as the cells of a file are.
    types = types_of({f"name {place}": [name.encode()] for place, name in enumerate(candidates)}).values()
    return [name for name, kind in zip(candidates, types, strict=True) if kind in ("time", "number")]


def _time_among(types: Mapping[str, str]) -> str | None:
    """The only column of times, or else the only one that is named like one."""
    dated = [name for name, kind in types.items() if kind == "time"]
    found = dated or [name for name in types if name.lower() in TIME_NAMES]
    return found[0] if len(found) == 1 else None


def _is_for_series(view: str | None, types: Mapping[str, str], time: str) -> bool:
    """Whether the view asks for the columns that melting makes, or leaves the choice open in a table of numbers."""
    if "series" in types or "value" in types:
        return False
    if view is None or view in ("bar", "line", "pie"):
        return all(kind == "number" for name, kind in types.items() if name != time)
    named = view.partition(":")[2].replace("(", ",").replace(")", ",").split(",")
    return not {"series", "value"}.isdisjoint(name.strip() for name in named)


def _view_of_wide(view: str | None, label: str, keywords: Mapping[str, object]) -> tuple[str | None, dict[str, object]]:
    """A view that names no columns gets those of the melted table, and no view at all is a race."""
    if view is None:
        return f"bar:{label},value", {} if "top" in keywords else {"top": RACE_LENGTH}
    return f"{view}:{label},value" if view in ("bar", "pie") else view, {}


def animation_of(data: Data, view: str | None, keywords: Mapping[str, object], types_of: TypesOf) -> Animation:
    """What to play. The keywords are those that the caller gave, and they always win."""
    if isinstance(data, np.ndarray) and data.ndim == 3:
        return _of_tracks(data, view, keywords)
    is_complete = view is not None and ("series" not in view or "series_columns" in keywords)
    if "time_columns" in keywords and is_pandas(data) and not is_complete and UNNAMED_LEVEL not in str(view):
        data, _ = _with_named_index(data)
    if "time_columns" in keywords or ("time" in keywords and is_complete):
        return Animation(data, view)
    time = None
    if is_pandas(data) and not str(keywords.get("time")).startswith(UNNAMED_LEVEL):
        data, time = _with_named_index(data.to_frame() if data.ndim == 1 else data)
    types = {name: kind for name, kind in types_of(data).items() if not name.startswith(UNNAMED_LEVEL)}
    time = str(keywords["time"]) if "time" in keywords else time
    numbers = [name for name, kind in types.items() if kind == "number"]
    dated = [] if time or _time_among(types) or "series_columns" in keywords else _dated(numbers, types_of)
    if len(dated) > 1:
        others = [name for name in types if name not in dated]
        label = next((name for name in others if types[name] in ("category", "text")), next(iter(others), "time"))
        view, chosen = _view_of_wide(view, label, keywords)
        return Animation(data, view, {"time_columns": (dated[0], dated[-1]), **chosen})
    time = time or _time_among(types)
    if time is None:
        return Animation(data, view)
    series = [name for name in numbers if name != time]
    if "series_columns" in keywords or not (series and _is_for_series(view, types, time)):
        return Animation(data, view, {"time": time})
    view, chosen = _view_of_wide(view, "series", keywords)
    return Animation(data, view, {"time": time, "series_columns": (series[0], series[-1]), **chosen})
