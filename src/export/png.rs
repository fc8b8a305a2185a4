//! Stills, strips, animated PNG and numbered PNGs.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use image::{GenericImage, RgbaImage};
use png::{ColorType, Compression, Encoder};

use super::{Frames, Reel};
use crate::whole_file::Temporary;

const MOST_STRIP_PIXELS: u64 = 1 << 29;

fn encoder<W: Write>(out: W, width: u32, height: u32, compression: Compression) -> Encoder<'static, W> {
    let mut encoder = Encoder::new(out, width, height);
    encoder.set_color(ColorType::Rgba);
    encoder.set_compression(compression);
    encoder
}

fn still(image: &RgbaImage, compression: Compression, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = encoder(out, image.width(), image.height(), compression).write_header()?;
    writer.write_image_data(image)?;
    Ok(writer.finish()?)
}

/// One frame, or several side by side.
pub(super) fn strip(reel: Reel, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let width = u64::from(reel.width) * reel.frames as u64;
    if width * u64::from(reel.height) > MOST_STRIP_PIXELS {
        let size = format!("{width}x{}", reel.height);
        return Err(io::Error::other(format!(
            "a strip of {size} is too large; choose fewer frames or a smaller --size"
        )));
    }
    let mut strip = RgbaImage::new(width as u32, reel.height);
    for (index, frame) in (0..).zip(frames) {
        strip.copy_from(&frame?, index * reel.width, 0).map_err(io::Error::other)?;
    }
    still(&strip, Compression::Balanced, out)
}

pub(super) fn animation(reel: Reel, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = encoder(out, reel.width, reel.height, Compression::Fast);
    encoder.set_animated(reel.frames as u32, 0)?;
    // A delay is a fraction of two 16-bit numbers.
    let numerator = if reel.fps.fract() == 0.0 { 1.0 } else { (60_000.0 / reel.fps.max(1.0)).floor() };
    encoder.set_frame_delay(numerator as u16, (numerator * reel.fps).round() as u16)?;
    let mut writer = encoder.write_header()?;
    for frame in frames {
        writer.write_image_data(&frame?)?;
    }
    Ok(writer.finish()?)
}

fn frame_name(reel: Reel, index: usize) -> String {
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
