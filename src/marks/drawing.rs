//! A frame as paths, text and images, for the formats that keep them apart. All is in pixels.

use std::sync::Arc;

use glam::Vec2;
use image::RgbaImage;
use kurbo::BezPath;

use super::typeset::Letter;
use super::{Color, Thumbnail};

pub(crate) struct Drawing {
    pub size: [u32; 2],
    pub background: Color,
    /// From back to front, each with the left, top, width and height that it is clipped to.
    pub layers: Vec<([u32; 4], Vec<Element>)>,
}

impl Drawing {
    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        let elements = self.layers.iter().flat_map(|(_, elements)| elements);
        elements.filter_map(|element| if let Element::Text(text) = element { Some(text) } else { None })
    }
}

pub(crate) enum Element {
    /// A filled circle.
    Dot { center: Vec2, radius: f32, color: Color },
    /// By the even-odd rule.
    Fill { path: BezPath, color: Color },
    /// An outline, with round or with square ends.
    Stroke { path: BezPath, width: f32, is_round: bool, color: Color },
    /// One line of text.
    Text(Text),
    /// Pixels, with their top left corner.
    Image { corner: [u32; 2], pixels: RgbaImage },
}

/// One line.
pub(crate) struct Text {
    pub words: String,
    pub letters: Vec<Letter>,
    /// The start of its baseline, which it is turned about, clockwise.
    pub origin: Vec2,
    pub angle: f32,
    /// Of an em.
    pub size: f32,
    pub width: f32,
    pub color: Color,
}

/// Paths that have been painted for the very pixels that they cover.
#[derive(Clone)]
pub(crate) struct Backdrop {
    /// Premultiplied.
    pub painted: Thumbnail,
    pub paths: Arc<dyn Fn() -> Vec<Element> + Send + Sync>,
}

/// Adds a closed outline.
pub(crate) fn add_polygon(path: &mut BezPath, corners: impl IntoIterator<Item = Vec2>) {
    let mut corners = corners.into_iter().map(|corner| (f64::from(corner.x), f64::from(corner.y)));
    let Some(first) = corners.next() else { return };
    path.move_to(first);
    corners.for_each(|corner| path.line_to(corner));
    path.close_path();
}
