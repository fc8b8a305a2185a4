//! Columns that are treated as categories, in an order that was asked for.

use std::collections::HashMap;

use super::conditions::{listed_categories, nearest_hint, split_at_name};
use crate::Result;
use crate::data::{Column, MISSING_CODE, Table, compose};
use crate::layout::{CellFormat, Scale, by_rank};
use crate::spec::Categories;

/// The table with those columns changed, if any are asked for, and what the user should know about it.
pub(super) fn apply(source: &Table, asked: &[Categories]) -> Result<(Option<Table>, Vec<String>)> {
    if asked.is_empty() {
        return Ok((None, Vec::new()));
    }
    let mut ordered = HashMap::new();
    let mut warnings = Vec::new();
    for categories in asked {
        let (name, list) = match categories {
            Categories::Ordered { column, .. } => (column.as_str(), ""),
            Categories::Text(text) => split_at_name(source, text, "COLUMN=a|b|c or COLUMN=file")?,
        };
        let index = source.index_of(name)?;
        let column = &source.columns()[index];
        let order = match categories {
            Categories::Ordered { order, .. } => order.clone(),
            Categories::Text(_) if list == "file" => Vec::new(),
            Categories::Text(_) => listed_categories(list, column.as_codes().unwrap_or_default().1),
        };
        ordered.insert(index, in_order(column, &order, &mut warnings));
    }
    Ok((Some(source.mapped(|index, column| ordered.get(&index).unwrap_or(column).clone())), warnings))
}

/// Any column as categories in their natural order: numbers and times by value.
pub(super) fn as_categories(column: &Column) -> Column {
    match (Scale::of(column), column.as_numbers()) {
        (Scale::Category { codes }, _) => reordered(column, &codes),
        (_, numbers) => column.as_periods().unwrap_or_else(|| {
            // Adding zero makes -0 the same as 0.
            let all = || numbers.into_iter().flat_map(|numbers| numbers.iter()).map(|value| value + 0.0);
            let mut values: Vec<f64> = all().filter(|value| !value.is_nan()).collect();
            values.sort_unstable_by(f64::total_cmp);
            values.dedup();
            let code =
                |value: f64| values.binary_search_by(|own| own.total_cmp(&value)).map_or(MISSING_CODE, |at| at as u32);
            Column::ordered(column.name(), all().map(code).collect(), value_names(column, &values))
        }),
    }
}

/// Names for different values, which are as short as they can be while they stay different.
pub(super) fn value_names(column: &Column, values: &[f64]) -> Vec<String> {
    if !column.periods().is_empty() {
        return values.iter().map(|&value| column.format(value)).collect();
    }
    let format = CellFormat::of(column);
    let names: Vec<String> = values.iter().map(|&value| format.value(value)).collect();
    let are_distinct = names.windows(2).all(|pair| pair[0] != pair[1]);
    if are_distinct { names } else { values.iter().map(|&value| column.format(value)).collect() }
}

/// The `listed` values first. With none listed, all are in the order of the file.
fn in_order(source: &Column, listed: &[String], warnings: &mut Vec<String>) -> Column {
    let column = as_categories(source);
    let (codes, names) = column.as_codes().unwrap_or_default();
    let by_name: HashMap<&str, u32> = names.iter().map(String::as_str).zip(0..).collect();
    let code_of = |text: &String| {
        // A number may be typed in another way than it is shown.
        let row_with = |value: f64| source.as_numbers()?.iter().position(|own| own == value);
        let by_value = || Some(codes[row_with(source.parse_number(text).or_else(|| source.parse_time(text))?)?]);
        let code = by_name.get(&*compose(text)).copied().or_else(by_value);
        if code.is_none() {
            let hint = nearest_hint(text, names);
            warnings.push(format!("'{}' has no value '{text}' to put in order{hint}", source.name()));
        }
        code
    };
    let first: Vec<u32> = listed.iter().filter_map(code_of).collect();
    let in_file = codes.iter().copied().filter(|&code| listed.is_empty() && code != MISSING_CODE);
    let mut is_placed = vec![false; names.len()];
    let order = first.into_iter().chain(in_file).chain(0..names.len() as u32);
    let order: Vec<u32> = order.filter(|&code| !std::mem::replace(&mut is_placed[code as usize], true)).collect();
    reordered(&column, &order)
}

/// `order` holds each of the column's codes once.
fn reordered(column: &Column, order: &[u32]) -> Column {
    let (codes, names) = column.as_codes().unwrap_or_default();
    let codes = by_rank(codes, order, MISSING_CODE, |rank| rank);
    Column::ordered(column.name(), codes, order.iter().map(|&code| names[code as usize].clone()).collect())
}
