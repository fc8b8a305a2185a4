"""The Windows program under Wine, on a private Xvfb, and the Linux program to compare it with."""

import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pytest
from programs import Program, Screen


@dataclass
class Wine:
    environment: dict[str, str]
    # The root of drive D. Wine's own drives are C, and Z for the whole of Linux.
    drive_d: Path


@pytest.fixture(scope="session")
def screen() -> Iterator[Screen]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1700x1100x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout is not None
        yield Screen(f":{server.stdout.readline().strip()}")
        server.terminate()


@pytest.fixture(scope="session")
def wine(tmp_path_factory: pytest.TempPathFactory, screen: Screen) -> Iterator[Wine]:
    prefix = tmp_path_factory.mktemp("wine")
    environment = os.environ | {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        # Otherwise Wine offers to download .NET and a browser engine, and adds to the desktop's menus.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        "DISPLAY": screen.name,
        # Wine converts file names by the locale.
        "LC_ALL": "C.UTF-8",
        "NODEVICE_SELECT": "1",
    }
    for name in ("XDG_CONFIG_HOME", "WAYLAND_DISPLAY"):
        environment.pop(name, None)
    # Wine's services inherit the pipes of the program that starts them. So they start here, and stay until the end.
    subprocess.run(["wineserver", "--persistent"], env=environment, check=True)
    try:
        subprocess.run(["wineboot", "--init"], env=environment, check=True, timeout=600)
        drive_d = tmp_path_factory.mktemp("drive")
        (prefix / "dosdevices/d:").unlink(missing_ok=True)
        (prefix / "dosdevices/d:").symlink_to(drive_d)
        yield Wine(environment, drive_d)
    finally:
        subprocess.run(["wineserver", "--kill"], env=environment, check=False)


@pytest.fixture
def folder(wine: Wine) -> Path:
    """Where both programs run. On Windows it is `D:\\NAME`."""
    folder = wine.drive_d / f"{len(list(wine.drive_d.iterdir()))} Año nuevo"
    folder.mkdir()
    return folder


@pytest.fixture
def drive_c(wine: Wine) -> Path:
    return Path(wine.environment["WINEPREFIX"], "drive_c")


@pytest.fixture
def windows(wine: Wine, folder: Path) -> Program:
    return Program(["wine", os.environ["VIZMORPH_EXE"]], folder, wine.environment)


@pytest.fixture
def linux(folder: Path) -> Program:
    return Program([os.path.abspath(os.environ["VIZMORPH"])], folder, dict(os.environ))
