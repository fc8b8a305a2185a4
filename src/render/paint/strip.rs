//! Paints a warped strip of a picture. Twin: the fragment stage of `shaders/warp.wgsl`.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, Vec3, vec2};
use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use super::band::{Band, Lanes, SPAN, larger, over, smaller, truncated};
use super::cell::{Cell, nonzero};
use super::texture::{Reads, Texture};
use crate::marks::{Side, Warped};

const MOST_TAPS: f32 = 16.0;
/// How many texels one bilinear read may stand for.
const WIDEST_TAP: f32 = 1.55;

pub(super) struct Strip {
    texture: Arc<Texture>,
    /// Each with its rows.
    cells: Vec<([i32; 2], Cell)>,
    /// The picture's left, top, right and bottom in texels, and how sharply each ends. `None` if no cell reaches them.
    window: Option<[[f32; 4]; 2]>,
    opacity: f32,
}

/// What some pixels of a row read: `taps` places, from `first` on in strides, of one mipmap.
struct Footprints {
    first: [Lanes<f32>; 2],
    stride: [Lanes<f32>; 2],
    taps: Lanes<f32>,
    level: Lanes<i32>,
    coverage: Lanes<f32>,
}

/// Up to `SPAN` pixels of a row.
#[derive(Clone, Copy)]
struct Span {
    x: i32,
    y: i32,
    count: i32,
}

impl Span {
    #[inline(always)]
    fn centre_of(self, lane: i32) -> Vec2 {
        vec2((self.x + lane) as f32 + 0.5, self.y as f32 + 0.5)
    }
}

impl Strip {
    pub fn new(warped: &Warped, texture: Arc<Texture>, scale: f32) -> Self {
        let size = texture.size.as_vec2();
        let edge = |side: usize| match warped.sides[side] {
            Side::Unreached => [-1e9, -1e9, 1e9, 1e9][side],
            Side::Smooth => [0.0, 0.0, size.x, size.y][side],
            Side::Joined => [0.0, 0.0, size.x, size.y][side] - 1.0 / 256.0,
        };
        let sharpness = warped.sides.map(|side| if side == Side::Joined { 1e6 } else { 1.0 });
        let window = (warped.sides != [Side::Unreached; 4]).then(|| [[0, 1, 2, 3].map(edge), sharpness]);
        let cells = warped.cells.iter().map(|cell| Cell::new(warped, cell, scale));
        let cells = cells.map(|cell| (cell.rows(), cell)).collect();
        Self { texture, cells, window, opacity: warped.opacity }
    }

    /// The mipmap that suits a pixel's short axis, read as often as its long axis needs.
    #[inline(always)]
    fn footprints(&self, cell: &Cell, [x, y]: &[Lanes<f32>; 2], count: i32) -> Footprints {
        let [zeros, ones] = [[0.0; SPAN], [1.0; SPAN]];
        let mut found =
            Footprints { first: [zeros; 2], stride: [zeros; 2], taps: ones, level: [0; SPAN], coverage: zeros };
        let deepest = self.texture.starts.len() as i32 - 1;
        for lane in 0..SPAN {
            let pixel = vec2(x[lane], y[lane]) - cell.origin;
            let (texel, arch) = look_up(cell, pixel);
            let right = look_up(cell, pixel + Vec2::X).0 - texel;
            let down = look_up(cell, pixel + Vec2::Y).0 - texel;
            let [start, end, edge] = &cell.depths;
            let mut coverage = saturated(on(start, pixel)) * saturated(on(end, pixel));
            coverage *= saturated(on(edge, pixel) + cell.bulge * arch);
            if let Some([window, sharpness]) = &self.window {
                let squares = right * right + down * down + 1e-12;
                let per_texel = vec2(squares.x.sqrt(), squares.y.sqrt()).recip();
                let inside = saturated(0.5 + (texel.x - window[0]) * per_texel.x * sharpness[0])
                    * saturated(0.5 + (texel.y - window[1]) * per_texel.y * sharpness[1])
                    * saturated(0.5 + (window[2] - texel.x) * per_texel.x * sharpness[2])
                    * saturated(0.5 + (window[3] - texel.y) * per_texel.y * sharpness[3]);
                coverage = smaller(coverage, inside);
            }
            let coverage = if (lane as i32) < count { coverage } else { 0.0 };

            let long = if right.length_squared() > down.length_squared() { right } else { down };
            let log_major = rough_log(long.length_squared()) >> 1;
            let log_minor = rough_log(right.perp_dot(down).abs() * (2.0 / WIDEST_TAP)).wrapping_sub(log_major);
            let level = (log_minor.max(log_major - rough_log(MOST_TAPS * WIDEST_TAP / 2.0)) >> 23).clamp(0, 19);
            let per_level = f32::from_bits(((127 - level) as u32) << 23);
            let taps = smaller((long.length() * per_level * (1.0 / WIDEST_TAP)).floor() + 1.0, MOST_TAPS);
            let taps = if coverage > 0.0 { taps } else { 1.0 };
            let stride = long / taps;
            let start = texel - stride * (taps - 1.0) * 0.5;
            (found.first[0][lane], found.first[1][lane]) = (start.x, start.y);
            (found.stride[0][lane], found.stride[1][lane]) = (stride.x, stride.y);
            found.taps[lane] = taps;
            found.level[lane] = if coverage > 0.0 { level.min(deepest) } else { 0 };
            found.coverage[lane] = coverage;
        }
        found
    }

