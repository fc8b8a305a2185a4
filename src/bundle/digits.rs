//! Chooses the columns of a large table that travel with only the decimals that a page shows of them.
//!
//! A float has 16 digits, and a tooltip shows about half. The rest is noise that no compression shrinks. It is dropped
//! only from columns whose values are shown one at a time. Sums, means and values between two times could round another
//! way, so their columns stay exact.

use rayon::prelude::*;

use crate::chart::Measure;
use crate::data::{Column, Grid, Grids, Numbers, Table};
use crate::layout::CellFormat;
use crate::spec::states::{states_of, step_of};
use crate::spec::{Show, Spec, ViewKind, pairs};

/// With fewer rows, the player is most of the page, and every digit is kept.
const FEWEST_ROWS: usize = 100_000;
/// The fewest cells across a column's range. A dot then stays within a pixel of its place at a zoom of 10,000.
const FEWEST_CELLS: f64 = 1e7;

/// A grid for each column that can do with one.
pub(super) fn grids(spec: &Spec, table: &Table) -> Grids {
    let Some(exact) = exact_columns(spec, table).filter(|_| table.rows() >= FEWEST_ROWS) else { return Grids::new() };
    let others = table.columns().iter().enumerate().filter(|(index, _)| !exact.contains(index));
    others.filter_map(|(_, column)| Some((column.name().to_owned(), grid_of(column)?))).collect()
}

/// The columns that something is computed from, or that have a format of the user's. `None` if any column may be one.
fn exact_columns(spec: &Spec, table: &Table) -> Option<Vec<usize>> {
    let states = match &spec.show {
        Show::Morph(_) => vec![spec.clone()],
        Show::Story(_) => states_of(spec),
        _ => return None,
    };
    let mut names = Vec::new();
    for state in &states {
        let chart = &state.chart;
        let plays_time = chart.time.is_some() || step_of(state).is_some_and(|step| step.time.is_some());
        let has_statistics = chart.trend.is_some() || !chart.rules.is_empty() || !chart.bands.is_empty();
        if plays_time || has_statistics || chart.reduced {
            return None;
        }
        names.extend([&chart.color, &chart.label, &chart.weight, &chart.split, &chart.key].into_iter().flatten());
        names.extend(state.look.number_formats.keys());
        for view in state.views() {
            match view.kind {
                ViewKind::Scatter | ViewKind::Map => {}
                kind if pairs::has_axes([kind; 2]) => {}
                // These choose no column by themselves once they are given one.
                ViewKind::Bar | ViewKind::Pie | ViewKind::Donut if !view.columns.is_empty() => {
                    names.extend(&view.columns);
                }
                _ => return None,
            }
        }
    }
    let measures: Option<Vec<Measure>> = names.into_iter().map(|name| Measure::named(table, name).ok()).collect();
    Some(measures?.into_iter().filter_map(|measure| measure.column).collect())
}

/// It has the decimals that are shown, and enough more that a reader who zooms in sees no lattice.
fn grid_of(column: &Column) -> Option<Grid> {
    let CellFormat::Fixed { decimals: shown, .. } = CellFormat::of(column) else { return None };
    let numbers = column.as_numbers().filter(|numbers| !matches!(numbers, Numbers::Decimal { .. }))?;
    let (min, max) = column.range()?;
    let widest_cell = (narrow_gap(numbers)? / 4.0).min((max - min) / FEWEST_CELLS);
    let decimals = shown.max((0.5 / widest_cell).log10().ceil() as usize);
    let grid = (decimals <= Grid::MOST_DECIMALS).then(|| Grid::new(decimals, (min, max)))?;
    let mut present = numbers.iter().filter(|value| !value.is_nan());
    present.any(|value| grid.cell_of(value).is_some()).then_some(grid)
}

/// The lower quartile of the gaps between neighbouring values. It is small where they lie in tight clusters.
fn narrow_gap(numbers: &Numbers) -> Option<f64> {
    let mut values = Vec::from_iter(numbers.iter().filter(|value| !value.is_nan()));
    values.par_sort_unstable_by(f64::total_cmp);
    let mut gaps = Vec::from_iter(values.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0));
    let quartile = gaps.len().checked_sub(1)? / 4;
    Some(*gaps.select_nth_unstable_by(quartile, f64::total_cmp).1)
}
