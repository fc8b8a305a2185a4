//! When each sample is born and when it dies. Births are numbered and evenly spaced.

use std::ops::Range;

use crate::marks::{Color, Life};
use crate::spec::PixelplexSpec;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pulse {
    /// How many are alive at any time.
    pub alive: u64,
    fade_in: f64,
    hang: f64,
    fade_out: f64,
}

impl Pulse {
    /// There are never more alive than the population has members.
    pub fn new(sampling: &PixelplexSpec, population: u64) -> Self {
        let PixelplexSpec { fade_in, hang, fade_out, .. } = *sampling;
        Self { alive: (sampling.sample as u64).min(population), fade_in, hang, fade_out }
    }

    fn lifetime(&self) -> f64 {
        self.fade_in + self.hang + self.fade_out
    }

    /// Births begin one lifetime before zero, so that the first frame is as full as any other.
    pub fn birth(&self, index: u64) -> f64 {
        (index as f64 / self.alive as f64 - 1.0) * self.lifetime()
    }

    /// How many were born before this time.
    fn born_by(&self, seconds: f64) -> u64 {
        ((seconds / self.lifetime() + 1.0) * self.alive as f64).ceil().max(0.0) as u64
    }

    pub fn living(&self, seconds: f64) -> Range<u64> {
        self.born_by(seconds - self.lifetime())..self.born_by(seconds)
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
