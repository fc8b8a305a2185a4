//! Values along time: one point for each time of each line. Rows that share a point are aggregated.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Axis, Binning, Chart, Groups, Measure, Panels, Setting};
use crate::Result;
use crate::data::{Column, Table};
use crate::layout::{Scale, by_rank};
use crate::marks::Shared;
use crate::spec::ChartSpec;

#[derive(Clone)]
pub(crate) struct Series {
    /// `None` is the order of the rows.
    pub time: Option<Axis>,
    /// Each row has the value of its point.
    pub value: Axis,
    /// The first row of each point, by line and then by time.
    pub points: Shared<u32>,
    /// Each row's line: its category of the colour.
    lines: Shared<u32>,
    measure: Measure,
    is_binned: bool,
}

/// Each row's place among the points, if it is one.
struct PointRanks(Vec<Option<u32>>);

impl Series {
    pub fn new(chart: &Chart, time: Option<usize>, measure: Measure) -> Result<Self> {
        let whole = chart.across_parts(|whole, panels| Self::of_whole(whole, panels, time, measure))?;
        let Some(rows) = chart.whole_rows() else { return Ok(Self::clone(&whole)) };
        let ranks = chart.across_parts(|all, _| {
            let mut ranks = vec![None; all.rows()];
            whole.points.iter().zip(0..).for_each(|(&row, rank)| ranks[row as usize] = Some(rank));
            Ok(PointRanks(ranks))
        })?;
        let mut points =
            Vec::from_iter(rows.iter().zip(0..).filter_map(|(&row, own)| Some((ranks.0[row as usize]?, own))));
        points.sort_unstable();
        Ok(Self {
            time: whole.time.as_ref().map(|axis| axis.of_part(chart)),
            value: whole.value.of_part(chart),
            points: points.into_iter().map(|(_, row)| row).collect(),
            lines: rows.iter().map(|&row| whole.lines[row as usize]).collect(),
            ..*whole
        })
    }

    fn of_whole(chart: &Chart, panels: Option<&Panels>, time: Option<usize>, measure: Measure) -> Result<Self> {
        let binning = Binning::of(&chart.settings);
        let is_binned = binning.is_asked() && time.is_some_and(|time| chart.column_at(time).range().is_some());
        let axis_of = |time: usize| if is_binned { binned(chart, time, &binning) } else { chart.axis_of(time) };
        let time = time.map(axis_of).transpose()?;
        let lines = lines(chart);
        let ranks = time.as_ref().map(ranks);
        let panel = |row: u32| panels.and_then(|panels| Some(panels.homes[row as usize]?.0));
        let moment = |row: u32| ranks.as_ref().map_or(f64::from(row), |ranks| ranks[row as usize]);
        let mut order: Vec<_> =
            (0..chart.rows() as u32).map(|row| ((panel(row), lines[row as usize]), moment(row), row)).collect();
        order.retain(|(_, moment, _)| !moment.is_nan());
        order.par_sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let runs = || order.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        let points: Shared<u32> = runs().map(|run| run[0].2).collect();

        let is_aggregated =
            points.len() < order.len() || measure.is_explicit || (chart.weights.is_some() && time.is_some());
        let value = match measure.column.filter(|_| !is_aggregated) {
            Some(column) => chart.axis_of(column)?,
            None => {
                let mut values = vec![f64::NAN; chart.rows()];
                for rows in runs().map(|run| Vec::from_iter(run.iter().map(|point| point.2))) {
                    // A time with no value is a gap in the line, and not a sum of nothing.
                    let has_value =
                        |&row: &u32| measure.column.is_none_or(|at| chart.column_at(at).number(row as usize).is_some());
                    let amount = measure.of(chart, &rows).filter(|_| rows.iter().any(has_value));
                    rows.iter().for_each(|&row| values[row as usize] = amount.unwrap_or(f64::NAN));
                }
                let other = time.as_ref().map(|time| time.column);
                let (mut scaling, is_flipped) = measure.scaling(chart, other);
                scaling.trim = chart.settings.trim.unwrap_or(0.0) / 100.0;
                let values = measure.column_of(chart, &measure.title(chart), &values);
                // A trim is a share of the rows, and a cell stands for many.
                if let Some(cells) = chart.cells().filter(|_| scaling.trim > 0.0 && scaling.domain.is_none()) {
                    let least = if scaling.is_log { f64::MIN_POSITIVE } else { f64::MIN };
                    scaling.domain = cells.extremes(&values, least, &[scaling.trim]).first().copied();
                }
                let table = Table::new(vec![values])?;
                let column = measure.column.or(other).unwrap_or(0);
                Axis::new(column, (Arc::new(table), 0), scaling, is_flipped)?.checked()?
            }
        };
        Ok(Self { time, value, points, lines: lines.into(), measure, is_binned })
    }

