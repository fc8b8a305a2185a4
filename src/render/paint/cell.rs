//! Where a cell of a warped strip lies in the frame, and what it reads there. Twin: `place` in `shaders/warp.wgsl`.

use glam::{Vec2, Vec3, vec2};

use crate::marks::{BONES, Flight, WarpCell, Warped};
use crate::timing::ease;

/// How far past an edge pixels are painted, to smooth it, and to close a seam.
const FRINGE: f32 = 1.5;
const OVERLAP: f32 = 0.85;
const NO_EDGE: Vec3 = Vec3::new(0.0, 0.0, 2.0);

/// In a cell, s runs along the spine and t from the spine to the boundary.
pub(super) struct Cell {
    /// In pixels.
    pub outline: [Vec2; 6],
    /// The planes below are the factors of x and y from here, and a constant.
    pub origin: Vec2,
    /// s is the first over the second. The third is t times the cell's height, which is `heights` mixed by s.
    pub place: [Vec3; 3],
    /// How far inside the start, the end and the boundary a pixel is, plus a half.
    pub depths: [Vec3; 3],
    pub heights: [f32; 2],
    /// Four times how far the boundary bulges.
    pub bulge: f32,
    /// The source is `spine + rib * t`, in texels. Each is the factors of 1, s and s (1 - s).
    pub spine: [Vec2; 3],
    pub rib: [Vec2; 3],
}

fn direction(vector: Vec2) -> Vec2 {
    vector / vector.length().max(1e-6)
}

#[inline(always)]
pub(super) fn nonzero(value: f32) -> f32 {
    if value.abs() < 1e-9 { 1e-9 } else { value }
}

fn staggered(flight: &Flight, progress: f32, u: f32) -> f32 {
    let wait = flight.stagger.abs();
    (progress * (1.0 + wait) - wait * if flight.stagger < 0.0 { 1.0 - u } else { u }).clamp(0.0, 1.0)
}

/// A point of the spine and its point of the boundary, at one end of a cell.
fn rib(flight: &Flight, cell: &WarpCell, end: usize) -> [Vec2; 2] {
    let u = cell.u[end];
    let Some(skeleton) = &flight.skeleton else {
        let flown = ease(staggered(flight, flight.progress, u));
        return [end, end + 2].map(|corner| cell.from[corner] * (1.0 - flown) + cell.to[corner] * flown);
    };
    let (mut joint, mut heading) = (skeleton.anchor, skeleton.heading);
    let side = if u >= 0.5 { 1.0 } else { -1.0 };
    let reach = (u - 0.5).abs() * BONES as f32;
    for step in (0..BONES / 2).map(|step| step as f32).take_while(|&step| step < reach) {
        let middle = (BONES / 2) as f32 + side * (step + 0.5);
        let bone = skeleton.bones[middle as usize];
        let share = side * (reach - step).min(1.0);
        let turn = share * (bone.x + (bone.y - bone.x) * staggered(flight, skeleton.bend, middle / BONES as f32));
        joint += Vec2::from_angle(heading + turn / 2.0) * share * (bone.z + (bone.w - bone.z) * flight.progress);
        heading += turn;
    }
    let offset = |corner: usize| cell.from_on_skeleton[corner].lerp(cell.to_on_skeleton[corner], flight.progress);
    [end, end + 2].map(|corner| joint + Vec2::from_angle(heading).rotate(offset(corner)))
}

