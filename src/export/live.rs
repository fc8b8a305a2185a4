//! One offline page that holds the web player, a story and its data, and a still of each step to fall back on.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbaImage;

use super::markup;
use super::palette::Palette;
use crate::marks::svg::escaped;
use crate::spec::{Look, PageLayout, Show};
use crate::{Error, Renderer, Result, Scene, Viewport};

/// As text, more would be longer than a browser's longest string.
const MOST_BYTES: usize = 380 << 20;

/// Few readers ever see the stills, so one of more bytes than this is made smaller.
const LARGEST_STILL: usize = 80_000;

/// Each 13 bits as two of the characters from `#` to `~` but `<`, which is 8% shorter than base64.
/// It may add a zero byte, so the page also says how many bytes there are.
///
/// Twin: `fromBase91` in `bindings/web/src/page.ts`.
fn base91(bytes: &[u8]) -> Vec<u8> {
    let letter = |digit: u32| digit as u8 + b'#' + u8::from(digit as u8 + b'#' >= b'<');
    let byte = |index: usize| u32::from(bytes.get(index).copied().unwrap_or(0));
    let pair = |bit: usize| {
        let bits = (byte(bit / 8) | byte(bit / 8 + 1) << 8 | byte(bit / 8 + 2) << 16) >> (bit % 8) & 0x1fff;
        [letter(bits % 91), letter(bits / 91)]
    };
    (0..bytes.len() * 8).step_by(13).flat_map(pair).collect()
}

/// The files that `scripts/player` builds.
#[non_exhaustive]
pub struct WebPlayer {
    /// The script of the notebook widget.
    pub widget: &'static str,
    /// The engine, compressed with xz.
    pub wasm: &'static [u8],
    page_script: &'static str,
}

impl WebPlayer {
    /// The one that this build carries.
    pub fn built_in() -> Result<Self> {
        #[cfg(has_player)]
        return Ok(Self {
            widget: include_str!("../../assets/player/widget.js"),
            wasm: include_bytes!("../../assets/player/vizmorph.wasm.xz"),
            page_script: include_str!("../../assets/player/page.js"),
        });
        #[cfg(not(has_player))]
        Err(Error::setting(
            "this vizmorph was built without the web player. In its source, run `scripts/player`, and build it again",
        ))
    }
}

pub(super) struct Page {
    player: WebPlayer,
    look: Look,
    scrolls: bool,
    bundle: Vec<u8>,
    /// Each with its caption.
    stills: Vec<(RgbaImage, String)>,
}

impl Page {
    /// With what it holds, in words.
    pub fn of(
        scene: &mut Scene,
        renderer: &mut Renderer,
        viewport: Viewport,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<(Self, Vec<crate::message::Message>)> {
        let (player, spec) = (WebPlayer::built_in()?, scene.spec());
        let bundled = scene.bundle(renderer, go_on)?;
        if bundled.bytes.len() > MOST_BYTES {
            let size = bundled.bytes.len() >> 20;
            return Err(Error::setting(message![
                format!("the data would take {size} MB, which no browser opens");
                "filter it, or leave out ", super::Export::INTERACTIVE
            ]));
        }
        let mut stops = scene.stops();
        let steps = if let Show::Story(story) = &spec.show { &story.steps[..] } else { &[] };
        if let Show::Morph(_) | Show::Animate(_) = spec.show {
            stops.insert(0, 0.0);
        }
        let still = |(index, position)| {
            let caption = steps.get(index).and_then(|step: &crate::spec::Step| step.caption.clone());
            let mut picture = scene.render(renderer, viewport, position)?;
            // The caption follows as text.
            if !spec.look.bare {
                let band = crate::morph::caption_height(steps.iter(), scene.dress.scaled(viewport));
                let height = viewport.height().saturating_sub(band);
                picture = image::imageops::crop_imm(&picture, 0, 0, viewport.width(), height.max(1)).to_image();
            }
            Ok((picture, caption.unwrap_or_default()))
        };
        let stills = stops.into_iter().enumerate().map(still).collect::<Result<_>>()?;
        let scrolls = spec.playback.page_layout == PageLayout::Scroll && spec.can_scroll();
        Ok((Self { player, look: markup::look_of(&spec), scrolls, bundle: bundled.bytes, stills }, bundled.notes))
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        markup::fill(include_str!("../../assets/pages/live.html"), &self.look, out, |field, out| match field {
            "layout" => out.write_all(if self.scrolls { b"scroll" } else { b"slides" }),
            "engine" => out.write_all(&base91(self.player.wasm)),
            "engine-bytes" => write!(out, "{}", self.player.wasm.len()),
            "bundle" => out.write_all(&base91(&self.bundle)),
            "bundle-bytes" => write!(out, "{}", self.bundle.len()),
            "script" => out.write_all(self.player.page_script.as_bytes()),
            _ => self.write_stills(out),
        })
    }

    fn write_stills(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut palette =
            Palette::of(self.stills.iter().map(|(picture, _)| Ok(picture.clone()))).map_err(io::Error::other)?;
        for (number, (picture, caption)) in (1..).zip(&self.stills) {
            let (width, height) = picture.dimensions();
            let mut file_of =
                |own: &RgbaImage| super::png::indexed(&palette.indices(own), own.dimensions().into(), &palette.bytes());
            let mut file = file_of(picture)?;
            if file.len() > LARGEST_STILL {
                file = file_of(&image::imageops::thumbnail(picture, width * 2 / 3, height * 2 / 3))?;
            }
            let (data, caption) = (BASE64_STANDARD.encode(file), escaped(caption));
            writeln!(
                out,
                "<figure><img width=\"{width}\" height=\"{height}\" alt=\"Step {number}\" \
                 src=\"data:image/png;base64,{data}\"><figcaption>{caption}</figcaption></figure>"
            )?;
        }
        Ok(())
    }
}
