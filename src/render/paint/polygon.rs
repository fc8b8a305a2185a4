//! Paints polygons. tiny-skia finds how much of each pixel is covered. Twin: `shaders/polygons.wgsl`.

use resvg::tiny_skia::{FillRule, Mask, Path, PathBuilder, Transform};

use super::band::{Band, mixed};
use crate::marks::Polygons;

/// In pixels.
pub(super) struct Fill {
    path: Path,
    color: u32,
    opacity: f32,
}

impl Fill {
    /// `None` if the polygon has nothing to draw.
    pub fn new(layer: &Polygons, index: usize, scale: f32) -> Option<Self> {
        let color = Some(layer.color_of(index)).filter(|color| !color.is_invisible())?;
        let mut path = PathBuilder::new();
        for mut ring in layer.rings_of(index) {
            ring.next().into_iter().for_each(|corner| path.move_to(corner.x * scale, corner.y * scale));
            ring.for_each(|corner| path.line_to(corner.x * scale, corner.y * scale));
            path.close();
        }
        Some(Self { path: path.finish()?, color: color.to_word(), opacity: color.opacity() })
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
