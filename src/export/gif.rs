//! Animated GIF. Each frame holds only the pixels that changed, and a still one is held.

use std::borrow::Cow;
use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};

use super::changes::{Patch, Patcher};
use super::palette::{CLEAR, Palette};
use super::{Frames, Reel};

pub(super) fn write(reel: Reel, palette: Palette, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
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
    let dispose = if palette.has_holes { DisposalMethod::Background } else { DisposalMethod::Keep };
    let mut write = |Patch { area, indices, .. }: Patch, start: usize, end: usize| {
        let [left, top, width, height] = area.map(|pixels| pixels as u16);
        let (delay, buffer) = ((hundredths(end) - hundredths(start)) as u16, Cow::Owned(indices));
        let frame =
            Frame { left, top, width, height, delay, dispose, transparent: Some(CLEAR), buffer, ..Frame::default() };
        encoder.write_frame(&frame).map_err(failed)
    };
    // A frame is written once it is known how long it stays.
    let (mut patcher, mut held) = (Patcher::new(palette), None);
    for (index, image) in frames.enumerate() {
        let is_overdue = |(_, start): &(Patch, usize)| hundredths(index + 1) - hundredths(*start) > u16::MAX.into();
        let must_write = reel.is_counted || held.as_ref().is_some_and(is_overdue);
        let patch = patcher.patch(image?, index + 1 == reel.frames, must_write && patcher.palette.has_holes);
        let nothing = || Patch { area: [0, 0, 1, 1], indices: vec![CLEAR], is_whole: false };
        if let Some(patch) = patch.or_else(|| must_write.then(nothing))
            && let Some((earlier, start)) = held.replace((patch, index))
        {
            write(earlier, start, index)?;
        }
    }
    held.into_iter().try_for_each(|(last, start)| write(last, start, reel.frames))?;
    encoder.into_inner().map(drop).map_err(failed)
}
