//! The mouse and fingers, as plain values, so that gestures are tested without a window.

use glam::Vec2;

/// Positions are in points. An `id` tells fingers apart; the mouse is one more finger.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    /// The mouse has moved with no button down.
    Hover(Vec2),
    /// The mouse has left the picture.
    Leave,
    Press {
        id: u64,
        at: Vec2,
    },
    Drag {
        id: u64,
        at: Vec2,
    },
    Release {
        id: u64,
        at: Vec2,
    },
    /// The finger is gone, and did not mean a tap.
    Cancel {
        id: u64,
    },
    /// A click of the other mouse button.
    Secondary(Vec2),
    /// The content should move by `by`.
    Scroll {
        at: Vec2,
        by: Vec2,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Cursor {
    #[default]
    Arrow,
    Hand,
    Grab,
    Crosshair,
    ResizeVertical,
}

/// What a scene asks of the window after an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reaction {
    pub pause: bool,
    pub cursor: Cursor,
}
