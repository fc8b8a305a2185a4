//! A magnified view beside each finger that drags a handle, since the finger hides the place.

use glam::{Vec2, vec2};

use super::Canvas;
use super::camera::Camera;
use super::handles::Handle;
use super::hold::Act;
use super::marks::Pen;
use super::paint::ImageSnapshot;
use crate::layout::Rect;
use crate::marks::{Frame, Inks, Marks, ShapeState, Sheet};

/// In points: half its side, and how far its middle is from the finger.
const HALF: f32 = 60.0;
const DISTANCE: f32 = 115.0;
const MAGNIFICATION: f64 = 4.0;

impl Canvas {
    pub(super) fn paint_loupes(&self, pictures: &[ImageSnapshot], camera: Camera, inks: &Inks, frame: &mut Frame) {
        for hold in self.editor.holds.iter().filter(|hold| hold.has_moved) {
            let Act::Handle { index, handle, place, .. } = hold.act else { continue };
            let (band, finger) = (self.geometry.band(index), hold.fingers[0].at);
            let subject = match handle {
                Handle::Point(_) | Handle::Width => hold.motion(camera).transform_point2(place),
                Handle::Grip if band.is_polar() => band.bounds.center(),
                _ => continue,
            };
            let has_room_above = finger.y - DISTANCE - HALF > camera.room.top;
            let aside = if finger.x > camera.room.center().x { -DISTANCE } else { DISTANCE };
            let beside = finger + if has_room_above { vec2(0.0, -DISTANCE) } else { vec2(aside, 0.0) };
            let center = camera.kept_in_view(beside, Vec2::splat(HALF));
            let (room, zoom) = (Rect::around(center, Vec2::splat(HALF)), camera.zoom * MAGNIFICATION);
            let close = Camera { origin: center.as_dvec2() - subject * zoom, zoom, room };

            let mut sheet = Sheet::default();
            sheet.outlined(room.grown(2.0, 2.0), 3.0, inks.background, inks.text);
            frame.push_sheet(frame.viewport.rect(), sheet);
            pictures.iter().for_each(|picture| frame.push(room, Marks::Warped(picture.in_place(close))));
            let mut pen = Pen::new(close, inks, room);
            pen.outline(band, 1.0, inks.accent);
            for arm in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
                pen.sheet.shape(ShapeState::line(center + 4.0 * arm, center + 14.0 * arm, 3.0, inks.background));
                pen.sheet.shape(ShapeState::line(center + 4.0 * arm, center + 14.0 * arm, 1.0, inks.text));
            }
            frame.push_sheet(room, pen.sheet);
        }
    }
}
