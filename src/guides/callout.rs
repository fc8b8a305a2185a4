//! A note with a line to what it points at.

use glam::{Vec2, vec2};

use crate::layout::{Rect, least_by};
use crate::marks::{Align, Font, Frame, Inks, Label, ShapeState, Sheet};
use crate::timing::{ease, lerp, stage};

const TEXT: Font = Font::regular(13.5);
const LINE_HEIGHT: f32 = 18.0;
const PADDING: Vec2 = vec2(9.0, 5.0);

/// A note's text, set for a frame.
pub(crate) struct Callout {
    lines: Vec<String>,
    /// Half the size of its card.
    half: Vec2,
    whole: Rect,
}

impl Callout {
    pub fn new(text: &str, whole: Rect) -> Self {
        let lines = TEXT.prose(text, (whole.width() / 2.6).min(230.0), 8);
        let width = lines.iter().map(|line| TEXT.width(line)).fold(0.0, f32::max);
        Self { half: vec2(width, LINE_HEIGHT * lines.len() as f32) / 2.0 + PADDING, lines, whole }
    }

    /// From its point to its card: above and to the right, swinging round smoothly as the point nears an edge.
    pub fn usual_offset(&self, at: Vec2) -> Vec2 {
        let reach = self.half + vec2(22.0, 26.0);
        let side =
            |room: f32, reach: f32| lerp(-reach, reach, ease(stage(room, 2.0 * reach - 30.0, 2.0 * reach + 10.0)));
        vec2(side(self.whole.right - at.x, reach.x), -side(at.y - 50.0, reach.y))
    }

    pub fn card(&self, at: Vec2, offset: Vec2) -> Rect {
        Rect::around((at + offset).min(self.whole.size() - self.half - 4.0).max(self.half + 4.0), self.half)
    }

    /// The nearest offset at which its card covers the least of these labels. `None` if the usual one covers none.
    pub fn clear_offset(&self, at: Vec2, labels: &[Rect]) -> Option<Vec2> {
        let own_point = Rect::around(at, Vec2::splat(10.0));
        let covered = |offset: Vec2| {
            let card = self.card(at, offset).grown(3.0, 3.0);
            labels
                .iter()
                .chain([&own_point])
                .map(|label| card.intersection(label).size().element_product())
                .sum::<f32>()
        };
        let usual = self.usual_offset(at);
        let sides =
            [[1.0, -1.0], [-1.0, -1.0], [0.0, -1.0], [1.0, 0.0], [-1.0, 0.0], [1.0, 1.0], [-1.0, 1.0], [0.0, 1.0]];
        let ring = |gap: f32| sides.map(|side| Vec2::from(side) * (self.half + gap));
        let others = [24.0, 44.0, 70.0, 110.0].into_iter().flat_map(ring);
        least_by([usual].into_iter().chain(others), |&offset| covered(offset)).filter(|&offset| offset != usual)
    }

    /// `taken` are the cards of earlier notes, which push this one away. It is added to them.
    pub fn draw(self, [at, offset]: [Vec2; 2], opacity: f32, inks: &Inks, taken: &mut Vec<Rect>, frame: &mut Frame) {
        let half = self.half;
        let mut card = self.card(at, offset);
        for other in taken.iter() {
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
        for (index, line) in self.lines.into_iter().enumerate() {
            let start = vec2(card.left, card.top + LINE_HEIGHT * (index as f32 + 0.5)) + PADDING;
            sheet.label(Label::new(line, TEXT, start, Align::Start, inks.text));
        }
        frame.push_faded_sheet(sheet, opacity);
    }
}
