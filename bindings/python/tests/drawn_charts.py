"""Charts of known numbers that Matplotlib and Pillow draw, each in a seeded style."""

import io
from dataclasses import dataclass

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageDraw

STYLES = ["default", "dark_background", "ggplot", "bmh", "fivethirtyeight", "Solarize_Light2", "seaborn-v0_8-whitegrid"]
PALETTES = ["tab10", "Set2", "Dark2", "Paired", "Set1"]
NAMES = ["North", "South", "East", "West", "Coast", "Hills", "Lakes", "Towns"]


@dataclass
class Chart:
    picture: Image.Image
    tap: tuple
    truth: np.ndarray

    @property
    def fit(self):
        return f"fit:{self.tap[0]:.0f},{self.tap[1]:.0f}"


def _figure(rng):
    figure = Figure(figsize=(rng.uniform(6, 9), rng.uniform(4.5, 6)), dpi=int(rng.choice([80, 110, 200])))
    FigureCanvasAgg(figure)
    return figure, figure.add_subplot()


def _colors(rng):
    return mpl.colormaps[rng.choice(PALETTES)].colors


def _as_saved(picture, rng):
    """A third are JPEGs."""
    file = io.BytesIO()
    picture.convert("RGB").save(file, "JPEG" if rng.random() < 0.33 else "PNG", quality=int(rng.integers(70, 92)))
    return Image.open(file)


def _picture(figure, rng):
    figure.canvas.draw()
    return _as_saved(Image.fromarray(np.asarray(figure.canvas.buffer_rgba())), rng)


def _pixels(axes, x, y):
    across, up = axes.transData.transform(np.column_stack([x, y])).T
    return across, int(axes.figure.bbox.height) - up


def _shares(rng):
    weights = rng.uniform(1, 6, rng.integers(3, 9))
    return 100 * weights / weights.sum()


def _from_twelve(shares, start, is_clockwise):
    """In clockwise order, from the part at 12 o'clock. The first begins at `start`, in percent of a turn from 12."""
    shares = shares if is_clockwise else shares[::-1]
    return np.roll(shares, -int(np.searchsorted(np.cumsum(shares), -start % 100 + 0.5) % len(shares)))


def pie(seed):
    rng = np.random.default_rng(seed)
    shares, degrees, is_clockwise = _shares(rng), rng.choice([90, 90, 0, 140]), rng.random() < 0.5
    names, naming, width = NAMES[: len(shares)], rng.choice(["beside", "legend", "none"]), rng.choice([1, 1, 0.5, 0.3])
    with mpl.style.context(STYLES[seed % len(STYLES)]):
        figure, axes = _figure(rng)
        gaps = {"edgecolor": figure.get_facecolor(), "linewidth": rng.choice([0, 1, 3])}
        axes.pie(
            shares,
            labels=names if naming == "beside" else None,
            autopct="%1.0f%%" if rng.random() < 0.6 else None,
            pctdistance=1 - width / 2.5,
            colors=_colors(rng),
            startangle=degrees,
            counterclock=not is_clockwise,
            wedgeprops={"width": width, **gaps},
        )
        if naming == "legend":
            axes.legend(names, loc="center left", bbox_to_anchor=(0.95, 0.5))
        axes.set_title("Sales by region")
        picture = _picture(figure, rng)
    angle, radius = rng.uniform(0, 2 * np.pi), 1 - width * rng.uniform(0.2, 0.8)
    (x,), (y,) = _pixels(axes, [radius * np.cos(angle)], [radius * np.sin(angle)])
    return Chart(picture, (x, y), _from_twelve(shares, (90 - degrees) / 3.6, is_clockwise))


def jagged_pie(seed):
    """Pillow smooths no edge. The pie is small, in a screenshot with panels."""
    rng = np.random.default_rng(seed)
    shares, colors, radius = _shares(rng), _colors(rng), int(rng.integers(70, 260))
    x, y = rng.integers(600, 1500), rng.integers(400, 700)
    ground, panel = [("#f0f0f4", "white"), ("#101418", "#20262e")][seed % 2]
    picture = Image.new("RGB", (1920, 1080), ground)
    draw = ImageDraw.Draw(picture)
    draw.rectangle((x - radius - 40, y - radius - 60, x + radius + 40, y + radius + 40), panel, "gray")
    for line in range(30):
        draw.text((30, 30 + 34 * line), f"Report {line} of the quarter", "gray", font_size=18)
    for end, share, color in zip(np.cumsum(shares), shares, colors, strict=False):
        box = (x - radius, y - radius, x + radius, y + radius)
        draw.pieslice(box, 3.6 * (end - share) - 90, 3.6 * end - 90, mpl.colors.to_hex(color))
    return Chart(_as_saved(picture, rng), (x + radius / 2, y + radius / 3), shares)


