//! Cuts a column of numbers or times into bins. A value on an edge belongs to the bin above.
//!
//! Unless a width, a domain or a trim says otherwise, the bins cover only the bulk of the values. What lies far out in
//! a tail goes into an open bin at that end, so that one outlier cannot squeeze all the rest into a single bar.

use super::domains::{Scaling, extremes};
use super::weights::Weights;
use crate::data::{Column, ColumnKind, Unit};
use crate::layout::period::DAY;
use crate::layout::{
    CellFormat, Interval, Scale, Tick, compact, count, decimal, decimals_of, least_by, on_calendar, tick_label,
};
use crate::spec::{ChartSpec, MOST_BINS};
use crate::{Error, Result};

/// Whole numbers that span no more than this get a bin each.
const MOST_SINGLE_VALUES: f64 = 40.0;

/// What is asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Binning {
    count: Option<usize>,
    width: Option<String>,
    /// About how many to make if neither is asked for. `None` suits a histogram.
    pub usual: Option<usize>,
}

impl Binning {
    pub fn of(settings: &ChartSpec) -> Self {
        Self { count: settings.bins, width: settings.bin_width.clone(), usual: None }
    }

    /// For views that have room for only so many groups.
    #[must_use]
    pub fn usually(self, count: usize) -> Self {
        Self { usual: Some(count), ..self }
    }

    pub fn is_asked(&self) -> bool {
        self.count.is_some() || self.width.is_some()
    }
}

/// From one edge up to the next. An open end is infinite. A bin of no width holds the upper end of a domain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bin {
    pub from: f64,
    pub to: f64,
}

impl Bin {
    /// Whether it lies along the scale, and not beyond one of its ends.
    pub fn is_closed(&self) -> bool {
        self.from.is_finite() && self.to.is_finite() && self.from < self.to
    }
}

#[derive(Clone)]
pub(crate) struct Bins {
    /// There are at least two.
    edges: Vec<f64>,
    /// From the first edge to the last.
    pub scale: Scale,
    /// The least and the greatest value that any bin holds, open ones included.
    limits: [f64; 2],
    /// `None` if the bins are even on a log scale.
    interval: Option<Interval>,
    /// Whether the values and the edges are all whole numbers.
    is_whole: bool,
    /// Whether the bin below the first edge holds just the values of zero or less.
    holds_non_positive: bool,
    format: CellFormat,
}

impl Bins {
    pub(super) fn new(column: &Column, weights: Option<&Weights>, scaling: Scaling, binning: &Binning) -> Result<Self> {
        let scale = scaling.scale(column)?;
        let (mut min, mut max) = scale.domain().unwrap_or_default();
        let has_open_ends = !scaling.is_zoomed() && binning.width.is_none();
        let least = min;
        if has_open_ends {
            [min, max] = bulk(column, weights, &scale);
        }
        let is_whole = column.kind() == ColumnKind::Number && column.unit() == Unit::Plain && column.is_whole();
        let present = (column.rows() - column.missing()) as f64;
        let weighed = weights.map(|own| own.sum((0..column.rows()).filter(|&row| column.number(row).is_some())));
        // Only whole weights count rows.
        let present = weighed.filter(|sum| sum.fract() == 0.0).map_or(present, |sum| sum.max(present));
        let usual = (present.cbrt() * 2.0).clamp(8.0, 50.0) as usize;
        let wanted = binning.count.or(binning.usual).unwrap_or(usual);
        let interval = match &binning.width {
            Some(width) => Some(given_width(width, column, max - min)?),
            None if scaling.is_log && max / min >= 8.0 => None,
            None if is_whole && max - min < MOST_SINGLE_VALUES && binning.count.or(binning.usual).is_none() => {
                Some(Interval::exactly(1.0))
            }
            None => {
                Some(single_dates(column, max - min, binning).unwrap_or_else(|| round_width(column, min, max, wanted)))
            }
        };
        let mut edges = interval.map_or_else(|| log_edges(min, max, wanted), |own| own.edges(min, max, column.clock()));
        if edges.last().is_none_or(|&last| last <= max && last < f64::MAX) {
            let cause = format!("the values of '{}' have too few digits for bins this narrow", column.name());
            return Err(Error::setting(cause));
        }
        if scaling.is_log && edges[0] <= 0.0 {
            edges[0] = least;
        }
        let mut limits = [f64::NEG_INFINITY, f64::INFINITY];
        if scaling.is_zoomed() {
            // A trim takes whole bins, so that each holds all that its name says. A domain cuts them.
            let [from, to] = scaling.domain.filter(|_| scaling.trim == 0.0).unwrap_or(limits);
            edges[0] = edges[0].max(from);
            if to.is_finite() && to > edges[0] {
                edges.retain(|&edge| edge < to);
                edges.push(to);
            }
            let last = edges[edges.len() - 1];
            limits = [edges[0], if to == last { last } else { last.next_down() }];
        }
        Ok(Self {
            scale: scale.between(edges[0], edges[edges.len() - 1]),
            is_whole: is_whole && edges.iter().all(|edge| edge.fract() == 0.0),
            holds_non_positive: scaling.is_log && edges[0] <= least,
            format: CellFormat::of(column).zoomed(min, max),
            edges,
            limits,
            interval,
        })
    }

