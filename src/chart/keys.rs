//! Rows that share a key, which makes them one mark through time and from file to file.

use std::collections::HashMap;

use crate::data::{Column, MISSING_CODE};

/// Each row's key, numbered as the keys first appear, or `MISSING_CODE`. With the first row of each.
pub(super) type Numbered = (Vec<u32>, Vec<u32>);

pub(super) fn numbered(column: &Column) -> Numbered {
    let mut first_rows = Vec::new();
    let mut number = |own: &mut u32, row: u32| {
        if *own == MISSING_CODE {
            *own = first_rows.len() as u32;
            first_rows.push(row);
        }
        *own
    };
    let keys = match column.as_codes() {
        Some((codes, names)) => {
            let mut numbers = vec![MISSING_CODE; names.len()];
            let key = |(&code, row): (&u32, u32)| numbers.get_mut(code as usize).map(|own| number(own, row));
            codes.iter().zip(0..).map(key).map(|key| key.unwrap_or(MISSING_CODE)).collect()
        }
        None => {
            let mut numbers = HashMap::<u64, u32, foldhash::fast::FixedState>::default();
            let key = |row: u32| {
                let bits = (column.number(row as usize)? + 0.0).to_bits();
                Some(number(numbers.entry(bits).or_insert(MISSING_CODE), row))
            };
            (0..column.rows() as u32).map(key).map(|key| key.unwrap_or(MISSING_CODE)).collect()
        }
    };
    (keys, first_rows)
}

/// For each row of `from`, the row of `to` that has its key. Rows that share a key are paired in their order.
pub(crate) fn matched(from: &Column, to: &Column) -> Vec<Option<u32>> {
    let mut waiting = HashMap::<String, Vec<u32>, foldhash::fast::FixedState>::default();
    for (key, row) in (0..to.rows()).rev().filter_map(|row| Some((to.text(row)?, row as u32))) {
        waiting.entry(key).or_default().push(row);
    }
    (0..from.rows()).map(|row| waiting.get_mut(&from.text(row)?)?.pop()).collect()
}
