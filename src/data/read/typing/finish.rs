//! Makes the columns, and reports every value that was guessed at or lost on the way.

use indexmap::IndexSet;
use rayon::prelude::*;

use super::{Class, Decision, Draft, Reading, Tally, classify};
use crate::data::error::{counted, listed};
use crate::data::options::spelled;
use crate::data::read::job::Job;
use crate::data::time::{DAY, midnight};
use crate::data::{Column, ColumnKind, DateOrder, DecimalMark, MISSING_CODE, Numbers};

/// Text with more distinct values than this is never a category.
const MOST_CATEGORIES: usize = 1000;
/// Short text with this few distinct values is a category even if none repeats.
const FEW_CATEGORIES: usize = 12;
/// The spreadsheet serial number of 1970-01-01.
const SERIAL_EPOCH: f64 = 25_569.0;

pub(in crate::data::read) fn finish(
    names: &[String],
    drafts: Vec<Draft>,
    tallies: &[Tally],
    decisions: &[Decision],
    job: &mut Job,
) -> Vec<Column> {
    let make = |(at, draft): (usize, Draft)| make_column(&names[at], draft, &tallies[at], decisions[at].reading, job);
    let made: Vec<(Column, Vec<String>)> = drafts.into_par_iter().enumerate().map(make).collect();
    let (mut columns, mut all_gaps) = (Vec::new(), IndexSet::new());
    for (((column, gaps), tally), decision) in made.into_iter().zip(tallies).zip(decisions) {
        let remarks = match decision.reading {
            Reading::Numbers(mark) => number_remarks(&column, tally, mark, decision.certain, job),
            Reading::Times(order) => time_remarks(tally, order, decision.certain, job),
            Reading::Text => text_remarks(&column, tally, &gaps, job),
        };
        for remark in remarks.into_iter().chain(losses(column.name(), tally, decision.reading)) {
            job.warn(format!("column {:?}: {remark}", column.name()));
        }
        all_gaps.extend(gaps);
        job.notes.columns.insert(column.name().to_owned());
        columns.push(column);
    }
    if !all_gaps.is_empty() {
        job.guess("missing values", listed(all_gaps.iter().map(|gap| format!("{gap:?}"))), "--missing, --type");
    }
    columns
}

/// A column, and the spellings that were taken as missing in it.
fn make_column(name: &str, draft: Draft, tally: &Tally, reading: Reading, job: &Job) -> (Column, Vec<String>) {
    let (asked, missing) = (job.options.types.get(name).copied(), &job.options.missing);
    let mut values = match draft {
        Draft::Written(cells) if reading == Reading::Text => {
            let as_written = asked.is_some() || job.verbatim.iter().any(|key| key == name);
            let (codes, names, gaps) = cells.into_codes(missing, !as_written);
            let asked = asked.filter(|kind| matches!(kind, ColumnKind::Category | ColumnKind::Text));
            let kind = asked.unwrap_or_else(|| category_or_text(&codes, &names));
            return (Column::coded(name.to_owned(), kind, codes, names), gaps);
        }
        Draft::Written(cells) => cells.into_values(reading, missing)[..].into(),
        Draft::Converted { mut packed, fresh, .. } => {
            packed.extend(&fresh);
            packed
        }
    };
    // `--missing -999` also covers -999.0, and numbers that were never text.
    for sentinel in missing.iter().filter_map(|text| text.parse::<f64>().ok()) {
        values = values.map(|value| if value == sentinel { f64::NAN } else { value });
    }
    let (kind, values) = match (reading, asked) {
        (Reading::Times(_), _) => (ColumnKind::Time, values),
        (_, Some(ColumnKind::Time)) => (ColumnKind::Time, numbers_as_times(&values)),
        (_, None) if names_a_date(name) && tally.numbers > 0 && all(&values, |value| compact_date(value).is_some()) => {
            (ColumnKind::Time, numbers_as_times(&values))
        }
        _ => (ColumnKind::Number, values),
    };
    (Column::measured(name.to_owned(), kind, values), tally.gaps.clone())
}

