//! Which columns and rows of a table are drawn, and how.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Brush, DotsSpec, Projection, within};
use crate::settings::{Settings, Value};

/// More bins than this would be thinner than a pixel on any screen.
pub(crate) const MOST_BINS: usize = 5000;
/// Places are kept in 32 bits, which would show beyond this.
pub(crate) const MOST_MAGNIFIED: f64 = 200.0;

/// The one list of a chart's settings. It is handed to the macros that make `ChartSpec` and `Step`.
macro_rules! chart_settings {
    ($then:ident) => {
        $then! {
            // A step of a story may have its own value of each of these.
            {
                /// The column that colours the rows.
                pub color: Option<String> => { topic: Topic::Data, form: "COL", aliases: &["colour"], invalidates: Colors },
                /// The column that names the rows. By default it is a column of text.
                pub label: Option<String> => { topic: Topic::Data, form: "COL" },
                /// A column that says how many times each row counts.
                pub weight: Option<String> => { topic: Topic::Data, form: "COL" },
                /// Rows to follow, counted from 0. The first is orange and the second purple.
                pub highlight: Vec<usize> => { topic: Topic::Data, form: "ROW,ROW", invalidates: Followed },
                /// More rows to follow, by their labels or their keys.
                pub highlight_names: Vec<String> => { topic: Topic::Data, form: "NAME,NAME", invalidates: Followed },
                /// Columns to draw on a logarithmic scale.
                pub log: Vec<String> => { topic: Topic::Data, form: "COL", invalidates: Scales },
                /// Columns whose axis runs the other way.
                pub flip: Vec<String> => { topic: Topic::Data, form: "COL" },
                /// Selects rows by a range with its ends included, by categories as in `COL=a|b` and `COL!=a|b`, or by
                /// a comparison such as `COL>=5`. Brushes with `=` on one column unite, and all others intersect.
                pub brushes: Vec<Brush> => {
                    topic: Topic::Data, form: "COL=LO..HI", singular: "brush", invalidates: Selection, is_universal: true,
                },
                /// With more rows than this, their density is drawn in place of lines. By default it is 2,000.
                pub max_lines: Option<usize> => { topic: Topic::Data, form: "N", range: 0.0..=1e6 },
                /// Keeps only some rows, chosen as a brush chooses them, such as `COL!=a` or `COL>=5`. The scales and
                /// the totals follow.
                pub filters: Vec<Brush> => {
                    topic: Topic::Chart, form: "COL=LO..HI", singular: "filter", invalidates: Rows, is_universal: true,
                },
                /// What a column's axis or colour ramp spans. Either end may be left open.
                pub domains: Vec<Brush> => { topic: Topic::Chart, form: "COL=LO..HI", singular: "domain", invalidates: Scales },
                /// The percentage of rows that every axis without a domain leaves out at each end.
                pub trim: Option<f64> => { topic: Topic::Chart, form: "PERCENT", range: 0.0..=49.9, invalidates: Scales },
                /// About how many round bins numbers and times are grouped into. By default it suits the data.
                pub bins: Option<usize> => {
                    topic: Topic::Chart, form: "N", range: 1.0..=MOST_BINS as f64, invalidates: Scales,
                    replaces: &["bin_width"], needs: "numbers or times to group by",
                },
                /// The exact width of a bin, such as `0.1`, `15min` or `1y`. Edges lie at its multiples.
                #[serde(default, deserialize_with = "text_or_number")]
                #[schemars(extend("type" = ["string", "number"]))]
                pub bin_width: Option<String> => {
                    topic: Topic::Chart, form: "W", invalidates: Scales, replaces: &["bins"], needs: "numbers or times to group by",
                },
                /// Columns to treat as categories, in a given order, or with `COL=file` in the order of the file.
                pub categories: Vec<Categories> => {
                    topic: Topic::Chart, form: "COL=a|b|c", invalidates: Scales, is_universal: true,
                },
                /// How the colour divides bars. By default counts and sums are stacked, and other aggregates grouped.
                pub bars: Option<Bars> => {
                    topic: Topic::Chart, needs: "bars, and a colour of categories. Only counts and sums stack",
                },
                /// Whether bars, wedges and tiles show their rows as cells. By default they are solid at rest.
                pub cells: Option<Cells> => {
                    topic: Topic::Chart, needs: "bars, wedges or tiles, and `on` needs at most 60,000 rows",
                },
                /// A column whose groups each get a panel of their own, on shared scales.
                pub split: Option<String> => { topic: Topic::Chart, form: "COL" },
                /// A line across the plot at a value of one of its axes, perhaps with a label after `#`.
                #[serde(default, alias = "rule", deserialize_with = "super::chart::one_or_several")]
                #[schemars(extend("type" = ["string", "array"]))]
                pub rules: Vec<String> => {
                    topic: Topic::Chart, form: "COL=VALUE#LABEL", singular: "rule", needs: "an axis of that column",
                },
                /// A shaded band across the plot between two values of one of its axes, perhaps with a label after `#`.
                #[serde(default, alias = "band", deserialize_with = "super::chart::one_or_several")]
                #[schemars(extend("type" = ["string", "array"]))]
                pub bands: Vec<String> => {
                    topic: Topic::Chart, form: "COL=LO..HI#LABEL", singular: "band", needs: "an axis of that column",
                },
                /// A line that is fitted to the marks of each colour.
                pub trend: Option<Trend> => {
                    topic: Topic::Chart, needs: "a scatterplot or a line chart with numbers or times along both axes",
                },
                /// Magnifies a view that has no axis to narrow: the middle of what is shown, as x and y from 0 to 1
                /// with y down, and the magnification.
                pub zoom: Option<[f64; 3]> => {
                    topic: Topic::Chart, form: "X,Y,TIMES", invalidates: Magnification, is_rare: true,
                },
                /// Orders bars and wedges by size. By default they keep the order of their names.
                pub sort: Option<Sort> => { topic: Topic::Views },
                /// Shows only so many of the largest groups as horizontal bars, or of the smallest if they are sorted
                /// ascending. Through time they are a race.
                pub top: Option<usize> => { topic: Topic::Views, form: "N", range: 1.0..=100.0, needs: "the bar view" },
                /// One turn of a spiral: a length of time such as `24h` or `1 week`, or a number. By default it is
                /// found in the data.
                #[serde(default, deserialize_with = "text_or_number")]
                #[schemars(extend("type" = ["string", "number"]))]
                pub period: Option<String> => { topic: Topic::Views, invalidates: Pose },
                /// The two columns of a facet to highlight, in a scatterplot matrix or a hyperbox.
                pub facet: Option<[String; 2]> => { topic: Topic::Views, form: "A,B", invalidates: Pose },
                /// The lengths of the axes of a scatterplot matrix or a hyperbox, where they are not 1. Zero hides one.
                pub lengths: BTreeMap<String, f64> => { topic: Topic::Views, form: "COL=N", invalidates: Pose, is_rare: true },
                /// The angles of a hyperbox's axes, in degrees from 0 to 90, where they are not evenly spaced.
                pub angles: BTreeMap<String, f64> => { topic: Topic::Views, form: "COL=N", invalidates: Pose, is_rare: true },
                /// GeoJSON or TopoJSON, for a choropleth or to draw under a map's points. By default, the world's countries.
                pub regions: Option<PathBuf> => { topic: Topic::Views, form: "SHAPES" },
                /// Which object of a TopoJSON file holds the regions, such as `counties`.
                pub layer: Option<String> => { topic: Topic::Views, form: "NAME", needs: "a map or a choropleth with regions" },
                /// How a map is projected. By default it suits the extent of the points.
                pub projection: Option<Projection> => { topic: Topic::Views },
                /// Without a key, rows are events. This shows those of the last so long: `1d`, `90min` or a number.
                #[serde(default, deserialize_with = "text_or_number")]
                #[schemars(extend("type" = ["string", "number"]))]
                pub window: Option<String> => { topic: Topic::Time, form: "SPAN", replaces: &["cumulative"] },
                /// Without a key, rows are events. This shows all the events so far.
                pub cumulative: bool => { topic: Topic::Time, replaces: &["window"] },
                /// What a key has at a time that it skips. By default the gap is bridged.
                pub gaps: Option<Gaps> => { topic: Topic::Time, needs: "marks that follow a key through time" },
                /// The marks of highlighted rows leave their paths through time.
                pub trails: bool => {
                    topic: Topic::Time, needs: "a scatterplot or a map that plays with a key, and rows to highlight",
                },
                /// Squeezes all the columns into the frame, where they would otherwise scroll.
                pub fit_columns: bool => {},
                /// How far columns that overflow are scrolled, from 0 to 1.
                pub scroll: f64 => { range: 0.0..=1.0, invalidates: Pose },
                /// The row at the top of a table that overflows.
                pub top_row: f64 => { range: 0.0..=1e12, invalidates: Pose },
                /// How the dots of a graph become the lines of parallel coordinates.
                pub dots: DotsSpec => {},
            }
            // These hold for a whole story. A step names its columns in its view, and its `time` is a moment.
            {
                /// The columns to draw, in order. By default, those that make sense. Quote a name with a comma as in CSV.
                pub columns: Vec<String> => { topic: Topic::Data, form: "A,B,C", invalidates: Scales, replaces: &["columns"] },
                /// The column of times or numbers that an animation, or a step with a `time`, plays through.
                pub time: Option<String> => { topic: Topic::Time, form: "COL" },
                /// Rows that agree in this column, or in all of several, are one mark, through time and from one file to
                /// the next.
                #[serde(default, deserialize_with = "text_or_names")]
                #[schemars(extend("type" = ["string", "array"], "items" = { "type": "string" }))]
                pub key: Option<String> => { topic: Topic::Time, form: "COL,COL", is_universal: true },
                /// Whether the rows are cells of a larger table, and their `weight` counts its rows. The line under the
                /// title then says so, and the files of a story's steps are matched line by line.
                pub reduced: bool => {},
                /// Whether a time without an offset, in a brush that is still text, is in UTC, as in a story of version 1.
                pub(crate) brushes_in_utc: bool => {},
            }
        }
    };
}

