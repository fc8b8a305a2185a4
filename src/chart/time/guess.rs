//! How rows pass through time, where the settings do not say.
//!
//! Adding up levels, such as populations, gives numbers that are nowhere in the data. So every other reading is tried
//! first, and only what is left is taken as a log of events.

use rayon::prelude::*;

use super::When;
use crate::chart::Keys;
use crate::data::{Column, ColumnKind, Table};
use crate::layout::period::DAY;
use crate::message::Message;
use crate::quoting::join_names;
use crate::spec::{ChartSpec, Role, Spec};

/// Keys of several columns are looked for among about so many rows.
const SAMPLE_ROWS: usize = 30_000;
/// And among the first so many columns that could be part of one.
const MOST_CANDIDATES: usize = 8;

/// Sets the key, or has the rows add up, or leaves both unset for a wide table or for snapshots. Gives a note of that.
pub(in crate::chart) fn choose_course(table: &Table, spec: &Spec, settings: &mut ChartSpec) -> Option<Message> {
    let time = table.index_of(settings.time.as_ref()?).ok()?;
    if settings.key.is_some() || settings.window.is_some() || settings.cumulative {
        return None;
    }
    let column = &table.columns()[time];
    let times = When::ranks_of(column);
    let exact = exact_key(table, time, &times);
    if exact.is_none() && wide_keys(table, time).is_some() {
        return Some(Message::note(message![
            "every time has the same rows, so each is a key of its own";
            ChartSpec::key, " chooses another"
        ]));
    }
    let frames = Frames::new(&times);
    let likely = || likely_key(table, time, &frames).filter(|key| keeps_its_groups(key, table, spec));
    let note = if let Some(key) = exact.map(|own| vec![own]).or_else(likely) {
        let names = Vec::from_iter(key.iter().map(|&own| table.columns()[own].name().to_owned()));
        let list = settings.key.insert(if let [name] = &names[..] { name.clone() } else { join_names(&names) });
        let how_often = if exact.is_some() { "each value" } else { "each value, or nearly each," };
        message![
            format!("'{list}' has {how_often} once at a time, so it is the key");
            ChartSpec::key, " chooses another, and ", ChartSpec::cumulative, " adds the rows up"
        ]
    } else if frames.are_snapshots(column) {
        message![
            "no key was found, so each time shows its own rows";
            ChartSpec::key, " follows marks through time, and ", ChartSpec::cumulative, " adds the rows up"
        ]
    } else {
        settings.cumulative = true;
        message![
            "the rows are taken as events, and all so far are shown, so sums are running totals";
            ChartSpec::window, " or ", ChartSpec::key, " shows them otherwise"
        ]
    };
    Some(Message::note(note))
}

/// Whether nearly every key stays in one group of each view. A party in a state does not stay with one candidate, who
/// would be given votes in the years between.
fn keeps_its_groups(key: &[usize], table: &Table, spec: &Spec) -> bool {
    let keys_of = |&index: &usize| Keys::of_column(&table.columns()[index]);
    let Some(keys) = key.iter().map(keys_of).reduce(|all, own| all.and(own.of_rows)) else { return true };
    let channels = spec.views().into_iter().flat_map(|view| view.bound());
    let groups = channels.filter(|(channel, _)| matches!(channel.role, Role::Group | Role::Region));
    let groups = groups.filter_map(|(_, name)| table.index_of(name?).ok());
    groups
        .filter(|&index| table.columns()[index].as_codes().is_some())
        .all(|index| keys.clone().and(keys_of(&index).of_rows).len() * 4 <= keys.len() * 5)
}

/// The first column of text whose values recur, but never at one time.
fn exact_key(table: &Table, time: usize, times: &[f64]) -> Option<usize> {
    let is_key = |(index, column): (usize, &Column)| {
        let recurs = column.as_codes().is_some_and(|(_, names)| names.len() * 2 <= table.rows());
        let is_filled = column.missing() * 2 < table.rows();
        index != time && recurs && is_filled && !Keys::of_column(column).repeat_within(times)
    };
    table.own_columns().iter().enumerate().position(is_key)
}

/// The keys of a table that was wide: it has a block of rows for each time, and the blocks differ in one other column.
pub(in crate::chart) fn wide_keys(table: &Table, time: usize) -> Option<Keys> {
    let cell = |column: &Column, row: usize| match column.as_codes() {
        Some((codes, _)) => Some(u64::from(codes[row])),
        None => column.number(row).map(f64::to_bits),
    };
    let times = &table.columns()[time];
    let height = (1..table.rows()).find(|&row| cell(times, row) != cell(times, 0))?;
    let is_in_blocks = || (0..table.rows()).all(|row| cell(times, row) == cell(times, row - row % height));
    let differs = |column: &&Column| (height..table.rows()).any(|row| cell(column, row) != cell(column, row - height));
    let has_own_times = || {
        let mut seen = std::collections::HashSet::new();
        (0..table.rows()).step_by(height).all(|row| seen.insert(cell(times, row)))
    };
    let others = table.own_columns().iter().filter(|column| column.name() != times.name());
    let is_wide = height > 1
        && table.rows().is_multiple_of(height)
        && is_in_blocks()
        && has_own_times()
        && others.filter(differs).map(Column::as_numbers).map(|own| if own.is_some() { 1 } else { 2 }).sum::<u32>()
            <= 1;
    is_wide.then(|| Keys::of_codes((0..table.rows()).map(|row| (row % height) as u32).collect(), height))
}

/// The rows that have a time, by their times.
struct Frames {
    /// Each with its time, in order.
    rows: Vec<(f64, u32)>,
    /// How many rows each time has.
    sizes: Vec<usize>,
}

