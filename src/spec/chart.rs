//! Which columns and rows of a table are drawn, and how.

use serde::{Deserialize, Serialize};

use std::collections::BTreeMap;

use super::{Brush, DotsSpec, Projection, is_default, within};

/// More bins than this would be thinner than a pixel on any screen.
pub(crate) const MOST_BINS: usize = 5000;
/// Places are kept in 32 bits, which would show beyond this.
pub(crate) const MOST_MAGNIFIED: f64 = 200.0;

/// The data flags and the chart flags. Columns are given by name, and rows count from 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct ChartSpec {
    /// The columns to draw, in order. If it is empty, those that make sense.
    #[serde(skip_serializing_if = "is_default")]
    pub columns: Vec<String>,
    /// The column that colours the rows.
    pub color: Option<String>,
    /// The column that names the rows. `None` picks a column of text.
    pub label: Option<String>,
    /// A column that says how many times each row counts.
    pub weight: Option<String>,
    /// Whether the rows are cells of a larger table, and their `weight` counts its rows. The note then says so, and
    /// the files of a story's steps are matched line by line.
    #[serde(skip_serializing_if = "is_default")]
    pub reduced: bool,
    /// Rows to follow. The first is orange and the second purple.
    #[serde(skip_serializing_if = "is_default")]
    pub highlight: Vec<usize>,
    /// Columns on a logarithmic scale.
    #[serde(skip_serializing_if = "is_default")]
    pub log: Vec<String>,
    /// Columns whose axis runs the other way.
    #[serde(skip_serializing_if = "is_default")]
    pub flip: Vec<String>,
    /// Brushes on one column unite, and columns intersect.
    #[serde(skip_serializing_if = "is_default")]
    pub brushes: Vec<Brush>,
    /// Written like brushes, but the other rows leave the chart, and its scales and totals follow.
    #[serde(skip_serializing_if = "is_default")]
    pub filters: Vec<Brush>,
    /// What a column's axis or colour ramp spans, each written like a brush of one range.
    #[serde(skip_serializing_if = "is_default")]
    pub domains: Vec<Brush>,
    /// Magnifies a view that has no axis to narrow: the middle of what is shown, across and down from 0 to 1, and the
    /// magnification.
    pub zoom: Option<[f64; 3]>,
    /// The percentage of rows that every axis without a domain leaves out at each end.
    pub trim: Option<f64>,
    /// About how many bins numbers and times are grouped into. `None` suits the data.
    pub bins: Option<usize>,
    /// The exact width of a bin, such as `0.1`, `15min` or `1y`. Edges lie at its multiples.
    #[serde(deserialize_with = "text_or_number")]
    pub bin_width: Option<String>,
    /// Columns to treat as categories.
    #[serde(skip_serializing_if = "is_default")]
    pub categories: Vec<Categories>,
    /// How the colour divides bars. `None` stacks counts and sums, and groups other aggregates.
    pub bars: Option<Bars>,
    /// Whether bars, wedges and tiles show their rows. `None` is [`Cells::Auto`].
    pub cells: Option<Cells>,
    /// A column whose groups each get a panel of their own, on shared scales.
    pub split: Option<String>,
    /// The column of times or numbers that an animation, or a step with a `time`, plays through.
    pub time: Option<String>,
    /// Rows with one value of this column are one mark through time, and from one file to the next.
    pub key: Option<String>,
    /// Without a key, rows are events, and those of the last so long are shown: `1d`, `90min` or a number.
    #[serde(deserialize_with = "text_or_number")]
    pub window: Option<String>,
    /// Without a key, shows all the events so far.
    #[serde(skip_serializing_if = "is_default")]
    pub cumulative: bool,
    /// Shows only so many of the largest bars, as horizontal bars. Through time they are a race.
    pub top: Option<usize>,
    /// Followed marks leave their paths through time.
    #[serde(skip_serializing_if = "is_default")]
    pub trails: bool,
    /// GeoJSON or TopoJSON to draw under a map's points. `None` is the coasts and borders that are built in.
    pub regions: Option<std::path::PathBuf>,
    /// How a map reaches the screen. `None` suits its extent.
    pub projection: Option<Projection>,
    /// With more rows than this, their density is drawn in place of lines. `None` is 2,000.
    pub max_lines: Option<usize>,
    /// Squeezes all the columns into the frame, where they would otherwise scroll.
    #[serde(skip_serializing_if = "is_default")]
    pub fit_columns: bool,
    /// How far columns that overflow are scrolled, from 0 to 1.
    #[serde(skip_serializing_if = "is_default")]
    pub scroll: f64,
    /// The row at the top of a table that overflows.
    #[serde(skip_serializing_if = "is_default")]
    pub top_row: f64,
    /// Orders bars and wedges by size. `None` keeps the order of their names.
    pub sort: Option<Sort>,
    /// One turn of a spiral: a length of time such as `24h` or `1 week`, or a number. `None` finds it in the data.
    #[serde(deserialize_with = "text_or_number")]
    pub period: Option<String>,
    /// The two columns of a facet to highlight, in a scatterplot matrix or a hyperbox.
    pub facet: Option<[String; 2]>,
    /// The lengths of their axes, where they are not 1. Zero hides an axis.
    #[serde(skip_serializing_if = "is_default")]
    pub lengths: BTreeMap<String, f64>,
    /// The angles of a hyperbox's axes, in degrees from 0 to 90, where they are not evenly spaced.
    #[serde(skip_serializing_if = "is_default")]
    pub angles: BTreeMap<String, f64>,
    /// How the dots of a graph become lines.
    #[serde(skip_serializing_if = "is_default")]
    pub dots: DotsSpec,
    /// Whether a time without an offset, in a brush that is still text, is in UTC. It is in a story of version 1.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) brushes_in_utc: bool,
}

