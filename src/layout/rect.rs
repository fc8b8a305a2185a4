//! An upright rectangle, in points, with y down.

use glam::{Vec2, vec2};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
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

    /// The clear distance between two rectangles, which is negative where they overlap.
    pub fn distance(&self, other: &Self) -> f32 {
        ((self.center() - other.center()).abs() - (self.size() + other.size()) / 2.0).max_element()
    }
}
