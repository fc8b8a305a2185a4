//! Inputs that wait for the next frame. They come in pixels, and leave in points.

use super::Input;

#[derive(Default)]
pub(crate) struct InputQueue(Vec<Input>);

impl InputQueue {
    /// A move replaces the one before it, so that a fast mouse costs one selection or search a frame.
    pub fn push(&mut self, input: Input, keeps_every_drag: bool) {
        match (self.0.last_mut(), input) {
            (Some(last @ Input::Hover(_)), Input::Hover(_)) => *last = input,
            (Some(Input::Drag { id: last, at }), Input::Drag { id, at: now }) if *last == id && !keeps_every_drag => {
                *at = now
            }
            (Some(Input::Scroll { by, .. }), Input::Scroll { by: more, .. }) => *by += more,
            (Some(Input::Steer { by, factor, .. }), Input::Steer { by: more, factor: times, .. }) => {
                (*by, *factor) = (*by + more, *factor * times);
            }
            _ => self.0.push(input),
        }
    }

    /// What has happened since the last frame, in points.
    pub fn take(&mut self, scale: f32) -> impl Iterator<Item = Input> + use<> {
        std::mem::take(&mut self.0).into_iter().map(move |mut input| {
            match &mut input {
                Input::Scroll { at, by } | Input::Steer { at, by, .. } => (*at, *by) = (*at / scale, *by / scale),
                Input::Hover(at)
                | Input::Secondary(at)
                | Input::Press { at, .. }
                | Input::Drag { at, .. }
                | Input::Release { at, .. } => *at /= scale,
                Input::Leave | Input::Cancel { .. } => {}
            }
            input
        })
    }
}
