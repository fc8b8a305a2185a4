"""Runs the vizmorph program, and reads its reports."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import peers
from target import MILLION

MORPH = ["--from", "table", "--to", "parallel", "--timing", "basic"]


class Product:
    def __init__(self, binary: Path, folder: Path) -> None:
        self.binary, self.folder = binary, folder
        self.report = folder / "report.json"
        self.adapter = "no adapter was used"

    def run(self, *arguments: str | Path) -> None:
        done = subprocess.run([self.binary, *arguments], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(done.stderr)

    def table(self, rows: int, kind: str = "parquet") -> Path:
        path = self.folder / f"table-{rows}.{kind}"
        if not path.exists():
            peers.write_table(rows, path)
        return path

    def bench(self, *arguments: str | Path) -> dict[str, Any]:
        self.run("bench", *arguments, "-o", self.report)
        report: dict[str, Any] = json.loads(self.report.read_text())
        self.adapter = report["adapter"]
        return report

    def scene(self, name: str, frames: int = 60, compute: str = "auto") -> float:
        """The median frame of one of the standard scenes, with its pixels read back."""
        report = self.bench(name, "--read-back", "--frames", str(frames), "--compute", compute)
        return float(report["scenes"][name]["frame_ms"]["p50"])

    def particles(self) -> Path:
        """The rows of the standard scenes, for a peer to draw."""
        path = self.folder / "particles.csv"
        if not path.exists():
            self.run("generate", "particles", "--rows", str(MILLION), "-o", path)
        return path

    def morph(self, file: Path, measure: str) -> float:
        """The load time or the peak memory of the morph of a file, as a user would find them."""
        self.run("morph", file, *MORPH, "--fps", "2", "--bench", self.report)
        found = json.loads(self.report.read_text())[measure]
        return float("nan" if found is None else found)

    def morph_of_clusters(self, rows: int, to: str) -> dict[str, Any]:
        """The report of a morph from a coloured scatterplot of very many rows."""
        path = self.folder / f"clusters-{rows}.parquet"
        if not path.exists():
            peers.write_clusters(rows, path)
        views = ["--from", "scatter:a,b", "--to", to, "--color", "kind"]
        self.run("morph", path, *views, "--size", "1280x720", "--duration", "1", "--fps", "30", "--bench", self.report)
        report: dict[str, Any] = json.loads(self.report.read_text())
        return report
