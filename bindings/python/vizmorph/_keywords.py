"""The keywords of each function. scripts/write_keywords.py makes this from the flags, and a test checks it."""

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
    """The file's format, where content and extension mislead"""
    kind: Literal["table", "graph", "hierarchy"]
    """Read the data as a table, a graph or a hierarchy"""
    sheet: Text
    """A workbook's sheet, a file in a zip archive, a TopoJSON object or the JSON key with the records: its name,
    or its number from 1"""
    encoding: Text
    """The text encoding, such as windows-1252 or shift_jis"""
    delimiter: Text
    """What separates fields: one character, tab, space, aligned (two or more spaces) or none"""
    skip_rows: int
    """How many lines lie above the table"""
    header_rows: int
    """How many rows hold the column names; 0 if there are none"""
    skip_footer: int
    """How many rows of notes or totals lie below the table"""
    decimal: Literal["point", "comma"]
    """The decimal mark"""
    date_order: Literal["dmy", "mdy", "ymd"]
    """The order of day, month and year in dates such as 03/04/2030"""
    time_zone: Text
    """The clock that times with an offset are shown and binned in, such as Europe/Berlin or UTC [default: the
    file's own]"""
    time_columns: Text | Sequence[Text]
    """For a wide table with a column for each year: turn these into the columns time and value"""
    missing: Text | Sequence[Text]
    """Another spelling of a missing value, such as -999. Repeatable"""
    type: Choices
    """A column's type: number, time, category or text. Repeatable"""
    nodes: Text
    """A table of attributes for a graph's nodes"""
    source_column: Text
    """The column of an edge list where edges start"""
    target_column: Text
    """The column of an edge list where edges end"""
    id_column: Text
    """The column that identifies the nodes of a graph or hierarchy"""
    parent_column: Text
    """Read a hierarchy from this column of parent ids"""
    path_column: Text
    """Read a hierarchy from this column of paths"""
    path_separator: Text
    """What separates the steps of a path"""
    group_by: Text | Sequence[Text]
    """Read a hierarchy by grouping rows on these columns, outermost first. A name with a comma is quoted as in CSV"""
    size_column: Text
    """The column or JSON key with the sizes of a hierarchy's nodes"""


class Look(TypedDict, total=False):
    size: tuple[int, int] | str
    """In pixels [default: 1280x720, and 960x540 in a GIF or a page]"""
    fps: float
    """Frames a second [default: 30, 20 in a GIF and 15 in a page]"""
    duration: float
    """The length, in place of the scene's own"""
    seed: int
    """The same inputs and seed give the same frames [default: 0]"""
    compute: Literal["auto", "gpu", "cpu"]
    """Where rows are aggregated"""
    theme: Literal["light", "dark"]
    """[default: light]"""
    palette: Text | Sequence[Text]
    """Colours in place of the theme's"""
    title: Text
    """A heading"""
    bare: bool
    """Marks only, filling the frame: no margins, axes, labels or legend"""


class Play(Look, total=False):
    columns: Text | Sequence[Text]
    """Which columns, in order; quote a name with a comma as in CSV"""
    color: Text
    """Colour rows by this column"""
    label: Text
    """Name rows by this column"""
    highlight: int | Sequence[int] | Sequence[Sequence[int]]
    """Follow these rows, counted from 0"""
    log: Text | Sequence[Text]
    """Give this column a logarithmic scale (repeatable)"""
    flip: Text | Sequence[Text]
    """Turn this column's axis upside down (repeatable)"""
    brush: RowChoices
    """Select rows, ends included, or COL=a|b for categories (repeatable: ranges on one column unite, columns
    intersect)"""
    weight: Text
    """Each row counts this many times"""
    max_lines: int
    """With more rows than this, draw their density in place of lines [default: 2000]"""
    filter: RowChoices
    """Keep only these rows, written like brush=; scales and totals follow (repeatable)"""
    domain: Choices
    """What an axis or a colour ramp spans; either end may be left open (repeatable)"""
    trim: float
    """Every axis without a domain leaves out this share of the rows at each end"""
    bins: int
    """Group numbers and times into about this many round bins"""
    bin_width: Text
    """Or into bins of exactly this width, such as 0.1, 15min or 1y"""
    categories: Choices
    """Treat a column as categories in this order, or with COL=file in the order of the file (repeatable)"""
    bars: Literal["stacked", "grouped", "percent"]
    """How color= divides bars [default: stacked for counts and sums, and otherwise grouped]"""
    cells: Literal["auto", "on", "off"]
    """Whether bars, wedges and tiles show their rows [default: auto, which is solid at rest]"""
    split: Text
    """Draw a panel for each of this column's groups, on shared scales"""