fn category_or_text(codes: &[u32], names: &[String]) -> ColumnKind {
    let present = codes.iter().filter(|&&code| code != MISSING_CODE).count();
    let repeats = names.len() * 2 <= present && names.len() <= MOST_CATEGORIES;
    let few_and_short = names.len() <= FEW_CATEGORIES && names.iter().all(|name| name.chars().count() <= 32);
    if repeats || few_and_short { ColumnKind::Category } else { ColumnKind::Text }
}

fn all(values: &Numbers, test: impl Fn(f64) -> bool) -> bool {
    values.iter().all(|value| value.is_nan() || test(value))
}

fn names_a_date(name: &str) -> bool {
    let lower = name.to_lowercase();
    let has_word = lower
        .split(|letter: char| !letter.is_alphabetic())
        .any(|word| ["date", "fecha"].contains(&word) || word.ends_with("datum"));
    has_word || name.contains("Date") || ["day", "when"].contains(&lower.as_str())
}

/// 20240131 as a date.
fn compact_date(value: f64) -> Option<f64> {
    let digits = value as u32;
    let plausible = value.fract() == 0.0 && (1500..2300).contains(&(digits / 10_000));
    plausible.then(|| midnight(digits / 10_000, digits / 100 % 100, digits % 100))?
}

/// Years, compact dates, spreadsheet serial days, or Unix time in seconds down to nanoseconds: the size tells which.
fn numbers_as_times(values: &Numbers) -> Numbers {
    let largest = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let convert: fn(f64) -> Option<f64> = match largest {
        _ if all(values, |value| compact_date(value).is_some()) => compact_date,
        ..3000.0 if all(values, |year| year >= 0.0 && year.fract() == 0.0) => |year| midnight(year as u32, 1, 1),
        ..1e6 => |serial| Some(((serial - SERIAL_EPOCH) * DAY).round()),
        ..1e11 => |seconds| Some(seconds * 1e3),
        ..1e14 => Some,
        ..1e17 => |microseconds| Some(microseconds / 1e3),
        _ => |nanoseconds| Some(nanoseconds / 1e6),
    };
    values.map(|value| if value.is_nan() { value } else { convert(value).unwrap_or(f64::NAN) })
}

fn example(text: &Option<String>) -> &str {
    text.as_deref().unwrap_or_default()
}

fn type_flag(name: &str, kind: &str) -> String {
    let is_plain = name.chars().all(|letter| letter.is_alphanumeric() || "_.-".contains(letter));
    if is_plain { format!("--type {name}={kind}") } else { format!("--type \"{name}={kind}\"") }
}

/// Cells that held something, but are missing in a column of numbers or times.
fn losses(name: &str, tally: &Tally, reading: Reading) -> Vec<String> {
    let (misfits, noun, misfit) = match reading {
        Reading::Numbers(_) => {
            (tally.words + tally.times, "number", tally.word_example.as_ref().or(tally.time_example.as_ref()))
        }
        Reading::Times(_) => (tally.words + tally.numbers, "date", tally.word_example.as_ref()),
        Reading::Text => return Vec::new(),
    };
    let mut remarks = Vec::new();
    if tally.faults > 0 {
        let (count, fault) = (counted(tally.faults, "value"), example(&tally.fault_example));
        remarks
            .push(format!("{count} counted as missing for being a spreadsheet error or infinite, such as {fault:?}"));
    }
    if misfits > 0 {
        let such_as = misfit.map(|text| format!(", such as {text:?}")).unwrap_or_default();
        let (count, flag) = (counted(misfits, "value"), type_flag(name, "text"));
        remarks.push(format!("{count} counted as missing for not being a {noun}{such_as}; {flag} keeps every value"));
    }
    remarks
}