impl Frames {
    fn new(times: &[f64]) -> Self {
        let mut rows = Vec::from_iter(times.iter().copied().zip(0..).filter(|(time, _)| !time.is_nan()));
        rows.par_sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { sizes: rows.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len).collect(), rows }
    }

    /// The rows of the last few times, and which of those each has.
    fn sample(&self) -> (Vec<u32>, Vec<u32>) {
        let (mut rows, mut frames) = (Vec::new(), Vec::new());
        for (own, frame) in self.rows.chunk_by(|a, b| a.0 == b.0).rev().zip(0..) {
            if frame >= 3 && rows.len() > SAMPLE_ROWS {
                break;
            }
            rows.extend(own.iter().map(|(_, row)| row));
            frames.resize(rows.len(), frame);
        }
        (rows, frames)
    }

    /// Whether each time seems to have a table of its own: the times are months or longer, or have equally many rows.
    fn are_snapshots(&self, column: &Column) -> bool {
        let mut sizes = self.sizes.clone();
        sizes.sort_unstable();
        let Some(&usual) = sizes.get(sizes.len() / 2) else { return false };
        let mut steps = self.rows.windows(2).map(|pair| pair[1].0 - pair[0].0).filter(|&step| step > 0.0);
        let are_periods = match column.kind() {
            ColumnKind::Time => steps.all(|step| step >= 27.0 * DAY),
            ColumnKind::Number => column.holds_years(),
            _ => true,
        };
        let rare = sizes.len() / 10;
        let is_steady = sizes[sizes.len() - 1 - rare] as f64 <= 1.25 * sizes[rare] as f64;
        usual >= 2 && (are_periods || is_steady)
    }
}

/// How well some columns serve as a key. A *stop* is one key at one time.
struct Fit {
    keys: usize,
    stops: usize,
    /// The rows beyond the first of their stop.
    repeats: usize,
    /// The share of the times between a key's first and last at which it has a row.
    coverage: f64,
}

impl Fit {
    /// `frames` has the number of each row's time, in order.
    fn new(keys: &Keys, frames: &[u32]) -> Self {
        let mut last_seen = vec![None; keys.len()];
        let mut stops = 0;
        for (&key, &frame) in keys.of_rows.iter().zip(frames) {
            stops += usize::from(last_seen[key as usize].replace(frame) != Some(frame));
        }
        let life = |(last, &first): (&Option<u32>, &u32)| f64::from(last.unwrap_or(0) - frames[first as usize] + 1);
        let lives: f64 = last_seen.iter().zip(&keys.first_rows).map(life).sum();
        Self { keys: keys.len(), stops, repeats: frames.len() - stops, coverage: stops as f64 / lives }
    }

    /// Whether its keys come back, and are at this share of their times.
    fn recurs(&self, coverage: f64) -> bool {
        self.stops as f64 >= 1.75 * self.keys as f64 && self.coverage >= coverage
    }

    fn is_nearly_unique(&self) -> bool {
        self.repeats <= 1 + self.stops / 20
    }
}

/// Up to three columns whose values come back time after time, and hardly ever twice at once.
fn likely_key(table: &Table, time: usize, frames: &Frames) -> Option<Vec<usize>> {
    // Events that fell on so many of the times by chance would often fall on the same one.
    const COVERAGE_OF_ONE: f64 = 0.3;
    const COVERAGE_OF_SEVERAL: f64 = 0.8;
    let (rows, frames) = frames.sample();
    let candidate = |(index, column): (usize, &Column)| {
        let own = Some(column).filter(|own| index != time && own.kind() != ColumnKind::Time)?.picked(&rows);
        let keys = (own.as_codes().is_some() || own.is_whole()).then(|| Keys::of_column(&own))?;
        (keys.len() > 1 && Fit::new(&keys, &frames).recurs(COVERAGE_OF_ONE)).then_some((index, keys))
    };
    let mut candidates = Vec::from_iter(table.own_columns().iter().enumerate().filter_map(candidate));
    let is_number = |index: usize| table.columns()[index].as_codes().is_none();
    candidates.sort_by_key(|(index, _)| is_number(*index));
    candidates.truncate(MOST_CANDIDATES);

    let is_in = |set: u32, at: usize| set >> at & 1 == 1;
    let members = |set: u32| candidates.iter().enumerate().filter(move |(at, _)| is_in(set, *at)).map(|(_, own)| own);
    let fit_of = |set: u32| {
        let each = members(set).map(|(_, keys)| keys.clone());
        each.reduce(|all, own| all.and(own.of_rows)).map(|keys| Fit::new(&keys, &frames))
    };
    let everything: u32 = (1 << candidates.len()) - 1;
    fit_of(everything).filter(Fit::is_nearly_unique)?;
    let mut sets = Vec::from_iter((1..=everything).filter(|set| set.count_ones() <= 3));
    // A number may be a measure that happens to stay the same, so text is tried first.
    sets.sort_by_key(|&set: &u32| (members(set).any(|(index, _)| is_number(*index)), set.count_ones()));
    let mut best: Option<(u32, usize)> = None;
    for set in sets {
        let has_number = members(set).any(|(index, _)| is_number(*index));
        if best.is_some_and(|(_, repeats)| repeats == 0 || has_number) {
            break;
        }
        let coverage = if set.count_ones() == 1 && !has_number { COVERAGE_OF_ONE } else { COVERAGE_OF_SEVERAL };
        let fit = fit_of(set).filter(|fit| fit.is_nearly_unique() && fit.recurs(coverage));
        if let Some(fit) = fit.filter(|fit| best.is_none_or(|(_, repeats)| fit.repeats < repeats)) {
            best = Some((set, fit.repeats));
        }
    }
    Some(members(best?.0).map(|(index, _)| *index).collect())
}
