//! Which row of new data each row of the old data has become.

use std::sync::Arc;

use super::{Column, Table};

/// So many rows are compared to confirm that new data is the old with its first rows gone.
const SAMPLE: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum RowMatch {
    /// The first rows are `dropped`, and the `kept` rows after them now come first. Any others are gone.
    Shifted { dropped: usize, kept: usize },
    /// The new place of each old row.
    Listed(Arc<[Option<u32>]>),
}

impl RowMatch {
    /// No old row is among the new.
    pub const NONE: Self = Self::Shifted { dropped: 0, kept: 0 };

    /// The old rows that are among these, which are in order.
    pub fn of_kept(kept: &[u32], old_rows: usize) -> Self {
        let mut places = vec![None; old_rows];
        for (&row, place) in kept.iter().zip(0..).take_while(|(row, _)| (**row as usize) < old_rows) {
            places[row as usize] = Some(place);
        }
        Self::Listed(places.into())
    }

    /// By position. If the new table starts with the last rows of the old, as a sliding window does, those match.
    pub fn by_position(old: &Table, new: &Table) -> Self {
        let twin = |column: &Column| new.columns().iter().find(|other| other.name() == column.name());
        let pairs = Vec::from_iter(old.columns().iter().filter_map(|column| Some((column, twin(column)?))));
        let is_same = |old_row: usize, new_row: usize| {
            pairs.iter().all(|(old, new)| match old.as_numbers() {
                Some(_) => old.number(old_row) == new.number(new_row),
                None => old.text(old_row) == new.text(new_row),
            })
        };
        let overlap = |dropped: usize| (old.rows() - dropped).min(new.rows());
        let fits = |&dropped: &usize| {
            let mut sample = (0..overlap(dropped)).step_by(overlap(dropped).div_ceil(SAMPLE));
            // One row alone may agree by chance.
            overlap(dropped) > 1 && sample.all(|row| is_same(dropped + row, row))
        };
        let dropped = (0..old.rows()).find(fits).unwrap_or(0);
        Self::Shifted { dropped, kept: overlap(dropped) }
    }

    /// The new place of an old row, unless it is gone.
    pub fn place(&self, row: usize) -> Option<usize> {
        match self {
            Self::Shifted { dropped, kept } => row.checked_sub(*dropped).filter(|place| place < kept),
            Self::Listed(places) => Some((*places.get(row)?)? as usize),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn places(old: &[f64], new: &[f64]) -> Vec<Option<usize>> {
        let [old, new] = [old, new].map(|values| Table::new(vec![Column::numbers("x", values.to_vec())]).unwrap());
        let rows = RowMatch::by_position(&old, &new);
        (0..old.rows()).map(|row| rows.place(row)).collect()
    }

    #[test]
    fn a_sliding_window_keeps_its_rows_and_other_data_matches_line_by_line() {
        assert_eq!(places(&[1.0, 2.0, 3.0, 4.0], &[3.0, 4.0, 5.0]), [None, None, Some(0), Some(1)]);
        assert_eq!(places(&[1.0, 2.0, 3.0], &[3.0, 9.0]), [Some(0), Some(1), None]);
    }
}
