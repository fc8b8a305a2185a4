//! What a chart calls its columns and measures, and how it writes their values.
//!
//! Views know each by a title of its own, such as `rate` or `Mean of rate`, which also tells a morph that two axes are
//! one. The user's words take its place only as it is drawn.

use std::collections::HashMap;

use super::{Chart, Measure, Setting};
use crate::data::{Column, Table, Unit};
use crate::layout::{CellFormat, Locale, Notation, Numerals};
use crate::spec::Look;
use crate::{Error, Result};

/// What follows the title of an axis whose values are percentages of a whole.
pub(crate) const AS_SHARES: &str = ", as shares";

#[derive(Default)]
pub(crate) struct Words {
    names: HashMap<String, String>,
    notations: HashMap<String, Notation>,
    locale: Locale,
    /// The names and the formats that are of this table.
    pub heeded: Vec<Setting>,
}

impl Words {
    /// With `is_lenient`, a name or a format may be meant for another file of the story.
    pub(super) fn new(table: &Table, look: &Look, is_lenient: bool) -> Result<Self> {
        let locale = look.locale.as_deref().map(str::parse).transpose().map_err(Error::setting)?.unwrap_or_default();
        let mut words = Self { locale, ..Self::default() };
        if look.names.is_empty() && look.number_formats.is_empty() {
            return Ok(words);
        }
        // `Price (net)` is a column of its own, and not `Price` with a remark.
        words.names.extend(table.columns().iter().map(|column| (column.name().into(), column.name().into())));
        for (setting, texts) in [(Look::names, &look.names), (Look::number_formats, &look.number_formats)] {
            let mut meant = Vec::new();
            for (name, text) in texts {
                match Measure::named(table, name) {
                    Ok(measure) => meant.push((measure, name, text)),
                    Err(_) if is_lenient => {}
                    Err(error) => return Err(Error::blaming(setting)(error)),
                }
            }
            // What is said of `mean(x)` wins over what is said of `x`.
            meant.sort_by_key(|(measure, ..)| measure.is_explicit);
            for (measure, name, text) in meant {
                let titles = measure.titles(table).into_iter();
                if setting == Look::names {
                    words.names.extend(titles.map(|title| (title, text.clone())));
                } else {
                    let notation = Notation::parse(text, measure.column.map(|own| &table.columns()[own]), locale);
                    let notation = notation.map_err(Error::setting).map_err(Error::blaming(setting.clone()))?;
                    words.notations.extend(titles.map(|title| (title, notation.clone())));
                }
                words.heeded.push(setting.clone().of_column(name));
            }
        }
        Ok(words)
    }

    /// The column or the measure that a title starts with, and the remark after it, such as ` (log)`.
    fn split<'a>(&self, title: &'a str) -> (&'a str, &'a str) {
        let ends = [Some(title.len()), title.rfind(" ("), title.rfind(", ")].into_iter().flatten();
        let is_known = |own: &str| self.names.contains_key(own) || self.notations.contains_key(own);
        ends.map(|end| title.split_at(end)).find(|(own, _)| is_known(own)).unwrap_or((title, ""))
    }

    /// A title in the user's words.
    pub fn name(&self, title: &str) -> String {
        let (own, remark) = self.split(title);
        match self.names.get(own) {
            Some(name) if name.is_empty() => String::new(),
            Some(name) => format!("{name}{remark}"),
            None => title.to_owned(),
        }
    }

    pub fn of_column<'a>(&'a self, column: &'a Column) -> &'a str {
        self.names.get(column.name()).map_or(column.name(), String::as_str)
    }

    /// For the values under a title.
    pub fn notation(&self, title: &str) -> Notation {
        let (own, remark) = self.split(title);
        self.notations.get(own).filter(|_| remark != AS_SHARES).cloned().unwrap_or(self.locale.into())
    }

    /// Text of our own, with its numbers as the locale has them.
    pub fn translated(&self, text: String) -> String {
        self.locale.translated(text)
    }

    /// One row's value, or `None` if it is missing.
    pub fn cell(&self, format: CellFormat, column: &Column, row: usize) -> Option<String> {
        let usual = format.cell(column, row)?;
        Some(match column.number(row) {
            Some(value) => self.notation(column.name()).write(value, || usual),
            None => usual,
        })
    }
}

/// Writes the amounts of one measure, all in the same way. It is cheap to clone, for a morph to write those between.
#[derive(Clone)]
pub(crate) struct AmountWriter {
    pub numerals: Numerals,
    notation: Notation,
    unit: Unit,
    form: usize,
}

impl AmountWriter {
    /// For the `amounts` that a chart shows. A moment keeps to the digits that suit the largest, so that they are steady.
    pub fn new(chart: &Chart, measure: Measure, amounts: &[f64]) -> Self {
        let column = measure.column.map(|column| chart.whole().column_at(column));
        let largest = amounts.iter().fold(0.0_f64, |largest, amount| largest.max(amount.abs()));
        let is_whole = || measure.is_additive() && column.is_none_or(Column::seems_whole);
        let numerals = if chart.is_part() { Numerals::up_to(largest, is_whole()) } else { Numerals::of(amounts) };
        let are_years = !measure.is_additive() && column.is_some_and(Column::seems_years);
        Self {
            numerals: if are_years { numerals.ungrouped() } else { numerals },
            notation: chart.words.notation(&measure.title(chart)),
            unit: column.map_or(Unit::Plain, Column::unit),
            form: 0,
        }
    }

    /// In one of three forms, from the longest.
    #[must_use]
    pub fn in_form(&self, form: usize) -> Self {
        Self { form, ..self.clone() }
    }

    /// Whether its amounts are plain numbers, and not durations or times of day.
    pub fn is_plain(&self) -> bool {
        self.unit == Unit::Plain
    }

    pub fn write(&self, amount: f64) -> String {
        self.notation.write(amount, || match self.unit {
            Unit::Plain => self.numerals.form(self.form).write(amount),
            unit => std::mem::take(&mut CellFormat::Unit(unit).forms(amount)[self.form]),
        })
    }

    /// A share from 0 to 1.
    pub fn percent(&self, share: f64, decimals: usize) -> String {
        self.notation.plain().write(share, || format!("{:.decimals$}%", share * 100.0))
    }
}
