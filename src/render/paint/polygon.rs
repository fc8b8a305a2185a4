//! Paints the small meshes, such as arrowheads. One that went to the adapter would take the whole canvas there and back.

use glam::Vec2;

use super::band::{Band, mixed, whole};
use super::outline;
use crate::marks::Shapes;

/// In points, from the middle. Each pixel is measured against every edge, so anything larger is left to the adapter.
const MOST_REACH: f32 = 16.0;

/// In pixels.
pub(super) struct Polygon {
    corners: Vec<Vec2>,
    bounds: [i32; 4],
    color: u32,
    opacity: f32,
}

impl Polygon {
    pub fn can_paint(shapes: &Shapes) -> bool {
        shapes.instances.iter().all(|shape| outline::shape(shape, shapes, 1.0).half.max_element() <= MOST_REACH)
    }

    pub fn all_of(shapes: &Shapes, scale: f32) -> impl Iterator<Item = Self> {
        shapes.instances.iter().map(move |shape| {
            let own = outline::shape(shape, shapes, scale);
            let reach = own.half.length() + 1.0;
            let [low, high] = [(own.center - reach).floor(), (own.center + reach).ceil()].map(|end| end.as_ivec2());
            Self {
                corners: outline::corners(&shapes.mesh, own).collect(),
                bounds: [low.x, low.y, high.x, high.y],
                color: own.color,
                opacity: own.opacity,
            }
        })
    }

    pub fn paint(&self, band: &mut Band) {
        let Some([left, top, right, bottom]) = band.clipped(self.bounds) else { return };
        for y in top..bottom {
            for (x, pixel) in (left..right).zip(&mut band.row(y)[left as usize..]) {
                let covered = (0.5 - self.distance(Vec2::new(x as f32, y as f32) + 0.5)).clamp(0.0, 1.0);
                *pixel = mixed(*pixel, self.color, whole(covered * self.opacity * 256.0));
            }
        }
    }

    /// To the outline. It is negative inside.
    fn distance(&self, point: Vec2) -> f32 {
        let (mut nearest, mut is_inside) = (f32::MAX, false);
        for (&start, &end) in self.corners.iter().zip(self.corners.iter().cycle().skip(1)) {
            let (edge, offset) = (end - start, point - start);
            let along = (offset.dot(edge) / edge.length_squared()).clamp(0.0, 1.0);
            nearest = nearest.min(offset.distance(along * edge));
            is_inside ^= (start.y > point.y) != (end.y > point.y) && offset.x < offset.y / edge.y * edge.x;
        }
        if is_inside { -nearest } else { nearest }
    }
}
