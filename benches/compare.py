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
from operator import itemgetter
from pathlib import Path
from typing import Any

import package
import peers
import vizzu

ROUNDS = 3
MILLION = 1_000_000
MORPH = ["--from", "table", "--to", "parallel", "--timing", "basic"]
PATHS = ["spread-1m", "widened-1m", "turn-1m", "bundled-1m", "staggered-1m"]
REGIONS = ["regions-3k", "regions-dots", "regions-1m"]
SWEPT_ROWS = "100,2000,8000,60000,1000000"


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

    def page(self, rows: int | None, backend: str, measure: str) -> float:
        """A measure of bench.js, for a page of the tour, or of so many coloured rows as Vizzu gets."""
        page = self.folder / f"page-{rows}.html"
        if rows is None:
            self.run("play", "demo:tour", "--interactive", "-o", page)
        elif not page.exists():
            peers.write_table(rows, page.with_suffix(".parquet"), has_groups=True)
            views = ["--from", "scatter:a,b", "--to", "scatter:c,d", "--color", "group"]
            self.run("morph", page.with_suffix(".parquet"), *views, "--interactive", "-o", page)
        script = Path(__file__).parent.parent / "bindings" / "web" / "bench.js"
        return float(subprocess.check_output(["node", script, page, backend, measure]))

    def morph(self, file: Path, measure: str) -> float:
        """The load time or the peak memory of the morph of a file, as a user would find them."""
        self.run("morph", file, *MORPH, "--fps", "2", "--bench", self.report)
        found = json.loads(self.report.read_text())[measure]
        return float("nan" if found is None else found)


def targets(product: Product) -> list[Target]:
    def scene(name: str, frames: int = 60, compute: str = "auto") -> Callable[[], float]:
        return partial(product.scene, name, frames, compute)

    def morph(rows: int, measure: str, kind: str = "parquet") -> Callable[[], float]:
        return lambda: product.morph(product.table(rows, kind), measure)

    def polars(kind: str) -> Callable[[], float]:
        return lambda: peers.polars_read(product.table(MILLION, kind))

    def slowest_fit() -> float:
        return float(product.bench("fit-4k")["scenes"]["fit-4k"]["frame_ms"]["max"])

    def yardstick() -> float:
        return peers.datashader_points(product.particles())

    # These take minutes, so each is run once, and its figure stands in every round.
    sweep = cache(lambda: product.bench("--sweep", "--rows", SWEPT_ROWS)["sweep"])
    rival = cache(vizzu.scatter_to_scatter)
    lines = cache(lambda: peers.datashader_lines(product.particles()))
    billion = cache(lambda: package.reduced(1000 * MILLION)["peak_memory_mb"])

    def page(rows: int | None, backend: str = "canvas2d", measure: str = "frame") -> Callable[[], float]:
        return cache(partial(product.page, rows, backend, measure))

    @cache
    def quick_sweep(flags: str) -> list[dict[str, Any]]:
        cases: list[dict[str, Any]] = product.bench("--sweep", "--quick", *flags.split())["sweep"]
        return cases

    full_hd = partial(quick_sweep, "--size 1920x1080 --with plain,trim,domain,brush,filter,split,size")
    through_time = partial(quick_sweep, "--rows 3000000 --with time")

    def worst(percentile: str, cases: Callable[[], list[dict[str, Any]]] = sweep) -> Callable[[], float]:
        def find() -> float:
            case = max(cases(), key=itemgetter(percentile))
            print("({from} to {to}, {rows:,} rows, colour: {color}, with: {with})".format(**case))
            return float(case[percentile])

        return cache(find)

    sizes = {"colored-1k": 1000, "colored-10k": 10_000, "colored-100k": 100_000}
    memory = morph(10 * MILLION, "peak_memory_mb")
    return [
        Target("sweep, worst p50", worst("p50"), "yardstick", yardstick, 0.6, False),
        Target("sweep, worst p95", worst("p95"), "yardstick", yardstick, 1.2, False),
        Target("full-hd, worst p50", worst("p50", full_hd), "yardstick", yardstick, 0.6, False),
        Target("full-hd, worst p95", worst("p95", full_hd), "yardstick", yardstick, 1.2, False),
        Target("time, worst p50", worst("p50", through_time), "yardstick", yardstick, 0.6, False),
        Target("zoom-1m", scene("zoom-1m", 30), "yardstick", yardstick, 0.6, False),
        Target("keys-1m", scene("keys-1m"), "yardstick", yardstick, 0.6, False),
        Target("window-10m", scene("window-10m"), "yardstick", yardstick, 0.6, False),
        *(Target(name, scene(name), "yardstick", yardstick, 0.6, False) for name in REGIONS),
        *(Target(name, scene(name), "Vizzu", partial(rival, rows), 10, True) for name, rows in sizes.items()),
        Target("plot-1m", scene("plot-1m"), "Datashader", lines, 150, True),
        Target("dots-1m", scene("dots-1m"), "yardstick", yardstick, 3, True),
        Target("brush-10m", scene("brush-10m"), "brush-1m", scene("brush-1m"), 1.5, False),
        Target("point-10m", scene("point-10m"), "point-100k", scene("point-100k"), 2, False),
        Target("groups-10m", scene("groups-10m", 240), "groups-1k", scene("groups-1k", 240), 1.3, False),
        Target("wgsl-1m", scene("morph-1m", 9, "gpu"), "in Rust", scene("morph-1m", 9, "cpu"), 7, False),
        *(
            Target(
                f"path-{name}, {on}", scene(name, frames, on), "straight", scene("straight-1m", frames, on), 1.3, False
            )
            for on, frames in [("cpu", 60), ("gpu", 20)]
            for name in PATHS
        ),
        Target("sample-3m", scene("sample-3m"), "sample-100k", scene("sample-100k"), 1.3, False),
        Target("warp-1080p", scene("warp-1080p"), "OpenCV", peers.opencv_remap, 2, False),
        Target("fit-4k, slowest tap", slowest_fit, "the limit", lambda: 200, 1, False),
        Target("load-csv", morph(MILLION, "read_ms", "csv"), "Polars", polars("csv"), 1.3, False),
        Target("load-parquet", morph(MILLION, "read_ms"), "Polars", polars("parquet"), 1.3, False),
        Target("load-10m", morph(10 * MILLION, "load_ms"), "1M rows", morph(MILLION, "load_ms"), 12, False),
        Target("memory-10m (MB)", memory, "1M rows", morph(MILLION, "peak_memory_mb"), 12, False),
        Target("memory-10m (MB)", memory, "the limit", lambda: 900, 1, False),
        Target("page-first", partial(product.page, None, "canvas2d", "first"), "the limit", lambda: 2000, 1, False),
        *(
            Target(f"page-{name[8:]}", page(rows), "Vizzu", partial(rival, rows), 1, True)
            for name, rows in sizes.items()
        ),
        Target("page-1m", page(MILLION), "Vizzu 100k", partial(rival, 100_000), 1, True),
        *(
            Target(
                f"playing-{name}", page(rows, measure="playing"), "2D canvas", page(1000, measure="filling"), 1.2, False
            )
            for name, rows in [("1k", 1000), ("10k", 10_000)]
        ),
        Target("python-10m", package.scene, "NumPy", package.copy_and_normalize, 2, False),
        Target("reduce-1b (MB)", billion, "the limit", lambda: 1000, 1, False),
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
