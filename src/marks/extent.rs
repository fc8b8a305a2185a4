//! A box in a coordinate system: a bar or a tile where that is Cartesian, and a wedge where it is polar.

use glam::Vec2;

use crate::layout::Rect;
use crate::timing::lerp;

/// Where a box starts and ends along each of the two axes. An end may lie before its start: a bar runs from its
/// baseline to its tip, so that one whose value changes sign passes through zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent(pub [[f32; 2]; 2]);

impl Extent {
    pub const UNIT: Self = Self([[0.0, 1.0]; 2]);

    /// With each start before its end.
    #[must_use]
    pub fn sorted(self) -> Self {
        Self(self.0.map(|[start, end]| [start.min(end), start.max(end)]))
    }

    pub fn rect(self) -> Rect {
        let [[left, right], [top, bottom]] = self.sorted().0;
        Rect::new(left, top, right, bottom)
    }

    pub fn center(self) -> Vec2 {
        self.point(Vec2::splat(0.5))
    }

    pub fn size(self) -> Vec2 {
        Vec2::from(self.0.map(|[start, end]| (end - start).abs()))
    }

    pub fn area(self) -> f32 {
        self.size().element_product()
    }

    /// The point at these shares of the way from the starts to the ends.
    pub fn point(self, shares: Vec2) -> Vec2 {
        Vec2::from([0, 1].map(|axis| lerp(self.0[axis][0], self.0[axis][1], shares[axis])))
    }

    /// A part of the box, which is given in shares of it.
    #[must_use]
    pub fn part(self, shares: Self) -> Self {
        Self([0, 1].map(|axis| shares.0[axis].map(|share| lerp(self.0[axis][0], self.0[axis][1], share))))
    }

    /// The box as shares of a larger one. The inverse of `part`.
    #[must_use]
    pub fn shares_of(self, whole: Self) -> Self {
        Self([0, 1].map(|axis| match whole.0[axis] {
            [start, end] if start == end => [0.0, 1.0],
            [start, end] => self.0[axis].map(|edge| (edge - start) / (end - start)),
        }))
    }

    /// The same box with another span along one axis.
    #[must_use]
    pub fn with_span(mut self, axis: usize, span: [f32; 2]) -> Self {
        self.0[axis] = span;
        self
    }

    /// On its way to another box, by an amount for each axis.
    #[must_use]
    pub fn mix(self, other: Self, amounts: [f32; 2]) -> Self {
        Self([0, 1].map(|axis| [0, 1].map(|end| lerp(self.0[axis][end], other.0[axis][end], amounts[axis]))))
    }

    /// The smallest box that holds all of these, if there are any.
    pub fn around(extents: impl IntoIterator<Item = Self>) -> Option<Self> {
        let union = |a: Self, b: Self| {
            Self([0, 1].map(|axis| [a.0[axis][0].min(b.0[axis][0]), a.0[axis][1].max(b.0[axis][1])]))
        };
        extents.into_iter().map(Self::sorted).reduce(union)
    }

    /// The area that two boxes share.
    pub fn overlap(self, other: Self) -> f32 {
        self.rect().intersection(&other.rect()).size().element_product()
    }
}

impl From<Rect> for Extent {
    fn from(rect: Rect) -> Self {
        Self([[rect.left, rect.right], [rect.top, rect.bottom]])
    }
}
