//! Values along time: one point for each time of each line. Rows that share a point are aggregated.

use std::sync::Arc;

use rayon::prelude::*;

use super::lines::Lines;
use super::time::When;
use super::{Axis, Binning, Chart, Groups, Keys, Measure, Panels, Playing, Setting, Sketching};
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
    pub lines: Lines,
    pub measure: Measure,
    is_binned: bool,
    /// Whether its values are what several rows amount to.
    is_aggregated: bool,
    /// If rows of different times share a point, so that each moment has values of its own: where each row lies along x.
    places: Option<Arc<[f64]>>,
    /// At such a moment: the points of all the others.
    pub held: Option<Arc<Held>>,
    /// That of the whole chart, if it is of a part.
    whole: Option<Arc<Self>>,
}

/// Each row's place among the points, if it is one.
struct PointRanks(Vec<Option<u32>>);

/// The points of moments from throughout a run, and a scale for them.
pub(crate) struct Held {
    pub points: Vec<(f64, f64)>,
    axis: Axis,
}

/// Rows in the order of their points.
struct Points(Vec<((Option<u8>, u32), f64, u32)>);

impl Points {
    /// `place_of` gives a row's panel and line, and where it lies along x or NaN.
    fn new(chart: &Chart, place_of: impl Fn(usize) -> ((Option<u8>, u32), f64)) -> Self {
        let placed = (0..chart.rows()).map(|row| (place_of(row), row)).map(|((line, x), row)| (line, x, row as u32));
        let mut order = Vec::from_iter(placed.filter(|(_, x, _)| !x.is_nan()));
        order.par_sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Self(order)
    }

    /// The rows of each point.
    fn each(&self) -> impl Iterator<Item = impl Iterator<Item = u32>> {
        self.0.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).map(|run| run.iter().map(|own| own.2))
    }

    fn first_rows(&self) -> Shared<u32> {
        self.each().filter_map(|mut rows| rows.next()).collect()
    }

    /// For each row, what its point amounts to.
    fn amounts(&self, chart: &Chart, measure: Measure) -> Vec<f64> {
        let mut values = vec![f64::NAN; chart.rows()];
        for rows in self.each().map(Vec::from_iter) {
            // A time with no value is a gap in the line, and not a sum of nothing.
            let has_value =
                |&row: &u32| measure.column.is_none_or(|at| chart.column_at(at).number(row as usize).is_some());
            let amount = measure.of(chart, &rows).filter(|_| rows.iter().any(has_value));
            rows.iter().for_each(|&row| values[row as usize] = amount.unwrap_or(f64::NAN));
        }
        values
    }
}

impl Series {
    pub fn new(chart: &Chart, time: Option<usize>, measure: Measure) -> Result<Self> {
        let whole = chart.across_parts(|whole, panels| Self::of_whole(whole, panels, time, measure))?;
        let Some(rows) = chart.whole_rows() else { return Ok(Self::clone(&whole)) };
        let time = whole.time.as_ref().map(|axis| axis.of_part(chart));
        let lines = whole.lines.of_part(rows);
        if let Some(points) = whole.points_of_moment(chart) {
            let held = chart.across_parts(|_, _| whole.held_for(chart))?;
            let value = held.axis.holding(&points.amounts(chart, measure))?;
            return Ok(Self {
                time,
                value,
                points: points.first_rows(),
                lines,
                held: Some(held),
                whole: Some(whole.clone()),
                ..Self::clone(&whole)
            });
        }
        let ranks = chart.across_parts(|all, _| {
            let mut ranks = vec![None; all.rows()];
            whole.points.iter().zip(0..).for_each(|(&row, rank)| ranks[row as usize] = Some(rank));
            Ok(PointRanks(ranks))
        })?;
        let mut points =
            Vec::from_iter(rows.iter().zip(0..).filter_map(|(&row, own)| Some((ranks.0[row as usize]?, own))));
        points.sort_unstable();
        let points = points.into_iter().map(|(_, row)| row).collect();
        Ok(Self {
            time,
            value: whole.value.of_part(chart),
            points,
            lines,
            whole: Some(whole.clone()),
            ..Self::clone(&whole)
        })
    }

    pub fn whole(&self) -> &Self {
        self.whole.as_deref().unwrap_or(self)
    }

    /// Whether each moment adds up its own rows, so that its points have other values than the whole chart's.
    pub fn changes_with_time(&self) -> bool {
        self.is_aggregated && self.places.is_some()
    }

