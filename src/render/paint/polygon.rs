//! Paints polygons, by the exact area of each pixel that they cover. Twin: `shaders/polygons.wgsl`.
//!
//! Each edge adds to the pixels that it crosses how much the winding changes there, and a running sum along each row
//! gives the coverage. tiny-skia samples each row four times, which took several times as long for a jagged area chart.

use glam::Vec2;

use super::band::{Band, mixed, smaller, truncated};
use crate::marks::Polygons;

/// In pixels.
pub(super) struct Fill {
    edges: Vec<[Vec2; 2]>,
    /// The first and the last corner of the box round them.
    bounds: [Vec2; 2],
    color: u32,
    opacity: f32,
}

/// Heights and windings are whole numbers with so many bits after the point, so that a row's changes add up to nothing.
const BITS: u32 = 12;
const ONE: i32 = 1 << BITS;
/// In pixels across for each pixel down. Within one row, an edge as steep as this is taken to be vertical.
const STEEP: f32 = 0.125;

/// Changes the winding of a row by `height` from an x on. Both have `BITS` bits after the point.
#[inline(always)]
fn add_step(changes: &mut [i32], x: i32, height: i32) {
    let past = ((x & (ONE - 1)) * height) >> BITS;
    if let [here, next] = &mut changes[(x >> BITS) as usize..][..2] {
        *here += height - past;
        *next += past;
    }
}

/// Adds a piece of an edge that lies in one row, from one x to another, and over this signed part of the row's height.
#[inline]
fn add_piece(changes: &mut [i32], [from, to]: [f32; 2], height: i32) {
    let width = (changes.len() - 2) as f32;
    let [left, right] = [from.min(to), from.max(to)];
    let [mut x, end] = [left, right].map(|x| x.clamp(0.0, width));
    let fixed = |x: f32| (x * ONE as f32) as i32;
    if end <= x || (left >= 0.0 && left as i32 == right as i32) {
        return add_step(changes, fixed(x.midpoint(end)), height);
    }
    let rate = height as f32 / (right - left);
    let height_until = |x: f32| ((x - left) * rate) as i32;
    // What lies before the row covers all of it.
    let mut added = height_until(x);
    add_step(changes, 0, added);
    while x < end {
        let next = ((x as usize + 1) as f32).min(end);
        let until = if next == right { height } else { height_until(next) };
        add_step(changes, fixed(x.midpoint(next)), until - added);
        (x, added) = (next, until);
    }
}

/// Adds an edge to all the rows that it crosses. Each row has `stride` changes.
#[inline(always)]
fn add_edge(changes: &mut [i32], stride: usize, height: f32, [from, to]: [Vec2; 2]) {
    let (upper, lower, sign) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
    if lower.y <= 0.0 || upper.y >= height {
        return;
    }
    let [start, end] = [upper.y, lower.y].map(|y| (y.clamp(0.0, height) * ONE as f32) as i32);
    if start == end {
        return;
    }
    // Most edges of a detailed outline lie within one row.
    if start >> BITS == end >> BITS && upper.y >= 0.0 && lower.y < height {
        let row = &mut changes[(start >> BITS) as usize * stride..][..stride];
        return add_piece(row, [upper.x, lower.x], sign * (end - start));
    }
    let slope = (lower.x - upper.x) / (lower.y - upper.y);
    let x_at = |y: f32| upper.x + (y.clamp(upper.y, lower.y) - upper.y) * slope;
    let rows =
        (start >> BITS..=(end - 1) >> BITS).zip(changes[(start >> BITS) as usize * stride..].chunks_exact_mut(stride));
    let span = |row: i32| [start.max(row << BITS), end.min((row + 1) << BITS)];
    if slope.abs() > STEEP {
        for (row, changes) in rows {
            let [top, bottom] = span(row);
            add_piece(changes, [top, bottom].map(|y| x_at(y as f32 / ONE as f32)), sign * (bottom - top));
        }
        return;
    }
    let first_middle = (start >> BITS) as f32 + 0.5;
    let mut x = (upper.x + (first_middle - upper.y) * slope) * ONE as f32;
    let rightmost = ((stride - 2) << BITS) as f32;
    for (row, changes) in rows {
        let [top, bottom] = span(row);
        add_step(changes, truncated(smaller(x, rightmost)) as i32, sign * (bottom - top));
        x += slope * ONE as f32;
    }
}

impl Fill {
    /// `None` if the polygon has nothing to draw.
    pub fn new(layer: &Polygons, index: usize, scale: f32) -> Option<Self> {
        let color = Some(layer.color_of(index)).filter(|color| !color.is_invisible())?;
        let mut edges = Vec::new();
        for ring in layer.rings_of(index) {
            let corners = Vec::from_iter(ring.map(|corner| corner * scale));
            edges.extend(corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]));
        }
        let bounds = edges.iter().fold([Vec2::MAX, Vec2::MIN], |[low, high], [at, _]| [low.min(*at), high.max(*at)]);
        let is_drawable = !edges.is_empty() && edges.iter().all(|[at, _]| at.is_finite());
        is_drawable.then(|| Self { edges, bounds, color: color.to_word(), opacity: color.opacity() })
    }

    pub fn paint(&self, band: &mut Band) {
        let [low, high] = [self.bounds[0].floor(), self.bounds[1].ceil()];
        let Some([left, top, right, bottom]) = band.clipped([low.x, low.y, high.x, high.y].map(|edge| edge as i32))
        else {
            return;
        };
        let (width, height) = ((right - left) as usize, (bottom - top) as f32);
        let stride = width + 2;
        let mut changes = vec![0; stride * height as usize];
        let origin = Vec2::new(left as f32, top as f32);
        for edge in &self.edges {
            add_edge(&mut changes, stride, height, edge.map(|at| at - origin));
        }
        let strength = (self.opacity * 4096.0 + 0.5) as u32;
        for (y, changes) in (top..bottom).zip(changes.chunks_exact(stride)) {
            let (mut winding, mut weight) = (0, 0);
            for (pixel, &change) in band.row(y)[left as usize..right as usize].iter_mut().zip(changes) {
                if change != 0 {
                    winding += change;
                    // An even winding is outside, as in a hole.
                    let turns = winding & (2 * ONE - 1);
                    weight = (turns.min(2 * ONE - turns) as u32 * strength + (1 << (BITS + 3))) >> (BITS + 4);
                }
                if weight > 0 {
                    *pixel = mixed(*pixel, self.color, weight);
                }
            }
        }
    }
}
