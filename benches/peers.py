"""The peers' versions of each job. Every function returns the median time of one frame, in milliseconds."""

import statistics
import time
from collections.abc import Callable
from pathlib import Path

import cv2
import datashader as ds
import numpy as np
import pandas as pd
import polars as pl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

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
    table = pd.read_csv(csv).select_dtypes("number")
    return ((table - table.min()) / (table.max() - table.min())).astype("float32")


def datashader_lines(csv: Path) -> float:
    """Every row as a line across the axes, aggregated and shaded."""
    table = normalized(csv)
    axes = np.linspace(0, len(table.columns) - 1, len(table.columns)).astype("float32")
    canvas = ds.Canvas(WIDTH, HEIGHT, x_range=(0, float(axes[-1])), y_range=(0, 1))
    return median_ms(lambda: ds.tf.shade(canvas.line(table, x=axes, y=list(table.columns), agg=ds.count(), axis=1)), 5)


def datashader_points(csv: Path) -> float:
    """Every row as a point halfway from one scatterplot to another, aggregated and shaded."""
    a, b, c, d = np.ascontiguousarray(normalized(csv).to_numpy().T[:4])
    canvas = ds.Canvas(WIDTH, HEIGHT, x_range=(0, 1), y_range=(0, 1))

    def frame() -> object:
        points = pd.DataFrame({"x": a + (c - a) * 0.5, "y": b + (d - b) * 0.5}, copy=False)
        return ds.tf.shade(canvas.points(points, "x", "y"))

    return median_ms(frame, 21)


def matplotlib_lines(csv: Path) -> float:
    """Every row as a smooth line across the axes, redrawn with Agg."""
    values = normalized(csv).to_numpy()
    lines = np.stack([np.broadcast_to(np.arange(values.shape[1]), values.shape), values], axis=-1)
    figure = Figure(figsize=(WIDTH / 100, HEIGHT / 100), dpi=100)
    canvas = FigureCanvasAgg(figure)
    collection = LineCollection(lines, alpha=0.35, linewidths=0.85)
    plot = figure.add_subplot(xlim=(0, values.shape[1] - 1), ylim=(0, 1))
    plot.add_collection(collection)

    def frame() -> None:
        collection.set_segments(lines)
        canvas.draw()

    return median_ms(frame, 21)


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


def polars_read(csv: Path) -> float:
    return median_ms(lambda: pl.read_csv(csv), 9)
