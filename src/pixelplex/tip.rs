//! A card beside the pointer that says what lies under it.

use glam::{Vec2, vec2};

use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Inks, Label, ShapeState, Sheet};

const TITLE: Font = Font::bold(12.0);
const TEXT: Font = Font::regular(12.0);
const LINE_HEIGHT: f32 = 17.0;
const PADDING: f32 = 8.0;
const SWATCH_ROOM: f32 = 14.0;

pub(super) struct Tip {
    pub title: String,
    /// Each with the colour of its swatch, if it has one.
    pub lines: Vec<(Option<Color>, String)>,
}

impl Tip {
    pub fn draw(&self, pointer: Vec2, frame: Rect, inks: &Inks, sheet: &mut Sheet) {
        let room = (frame.width() - 4.0 * PADDING).min(420.0);
        let titles = TITLE.wrapped(&self.title, room, 2).into_iter().map(|line| (None, line, TITLE, inks.text));
        let others = self
            .lines
            .iter()
            .map(|(swatch, text)| (*swatch, TEXT.shortened(text, room - SWATCH_ROOM), TEXT, inks.muted));
        let lines: Vec<_> =
            titles.chain(others).take(((frame.height() - 2.0 * PADDING) / LINE_HEIGHT) as usize).collect();
        let indent = |swatch: &Option<Color>| swatch.map_or(0.0, |_| SWATCH_ROOM);
        let width = lines.iter().map(|(swatch, text, font, _)| indent(swatch) + font.width(text)).fold(0.0, f32::max);
        let size = vec2(width + 2.0 * PADDING, LINE_HEIGHT * lines.len() as f32 + PADDING);
        let (after, before) = (pointer + 14.0, pointer - 10.0 - size);
        let corner = Vec2::select((after + size).cmple(frame.size()), after, before).max(Vec2::splat(2.0)).round();
        sheet.outlined(Rect::around(corner + size / 2.0, size / 2.0), 6.0, inks.background, inks.context);
        for (index, (swatch, text, font, color)) in lines.into_iter().enumerate() {
            let start = corner + vec2(PADDING, PADDING / 2.0 + LINE_HEIGHT * (index as f32 + 0.5));
            sheet.shape(ShapeState::dot(start + vec2(4.5, 0.0), 4.5, swatch.unwrap_or_default()));
            sheet.label(Label::new(text, font, start + vec2(indent(&swatch), 0.0), Align::Start, color));
        }
    }
}
