//! Seasons, school years and financial years, such as `2010-11` and `2010/2011`.
//!
//! `2010-11` is also a month. A column holds seasons if every such cell names a year and the next.

use std::collections::BTreeMap;

use super::{Cells, Tally};
use crate::data::column::Meaning;
use crate::data::time::season;
use crate::data::{Column, ColumnKind, ReadOptions};
use crate::message::Message;

const SEASON_NAMES: [&str; 7] = ["season", "saison", "temporada", "year", "fy", "jahr", "session"];
const MONTH_NAMES: [&str; 5] = ["month", "date", "monat", "mois", "datum"];

/// The cells of a column that could be seasons.
#[derive(Clone, Debug, Default)]
pub(in crate::data::read) struct Seasons {
    pub count: usize,
    /// How many of them are months too, and are counted among the times.
    months: usize,
    /// Each season's first spelling, by its start.
    labels: BTreeMap<i64, String>,
    /// The column was judged to hold seasons.
    pub are_read: bool,
}

impl Seasons {
    pub fn add(&mut self, text: &str, start: f64, is_month: bool, copies: usize) {
        self.count += copies;
        self.months += copies * usize::from(is_month);
        self.labels.entry(start as i64).or_insert_with(|| text.to_owned());
    }

    pub fn merge(&mut self, later: &Self) {
        self.count += later.count;
        self.months += later.months;
        for (&start, label) in &later.labels {
            self.labels.entry(start).or_insert_with(|| label.clone());
        }
    }
}

fn is_named(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    words.iter().any(|word| name.contains(word))
}

/// Counts a column's seasons among its times, or else those that are not months among its words.
///
/// `wants_times` says that the column was given the type of times, which prefers months.
pub(super) fn settle(name: &str, tally: &mut Tally, wants_times: bool) {
    let Seasons { count, months, ref labels, .. } = tally.seasons;
    let Some(example) = labels.values().next_back() else { return };
    let are_likelier =
        !wants_times && !is_named(name, &MONTH_NAMES) && (labels.len() > 1 || is_named(name, &SEASON_NAMES));
    if months < tally.times || (months == count && !are_likelier) {
        tally.words += count - months;
        tally.word_example = tally.word_example.take().or_else(|| (count > months).then(|| example.clone()));
    } else if wants_times || super::are_few(tally.words + tally.numbers, count) {
        tally.times = count;
        tally.fits = [count; 3];
        tally.seasons.are_read = true;
    } else {
        // They are some bands among others, such as 1990-1991 before 1992-1995.
        tally.times = 0;
        tally.words += count;
    }
}

/// A column of times, each the first day of the year in which its season starts.
pub(super) fn column(name: &str, cells: &Cells, tally: &Tally, missing: &[String]) -> Column {
    let starts = cells.map_texts(|text| season(text).filter(|_| !missing.contains(text)));
    let starts: Vec<f64> = starts.into_iter().map(|start| start.unwrap_or(f64::NAN)).collect();
    let labels = tally.seasons.labels.iter().map(|(&start, label)| (start as f64, label.clone()));
    Column::measured(name.to_owned(), ColumnKind::Time, starts[..].into())
        .with_meaning(Meaning::Periods(labels.collect()))
}

/// What to say of a column whose every time is both a month and a season.
pub(super) fn remark(name: &str, tally: &Tally) -> Option<Message> {
    let Seasons { count, months, labels, are_read } = &tally.seasons;
    let example = labels.values().next().filter(|_| months == count && *months == tally.times)?;
    let retyped = |kind: &str| ReadOptions::types.with_value(format!("{name}={kind}"));
    if *are_read {
        let cause = format!("{example:?} and the like were read as seasons");
        return Some(Message::note(message![cause; retyped("time"), " reads them as months"]));
    }
    let cause = format!("{example:?} could be a season, and was read as a month");
    (!is_named(name, &MONTH_NAMES)).then(|| message![cause; retyped("category"), " keeps it as written"])
}