    /// For each span, the mipmap of which its pixels need one read, if they also lie well inside the cell. Footprints
    /// change slowly, so the two ends speak for all.
    #[inline(always)]
    fn plain_levels(&self, cell: &Cell, spans: &[Span]) -> Lanes<Option<i32>> {
        let mut ends = [[[0.0; SPAN]; 2]; 2];
        for (lane, span) in spans.iter().enumerate() {
            [ends[0][0][lane], ends[0][1][lane]] = span.centre_of(0).into();
            [ends[1][0][lane], ends[1][1][lane]] = span.centre_of(span.count - 1).into();
        }
        let first = self.footprints(cell, &ends[0], SPAN as i32);
        let last = self.footprints(cell, &ends[1], SPAN as i32);
        let is_plain = |end: &Footprints, lane: usize| end.taps[lane] == 1.0 && end.coverage[lane] == 1.0;
        // An edge that curves inward, or the picture's own, may cross between the ends.
        let is_convex = cell.bulge >= 0.0 && self.window.is_none() && self.opacity == 1.0;
        let mut levels = [None; SPAN];
        for (lane, level) in levels.iter_mut().enumerate() {
            let is_even = is_plain(&first, lane) & is_plain(&last, lane) & (first.level[lane] == last.level[lane]);
            *level = (is_convex & is_even).then_some(first.level[lane]);
        }
        levels
    }

    /// One read for each pixel of a span.
    #[inline(always)]
    fn plain_reads(&self, cell: &Cell, span: Span, level: i32) -> Reads {
        let [mut x, mut y] = [[0.0; SPAN]; 2];
        let first = span.centre_of(0) - cell.origin;
        for lane in 0..SPAN {
            [x[lane], y[lane]] = look_up(cell, vec2(first.x + lane as f32, first.y)).0.into();
        }
        self.texture.locate(&[x, y], &[level; SPAN], &[self.texture.starts[level as usize]; SPAN])
    }

    /// Lays the mean of each footprint on its pixel.
    #[inline(always)]
    fn lay(&self, found: &Footprints, pixels: &mut Lanes<u32>, can_gather: bool) {
        let mut starts = [0; SPAN];
        if found.level.iter().fold(0, |any, level| any | level) != 0 {
            starts = found.level.map(|level| self.texture.starts[level as usize]);
        }
        let taps = found.taps.iter().fold(0, |most, &taps| truncated(taps).max(most));
        // Of red and blue, and of green and alpha.
        let mut sums = [[0_u32; SPAN]; 2];
        let mut places = found.first;
        for tap in (0..taps).map(|tap| tap as f32) {
            let colors = self.texture.read(&self.texture.locate(&places, &found.level, &starts), can_gather);
            for lane in 0..SPAN {
                let color = if tap < found.taps[lane] { colors[lane] } else { 0 };
                sums[0][lane] += color & 0x00ff_00ff;
                sums[1][lane] += color >> 8 & 0x00ff_00ff;
                places[0][lane] += found.stride[0][lane];
                places[1][lane] += found.stride[1][lane];
            }
        }
        for (lane, pixel) in pixels.iter_mut().enumerate() {
            let share = truncated(saturated(found.coverage[lane] * self.opacity) / found.taps[lane] * 65536.0);
            let mean = |sum: u32| (sum * share + (1 << 15)) >> 16;
            let both = |sums: u32| mean(sums & 0xffff) | mean(sums >> 16) << 16;
            *pixel = over(both(sums[0][lane]) | both(sums[1][lane]) << 8, *pixel);
        }
    }
}

