//! Paints polygons. tiny-skia finds how much of each pixel is covered. Twin: `shaders/polygons.wgsl`.

use resvg::tiny_skia::{FillRule, Mask, Path, PathBuilder, Transform};

use super::band::{Band, mixed};
use crate::marks::Polygon;

/// In pixels.
pub(super) struct Fill {
    path: Path,
    color: u32,
    opacity: f32,
}

impl Fill {
    /// `None` if the polygon has nothing to draw.
    pub fn new(polygon: &Polygon, opacity: f32, scale: f32) -> Option<Self> {
        let mut path = PathBuilder::new();
        for ring in polygon.drawable_rings() {
            path.move_to(ring[0].x * scale, ring[0].y * scale);
            ring[1..].iter().for_each(|corner| path.line_to(corner.x * scale, corner.y * scale));
            path.close();
        }
        Some(Self { path: path.finish()?, color: polygon.color.to_word(), opacity: polygon.color.opacity() * opacity })
    }

    pub fn paint(&self, band: &mut Band) {
        let bounds = self.path.bounds();
        let pixels = [bounds.left().floor(), bounds.top().floor(), bounds.right().ceil(), bounds.bottom().ceil()];
        let Some([left, top, right, bottom]) = band.clipped(pixels.map(|edge| edge as i32)) else { return };
        let Some(mut mask) = Mask::new((right - left) as u32, (bottom - top) as u32) else { return };
        mask.fill_path(&self.path, FillRule::EvenOdd, true, Transform::from_translate(-left as f32, -top as f32));
        let strength = (self.opacity * 257.0) as u32;
        for (y, coverages) in (top..bottom).zip(mask.data().chunks(mask.width() as usize)) {
            for (pixel, &coverage) in band.row(y)[left as usize..].iter_mut().zip(coverages) {
                *pixel = mixed(*pixel, self.color, (u32::from(coverage) * strength + 128) >> 8);
            }
        }
    }
}
