//! Makes the columns, and reports every value that was guessed at or lost on the way.

use indexmap::IndexSet;
use rayon::prelude::*;

use super::times::Compact;
use super::{Cells, Class, Decision, Draft, Reading, Strings, Tally, classify, durations, order, suffixes, times};
use crate::data::column::Meaning;
use crate::data::error::{counted, quoted};
use crate::data::options::spelled;
use crate::data::read::job::Job;
use crate::data::table::names_an_identifier;
use crate::data::{Column, ColumnKind, DecimalMark, MISSING_CODE, Numbers, ReadOptions, Unit};
use crate::message::Message;

/// Text with more distinct values than this is never a category.
const MOST_CATEGORIES: usize = 1000;
/// Short text with this few distinct values is a category even if none repeats.
const FEW_CATEGORIES: usize = 12;

pub(in crate::data::read) fn finish(
    names: &[String],
    drafts: Vec<Draft>,
    tallies: &[Tally],
    decisions: &[Decision],
    job: &mut Job,
) -> Vec<Column> {
    let make = |(at, draft): (usize, Draft)| make_column(&names[at], draft, &tallies[at], decisions[at].reading, job);
    let made: Vec<Made> = drafts.into_par_iter().enumerate().map(make).collect();
    let (mut columns, mut all_gaps) = (Vec::new(), IndexSet::new());
    for ((Made { column, gaps, minutes_first }, tally), decision) in made.into_iter().zip(tallies).zip(decisions) {
        let remarks = match decision.reading {
            Reading::Numbers(mark) => number_remarks(&column, tally, mark, decision.certain, job),
            Reading::Times(order) => times::remarks(&column, tally, order, decision.certain, job),
            Reading::Text if column.unit() != Unit::Plain => unit_remarks(&column, minutes_first, job),
            Reading::Text => text_remarks(&column, tally, &gaps, job),
        };
        let is_typed =
            job.options.types.contains_key(column.name()) || job.verbatim.iter().any(|key| key == column.name());
        let doubt = suffixes::doubt(column.name(), tally).filter(|_| !is_typed);
        for remark in doubt.into_iter().chain(remarks).chain(losses(column.name(), tally, decision.reading)) {
            job.warn(remark.within(format!("column {:?}", column.name())));
        }
        all_gaps.extend(gaps);
        job.notes.columns.insert(column.name().to_owned());
        job.notes.has_clock |= column.clock().name().is_some();
        columns.push(column);
    }
    let of_numbers = names
        .iter()
        .zip(tallies)
        .zip(decisions)
        .filter(|(_, decision)| matches!(decision.reading, Reading::Numbers(_)));
    job.notes.warnings.extend(suffixes::note(of_numbers.map(|(column, _)| column)));
    if !all_gaps.is_empty() {
        job.guess("missing values", quoted(&all_gaps), "--missing, --type");
    }
    columns
}

/// A column, and what was found out in making it.
struct Made {
    column: Column,
    /// The spellings that were taken as missing.
    gaps: Vec<String>,
    /// Durations such as `3:45` were taken for minutes and seconds.
    minutes_first: bool,
}

fn make_column(name: &str, mut draft: Draft, tally: &Tally, reading: Reading, job: &Job) -> Made {
    if let (Reading::Numbers(_), Draft::Written(cells)) = (reading, &mut draft)
        && tally.suffixes.are_words
    {
        cells.blank_suffixed();
    }
    let column = match (reading, draft) {
        (Reading::Text, Draft::Written(cells)) => return text_column(name, cells, tally, job),
        (Reading::Times(order), draft) => times::column(name, draft, tally, order, job),
        (_, draft) => number_column(name, draft.into_numbers(reading, &job.options.missing), tally, job),
    };
    Made { column, gaps: tally.gaps.clone(), minutes_first: false }
}

fn number_column(name: &str, mut values: Numbers, tally: &Tally, job: &Job) -> Column {
    // The `missing` option also covers -999.0, and numbers that were never text.
    for sentinel in job.options.missing.iter().filter_map(|text| text.parse::<f64>().ok()) {
        values = values.map(|value| if value == sentinel { f64::NAN } else { value });
    }
    let meaning = tally.declared.clone().map(|(_, meaning)| meaning).filter(|meaning| *meaning != Meaning::Ordered);
    let are_times = match job.options.types.get(name) {
        Some(&asked) => asked == ColumnKind::Time,
        None => may_be_compact(tally) && times::compactness(name, &values) == Compact::Yes,
    };
    if are_times && !matches!(meaning, Some(Meaning::Measured(_))) {
        return times::of_numbers(name, &values, job);
    }
    Column::measured(name.to_owned(), ColumnKind::Number, values).with_meaning(meaning.unwrap_or_default())
}

