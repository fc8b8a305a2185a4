"""On a machine with no graphics driver, the CPU paints."""

import os
import subprocess
import sys

import numpy as np
import vizmorph as vm
from PIL import Image

SCRIPT = """
import vizmorph as vm
from PIL import Image

scene = vm.morph("demo:cars", from_="scatter:Weight,MPG", to="bar:Origin", color="Origin")
Image.fromarray(scene.frame(0.5)).save("frame.png")
scene.save("chart.svg")
assert scene._repr_mimebundle_()
try:
    vm.morph("demo:cars", from_="table", to="parallel", compute="gpu").frame(0.5)
except ValueError as error:
    print(error)
"""


def test_frames_figures_and_the_widget_need_no_driver(tmp_path):
    no_driver = {**os.environ, "VK_ICD_FILENAMES": "none", "__EGL_VENDOR_LIBRARY_FILENAMES": "none"}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], check=False, cwd=tmp_path, env=no_driver, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "no adapter" in done.stdout
    usual = vm.morph("demo:cars", from_="scatter:Weight,MPG", to="bar:Origin", color="Origin").frame(0.5)
    assert abs(np.asarray(Image.open(tmp_path / "frame.png"), float) - usual).mean() < 0.6
    assert "<path" in (tmp_path / "chart.svg").read_text()
