//! Rows that each happen once, and stay for a while or for good.

use std::ops::Range;

use rayon::prelude::*;

use crate::Result;
use crate::chart::Chart;
use crate::chart::bins::given_length;
use crate::layout::Interval;

pub(crate) struct Events {
    /// In order of time.
    pub rows: Vec<u32>,
    /// When each appears.
    times: Vec<f64>,
    /// How long each stays.
    pub(super) window: f64,
}

impl Events {
    /// If they `lead`, each appears at the time before its own.
    pub(super) fn new(chart: &Chart, column: usize, times: &[f64], lead: bool) -> Result<Self> {
        let column = chart.column_at(column);
        let length = |text: &String| given_length(text, column, "the window over", "90min or 1d").map(Interval::length);
        let window = chart.settings.window.as_ref().map_or(Ok(f64::INFINITY), length)?;
        let own = Self::sorted(times.iter().copied().zip(0..).collect(), window);
        Ok(if lead { Self { window, ..Self::leading(vec![own.rows], times) } } else { own })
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
        Self::sorted(appearances, f64::INFINITY)
    }

    fn sorted(mut appearances: Vec<(f64, u32)>, window: f64) -> Self {
        appearances.retain(|(time, _)| !time.is_nan());
        appearances.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (times, rows) = appearances.into_iter().unzip();
        Self { rows, times, window }
    }

    /// Those of `rows` that are later than a window ago, and not later than now.
    pub fn shown(&self, now: f64) -> Range<usize> {
        let until = |end: f64| self.times.partition_point(|&time| time <= end);
        until(now - self.window)..until(now)
    }
}
