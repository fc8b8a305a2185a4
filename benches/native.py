"""The targets of the program and the Python package. Add one to the list at the end."""

from collections.abc import Callable
from functools import cache, partial
from operator import itemgetter
from typing import Any

import package
import peers
import vizzu
from product import Product
from target import MILLION, Target

PATHS = ["spread-1m", "widened-1m", "turn-1m", "bundled-1m", "staggered-1m"]
REGIONS = ["regions-3k", "regions-dots", "regions-1m"]
OF_100M = ["scatter:b,a", "bar:kind", "bar:a"]
SWEPT_ROWS = "100,2000,8000,60000,1000000"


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

    def pygfx_points() -> float:
        return peers.pygfx_points(product.particles(), product.adapter)

    # These take minutes, so each is run once, and its figure stands in every round.
    sweep = cache(lambda: product.bench("--sweep", "--rows", SWEPT_ROWS)["sweep"])
    lines = cache(lambda: peers.datashader_lines(product.particles()))
    billion = cache(lambda: package.reduced(1000 * MILLION)["peak_memory_mb"])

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

    @cache
    def of_100m(to: str) -> dict[str, Any]:
        report = product.morph_of_clusters(100 * MILLION, to)
        print(f"(100M rows to {to}: loaded in {report['load_ms']:,.0f} ms, longest stall {report['stall_ms']:,.0f} ms)")
        return report

    def frame_of_100m(to: str) -> float:
        return float(of_100m(to)["frame_ms"]["p50"])

    def memory_of_100m(to: str) -> float:
        return float(of_100m(to)["peak_memory_mb"] or "nan")

    memory = morph(10 * MILLION, "peak_memory_mb")
    return [
        Target("sweep, worst p50", worst("p50"), "yardstick", yardstick, 0.6, False),
        Target("sweep, worst p95", worst("p95"), "yardstick", yardstick, 1.2, False),
        Target("full-hd, worst p50", worst("p50", full_hd), "yardstick", yardstick, 0.6, False),
        Target("full-hd, worst p95", worst("p95", full_hd), "yardstick", yardstick, 1.2, False),
        Target("time, worst p50", worst("p50", through_time), "yardstick", yardstick, 0.6, False),
        *(Target(f"100m, to {to}", partial(frame_of_100m, to), "yardstick", yardstick, 0.6, False) for to in OF_100M),
        *(
            Target(f"100m, to {to} (MB)", partial(memory_of_100m, to), "the limit", lambda: 4000, 1, False)
            for to in OF_100M
        ),
        Target("append-10m", scene("append-10m"), "append-100k", scene("append-100k"), 2, False),
        Target("zoom-1m", scene("zoom-1m", 30), "yardstick", yardstick, 0.6, False),
        Target("keys-1m", scene("keys-1m"), "yardstick", yardstick, 0.6, False),
        Target("window-10m", scene("window-10m"), "yardstick", yardstick, 0.6, False),
        *(Target(name, scene(name), "yardstick", yardstick, 0.6, False) for name in REGIONS),
        *(
            Target(
                f"colored-{size}", scene(f"colored-{size}"), "Vizzu", partial(vizzu.scatter_to_scatter, rows), 10, True
            )
            for size, rows in vizzu.SIZES.items()
        ),
        Target("plot-1m", scene("plot-1m"), "Datashader", lines, 150, True),
        Target("dots-1m", scene("dots-1m"), "yardstick", yardstick, 3, True),
        Target("pygfx-1m", scene("dots-1m"), "pygfx", pygfx_points, 10, True),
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
        Target("python-10m", package.scene, "NumPy", package.copy_and_normalize, 2, False),
        Target("reduce-1b (MB)", billion, "the limit", lambda: 1000, 1, False),
    ]
