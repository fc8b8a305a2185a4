//! A mark that shows a value and is dragged to set it.
//!
//! Values run from 0 to 1, and the quantity that is seen is in proportion to them: a length, an area, an angle or a
//! number of cells. An encoding only has to say where its knob lies for a value, the inverse of that, and its look.

use std::f32::consts::{FRAC_1_SQRT_2, PI};

use glam::{Vec2, vec2};

use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Inks, Label, ShapeState, Sheet};
use crate::spec::Encoding::{self, *};

pub(crate) const READOUT: Font = Font::figures(11.5);
/// How near to a knob a finger must land, in points.
const GRASP: f32 = 16.0;
/// A circle's knob lies at its lower right, clear of whatever is shown above it.
const RIM: Vec2 = vec2(FRAC_1_SQRT_2, FRAC_1_SQRT_2);
const MOST_CELLS: f32 = 160.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Handle {
    pub encoding: Encoding,
    /// Where the knob lies at 0, or the corner of an angle.
    pub origin: Vec2,
    /// How far from the origin the knob lies at 1, in points.
    pub reach: f32,
}

impl Handle {
    /// As large as fits in `room`.
    pub fn filling(encoding: Encoding, room: Rect) -> Self {
        let (center, width, height) = (room.center(), room.width(), room.height());
        let side = width.min(height);
        let (origin, reach) = match encoding {
            AreaCircular => (center, side / 2.0),
            AreaRectangular => (center + vec2(-side, side) / 2.0, side),
            Angle => (vec2(center.x, room.bottom), height.min(width / 2.0)),
            Shading => (vec2(center.x, center.y + height.min(width * 0.42) / 2.0), height.min(width * 0.42)),
            CurvatureHorizontal => (center - vec2(side / 2.0, 0.0), side),
            PositionHorizontal | DistanceHorizontal | LengthHorizontal => (vec2(room.left, center.y), width),
            PositionVertical | DistanceVertical | LengthVertical | CurvatureVertical => {
                (vec2(center.x, room.bottom), height)
            }
        };
        Self { encoding, origin, reach: reach.max(1.0) }
    }

    /// The way that the knob travels, unless it turns.
    fn heading(&self) -> Vec2 {
        match self.encoding {
            PositionHorizontal | DistanceHorizontal | LengthHorizontal | CurvatureHorizontal | Angle => Vec2::X,
            PositionVertical | DistanceVertical | LengthVertical | CurvatureVertical | Shading => Vec2::NEG_Y,
            AreaRectangular => vec2(1.0, -1.0),
            AreaCircular => RIM,
        }
    }

    pub fn knob(&self, value: f32) -> Vec2 {
        let offset = match self.encoding {
            Angle => Vec2::from_angle(-value * PI),
            AreaRectangular | AreaCircular => self.heading() * value.sqrt(),
            _ => self.heading() * value,
        };
        self.origin + offset * self.reach
    }

    /// The value whose knob is nearest to a point.
    pub fn value_at(&self, point: Vec2) -> f32 {
        let offset = (point - self.origin) / self.reach;
        let along = (offset.dot(self.heading()) / self.heading().length_squared()).clamp(0.0, 1.0);
        match self.encoding {
            Angle => (-offset.y).max(0.0).abs().atan2(offset.x) / PI,
            AreaCircular => offset.length_squared().min(1.0),
            AreaRectangular => along * along,
            _ => along,
        }
    }

    /// If a press takes hold of it, how far from the knob that is. Subtract it from later points, so nothing jumps.
    pub fn grasp(&self, value: f32, at: Vec2) -> Option<Vec2> {
        let offset = at - self.knob(value);
        (offset.length() <= GRASP || (self.encoding == Shading && self.swatch(-1.0).contains(at))).then_some(offset)
    }

    /// The square of hatching on one side of the knob's track.
    fn swatch(&self, side: f32) -> Rect {
        let half = self.reach / 2.0;
        Rect::around(self.origin + vec2(side * (half + 12.0), -half), Vec2::splat(half))
    }

