//! Bilinear patches, which every shape is cut into.

use glam::{DVec2, dvec2};

use super::{Bounds, Rib};

/// Two points of the spine, and then the two of a boundary that face them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch(pub [DVec2; 4]);

impl Patch {
    /// The patches between two ribs: toward v = 0, and toward v = 1.
    pub fn pair(first: &Rib, second: &Rib) -> [Self; 2] {
        [0, 2].map(|edge| Self([first[1], second[1], first[edge], second[edge]]))
    }

    /// `place.x` runs along the spine, and `place.y` from the spine to the boundary.
    pub fn at(&self, place: DVec2) -> DVec2 {
        let [a, b, c, d] = self.0;
        a.lerp(b, place.x).lerp(c.lerp(d, place.x), place.y)
    }

    /// Above 0 if the boundary lies to the traveller's right.
    pub fn area(&self) -> f64 {
        let [a, b, c, d] = self.0;
        (d - a).perp_dot(c - b) / 2.0
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.0)
    }

    /// The inverse of `at`, carried on past the patch's sides.
    pub fn locate(&self, point: DVec2) -> DVec2 {
        let [corner, next, edge, next_edge] = self.0;
        let (offset, along, outward) = (point - corner, next - corner, edge - corner);
        let twist = next_edge - edge - along;
        let (a, b, c) =
            (along.perp_dot(twist), along.perp_dot(outward) - offset.perp_dot(twist), outward.perp_dot(offset));
        let root = (b * b - 4.0 * a * c).max(1e-24).sqrt().copysign(self.area());
        let s = if b * root >= 0.0 { -2.0 * c / (b + root) } else { (root - b) / (2.0 * a) };
        let rib = outward + twist * s;
        dvec2(s, (offset - along * s).dot(rib) / rib.length_squared())
    }

    /// Like `locate`, but held to the patch's sides.
    pub fn locate_within(&self, point: DVec2) -> DVec2 {
        let place = self.locate(point);
        if place.is_finite() { place.clamp(DVec2::ZERO, DVec2::ONE) } else { DVec2::Y }
    }

    /// The place of a point that lies in the patch.
    pub fn find(&self, point: DVec2) -> Option<DVec2> {
        let place = self.bounds().grown(1e-6).contains(point).then(|| self.locate_within(point))?;
        (self.at(place).distance(point) < 1e-4).then_some(place)
    }
}
