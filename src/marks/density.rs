//! The lines of more rows than can be drawn one by one.

use super::{Color, Ramp, Shared, Span};

/// One quantity that rows add to the pixels they cross.
#[derive(Clone)]
pub(crate) struct Plane {
    /// What each row adds, in whole units so that the order of adding cannot matter. `None` is one each.
    pub amounts: Option<Shared<u32>>,
    /// What one unit is worth.
    pub unit: f32,
}

impl Plane {
    pub const COUNT: Self = Self { amounts: None, unit: 1.0 };
}

/// What the planes after the first hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Hue {
    /// There are none: the ramp shows the count.
    Count,
    /// One, the count times a place on the ramp: the ramp shows the mean.
    Mean,
    /// Three, the count times red, green and blue: rows' colours mix.
    Mix,
}

/// How counts become colours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tone {
    pub ramp: Ramp,
    pub hue: Hue,
    /// What all the rows add to a pixel column.
    pub total: f32,
    /// What the lightest row adds. It stays visible.
    pub lightest: f32,
    pub opacity: f32,
}

impl Tone {
    /// The count that lies halfway up the ramp, if the total is spread over so many cells.
    pub fn middle(&self, spread: f32) -> f32 {
        /// As a multiple of the count that evenly spread rows would give.
        const MIDDLE: f32 = 2.6;
        // The second term keeps a handful of rows as dark as real lines would be.
        MIDDLE * self.total / spread + 0.3 * self.lightest
    }

    /// The count at which a pixel is half covered. `faintest` is the least share of a row that a pixel gets.
    pub fn visible(&self, faintest: f32) -> f32 {
        self.lightest * (0.4 * faintest).min(0.16)
    }

    /// Twin: `by_count` in `shaders/tone.wgsl`.
    pub fn color(&self, count: f32, spread: f32) -> Color {
        let power = (count / self.middle(spread)).powf(0.75);
        self.ramp.at(power / (power + 1.0) * 1.15).faded(count / (count + self.visible(1.0)))
    }
}

#[derive(Clone)]
pub(crate) struct DensityGap {
    /// Each row's compact place on either side.
    pub left: Shared<u16>,
    pub right: Shared<u16>,
    /// On each side where some rows lie past the ends of the axis: where every row lies, in lengths of the axis.
    pub beyond: [Option<Shared<f32>>; 2],
    pub span: Span,
    pub opacity: f32,
}

#[derive(Clone)]
pub(crate) struct Density {
    pub gaps: Vec<DensityGap>,
    /// Lines are cut off at these.
    pub top: f32,
    pub bottom: f32,
    /// Each row's order in the table as a compact place, if any end depends on it.
    pub order: Option<Shared<u16>>,
    /// A bit for each row that counts. `None` is all of them.
    pub mask: Option<Shared<u64>>,
    pub planes: Vec<Plane>,
    pub tone: Tone,
}
