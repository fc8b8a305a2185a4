//! Grids of pixels, and small pictures made of them.

use super::{Color, Shared};
use crate::layout::Rect;

/// Rows from the top. It becomes a texture, once.
#[derive(Clone, Debug)]
pub(crate) struct Raster<T> {
    pub size: [u32; 2],
    pub texels: Shared<T>,
}

/// A picture, stretched over a rectangle.
#[derive(Clone, Debug)]
pub(crate) struct Thumbnail {
    pub picture: Raster<Color>,
    pub rect: Rect,
    pub opacity: f32,
}

impl PartialEq for Thumbnail {
    fn eq(&self, other: &Self) -> bool {
        self.rect == other.rect && self.opacity == other.opacity && *self.picture.texels == *other.picture.texels
    }
}
