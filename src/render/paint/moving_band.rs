//! Paints the bands of an area chart while they morph, many pixel columns at once.
//!
//! The exact painter follows each edge down its rows. That is slow for noisy bands and for thousands of thin slices.
//! But a band crosses each pixel column once, so there each of its two edges is a ramp from outside to inside.
//! The ramp leaves as much ink in the column as the edge does. Only a column with a corner in it is shaded differently.

use std::ops::Range;

use glam::Vec2;
use multiversion::multiversion;

use super::band::{Band, Lanes, SPAN, larger, mixed, smaller, whole};
use crate::marks::Polygons;

/// In pixels.
pub(super) struct MovingBand {
    left: i32,
    /// From left to right.
    spans: Vec<Span>,
    color: u32,
}

/// Some pixel columns side by side.
struct Span {
    /// The rows that the band touches in any column.
    rows: Range<i32>,
    /// For the upper and the lower edge: the middle of each column's ramp, and one over its height.
    middles: [Lanes<f32>; 2],
    rates: [Lanes<f32>; 2],
    /// The weight of a pixel between the edges. It is less in a column that the band only partly reaches into.
    strengths: Lanes<f32>,
}

/// An edge within one pixel column.
#[derive(Clone, Copy)]
struct Crossing {
    width: f32,
    /// Its y, integrated over that width.
    area: f32,
    top: f32,
    bottom: f32,
}

impl Crossing {
    const NONE: Self = Self { width: 0.0, area: 0.0, top: f32::MAX, bottom: f32::MIN };

    /// The middle and the height of its ramp, which stays between the edge's highest and lowest point.
    fn ramp(self) -> [f32; 2] {
        let middle = self.area / self.width;
        let height = 2.0 * smaller(middle - self.top, self.bottom - middle);
        // Even a level edge fades over one pixel.
        [middle, (height * height + 1.0).sqrt()]
    }
}

/// `corners` run from left to right.
fn crossings(corners: &[Vec2], columns: &Range<i32>) -> Vec<Crossing> {
    let mut crossings = vec![Crossing::NONE; columns.len()];
    for side in corners.windows(2) {
        let slope = (side[1].y - side[0].y) / (side[1].x - side[0].x);
        let y_at = |x: f32| side[0].y + (x - side[0].x) * slope;
        let mut x = larger(side[0].x, columns.start as f32);
        let end = smaller(side[1].x, columns.end as f32);
        while x < end {
            let next = smaller((x as i32 + 1) as f32, end);
            let [from, to] = [y_at(x), y_at(next)];
            let crossing = &mut crossings[(x as i32 - columns.start) as usize];
            crossing.width += next - x;
            crossing.area += (next - x) * 0.5 * (from + to);
            crossing.top = smaller(crossing.top, smaller(from, to));
            crossing.bottom = larger(crossing.bottom, larger(from, to));
            x = next;
        }
    }
    crossings
}

impl Span {
    fn new([upper, lower]: [&[Crossing]; 2], opacity: f32) -> Self {
        let (mut middles, mut rates, mut strengths) = ([[0.0; SPAN]; 2], [[0.0; SPAN]; 2], [0.0; SPAN]);
        let mut rows = [f32::MAX, f32::MIN];
        for lane in (0..upper.len()).filter(|&lane| upper[lane].width > 0.0) {
            let [[top, top_height], [bottom, bottom_height]] = [upper[lane].ramp(), lower[lane].ramp()];
            (middles[0][lane], rates[0][lane]) = (top, 1.0 / top_height);
            (middles[1][lane], rates[1][lane]) = (bottom, 1.0 / bottom_height);
            strengths[lane] = smaller(upper[lane].width, 1.0) * opacity * 256.0;
            rows = [smaller(rows[0], top - top_height / 2.0), larger(rows[1], bottom + bottom_height / 2.0)];
        }
        Self { rows: rows[0] as i32..(rows[1] + 1.0) as i32, middles, rates, strengths }
    }

    /// The compiler makes vector code of this only if one loop works on a copy of the pixels.
    #[inline(always)]
    fn laid(&self, row: i32, color: u32, mut pixels: Lanes<u32>) -> Lanes<u32> {
        for (lane, pixel) in pixels.iter_mut().enumerate() {
            let below = |edge: usize| {
                let share = (row as f32 + 0.5 - self.middles[edge][lane]) * self.rates[edge][lane];
                smaller(larger(share, -0.5), 0.5)
            };
            *pixel = mixed(*pixel, color, whole(larger(below(0) - below(1), 0.0) * self.strengths[lane]));
        }
        pixels
    }
}

impl MovingBand {
    /// `None` unless the polygon is one ring: an upper edge from left to right, and a lower one back beneath its corners.
    /// It is cut off at the `left` and the `right` pixel.
    pub fn new(layer: &Polygons, index: usize, scale: f32, [left, right]: [i32; 2]) -> Option<Self> {
        let color = Some(layer.color_of(index)).filter(|color| !color.is_invisible())?;
        let mut rings = layer.rings_of(index);
        let mut corners = Vec::from_iter(rings.next()?.map(|corner| corner * scale));
        let half = corners.len() / 2;
        let (upper, lower) = corners.split_at_mut(half);
        lower.reverse();
        let is_band = rings.next().is_none()
            && upper.len() == lower.len()
            && upper.is_sorted_by(|a, b| a.x <= b.x)
            && upper.iter().zip(&*lower).all(|(upper, lower)| upper.x == lower.x && upper.y <= lower.y + 0.01);
        if !is_band {
            return None;
        }
        let columns = left.max(upper[0].x as i32)..right.min((upper[half - 1].x + 1.0) as i32);
        let [upper, lower] = [upper, lower].map(|edge| crossings(edge, &columns));
        let spans = upper.chunks(SPAN).zip(lower.chunks(SPAN)).map(|edges| Span::new(edges.into(), color.opacity()));
        Some(Self { left: columns.start, spans: spans.collect(), color: color.to_word() })
    }

    pub fn paint(&self, band: &mut Band) {
        paint(self, band);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2+fma"))]
fn paint(own: &MovingBand, band: &mut Band) {
    for (span, left) in own.spans.iter().zip((own.left as usize..).step_by(SPAN)) {
        for row in span.rows.start.max(band.top)..span.rows.end.min(band.bottom) {
            let Some(pixels) = band.row(row)[left..].first_chunk_mut() else { return };
            *pixels = span.laid(row, own.color, *pixels);
        }
    }
}
