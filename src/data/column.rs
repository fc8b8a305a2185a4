//! One named, typed column of a table.

use std::sync::Arc;

use indexmap::IndexSet;
use rayon::prelude::*;

use super::clock::format_with_offset;
use super::time::{parse_time, season};
use super::{Clock, Codes, Numbers, Unit, compose};

choices! {
    /// What a column holds.
    ColumnKind {
        /// Finite numbers.
        Number = "number",
        /// Instants, held as milliseconds since 1970-01-01 UTC.
        Time = "time",
        /// A few values that repeat.
        Category = "category",
        /// Names and other text that mostly differs from row to row.
        Text = "text",
    }
}

/// The code of a missing value in a category or text column.
pub(crate) const MISSING_CODE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) enum Values {
    Measured(Numbers),
    /// Each code is an index into `names`.
    Coded {
        codes: Codes,
        names: Arc<Vec<String>>,
    },
}

/// A named list of values of one kind, some of which may be missing.
#[derive(Clone, Debug)]
pub struct Column {
    name: String,
    kind: ColumnKind,
    pub(super) values: Values,
    missing: usize,
    range: Option<(f64, f64)>,
    meaning: Meaning,
}

/// What a column's values mean, beyond their kind.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Meaning {
    #[default]
    Plain,
    /// Numbers of seconds.
    Measured(Unit),
    /// Instants, on this clock.
    Zoned(Clock),
    /// Instants from many places, which are shown in UTC: each row's offset in minutes.
    Scattered(Vec<i16>),
    /// Times that were written as quarters or seasons: when each starts, in order, with its text.
    Periods(Vec<(f64, String)>),
    /// Categories whose codes are in their order.
    Ordered,
}

impl Column {
    /// A column of numbers. NaN and the infinities count as missing.
    pub fn numbers(name: impl Into<String>, values: Vec<f64>) -> Self {
        Self::measured(name.into(), ColumnKind::Number, values[..].into())
    }

    /// A column of instants, in milliseconds since 1970-01-01 UTC. NaN counts as missing.
    pub fn times(name: impl Into<String>, milliseconds: Vec<f64>) -> Self {
        Self::measured(name.into(), ColumnKind::Time, milliseconds[..].into())
    }

    /// A column of categories, which are numbered in order of first appearance.
    pub fn categories<S: AsRef<str>>(name: impl Into<String>, values: impl IntoIterator<Item = Option<S>>) -> Self {
        let mut names = IndexSet::<String>::new();
        let mut code_of = |text: &str| names.get_index_of(text).unwrap_or_else(|| names.insert_full(text.into()).0);
        let code = |value: Option<S>| value.map_or(MISSING_CODE, |text| code_of(&compose(text.as_ref())) as u32);
        let codes = values.into_iter().map(code).collect();
        Self::coded(name.into(), ColumnKind::Category, codes, Vec::from_iter(names))
    }

    pub(super) fn measured(name: String, kind: ColumnKind, mut values: Numbers) -> Self {
        values.shrink_to_fit();
        let (missing, range) = values.survey();
        Self { name, kind, values: Values::Measured(values), missing, range, meaning: Meaning::Plain }
    }

    pub(crate) fn coded(name: String, kind: ColumnKind, codes: Vec<u32>, names: impl Into<Arc<Vec<String>>>) -> Self {
        let names: Arc<Vec<String>> = names.into();
        let missing = codes.iter().filter(|&&code| code == MISSING_CODE).count();
        let codes = Codes::new(codes, names.len());
        Self { name, kind, values: Values::Coded { codes, names }, missing, range: None, meaning: Meaning::Plain }
    }

    /// The name, which is unique in its table.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the column holds.
    pub fn kind(&self) -> ColumnKind {
        self.kind
    }

    /// How many values are missing.
    pub fn missing(&self) -> usize {
        self.missing
    }

    /// The least and greatest value of a number or time column that has any.
    pub fn range(&self) -> Option<(f64, f64)> {
        self.range
    }

    /// The clock that a time column is shown on.
    pub fn clock(&self) -> Clock {
        match self.meaning {
            Meaning::Zoned(clock) => clock,
            Meaning::Scattered(_) => Clock::fixed(0),
            _ => Clock::default(),
        }
    }

    /// What a number column measures.
    pub fn unit(&self) -> Unit {
        if let Meaning::Measured(unit) = self.meaning { unit } else { Unit::Plain }
    }

