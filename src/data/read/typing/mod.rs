//! Decides each column's type from all of its cells, and converts them.
//!
//! Every reader ends here. A [`Tally`] counts what the cells could be, [`decide`] turns the tallies of a whole
//! table into one [`Reading`] for each column, and [`finish`] makes the column and says what was guessed or lost.

mod bands;
mod cells;
mod draft;
mod durations;
mod finish;
mod offsets;
mod order;
mod seasons;
mod suffixes;
mod tally;
mod times;

use std::collections::HashSet;

use indexmap::IndexMap;
use rayon::prelude::*;

pub(super) use self::cells::{Cell, Cells, Strings};
pub(super) use self::draft::Draft;
pub(super) use self::finish::finish;
pub(super) use self::tally::{Class, Tally, classify, is_placeholder};
use super::job::Job;
use super::melt::{Melt, VALUE};
use crate::data::table::{names_an_identifier, plain_name};
use crate::data::time::ORDERS;
use crate::data::{Column, ColumnKind, DataError, DateOrder, DecimalMark, compose, limits};

/// How the cells of one column become values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reading {
    Numbers(DecimalMark),
    Times(DateOrder),
    Text,
}

/// A reading, and whether anything in the file or the options backs its decimal mark or date order.
#[derive(Clone, Copy)]
pub(super) struct Decision {
    pub reading: Reading,
    pub certain: bool,
}

/// What a file shows of its author's conventions, for the cells that leave them open.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    /// Its numbers have a decimal comma, or its fields are separated as they are where that is usual.
    pub is_continental: bool,
    pub date_order: Option<DateOrder>,
}

/// Whether a column has to be kept as written, because its values cannot be converted one at a time.
pub(super) fn needs_its_text(tally: &Tally) -> bool {
    times::needs_each_offset(tally) || tally.seasons.are_read || tally.suffixes.are_words
}

/// The type that the options give a column. That of `value` holds for the columns that are melted into it.
fn asked_kind(name: &str, tally: &Tally, job: &Job) -> Option<ColumnKind> {
    let of_value = job.options.types.get(VALUE).filter(|&&kind| tally.is_melted && kind == ColumnKind::Number);
    job.options.types.get(name).or(of_value).copied()
}

/// Counts the cells that have two meanings under the one that their whole column supports.
fn settle(names: &[String], tallies: &mut [Tally], job: &Job) {
    let span = Melt::of(job.options).and_then(|melt| melt.span(&Vec::from_iter(names.iter().map(String::as_str))).ok());
    let mut melted = Tally::default();
    for tally in span.and_then(|span| tallies.get_mut(span)).unwrap_or_default() {
        tally.is_melted = true;
        melted.merge(tally);
    }
    for (name, tally) in names.iter().zip(tallies) {
        let asked = asked_kind(name, tally, job);
        if asked != Some(ColumnKind::Number) {
            suffixes::settle(name, tally, tally.is_melted.then_some(&melted));
        }
        seasons::settle(name, tally, asked == Some(ColumnKind::Time));
    }
}

