//! One offline page with a play button and a slider. Frames are indexed PNGs in data URLs.

use std::io::{self, Write};

use base64::Engine;

use super::palette::{CLEAR, Palette};
use super::{Frames, Reel};

const TEMPLATE: &str = include_str!("page.html");

pub(super) struct Page {
    pub title: Option<String>,
    pub ends: Option<[String; 2]>,
    pub palette: Palette,
}

/// Text that stays text, between tags or in a quoted attribute.
fn escaped(text: &str) -> String {
    let escape = |c: char| if "&<>\"'".contains(c) { format!("&#{};", c as u32) } else { c.to_string() };
    text.chars().map(escape).collect()
}

pub(super) fn write(reel: Reel, mut page: Page, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let [from, to] = page.ends.take().unwrap_or_default();
    let colors = page.palette.bytes();
    // The template is cut up once, so that a field's name in a user's title is never taken for a field.
    for (index, part) in TEMPLATE.split("@@").enumerate() {
        match part {
            _ if index % 2 == 0 => out.write_all(part.as_bytes())?,
            "title" => write!(out, "{}", escaped(page.title.as_deref().unwrap_or("vizmorph")))?,
            "from" => write!(out, "{}", escaped(&from))?,
            "to" => write!(out, "{}", escaped(&to))?,
            "width" => write!(out, "{}", reel.width)?,
            "height" => write!(out, "{}", reel.height)?,
            "fps" => write!(out, "{}", reel.fps)?,
            "ground" => write!(out, "{},{},{}", colors[0], colors[1], colors[2])?,
            "scheme" => write!(out, "{}", if colors[1] < 128 { "dark" } else { "light" })?,
            _ => write_frames(reel, &mut page.palette, frames, out)?,
        }
    }
    Ok(())
}

/// Items of a script's list. An empty one repeats the frame before it.
fn write_frames(reel: Reel, palette: &mut Palette, frames: Frames, out: &mut dyn Write) -> io::Result<()> {
    let mut shown = Vec::new();
    for frame in frames {
        let (pixels, mut file) = (palette.indices(&frame?), Vec::new());
        if pixels != shown {
            let mut encoder = png::Encoder::new(&mut file, reel.width, reel.height);
            encoder.set_color(png::ColorType::Indexed);
            encoder.set_palette(palette.bytes());
            encoder.set_trns((0..=CLEAR).map(|index| if index == CLEAR { 0 } else { 255 }).collect::<Vec<u8>>());
            encoder.set_filter(png::Filter::NoFilter);
            encoder.write_header()?.write_image_data(&pixels)?;
        }
        writeln!(out, "\"{}\",", base64::engine::general_purpose::STANDARD.encode(file))?;
        shown = pixels;
    }
    Ok(())
}