    /// Whether it holds categories whose order means something, such as months or age bands.
    pub fn is_ordered(&self) -> bool {
        matches!(self.meaning, Meaning::Ordered)
    }

    /// If it holds times that were written as quarters or seasons: when each starts, in order, with its text.
    pub(crate) fn periods(&self) -> &[(f64, String)] {
        if let Meaning::Periods(periods) = &self.meaning { periods } else { &[] }
    }

    /// Those categories, first to last. `None` if they have no order.
    pub fn categories_in_order(&self) -> Option<&[String]> {
        self.as_codes().filter(|_| self.is_ordered()).map(|(_, names)| names)
    }

    /// Quarters or seasons, such as `Q3 2023` or `2010-11`, as ordered categories with those labels.
    pub fn as_periods(&self) -> Option<Self> {
        let Meaning::Periods(periods) = &self.meaning else { return None };
        let code = |start: f64| period_at(periods, start).map_or(MISSING_CODE, |index| index as u32);
        let codes = self.as_numbers()?.iter().map(code).collect();
        Some(Self::ordered(&self.name, codes, periods.iter().map(|(_, label)| label.clone()).collect()))
    }

    /// Reads a year, or a date or time that has one meaning, as an instant. One without an offset is read on the
    /// column's clock. In a column of seasons, `2010-11` is a season.
    pub fn parse_time(&self, text: &str) -> Option<f64> {
        let holds_seasons = self.periods().first().is_some_and(|(_, label)| season(label).is_some());
        season(text.trim()).filter(|_| holds_seasons).or_else(|| parse_time(text, self.clock()))
    }

    /// Reads a number, which may be written in the column's unit: `90min` or `08:30`.
    pub fn parse_number(&self, text: &str) -> Option<f64> {
        self.unit().parse(text)
    }

    /// One value of a number or time column, or `None` where it is missing.
    pub fn number(&self, row: usize) -> Option<f64> {
        let values = self.as_numbers().filter(|values| row < values.len())?;
        Some(values.at(row)).filter(|value| !value.is_nan())
    }

    /// The values of a number or time column.
    pub(crate) fn as_numbers(&self) -> Option<&Numbers> {
        match &self.values {
            Values::Measured(values) => Some(values),
            Values::Coded { .. } => None,
        }
    }

    /// Each row's code in a category or text column, and the name of each code.
    pub(crate) fn as_codes(&self) -> Option<(&Codes, &[String])> {
        match &self.values {
            Values::Measured(_) => None,
            Values::Coded { codes, names } => Some((codes, names)),
        }
    }

    /// One value as text that reads back to the same value, or `None` where it is missing.
    pub fn text(&self, row: usize) -> Option<String> {
        match &self.values {
            Values::Coded { codes, names } => names.get(*codes.get(row)? as usize).cloned(),
            Values::Measured(_) => self.number(row).map(|value| match &self.meaning {
                Meaning::Scattered(offsets) => format_with_offset(value, i32::from(offsets[row]) * 60),
                _ => self.format(value),
            }),
        }
    }

    /// A number or time as the column writes it.
    pub(crate) fn format(&self, value: f64) -> String {
        if let Meaning::Periods(periods) = &self.meaning
            && let Some(index) = period_at(periods, value)
        {
            return periods[index].1.clone();
        }
        if self.kind == ColumnKind::Time { self.clock().format(value) } else { self.unit().format(value) }
    }

    /// Whether it holds numbers or times, and all that are present are whole.
    pub(crate) fn is_whole(&self) -> bool {
        self.as_numbers().is_some_and(|values| values.iter().all(|value| value.is_nan() || value.fract() == 0.0))
    }

    /// Whether it holds whole numbers that could all be years.
    pub(crate) fn holds_years(&self) -> bool {
        let is_in_range = self.range().is_some_and(|(min, max)| min >= 1000.0 && max < 2500.0);
        self.kind == ColumnKind::Number && is_in_range && self.is_whole()
    }

    /// Whether a sample of its numbers is whole. It is quick enough for every frame.
    pub(crate) fn seems_whole(&self) -> bool {
        let mut sample = (0..self.rows()).step_by(self.rows() / 101 + 1).filter_map(|row| self.number(row));
        sample.all(|value| value.fract() == 0.0)
    }

