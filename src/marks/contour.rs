//! The outline of a mark that is not a box, such as an area or a region, and how one outline becomes another.

use glam::Vec2;

use super::Extent;
use super::polygon::{sides, signed_area};
use crate::layout::Rect;

/// Closed rings, in shares of the mark's box. So a mark moves, stretches and bends as its box does.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contour {
    pub rings: Vec<Vec<Vec2>>,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Any,
    Convex,
    /// One ring: an upper edge from left to right, and then a lower one back, with corners at the same places along x.
    Band,
    /// A band that is the stroke of a line, so that its thickness means nothing.
    Ribbon,
}

impl Contour {
    /// Of rings in any units, with the box round them.
    pub fn around(mut rings: Vec<Vec<Vec2>>) -> (Extent, Self) {
        let extent = Extent::from(Rect::holding(rings.iter().flatten().copied()));
        let (origin, size) = (extent.point(Vec2::ZERO), extent.size().max(Vec2::splat(f32::MIN_POSITIVE)));
        rings.iter_mut().flatten().for_each(|corner| *corner = (*corner - origin) / size);
        (extent, Self { rings, form: Form::Any })
    }

    /// Between two edges, which are given together at places in order along x. `None` if there are fewer than two.
    pub fn band(edges: impl Iterator<Item = [Vec2; 2]>) -> Option<(Extent, Self)> {
        let mut edges = Vec::from_iter(edges.map(|[a, b]| if a.y <= b.y { [a, b] } else { [b, a] }));
        if edges.get(1..)?.last()?[0].x < edges[0][0].x {
            edges.reverse();
        }
        let (extent, contour) = Self::around(vec![ring_of(&edges)]);
        Some((extent, Self { form: Form::Band, ..contour }))
    }

    pub fn ribbon(edges: impl Iterator<Item = [Vec2; 2]>) -> Option<(Extent, Self)> {
        Self::band(edges).map(|(extent, band)| (extent, Self { form: Form::Ribbon, ..band }))
    }

    pub fn circle() -> Self {
        const CORNERS: u8 = 20;
        let corner =
            |index: u8| 0.5 + 0.5 * Vec2::from_angle(f32::from(index) / f32::from(CORNERS) * std::f32::consts::TAU);
        Self { rings: vec![(0..CORNERS).map(corner).collect()], form: Form::Convex }
    }

    pub fn is_band(&self) -> bool {
        matches!(self.form, Form::Band | Form::Ribbon)
    }

    pub fn is_ribbon(&self) -> bool {
        self.form == Form::Ribbon
    }

    /// A band's, from left to right.
    pub fn upper_edge(&self) -> &[Vec2] {
        &self.rings[0][..self.rings[0].len() / 2]
    }

    /// A band's upper and lower edge at some share of its width.
    pub fn edges_at(&self, x: f32) -> [Vec2; 2] {
        let (ring, upper) = (&self.rings[0], self.upper_edge());
        let after = upper.partition_point(|corner| corner.x < x).clamp(1, upper.len() - 1);
        let along = crate::timing::stage(x, upper[after - 1].x, upper[after].x.max(upper[after - 1].x + 1e-9));
        [upper[after - 1].lerp(upper[after], along), ring[ring.len() - after].lerp(ring[ring.len() - 1 - after], along)]
    }

    /// What lies within a part of its box, in shares of that part. A band is cut only across its length.
    #[must_use]
    pub fn within(&self, part: Extent) -> Self {
        let [[left, right], _] = part.0;
        let mut rings = self.rings.clone();
        if self.is_band() {
            let inner = self.upper_edge().iter().map(|corner| corner.x).filter(|&x| left < x && x < right);
            rings = vec![ring_of(&Vec::from_iter(
                [left].into_iter().chain(inner).chain([right]).map(|x| self.edges_at(x)),
            ))];
        } else {
            for (axis, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let depth = |corner: Vec2| (corner[axis] - part.0[axis][side]) * [1.0, -1.0][side];
                rings = rings.iter().map(|ring| cut(ring, depth)).filter(|ring| ring.len() > 2).collect();
            }
        }
        let (origin, size) = (part.point(Vec2::ZERO), part.size().max(Vec2::splat(1e-9)));
        rings.iter_mut().flatten().for_each(|corner| *corner = (*corner - origin) / size);
        Self { rings, form: self.form }
    }

    /// Upside down, for coordinates whose y runs the other way.
    #[must_use]
    pub fn flipped(mut self) -> Self {
        self.rings.iter_mut().flatten().for_each(|corner| corner.y = 1.0 - corner.y);
        // The upper edge of a band is still its first.
        self.rings.iter_mut().for_each(|ring| ring.reverse());
        self
    }
}

fn ring_of(edges: &[[Vec2; 2]]) -> Vec<Vec2> {
    edges.iter().map(|[upper, _]| *upper).chain(edges.iter().rev().map(|[_, lower]| *lower)).collect()
}

