//! Who may reach past the canvas, to files, the clipboard and the screen.
//!
//! A guest is a finger from a machine that nobody has named. The panels merge all fingers into one pointer, so a button
//! cannot tell who pressed it. It counts as a guest's press if a guest has touched the panels in the same frame.

use std::collections::HashSet;

use winit::event::{Touch, TouchPhase};

pub(super) const REFUSAL: &str =
    "Files, the clipboard and the screen are closed to this table, since it was not named as a sender";

/// What the buttons may do in one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Full,
    /// Those that reach out are refused.
    Guest,
    /// They are not there, and neither are their keys.
    Kiosk,
}

#[derive(Default)]
pub(super) struct Guests {
    admitted: HashSet<u64>,
    pub has_touched_panels: bool,
}

impl Guests {
    /// Whether a guest's finger counts. One that landed while guests were not welcome never does.
    pub fn admits(&mut self, touch: &Touch, are_welcome: bool) -> bool {
        match touch.phase {
            TouchPhase::Started => are_welcome && self.admitted.insert(touch.id),
            TouchPhase::Moved => self.admitted.contains(&touch.id),
            TouchPhase::Ended | TouchPhase::Cancelled => self.admitted.remove(&touch.id),
        }
    }
}