class Chart(Inspect, Play, total=False):
    sort: Literal["ascending", "descending"]
    """Order bars and wedges by size"""
    top: int
    """Show the N largest groups as horizontal bars, largest first; through time they are a race"""
    period: Text
    """One turn of a spiral, such as 24h, 7d, 1y or a number [default: found in the data]"""
    facet: Text | Sequence[Text]
    """Highlight this facet of a scatterplot matrix or a hyperbox"""
    regions: Text
    """GeoJSON or TopoJSON to draw under a map [default: the world's coasts and borders]"""
    projection: Literal["albers", "albers-usa", "equal-earth", "cylindrical", "planar", "screen"]
    """How a map reaches the screen [default: to suit its points]"""


class Morph(Chart, total=False):
    timing: Literal["staged", "basic"]
    """The designed sequence, or everything at once"""
    easing: Literal["smooth", "linear", "in", "out"]
    """How marks speed up and slow down"""
    stagger: float
    """The share of the time by which the last mark starts after the first, in pairs with no design of their own"""
    axes: Text | Sequence[Text]
    """Hold a table or a scatterplot matrix still in a mixed state, with just these columns turned"""
    strategy: Literal["successive", "simultaneous", "connected"]
    """Where a line grows from"""
    line: Literal["geometric", "oriented", "bent"]
    """What a dot looks like on its way"""
    path: Literal["vertical", "shortest"]
    """Which way a dot goes to its line"""
    order: Literal["together", "position-shape-size", "shape-size-position", "shape-position-size"]
    """The order of a dot's changes"""
    stagger_by: Literal["none", "value", "distance", "cluster"]
    """Which dots go first"""
    track: bool
    """The tracking exercise: a dot flashes, the morph plays, and you pick its line"""


class Animate(Inspect, Play, total=False):
    time: Text
    """The column of times or numbers to play through"""
    key: Text
    """Rows with one value of this column are one mark, which moves from each of its times to the next"""
    window: Text
    """Without a key, rows are events: show those of the last so long, such as 1d or 90min"""
    cumulative: bool
    """Or show all the events so far"""
    trails: bool
    """The marks that highlight= follows leave their paths"""
    sort: Literal["ascending", "descending"]
    """Order bars and wedges by size"""
    top: int
    """Show the N largest groups as horizontal bars, largest first; through time they are a race"""
    period: Text
    """One turn of a spiral, such as 24h, 7d, 1y or a number [default: found in the data]"""
    facet: Text | Sequence[Text]
    """Highlight this facet of a scatterplot matrix or a hyperbox"""
    regions: Text
    """GeoJSON or TopoJSON to draw under a map [default: the world's coasts and borders]"""
    projection: Literal["albers", "albers-usa", "equal-earth", "cylindrical", "planar", "screen"]
    """How a map reaches the screen [default: to suit its points]"""


class Story(Animate, total=False):
    pass


class Step(TypedDict, total=False):
    timing: Literal["staged", "basic"]
    """The designed sequence, or everything at once"""
    easing: Literal["smooth", "linear", "in", "out"]
    """How marks speed up and slow down"""
    stagger: float
    """The share of the time by which the last mark starts after the first, in pairs with no design of their own"""
    highlight: int | Sequence[int] | Sequence[Sequence[int]]
    """Follow these rows, counted from 0"""
    color: Text
    """Colour rows by this column"""
    sort: Literal["ascending", "descending"]
    """Order bars and wedges by size"""
    filter: RowChoices
    """Keep only these rows, written like brush=; scales and totals follow (repeatable)"""
    domain: Choices
    """What an axis or a colour ramp spans; either end may be left open (repeatable)"""
    log: Text | Sequence[Text]
    """Give this column a logarithmic scale (repeatable)"""
    flip: Text | Sequence[Text]
    """Turn this column's axis upside down (repeatable)"""
    trim: float
    """Every axis without a domain leaves out this share of the rows at each end"""
    bins: int
    """Group numbers and times into about this many round bins"""
    bin_width: Text
    """Or into bins of exactly this width, such as 0.1, 15min or 1y"""
    categories: Choices
    """Treat a column as categories in this order, or with COL=file in the order of the file (repeatable)"""
    bars: Literal["stacked", "grouped", "percent"]
    """How color= divides bars [default: stacked for counts and sums, and otherwise grouped]"""
    cells: Literal["auto", "on", "off"]
    """Whether bars, wedges and tiles show their rows [default: auto, which is solid at rest]"""
    split: Text
    """Draw a panel for each of this column's groups, on shared scales"""
    brush: RowChoices
    """Select rows, ends included, or COL=a|b for categories (repeatable: ranges on one column unite, columns
    intersect)"""
    top: int
    """Show the N largest groups as horizontal bars, largest first; through time they are a race"""
    caption: str
    title: str
    duration: float
    hold: float
    keep: bool
    time: Text | tuple[Text | None, Text | None]
    zoom: tuple[float, float, float]
    data: Any
    notes: Sequence[Mapping[str, object]]