    /// Draws it at `value`, over a ghost of it at `start`.
    pub fn draw(&self, value: f32, start: f32, color: Color, inks: &Inks, sheet: &mut Sheet) {
        let across = self.heading().perp();
        let mut line = |from: Vec2, to: Vec2, width: f32, color: Color| {
            sheet.shape(ShapeState::line(from, to, width, color));
        };
        match self.encoding {
            PositionHorizontal | PositionVertical | Shading => {
                line(self.origin, self.knob(1.0), 2.0, inks.context);
                for end in [self.origin, self.knob(1.0)] {
                    line(end - across * 4.0, end + across * 4.0, 2.0, inks.context);
                }
            }
            DistanceHorizontal | DistanceVertical => {
                line(self.origin - across * 13.0, self.origin + across * 13.0, 4.0, inks.muted);
            }
            Angle => line(self.origin, self.knob(0.0), 2.5, color),
            _ => {}
        }
        self.draw_value(start, inks.context, 1.0, sheet);
        sheet.shape(ShapeState::dot(self.knob(start), 4.5, inks.context));
        self.draw_value(value, color, -1.0, sheet);
        Self::draw_knob(self.knob(value), inks, sheet);
    }

    pub fn draw_knob(at: Vec2, inks: &Inks, sheet: &mut Sheet) {
        sheet.shape(ShapeState::dot(at, 7.0, inks.background));
        sheet.shape(ShapeState::dot(at, 5.5, inks.text));
    }

    /// Two hatchings cannot be read through each other, so each has its own `side`.
    fn draw_value(&self, value: f32, color: Color, side: f32, sheet: &mut Sheet) {
        let (origin, knob, across) = (self.origin, self.knob(value), self.heading().perp());
        let spanning = |a: Vec2, b: Vec2| Rect::around(a.midpoint(b), (a - b).abs() / 2.0);
        match self.encoding {
            PositionHorizontal | PositionVertical | DistanceHorizontal | DistanceVertical => {}
            LengthHorizontal | LengthVertical => {
                draw_box(spanning(origin - across * 13.0, knob + across * 13.0), color, sheet);
            }
            AreaRectangular => draw_box(spanning(origin, knob), color, sheet),
            AreaCircular => {
                let radius = origin.distance(knob);
                sheet.shape(ShapeState::dot(origin, radius, color.faded(0.22)));
                draw_curve(|along| origin + Vec2::from_angle(along * PI) * radius, 1.5, color, sheet);
            }
            CurvatureHorizontal | CurvatureVertical => {
                let bow = |along: f32| knob.lerp(origin, along * along) + across * along * self.reach / 2.0;
                draw_curve(bow, 2.5, color, sheet);
            }
            Angle => {
                let arc = |along: f32| origin.lerp(self.knob(value * (along + 1.0) / 2.0), 0.3 + 0.05 * side);
                draw_curve(arc, 1.5, color, sheet);
                sheet.shape(ShapeState::line(origin, knob, 2.5, color));
            }
            Shading => {
                let (swatch, cells) = (self.swatch(side), (value * MOST_CELLS).sqrt());
                draw_box(swatch, color, sheet);
                for step in (1..cells.ceil() as usize).map(|line| self.reach * line as f32 / cells) {
                    let (x, y) = (swatch.left + step, swatch.bottom - step);
                    sheet.shape(ShapeState::line(vec2(x, swatch.top), vec2(x, swatch.bottom), 1.0, color));
                    sheet.shape(ShapeState::line(vec2(swatch.left, y), vec2(swatch.right, y), 1.0, color));
                }
            }
        }
    }
}

fn draw_box(rect: Rect, color: Color, sheet: &mut Sheet) {
    let Rect { left, top, right, bottom } = rect;
    let corners = [vec2(left, top), vec2(right, top), vec2(right, bottom), vec2(left, bottom), vec2(left, top)];
    sheet.fill(rect, color.faded(0.22));
    corners.windows(2).for_each(|side| sheet.shape(ShapeState::line(side[0], side[1], 1.5, color)));
}

/// `point` is given places from -1 to 1.
fn draw_curve(point: impl Fn(f32) -> Vec2, width: f32, color: Color, sheet: &mut Sheet) {
    const STEPS: i16 = 24;
    let at = |step: i16| point(f32::from(step) / f32::from(STEPS));
    (-STEPS..STEPS).for_each(|step| sheet.shape(ShapeState::line(at(step), at(step + 1), width, color)));
}

/// A value in a pill, kept between the sides of `room`.
pub(crate) fn draw_readout(text: String, center: Vec2, room: Rect, inks: &Inks, sheet: &mut Sheet) {
    let label = Label::new(text, READOUT, center, Align::Middle, inks.background);
    let label = label.kept_within(room.left + 6.0, room.right - 6.0);
    sheet.shape(ShapeState::rounded(label.rect().grown(6.0, 2.5), 5.0, inks.text));
    sheet.label(label);
}
