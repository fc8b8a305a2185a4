//! Views: their kinds, the channels that each kind declares, and a view's text.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{ChartSpec, Overrides};
use crate::Error;
use crate::quoting::{join_names, split_names};
use crate::settings::Setting;

/// What a channel does with its column, which decides the columns that suit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Any number of columns of any kind, each an axis.
    Axes,
    /// Any column, along the x or the y axis.
    Position,
    /// Any column, to group the rows by.
    Group,
    /// The names or codes of regions, to group the rows by.
    Region,
    /// Any number of columns to group by, outermost first. With none, the data's own hierarchy.
    Levels,
    /// Any column, along which a series runs.
    Time,
    /// Numbers or times, with a value for each row.
    Quantity,
    /// Numbers to aggregate over a group. Pickers suggest the named aggregate. Without a column, rows are counted.
    Measure(&'static str),
    /// Numbers, as the areas of dots.
    Size,
    Longitude,
    Latitude,
}

/// A place for a column in a view, as `X` is in `scatter:X,Y`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Channel {
    /// In help.
    pub name: &'static str,
    /// In the window.
    pub label: &'static str,
    pub role: Role,
    pub is_optional: bool,
}

impl Channel {
    const AXES: Self = Self::new("A,B", "Columns", Role::Axes);
    const X: Self = Self::new("X", "X", Role::Position);
    const Y: Self = Self::new("Y", "Y", Role::Position);
    const GROUP: Self = Self::new("GROUP", "Group", Role::Group);
    const REGION: Self = Self::new("REGION", "Region", Role::Region);
    const LEVELS: Self = Self::new("GROUP", "Group", Role::Levels);
    const TIME: Self = Self::new("TIME", "Along", Role::Time);
    const QUANTITY: Self = Self::new("VALUE", "Value", Role::Quantity);
    const SUM: Self = Self::new("VALUE", "Value", Role::Measure("sum"));
    const MEAN: Self = Self::new("VALUE", "Value", Role::Measure("mean"));
    const SIZE: Self = Self::new("SIZE", "Size", Role::Size);
    const LONGITUDE: Self = Self::new("LONGITUDE", "Longitude", Role::Longitude);
    const LATITUDE: Self = Self::new("LATITUDE", "Latitude", Role::Latitude);

    const fn new(name: &'static str, label: &'static str, role: Role) -> Self {
        Self { name, label, role, is_optional: false }
    }

    const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    pub fn takes_several(&self) -> bool {
        matches!(self.role, Role::Axes | Role::Levels)
    }
}

/// What a view draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MarkKind {
    /// A dot or a point of a line for each row.
    Dots,
    /// Text, a line or a stroke for each row.
    Strokes,
    // Each of these is a shape for a group of rows.
    Bars,
    Wedges,
    Tiles,
    Areas,
    Regions,
}

/// One line of `view_list`.
pub(crate) struct ViewDeclaration {
    /// In a view's text.
    pub name: &'static str,
    /// In a sentence.
    pub title: &'static str,
    pub channels: &'static [Channel],
    pub marks: MarkKind,
    /// The demo data, the columns and the colour that show it in the picker and in the tests.
    pub example: [&'static str; 3],
    /// The settings that the window offers for it, beside those of every view.
    pub options: &'static [Setting],
    /// Whether counts on a grid of its channels draw it as the rows do, so that Python can leave those in their engine.
    pub reduces: bool,
}

macro_rules! view_kinds {
    ($($(#[$doc:meta])* $kind:ident in $module:ident {
        name: $name:literal, title: $title:literal, channels: [$($channel:ident $(.$optional:ident())?),*],
        marks: $marks:expr, example: $example:expr, options: [$($option:ident),*], reduces: $reduces:literal,
    })+) => {
        /// The kinds of chart.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ViewKind {
            $($(#[$doc])* $kind,)+
        }

        impl ViewKind {
            pub(crate) const ALL: [Self; [$($name),+].len()] = [$(Self::$kind),+];
        }

        static DECLARATIONS: [ViewDeclaration; ViewKind::ALL.len()] = {
            use MarkKind::*;
            [$(ViewDeclaration {
                name: $name,
                title: $title,
                channels: &[$(Channel::$channel $(.$optional())?),*],
                marks: $marks,
                example: $example,
                options: &[$(ChartSpec::$option),*],
                reduces: $reduces,
            }),+]
        };
    };
}
view_list!(view_kinds);

impl ViewKind {
    pub(crate) fn declared(self) -> &'static ViewDeclaration {
        &DECLARATIONS[self as usize]
    }

    /// Its name in a view's text, such as `scatter`.
    pub fn name(self) -> &'static str {
        self.declared().name
    }