/// The part of a ring in which `depth` is not negative (Sutherland and Hodgman).
fn cut(ring: &[Vec2], depth: impl Fn(Vec2) -> f32) -> Vec<Vec2> {
    let corners = |[start, end]: [Vec2; 2]| {
        let [from, to] = [depth(start), depth(end)];
        [(from >= 0.0).then_some(start), (from * to < 0.0).then(|| start.lerp(end, from / (from - to)))]
    };
    sides(ring).flat_map(corners).flatten().collect()
}

/// Two outlines with a corner for each of the other's.
pub(crate) struct ContourMorph {
    rings: Vec<[Vec<Vec2>; 2]>,
    /// Whether the triangles that fill one end fill it all the way, as they do if the other is convex or the same.
    pub keeps_its_triangles: bool,
    /// Those of its box at both ends, if it is a band at either.
    heights: Option<[f32; 2]>,
    /// What it is on the way.
    form: Form,
}

impl ContourMorph {
    /// `None` is the box itself. Rings are paired in order, and one with no partner shrinks to a point.
    /// `sizes` are those of the box at both ends.
    pub fn new(ends: [Option<&Contour>; 2], sizes: [Vec2; 2]) -> Self {
        if ends.iter().flatten().all(|contour| contour.is_band()) {
            // The corners of bands keep their places along the axis.
            let mut places =
                Vec::from_iter(ends.iter().flatten().flat_map(|own| own.upper_edge()).map(|corner| corner.x));
            places.sort_by(f32::total_cmp);
            let least_gap = (0.1 / sizes[0].x.max(sizes[1].x)).min(1e-4);
            places.dedup_by(|a, b| (*a - *b).abs() < least_gap);
            let edges =
                |end: Option<&Contour>, x: f32| end.map_or([0.0, 1.0].map(|y| Vec2::new(x, y)), |own| own.edges_at(x));
            let rings = ends.map(|end| ring_of(&Vec::from_iter(places.iter().map(|&x| edges(end, x)))));
            let heights = Some(sizes.map(|size| size.y));
            let form = if ends.iter().all(Option::is_some) { Form::Band } else { Form::Any };
            return Self { rings: vec![rings], keeps_its_triangles: false, heights, form };
        }
        let is_same = ends[0].zip(ends[1]).is_some_and(|(from, to)| {
            from.form == to.form
                && from.rings.len() == to.rings.len()
                && from.rings.iter().zip(&to.rings).all(|(from, to)| from.len() == to.len())
        });
        let keeps_its_triangles = is_same || ends.iter().any(|end| end.is_none_or(|own| own.form == Form::Convex));
        let whole_box = [vec![Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]];
        let [from, to] = ends.map(|end| end.map_or(&whole_box[..], |contour| &contour.rings));
        let shrunk = |ring: &[Vec2]| vec![ring.iter().sum::<Vec2>() / ring.len() as f32; ring.len()];
        let pair = |index: usize| match [from, to].map(|rings| rings.get(index).filter(|ring| !ring.is_empty())) {
            [Some(from), Some(to)] if is_same => Some([from.clone(), to.clone()]),
            [Some(from), Some(to)] => Some(matched(from, to)),
            [Some(from), None] => Some([from.clone(), shrunk(from)]),
            [None, to] => to.map(|to| [shrunk(to), to.clone()]),
        };
        Self {
            rings: (0..from.len().max(to.len())).filter_map(pair).collect(),
            keeps_its_triangles,
            heights: None,
            form: Form::Any,
        }
    }

    pub fn is_between_bands(&self) -> bool {
        self.form == Form::Band
    }

    pub fn at(&self, amount: f32) -> Contour {
        // The box is blended too. A band's taller end weighs more, so that each corner goes straight, and stacks stay shut.
        let weighed = |[from, to]: [f32; 2]| amount * to / crate::timing::lerp(from, to, amount);
        let amounts = Vec2::new(amount, self.heights.map(weighed).filter(|own| own.is_finite()).unwrap_or(amount));
        let corner = |(from, to): (&Vec2, &Vec2)| from * (1.0 - amounts) + to * amounts;
        let mix = |[from, to]: &[Vec<Vec2>; 2]| from.iter().zip(to).map(corner).collect();
        Contour { rings: self.rings.iter().map(mix).collect(), form: self.form }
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
        let morph =
            ContourMorph::new([Some(&Contour { rings: vec![triangle, hole], form: Form::Any }), None], [Vec2::ONE; 2]);
        let areas = |amount: f32| Vec::from_iter(morph.at(amount).rings.iter().map(|ring| signed_area(ring).abs()));
        for (amount, wanted) in [(0.0, [0.5, 0.04]), (1.0, [1.0, 0.0])] {
            assert!(areas(amount).iter().zip(wanted).all(|(area, wanted)| (area - wanted).abs() < 1e-5));
        }
        assert!((0..=10).all(|tenth| areas(tenth as f32 / 10.0)[0] >= 0.49), "it never turns inside out");
    }
}
