//! Turns the fingers that hold no part of a chart into taps, pans, pinches and outlines.

use std::collections::BTreeMap;

use glam::{Vec2, vec2};

use super::{Motion, Pointers};
use crate::layout::Rect;
use crate::marks::{Frame, Inks, ShapeState, Sheet};
use crate::stage::{Input, Tool};

/// Between the corners of a lasso, in points.
const STRIDE: f32 = 4.0;

pub(crate) enum Deed {
    /// A finger that came down here and went up again.
    Tap(Vec2),
    /// One finger, from where it came down.
    Pan { start: Vec2, from: Vec2, to: Vec2 },
    /// What lay at one place should lie at another, and grow by a factor.
    Steer { from: Vec2, to: Vec2, factor: f32 },
    /// The four corners of a box, or the many of a lasso.
    Enclose(Vec<Vec2>),
}

#[derive(Default)]
pub(crate) struct Navigation {
    pub tool: Tool,
    fingers: Pointers<()>,
    places: BTreeMap<u64, Vec2>,
    /// Until all the fingers are up, which then neither tap nor draw.
    has_pinched: bool,
    outline: Vec<Vec2>,
}

impl Navigation {
    pub fn follow(&mut self, input: Input) -> Option<Deed> {
        if let Input::Press { id, at } = input {
            self.fingers.press(id, at, ());
            self.places.insert(id, at);
            self.has_pinched = self.places.len() > 1;
            self.outline.clear();
        }
        let motion = self.fingers.follow(input)?;
        if let Input::Release { id, .. } | Input::Cancel { id } = input {
            self.places.remove(&id);
        }
        let draws = self.tool != Tool::Pan && !self.has_pinched;
        match motion {
            Motion::Drag(_, grip) if draws => self.trace(grip.start, grip.at),
            Motion::Drag(id, grip) => {
                let from = self.places.insert(id, grip.at)?;
                let Some((_, &other)) = self.places.iter().find(|(own, _)| **own != id) else {
                    return Some(Deed::Pan { start: grip.start, from, to: grip.at });
                };
                let factor = grip.at.distance(other).max(8.0) / from.distance(other).max(8.0);
                return Some(Deed::Steer { from: from.midpoint(other), to: grip.at.midpoint(other), factor });
            }
            Motion::Drop(grip) if draws => {
                self.trace(grip.start, grip.at);
                return Some(Deed::Enclose(std::mem::take(&mut self.outline)));
            }
            Motion::Tap(grip) if !self.has_pinched => return Some(Deed::Tap(grip.start)),
            _ => self.outline.clear(),
        }
        None
    }

    fn trace(&mut self, start: Vec2, at: Vec2) {
        if self.tool == Tool::Box {
            self.outline = vec![start, vec2(at.x, start.y), at, vec2(start.x, at.y)];
            return;
        }
        self.outline.extend(self.outline.is_empty().then_some(start));
        self.outline.extend(self.outline.last().is_some_and(|last| last.distance(at) >= STRIDE).then_some(at));
    }

    pub fn draw(&self, inks: &Inks, frame: &mut Frame) {
        let (Some(&first), Some(&last)) = (self.outline.first(), self.outline.last()) else { return };
        let mut sheet = Sheet::default();
        let is_box = self.tool == Tool::Box;
        if let (true, Some(&corner)) = (is_box, self.outline.get(2)) {
            sheet.fill(Rect::around(first.midpoint(corner), (corner - first).abs() / 2.0), inks.accent.faded(0.1));
        }
        for (width, color) in [(3.6, inks.background), (1.6, inks.text)] {
            self.outline.windows(2).for_each(|ends| sheet.shape(ShapeState::line(ends[0], ends[1], width, color)));
        }
        sheet.shape(ShapeState::line(last, first, 1.6, inks.text.faded(if is_box { 1.0 } else { 0.35 })));
        frame.push_faded_sheet(sheet, 1.0);
    }
}
