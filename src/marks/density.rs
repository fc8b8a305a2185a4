//! The lines of more rows than can be drawn one by one.

use std::sync::Arc;

use super::{Color, Hues, Shared, Span, Tone};

/// What rows add to the pixels they cross.
#[derive(Clone)]
pub(crate) struct Amounts {
    /// What each row adds, in whole units so that the order of adding cannot matter. `None` is one each.
    pub each: Option<Shared<u32>>,
    /// What one unit is worth.
    pub unit: f32,
}

impl Amounts {
    pub const COUNT: Self = Self { each: None, unit: 1.0 };
}

/// How a mask differs from the one before it.
pub(crate) struct MaskStep {
    /// The id of that one.
    pub before: u64,
    /// Each row that differs, with 1 if it has come and -1 if it has gone.
    pub changes: Vec<(u32, i32)>,
    /// Their places on some axes, by the id of the list of all.
    pub places: Vec<(u64, Vec<u16>)>,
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
    pub step: Option<Arc<MaskStep>>,
    pub amounts: Amounts,
    /// If a column colours the rows.
    pub classes: Option<Classes>,
    pub tone: Tone,
    /// Whether it is counted in cells about a point wide, and not in pixels, and its hues in larger cells too.
    /// That is several times quicker, and cannot be seen where very many lines move.
    pub is_coarse: bool,
}

#[derive(Clone)]
pub(crate) struct Classes {
    /// Each row's class. One past the last has no say in the hue.
    pub of_rows: Shared<u8>,
    pub hues: Hues,
    /// For where no row has a say.
    pub fallback: Color,
}
