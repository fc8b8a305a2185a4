//! A note with a line to what it points at.

use glam::{Vec2, vec2};

use crate::layout::Rect;
use crate::marks::{Align, Font, Frame, Inks, Label, ShapeState, Sheet};
use crate::timing::{ease, lerp, stage};

const TEXT: Font = Font::regular(13.5);
const LINE_HEIGHT: f32 = 18.0;
const PADDING: Vec2 = vec2(9.0, 5.0);

/// It stands above and to the right, and swings round smoothly as its point nears an edge. `taken` are the earlier notes.
pub(crate) fn draw_callout(text: &str, at: Vec2, opacity: f32, inks: &Inks, taken: &mut Vec<Rect>, frame: &mut Frame) {
    let whole = frame.viewport.rect();
    let lines = TEXT.wrapped(text, (whole.width() / 3.0).min(230.0), 4);
    let width = lines.iter().map(|line| TEXT.width(line)).fold(0.0, f32::max);
    let half = vec2(width, LINE_HEIGHT * lines.len() as f32) / 2.0 + PADDING;
    let reach = half + vec2(22.0, 26.0);
    let side = |room: f32, reach: f32| lerp(-reach, reach, ease(stage(room, 2.0 * reach - 30.0, 2.0 * reach + 10.0)));
    let center = at + vec2(side(whole.right - at.x, reach.x), -side(at.y - 50.0, reach.y));
    let mut card = Rect::around(center.min(whole.size() - half - 4.0).max(half + 4.0), half);
    for other in taken.iter() {
        // It is pushed away as far as they would overlap.
        let overlap = card.intersection(&other.grown(4.0, 4.0)).size().max(Vec2::ZERO);
        let push = overlap.y * stage(overlap.x, 0.0, 12.0) * (card.center().y - other.center().y).signum();
        card = Rect::around(card.center() + Vec2::Y * push, half);
    }
    taken.push(card);

    let mut sheet = Sheet::default();
    let end = at.clamp(card.center() - half, card.center() + half);
    sheet.shape(ShapeState::line(at, end, 1.3, inks.text));
    sheet.shape(ShapeState::dot(at, 3.8, inks.background));
    sheet.shape(ShapeState::dot(at, 2.6, inks.text));
    sheet.outlined(card, 5.0, inks.background, inks.muted.faded(opacity.powi(3)));
    for (index, line) in lines.into_iter().enumerate() {
        let start = vec2(card.left, card.top + LINE_HEIGHT * (index as f32 + 0.5)) + PADDING;
        sheet.label(Label::new(line, TEXT, start, Align::Start, inks.text));
    }
    frame.push_faded_sheet(sheet, opacity);
}