    /// Whether they all have one width, as they do over a narrow range even on a log scale.
    pub fn are_even(&self) -> bool {
        self.interval.is_some()
    }

    /// With the one below the first edge and the one from the last edge up, which may well be empty.
    pub fn all(&self) -> impl Iterator<Item = Bin> + '_ {
        let last = self.edges[self.edges.len() - 1];
        let below = Bin { from: f64::NEG_INFINITY, to: if self.holds_non_positive { 0.0 } else { self.edges[0] } };
        let closed = self.edges.windows(2).map(|pair| Bin { from: pair[0], to: pair[1] });
        [below].into_iter().chain(closed).chain([Bin { from: last, to: self.limits[1].max(last) }])
    }

    /// Which of `all` holds a value, unless it lies outside the domain.
    pub fn index_of(&self, value: f64) -> Option<usize> {
        (self.limits[0]..=self.limits[1]).contains(&value).then(|| self.edges.partition_point(|&edge| edge <= value))
    }

    /// It says what the bin holds: whole numbers and dates by the first and the last of them.
    pub fn name(&self, bin: Bin, column: &Column) -> String {
        let edge = |value: f64| self.edge_name(value, column);
        if bin.from.is_infinite() {
            return if self.holds_non_positive { "≤ 0".into() } else { format!("< {}", edge(bin.to)) };
        }
        if !bin.is_closed() {
            return format!("{} {}", if bin.from == bin.to { '=' } else { '≥' }, edge(bin.from));
        }
        let on = |instant: f64, pattern: &str| on_calendar(column.clock().wall(instant), pattern);
        let dates = |pattern: &str| [bin.from, bin.to - 1.0].map(|instant| on(instant, pattern));
        let [first, last] = match self.interval {
            Some(Interval::Months(3)) => {
                let month: u8 = on(bin.from, "%m").parse().unwrap_or(1);
                return format!("Q{} {}", month.div_ceil(3), on(bin.from, "%Y"));
            }
            Some(Interval::Months(months)) => dates(if months % 12 == 0 { "%Y" } else { "%b %Y" }),
            Some(Interval::Milliseconds(length)) if length % DAY == 0.0 => dates("%Y-%m-%d"),
            _ if self.is_whole => [bin.from, bin.to - 1.0].map(|value| self.format.value(value)),
            _ => [bin.from, bin.to].map(edge),
        };
        if first == last {
            return first;
        }
        let has_dashes = [&first, &last].iter().any(|end| end.contains(['-', '−', ' ']));
        format!("{first}{}{last}", if has_dashes { " to " } else { "–" })
    }

    fn edge_name(&self, value: f64, column: &Column) -> String {
        let (min, max) = self.scale.domain().unwrap_or_default();
        let is_cut = self.limits.contains(&value) || (self.scale.is_log() && value == min);
        match self.interval {
            _ if column.kind() == ColumnKind::Time || column.unit() != Unit::Plain => self.format.value(value),
            Some(interval) if !is_cut => tick_label(value, interval, min.abs().max(max.abs()), column),
            Some(_) => self.format.value(value),
            None => compact(value, 3),
        }
    }

    /// About `count` of the edges, or the middles of bins that hold one whole number each.
    pub fn ticks(&self, column: &Column, count: usize) -> Vec<Tick> {
        let is_edge = |tick: &Tick| self.edges.binary_search_by(|edge| edge.total_cmp(&tick.value)).is_ok();
        let mut round = (count.div_ceil(2)..=count).rev().map(|count| self.scale.ticks(column, count));
        let mut ticks = round.find(|ticks| ticks.len() > 1 && ticks.iter().all(is_edge)).unwrap_or_else(|| {
            let label = |value: f64| match self.interval.filter(|_| column.kind() == ColumnKind::Time) {
                Some(interval) => tick_label(value, interval, 0.0, column),
                None => self.edge_name(value, column),
            };
            let edges = self.edges.iter().step_by(self.edges.len().div_ceil(count.max(1) + 1));
            edges.map(|&value| Tick { value, unit: self.scale.unit(value) as f32, label: label(value) }).collect()
        });
        if self.is_whole && self.interval == Some(Interval::exactly(1.0)) {
            ticks.iter_mut().for_each(|tick| tick.unit = self.scale.unit(tick.value + 0.5) as f32);
            ticks.retain(|tick| tick.unit < 1.0);
        }
        ticks
    }
}

