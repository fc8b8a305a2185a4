//! What differs from one frame to the next.
//!
//! Nearly all of an animation's bytes are the soft edges of moving lines, whose exact shades nobody can follow. So
//! such a pixel may repeat its neighbour, stay as it was or take one of fewer colours, all of which pack well. Flat
//! areas, and whatever has stood still for a frame, get their nearest colours.

use image::RgbaImage;

use super::palette::{CLEAR, Palette, SLACK};

/// A rectangle of indices, which are `CLEAR` where the picture stays as it is.
pub(super) struct Patch {
    /// Left, top, width and height.
    pub area: [u32; 4],
    pub indices: Vec<u8>,
    /// Whether it starts from nothing.
    pub is_whole: bool,
}

/// Follows what a viewer has on show.
pub(super) struct Patcher {
    pub palette: Palette,
    shown: Vec<u8>,
    last: RgbaImage,
}

impl Patcher {
    pub fn new(palette: Palette) -> Self {
        Self { palette, shown: Vec::new(), last: RgbaImage::default() }
    }

    /// `None` if nothing changes. One that `is_exact` takes no liberties.
    pub fn patch(&mut self, frame: RgbaImage, is_exact: bool, wants_whole: bool) -> Option<Patch> {
        let (width, height) = frame.dimensions();
        let before = std::mem::take(&mut self.shown);
        // A picture with holes cannot be drawn over the last one.
        if before.is_empty() || wants_whole || self.palette.has_holes {
            self.shown = self.palette.indices(&frame);
            self.last = frame;
            let patch = Patch { area: [0, 0, width, height], indices: self.shown.clone(), is_whole: true };
            return (wants_whole || before != self.shown).then_some(patch);
        }
        let indices = self.indices(&frame, &before, is_exact);
        self.shown = indices.iter().zip(&before).map(|(&own, &old)| if own == CLEAR { old } else { own }).collect();
        self.last = frame;
        let area = changed_area(&before, &self.shown, width)?;
        let [left, top, across, down] = area.map(|pixels| pixels as usize);
        let rows = indices.chunks(width as usize).skip(top).take(down);
        Some(Patch { area, indices: rows.flat_map(|row| &row[left..][..across]).copied().collect(), is_whole: false })
    }

    fn indices(&mut self, frame: &RgbaImage, shown: &[u8], is_exact: bool) -> Vec<u8> {
        let (now, then): (&[[u8; 4]], &[[u8; 4]]) = (frame.as_chunks().0, self.last.as_chunks().0);
        let (palette, mut neighbour) = (&mut self.palette, CLEAR);
        let choose = |(at, &pixel): (usize, &[u8; 4])| {
            let is_flat = || now.get(at + 1) == Some(&pixel) && now.get(at.wrapping_sub(1)) == Some(&pixel);
            let is_loose = !is_exact && pixel != then[at] && !is_flat();
            let own = palette.index(pixel, is_loose);
            let suits = |index: u8| {
                let seen = if index == CLEAR { shown[at] } else { index };
                seen == own || (is_loose && palette.distance(seen, pixel) <= SLACK)
            };
            neighbour = [neighbour, CLEAR].into_iter().find(|&index| suits(index)).unwrap_or(own);
            neighbour
        };
        now.iter().enumerate().map(choose).collect()
    }
}

/// The left, top, width and height of the least rectangle that holds every change.
pub(super) fn changed_area<T: PartialEq>(before: &[T], after: &[T], width: u32) -> Option<[u32; 4]> {
    let width = width as usize;
    let (mut left, mut right, mut top, mut bottom) = (width, 0, None, 0);
    for (y, (before, after)) in before.chunks(width).zip(after.chunks(width)).enumerate().filter(|(_, (a, b))| a != b) {
        let differs = |x: &usize| before[*x] != after[*x];
        left = (0..left).find(differs).unwrap_or(left);
        right = (right..width).rfind(differs).unwrap_or(right);
        (top, bottom) = (top.or(Some(y)), y);
    }
    top.map(|top| [left, top, right + 1 - left, bottom + 1 - top].map(|pixels| pixels as u32))
}
