//! Upright boxes on the canvas. They are in 64-bit floats, since a canvas may be zoomed far.

use glam::DVec2;

use super::Shape;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl Bounds {
    pub fn sized(corner: DVec2, size: DVec2) -> Self {
        Self { min: corner, max: corner + size }
    }

    pub fn centered(center: DVec2, size: DVec2) -> Self {
        Self::sized(center - size / 2.0, size)
    }

    /// No points give an empty box at the origin.
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(Self::union).unwrap_or_default()
    }

    /// The rectangle that fills it.
    pub fn shape(self) -> Shape {
        Shape::rect(self.min, self.size())
    }

    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub fn center(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn contains(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub fn touches(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// The area that the two share.
    pub fn overlap(self, other: Self) -> f64 {
        (self.max.min(other.max) - self.min.max(other.min)).max(DVec2::ZERO).element_product()
    }
}
