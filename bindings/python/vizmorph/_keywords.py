"""The keywords of each function. scripts/write_keywords.py makes this from the settings, and a test checks it."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from os import PathLike
from typing import Any, Literal, TypedDict

Text = str | float | date | timedelta | PathLike[str]
# Written as on the command line, or by column: a pair is a range, and a list holds categories or several ranges.
Choices = str | Sequence[str] | Mapping[Any, object]
# Or True or False for each row: a list, an array or a series.
RowChoices = Choices | Iterable[Any]


class Inspect(TypedDict, total=False):
    format: Literal["csv", "json", "parquet", "spreadsheet", "xml", "gml", "node-edge", "image", "arrow"]
    """The file's format, where its content and its extension mislead."""
    kind: Literal["table", "graph", "hierarchy"]
    """Whether to read the data as a table, a graph or a hierarchy."""
    sheet: Text
    """A workbook's sheet, a file in a zip archive, a TopoJSON object or the JSON key that holds the records: its
    name, or its number from 1."""
    encoding: Text
    """The text encoding, such as windows-1252 or shift_jis."""
    delimiter: Text
    """What separates fields: one character, tab, space, aligned (two or more spaces) or none."""
    skip_rows: int
    """How many lines lie above the table."""
    header_rows: int
    """How many rows hold the column names; 0 if there are none."""
    skip_footer: int
    """How many rows of notes or totals lie below the table, not counting blank ones."""
    decimal: Literal["point", "comma"]
    """The decimal mark."""
    date_order: Literal["dmy", "mdy", "ymd"]
    """The order of day, month and year in dates such as 03/04/2030."""
    time_zone: Text
    """The clock that times with an offset are shown and binned in, such as Europe/Berlin, UTC or +09:00. By
    default it is the file's own."""
    time_columns: Text | Iterable[Text]
    """The columns of a wide table that each hold one time, as FIRST..LAST. They become time and value."""
    series_columns: Text | Iterable[Text]
    """The columns of a wide table that each hold one series, as FIRST..LAST. They become series and value."""
    missing: Text | Iterable[Text]
    """More spellings of a missing value, such as -999."""
    type: Choices
    """The types of columns: number, time, category or text."""
    nodes: Text
    """A table of attributes for a graph's nodes."""
    source_column: Text
    """The column of an edge list where edges start."""
    target_column: Text
    """The column of an edge list where edges end."""
    id_column: Text
    """The column that identifies the nodes of a graph or a hierarchy."""
    parent_column: Text
    """Reads a hierarchy from this column, which has the id of each node's parent."""
    path_column: Text
    """Reads a hierarchy from this column, which has each node's path from the root."""
    path_separator: Text
    """What separates the steps of a path."""
    group_by: Text | Iterable[Text]
    """Reads a hierarchy by grouping the rows on these columns, outermost first."""
    size_column: Text
    """The column or JSON key with the size of each node of a hierarchy."""


class Look(TypedDict, total=False):
    compute: Literal["auto", "gpu", "cpu"]
    """Where rows are aggregated"""
    duration: float
    """The length in seconds, in place of the scene's own. A morph is stretched to it, and sampling runs for it."""
    hold: float
    """A pause on the last frame of an export, in seconds. It lies within duration if that is given. By default an
    animation that loops rests a little, unless fps and duration have fixed its frames."""
    size: tuple[int, int] | str
    """Width and height in pixels. By default 1280x720, and 960x540 in a GIF or a page."""
    fps: float
    """Frames a second in exports. By default 30, or 20 in a GIF and 15 in a page."""
    seed: int
    """The seed of every random choice. The same data and seed give the same frames."""
    title: Text
    """A heading above the chart. It wraps, and keeps its line breaks."""
    subtitle: Text
    """A line under the title, such as what is measured and in what unit."""
    source: Text
    """A line under the chart that says where the data is from."""
    palette: Text | Iterable[Text]
    """Colours to use in place of the theme's: #rrggbb, CSS names, or a scheme such as viridis."""
    background_color: Text
    """The colour of the background. On a dark one, text is light."""
    theme: Literal["light", "dark"]
    """A light or a dark background. By default it is light."""
    bare: bool
    """Draws only the marks, filling the frame: no margins, axes, labels or legend."""
    logo: Text
    """A picture for the top right corner."""
    font: Text
    """A TrueType or OpenType file, or the name of an installed family. By default it is Inter."""
    text_scale: float
    """Makes text larger or smaller by this factor, and lines and dots with it."""
    style: Text
    """A house style: a TOML file with a [look] table, which fills in whatever is not set here."""


