//! The part of the picture that a mark covers, in pixels, and whether two marks overlap.

use glam::Vec2;

use crate::layout::Rect;
use crate::marks::{Color, Coordinates, Extent, Piece, encloses, sides, signed_area};

/// In pixels. Shapes that share less than this only touch, as the bars of a stack do.
const TOUCH: f32 = 0.5;
/// In radians. It keeps the outline of the largest pie within a tenth of a pixel of its arc.
const TURN_PER_CORNER: f32 = 0.03;
/// Two outlines are compared along at most so many rows of pixels.
const MOST_SCANLINES: usize = 24;

#[derive(Clone, serde::Serialize)]
#[serde(untagged)]
pub(crate) enum Form {
    /// All within a radius of the line between two ends. A dot has both ends at its centre.
    Capsule { ends: [[f32; 2]; 2], radius: f32 },
    /// Closed rings, filled by the even-odd rule.
    Outline {
        #[serde(serialize_with = "as_pairs")]
        rings: Vec<Vec<Vec2>>,
    },
}

fn as_pairs<S: serde::Serializer>(rings: &[Vec<Vec2>], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(rings.iter().map(|ring| Vec::from_iter(ring.iter().map(|corner| corner.to_array()))))
}

#[derive(Clone)]
pub(crate) struct Footprint {
    /// Each with the box round it.
    parts: Vec<(Form, Rect)>,
    pub bounds: Rect,
    pub area: f32,
}

impl Form {
    fn of(piece: Piece) -> Self {
        if piece.bend == 0.0 && piece.cap > 0.99 {
            let ends = [piece.center - piece.reach, piece.center + piece.reach];
            return Self::Capsule { ends: ends.map(Into::into), radius: piece.half_width };
        }
        let cap = piece.reach.normalize_or(Vec2::X) * piece.cap * piece.half_width;
        let piece = Piece { reach: piece.reach + cap, ..piece };
        let steps = (piece.bend / TURN_PER_CORNER).ceil().max(1.0) as usize;
        let side = |across: f32| {
            (0..=steps).map(move |step| piece.point(across * (2.0 * step as f32 / steps as f32 - 1.0), across))
        };
        Self::Outline { rings: vec![side(1.0).chain(side(-1.0)).collect()] }
    }

    fn bounds(&self) -> Rect {
        match self {
            Self::Capsule { ends, radius } => Rect::holding(ends.map(Vec2::from)).grown(*radius, *radius),
            Self::Outline { rings } => Rect::holding(rings.iter().flatten().copied()),
        }
    }

    /// How far a line is from it.
    fn distance(&self, line: [Vec2; 2]) -> f32 {
        match self {
            Self::Capsule { ends, radius } => between_lines(ends.map(Vec2::from), line) - radius,
            Self::Outline { rings } if rings.iter().filter(|ring| encloses(ring, line[0])).count() % 2 == 1 => 0.0,
            Self::Outline { rings } => {
                rings.iter().flat_map(|ring| sides(ring)).map(|side| between_lines(side, line)).fold(f32::MAX, f32::min)
            }
        }
    }

    /// `common` is what the boxes round the two share.
    fn overlaps(&self, other: &Self, common: Rect) -> bool {
        match (self, other) {
            (Self::Capsule { ends, radius }, far) | (far, Self::Capsule { ends, radius }) => {
                far.distance(ends.map(Vec2::from)) < *radius
            }
            (Self::Outline { rings }, Self::Outline { rings: others }) => {
                let count = (common.height() as usize).clamp(1, MOST_SCANLINES);
                let shares_at = |y: f32| share_a_stretch(&crossings(rings, y), &crossings(others, y));
                let mut rows = (0..count).map(|row| common.top + common.height() * (row as f32 + 0.5) / count as f32);
                common.size().min_element() > TOUCH
                    && rows.any(|y| shares_at(y - TOUCH / 2.0) && shares_at(y + TOUCH / 2.0))
            }
        }
    }
}

fn to_line(point: Vec2, [start, end]: [Vec2; 2]) -> f32 {
    let along = (point - start).dot(end - start) / start.distance_squared(end).max(f32::MIN_POSITIVE);
    point.distance(start.lerp(end, along.clamp(0.0, 1.0)))
}

fn between_lines(a: [Vec2; 2], b: [Vec2; 2]) -> f32 {
    let straddles = |line: [Vec2; 2], ends: [Vec2; 2]| {
        let [first, last] = ends.map(|end| (line[1] - line[0]).perp_dot(end - line[0]));
        first * last < 0.0
    };
    if straddles(a, b) && straddles(b, a) {
        return 0.0;
    }
    to_line(a[0], b).min(to_line(a[1], b)).min(to_line(b[0], a)).min(to_line(b[1], a))
}

/// Where a horizontal line enters and leaves some rings, from left to right.
fn crossings(rings: &[Vec<Vec2>], y: f32) -> Vec<f32> {
    let crossed = rings.iter().flat_map(|ring| sides(ring)).filter(|[start, end]| (start.y > y) != (end.y > y));
    let mut places = Vec::from_iter(crossed.map(|[start, end]| start.lerp(end, (y - start.y) / (end.y - start.y)).x));
    places.sort_by(f32::total_cmp);
    places
}

fn share_a_stretch(own: &[f32], other: &[f32]) -> bool {
    let [own, other] = [own, other].map(|places| places.as_chunks::<2>().0);
    own.iter().any(|a| other.iter().any(|b| a[1].min(b[1]) - a[0].max(b[0]) > TOUCH))
}

