//! The lines of more rows than can be drawn one by one.

use super::{Ramp, Shared, Span};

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

#[derive(Clone)]
pub(crate) struct DensityGap {
    /// Each row's compact place on either side.
    pub left: Shared<u16>,
    pub right: Shared<u16>,
    pub span: Span,
    pub opacity: f32,
}

#[derive(Clone)]
pub(crate) struct Density {
    pub gaps: Vec<DensityGap>,
    /// Every line lies between these.
    pub top: f32,
    pub bottom: f32,
    /// Each row's order in the table as a compact place, if any end depends on it.
    pub order: Option<Shared<u16>>,
    /// A bit for each row that counts. `None` is all of them.
    pub mask: Option<Shared<u64>>,
    pub planes: Vec<Plane>,
    pub tone: Tone,
}
