//! Settings are declared once, as the fields of a `settings!` struct.
//!
//! A field's name, type and doc comment, and the [`Declaration`] after its `=>`, give its key in a story, its entry in
//! the JSON Schema, its flag, its Python keyword, its range check, and what must be worked out again when it changes.
//! The struct also gets a constant of the field's name, such as `ChartSpec::bin_width`, by which code and messages
//! refer to the setting.

#[macro_use]
mod choices;
mod value;

use std::ops::RangeInclusive;

pub(crate) use self::value::{Kind, Value, Visitor};
use crate::{Error, Result};

/// What must be worked out again when a setting changes, from the least work to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Invalidates {
    /// Which rows are followed. No mark changes.
    Followed,
    /// How far the finished picture is magnified.
    Magnification,
    /// How a figure that has been laid out is scrolled or turned.
    Pose,
    /// Which rows are selected.
    Selection,
    /// The colours of the rows.
    Colors,
    /// Which marks there are, and where they lie.
    Marks,
    /// The scales and bins that marks are placed by.
    Scales,
    /// Which rows there are.
    Rows,
}

/// The group that a setting is offered in. Each command offers some of these, and each is a heading in its help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    /// Only stories and gestures set it.
    None,
    Ends,
    Motion,
    Sampling,
    Map,
    Treemap,
    Graph,
    Time,
    Views,
    Data,
    Chart,
    Dots,
    Output,
    Look,
    /// The part of a look that only charts have.
    Wording,
    Reading,
}

/// What is known of a setting beside its type. A declaration gives only what differs from [`Declaration::USUAL`].
#[derive(Debug)]
pub(crate) struct Declaration {
    /// The name of its field.
    pub name: &'static str,
    pub doc: &'static str,
    /// Its default as it is written in the declaration, if that is not the default of its type.
    pub default: &'static str,
    pub topic: Topic,
    /// How its value is written in help, such as `COL=LO..HI`. Text is split at commas if this has one.
    pub form: &'static str,
    /// The name of one item of a list, where a flag and a keyword use that: `brush` for `brushes`.
    pub singular: &'static str,
    pub aliases: &'static [&'static str],
    pub invalidates: Invalidates,
    pub range: RangeInclusive<f64>,
    /// Refuses text that has the right type but makes no sense.
    pub check: fn(&str) -> Result<(), String>,
    /// The settings that it cannot go with, and that it clears where it overrides a story. A list that names itself
    /// replaces the story's list, and any other adds to it.
    pub replaces: &'static [&'static str],
    /// What it needs to have an effect, for the warning that it has none.
    pub needs: &'static str,
    /// Whether it has an effect on every view. Otherwise a view that uses it says so in its `heeds`.
    pub is_universal: bool,
    pub is_required: bool,
    /// Whether short help leaves it out.
    pub is_rare: bool,
    /// Whether its value may look like a flag, as a title or the time zone `-05:00` may.
    pub may_start_with_dash: bool,
}

impl Declaration {
    pub const USUAL: Self = Self {
        name: "",
        doc: "",
        default: "",
        topic: Topic::None,
        form: "",
        singular: "",
        aliases: &[],
        invalidates: Invalidates::Marks,
        range: f64::NEG_INFINITY..=f64::INFINITY,
        check: |_| Ok(()),
        replaces: &[],
        needs: "",
        is_universal: false,
        is_required: false,
        is_rare: false,
        may_start_with_dash: false,
    };

    /// Its key in a story.
    pub fn key(&self) -> String {
        self.name.replace('_', "-")
    }

    /// The name that flags and keywords are made from.
    pub fn word(&self) -> &'static str {
        if self.singular.is_empty() { self.name } else { self.singular }
    }
}

/// A setting, as code and messages refer to it.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub declared: &'static Declaration,
    /// The column that it was given for, if it is given for each column, as a logarithmic scale is.
    pub column: Option<String>,
    /// A value that a message advises.
    pub value: Option<String>,
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        self.is(other) && self.column == other.column && self.value == other.value
    }
}

impl Setting {
    pub const fn new(declared: &'static Declaration) -> Self {
        Self { declared, column: None, value: None }
    }

    /// Whether the two are the same setting, whatever their columns and values.
    pub fn is(&self, other: &Self) -> bool {
        self.declared.name == other.declared.name
    }

    pub fn of_column(self, name: &str) -> Self {
        Self { column: Some(name.to_owned()), ..self }
    }

    pub fn with_value(self, value: impl ToString) -> Self {
        Self { value: Some(value.to_string()), ..self }
    }

    /// Refuses a number outside the declared range, and NaN.
    pub fn check_number(&self, number: f64) -> Result<()> {
        let (least, most) = (self.declared.range.start(), self.declared.range.end());
        if self.declared.range.contains(&number) {
            return Ok(());
        }
        Err(Error::setting(message![self.clone(), format!(" must be from {least} to {most}, not {number}")]))
    }
}

