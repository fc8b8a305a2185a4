"""Times vizmorph and its peers in one run, and prints each target's ratio. Exits 1 if one is missed."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import peers

CARS = Path(__file__).parent.parent / "datasets" / "cars.csv"
ROUNDS = 5
SAMPLED = ["sample-map", "sample-treemap", "sample-graph"]
SMALL = ["morph-406", "general-406", "hyperbox-406"]
MORPH = ["--from", "table", "--to", "parallel", "--timing", "basic"]


@dataclass(frozen=True)
class Target:
    name: str
    ours: Callable[[], float]
    reference: str
    theirs: Callable[[], float]
    bound: float
    # Whether the bound is the least that theirs / ours may be, or the most that ours / theirs may be.
    is_speedup: bool

    def measure(self) -> tuple[float, float]:
        """Our median and theirs. The two take turns, so that a slow spell of the machine falls on both."""
        ours, theirs = zip(*((self.ours(), self.theirs()) for _ in range(ROUNDS)), strict=True)
        return statistics.median(ours), statistics.median(theirs)


class Product:
    def __init__(self, binary: Path, folder: Path) -> None:
        self.binary, self.folder = binary, folder
        self.report = folder / "report.json"
        self.adapter = "no adapter was used"

    def run(self, *arguments: str | Path) -> None:
        done = subprocess.run([self.binary, *arguments], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(done.stderr)

    def particles(self, rows: int) -> Path:
        path = self.folder / f"particles-{rows}.csv"
        if not path.exists():
            self.run("generate", "particles", "--rows", str(rows), "-o", path)
        return path

    def scene(self, name: str) -> float:
        """The median frame of one of the standard scenes."""
        self.run("bench", name, "--frames", "120", "-o", self.report)
        report = json.loads(self.report.read_text())["scenes"][name]
        self.adapter = report["adapter"]
        return float(report["frame_ms"]["p50"])

    def morph(self, rows: int, fps: int, measure: str) -> float:
        """The median frame, the load time or the peak memory of the morph of a file, as a user would find them."""
        self.run("morph", self.particles(rows), *MORPH, "--fps", str(fps), "--bench", self.report)
        report = json.loads(self.report.read_text())
        self.adapter = report["adapter"]
        found = report["frame_ms"].get(measure) or report[measure]
        return float("nan" if found is None else found)


def targets(product: Product) -> list[Target]:
    million = 1_000_000

    def scene(name: str) -> Callable[[], float]:
        return lambda: product.scene(name)

    def on_million(peer: Callable[[Path], float]) -> Callable[[], float]:
        return lambda: peer(product.particles(million))

    def memory(rows: int) -> Callable[[], float]:
        return cache(lambda: product.morph(rows, 2, "peak_memory_mb"))

    # Datashader's lines take many seconds, so they are timed in the first round only.
    lines, sampled = cache(on_million(peers.datashader_lines)), scene("sample-100k")
    polylines = partial(peers.matplotlib_lines, CARS)
    peak = memory(10 * million)
    load = partial(product.morph, million, 1, "load_ms")
    return [
        Target("morph-1m", lambda: product.morph(million, 40, "p50"), "Datashader", lines, 100, True),
        Target("brush-1m", scene("brush-1m"), "Datashader", lines, 100, True),
        Target("sample-3m", scene("sample-3m"), "sample-100k", sampled, 1.3, False),
        *(Target(name, scene(name), "sample-100k", sampled, 1.5, False) for name in SAMPLED),
        Target("dots-1m", scene("dots-1m"), "Datashader", on_million(peers.datashader_points), 2, True),
        *(Target(name, scene(name), "Matplotlib", polylines, 3, True) for name in SMALL),
        Target("warp-1080p", scene("warp-1080p"), "OpenCV", peers.opencv_remap, 3, False),
        Target("load-1m", load, "Polars", on_million(peers.polars_read), 2, False),
        Target("load-10m", lambda: product.morph(10 * million, 1, "load_ms"), "load-1m", load, 12, False),
        Target("memory-10m (MB)", peak, "memory-1m", memory(million), 12, False),
        Target("memory-10m (MB)", peak, "the limit", lambda: 1500, 1, False),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("only", nargs="*", help="run only the targets whose names start with one of these")
    arguments = parser.parse_args()
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        product = Product(arguments.binary, Path(folder))
        chosen = [target for target in targets(product) if target.name.startswith(tuple(arguments.only) or "")]
        if not chosen:
            parser.error("no target has such a name")
        print(f"{'target':<20}{'ms':>8}  {'beside':<12}{'ms':>8}  ratio")
        for target in chosen:
            ours, theirs = target.measure()
            ratio = theirs / ours if target.is_speedup else ours / theirs
            holds = ratio >= target.bound if target.is_speedup else ratio <= target.bound
            missed += not holds
            meaning = "as fast, at least" if target.is_speedup else "as much, at most"
            verdict = f"{ratio:.2f}x {meaning} {target.bound:g}x: {'holds' if holds else 'MISSED'}"
            print(f"{target.name:<20}{ours:>8.1f}  {target.reference:<12}{theirs:>8.1f}  {verdict}", flush=True)
        print(f"{product.adapter}, {os.cpu_count()} cores, {peers.WIDTH}x{peers.HEIGHT}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
