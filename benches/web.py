"""The targets of interactive pages, which bindings/web/bench.js times. Add one to the list at the end."""

import math
import os
import subprocess
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import peers
import vizzu
from product import Product
from target import MILLION, Target

ROOT = Path(__file__).resolve().parent.parent
ESBUILD = ROOT / "bindings/web/node_modules/.bin/esbuild"
SIZES = {"1k": 1000, "100k": 100_000, "1m": MILLION}
# Each is drawn by the script of its name in benches/pages.
WEBGL_PEERS = {"regl": "regl-scatterplot", "deck": "deck.gl"}
# With 1,000 dots, a quick peer and our page both wait for the screen, and noise decides between them.
LEAST_SPEEDUPS = {"1k": 0.8, "100k": 1, "1m": 10}
# Half of the 44.9 MB that this page took with every bit of its numbers.
LARGEST_PAGE_MB = 22.4


class Pages:
    """Writes pages into the product's folder, each once."""

    def __init__(self, product: Product) -> None:
        self.product = product

    def tour(self) -> Path:
        page = self.product.folder / "tour.html"
        if not page.exists():
            self.product.run("play", "demo:tour", "--interactive", "-o", page)
        return page

    def dots(self, rows: int) -> Path:
        """Dots in eight colours go from one scatterplot to another, and move in every frame."""
        page = self.product.folder / f"dots-{rows}.html"
        if not page.exists():
            peers.write_table(rows, page.with_suffix(".parquet"), has_groups=True)
            views = ["--from", "scatter:a,b", "--to", "scatter:c,d", "--color", "group", "--timing", "basic"]
            self.product.run("morph", page.with_suffix(".parquet"), *views, "--interactive", "-o", page)
        return page

    def peer(self, name: str, rows: int) -> Path:
        """The same job for a peer."""
        page = self.product.folder / f"{name}-{rows}.html"
        script = page.with_name(f"{name}.js")
        if not script.exists():
            source = ROOT / f"benches/pages/{name}.js"
            packages = {"NODE_PATH": str(ROOT / ".venv/npm/node_modules")}
            script.write_bytes(subprocess.check_output([ESBUILD, source, "--bundle"], env=os.environ | packages))
        page.write_text(f'<!doctype html><body style="margin: 0" data-rows="{rows}"><script src="{name}.js"></script>')
        return page


def timed(page: Path, browser: str, measure: str) -> float:
    milliseconds = float(subprocess.check_output(["node", ROOT / "bindings/web/bench.js", page, browser, measure]))
    if math.isinf(milliseconds):
        print(f"({page.stem} did not finish in the time allowed)")
    return milliseconds


def targets(product: Product) -> list[Target]:
    pages = Pages(product)

    # Each starts a browser, so it is run once, and its figure stands in every round.
    @cache
    def ours(rows: int, measure: str, browser: str = "canvas2d") -> Callable[[], float]:
        return cache(lambda: timed(pages.dots(rows), browser, measure))

    def peer(name: str, rows: int) -> Callable[[], float]:
        return cache(lambda: timed(pages.peer(name, rows), "webgl2", "peer"))

    def first_frame() -> float:
        return timed(pages.tour(), "canvas2d", "first")

    def megabytes(page: Callable[[], Path]) -> Callable[[], float]:
        return lambda: page().stat().st_size / MILLION

    def vizzu_frame(rows: int) -> Callable[[], float]:
        return partial(vizzu.scatter_to_scatter, rows)

    million = megabytes(partial(pages.dots, MILLION))
    return [
        Target("page-first", first_frame, "the limit", lambda: 2000, 1, False),
        Target("page-size-tour (MB)", megabytes(pages.tour), "the limit", lambda: 5, 1, False),
        Target("page-size-1m (MB)", million, "the limit", lambda: LARGEST_PAGE_MB, 1, False),
        *(
            Target(f"page-{size}", ours(rows, "frame"), "Vizzu", vizzu_frame(rows), 1, True)
            for size, rows in vizzu.SIZES.items()
        ),
        Target("page-1m", ours(MILLION, "frame"), "Vizzu 100k", vizzu_frame(100_000), 1, True),
        *(
            Target(f"playing-{size}", ours(rows, "playing"), "2D canvas", ours(1000, "filling"), 1.2, False)
            for size, rows in (vizzu.SIZES | SIZES).items()
        ),
        *(
            Target(
                f"{name}-{size}", ours(rows, "playing", "webgl2"), title, peer(name, rows), LEAST_SPEEDUPS[size], True
            )
            for name, title in WEBGL_PEERS.items()
            for size, rows in SIZES.items()
        ),
    ]
