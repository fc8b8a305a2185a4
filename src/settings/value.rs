//! The types that a setting may have, and how each is read from a flag's text or from a keyword's JSON.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::builder::PossibleValue;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::{Declaration, Setting};
use crate::Result;
use crate::quoting::{split_names, split_once, unquoted};

/// What a front end must know of a setting's type.
pub(crate) enum Kind {
    Switch,
    Integer,
    Number,
    Text,
    Choice(Vec<PossibleValue>),
    /// It may be given several times, or as a list.
    Several(Box<Kind>),
}

impl Kind {
    pub fn choice<T: clap::ValueEnum>() -> Self {
        Self::Choice(T::value_variants().iter().filter_map(T::to_possible_value).collect())
    }
}

/// The type of a setting. The defaults suit a type that a story writes as a string.
pub(crate) trait Value: PartialEq + DeserializeOwned {
    fn kind() -> Kind {
        Kind::Text
    }

    /// Reads one value from its text.
    fn parse(text: &str) -> Result<Self, String> {
        serde_json::from_value(text.into()).map_err(|error| error.to_string())
    }

    /// The several values that one word stands for, as a scheme does for its colours.
    fn expand(_: &str) -> Option<Vec<Self>> {
        None
    }

    /// Reads whatever was given: text, a number in place of text, a list or a table.
    fn read(given: &Json, declared: &Declaration) -> Result<Self, String> {
        match given {
            Json::String(text) => (declared.check)(text).and_then(|()| Self::parse(text)),
            Json::Array(items) if items.len() == 1 => Self::read(&items[0], declared),
            Json::Array(_) => Err("give one value".into()),
            Json::Object(_) => serde_json::from_value(given.clone()).map_err(|error| error.to_string()),
            _ => Self::read(&given.to_string().into(), declared),
        }
    }

    /// Takes a value that is given on top of this one. A list grows, and anything else is replaced.
    fn add(&mut self, more: Self) {
        *self = more;
    }

    /// Makes it as if it had not been given, if its type has such a value.
    fn clear(&mut self) {}

    /// Whether it is an empty name, by which a step takes back what its story sets.
    fn is_blank(&self) -> bool {
        false
    }

    fn check_range(&self, _: &Setting) -> Result<()> {
        Ok(())
    }

    /// Adds whatever text it holds that could name a column.
    fn add_texts(&self, _: &mut Vec<String>) {}

    fn visit(&mut self, setting: &Setting, visitor: &mut Visitor) {
        visitor(setting, self);
    }

    /// Adds the setting to those `found` if the two values differ.
    fn compare(&self, other: &Self, setting: &Setting, found: &mut Vec<Setting>) {
        if self != other {
            found.push(setting.clone());
        }
    }
}

/// A setting's value, whatever its type.
pub(crate) trait Field {
    fn describe(&self) -> Kind;
    fn assign(&mut self, given: &Json, declared: &Declaration) -> Result<(), String>;
    fn reset(&mut self);
    fn list_texts(&self, texts: &mut Vec<String>);
}

pub(crate) type Visitor<'a> = dyn FnMut(&Setting, &mut dyn Field) + 'a;

impl<T: Value> Field for T {
    fn describe(&self) -> Kind {
        T::kind()
    }

    fn assign(&mut self, given: &Json, declared: &Declaration) -> Result<(), String> {
        T::read(given, declared).map(|value| self.add(value))
    }

    fn reset(&mut self) {
        self.clear();
    }

    fn list_texts(&self, texts: &mut Vec<String>) {
        self.add_texts(texts);
    }
}

macro_rules! numbers {
    ($($number:ty: $kind:ident, $wanted:literal;)+) => {$(
        impl Value for $number {
            fn kind() -> Kind {
                Kind::$kind
            }

            fn parse(text: &str) -> Result<Self, String> {
                text.trim().parse().map_err(|_| $wanted.into())
            }

            #[allow(clippy::unnecessary_cast)]
            fn check_range(&self, setting: &Setting) -> Result<()> {
                setting.check_number(*self as f64)
            }
        }
    )+};
}
numbers! {
    f64: Number, "give a number";
    usize: Integer, "give a whole number, 0 or more";
    u64: Integer, "give a whole number, 0 or more";
    u32: Integer, "give a whole number, 0 or more";
}

impl Value for bool {
    fn kind() -> Kind {
        Kind::Switch
    }

    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "give true or false".into())
    }

    fn clear(&mut self) {
        *self = false;
    }
}

impl Value for String {
    fn is_blank(&self) -> bool {
        self.is_empty()
    }

    fn add_texts(&self, texts: &mut Vec<String>) {
        texts.push(self.clone());
    }
}

