//! How a window is set up for a canvas, on a desk or on a touch table.

use std::net::SocketAddr;
use std::path::PathBuf;

use super::capture::Target;

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    /// Where to listen for TUIO.
    pub tuio: Option<SocketAddr>,
    pub is_fullscreen: bool,
    /// The global key that captures, if it is not the usual one.
    pub hotkey: Option<String>,
    /// What that key captures.
    pub target: Target,
    pub has_magnet: bool,
    /// The file that the canvas was opened from.
    pub file: Option<PathBuf>,
}
