//! From brushes and filters as they are written to the rows that they select.

use std::sync::Arc;

use super::{Chart, Subset, ranking};
use crate::data::{Column, ColumnKind, Outline, Table, Test, compose, select};
use crate::layout::Scale;
use crate::marks::{MaskStep, Shared};
use crate::spec::Brush;
use crate::{Error, Result};

/// The rows that the brushes select.
#[derive(Clone)]
pub(crate) struct Selection {
    pub mask: Shared<u64>,
    pub count: usize,
    /// How it came of the selection before it, if that was found without testing every row.
    pub step: Option<Arc<MaskStep>>,
    /// It is only kept alive here, for the next move.
    _ranking: Option<ranking::Pending>,
    tests: Vec<(usize, Test)>,
}

/// If simple tests differ in just one range: its column, and its ends before and after.
fn moved_range(before: &[(usize, Test)], after: &[(usize, Test)]) -> Option<(usize, [[f64; 2]; 2])> {
    let is_simple = before.len() == after.len() && after.iter().all(|(_, test)| test.is_simple());
    match Vec::from_iter(before.iter().zip(after).filter(|(a, b)| a != b))[..] {
        [(&(column, Test::Range(a, b)), &(same, Test::Range(c, d)))] if column == same && is_simple => {
            Some((column, [[a, b], [c, d]]))
        }
        _ => None,
    }
}

/// Whether one row passes simple tests.
fn passing<'a>(table: &'a Table, tests: &'a [(usize, Test)]) -> impl Fn(usize) -> bool + Sync + 'a {
    let mut sorted = Vec::from_iter(tests.iter());
    sorted.sort_by_key(|(column, _)| *column);
    let by_column =
        Vec::from_iter(sorted.chunk_by(|a, b| a.0 == b.0).map(|own| (&table.columns()[own[0].0], own.to_vec())));
    move |row| {
        by_column.iter().all(|(column, tests)| {
            tests.iter().any(|(_, test)| match test {
                Test::Range(low, high) => column.number(row).is_some_and(|value| (*low..=*high).contains(&value)),
                Test::Codes(wanted) => column.as_codes().is_some_and(|(codes, _)| wanted.contains(&codes[row])),
                _ => false,
            })
        })
    }
}

impl Selection {
    /// `None` if there are no tests. `earlier` is a chart of the same rows.
    pub(super) fn new(subset: &Subset, tests: Vec<(usize, Test)>, earlier: Option<&Chart>) -> Option<Self> {
        if tests.is_empty() {
            return None;
        }
        let before = earlier.and_then(|earlier| earlier.selection.as_ref());
        if let Some(same) = before.filter(|before| before.tests == tests) {
            return Some(same.clone());
        }
        let moved = before.and_then(|before| moved_range(&before.tests, &tests));
        let ranking = earlier.zip(moved).and_then(|(earlier, (column, _))| ranking::of_column(column, &earlier.axes));
        let stepped = || {
            let (column, ends) = moved?;
            let (own, others): (Vec<_>, Vec<_>) = tests.iter().cloned().partition(|(index, _)| *index == column);
            let range = |test: &Test| if let &Test::Range(low, high) = test { Some([low, high]) } else { None };
            let ranges = own.iter().filter_map(|(_, test)| range(test));
            let [in_own, in_others] = [&own, &others].map(|tests| passing(&subset.unfiltered, tests));
            let passes = |row: usize, is_near: bool| {
                let row = || subset.rows.as_ref().map_or(row, |rows| rows[row] as usize);
                (!is_near || in_own(row())) && (others.is_empty() || in_others(row()))
            };
            ranking.as_ref()?.get()?.step(&before?.mask, ends, &Vec::from_iter(ranges), passes)
        };
        let selection = match stepped().zip(before) {
            Some(((mask, step), before)) => {
                let count =
                    before.count.saturating_add_signed(step.changes.iter().map(|&(_, sign)| sign as isize).sum());
                Self { mask: mask.into(), count, step: Some(step.into()), tests: tests.clone(), _ranking: None }
            }
            None => {
                let all = Self::of_mask(select(&subset.unfiltered, &tests), tests.clone());
                subset.rows.as_ref().map_or(all.clone(), |rows| all.of_rows(rows))
            }
        };
        Some(Self { _ranking: ranking, ..selection })
    }