macro_rules! chart_spec {
    ({ $($of_steps:tt)+ } { $($of_stories:tt)+ }) => {
        settings! {
            /// Which columns and rows of a table are drawn, and how. Columns are given by name, and rows count from 0.
            #[serde(default)]
            pub struct ChartSpec { $($of_stories)+ $($of_steps)+ }
        }
    };
}
chart_settings!(chart_spec);

impl ChartSpec {
    /// Refuses what no data could make sense of.
    pub(crate) fn check(&self) -> crate::Result<()> {
        if let Some([x, y, times]) = self.zoom {
            [x, y].into_iter().try_for_each(|share| within("the middle of the zoom", share, 0.0, 1.0))?;
            within("the zoom's magnification", times, 1.0, MOST_MAGNIFIED)?;
        }
        self.check_declared()
    }
}

pub(super) fn text_or_number<'a, D: serde::Deserializer<'a>>(from: D) -> Result<Option<String>, D::Error> {
    let value = toml::Value::deserialize(from)?;
    Ok(Some(value.as_str().map_or_else(|| value.to_string(), str::to_owned)))
}

/// A list of texts, or just one.
pub(super) fn one_or_several<'de, D: serde::Deserializer<'de>, T: Value>(from: D) -> Result<T, D::Error> {
    T::read(&serde_json::Value::deserialize(from)?, ChartSpec::rules.declared).map_err(serde::de::Error::custom)
}

/// A text, or a list of names as the text that lists them.
fn text_or_names<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a column's name, or a list of names")]
    enum Given {
        Text(String),
        Names(Vec<String>),
    }
    Ok(Option::<Given>::deserialize(from)?.map(|given| match given {
        Given::Text(text) => text,
        Given::Names(names) => crate::quoting::join_names(&names),
    }))
}

choices! {
    /// What a key has at a time that it skips.
    Gaps {
        /// Its numbers are interpolated.
        Bridge = "bridge",
        /// It keeps its last numbers, also after its last time.
        Hold = "hold",
        /// It is left out.
        Drop = "drop",
        /// It counts as zero.
        Zero = "zero",
    }
}

choices! {
    /// How a trend is fitted.
    Trend {
        /// A straight line, by least squares.
        Linear = "linear",
        /// A curve, by local regression.
        Smooth = "smooth",
    }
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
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

impl Value for Categories {
    fn add_texts(&self, texts: &mut Vec<String>) {
        let (Self::Text(text) | Self::Ordered { column: text, .. }) = self;
        texts.push(text.clone());
    }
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
