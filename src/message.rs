//! What the user is told: notes, warnings and errors.
//!
//! A message holds the settings that it speaks of as settings, and not as words. Each front end writes them in its own
//! way: the command line as flags, Python as keywords and the window as controls. The library writes a story's keys.

use std::fmt;

use crate::settings::Setting;

/// Builds a warning from pieces of text and settings: those of its cause, and after a `;` those of its remedy.
macro_rules! message {
    ($($cause:expr),+ $(; $($remedy:expr),+)?) => {{
        use $crate::message::{Message, Part};
        Message::new(vec![$(Part::from($cause)),+], vec![$($(Part::from($remedy)),+)?])
    }};
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    /// A choice was made for the user.
    Note,
    /// The picture may differ from what the user meant.
    Warning,
    /// A setting was given that changes nothing.
    NoEffect,
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part {
    Text(String),
    Setting(Setting),
}

/// Something that the user should know, with its cause and perhaps a remedy.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub(crate) severity: Severity,
    /// The setting whose value is to blame, where the words do not name it.
    pub(crate) at_fault: Option<Setting>,
    cause: Vec<Part>,
    remedy: Vec<Part>,
}

/// How a front end writes a setting.
pub(crate) type Wording = fn(&Setting) -> String;

fn written(parts: &[Part], wording: Wording) -> String {
    let write = |part: &Part| match part {
        Part::Text(text) => text.clone(),
        Part::Setting(setting) => wording(setting),
    };
    parts.iter().map(write).collect()
}

fn has_setting(parts: &[Part]) -> bool {
    parts.iter().any(|part| matches!(part, Part::Setting(_)))
}

impl Message {
    pub(crate) fn new(cause: Vec<Part>, remedy: Vec<Part>) -> Self {
        Self { severity: Severity::Warning, at_fault: None, cause, remedy }
    }

    pub(crate) fn note(message: impl Into<Self>) -> Self {
        message.into().with_severity(Severity::Note)
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// The same, after words that say where it arose, such as the name of a file.
    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        self.cause.insert(0, format!("{place}: ").into());
        self
    }

    /// The same, with another setting wherever it names `old`.
    pub(crate) fn replacing(mut self, old: &Setting, new: &Setting) -> Self {
        for part in self.cause.iter_mut().chain(&mut self.remedy) {
            if matches!(part, Part::Setting(setting) if setting.is(old)) {
                *part = new.clone().into();
            }
        }
        self
    }

    /// Whether every front end would write it alike.
    pub(crate) fn is_plain(&self) -> bool {
        self.at_fault.is_none() && !has_setting(&self.cause) && !has_setting(&self.remedy)
    }

    /// Its cause and its remedy.
    pub(crate) fn worded(&self, wording: Wording) -> String {
        let cause = written(&self.cause, wording);
        if self.remedy.is_empty() { cause } else { format!("{cause}; {}", written(&self.remedy, wording)) }
    }

    /// The same without a remedy that names a setting, for a front end that may have no way to give it.
    pub(crate) fn worded_without_advice(&self, wording: Wording) -> String {
        if has_setting(&self.remedy) { written(&self.cause, wording) } else { self.worded(wording) }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let as_key = |setting: &Setting| match (setting.declared.key(), &setting.value, &setting.column) {
            (key, Some(value), _) => format!("`{key}: {value}`"),
            (key, _, Some(column)) => format!("`{key}` of '{column}'"),
            (key, ..) => format!("`{key}`"),
        };
        write!(out, "{}{}", if self.severity == Severity::Note { "note: " } else { "" }, self.worded(as_key))
    }
}

impl<T: Into<String>> From<T> for Part {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl From<Setting> for Part {
    fn from(setting: Setting) -> Self {
        Self::Setting(setting)
    }
}

impl<T: Into<String>> From<T> for Message {
    fn from(text: T) -> Self {
        message![text]
    }
}

/// The messages in the library's own wording, for the functions that give strings.
pub(crate) fn texts(messages: &[Message]) -> Vec<String> {
    messages.iter().map(Message::to_string).collect()
}
