//! Text that is pinned to a part of a chart.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::chart::text_or_number;

/// A few words that travel with a row, a bar or a place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Written", into = "Written")]
#[non_exhaustive]
pub struct Note {
    /// What it says.
    pub text: String,
    /// What it points at.
    pub anchor: Anchor,
    /// From there to the middle of its text, in points to the right and down. By default it keeps clear of labels.
    pub offset: Option<[f64; 2]>,
}

/// What a note points at.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Anchor {
    /// A row, counted from 0.
    Row(usize),
    /// The first row that has this name or key.
    Named(String),
    /// A bar or a wedge, by its label.
    Bar(String),
    /// A place on both axes, each written as a number, a time or a category. On a map, a longitude and a latitude.
    Place([String; 2]),
}

impl Note {
    /// A note that points at `anchor`.
    pub fn new(text: impl Into<String>, anchor: Anchor) -> Self {
        Self { text: text.into(), anchor, offset: None }
    }
}

#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Written {
    text: String,
    #[schemars(with = "Option<serde_json::Value>")]
    row: Option<toml::Value>,
    #[serde(default, deserialize_with = "text_or_number")]
    #[schemars(extend("type" = ["string", "number"]))]
    bar: Option<String>,
    #[schemars(with = "Option<[serde_json::Value; 2]>")]
    at: Option<[toml::Value; 2]>,
    offset: Option<[f64; 2]>,
}

impl TryFrom<Written> for Note {
    type Error = &'static str;

    fn try_from(Written { text, row, bar, at, offset }: Written) -> Result<Self, Self::Error> {
        let written = |value: toml::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let anchor = match (row, bar, at) {
            (Some(toml::Value::Integer(row @ 0..)), None, None) => Anchor::Row(row as usize),
            (Some(toml::Value::String(name)), None, None) => Anchor::Named(name),
            (None, Some(label), None) => Anchor::Bar(label),
            (None, None, Some(place)) => Anchor::Place(place.map(written)),
            _ => return Err("a note needs just one of `row` (a number from 0, or a name), `bar` and `at`"),
        };
        if offset.iter().flatten().any(|points| !(-1e5..1e5).contains(points)) {
            return Err("a note's `offset` is two numbers of points, such as [40, -30]");
        }
        Ok(Self { text, anchor, offset })
    }
}

impl From<Note> for Written {
    fn from(Note { text, anchor, offset }: Note) -> Self {
        let bare = Self { text, offset, ..Self::default() };
        match anchor {
            Anchor::Row(row) => Self { row: Some((row as i64).into()), ..bare },
            Anchor::Named(name) => Self { row: Some(name.into()), ..bare },
            Anchor::Bar(label) => Self { bar: Some(label), ..bare },
            Anchor::Place(place) => Self { at: Some(place.map(Into::into)), ..bare },
        }
    }
}
