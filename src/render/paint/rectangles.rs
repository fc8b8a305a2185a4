//! Paints what fills upright rectangles with hard edges: cushions and thumbnails.

use glam::{Vec2, Vec3, Vec4, vec2};

use super::band::{Band, mixed, over, scaled, whole};
use crate::marks::{Color, Cushion, Thumbnail};

/// Lays a premultiplied colour on each pixel whose centre is in a rectangle. `shade` gets its place there, from 0 to 1.
fn fill(edges: [f32; 4], scale: f32, band: &mut Band, shade: impl Fn(Vec2) -> u32) {
    let edges = edges.map(|edge| edge * scale);
    let Some([left, top, right, bottom]) = band.clipped(edges.map(|edge| (edge - 0.5).ceil() as i32)) else { return };
    let corner = vec2(edges[0], edges[1]);
    let size = vec2(edges[2], edges[3]) - corner;
    for y in top..bottom {
        for (x, pixel) in (left..right).zip(&mut band.row(y)[left as usize..]) {
            *pixel = over(shade((vec2(x as f32, y as f32) + 0.5 - corner) / size), *pixel);
        }
    }
}

/// Twin: `shaders/cushions.wgsl`.
pub(super) fn cushion(cushion: &Cushion, scale: f32, band: &mut Band) {
    const LIGHT: Vec3 = Vec3::new(-0.25, -0.38, 0.89);
    let [first, last] = [0, 2].map(|at| Vec2::from_slice(&cushion.slopes[at..]));
    fill(cushion.edges, scale, band, |within| {
        let slope = first + (last - first) * within;
        let lit = (-slope).extend(1.0).normalize().dot(LIGHT).clamp(0.0, 1.0);
        let shaded = Vec4::from(cushion.color.to_floats()) * (0.42 + 0.62 * lit) + 0.14 * lit.powi(12);
        let opaque = Color::from_floats(shaded.min(Vec4::ONE)).to_word();
        scaled(opaque, whole(cushion.color.opacity() * 256.0))
    });
}

/// Twin: `stretched` in `shaders/pictures.wgsl`.
pub(super) fn thumbnail(Thumbnail { picture, rect, opacity }: &Thumbnail, scale: f32, band: &mut Band) {
    let size = picture.extent();
    if size.min_element() == 0 {
        return;
    }
    let texel = |x: u32, y: u32| {
        u32::from_le_bytes(picture.texels[(y.min(size.y - 1) * size.x + x.min(size.x - 1)) as usize].to_rgba())
    };
    fill([rect.left, rect.top, rect.right, rect.bottom], scale, band, |within| {
        let in_256ths = ((within * size.as_vec2() - 0.5) * 256.0).round().as_uvec2();
        let (first, weight) = (in_256ths / 256, in_256ths % 256);
        let row = |y: u32| mixed(texel(first.x, y), texel(first.x + 1, y), weight.x);
        let color = mixed(row(first.y), row(first.y + 1), weight.y);
        scaled(color | 255 << 24, whole((color >> 24) as f32 / 255.0 * opacity * 256.0))
    });
}
