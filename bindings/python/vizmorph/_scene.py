"""A scene: its frames, its numbers, its files, and itself in a window or a notebook."""

from __future__ import annotations

import io
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from . import _native
from ._choices import check_masks
from ._data import Data, File, Network, Rows, Sources, png_of, source_of
from ._request import request_of, values_of
from ._values import plain, text_of
from ._work import pass_on, working

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._keywords import Window
    from ._reduce import Reduction
    from ._widget import Widget

Size = tuple[int, int]
# Runs a request, and prints why if it fails.
RUNNER = """
import sys, vizmorph
try:
    vizmorph._native.run(sys.argv[1])
except (ValueError, RuntimeError, OSError) as error:
    print(error)
    sys.exit(1)
"""


@dataclass
class Recipe:
    """A call, with its data in memory."""

    command: str
    keywords: Mapping[str, object]
    files: list[str]
    sources: Sources
    steps: list[dict[str, object]] | None = None
    # Whether the rows are the cells of a table that stays in its engine.
    is_reduced: bool = False
    # The filters and brushes of steps as they were given, to check against the rows once those are read.
    masks_of_steps: list[Mapping[str, object]] = field(default_factory=list)
    # Turns new data into a table as the call did with its own, such as an array of frames.
    reshape: Callable[[Data], Data] | None = None
    # If it is reduced: the call, with the rows in their engine.
    reduction: Reduction | None = None

    def build(self, earlier: _native.Scene | None = None) -> _native.Scene:
        """Categories keep the colours that they had in an `earlier` scene."""
        values = values_of(self.command, self.keywords)
        request = request_of(self.command, values, self.files, steps=self.steps, reduced=self.is_reduced)
        sources = self.sources.native()
        with working("Reading") as on_progress:
            scene = _native.Scene(request, sources, earlier, on_progress)
        table = getattr(next(iter(self.sources.named.values()), None), "table", None)
        for keywords in (self.keywords, *self.masks_of_steps):
            check_masks(keywords, scene.rows, table)
        return scene


@dataclass
class RowsOfScene:
    """The rows that a scene has after its data has changed. They are fetched only for a story to name."""

    scene: _native.Scene

    def _rows(self) -> Rows:
        with working("Reading") as on_progress:
            return Rows(self.scene.table(on_progress))

    def native(self) -> object:
        return self._rows().native()

    def write(self, stem: Path) -> Path:
        return self._rows().write(stem)


def _check(at: float | None, size: Size | None) -> Size | None:
    if at is not None and not 0 <= at <= 1:
        raise ValueError(f"at= must be from 0 to 1, not {at}")
    if size is not None and (len(size) != 2 or not all(1 <= side <= 65535 for side in size)):
        raise ValueError(f"size= must be a width and a height from 1 to 65535, not {size}")
    return size