/// Dates such as 202401 are bare digits, and are not the values of a wide table.
fn may_be_compact(tally: &Tally) -> bool {
    !tally.is_melted && tally.units == 0 && tally.suffixes.count + tally.open_marks == 0
}

fn text_column(name: &str, cells: Cells, tally: &Tally, job: &Job) -> Made {
    let asked = job.options.types.get(name).copied();
    let is_key = job.verbatim.iter().any(|key| key == name);
    let is_ordered = cells.is_ordered;
    let is_verbatim = asked.is_some() || is_key || is_ordered || cells.strings != Strings::Untyped;
    let (codes, names, gaps) = cells.into_codes(&job.options.missing, !is_verbatim);
    let kind = asked.filter(|kind| matches!(kind, ColumnKind::Category | ColumnKind::Text));
    let kind = kind.unwrap_or_else(|| category_or_text(&codes, &names));
    let order = match asked {
        Some(ColumnKind::Text) => None,
        _ if is_ordered => Some(occurring(&codes, names.len())),
        _ if is_key || names.len() > MOST_CATEGORIES => None,
        Some(_) if tally.words == 0 && !tally.seasons.are_read => order::by_value(&names),
        None if are_digit_labels(tally) => order::by_value(&names),
        _ => order::by_meaning(&names, codes.is_sorted(), kind == ColumnKind::Text),
    };
    let column = Column::coded(name.to_owned(), kind, codes, names);
    let may_be_seconds = !is_key && !is_ordered && asked.is_none();
    match (may_be_seconds.then(|| durations::recognize(&column)).flatten(), order) {
        (Some((column, minutes_first)), _) => Made { column, gaps, minutes_first },
        (None, Some(order)) => Made { column: column.in_order(&order), gaps, minutes_first: false },
        (None, None) => Made { column, gaps, minutes_first: false },
    }
}

/// Whether cells would be numbers if their format did not say that they are text.
fn are_digit_labels(tally: &Tally) -> bool {
    tally.are_labels && tally.numbers > 0 && tally.words + tally.padded_digits == 0 && !tally.loses_digits
}

/// The codes that some row has, in order.
fn occurring(codes: &[u32], count: usize) -> Vec<usize> {
    let mut occurs = vec![false; count];
    codes.iter().filter(|&&code| code != MISSING_CODE).for_each(|&code| occurs[code as usize] = true);
    (0..count).filter(|&code| occurs[code]).collect()
}

fn category_or_text(codes: &[u32], names: &[String]) -> ColumnKind {
    let present = codes.iter().filter(|&&code| code != MISSING_CODE).count();
    let repeats = names.len() * 2 <= present && names.len() <= MOST_CATEGORIES;
    let few_and_short = names.len() <= FEW_CATEGORIES && names.iter().all(|name| name.chars().count() <= 32);
    if repeats || few_and_short { ColumnKind::Category } else { ColumnKind::Text }
}

fn example(text: &Option<String>) -> &str {
    text.as_deref().unwrap_or_default()
}

/// A remark whose remedy is to give a column another type, which then has this `effect`.
fn retyping(cause: impl Into<String>, name: &str, kind: &str, effect: &str) -> Message {
    message![cause; ReadOptions::types.with_value(format!("{name}={kind}")), " ", effect]
}

/// Cells that held something, but are missing in a column of numbers or times.
fn losses(name: &str, tally: &Tally, reading: Reading) -> Vec<Message> {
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
        let cause = format!("{count} counted as missing for being a spreadsheet error or infinite, such as {fault:?}");
        remarks.push(cause.into());
    }
    if misfits > 0 {
        let such_as = misfit.map(|text| format!(", such as {text:?}")).unwrap_or_default();
        let cause = format!("{} counted as missing for not being a {noun}{such_as}", counted(misfits, "value"));
        remarks.push(retyping(cause, name, "text", "keeps every value"));
    }
    remarks
}

