//! Where recommendations appear: views as cards in the gallery, and the rest as chips beside what they would change.

use glam::vec2;

use super::Explorer;
use super::page::{Page, tray};
use crate::demonstrate::change::Change;
use crate::demonstrate::tally::Recommendation;
use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Frame, Inks, Label, Sheet};
use crate::spec::{Board, BoardView};

pub(super) const CHIP: Font = Font::regular(12.0);
pub(super) const CHIP_HEIGHT: f32 = 28.0;
const TITLE: Font = Font::bold(12.0);
const AXIS_TITLE: Font = Font::bold(12.5);
const REASON: Font = Font::regular(11.0);
const GAP: f32 = 8.0;

/// The place of one recommendation.
pub(super) struct Slot {
    pub offer: usize,
    pub rect: Rect,
    /// What it scrolls within.
    pub clip: Rect,
    /// A chip's text. A card has none.
    pub text: Option<String>,
}

fn is_card(offer: &Recommendation) -> bool {
    matches!(offer.change, Change::Bar(_) | Change::HorizontalBar(_) | Change::View { .. })
}

/// The more relevant, the stronger its tint.
fn tint(offer: &Recommendation, inks: &Inks) -> Color {
    inks.background.mix(inks.accent, 0.22 * offer.relevance.powi(2) as f32)
}

impl Explorer {
    /// The gallery, less its margins and the line that says why.
    fn shelf(&self, page: &Page) -> Rect {
        let Rect { left, top, right, bottom } = page.gallery.grown(-page.padding(), -page.padding() * 0.6);
        Rect::new(left, top + 21.0, right, bottom.max(top + 22.0))
    }

    fn card_pitch(&self, page: &Page) -> f32 {
        (self.shelf(page).height() * 2.5).max(170.0) + GAP
    }

    /// How far the gallery can scroll.
    pub(super) fn gallery_overflow(&self, page: &Page) -> f32 {
        let cards = self.offers.iter().filter(|offer| is_card(offer)).count();
        (cards as f32 * self.card_pitch(page) - GAP - self.shelf(page).width()).max(0.0)
    }

    /// Every recommendation that is on show, in order of relevance from the left.
    pub(super) fn slots(&self, page: &Page, body: Rect, side: Vec<Slot>) -> Vec<Slot> {
        let (board, shelf, pitch) = (self.board(), self.shelf(page), self.card_pitch(page));
        // Chips keep clear of an axis's title, and of the ones that their previews would give it.
        let title = |name: fn(&Board) -> &Option<String>| {
            let chips = self.offers.iter().filter(|offer| !is_card(offer)).map(|offer| &offer.board);
            let names = chips.chain([board]).filter_map(|board| name(board).as_ref());
            names.map(|name| AXIS_TITLE.width(name) + 14.0).fold(0.0, f32::max).min(body.width() / 3.0)
        };
        // Each line of chips: where the next one starts, where the line ends, and its height on the page.
        let mut lines = [
            (body.left, body.right - title(|board| &board.x), body.bottom - 6.0),
            (body.left + title(|board| &board.y), body.right, body.top + 9.0),
        ];
        let (mut slots, mut shelved) = (side, shelf.left - self.hand.scroll.x.min(self.gallery_overflow(page)));
        for (offer, own) in self.offers.iter().enumerate() {
            let (line, text) = match own.change {
                Change::X(column) => (0, format!("→ {}", self.stats.name(column))),
                Change::Y(column) => (1, format!("↑ {}", self.stats.name(column))),
                Change::Length(column) => (1, format!("↕ {}", self.stats.name(column))),
                Change::Sort(_) => (0, own.change.title(&self.stats)),
                Change::Size(_) | Change::Color(_) => continue,
                Change::Bar(_) | Change::HorizontalBar(_) | Change::View { .. } => {
                    let rect = Rect { left: shelved, right: shelved + pitch - GAP, ..shelf };
                    slots.push(Slot { offer, rect, clip: page.gallery, text: None });
                    shelved += pitch;
                    continue;
                }
            };
            let ((left, end, y), text) = (&mut lines[line], CHIP.shortened(&text, 150.0));
            let rect =
                Rect::new(*left, *y - CHIP_HEIGHT / 2.0, *left + CHIP.width(&text) + 20.0, *y + CHIP_HEIGHT / 2.0);
            *left = rect.right + 6.0;
            slots.extend((rect.right <= *end).then(|| Slot { offer, rect, clip: page.chart(), text: Some(text) }));
        }
        slots
    }