impl Cell {
    pub fn new(warped: &Warped, cell: &WarpCell, scale: f32) -> Self {
        let progress = warped.flight.progress;
        let [first, second] =
            [0, 1].map(|end| rib(&warped.flight, cell, end).map(|at| (warped.origin + warped.zoom * at) * scale));
        let [along, along_edge] = [0, 1].map(|row| second[row] - first[row]);
        let ribs = [first, second].map(|[spine, edge]| edge - spine);
        // A rib of no length borrows the other's direction.
        let [way_in, way_out] = [0, 1].map(|end| direction(ribs[end] + 1e-5 * ribs[1 - end]));
        let middle = along.midpoint(along_edge);
        let side = if middle.perp_dot(ribs[0] + ribs[1]) >= 0.0 { 1.0 } else { -1.0 };
        // At a fold the boundary may run backward, or along the ribs, and then it cuts nothing.
        let inward = -side * direction(along_edge.perp());
        let is_across = inward.dot(way_in).max(inward.dot(way_out)) < -0.05;
        let flags = match progress {
            ..=0.0 => cell.flags,
            1.0.. => cell.flags >> 4,
            // In flight, a ring has opened and a seam has parted.
            _ => (u32::from(cell.u[0] == 0.0) * WarpCell::STARTS) | (u32::from(cell.u[1] == 1.0) * WarpCell::ENDS),
        };
        let is_point = along_edge.length() < 1e-3;
        let has_open_edge = flags & WarpCell::SEAM == 0 && is_across && !is_point;
        let is_smooth = [flags & WarpCell::STARTS != 0, flags & WarpCell::ENDS != 0, has_open_edge];

        let bulge = cell.bulge * warped.zoom * scale;
        let corner = |(end, row): (usize, usize)| {
            let (own, other) = if end == 0 { (first, second) } else { (second, first) };
            let mut pixel = own[row.min(1)];
            if is_smooth[end] {
                pixel += FRINGE * direction(pixel - other[row.min(1)]);
            }
            if row == 2 && !is_point {
                pixel += (if has_open_edge { FRINGE } else { OVERLAP } + 1.01 * bulge.max(0.0)) * direction(ribs[end]);
            }
            pixel
        };
        let origin = first[0];
        let plane = |normal: Vec2, through: Vec2| normal.extend(normal.dot(origin - through));
        let from_ribs = [plane(-way_in.perp(), first[0]), plane(way_out.perp(), second[0])];
        let shares =
            [from_ribs[0] / nonzero(middle.perp_dot(way_in)), from_ribs[1] / nonzero(middle.perp_dot(way_out))];
        let depths = [side * from_ribs[0], side * from_ribs[1], plane(inward, first[1])];
        let source = cell.from.map(|at| (at - warped.corner) / warped.texel);
        let bow = cell.bow.map(|bow| 4.0 * bow / warped.texel);
        Self {
            outline: [(0, 0), (1, 0), (1, 1), (1, 2), (0, 2), (0, 1)].map(corner),
            origin,
            place: [shares[0], shares[0] + shares[1], plane(along.perp(), origin)],
            depths: [0, 1, 2].map(|edge| if is_smooth[edge] { depths[edge] + 0.5 * Vec3::Z } else { NO_EDGE }),
            heights: ribs.map(|rib| along.perp_dot(rib)),
            bulge: if has_open_edge { 4.0 * bulge } else { 0.0 },
            spine: [source[0], source[1] - source[0], bow[0]],
            rib: [source[2] - source[0], (source[3] - source[2]) - (source[1] - source[0]), bow[1] - bow[0]],
        }
    }

    /// The pixel rows whose centres it may hold.
    pub fn rows(&self) -> [i32; 2] {
        let widen = |range: Vec2, corner: &Vec2| vec2(range.x.min(corner.y), range.y.max(corner.y));
        let range = self.outline.iter().fold(vec2(f32::MAX, f32::MIN), widen);
        (range - 0.5).ceil().as_ivec2().into()
    }

    /// Each side from its upper end down, as that end, its lower y and its slope. Neighbours find the same for a side
    /// that they share, so that no pixel falls between them.
    pub fn sides(&self) -> [(Vec2, f32, f32); 6] {
        std::array::from_fn(|at| {
            let (a, b) = (self.outline[at], self.outline[(at + 1) % 6]);
            let (upper, lower) = if a.y < b.y { (a, b) } else { (b, a) };
            (upper, lower.y, (lower.x - upper.x) / (lower.y - upper.y))
        })
    }
}
