//! What appears at a circle when it is tapped: a knob that resizes it, and a palette.

use glam::{Vec2, vec2};

use super::circles::PICKED_RADIUS;
use crate::demonstrate::handles::{Handle, draw_readout};
use crate::layout::Rect;
use crate::marks::{Align, Font, Inks, Label, Piece, ShapeState, Sheet};
use crate::spec::{Encoding, Gesture};
use crate::timing::lerp;

const MOST_RADIUS: f32 = 24.0;
/// The least, the usual and the greatest area, as shares of the greatest.
const AREAS: [f32; 3] = [0.01, (PICKED_RADIUS / MOST_RADIUS) * (PICKED_RADIUS / MOST_RADIUS), 1.0];
const SWATCH: f32 = 34.0;
const RESET_WIDTH: f32 = 52.0;
const MOST_SWATCHES: usize = 5;

/// The paper's scaled size: the usual area is 0.5, and each side of it is linear in area.
pub(super) fn size_of_area(area: f32) -> f32 {
    let [least, usual, most] = AREAS;
    let size =
        if area > usual { 1.0 + (area - usual) / (most - usual) } else { (area - least) / (usual - least) } / 2.0;
    (size.clamp(0.0, 1.0) * 1e3).round() / 1e3
}

pub(super) fn radius_of(size: f32) -> f32 {
    let [least, usual, most] = AREAS;
    MOST_RADIUS * if size > 0.5 { lerp(usual, most, size * 2.0 - 1.0) } else { lerp(least, usual, size * 2.0) }.sqrt()
}

pub(super) struct Tools {
    pub row: usize,
    /// `None` where circles are counted, and so must all be alike.
    pub sizer: Option<Handle>,
    /// The circle's area, as the handle's value.
    pub area: f32,
    pub palette: Rect,
    swatches: usize,
}

impl Tools {
    pub fn new(row: usize, circle: Piece, can_resize: bool, room: Rect, inks: &Inks) -> Self {
        let swatches = inks.categories.len().min(MOST_SWATCHES);
        let half = vec2(SWATCH * swatches as f32 + RESET_WIDTH + 8.0, SWATCH + 4.0) / 2.0;
        let rise = MOST_RADIUS + 8.0 + half.y;
        let y = circle.center.y + if circle.center.y - rise - half.y < room.top { rise + 8.0 } else { -rise };
        let x = circle.center.x.min(room.right - half.x - 4.0).max(room.left + half.x + 4.0);
        let sizer = Handle { encoding: Encoding::AreaCircular, origin: circle.center, reach: MOST_RADIUS };
        let area = (circle.half_width.max(PICKED_RADIUS.min(circle.half_width * 2.0)) / MOST_RADIUS).powi(2).min(1.0);
        Self { row, sizer: can_resize.then_some(sizer), area, palette: Rect::around(vec2(x, y), half), swatches }
    }

    pub fn swatch(&self, index: usize) -> Vec2 {
        vec2(self.palette.left + 4.0 + SWATCH * (index as f32 + 0.5), self.palette.center().y)
    }

    /// What a tap in the palette does.
    pub fn gesture_at(&self, at: Vec2, inks: &Inks) -> Option<Gesture> {
        let index = ((at.x - self.palette.left - 4.0) / SWATCH) as usize;
        let color = inks.categories[..self.swatches].get(index);
        self.palette
            .contains(at)
            .then(|| color.map_or(Gesture::Reset(self.row), |&color| Gesture::Paint(self.row, color)))
    }

    /// How far from the knob a press is, if it takes hold of it. The middle of the circle is left for moving it.
    pub fn grasp(&self, at: Vec2) -> Option<Vec2> {
        let sizer = self.sizer?;
        sizer.grasp(self.area, at).filter(|offset| offset.length() < at.distance(sizer.origin))
    }

    /// While the knob is dragged from the area `start`, its ghost and a readout take the palette's place.
    pub fn draw(&self, start: Option<f32>, room: Rect, inks: &Inks, sheet: &mut Sheet) {
        match (self.sizer, start) {
            (Some(sizer), Some(start)) => {
                sizer.draw(self.area, start, inks.accent, inks, sheet);
                let at = vec2(sizer.origin.x, self.palette.center().y);
                return draw_readout(format!("area {:.0}%", self.area / AREAS[1] * 100.0), at, room, inks, sheet);
            }
            (Some(sizer), None) => {
                sheet.shape(ShapeState::dot(sizer.knob(self.area), 5.0, inks.background));
                sheet.shape(ShapeState::dot(sizer.knob(self.area), 3.8, inks.text));
            }
            _ => {}
        }
        sheet.outlined(self.palette, 12.0, inks.background, inks.context);
        for (index, &color) in inks.categories[..self.swatches].iter().enumerate() {
            sheet.shape(ShapeState::dot(self.swatch(index), 12.0, color));
        }
        let at = vec2(self.palette.right - 4.0 - RESET_WIDTH / 2.0, self.palette.center().y);
        sheet.label(Label::new("Reset", Font::regular(12.0), at, Align::Middle, inks.text));
    }
}
