//! The top of a chart: its title, a line that says what is shown, and the legends.

use glam::{Vec2, vec2};

use super::{Align, Color, Font, Inks, Label, Ramp, ShapeState, Sheet, Viewport};
use crate::layout::Rect;

const TITLE: Font = Font::bold(19.0);
const NOTE: Font = Font::regular(12.0);
const NAME: Font = Font::bold(12.0);
const LINE_HEIGHT: f32 = 19.0;
const RAMP_WIDTH: f32 = 96.0;
const MOST_LEGEND_LINES: usize = 3;

/// What colours mean.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Legend {
    Swatches { title: String, entries: Vec<(String, Color)> },
    Ramp { title: String, ramp: Ramp, low: String, high: String },
}

/// A piece of a legend that stays on one line.
enum Item<'a> {
    Title(String),
    Swatch(String, Color),
    Ramp(&'a Ramp, &'a str, &'a str),
}

impl Item<'_> {
    fn width(&self) -> f32 {
        match self {
            Self::Title(text) => NAME.width(text),
            Self::Swatch(text, _) => 14.0 + NOTE.width(text),
            Self::Ramp(_, low, high) => NOTE.width(low) + RAMP_WIDTH + 12.0 + NOTE.width(high),
        }
    }

    fn draw(&self, at: Vec2, inks: &Inks, viewport: Viewport, sheet: &mut Sheet) {
        let note = |text: &str, x: f32| Label::new(text, NOTE, at + vec2(x, 0.0), Align::Start, inks.muted);
        match self {
            Self::Title(text) => sheet.label(Label::new(text, NAME, at, Align::Start, inks.text)),
            Self::Swatch(text, color) => {
                sheet.shape(ShapeState::dot(at + vec2(5.0, 0.0), 4.5, *color));
                sheet.label(note(text, 14.0));
            }
            Self::Ramp(ramp, low, high) => {
                const STEPS: usize = 32;
                let start = NOTE.width(low) + 6.0;
                let x = |step: usize| viewport.snap(at.x + start + RAMP_WIDTH * step as f32 / STEPS as f32);
                for step in 0..STEPS {
                    let color = ramp.at(step as f32 / (STEPS - 1) as f32);
                    sheet.fill(
                        Rect::new(x(step), viewport.snap(at.y - 4.5), x(step + 1), viewport.snap(at.y + 4.5)),
                        color,
                    );
                }
                sheet.label(note(low, 0.0));
                sheet.label(note(high, start + RAMP_WIDTH + 6.0));
            }
        }
    }
}

pub(crate) struct Heading<'a> {
    pub title: Option<&'a str>,
    pub legends: &'a [Legend],
    pub viewport: Viewport,
}

impl Heading<'_> {
    /// The frame inside its margins.
    fn page(&self) -> Rect {
        let frame = self.viewport.rect();
        let margin = (frame.size().min_element() * 0.04).clamp(4.0, 28.0);
        frame.grown(-margin, -margin * 0.8)
    }

    fn note_y(&self) -> f32 {
        self.page().top + LINE_HEIGHT / 2.0 + if self.title.is_some() { 26.0 } else { 0.0 }
    }

    /// The legends' items in lines. The first line leaves room for the note, and stays empty if they need more.
    fn lines(&self) -> Vec<Vec<Item<'_>>> {
        let width = self.page().width();
        let name = |text: &str, font: Font| font.shortened(text, (width / 3.0).min(220.0));
        let mut items = Vec::new();
        for legend in self.legends {
            let (Legend::Swatches { title, .. } | Legend::Ramp { title, .. }) = legend;
            items.extend((!title.is_empty()).then(|| Item::Title(name(title, NAME))));
            match legend {
                Legend::Swatches { entries, .. } => {
                    items.extend(entries.iter().map(|(text, color)| Item::Swatch(name(text, NOTE), *color)));
                }
                Legend::Ramp { ramp, low, high, .. } => items.push(Item::Ramp(ramp, low, high)),
            }
        }
        if line_width(&items) <= width - (width * 0.4).min(380.0) {
            return vec![items];
        }
        let mut lines = vec![Vec::new(), Vec::new()];
        for item in items.into_iter().filter(|item| item.width() <= width) {
            match lines.last_mut() {
                Some(line) if line_width(line) + item.width() <= width => line.push(item),
                _ => lines.push(vec![item]),
            }
        }
        lines.truncate(1 + MOST_LEGEND_LINES);
        lines
    }

    /// What is left for the chart.
    pub fn body(&self) -> Rect {
        let top = self.note_y() + LINE_HEIGHT * (self.lines().len() as f32 - 0.5);
        let page = self.page();
        Rect { top: top + page.top * 0.4, ..page }
    }

    /// Draws it, with `note` as the line that says what is shown.
    pub fn draw(&self, note: &str, inks: &Inks, sheet: &mut Sheet) {
        self.draw_title(inks, sheet);
        self.draw_note(note, inks, sheet);
        self.draw_legends(inks, sheet);
    }

    pub fn draw_title(&self, inks: &Inks, sheet: &mut Sheet) {
        let page = self.page();
        if let Some(title) = self.title {
            let at = vec2(page.left, page.top + 10.0);
            sheet.label(Label::new(TITLE.shortened(title, page.width()), TITLE, at, Align::Start, inks.text));
        }
    }

    pub fn draw_note(&self, note: &str, inks: &Inks, sheet: &mut Sheet) {
        let (page, lines) = (self.page(), self.lines());
        let note = NOTE.shortened(note, page.width() - line_width(&lines[0]));
        sheet.label(Label::new(note, NOTE, vec2(page.left, self.note_y()), Align::Start, inks.muted));
    }

    pub fn draw_legends(&self, inks: &Inks, sheet: &mut Sheet) {
        let page = self.page();
        for (index, line) in self.lines().iter().enumerate() {
            let mut x = if index == 0 { page.right - line_width(line) + ITEM_GAP } else { page.left };
            for item in line {
                item.draw(vec2(x, self.note_y() + LINE_HEIGHT * index as f32), inks, self.viewport, sheet);
                x += item.width() + ITEM_GAP;
            }
        }
    }
}

const ITEM_GAP: f32 = 12.0;

fn line_width(items: &[Item]) -> f32 {
    items.iter().map(|item| item.width() + ITEM_GAP).sum()
}