class _Rows(TypedDict, total=False):
    color: Text
    """The column that colours the rows."""
    label: Text
    """The column that names the rows. By default it is a column of text."""
    weight: Text
    """A column that says how many times each row counts."""
    highlight: int | str | Iterable[Any]
    """Rows to follow, counted from 0. The first is orange and the second purple."""
    highlight_names: Text | Iterable[Text]
    """More rows to follow, by their labels or their keys."""
    log: Text | Iterable[Text]
    """Columns to draw on a logarithmic scale."""
    flip: Text | Iterable[Text]
    """Columns whose axis runs the other way."""
    brush: RowChoices
    """Selects rows by a range with its ends included, by categories as in COL=a|b and COL!=a|b, or by a comparison
    such as COL>=5. Brushes with = on one column unite, and all others intersect."""
    max_lines: int
    """With more rows than this, their density is drawn in place of lines. By default it is 2,000."""
    filter: RowChoices
    """Keeps only some rows, chosen as a brush chooses them, such as COL!=a or COL>=5. The scales and the totals
    follow."""
    domain: Choices
    """What a column's axis or colour ramp spans. Either end may be left open."""
    trim: float
    """The percentage of rows that every axis without a domain leaves out at each end."""
    bins: int
    """About how many round bins numbers and times are grouped into. By default it suits the data."""
    bin_width: Text
    """The exact width of a bin, such as 0.1, 15min or 1y. Edges lie at its multiples."""
    categories: Choices
    """Columns to treat as categories, in a given order, or with COL=file in the order of the file."""
    bars: Literal["stacked", "grouped", "percent"]
    """How the colour divides bars. By default counts and sums are stacked, and other aggregates grouped."""
    cells: Literal["auto", "on", "off"]
    """Whether bars, wedges and tiles show their rows as cells. By default they are solid at rest."""
    split: Text
    """A column whose groups each get a panel of their own, on shared scales."""
    rule: Choices
    """A line across the plot at a value of one of its axes, perhaps with a label after #."""
    band: Choices
    """A shaded band across the plot between two values of one of its axes, perhaps with a label after #."""
    trend: Literal["linear", "smooth"]
    """A line that is fitted to the marks of each colour."""
    zoom: Text | Iterable[Text]
    """Magnifies a view that has no axis to narrow: the middle of what is shown, as x and y from 0 to 1 with y
    down, and the magnification."""
    title: Text
    """A heading above the chart. It wraps, and keeps its line breaks."""
    subtitle: Text
    """A line under the title, such as what is measured and in what unit."""
    source: Text
    """A line under the chart that says where the data is from."""
    palette: Text | Iterable[Text]
    """Colours to use in place of the theme's: #rrggbb, CSS names, or a scheme such as viridis."""
    background_color: Text
    """The colour of the background. On a dark one, text is light."""
    colors: Choices
    """The colours of categories, by their names. * stands for all the others."""
    name: Choices
    """What axes, legends and tooltips call a column, count or an aggregate such as mean(x). An empty name leaves
    the title out."""
    number_format: Choices
    """How the values of a column are written: as in d3-format, such as $,.0f, .1% or {.1f} kg, and times as in
    strftime."""
    locale: Text
    """The language and country whose separators and month names are used, such as de-DE."""
    hide: Literal["counts", "legend", "grid", "clock", "values", "names"] | Iterable[str]
    """Parts to leave out: counts, legend, grid, clock, values or names."""
    dot_size: float
    """The width of a dot in points, or of the largest bubble. By default it suits their number."""
    opacity: float
    """How solid the marks are, from 0 to 1."""
    equal_aspect: bool
    """Gives a unit the same length along x and along y."""
    icons: Text
    """A column of picture files, such as flags, for bars and bubbles. Paths count from the data's folder."""