/// Chooses the readings of a table. A column that leaves its marks open follows the other columns, and then `style`.
pub(super) fn decide(names: &[String], tallies: &mut [Tally], style: Style, job: &mut Job) -> Vec<Decision> {
    settle(names, tallies, job);
    let tallies = &*tallies;
    let kinds: Vec<ColumnKind> = names.iter().zip(tallies).map(|(name, tally)| kind_of(name, tally, job)).collect();
    let mut table = Tally::default();
    for (tally, _) in tallies.iter().zip(&kinds).filter(|(_, kind)| **kind != ColumnKind::Text) {
        table.merge(tally);
    }
    let continental = decimal_mark(&table).map_or(style.is_continental, |mark| mark == DecimalMark::Comma);
    let beside = date_order(&table).filter(|&order| order != DateOrder::Ymd).or(style.date_order);
    job.style = Style { is_continental: continental, date_order: beside };
    let decision = |(tally, kind): (&Tally, ColumnKind)| match kind {
        ColumnKind::Number => {
            let known = job.options.decimal.or(decimal_mark(tally)).or(decimal_mark(&table));
            let usual =
                if style.is_continental && tally.open_commas > 0 { DecimalMark::Comma } else { DecimalMark::Point };
            let unremarkable = !style.is_continental && tally.open_commas == 0;
            Decision { reading: Reading::Numbers(known.unwrap_or(usual)), certain: known.is_some() || unremarkable }
        }
        ColumnKind::Time => {
            let known = job.options.date_order.or(date_order(tally));
            let dotted = tally.open_example.as_ref().is_some_and(|date| !date.contains('/'));
            let usual = if continental || dotted { DateOrder::Dmy } else { DateOrder::Mdy };
            Decision { reading: Reading::Times(known.or(beside).unwrap_or(usual)), certain: known.is_some() }
        }
        _ => Decision { reading: Reading::Text, certain: true },
    };
    tallies.iter().zip(kinds).map(decision).collect()
}

fn decimal_mark(tally: &Tally) -> Option<DecimalMark> {
    let mark = if tally.only_comma > tally.only_point { DecimalMark::Comma } else { DecimalMark::Point };
    (tally.only_comma != tally.only_point).then_some(mark)
}

/// The order that fits more dates than the others. Year first counts only where nothing else does as well.
fn date_order(tally: &Tally) -> Option<DateOrder> {
    let [day_first, month_first, year_first] = tally.fits;
    if year_first > day_first.max(month_first) {
        return Some(DateOrder::Ymd);
    }
    (day_first != month_first).then(|| ORDERS[usize::from(month_first > day_first)])
}

/// Number, time or text. Whether text is a category is settled later.
fn kind_of(name: &str, tally: &Tally, job: &Job) -> ColumnKind {
    let commoner = if tally.times > tally.numbers { ColumnKind::Time } else { ColumnKind::Number };
    match asked_kind(name, tally, job) {
        _ if job.verbatim.iter().any(|key| key == name) => return ColumnKind::Text,
        Some(ColumnKind::Number) => return ColumnKind::Number,
        Some(ColumnKind::Time) => return commoner,
        Some(_) => return ColumnKind::Text,
        None => {}
    }
    if let Some((kind, _)) = tally.declared {
        return if kind == ColumnKind::Category { ColumnKind::Text } else { kind };
    }
    if tally.are_labels && !tally.is_melted && !times::names_a_period(name) {
        return ColumnKind::Text;
    }
    let fitting = tally.numbers.max(tally.times);
    let misfits = tally.numbers.min(tally.times) + tally.words;
    let has_only_marks = fitting == 0 && tally.doubtful_gaps > 0 && !tally.is_melted;
    let is_doubtful = tally.doubtful_flags * 2 > tally.numbers || has_only_marks;
    let is_text =
        !are_few(misfits, fitting) || is_doubtful || (commoner == ColumnKind::Number && holds_codes(name, tally));
    if is_text { ColumnKind::Text } else { commoner }
}

/// Whether so many cells may count as missing, beside those that fit a type.
fn are_few(misfits: usize, fitting: usize) -> bool {
    misfits * 9 <= fitting || (misfits == 1 && fitting >= 4)
}

/// Digits that name something rather than measure it, and would be damaged as numbers.
fn holds_codes(name: &str, tally: &Tally) -> bool {
    let whole = tally.only_point + tally.only_comma + tally.open_marks == 0;
    let calendar =
        || ["month", "day", "hour", "min", "sec", "week", "year"].iter().any(|part| plain_name(name).contains(part));
    let padded = tally.padded_digits > 2 || (tally.padded_digits == 2 && !calendar());
    whole && (padded || tally.loses_digits || (tally.too_long > 0 && names_an_identifier(name)))
}

