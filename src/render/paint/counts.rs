//! Paints what has been aggregated: the counts of lines, and the pictures of dots. Twin: `shaders/tone.wgsl`.

use glam::IVec2;
use multiversion::multiversion;

use super::band::{Band, mixed, over, scaled, whole};
use crate::render::tone::{Cells, Patch};

/// Premultiplied, row after row.
pub(in crate::render) struct Picture<'a> {
    pub pixels: &'a [[u8; 4]],
    pub size: [usize; 2],
    pub corner: IVec2,
    /// Pixels of the frame to the side of one of its own.
    pub cell: usize,
    pub opacity: f32,
}

impl Picture<'_> {
    pub(super) fn paint(&self, band: &mut Band) {
        let IVec2 { x, y } = self.corner;
        let [width, height] = self.size.map(|cells| (cells * self.cell) as i32);
        let Some([left, top, right, bottom]) = band.clipped([x, y, x + width, y + height]) else { return };
        let across = (left - x) as usize..(right - x) as usize;
        let mut widened = Vec::new();
        for row in top..bottom {
            let own = &self.pixels[(row - y) as usize / self.cell * self.size[0]..][..self.size[0]];
            if self.cell > 1 {
                widened.clear();
                own.iter().for_each(|&pixel| widened.resize(widened.len() + self.cell, pixel));
            }
            let own = if self.cell > 1 { &widened } else { own };
            lay(&own[across.clone()], whole(self.opacity * 256.0), &mut band.row(row)[left as usize..]);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn lay(colors: &[[u8; 4]], weight: u32, pixels: &mut [u32]) {
    for (pixel, &color) in pixels.iter_mut().zip(colors) {
        *pixel = over(scaled(u32::from_le_bytes(color), weight), *pixel);
    }
}

/// Counts lie in columns, so they are toned a column at a time, and turned into rows as they are laid on.
pub(super) fn paint(patch: &Patch<&[u32]>, band: &mut Band) {
    /// Columns to a tile, which stays in the first cache while it is turned.
    const TILE: usize = 64;
    let Some([left, top, right, bottom]) = band.clipped(patch.rect) else { return };
    let down = top - patch.rect[1]..bottom - patch.rect[1];
    let height = down.len();
    let mut tile = vec![0; TILE * height];
    let mut counts = vec![0; height];
    let mut hues = patch.hues.map(|(cells, fallback)| HueColumns::new(cells, fallback.to_word(), down.clone()));
    let mut turned = [0_u32; TILE];
    for first in (left..right).step_by(TILE) {
        let across = first..right.min(first + TILE as i32);
        for (x, colors) in across.clone().map(|x| x - patch.rect[0]).zip(tile.chunks_mut(height)) {
            let Cells { values, size, side } = patch.counts;
            let column = &values[(x / side) as usize * size[1]..][..size[1]];
            if side > 1 {
                counts.iter_mut().zip(down.clone()).for_each(|(count, y)| *count = column[(y / side) as usize]);
            }
            let counts = if side > 1 { &counts } else { &column[down.start as usize..down.end as usize] };
            tone(patch, counts, hues.as_mut().map(|hues| hues.at(x)), colors);
        }
        for (index, y) in (top..bottom).enumerate() {
            turned.iter_mut().zip(tile.chunks_exact(height)).for_each(|(color, column)| *color = column[index]);
            let colors = bytemuck::cast_slice(&turned[..across.len()]);
            lay(colors, whole(patch.opacity * 256.0), &mut band.row(y)[first as usize..]);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn tone(patch: &Patch<&[u32]>, counts: &[u32], hues: Option<&[u32]>, colors: &mut [u32]) {
    let table = &patch.table;
    match hues {
        None => {
            for (color, &count) in colors.iter_mut().zip(counts) {
                *color = table.plain[table.step(f32::from_bits(count))];
            }
        }
        Some(hues) => {
            for ((color, &count), &hue) in colors.iter_mut().zip(counts).zip(hues) {
                let strength = table.strengths[table.step(f32::from_bits(count))];
                *color = scaled(hue, strength + (strength >> 7));
            }
        }
    }
}

/// Blends coarse hues to pixels: first down the two columns beside a pixel, and then across.
struct HueColumns<'a> {
    cells: Cells<&'a [u32]>,
    fallback: u32,
    /// For each pixel row: the cells above and below, and the weight of the second.
    rows: Vec<([usize; 2], u32)>,
    /// Which column each of the two is, and its pixels.
    beside: [(usize, Vec<u32>); 2],
    blended: Vec<u32>,
}

impl<'a> HueColumns<'a> {
    fn new(cells: Cells<&'a [u32]>, fallback: u32, down: std::ops::Range<i32>) -> Self {
        let blended = vec![0; down.len()];
        let rows = down.map(|y| Self::neighbours(y, cells.side, cells.size[1])).collect();
        Self { cells, fallback, rows, beside: [(); 2].map(|()| (usize::MAX, blended.clone())), blended }
    }

    fn neighbours(pixel: i32, side: i32, cells: usize) -> ([usize; 2], u32) {
        let at = (((2 * pixel + 1 - side).max(0) * 128) / side) as usize;
        ([at / 256, at / 256 + 1].map(|cell| cell.min(cells - 1)), at as u32 % 256)
    }

    /// Opaque.
    fn at(&mut self, x: i32) -> &[u32] {
        let Cells { values, size, side } = self.cells;
        let (wanted, weight) = Self::neighbours(x, side, size[0]);
        if self.beside[1].0 == wanted[0] && self.beside[0].0 != wanted[0] {
            self.beside.swap(0, 1);
        }
        for ((held, pixels), wanted) in self.beside.iter_mut().zip(wanted) {
            if std::mem::replace(held, wanted) != wanted {
                let column = &values[wanted * size[1]..][..size[1]];
                let blend = |&([above, below], weight): &([usize; 2], u32)| mixed(column[above], column[below], weight);
                pixels.iter_mut().zip(&self.rows).for_each(|(pixel, row)| *pixel = blend(row));
            }
        }
        blend_across(&self.beside[0].1, &self.beside[1].1, weight, self.fallback, &mut self.blended);
        &self.blended
    }
}

/// Cells with no hue are clear, and dividing by the blend's alpha leaves them out.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn blend_across(left: &[u32], right: &[u32], weight: u32, fallback: u32, hues: &mut [u32]) {
    for ((hue, &left), &right) in hues.iter_mut().zip(left).zip(right) {
        let color = mixed(left, right, weight);
        let factor = 255.0 / ((color >> 24) as i32).max(1) as f32;
        let red = whole((color & 255) as i32 as f32 * factor);
        let green = whole((color >> 8 & 255) as i32 as f32 * factor);
        let blue = whole((color >> 16 & 255) as i32 as f32 * factor);
        *hue = if color >> 24 == 0 { fallback } else { red | green << 8 | blue << 16 | 255 << 24 };
    }
}
