//! The shape of nearly all that is painted: a box that may be turned, bent or have round corners.
//! Twin: `box_coverage` in `shaders/common.wgsl`.

use std::ops::Range;

use glam::{Vec2, vec2};
use multiversion::multiversion;
use rayon::prelude::*;

use super::band::{Band, LANES, larger, mixed, smaller, truncated, whole};

/// How far an edge may move, in pixels, over rows that share their coverage. No colour is then off by more than 4 in 255.
const MOST_DRIFT: f32 = 1.0 / 32.0;
/// In anything shorter, finding those rows costs more than it saves.
const LEAST_HALF_LENGTH: f32 = 8.0;

/// All in pixels.
#[derive(Clone, Copy, Default)]
pub(in crate::render) struct Primitive {
    pub center: Vec2,
    /// Along its length.
    pub direction: Vec2,
    /// Half its length and half its width. If it is bent, the first is how far it reaches past the ends of its arc.
    pub half: Vec2,
    pub corner_radius: f32,
    /// The radius of its spine, and half the angle that it turns by. The hub lies clockwise of `direction`.
    pub arc: Option<[f32; 2]>,
    /// Opaque.
    pub color: u32,
    pub opacity: f32,
}

/// Each with the rows that it touches. Those lie apart, since every band looks through all of them.
pub(super) struct Primitives {
    all: Vec<Primitive>,
    rows: Vec<[i16; 2]>,
    /// The columns that each is cut to. Empty if none is cut.
    pub columns: Vec<[i32; 2]>,
}

impl Primitives {
    pub fn of<T: Sync>(items: &[T], outline: impl Fn(&T) -> Option<Primitive> + Sync) -> Self {
        let placed = |item: &T| match outline(item).filter(|own| own.opacity >= 0.002) {
            Some(primitive) => (primitive, primitive.rows()),
            None => Default::default(),
        };
        let (all, rows) = items.par_iter().with_min_len(1024).map(placed).unzip();
        Self { all, rows, columns: Vec::new() }
    }

    pub fn paint(&self, band: &mut Band) {
        if self.columns.is_empty() {
            return paint_all(&self.all, &self.rows, band);
        }
        let (left, right) = (band.left, band.right);
        for ((primitive, rows), [first, past]) in self.all.iter().zip(&self.rows).zip(&self.columns) {
            (band.left, band.right) = (left.max(*first), right.min(*past));
            paint_all(std::slice::from_ref(primitive), std::slice::from_ref(rows), band);
        }
        (band.left, band.right) = (left, right);
    }

    /// Calls `visit` with each pixel that a primitive covers within a clip, that primitive's index, and its coverage times
    /// its opacity. It is for what `paint` cannot blend, and is slower. None of them may be bent.
    pub fn for_each_pixel(&self, [left, top, right, bottom]: [i32; 4], mut visit: impl FnMut([i32; 2], usize, f32)) {
        for (index, (own, &[first, past])) in self.all.iter().zip(&self.rows).enumerate() {
            let rows = i32::from(first).max(top)..i32::from(past).min(bottom);
            if rows.is_empty() {
                continue;
            }
            let scanner = Scanner::new(own);
            for y in rows {
                let [start, end] = scanner.stretch(y as f32 + 0.5);
                for x in (start as i32).max(left)..(end.ceil() as i32).min(right) {
                    let offset = vec2(x as f32, y as f32) + 0.5 - own.center;
                    let past = vec2(own.direction.dot(offset), own.direction.perp_dot(offset)).abs() - own.half;
                    visit([x, y], index, rounded(past.x, past.y, own.corner_radius).clamp(0.0, 1.0) * own.opacity);
                }
            }
        }
    }

    pub fn color(&self, index: usize) -> u32 {
        self.all[index].color
    }
}

impl Primitive {
    /// A box around it, along its direction: how far that is moved toward the hub, and half its size.
    #[inline(always)]
    fn bounds(&self) -> (f32, Vec2) {
        let Some([radius, turn]) = self.arc else { return (0.0, self.half + 0.5) };
        let past = self.half.x.max(0.0) + 0.5;
        let outer = radius + self.half.y + 0.5;
        let inner = (radius - self.half.y - 0.5).max(0.0);
        let (sine, cosine) = turn.min(std::f32::consts::PI).sin_cos();
        let (across, nearest) = if cosine > 0.0 { (outer * sine, inner * cosine) } else { (outer, outer * cosine) };
        (radius - outer.midpoint(nearest - past), vec2(across + past, (outer - nearest + past) / 2.0))
    }

    #[inline]
    fn rows(&self) -> [i16; 2] {
        let (shift, half) = self.bounds();
        let middle = self.center.y + self.direction.x * shift + 0.5;
        let reach = self.direction.y.abs() * half.x + self.direction.x.abs() * half.y;
        [(middle - reach) as i16, (middle + reach) as i16]
    }

    /// If it has two sides that are nearly upright: the rows that meet no other edge, and how many of them in turn are
    /// covered alike, which is a power of two.
    #[inline(always)]
    fn trunk(&self) -> Option<(Range<i32>, i32)> {
        let Vec2 { x: level, y: upright } = self.direction.abs();
        let (lean, tall, wide) =
            if upright > level { (level, self.half.x, self.half.y) } else { (upright, self.half.y, self.half.x) };
        if self.arc.is_some() || lean > MOST_DRIFT / 2.0 {
            return None;
        }
        let reach = tall - (tall + wide + 1.0) * lean - self.corner_radius - 1.0;
        let rows = truncated(self.center.y - reach + 1.0) as i32..truncated(self.center.y + reach) as i32;
        Some((rows, 1 << truncated(smaller(MOST_DRIFT / lean, 1024.0)).max(1).ilog2()))
    }
}

