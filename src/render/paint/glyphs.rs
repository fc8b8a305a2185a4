//! Paints text. Twin: `shaders/labels.wgsl`.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{IVec2, Vec2, ivec2, vec2};

use super::band::{Band, mixed};
use crate::marks::Label;
use crate::marks::typeset::{self, Bitmap, GlyphId};
use crate::render::atlas::SHIFTS;
use crate::render::labels::pens;

/// Past this many, the cache starts afresh.
const MOST_BITMAPS: usize = 8192;

#[derive(Default)]
pub(super) struct GlyphCache(HashMap<(GlyphId, u32, u8), Option<Arc<Bitmap>>, foldhash::fast::FixedState>);

pub(super) struct Glyph {
    bitmap: Arc<Bitmap>,
    /// The bitmap's top left corner, and the way that its rows run.
    corner: Vec2,
    direction: Vec2,
    /// Left, top, right and bottom, in pixels.
    bounds: [i32; 4],
    color: u32,
    opacity: f32,
}

impl GlyphCache {
    pub fn set(&mut self, labels: &[Label], scale: f32) -> Vec<Glyph> {
        if self.0.len() > MOST_BITMAPS {
            self.0.clear();
        }
        let mut glyphs = Vec::new();
        for label in labels {
            let pixels_per_em = label.font.size * scale;
            let direction = Vec2::from_angle(label.angle);
            for (glyph, pen, shift) in pens(label, scale) {
                let rasterize = || typeset::rasterize(glyph, pixels_per_em, f32::from(shift) / SHIFTS).map(Arc::new);
                let bitmap = self.0.entry((glyph, pixels_per_em.to_bits(), shift)).or_insert_with(rasterize);
                let Some(bitmap) = bitmap.clone() else { continue };
                let corner = pen + direction.rotate(bitmap.offset.as_vec2());
                let half = bitmap.size.as_vec2() / 2.0;
                let middle = corner + direction.rotate(half);
                let reach = direction.abs() * half.x + direction.perp().abs() * half.y + f32::from(label.angle != 0.0);
                let [low, high] = [middle - reach, middle + reach].map(|edge| (edge + 0.5).floor().as_ivec2());
                let bounds = [low.x, low.y, high.x, high.y];
                let color = label.color.to_word();
                glyphs.push(Glyph { bitmap, corner, direction, bounds, color, opacity: label.color.opacity() });
            }
        }
        glyphs
    }
}

impl Glyph {
    pub fn paint(&self, band: &mut Band) {
        let Some([left, top, right, bottom]) = band.clipped(self.bounds) else { return };
        let strength = (self.opacity * 257.0 * 256.0) as u32;
        for y in top..bottom {
            let pixels = &mut band.row(y)[left as usize..right as usize];
            let lay = |(pixel, coverage): (&mut u32, u32)| {
                *pixel = mixed(*pixel, self.color, (coverage * strength + 32768) >> 16)
            };
            if self.direction == Vec2::X {
                let first = (y - self.bounds[1]) * self.bitmap.size.x as i32 + left - self.bounds[0];
                let coverage = self.bitmap.coverage.get(first as usize..).unwrap_or_default();
                pixels.iter_mut().zip(coverage.iter().map(|&own| u32::from(own))).for_each(lay);
            } else {
                pixels.iter_mut().zip((left..).map(|x| self.turned(ivec2(x, y)))).for_each(lay);
            }
        }
    }

    /// The coverage of a pixel, blended from the four texels round it.
    fn turned(&self, pixel: IVec2) -> u32 {
        let offset = pixel.as_vec2() + 0.5 - self.corner;
        // One texel is added, so that casting rounds down.
        let at = vec2(self.direction.dot(offset), self.direction.perp_dot(offset)) + 0.5;
        let size = self.bitmap.size;
        if at.min_element() < 0.0 {
            return 0;
        }
        let after = at.as_uvec2();
        let share = at - after.as_vec2();
        let texel = |x: u32, y: u32| match x < size.x && y < size.y {
            true => f32::from(self.bitmap.coverage[(y * size.x + x) as usize]),
            false => 0.0,
        };
        let row = |y: u32| texel(after.x.wrapping_sub(1), y) * (1.0 - share.x) + texel(after.x, y) * share.x;
        (row(after.y.wrapping_sub(1)) * (1.0 - share.y) + row(after.y) * share.y + 0.5) as u32
    }
}
