//! Parts of dates as columns, such as `hour(when)`.
//!
//! Before a chart is built, each part that its spec mentions is added to the table as a column of that name. From then
//! on it is found by `Table::index_of` like any other, so no view or setting needs to know of date parts.

use rayon::prelude::*;

use super::clock::civil;
use super::time::{month_named, weekday_named};
use super::{Column, ColumnKind, DataError, MISSING_CODE, ReadOptions, Table, Unit};
use crate::quoting;

const QUARTERS: [&str; 4] = ["Q1", "Q2", "Q3", "Q4"];
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DatePart {
    Year,
    Quarter,
    Month,
    /// Of the month.
    Day,
    Weekday,
    Hour,
}

impl DatePart {
    pub const ALL: [Self; 6] = [Self::Year, Self::Quarter, Self::Month, Self::Day, Self::Weekday, Self::Hour];

    fn word(self) -> &'static str {
        ["year", "quarter", "month", "day", "weekday", "hour"][self as usize]
    }

    /// The part that a word names, in any case.
    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|part| part.word().eq_ignore_ascii_case(word))
    }

    /// The name of the column that holds this part of another.
    pub fn column_name(self, source: &str) -> String {
        format!("{}({source})", self.word())
    }

    /// Its values in calendar order. A part that is a number has none.
    fn labels(self) -> &'static [&'static str] {
        match self {
            Self::Quarter => &QUARTERS,
            Self::Month => &MONTHS,
            Self::Weekday => &WEEKDAYS,
            Self::Year | Self::Day | Self::Hour => &[],
        }
    }

    /// The place from 1 of a quarter, a month or a weekday that is typed as that number or by its name.
    pub fn rank_of(self, text: &str) -> Option<u32> {
        let text = text.to_lowercase();
        let by_name = match self {
            Self::Quarter => text.strip_prefix('q').and_then(|number| number.parse().ok()),
            Self::Month => month_named(&text),
            Self::Weekday => weekday_named(&text),
            Self::Year | Self::Day | Self::Hour => None,
        };
        by_name.or_else(|| text.parse().ok()).filter(|&rank| (1..=self.labels().len()).contains(&(rank as usize)))
    }

    /// Whether a column has this part. Times of day have only hours.
    pub fn applies_to(self, column: &Column) -> bool {
        column.kind() == ColumnKind::Time || (self == Self::Hour && column.unit() == Unit::TimeOfDay)
    }

    /// Of a wall time. Quarters, months and weekdays count from 1.
    fn at(self, wall: f64) -> Option<i16> {
        let time = civil(wall)?;
        Some(match self {
            Self::Year => time.year(),
            Self::Quarter => (i16::from(time.month()) + 2) / 3,
            Self::Month => time.month().into(),
            Self::Day => time.day().into(),
            Self::Weekday => time.weekday().to_monday_one_offset().into(),
            Self::Hour => time.hour().into(),
        })
    }

    /// This part of each row of a column that it applies to, on that column's clock.
    pub fn of(self, source: &Column) -> Column {
        let name = self.column_name(source.name());
        let clock = source.clock();
        let milliseconds = if source.unit() == Unit::TimeOfDay { 1000.0 } else { 1.0 };
        let rows = (0..source.rows()).into_par_iter().with_min_len(1 << 14);
        let parts = rows.map(|row| self.at(clock.wall(source.number(row)? * milliseconds)));
        if self.labels().is_empty() {
            return Column::numbers(name, parts.map(|part| part.map_or(f64::NAN, f64::from)).collect());
        }
        let codes: Vec<u32> = parts.map(|rank| rank.map_or(MISSING_CODE, |rank| rank as u32 - 1)).collect();
        let occurring = Vec::from_iter((0..self.labels().len()).filter(|&code| codes.contains(&(code as u32))));
        Column::ordered(&name, codes, self.labels().iter().map(|&label| label.into()).collect()).in_order(&occurring)
    }
}

/// Every piece of these texts that has the form of a date part. Only a table can tell which of them are.
pub(crate) fn mentioned_date_parts(texts: &[impl AsRef<str>]) -> Vec<String> {
    let mut found = Vec::new();
    for text in texts.iter().map(AsRef::as_ref) {
        // A part may itself stand in quotes, where the quotes of its argument are doubled.
        for text in [text, &text.replace("\"\"", "\"")] {
            for (open, _) in text.match_indices('(') {
                let start = text[..open].trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).len();
                if DatePart::named(&text[start..open]).is_some() {
                    let ends = text[open..].match_indices(')').map(|(close, _)| open + close);
                    found.extend(ends.map(|end| text[start..=end].to_owned()));
                }
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

impl Table {
    /// The part that a column is, unless it is one of the data's own.
    pub(crate) fn date_part(&self, column: usize) -> Option<DatePart> {
        self.date_parts.get(column.checked_sub(self.own_columns().len())?).copied()
    }

    /// Its columns but for the date parts, which come last. Whatever chooses a column unasked chooses among these.
    pub(crate) fn own_columns(&self) -> &[Column] {
        &self.columns[..self.columns.len() - self.date_parts.len()]
    }

    /// The part and the column that a name such as `hour(when)` means. `None` if it is not meant as a date part.
    pub(super) fn parse_date_part(&self, name: &str) -> Option<Result<(DatePart, &Column), DataError>> {
        let name = quoting::unquoted(name);
        let (word, argument) = quoting::split_call(&name)?;
        let source = self.position(argument).map(|index| &self.columns[index]);
        Some(match (DatePart::named(word), source) {
            (Some(part), Some(source)) if part.applies_to(source) => Ok((part, source)),
            (Some(_), Some(source)) => Err(DataError::invalid(message![
                format!("{name} needs a column of dates, and '{}' is not one", source.name());
                "if it holds dates, pass ", ReadOptions::types.with_value(format!("{}=time", source.name()))
            ])),
            (Some(_), None) => Err(self.unknown(&quoting::unquoted(argument))),
            (None, Some(source)) if source.kind() == ColumnKind::Time => {
                let parts = DatePart::ALL.map(DatePart::word).join(", ");
                Err(DataError::Invalid(format!("there is no date part called '{word}'; the parts are {parts}")))
            }
            (None, _) => return None,
        })
    }

    /// The name of the column that a name means, which may be a date part that has not been added.
    pub(crate) fn column_name(&self, name: &str) -> Option<String> {
        match self.position(name) {
            Some(index) => Some(self.columns[index].name().to_owned()),
            None => self.parse_date_part(name)?.ok().map(|(part, source)| part.column_name(source.name())),
        }
    }

    /// The date parts that the texts mention and that it lacks, each with the column that it is a part of.
    pub(crate) fn lacking_date_parts(&self, texts: &[impl AsRef<str>]) -> Vec<(DatePart, &Column)> {
        let mut lacking = Vec::<(DatePart, &Column)>::new();
        for name in mentioned_date_parts(texts).iter().filter(|name| self.index_of(name).is_err()) {
            let Some(Ok((part, source))) = self.parse_date_part(name) else { continue };
            if !lacking.iter().any(|(known, column)| *known == part && column.name() == source.name()) {
                lacking.push((part, source));
            }
        }
        lacking
    }

    /// With a column for each date part that the texts mention. `None` if it has them all already.
    pub(crate) fn with_date_parts(&self, texts: &[impl AsRef<str>]) -> Option<Self> {
        let lacking = Some(self.lacking_date_parts(texts)).filter(|lacking| !lacking.is_empty())?;
        let mut table = self.clone();
        for (part, source) in lacking {
            table.columns.push(part.of(source));
            table.date_parts.push(part);
        }
        Some(table)
    }
}