    /// For the first row of each point, that of the point before it on its line, or itself if the line starts there.
    pub fn predecessors(&self) -> Vec<Option<u32>> {
        let mut before = vec![None; self.lines.len()];
        for line in self.points.chunk_by(|&a, &b| self.lines[a as usize] == self.lines[b as usize]) {
            let earlier = [&line[0]].into_iter().chain(line);
            line.iter().zip(earlier).for_each(|(&row, &last)| before[row as usize] = Some(last));
        }
        before
    }

    /// Whether its axis of time is the one that the chart is played through.
    pub fn is_played(&self, chart: &Chart) -> bool {
        let is_time =
            |axis: &Axis| chart.settings.time.as_deref() == Some(axis.data().name()) && axis.scale.domain().is_some();
        !self.is_binned && self.time.as_ref().is_some_and(is_time)
    }

    /// That axis, and how far the lines have come along it.
    pub fn head(&self, chart: &Chart) -> Option<(&Axis, f64)> {
        self.time.as_ref().zip(chart.now()).filter(|_| self.is_played(chart))
    }

    pub fn axes(&self) -> Vec<&Axis> {
        self.time.iter().chain([&self.value]).collect()
    }

    pub fn columns(&self) -> Vec<usize> {
        self.time.iter().map(|axis| axis.column).chain(self.measure.column).collect()
    }

    pub fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let bins = [ChartSpec::bins, ChartSpec::bin_width].into_iter().filter(|_| self.is_binned).collect();
        [Setting::of_axes(chart, &self.columns()), self.measure.heeds(chart), bins].concat()
    }

    /// The `label`, `x` and `y` of each point that is shown, and the `color` of its line if there are several.
    pub fn values(&self, chart: &Chart) -> Vec<Column> {
        let is_shown = |&row: &u32| self.axes().iter().all(|axis| axis.unit(row as usize).is_some());
        let is_reached = |&row: &u32| self.head(chart).is_none_or(|(time, now)| time.value(row as usize) <= Some(now));
        let rows: Vec<u32> = self.points.iter().copied().filter(is_shown).filter(is_reached).collect();
        let numbers = || Column::numbers("x", rows.iter().map(|&row| chart.file_row(row as usize) as f64).collect());
        let x = self.time.as_ref().map_or_else(numbers, |axis| axis.values_of("x", &rows));
        let is_named = self.points.len() == chart.rows() && !chart.is_part() && chart.label.is_some();
        let label = if is_named { chart.labels(&rows) } else { x.clone().renamed("label".into()) };
        let color = chart.color_column().filter(|_| !chart.coloring.names.is_empty());
        let color = color.map(|column| chart.column_at(column).of_rows(&rows).renamed("color".into()));
        [label, x, self.value.values_of("y", &rows)].into_iter().chain(color).collect()
    }
}

/// Each row's line: that of its key, or else of its colour. Categories that share the grey still have a line each.
fn lines(chart: &Chart) -> Vec<u32> {
    let key = chart.settings.time.as_ref().and(chart.settings.key.as_ref());
    if let Some(key) = key.and_then(|key| chart.table.index_of(key).ok()) {
        return super::keys::numbered(chart.column_at(key)).0;
    }
    match chart.color_column().and_then(|column| chart.column_at(column).as_codes()) {
        Some((codes, _)) => codes.to_vec(),
        None if chart.coloring.names.is_empty() => vec![0; chart.rows()],
        None => (0..chart.rows()).map(|row| chart.coloring.code(row).into()).collect(),
    }
}

/// What orders the rows along an axis, or NaN where it is missing.
fn ranks(axis: &Axis) -> Vec<f64> {
    let (Scale::Category { codes: order }, Some((codes, _))) = (&axis.scale, axis.data().as_codes()) else {
        return (0..axis.places.len()).map(|row| axis.value(row).unwrap_or(f64::NAN)).collect();
    };
    by_rank(codes, order, f64::NAN, f64::from)
}

/// An axis on which each row lies at the start of its bin. Rows in no closed bin keep their own time, outside it.
fn binned(chart: &Chart, time: usize, binning: &Binning) -> Result<Axis> {
    let column = chart.column_at(time);
    let mut starts: Vec<f64> = (0..chart.rows()).map(|row| column.number(row).unwrap_or(f64::NAN)).collect();
    let mut span = [f64::INFINITY, f64::NEG_INFINITY];
    for group in Groups::new(chart, time, binning)?.groups {
        let Some(bin) = group.bin.filter(|bin| bin.is_closed()) else { continue };
        group.rows.iter().for_each(|&row| starts[row as usize] = bin.from);
        span = [span[0].min(bin.from), span[1].max(bin.from)];
    }
    let mut scaling = chart.scaling(time);
    scaling.domain = scaling.domain.or(Some(span));
    let table = Table::new(vec![column.with_values(column.name(), &starts)])?;
    Axis::new(time, (Arc::new(table), 0), scaling, chart.is_flipped(time))
}
