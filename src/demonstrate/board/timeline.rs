//! The path in time: each chart holds, its demonstrations are replayed, and it morphs to the next.

use crate::timing::{ease, stage};

const STAY_SECONDS: f64 = 1.6;
const MORPH_SECONDS: f64 = 1.1;

pub(super) struct Timeline {
    boards: usize,
    /// Seconds of playback for each of its own.
    stretch: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Phase {
    pub board: usize,
    /// How far the marks have gone to where they were demonstrated.
    pub shown: f32,
    /// How far the morph to the next board has gone, before easing.
    pub morph: f32,
}

impl Timeline {
    pub fn new(boards: usize, duration: Option<f64>) -> Self {
        let own = Self { boards, stretch: 1.0 };
        Self { boards, stretch: duration.map_or(1.0, |duration| duration / own.duration()) }
    }

    pub fn duration(&self) -> f64 {
        (self.boards as f64 * (STAY_SECONDS + MORPH_SECONDS) - MORPH_SECONDS) * self.stretch
    }

    pub fn at(&self, seconds: f64) -> Phase {
        let (now, period) = (seconds / self.stretch, STAY_SECONDS + MORPH_SECONDS);
        let board = ((now / period) as usize).min(self.boards - 1);
        let since = now - board as f64 * period;
        let morph = if board + 1 < self.boards { (since - STAY_SECONDS) / MORPH_SECONDS } else { 0.0 };
        Phase { board, shown: ease(stage((since / STAY_SECONDS) as f32, 0.35, 0.75)), morph: morph.max(0.0) as f32 }
    }

    /// The time at which the last morph has gone so far.
    pub fn in_last_morph(&self, progress: f32) -> f64 {
        self.duration() - (STAY_SECONDS + MORPH_SECONDS * f64::from(1.0 - progress)) * self.stretch
    }
}
