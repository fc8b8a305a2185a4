//! Which rows pass a set of filters, as one bit a row.

use multiversion::multiversion;
use rayon::prelude::*;

use super::{Numbers, Table};

/// What a value must be to pass. A missing value never does.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    /// Inclusive.
    Range(f64, f64),
    Codes(Vec<u32>),
}

/// The rows that pass some test of every column that has any. Tests are given with their column's index.
pub(crate) fn select(table: &Table, tests: &[(usize, Test)]) -> Vec<u64> {
    const WORDS: usize = 1024;
    let mut columns: Vec<usize> = tests.iter().map(|(column, _)| *column).collect();
    columns.sort_unstable();
    columns.dedup();
    let mut mask = vec![u64::MAX; table.rows().div_ceil(64)];
    if let Some(last) = mask.last_mut() {
        *last >>= table.rows().next_multiple_of(64) - table.rows();
    }
    for index in columns {
        let column = &table.columns()[index];
        let mut ranges = Vec::new();
        let mut wanted = vec![false; column.as_codes().map_or(0, |(_, names)| names.len())];
        for (_, test) in tests.iter().filter(|(column, _)| *column == index) {
            match test {
                Test::Range(low, high) => ranges.push((*low, *high)),
                Test::Codes(codes) => codes.iter().for_each(|&code| wanted[code as usize] = true),
            }
        }
        mask.par_chunks_mut(WORDS).enumerate().for_each(|(chunk, words)| {
            let first = chunk * WORDS * 64;
            if let Some((codes, _)) = column.as_codes() {
                for (word, codes) in words.iter_mut().zip(codes[first..].chunks(64)) {
                    *word &= bits(codes, |code| wanted.get(code as usize) == Some(&true));
                }
            }
            match column.as_numbers() {
                Some(Numbers::Float(values)) => keep_in_ranges(words, &values[first..], &ranges),
                Some(Numbers::Decimal { units, scale }) => {
                    let ranges: Vec<_> =
                        ranges.iter().filter_map(|&range| Numbers::units_within(*scale, range)).collect();
                    keep_in_ranges(words, &units[first..], &ranges);
                }
                None => {}
            }
        });
    }
    mask
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn keep_in_ranges<T: Copy + PartialOrd>(words: &mut [u64], values: &[T], ranges: &[(T, T)]) {
    for (word, values) in words.iter_mut().zip(values.chunks(64)).filter(|(word, _)| **word != 0) {
        let mut passing = 0;
        for &(low, high) in ranges {
            passing |= bits(values, |value| (value >= low) & (value <= high));
        }
        *word &= passing;
    }
}

#[inline(always)]
fn bits<T: Copy>(values: &[T], passes: impl Fn(T) -> bool) -> u64 {
    let mut word = 0;
    for (bit, &value) in values.iter().enumerate() {
        word |= u64::from(passes(value)) << bit;
    }
    word
}

/// The numbers of a mask's set bits, in order.
pub(crate) fn rows_in(mask: &[u64]) -> impl Iterator<Item = usize> + '_ {
    mask.iter().enumerate().flat_map(|(index, &word)| {
        let words = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        words.take_while(|&word| word != 0).map(move |word| index * 64 + word.trailing_zeros() as usize)
    })
}
