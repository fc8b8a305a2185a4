//! The cells of more rows than can be packed: past ten million, a list of cells would take more memory than the data.
//!
//! Such cells are far smaller than a pixel, so no one can tell whether they fit together. Each lies at a random place in
//! a band of its mark, and only a row's mark is stored. The bands are in the order that packed cells have.

use rayon::prelude::*;

use super::mark_set::{Mark, MarkSet};
use crate::layout::Cell;
use crate::random::hash;
use crate::timing::lerp;

/// There is one for each step of a colour ramp, or for each such share of the rows.
const BANDS: usize = 256;
const NO_MARK: u16 = u16::MAX;

pub(super) struct CellSpread {
    /// Each row's mark.
    homes: Vec<u16>,
    bands: Vec<Bands>,
    /// Bands to a row, in 32 bits after the point. `None` if the colours of a ramp decide the bands.
    bands_per_row: Option<u64>,
    /// Whether every row weighs 1, as it does in a plain count.
    is_unweighted: bool,
}

/// The bands of one mark.
struct Bands {
    /// Where each starts along the mark, and where the last one ends.
    edges: [f32; BANDS + 1],
    /// The share of the mark that a weight of one takes.
    share_per_weight: f64,
    /// How many times as long as it is wide the mark is.
    aspect: f32,
}

impl CellSpread {
    pub const MOST_MARKS: usize = NO_MARK as usize;

    pub fn new(set: &MarkSet) -> Self {
        let rows = set.chart.rows();
        let mut homes = vec![NO_MARK; rows];
        for (mark, index) in set.marks.iter().zip(0..NO_MARK) {
            mark.rows.iter().for_each(|&row| homes[row as usize] = index);
        }
        let bands_per_row = (!set.chart.coloring.is_ramp()).then(|| ((BANDS as u64) << 32) / rows.max(1) as u64);
        let is_unweighted = set.measure.column.is_none() && set.chart.weights.is_none() && !set.chart.is_part();
        let spread = Self { homes, bands: Vec::new(), bands_per_row, is_unweighted };
        let bands = set.marks.par_iter().enumerate().map(|(index, mark)| spread.bands_of(set, mark, set.aspect(index)));
        Self { bands: bands.collect(), ..spread }
    }

    fn bands_of(&self, set: &MarkSet, mark: &Mark, aspect: f32) -> Bands {
        let mut weights = [0.0; BANDS];
        mark.rows.iter().for_each(|&row| weights[self.band(set, row as usize)] += self.weight(set, row as usize));
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let mut edges = [0.0; BANDS + 1];
        let mut passed = 0.0;
        for (edge, weight) in edges[1..].iter_mut().zip(weights) {
            passed += weight;
            *edge = (passed / total) as f32;
        }
        Bands { edges, share_per_weight: 1.0 / total, aspect }
    }

    #[inline]
    fn weight(&self, set: &MarkSet, row: usize) -> f64 {
        if self.is_unweighted { 1.0 } else { set.weight_of(row as u32) }
    }

    #[inline]
    fn band(&self, set: &MarkSet, row: usize) -> usize {
        match self.bands_per_row {
            Some(bands_per_row) => ((row as u64 * bands_per_row) >> 32) as usize,
            None => set.chart.coloring.code(row).into(),
        }
    }

    #[inline]
    pub fn mark_of(&self, row: usize) -> Option<usize> {
        self.homes.get(row).filter(|&&home| home != NO_MARK).map(|&home| home.into())
    }

    /// The cell of one of a mark's rows. It is as nearly square as the mark allows.
    #[inline]
    pub fn cell(&self, set: &MarkSet, mark: usize, row: usize) -> Cell {
        let Bands { edges, share_per_weight, aspect } = &self.bands[mark];
        let share = (self.weight(set, row) * share_per_weight) as f32;
        let width = (share * aspect).sqrt().max(share).min(1.0);
        let length = share / width.max(f32::MIN_POSITIVE);
        let bits = hash(2, row as u64);
        let chance = |shift: u32| f32::from((bits >> shift) as u16) / 65536.0;
        let band = self.band(set, row);
        let start = lerp(edges[band], edges[band + 1], chance(0)) * (1.0 - length);
        let side = chance(16) * (1.0 - width);
        [[start, start + length], [side, side + width]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::{Chart, Measure};
    use crate::data::{Column, Table};
    use crate::layout::Rect;
    use crate::marks::{Color, Coordinates, Key, Member};
    use crate::views::Encoding;

    #[test]
    fn cells_fill_their_marks_evenly_in_the_order_of_the_rows_with_areas_in_proportion() {
        const ROWS: u32 = 60_000;
        let amount = |row: u32| f64::from(1 + row / 20_000);
        let table = Table::new(vec![Column::numbers("amount", (0..ROWS).map(amount).collect())]).unwrap();
        let chart = Chart::of_table(table, Default::default()).unwrap();
        let bar = Rect::new(0.0, 0.0, 30.0, 90.0);
        let mut set = MarkSet::new(&chart, Measure::sum_of(Some(0)), Encoding::Length(1), Coordinates::Cartesian(bar));
        for first in 0..2 {
            let key = Key::from_iter([Member::new("remainder", &first.to_string())]);
            set.marks.push(Mark::new(key, (first..ROWS).step_by(3).collect(), Color::default(), bar.into()));
        }
        let spread = CellSpread::new(&set);
        assert_eq!([3, 4, 5, 60_000].map(|row| spread.mark_of(row)), [Some(0), Some(1), None, None]);

        let total: f64 = set.marks[1].rows.iter().map(|&row| amount(row)).sum();
        let mut passed = 0.0;
        let mut quarters = [0.0; 4];
        for &row in set.marks[1].rows.iter() {
            let [[start, end], [left, right]] = spread.cell(&set, 1, row as usize);
            let area = f64::from((end - start) * (right - left));
            assert!((area * total / amount(row) - 1.0).abs() < 1e-3);
            assert!((f64::from(start) - passed / total).abs() < 0.015 && end <= 1.0 && right <= 1.0);
            passed += amount(row);
            quarters[((left + right) * 2.0) as usize] += area;
        }
        assert!(quarters.iter().all(|share| (share - 0.25).abs() < 0.015), "{quarters:?}");
    }
}
