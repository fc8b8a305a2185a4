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

pub(super) struct Palette {
    colors: Vec<[u8; 3]>,
    /// The index of each colour met so far, or `CLEAR` for one not yet met.
    nearest: Vec<u8>,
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
        Ok(Self { colors, nearest: vec![CLEAR; 1 << 24], has_holes })
    }

    /// All 256 entries, as red, green and blue.
    pub fn bytes(&self) -> Vec<u8> {
        [self.colors.as_flattened(), &self.colors[0]].concat()
    }

    pub fn indices(&mut self, frame: &RgbaImage) -> Vec<u8> {
        let index = |&[red, green, blue, alpha]: &[u8; 4]| {
            if alpha < 128 {
                return CLEAR;
            }
            let known = &mut self.nearest[usize::from(red) << 16 | usize::from(green) << 8 | usize::from(blue)];
            if *known == CLEAR {
                let apart = |a: u8, b: u8| u32::from(a.abs_diff(b)).pow(2);
                let distance =
                    |color: &[u8; 3]| 3 * apart(color[0], red) + 4 * apart(color[1], green) + 2 * apart(color[2], blue);
                *known =
                    (0..CLEAR).zip(&self.colors).min_by_key(|(_, color)| distance(color)).map_or(0, |(index, _)| index);
            }
            *known
        };
        frame.as_chunks::<4>().0.iter().map(index).collect()
    }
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