impl schemars::transform::Transform for Setting {
    /// Adds the declared range to the setting's entry in the JSON Schema.
    fn transform(&mut self, schema: &mut schemars::Schema) {
        let range = &self.declared.range;
        for (key, end) in [("minimum", range.start()), ("maximum", range.end())] {
            if end.is_finite() {
                schema.insert(key.into(), (*end).into());
            }
        }
    }
}

/// Refuses two settings of which one replaces the other.
pub(crate) fn refuse_rivals(given: &[Setting]) -> Result<()> {
    for setting in given {
        let is_rival =
            |other: &&Setting| !other.is(setting) && setting.declared.replaces.contains(&other.declared.name);
        if let Some(rival) = given.iter().find(is_rival) {
            return Err(Error::setting(message!["give either ", setting.clone(), " or ", rival.clone(), ", not both"]));
        }
    }
    Ok(())
}

/// A `Setting` for something that no spec holds, such as the frame of a still, so that a message can name it.
macro_rules! setting {
    ($name:literal $(, $property:ident: $value:expr)*) => {{
        use $crate::settings::{Declaration, Setting};
        Setting::new(&Declaration { name: $name, $($property: $value,)* ..Declaration::USUAL })
    }};
}

/// Declares a struct of settings. The module's doc says what follows from it. A story holds only the settings that are
/// not at their defaults.
macro_rules! settings {
    ($(#[$meta:meta])* pub struct $name:ident { $(
        $(#[doc = $doc:literal])+
        $(#[serde $serde:tt] $(#[schemars $schemars:tt])?)?
        $visibility:vis $field:ident: $kind:ty $(= $default:expr)? => { $($property:ident: $value:expr),* $(,)? },
    )+ }) => {
        #[derive(Clone, Debug, PartialEq, serde::Deserialize, schemars::JsonSchema)]
        #[serde(deny_unknown_fields, rename_all = "kebab-case")]
        $(#[$meta])*
        #[non_exhaustive]
        pub struct $name { $(
            $(#[doc = $doc])+
            $(#[serde $serde] $(#[schemars $schemars])?)?
            #[schemars(transform = $name::$field.clone())]
            $visibility $field: $kind,
        )+ }

        #[allow(non_upper_case_globals, unused_imports)]
        impl $name { $(
            pub(crate) const $field: $crate::settings::Setting = {
                use $crate::settings::{Declaration, Invalidates::*, Setting, Topic};
                Setting::new(&Declaration {
                    name: stringify!($field),
                    doc: concat!($($doc),+),
                    default: concat!($(stringify!($default))?),
                    $($property: $value,)*
                    ..Declaration::USUAL
                })
            };
        )+ }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: settings!(@default $($default)?),)+ }
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeMap;
                let default = Self::default();
                let mut table = serializer.serialize_map(None)?;
                $(if self.$field != default.$field || Self::$field.declared.is_required {
                    table.serialize_entry(&Self::$field.declared.key(), &self.$field)?;
                })+
                table.end()
            }
        }

        impl $crate::settings::Value for $name {
            fn visit(&mut self, _: &$crate::settings::Setting, visitor: &mut $crate::settings::Visitor) {
                $($crate::settings::Value::visit(&mut self.$field, &Self::$field, visitor);)+
            }

            fn compare(&self, other: &Self, _: &$crate::settings::Setting, found: &mut Vec<$crate::settings::Setting>) {
                $($crate::settings::Value::compare(&self.$field, &other.$field, &Self::$field, found);)+
            }

            fn check_range(&self, _: &$crate::settings::Setting) -> $crate::Result<()> {
                $($crate::settings::Value::check_range(&self.$field, &Self::$field)?;)+
                Ok(())
            }
        }

        impl $crate::settings::Settings for $name {
            fn take_given(&mut self, other: &Self) {
                let default = Self::default();
                $(if other.$field != default.$field { self.$field = other.$field.clone() })+
            }
        }
    };
    (@default) => { Default::default() };
    (@default $default:expr) => { $default };
}

/// A struct that `settings!` has declared. Its methods also reach the settings of the structs inside it.
pub(crate) trait Settings: Value + Default {
    /// Takes those of another's settings that are not at their defaults.
    fn take_given(&mut self, other: &Self);

    /// Hands each setting to the visitor, with its field.
    fn visit_all(&mut self, visitor: &mut Visitor) {
        self.visit(&setting!(""), visitor);
    }

    /// The settings whose values differ.
    fn differences(&self, other: &Self) -> Vec<Setting> {
        let mut found = Vec::new();
        self.compare(other, &setting!(""), &mut found);
        found
    }

    /// Whether a change to the other invalidates this much, or more.
    fn change_invalidates(&self, other: &Self, least: Invalidates) -> bool {
        self.differences(other).iter().any(|setting| setting.declared.invalidates >= least)
    }

    /// The settings that are not at their defaults.
    fn given(&self) -> Vec<Setting> {
        self.differences(&Self::default())
    }

    /// Refuses numbers outside their ranges, and settings that cannot go together.
    fn check_declared(&self) -> Result<()> {
        self.check_range(&setting!(""))?;
        refuse_rivals(&self.given())
    }
}
