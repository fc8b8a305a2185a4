"""What the sdist holds, and what the installed wheel asks of the system. `scripts/installs` builds from the sdist."""

import importlib.metadata
import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
import tomllib
import vizmorph as vm

ROOT = Path(__file__).parents[3]


def call_backend(source, hook, folder, **variables):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "bindings/python/backend")} | variables
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    code = f"import sys, vizmorph_backend; vizmorph_backend.{hook}(sys.argv[1])"
    command = [sys.executable, "-c", code, folder]
    return subprocess.run(command, cwd=source, env=environment, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    """The folder that it unpacks to."""
    folder = tmp_path_factory.mktemp("sdist")
    done = call_backend(ROOT, "build_sdist", folder, VIZMORPH_PLAYER="prebuilt")
    assert done.returncode == 0, done.stderr
    [file] = folder.iterdir()
    with tarfile.open(file) as archive:
        archive.extractall(folder, filter="data")
    return folder / file.name.removesuffix(".tar.gz")


def locked_packages(folder):
    lock = tomllib.loads((folder / "Cargo.lock").read_text(encoding="utf-8"))
    return {(package["name"], package["version"]) for package in lock["package"]}


def test_the_sdist_holds_the_player_and_its_build_backend(sdist):
    player = [f"assets/player/{name}" for name in ("page.js", "widget.js", "vizmorph.wasm.xz")]
    for name in [*player, "bindings/python/backend/vizmorph_backend.py"]:
        assert (sdist / name).read_bytes() == (ROOT / name).read_bytes()
    assert not (sdist / "scripts/player").exists(), "the backend would run it, and so need npm"


def test_the_sdists_lock_file_passes_locked_and_has_the_checkouts_versions(sdist):
    command = ["cargo", "metadata", "--locked", "--format-version=1", "--manifest-path=bindings/python/Cargo.toml"]
    done = subprocess.run(command, cwd=sdist, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    assert locked_packages(sdist) <= locked_packages(ROOT)


@pytest.mark.parametrize("hook", ["build_sdist", "build_wheel"])
def test_no_package_is_made_of_a_checkout_whose_player_is_missing(tmp_path, hook):
    (tmp_path / "scripts").mkdir()
    (tmp_path / "scripts/player").write_bytes((ROOT / "scripts/player").read_bytes())
    done = call_backend(tmp_path, hook, tmp_path, VIZMORPH_PLAYER="prebuilt")
    assert done.returncode != 0
    assert "assets/player has no player" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="it is about glibc")
def test_the_wheel_needs_no_glibc_newer_than_2_28():
    assert "-manylinux_2_28_" in importlib.metadata.distribution("vizmorph").read_text("WHEEL")
    listed = subprocess.check_output(["nm", "--dynamic", "--undefined-only", vm._native.__file__], text=True)
    # A weak symbol, of kind `w`, may be missing.
    needed = re.findall(r"^ +U (\S+)$", listed, re.MULTILINE)
    versions = [re.search(r"@GLIBC_(\d+)\.(\d+)", symbol) for symbol in needed]
    assert max((int(version[1]), int(version[2])) for version in versions if version) <= (2, 28)
    # A function that glibc 2.28 lacks would be linked with no version, as Python's own are, and fail only on import.
    assert [symbol for symbol in needed if "@GLIBC_" not in symbol and not symbol.startswith(("Py", "_Py"))] == []
