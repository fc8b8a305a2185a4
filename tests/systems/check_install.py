"""Does the package's main job with whichever vizmorph this Python has installed, in a temporary folder.

It needs nothing but the package's own dependencies. `scripts/installs` and the GitHub workflow run it.
"""

import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path

import numpy as np
import vizmorph as vm


def check(folder: Path) -> None:
    assert Path(vm.__file__).is_relative_to(sysconfig.get_path("platlib")), f"{vm.__file__} is not an installed copy"

    plants = {"kind": ["fir"] * 10 + ["oak"] * 30, "height": np.arange(40.0), "width": np.arange(40.0) % 7}
    scene = vm.morph(plants, "scatter:height,width", "bar:kind", color="kind")
    assert scene.values(1.0).to_pydict() == {"label": ["fir", "oak"], "value": [10, 30]}
    start, end = (scene.frame(at, size=(320, 200)) for at in (0, 1))
    assert end.shape == (200, 320, 4)
    # The bars cover much of the frame, and the dots little.
    inked = [(frame != frame[0, 0]).any(axis=2).mean() for frame in (start, end)]
    assert 0 < inked[0] < inked[1] / 2, inked

    scene.save(folder / "plants.gif", size=(160, 100), fps=2)
    assert (folder / "plants.gif").read_bytes().startswith(b"GIF89a")
    scene.save(folder / "plants.svg")
    assert ">oak</text>" in (folder / "plants.svg").read_text(encoding="utf-8")

    # The page and the widget both need the web player.
    scene.save(folder / "plants.html", interactive=True)
    assert scene.widget.wasm.startswith(b"\xfd7zXZ")
    assert (folder / "plants.html").stat().st_size > len(scene.widget.wasm)

    command = shutil.which("vizmorph", path=sysconfig.get_path("scripts"))
    assert command is not None, "the package has no vizmorph command"
    subprocess.run([command, "chart", "demo:cars", "--view", "bar:Origin", "-o", "cars.png"], cwd=folder, check=True)
    assert (folder / "cars.png").read_bytes().startswith(b"\x89PNG")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="vizmorph é ") as name:
        check(Path(name))
    print(f"{Path(vm.__file__).parent} works")