impl Value for PathBuf {
    /// A path that is not Unicode comes as the table that serde makes of an `OsString`.
    #[cfg(not(browser))]
    fn read(given: &Json, declared: &Declaration) -> Result<Self, String> {
        let raw = serde_json::from_value::<std::ffi::OsString>(given.clone());
        raw.map(Self::from).or_else(|_| String::read(given, declared).map(Self::from))
    }
}

impl<T: Value> Value for Option<T> {
    fn kind() -> Kind {
        T::kind()
    }

    fn read(given: &Json, declared: &Declaration) -> Result<Self, String> {
        T::read(given, declared).map(Some)
    }

    fn clear(&mut self) {
        *self = None;
    }

    fn add_texts(&self, texts: &mut Vec<String>) {
        self.iter().for_each(|value| value.add_texts(texts));
    }

    fn check_range(&self, setting: &Setting) -> Result<()> {
        self.iter().try_for_each(|value| value.check_range(setting))
    }
}

impl<T: Value> Value for Vec<T> {
    fn kind() -> Kind {
        Kind::Several(T::kind().into())
    }

    /// Text may be split at commas. An item of a list never is.
    fn read(given: &Json, declared: &Declaration) -> Result<Self, String> {
        let item = |item: &Json| match item {
            Json::Array(_) => Self::read(item, declared),
            _ => item.as_str().and_then(T::expand).map_or_else(|| T::read(item, declared).map(|own| vec![own]), Ok),
        };
        match given {
            Json::String(text) if declared.form.contains(',') => Self::read(&split_names(text).into(), declared),
            Json::Array(items) => {
                Ok(items.iter().map(item).collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
            }
            _ => item(given),
        }
    }

    fn add(&mut self, more: Self) {
        self.extend(more);
    }

    fn clear(&mut self) {
        Vec::clear(self);
    }

    fn add_texts(&self, texts: &mut Vec<String>) {
        self.iter().for_each(|value| value.add_texts(texts));
    }
}

impl<T: Value, const N: usize> Value for [T; N]
where
    Self: DeserializeOwned,
{
    fn read(given: &Json, declared: &Declaration) -> Result<Self, String> {
        let parts = match given.as_str().filter(|_| declared.form == "WxH") {
            Some(size) => size.split(['x', 'X', '×']).collect(),
            None => given.clone(),
        };
        let whole = Vec::read(&parts, declared).ok().and_then(|parts| parts.try_into().ok());
        whole.ok_or_else(|| format!("write it as {}", declared.form))
    }

    fn add_texts(&self, texts: &mut Vec<String>) {
        self.iter().for_each(|value| value.add_texts(texts));
    }

    fn check_range(&self, setting: &Setting) -> Result<()> {
        self.iter().try_for_each(|value| value.check_range(setting))
    }
}

/// The parts of `A=1,B=2`. A comma before a part's `=`, or inside the brackets of its value, belongs to that part.
fn assignments(mut list: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some((_, value)) = split_once(list, "=")
        && let Some((_, rest)) = split_once(value, ",")
    {
        parts.push(list[..list.len() - rest.len() - 1].trim());
        list = rest;
    }
    parts.extend(Some(list.trim()).filter(|last| !last.is_empty()));
    parts
}

/// A value for each of some columns.
impl<T: Value> Value for BTreeMap<String, T> {
    fn kind() -> Kind {
        Kind::Several(Kind::Text.into())
    }

    fn read(given: &Json, declared: &Declaration) -> Result<Self, String> {
        if let Json::Object(table) = given {
            return table.iter().map(|(column, value)| Ok((column.clone(), T::read(value, declared)?))).collect();
        }
        if let Json::Array(items) = given {
            let tables: Vec<Self> = items.iter().map(|item| Self::read(item, declared)).collect::<Result<_, _>>()?;
            return Ok(tables.into_iter().flatten().collect());
        }
        let entry = |text: &str| {
            // Whichever side is free text may hold an `=` of its own.
            let is_text = ["=TEXT", "=SPEC"].iter().any(|end| declared.form.ends_with(end));
            let sides = if is_text { split_once(text, "=") } else { text.rsplit_once('=') };
            let (column, value) = sides.ok_or_else(|| format!("write it as {}", declared.form))?;
            let is_quoted = column.trim_start().starts_with('"');
            Ok((if is_quoted { unquoted(column).into_owned() } else { column.to_owned() }, T::parse(value)?))
        };
        let text = String::read(given, declared)?;
        if declared.form.contains(',') {
            assignments(&text).into_iter().map(entry).collect()
        } else {
            [entry(&text)].into_iter().collect()
        }
    }

    fn add(&mut self, more: Self) {
        self.extend(more);
    }

    fn clear(&mut self) {
        BTreeMap::clear(self);
    }

    fn add_texts(&self, texts: &mut Vec<String>) {
        texts.extend(self.keys().cloned());
    }

    fn check_range(&self, setting: &Setting) -> Result<()> {
        self.values().try_for_each(|value| value.check_range(setting))
    }
}
