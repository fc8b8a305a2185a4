//! Drops the decimals that nobody sees, without changing how a number rounds.
//!
//! Plain rounding would not do: 0.12496 becomes 0.125, which then shows as 0.13 where it showed as 0.12. So the number line
//! is cut at every multiple of half a unit of the last decimal, and a value moves to the middle of its cell. It crosses
//! no cut. It therefore rounds as before to any number of decimals up to the grid's, and stays on the same side of every
//! brush or domain that is written with them.

use serde::{Deserialize, Serialize};

/// Values within so many cells of zero stay exact, since they may be shown to a few significant digits or on a log axis.
const NEAREST: f64 = 2e4;
/// Values beyond so many cells stay exact, since the arithmetic could put them in the wrong cell.
const FARTHEST: f64 = (1_u64 << 36) as f64;
/// So do values within this share of a cell from a cut. It is several times the largest error of that arithmetic.
const MARGIN: f64 = 1.0 / (1 << 14) as f64;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Grid {
    cells_per_unit: f64,
    /// The cells of the column's least and greatest values. What lies in them stays exact, and so the range does.
    first: f64,
    last: f64,
}

impl Grid {
    /// The most decimals whose power of ten is exact as a float.
    pub const MOST_DECIMALS: usize = 22;

    /// For a column with this least and greatest value.
    pub fn new(decimals: usize, (min, max): (f64, f64)) -> Self {
        let cells_per_unit = 2.0 * 10_f64.powi(decimals as i32);
        let cell = |value: f64| (value * cells_per_unit).floor().clamp(-FARTHEST, FARTHEST);
        Self { cells_per_unit, first: cell(min), last: cell(max) }
    }

    /// A value's cell, counted from 1. `None` if it must stay exact, as a missing one does.
    pub fn cell_of(self, value: f64) -> Option<u64> {
        let scaled = value * self.cells_per_unit;
        let cell = scaled.floor();
        let is_clear_of_cuts = (MARGIN..1.0 - MARGIN).contains(&(scaled - cell));
        let is_inside = self.first < cell && cell < self.last;
        (is_clear_of_cuts && is_inside && scaled.abs() >= NEAREST).then_some((cell - self.first) as u64)
    }

    pub(super) fn middle_of(self, cell: u64) -> f64 {
        (self.first + cell as f64 + 0.5) / self.cells_per_unit
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_value_just_under_a_half_still_rounds_down() {
        let grid = Grid::new(3, (0.0, 1000.0));
        assert_eq!(grid.middle_of(grid.cell_of(500.12496).unwrap()), 500.12475);
    }

    #[test]
    fn ends_short_decimals_tiny_values_and_missing_ones_stay_exact() {
        let grid = Grid::new(6, (-1.234_567_89, 1e300));
        for value in
            [-1.234_567_89, -1.234_567_88, 0.25, 0.123_456_5, 0.001_234_567_89, 0.0, 1e300, 1e9 / 7.0, f64::NAN]
        {
            assert_eq!(grid.cell_of(value), None, "{value}");
        }
    }

    proptest! {
        #[test]
        fn a_value_rounds_as_before_to_any_of_the_grids_decimals(
            halves in 20_000_i64..1 << 35,
            // Most lie very near a cut.
            nearness in 1.0..40_f64,
            signs: [bool; 2],
            decimals in 0_usize..=Grid::MOST_DECIMALS,
        ) {
            let [side, sign] = signs.map(|is_negative| if is_negative { -1.0 } else { 1.0 });
            let value = sign * (halves as f64 + side * f64::exp2(-nearness)) / 2.0 / 10_f64.powi(decimals as i32);
            let grid = Grid::new(decimals, (-1e300, 1e300));
            let moved = grid.cell_of(value).map_or(value, |cell| grid.middle_of(cell));
            prop_assert!(moved != value || !(1.1..13.0).contains(&nearness));
            for shown in 0..=decimals {
                prop_assert_eq!(format!("{moved:.shown$}"), format!("{value:.shown$}"));
            }
        }
    }
}