/// From how far a pixel lies past the two pairs of sides.
#[inline(always)]
fn rounded(along: f32, across: f32, radius: f32) -> f32 {
    let (along, across) = (along + radius, across + radius);
    let (x, y) = (larger(along, 0.0), larger(across, 0.0));
    0.5 + radius - (x * x + y * y).sqrt() - smaller(larger(along, across), 0.0)
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2+fma"))]
fn paint_all(all: &[Primitive], rows: &[[i16; 2]], band: &mut Band) {
    for (own, &[top, bottom]) in all.iter().zip(rows) {
        let rows = i32::from(top).max(band.top)..i32::from(bottom).min(band.bottom);
        if rows.is_empty() {
            continue;
        }
        let Primitive { half, corner_radius: radius, .. } = *own;
        match own.arc {
            Some([spine, turn]) => {
                let (sine, cosine) = turn.min(std::f32::consts::PI).sin_cos();
                fill(own, rows, band, |along, aside| {
                    let (x, y) = (along.abs(), spine - aside);
                    let from_hub = (x * x + y * y).sqrt();
                    let past_end = x * cosine - y * sine;
                    // Behind the hub, the line of an end is not its edge.
                    let past_end = if x * sine + y * cosine < 0.0 { from_hub.copysign(past_end) } else { past_end };
                    rounded(past_end - half.x, (from_hub - spine).abs() - half.y, radius)
                });
            }
            // The ends of a thin line are too small to look round.
            None if radius == 0.0 || (half.y < 1.0 && half.x > 4.0) => {
                fill(own, rows, band, |along, aside| 0.5 - larger(along.abs() - half.x, aside.abs() - half.y));
            }
            None => fill(own, rows, band, |along, aside| rounded(along.abs() - half.x, aside.abs() - half.y, radius)),
        }
    }
}

/// `coverage` is given how far a pixel lies along the primitive and toward its hub. It may be below 0 or above 1.
#[inline(always)]
fn fill(own: &Primitive, rows: Range<i32>, band: &mut Band, coverage: impl Fn(f32, f32) -> f32) {
    let scanner = Scanner::new(own);
    let is_tall = own.half.max_element() >= LEAST_HALF_LENGTH;
    let (trunk, alike) = if is_tall { own.trunk() } else { None }.unwrap_or_default();
    let mut y = rows.start;
    while y < rows.end {
        if !trunk.contains(&y) {
            scanner.lay(y as f32 + 0.5, y..y + 1, band, &coverage);
            y += 1;
            continue;
        }
        // Counted from the top of the frame, so that the picture does not depend on the bands.
        let run = (y & -alike).max(trunk.start)..((y & -alike) + alike).min(trunk.end);
        scanner.lay((run.start + run.end) as f32 / 2.0, y..run.end.min(rows.end), band, &coverage);
        y = run.end;
    }
}

/// Finds a primitive in rows. Each pair of its sides leaves a stretch of a row, which moves evenly from row to row.
struct Scanner {
    own: Primitive,
    middle: Vec2,
    slopes: [f32; 2],
    reaches: [f32; 2],
}

impl Scanner {
    #[inline(always)]
    fn new(own: &Primitive) -> Self {
        let Vec2 { x: cosine, y: sine } = own.direction;
        let (shift, half) = own.bounds();
        let inverse = |value: f32| 1.0 / larger(value.abs(), 1e-6).copysign(value);
        let (per_cosine, per_sine) = (inverse(cosine), inverse(sine));
        Self {
            own: *own,
            middle: own.center + own.direction.perp() * shift,
            slopes: [-sine * per_cosine, cosine * per_sine],
            reaches: [half.x * per_cosine.abs(), half.y * per_sine.abs()],
        }
    }

    /// The least and the greatest x that it may touch at a height.
    #[inline(always)]
    fn stretch(&self, height: f32) -> [f32; 2] {
        let Self { middle, slopes, reaches, .. } = self;
        let down = height - middle.y;
        let start = middle.x + 0.5 + larger(down * slopes[0] - reaches[0], down * slopes[1] - reaches[1]);
        let end = middle.x - 0.5 + smaller(down * slopes[0] + reaches[0], down * slopes[1] + reaches[1]);
        [start, end]
    }

    /// Lays what the primitive covers at one `height` on each of some rows.
    #[inline(always)]
    fn lay(&self, height: f32, rows: Range<i32>, band: &mut Band, coverage: &impl Fn(f32, f32) -> f32) {
        let own = &self.own;
        let Vec2 { x: cosine, y: sine } = own.direction;
        let (left, right) = (band.left as f32, band.right as f32);
        let strength = own.opacity * 256.0;
        let [start, end] = self.stretch(height);
        let end = smaller(end, right);
        let mut x = truncated(larger(start, left)) as i32;
        let down = height - own.center.y;
        while (x as f32) < end {
            let mut weights = [0; LANES];
            for (lane, weight) in weights.iter_mut().enumerate() {
                let at = x as f32 + (lane as f32 + 0.5);
                let across = at - own.center.x;
                let covered = coverage(across * cosine + down * sine, down * cosine - across * sine);
                let most = if at < right { 1.0 } else { 0.0 };
                *weight = whole(smaller(larger(covered, 0.0), most) * strength);
            }
            for y in rows.clone() {
                let Some(pixels) = band.row(y)[x as usize..].first_chunk_mut::<LANES>() else { return };
                for (pixel, weight) in pixels.iter_mut().zip(weights) {
                    *pixel = mixed(*pixel, own.color, weight);
                }
            }
            x += LANES as i32;
        }
    }
}
