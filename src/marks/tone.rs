//! How counts become colours.
//!
//! The curve depends on the total, never on the picture's brightest pixel: that needs no pass over the picture, and a
//! moving chart does not flicker. Every back end reads it from one table.

use glam::Vec4;

use super::{Color, Ramp};
use crate::timing::{lerp, stage};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tone {
    pub ramp: Ramp,
    /// What all the rows add to a pixel column.
    pub total: f32,
    /// What the lightest row adds. It stays visible.
    pub lightest: f32,
    pub opacity: f32,
    pub overlay: Overlay,
}

/// How the rows would look if they were laid over each other one by one. Counts look the same where there are only
/// just too many rows for that, and take on the ramp as there are more.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Overlay {
    /// How much of this look is left.
    pub share: f32,
    pub color: Color,
    /// The optical depth of a count of one: it lets through e to the minus this.
    pub depth: f32,
}

impl Overlay {
    /// `crowding` is how many times too many the rows are.
    pub fn new(crowding: f32, color: Color, depth: f32) -> Self {
        Self { share: 1.0 - stage(crowding.log2(), 0.0, 1.3), color, depth }
    }

    fn opacity(&self, count: f32) -> f32 {
        1.0 - (-self.depth * count).exp()
    }
}

impl Tone {
    pub fn new(ramp: Ramp, total: f32, lightest: f32) -> Self {
        Self { ramp, total, lightest, opacity: 1.0, overlay: Overlay::default() }
    }

    /// The count that lies halfway up the ramp, if the total is spread over so many cells.
    pub fn middle(&self, spread: f32) -> f32 {
        /// As a multiple of the count that evenly spread rows would give.
        const MIDDLE: f32 = 2.6;
        // The second term keeps a handful of rows as dark as real lines would be.
        MIDDLE * self.total / spread + 0.3 * self.lightest
    }

    /// From 0 to a little over 1. It follows the count to the power 3/4 at first, and levels off.
    fn level(&self, count: f32, spread: f32) -> f32 {
        let power = (count / self.middle(spread)).powf(0.75);
        power / (power + 1.0) * 1.15
    }

    /// It rises quickly, so that one row among a million shows. `faintest` is the least share of a row that a pixel gets.
    fn coverage(&self, count: f32, faintest: f32) -> f32 {
        count / (count + self.lightest * (0.4 * faintest).min(0.16))
    }

    /// Of rows that no column colours.
    pub fn color(&self, count: f32, spread: f32, faintest: f32) -> Color {
        let dense = self.coverage(count, faintest) * (1.0 - self.overlay.share);
        let laid = self.overlay.opacity(count) * self.overlay.share;
        let color = self.ramp.at(self.level(count, spread)).mix(self.overlay.color, laid / (dense + laid).max(1e-9));
        color.faded(dense + laid)
    }

    /// The opacity of rows that have a hue of their own.
    fn strength(&self, count: f32, spread: f32, faintest: f32) -> f32 {
        let dense = self.coverage(count, faintest) * (0.3 + 0.9 * self.level(count, spread)).min(1.0);
        lerp(dense, self.overlay.opacity(count), self.overlay.share)
    }

    /// For counts in units that are each worth `unit`. It leaves out the opacity.
    pub fn table(&self, spread: f32, faintest: f32, unit: f32) -> ToneTable {
        let first = ((self.middle(spread) / unit).max(1e-20).to_bits() >> DROPPED_BITS) as i32 - 25 * STEPS_AN_OCTAVE;
        let count = |step: usize| f32::from_bits((2 * (first + step as i32) as u32 + 1) << (DROPPED_BITS - 1)) * unit;
        let entry = |step: usize, of: &dyn Fn(f32) -> u32| if step == 0 { 0 } else { of(count(step)) };
        let plain = |count| premultiplied(self.color(count, spread, faintest));
        let strength = |count| (self.strength(count, spread, faintest) * 255.0).round() as u32;
        let plain = std::array::from_fn(|step| entry(step, &plain));
        ToneTable { first, plain, strengths: std::array::from_fn(|step| entry(step, &strength)) }
    }
}

/// A float's upper bits are its logarithm, near enough to index a table by.
const DROPPED_BITS: u32 = 19;
const STEPS_AN_OCTAVE: i32 = 1 << (23 - DROPPED_BITS);
pub(crate) const TONE_STEPS: usize = 512;

pub(crate) struct ToneTable {
    /// The upper bits of the count at step 0.
    pub first: i32,
    /// Premultiplied, with red in the low byte.
    pub plain: [u32; TONE_STEPS],
    /// From 0 to 255.
    pub strengths: [u32; TONE_STEPS],
}

impl ToneTable {
    /// Only a count of nothing is at step 0. Twin: `tone_step` in `shaders/common.wgsl`.
    #[inline(always)]
    pub fn step(&self, count: f32) -> usize {
        let step = ((count.to_bits() >> DROPPED_BITS) as i32 - self.first).clamp(1, TONE_STEPS as i32 - 1);
        if count > 0.0 { step as usize } else { 0 }
    }
}

fn premultiplied(color: Color) -> u32 {
    let channels = Vec4::from(color.to_floats()).with_w(1.0) * color.opacity() * 255.0 + 0.5;
    u32::from_le_bytes(channels.to_array().map(|channel| channel as u8))
}

/// Rows are counted by class, and the counts at a pixel decide its hue.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Hues {
    /// That of each class, or for a mean, `MEAN_STEPS` to a class. A clear one stands for the tone's own ramp.
    pub colors: Vec<Color>,
    /// Whether the classes are steps of a number, whose mean is shown. Otherwise the commonest class is: a mean of
    /// several hues would be a grey that is in no legend.
    pub is_mean: bool,
}

impl Hues {
    pub const MEAN_CLASSES: usize = 12;
    pub const MEAN_STEPS: usize = 8;

    pub fn of_ramp(ramp: &Ramp) -> Self {
        let last = (Self::MEAN_CLASSES - 1) * Self::MEAN_STEPS;
        Self { colors: (0..=last).map(|step| ramp.at(step as f32 / last as f32)).collect(), is_mean: true }
    }

    pub fn classes(&self) -> usize {
        if self.is_mean { Self::MEAN_CLASSES } else { self.colors.len() }
    }

    /// The class of a place on the ramp. It is rounded up or down by `chance`, from 0 to 1, so that means stay true.
    pub fn class_at(unit: f32, chance: f32) -> u8 {
        ((unit * (Self::MEAN_CLASSES - 1) as f32 + chance) as u8).min(Self::MEAN_CLASSES as u8 - 1)
    }
}
