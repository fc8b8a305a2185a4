//! More dots than can be drawn one by one.

use glam::{Affine2, Mat2, Vec2};

use super::{Plane, Shared, Tone};
use crate::layout::Rect;

/// One dot for each row. It lies at `placement * from + toward * to`, where each pair of compact places is a point
/// in the unit square. A row with any place missing has no dot.
#[derive(Clone)]
pub(crate) struct DotDensity {
    pub from: [Shared<u16>; 2],
    pub to: [Shared<u16>; 2],
    pub placement: Affine2,
    pub toward: Mat2,
}

impl DotDensity {
    pub fn still(places: [Shared<u16>; 2], placement: Affine2) -> Self {
        Self { from: places.clone(), to: places, placement, toward: Mat2::ZERO }
    }
}

#[derive(Clone)]
pub(crate) struct Splat {
    pub densities: Vec<DotDensity>,
    /// Dots outside it are left out.
    pub area: Rect,
    /// As in a `Density`.
    pub mask: Option<Shared<u64>>,
    pub planes: Vec<Plane>,
    pub tone: Tone,
}

impl Splat {
    /// The side of a cell in pixels, and how many cells there are across and down.
    pub fn cells(&self, scale: f32) -> (f32, Vec2) {
        /// A larger picture is counted in larger cells, so that its bins fit any adapter.
        const MOST_CELLS: f32 = (1 << 23) as f32;
        let pixels = (self.area.size() * scale).max(Vec2::ONE);
        let cell = scale.floor().max((pixels.element_product() / MOST_CELLS).sqrt().ceil());
        (cell, (pixels / cell).ceil())
    }

    /// What its total is spread over. Each dot covers four cells, and dots seldom fill half of their room.
    pub fn spread(&self, scale: f32) -> f32 {
        self.cells(scale).1.element_product() / 10.0
    }
}
