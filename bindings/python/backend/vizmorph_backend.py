"""Builds the package with maturin, after the web player that it carries."""

import os
import shutil
import subprocess
import tarfile
import tempfile
from collections.abc import Mapping
from pathlib import Path

import maturin
from maturin import (
    build_editable,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_wheel",
]


def _build_player() -> None:
    # A source archive has the built player, and not the script.
    if not os.path.exists("scripts/player"):
        return
    # Windows would look in its own folder before the PATH, and find the bash of WSL there.
    bash = shutil.which("bash")
    if bash is None:
        raise SystemExit("Building the web player needs bash, which is not on the PATH. An sdist or a wheel does not.")
    subprocess.run([bash, "scripts/player"], check=True)


def _prune_lock_file(sdist: Path) -> None:
    """maturin leaves the workspace's other members out but keeps their lock entries, which `--locked` refuses."""
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(sdist) as archive:
            members = archive.getmembers()
            # Python 3.10 has no filter before its patch 12. The archive is the one that was just written.
            archive.extraction_filter = getattr(tarfile, "data_filter", None)
            archive.extractall(folder)
        # This drops what is no longer needed, and changes no version.
        root = Path(folder, sdist.name.removesuffix(".tar.gz"))
        subprocess.run(["cargo", "update", "--workspace", "--quiet"], cwd=root, check=True)
        with tarfile.open(sdist, "w:gz") as archive:
            for member in members:
                path = Path(folder, member.name)
                member.size = path.stat().st_size
                with path.open("rb") as contents:
                    archive.addfile(member, contents)


def build_sdist(sdist_directory: str, config_settings: Mapping[str, object] | None = None) -> str:
    _build_player()
    name = str(maturin.build_sdist(sdist_directory, config_settings))
    _prune_lock_file(Path(sdist_directory, name))
    return name


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, object] | None = None, metadata_directory: str | None = None
) -> str:
    _build_player()
    return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))
