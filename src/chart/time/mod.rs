//! Rows through time.
//!
//! One rule holds for every view: at a time of the data, a moment has the numbers of the still chart of that time's
//! rows, and between two times those numbers move evenly. Only `Gaps` adds to them, and what it adds is marked.
//! Events are the other course: each row happens once, and stays for a while or for good.

mod blend;
mod contenders;
mod events;
mod guess;
mod moment;
mod paths;
mod pools;
mod sketch;
mod strata;
mod tracks;
mod when;

use glam::Vec2;
use rayon::prelude::*;

pub(super) use self::blend::{Blend, mix};
pub(crate) use self::events::Events;
pub(super) use self::guess::choose_course;
pub(crate) use self::paths::{Passage, Paths};
use self::pools::Pools;
pub(crate) use self::sketch::{Kinds, Sketch, Sketcher, Sketching};
pub(super) use self::strata::Digest;
pub(crate) use self::when::{Now, When};
use super::{Chart, Keys, Measure};
use crate::layout::counted;
use crate::marks::MOST_ROWS;
use crate::message::Message;
use crate::spec::{ChartSpec, Gaps, Sort};
use crate::{Error, Result};

/// How a view shows rows through time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Playing {
    Rows,
    /// Each row's mark depends on that row alone, and needs a value in these `columns`. One may be a `longitude`.
    Placed {
        columns: Vec<usize>,
        longitude: Option<usize>,
    },
    /// Its marks are what the rows amount to, in the `groups` of some columns.
    Aggregated {
        groups: Vec<usize>,
        measure: Measure,
    },
    /// It has all its times in view, and is drawn as far as they have come. If it `leads`, it is also given each line's
    /// next row, to grow toward.
    Series {
        leads: bool,
    },
    /// Its rows cannot be blended, so it steps from each time's rows to the next's.
    Stepped,
}

pub(crate) enum Course {
    Paths(Paths),
    Events(Events),
}

pub(crate) struct Timeline {
    column: usize,
    /// The columns that a moment has values in.
    shown: Vec<usize>,
    longitude: Option<usize>,
    pub when: When,
    pub course: Course,
    /// If the rows of its paths are aggregated.
    pools: Option<Pools>,
    /// How long a mark takes to come and to go.
    fade: f64,
    /// Whether any number could be an estimate, and whether those look different.
    has_estimates: bool,
    marks_estimates: bool,
    pub notes: Vec<Message>,
    /// If only some keys can be seen while it plays.
    pub(super) contenders: Option<Vec<u32>>,
}

impl Timeline {
    /// `columns` are those that the view shows.
    pub fn new(chart: &Chart, playing: &Playing, columns: Vec<usize>) -> Result<Self> {
        let unnamed = || Error::setting("no column of times is named; give the chart a `time`");
        let column = chart.time_column().ok_or_else(unnamed)?;
        let times = When::times_of(chart.column_at(column))?;
        let (course, pools) = course_of(chart, playing, &times, &columns)?;
        let mut stops = Vec::from_iter(times.into_iter().filter(|time| !time.is_nan()));
        if let Course::Paths(paths) = &course {
            // Times before the first value and after the last have nothing to show.
            let [first, last] = [f64::min, f64::max].map(|end| paths.times.iter().copied().fold(f64::NAN, end));
            stops.retain(|time| (first..=last).contains(time));
        }
        stops.dedup();
        stops.par_sort_unstable_by(f64::total_cmp);
        stops.dedup();
        let when = When::new(chart.column_at(column), stops)?;
        let others = [chart.color_column(), chart.label, chart.weights.as_ref().map(|weights| weights.column)];
        let mut timeline = Self {
            column,
            shown: columns.into_iter().chain(others.into_iter().flatten()).collect(),
            longitude: if let Playing::Placed { longitude, .. } = playing { *longitude } else { None },
            // A bar that is shrinking away would lead a race for the least.
            fade: if chart.ranks_least() { 0.0 } else { when.fade() },
            has_estimates: false,
            marks_estimates: false,
            notes: Vec::new(),
            contenders: None,
            when,
            course,
            pools,
        };
        timeline.take_stock(chart);
        Ok(timeline)
    }

    /// Finds what is left out and what is estimated, and says so.
    fn take_stock(&mut self, chart: &Chart) {
        let times = chart.column_at(self.column);
        if times.missing() > 0 {
            let rows = counted(times.missing(), "row");
            self.notes.push(format!("'{}' is missing in {rows}, which are never shown", times.name()).into());
        }
        let Course::Paths(paths) = &self.course else { return };
        if chart.settings.gaps == Some(Gaps::Zero) && paths.gaps != Gaps::Zero {
            let zero = ChartSpec::gaps.with_value("zero");
            self.notes.push(message![zero, " is for sums and other aggregates; this view leaves a gap out"]);
        }
        if !paths.repeats.is_empty() {
            let rows = counted(paths.repeats.len(), "row");
            self.notes.push(format!("a key is repeated at one time in {rows}, and each has a mark of its own").into());
        }
        let skips = paths.skips(self.when.stops(self.when.span()));
        let has_blanks = self.pools.is_none() && self.shown.iter().any(|&own| chart.column_at(own).missing() > 0);
        self.has_estimates = paths.gaps != Gaps::Drop && (skips > 0 || has_blanks);
        self.marks_estimates = self.has_estimates && (self.pools.is_some() || skips <= 4 * paths.rows.len());
        let fate = match paths.gaps {
            Gaps::Bridge => "interpolated",
            Gaps::Hold => "held at the last value",
            Gaps::Zero => "counted as zero",
            Gaps::Drop => return,
        };
        if skips > 0 {
            let marked = if self.marks_estimates { ", and marked as estimated" } else { "" };
            let verb = if skips == 1 { "is" } else { "are" };
            self.notes.push(Message::note(message![
                format!("{} that keys skip {verb} {fate}{marked}", counted(skips, "value"));
                ChartSpec::gaps, " chooses bridge, hold, drop or zero"
            ]));
        }
    }

