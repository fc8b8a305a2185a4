"""The web player as a notebook widget. Twin: bindings/web/src/widget.ts."""

import base64

import anywidget
import traitlets

from . import _native

_SCRIPT, _WASM = _native.web_player()


class Widget(anywidget.AnyWidget):
    _esm = _SCRIPT
    wasm = traitlets.Bytes(_WASM).tag(sync=True)
    bundle = traitlets.Bytes().tag(sync=True)
    rows = traitlets.Int().tag(sync=True)
    # A PNG in base64, for a browser with no WebGL.
    picture = traitlets.Unicode().tag(sync=True)
    # A bit for each row, lowest first. It is empty while nothing is selected.
    mask = traitlets.CBytes().tag(sync=True)

    def __init__(self, bundle: bytes, rows: int, picture: bytes) -> None:
        super().__init__(bundle=bundle, rows=rows, picture=base64.b64encode(picture).decode())