fn number_remarks(column: &Column, tally: &Tally, mark: DecimalMark, certain: bool, job: &mut Job) -> Vec<String> {
    let mut remarks = Vec::new();
    if job.options.decimal.is_none() && tally.only_point + tally.only_comma + tally.open_marks > 0 {
        job.guess("decimal mark", spelled(&mark), "--decimal");
    }
    let (against, other) = match mark {
        DecimalMark::Point => (tally.only_comma, "comma"),
        DecimalMark::Comma => (tally.only_point, "point"),
    };
    if !certain && tally.open_marks > 0 {
        let (open, mark) = (example(&tally.open_example), spelled(&mark));
        remarks.push(format!(
            "{open:?} is ambiguous and was read with a decimal {mark}; otherwise pass --decimal {other}"
        ));
    }
    if against > 0 {
        remarks.push(format!(
            "{} had to be read with a decimal {other} instead; check --decimal",
            counted(against, "value")
        ));
    }
    if tally.units.count_ones() > 1 {
        remarks.push("its values have different currency or percent signs, which were all dropped".to_owned());
    }
    if tally.too_long > 0 && column.kind() == ColumnKind::Number {
        let flag = type_flag(column.name(), "text");
        remarks.push(format!("whole numbers of more than 15 digits may be rounded; {flag} keeps them exact"));
    }
    let like_serials = column.range().is_some_and(|(low, high)| low > 10_000.0 && high < 80_000.0);
    if like_serials && column.kind() == ColumnKind::Number && names_a_date(column.name()) {
        let flag = type_flag(column.name(), "time");
        remarks.push(format!("its numbers look like spreadsheet serial dates; {flag} reads them as dates"));
    }
    remarks
}

fn time_remarks(tally: &Tally, order: DateOrder, certain: bool, job: &mut Job) -> Vec<String> {
    let mut remarks = Vec::new();
    let fitting = tally.fits[order as usize];
    if job.options.date_order.is_none() && (tally.open_dates > 0 || tally.fits.iter().any(|&fits| fits != fitting)) {
        job.guess("date order", spelled(&order), "--date-order");
    }
    let (first, other) = if order == DateOrder::Dmy { ("day", "mdy") } else { ("month", "dmy") };
    if !certain && tally.open_dates > 0 {
        let open = example(&tally.open_example);
        remarks.push(format!(
            "day and month are ambiguous in {open:?}, which was read {first} first; otherwise pass --date-order {other}"
        ));
    }
    let misordered = tally.times - fitting;
    if misordered > 0 {
        let count = counted(misordered, "date");
        remarks.push(format!("{count} had to be read with day and month in another order; check --date-order"));
    }
    if tally.short_years > 0 && job.options.date_order.is_none() {
        let place = if order == DateOrder::Ymd { "first" } else { "last" };
        remarks
            .push(format!("two-digit years were taken to stand {place} and to mean 1969 to 2068; check --date-order"));
    }
    remarks
}

fn text_remarks(column: &Column, tally: &Tally, gaps: &[String], job: &mut Job) -> Vec<String> {
    let name = column.name();
    let mut remarks = Vec::new();
    if let Some(error) = gaps.iter().find(|gap| matches!(classify(gap), Class::Fault)) {
        remarks.push(format!("spreadsheet errors such as {error:?} count as missing"));
    }
    let chosen = job.options.types.contains_key(name) || job.verbatim.iter().any(|key| key == name);
    let (fitting, kind) = if tally.times > tally.numbers { (tally.times, "time") } else { (tally.numbers, "number") };
    let misfits = tally.words + tally.times.min(tally.numbers);
    if !chosen && misfits == 0 && tally.numbers > 0 {
        job.guess(format!("digits in {name:?}"), "codes", "--type");
    }
    if !chosen && misfits > 0 && fitting >= misfits && tally.padded_digits == 0 {
        let misfit = tally.word_example.as_ref().or(tally.time_example.as_ref());
        let (misfit, flag) = (misfit.map_or("", String::as_str), type_flag(name, kind));
        remarks.push(format!(
            "read as text, because it mixes {kind}s with values such as {misfit:?}; {flag} counts those as missing"
        ));
    }
    remarks
}
