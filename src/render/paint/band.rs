//! Some rows of a canvas, and how colours are laid on them. Two channels of a pixel are worked at once.

/// Pixels to a vector.
pub(super) const LANES: usize = 8;
/// The most pixels that are worked at once.
pub(super) const SPAN: usize = 2 * LANES;
pub(super) type Lanes<T> = [T; SPAN];
const EVEN: u32 = 0x00ff_00ff;
const HALF: u32 = 0x0080_0080;

pub(super) struct Band<'a> {
    pixels: &'a mut [u32],
    stride: usize,
    first_row: i32,
    /// What may be painted.
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl<'a> Band<'a> {
    /// `None` if the clip leaves nothing of it.
    pub fn new(pixels: &'a mut [u32], stride: usize, first_row: i32, clip: [i32; 4]) -> Option<Self> {
        let [left, top, right, bottom] = clip;
        let top = top.max(first_row);
        let bottom = bottom.min(first_row + (pixels.len() / stride) as i32);
        (left < right && top < bottom).then_some(Self { pixels, stride, first_row, left, top, right, bottom })
    }

    #[inline(always)]
    pub fn row(&mut self, y: i32) -> &mut [u32] {
        &mut self.pixels[(y - self.first_row) as usize * self.stride..][..self.stride]
    }

    /// Replaces what may be painted with the same part of another canvas of this size.
    pub fn copy_from(&mut self, canvas: &[u32]) {
        let columns = self.left as usize..self.right as usize;
        for (y, row) in (self.top..self.bottom).zip(canvas.chunks(self.stride).skip(self.top as usize)) {
            self.row(y)[columns.clone()].copy_from_slice(&row[columns.clone()]);
        }
    }

    /// The part of a rectangle that may be painted, as left, top, right and bottom.
    pub fn clipped(&self, [left, top, right, bottom]: [i32; 4]) -> Option<[i32; 4]> {
        let rect = [left.max(self.left), top.max(self.top), right.min(self.right), bottom.min(self.bottom)];
        (rect[0] < rect[2] && rect[1] < rect[3]).then_some(rect)
    }
}

/// `weight` is from 0 to 256.
#[inline(always)]
pub(super) fn mixed(from: u32, to: u32, weight: u32) -> u32 {
    let even = (from & EVEN) * (256 - weight) + (to & EVEN) * weight + HALF;
    let odd = (from >> 8 & EVEN) * (256 - weight) + (to >> 8 & EVEN) * weight + HALF;
    (even >> 8 & EVEN) | (odd & !EVEN)
}

#[inline(always)]
pub(in crate::render) fn scaled(color: u32, weight: u32) -> u32 {
    mixed(0, color, weight)
}

/// Both are premultiplied.
#[inline(always)]
pub(in crate::render) fn over(upper: u32, lower: u32) -> u32 {
    let through = 255 - (upper >> 24);
    let divided = |product: u32| (product + (product >> 8 & EVEN)) >> 8 & EVEN;
    upper + (divided((lower & EVEN) * through + HALF) | divided((lower >> 8 & EVEN) * through + HALF) << 8)
}

/// The nearest whole number to a value from 0 to 256. A cast would not be vectorized.
#[inline(always)]
pub(super) fn whole(value: f32) -> u32 {
    (value + 8_388_608.0).to_bits() & 0x1ff
}

/// The second wins over NaN. `max` would not be one instruction.
#[inline(always)]
pub(in crate::render) fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(in crate::render) fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// `as u32`, which would not be vectorized.
#[inline(always)]
pub(in crate::render) fn truncated(value: f32) -> u32 {
    // SAFETY: the comparisons leave a number that fits, even of NaN.
    unsafe { smaller(larger(value, 0.0), 2e9).to_int_unchecked::<i32>() as u32 }
}
