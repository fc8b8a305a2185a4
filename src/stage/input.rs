//! The mouse and fingers, as plain values, so that gestures are tested without a window.

use glam::Vec2;

/// Positions are in points. An `id` tells fingers apart; the mouse is one more finger.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    /// The mouse has moved with no button down.
    Hover(Vec2),
    /// The mouse has left the picture.
    Leave,
    /// A finger, or the main mouse button, has come down.
    Press { id: u64, at: Vec2 },
    /// It has moved.
    Drag { id: u64, at: Vec2 },
    /// It has gone up.
    Release { id: u64, at: Vec2 },
    /// The finger is gone, and did not mean a tap.
    Cancel { id: u64 },
    /// A click of the other mouse button.
    Secondary(Vec2),
    /// A wheel has turned. What scrolls should move by `by`, and anything else should zoom.
    Scroll { at: Vec2, by: Vec2 },
    /// What lies at `at` should move by `by`, and grow by a factor: a pinch, or a drag with another button.
    Steer { at: Vec2, by: Vec2, factor: f32 },
}

/// How far one click of a wheel scrolls, in points.
pub(crate) const WHEEL_CLICK: f32 = 72.0;

/// The zoom of a wheel that would have scrolled so far.
pub(crate) fn wheel_zoom(points: f32) -> f32 {
    1.1_f32.powf((points / WHEEL_CLICK).clamp(-30.0, 30.0))
}

/// What a drag does, where it takes hold of nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    /// Moves the view.
    #[default]
    Pan,
    /// Selects the rows in a rectangle.
    Box,
    /// Selects the rows in an outline.
    Lasso,
}

/// What the mouse should look like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cursor {
    /// The usual one.
    #[default]
    Arrow,
    /// Over something to click.
    Hand,
    /// Over something to move.
    Grab,
    /// Where a drag selects.
    Crosshair,
    /// Over the end of a brush.
    ResizeVertical,
}

/// What a scene asks of the window after an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reaction {
    pub pause: bool,
    pub cursor: Cursor,
}
