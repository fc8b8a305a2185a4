"""Builds the package with maturin, after the web player that it carries."""

import os
import subprocess
from collections.abc import Mapping

import maturin
from maturin import (
    build_editable,
    build_sdist,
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


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, object] | None = None, metadata_directory: str | None = None
) -> str:
    # A source archive has the built player, and not the script.
    if os.path.exists("scripts/player"):
        subprocess.run(["bash", "scripts/player"], check=True)
    return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))
