//! Filled outlines of any form: areas, regions, arrowheads.

use glam::{Affine2, Vec2};

use super::{Color, Shared};
use crate::layout::Rect;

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
}

/// A layer of polygons, from back to front. The renderer tessellates each list once.
#[derive(Clone)]
pub(crate) struct Polygons {
    pub list: Shared<Polygon>,
    pub opacity: f32,
    /// For whoever puts the layer in a frame.
    pub clip: Rect,
    /// A colour for each, in place of its own.
    pub tints: Option<Shared<Color>>,
    /// The same polygons elsewhere, corner for corner, with how far they have moved there and taken those colours.
    pub toward: Option<(Shared<Polygon>, [f32; 2])>,
    /// Whether they are in the middle of a morph, where the CPU may smooth their edges in a quicker way.
    pub is_moving: bool,
}

impl From<Shared<Polygon>> for Polygons {
    fn from(list: Shared<Polygon>) -> Self {
        Self { list, opacity: 1.0, clip: Rect::EVERYWHERE, tints: None, toward: None, is_moving: false }
    }
}

impl From<Vec<Polygon>> for Polygons {
    fn from(list: Vec<Polygon>) -> Self {
        Shared::from(list).into()
    }
}

impl Polygons {
    /// Twin: `place` in `shaders/polygons.wgsl`.
    pub fn color_of(&self, index: usize) -> Color {
        let own = self.tints.as_ref().map_or(self.list[index].color, |tints| tints[index]);
        self.toward
            .as_ref()
            .map_or(own, |(goals, [_, amount])| own.mix(goals[index].color, *amount))
            .faded(self.opacity)
    }

    /// The rings of one polygon as they are by now.
    pub fn rings_of(&self, index: usize) -> impl Iterator<Item = impl Iterator<Item = Vec2>> {
        let own = &self.list[index];
        let (goal, amount) = self.toward.as_ref().map_or((own, 0.0), |(goals, [amount, _])| (&goals[index], *amount));
        let rings = own.rings.iter().zip(&goal.rings).filter(|(from, to)| is_drawable(from) && is_drawable(to));
        rings.map(move |(from, to)| from.iter().zip(to).map(move |(from, to)| from.lerp(*to, amount)))
    }
}

/// Whether a ring has at least three corners, all of them finite.
pub(crate) fn is_drawable(ring: &[Vec2]) -> bool {
    ring.len() >= 3 && ring.iter().all(|corner| corner.is_finite())
}

pub(crate) fn encloses(ring: &[Vec2], point: Vec2) -> bool {
    let passes_to_the_right = |&[start, end]: &[Vec2; 2]| {
        (start.y > point.y) != (end.y > point.y)
            && point.x < start.x + (point.y - start.y) / (end.y - start.y) * (end.x - start.x)
    };
    sides(ring).filter(passes_to_the_right).count() % 2 == 1
}

/// The sides of a closed ring.
pub(crate) fn sides(ring: &[Vec2]) -> impl Iterator<Item = [Vec2; 2]> + '_ {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&start, &end)| [start, end])
}

/// Positive if the ring runs clockwise on the screen.
pub(crate) fn signed_area(ring: &[Vec2]) -> f32 {
    sides(ring).map(|[start, end]| (start - ring[0]).perp_dot(end - ring[0])).sum::<f32>() / 2.0
}
