//! The glyphs rasterized so far, packed on shelves in one texture.

use std::collections::HashMap;

use glam::{UVec2, Vec2, uvec2};

use super::Gpu;
use super::tone::COPIED;
use crate::marks::typeset::{self, GlyphId};

const FIRST_SIDE: u32 = 1024;
const LARGEST_SIDE: u32 = 4096;
/// A glyph is rasterized at this many places within a pixel, so that text is evenly spaced.
pub(super) const SHIFTS: f32 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    /// From the pen to the top left corner.
    pub offset: Vec2,
    pub corner: Vec2,
    pub size: Vec2,
}

/// There is no room for another glyph.
pub(super) struct Full;

pub(super) struct Atlas {
    pub texture: wgpu::Texture,
    pub view: wgpu::TextureView,
    cells: HashMap<(GlyphId, u32, u8), Option<Cell>>,
    next: UVec2,
    shelf_height: u32,
}

impl Atlas {
    pub fn new(gpu: &Gpu) -> Self {
        Self::of_side(gpu, FIRST_SIDE)
    }

    /// An empty one, larger if it may be. Draws that use the old one keep it alive.
    pub fn successor(&self, gpu: &Gpu) -> Self {
        let largest = LARGEST_SIDE.min(gpu.device.limits().max_texture_dimension_2d);
        Self::of_side(gpu, (self.texture.width() * 2).min(largest))
    }

    fn of_side(gpu: &Gpu, side: u32) -> Self {
        let texture = gpu.texture([side, side], (wgpu::TextureFormat::R8Unorm, COPIED));
        let view = texture.create_view(&Default::default());
        Self { texture, view, cells: HashMap::new(), next: UVec2::ZERO, shelf_height: 0 }
    }

    /// Where a glyph lies, `shift` steps to the right of a pixel's edge. `None` if it leaves no ink.
    pub fn cell(&mut self, gpu: &Gpu, glyph: GlyphId, pixels_per_em: f32, shift: u8) -> Result<Option<Cell>, Full> {
        let key = (glyph, pixels_per_em.to_bits(), shift);
        if let Some(&cell) = self.cells.get(&key) {
            return Ok(cell);
        }
        let bitmap = typeset::rasterize(glyph, pixels_per_em, f32::from(shift) / SHIFTS);
        let cell = bitmap.map(|bitmap| {
            // An empty border lets turned text be sampled smoothly.
            let size = bitmap.size + 2;
            let corner = self.reserve(size)?;
            gpu.write_texture(&self.texture, (corner + 1).into(), bitmap.size.into(), &bitmap.coverage);
            Ok(Cell { offset: bitmap.offset.as_vec2() - 1.0, corner: corner.as_vec2(), size: size.as_vec2() })
        });
        Ok(*self.cells.entry(key).or_insert(cell.transpose()?))
    }

    fn reserve(&mut self, size: UVec2) -> Result<UVec2, Full> {
        let side = self.texture.width();
        if self.next.x + size.x > side {
            self.next = uvec2(0, self.next.y + std::mem::take(&mut self.shelf_height));
        }
        let corner = self.next;
        if (corner + size).max_element() > side {
            return Err(Full);
        }
        self.next.x += size.x;
        self.shelf_height = self.shelf_height.max(size.y);
        Ok(corner)
    }
}
