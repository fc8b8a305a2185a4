//! Fits names into the room that there is, and never so that two of them read the same.

use std::collections::HashMap;
use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4};

use glam::{Vec2, vec2};

use super::TICK;
use crate::marks::{Align, Color, Font, Label, Viewport};

const LINE: f32 = 14.0;
const SMALLEST_SIZE: f32 = 8.0;

/// Each name as `fit` shortens it. Names that would then read the same lose what they start with, and keep their ends.
fn fitted_apart(names: &[&str], fit: impl Fn(&str) -> String) -> Vec<String> {
    let mut fitted: Vec<String> = names.iter().map(|name| fit(name)).collect();
    let mut starts = vec![0; names.len()];
    for _ in 0..4 {
        let mut alike = HashMap::<String, Vec<usize>>::new();
        fitted.iter().enumerate().for_each(|(index, text)| alike.entry(text.clone()).or_default().push(index));
        alike.retain(|_, members| members.iter().any(|&member| names[member] != names[members[0]]));
        if alike.is_empty() {
            break;
        }
        for members in alike.into_values() {
            let first = names[members[0]];
            let shared_with = |other: &str| {
                let differing = first.char_indices().zip(other.chars()).find(|((_, own), other)| own != other);
                differing.map_or(first.len().min(other.len()), |((at, _), _)| at)
            };
            let shared = members.iter().map(|&member| shared_with(names[member])).min().unwrap_or(0);
            let word = first[..shared].rfind([' ', '_', '-', '/']).map_or(0, |at| at + 1);
            for member in members {
                // A whole word reads better, if that is enough.
                let start = if word > starts[member] { word } else { shared };
                if start > 0 && start < names[member].len() {
                    starts[member] = start;
                    fitted[member] = fit(&format!("…{}", &names[member][start..]));
                }
            }
        }
    }
    fitted
}

/// Each name on one line that is no wider than `room`.
pub(crate) fn shortened_apart(names: &[&str], font: Font, room: f32) -> Vec<String> {
    fitted_apart(names, |name| font.shortened(name, room))
}

/// Each name on at most so many lines, with a line break between them.
pub(crate) fn wrapped_apart(names: &[&str], font: Font, room: f32, most_lines: usize) -> Vec<String> {
    fitted_apart(names, |name| font.wrapped(name, room, most_lines).join("\n"))
}

/// The first of the four places round a mark at which its name `is_free` to stand.
pub(crate) fn beside(label: Label, gap: f32, is_free: impl Fn(&Label) -> bool) -> Option<Label> {
    let places = [
        (vec2(gap, 0.0), Align::Start),
        (vec2(-gap, 0.0), Align::End),
        (vec2(0.0, -gap - 5.0), Align::Middle),
        (vec2(0.0, gap + 5.0), Align::Middle),
    ];
    let mut labels =
        places.into_iter().map(|(offset, align)| Label { anchor: label.anchor + offset, align, ..label.clone() });
    labels.find(is_free)
}

/// Names in a row under a chart. They lie level if they fit, then slant, then stand upright, and only then are thinned.
pub(super) struct NameRow {
    /// With a line break between lines. `None` if it gave way.
    texts: Vec<Option<String>>,
    font: Font,
    angle: f32,
    /// The room that they take under the chart.
    pub height: f32,
}

impl NameRow {
    /// They stand `pitch` apart, and the first has `lead` to its left.
    pub fn new(names: &[&str], pitch: f32, lead: f32, most_height: f32, viewport: Viewport) -> Self {
        let smallest = viewport.smallest_text(SMALLEST_SIZE);
        let widest = |width: fn(Font, &str) -> f32| names.iter().map(|name| width(TICK, name)).fold(0.0, f32::max);
        let room = pitch - 6.0;
        if pitch >= 90.0 || widest(Font::two_line_width) <= room {
            let most_lines = ((most_height / LINE) as usize).clamp(1, 3);
            let texts = wrapped_apart(names, TICK, room, most_lines);
            let lines = texts.iter().map(|text| text.lines().count()).max().unwrap_or(1).max(1);
            let height = 4.0 + LINE * lines as f32;
            return Self { texts: texts.into_iter().map(Some).collect(), font: TICK, angle: 0.0, height };
        }
        let is_slanted = pitch >= 17.0;
        let font = Font::regular(pitch.clamp(smallest, TICK.size));
        let rise = if is_slanted { FRAC_1_SQRT_2 } else { 1.0 };
        let mut texts = shortened_apart(names, font, (most_height - 8.0) / rise);
        for (index, text) in texts.iter_mut().enumerate().filter(|_| is_slanted) {
            // The first few lean toward the edge of the frame.
            *text = font.shortened(text, (lead - 6.0 + pitch * index as f32) / rise);
        }
        let height = texts.iter().map(|text| font.width(text)).fold(0.0, f32::max) * rise + 8.0;
        // The last may stand for all the rest, so it is the one that the others count from.
        let stride = (smallest / pitch).ceil().max(1.0) as usize;
        let is_kept = |index: usize| (names.len() - 1 - index).is_multiple_of(stride);
        let kept = texts.into_iter().enumerate().map(|(index, text)| is_kept(index).then_some(text));
        Self { texts: kept.collect(), font, angle: if is_slanted { -FRAC_PI_4 } else { -FRAC_PI_2 }, height }
    }

    pub fn is_thinned(&self) -> bool {
        self.texts.contains(&None)
    }

    /// The lines of one name, whose place on the axis is `at`.
    pub fn labels(&self, index: usize, at: Vec2, color: Color) -> impl Iterator<Item = Label> + '_ {
        self.texts[index].iter().flat_map(|text| text.lines()).enumerate().map(move |(line, text)| {
            if self.angle == 0.0 {
                return Label::new(text, self.font, at + vec2(0.0, 13.0 + LINE * line as f32), Align::Middle, color);
            }
            let offset = vec2(4.0 * self.angle.cos(), 8.0);
            Label { angle: self.angle, ..Label::new(text, self.font, at + offset, Align::End, color) }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_start_alike_keep_what_tells_them_apart() {
        let names = ["Based on Book/Short Story", "Based on Comic", "Based on Factual Book", "Original Screenplay"];
        assert_eq!(shortened_apart(&names, TICK, 56.0), ["…Book/…", "…Comic", "…Factua…", "Original…"]);
        let ids = ["1234567890123456789", "1234567890123456790", "1234567890123456791"];
        assert_eq!(shortened_apart(&ids, TICK, 50.0), ["…89", "…90", "…91"]);
    }
}
