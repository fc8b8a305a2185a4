//! What the window and an embedded player both do to a scene in each frame.

use crate::stage::{Input, Moment, Reaction, Tool};
use crate::timing::Clock;
use crate::{Scene, Viewport};

/// A stall, such as compiling a shader, must not skip a part of the animation.
const LONGEST_STEP: f64 = 0.25;

impl Scene {
    pub(crate) fn take_input(&mut self, input: Input, tool: Tool, at: Moment) -> Reaction {
        self.pair(at).into_iter().for_each(|(pair, _)| pair.set_tool(tool));
        self.stage.input(input, at)
    }

    /// Moves the clock and any glide on by so many seconds. Says too whether the next frame will differ.
    pub(crate) fn advance(&mut self, clock: &mut Clock, viewport: Viewport, elapsed: f64) -> (Moment, bool) {
        let (was_playing, elapsed) = (clock.playing, elapsed.min(LONGEST_STEP));
        clock.tick(elapsed);
        if let Some(cue) = self.stage.cue() {
            clock.seek(cue.seconds);
            (clock.playing, clock.reversed) = (cue.plays, false);
        }
        let moment = Moment { viewport, seconds: clock.seconds() };
        (moment, self.stage.glide(elapsed as f32, moment) || was_playing || clock.playing)
    }

    /// Ends every glide at once.
    pub(crate) fn settle(&mut self, at: Moment) {
        // Each call finishes at least one stage of a glide. A scene that waits for a file may never say that it has.
        _ = (0..64).any(|_| !self.stage.glide(1e3, at));
    }
}
