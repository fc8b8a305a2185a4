//! Frames for a page to play with no GPU. Each is an indexed PNG of what has changed.
//!
//! Twin: `Flipbook` in `assets/pages/flipbook.js`.

use std::io;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbaImage;
use serde::Serialize;

use super::changes::{Patch, Patcher};
use super::palette::Palette;
use crate::timing::frame_positions;
use crate::{Error, Renderer, Result, Scene, Viewport};

/// A seek draws no more patches than this over a whole frame.
const MOST_PATCHES: usize = 40;

#[derive(Serialize)]
pub(crate) struct Flipbook {
    width: u32,
    height: u32,
    /// `None` for a frame in which nothing changes.
    frames: Vec<Option<EncodedPatch>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct EncodedPatch {
    left: u32,
    top: u32,
    is_whole: bool,
    /// A PNG in base64.
    data: String,
}

/// Turns frames into patches, one after another.
pub(super) struct PatchEncoder {
    patcher: Patcher,
    /// Since the last whole frame.
    patches: usize,
}

impl PatchEncoder {
    pub fn new(palette: Palette) -> Self {
        Self { patcher: Patcher::new(palette), patches: 0 }
    }

    /// `None` if nothing has changed. The last frame is exact, since it stays on show.
    pub fn encode(&mut self, frame: RgbaImage, is_last: bool) -> io::Result<Option<EncodedPatch>> {
        let patch = self.patcher.patch(frame, is_last, self.patches >= MOST_PATCHES);
        let Some(Patch { area: [left, top, width, height], indices, is_whole }) = patch else { return Ok(None) };
        self.patches = if is_whole { 0 } else { self.patches + 1 };
        let file = super::png::indexed(&indices, [width, height], &self.patcher.palette.bytes())?;
        Ok(Some(EncodedPatch { left, top, is_whole, data: BASE64_STANDARD.encode(file) }))
    }
}

impl Flipbook {
    /// So many evenly spaced frames, from one position of a scene to another.
    pub fn of(
        scene: &mut Scene,
        renderer: &mut Renderer,
        viewport: Viewport,
        [first, last]: [f64; 2],
        frames: usize,
    ) -> Result<Self> {
        let mut render = |share: f64| scene.render(renderer, viewport, first + (last - first) * share);
        let mut encoder = PatchEncoder::new(Palette::of(frame_positions(frames.min(9)).map(&mut render))?);
        let encode =
            |share: f64| encoder.encode(render(share)?, share == 1.0).map_err(Error::writing("a frame".as_ref()));
        let frames = frame_positions(frames).map(encode).collect::<Result<_>>()?;
        Ok(Self { width: viewport.width(), height: viewport.height(), frames })
    }
}
