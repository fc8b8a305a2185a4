//! Which columns and rows of a table are drawn, and how.

use serde::{Deserialize, Serialize};

use std::collections::BTreeMap;

use super::{DotsSpec, is_default};

/// The data flags. Columns are given by name, and rows count from 0.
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
}

fn text_or_number<'a, D: serde::Deserializer<'a>>(from: D) -> Result<Option<String>, D::Error> {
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

/// Selects rows by one column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "a brush: \"COLUMN=LOW..HIGH\", \"COLUMN=a|b\", {column, from, to} or {column, values}"
)]
#[non_exhaustive]
pub enum Brush {
    /// As on the command line: `COLUMN=LOW..HIGH`, or `COLUMN=a|b` for categories.
    Text(String),
    /// Numbers, or times in milliseconds since 1970. Both ends are included.
    #[non_exhaustive]
    Range {
        /// The column's name.
        column: String,
        /// The least value.
        from: f64,
        /// The greatest value.
        to: f64,
    },
    /// Categories.
    #[non_exhaustive]
    Values {
        /// The column's name.
        column: String,
        /// The categories to keep.
        values: Vec<String>,
    },
}

impl Brush {
    /// The rows whose value lies from `from` to `to`, inclusive.
    pub fn range(column: impl Into<String>, from: f64, to: f64) -> Self {
        Self::Range { column: column.into(), from, to }
    }

    /// The rows in any of these categories.
    pub fn values<S: Into<String>>(column: impl Into<String>, values: impl IntoIterator<Item = S>) -> Self {
        Self::Values { column: column.into(), values: values.into_iter().map(Into::into).collect() }
    }
}
