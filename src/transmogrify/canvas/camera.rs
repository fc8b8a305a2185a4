//! From the canvas to points on the screen, and back.

use glam::{DVec2, Vec2, vec2};

use crate::layout::Rect;
use crate::shape::{Bounds, FARTHEST};

/// The narrowest view, in canvas pixels.
const CLOSEST: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Camera {
    /// Where the canvas's origin lies.
    pub origin: DVec2,
    /// Points to a canvas pixel.
    pub zoom: f64,
    /// The part of the screen that it fills.
    pub room: Rect,
}

/// A view as a spec holds it.
pub(super) fn stored(view: Bounds) -> [f64; 4] {
    [view.min.x, view.min.y, view.size().x.max(1e-3), view.size().y.max(1e-3)]
}

impl Camera {
    /// With `view` as large as `room` allows, in the middle of it.
    pub fn fitting(view: Bounds, room: Rect) -> Self {
        let zoom = (room.size().max(Vec2::ONE).as_dvec2() / view.size().max(DVec2::splat(1e-3))).min_element();
        Self { origin: room.center().as_dvec2() - view.center() * zoom, zoom, room }
    }

    pub fn to_screen(self, point: DVec2) -> Vec2 {
        (self.origin + point * self.zoom).as_vec2()
    }

    pub fn to_canvas(self, point: Vec2) -> DVec2 {
        (point.as_dvec2() - self.origin) / self.zoom
    }

    /// The nearest place at which something of this half size is all in view.
    pub fn kept_in_view(self, center: Vec2, half: Vec2) -> Vec2 {
        let slack = (self.room.size() / 2.0 - half).max(Vec2::ZERO);
        center.min(self.room.center() + slack).max(self.room.center() - slack)
    }

    /// What a rectangle of the screen shows.
    pub fn sees(self, rect: Rect) -> Bounds {
        Bounds { min: self.to_canvas(vec2(rect.left, rect.top)), max: self.to_canvas(vec2(rect.right, rect.bottom)) }
    }

    /// The view after a pan and a zoom, unless that goes too far.
    pub fn moved(self, view: Bounds, from: Vec2, to: Vec2, factor: f32) -> Option<Bounds> {
        let place = |corner: DVec2| self.to_canvas(from) + (corner - self.to_canvas(to)) / f64::from(factor);
        let moved = Bounds { min: place(view.min), max: place(view.max) };
        let is_in_range = moved.min.abs().cmplt(DVec2::splat(FARTHEST)).all() && moved.size().max_element() < FARTHEST;
        (is_in_range && factor > 0.0 && (factor <= 1.0 || moved.size().max_element() > CLOSEST)).then_some(moved)
    }
}
