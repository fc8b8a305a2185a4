//! Filled outlines of any form: areas, regions, arrowheads.

use glam::{Affine2, Vec2};

use super::{Color, Shared};

/// Closed rings in points, filled by the even-odd rule. A ring inside another is a hole, whichever way it runs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polygon {
    pub rings: Vec<Vec<Vec2>>,
    pub color: Color,
}

impl Polygon {
    /// One ring, given in a space of its own that `placement` takes to points.
    pub fn placed(corners: &[[f32; 2]], placement: Affine2, color: Color) -> Self {
        let ring = corners.iter().map(|&corner| placement.transform_point2(corner.into())).collect();
        Self { rings: vec![ring], color }
    }

    /// The rings that can be drawn: those with at least three corners, all of them finite.
    pub fn drawable_rings(&self) -> impl Iterator<Item = &[Vec2]> {
        let is_drawable = |ring: &&[Vec2]| ring.len() >= 3 && ring.iter().all(|corner| corner.is_finite());
        self.rings.iter().map(Vec::as_slice).filter(is_drawable)
    }
}

/// A layer of polygons, from back to front. The renderer tessellates each list once.
#[derive(Clone)]
pub(crate) struct Polygons {
    pub list: Shared<Polygon>,
    pub opacity: f32,
}

impl From<Vec<Polygon>> for Polygons {
    fn from(list: Vec<Polygon>) -> Self {
        Self { list: list.into(), opacity: 1.0 }
    }
}

/// The sides of a closed ring.
pub(crate) fn sides(ring: &[Vec2]) -> impl Iterator<Item = [Vec2; 2]> + '_ {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&start, &end)| [start, end])
}

/// Positive if the ring runs clockwise on the screen.
pub(crate) fn signed_area(ring: &[Vec2]) -> f32 {
    sides(ring).map(|[start, end]| (start - ring[0]).perp_dot(end - ring[0])).sum::<f32>() / 2.0
}
