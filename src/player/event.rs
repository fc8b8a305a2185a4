//! What a reader does.

/// Something that a mouse, a finger or a key has done. Places and distances are in pixels, as x and y with y down.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A finger has come down, or the mouse's button has. The number tells pointers apart.
    Press(u64, [f32; 2]),
    /// A pointer has moved, pressed or not.
    Move(u64, [f32; 2]),
    /// A pointer has been lifted.
    Release(u64, [f32; 2]),
    /// A finger has been lifted, after so many seconds. Sent in place of `Release`, it shows the values of what the
    /// finger has tapped, and does not accept a recommendation that was held for its preview.
    Lift(u64, [f32; 2], f32),
    /// A pointer is gone, and did not mean a tap.
    Cancel(u64),
    /// The mouse has left the picture.
    Leave,
    /// At a place, a wheel has turned as far as would move a page by so much. Whatever cannot scroll zooms.
    Scroll([f32; 2], [f32; 2]),
    /// About a place, the view should grow by a factor, as in a trackpad's pinch.
    Zoom([f32; 2], f32),
    /// What lies at a place should move by so much, as in a drag with another button.
    Pan([f32; 2], [f32; 2]),
    /// The mouse's other button has come down at a place.
    Secondary([f32; 2]),
    /// A key has been pressed.
    Key(Key),
}

/// What a key means. The keyboard has a pointer of its own, which starts in the middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// Plays to the next step, and waits.
    Next,
    /// Plays back to the step before.
    Previous,
    /// Plays or pauses.
    Play,
    /// Goes to the start.
    Home,
    /// Goes to the end.
    End,
    /// Moves the pointer by so many small steps, to the right and down.
    Point(i8, i8),
    /// Moves the selected shape of a canvas by so many of its pixels. With none selected, right and left step.
    Nudge(i8, i8),
    /// Taps where the pointer is.
    Tap,
    /// Zooms in on the pointer.
    ZoomIn,
    /// Zooms out.
    ZoomOut,
    /// Removes what is selected on a canvas.
    Delete,
    /// Takes back all that the reader has selected, zoomed and drawn.
    Reset,
    /// Takes back the last edit.
    Undo,
    /// Brings back the edit that was last taken back.
    Redo,
}
