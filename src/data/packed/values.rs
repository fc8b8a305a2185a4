//! The values of one column, in the form that takes least room once it is compressed.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Grid;
use super::words::Words;
use crate::data::column::Values;
use crate::data::{Column, ColumnKind, Numbers};

#[derive(Serialize, Deserialize)]
pub(super) enum PackedValues {
    Floats(Words),
    /// The units of a `Numbers::Decimal`, each as its distance from the least.
    Decimal {
        offsets: Words,
        least: i32,
        scale: f64,
    },
    /// Each row's cell. A row with cell 0 takes the next of the `exact` values.
    OnGrid {
        grid: Grid,
        cells: Words,
        exact: Words,
    },
    /// Each code plus one, so that the code of a missing value wraps round to 0.
    Coded {
        codes: Words,
        names: Arc<Vec<String>>,
    },
}

impl PackedValues {
    /// Without a `grid`, every bit is kept.
    pub fn of(column: &Column, grid: Option<Grid>) -> Self {
        match (&column.values, grid) {
            (Values::Coded { codes, names }, _) => {
                let codes = Words::new(codes.iter().map(|code| code.wrapping_add(1).into()));
                Self::Coded { codes, names: names.clone() }
            }
            (Values::Measured(numbers), Some(grid)) => Self::OnGrid {
                grid,
                cells: Words::new(numbers.iter().map(|value| grid.cell_of(value).unwrap_or(0))),
                exact: Words::of_floats(numbers.iter().filter(|&value| grid.cell_of(value).is_none())),
            },
            (Values::Measured(Numbers::Decimal { units, scale }), None) => {
                let least = units.iter().copied().min().unwrap_or(0);
                let offsets = Words::new(units.iter().map(|units| units.abs_diff(least).into()));
                Self::Decimal { offsets, least, scale: *scale }
            }
            (Values::Measured(numbers), None) => Self::Floats(Words::of_floats(numbers.iter())),
        }
    }

    pub fn unpack(self, name: String, kind: ColumnKind) -> Column {
        let numbers = match self {
            Self::Floats(words) => Numbers::Float(words.floats().collect()),
            Self::Decimal { offsets, least, scale } => {
                let units = offsets.unpack().map(|offset| least.wrapping_add(offset as i32)).collect();
                Numbers::Decimal { units, scale }
            }
            Self::OnGrid { grid, cells, exact } => {
                let mut exact = exact.floats();
                let value = |cell| if cell == 0 { exact.next().unwrap_or(f64::NAN) } else { grid.middle_of(cell) };
                Numbers::Float(cells.unpack().map(value).collect())
            }
            Self::Coded { codes, names } => {
                let codes = codes.unpack().map(|code| (code as u32).wrapping_sub(1)).collect();
                return Column::coded(name, kind, codes, names);
            }
        };
        Column::measured(name, kind, numbers)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn texts_after_packing(column: &Column) -> [Vec<Option<String>>; 2] {
        let back = PackedValues::of(column, None).unpack("x".into(), column.kind());
        [&back, column].map(|column| (0..column.rows()).map(|row| column.text(row)).collect())
    }

    proptest! {
        #[test]
        fn floats_decimals_and_categories_come_back_with_their_gaps(values: Vec<Option<(f64, i32)>>) {
            let numbers = |of: fn((f64, i32)) -> f64| {
                Column::numbers("x", values.iter().map(|value| value.map_or(f64::NAN, of)).collect())
            };
            let names = values.iter().map(|value| value.map(|(_, whole)| (whole % 300).to_string()));
            for column in [
                numbers(|(float, _)| float),
                numbers(|(_, whole)| f64::from(whole) / 100.0),
                Column::categories("x", names),
            ] {
                let [back, before] = texts_after_packing(&column);
                prop_assert_eq!(back, before);
            }
        }
    }
}
