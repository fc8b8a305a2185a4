//! Paints a warped strip of a picture. Twin: the fragment stage of `shaders/warp.wgsl`.

use std::sync::Arc;

use glam::{Vec2, Vec3, vec2};
use multiversion::multiversion;

use super::band::{Band, SPAN, larger, mixed, over, smaller, truncated};
use super::cell::{Cell, nonzero};
use super::texture::{STRIDE, Texture};
use crate::marks::{Side, Warped};

const MOST_TAPS: f32 = 16.0;
/// How many texels one bilinear read may stand for.
const WIDEST_TAP: f32 = 1.55;

type Lanes<T> = [T; SPAN];

pub(super) struct Strip {
    texture: Arc<Texture>,
    /// Each with its rows.
    cells: Vec<(Cell, [i32; 2])>,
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
        let placed = |cell: Cell| {
            let rows = cell.rows();
            (cell, rows)
        };
        let cells = warped.cells.iter().map(|cell| placed(Cell::new(warped, cell, scale))).collect();
        Self { texture, cells, window, opacity: warped.opacity }
    }

    pub fn paint(&self, band: &mut Band) {
        paint_cells(self, band);
    }

    /// The mipmap that suits a pixel's short axis, read as often as its long axis needs.
    #[inline(always)]
    fn footprints(&self, cell: &Cell, first: Vec2, count: i32) -> Footprints {
        let [zeros, ones] = [[0.0; SPAN], [1.0; SPAN]];
        let mut found =
            Footprints { first: [zeros; 2], stride: [zeros; 2], taps: ones, level: [0; SPAN], coverage: zeros };
        let deepest = self.texture.starts.len() as i32 - 1;
        for lane in 0..SPAN {
            let pixel = vec2(first.x + lane as f32, first.y);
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

    /// Lays the mean of each footprint on its pixel.
    #[inline(always)]
    fn lay(&self, found: &Footprints, pixels: &mut Lanes<u32>) {
        let Texture { texels, starts, size } = &*self.texture;
        let mut level_starts = [0; SPAN];
        if found.level.iter().fold(0, |any, level| any | level) != 0 {
            level_starts = found.level.map(|level| starts[level as usize]);
        }
        let per_texel = size.as_vec2().recip();
        let taps = found.taps.iter().fold(0, |most, &taps| truncated(taps).max(most));
        // Of red and blue, and of green and alpha.
        let mut sums = [[0_u32; SPAN]; 2];
        for tap in (0..taps).map(|tap| tap as f32) {
            let [mut upper, mut across, mut down] = [[0_u32; SPAN]; 3];
            for lane in 0..SPAN {
                let [width, height] = [(size.x >> found.level[lane]).max(1), (size.y >> found.level[lane]).max(1)];
                let x = in_256ths((found.first[0][lane] + tap * found.stride[0][lane]) * per_texel.x, width);
                let y = in_256ths((found.first[1][lane] + tap * found.stride[1][lane]) * per_texel.y, height);
                upper[lane] = level_starts[lane] + Texture::index(x >> 8, y >> 8, height);
                (across[lane], down[lane]) = (x & 255, y & 255);
            }
            let mut pairs = [[0_u64; SPAN]; 2];
            for lane in 0..SPAN {
                let around = &texels[upper[lane] as usize..][..STRIDE as usize + 2];
                pairs[0][lane] = bytemuck::pod_read_unaligned(around[..2].as_flattened());
                pairs[1][lane] = bytemuck::pod_read_unaligned(around[STRIDE as usize..].as_flattened());
            }
            for lane in 0..SPAN {
                let above = mixed(pairs[0][lane] as u32, (pairs[0][lane] >> 32) as u32, across[lane]);
                let below = mixed(pairs[1][lane] as u32, (pairs[1][lane] >> 32) as u32, across[lane]);
                let color = if tap < found.taps[lane] { mixed(above, below, down[lane]) } else { 0 };
                sums[0][lane] += color & 0x00ff_00ff;
                sums[1][lane] += color >> 8 & 0x00ff_00ff;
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

/// How far a share of a side lies past the centre of its first texel.
#[inline(always)]
fn in_256ths(share: f32, texels: u32) -> u32 {
    let texels = texels as i32 as f32;
    truncated(smaller(share * texels - 0.5, texels - 1.0) * 256.0 + 0.5)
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

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx512dq", "x86_64+avx2+fma"))]
fn paint_cells(strip: &Strip, band: &mut Band) {
    let (left, right) = (band.left as f32, band.right as f32);
    for (cell, [top, bottom]) in &strip.cells {
        let rows = band.top.max(*top)..band.bottom.min(*bottom);
        if rows.is_empty() {
            continue;
        }
        let sides = cell.sides();
        for y in rows {
            let middle = y as f32 + 0.5;
            let (mut crossings, mut count) = ([0; 6], 0);
            for (upper, _, slope) in sides.iter().filter(|(upper, lower, _)| (upper.y..*lower).contains(&middle)) {
                let x = (upper.x + (middle - upper.y) * slope - 0.5).ceil();
                crossings[count] = truncated(smaller(larger(x, left), right)) as i32;
                count += 1;
            }
            crossings[..count].sort_unstable();
            let row = band.row(y);
            for &[start, end] in crossings[..count].as_chunks::<2>().0 {
                for x in (start..end).step_by(SPAN) {
                    let Some(pixels) = row[x as usize..].first_chunk_mut() else { break };
                    let found = strip.footprints(cell, vec2(x as f32 + 0.5, middle) - cell.origin, end - x);
                    if found.coverage.iter().fold(0, |any, coverage| any | coverage.to_bits()) != 0 {
                        strip.lay(&found, pixels);
                    }
                }
            }
        }
    }
}
