//! Everything that can go wrong, each with its cause and the way out.

use std::path::{Path, PathBuf};

use crate::data::DataError;
use crate::message::{Message, Severity};
use crate::settings::Setting;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a scene could not be built, drawn or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data could not be read, or lacks a column that was asked for.
    #[error(transparent)]
    Data(#[from] DataError),
    /// A setting makes no sense, by itself or for this data.
    #[error("{0}")]
    Setting(String),
    /// A story file could not be opened.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Story {
        /// The story file.
        path: PathBuf,
        /// What is wrong with it, and on which line.
        cause: String,
    },
    /// There is nothing to draw with.
    #[error("no graphics adapter was found ({0}). {remedy}", remedy = ADAPTER_REMEDY)]
    NoAdapter(String),
    /// The adapter refused the work, or was lost.
    #[error("the graphics adapter failed: {0}. Try a smaller size, or run `vizmorph doctor`")]
    Device(String),
    /// A file could not be written. Whatever stood at that path is unchanged.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// Video needs ffmpeg, which is missing or failed.
    #[error("{0}")]
    Video(String),
    /// The window could not be opened.
    #[error("{0}")]
    Window(String),
    /// The caller stopped the work.
    #[error("stopped; nothing was overwritten")]
    Cancelled,
    /// Another of these errors, with a message that each of this crate's own front ends words in its own way. No public
    /// function returns it.
    #[doc(hidden)]
    #[error("{0}")]
    Explained(Box<Self>, Box<Message>),
}

pub(crate) const ADAPTER_REMEDY: &str = "A window needs one, though files do not, and it need not be a GPU: on Debian or Ubuntu, \
    `sudo apt-get install mesa-vulkan-drivers libvulkan1` adds a software adapter; elsewhere, update the graphics driver";

pub(crate) const FFMPEG_REMEDY: &str =
    "Install it with `sudo apt-get install ffmpeg`, `brew install ffmpeg` or `winget install ffmpeg`";

impl Error {
    pub(crate) fn setting(message: impl Into<Message>) -> Self {
        let message = message.into();
        Self::Setting(message.to_string()).explained_by(message)
    }

    pub(crate) fn explained_by(self, message: Message) -> Self {
        if message.is_plain() { self } else { Self::Explained(self.public().into(), message.into()) }
    }

    /// For `map_err` on anything that can only fail by the value of this setting.
    pub(crate) fn blaming<E: Into<Self>>(setting: Setting) -> impl Fn(E) -> Self {
        move |error| {
            let error: Self = error.into();
            let mut message = error.message();
            message.at_fault.get_or_insert_with(|| setting.clone());
            error.explained_by(message)
        }
    }

    /// What to tell the user.
    pub(crate) fn message(&self) -> Message {
        let message = match self {
            Self::Explained(_, message) => (**message).clone(),
            Self::Data(error) => error.message(),
            other => other.to_string().into(),
        };
        message.with_severity(Severity::Error)
    }

    /// The error as a public function returns it: one of the documented variants, in the library's wording.
    pub(crate) fn public(self) -> Self {
        match self {
            Self::Explained(error, _) => *error,
            Self::Data(error) => Self::Data(error.public()),
            other => other,
        }
    }

    /// For `map_err` on anything that writes to `path`.
    pub(crate) fn writing(path: &Path) -> impl Fn(std::io::Error) -> Self + '_ {
        move |source| Self::Write { path: path.to_owned(), source }
    }
}