    /// For a race of the `top` groups of a column, by a measure. It pays where those are the keys, and are very many.
    pub fn keep_contenders(&mut self, chart: &Chart, group: usize, measure: Measure, top: usize) {
        let is_by_key = chart.key == [group] && chart.column_at(group).as_codes().is_some();
        let is_plain = is_by_key && chart.weights.is_none() && !chart.ranks_least();
        let pays = |paths: &&Paths| paths.len() > MOST_ROWS && paths.rows_a_stop() == 1.0 && paths.gaps == Gaps::Bridge;
        // A bar that has just been passed is still on its way out.
        let of = |(paths, column)| contenders::contenders(chart.column_at(column), paths, &self.when, 4 * top);
        self.contenders = self.paths().filter(|_| is_plain).filter(pays).zip(measure.column).map(of);
    }

    pub fn now(&self, time: f64) -> Now {
        Now { fade: self.fade, ..self.when.now(time) }
    }

    pub fn paths(&self) -> Option<&Paths> {
        if let Course::Paths(paths) = &self.course { Some(paths) } else { None }
    }

    pub fn events(&self) -> Option<&Events> {
        if let Course::Events(events) = &self.course { Some(events) } else { None }
    }

    /// Its rows by key and then by time, or else by time.
    pub fn order(&self) -> &[u32] {
        match &self.course {
            Course::Paths(paths) => &paths.rows,
            Course::Events(events) => &events.rows,
        }
    }

    /// Whether a row of its chart is later than the `start`, and not later than `now`.
    pub fn is_within(&self, chart: &Chart, row: usize, [start, now]: [f64; 2]) -> bool {
        let column = chart.column_at(self.column);
        let time = column.as_codes().map_or_else(|| column.number(row), |(ranks, _)| Some(ranks[row].into()));
        time.is_some_and(|time| start < time && time <= now)
    }

    /// Whether its keys move round the world.
    pub fn is_on_globe(&self) -> bool {
        self.longitude.is_some() && self.paths().is_some()
    }

    /// Whether the way from a stop to the next, which is this step on the screen, passes the edge of a map.
    pub fn leaves_map(&self, chart: &Chart, stop: usize, on_screen: Vec2) -> bool {
        let longitude = |stop: usize| chart.column_at(self.longitude?).number(*self.order().get(stop)? as usize);
        longitude(stop).zip(longitude(stop + 1)).is_some_and(|ends| tracks::leaves_map(ends.into(), on_screen))
    }

    /// About the most rows that are on show at once.
    pub fn most_shown(&self) -> usize {
        let shown = |time: f64| match &self.course {
            Course::Paths(paths) => (paths.alive(self.now(time)) as f64 * paths.rows_a_stop()) as usize,
            Course::Events(events) => events.shown(time).len(),
        };
        let samples = if self.paths().is_some() { 9 } else { 500 };
        self.when.samples(self.when.span(), samples).into_iter().map(shown).max().unwrap_or(0).max(1)
    }
}

fn course_of(chart: &Chart, playing: &Playing, times: &[f64], columns: &[usize]) -> Result<(Course, Option<Pools>)> {
    let are_events = chart.settings.window.is_some() || chart.settings.cumulative;
    if !are_events && chart.time_column().is_some_and(|time| chart.key.contains(&time)) {
        return Err(Error::setting("the key and the time must be different columns"));
    }
    let keys = if are_events { None } else { chart.keys(&chart.key) };
    let course = match (playing, keys) {
        (Playing::Series { leads: true }, Some(keys)) => {
            Course::Events(Events::leading(paths::runs(chart, &keys, times, |_| true), times))
        }
        (Playing::Series { leads }, _) => Course::Events(Events::new(chart, times, *leads)?),
        _ if are_events => Course::Events(Events::new(chart, times, false)?),
        (Playing::Aggregated { groups, measure }, keys) => {
            let (pools, paths) = Pools::new(chart, keys, times, groups, *measure);
            return Ok((Course::Paths(paths), Some(pools)));
        }
        (Playing::Rows, Some(keys)) => Course::Paths(tracks::paths(chart, keys, times, [&[], columns])?),
        (Playing::Placed { columns: placing, .. }, Some(keys)) => {
            Course::Paths(tracks::paths(chart, keys, times, [placing, columns])?)
        }
        _ => Course::Events(Events::snapshots(times)),
    };
    Ok((course, None))
}

impl Chart {
    /// The column that it is played through.
    pub fn time_column(&self) -> Option<usize> {
        self.table.index_of(self.settings.time.as_ref()?).ok()
    }

    /// The keys of the file rows: those of some columns, or with none, the rows of a table that was wide.
    pub(super) fn keys(&self, columns: &[usize]) -> Option<Keys> {
        let table = &self.structure.table;
        if columns.is_empty() { guess::wide_keys(table, self.time_column()?) } else { Some(Keys::of(table, columns)) }
    }

    /// Whether its `top` groups are the smallest.
    pub fn ranks_least(&self) -> bool {
        self.settings.top.is_some() && self.settings.sort == Some(Sort::Ascending)
    }

    /// How many keys are there, if it is a moment that does not have them all.
    pub fn keys_alive(&self) -> Option<usize> {
        let timeline = self.timeline().filter(|timeline| timeline.contenders.is_some())?;
        Some(timeline.paths()?.alive(timeline.now(self.now()?)))
    }
}
