//! Why data could not be read or used.

use std::fmt::Display;

use super::ReadOptions;
use crate::message::Message;

/// Why data could not be read or used. The message is complete: it holds the cause and the way out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DataError {
    /// Any of the other errors, in a named file.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    InFile {
        /// The file's name as it was given.
        file: String,
        /// What is wrong with it.
        cause: Box<DataError>,
    },
    /// The operating system could not read the file.
    #[error("cannot be read: {0}")]
    Io(std::io::Error),
    /// There are no bytes, or nothing but white space.
    #[error("the file is empty")]
    Empty,
    /// A table has no rows or no columns.
    #[error("{}", self.message())]
    NoRows,
    /// The bytes are not text in the expected encoding.
    #[error("{}", self.message())]
    Encoding(&'static str),
    /// The file breaks the rules of its format.
    #[error("not valid {format}, perhaps truncated or damaged: {cause}")]
    #[non_exhaustive]
    Malformed {
        /// The format that the file was read as.
        format: &'static str,
        /// What the parser found, and where.
        cause: String,
    },
    /// The file is in a format that cannot be read.
    #[error("{0}")]
    Unsupported(String),
    /// The data is past one of the documented limits.
    #[error("more than the limit of {limit} {unit}")]
    #[non_exhaustive]
    TooLarge {
        /// The most that can be read.
        limit: u64,
        /// What the limit counts.
        unit: &'static str,
    },
    /// The rows need more memory than the process can have.
    #[error("{0}")]
    OutOfMemory(String),
    /// A column or sheet was asked for by a name that none has.
    #[error("there is no {what} named {name:?}; {hint}")]
    #[non_exhaustive]
    UnknownName {
        /// What was looked for, such as `column`.
        what: &'static str,
        /// The name that was asked for.
        name: String,
        /// The nearest match, or the choices.
        hint: String,
    },
    /// The data is well formed but makes no sense as asked, such as a hierarchy with a cycle.
    #[error("{0}")]
    Invalid(String),
    /// Another of these errors, with a message that each of this crate's own front ends words in its own way. No public
    /// function returns it.
    #[doc(hidden)]
    #[error("{0}")]
    Explained(Box<Self>, Box<Message>),
}

impl From<std::io::Error> for DataError {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}

impl DataError {
    /// `variant` is the one that a public function returns, such as `DataError::Invalid`.
    pub(super) fn explained(variant: fn(String) -> Self, message: Message) -> Self {
        Self::Explained(variant(message.to_string()).into(), message.into())
    }

    pub(super) fn invalid(message: Message) -> Self {
        Self::explained(Self::Invalid, message)
    }

    /// What to tell the user.
    pub(crate) fn message(&self) -> Message {
        match self {
            Self::Explained(_, message) => (**message).clone(),
            Self::InFile { file, cause } => cause.message().within(file),
            Self::NoRows => message![
                "there are no rows of data";
                "if the only line is data rather than names, pass ", ReadOptions::header_rows.with_value(0)
            ],
            Self::Encoding(name) => {
                message![format!("the text is not valid {name}"); "name its encoding with ", ReadOptions::encoding]
            }
            other => other.to_string().into(),
        }
    }

    /// The error as a public function returns it: one of the documented variants, in the library's wording.
    pub(crate) fn public(self) -> Self {
        match self {
            Self::Explained(error, _) => *error,
            Self::InFile { file, cause } => Self::InFile { file, cause: cause.public().into() },
            other => other,
        }
    }

    /// For a format that the web player leaves out, to stay small.
    pub(crate) fn not_in_browser(format: &str) -> Self {
        Self::Unsupported(format!("{format} is not read in a browser; give Arrow, CSV, JSON, PNG or JPEG"))
    }

    pub(super) fn malformed(format: &'static str, cause: impl Display) -> Self {
        Self::Malformed { format, cause: cause.to_string() }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        match self {
            Self::InFile { .. } => self,
            cause => Self::InFile { file: file.to_owned(), cause: Box::new(cause) },
        }
    }

    pub(super) fn unknown<'a>(what: &'static str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let wanted = name.to_lowercase();
        let likeness = |candidate: &str| {
            let candidate = candidate.to_lowercase();
            let contained = if wanted.len() > 2 && candidate.contains(&wanted) { 0.5 } else { 0.0 };
            strsim::normalized_damerau_levenshtein(&wanted, &candidate) + contained
        };
        let nearest = known.iter().rev().map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
        let hint = match nearest {
            Some((likeness, nearest)) if likeness >= 0.4 => format!("did you mean {}?", as_typed(nearest)),
            Some(_) => format!("choose from {}", quoted(&known)),
            None => "there are none".to_owned(),
        };
        Self::UnknownName { what, name: name.to_owned(), hint }
    }
}

/// The first few items with commas between them, and how many more there are.
pub(crate) fn listed(items: impl ExactSizeIterator<Item = impl Display>) -> String {
    const SHOWN: usize = 12;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// Like [`listed`], with each name in quotes.
pub(super) fn quoted(names: impl IntoIterator<Item = impl AsRef<str>, IntoIter: ExactSizeIterator>) -> String {
    listed(names.into_iter().map(|name| as_typed(name.as_ref())))
}

/// A name in quotes and on one line, as it can be typed.
fn as_typed(name: &str) -> String {
    crate::quoting::quoted(name).replace("\r\n", "\n").replace(['\n', '\r'], "\\n")
}

/// "1 row" or "2 rows".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
