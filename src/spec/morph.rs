//! Views, and the morph from one to another.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::split_names;
use crate::Error;

/// A morph from one view of the data to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct MorphSpec {
    /// The view at the start.
    pub from: View,
    /// The view at the end.
    pub to: View,
    /// In steps, or all at once.
    #[serde(default)]
    pub timing: Timing,
    /// Holds a table still in a mixed state, with just these columns as axes.
    #[serde(default)]
    pub axes: Option<Vec<String>>,
}

impl MorphSpec {
    /// A staged morph.
    pub fn new(from: impl Into<View>, to: impl Into<View>) -> Self {
        Self { from: from.into(), to: to.into(), timing: Timing::default(), axes: None }
    }
}

/// How a morph spends its time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Timing {
    /// The pair's designed sequence.
    #[default]
    Staged,
    /// Everything changes at once.
    Basic,
}

/// The kinds of chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViewKind {
    /// Rows and columns of text.
    Table,
    /// Parallel coordinates.
    Parallel,
}

impl ViewKind {
    /// Each with its name on the command line, and its name in a sentence.
    pub(crate) const ALL: [(Self, &str, &str); 2] =
        [(Self::Table, "table", "Table"), (Self::Parallel, "parallel", "Parallel coordinates")];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub(crate) fn title(self) -> &'static str {
        Self::ALL[self as usize].2
    }
}

/// A kind of chart, and perhaps its columns. As text it is `parallel` or `parallel:a,b,c`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub struct View {
    /// The kind of chart.
    pub kind: ViewKind,
    /// If it is empty, the chart's columns.
    pub columns: Vec<String>,
}

impl From<ViewKind> for View {
    fn from(kind: ViewKind) -> Self {
        Self { kind, columns: Vec::new() }
    }
}

impl FromStr for View {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, columns) = text.split_once(':').unwrap_or((text, ""));
        let Some(&(kind, ..)) = ViewKind::ALL.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name.trim()))
        else {
            let names = ViewKind::ALL.map(|(_, name, _)| name).join(", ");
            return Err(Error::setting(format!("there is no view called '{name}'; the views are {names}")));
        };
        Ok(Self { kind, columns: split_names(columns) })
    }
}

impl fmt::Display for View {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.kind.name())?;
        for (index, name) in self.columns.iter().enumerate() {
            out.write_str(if index == 0 { ":" } else { "," })?;
            if name.contains([',', '"', '\n']) {
                write!(out, "\"{}\"", name.replace('"', "\"\""))?;
            } else {
                out.write_str(name)?;
            }
        }
        Ok(())
    }
}

impl TryFrom<String> for View {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<View> for String {
    fn from(view: View) -> Self {
        view.to_string()
    }
}
