//! Makes a column of times: on their own clock or the one that was asked for, or out of numbers.

use std::collections::BTreeSet;

use super::{Draft, Reading, Tally, seasons};
use crate::data::column::Meaning;
use crate::data::error::counted;
use crate::data::options::spelled;
use crate::data::read::job::Job;
use crate::data::time::{self, DAY, compact_date, compact_month, midnight};
use crate::data::{Clock, Column, ColumnKind, DateOrder, Numbers, ReadOptions};
use crate::message::Message;

/// The spreadsheet serial number of 1970-01-01.
const SERIAL_EPOCH: f64 = 25_569.0;
/// Numbers from here on are Unix times, and smaller ones years or serial days.
const LEAST_UNIX_TIME: f64 = 1e6;

/// Whether `column` needs each cell's own offset, which only cells that are kept as written have.
pub(super) fn needs_each_offset(tally: &Tally) -> bool {
    tally.offsets.count > 0 && (tally.offsets.count < tally.times || tally.offsets.clock().is_none())
}

/// A column whose cells are times.
pub(super) fn column(name: &str, draft: Draft, tally: &Tally, order: DateOrder, job: &Job) -> Column {
    if let Draft::Written(cells) = &draft
        && tally.seasons.are_read
    {
        return seasons::column(name, cells, tally, &job.options.missing);
    }
    // The `time_zone` option says what a zone such as IST stands for.
    let explained = job.clock().filter(|_| tally.unclear_zone_example.is_some());
    let own = match &tally.declared {
        Some((_, Meaning::Zoned(clock))) => Some(*clock),
        _ => explained.or_else(|| tally.offsets.clock()),
    };
    let offsets = match &draft {
        Draft::Written(cells) if needs_each_offset(tally) => cells.map_texts(|text| time::parse(text)?.offset),
        _ => Vec::new(),
    };
    let mut values = draft.into_numbers(Reading::Times(order), &job.options.missing);
    if let Some(clock) = own.filter(|_| !offsets.is_empty()) {
        let instant = |(value, offset): (f64, &Option<i16>)| offset.map_or_else(|| clock.instant(value), |_| value);
        values = values.iter().zip(&offsets).map(instant).collect::<Vec<_>>()[..].into();
    } else if let Some(clock) = explained {
        values = values.map(|wall| clock.instant(wall));
    }
    let meaning = match (job.clock(), own) {
        _ if tally.quarters == tally.times && tally.times > 0 && !job.options.types.contains_key(name) => {
            Meaning::Periods(tally.quarter_labels.iter().map(|(&start, label)| (start as f64, label.clone())).collect())
        }
        (_, None) if offsets.is_empty() => Meaning::Plain,
        (Some(clock), _) | (None, Some(clock)) => Meaning::Zoned(clock),
        (None, None) => Meaning::Scattered(offsets.iter().map(|offset| offset.unwrap_or(0)).collect()),
    };
    Column::measured(name.to_owned(), ColumnKind::Time, values).with_meaning(meaning)
}

pub(super) fn names_a_date(name: &str) -> bool {
    let lower = name.to_lowercase();
    let has_word = lower
        .split(|letter: char| !letter.is_alphabetic())
        .any(|word| ["date", "fecha"].contains(&word) || word.ends_with("datum"));
    has_word || name.contains("Date") || ["day", "when"].contains(&lower.as_str())
}

fn all(values: &Numbers, test: impl Fn(f64) -> bool) -> bool {
    values.iter().all(|value| value.is_nan() || test(value))
}

/// Whether a column's name is that of dates, months or other times.
pub(super) fn names_a_period(name: &str) -> bool {
    const WORDS: [&str; 12] =
        ["month", "yearmonth", "yearmo", "ym", "yyyymm", "yyyymmdd", "period", "time", "dt", "monat", "mois", "mes"];
    let lower = name.to_lowercase();
    let has_word = lower.split(|letter: char| !letter.is_alphabetic()).any(|word| WORDS.contains(&word));
    has_word || name.ends_with("Month") || names_a_date(name)
}

type Conversion = fn(f64) -> Option<f64>;

/// How to read the numbers, if they could all be dates such as 20240131 or months such as 202401.
fn compact_form(values: &Numbers) -> Option<Conversion> {
    [compact_date, compact_month].into_iter().find(|read| all(values, |value| read(value).is_some()))
}

/// Whether numbers are dates or months that are written without separators.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compact {
    No,
    Perhaps,
    Yes,
}

