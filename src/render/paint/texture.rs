//! A picture's mipmaps, laid out to be read in any direction.
//!
//! Read down a wide picture, every texel would lie in another page of memory. So each level is cut into narrow columns.

use glam::UVec2;
use rayon::prelude::*;

use super::band::{Lanes, SPAN, mixed, smaller, truncated};
use crate::large_pages;
use crate::marks::{Color, Raster};
use crate::render::mipmaps::mipmaps;

const COLUMN: u32 = 32;
/// A column repeats the first texel of the next one, so that any two neighbours lie side by side.
const STRIDE: u32 = COLUMN + 1;

pub(in crate::render) struct Texture {
    /// Premultiplied. A row of nothing follows the last, so that the four texels round any place can be read.
    texels: Vec<[u8; 4]>,
    /// Where each level starts.
    pub starts: Vec<u32>,
    pub size: UVec2,
}

/// The upper left of the four texels round each place, and how far it lies past that one, in 256ths.
#[derive(Clone, Copy, Default)]
pub(in crate::render) struct Reads {
    upper: Lanes<u32>,
    across: Lanes<u32>,
    down: Lanes<u32>,
}

impl Texture {
    pub fn new(raster: &Raster<Color>) -> Self {
        let levels = mipmaps(raster, UVec2::ZERO, raster.extent());
        let length = |size: UVec2| (size.x.div_ceil(COLUMN) * STRIDE) as usize * size.y as usize;
        let mut texels =
            large_pages::zeroed(levels.iter().map(|(_, size)| length(*size)).sum::<usize>() + STRIDE as usize);
        let (mut starts, mut start) = (Vec::new(), 0);
        for (level, size) in levels {
            let columns = texels[start..][..length(size)].par_chunks_mut((STRIDE * size.y) as usize);
            columns.enumerate().for_each(|(index, column)| {
                let left = index * COLUMN as usize;
                let width = (size.x as usize - left).min(STRIDE as usize);
                for (own, row) in column.chunks_mut(STRIDE as usize).zip(level.chunks(size.x as usize)) {
                    own[..width].copy_from_slice(&row[left..][..width]);
                }
            });
            starts.push(start as u32);
            start += length(size);
        }
        Self { texels, starts, size: raster.extent() }
    }

    /// Where to read for places in the finest level's texels, each in its own level, which lies at `starts`.
    #[inline(always)]
    pub fn locate(&self, places: &[Lanes<f32>; 2], levels: &Lanes<i32>, starts: &Lanes<u32>) -> Reads {
        let per_texel = self.size.as_vec2().recip();
        let [mut upper, mut across, mut down] = [[0_u32; SPAN]; 3];
        for lane in 0..SPAN {
            let [width, height] = [(self.size.x >> levels[lane]).max(1), (self.size.y >> levels[lane]).max(1)];
            let x = in_256ths(places[0][lane] * per_texel.x, width);
            let y = in_256ths(places[1][lane] * per_texel.y, height);
            upper[lane] = starts[lane] + ((x >> 8) / COLUMN * height + (y >> 8)) * STRIDE + (x >> 8) % COLUMN;
            (across[lane], down[lane]) = (x & 255, y & 255);
        }
        Reads { upper, across, down }
    }

    /// Starts to fetch what will be read. A large picture fits no cache, and waiting for it is half the work.
    #[inline(always)]
    pub fn prefetch(&self, reads: &Reads) {
        #[cfg(target_arch = "x86_64")]
        for (lane, &upper) in reads.upper.iter().enumerate() {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            let texel = self.texels.as_ptr().wrapping_add(upper as usize + lane % 2 * STRIDE as usize);
            // SAFETY: every such processor has it, and it reads nothing.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(texel.cast()) };
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = reads;
    }

    /// Bilinear. `can_gather` is true only in code that is compiled for AVX-512.
    #[inline(always)]
    pub fn read(&self, Reads { upper, across, down }: &Reads, can_gather: bool) -> Lanes<u32> {
        let [upper_left, upper_right, lower_left, lower_right] = self.around(upper, can_gather);
        let mut colors = [0; SPAN];
        for lane in 0..SPAN {
            let above = mixed(upper_left[lane], upper_right[lane], across[lane]);
            let below = mixed(lower_left[lane], lower_right[lane], across[lane]);
            colors[lane] = mixed(above, below, down[lane]);
        }
        colors
    }

    /// The four texels that have each of these at their upper left.
    #[inline(always)]
    fn around(&self, upper: &Lanes<u32>, can_gather: bool) -> [Lanes<u32>; 4] {
        #[cfg(target_arch = "x86_64")]
        if let Some(last) = self.texels.len().checked_sub(STRIDE as usize + 2).filter(|_| can_gather) {
            use std::arch::x86_64::{__m256i, __m512i, _mm512_i32gather_epi64, _mm512_permutex2var_epi32};
            use std::mem::transmute;
            let last = last.min(i32::MAX as usize) as u32;
            let halves: [__m256i; 2] = bytemuck::cast(upper.map(|index| index.min(last)));
            let mut found = [[0; SPAN]; 4];
            for row in 0..2 {
                // SAFETY: the caller has AVX-512, and the indices leave room for a row and two texels more.
                unsafe {
                    let base = self.texels.as_ptr().add(row * STRIDE as usize).cast();
                    let low = _mm512_i32gather_epi64::<4>(halves[0], base);
                    let high = _mm512_i32gather_epi64::<4>(halves[1], base);
                    for column in 0..2 {
                        let every_other: Lanes<u32> = std::array::from_fn(|lane| (2 * lane + column) as u32);
                        let picked =
                            _mm512_permutex2var_epi32(low, transmute::<Lanes<u32>, __m512i>(every_other), high);
                        found[2 * row + column] = transmute::<__m512i, Lanes<u32>>(picked);
                    }
                }
            }
            return found;
        }
        let _ = can_gather;
        let mut found = [[0; SPAN]; 4];
        for lane in 0..SPAN {
            let texels = &self.texels[upper[lane] as usize..][..STRIDE as usize + 2];
            for (corner, offset) in [0, 1, STRIDE, STRIDE + 1].into_iter().enumerate() {
                found[corner][lane] = u32::from_ne_bytes(texels[offset as usize]);
            }
        }
        found
    }
}

/// How far a share of a side lies past the centre of its first texel.
#[inline(always)]
fn in_256ths(share: f32, texels: u32) -> u32 {
    let texels = texels as i32 as f32;
    truncated(smaller(share * texels - 0.5, texels - 1.0) * 256.0 + 0.5)
}
