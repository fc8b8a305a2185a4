//! Rounded boxes, each with a start and an end that the shader moves it between.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, vec2};

use super::{Color, Shared};
use crate::layout::Rect;

/// Where a box lies and how it looks.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ShapeState {
    pub center: Vec2,
    pub half: Vec2,
    /// Clockwise, in radians.
    pub angle: f32,
    /// Of its corners, in points.
    pub radius: f32,
    pub color: Color,
}

impl ShapeState {
    pub fn rounded(rect: Rect, radius: f32, color: Color) -> Self {
        Self { center: rect.center(), half: rect.size() / 2.0, angle: 0.0, radius, color }
    }

    pub fn dot(center: Vec2, radius: f32, color: Color) -> Self {
        Self { center, half: Vec2::splat(radius), angle: 0.0, radius, color }
    }

    /// A line with round ends.
    pub fn line(from: Vec2, to: Vec2, width: f32, color: Color) -> Self {
        let (along, radius) = (to - from, width / 2.0);
        let half = vec2(along.length() / 2.0 + radius, radius);
        Self { center: from.midpoint(to), half, angle: along.y.atan2(along.x), radius, color }
    }
}

/// Twin: `Instance` in `shaders/shapes.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Shape {
    pub from: ShapeState,
    pub to: ShapeState,
}

impl Shape {
    pub fn moving(from: ShapeState, to: ShapeState) -> Self {
        Self { from, to }
    }
}

/// Takes a layer's own units to points, so that a resize, a scroll or a drag uploads nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    pub origin: Vec2,
    /// Multiplies centres.
    pub spread: Vec2,
    /// Multiplies sizes.
    pub size: Vec2,
}

impl Placement {
    pub const POINTS: Self = Self { origin: Vec2::ZERO, spread: Vec2::ONE, size: Vec2::ONE };
}

#[derive(Clone)]
pub(crate) struct Shapes {
    pub instances: Shared<Shape>,
    pub from: Placement,
    pub to: Placement,
    /// From 0 to 1, before easing.
    pub progress: f32,
    pub opacity: f32,
}

impl Shapes {
    pub fn new(instances: Shared<Shape>) -> Self {
        Self { instances, from: Placement::POINTS, to: Placement::POINTS, progress: 0.0, opacity: 1.0 }
    }

    pub fn still(states: Vec<ShapeState>) -> Self {
        Self::new(states.into_iter().map(|state| Shape::moving(state, state)).collect())
    }
}
