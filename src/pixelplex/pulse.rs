//! When each sample is born and when it dies. Births are numbered and evenly spaced.

use std::ops::Range;

use crate::marks::{Color, Life};
use crate::spec::PixelplexSpec;

/// Births are uploaded in batches of at least this many, each once.
const LEAST_BATCH: u64 = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pulse {
    /// How many are alive at any time, to the nearest whole.
    pub alive: u64,
    births_a_lifetime: f64,
    fade_in: f64,
    hang: f64,
    fade_out: f64,
}

/// Births that are uploaded together.
pub(super) struct Batch {
    pub births: Range<u64>,
    /// Those of them that are alive, counted from the first.
    pub shown: Range<u32>,
}

impl Pulse {
    /// There are never more alive than the population has members.
    pub fn new(sampling: &PixelplexSpec, population: u64) -> Self {
        let PixelplexSpec { fade_in, hang, fade_out, .. } = *sampling;
        Self::of((sampling.sample as u64).min(population) as f64, [fade_in, hang, fade_out])
    }

    /// So many births in each lifetime, which is the time to fade in, to hang and to fade out.
    pub fn of(births_a_lifetime: f64, [fade_in, hang, fade_out]: [f64; 3]) -> Self {
        Self { alive: births_a_lifetime.round() as u64, births_a_lifetime, fade_in, hang, fade_out }
    }

    pub fn lifetime(&self) -> f64 {
        self.fade_in + self.hang + self.fade_out
    }

    /// Births begin one lifetime before zero, so that the first frame is as full as any other.
    pub fn birth(&self, index: u64) -> f64 {
        (index as f64 / self.births_a_lifetime - 1.0) * self.lifetime()
    }

    /// A birth on the clock of [`life`](Self::life).
    pub fn birth_since(&self, first: u64, index: u64) -> f32 {
        (self.birth(index) - self.birth(first)) as f32
    }

    /// How many were born before this time.
    fn born_by(&self, seconds: f64) -> u64 {
        ((seconds / self.lifetime() + 1.0) * self.births_a_lifetime).ceil().max(0.0) as u64
    }

    pub fn living(&self, seconds: f64) -> Range<u64> {
        self.born_by(seconds - self.lifetime())..self.born_by(seconds)
    }

    /// The batches that hold the living, oldest first. There are few, and most of what they hold is alive.
    pub fn batches(&self, seconds: f64) -> Vec<Batch> {
        self.batches_of((self.alive / 4).max(LEAST_BATCH), seconds)
    }

    /// The living, in batches of so many births.
    pub fn batches_of(&self, size: u64, seconds: f64) -> Vec<Batch> {
        let living = self.living(seconds);
        let batch = |batch: u64| {
            let first = batch * size;
            let shown = living.start.saturating_sub(first) as u32..(living.end - first).min(size) as u32;
            Batch { births: first..first + size, shown }
        };
        (living.start / size..living.end.div_ceil(size)).map(batch).collect()
    }

    /// How many have begun to fade out.
    pub fn retired_by(&self, seconds: f64) -> u64 {
        self.born_by(seconds - self.fade_in - self.hang)
    }

    /// For a shader whose clock starts at the birth of `first`. Counting from there keeps f32 exact after hours.
    pub fn life(&self, seconds: f64, first: u64, grey: Color) -> Life {
        let now = (seconds - self.birth(first)) as f32;
        Life { now, fade_in: self.fade_in as f32, hang: self.hang as f32, fade_out: self.fade_out as f32, grey }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_batches_show_exactly_the_living() {
        for (alive, seconds) in [(0.0, 1.0), (3.0, 0.0), (40.0, 7.3), (1000.5, 3600.1)] {
            let pulse = Pulse::of(alive, [0.5, 1.5, 1.0]);
            let shown = pulse
                .batches(seconds)
                .into_iter()
                .flat_map(|batch| batch.shown.map(move |at| batch.births.start + at as u64));
            assert!(shown.eq(pulse.living(seconds)), "{alive} at {seconds}");
        }
    }
}
