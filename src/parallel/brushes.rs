//! From brushes as they are written to the rows that they select.

use crate::data::{Column, ColumnKind, Table, Test, select};
use crate::layout::Scale;
use crate::marks::Shared;
use crate::spec::Brush;
use crate::{Error, Result};

/// The rows that the brushes select.
#[derive(Clone)]
pub(crate) struct Selection {
    pub mask: Shared<u64>,
    pub count: usize,
    tests: Vec<(usize, Test)>,
}

impl Selection {
    /// `None` if there are no tests. `earlier` is kept if it came of the same ones.
    pub(super) fn new(table: &Table, tests: Vec<(usize, Test)>, earlier: Option<&Self>) -> Option<Self> {
        if tests.is_empty() {
            return None;
        }
        Some(earlier.filter(|earlier| earlier.tests == tests).cloned().unwrap_or_else(|| {
            let mask = select(table, &tests);
            Self { count: mask.iter().map(|word| word.count_ones() as usize).sum(), mask: mask.into(), tests }
        }))
    }

    pub fn holds(&self, row: usize) -> bool {
        self.mask[row / 64] >> (row % 64) & 1 == 1
    }
}

/// The same brushes with none left as text, and each on one unbroken stretch of its axis, with their tests.
pub(super) fn resolve(table: &Table, brushes: &[Brush]) -> Result<Vec<(Brush, (usize, Test))>> {
    let mut resolved = Vec::new();
    for brush in brushes {
        match brush {
            Brush::Text(text) => resolved.extend(resolve(table, &parse(table, text)?)?),
            Brush::Range { column: name, from, to } => {
                let index = table.index_of(name)?;
                if table.columns()[index].as_numbers().is_none() {
                    return Err(Error::setting(format!("'{name}' holds categories; brush it as {name}=a|b")));
                }
                if from.is_nan() || to.is_nan() || from > to {
                    return Err(Error::setting(format!(
                        "the brush on '{name}' runs from {from} to {to}; put the low end first"
                    )));
                }
                resolved.push((brush.clone(), (index, Test::Range(*from, *to))));
            }
            Brush::Values { column: name, values } => {
                let index = table.index_of(name)?;
                let column = &table.columns()[index];
                let (Scale::Category { codes: order }, Some((_, names))) = (Scale::of(column), column.as_codes())
                else {
                    return Err(Error::setting(format!(
                        "'{name}' does not hold categories; brush it as {name}=LOW..HIGH"
                    )));
                };
                if let Some(unknown) = values.iter().find(|value| !names.contains(value)) {
                    return Err(unknown_category(name, unknown, names));
                }
                for run in order.split(|&code| !values.contains(&names[code as usize])).filter(|run| !run.is_empty()) {
                    let brush = Brush::values(name, run.iter().map(|&code| &names[code as usize]));
                    resolved.push((brush, (index, Test::Codes(run.to_vec()))));
                }
            }
        }
    }
    Ok(resolved)
}

fn unknown_category(column: &str, value: &str, names: &[String]) -> Error {
    let distance = |name: &&String| strsim::levenshtein(&name.to_lowercase(), &value.to_lowercase());
    let hint = names.iter().min_by_key(distance).map(|nearest| format!("; the nearest is '{nearest}'"));
    Error::setting(format!("'{column}' has no value '{value}'{}", hint.unwrap_or_default()))
}

fn parse(table: &Table, text: &str) -> Result<Vec<Brush>> {
    // A name or a value may have an equals sign of its own.
    let mut splits = text.match_indices('=').map(|(at, _)| (text[..at].trim(), &text[at + 1..]));
    let Some((name, choices)) = splits.clone().find(|(name, _)| table.index_of(name).is_ok()).or_else(|| splits.next())
    else {
        return Err(Error::setting(format!(
            "'{text}' is not a brush; write COLUMN=LOW..HIGH, or COLUMN=a|b for categories"
        )));
    };
    let column = &table.columns()[table.index_of(name)?];
    if let Some((_, names)) = column.as_codes() {
        let is_one_value = names.iter().any(|name| name == choices);
        let values = if is_one_value { vec![choices] } else { choices.split('|').map(str::trim).collect() };
        return Ok(vec![Brush::values(column.name(), values)]);
    }
    let range = |choice: &str| match choice.split_once("..") {
        Some((low, high)) => Ok(Brush::range(
            column.name(),
            bound(column, low, Some(f64::NEG_INFINITY))?,
            bound(column, high, Some(f64::INFINITY))?,
        )),
        None => bound(column, choice, None).map(|value| Brush::range(column.name(), value, value)),
    };
    choices.split('|').map(range).collect()
}

/// One end of a range. `open` is what an empty one means.
fn bound(column: &Column, text: &str, open: Option<f64>) -> Result<f64> {
    let (text, is_time) = (text.trim(), column.kind() == ColumnKind::Time);
    let value = match text {
        "" => open,
        _ if is_time => column.parse_time(text),
        _ => column.parse_number(text),
    };
    let wanted = if is_time { "a time such as 2024-05-31 or 2024-05-31T18:00" } else { "a number" };
    value.ok_or_else(|| Error::setting(format!("the brush on '{}' needs {wanted}, not '{text}'", column.name())))
}
