//! The lines of a series on top of each other, as the bands of an area chart.

use std::collections::BTreeMap;

use super::{Chart, Series, Sketching};
use crate::marks::Shared;

/// Points that lie closer than one of so many steps along the axis share a column, which has their mean.
const STEPS: f32 = 1500.0;
/// Past so many lines, those of one colour are one band.
const MOST_BANDS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Baseline {
    /// Negative values stack downward from it.
    Zero,
    /// Every column is 100 high.
    Percent,
    /// Every column is centred.
    Middle,
}

pub(crate) struct Band {
    pub rows: Shared<u32>,
    /// In each column: its lower and its upper edge.
    pub spans: Vec<[f64; 2]>,
}

pub(crate) struct Stacking {
    /// Where each column lies, in lengths of the axis, in order. Some may lie beyond its ends.
    pub columns: Vec<f32>,
    /// From the bottom up.
    pub bands: Vec<Band>,
    /// Whether some line skips a column, and is drawn straight across it.
    pub is_bridged: bool,
}

/// Out of view, columns are wider, and far out they are one.
fn step_of(unit: f32) -> i32 {
    let inside = unit.clamp(0.0, 1.0);
    (inside * STEPS + (unit - inside).clamp(-50.0, 50.0) * 200.0).round() as i32
}

/// Gives each column between two known ones the value on the straight line between them. Says whether there was any.
fn bridge(values: &mut [Option<f64>], columns: &[f32]) -> bool {
    let known = Vec::from_iter(values.iter().enumerate().filter_map(|(index, value)| Some((index, (*value)?))));
    for (&(first, from), &(last, to)) in known.iter().zip(known.iter().skip(1)) {
        for index in first + 1..last {
            let share = (columns[index] - columns[first]) / (columns[last] - columns[first]);
            values[index] = Some(from + (to - from) * f64::from(share));
        }
    }
    values.iter().flatten().count() > known.len()
}

impl Series {
    /// Where a row lies along the x axis, in lengths of that axis.
    pub fn across(&self, chart: &Chart, row: usize) -> Option<f32> {
        let Some(time) = &self.time else { return Some(chart.order(row)) };
        let unit = time.extended_unit(row)?;
        // Categories run from the left.
        Some(if time.is_flipped != time.scale.domain().is_none() { 1.0 - unit } else { unit })
    }
}

impl Stacking {
    /// A sketch has a row for each line in each column.
    pub fn sketching(series: &Series, chart: &Chart) -> Option<Sketching> {
        const LEAST_STEP: i32 = -(1 << 14);
        let kind = |row: usize| {
            let step = (step_of(series.across(chart, row)?) - LEAST_STEP) as u32;
            Some((series.lines.of_rows[row] << 15 | step, series.value.value(row)))
        };
        if series.each_line().nth(MOST_BANDS).is_some() { None } else { series.sketching(chart, false, kind) }
    }

