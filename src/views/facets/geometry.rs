//! Where the facets of a scatterplot matrix, a hyperbox, or a mix of the two lie.
//!
//! Each dimension has an arm that starts level and one that starts upright. The facet of dimensions i < j is the
//! parallelogram of i's level arm and j's upright one. As a dimension turns, its two arms pivot toward one angle,
//! and the empty square between them, on the matrix's diagonal, closes.

use std::f32::consts::FRAC_PI_2;

use glam::{Affine2, Vec2};

use crate::layout::Rect;
use crate::timing::lerp;

/// The most that the picture is stretched to fill the frame.
const MOST_STRETCH: f32 = 1.9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Dimension {
    pub length: f32,
    /// In a hyperbox, clockwise from the right. Angles rise from one dimension to the next, within a right angle.
    pub angle: f32,
    /// From 0, in the matrix, to 1, in the hyperbox.
    pub turned: f32,
}

/// An arm in one of its places.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub dimension: usize,
    pub start: Vec2,
    pub arm: Vec2,
    pub is_level: bool,
    /// Whether it lies on the top or the left border, where the names are.
    pub is_outer: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Geometry {
    origin: Vec2,
    /// Points to a length of 1.
    pub scale: Vec2,
    level: Vec<Vec2>,
    upright: Vec<Vec2>,
}

impl Geometry {
    /// There must be at least two dimensions.
    pub fn new(dimensions: &[Dimension], room: Rect) -> Self {
        let arms = |from: f32| {
            dimensions.iter().map(|own| Vec2::from_angle(lerp(from, own.angle, own.turned)) * own.length).collect()
        };
        let mut geometry = Self { origin: Vec2::ZERO, scale: Vec2::ONE, level: arms(0.0), upright: arms(FRAC_PI_2) };
        let corners = geometry.pairs().map(|pair| geometry.facet(pair).transform_point2(Vec2::ONE));
        let extent = corners.fold(Vec2::splat(1e-3), Vec2::max);
        let fit = room.size() / extent;
        geometry.scale = fit.min(Vec2::splat(fit.min_element() * MOST_STRETCH));
        geometry.origin = room.center() - extent * geometry.scale / 2.0;
        geometry.level.iter_mut().chain(&mut geometry.upright).for_each(|arm| *arm *= geometry.scale);
        geometry
    }

    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let count = self.level.len();
        (0..count).flat_map(move |first| (first + 1..count).map(move |second| [first, second]))
    }

    fn corner(&self, first: usize, second: usize) -> Vec2 {
        self.origin + self.level[..first].iter().sum::<Vec2>() + self.upright[second + 1..].iter().sum::<Vec2>()
    }

    /// From the unit square to the facet.
    pub fn facet(&self, [first, second]: [usize; 2]) -> Affine2 {
        Affine2::from_cols(self.level[first], self.upright[second], self.corner(first, second))
    }

    pub fn edges(&self) -> Vec<Edge> {
        let last = self.level.len() - 1;
        let places = (0..=last).flat_map(|first| (first..=last).map(move |second| (first, second)));
        let edges = places.flat_map(|(first, second)| {
            let start = self.corner(first, second);
            let edge = |dimension, arm, is_level, is_outer| Edge { dimension, start, arm, is_level, is_outer };
            let level = (first < last).then(|| edge(first, self.level[first], true, second == last));
            let upright = (second > 0).then(|| edge(second, self.upright[second], false, first == 0));
            [level, upright]
        });
        edges.flatten().filter(|edge| edge.arm.length() > 0.5).collect()
    }
}

/// The angles after one has been set. The others keep their order and their shares of the room on either side.
pub(super) fn turned_to(angles: &[f32], index: usize, angle: f32) -> Vec<f32> {
    const LEAST_APART: f32 = 0.02;
    let new = angle.min(FRAC_PI_2 - LEAST_APART * (angles.len() - 1 - index) as f32).max(LEAST_APART * index as f32);
    let old = angles[index];
    let moved = angles.iter().enumerate().map(|(other, &own)| match other.cmp(&index) {
        std::cmp::Ordering::Less => own * new / old.max(1e-6),
        std::cmp::Ordering::Equal => new,
        std::cmp::Ordering::Greater => FRAC_PI_2 - (FRAC_PI_2 - own) * (FRAC_PI_2 - new) / (FRAC_PI_2 - old).max(1e-6),
    });
    moved.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Draws;

    fn cross(facet: Affine2) -> f32 {
        facet.matrix2.determinant()
    }

    #[test]
    fn facets_never_overlap_or_leave_the_room_however_they_are_turned() {
        let room = Rect::new(10.0, 20.0, 900.0, 600.0);
        for seed in 0..200 {
            let mut draws = Draws::new(seed, 0);
            let even: Vec<f32> = (0..5).map(|index| index as f32 / 4.0 * FRAC_PI_2).collect();
            let angles = turned_to(&even, seed as usize % 5, draws.uniform() as f32 * 3.0 - 0.7);
            assert!(angles.is_sorted() && angles[0] >= 0.0 && angles[4] <= FRAC_PI_2, "{angles:?}");
            let dimension = |&angle: &f32| Dimension {
                angle,
                length: 0.2 + draws.uniform() as f32,
                turned: (draws.uniform() as f32 * 2.0 - 0.5).clamp(0.0, 1.0),
            };
            let geometry = Geometry::new(&angles.iter().map(dimension).collect::<Vec<_>>(), room);
            let facets: Vec<Affine2> = geometry.pairs().map(|pair| geometry.facet(pair)).collect();
            for facet in &facets {
                assert!(cross(*facet) > 0.0 && room.grown(0.01, 0.01).contains(facet.transform_point2(Vec2::ONE)));
                let middle = facet.transform_point2(Vec2::splat(0.5));
                let holds =
                    |other: &&Affine2| Rect::new(0.0, 0.0, 1.0, 1.0).contains(other.inverse().transform_point2(middle));
                assert_eq!(facets.iter().filter(holds).count(), 1);
            }
        }
    }
}
