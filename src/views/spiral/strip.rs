//! A series as tiles along a track.

use rayon::prelude::*;

use crate::chart::{Axis, Chart, Series};
use crate::data::ColumnKind;
use crate::layout::period;
use crate::marks::{Color, Shared, TrackTile};

/// Times and values, and how they become tiles. All but the series is the same in every panel.
#[derive(Clone)]
pub(super) struct Strip {
    pub series: Series,
    /// A panel's rows among all the rows, whose order stands for time if no column does.
    whole_rows: Option<Shared<u32>>,
    pub is_time: bool,
    pub first: f64,
    /// From the first time to the end of the last bar.
    pub span: f64,
    /// The usual step, which is the width of a bar.
    pub step: f64,
    /// The greatest size of a value.
    pub tallest: f64,
    /// The sizes that are palest and strongest. The rare extremes lie beyond them, or all else would look alike.
    pub sizes: [f64; 2],
    /// The period that was found in the data.
    pub detected: Option<f64>,
}

/// A value, unless it lies outside its axis's domain. A strip has no log scales.
fn within(axis: &Axis, value: Option<f64>) -> Option<f64> {
    value.filter(|&value| axis.is_log() || (0.0..=1.0).contains(&axis.scale.unit(value)))
}

impl Strip {
    /// `None` if no row has both a time and a value.
    pub fn new(chart: &Chart, series: Series) -> Option<Self> {
        let whole = chart.across_parts(|whole, _| Ok(Self::measured(whole.rows(), &series))).ok()?;
        Some(Self { series, whole_rows: chart.whole_rows().cloned(), ..*whole.as_ref().as_ref()? })
    }

    fn measured(rows: usize, series: &Series) -> Option<Self> {
        let number = |axis: &Axis, row: usize| within(axis, axis.data().number(row));
        let point = |row: usize| {
            let time = series.time.as_ref().map_or(Some(row as f64), |time| number(time, row))?;
            Some((time, number(&series.value, row)?))
        };
        let is_in_view = |&(time, value): &(f64, f64)| {
            series.time.iter().all(|axis| within(axis, Some(time)).is_some())
                && within(&series.value, Some(value)).is_some()
        };
        let mut points: Vec<(f64, f64)> = match &series.held {
            Some(held) => held.points.iter().copied().filter(is_in_view).collect(),
            None => (0..rows).filter_map(point).collect(),
        };
        points.par_sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        points.dedup();
        let (first, last) =
            points.first().zip(points.last()).filter(|(first, last)| (last.0 - first.0).abs() < 1e300)?;
        let is_time = series.time.as_ref().is_some_and(|time| time.data().kind() == ColumnKind::Time);
        let step = period::usual_step(&points).unwrap_or(1.0);
        let mut sizes: Vec<f64> = points.iter().map(|(_, value)| value.abs()).collect();
        sizes.par_sort_by(f64::total_cmp);
        let rare = sizes.len() / 100;
        let (min, max) = series.value.scale.domain().unwrap_or_default();
        let has_one_sign = points.iter().all(|(_, value)| value * first.1 > 0.0);
        Some(Self {
            series: series.clone(),
            whole_rows: None,
            is_time,
            first: first.0,
            span: last.0 - first.0 + step,
            step,
            tallest: sizes[sizes.len() - 1].max(max).max(-min),
            sizes: [if has_one_sign { sizes[rare] } else { 0.0 }, sizes[sizes.len() - 1 - rare]],
            detected: period::detect(&points, is_time),
        })
    }

    pub fn point(&self, row: usize) -> Option<(f64, f64)> {
        let order = self.whole_rows.as_ref().map_or(row as f64, |rows| rows[row].into());
        let time = self.series.time.as_ref().map_or(Some(order), |time| within(time, time.value(row)))?;
        Some((time, within(&self.series.value, self.series.value.value(row))?))
    }

    pub fn color(&self, chart: &Chart, value: f64) -> Color {
        let [least, greatest] = self.sizes;
        let strength =
            if greatest > least { ((value.abs() - least) / (greatest - least)).clamp(0.0, 1.0) } else { 1.0 };
        chart.inks.diverging.at(0.5 + 0.5 * (strength.copysign(value) as f32))
    }

    /// That of a value, unless a column or a brush colours the row.
    fn color_of(&self, chart: &Chart, row: usize, value: f64) -> Color {
        if chart.is_selected(row) && chart.coloring.is_plain() { self.color(chart, value) } else { chart.color_of(row) }
    }

    /// A bar is centred on the track. It is as tall as its value, and in the spiral as tall as a turn.
    pub fn tile(&self, chart: &Chart, row: usize) -> Option<TrackTile> {
        let (time, value) = self.point(row)?;
        let color = self.color_of(chart, row, value);
        let half = (value.abs() / self.tallest.max(f64::MIN_POSITIVE)) as f32 / 2.0;
        let along = [0.0, self.step].map(|end| ((time - self.first + end) / self.span) as f32);
        Some(TrackTile { along, across: [[-half, half], [-0.5, 0.5]], color })
    }

    /// Which bar a time falls in, if each is so many steps wide.
    pub fn bar_of(&self, time: f64, steps: u64) -> f64 {
        ((time - self.first) / (self.step * steps as f64) + 1e-6).floor()
    }

    /// One bar for each run of so many steps: as tall as the tallest in it, and in the colour of their mean.
    pub fn merged(&self, chart: &Chart, rows: &[u32], steps: u64) -> Vec<TrackTile> {
        let width = self.step * steps as f64;
        let point = |row: &u32| self.point(*row as usize).unwrap_or_default();
        let moment = |row: &u32| self.bar_of(point(row).0, steps);
        let bar = |run: &[u32]| {
            let rank = |row: &u32| (chart.is_selected(*row as usize), point(row).1.abs().to_bits());
            let tallest = *run.iter().max_by_key(|row| rank(row))? as usize;
            let means = || run.iter().filter_map(|&row| self.series.mean_at(chart, row as usize));
            let points = means().map(|(_, points)| points).sum::<usize>() as f64;
            let mean = means().map(|(mean, count)| mean * (count as f64 / points)).sum();
            let along = [0.0, 1.0].map(|end| ((moment(&run[0]) + end) * width / self.span).min(1.0) as f32);
            Some(TrackTile { along, color: self.color_of(chart, tallest, mean), ..self.tile(chart, tallest)? })
        };
        let mut runs = Vec::new();
        let mut rest = rows;
        // Runs are long where rows are many, so their ends are searched for.
        while let Some(first) = rest.first().map(moment) {
            let most = (steps as usize + 1).min(rest.len());
            let within = if rest.get(most).is_some_and(|row| moment(row) == first) { rest } else { &rest[..most] };
            let run;
            (run, rest) = rest.split_at(within.partition_point(|row| moment(row) <= first).max(1));
            runs.push(run);
        }
        runs.into_par_iter().with_min_len(64).filter_map(bar).collect()
    }
}
