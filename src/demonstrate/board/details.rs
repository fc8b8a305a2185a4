//! The columns down the side, with one row's values, and the recommendations for colour and size beside them.

use glam::vec2;

use super::Explorer;
use super::offers::{CHIP, Slot};
use super::page::Page;
use crate::demonstrate::change::Change;
use crate::layout::{Rect, counted};
use crate::marks::{Align, Font, Frame, Label, ShapeState, Sheet};

const NAME: Font = Font::bold(13.0);
const TEXT: Font = Font::regular(12.0);
const HEAD: f32 = 52.0;
/// The least and the greatest height of a line.
const PITCH: [f32; 2] = [21.0, 32.0];

pub(super) struct Details {
    /// What the lines scroll within.
    pub list: Rect,
    pub overflow: f32,
    /// Each column with its line, which ends where its chips start.
    lines: Vec<(usize, Rect)>,
}

impl Explorer {
    /// The lines above `bottom`, and their chips.
    pub(super) fn details(&self, page: &Page, bottom: f32, has_offers: bool) -> (Details, Vec<Slot>) {
        let list = Rect { top: page.side.top + HEAD, bottom, ..page.side };
        let offers_for = |column: usize| {
            let offers = self.offers.iter().enumerate().filter(move |_| has_offers);
            offers.filter_map(move |(index, offer)| match offer.change {
                Change::Color(own) if own == column => Some((index, "Colour")),
                Change::Size(own) if own == column => Some((index, "Size")),
                _ => None,
            })
        };
        let mut columns = self.stats.columns.clone();
        columns.retain(|&column| Some(column) != self.stats.chart.label || offers_for(column).next().is_some());
        let pitch = (list.height() / columns.len() as f32).clamp(PITCH[0], PITCH[1]);
        let overflow = (pitch * columns.len() as f32 - list.height()).max(0.0);
        if overflow > 1.0 {
            // No recommendation may be hidden past the end of the list.
            columns.sort_by_key(|&column| offers_for(column).next().map_or(usize::MAX, |(index, _)| index));
        }
        let (inner, mut slots) = (list.grown(-page.padding(), 0.0), Vec::new());
        let line = |(index, column): (usize, usize)| {
            let top = list.top + pitch * index as f32 - self.hand.scroll.y.min(overflow);
            let mut line = Rect { top, bottom: top + pitch, ..inner };
            for (offer, text) in offers_for(column) {
                let rect = Rect { left: line.right - CHIP.width(text) - 16.0, ..line.grown(0.0, -1.0) };
                line.right = rect.left - 5.0;
                slots.push(Slot { offer, rect, clip: list, text: Some(text.into()) });
            }
            (column, line)
        };
        let lines = columns.into_iter().enumerate().map(line).collect();
        (Details { list, overflow, lines }, slots)
    }

    pub(super) fn draw_details(&self, page: &Page, details: &Details, frame: &mut Frame) {
        let (chart, inks, inner) = (&self.stats.chart, &self.stats.chart.inks, page.side.grown(-page.padding(), 0.0));
        let row = self
            .hand
            .detailed
            .or_else(|| self.board().shown.iter().flatten().flat_map(|own| own.rows()).last().copied());
        let row = row.or(self.found.first().copied());
        let (name, note) = match row {
            Some(row) if chart.label.is_some() => (chart.name_of(row), format!("Row {}", chart.file_row(row))),
            Some(row) => (format!("Row {}", chart.file_row(row)), String::new()),
            None => (counted(details.lines.len(), "column"), "Point at a circle for its values".into()),
        };
        let mut sheet = Sheet::default();
        for (text, font, y, color) in [(&name, NAME, 22.0, inks.text), (&note, TEXT, 39.0, inks.muted)] {
            let text = font.shortened(text, inner.width());
            sheet.label(Label::new(text, font, vec2(inner.left, y), Align::Start, color));
        }
        frame.push_sheet(page.side, sheet);

        let (list, mut sheet) = (details.list, Sheet::default());
        for &(column, line) in details.lines.iter().filter(|(_, line)| line.distance(&list) < 0.0) {
            let (y, name) = (line.center().y, self.stats.name(column));
            let value = row.map_or_else(String::new, |row| self.stats.cell(column, row).unwrap_or("missing".into()));
            let value = TEXT.shortened(&value, (line.width() * 0.4).max(line.width() - TEXT.width(name) - 8.0));
            let name = TEXT.shortened(name, line.width() - TEXT.width(&value) - 6.0);
            sheet.label(Label::new(name, TEXT, vec2(line.left, y), Align::Start, inks.muted));
            sheet.label(Label::new(value, TEXT, vec2(line.right, y), Align::End, inks.text));
        }
        if details.overflow > 1.0 {
            let share = list.height() / (list.height() + details.overflow);
            let top = vec2(list.right - 4.0, list.top + self.hand.scroll.y.min(details.overflow) * share);
            sheet.shape(ShapeState::line(top, top + vec2(0.0, list.height() * share), 3.0, inks.context));
        }
        frame.push_sheet(list, sheet);
    }
}
