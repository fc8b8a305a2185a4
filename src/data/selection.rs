//! Which rows pass a set of filters, as one bit a row.

use std::collections::BTreeSet;
use std::sync::Arc;

use multiversion::multiversion;
use rayon::prelude::*;

use super::{Codes, Numbers, Outline, Table};

/// What a row must be to pass. A missing value is in no range and has no code.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    /// Inclusive.
    Range(f64, f64),
    Codes(Vec<u32>),
    Missing,
    /// With the column of its second coordinate.
    Region(usize, Arc<Outline>),
    /// This one and those after it are of no column.
    Search(String),
    /// Runs, each with its first row and its last.
    Rows(Arc<Vec<[u32; 2]>>),
    All(Vec<(usize, Self)>),
    Any(Vec<(usize, Self)>),
    Not(Vec<(usize, Self)>),
}

impl Test {
    /// Whether it unites with the others of its column.
    pub fn is_simple(&self) -> bool {
        matches!(self, Self::Range(..) | Self::Codes(_))
    }

    fn mask(&self, table: &Table, index: usize) -> Vec<u64> {
        let (rows, column) = (table.rows(), &table.columns()[index]);
        match self {
            Self::Range(..) | Self::Codes(_) => select(table, &[(index, self.clone())]),
            Self::Missing => mask_of(rows, |row| match column.as_codes() {
                Some((codes, names)) => codes[row] as usize >= names.len(),
                None => column.number(row).is_none(),
            }),
            Self::Region(other, outline) => mask_of(rows, |row| {
                column.number(row).zip(table.columns()[*other].number(row)).is_some_and(|at| outline.holds(at.into()))
            }),
            Self::Search(phrases) => search(table, phrases),
            Self::Rows(runs) => {
                let mut mask = vec![0; rows.div_ceil(64)];
                let listed = runs.iter().flat_map(|&[first, last]| first as usize..rows.min(last as usize + 1));
                listed.for_each(|row| mask[row / 64] |= 1 << (row % 64));
                mask
            }
            Self::All(tests) => select(table, tests),
            Self::Any(tests) => tests.iter().fold(vec![0; rows.div_ceil(64)], |mask, (index, test)| {
                mask.into_iter().zip(test.mask(table, *index)).map(|(a, b)| a | b).collect()
            }),
            Self::Not(tests) => select(table, &[]).into_iter().zip(select(table, tests)).map(|(a, b)| a & !b).collect(),
        }
    }
}

/// A bit for each of so many rows.
pub(crate) fn mask_of(rows: usize, is_wanted: impl Fn(usize) -> bool + Sync) -> Vec<u64> {
    let word = |first| (first..rows.min(first + 64)).rev().fold(0, |word, row| word << 1 | u64::from(is_wanted(row)));
    (0..rows).into_par_iter().step_by(64).with_min_len(256).map(word).collect()
}

fn search(table: &Table, phrases: &str) -> Vec<u64> {
    let phrases = super::compose(phrases).to_lowercase();
    let phrases = crate::quoting::split_names(&phrases);
    let holds = |name: &String| {
        let name = name.to_lowercase();
        phrases.iter().any(|phrase| name.contains(phrase))
    };
    let texts = table.own_columns().iter().filter_map(|column| column.as_codes());
    let texts: Vec<(_, Vec<bool>)> =
        texts.map(|(codes, names)| (codes, names.par_iter().map(holds).collect())).collect();
    mask_of(table.rows(), |row| texts.iter().any(|(codes, matches)| matches.get(codes[row] as usize) == Some(&true)))
}

/// The rows that pass some simple test of every column that has any, and every other test. Tests are given with their column's index.
pub(crate) fn select(table: &Table, tests: &[(usize, Test)]) -> Vec<u64> {
    const WORDS: usize = 1024;
    let columns = BTreeSet::from_iter(tests.iter().filter(|(_, test)| test.is_simple()).map(|(column, _)| *column));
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
                _ => {}
            }
        }
        mask.par_chunks_mut(WORDS).enumerate().for_each(|(chunk, words)| {
            let first = chunk * WORDS * 64;
            match column.as_codes() {
                Some((Codes::Bytes(codes), _)) => keep_wanted(words, &codes[first..], &wanted),
                Some((Codes::Words(codes), _)) => keep_wanted(words, &codes[first..], &wanted),
                None => {}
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
    for (index, test) in tests.iter().filter(|(_, test)| !test.is_simple()) {
        mask.iter_mut().zip(test.mask(table, *index)).for_each(|(word, passing)| *word &= passing);
    }
    mask
}

/// The code of a missing value lies past the end of `wanted`.
fn keep_wanted<T: Copy + Into<u32>>(words: &mut [u64], codes: &[T], wanted: &[bool]) {
    for (word, codes) in words.iter_mut().zip(codes.chunks(64)) {
        *word &= bits(codes, |code| wanted.get(code.into() as usize) == Some(&true));
    }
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
