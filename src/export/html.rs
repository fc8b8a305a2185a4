//! One offline page of frames, with a play button and a slider.

use std::io::{self, Write};

use super::flipbook::PatchEncoder;
use super::palette::Palette;
use super::{Frames, Reel, markup};
use crate::marks::svg::escaped;
use crate::spec::Look;

pub(super) struct Page {
    pub look: Look,
    pub ends: Option<[String; 2]>,
    pub palette: Palette,
}

pub(super) fn write(reel: Reel, page: Page, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let [from, to] = page.ends.unwrap_or_default();
    let mut encoder = PatchEncoder::new(page.palette);
    markup::fill(include_str!("../../assets/pages/frames.html"), &page.look, out, |field, out| match field {
        "from" => write!(out, "{}", escaped(&from)),
        "to" => write!(out, "{}", escaped(&to)),
        "width" => write!(out, "{}", reel.width),
        "height" => write!(out, "{}", reel.height),
        "fps" => write!(out, "{}", reel.fps),
        "script" => markup::write_script(include_str!("../../assets/pages/frames.js"), out),
        _ => write_frames(reel, &mut encoder, frames, out),
    })
}

/// Items of a JSON list, each on a line as soon as it is drawn.
fn write_frames(reel: Reel, encoder: &mut PatchEncoder, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    for (index, frame) in frames.enumerate() {
        let is_last = index + 1 == reel.frames;
        markup::write_json(&encoder.encode(frame?, is_last)?, out)?;
        writeln!(out, "{}", if is_last { "" } else { "," })?;
    }
    Ok(())
}