    pub(crate) fn title(self) -> &'static str {
        self.declared().title
    }

    pub(crate) fn has_role(self, role: Role) -> bool {
        self.declared().channels.iter().any(|channel| channel.role == role)
    }

    /// Whether the window offers this setting for it.
    pub(crate) fn offers(self, setting: &Setting) -> bool {
        self.declared().options.contains(setting)
    }

    /// How it is written with its channels, such as `bar:GROUP[,VALUE]`.
    pub(crate) fn form(self) -> String {
        let mut form = self.name().to_owned();
        let mut separator = ":";
        for channel in self.declared().channels {
            let name = format!("{}{}", channel.name, if channel.takes_several() { ",..." } else { "" });
            let leads = channel.is_optional && separator == ":";
            form += &match channel.is_optional {
                true if leads => format!(":[{name},]"),
                true => format!("[,{name}]"),
                false => format!("{separator}{name}"),
            };
            separator = if leads { "" } else { "," };
        }
        form
    }

    /// A chart of the demo data that shows what it is.
    pub(crate) fn example(self) -> super::Spec {
        let [data, columns, color] = self.declared().example;
        let mut spec =
            super::Spec::chart(format!("demo:{data}"), View { columns: split_names(columns), ..self.into() });
        spec.chart.color = (!color.is_empty()).then(|| color.into());
        spec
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

impl View {
    /// Each of its kind's channels with its column. A channel that takes several columns gets the first of them.
    pub(crate) fn bound(&self) -> Vec<(Channel, Option<&str>)> {
        let channels = self.kind.declared().channels;
        // An optional channel before a required one, as in `line:[TIME,]VALUE`, is filled last.
        let skips_first =
            channels.first().is_some_and(|first| first.is_optional) && self.columns.len() < channels.len();
        let column = |index: usize| self.columns.get(index.checked_sub(skips_first.into())?).map(String::as_str);
        channels.iter().enumerate().map(|(index, channel)| (*channel, column(index))).collect()
    }
}

impl crate::settings::Value for View {
    fn add_texts(&self, texts: &mut Vec<String>) {
        texts.extend_from_slice(&self.columns);
    }
}

impl schemars::JsonSchema for View {
    fn schema_name() -> Cow<'static, str> {
        "View".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let names = ViewKind::ALL.map(ViewKind::name);
        let any_case =
            |name: &str| String::from_iter(name.chars().map(|own| format!("[{}{own}]", own.to_ascii_uppercase())));
        schemars::json_schema!({
            "type": "string",
            "description": format!("A kind of chart, and perhaps its columns: {}", ViewKind::ALL.map(ViewKind::form).join(", ")),
            "pattern": format!("^ *({}) *(:|$)", names.map(any_case).join("|")),
            "examples": names.to_vec(),
        })
    }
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
        let Some(kind) = ViewKind::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name.trim())) else {
            let names = ViewKind::ALL.map(ViewKind::name).join(", ");
            return Err(Error::setting(format!("there is no view called '{name}'; the views are {names}")));
        };
        Ok(Self { columns: split_names(columns), ..kind.into() })
    }
}

impl fmt::Display for View {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.columns.is_empty() { "" } else { ":" };
        write!(out, "{}{colon}{}", self.kind.name(), join_names(&self.columns))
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
