//! Lines of text, and fitting them into the room there is.

use glam::{Vec2, vec2};

use super::Color;
use super::typeset::{self, Face, Typeface};
use crate::layout::Rect;
use crate::timing::stage;

/// No label is wider than a frame, so there is no need to shape more of a long text than this.
const MOST_CHARACTERS: usize = 240;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Font {
    pub face: Face,
    /// In points.
    pub size: f32,
    /// `None` is the current one. A label gets that for good as it is put in a frame.
    pub typeface: Option<Typeface>,
}

impl Font {
    pub const fn regular(size: f32) -> Self {
        Self { face: Face::Regular, size, typeface: None }
    }

    pub const fn bold(size: f32) -> Self {
        Self { face: Face::Bold, size, typeface: None }
    }

    pub const fn figures(size: f32) -> Self {
        Self { face: Face::Figures, size, typeface: None }
    }

    pub fn typeface(self) -> Typeface {
        self.typeface.unwrap_or_else(Typeface::current)
    }

    pub fn width(self, text: &str) -> f32 {
        typeset::shape(head(text), self.face, self.typeface()).width * self.size
    }

    /// Prose in lines that are no wider than `room`, with its own line breaks kept. Past `most` lines it is cut short.
    pub fn prose(self, text: &str, room: f32, most: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for mut rest in text.trim().lines().map(str::trim) {
            while (head(rest) != rest || self.width(rest) > room) && lines.len() < most {
                let fits = |&end: &usize| self.width(rest[..end].trim_end()) <= room;
                let breaks = head(rest).match_indices([' ', '-', '–', '—']).map(|(at, own)| at + own.len());
                // Some scripts have no spaces, and some words are too long for a line.
                let letters = || head(rest).char_indices().skip(1).map(|(at, _)| at).take_while(fits).last();
                let Some(end) = breaks.take_while(fits).last().or_else(letters) else { break };
                lines.push(rest[..end].trim_end().to_owned());
                rest = rest[end..].trim_start();
            }
            lines.push(rest.to_owned());
        }
        if lines.len() > most.max(1) {
            let rest = lines.split_off(most.max(1) - 1).join(" ");
            lines.push(self.shortened(&format!("{rest}…"), room));
        }
        lines
    }

    /// The text, cut short with an ellipsis if it is wider than `room`. Empty if no part of it fits.
    /// A number is kept whole or left out, since part of one would be read as another.
    pub fn shortened(self, text: &str, room: f32) -> String {
        let text = head(text);
        if self.width(text) <= room {
            return text.to_owned();
        }
        let cut = |end: usize| format!("{}…", text[..end].trim_end());
        let ends: Vec<usize> =
            text.char_indices().skip(1).map(|(at, _)| at).filter(|&at| !splits_number(text, at)).collect();
        let fitting = ends.partition_point(|&end| self.width(&cut(end)) <= room);
        fitting.checked_sub(1).map_or_else(String::new, |last| cut(ends[last]))
    }

    /// The text broken between words into at most `most` lines, each no wider than `room`.
    pub fn wrapped(self, text: &str, room: f32, most: usize) -> Vec<String> {
        let mut lines = Vec::new();
        let mut rest = head(text).trim();
        while lines.len() + 1 < most && self.width(rest) > room {
            let fits = |&end: &usize| self.width(rest[..end].trim_end()) <= room;
            let Some(end) = word_ends(rest).take_while(fits).last() else { break };
            lines.push(rest[..end].trim_end().to_owned());
            rest = rest[end..].trim_start();
        }
        lines.push(self.shortened(rest, room));
        lines
    }

    /// The least room in which the text takes two lines.
    pub fn two_line_width(self, text: &str) -> f32 {
        let text = head(text);
        let wider_part = |end: usize| self.width(text[..end].trim_end()).max(self.width(text[end..].trim_start()));
        word_ends(text).map(wider_part).fold(self.width(text), f32::min)
    }
}

fn head(text: &str) -> &str {
    text.char_indices().nth(MOST_CHARACTERS).map_or(text, |(end, _)| &text[..end])
}

/// Whether a cut here would fall inside a number. A very long run of digits is an identifier, and may be cut.
fn splits_number(text: &str, at: usize) -> bool {
    const LONGEST_NUMBER: usize = 15;
    let is_part = |letter: char| letter.is_ascii_digit() || ",.".contains(letter);
    let start = text[..at].trim_end_matches(is_part).len();
    let end = text.len() - text[at..].trim_start_matches(is_part).len();
    let has_digit = |part: &str| part.contains(|letter: char| letter.is_ascii_digit());
    let is_identifier = end - start > LONGEST_NUMBER && !text[start..end].contains([',', '.']);
    let has_suffix = end == at && text[at..].starts_with(['k', 'M', 'B', 'T', '%']);
    has_digit(&text[start..at]) && (has_digit(&text[at..end]) || has_suffix) && !is_identifier
}

