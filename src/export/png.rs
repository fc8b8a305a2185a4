//! Stills, strips, animated PNG and numbered PNGs.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use image::{GenericImage, RgbaImage};
use png::{ColorType, Compression, Encoder};

use super::changes::changed_area;
use super::palette::CLEAR;
use super::{Frames, Reel};
use crate::whole_file::Temporary;

const MOST_STRIP_PIXELS: u64 = 1 << 29;

fn encoder<W: Write>(out: W, width: u32, height: u32, compression: Compression) -> Encoder<'static, W> {
    let mut encoder = Encoder::new(out, width, height);
    encoder.set_color(ColorType::Rgba);
    encoder.set_compression(compression);
    encoder
}

pub(super) fn still(image: &RgbaImage, compression: Compression, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = encoder(out, image.width(), image.height(), compression).write_header()?;
    writer.write_image_data(image)?;
    Ok(writer.finish()?)
}

/// A file of indices into a palette, whose last colour is clear.
pub(super) fn indexed(indices: &[u8], [width, height]: [u32; 2], palette: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, width, height);
    encoder.set_color(ColorType::Indexed);
    encoder.set_palette(palette);
    encoder.set_trns(Vec::from_iter((0..=CLEAR).map(|index| if index == CLEAR { 0 } else { 255 })));
    encoder.set_filter(png::Filter::NoFilter);
    encoder.write_header()?.write_image_data(indices)?;
    Ok(file)
}

/// One frame, or several side by side.
pub(super) fn strip(reel: Reel, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let width = u64::from(reel.width) * reel.frames as u64;
    if width * u64::from(reel.height) > MOST_STRIP_PIXELS {
        let size = format!("{width}x{}", reel.height);
        return Err(io::Error::other(format!("a strip of {size} is too large; choose fewer frames or a smaller size")));
    }
    let mut strip = RgbaImage::new(width as u32, reel.height);
    for (index, frame) in (0..).zip(frames) {
        strip.copy_from(&frame?, index * reel.width, 0).map_err(io::Error::other)?;
    }
    still(&strip, Compression::Balanced, out)
}

/// Each frame holds only the rectangle that has changed, which for a still one is a single pixel.
pub(super) fn animation(reel: Reel, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = encoder(out, reel.width, reel.height, Compression::Balanced);
    // Flat grounds and thin lines pack best as they are.
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_animated(reel.frames as u32, 0)?;
    // A delay is a fraction of two 16-bit numbers.
    let numerator = if reel.fps.fract() == 0.0 { 1.0 } else { (60_000.0 / reel.fps.max(1.0)).floor() };
    encoder.set_frame_delay(numerator as u16, (numerator * reel.fps).round() as u16)?;
    let mut writer = encoder.write_header()?;
    let mut shown: Option<RgbaImage> = None;
    for frame in frames {
        let frame = frame?;
        let changed = |shown: &RgbaImage| changed_area::<[u8; 4]>(shown.as_chunks().0, frame.as_chunks().0, reel.width);
        let [left, top, width, height] =
            shown.as_ref().map_or([0, 0, reel.width, reel.height], |shown| changed(shown).unwrap_or([0, 0, 1, 1]));
        writer.reset_frame_position()?;
        writer.set_frame_dimension(width, height)?;
        writer.set_frame_position(left, top)?;
        writer.write_image_data(&image::imageops::crop_imm(&frame, left, top, width, height).to_image())?;
        shown = Some(frame);
    }
    Ok(writer.finish()?)
}

pub(super) fn frame_name(reel: Reel, index: usize) -> String {
    format!("frame-{index:0digits$}.png", digits = (reel.frames - 1).to_string().len().max(5))
}

pub(super) fn sequence(reel: Reel, frames: Frames, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let unfinished = Temporary::folder_in(folder)?;
    for (index, frame) in frames.enumerate() {
        let mut out = BufWriter::new(File::create(unfinished.path().join(frame_name(reel, index)))?);
        still(&frame?, Compression::Fast, &mut out)?;
        out.flush()?;
    }
    let mut names = (0..reel.frames).map(|index| frame_name(reel, index));
    unfinished.finish(|from| names.try_for_each(|name| fs::rename(from.join(&name), folder.join(&name))))
}

/// Frames of a longer export are not ours to delete, but they would run on into a video made from the folder.
pub(super) fn note_on_older_frames(folder: &Path, reel: Reel) -> Option<String> {
    let next = folder.join(frame_name(reel, reel.frames));
    next.exists().then(|| format!("{} and the frames after it are left from an earlier export", next.display()))
}
