//! What stands round a chart: its titles, a line that says what is shown, and the legends.

use glam::{Vec2, vec2};

use super::shortened_apart;
use super::titles::{Titles, page};
use crate::chart::{Legend, Symbol};
use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Frame, Inks, Label, Ramp, ShapeState, Sheet, Viewport};
use crate::spec::Look;
use crate::stage::Input;
use crate::timing::{ease, stage};

const NOTE: Font = Font::regular(12.0);
const NAME: Font = Font::bold(12.0);
const LINE_HEIGHT: f32 = 19.0;
const RAMP_WIDTH: f32 = 128.0;
const MOST_LEGEND_LINES: usize = 3;
const ITEM_GAP: f32 = 12.0;
const SWATCH: Symbol = Symbol::Dot(4.5);
const STEP_WIDTH: f32 = 50.0;

/// A piece of a legend that stays on one line.
#[derive(PartialEq)]
enum Item<'a> {
    Title(String),
    Entry(String, Symbol, Color),
    Ramp(&'a Ramp, &'a str, &'a str),
    /// A title and the colours of some counts, or just the room for them.
    Steps(&'a str, &'a [(String, Color)]),
}

/// Half the width that a symbol takes.
fn reach(symbol: Symbol) -> f32 {
    match symbol {
        Symbol::Dot(radius) | Symbol::Ring(radius) | Symbol::Square(radius) => radius.max(3.0),
        Symbol::Pin => 9.0,
    }
}

fn draw_symbol(symbol: Symbol, at: Vec2, color: Color, inks: &Inks, sheet: &mut Sheet) {
    match symbol {
        Symbol::Dot(radius) => sheet.shape(ShapeState::dot(at, radius, color)),
        Symbol::Ring(radius) => {
            sheet.shape(ShapeState::dot(at, radius + 0.7, color));
            sheet.shape(ShapeState::dot(at, radius - 0.7, inks.background));
        }
        Symbol::Square(half) => sheet.fill(Rect::around(at, Vec2::splat(half)), color),
        Symbol::Pin => {
            sheet.shape(ShapeState::line(at - Vec2::X * 8.0, at + Vec2::X * 8.0, 2.4, color));
            sheet.shape(ShapeState::dot(at, 4.8, inks.background));
            sheet.shape(ShapeState::dot(at, 3.6, color));
        }
    }
}

impl Item<'_> {
    fn width(&self) -> f32 {
        match self {
            Self::Title(text) => NAME.width(text),
            Self::Entry(text, symbol, _) => 2.0 * reach(*symbol) + 5.0 + NOTE.width(text),
            Self::Ramp(_, low, high) => NOTE.width(low) + RAMP_WIDTH + 12.0 + NOTE.width(high),
            Self::Steps(title, _) => NAME.width(title) + STEP_WIDTH * Legend::DENSITY_STEPS as f32,
        }
    }

    fn draw(&self, at: Vec2, inks: &Inks, viewport: Viewport, sheet: &mut Sheet) {
        let note = |text: &str, x: f32| Label::new(text, NOTE, at + vec2(x, 0.0), Align::Start, inks.muted);
        match self {
            Self::Title(text) => sheet.label(Label::new(text, NAME, at, Align::Start, inks.text)),
            Self::Entry(text, symbol, color) => {
                draw_symbol(*symbol, at + vec2(reach(*symbol), 0.0), *color, inks, sheet);
                sheet.label(note(text, 2.0 * reach(*symbol) + 5.0));
            }
            Self::Steps(_, []) => {}
            Self::Steps(title, steps) => {
                let mut x = self.width();
                for (text, color) in steps.iter().rev() {
                    x -= NOTE.width(text);
                    sheet.label(note(text, x));
                    draw_symbol(Symbol::Square(5.0), at + vec2(x - 9.0, 0.0), *color, inks, sheet);
                    x -= 23.0;
                }
                sheet.label(Label::new(*title, NAME, at + vec2(x, 0.0), Align::End, inks.text));
            }
            Self::Ramp(ramp, low, high) => {
                const STEPS: usize = 32;
                let start = NOTE.width(low) + 6.0;
                let x = |step: usize| at.x + start + RAMP_WIDTH * step as f32 / STEPS as f32;
                for step in 0..STEPS {
                    let color = ramp.at(step as f32 / (STEPS - 1) as f32);
                    let rect = Rect::new(x(step), at.y - 4.5, x(step + 1), at.y + 4.5);
                    sheet.fill(rect.map(|edge| viewport.snap(edge)), color);
                }
                sheet.label(note(low, 0.0));
                sheet.label(note(high, start + RAMP_WIDTH + 6.0));
            }
        }
    }
}