#[inline(always)]
fn saturated(value: f32) -> f32 {
    smaller(larger(value, 0.0), 1.0)
}

#[inline(always)]
fn on(plane: &Vec3, pixel: Vec2) -> f32 {
    plane.x * pixel.x + (plane.y * pixel.y + plane.z)
}

/// A float's bits are its log2 to within 0.09, with 23 bits after the point.
#[inline(always)]
fn rough_log(value: f32) -> i32 {
    (value.to_bits() as i32).wrapping_sub(127 << 23)
}

/// Where a pixel's centre falls in the picture, and s (1 - s) there.
#[inline(always)]
fn look_up(cell: &Cell, pixel: Vec2) -> (Vec2, f32) {
    // Neighbouring pixels may lie a few narrow cells away. Only a fold sends s or t further.
    let near = |share: f32| smaller(larger(share, -16.0), 16.0);
    let (part, whole) = (on(&cell.place[0], pixel), on(&cell.place[1], pixel));
    let height = cell.heights[0] * whole + (cell.heights[1] - cell.heights[0]) * part;
    let s = near(part / nonzero(whole));
    let t = near(on(&cell.place[2], pixel) * whole / nonzero(height));
    let arch = s - s * s;
    let spine = cell.spine[0] + cell.spine[1] * s + cell.spine[2] * arch;
    (spine + (cell.rib[0] + cell.rib[1] * s + cell.rib[2] * arch) * t, arch)
}

/// The pixels of a band whose centres a cell holds.
#[inline(always)]
fn find_spans(cell: &Cell, rows: Range<i32>, band: &Band, spans: &mut Vec<Span>) {
    let (left, right) = (band.left as f32, band.right as f32);
    let sides = cell.sides();
    spans.clear();
    for y in rows {
        let middle = y as f32 + 0.5;
        let (mut crossings, mut count) = ([0; 6], 0);
        for (upper, _, slope) in sides.iter().filter(|(upper, lower, _)| (upper.y..*lower).contains(&middle)) {
            let x = (upper.x + (middle - upper.y) * slope - 0.5).ceil();
            crossings[count] = truncated(smaller(larger(x, left), right)) as i32;
            count += 1;
        }
        crossings[..count].sort_unstable();
        for &[start, end] in crossings[..count].as_chunks::<2>().0 {
            for x in (start..end).step_by(SPAN) {
                spans.push(Span { x, y, count: (end - x).min(SPAN as i32) });
            }
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx512dq", "x86_64+avx2+fma"))]
pub(super) fn paint(strip: &Strip, band: &mut Band) {
    let can_gather = target_cfg_f!(target_feature = "avx512f");
    let (mut spans, mut reads) = (Vec::new(), [Reads::default(); SPAN]);
    for ([top, bottom], cell) in &strip.cells {
        let rows = band.top.max(*top)..band.bottom.min(*bottom);
        if rows.is_empty() {
            continue;
        }
        find_spans(cell, rows, band, &mut spans);
        for some in spans.chunks(SPAN) {
            let levels = strip.plain_levels(cell, some);
            for ((&span, level), reads) in some.iter().zip(levels).zip(&mut reads) {
                let Some(level) = level else { continue };
                *reads = strip.plain_reads(cell, span, level);
                strip.texture.prefetch(reads);
            }
            for ((&span, level), reads) in some.iter().zip(levels).zip(&reads) {
                let Some(pixels) = band.row(span.y)[span.x as usize..].first_chunk_mut::<SPAN>() else { continue };
                if level.is_some() {
                    let colors = strip.texture.read(reads, can_gather);
                    for lane in 0..SPAN {
                        pixels[lane] = over(if (lane as i32) < span.count { colors[lane] } else { 0 }, pixels[lane]);
                    }
                    continue;
                }
                let first = span.centre_of(0);
                let centres = [std::array::from_fn(|lane| first.x + lane as f32), [first.y; SPAN]];
                let found = strip.footprints(cell, &centres, span.count);
                if found.coverage.iter().fold(0, |any, coverage| any | coverage.to_bits()) != 0 {
                    strip.lay(&found, pixels, can_gather);
                }
            }
        }
    }
}