class _Views(_Rows, total=False):
    sort: Literal["ascending", "descending"]
    """Orders bars and wedges by size. By default they keep the order of their names."""
    top: int
    """Shows only so many of the largest groups as horizontal bars, or of the smallest if they are sorted
    ascending. Through time they are a race."""
    period: Text
    """One turn of a spiral: a length of time such as 24h or 1 week, or a number. By default it is found in the
    data."""
    facet: Text | Iterable[Text]
    """The two columns of a facet to highlight, in a scatterplot matrix or a hyperbox."""
    lengths: Choices
    """The lengths of the axes of a scatterplot matrix or a hyperbox, where they are not 1. Zero hides one."""
    angles: Choices
    """The angles of a hyperbox's axes, in degrees from 0 to 90, where they are not evenly spaced."""
    regions: Text
    """GeoJSON or TopoJSON, for a choropleth or to draw under a map's points. By default, the world's countries."""
    layer: Text
    """Which object of a TopoJSON file holds the regions, such as counties."""
    projection: Literal["albers", "albers-usa", "equal-earth", "cylindrical", "planar", "screen"]
    """How a map is projected. By default it suits the extent of the points."""


class _Data(Look, _Rows, total=False):
    columns: Text | Iterable[Text]
    """The columns to draw, in order. By default, those that make sense. Quote a name with a comma as in CSV."""


class _Motion(TypedDict, total=False):
    timing: Literal["staged", "basic", "auto"]
    """Whether the morph goes in stages, as it does by default, or changes everything at once. auto scores a few
    plans on the data, and plays the best."""
    easing: Literal["smooth", "linear", "in", "out"]
    """How each mark speeds up and slows down. For a designed pair, it paces the whole sequence."""
    stagger: float
    """The share of the time by which the last mark starts after the first, in pairs with no design of their own.
    By default it is 0, or 0.4 if the order of starting is given."""
    stagger_by: Literal["none", "value", "distance", "cluster", "group"]
    """Which marks start first. By default a stagger runs from left to right."""
    path: Literal["vertical", "shortest", "straight", "spread", "wide", "turn", "bundled"]
    """Which way rows go. By default a cloud of dots keeps its spread, and other rows go straight."""


class Play(_Data, _Views, total=False):
    time: Text
    """The column of times or numbers that an animation, or a step with a time, plays through."""
    key: Text | Iterable[Text]
    """Rows that agree in this column, or in all of several, are one mark, through time and from one file to the
    next."""
    window: Text
    """Without a key, rows are events. This shows those of the last so long: 1d, 90min or a number."""
    cumulative: bool
    """Without a key, rows are events. This shows all the events so far."""
    gaps: Literal["bridge", "hold", "drop", "zero"]
    """What a key has at a time that it skips. By default the gap is bridged."""
    trails: bool
    """The marks of highlighted rows leave their paths through time."""
    page_layout: Literal["slides", "scroll"]
    """How the reader of an interactive page goes through the steps. By default it is with buttons and a slider."""
    follow: bool
    """Rows that are appended to the file or to standard input join the chart. A window morphs to them, and a still
    or a table of values is written again."""


class Chart(Inspect, _Data, _Views, _Motion, total=False):
    axes: Text | Iterable[Text]
    """Holds a table or a scatterplot matrix still in a mixed state, with just these columns turned."""
    strategy: Literal["successive", "simultaneous", "connected"]
    """Where a line grows from."""
    line: Literal["geometric", "oriented", "bent"]
    """What a connected dot looks like on its way."""
    order: Literal["together", "position-shape-size", "shape-size-position", "shape-position-size"]
    """The order of a connected dot's changes."""
    track: bool
    """Runs a tracking exercise in a window: a mark flashes, the morph plays, and you pick it out."""
    follow: bool
    """Rows that are appended to the file or to standard input join the chart. A window morphs to them, and a still
    or a table of values is written again."""