impl ChartSpec {
    /// Without what only says which rows are selected or in view, and how a figure is posed.
    pub(crate) fn of_layout(&self) -> Self {
        Self {
            highlight: Vec::new(),
            brushes: Vec::new(),
            zoom: None,
            scroll: 0.0,
            top_row: 0.0,
            period: None,
            facet: None,
            lengths: Default::default(),
            angles: Default::default(),
            dots: Default::default(),
            ..self.clone()
        }
    }

    /// Refuses what no data could make sense of.
    pub(crate) fn check(&self) -> crate::Result<()> {
        within("trim", self.trim.unwrap_or(0.0), 0.0, 49.9)?;
        within("bins", self.bins.unwrap_or(1) as f64, 1.0, MOST_BINS as f64)?;
        within("max-lines", self.max_lines.unwrap_or(0) as f64, 0.0, 1e6)?;
        within("scroll", self.scroll, 0.0, 1.0)?;
        within("top-row", self.top_row, 0.0, 1e12)?;
        within("top", self.top.unwrap_or(1) as f64, 1.0, 100.0)?;
        if let Some([across, down, times]) = self.zoom {
            [across, down].into_iter().try_for_each(|share| within("the middle of the zoom", share, 0.0, 1.0))?;
            within("the zoom's magnification", times, 1.0, MOST_MAGNIFIED)?;
        }
        if self.window.is_some() && self.cumulative {
            return Err(crate::Error::setting("events are shown either in a window or cumulatively, not both"));
        }
        if self.bins.is_some() && self.bin_width.is_some() {
            return Err(crate::Error::setting("give either a number of bins or a bin width, not both"));
        }
        Ok(())
    }
}

pub(super) fn text_or_number<'a, D: serde::Deserializer<'a>>(from: D) -> Result<Option<String>, D::Error> {
    let value = toml::Value::deserialize(from)?;
    Ok(Some(value.as_str().map_or_else(|| value.to_string(), str::to_owned)))
}

choices! {
    /// An order by size.
    Sort {
        /// The smallest first.
        Ascending = "ascending",
        /// The largest first.
        Descending = "descending",
    }
}

choices! {
    /// How the colour divides bars.
    Bars {
        /// The colours lie on top of each other.
        Stacked = "stacked",
        /// They stand side by side.
        Grouped = "grouped",
        /// They are stacked, and every bar is 100%.
        Percent = "percent",
    }
}

choices! {
    /// Whether bars, wedges and tiles show their rows as cells.
    Cells {
        /// They are solid, and show their cells only while the rows leave or arrive.
        Auto = "auto",
        /// They always do, and a morph moves every row.
        On = "on",
        /// They never do. Rows leave and arrive as dots.
        Off = "off",
    }
}

/// A column to treat as categories, and their order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "categories: \"COLUMN=a|b|c\", \"COLUMN=file\" or {column, order}")]
#[non_exhaustive]
pub enum Categories {
    /// As on the command line: `COLUMN=a|b|c`, or `COLUMN=file` for the order of the file.
    Text(String),
    /// Values that are not listed follow those that are.
    #[non_exhaustive]
    Ordered {
        /// The column's name.
        column: String,
        /// If it is empty, the order in which the file first has them.
        order: Vec<String>,
    },
}

impl Categories {
    /// These values first, in this order.
    pub fn ordered<S: Into<String>>(column: impl Into<String>, order: impl IntoIterator<Item = S>) -> Self {
        Self::Ordered { column: column.into(), order: order.into_iter().map(Into::into).collect() }
    }

    /// In the order in which the file first has them.
    pub fn in_file_order(column: impl Into<String>) -> Self {
        Self::Ordered { column: column.into(), order: Vec::new() }
    }
}
