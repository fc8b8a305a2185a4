//! What is particular to the bands of areas and lines: their x is a time, which a morph must keep.

mod layers;
mod matching;
mod stretches;

use glam::Vec2;

pub(super) use self::layers::layers;
pub(super) use self::matching::match_ends;
pub(super) use self::stretches::stretches;
use super::blocks::Part;
use super::links::Marks;
use crate::layout::Rect;
use crate::marks::{Contour, Coordinates, Extent};
use crate::timing::lerp;

/// Corners that are nearer than this share of the plot's width count as one.
const LEAST_GAP: f32 = 1e-4;

/// A mark that is a band, or a part of one. Places along it are shares of its plot's width, so that they compare
/// across panels.
#[derive(Clone, Copy)]
struct Band<'a> {
    extent: Extent,
    contour: &'a Contour,
    plot: Rect,
    panel: usize,
    is_inset: bool,
}

impl<'a> Band<'a> {
    fn of(marks: &'a Marks, index: usize) -> Option<Self> {
        let Coordinates::Cartesian(plot) = marks.set(index).coordinates else { return None };
        let mark = marks.mark(index);
        let contour = mark.contour.as_deref().filter(|contour| contour.is_band())?;
        Some(Self { extent: mark.extent, contour, plot, panel: marks.set_index(index), is_inset: mark.is_inset })
    }

    fn x_of(&self, place: f32) -> f32 {
        lerp(self.plot.left, self.plot.right, place)
    }

    /// Its first and its last place.
    fn reach(&self) -> [f32; 2] {
        self.extent.shares_of(self.plot.into()).0[0]
    }

    fn corners(&self) -> impl DoubleEndedIterator<Item = f32> {
        let [first, last] = self.reach();
        self.contour.upper_edge().iter().map(move |corner| lerp(first, last, corner.x))
    }

    /// The y of its upper and its lower edge, if it reaches a place.
    fn edges_at(&self, place: f32) -> Option<[f32; 2]> {
        let [first, last] = self.reach();
        let edges = || self.contour.edges_at((place - first) / (last - first).max(LEAST_GAP));
        (first - LEAST_GAP..=last + LEAST_GAP).contains(&place).then(|| edges().map(|at| self.extent.point(at).y))
    }
}

/// The band between two edges, which are given together.
fn part_between(edges: impl IntoIterator<Item = [Vec2; 2]>) -> Option<Part> {
    Contour::band(edges.into_iter()).map(|(extent, contour)| Part { extent, contour: Some(contour) })
}