class Morph(Chart, total=False):
    pass


class Animate(Inspect, Play, total=False):
    pass


class Story(Animate, _Motion, total=False):
    pass


class Step(_Views, _Motion, total=False):
    window: Text
    """Without a key, rows are events. This shows those of the last so long: 1d, 90min or a number."""
    cumulative: bool
    """Without a key, rows are events. This shows all the events so far."""
    gaps: Literal["bridge", "hold", "drop", "zero"]
    """What a key has at a time that it skips. By default the gap is bridged."""
    trails: bool
    """The marks of highlighted rows leave their paths through time."""
    fit_columns: bool
    """Squeezes all the columns into the frame, where they would otherwise scroll."""
    scroll: float
    """How far columns that overflow are scrolled, from 0 to 1."""
    top_row: float
    """The row at the top of a table that overflows."""
    dots: Mapping[str, object]
    """How the dots of a graph become the lines of parallel coordinates."""
    caption: str
    cut: bool
    duration: float
    hold: float
    keep: bool
    time: Text | tuple[Text | None, Text | None]
    data: Any
    notes: Sequence[Mapping[str, object]]


class Pixelplex(Inspect, _Data, total=False):
    view: Text
    """The kind of chart: auto, parallel, scatter:X,Y, line:TIME,VALUE, map, treemap or graph [default: auto]"""
    sample: int
    """How many rows, lines, nodes or edges are visible at once. With 0, only the background is drawn. By default
    it is 40."""
    fade_in: float
    """How long a sample takes to appear, or a glyph to grow. By default it is 0.5."""
    hang: float
    """How long a sample stays. By default it is 1.5."""
    fade_out: float
    """How long a sample takes to fade to grey. By default it is 1.0."""
    rate: float
    """New samples a second: in each region of a map, in each place of a treemap, or of a whole graph. In a treemap
    or a graph it scales the three durations, which otherwise set the pace."""
    glyph_size: float
    """The side of the largest glyph of a map or a treemap. By default it suits the data."""
    background: Literal["density", "ghosts"]
    """What lies behind sampled rows: all the rows, as by default, or those sampled so far."""
    regions: Text
    """GeoJSON or TopoJSON to join the rows to, unless the data is such a file. The columns are the categories."""
    layer: Text
    """The object to take from a TopoJSON file of regions: its name, or its number from 1."""
    key: Text
    """The column that holds each row's feature id. By default it is the one that matches most regions."""
    units: Literal["counts", "percent", "fraction"]
    """What the columns hold. By default it is guessed."""
    projection: Literal["albers", "albers-usa", "equal-earth", "cylindrical", "planar", "screen"]
    """How the regions are projected. By default it suits them."""
    glyph: Literal["circle", "square"]
    """The shape of the glyphs. By default they are circles."""
    glyph_variation: float
    """How much smaller than the largest a glyph may be, at random. With 0.5, sizes run from half to full."""
    grow: float
    """How long a glyph takes to grow. By default it is just under the time to the next one."""
    tiling: Literal["slice-and-dice", "squarified", "cushion"]
    """How the rectangles are cut and shaded. By default they are squarified."""
    animation: Literal["plant", "ticker"]
    """How a crowded area shows its children. By default they are planted."""
    min_size: float
    """A child is small if it is narrower or lower than this. With 0 nothing is animated. By default it is 12.0."""
    crowding: float
    """The share of its children that must be small for a whole parent to be animated. By default it is 0.5."""
    method: Literal["nodes", "edges", "neighbours", "spanning-tree"]
    """What is drawn at random. By default, nodes with their neighbours."""
    grow_from: Text
    """The id or name of a node that every sample grows outward from, in place of the method."""
    follow: bool
    """Rows that are appended to the file or to standard input join the chart. A window morphs to them, and a still
    or a table of values is written again."""


