//! The times of a run: reading them, writing them, and going evenly from one to another.

use crate::data::{Column, ColumnKind, MISSING_CODE, Unit};
use crate::layout::period::DAY;
use crate::layout::{CellFormat, Notation, least_by, on_calendar};
use crate::spec::ChartSpec;
use crate::{Error, Result};

pub(crate) struct When {
    /// With no rows.
    column: Column,
    /// The different times that there are, in order. There is at least one.
    stops: Vec<f64>,
    /// For instants: how they are written. It says no more than they do, nor what would change too fast to read.
    pattern: &'static str,
    format: CellFormat,
}

/// A time, and where it lies among those of the data.
#[derive(Clone, Copy)]
pub(crate) struct Now {
    pub time: f64,
    /// The times of the data before it and after it. If it is one of those, both are itself.
    pub ends: [f64; 2],
    /// How far it is from the one to the other.
    pub share: f64,
    /// How long a mark takes to come and to go.
    pub fade: f64,
}

impl Now {
    /// What has these values at its ends.
    pub fn between(self, [before, after]: [f64; 2]) -> f64 {
        before + (after - before) * self.share
    }
}

impl When {
    /// Each row's time, or NaN. Categories that have an order count by their rank.
    pub(super) fn times_of(column: &Column) -> Result<Vec<f64>> {
        if column.as_codes().is_some() && !column.is_ordered() {
            return Err(Error::setting(message![
                format!("'{}' holds text, which cannot be played through", column.name());
                "give it an order with ", ChartSpec::categories.with_value(format!("{}=file", column.name()))
            ]));
        }
        Ok(Self::ranks_of(column))
    }

    /// The same for any column. Categories that have no order count as they first appear.
    pub(in crate::chart) fn ranks_of(column: &Column) -> Vec<f64> {
        let rank = |&code: &u32| if code == MISSING_CODE { f64::NAN } else { code.into() };
        match column.as_numbers() {
            Some(times) => times.iter().collect(),
            None => column.as_codes().unwrap_or_default().0.iter().map(rank).collect(),
        }
    }

    pub(super) fn new(column: &Column, stops: Vec<f64>) -> Result<Self> {
        let (Some(first), Some(last)) = (stops.first(), stops.last()) else {
            return Err(Error::setting(format!("no row has both a '{}' and the values to show", column.name())));
        };
        let sample = || stops.iter().step_by(stops.len().div_ceil(200)).map(|&stop| column.clock().wall(stop));
        let all = |pattern: &str, start: &str| sample().all(|wall| on_calendar(wall, pattern) == start);
        let days = (last - first) / DAY;
        let pattern = match column.kind() {
            ColumnKind::Time if days > 14_600.0 || all("%m-%d %H:%M", "01-01 00:00") => "%Y",
            ColumnKind::Time if days > 1100.0 || all("%d %H:%M", "01 00:00") => "%b %Y",
            ColumnKind::Time if days > 20.0 || all("%H:%M:%S", "00:00:00") => "%Y-%m-%d",
            ColumnKind::Time if days > 1.0 => "%b %-d, %H:%M",
            ColumnKind::Time if days > 0.04 => "%H:%M",
            _ => "%H:%M:%S",
        };
        Ok(Self { column: column.picked(&[]), pattern, format: CellFormat::of(column), stops })
    }

    pub fn span(&self) -> [f64; 2] {
        [self.stops[0], self.stops[self.stops.len() - 1]]
    }

    /// The different times within a span.
    pub fn stops(&self, [a, b]: [f64; 2]) -> &[f64] {
        let first = self.stops.partition_point(|&stop| stop < a.min(b));
        &self.stops[first..self.stops.partition_point(|&stop| stop <= a.max(b)).max(first)]
    }

    /// The time so far through a span. One that only rounding keeps from a row's own time is that time.
    pub fn at(&self, [from, to]: [f64; 2], share: f64) -> f64 {
        let time = if share >= 1.0 { to } else { from * (1.0 - share) + to * share };
        let slack = (to - from).abs() * 1e-7;
        *least_by(self.stops([time - slack, time + slack]), |&stop| (stop - time).abs()).unwrap_or(&time)
    }

    /// With no time for marks to fade.
    pub(super) fn now(&self, time: f64) -> Now {
        let passed = self.stops.partition_point(|&stop| stop <= time);
        match (self.stops[..passed].last(), self.stops.get(passed)) {
            (Some(&last), Some(&next)) if last < time => {
                Now { time, ends: [last, next], share: (time - last) / (next - last), fade: 0.0 }
            }
            _ => Now { time, ends: [time; 2], share: 0.0, fade: 0.0 },
        }
    }

    /// Every time within a span if there are no more than `most`, and otherwise so many, evenly spaced.
    pub fn samples(&self, span: [f64; 2], most: usize) -> Vec<f64> {
        match self.stops(span) {
            stops if stops.len() <= most => stops.to_vec(),
            _ => (0..most).map(|sample| self.at(span, sample as f64 / (most - 1) as f64)).collect(),
        }
    }

    /// How long a mark takes to appear before its first time, and to go after its last.
    pub(super) fn fade(&self) -> f64 {
        let [first, last] = self.span();
        ((last - first) * 0.012).min((last - first) / self.stops.len() as f64 * 0.3)
    }

    /// `TIME` or `FROM..TO`, where an end may be open, `first` or `last`.
    pub fn parse(&self, text: &str) -> Result<[f64; 2]> {
        let [first, last] = self.span();
        let name = self.column.name();
        let time = |text: &str, open: f64| {
            let time = match (text.trim(), self.column.categories_in_order()) {
                ("", _) => Some(open),
                ("first", _) => Some(first),
                ("last", _) => Some(last),
                (text, Some(names)) => names.iter().position(|own| own == text).map(|rank| rank as f64),
                (text, None) if self.column.kind() == ColumnKind::Time => {
                    let period = self.column.periods().iter().find(|(_, label)| label == text);
                    period.map(|(start, _)| *start).or_else(|| self.column.parse_time(text))
                }
                (text, None) => self.column.parse_number(text),
            };
            time.filter(|time| (first..=last).contains(time)).ok_or_else(|| {
                let [first, last] = [first, last].map(|end| self.named(end).unwrap_or_else(|| self.column.format(end)));
                let text = text.trim();
                Error::setting(format!("'{text}' is not a time of '{name}', which runs from {first} to {last}"))
            })
        };
        let (from, to) = text.split_once("..").unwrap_or((text, text));
        Ok([time(from, first)?, time(to, last)?])
    }

    fn named(&self, time: f64) -> Option<String> {
        let period = self.column.periods().iter().rfind(|(start, _)| *start <= time).map(|(_, label)| label);
        period.or_else(|| self.column.categories_in_order()?.get(time as usize)).cloned()
    }

    /// Its `label`, in the user's notation.
    pub fn written(&self, time: f64, notation: &Notation) -> String {
        let is_whole = matches!(self.format, CellFormat::Fixed { decimals: 0, .. });
        notation.write(if is_whole { time.floor() } else { time }, || self.label(time))
    }

    /// As a clock shows it: a year stays on until the next one starts.
    pub fn label(&self, time: f64) -> String {
        self.named(time).unwrap_or_else(|| match self.format {
            CellFormat::Time { clock, .. } => on_calendar(clock.wall(time), self.pattern),
            CellFormat::Fixed { decimals: 0, .. } => self.format.padded(time.floor()),
            _ if self.column.unit() != Unit::Plain => self.format.brief(time),
            _ => self.format.padded(time),
        })
    }
}
