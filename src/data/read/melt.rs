//! Makes a long table of a wide one, which has a column for each time or for each series.

use std::ops::RangeInclusive;

use super::job::Job;
use super::typing::{self, Class, classify};
use crate::data::time::{iso, parse_time};
use crate::data::{Clock, Column, ColumnKind, DataError, ReadOptions, Table, compose, limits};
use crate::settings::Setting;

/// The column that takes the cells of the wide columns.
pub(super) const VALUE: &str = "value";
const TIME: &str = "time";
const SERIES: &str = "series";

/// The columns that the options ask to melt.
pub(super) struct Melt<'a> {
    pub setting: Setting,
    /// `FIRST..LAST`.
    range: &'a str,
    /// The column that takes their names.
    label: &'static str,
}

impl<'a> Melt<'a> {
    pub fn of(options: &'a ReadOptions) -> Option<Self> {
        match (&options.time_columns, &options.series_columns) {
            (Some(range), _) => Some(Self { setting: ReadOptions::time_columns, range, label: TIME }),
            (_, Some(range)) => Some(Self { setting: ReadOptions::series_columns, range, label: SERIES }),
            _ => None,
        }
    }

    /// The places of the wide columns among all the names. An end that is left out is the table's.
    pub fn span(&self, names: &[&str]) -> Result<RangeInclusive<usize>, DataError> {
        let place = |end: &str, open: usize| {
            let find = |name: &str| names.iter().position(|known| *known == compose(name));
            let end = end.trim();
            let unquoted = end.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            let found = find(end).or_else(|| find(&unquoted?.replace("\"\"", "\""))).or_else(|| find_date(end, names));
            let found = found.or(end.is_empty().then_some(open));
            found.ok_or_else(|| DataError::unknown("column", end, names.iter().copied()))
        };
        let split_at = |at: usize| {
            let first = place(&self.range[..at], 0)?;
            let last = place(&self.range[at + 2..], names.len().saturating_sub(1))?;
            Ok(first.min(last)..=first.max(last))
        };
        // A name may have dots of its own, as in `Congo, Dem. Rep...Brazil`.
        let dots = (0..self.range.len()).filter(|&at| self.range.as_bytes()[at..].starts_with(b".."));
        dots.map(split_at).reduce(Result::or).unwrap_or_else(|| {
            let example = if self.label == TIME { "1960..2016" } else { "Albania..Zambia" };
            Err(self.refusal(format!("takes FIRST..LAST, as in {example}, not '{}'", self.range)))
        })
    }

    fn refusal(&self, why: String) -> DataError {
        DataError::invalid(message![self.setting.clone(), " ", why])
    }

    /// The rows of the first wide column come first, so the file's rows keep their numbers.
    pub fn apply(&self, table: &Table, job: &mut Job) -> Result<Table, DataError> {
        if job.options.series_columns.is_some() && self.label == TIME {
            let message = message![ReadOptions::time_columns, " cannot go with ", ReadOptions::series_columns];
            return Err(DataError::invalid(message));
        }
        let span = self.span(&Vec::from_iter(table.columns().iter().map(Column::name)))?;
        let wide = &table.columns()[span.clone()];
        let others = || table.columns()[..*span.start()].iter().chain(&table.columns()[span.end() + 1..]);
        let is_text = |column: &&Column| column.kind() != ColumnKind::Number && column.missing() < table.rows();
        if let Some(column) = wide.iter().find(is_text) {
            return Err(DataError::invalid(message![
                self.setting.clone(), format!(" takes columns of numbers, and '{}' is not one", column.name());
                "leave it out of the range, or pass ", ReadOptions::types.with_value(format!("{VALUE}=number")),
                " to read 5m as 5 million and other text as missing"
            ]));
        }
        if let Some(column) = others().find(|column| [self.label, VALUE].contains(&column.name())) {
            let name = column.name();
            return Err(self.refusal(format!("makes a column called '{name}', and there is one already; rename that")));
        }
        let rows = table.rows();
        limits::check_table(rows.saturating_mul(wide.len()), others().count() + 2)?;
        let repeated: Vec<u32> = wide.iter().flat_map(|_| 0..rows as u32).collect();
        let steps: Vec<u32> = (0..wide.len() as u32).flat_map(|step| std::iter::repeat_n(step, rows)).collect();
        let values = wide.iter().flat_map(|column| (0..rows).map(|row| column.number(row).unwrap_or(f64::NAN)));
        let names = Vec::from_iter(wide.iter().map(Column::name));
        let labels = match self.label {
            TIME => times(&names, job),
            _ => Column::categories(SERIES, names.iter().map(Some)),
        };
        job.notes.columns.extend([self.label, VALUE].map(str::to_owned));
        let mut columns: Vec<Column> = others().map(|column| column.picked(&repeated)).collect();
        columns.push(labels.picked(&steps));
        let model = wide.iter().find(|column| column.kind() == ColumnKind::Number);
        columns.push(match model {
            Some(model) => model.with_values(VALUE, &Vec::from_iter(values)),
            None => Column::numbers(VALUE, values.collect()),
        });
        Table::new(columns)
    }
}

/// The place of the name that spells a whole date in another way, as `1/22/20` does `2020-01-22`.
fn find_date(date: &str, names: &[&str]) -> Option<usize> {
    let read = |text: &str| parse_time(text, Clock::default());
    let wanted = read(date).filter(|_| iso(date.as_bytes()).is_some())?;
    names.iter().position(|name| read(name) == Some(wanted))
}

/// The names as the times or numbers that they would be in cells, or else as they are, in their order.
fn times(names: &[&str], job: &mut Job) -> Column {
    let notes = job.notes.clone();
    let typed = typing::of_header(TIME, names, job);
    if typed.as_numbers().is_some() && typed.missing() == 0 {
        return typed;
    }
    job.notes = notes;
    let is_typed = job.options.types.contains_key(TIME);
    // In cells, 01 and 02 are codes.
    let numbers = names.iter().map(|name| name.parse().ok().filter(|number: &f64| number.is_finite()));
    if let Some(numbers) = numbers.collect::<Option<Vec<f64>>>().filter(|_| !is_typed) {
        return Column::numbers(TIME, numbers);
    }
    let words: Vec<&str> = names.iter().copied().filter(|name| matches!(classify(name), Class::Word)).collect();
    if !is_typed && !words.is_empty() && words.len() * 2 <= names.len() {
        job.warn(message![
            format!("the name {:?} is not a time, so the columns play evenly in the file's order", words[0]);
            "leave it out of ", ReadOptions::time_columns
        ]);
    }
    Column::ordered(TIME, (0..names.len() as u32).collect(), names.iter().map(|&name| name.into()).collect())
}