pub(crate) struct Heading<'a> {
    pub look: &'a Look,
    pub legends: &'a [Legend],
    pub viewport: Viewport,
}

impl Heading<'_> {
    fn page(&self) -> Rect {
        page(self.viewport)
    }

    fn titles(&self) -> Titles {
        Titles::new(self.look, self.viewport)
    }

    fn items<'a>(&self, legend: &'a Legend) -> Vec<Item<'a>> {
        let room = (self.page().width() / 3.0).min(220.0);
        let entries = |entries: Vec<(&str, Symbol, Color)>| {
            let names = shortened_apart(&Vec::from_iter(entries.iter().map(|entry| entry.0)), NOTE, room);
            names.into_iter().zip(entries).map(|(name, (_, symbol, color))| Item::Entry(name, symbol, color)).collect()
        };
        let (title, items) = match legend {
            Legend::Density { title, steps } => return vec![Item::Steps(title, steps)],
            Legend::Ramp { title, ramp, low, high } => (title, vec![Item::Ramp(ramp, low, high)]),
            Legend::Swatches { title, entries: own } => {
                (title, entries(own.iter().map(|(name, color)| (name.as_str(), SWATCH, *color)).collect()))
            }
            Legend::Symbols { title, entries: own } => {
                (title, entries(own.iter().map(|(name, symbol, color)| (name.as_str(), *symbol, *color)).collect()))
            }
        };
        (!title.is_empty()).then(|| Item::Title(NAME.shortened(title, room))).into_iter().chain(items).collect()
    }

    /// The legends' items in lines. Without a title, the first line leaves room for the note, and stays empty if they
    /// need more.
    fn lines(&self) -> Vec<Vec<Item<'_>>> {
        let has_note = !self.titles().is_titled();
        let width = self.page().width();
        let legends: Vec<Vec<Item>> = self.legends.iter().map(|legend| self.items(legend)).collect();
        if has_note && legends.iter().map(|items| line_width(items)).sum::<f32>() <= width - (width * 0.55).min(480.0) {
            return vec![legends.into_iter().flatten().collect()];
        }
        let mut lines = Vec::from_iter((0..usize::from(has_note) + legends.len().min(1)).map(|_| Vec::new()));
        for items in legends {
            // A legend that a line of its own would hold is not broken.
            let taken = lines.last().map_or(0.0, |line: &Vec<Item>| line_width(line));
            if taken > 0.0 && taken + line_width(&items) > width && line_width(&items) <= width {
                lines.push(Vec::new());
            }
            for item in items.into_iter().filter(|item| item.width() <= width) {
                match lines.last_mut() {
                    Some(line) if line_width(line) + item.width() <= width => line.push(item),
                    _ => lines.push(vec![item]),
                }
            }
        }
        // An upright picture has room for more.
        lines.truncate(usize::from(has_note) + MOST_LEGEND_LINES.max((self.page().height() / 110.0) as usize));
        lines
    }

    /// What is left for the chart under the heading that a look gives it.
    pub fn body_for(look: &Look, legends: &[Legend], viewport: Viewport) -> Rect {
        let body = Heading { look, legends, viewport }.body();
        let body = if look.bare { viewport.rect() } else { body };
        Rect { right: body.right.max(body.left + 1.0), bottom: body.bottom.max(body.top + 1.0), ..body }
    }

    /// What is left for the chart.
    pub fn body(&self) -> Rect {
        let rest = self.titles().rest;
        Rect { top: rest.top + LINE_HEIGHT * self.lines().len() as f32 + self.page().top * 0.4, ..rest }
    }

    /// Draws it, with `note` as the line that says what is shown.
    pub fn draw(&self, note: &str, inks: &Inks, sheet: &mut Sheet) {
        self.texts([note; 2], inks).into_iter().flatten().for_each(|label| sheet.label(label));
        self.placed().into_iter().for_each(|(item, at)| item.draw(at, inks, self.viewport, sheet));
    }

    /// So far on its way from an `earlier` one, each with its note and its footnote. What both have slides, and the rest gives way.
    pub fn draw_from(&self, earlier: &Self, notes: [[&str; 2]; 2], amount: f32, inks: &Inks, frame: &mut Frame) {
        let headings = [earlier, self];
        let placed = headings.map(Self::placed);
        let shift = |(item, at): &(Item, Vec2)| {
            let twin = placed[1].iter().position(|(other, _)| other == item)?;
            Some((twin, placed[1][twin].1 - *at))
        };
        // Entries slide only if none would cross another, and only while those that change are away.
        let shifts = Vec::from_iter(placed[0].iter().filter_map(shift));
        let can_slide = shifts.windows(2).all(|pair| pair[0].0 < pair[1].0 && pair[0].1.y == pair[1].1.y);
        let pause = if can_slide && shifts.iter().any(|(_, shift)| shift.x != 0.0) { 0.14 } else { 0.0 };
        let slid = ease(if pause > 0.0 { stage(amount, 0.5 - pause, 0.5 + pause) } else { amount });
        let presences = [1.0 - stage(amount, 0.25 - pause, 0.5 - pause), stage(amount, 0.5 + pause, 0.75 + pause)];
        let texts = [0, 1].map(|end| headings[end].texts(notes[end], inks));
        let mut staying = Sheet::default();
        for end in 0..2 {
            let mut changing = Sheet::default();
            for (own, other) in texts[end].iter().zip(&texts[1 - end]) {
                if !own.iter().map(|line| &line.text).eq(other.iter().map(|line| &line.text)) {
                    own.iter().for_each(|line| changing.label(line.clone()));
                } else if end == 1 {
                    let slide = |(own, other): (&Label, &Label)| Label {
                        anchor: other.anchor.lerp(own.anchor, slid),
                        ..own.clone()
                    };
                    own.iter().zip(other).map(slide).for_each(|line| staying.label(line));
                }
            }
            for (item, at) in &placed[end] {
                match placed[1 - end].iter().find(|(other, there)| other == item && (can_slide || there == at)) {
                    Some((_, before)) if end == 1 => {
                        item.draw(before.lerp(*at, slid), inks, self.viewport, &mut staying)
                    }
                    Some(_) => {}
                    None => item.draw(*at, inks, self.viewport, &mut changing),
                }
            }
            frame.push_faded_sheet(changing, presences[end]);
        }
        frame.push_faded_sheet(staying, 1.0);
    }

    /// The lines of the title, the subtitle, the source, the note and the footnote. A title displaces the note.
    fn texts(&self, [note, footnote]: [&str; 2], inks: &Inks) -> [Vec<Label>; 5] {
        let titles = self.titles();
        let [title, subtitle, source] = titles.labels(inks);
        if titles.is_titled() {
            return [title, subtitle, source, Vec::new(), vec![titles.footnote(footnote, inks)]];
        }
        let note = NOTE.shortened(note, titles.rest.width() - line_width(&self.lines()[0]));
        let at = vec2(titles.rest.left, titles.rest.top + LINE_HEIGHT / 2.0);
        [title, subtitle, source, vec![Label::new(note, NOTE, at, Align::Start, inks.muted)], Vec::new()]
    }

    /// The colour of the category that a pointer hovers over or presses, in the heading that a look gives.
    pub fn swatch_under(input: Input, look: &Look, legends: &[Legend], viewport: Viewport) -> Option<Color> {
        let (Input::Hover(pointer) | Input::Press { at: pointer, .. }) = input else { return None };
        Self::swatch_at(pointer, look, legends, viewport)
    }

    pub fn swatch_at(pointer: Vec2, look: &Look, legends: &[Legend], viewport: Viewport) -> Option<Color> {
        let heading = Heading { look, legends, viewport };
        heading.placed().into_iter().filter(|_| !look.bare).find_map(|(item, at)| {
            let half = vec2(item.width() + ITEM_GAP, LINE_HEIGHT) / 2.0;
            let is_under = Rect::around(at + vec2(item.width() / 2.0, 0.0), half).contains(pointer);
            if let (Item::Entry(_, SWATCH, color), true) = (item, is_under) { Some(color) } else { None }
        })
    }

    /// Each item with the middle of its left side.
    fn placed(&self) -> Vec<(Item<'_>, Vec2)> {
        let titles = self.titles();
        let page = titles.rest;
        let mut placed = Vec::new();
        for (index, line) in self.lines().into_iter().enumerate() {
            // A density's steps end at the right of their room, whatever their width.
            let is_on_right = (index == 0 && !titles.is_titled()) || matches!(line[..], [Item::Steps(..)]);
            let mut x = if is_on_right { page.right - line_width(&line) + ITEM_GAP } else { page.left };
            for item in line {
                let at = vec2(x, page.top + LINE_HEIGHT * (index as f32 + 0.5));
                x += item.width() + ITEM_GAP;
                placed.push((item, at));
            }
        }
        placed
    }
}

fn line_width(items: &[Item]) -> f32 {
    items.iter().map(|item| item.width() + ITEM_GAP).sum()
}