/// The values that closed bins should cover: all of them, but for a tail that would take much of the axis.
fn bulk(column: &Column, weights: Option<&Weights>, scale: &Scale) -> [f64; 2] {
    /// How far beyond its quartiles the bulk may reach, as a multiple of the distance between them.
    const REACH: f64 = 8.0;
    let (min, max) = scale.domain().unwrap_or_default();
    let shares = [0.01, 0.25];
    let ends = weights.map_or_else(|| extremes(column, min, &shares), |own| own.extremes(column, min, &shares));
    let [percentiles, quartiles] = ends[..] else { return [min, max] };
    let [[low, high], [first, third]] = [percentiles, quartiles].map(|ends| ends.map(|end| scale.unit(end)));
    let fence = if third > first { REACH * (third - first) } else { f64::INFINITY };
    let low = low.max(first - fence);
    let high = high.min(third + fence);
    // A tail is cut only if it is longer than half of the bulk.
    let is_long = |tail: f64| high > low && tail > (high - low) / 2.0;
    [if is_long(low) { scale.value(low) } else { min }, if is_long(1.0 - high) { scale.value(high) } else { max }]
}

/// The length along a column that a `text` gives. An error calls it `what`, and has `examples` of lengths of time.
pub(super) fn given_length(text: &str, column: &Column, what: &str, examples: &str) -> Result<Interval> {
    let is_time = column.kind() == ColumnKind::Time;
    let wanted = if is_time { &format!("a length of time, such as {examples}") } else { "a positive number" };
    let refusal = || Error::setting(format!("{what} '{}' must be {wanted}, not '{text}'", column.name()));
    Interval::parse(text, column).ok_or_else(refusal)
}

fn given_width(text: &str, column: &Column, span: f64) -> Result<Interval> {
    let name = column.name();
    let interval = given_length(text, column, "the bin width for", "15min, 1d or 1y")?;
    let bins = span / interval.length();
    if bins > MOST_BINS as f64 {
        return Err(Error::setting(format!(
            "a bin width of {text} would make {} bins of '{name}', and a chart can show {}; widen them, or narrow the domain",
            compact(bins, 2),
            count(MOST_BINS)
        )));
    }
    Ok(interval)
}

/// The values of about 500 evenly spaced rows.
fn sample(column: &Column) -> impl Iterator<Item = f64> {
    (0..column.rows()).step_by(column.rows().div_ceil(500).max(1)).filter_map(|row| column.number(row))
}

/// A round width for about so many bins, but none finer than the values are.
fn round_width(column: &Column, min: f64, max: f64, wanted: usize) -> Interval {
    let finest = match CellFormat::of(column) {
        CellFormat::Fixed { .. } => {
            decimal(1, -(sample(column).chain([min, max]).map(decimals_of).max().unwrap_or(0) as i32))
        }
        CellFormat::Time { clock, .. } if sample(column).all(|instant| clock.wall(instant) % DAY == 0.0) => DAY,
        _ => 0.0,
    };
    // A step must also be large enough to change the largest value.
    let rough = ((max / 2.0 - min / 2.0) / wanted as f64 * 2.0).max(finest).max(min.abs().max(max.abs()) * 1e-14);
    Interval::near(rough.min(1e307), column).or_else(|| Interval::near(1.0, column)).unwrap_or(Interval::exactly(1.0))
}

/// A bin for each year or each month, if the dates are whole years or months and there are few of them. Wider bins
/// would hold one date at the ends and two between, which looks like a change in the data.
fn single_dates(column: &Column, span: f64, binning: &Binning) -> Option<Interval> {
    if column.kind() != ColumnKind::Time || binning.count.or(binning.usual).is_some() {
        return None;
    }
    let all = |pattern: &str, start: &str| {
        sample(column).all(|time| on_calendar(column.clock().wall(time), pattern) == start)
    };
    let months = if all("%m-%d %H:%M", "01-01 00:00") { 12 } else { all("%d %H:%M", "01 00:00").then_some(1)? };
    (span / (30.4 * DAY * months as f64) < MOST_SINGLE_VALUES).then_some(Interval::Months(months))
}

/// Round numbers that are nearly evenly spaced on a log scale (Renard's series), from `min` or below to past `max`.
fn log_edges(min: f64, max: f64, wanted: usize) -> Vec<f64> {
    const SERIES: [&[i128]; 4] =
        [&[100], &[100, 200, 500], &[100, 160, 250, 400, 630], &[100, 125, 160, 200, 250, 315, 400, 500, 630, 800]];
    let per_decade = wanted as f64 / (max.log10() - min.log10());
    let misfit = |series: &&[i128]| (series.len() as f64 / per_decade).ln().abs();
    let series = least_by(SERIES, misfit).unwrap_or(SERIES[0]);
    let stride = (1.0 / per_decade).round().max(1.0) as i32;
    let decades = ((min.log10().floor() as i32).div_euclid(stride) - 1..).map(|index| index * stride);
    let mut edges = Vec::new();
    for edge in decades.flat_map(|decade| series.iter().map(move |&digits| decimal(digits, decade - 2))) {
        if edge <= min {
            edges.clear();
        }
        edges.push(edge.min(f64::MAX));
        if edge > max {
            break;
        }
    }
    edges
}