    fn of_whole(chart: &Chart, panels: Option<&Panels>, x: Option<usize>, measure: Measure) -> Result<Self> {
        let binning = Binning::of(&chart.settings);
        let is_binned = binning.is_asked() && x.is_some_and(|time| chart.column_at(time).range().is_some());
        let axis_of = |time: usize| if is_binned { binned(chart, time, &binning) } else { chart.axis_of(time) };
        let time = x.map(axis_of).transpose()?;
        let lines = Lines::new(chart, x, measure);
        let ranks = time.as_ref().map(ranks);
        let panel = |row: usize| panels.and_then(|panels| Some(panels.homes[row]?.0));
        let along = |row: usize| ranks.as_ref().map_or(row as f64, |ranks| ranks[row]);
        let order = Points::new(chart, |row| ((panel(row), lines.of_rows[row]), along(row)));
        let points = order.first_rows();
        let is_aggregated =
            points.len() < order.0.len() || measure.is_explicit || (chart.weights.is_some() && time.is_some());
        let value = match measure.column.filter(|_| !is_aggregated) {
            Some(column) => chart.axis_of(column)?,
            None => axis_of_amounts(chart, measure, x, &measure.title(chart), &order.amounts(chart, measure))?,
        };
        let mixes_times = chart.time_column().is_some_and(|played| is_binned || x != Some(played));
        let places = ranks.filter(|_| mixes_times).map(Into::into);
        let lines = lines.with_names(chart, |row| value.value(row));
        Ok(Self { time, value, points, lines, measure, is_binned, is_aggregated, places, held: None, whole: None })
    }

    /// Those of a moment's own rows, unless it can take them from the whole chart, which this series is of.
    fn points_of_moment(&self, moment: &Chart) -> Option<Points> {
        let (places, rows) = self.places.as_ref().zip(moment.whole_rows()).filter(|_| moment.now().is_some())?;
        let place_of = |row: usize| ((None, self.lines.of_rows[rows[row] as usize]), places[rows[row] as usize]);
        Some(Points::new(moment, place_of))
    }

    fn held_for(&self, chart: &Chart) -> Result<Held> {
        let (measure, mut points) = (self.measure, Vec::new());
        let mut is_aggregated = measure.is_explicit || chart.weights.is_some();
        for (own, moment) in chart.siblings().filter_map(|moment| Some((self.points_of_moment(&moment)?, moment))) {
            let (amounts, rows) = (own.amounts(&moment, measure), own.first_rows());
            is_aggregated |= rows.len() < own.0.len();
            let x = |row: usize| self.time.as_ref()?.value(moment.whole_rows()?[row] as usize);
            let point = |&row: &u32| (x(row as usize).unwrap_or(0.0), amounts[row as usize]);
            points.extend(rows.iter().map(point).filter(|(_, amount)| !amount.is_nan()));
        }
        let bare = measure.column.filter(|_| !is_aggregated).map(|own| chart.column_at(own).name().to_owned());
        let title = bare.unwrap_or_else(|| measure.title(chart));
        let amounts = Vec::from_iter(points.iter().map(|(_, amount)| *amount).chain(points.is_empty().then_some(0.0)));
        let x = self.time.as_ref().map(|axis| axis.column);
        Ok(Held { axis: axis_of_amounts(chart, measure, x, &title, &amounts)?, points })
    }

    /// Along the time that is played, or along the way of each key, it is drawn so far. Along any other column each
    /// time has a curve of its own.
    pub fn playing(&self, chart: &Chart) -> Playing {
        let whole = chart.whole();
        let x = self.time.as_ref().map(|axis| axis.column).filter(|&x| Some(x) != whole.time_column());
        let is_way = |(x, time): (usize, usize)| {
            let is_once_at_a_time =
                || !Keys::of(&whole.table, &whole.key).repeat_within(&When::ranks_of(whole.column_at(time)));
            self.lines.are_keyed() && !whole.key.is_empty() && !whole.key.contains(&x) && is_once_at_a_time()
        };
        match x.zip(whole.time_column()).filter(|&own| !is_way(own)) {
            Some((x, _)) => Playing::Aggregated {
                groups: self.lines.columns().iter().copied().chain([x]).collect(),
                measure: self.measure,
            },
            None => Playing::Series { leads: self.is_played(chart) },
        }
    }