fn number_remarks(column: &Column, tally: &Tally, mark: DecimalMark, certain: bool, job: &mut Job) -> Vec<Message> {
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
        remarks.push(message![
            format!("{open:?} is ambiguous and was read with a decimal {mark}");
            "otherwise pass ", ReadOptions::decimal.with_value(other)
        ]);
    }
    if against > 0 {
        let cause = format!("{} had to be read with a decimal {other} instead", counted(against, "value"));
        remarks.push(message![cause; "check ", ReadOptions::decimal]);
    }
    if tally.units.count_ones() > 1 {
        remarks.push("its values have different currency or percent signs, which were all dropped".into());
    }
    if tally.flagged > 0 {
        let count = counted(tally.flagged, "number");
        let cause = format!("flags were dropped from {count}, such as {:?}", example(&tally.flag_example));
        remarks.push(retyping(cause, column.name(), "text", "keeps them"));
    }
    if tally.loses_digits && column.kind() == ColumnKind::Number {
        let cause = "whole numbers of more than 15 digits were rounded";
        remarks.push(retyping(cause, column.name(), "text", "keeps them exact"));
    }
    let name = column.name();
    if !job.options.types.contains_key(name) && may_be_compact(tally) {
        if column.kind() == ColumnKind::Time {
            let cause = "its numbers were read as dates, with the year first";
            remarks.push(Message::note(retyping(cause, name, "number", "keeps them as numbers")));
        } else if column.as_numbers().is_some_and(|values| times::compactness(name, values) == Compact::Perhaps) {
            let cause = "its numbers could be dates, with the year first";
            remarks.push(Message::note(retyping(cause, name, "time", "reads them as dates")));
        }
    }
    let like_serials = column.range().is_some_and(|(low, high)| low > 10_000.0 && high < 80_000.0);
    if like_serials && column.kind() == ColumnKind::Number && times::names_a_date(column.name()) {
        let cause = "its numbers look like spreadsheet serial dates";
        remarks.push(retyping(cause, column.name(), "time", "reads them as dates"));
    }
    remarks
}

fn unit_remarks(column: &Column, minutes_first: bool, job: &mut Job) -> Vec<Message> {
    let name = column.name();
    let answer = if column.unit() == Unit::Duration { "durations" } else { "times of day" };
    job.guess(format!("values in {name:?}"), answer, "--type");
    let remark =
        retyping("durations with one colon were read as minutes and seconds", name, "text", "keeps them as written");
    minutes_first.then_some(remark).into_iter().collect()
}

fn text_remarks(column: &Column, tally: &Tally, gaps: &[String], job: &mut Job) -> Vec<Message> {
    let name = column.name();
    let mut remarks = Vec::new();
    if let Some(error) = gaps.iter().find(|gap| matches!(classify(gap), Class::Fault)) {
        remarks.push(format!("spreadsheet errors such as {error:?} count as missing").into());
    }
    let chosen = job.options.types.contains_key(name) || job.verbatim.iter().any(|key| key == name);
    let (fitting, kind) = if tally.times > tally.numbers { (tally.times, "time") } else { (tally.numbers, "number") };
    let misfits = tally.words + tally.times.min(tally.numbers);
    if !chosen && are_digit_labels(tally) && !names_an_identifier(name) {
        let cause = "its digits have the type of text, so they are labels";
        remarks.push(Message::note(retyping(cause, name, "number", "reads them as numbers")));
    }
    if column.is_ordered() {
        return remarks;
    }
    if !chosen && misfits == 0 && tally.numbers > 0 && tally.flagged == 0 {
        job.guess(format!("digits in {name:?}"), "codes", "--type");
        if tally.loses_digits && !names_an_identifier(name) {
            let cause = "its whole numbers are too long to be exact, so they are labels";
            remarks.push(retyping(cause, name, "number", "rounds them"));
        }
    }
    let could_be_codes = tally.padded_digits > 0 || tally.doubtful_flags * 2 > tally.numbers;
    if !chosen
        && misfits > 0
        && fitting >= misfits
        && !could_be_codes
        && !tally.are_labels
        && tally.suffixes.count < misfits
    {
        let misfit = tally.word_example.as_deref().unwrap_or(example(&tally.time_example));
        let cause = format!("read as text, because it mixes {kind}s with values such as {misfit:?}");
        remarks.push(retyping(cause, name, kind, "counts those as missing"));
    }
    remarks
}
