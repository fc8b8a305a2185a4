//! Pixels from an image file.

use std::fmt;

/// An upright image of at least one pixel.
#[derive(Clone)]
pub struct Picture {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) rgba: Vec<u8>,
    pub(super) svg: Option<String>,
}

impl Picture {
    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// Rows from the top, four bytes a pixel. Colours are not multiplied by alpha.
    pub fn rgba(&self) -> &[u8] {
        &self.rgba
    }

    /// The source text of a picture that was drawn from SVG.
    pub fn svg(&self) -> Option<&str> {
        self.svg.as_deref()
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Picture").field("width", &self.width).field("height", &self.height).finish_non_exhaustive()
    }
}