/// The column's name tells, or else a step that only a calendar takes, such as from 202212 to 202301.
pub(super) fn compactness(name: &str, values: &Numbers) -> Compact {
    let Some(read) = compact_form(values) else { return Compact::No };
    let distinct: BTreeSet<u32> = values.iter().filter(|value| !value.is_nan()).map(|value| value as u32).collect();
    let carries = |(&earlier, &later): (&u32, &u32)| {
        let days = read(later.into()).zip(read(earlier.into())).map(|(later, earlier)| (later - earlier) / DAY);
        // No more than a month passes, while the number leaps.
        later - earlier > 60 && days.is_some_and(|days| days <= 31.0)
    };
    match distinct.len() {
        1.. if names_a_period(name) => Compact::Yes,
        0..3 => Compact::No,
        _ if crate::data::table::names_an_identifier(name) => Compact::No,
        _ if distinct.iter().zip(distinct.iter().skip(1)).any(carries) => Compact::Yes,
        _ => Compact::Perhaps,
    }
}

/// Years, compact dates, spreadsheet serial days, or Unix time in seconds down to nanoseconds: the size tells which.
pub(super) fn of_numbers(name: &str, values: &Numbers, job: &Job) -> Column {
    let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let compact = compact_form(values);
    let by_size: Conversion = match largest {
        ..3000.0 if all(values, |year| year >= 0.0 && year.fract() == 0.0) => |year| midnight(year as u32, 1, 1),
        ..LEAST_UNIX_TIME => |serial| Some(((serial - SERIAL_EPOCH) * DAY).round()),
        ..1e11 => |seconds| Some(seconds * 1e3),
        ..1e14 => Some,
        ..1e17 => |microseconds| Some(microseconds / 1e3),
        _ => |nanoseconds| Some(nanoseconds / 1e6),
    };
    let convert = compact.unwrap_or(by_size);
    let times = values.map(|value| if value.is_nan() { value } else { convert(value).unwrap_or(f64::NAN) });
    let clock = job.clock().filter(|_| largest >= LEAST_UNIX_TIME && compact.is_none());
    Column::measured(name.to_owned(), ColumnKind::Time, times)
        .with_meaning(clock.map_or(Meaning::Plain, Meaning::Zoned))
}

pub(super) fn remarks(column: &Column, tally: &Tally, order: DateOrder, certain: bool, job: &mut Job) -> Vec<Message> {
    let mut remarks = clock_remarks(column, tally, job);
    remarks.extend(seasons::remark(column.name(), tally).filter(|_| !job.options.types.contains_key(column.name())));
    let fitting = tally.fits[order as usize];
    if job.options.date_order.is_none() && (tally.open_dates > 0 || tally.fits.iter().any(|&fits| fits != fitting)) {
        job.guess("date order", spelled(&order), "--date-order");
    }
    let (first, other) = if order == DateOrder::Dmy { ("day", "mdy") } else { ("month", "dmy") };
    if !certain && tally.open_dates > 0 {
        let open = tally.open_example.as_deref().unwrap_or_default();
        remarks.push(message![
            format!("day and month are ambiguous in {open:?}, which was read {first} first");
            "otherwise pass ", ReadOptions::date_order.with_value(other)
        ]);
    }
    let misordered = tally.times - fitting;
    if misordered > 0 {
        let cause = format!("{} had to be read with day and month in another order", counted(misordered, "date"));
        remarks.push(message![cause; "check ", ReadOptions::date_order]);
    }
    if tally.short_years > 0 && job.options.date_order.is_none() {
        let place = if order == DateOrder::Ymd { "first" } else { "last" };
        let cause = format!("two-digit years were taken to stand {place} and to mean 1969 to 2068");
        remarks.push(message![cause; "check ", ReadOptions::date_order]);
    }
    remarks
}

fn clock_remarks(column: &Column, tally: &Tally, job: &mut Job) -> Vec<Message> {
    let mut remarks = Vec::new();
    if let Some(name) = column.clock().name().filter(|_| job.options.time_zone.is_none()) {
        job.guess("time zone", name, "--time-zone");
    }
    if matches!(column.meaning(), Meaning::Scattered(_)) {
        let cause = "its offsets belong to no one time zone, so it is shown in UTC";
        remarks.push(message![cause; ReadOptions::time_zone, " chooses another"]);
    }
    if let Some(example) = &tally.unclear_zone_example {
        let cause = format!("the zone in {example:?} is unknown or has several meanings, so it was ignored");
        let remedy = ", as in Asia/Kolkata or +05:30";
        remarks.extend(job.clock().is_none().then(|| message![cause; "name it with ", ReadOptions::time_zone, remedy]));
    } else if (1..tally.times).contains(&tally.offsets.count) {
        let count = counted(tally.times - tally.offsets.count, "time");
        let clock = tally.offsets.clock().and_then(Clock::name).unwrap_or("UTC");
        remarks.push(format!("{count} without an offset, among others that have one, counted as {clock}").into());
    }
    remarks
}