class Explore(Inspect, _Data, total=False):
    view: Text
    """The chart to start from, such as scatter:X,Y or bar:GROUP [default: loose circles]"""
    paint: Choices
    """Colour a row, counted from 0, by name or as #rrggbb (repeatable)"""
    resize: Choices
    """Resize a row; 0.5 is the usual size, and it takes two rows (repeatable)"""
    move: Choices
    """Put a row at a place in the plot, from 0 to 1 with y up (repeatable)"""
    stack: int | Sequence[int] | Sequence[Sequence[int]]
    """Pile these rows up (repeatable)"""
    move_bar: Choices
    """Drag a bar to a place, from 0 at the left end to 1 at the right (repeatable)"""
    resize_bar: Choices
    """Give a bar a length, from 0 to 1 for that of the longest (repeatable)"""
    task: Text
    """Recommend views for anomalies, clusters, correlation, derived, distribution, extremum, filter, order, range
    or retrieve"""
    search: Text | Iterable[Text]
    """Mark the rows whose text holds any of these"""


class Suggest(Inspect, total=False):
    view: Text
    """The chart to start from, such as scatter:X,Y or bar:GROUP [default: loose circles]"""
    paint: Choices
    """Colour a row, counted from 0, by name or as #rrggbb (repeatable)"""
    resize: Choices
    """Resize a row; 0.5 is the usual size, and it takes two rows (repeatable)"""
    move: Choices
    """Put a row at a place in the plot, from 0 to 1 with y up (repeatable)"""
    stack: int | Sequence[int] | Sequence[Sequence[int]]
    """Pile these rows up (repeatable)"""
    move_bar: Choices
    """Drag a bar to a place, from 0 at the left end to 1 at the right (repeatable)"""
    resize_bar: Choices
    """Give a bar a length, from 0 to 1 for that of the longest (repeatable)"""
    task: Text
    """Recommend views for anomalies, clusters, correlation, derived, distribution, extremum, filter, order, range
    or retrieve"""
    columns: Text | Iterable[Text]
    """The columns to draw, in order. By default, those that make sense. Quote a name with a comma as in CSV."""
    log: Text | Iterable[Text]
    """Columns to draw on a logarithmic scale."""


class Transmogrify(Look, total=False):
    example: Literal["route", "wrap", "sunburst", "rose", "baseline", "lens", "wall"]
    """Start from a canvas of the gallery"""
    from_: Text | Iterable[Text]
    """The part to warp [default: the whole image]. Give one, or one for each destination"""
    to: Text | Iterable[Text]
    """The shape that it takes (repeatable). `rect` alone straightens; `circle`, `ring` and `spiral` pick their own
    size; `bars`, `unroll`, `flat` and `hang` make a chart comparable"""
    animation: Literal["auto", "quadrature", "delay", "ribbon", "none"]
    """How the one becomes the other; auto picks what folds least [default: auto]"""
    labels: Literal["warped", "level"]
    """Whether text is warped with the picture, or lifted off it and drawn horizontally [default: level after a fit]"""
    magnet: Literal["true", "false"]
    """Snap traces to the edges near them"""
    magnet_reach: float
    """How far the magnet may move a trace of the part to warp [default: a third of its width]"""
    capture: Literal["true", "false"]
    """Add a picture of the screen"""
    live: Literal["true", "false"]
    """The same, and keep it up to date inside its warps"""
    region: Text | Iterable[Text]
    """Capture only this part of the screen"""
    window: Text
    """Capture only this window"""
    monitor: int
    """Capture only this monitor, counted from 1"""


class Window(TypedDict, total=False):
    present: Literal["true", "false"]
    """Fill the screen with the chart alone, and wait at each step"""
    tuio: Text
    """Take touches from a TUIO 1.1 or 2.0 sender, over UDP. With no address, only from this machine"""
    tuio_sender: Text | Iterable[Text]
    """Hear only this sender, and let it reach files, the clipboard and the screen (repeatable)"""
    kiosk: Literal["true", "false"]
    """Run unattended: fill the screen, offer no way to quit, browse, save or capture, and start over when left
    alone"""
    idle: float
    """How long a kiosk is left alone before it starts over"""
    fullscreen: Literal["true", "false"]
    """Fill the screen, as for a table"""
    hotkey: Text
    """The key that captures the screen from any program, or `none` [default: ctrl+shift+F12]"""