impl Footprint {
    fn of(forms: impl Iterator<Item = Form>, area: f32) -> Option<Self> {
        let parts = Vec::from_iter(forms.map(|form| (form.clone(), form.bounds())));
        let bounds = parts.iter().map(|(_, bounds)| *bounds).reduce(|a, b| a.union(&b))?;
        (area > 0.0 && bounds.size().is_finite()).then_some(Self { parts, bounds, area })
    }

    /// `scale` is the pixels to a point. `None` if they cover nothing.
    pub fn of_pieces(pieces: &[Piece], scale: f32) -> Option<Self> {
        let scaled = |piece: &Piece| Piece {
            center: piece.center * scale,
            reach: piece.reach * scale,
            half_width: piece.half_width * scale,
            ..*piece
        };
        Self::of(pieces.iter().map(scaled).map(Form::of), pieces.iter().map(|piece| scaled(piece).area()).sum())
    }

    /// A box in some coordinates, or the `rings` of an outline within it.
    pub fn of_shape(coordinates: Coordinates, extent: Extent, rings: Option<&[Vec<Vec2>]>, scale: f32) -> Option<Self> {
        let Some(rings) = rings else { return Self::of_pieces(&[coordinates.piece(extent, Color::default())], scale) };
        let mut rings = coordinates.polygon(extent, rings, Color::default()).rings;
        rings.retain(|ring| ring.len() > 2);
        rings.iter_mut().flatten().for_each(|corner| *corner *= scale);
        let is_hole = |index: usize| {
            let around = (0..rings.len()).filter(|&other| other != index && encloses(&rings[other], rings[index][0]));
            around.count() % 2 == 1
        };
        let area_of = |index: usize| signed_area(&rings[index]).abs() * if is_hole(index) { -1.0 } else { 1.0 };
        let area = (0..rings.len()).map(area_of).sum();
        Self::of([Form::Outline { rings }].into_iter(), area)
    }

    /// Frees the memory of its outlines.
    #[cfg(not(browser))]
    pub fn keep_only_bounds(&mut self) {
        self.parts = Vec::new();
    }

    pub fn forms(&self) -> impl Iterator<Item = &Form> {
        self.parts.iter().map(|(form, _)| form)
    }

    /// How far a point lies outside it. Twin: `distanceTo` in `assets/pages/study.js`.
    pub fn distance(&self, point: Vec2) -> f32 {
        self.forms().map(|form| form.distance([point; 2])).fold(f32::MAX, f32::min).max(0.0)
    }

    /// A point within it. The middle of its box may lie outside a wedge or a region.
    pub fn inner_point(&self) -> Vec2 {
        let (form, bounds) = &self.parts[0];
        let middle = bounds.center();
        let Form::Outline { rings } = form else { return middle };
        crossings(rings, middle.y)
            .first_chunk()
            .map_or(middle, |&[left, right]| middle.with_x(f32::midpoint(left, right)))
    }

    /// The mean distance of its middles and ends from another. Two lines that only cross are far apart by this.
    pub fn separation(&self, other: &Self) -> f32 {
        let points = self.parts.iter().flat_map(|(form, bounds)| match form {
            Form::Capsule { ends, .. } => ends.map(Vec2::from),
            Form::Outline { .. } => [bounds.center(); 2],
        });
        points.map(|point| other.distance(point)).sum::<f32>() / (2 * self.parts.len()) as f32
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let meets = |a: &Rect, b: &Rect| a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        meets(&self.bounds, &other.bounds)
            && self.parts.iter().any(|(own, bounds)| {
                let overlaps = |(far, around): &(Form, Rect)| {
                    meets(bounds, around) && own.overlaps(far, bounds.intersection(around))
                };
                other.parts.iter().any(overlaps)
            })
    }
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;

    #[test]
    fn marks_overlap_where_they_share_area_and_not_where_they_touch_or_only_their_boxes_meet() {
        let ink = Color::rgb(0, 0, 0);
        let dot = |x, y| Piece::dot(vec2(x, y), 5.0, ink);
        let tile = |left, top| Piece::tile(Rect::new(left, top, left + 20.0, top + 20.0), ink);
        let line = |from, to| Piece::segment(vec2(0.0, from), vec2(100.0, to), 1.0, ink);
        let wedge = |angles, radii| Piece::wedge(vec2(400.0, 400.0), angles, radii, ink);
        let cases = [
            (dot(0.0, 0.0), dot(7.0, 7.0), true),
            (dot(0.0, 0.0), dot(7.2, 7.2), false),
            (tile(0.0, 0.0), tile(20.0, 3.0), false),
            (tile(0.0, 0.0), tile(19.0, 19.0), true),
            (tile(0.0, 0.0), dot(10.0, 10.0), true),
            (tile(0.0, 0.0), dot(24.0, 24.0), false),
            (line(0.0, 100.0), line(100.0, 0.0), true),
            (line(0.0, 100.0), line(3.0, 103.0), false),
            (wedge([0.0, 4.0], [0.0, 300.0]), wedge([4.0, 6.0], [0.0, 300.0]), false),
            (wedge([0.0, 4.0], [0.0, 300.0]), wedge([3.9, 6.0], [0.0, 300.0]), true),
            (wedge([0.0, 6.0], [0.0, 200.0]), wedge([0.1, 3.7], [200.0, 300.0]), false),
        ];
        for (index, (a, b, wanted)) in cases.into_iter().enumerate() {
            let [a, b] = [a, b].map(|piece| Footprint::of_pieces(&[piece], 1.0).unwrap());
            assert_eq!([a.overlaps(&b), b.overlaps(&a)], [wanted; 2], "case {index}");
        }
    }
}
