//! What scales span: all the values, all but the extremes, or a domain that was asked for.

use super::conditions::{Reader, split_at_name};
use super::{Chart, Measure};
use crate::data::{Column, Table};
use crate::layout::{CellFormat, Scale};
use crate::spec::{Brush, ChartSpec};
use crate::{Error, Result};

/// Each with the name that it was given for. An end that was left open is infinite.
#[derive(Clone)]
pub(super) struct Domains(Vec<(String, [f64; 2])>);

/// What the settings ask of one scale.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Scaling {
    pub is_log: bool,
    pub domain: Option<[f64; 2]>,
    /// The share of the rows to leave out at each end. With a domain too, that is what is left.
    pub trim: f64,
}

impl Domains {
    pub fn new(table: &Table, settings: &ChartSpec) -> Result<Self> {
        let mut domains = Vec::new();
        let counts = Column::numbers("count", Vec::new());
        for domain in &settings.domains {
            let (name, text) = match domain {
                Brush::Text(text) => split_at_name(table, text, "COLUMN=LOW..HIGH")?,
                Brush::Choices { column, choices } => (column.as_str(), choices.as_str()),
                other => (other.column().ok_or_else(|| Error::setting("a domain is one range of a column"))?, ""),
            };
            let column = Measure::named(table, name)?.column.map_or(&counts, |index| &table.columns()[index]);
            if column.as_codes().is_some() {
                let cause =
                    format!("'{name}' holds categories, which have no domain; filter them, or put them in order");
                return Err(Error::setting(cause));
            }
            let is_text = matches!(domain, Brush::Text(_) | Brush::Choices { .. });
            let reader = Reader { column, date_part: None, noun: "domain", in_utc: false };
            let ranges = if is_text { reader.choices(text)? } else { vec![domain.clone()] };
            let [Brush::Range { from, to, .. }] = ranges[..] else {
                let cause = format!("the domain of '{name}' must be one range, as in {name}=LOW..HIGH");
                return Err(Error::setting(cause));
            };
            if from.partial_cmp(&to) != Some(std::cmp::Ordering::Less) {
                let [from, to] = [from, to].map(|end| column.format(end));
                let cause =
                    format!("the domain of '{name}' is empty: it runs from {from} to {to}; put a lower end first");
                return Err(Error::setting(cause));
            }
            domains.push((name.to_owned(), [from, to]));
        }
        Ok(Self(domains))
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.0.iter().map(|(name, _)| name)
    }

    /// The last one whose name is wanted.
    pub fn find(&self, is_wanted: impl Fn(&String) -> bool) -> Option<[f64; 2]> {
        self.0.iter().rfind(|(name, _)| is_wanted(name)).map(|(_, domain)| *domain)
    }
}

impl Scaling {
    /// Whether it may leave out some values.
    pub fn is_zoomed(&self) -> bool {
        self.domain.is_some() || self.trim > 0.0
    }

    pub fn scale(&self, column: &Column) -> Result<Scale> {
        let name = column.name();
        let refusal = || Error::setting(format!("'{name}' has no positive numbers, so it cannot be on a log scale"));
        let full = if self.is_log { Scale::log_of(column).ok_or_else(refusal)? } else { Scale::of(column) };
        let Some((min, max)) = full.domain() else { return Ok(full) };
        if self.domain.is_none() && self.trim > 0.0 {
            let [min, max] = extremes(column, min, &[self.trim]).first().copied().unwrap_or([min, max]);
            return Ok(full.between(min, max));
        }
        self.spanning(min, max, column)
    }

    /// The scale over its domain, with `min` and `max` for the ends that are open.
    pub fn spanning(&self, min: f64, max: f64, column: &Column) -> Result<Scale> {
        let scale = if self.is_log { Scale::Log { min, max } } else { Scale::Linear { min, max } };
        let Some([from, to]) = self.domain else { return Ok(scale) };
        let from = if from.is_finite() { from } else { min };
        let to = if to.is_finite() { to } else { max };
        if self.is_log && from <= 0.0 {
            let cause = format!("'{}' is on a log scale, so its domain must lie above 0", column.name());
            return Err(Error::setting(cause));
        }
        if from > to {
            return Err(no_value_within(column));
        }
        Ok(scale.between(from, to))
    }
}

pub(super) fn no_value_within(column: &Column) -> Error {
    let format = CellFormat::of(column);
    let [min, max] = <[f64; 2]>::from(column.range().unwrap_or_default()).map(|end| format.value(end));
    let name = column.name();
    Error::setting(format!("the domain of '{name}' is empty: it holds no rows, whose values run from {min} to {max}"))
}

/// For each share, the least and the greatest value that are left when so many have gone from each end. Only values
/// from `least` up count, and if there are none, nothing is given. The shares must grow, and be less than a half.
pub(super) fn extremes(column: &Column, least: f64, shares: &[f64]) -> Vec<[f64; 2]> {
    let mut values: Vec<f64> =
        column.as_numbers().into_iter().flat_map(|own| own.iter()).filter(|&own| own >= least).collect();
    let count = values.len();
    let mut gone = 0;
    let ends = |share: &f64| {
        // A share such as 0.07 is a little off in binary, which must not cost a row.
        let going = ((count as f64 * share + 1e-9) as usize).min((count - 1) / 2);
        let rest = &mut values[gone..count - gone];
        let rank = going - std::mem::replace(&mut gone, going);
        let low = *rest.select_nth_unstable_by(rank, f64::total_cmp).1;
        let upper = &mut rest[rank..];
        let high = *upper.select_nth_unstable_by(upper.len() - 1 - rank, f64::total_cmp).1;
        [low, high]
    };
    shares.iter().filter(|_| count > 0).map(ends).collect()
}

impl Brush {
    /// Whether it is a domain for the column or the aggregate that has this name.
    pub(crate) fn is_domain_of(&self, name: &str, table: &Table) -> bool {
        let written = match self {
            Self::Text(text) => split_at_name(table, text, "").ok().map(|(written, _)| written),
            other => other.column(),
        };
        written.is_some_and(|written| written == name || table.column_name(written).is_some_and(|own| own == name))
    }
}

impl Chart {
    pub fn scaling(&self, column: usize) -> Scaling {
        let domain = self.domains.find(|name| self.is_listed(std::slice::from_ref(name), column));
        // Cells cannot be trimmed as rows are, so the engine that made them has given the trim's ends as a domain.
        let is_trimmed = domain.is_some() == self.settings.reduced;
        let trim = self.settings.trim.filter(|_| is_trimmed).unwrap_or(0.0) / 100.0;
        Scaling { is_log: self.is_listed(&self.settings.log, column), domain, trim }
    }
}
