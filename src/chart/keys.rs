//! Rows that share a key, which makes them one mark through time and from file to file.

use std::collections::HashMap;
use std::hash::Hash;

use foldhash::fast::FixedState;

use crate::data::{Column, Table};

const UNSEEN: u32 = u32::MAX;

/// Rows, numbered by what they have in common. A blank is a value like any other.
#[derive(Clone)]
pub(crate) struct Keys {
    /// Each row's key. Keys are numbered as they first appear.
    pub of_rows: Vec<u32>,
    pub first_rows: Vec<u32>,
}

impl Keys {
    /// Rows have one key if they agree in all these columns.
    pub fn of(table: &Table, columns: &[usize]) -> Self {
        let each = columns.iter().map(|&column| Self::of_column(&table.columns()[column]));
        each.reduce(|all, own| all.and(own.of_rows)).unwrap_or_else(|| Self::of_codes(vec![0; table.rows()], 1))
    }

    pub fn of_column(column: &Column) -> Self {
        match column.as_codes() {
            Some((codes, names)) => {
                let blank = names.len() as u32;
                Self::of_codes(codes.iter().map(|&code| code.min(blank)).collect(), names.len() + 1)
            }
            // Adding zero makes -0 and 0 one number.
            None => Self::of_labels((0..column.rows()).map(|row| column.number(row).map(|own| (own + 0.0).to_bits()))),
        }
    }

    /// Each code is less than `count`.
    pub fn of_codes(mut codes: Vec<u32>, count: usize) -> Self {
        let mut numbers = vec![UNSEEN; count];
        let mut first_rows = Vec::new();
        for (code, row) in codes.iter_mut().zip(0..) {
            let number = &mut numbers[*code as usize];
            if *number == UNSEEN {
                *number = first_rows.len() as u32;
                first_rows.push(row);
            }
            *code = *number;
        }
        Self { of_rows: codes, first_rows }
    }

    fn of_labels<T: Hash + Eq>(labels: impl Iterator<Item = T>) -> Self {
        let mut numbers = HashMap::<T, u32, FixedState>::default();
        let mut first_rows = Vec::new();
        let number = |(label, row): (T, u32)| {
            *numbers.entry(label).or_insert_with(|| {
                first_rows.push(row);
                first_rows.len() as u32 - 1
            })
        };
        let of_rows = labels.zip(0..).map(number).collect();
        Self { of_rows, first_rows }
    }

    /// Finer keys, whose rows also agree in a label each.
    #[must_use]
    pub fn and<T: Hash + Eq>(&self, labels: impl IntoIterator<Item = T>) -> Self {
        Self::of_labels(self.of_rows.iter().zip(labels))
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.first_rows.len()
    }

    /// Whether some key has two rows at one time. Rows with no time do not count.
    pub fn repeat_within(&self, times: &[f64]) -> bool {
        let mut seen = std::collections::HashSet::with_hasher(FixedState::default());
        self.of_rows.iter().zip(times).any(|(&key, time)| !time.is_nan() && !seen.insert((key, time.to_bits())))
    }
}

/// What a row has in the columns of a key, as one name. `None` if all are blank.
pub(super) fn key_name(table: &Table, columns: &[usize], row: usize) -> Option<String> {
    let texts = Vec::from_iter(columns.iter().filter_map(|&column| table.columns()[column].text(row)));
    (!texts.is_empty()).then(|| texts.join(", "))
}

/// For each row of the first table, the row of the second that has its `key`. Rows that share one are paired in order.
pub(crate) fn matched(tables: [&Table; 2], key: &str) -> crate::Result<Vec<Option<u32>>> {
    let columns = [tables[0].indices_of(key)?, tables[1].indices_of(key)?];
    let key_of = |side: usize, row: usize| {
        let texts = Vec::from_iter(columns[side].iter().map(|&column| tables[side].columns()[column].text(row)));
        texts.iter().any(Option::is_some).then_some(texts)
    };
    let mut waiting = HashMap::<_, Vec<u32>, FixedState>::default();
    for (key, row) in (0..tables[1].rows()).rev().filter_map(|row| Some((key_of(1, row)?, row as u32))) {
        waiting.entry(key).or_default().push(row);
    }
    Ok((0..tables[0].rows()).map(|row| waiting.get_mut(&key_of(0, row)?)?.pop()).collect())
}
