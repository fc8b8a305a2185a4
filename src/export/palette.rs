//! One palette for a whole animation, so that it does not flicker.

use std::collections::HashMap;

use color_quant::NeuQuant;
use image::RgbaImage;

use crate::Result;
use crate::random::hash;

/// The index that is kept free for clear and unchanged pixels.
pub(super) const CLEAR: u8 = 255;
/// The commonest colours are backgrounds and text, which must come out exactly.
const EXACT: usize = 12;
/// The distance by which a moving edge may be off: 16 of 255 in each channel.
pub(super) const SLACK: u32 = 9 * 16 * 16;

pub(super) struct Palette {
    colors: Vec<[u8; 3]>,
    /// Those that lie `SLACK` apart.
    few: Vec<u8>,
    /// For each colour met so far, the nearest of all and of the few. They are `CLEAR` for one not yet met.
    nearest: Vec<[u8; 2]>,
    /// Whether any sample had see-through pixels.
    pub has_holes: bool,
}

impl Palette {
    pub fn of(samples: impl Iterator<Item = Result<RgbaImage>>) -> Result<Self> {
        let (mut counts, mut has_holes) = (HashMap::<[u8; 3], u64>::new(), false);
        for sample in samples {
            for run in sample?.as_chunks::<4>().0.chunk_by(|a, b| a == b) {
                match run[0] {
                    [red, green, blue, 128..=255] => *counts.entry([red, green, blue]).or_default() += run.len() as u64,
                    _ => has_holes = true,
                }
            }
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(color, count)| (std::cmp::Reverse(count), color));
        let exact = if counts.len() <= usize::from(CLEAR) { counts.len() } else { EXACT };
        let mut colors: Vec<[u8; 3]> = counts[..exact].iter().map(|(color, _)| *color).collect();
        if exact < counts.len() {
            colors.extend(learned(&counts[exact..], usize::from(CLEAR) - exact));
        }
        colors.resize(CLEAR.into(), colors.first().copied().unwrap_or_default());
        let mut few: Vec<u8> = Vec::new();
        for (index, &color) in (0..CLEAR).zip(&colors) {
            few.extend(few.iter().all(|&own| distance(colors[usize::from(own)], color) >= SLACK).then_some(index));
        }
        Ok(Self { colors, few, nearest: vec![[CLEAR; 2]; 1 << 24], has_holes })
    }

    /// All 256 entries, as red, green and blue.
    pub fn bytes(&self) -> Vec<u8> {
        [self.colors.as_flattened(), &self.colors[0]].concat()
    }

    pub fn distance(&self, index: u8, [red, green, blue, _]: [u8; 4]) -> u32 {
        self.colors.get(usize::from(index)).map_or(u32::MAX, |&own| distance(own, [red, green, blue]))
    }

    /// Of the nearest colour, among all or among the few.
    pub fn index(&mut self, pixel: [u8; 4], is_loose: bool) -> u8 {
        let [red, green, blue, alpha] = pixel;
        if alpha < 128 {
            return CLEAR;
        }
        let key = usize::from(red) << 16 | usize::from(green) << 8 | usize::from(blue);
        if self.nearest[key][0] == CLEAR {
            let apart = |index: &u8| self.distance(*index, pixel);
            let nearest = [(0..CLEAR).min_by_key(apart), self.few.iter().copied().min_by_key(apart)];
            self.nearest[key] = nearest.map(Option::unwrap_or_default);
        }
        self.nearest[key][usize::from(is_loose)]
    }

    pub fn indices(&mut self, frame: &RgbaImage) -> Vec<u8> {
        frame.as_chunks::<4>().0.iter().map(|&pixel| self.index(pixel, false)).collect()
    }
}

/// Squared, with the channels weighed as the eye does.
fn distance(a: [u8; 3], b: [u8; 3]) -> u32 {
    (0..3).map(|channel| [3, 4, 2][channel] * u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}

/// Colours count by the root of how common they are, or wide pale areas would leave nothing for thin bright lines.
fn learned(counts: &[([u8; 3], u64)], wanted: usize) -> Vec<[u8; 3]> {
    let mut total = 0;
    let running: Vec<u64> = counts.iter().map(|(_, count)| (total += count.isqrt(), total).1).collect();
    let pixels = (0..200_000).flat_map(|index| {
        let [red, green, blue] = counts[running.partition_point(|&before| before <= hash(0, index) % total)].0;
        [red, green, blue, 255]
    });
    NeuQuant::new(1, wanted, &pixels.collect::<Vec<u8>>()).color_map_rgb().as_chunks::<3>().0.to_vec()
}
