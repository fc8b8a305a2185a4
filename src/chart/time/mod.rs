//! Rows through time. With a key, the rows of each key are one mark that moves. Without one, each row is an event.

mod contenders;
mod events;
mod moment;
mod paths;
mod when;

use rayon::prelude::*;

pub(crate) use self::events::Events;
pub(crate) use self::paths::{Passage, Paths};
pub(crate) use self::when::When;
use super::{Chart, Measure, keys};
use crate::data::{MISSING_CODE, Table};
use crate::layout::counted;
use crate::marks::MOST_ROWS;
use crate::message::Message;
use crate::spec::ChartSpec;
use crate::{Error, Result};

/// How a view shows rows through time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Playing {
    Rows,
    /// Each row's mark depends on that row alone, and needs a value in these columns.
    Placed(Vec<usize>),
    Aggregated(Measure),
    /// It has all its times in view, and is drawn as far as they have come. If it `leads`, it is also given each line's
    /// next row, to grow toward.
    Series {
        leads: bool,
    },
}

pub(crate) enum Course {
    Paths(Paths),
    Events(Events),
}

pub(crate) struct Timeline {
    column: usize,
    /// The columns that a moment has values in.
    shown: Vec<usize>,
    pub when: When,
    pub course: Course,
    /// Whether events appear before their times.
    pub is_leading: bool,
    pub warnings: Vec<String>,
    /// If only some keys can be seen while it plays.
    pub(super) contenders: Option<Vec<u32>>,
}

impl Timeline {
    /// `columns` are those that the view shows.
    pub fn new(chart: &Chart, playing: &Playing, columns: Vec<usize>) -> Result<Self> {
        let settings = &chart.settings;
        let unnamed = || Error::setting("no column of times is named; give the chart a `time`");
        let column = chart.table.index_of(settings.time.as_ref().ok_or_else(unnamed)?)?;
        let times = When::times_of(chart.column_at(column))?;
        let are_events = settings.window.is_some() || settings.cumulative;
        let key = settings.key.as_ref().filter(|_| !are_events).map(|name| chart.table.index_of(name)).transpose()?;
        if key == Some(column) {
            return Err(Error::setting("the key and the time must be different columns"));
        }
        let needed = match playing {
            Playing::Placed(columns) => columns.clone(),
            Playing::Aggregated(measure) => Vec::from_iter(measure.column),
            _ => Vec::new(),
        };
        let is_leading = *playing == Playing::Series { leads: true };
        let course = match (key, playing) {
            (Some(key), Playing::Series { leads: true }) => {
                Course::Events(Events::leading(Paths::runs(chart, key, &times, &[]).0, &times))
            }
            (Some(key), Playing::Rows | Playing::Placed(_) | Playing::Aggregated(_)) => {
                Course::Paths(Paths::new(chart, key, &times, &needed, playing)?)
            }
            _ => Course::Events(Events::new(chart, column, &times, is_leading)?),
        };
        let gapped = [Some(column), key].into_iter().flatten().map(|own| chart.column_at(own));
        let left_out = |column: &crate::data::Column| {
            format!("'{}' is missing in {}, which are never shown", column.name(), counted(column.missing(), "row"))
        };
        let warnings = gapped.filter(|column| column.missing() > 0).map(left_out).collect();
        let mut stops = match &course {
            Course::Paths(paths) => paths.times.clone(),
            Course::Events(_) => times.into_iter().filter(|time| !time.is_nan()).collect(),
        };
        stops.dedup();
        stops.par_sort_unstable_by(f64::total_cmp);
        stops.dedup();
        let others = [chart.color_column(), chart.label, chart.weights.as_ref().map(|weights| weights.column)];
        let shown = columns.into_iter().chain(others.into_iter().flatten()).collect();
        let when = When::new(chart.column_at(column), stops)?;
        Ok(Self { column, shown, when, course, is_leading, warnings, contenders: None })
    }

    /// For a race of the `top` groups of a column, by a measure. It pays where those are the keys, and are very many.
    pub fn keep_contenders(&mut self, chart: &Chart, group: usize, measure: Measure, top: usize) {
        let is_by_key = chart.settings.key.as_deref() == Some(chart.column_at(group).name())
            && chart.column_at(group).as_codes().is_some();
        let pays = |paths: &&Paths| is_by_key && chart.weights.is_none() && paths.len() > MOST_ROWS;
        // A bar that has just been passed is still on its way out.
        let of = |(paths, column)| contenders::contenders(chart, paths, &self.when, column, 4 * top);
        self.contenders = self.paths().filter(pays).zip(measure.column).map(of);
    }

    /// How many keys are there at a time, if a moment may not have them all.
    pub fn keys_alive(&self, now: f64) -> Option<usize> {
        self.paths().filter(|_| self.contenders.is_some()).map(|paths| paths.alive(now))
    }

    pub fn paths(&self) -> Option<&Paths> {
        if let Course::Paths(paths) = &self.course { Some(paths) } else { None }
    }

    /// Its rows by key and then by time, or else by time.
    pub fn order(&self) -> &[u32] {
        match &self.course {
            Course::Paths(paths) => &paths.rows,
            Course::Events(events) => &events.rows,
        }
    }

    /// Whether a row of its chart is an event that is on show.
    pub fn shows(&self, chart: &Chart, row: usize, now: f64) -> bool {
        let Course::Events(events) = &self.course else { return false };
        let column = chart.column_at(self.column);
        let time = column.as_codes().map_or_else(|| column.number(row), |(ranks, _)| Some(ranks[row].into()));
        time.is_some_and(|time| now - events.window < time && time <= now)
    }

    /// About the most rows that are on show at once.
    pub fn most_shown(&self) -> usize {
        let shown = |now: f64| match &self.course {
            Course::Paths(paths) => paths.alive(now),
            Course::Events(events) => events.shown(now).len(),
        };
        let samples = if self.paths().is_some() { 9 } else { 500 };
        self.when.samples(self.when.span(), samples).into_iter().map(shown).max().unwrap_or(0).max(1)
    }
}

/// Where nothing says how rows pass through time, a column that has each value once at a time is the key. If there is
/// none, they add up. Gives a note of the choice.
pub(super) fn choose_course(table: &Table, settings: &mut ChartSpec) -> Option<Message> {
    let time = table.index_of(settings.time.as_ref()?).ok()?;
    if settings.key.is_some() || settings.window.is_some() || settings.cumulative {
        return None;
    }
    let times = When::times_of(&table.columns()[time]).ok()?;
    let is_key = |&index: &usize| {
        let column = &table.columns()[index];
        let repeats = column.as_codes().is_some_and(|(_, names)| names.len() * 2 <= table.rows());
        let mut seen = std::collections::HashSet::with_hasher(foldhash::fast::FixedState::default());
        let mut is_new = |(&key, time): (&u32, &f64)| key == MISSING_CODE || seen.insert((key, time.to_bits()));
        index != time
            && repeats
            && column.missing() * 2 < table.rows()
            && keys::numbered(column).0.iter().zip(&times).all(&mut is_new)
    };
    settings.key = (0..table.columns().len()).find(is_key).map(|index| table.columns()[index].name().to_owned());
    settings.cumulative = settings.key.is_none();
    Some(Message::note(match &settings.key {
        Some(key) => {
            message![format!("'{key}' has each value once at a time, so it is the key"); ChartSpec::key, " chooses another"]
        }
        None => message![
            "the rows are taken as events, and all so far are shown";
            ChartSpec::window, " or ", ChartSpec::key, " shows them otherwise"
        ],
    }))
}