    pub(super) fn draw_slots(&mut self, slots: &[Slot], marked: &[usize], frame: &mut Frame) {
        let inks = &self.stats.chart.inks;
        for Slot { offer, rect, clip, text } in slots.iter().filter(|slot| slot.rect.distance(&slot.clip) < 0.0) {
            let (own, mut sheet) = (&self.offers[*offer], Sheet::default());
            let (is_pointed, tint) = (self.hand.offer == Some(*offer), tint(own, inks));
            if let Some(text) = text {
                // The preview of another view has its own axes where these chips lie.
                if !matches!(own.change, Change::Color(_) | Change::Size(_))
                    && self.hand.offer.is_some_and(|offer| is_card(&self.offers[offer]))
                {
                    continue;
                }
                let (fill, ink) = if is_pointed { (inks.accent, inks.accent.contrasting()) } else { (tint, inks.text) };
                sheet.outlined(*rect, rect.height() / 2.0, fill, fill.mix(inks.accent, 0.45));
                sheet.label(Label::new(text, CHIP, rect.center(), Align::Middle, ink));
                frame.push_sheet(*clip, sheet);
                continue;
            }
            sheet.outlined(*rect, 8.0, tint, if is_pointed { inks.accent } else { tint.mix(inks.accent, 0.2) });
            let inner = rect.grown(-6.0, -6.0);
            let picture = Rect { right: inner.left + inner.height() * 1.1, ..inner };
            sheet.outlined(picture, 5.0, inks.background, inks.background);
            let (left, room) = (picture.right + 8.0, inner.right - picture.right - 9.0);
            let title = TITLE.wrapped(&own.change.title(&self.stats), room, 2).into_iter().map(|text| (text, TITLE));
            let lines = (inner.height() / 14.5) as usize;
            let reason = REASON.wrapped(&own.reason, room, lines.saturating_sub(title.len()));
            for (line, (text, font)) in
                title.chain(reason.into_iter().map(|text| (text, REASON))).take(lines).enumerate()
            {
                let (at, color) = (vec2(left, inner.top + 8.0 + 14.5 * line as f32), inks.text.mix(inks.muted, 0.6));
                sheet.label(Label::new(text, font, at, Align::Start, if font == TITLE { inks.text } else { color }));
            }
            frame.push_sheet(*clip, sheet);
            let margin = -picture.height() * 0.08;
            self.thumbnails.draw(&self.stats, &own.board, marked, picture.grown(margin, margin), *clip, frame);
        }
    }

    fn hints(&self) -> Vec<&'static str> {
        match self.board().view {
            _ if self.explore.paused => vec!["What you show still counts. Turn them on again in the controls."],
            BoardView::Scatter => vec![
                "Drag circles to where they belong, to be offered axes.",
                "Stack three circles, to be offered bar charts.",
                "Tap a circle to colour it or resize it.",
            ],
            BoardView::Bar => vec![
                "Drag two circles out of the bars, to be offered scatterplots.",
                "Drag the longest bar to an end, by its tip or its name, to be offered a sort.",
                "Lengthen or shorten a bar, to be offered columns to add up.",
            ],
            BoardView::Table => vec!["No other view suits these columns."],
            _ => vec!["Drag two rows out of the chart, to be offered scatterplots.", "Tap a row to colour it."],
        }
    }

    /// The gallery's words: why the recommendation under the pointer was made, and with no cards, why the best of
    /// each kind was.
    pub(super) fn draw_reasons(&self, page: &Page, sheet: &mut Sheet) {
        let (inks, shelf) = (&self.stats.chart.inks, self.shelf(page));
        let why = |index: usize| (self.offers[index].change.title(&self.stats), self.offers[index].reason.as_str());
        let heading = match self.hand.offer {
            Some(offer) => why(offer),
            None if self.explore.paused => ("Recommendations are paused".into(), ""),
            None if !self.offers.is_empty() => {
                ("Recommended".into(), "Hover or hold one to preview it. Tap to accept.")
            }
            None if self.board().shown.is_empty() => ("Show the chart that you want".into(), ""),
            None => ("Nothing matches that yet".into(), ""),
        };
        let mut lines = vec![heading];
        if self.offers.is_empty() {
            lines.extend(self.hints().into_iter().map(|hint| (String::new(), hint)));
        } else if !self.offers.iter().any(is_card) {
            let is_best = |(index, offer): &(usize, &Recommendation)| {
                self.offers[..*index].iter().all(|better| better.change.kind() != offer.change.kind())
            };
            lines.extend(self.offers.iter().enumerate().filter(is_best).map(|(index, _)| why(index)));
        }
        draw_lines(page, &lines, shelf, inks, sheet);
    }

    /// While the path is replayed, the gallery says how the chart on show was reached.
    pub(super) fn draw_caption(&self, page: &Page, board: usize, sheet: &mut Sheet) {
        let step = format!("Chart {} of {}", board + 1, self.explore.path.len());
        let caption = self.explore.path[board].caption.as_deref().unwrap_or_default();
        draw_lines(page, &[(step, ""), (String::new(), caption)], self.shelf(page), &self.stats.chart.inks, sheet);
    }
}

/// Each line is a title and a remark. The first lies above the shelf.
fn draw_lines(page: &Page, lines: &[(String, &str)], shelf: Rect, inks: &Inks, sheet: &mut Sheet) {
    sheet.fill(page.gallery, tray(inks));
    for (line, (title, remark)) in lines.iter().enumerate() {
        let (at, font) =
            (vec2(shelf.left, shelf.top - 14.0 + 22.0 * line as f32), if line == 0 { TITLE } else { CHIP });
        if at.y + 7.0 > page.gallery.bottom {
            break;
        }
        let title = font.shortened(title, shelf.width());
        let taken = if title.is_empty() { 0.0 } else { font.width(&title) + 12.0 };
        sheet.label(Label::new(title, font, at, Align::Start, inks.text));
        let remark = CHIP.shortened(remark, shelf.width() - taken);
        sheet.label(Label::new(remark, CHIP, at + vec2(taken, 0.0), Align::Start, inks.muted));
    }
}
