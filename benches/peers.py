"""The peers' versions of each job. Every function returns the median time of one frame, in milliseconds."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import cv2
import dask.dataframe as dd
import datashader as ds
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pygfx as gfx
from rendercanvas.offscreen import RenderCanvas

WIDTH, HEIGHT = 1280, 720


def median_ms(work: Callable[[], object], repeats: int) -> float:
    """The first call is not timed: it compiles and fills caches."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append((time.perf_counter() - start) * 1000)
    return statistics.median(times)


def normalized(csv: Path) -> pd.DataFrame:
    table = pd.read_csv(csv, engine="pyarrow").select_dtypes("number")
    return ((table - table.min()) / (table.max() - table.min())).astype("float32")


def quicker(draw: Callable[[object], object], table: pd.DataFrame, repeats: int) -> float:
    """Datashader uses threads only through Dask, which does not always pay. It gets whichever way is quicker."""
    parts = dd.from_pandas(table, npartitions=os.cpu_count()).persist()
    return min(median_ms(lambda: draw(table), repeats), median_ms(lambda: draw(parts), repeats))


def datashader_lines(csv: Path) -> float:
    """Every row as a line across the axes, aggregated and shaded."""
    table = normalized(csv)
    axes = np.linspace(0, len(table.columns) - 1, len(table.columns)).astype("float32")
    canvas = ds.Canvas(WIDTH, HEIGHT, x_range=(0, float(axes[-1])), y_range=(0, 1))
    columns = list(table.columns)
    return quicker(lambda rows: ds.tf.shade(canvas.line(rows, x=axes, y=columns, agg=ds.count(), axis=1)), table, 1)


def datashader_points(csv: Path) -> float:
    """The yardstick: every row as a point halfway from one scatterplot to another, aggregated and shaded."""
    table = normalized(csv)
    canvas = ds.Canvas(WIDTH, HEIGHT, x_range=(0, 1), y_range=(0, 1))

    def halfway(rows: pd.DataFrame) -> pd.DataFrame:
        a, b, c, d = (rows[name].to_numpy() for name in rows.columns[:4])
        return pd.DataFrame({"x": a + (c - a) * 0.5, "y": b + (d - b) * 0.5}, copy=False)

    meta = halfway(table.head())

    def frame(rows: pd.DataFrame) -> object:
        points = rows.map_partitions(halfway, meta=meta) if isinstance(rows, dd.DataFrame) else halfway(rows)
        return ds.tf.shade(canvas.points(points, "x", "y"))

    return quicker(frame, table, 11)


def pygfx_points(csv: Path, adapter: str) -> float:
    """Every row as a dot two pixels wide, on its way from one scatterplot to another. `adapter` is the one we drew with."""
    table = normalized(csv).to_numpy()
    start, end = (np.column_stack([table[:, pair], np.zeros(len(table), "float32")]) for pair in ([0, 1], [2, 3]))
    geometry = gfx.Geometry(positions=np.ascontiguousarray(start).copy())
    material = gfx.PointsMaterial(size=2, color="#4269d0", opacity=0.5, aa=False, alpha_mode="blend")
    scene = gfx.Scene().add(gfx.Background.from_color("#fff"), gfx.Points(geometry, material))
    camera = gfx.OrthographicCamera(1, 1, maintain_aspect=False)
    camera.local.position = (0.5, 0.5, 1)
    canvas = RenderCanvas(size=(WIDTH, HEIGHT), pixel_ratio=1)
    # By default it draws four times the pixels, and smooths them afterwards.
    renderer = gfx.WgpuRenderer(canvas, pixel_ratio=1, ppaa="none")
    theirs = renderer.device.adapter.info["device"]
    if theirs not in adapter:
        raise RuntimeError(f"pygfx draws with {theirs}, and vizmorph with {adapter}")
    canvas.request_draw(lambda: renderer.render(scene, camera))
    frames: list[bytes] = []

    def frame() -> None:
        geometry.positions.set_data(np.ascontiguousarray(start + (end - start) * (0.2 + 0.1 * len(frames))))
        frames.append(np.asarray(canvas.draw()).tobytes())

    time_ms = median_ms(frame, 5)
    if len(set(frames)) < len(frames):
        raise RuntimeError("pygfx drew the same frame twice, so its times mean nothing")
    return time_ms


def opencv_remap() -> float:
    """A 1080p picture bent into a disc: its polar map is computed, and then sampled bilinearly."""
    source = np.random.default_rng(0).integers(0, 256, (1080, 1920, 4), dtype="uint8")
    x = np.tile(np.linspace(-WIDTH / 2, WIDTH / 2, WIDTH).astype("float32"), (HEIGHT, 1))
    y = np.tile(np.linspace(-HEIGHT / 2, HEIGHT / 2, HEIGHT).astype("float32")[:, None], (1, WIDTH))

    # Fresh arrays for each frame can triple OpenCV's time, by what the allocator happens to hold.
    radius, angle, bent = np.empty_like(x), np.empty_like(x), source[:HEIGHT, :WIDTH].copy()

    def frame() -> object:
        cv2.cartToPolar(x, y, radius, angle)
        np.multiply(angle, 1919 / (2 * np.pi), out=angle)
        np.multiply(radius, 1079 / 735, out=radius)
        return cv2.remap(source, angle, radius, cv2.INTER_LINEAR, bent)

    return median_ms(frame, 41)


def polars_read(file: Path) -> float:
    """In a process of its own, as ours is. A second read would find its memory ready."""
    timed = "s = time.perf_counter(); getattr(polars, sys.argv[1])(sys.argv[2]); print(time.perf_counter() - s)"
    command = [sys.executable, "-c", f"import polars, sys, time; {timed}", f"read_{file.suffix[1:]}", str(file)]
    return float(subprocess.run(command, capture_output=True, check=True).stdout) * 1000


def write_clusters(rows: int, file: Path) -> None:
    """Two numbers at full precision in seven clusters, and an id that no chart shows. Rows are written in batches."""
    batch = 1_000_000
    random = np.random.default_rng(1)
    names = pa.array(list("ABCDEFG"))

    def table(first: int) -> pa.Table:
        kinds = random.integers(0, len(names), batch, dtype=np.int8)
        a = random.standard_normal(batch) + kinds
        b = random.standard_normal(batch) + 0.5 * a
        kind = pa.DictionaryArray.from_arrays(kinds, names)
        return pa.table({"a": a, "b": b, "kind": kind, "id": np.arange(first, first + batch)})

    head = table(0)
    with pq.ParquetWriter(file, head.schema, use_dictionary=["kind"], store_schema=False) as writer:
        writer.write_table(head)
        for first in range(batch, rows, batch):
            writer.write_table(table(first))


def write_table(rows: int, file: Path, *, has_groups: bool = False) -> None:
    """Six columns of numbers at full precision: even, bell-shaped and long-tailed."""
    random = np.random.default_rng(0)
    even = {name: random.uniform(size=rows) for name in "abcd"}
    table = pl.DataFrame({**even, "e": random.normal(size=rows), "f": random.lognormal(size=rows)})
    if has_groups:
        table = table.with_columns(group=np.resize(list("ABCDEFGH"), rows))
    if file.suffix == ".csv":
        table.write_csv(file)
    else:
        table.write_parquet(file)
