//! Makes a long table of a wide one, which has a column for each time.

use crate::data::{Column, ColumnKind, DataError, ReadOptions, Table};

/// `range` is `FIRST..LAST`. The rows of the first time come first, so the file's rows keep their numbers.
pub(super) fn melted(table: &Table, range: &str) -> Result<Table, DataError> {
    let refusal = |why: String| DataError::invalid(message![ReadOptions::time_columns, " ", why]);
    let ends =
        range.split_once("..").ok_or_else(|| refusal(format!("takes FIRST..LAST, as in 1960..2016, not '{range}'")))?;
    let [first, last] = [table.index_of(ends.0.trim())?, table.index_of(ends.1.trim())?];
    let span = first.min(last)..=first.max(last);
    let wide = &table.columns()[span.clone()];
    let is_text = |column: &&Column| column.kind() != ColumnKind::Number && column.missing() < table.rows();
    if let Some(column) = wide.iter().find(is_text) {
        return Err(refusal(format!("takes columns of numbers, and '{}' is not one", column.name())));
    }
    let others = || table.columns().iter().enumerate().filter(|(index, _)| !span.contains(index)).map(|(_, own)| own);
    if let Some(column) = others().find(|column| ["time", "value"].contains(&column.name())) {
        return Err(refusal(format!("makes a column called '{}', and there is one already", column.name())));
    }
    let rows = table.rows();
    let repeated: Vec<u32> = wide.iter().flat_map(|_| 0..rows as u32).collect();
    let steps: Vec<u32> = (0..wide.len() as u32).flat_map(|step| std::iter::repeat_n(step, rows)).collect();
    let values = wide.iter().flat_map(|column| (0..rows).map(|row| column.number(row).unwrap_or(f64::NAN)));
    let mut columns: Vec<Column> = others().map(|column| column.picked(&repeated)).collect();
    columns.push(times(&Vec::from_iter(wide.iter().map(Column::name))).picked(&steps));
    columns.push(wide[0].with_values("value", &Vec::from_iter(values)));
    Table::new(columns)
}

/// The names as numbers or as dates, or else as they are, in their order.
fn times(names: &[&str]) -> Column {
    let all = |read: &dyn Fn(&str) -> Option<f64>| names.iter().map(|name| read(name)).collect::<Option<Vec<f64>>>();
    let numbers = all(&|name| name.parse().ok()).map(|numbers| Column::numbers("time", numbers));
    let dates =
        || all(&|name| Column::times("", Vec::new()).parse_time(name)).map(|times| Column::times("time", times));
    let named =
        || Column::ordered("time", (0..names.len() as u32).collect(), names.iter().map(|&own| own.into()).collect());
    numbers.or_else(dates).unwrap_or_else(named)
}
