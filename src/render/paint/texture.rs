//! A picture's mipmaps, laid out to be read in any direction.
//!
//! Read down a wide picture, every texel would lie in another page of memory. So each level is cut into narrow columns.

use glam::UVec2;
use rayon::prelude::*;

use crate::large_pages;
use crate::marks::{Color, Raster};
use crate::render::mipmaps::mipmaps;

const COLUMN: u32 = 32;
/// A column repeats the first texel of the next one, so that any two neighbours lie side by side.
pub(super) const STRIDE: u32 = COLUMN + 1;

pub(super) struct Texture {
    /// Premultiplied. A row of nothing follows the last, so that the four texels round any place can be read.
    pub texels: Vec<[u8; 4]>,
    /// Where each level starts.
    pub starts: Vec<u32>,
    pub size: UVec2,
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

    /// Where a texel lies in a level of this height.
    #[inline(always)]
    pub fn index(x: u32, y: u32, height: u32) -> u32 {
        (x / COLUMN * height + y) * STRIDE + x % COLUMN
    }
}
