//! The band under a story that holds the caption of each step.

use glam::vec2;

use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Frame, Label, Sheet, Viewport};
use crate::spec::Step;

const CAPTION: Font = Font::regular(17.0);
const LINE_HEIGHT: f32 = 22.0;
/// In points: the room under the last line.
const FOOT: f32 = 14.0;

/// They take no more than a third of the frame.
fn lines(text: &str, frame: Rect) -> Vec<String> {
    CAPTION.prose(text, frame.width() - 48.0, (frame.height() / 3.0 / LINE_HEIGHT) as usize)
}

/// In pixels. Every step has room for the longest caption, unless the viewport fixes the band's height.
pub(crate) fn caption_height<'a>(steps: impl Iterator<Item = &'a Step>, viewport: Viewport) -> u32 {
    let height = |caption: &String| {
        let lines = || lines(caption, viewport.rect()).len().max(2);
        viewport.caption_band.unwrap_or_else(|| ((lines() as f32 * LINE_HEIGHT + FOOT) * viewport.scale()) as u32)
    };
    steps.filter_map(|step| step.caption.as_ref()).map(height).max().unwrap_or(0)
}

/// In the middle of the band, which starts at `top`.
pub(super) fn draw_caption(text: &str, top: f32, ink: Color, frame: &mut Frame) {
    let room = frame.viewport.rect();
    let (lines, mut sheet) = (lines(text, room), Sheet::default());
    let first = top.midpoint(room.bottom - FOOT) - LINE_HEIGHT * (lines.len() as f32 - 1.0) / 2.0;
    for (index, line) in lines.into_iter().enumerate() {
        let at = vec2(room.center().x, first + LINE_HEIGHT * index as f32);
        sheet.label(Label::new(line, CAPTION, at, Align::Middle, ink));
    }
    frame.push_sheet(room, sheet);
}
