//! A list of unsigned numbers, laid out as bytes that compress well.
//!
//! Each number takes only as many bytes as the largest needs. The bytes are usually split into planes: all the lowest
//! bytes, then all the next. The low planes of measurements are noise and the high ones are nearly constant, and gzip
//! does far better on each alone. Where whole values repeat, it does better on the unsplit list, so a sample decides.

use std::io::Write;

use serde::{Deserialize, Serialize};

/// How many numbers are compressed on trial.
const SAMPLE: usize = 1 << 14;

#[derive(Serialize, Deserialize)]
pub(super) struct Words {
    /// Bytes to a number, from 1 to 8.
    width: usize,
    is_in_planes: bool,
    bytes: Vec<u8>,
}

impl Words {
    pub fn new(words: impl Iterator<Item = u64>) -> Self {
        let words = Vec::from_iter(words);
        let largest = words.iter().copied().max().unwrap_or(0);
        let width = largest.checked_ilog2().unwrap_or(0) as usize / 8 + 1;
        let sample = &words[..words.len().min(SAMPLE)];
        let size = |is_in_planes| Self::laid_out(sample, width, is_in_planes).compressed_size();
        Self::laid_out(&words, width, size(true) < size(false))
    }

    pub fn of_floats(values: impl Iterator<Item = f64>) -> Self {
        Self::new(values.map(f64::to_bits))
    }

    fn laid_out(words: &[u64], width: usize, is_in_planes: bool) -> Self {
        let bytes = if is_in_planes {
            (0..width).flat_map(|plane| words.iter().map(move |word| (word >> (8 * plane)) as u8)).collect()
        } else {
            words.iter().flat_map(|word| word.to_le_bytes().into_iter().take(width)).collect()
        };
        Self { width, is_in_planes, bytes }
    }

    fn compressed_size(&self) -> usize {
        let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::new(4));
        encoder.write_all(&self.bytes).and_then(|()| encoder.finish()).map_or(usize::MAX, |bytes| bytes.len())
    }

    pub fn unpack(self) -> impl Iterator<Item = u64> {
        let width = self.width.clamp(1, 8);
        let mut words = vec![0; self.bytes.len() / width];
        for plane in 0..width {
            let (first, step) = if self.is_in_planes { (plane * words.len(), 1) } else { (plane, width) };
            let bytes = self.bytes.get(first..).unwrap_or_default();
            for (word, &byte) in words.iter_mut().zip(bytes.iter().step_by(step)) {
                *word |= u64::from(byte) << (8 * plane);
            }
        }
        words.into_iter()
    }

    pub fn floats(self) -> impl Iterator<Item = f64> {
        self.unpack().map(f64::from_bits)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::random::hash;

    proptest! {
        #[test]
        fn numbers_of_any_width_come_back_from_both_layouts(words: Vec<u64>, shift in 0..64, is_in_planes: bool) {
            let words = Vec::from_iter(words.into_iter().map(|word| word >> shift));
            let width = Words::new(words.iter().copied()).width;
            prop_assert_eq!(Vec::from_iter(Words::laid_out(&words, width, is_in_planes).unpack()), words);
        }
    }

    #[test]
    fn measurements_are_split_into_planes_and_repeated_values_are_not() {
        let measured = |index: u64| (hash(0, index) >> 11) as f64 / (1_u64 << 53) as f64;
        assert!(Words::of_floats((0..20_000).map(measured)).is_in_planes);
        assert!(!Words::of_floats((0..20_000).map(|row| measured(hash(1, row) % 100))).is_in_planes);
    }
}
