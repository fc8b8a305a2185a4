"""The web player as a notebook widget. Twin: bindings/web/src/widget.ts."""

import base64
import uuid
from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import traitlets
from IPython.display import display

from . import _native

_SCRIPT, _WASM = _native.web_player()
# JupyterLab writes "model not found" for a widget whose kernel is gone. This hides that text in the outputs above a
# picture of ours: the chart's own, and those of its progress bars. A live widget has elements in it, and is not hidden.
_HIDE_DEAD_WIDGETS = (
    "<style>.jp-OutputArea-child:has(~ .jp-OutputArea-child .vizmorph-still)"
    " > .jp-OutputArea-output.lm-Panel:not(:has(*)) { display: none }</style>"
)


class Widget(anywidget.AnyWidget):
    _esm = _SCRIPT
    wasm = traitlets.Bytes(_WASM).tag(sync=True)
    bundle = traitlets.Bytes().tag(sync=True)
    rows = traitlets.Int().tag(sync=True)
    # A PNG in base64, for a browser with no WebGL.
    picture = traitlets.Unicode().tag(sync=True)
    # The CSS class of the picture that `display_with_still` shows. A live view hides what has it.
    still_class = traitlets.Unicode().tag(sync=True)
    # A bit for each row, lowest first. It is empty while nothing is selected.
    mask = traitlets.CBytes().tag(sync=True)
    # Whether the rows are cells, so that a view should send the reader's zoom and brushes.
    is_reduced = traitlets.Bool().tag(sync=True)

    def __init__(self, bundle: bytes, rows: int, picture: bytes) -> None:
        still_class = f"vizmorph-still-{uuid.uuid4().hex}"
        super().__init__(bundle=bundle, rows=rows, picture=base64.b64encode(picture).decode(), still_class=still_class)

    def morph_to(self, bundle: bytes, rows: int, picture: bytes | None = None) -> None:
        """Sends a later bundle of the same story. Each view morphs to it, and then reports its selection again."""
        with self.hold_sync():
            if bundle != self.bundle:
                self.mask = b""
            self.rows = rows
            self.bundle = bundle
            if picture is not None:
                self.picture = base64.b64encode(picture).decode()

    def on_focus(self, sharpen: Callable[[Mapping[str, Any]], None]) -> None:
        """`sharpen` is given the reader's `domains` and `brushes` whenever they have changed."""
        self.is_reduced = True
        self.on_msg(lambda _widget, message, _buffers: sharpen(message["focus"]))

    def view_data(self) -> dict[str, object]:
        """The part of a notebook's output that asks for a view of this widget."""
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        return {"application/vnd.jupyter.widget-view+json": view}

    def display_with_still(self, text: str) -> None:
        """Shows the widget, and then its picture as an output of its own.

        JupyterLab shows only one type of each output. It prefers the widget even when that cannot run, as in a
        notebook that is opened again, so a picture in the same output would never be seen.
        """
        image = (
            f'<img class="vizmorph-still {self.still_class}" style="max-width: 100%" alt="Chart"'
            f' title="Run the cell for the live chart" src="data:image/png;base64,{self.picture}">'
        )
        still = {"text/html": image + _HIDE_DEAD_WIDGETS, "image/png": self.picture}
        for output in (self.view_data() | {"text/plain": text}, still):
            display(output, raw=True)  # type: ignore[no-untyped-call]