class Pixelplex(Inspect, Play, total=False):
    view: Literal["auto", "parallel", "map", "treemap", "graph"]
    """The kind of chart"""
    sample: int
    """How many rows, nodes or edges are on show at once; 0 leaves the background alone [default: 40 rows, or to
    suit a graph]"""
    fade_in: float
    """How long a sample takes to appear"""
    hang: float
    """How long it stays"""
    fade_out: float
    """How long it takes to fade to grey"""
    rate: float
    """New samples a second: in each region of a map, in each place of a treemap, or of a whole graph"""
    glyph_size: float
    """The side of the largest glyph of a map or treemap [default: to suit the data]"""
    background: Literal["density", "ghosts"]
    """Behind sampled lines: all the rows, or those sampled so far"""
    regions: Text
    """GeoJSON or TopoJSON to join the rows to; columns= are the categories"""
    layer: Text
    """Which object of a TopoJSON file of regions: its name, or its number from 1"""
    key: Text
    """The column that holds each row's feature id [default: the one that matches most]"""
    units: Literal["counts", "percent", "fraction"]
    """What the columns hold [default: guessed]"""
    projection: Literal["albers", "albers-usa", "equal-earth", "cylindrical", "planar", "screen"]
    """How the regions reach the screen [default: to suit them]"""
    glyph: Literal["circle", "square"]
    """The shape of the glyphs"""
    grow: float
    """How long a glyph takes to grow [default: just under the time to the next]"""
    tiling: Literal["slice-and-dice", "squarified", "cushion"]
    """How the rectangles are cut and shaded"""
    animation: Literal["plant", "ticker"]
    """How a crowded area shows its children"""
    min_size: float
    """A child is small if it is narrower or lower than this; 0 animates nothing"""
    crowding: float
    """The share of its children that must be small for a whole parent to be animated"""
    method: Literal["nodes", "edges", "neighbours", "spanning-tree"]
    """What is drawn at random"""
    grow_from: Text
    """Grow every sample outward from the node with this id or name"""


class Explore(Inspect, Play, total=False):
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
    task: Text
    """Recommend views for anomalies, clusters, correlation, derived, distribution, extremum, filter, order, range
    or retrieve"""
    search: Text | Sequence[Text]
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
    task: Text
    """Recommend views for anomalies, clusters, correlation, derived, distribution, extremum, filter, order, range
    or retrieve"""
    columns: Text | Sequence[Text]
    """Recommend only among these columns; quote a name with a comma as in CSV"""
    log: Text | Sequence[Text]
    """Fit this column on a logarithmic scale (repeatable)"""


class Transmogrify(Look, total=False):
    example: Literal["route", "wrap", "sunburst", "rose", "baseline", "lens", "wall"]
    """Start from a canvas of the gallery"""
    from_: Text | Sequence[Text]
    """The part to warp [default: the whole image]. Give one, or one for each to="""
    to: Text | Sequence[Text]
    """The shape that it takes (repeatable). `rect` alone straightens; `circle`, `ring` and `spiral` pick their own
    size"""
    animation: Literal["auto", "quadrature", "delay", "ribbon", "none"]
    """How the one becomes the other; auto picks what folds least [default: auto]"""
    magnet: bool
    """Snap traces to the edges near them"""
    magnet_reach: float
    """How far the magnet may move a from_= trace [default: a third of its width]"""
    capture: bool
    """Add a picture of the screen"""
    live: bool
    """The same, and keep it up to date inside its warps"""
    region: Text | Sequence[Text]
    """Capture only this part of the screen"""
    window: Text
    """Capture only this window"""
    monitor: int
    """Capture only this monitor, counted from 1"""


class Window(TypedDict, total=False):
    present: bool
    """Fill the screen with the chart alone, and wait at each step"""
    tuio: Text
    """Take touches from a TUIO 1.1 or 2.0 sender, over UDP. With no address, only from this machine"""
    tuio_sender: Text | Sequence[Text]
    """Hear only this sender, and let it reach files, the clipboard and the screen (repeatable)"""
    kiosk: bool
    """Run unattended: fill the screen, offer no way to quit, browse, save or capture, and start over when left
    alone"""
    idle: float
    """How long a kiosk is left alone before it starts over"""
    fullscreen: bool
    """Fill the screen, as for a table"""
    hotkey: Text
    """The key that captures the screen from any program, or `none` [default: ctrl+shift+F12]"""
