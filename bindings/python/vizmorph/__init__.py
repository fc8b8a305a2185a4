"""Makes charts move: morphs, sampling through time and warps, for a million rows and more.

>>> import vizmorph as vm
>>> scene = vm.morph("demo:cars", "scatter:Weight,MPG", "bar:Origin", color="Origin")
>>> scene.frame(0.5, size=(640, 360)).shape
(360, 640, 4)

A keyword has the name of the command line's flag, with `_` for `-`. In a notebook, a scene shows itself as a live player.
"""

import os
import sys
from importlib.metadata import version

from ._commands import animate, chart, explore, inspect, morph, pixelplex, play, suggest, transmogrify
from ._scene import Scene
from ._story import Story
from ._work import VizmorphWarning

# Where there is no desktop session, Mesa's device picker prints errors about one. wgpu picks for itself.
if sys.platform == "linux" and "XDG_RUNTIME_DIR" not in os.environ:
    os.environ.setdefault("NODEVICE_SELECT", "1")

__version__ = version("vizmorph")
__all__ = [
    "Scene",
    "Story",
    "VizmorphWarning",
    "animate",
    "chart",
    "explore",
    "inspect",
    "morph",
    "pixelplex",
    "play",
    "suggest",
    "transmogrify",
]