    pub(super) fn of_mask(mask: Vec<u64>, tests: Vec<(usize, Test)>) -> Self {
        let count = mask.iter().map(|word| word.count_ones() as usize).sum();
        Self { count, mask: mask.into(), tests, step: None, _ranking: None }
    }

    pub(super) fn of_rows(&self, rows: &[u32]) -> Self {
        let word =
            |rows: &[u32]| rows.iter().rev().fold(0, |word, &row| word << 1 | u64::from(self.holds(row as usize)));
        Self::of_mask(rows.chunks(64).map(word).collect(), self.tests.clone())
    }

    pub fn holds(&self, row: usize) -> bool {
        self.mask[row / 64] >> (row % 64) & 1 == 1
    }
}

/// The same brushes with none left as text, and each on one unbroken stretch of its axis, with their tests.
/// Errors call each a `noun`.
pub(super) fn resolve(
    table: &Table,
    brushes: &[Brush],
    noun: &str,
    in_utc: bool,
) -> Result<Vec<(Brush, (usize, Test))>> {
    let mut resolved = Vec::new();
    for brush in brushes {
        let again = |brushes: Vec<Brush>| resolve(table, &brushes, noun, in_utc);
        let within = |list: &[Brush]| again(list.to_vec()).map(|own| own.into_iter().map(|(_, test)| test).collect());
        let mut whole = |column: usize, test: Test| resolved.push((brush.clone(), (column, test)));
        match brush {
            Brush::Missing { missing } => whole(table.index_of(missing)?, Test::Missing),
            Brush::Search { search } => whole(0, Test::Search(search.clone())),
            Brush::All { all } => whole(0, Test::All(within(all)?)),
            Brush::Any { any } => whole(0, Test::Any(within(any)?)),
            Brush::Not { not } => whole(0, Test::Not(within(not)?)),
            Brush::Rows { rows } => {
                if let Some([_, row]) = rows.0.iter().find(|[_, last]| *last as usize >= table.rows()) {
                    let last = table.rows() - 1;
                    return Err(Error::setting(format!("the {noun} lists row {row}; rows count from 0 to {last}")));
                }
                whole(0, Test::Rows(rows.0.clone()));
            }
            Brush::Region { columns, outline } => {
                let [x, y] = [table.index_of(&columns[0])?, table.index_of(&columns[1])?];
                let has_categories = [x, y].iter().any(|&own| table.columns()[own].as_codes().is_some());
                if has_categories || outline.len() < 3 || !outline.as_flattened().iter().all(|own| own.is_finite()) {
                    let cause = format!("a {noun}'s outline needs two columns of numbers or times, and three corners");
                    return Err(Error::setting(cause));
                }
                whole(x, Test::Region(y, Outline::new(outline).into()));
            }
            Brush::Text(text) => {
                let (name, choices) = split_at_name(table, text, "COLUMN=LOW..HIGH, or COLUMN=a|b for categories")?;
                resolved.extend(again(vec![Brush::Choices { column: name.into(), choices: choices.into() }])?);
            }
            Brush::Choices { column, choices } => {
                resolved.extend(again(parse(&table.columns()[table.index_of(column)?], choices, noun, in_utc)?)?);
            }
            Brush::Range { column: name, from, to } => {
                let index = table.index_of(name)?;
                if from.is_nan() || to.is_nan() || from > to {
                    let cause = format!("the {noun} on '{name}' runs from {from} to {to}; put the low end first");
                    return Err(Error::setting(cause));
                }
                let Some((_, names)) = table.columns()[index].as_codes() else {
                    resolved.push((brush.clone(), (index, Test::Range(*from, *to))));
                    continue;
                };
                let refusal = || Error::setting(format!("'{name}' holds categories; {noun} it as {name}=a|b"));
                let numbered = names.iter().zip(as_numbers(names).ok_or_else(refusal)?);
                let inside: Vec<_> =
                    numbered.filter(|(_, number)| (*from..=*to).contains(number)).map(|(own, _)| own).collect();
                resolved.extend(again(vec![Brush::values(name, inside)])?);
            }
            Brush::Values { column: name, values } => {
                let index = table.index_of(name)?;
                let column = &table.columns()[index];
                let (Scale::Category { codes: order }, Some((_, names))) = (Scale::of(column), column.as_codes())
                else {
                    resolved.extend(again(parse(column, &values.join("|"), noun, in_utc)?)?);
                    continue;
                };
                let values: Vec<String> = values.iter().map(|value| compose(value).into_owned()).collect();
                if let Some(unknown) = values.iter().find(|value| !names.contains(value)) {
                    let hint = nearest_hint(unknown, names);
                    return Err(Error::setting(format!("'{name}' has no value '{unknown}'{hint}")));
                }
                let runs = order.split(|&code| !values.contains(&names[code as usize])).filter(|run| !run.is_empty());
                for run in runs.chain(values.is_empty().then_some(&[][..])) {
                    let brush = Brush::values(name, run.iter().map(|&code| &names[code as usize]));
                    resolved.push((brush, (index, Test::Codes(run.to_vec()))));
                }
            }
        }
    }
    Ok(resolved)
}

