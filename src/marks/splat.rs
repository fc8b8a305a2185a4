//! More dots than can be drawn one by one.

use glam::{Affine2, Mat2};

use super::{Plane, Shared, Tone};
use crate::layout::Rect;

/// One dot for each row. It lies at `placement * from + toward * to`, where each pair of compact places is a point
/// in the unit square. A row with any place missing has no dot.
#[derive(Clone)]
pub(crate) struct Swarm {
    pub from: [Shared<u16>; 2],
    pub to: [Shared<u16>; 2],
    pub placement: Affine2,
    pub toward: Mat2,
}

impl Swarm {
    pub fn still(places: [Shared<u16>; 2], placement: Affine2) -> Self {
        Self { from: places.clone(), to: places, placement, toward: Mat2::ZERO }
    }
}

#[derive(Clone)]
pub(crate) struct Splat {
    pub swarms: Vec<Swarm>,
    /// Dots outside it are left out.
    pub area: Rect,
    /// As in a `Density`.
    pub mask: Option<Shared<u64>>,
    pub planes: Vec<Plane>,
    pub tone: Tone,
}
