//! A user's small picture, such as a logo or a flag, which is drawn at whatever size is needed.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use glam::{Vec2, vec2};
use image::{RgbaImage, imageops};

use super::{Color, Raster, Thumbnail};
use crate::data::Picture;
use crate::layout::Rect;

/// In pixels. A larger picture is kept at this size.
const LONGEST_SIDE: u32 = 768;

#[derive(Clone)]
pub(crate) struct Icon(Arc<Sizes>);

struct Sizes {
    whole: RgbaImage,
    /// By their longer side.
    shrunk: Mutex<HashMap<u32, Raster<Color>>>,
}

/// Clear pixels lend no colour to their neighbours, so edges get no dark fringe.
fn shrunk(picture: &RgbaImage, longer_side: u32) -> RgbaImage {
    let factor = longer_side as f32 / picture.width().max(picture.height()) as f32;
    if factor >= 1.0 {
        return picture.clone();
    }
    let [width, height] =
        [picture.width(), picture.height()].map(|side| ((side as f32 * factor).round() as u32).max(1));
    let weigh = |mut pixels: RgbaImage, weighed: fn(u32, u32) -> u32| {
        for image::Rgba([red, green, blue, alpha]) in pixels.pixels_mut() {
            [red, green, blue]
                .into_iter()
                .for_each(|own| *own = weighed((*own).into(), (*alpha).into()).min(255) as u8);
        }
        pixels
    };
    let premultiplied = weigh(picture.clone(), |channel, alpha| (channel * alpha + 127) / 255);
    let small = imageops::resize(&premultiplied, width, height, imageops::FilterType::Triangle);
    weigh(small, |channel, alpha| (channel * 255 + alpha / 2) / alpha.max(1))
}

impl Icon {
    pub fn new(picture: &Picture) -> Self {
        let whole = RgbaImage::from_raw(picture.width(), picture.height(), picture.rgba().to_vec()).unwrap_or_default();
        Self::of_image(&whole)
    }

    pub fn of_image(whole: &RgbaImage) -> Self {
        Self(Sizes { whole: shrunk(whole, LONGEST_SIDE), shrunk: Mutex::default() }.into())
    }

    /// The largest size within `room` that keeps its proportions.
    pub fn size_within(&self, room: Vec2) -> Vec2 {
        let size = vec2(self.0.whole.width() as f32, self.0.whole.height() as f32);
        size * (room / size).min_element()
    }

    /// In the middle of `room`, where a point has `scale` pixels.
    pub fn placed(&self, room: Rect, scale: f32, opacity: f32) -> Thumbnail {
        let size = self.size_within(room.size());
        // One that grows goes through a few sizes, each a fifth larger than the last.
        let side = 1.2_f32.powf((size.max_element() * scale).max(1.0).log(1.2).ceil()).ceil() as u32;
        let mut known = self.0.shrunk.lock().unwrap_or_else(PoisonError::into_inner);
        let picture = known.entry(side.min(LONGEST_SIDE)).or_insert_with_key(|&side| {
            let small = shrunk(&self.0.whole, side);
            Raster { size: small.dimensions().into(), texels: bytemuck::cast_slice(small.as_raw()).to_vec().into() }
        });
        Thumbnail { picture: picture.clone(), rect: Rect::around(room.center(), size / 2.0), opacity }
    }

    /// As a PNG file, for a page to carry.
    #[cfg(not(browser))]
    pub fn file(&self) -> Vec<u8> {
        let mut file = std::io::Cursor::new(Vec::new());
        // Writing to memory cannot fail.
        self.0.whole.write_to(&mut file, image::ImageFormat::Png).ok();
        file.into_inner()
    }
}