def _waves(rng, x, least):
    waves = sum(rng.uniform(0.2, 1) * np.sin(x * rng.uniform(2, 14) + rng.uniform(0, 6)) for _ in range(3))
    return least + waves - waves.min() + rng.uniform(0, 2) * x


def _columns(axes, x):
    """The whole columns of pixels that the data spans, and the data's x in the middle of each."""
    across, _ = _pixels(axes, x, x)
    columns = np.arange(np.ceil(across[0]), np.floor(across[-1]))
    return columns, np.interp(columns + 0.5, across, x)


def stack(seed):
    """Its truth is a row for each column of pixels: that column, and the tapped band's height."""
    rng = np.random.default_rng(seed)
    x = np.linspace(0, 1, rng.choice([12, 40, 200]))
    bands = np.array([_waves(rng, x, 0.7) for _ in range(rng.integers(3, 6))])
    with mpl.style.context(STYLES[seed % len(STYLES)]):
        figure, axes = _figure(rng)
        baseline, stroke = rng.choice(["zero", "zero", "wiggle"]), rng.choice([0, 0.7])
        areas = axes.stackplot(x, bands, colors=_colors(rng), baseline=baseline, edgecolor="white", linewidth=stroke)
        axes.grid(True)
        axes.set_axisbelow(bool(rng.random() < 0.5))
        chosen = rng.integers(len(bands))
        bottom = areas[chosen].get_paths()[0].vertices[1 : len(x) + 1, 1]
        middle = bottom + bands[chosen] / 2
        widest = 2 + np.argmax(bands[chosen][2:-2])
        axes.text(x[widest], middle[widest], NAMES[chosen], ha="center", va="center")
        picture = _picture(figure, rng)
    columns, at = _columns(axes, x)
    low, high = (_pixels(axes, at, np.interp(at, x, edge))[1] for edge in (bottom, bottom + bands[chosen]))
    tapped = rng.integers(20, len(columns) - 20)
    return Chart(picture, (columns[tapped], (low[tapped] + high[tapped]) / 2), np.column_stack([columns, low - high]))


def lines(seed):
    """Its truth is the points of the tapped line, in pixels."""
    rng = np.random.default_rng(seed)
    x = np.linspace(0, 1, 200)
    curves = [_waves(rng, x, 0) for _ in range(rng.integers(1, 4))]
    with mpl.style.context(STYLES[seed % len(STYLES)]):
        figure, axes = _figure(rng)
        width = rng.choice([1.5, 2, 3])
        for curve, color in zip(curves, mpl.colormaps["tab10"].colors, strict=False):
            axes.plot(x, curve, color=color, linewidth=width)
        axes.grid(True)
        picture = _picture(figure, rng)
    points = np.column_stack(_pixels(axes, x, curves[0]))
    clearest = np.argmax(np.min([abs(other - curves[0]) for other in curves[1:]] or [x * (1 - x)], axis=0)[10:-10]) + 10
    return Chart(picture, tuple(points[clearest] + rng.uniform(-2, 2, 2)), points)


UNFIT = {
    "bars": lambda axes: axes.bar(range(5), [30, 25, 20, 15, 10]),
    "scatterplot": lambda axes: axes.scatter(*np.random.default_rng(0).normal(size=(2, 300))),
    "half pie": lambda axes: axes.pie([0.2, 0.2, 0.1], normalize=False),
    "tilted pie": lambda axes: (axes.pie([30, 25, 20, 15, 10]), axes.set_aspect(0.55)),
    "hatched pie": lambda axes: axes.pie([30, 25, 20, 15, 10], hatch="//"),
    "gridlines": lambda axes: axes.grid(True),
}


def unfit(name):
    """A chart of 640x480 pixels that has no shape to fit."""
    figure = Figure(figsize=(6.4, 4.8), dpi=100)
    UNFIT[name](figure.add_subplot())
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba()))
