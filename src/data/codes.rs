//! The codes of a category or text column, in one byte each where there are few categories.

use std::ops::Index;

use super::MISSING_CODE;

/// The byte that stands for `MISSING_CODE`.
const MISSING_BYTE: u8 = u8::MAX;

/// The code that each byte stands for. Indexing must lend a `u32`, and these are the ones that it lends.
static WIDENED: [u32; 256] = {
    let mut codes = [MISSING_CODE; 256];
    let mut byte = 0;
    while byte < MISSING_BYTE as usize {
        codes[byte] = byte as u32;
        byte += 1;
    }
    codes
};

/// Each row's index into its column's names, or `MISSING_CODE`. It reads like a slice of `u32`.
#[derive(Clone, Debug)]
pub(crate) enum Codes {
    Bytes(Vec<u8>),
    Words(Vec<u32>),
}

impl Codes {
    /// Of a column that has so many names.
    pub(super) fn new(codes: Vec<u32>, names: usize) -> Self {
        if names > usize::from(MISSING_BYTE) {
            return Self::Words(codes);
        }
        let mut bytes = crate::large_pages::zeroed(codes.len());
        // The low byte of `MISSING_CODE` is `MISSING_BYTE`.
        bytes.iter_mut().zip(codes).for_each(|(byte, code)| *byte = code as u8);
        Self::Bytes(bytes)
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Words(words) => words.len(),
        }
    }

    pub fn get(&self, row: usize) -> Option<&u32> {
        (row < self.len()).then(|| &self[row])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &u32> + Clone {
        (0..self.len()).map(|row| &self[row])
    }

    pub fn to_vec(&self) -> Vec<u32> {
        self.iter().copied().collect()
    }
}

impl Index<usize> for Codes {
    type Output = u32;

    #[inline]
    fn index(&self, row: usize) -> &u32 {
        match self {
            Self::Bytes(bytes) => &WIDENED[usize::from(bytes[row])],
            Self::Words(words) => &words[row],
        }
    }
}

impl Default for &Codes {
    fn default() -> Self {
        static NONE: Codes = Codes::Bytes(Vec::new());
        &NONE
    }
}

#[cfg(test)]
mod tests {
    use crate::data::Column;

    use super::*;

    #[test]
    fn up_to_255_categories_take_a_byte_each_and_every_value_comes_back() {
        for (names, takes_bytes) in [(1, true), (255, true), (256, false)] {
            let values = Vec::from_iter((0..600).map(|row| (row != 300).then(|| format!("c{}", row % names))));
            let column = Column::categories("kind", values.clone());
            assert_eq!(Vec::from_iter((0..600).map(|row| column.text(row))), values);
            assert_eq!(column.missing(), 1);
            assert_eq!(matches!(column.as_codes(), Some((Codes::Bytes(_), _))), takes_bytes);
        }
    }
}
