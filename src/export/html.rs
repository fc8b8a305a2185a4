//! One offline page with a play button and a slider. Each frame is an indexed PNG of what has changed.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::changes::{Patch, Patcher};
use super::palette::Palette;
use super::{Frames, Reel, markup};
use crate::marks::svg::escaped;
use crate::spec::Look;

/// A seek draws no more patches than this over a whole frame.
const MOST_PATCHES: usize = 40;

pub(super) struct Page {
    pub look: Look,
    pub ends: Option<[String; 2]>,
    pub palette: Palette,
}

pub(super) fn write(reel: Reel, page: Page, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let ([from, to], mut patcher) = (page.ends.unwrap_or_default(), Patcher::new(page.palette));
    markup::fill(include_str!("page.html"), &page.look, out, |field, out| match field {
        "from" => write!(out, "{}", escaped(&from)),
        "to" => write!(out, "{}", escaped(&to)),
        "width" => write!(out, "{}", reel.width),
        "height" => write!(out, "{}", reel.height),
        "fps" => write!(out, "{}", reel.fps),
        _ => write_frames(reel, &mut patcher, frames, out),
    })
}

/// Items of a script's list. A frame in which nothing changes is a 0.
fn write_frames(reel: Reel, patcher: &mut Patcher, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let (colors, mut patches) = (patcher.palette.bytes(), 0);
    for (index, frame) in frames.enumerate() {
        let patch = patcher.patch(frame?, index + 1 == reel.frames, patches >= MOST_PATCHES);
        let Some(Patch { area: [left, top, width, height], indices, is_whole }) = patch else {
            writeln!(out, "0,")?;
            continue;
        };
        patches = if is_whole { 0 } else { patches + 1 };
        let data = BASE64_STANDARD.encode(super::png::indexed(&indices, [width, height], &colors)?);
        writeln!(out, "{{left:{left},top:{top},isWhole:{is_whole},data:\"{data}\"}},")?;
    }
    Ok(())
}
