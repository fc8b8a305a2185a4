//! Views, and the morph from one to another.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::pairs;
use super::{Overrides, split_names, within};
use crate::Error;
use crate::timing::Easing;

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
    /// How each mark speeds up and slows down. For a designed pair, it paces the whole sequence.
    pub easing: Option<Easing>,
    /// For pairs with no design of their own: the share of the time, below 1, by which the last mark starts after
    /// the first. `None` is 0.25 for rows that go to other axes in stages, and otherwise 0.
    pub stagger: Option<f64>,
    /// Holds a table or a scatterplot matrix still in a mixed state, with just these columns turned.
    #[serde(default)]
    pub axes: Option<Vec<String>>,
}

impl MorphSpec {
    /// A staged morph.
    pub fn new(from: impl Into<View>, to: impl Into<View>) -> Self {
        Self { from: from.into(), to: to.into(), timing: Timing::default(), easing: None, stagger: None, axes: None }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        within("stagger", self.stagger.unwrap_or(0.0), 0.0, 0.95)
    }

    /// The two views of a designed pair show the same columns, so if only one names any, the other takes them.
    pub(crate) fn sharing_columns(&self) -> Self {
        let mut shared = self.clone();
        if pairs::is_designed(self.from.kind, self.to.kind)
            && (self.from.columns.is_empty() || self.to.columns.is_empty())
        {
            shared.from.columns.extend_from_slice(&self.to.columns);
            shared.to.columns.extend_from_slice(&self.from.columns);
        }
        shared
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

macro_rules! view_kinds {
    ($($(#[$doc:meta])* $kind:ident = $name:literal, $title:literal, $columns:literal, $module:ident;)+) => {
        /// The kinds of chart.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ViewKind {
            $($(#[$doc])* $kind,)+
        }

        impl ViewKind {
            /// Each with its name on the command line, and its name in a sentence.
            pub(crate) const ALL: [(Self, &str, &str); [$($name),+].len()] = [$((Self::$kind, $name, $title)),+];

            /// The columns that it takes, as the help shows them.
            pub(crate) fn usage(self) -> &'static str {
                [$($columns),+][self as usize]
            }
        }
    };
}
view_list!(view_kinds);

impl ViewKind {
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
    /// What a step of a story puts in place of the chart's own settings.
    pub(crate) overrides: Box<Overrides>,
}

impl From<ViewKind> for View {
    fn from(kind: ViewKind) -> Self {
        Self { kind, columns: Vec::new(), overrides: Box::default() }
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
        Ok(Self { columns: split_names(columns), ..kind.into() })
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
