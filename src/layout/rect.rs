//! An upright rectangle, in points, with y down.

use glam::{DVec2, Vec2, vec2};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
    /// As a clip, it cuts nothing off.
    pub const EVERYWHERE: Self = Self { left: -1e9, top: -1e9, right: 1e9, bottom: 1e9 };

    /// The smallest rectangle that holds these points. With none, it is inside out.
    pub fn holding(points: impl IntoIterator<Item = Vec2>) -> Self {
        let widen = |(low, high): (Vec2, Vec2), point: Vec2| (low.min(point), high.max(point));
        let (low, high) = points.into_iter().fold((Vec2::MAX, Vec2::MIN), widen);
        Self::new(low.x, low.y, high.x, high.y)
    }

    pub fn new(left: f32, top: f32, right: f32, bottom: f32) -> Self {
        Self { left, top, right, bottom }
    }

    pub fn around(center: Vec2, half: Vec2) -> Self {
        Self::new(center.x - half.x, center.y - half.y, center.x + half.x, center.y + half.y)
    }

    pub fn width(&self) -> f32 {
        self.right - self.left
    }

    pub fn height(&self) -> f32 {
        self.bottom - self.top
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.width(), self.height())
    }

    pub fn center(&self) -> Vec2 {
        vec2(self.left + self.right, self.top + self.bottom) / 2.0
    }

    pub fn contains(&self, point: Vec2) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.top..=self.bottom).contains(&point.y)
    }

    pub fn grown(&self, x: f32, y: f32) -> Self {
        Self::new(self.left - x, self.top - y, self.right + x, self.bottom + y)
    }

    /// With each of its four edges changed.
    pub fn map(&self, change: impl Fn(f32) -> f32) -> Self {
        Self::new(change(self.left), change(self.top), change(self.right), change(self.bottom))
    }

    pub fn mix(&self, other: &Self, amount: f32) -> Self {
        let between = |of: fn(&Self) -> f32| crate::timing::lerp(of(self), of(other), amount);
        Self::new(between(|own| own.left), between(|own| own.top), between(|own| own.right), between(|own| own.bottom))
    }

    /// Like `mix`, with one amount along x and one along y.
    pub fn mix_by_axis(&self, other: &Self, [along_x, along_y]: [f32; 2]) -> Self {
        let Self { top, bottom, .. } = self.mix(other, along_y);
        Self { top, bottom, ..self.mix(other, along_x) }
    }

    /// The least rectangle that holds both.
    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        let (left, top) = (self.left.min(other.left), self.top.min(other.top));
        Self::new(left, top, self.right.max(other.right), self.bottom.max(other.bottom))
    }

    /// What the two have in common. It may be empty.
    pub fn intersection(&self, other: &Self) -> Self {
        let left = self.left.max(other.left);
        let top = self.top.max(other.top);
        Self::new(left, top, self.right.min(other.right).max(left), self.bottom.min(other.bottom).max(top))
    }

    /// The part of a line that lies inside, if any does (Liang and Barsky). It takes f64, since an end may be far off.
    pub fn clip(&self, from: DVec2, to: DVec2) -> Option<[Vec2; 2]> {
        let low = vec2(self.left, self.top).as_dvec2();
        let high = vec2(self.right, self.bottom).as_dvec2();
        let step = to - from;
        let mut inside = [0.0_f64, 1.0];
        for side in 0..2 {
            if step[side] != 0.0 {
                let [a, b] = [low, high].map(|edge| (edge[side] - from[side]) / step[side]);
                inside = [inside[0].max(a.min(b)), inside[1].min(a.max(b))];
            } else if !(low[side]..=high[side]).contains(&from[side]) {
                return None;
            }
        }
        (inside[0] <= inside[1]).then(|| inside.map(|along| from.lerp(to, along).as_vec2()))
    }

    /// The clear distance between two rectangles, which is negative where they overlap.
    pub fn distance(&self, other: &Self) -> f32 {
        ((self.center() - other.center()).abs() - (self.size() + other.size()) / 2.0).max_element()
    }
}