    pub fn new(series: &Series, chart: &Chart, baseline: Baseline) -> Self {
        let point = |&row: &u32| Some((series.across(chart, row as usize)?, series.mean_at(chart, row as usize)?.0));
        let mut places = BTreeMap::<i32, (f64, f64)>::new();
        let each_place = Vec::from_iter(series.points.iter().filter_map(point).map(|(unit, _)| unit));
        for run in each_place.chunk_by(|a, b| step_of(*a) == step_of(*b)) {
            let (sum, count) = places.entry(step_of(run[0])).or_default();
            *sum += run.iter().copied().map(f64::from).sum::<f64>();
            *count += run.len() as f64;
        }
        let steps = Vec::from_iter(places.keys().copied());
        let columns = Vec::from_iter(places.into_values().map(|(sum, count)| (sum / count) as f32));

        let is_merged = series.each_line().nth(MOST_BANDS).is_some();
        let band_of = |row: usize| if is_merged { chart.coloring.code(row).into() } else { series.lines.of_rows[row] };
        // Where rows are counted or added up, a time with no rows has nothing.
        let adds_rows = series.points_stood_for(chart) < chart.rows_stood_for();
        let counts_zero = series.measure.is_additive() && (series.measure.column.is_none() || adds_rows);
        let mut bands = BTreeMap::<u32, (Vec<u32>, Vec<f64>)>::new();
        let mut is_bridged = false;
        for line in series.each_line() {
            let mut values = vec![None; columns.len()];
            let points = Vec::from_iter(line.iter().filter_map(point).map(|(unit, value)| (step_of(unit), value)));
            for run in points.chunk_by(|a, b| a.0 == b.0) {
                let mean = run.iter().map(|(_, value)| value).sum::<f64>() / run.len() as f64;
                values[steps.partition_point(|&step| step < run[0].0)] = Some(mean);
            }
            is_bridged |= !counts_zero && bridge(&mut values, &columns);
            let (_, sums) =
                bands.entry(band_of(line[0] as usize)).or_insert_with(|| (Vec::new(), vec![0.0; columns.len()]));
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value.unwrap_or(0.0));
        }
        for row in 0..chart.rows() {
            bands.entry(band_of(row)).and_modify(|(rows, _)| rows.push(row as u32));
        }
        // A band that the user has given a colour lies on the baseline, where it can be read best.
        let mut bands = Vec::from_iter(bands.into_values());
        bands.sort_by_cached_key(|(rows, _)| !series.lines.has_own_color(chart, rows[0] as usize));
        Self { bands: stacked(bands, columns.len(), baseline), columns, is_bridged }
    }

    /// The column that is nearest to a place along the axis.
    pub fn column_at(&self, unit: f32) -> Option<usize> {
        let after = self.columns.partition_point(|&own| own < unit);
        let near = (after.saturating_sub(1)..=after).filter(|&column| column < self.columns.len());
        crate::layout::least_by(near, |&column| (self.columns[column] - unit).abs())
    }

    /// The lowest and the highest edge in view.
    pub fn extent(&self) -> [f64; 2] {
        let in_view = |band: &'_ Band| {
            let spans = band.spans.iter().zip(&self.columns).filter(|(_, unit)| (0.0..=1.0).contains(*unit));
            spans.fold([0.0_f64; 2], |[low, high], (span, _)| [low.min(span[0]), high.max(span[1])])
        };
        self.bands.iter().map(in_view).fold([0.0; 2], |[low, high], own| [low.min(own[0]), high.max(own[1])])
    }
}

fn stacked(bands: Vec<(Vec<u32>, Vec<f64>)>, columns: usize, baseline: Baseline) -> Vec<Band> {
    let mut sides = vec![[0.0; 2]; columns];
    let mut stack = |(rows, values): (Vec<u32>, Vec<f64>)| {
        // A band that is nowhere above zero keeps below it, even where it is nothing.
        let is_below = values.iter().all(|&value| value <= 0.0);
        let span = |(value, [below, above]): (f64, &mut [f64; 2])| match value < 0.0 || is_below {
            true => [*below + value, std::mem::replace(below, *below + value)],
            false => [std::mem::replace(above, *above + value), *above],
        };
        Band { rows: rows.into(), spans: values.into_iter().zip(&mut sides).map(span).collect() }
    };
    let mut bands = Vec::from_iter(bands.into_iter().map(&mut stack));
    for band in &mut bands {
        for (span, [below, above]) in band.spans.iter_mut().zip(&sides) {
            *span = span.map(|edge| match baseline {
                Baseline::Zero => edge,
                Baseline::Percent => 100.0 * edge / (above - below).max(f64::MIN_POSITIVE),
                Baseline::Middle => edge - above.midpoint(*below),
            });
        }
    }
    bands
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bands_stack_on_both_sides_of_zero_and_fill_the_height_as_shares() {
        let spans = |baseline| {
            let bands = [vec![1.0, 3.0], vec![3.0, -1.0]].map(|values| (vec![0], values));
            Vec::from_iter(stacked(bands.into(), 2, baseline).into_iter().map(|band| band.spans))
        };
        assert_eq!(spans(Baseline::Zero), [[[0.0, 1.0], [0.0, 3.0]], [[1.0, 4.0], [-1.0, 0.0]]]);
        assert_eq!(spans(Baseline::Percent)[1], [[25.0, 100.0], [-25.0, 0.0]]);
        assert_eq!(spans(Baseline::Middle)[0], [[-2.0, -1.0], [-1.0, 2.0]]);
    }

    #[test]
    fn a_skipped_column_lies_on_the_line_between_its_neighbours() {
        let mut values = [None, Some(2.0), None, Some(10.0)];
        assert!(bridge(&mut values, &[0.0, 0.5, 0.625, 1.0]));
        assert_eq!(values, [None, Some(2.0), Some(4.0), Some(10.0)]);
    }
}
