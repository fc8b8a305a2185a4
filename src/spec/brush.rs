//! Ways to say which rows are meant.

use std::fmt::Write;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Selects rows. In a list, the ranges and categories of one column unite, and all else intersects.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "a brush: \"COLUMN=LOW..HIGH\", \"COLUMN=a|b\", {column, from, to}, {column, values}, \
                 {columns, outline}, {missing}, {search}, {rows}, {all}, {any} or {not}"
)]
#[non_exhaustive]
pub enum Brush {
    /// As on the command line: `COLUMN=LOW..HIGH`, `COLUMN=a|b`, `COLUMN!=a|b`, or a comparison such as `COLUMN>=5`.
    /// A name or a value may be quoted as in CSV.
    Text(String),
    /// The same with the column apart, so that its name may hold any character.
    #[non_exhaustive]
    Choices {
        /// The column's name.
        column: String,
        /// What would follow the equals sign: `LOW..HIGH`, or `a|b` for categories.
        choices: String,
    },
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
    /// The rows that lack a value.
    #[non_exhaustive]
    Missing {
        /// The column's name.
        missing: String,
    },
    /// The rows whose numbers or times in two columns lie within a polygon.
    #[non_exhaustive]
    Region {
        /// Their names.
        columns: [String; 2],
        /// Its corners, in the units of the data.
        outline: Arc<[[f64; 2]]>,
    },
    /// The rows that hold a phrase, in any column of text or categories and in any case.
    #[non_exhaustive]
    Search {
        /// Commas separate phrases.
        search: String,
    },
    /// Rows by their numbers.
    #[non_exhaustive]
    Rows {
        /// Counted from 0.
        rows: RowList,
    },
    /// The rows that a list selects, whatever stands beside it.
    #[non_exhaustive]
    All {
        /// The list.
        all: Vec<Brush>,
    },
    /// The rows that any of several brushes selects.
    #[non_exhaustive]
    Any {
        /// The brushes.
        any: Vec<Brush>,
    },
    /// The rows that a list does not select.
    #[non_exhaustive]
    Not {
        /// The list.
        not: Vec<Brush>,
    },
}

impl crate::settings::Value for Brush {
    fn add_texts(&self, texts: &mut Vec<String>) {
        match self {
            Self::Text(text) | Self::Missing { missing: text } => texts.push(text.clone()),
            Self::Choices { column, .. } | Self::Range { column, .. } | Self::Values { column, .. } => {
                texts.push(column.clone())
            }
            Self::Region { columns, .. } => texts.extend_from_slice(columns),
            Self::All { all: list } | Self::Any { any: list } | Self::Not { not: list } => list.add_texts(texts),
            Self::Search { .. } | Self::Rows { .. } => {}
        }
    }
}

/// Row numbers, which a story writes as in `"3,7-12"`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
pub struct RowList(pub(crate) Arc<Vec<[u32; 2]>>);

impl RowList {
    /// How many it holds.
    pub fn count(&self) -> usize {
        self.0.iter().map(|[first, last]| (last - first) as usize + 1).sum()
    }
}

impl FromIterator<u32> for RowList {
    fn from_iter<I: IntoIterator<Item = u32>>(rows: I) -> Self {
        let mut rows = Vec::from_iter(rows);
        rows.sort_unstable();
        Self(Arc::new(rows.chunk_by(|a, b| b - a <= 1).map(|run| [run[0], run[run.len() - 1]]).collect()))
    }
}

impl TryFrom<String> for RowList {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let run = |run: &str| {
            let (first, last) = run.split_once('-').unwrap_or((run, run));
            let ends = first.trim().parse().ok().zip(last.trim().parse().ok()).filter(|(first, last)| first <= last);
            ends.map(Into::into).ok_or_else(|| format!("'{run}' is neither a row nor a run such as 7-12"))
        };
        text.split_terminator(',').map(run).collect::<Result<_, _>>().map(|runs| Self(Arc::new(runs)))
    }
}

impl From<RowList> for String {
    fn from(list: RowList) -> Self {
        let mut text = Self::new();
        for &[first, last] in list.0.iter() {
            if first == last { write!(text, "{first},") } else { write!(text, "{first}-{last},") }.ok();
        }
        text.pop();
        text
    }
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

    /// The rows that lack a value in this column.
    pub fn missing(column: impl Into<String>) -> Self {
        Self::Missing { missing: column.into() }
    }

    /// The rows that lie within a polygon, whose corners are values of the two columns.
    pub fn region(columns: [&str; 2], outline: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::Region { columns: columns.map(Into::into), outline: outline.into_iter().collect() }
    }

    /// The rows whose text holds any of these phrases, which commas separate.
    pub fn search(phrases: impl Into<String>) -> Self {
        Self::Search { search: phrases.into() }
    }

    /// These rows, counted from 0.
    pub fn rows(rows: impl IntoIterator<Item = u32>) -> Self {
        Self::Rows { rows: rows.into_iter().collect() }
    }

    /// The rows that these select together.
    pub fn all(brushes: impl IntoIterator<Item = Self>) -> Self {
        Self::All { all: brushes.into_iter().collect() }
    }

    /// The rows that any of these selects.
    pub fn any(brushes: impl IntoIterator<Item = Self>) -> Self {
        Self::Any { any: brushes.into_iter().collect() }
    }

    /// The rows that these together do not select.
    pub fn except(brushes: impl IntoIterator<Item = Self>) -> Self {
        Self::Not { not: brushes.into_iter().collect() }
    }

    /// The column of a range or of categories. A brush written as text has none: only a table can tell where its
    /// column's name ends.
    pub(crate) fn column(&self) -> Option<&str> {
        match self {
            Self::Choices { column, .. } | Self::Range { column, .. } | Self::Values { column, .. } => Some(column),
            _ => None,
        }
    }
}