/// Types columns that are held as they were written.
pub(super) fn columns(names: &[String], cells: Vec<Cells>, job: &mut Job) -> Vec<Column> {
    of_drafts(names, cells.into_iter().map(Draft::Written).collect(), job)
}

/// Types columns of which a format may have converted some, as it declares them.
pub(super) fn of_drafts(names: &[String], mut drafts: Vec<Draft>, job: &mut Job) -> Vec<Column> {
    for (name, draft) in names.iter().zip(&mut drafts) {
        if job.verbatim.contains(name) || job.options.types.get(name).is_some_and(|&kind| !draft.can_be(kind)) {
            draft.write_out();
        }
    }
    typed(names, drafts, Style::default(), job)
}

/// Types the names in the header of the last table as a column of its cells would be.
pub(super) fn of_header(name: &str, names: &[&str], job: &mut Job) -> Column {
    let cells = names.iter().map(|&name| Cell::from(name)).collect();
    typed(&[name.to_owned()], vec![Draft::Written(cells)], job.style, job).remove(0)
}

fn typed(names: &[String], drafts: Vec<Draft>, style: Style, job: &mut Job) -> Vec<Column> {
    let mut tallies: Vec<Tally> = drafts.par_iter().map(|draft| draft.tally(job)).collect();
    let decisions = decide(names, &mut tallies, style, job);
    finish(names, drafts, &tallies, &decisions, job)
}

/// Gives empty names their column's number, and repeated names a count.
pub(super) fn unique_names(written: &[String], job: &mut Job) -> Vec<String> {
    let written: Vec<String> = written.iter().map(|name| compose(name).into_owned()).collect();
    let mut taken: HashSet<String> = written.iter().cloned().collect();
    let (mut seen, mut renamed) = (std::collections::HashMap::new(), Vec::new());
    let mut unique = |(index, name): (usize, &String)| {
        let count = seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *count == 1 && !name.is_empty() {
            return name.clone();
        }
        let mut candidate = if name.is_empty() { format!("column {}", index + 1) } else { format!("{name} {count}") };
        while !taken.insert(candidate.clone()) {
            candidate.push('_');
        }
        renamed.extend((!name.is_empty()).then(|| candidate.clone()));
        candidate
    };
    let names = written.iter().enumerate().map(&mut unique).collect();
    if !renamed.is_empty() {
        job.warn(format!("repeated column names were numbered: {}", crate::data::error::quoted(&renamed)));
    }
    names
}

/// Rows that each name their own fields, as in JSON and graph files.
#[derive(Default)]
pub(super) struct Records {
    columns: IndexMap<String, Cells, foldhash::fast::RandomState>,
    rows: usize,
}

impl Records {
    /// Sets a field of the row being written, unless it is set already.
    pub fn set(&mut self, name: &str, cell: Cell) -> Result<(), DataError> {
        let name = compose(name);
        let index = match self.columns.get_index_of(name.as_ref()) {
            Some(index) => index,
            None => {
                limits::check_table(self.rows, self.columns.len() + 1)?;
                self.columns.insert_full(name.into_owned(), Cells::default()).0
            }
        };
        let cells = &mut self.columns[index];
        if cells.len() <= self.rows {
            cells.pad(self.rows);
            cells.push(&cell);
        }
        Ok(())
    }

    pub fn end_row(&mut self) {
        self.rows += 1;
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn into_columns(self, job: &mut Job) -> Result<Vec<Column>, DataError> {
        limits::check_table(self.rows, self.columns.len())?;
        let (names, mut cells): (Vec<String>, Vec<Cells>) = self.columns.into_iter().unzip();
        cells.iter_mut().for_each(|cells| cells.pad(self.rows));
        let names: Vec<String> = names.iter().map(|name| name.trim().to_owned()).collect();
        Ok(columns(&unique_names(&names, job), cells, job))
    }
}
