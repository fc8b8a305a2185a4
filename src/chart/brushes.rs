//! From brushes and filters as they are written to the rows that they select.

use std::sync::Arc;

use indexmap::IndexMap;

use super::conditions::{Condition, Operator, Reader, intersected};
use super::{Chart, Subset, ranking};
use crate::data::{Outline, Table, Test, select};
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
    let reader = |name: &str| {
        let index = table.index_of(name)?;
        Result::<_>::Ok((
            index,
            Reader { column: &table.columns()[index], date_part: table.date_part(index), noun, in_utc },
        ))
    };
    let mut resolved = Vec::<(Brush, (usize, Test))>::new();
    // By their columns, in the order of the first of each.
    let mut comparisons = IndexMap::<usize, Vec<Brush>>::new();
    for brush in brushes {
        let again = |brushes: Vec<Brush>| resolve(table, &brushes, noun, in_utc);
        let within = |list: &[Brush]| again(list.to_vec()).map(|own| own.into_iter().map(|(_, test)| test).collect());
        let mut whole = |column: usize, test: Test| resolved.push((brush.clone(), (column, test)));
        match brush {
            Brush::Missing { missing } => whole(table.index_of(missing)?, Test::Missing),
            Brush::Search { search } => whole(0, Test::Search(search.clone())),
            Brush::All { all } => whole(0, Test::All(within(all)?)),
            Brush::Any { any } => {
                // Comparisons in one list would intersect.
                let each: Vec<Vec<_>> = any.chunks(1).map(within).collect::<Result<_>>()?;
                whole(0, Test::Any(each.concat()));
            }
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
                let forms = "COLUMN=LOW..HIGH, COLUMN=a|b, COLUMN!=a|b or a comparison such as COLUMN>=5";
                let unnamed = || Error::setting(format!("'{text}' names no column; write {forms}"));
                let Condition { name, operator, operand } = Condition::of_table(text, table).ok_or_else(unnamed)?;
                let (index, reader) = reader(name)?;
                match operator {
                    Operator::Equal => resolved.extend(again(reader.choices(operand)?)?),
                    Operator::Unequal => resolved.extend(again(vec![Brush::except(reader.choices(operand)?)])?),
                    _ => comparisons.entry(index).or_default().push(reader.comparison(operator, operand)?),
                }
            }
            Brush::Choices { column, choices } => resolved.extend(again(reader(column)?.1.choices(choices)?)?),
            Brush::Range { column, from, to } => {
                let (index, reader) = reader(column)?;
                let name = reader.column.name();
                if from.is_nan() || to.is_nan() || from > to {
                    let [from, to] = [from, to].map(|&end| reader.column.format(end));
                    let cause = format!("the {noun} on '{name}' runs from {from} to {to}; put the low end first");
                    return Err(Error::setting(cause));
                }
                if reader.column.as_codes().is_none() {
                    resolved.push((Brush::range(name, *from, *to), (index, Test::Range(*from, *to))));
                    continue;
                }
                let [low, high] = [from, to].map(|end| if end.is_finite() { end.to_string() } else { String::new() });
                resolved.extend(again(vec![Brush::values(name, reader.categories_between(&low, &high)?)])?);
            }
            Brush::Values { column, values } => {
                let (index, reader) = reader(column)?;
                let column = reader.column;
                let (Scale::Category { codes: order }, Some((_, names))) = (Scale::of(column), column.as_codes())
                else {
                    resolved.extend(again(reader.choices(&values.join("|"))?)?);
                    continue;
                };
                let values = reader.known_categories(values)?;
                let runs =
                    order.split(|&code| !values.contains(names[code as usize].as_str())).filter(|run| !run.is_empty());
                for run in runs.chain(values.is_empty().then_some(&[][..])) {
                    let brush = Brush::values(column.name(), run.iter().map(|&code| &names[code as usize]));
                    resolved.push((brush, (index, Test::Codes(run.to_vec()))));
                }
            }
        }
    }
    for (index, own) in comparisons {
        let has_choices = resolved.iter().any(|(_, (column, test))| *column == index && test.is_simple());
        // A plain range shows on its axis and can be dragged there, but it would unite with the column's choices.
        let brushes = match intersected(&own).filter(|_| !has_choices) {
            Some(plain) => vec![plain],
            None => own.into_iter().map(|comparison| Brush::all([comparison])).collect(),
        };
        resolved.extend(resolve(table, &brushes, noun, in_utc)?);
    }
    Ok(resolved)
}
