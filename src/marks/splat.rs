//! More dots than can be drawn one by one.

use glam::{Affine2, Vec2};

use super::{Hues, Pace, Shared, Tone};
use crate::layout::Rect;

/// Dots on their way from one place to another. Each list has an item for every dot.
#[derive(Clone)]
pub(crate) struct DotDensity {
    /// Two compact places in the unit square, with x in the low half.
    pub from: Shared<u32>,
    pub to: Shared<u32>,
    /// Made by `look`.
    pub looks: Shared<u32>,
    /// What a dot counts for at first, in the low half, and at last. `None` is `USUAL_AMOUNT` throughout.
    pub amounts: Option<Shared<u32>>,
    /// Made by `bow`. `None` if every dot goes straight.
    pub bows: Option<Shared<u32>>,
    /// From the unit square to points.
    pub placement: Affine2,
}

impl DotDensity {
    pub const USUAL_AMOUNT: u32 = 64;
    /// The classes of a dot that is not there, of one that a brush leaves out, and of the first hue.
    pub const ABSENT: u8 = 0;
    pub const CONTEXT: u8 = 1;
    pub const FIRST_HUE: u8 = 2;

    /// Dots that stand still.
    pub fn still(places: Shared<u32>, looks: Shared<u32>, amounts: Option<Shared<u32>>, placement: Affine2) -> Self {
        Self { from: places.clone(), to: places, looks, amounts, bows: None, placement }
    }

    /// A `Move::bow` in the unit square, as two signed halves. Each counts pairs of compact places, so that it fits.
    pub fn bow(shares: Vec2) -> u32 {
        Self::halves(shares.to_array().map(|share| (share * f32::from(i16::MAX)) as i16 as u16))
    }

    pub fn halves([low, high]: [u16; 2]) -> u32 {
        u32::from(low) | u32::from(high) << 16
    }

    /// A dot has its first class and amount until it is `turn` 256ths of its way, and then its second. So dots that
    /// turn at random fade in, out or into another colour together. `rank` is its place in the order of starting.
    pub fn look(classes: [u8; 2], rank: u8, turn: u8) -> u32 {
        u32::from_le_bytes([classes[0], classes[1], rank, turn])
    }
}

#[derive(Clone)]
pub(crate) struct Splat {
    pub densities: Vec<DotDensity>,
    /// Dots outside it are left out.
    pub area: Rect,
    pub progress: f32,
    pub pace: Pace,
    /// What an amount of one is worth to the tones.
    pub unit: f32,
    pub hues: Hues,
    pub tone: Tone,
    /// Of the dots that a brush leaves out, if there is one.
    pub context: Option<Tone>,
}

impl Splat {
    /// The side of a cell in pixels, and how many cells there are across and down.
    pub fn cells(&self, scale: f32) -> (f32, Vec2) {
        // A larger picture is counted in larger cells, so that the bins of every class fit any adapter.
        let most_cells = 2.8e7 / (self.hues.classes() + 2).max(4) as f32;
        let pixels = (self.area.size() * scale).max(Vec2::ONE);
        let cell = scale.floor().max((pixels.element_product() / most_cells).sqrt().ceil());
        (cell, (pixels / cell).ceil())
    }

    /// What its total is spread over. Each dot covers four cells, and dots seldom fill half of their room.
    pub fn spread(&self, scale: f32) -> f32 {
        self.cells(scale).1.element_product() / 10.0
    }
}