    /// Which rows a sketch of it needs. `point` gives a point's kind, and the value by which those of a kind are
    /// ranked. Where each moment has amounts of its own, it has a row for every point instead.
    pub fn sketching(
        &self,
        chart: &Chart,
        has_both_ends: bool,
        point: impl Fn(usize) -> Option<(u32, Option<f64>)>,
    ) -> Option<Sketching> {
        // A point has the colour of its first row, which a sketch may lack.
        if chart.selection.is_some() || (self.is_aggregated && chart.coloring.is_ramp()) {
            return None;
        }
        if let Some(places) = self.places.as_ref().filter(|_| self.changes_with_time()) {
            let lines = Keys::of_codes(
                self.lines.of_rows.to_vec(),
                self.lines.of_rows.iter().max().map_or(0, |&last| last as usize + 1),
            );
            let points = lines.and(places.iter().map(|x| (x + 0.0).to_bits()));
            let kinds = points.of_rows.into_iter().zip(places.iter()).map(|(point, x)| (!x.is_nan()).then_some(point));
            return Some(Sketching::Amounts { kinds: kinds.collect(), measure: self.measure });
        }
        let (mut kinds, mut values) = (vec![None; chart.rows()], vec![None; chart.rows()]);
        for row in self.points.iter().map(|&row| row as usize) {
            let Some((kind, value)) = point(row) else { continue };
            kinds[row] = Some(kind);
            values[row] = value;
        }
        Some(Sketching::Extremes { kinds, values, has_both_ends })
    }

    /// The mean value of the points that a point stands for in a sketch, and their number. Otherwise its own value, and 1.
    pub fn mean_at(&self, chart: &Chart, row: usize) -> Option<(f64, usize)> {
        match chart.sketch_of_examples().map(|sketch| sketch.digest(row)) {
            Some(digest) => Some((digest.mean()?, digest.valued)),
            None => Some((self.value.value(row)?, 1)),
        }
    }

    /// How many points there are, with those that a sketch leaves out.
    pub fn points_stood_for(&self, chart: &Chart) -> usize {
        match chart.sketch_of_examples() {
            Some(sketch) => self.points.iter().map(|&row| sketch.digest(row as usize).rows).sum(),
            None => self.points.len(),
        }
    }

    /// The points of each line.
    pub fn each_line(&self) -> impl Iterator<Item = &[u32]> {
        self.points.chunk_by(|&a, &b| self.lines.of_rows[a as usize] == self.lines.of_rows[b as usize])
    }

    /// For the first row of each point, that of the point before it on its line, or itself if the line starts there.
    pub fn predecessors(&self) -> Vec<Option<u32>> {
        let mut before = vec![None; self.lines.of_rows.len()];
        for line in self.each_line() {
            let earlier = [&line[0]].into_iter().chain(line);
            line.iter().zip(earlier).for_each(|(&row, &last)| before[row as usize] = Some(last));
        }
        before
    }

    /// Whether its axis of time is the one that the chart is played through.
    fn is_played(&self, chart: &Chart) -> bool {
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

    /// The `label`, `x` and `y` of each point that is shown, and the `color` and the `key` of its line.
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
        let keys = || Column::texts("key", rows.iter().map(|&row| self.lines.name(chart, row as usize)));
        let details = [color, self.lines.are_keyed().then(keys), chart.estimates(rows.chunks(1))];
        [label, x, self.value.values_of("y", &rows)].into_iter().chain(details.into_iter().flatten()).collect()
    }
}

/// An axis for what points amount to. `x` is the column along the other axis.
fn axis_of_amounts(chart: &Chart, measure: Measure, x: Option<usize>, title: &str, amounts: &[f64]) -> Result<Axis> {
    let (mut scaling, is_flipped) = measure.scaling(chart, x);
    scaling.trim = chart.settings.trim.unwrap_or(0.0) / 100.0;
    let values = measure.column_of(chart, title, amounts);
    // A trim is a share of the rows, and a cell stands for many.
    let is_trimmed = scaling.trim > 0.0 && scaling.domain.is_none() && !chart.is_part();
    if let Some(cells) = chart.cells().filter(|_| is_trimmed) {
        let least = if scaling.is_log { f64::MIN_POSITIVE } else { f64::MIN };
        scaling.domain = cells.extremes(&values, least, &[scaling.trim]).first().copied();
    }
    let table = Table::new(vec![values])?;
    Axis::new(measure.column.or(x).unwrap_or(0), (Arc::new(table), 0), scaling, is_flipped)?.checked()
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
