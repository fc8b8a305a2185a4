//! Rows that each happen once, and stay for a while or for good.

use std::ops::Range;

use rayon::prelude::*;

use crate::Result;
use crate::chart::Chart;
use crate::chart::bins::given_length;
use crate::data::{Clock, Column};
use crate::layout::{Interval, is_month_end};

pub(crate) struct Events {
    /// In order of time.
    pub rows: Vec<u32>,
    /// When each appears.
    times: Vec<f64>,
    stay: Stay,
}

/// How long an event is on show.
#[derive(Clone, Copy)]
enum Stay {
    ForGood,
    Window(Interval, Clock),
    /// A window that moves only as events happen. From one month's end to the next, it then holds as many months.
    SteppedWindow(Interval, Clock),
    UntilNextTime,
}

impl Events {
    /// If they `lead`, each appears at the time before its own.
    pub(super) fn new(chart: &Chart, times: &[f64], lead: bool) -> Result<Self> {
        let stay = match (&chart.settings.window, chart.time_column()) {
            (Some(text), Some(column)) => window(text, chart.column_at(column), times)?,
            _ => Stay::ForGood,
        };
        let own = Self::sorted(times.iter().copied().zip(0..).collect(), stay);
        Ok(if lead { Self { stay, ..Self::leading(vec![own.rows], times) } } else { own })
    }

    /// Each time shows its own rows, until the next.
    pub(super) fn snapshots(times: &[f64]) -> Self {
        Self::sorted(times.iter().copied().zip(0..).collect(), Stay::UntilNextTime)
    }

    pub fn stay_for_good(&self) -> bool {
        matches!(self.stay, Stay::ForGood)
    }

    /// Each row of these runs, which are in order of time, appears at the time before its own in its run.
    pub(super) fn leading(runs: Vec<Vec<u32>>, times: &[f64]) -> Self {
        let mut appearances = Vec::new();
        for run in &runs {
            let mut before = run.first().map_or(0.0, |&row| times[row as usize]);
            for same in run.chunk_by(|&a, &b| times[a as usize] == times[b as usize]) {
                appearances.extend(same.iter().map(|&row| (before, row)));
                before = times[same[0] as usize];
            }
        }
        Self::sorted(appearances, Stay::ForGood)
    }

    fn sorted(mut appearances: Vec<(f64, u32)>, stay: Stay) -> Self {
        appearances.retain(|(time, _)| !time.is_nan());
        appearances.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (times, rows) = appearances.into_iter().unzip();
        Self { rows, times, stay }
    }

    /// The events on show are later than the first of these times, and not later than the second.
    pub fn period(&self, now: f64) -> [f64; 2] {
        let latest = || self.times[..self.until(now)].last().copied().unwrap_or(now);
        let start = match self.stay {
            Stay::ForGood => f64::NEG_INFINITY,
            Stay::Window(length, clock) => length.before(now, clock),
            Stay::SteppedWindow(length, clock) => length.before(latest(), clock),
            Stay::UntilNextTime => latest().next_down(),
        };
        [start, now]
    }

    /// Which of `rows` are on show.
    pub fn shown(&self, now: f64) -> Range<usize> {
        let [start, end] = self.period(now).map(|time| self.until(time));
        start.min(end)..end
    }

    fn until(&self, end: f64) -> usize {
        self.times.partition_point(|&time| time <= end)
    }
}

fn window(text: &str, column: &Column, times: &[f64]) -> Result<Stay> {
    let years = ["years", "year", "y"].iter().find_map(|unit| text.trim().strip_suffix(unit));
    let text = years.filter(|_| column.holds_years()).map_or(text, str::trim);
    let (length, clock) = (given_length(text, column, "the window over", "90min or 1d")?, column.clock());
    let is_of_month_ends = || times.iter().all(|&time| time.is_nan() || is_month_end(clock.wall(time)));
    let is_stepped = matches!(length, Interval::Months(_)) && is_of_month_ends();
    Ok(if is_stepped { Stay::SteppedWindow(length, clock) } else { Stay::Window(length, clock) })
}
