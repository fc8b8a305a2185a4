//! Animated GIF. Each frame holds only the pixels that changed.

use std::borrow::Cow;
use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};

use super::palette::{CLEAR, Palette};
use super::{Frames, Reel};

pub(super) fn write(reel: Reel, mut palette: Palette, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let failed = |error| match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    };
    let [width, height] = [reel.width, reel.height].map(|side| u16::try_from(side).map_err(io::Error::other));
    let (width, height) = (width?, height?);
    let mut encoder = Encoder::new(out, width, height, &palette.bytes()).map_err(failed)?;
    encoder.set_repeat(Repeat::Infinite).map_err(failed)?;
    // Delays are in hundredths of a second. Rounding the running time keeps their errors from adding up.
    let hundredths = |frame: usize| (frame as f64 * 100.0 / reel.fps).round();
    let mut shown: Option<Vec<u8>> = None;
    for (index, image) in frames.enumerate() {
        let pixels = palette.indices(&image?);
        let mut frame = match &shown {
            Some(shown) => changes(shown, &pixels, width.into()),
            None => Frame { width, height, buffer: Cow::Borrowed(&pixels), ..Frame::default() },
        };
        frame.delay = (hundredths(index + 1) - hundredths(index)) as u16;
        frame.transparent = Some(CLEAR);
        // A picture with holes cannot be drawn over the last one.
        frame.dispose = if palette.has_holes { DisposalMethod::Background } else { DisposalMethod::Keep };
        encoder.write_frame(&frame).map_err(failed)?;
        shown = (!palette.has_holes).then_some(pixels);
    }
    encoder.into_inner().map(drop).map_err(failed)
}

/// The smallest rectangle that holds every change, clear where nothing did.
fn changes(before: &[u8], after: &[u8], width: usize) -> Frame<'static> {
    let rows = || before.chunks(width).zip(after.chunks(width));
    let (mut left, mut right, mut top, mut bottom) = (width, 0, usize::MAX, 0);
    for (y, (before, after)) in rows().enumerate().filter(|(_, (before, after))| before != after) {
        let differs = |x: &usize| before[*x] != after[*x];
        left = (0..left).find(differs).unwrap_or(left);
        right = (right..width).rfind(differs).unwrap_or(right);
        (top, bottom) = (top.min(y), y);
    }
    (left, top) = (left.min(right), top.min(bottom));
    let changed = rows()
        .take(bottom + 1)
        .skip(top)
        .flat_map(|(before, after)| (left..=right).map(move |x| if before[x] == after[x] { CLEAR } else { after[x] }));
    let [left, top, width, height] = [left, top, right + 1 - left, bottom + 1 - top].map(|pixels| pixels as u16);
    Frame { left, top, width, height, buffer: Cow::Owned(changed.collect()), ..Frame::default() }
}
