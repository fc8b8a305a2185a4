//! How a window is set up, on a desk or on a touch table.

use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::time::Duration;

use super::capture::Target;

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    /// Where to listen for TUIO.
    pub tuio: Option<SocketAddr>,
    /// If there are any, only these senders are heard, and they may do all that the mouse may.
    pub senders: Vec<IpAddr>,
    /// If it is a kiosk, the quiet spell after which it starts over.
    pub kiosk: Option<Duration>,
    pub is_fullscreen: bool,
    /// Whether it starts by presenting.
    pub presents: bool,
    /// The global key that captures, if it is not the usual one.
    pub hotkey: Option<String>,
    /// What that key captures.
    pub target: Target,
    /// The file that the story or the canvas was opened from.
    pub file: Option<PathBuf>,
}
