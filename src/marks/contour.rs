//! The outline of a mark that is not a box, such as an area or a region, and how one outline becomes another.

use glam::Vec2;

use super::polygon::{sides, signed_area};

/// Closed rings, in shares of the mark's box. So a mark moves, stretches and bends as its box does.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contour {
    pub rings: Vec<Vec<Vec2>>,
}

/// Two outlines with a corner for each of the other's.
pub(crate) struct ContourMorph {
    rings: Vec<[Vec<Vec2>; 2]>,
}

impl ContourMorph {
    /// `None` is the box itself. Rings are paired in order, and one with no partner shrinks to a point.
    pub fn new(ends: [Option<&Contour>; 2]) -> Self {
        let whole_box = [vec![Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]];
        let [from, to] = ends.map(|end| end.map_or(&whole_box[..], |contour| &contour.rings));
        let shrunk = |ring: &[Vec2]| vec![ring.iter().sum::<Vec2>() / ring.len() as f32; ring.len()];
        let pair = |index: usize| {
            match [from, to].map(|rings| rings.get(index).filter(|ring| !ring.is_empty())) {
                // The corners of an area keep their places along the axis.
                [Some(from), Some(to)] if from.len() == to.len() && ends.iter().all(Option::is_some) => {
                    Some([from.clone(), to.clone()])
                }
                [Some(from), Some(to)] => Some(matched(from, to)),
                [Some(from), None] => Some([from.clone(), shrunk(from)]),
                [None, to] => to.map(|to| [shrunk(to), to.clone()]),
            }
        };
        Self { rings: (0..from.len().max(to.len())).filter_map(pair).collect() }
    }

    pub fn at(&self, amount: f32) -> Contour {
        let mix = |[from, to]: &[Vec<Vec2>; 2]| from.iter().zip(to).map(|(from, to)| from.lerp(*to, amount)).collect();
        Contour { rings: self.rings.iter().map(mix).collect() }
    }
}

/// A ring that runs clockwise from its corner nearest the origin, with the share of its length at each corner.
struct Walk {
    corners: Vec<Vec2>,
    shares: Vec<f32>,
}

impl Walk {
    fn new(ring: &[Vec2]) -> Self {
        let mut corners = ring.to_vec();
        if signed_area(ring) < 0.0 {
            corners.reverse();
        }
        let first = (0..corners.len()).min_by(|&a, &b| corners[a].length().total_cmp(&corners[b].length()));
        corners.rotate_left(first.unwrap_or(0));
        let length: f32 = sides(&corners).map(|[start, end]| start.distance(end)).sum();
        let mut shares = vec![0.0];
        for [start, end] in sides(&corners) {
            shares.push(shares[shares.len() - 1] + start.distance(end) / length.max(f32::MIN_POSITIVE));
        }
        Self { corners, shares }
    }

    fn point(&self, share: f32) -> Vec2 {
        let side = (self.shares.partition_point(|&own| own <= share) - 1).min(self.corners.len() - 1);
        let along = crate::timing::stage(share, self.shares[side], self.shares[side + 1]);
        self.corners[side].lerp(self.corners[(side + 1) % self.corners.len()], along)
    }
}

/// Both rings, each with a corner wherever either has one, counted by the share of their lengths.
fn matched(from: &[Vec2], to: &[Vec2]) -> [Vec<Vec2>; 2] {
    let walks = [from, to].map(Walk::new);
    let mut shares = Vec::from_iter(walks.iter().flat_map(|walk| &walk.shares[..walk.corners.len()]).copied());
    shares.sort_by(f32::total_cmp);
    shares.dedup();
    walks.map(|walk| shares.iter().map(|&share| walk.point(share)).collect())
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;

    #[test]
    fn a_triangle_with_a_hole_becomes_its_box_and_keeps_both_ends_exact() {
        let triangle = vec![vec2(0.0, 1.0), vec2(1.0, 1.0), vec2(0.5, 0.0)];
        let hole = vec![vec2(0.4, 0.6), vec2(0.6, 0.6), vec2(0.6, 0.8), vec2(0.4, 0.8)];
        let morph = ContourMorph::new([Some(&Contour { rings: vec![triangle, hole] }), None]);
        let areas = |amount: f32| Vec::from_iter(morph.at(amount).rings.iter().map(|ring| signed_area(ring).abs()));
        for (amount, wanted) in [(0.0, [0.5, 0.04]), (1.0, [1.0, 0.0])] {
            assert!(areas(amount).iter().zip(wanted).all(|(area, wanted)| (area - wanted).abs() < 1e-5));
        }
        assert!((0..=10).all(|tenth| areas(tenth as f32 / 10.0)[0] >= 0.49), "it never turns inside out");
    }
}
