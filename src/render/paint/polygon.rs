//! Paints polygons, by the exact area of each pixel that they cover. Twin: `shaders/polygons.wgsl`.
//!
//! Each edge adds to the pixels that it crosses how much the winding changes there, and a running sum along each row
//! gives the coverage. tiny-skia samples each row four times, which took several times as long for a jagged area chart.

use glam::Vec2;

use super::band::{Band, mixed};
use crate::marks::Polygons;

/// In pixels.
pub(super) struct Fill {
    edges: Vec<[Vec2; 2]>,
    /// The first and the last corner of the box round them.
    bounds: [Vec2; 2],
    color: u32,
    opacity: f32,
}

/// Adds a piece of an edge that lies in one row, from one x to another, and over this signed share of the row's height.
fn add_piece(changes: &mut [f32], [from, to]: [f32; 2], height: f32) {
    let width = (changes.len() - 2) as f32;
    let [left, right] = [from.min(to), from.max(to)];
    let mut add = |x: f32, share: f32| {
        let pixel = x as usize;
        let past = (x - pixel as f32) * share;
        changes[pixel] += share - past;
        changes[pixel + 1] += past;
    };
    let [start, end] = [left, right].map(|x| x.clamp(0.0, width));
    if left as i32 == right as i32 && left >= 0.0 || end <= start {
        return add(start.midpoint(end), height);
    }
    let rate = height / (right - left);
    // What lies before the row covers all of it.
    add(0.0, (start - left) * rate);
    let mut x = start;
    while x < end {
        let next = ((x as usize + 1) as f32).min(end);
        add(x.midpoint(next), (next - x) * rate);
        x = next;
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
        let mut changes = vec![0.0; stride * height as usize];
        for edge in &self.edges {
            let [from, to] = edge.map(|at| at - Vec2::new(left as f32, top as f32));
            let (upper, lower, sign) = if from.y < to.y { (from, to, 1.0) } else { (to, from, -1.0) };
            let (mut y, end) = (upper.y.max(0.0), lower.y.min(height));
            if y >= end {
                continue;
            }
            let x_at = |y: f32| upper.x + (y - upper.y) / (lower.y - upper.y) * (lower.x - upper.x);
            let mut x = x_at(y);
            for (row, changes) in changes.chunks_exact_mut(stride).enumerate().skip(y as usize) {
                let next = ((row + 1) as f32).min(end);
                let next_x = x_at(next);
                add_piece(changes, [x, next_x], sign * (next - y));
                (x, y) = (next_x, next);
                if y >= end {
                    break;
                }
            }
        }
        let strength = self.opacity * 256.0;
        for (y, changes) in (top..bottom).zip(changes.chunks_exact(stride)) {
            let (mut winding, mut weight) = (0.0_f32, 0);
            for (pixel, &change) in band.row(y)[left as usize..right as usize].iter_mut().zip(changes) {
                if change != 0.0 {
                    winding += change;
                    // An even winding is outside, as in a hole.
                    let turns = winding.abs() - 2.0 * ((winding.abs() / 2.0) as u32) as f32;
                    weight = (turns.min(2.0 - turns) * strength + 0.5) as u32;
                }
                if weight > 0 {
                    *pixel = mixed(*pixel, self.color, weight);
                }
            }
        }
    }
}