class Scene:
    """Something that moves. Positions in it run from 0, at the start, to 1, at the end.

    `chart`, `morph`, `animate`, `pixelplex`, `transmogrify`, `explore`, `play` and `Story` make one.
    """

    notes: list[str]
    """What was chosen without being asked for."""

    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._built: _native.Scene | None = None
        self.notes = []
        # The reader's domains and brushes, if the widget has sent any.
        self._focus: Mapping[str, Any] | None = None
        if recipe.keywords.get("follow") and recipe.files[0] in recipe.sources.named:
            raise ValueError("follow= needs the path of a file that grows; for data in memory, use append()")

    @property
    def _scene(self) -> _native.Scene:
        if self._built is None:
            self._built = self._recipe.build()
            self.notes = pass_on(self._built.remarks)
        return self._built

    @classmethod
    def _of(cls, recipe: Recipe) -> Scene:
        scene = cls(recipe)
        _ = scene._scene
        return scene

    @property
    def duration(self) -> float:
        """In seconds."""
        return self._scene.duration

    @property
    def stops(self) -> list[float]:
        """The position at which each step has been reached."""
        return self._scene.stops

    def update(self, data: Data) -> None:
        """Replaces the data. A chart that a notebook shows morphs to it, and keeps its zoom, selection and colours.

        Rows are matched by `key=`, or else by their position. After an error the scene is as it was.
        """
        reduction = self._recipe.reduction
        if reduction is None:
            return self._change_data(data, appends=False)
        recipe = replace(reduction, data=data).recipe()
        self._take(recipe.build(self._scene))
        self._recipe = recipe
        self._refresh_widget()

    def append(self, rows: Data) -> None:
        """Like `update`, but the rows join those that it has. They are matched with its columns by name.

        With `window=`, the rows that have left the window are dropped.
        """
        if self._recipe.is_reduced:
            raise ValueError("with reduce=True the rows stay in their engine; add them there, and call update()")
        self._change_data(rows, appends=True)

    def _change_data(self, data: Data, *, appends: bool) -> None:
        source = source_of(self._recipe.reshape(data) if self._recipe.reshape else data)
        if appends and isinstance(source, Rows) and hasattr(source.table, "__len__") and len(source.table) == 0:
            return
        scene = self._scene
        with working("Reading") as on_progress:
            scene = scene.change_data(source if isinstance(source, str) else source.native(), appends, on_progress)
        named = self._recipe.sources.named
        named[scene.file] = source if isinstance(source, Network | File) and not appends else RowsOfScene(scene)
        self._take(scene)
        self._refresh_widget()

    def _take(self, scene: _native.Scene) -> None:
        """Warns only of what it has not warned of already."""
        known = self._scene.remarks
        self._built = scene
        pass_on(remark for remark in scene.remarks if remark not in known)
        self.notes = [remark for remark, is_note in scene.remarks if is_note]

    def _refresh_widget(self) -> None:
        if "widget" not in vars(self):
            return
        if self._focus is not None:
            return self._sharpen(self._focus)
        with working("Packing") as on_progress:
            self.widget.morph_to(self._scene.bundle(on_progress), self._scene.rows, self._repr_png_())

    def _sharpen(self, focus: Mapping[str, Any]) -> None:
        """Has the engine cut the rows into cells that suit the reader's domains and brushes."""
        if self._recipe.reduction is not None:
            self._focus = focus
            cells = self._recipe.reduction.recipe(focus).build()
            with working("Packing") as on_progress:
                self.widget.morph_to(cells.bundle(on_progress), cells.rows)

    def _position(self, at: float, time: object) -> float:
        if time is None:
            return at
        if at != 1.0:
            raise ValueError("give either at= or time=, not both")
        with working("Reading") as on_progress:
            return self._scene.position_of(text_of(plain(time)), on_progress)

    def frame(self, at: float = 1.0, *, time: object = None, size: Size | None = None) -> NDArray[np.uint8]:
        """One frame, as height x width x 4 bytes of red, green, blue and alpha. `size` is a width and a height.

        In place of a position, `time` gives a time of the data that an animation plays through, such as 1990.
        """
        scene, size, at = self._scene, _check(at, size), self._position(at, time)
        with working("Drawing") as on_progress:
            width, height, pixels = scene.frame(at, size, on_progress)
        pass_on([])
        return np.frombuffer(pixels, np.uint8).reshape(height, width, 4).copy()

    def frames(self, *, fps: float | None = None, size: Size | None = None) -> Iterator[NDArray[np.uint8]]:
        """Every frame from the start to the end, each drawn as it is asked for. `fps` is the scene's, or else 30."""
        fps = (self._scene.fps or 30) if fps is None else fps
        if not 0 < fps <= 1000:
            raise ValueError(f"fps= must be above 0 and at most 1000, not {fps}")
        count = round(self.duration * fps)
        positions = np.linspace(0, 1, count).tolist() if count > 1 else [1.0]
        return (self.frame(at, size=size) for at in positions)

    def values(self, at: float = 1.0, *, time: object = None) -> pa.Table:
        """The numbers behind a frame, a row for each mark. Any Arrow consumer reads the table. `time` is as in `frame`."""
        scene, _, at = self._scene, _check(at, None), self._position(at, time)
        with working("Counting") as on_progress:
            return pa.table(scene.values(at, on_progress))

    def tracks(self) -> pa.Table:
        """A row for each mark in each frame: frame, time, id, label, group, x, y, width, height and opacity.

        Places and sizes are in pixels. The frames are those of the scene's `fps=`, `duration=` and `size=`.
        """
        scene = self._scene
        with working("Tracking") as on_progress:
            batch, remarks = scene.tracks(on_progress)
        pass_on(remarks)
        return pa.table(batch)

    def score(self) -> dict[str, Any]:
        """How easy it is to follow: occlusion, crowding, deformation, path_length, peak_speed and least_ink.

        `by_frame` has them for each frame, and `sampled` says whether they are estimates from a sample of the marks.
        """
        scene = self._scene
        with working("Scoring") as on_progress:
            report, remarks = scene.score(on_progress)
        pass_on(remarks)
        return dict(json.loads(report))

    def counts(self, *, size: Size | None = None) -> NDArray[np.float32]:
        """How many rows cross each pixel of sampled parallel coordinates. Use it with `bare=True`."""
        scene, size = self._scene, _check(None, size)
        with working("Counting") as on_progress:
            width, height, counts = scene.counts(size, on_progress)
        return np.frombuffer(counts, np.float32).reshape(height, width).copy()

    @property
    def selected_rows(self) -> NDArray[np.uint32]:
        """The positions of the rows that are selected in the notebook, or else by `brush=` and `filter=`."""
        if self._recipe.is_reduced:
            raise ValueError("with reduce=True the rows stay in their engine, so none can be handed back")
        if mask := self._mask_of_player():
            bits = np.unpackbits(np.frombuffer(mask, np.uint8), bitorder="little")
            return np.flatnonzero(bits).astype(np.uint32)
        return self._rows_of_settings()

    def _mask_of_player(self) -> bytes:
        """A bit for each row. It is empty if no notebook shows a selection of the rows."""
        return self.widget.mask if "widget" in vars(self) and not self._recipe.is_reduced else b""

    def _rows_of_settings(self) -> NDArray[np.uint32]:
        scene = self._scene
        with working("Selecting") as on_progress:
            return np.frombuffer(scene.selected_rows(on_progress), np.uint32).copy()

    def selected(self) -> pa.Table:
        """Those rows, with every column."""
        rows = self.selected_rows
        with working("Selecting") as on_progress:
            return pa.table(self._scene.take(rows.tobytes(), on_progress))

    def save(
        self,
        path: str | os.PathLike[str] | IO[Any],
        *,
        format: str | None = None,
        at: float | None = None,
        strip: int | None = None,
        size: Size | None = None,
        fps: float | None = None,
        interactive: bool = False,
        transparent: bool = False,
    ) -> None:
        """Writes .png, .svg, .pdf, .gif, .apng, .mp4, .webm, .html, numbered PNGs into `DIR/`, or a .toml story.

        `at` chooses the frame of a still, and `strip` puts so many side by side. With `interactive`, a page holds the
        live chart and its rows. A story's data, if it is in memory, is written beside it.

        `path` may be an open file. `format`, such as "png", then says what to write, unless the file's name does.
        """
        output: dict[str, object] = {"at": at, "strip": strip, "size": _check(at, size), "fps": fps}
        output |= {"interactive": interactive, "transparent": transparent}
        if strip is not None and strip < 1:
            raise ValueError(f"strip= must be at least 1, not {strip}")
        if not isinstance(path, str | os.PathLike):
            return self._save_into(path, format, output)
        if format is not None:
            raise ValueError("format= is for an open file; a path says its format by its ending")
        self._save(os.path.expanduser(os.fspath(path)), output)

    def _save_into(self, file: IO[Any], format: str | None, output: dict[str, object]) -> None:
        ending = (format or Path(str(getattr(file, "name", ""))).suffix).lstrip(".").lower()
        if not ending.isalnum():
            raise ValueError("format= must say what to write into an open file, such as 'png', 'svg' or 'mp4'")
        if ending == "toml":
            raise ValueError("a story needs a path, since its data is named from its folder")
        is_text = isinstance(file, io.TextIOBase)
        if is_text and ending not in ("svg", "html"):
            raise TypeError(f"{ending} is not text; open the file with 'wb', or use io.BytesIO")
        with tempfile.TemporaryDirectory() as folder:
            written = Path(folder, f"scene.{ending}")
            self._save(str(written), output)
            file.write(written.read_text(encoding="utf-8") if is_text else written.read_bytes())

    def _save(self, name: str, output: dict[str, object]) -> None:
        scene = self._scene
        if self._mask_of_player() and not np.array_equal(self.selected_rows, self._rows_of_settings()):
            pass_on([("the file does not show what is selected in the player; select those rows with brush=", False)])
        if name.lower().endswith(".toml"):
            if unused := [key for key, value in output.items() if value is not None and value is not False]:
                raise ValueError(f"{unused[0]}= has no meaning for a story")
            return self._save_story(Path(name))
        if self._recipe.keywords.get("follow"):
            pass_on([("follow= has its effect in show(); the file holds the rows that the scene has now", False)])
        with working("Drawing") as on_progress:
            remarks = scene.export(name, output, on_progress)
        for note in pass_on(remarks):
            print(note, file=sys.stderr)

    def _save_story(self, path: Path) -> None:
        # A canvas holds its pictures itself.
        named = {} if self._recipe.command == "transmogrify" else self._recipe.sources.named
        if not path.parent.is_dir():
            raise FileNotFoundError(f"{path} cannot be written: its folder does not exist")
        # The data is written whole before it replaces any file, which may be the one that it is being read from.
        with tempfile.TemporaryDirectory(prefix=".vizmorph-", dir=path.parent) as folder:
            stems = (Path(folder, f"{path.stem}-data-{number}") for number in range(1, len(named) + 1))
            paths = {name: source.write(stem) for (name, source), stem in zip(named.items(), stems, strict=True)}
            with working("Saving") as on_progress:
                is_as_read = isinstance(named.get(self._scene.file), RowsOfScene)
                self._scene.save_story(path, paths, is_as_read, on_progress)

    def _run(self, folder: str, command: str, keywords: Mapping[str, object]) -> None:
        """In a process of its own, since a window needs the main thread, and can be opened only once in one."""
        story = Path(folder, "scene.toml")
        self._save_story(story)
        request = request_of(command, values_of(command, keywords, is_scene=False), [str(story)])
        # The native code writes UTF-8, which is not the default on Windows.
        runner = [sys.executable, "-X", "utf8", "-c", RUNNER, request]
        done = subprocess.run(runner, capture_output=True, encoding="utf-8", errors="replace", check=False)
        if done.returncode != 0:
            raise RuntimeError(done.stdout.strip() or done.stderr.strip())

    def show(self, **window: Unpack[Window]) -> None:
        """Opens it in a window, and waits until that is closed."""
        command = "transmogrify" if self._recipe.command == "transmogrify" else "play"
        with tempfile.TemporaryDirectory() as folder:
            self._run(folder, command, window)

    def bench(self) -> dict[str, Any]:
        """Draws every frame without encoding it, and gives the times."""
        with tempfile.TemporaryDirectory() as folder:
            report = Path(folder, "report.json")
            self._run(folder, "play", {"bench": report, "compute": self._recipe.keywords.get("compute")})
            return dict(json.loads(report.read_text(encoding="utf-8")))

    @cached_property
    def widget(self) -> Widget:
        """The live player that a notebook shows. Its `mask` changes with the selection, for `observe`."""
        from ._widget import Widget

        scene = self._scene
        if self._recipe.keywords.get("follow"):
            pass_on([("follow= has its effect in show(); in a notebook, give the new rows to append()", False)])
        with working("Packing") as on_progress:
            widget = Widget(scene.bundle(on_progress), scene.rows, self._repr_png_())
        if self._recipe.is_reduced:
            widget.on_focus(self._sharpen)
        return widget

    def _repr_png_(self) -> bytes:
        return png_of(self.frame(size=(960, 540)))

    def _repr_mimebundle_(self, **_: object) -> dict[str, object]:
        """The widget and its picture as one output, for hosts that do not call `_ipython_display_`."""
        return self.widget.view_data() | {"image/png": self.widget.picture}

    def _ipython_display_(self) -> None:
        self.widget.display_with_still(repr(self))

    def __repr__(self) -> str:
        return f"<vizmorph {self._recipe.command}>"