/// Categories that are all written as numbers, such as codes, can be chosen by a range.
fn as_numbers(names: &[String]) -> Option<Vec<f64>> {
    names.iter().map(|name| name.replace('−', "-").replace(',', "").parse().ok()).collect()
}

pub(super) fn nearest_hint(value: &str, names: &[String]) -> String {
    let distance = |name: &&String| strsim::levenshtein(&name.to_lowercase(), &value.to_lowercase());
    names.iter().min_by_key(distance).map(|nearest| format!("; the nearest is '{nearest}'")).unwrap_or_default()
}

/// The two sides of `COLUMN=...`, which should have this `form`.
pub(super) fn split_at_name<'a>(table: &Table, text: &'a str, form: &str) -> Result<(&'a str, &'a str)> {
    // A name or a value may have an equals sign of its own.
    let mut splits = text.match_indices('=').map(|(at, _)| (text[..at].trim(), &text[at + 1..]));
    let known = splits.clone().find(|(name, _)| table.index_of(name).is_ok());
    known.or_else(|| splits.next()).ok_or_else(|| Error::setting(format!("'{text}' names no column; write {form}")))
}

/// What follows the equals sign.
pub(super) fn parse(column: &Column, choices: &str, noun: &str, in_utc: bool) -> Result<Vec<Brush>> {
    if let Some((_, names)) = column.as_codes() {
        let is_one_value = names.iter().any(|name| name == choices);
        if is_one_value || !choices.contains("..") || as_numbers(names).is_none() {
            let values = if is_one_value { vec![choices] } else { choices.split('|').map(str::trim).collect() };
            return Ok(vec![Brush::values(column.name(), values)]);
        }
    }
    // `open` is what an empty end means.
    let bound = |text: &str, open: Option<f64>| {
        let is_time = column.kind() == ColumnKind::Time;
        let value = match text.trim() {
            "" => open,
            time if is_time && in_utc => Column::times("", Vec::new()).parse_time(time),
            time if is_time => column.parse_time(time),
            number => column.parse_number(number),
        };
        let wanted = if is_time { "a time such as 2024-05-31 or 2024-05-31T18:00" } else { "a number" };
        value.ok_or_else(|| {
            Error::setting(format!("the {noun} on '{}' needs {wanted}, not '{}'", column.name(), text.trim()))
        })
    };
    let range = |choice: &str| match choice.split_once("..") {
        Some((low, high)) => {
            Ok(Brush::range(column.name(), bound(low, Some(f64::NEG_INFINITY))?, bound(high, Some(f64::INFINITY))?))
        }
        None => bound(choice, None).map(|value| Brush::range(column.name(), value, value)),
    };
    choices.split('|').map(range).collect()
}