    /// Whether its numbers should be written as years are, with no separator.
    pub(crate) fn seems_years(&self) -> bool {
        let is_within = |least: f64, most: f64| self.range.is_none_or(|(min, max)| min >= least && max <= most);
        let is_called_so = self.name.to_lowercase().contains("year") && is_within(0.0, 2500.0);
        is_called_so || (self.range.is_some() && is_within(1700.0, 2200.0) && self.seems_whole())
    }

    /// The given rows as a new column, with a missing value for each `None`.
    pub(crate) fn take(&self, rows: impl Iterator<Item = Option<usize>>) -> Self {
        match &self.values {
            Values::Measured(values) => {
                let rows: Vec<Option<usize>> = rows.collect();
                let taken: Vec<f64> = rows.iter().map(|row| row.map_or(f64::NAN, |row| values.at(row))).collect();
                let meaning = match &self.meaning {
                    Meaning::Scattered(offsets) => {
                        Meaning::Scattered(rows.iter().map(|row| row.map_or(0, |row| offsets[row])).collect())
                    }
                    other => other.clone(),
                };
                Self::measured(self.name.clone(), self.kind, taken[..].into()).with_meaning(meaning)
            }
            Values::Coded { codes, names } if self.is_ordered() => {
                let taken = rows.map(|row| row.map_or(MISSING_CODE, |row| codes[row])).collect();
                Self::coded(self.name.clone(), self.kind, taken, names.clone()).with_meaning(Meaning::Ordered)
            }
            Values::Coded { codes, names } => {
                let texts = rows.map(|row| names.get(codes[row?] as usize));
                Self { kind: self.kind, ..Self::texts(&self.name, texts) }
            }
        }
    }

    /// These rows, with all its categories whether they occur or not. It is quick enough for every frame.
    pub(crate) fn picked(&self, rows: &[u32]) -> Self {
        let rows = rows.par_iter().with_min_len(1 << 14).map(|&row| row as usize);
        match &self.values {
            Values::Measured(values) => self.holding(rows.map(|row| values.at(row)).collect()),
            Values::Coded { codes, names } => {
                let codes = rows.map(|row| codes[row]).collect();
                Self::coded(self.name.clone(), self.kind, codes, names.clone()).with_meaning(self.meaning.clone())
            }
        }
    }

    /// The same column of numbers or times with other values, which are finite or NaN.
    pub(crate) fn holding(&self, values: Vec<f64>) -> Self {
        let meaning =
            if let Meaning::Scattered(_) = self.meaning { Meaning::Zoned(self.clock()) } else { self.meaning.clone() };
        Self::measured(self.name.clone(), self.kind, Numbers::Float(values)).with_meaning(meaning)
    }

    /// A column of names or other free text.
    pub(crate) fn texts<S: AsRef<str>>(name: &str, values: impl IntoIterator<Item = Option<S>>) -> Self {
        Self { kind: ColumnKind::Text, ..Self::categories(name, values) }
    }

    pub(super) fn meaning(&self) -> &Meaning {
        &self.meaning
    }

    /// Categories, put in this order of their codes. Those that it leaves out must not occur.
    pub(super) fn in_order(self, order: &[usize]) -> Self {
        let Values::Coded { codes, names } = self.values else { return self };
        let mut names = Arc::unwrap_or_clone(names);
        let mut recoded = vec![MISSING_CODE; names.len()];
        order.iter().zip(0..).for_each(|(&old, new)| recoded[old] = new);
        let codes = codes.iter().map(|&code| recoded.get(code as usize).copied().unwrap_or(MISSING_CODE)).collect();
        let codes = Codes::new(codes, order.len());
        let names = Arc::new(order.iter().map(|&old| std::mem::take(&mut names[old])).collect());
        Self { kind: ColumnKind::Category, values: Values::Coded { codes, names }, meaning: Meaning::Ordered, ..self }
    }

    pub(super) fn with_meaning(self, meaning: Meaning) -> Self {
        Self { meaning, ..self }
    }

    pub(crate) fn renamed(self, name: String) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn rows(&self) -> usize {
        match &self.values {
            Values::Measured(values) => values.len(),
            Values::Coded { codes, .. } => codes.len(),
        }
    }
}

fn period_at(periods: &[(f64, String)], start: f64) -> Option<usize> {
    periods.binary_search_by(|(known, _)| known.total_cmp(&start)).ok()
}