/// Where a line may break: after a separator, or between the words of a name in camel case.
fn word_ends(text: &str) -> impl Iterator<Item = usize> + '_ {
    let pairs = text.chars().zip(text.char_indices().skip(1));
    pairs
        .filter(|&(before, (_, after))| " _-/".contains(before) || (before.is_lowercase() && after.is_uppercase()))
        .map(|(_, (at, _))| at)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub text: String,
    pub font: Font,
    /// Halfway up the capitals, at the start, middle or end of the text.
    pub anchor: Vec2,
    pub align: Align,
    /// Clockwise about the anchor, in radians.
    pub angle: f32,
    pub color: Color,
}

impl Label {
    pub fn new(text: impl Into<String>, font: Font, anchor: Vec2, align: Align, color: Color) -> Self {
        let mut text = text.into();
        text.truncate(head(&text).len());
        Self { text, font, anchor, align, angle: 0.0, color }
    }

    /// From the anchor to the start of the baseline, before turning, for text of this width.
    pub fn pen_offset(&self, width: f32) -> Vec2 {
        vec2(-width * (self.align as u8 as f32) / 2.0, self.font.size * 0.364)
    }

    /// The room that it takes when level.
    pub fn rect(&self) -> Rect {
        let width = self.font.width(&self.text);
        let (left, half_height) = (self.anchor.x + self.pen_offset(width).x, self.font.size * 0.56);
        Rect::new(left, self.anchor.y - half_height, left + width, self.anchor.y + half_height)
    }

    /// The corners of the box round its letters, turned as they are.
    pub fn corners(&self) -> [Vec2; 4] {
        let width = self.font.width(&self.text);
        let left = self.pen_offset(width).x;
        let half_height = self.font.size * 0.42;
        let direction = Vec2::from_angle(self.angle);
        [[left, -half_height], [left + width, -half_height], [left + width, half_height], [left, half_height]]
            .map(|corner| self.anchor + direction.rotate(corner.into()))
    }

    #[must_use]
    pub fn faded(self, opacity: f32) -> Self {
        Self { color: self.color.faded(opacity), ..self }
    }

    /// Moved sideways as far as it takes to lie between `left` and `right`.
    #[must_use]
    pub fn kept_within(mut self, left: f32, right: f32) -> Self {
        let rect = self.rect();
        self.anchor.x += (left - rect.left).max(0.0) - (rect.right - right).max(0.0);
        self
    }
}

/// The places that labels have taken, so that lesser ones can give way.
#[derive(Default)]
pub(crate) struct Occupied(Vec<(Rect, f32)>);

impl Occupied {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn claim(&mut self, rect: Rect, opacity: f32) {
        if opacity > 0.0 {
            self.0.push((rect, opacity));
        }
    }

    /// The opacity that a label may have here. It falls smoothly as a claim comes near, so nothing blinks in motion.
    pub fn clearance(&self, rect: Rect) -> f32 {
        let shade =
            |(taken, opacity): &(Rect, f32)| (opacity * 2.0).min(1.0) * (1.0 - stage(taken.distance(&rect), -0.4, 0.2));
        1.0 - self.0.iter().map(shade).fold(0.0, f32::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_wrapped_and_shortened_to_its_room() {
        let font = Font::regular(12.0);
        let room = font.two_line_width("Flipper Length (mm)");
        assert_eq!(font.wrapped("Flipper Length (mm)", room, 2), ["Flipper", "Length (mm)"]);
        let short = font.shortened("Displacement", 50.0);
        assert!(short.starts_with("Disp") && short.ends_with('…') && font.width(&short) <= 50.0, "{short}");
        assert_eq!(font.shortened("Displacement", 2.0), "");
    }

    #[test]
    fn a_number_is_never_cut() {
        let font = Font::regular(12.0);
        let forms: std::collections::BTreeSet<String> =
            (0..200).map(|room| font.shortened("all 19,421,204 of 1.5M", room as f32)).collect();
        let with_digits = forms.iter().filter(|form| form.contains('1'));
        assert!(with_digits.clone().count() > 1);
        for form in with_digits {
            assert!(
                form.contains("19,421,204") && (form.matches('1').count() == 2 || form.ends_with("1.5M")),
                "{form}"
            );
        }
    }

    #[test]
    fn figures_are_equally_wide() {
        assert_eq!(Font::figures(12.0).width("1,111.1"), Font::figures(12.0).width("8,040.9"));
    }
}
