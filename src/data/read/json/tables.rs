//! The ways of writing a table in JSON.

use serde_json::Value;

use super::{Object, cell, from_document, nested, set_fields};
use crate::data::error::counted;
use crate::data::read::job::Job;
use crate::data::read::tables::grid;
use crate::data::read::typing::{self, Cell, Cells, Records};
use crate::data::{DataError, Dataset, DatasetKind, Table, limits};

/// One row for each item: an object's fields, or a lone value.
pub(super) fn of_records(
    items: impl Iterator<Item = Result<Value, DataError>>,
    job: &mut Job,
) -> Result<Table, DataError> {
    let (mut records, mut objects, mut lone_values) = (Records::default(), 0, 0);
    for item in items {
        match item? {
            Value::Object(object) => {
                objects += 1;
                set_fields(&mut records, "", &object, &[])?;
            }
            Value::Null => {}
            value => {
                lone_values += 1;
                records.set("value", cell(&value))?;
            }
        }
        records.end_row();
    }
    if objects > 0 && lone_values > 0 {
        job.warn(format!("{} that are not records went into a column \"value\"", counted(lone_values, "item")));
    }
    Table::new(records.into_columns(job)?)
}

fn cells_of(row: &Value) -> Vec<Cell<'_>> {
    row.as_array().map_or_else(|| vec![cell(row)], |row| row.iter().map(cell).collect())
}

/// Rows that are lists. Without `names`, the header is looked for as in a sheet.
pub(super) fn of_rows(names: Option<Vec<String>>, rows: &[Value], job: &mut Job) -> Result<Table, DataError> {
    let Some(names) = names else { return grid::read(rows.len(), 1, |index| cells_of(&rows[index]), job) };
    limits::check_table(rows.len(), names.len())?;
    let mut columns: Vec<Cells> = names.iter().map(|_| Cells::default()).collect();
    for (index, row) in rows.iter().map(cells_of).enumerate() {
        if row.len() != names.len() {
            let (values, columns) = (counted(row.len(), "value"), counted(names.len(), "column"));
            return Err(DataError::Invalid(format!("row {index} has {values} for {columns}")));
        }
        columns.iter_mut().zip(&row).for_each(|(column, cell)| column.push(cell));
    }
    Table::new(typing::columns(&typing::unique_names(&names, job), columns, job))
}

/// An object of columns, of records by key, or around a list of records.
pub(super) fn of_object(mut object: Object, job: &mut Job) -> Result<Dataset, DataError> {
    if job.options.sheet.is_none() {
        let rows = ["data", "rows", "values"].iter().find_map(|key| object.get(*key)?.as_array());
        let names = ["columns", "fields", "headers"].iter().find_map(|key| object.get(*key)?.as_array());
        if let (Some(rows), Some(names)) = (rows.filter(|rows| rows.first().is_some_and(Value::is_array)), names) {
            let names = names.iter().map(|name| cell(name.get("name").unwrap_or(name)).text().into_owned()).collect();
            return of_rows(Some(names), rows, job).map(Dataset::Table);
        }
        if let Some(table) = of_columns(&object, job)? {
            return Ok(Dataset::Table(table));
        }
    }
    let by_key = object.len() > 1 && object.values().all(Value::is_object);
    let holds_lists = object.values().any(|value| bulk(value) > 0);
    if job.options.kind == Some(DatasetKind::Hierarchy) && !holds_lists {
        return nested::of_keys(&object, job).map(Dataset::Hierarchy);
    }
    let same_keys = |a: &Value, b: &Value| {
        a.as_object().zip(b.as_object()).is_some_and(|(a, b)| a.keys().any(|key| b.contains_key(key)))
    };
    let are_alike = || object.values().zip(object.values().skip(1)).all(|(a, b)| same_keys(a, b));
    if by_key && job.options.sheet.is_none() && (!holds_lists || are_alike()) {
        return of_keyed_records(&object, job).map(Dataset::Table);
    }
    match choose_part(&object, job)?.and_then(|key| object.remove(&key)) {
        // The `sheet` option has been used up, and must not be looked for inside the part too.
        Some(part) => job.with_sheet(None, |job| from_document(part, job)),
        None => of_records([Ok(Value::Object(object))].into_iter(), job).map(Dataset::Table),
    }
}

/// How much data the lists in a value hold. Records count for far more than lone values, such as tags.
fn bulk(value: &Value) -> usize {
    let is_column = |value: &Value| value.as_array().is_some_and(|cells| cells.len() > 1);
    match value {
        Value::Array(items) if matches!(items.first(), Some(Value::Object(_) | Value::Array(_))) => items.len() * 20,
        Value::Array(items) if items.len() >= 20 => items.len(),
        Value::Object(object) if object.values().all(is_column) => {
            object.values().map(|column| bulk(column).max(1)).sum()
        }
        Value::Object(object) => object.values().map(bulk).sum(),
        _ => 0,
    }
}

fn choose_part(object: &Object, job: &mut Job) -> Result<Option<String>, DataError> {
    let keys: Vec<&str> = object.keys().map(String::as_str).collect();
    if let Some(index) = job.chosen_part("key", &keys)? {
        return Ok(Some(keys[index].to_owned()));
    }
    let bulks = keys.iter().copied().zip(object.values().map(bulk));
    let (parts, bulks): (Vec<&str>, Vec<usize>) = bulks.filter(|&(_, bulk)| bulk > 0).unzip();
    let largest = parts.iter().zip(bulks).rev().max_by_key(|&(_, bulk)| bulk).map(|(key, _)| key);
    let has_only_child = object.len() == 1 && object.values().all(|value| value.is_object() || value.is_array());
    let Some(&key) = largest.or(keys.first().filter(|_| has_only_child)) else { return Ok(None) };
    job.guess_part("records under", key, &parts, format!("only the list under {key:?} was read"));
    Ok(Some(key.to_owned()))
}

/// Lists of equal length by name, or what pandas writes by default: for each column, its values by row number.
fn of_columns(object: &Object, job: &mut Job) -> Result<Option<Table>, DataError> {
    let is_scalar = |value: &Value| !value.is_object() && !value.is_array();
    let Some(first) = object.values().next() else { return Ok(None) };
    let mut columns = Vec::new();
    for column in object.values() {
        let values: Vec<&Value> = match (column, first) {
            (Value::Array(values), Value::Array(first)) if values.len() == first.len() => values.iter().collect(),
            (Value::Object(values), Value::Object(first)) if values.keys().eq(first.keys()) && counts_rows(first) => {
                values.values().collect()
            }
            _ => return Ok(None),
        };
        if !values.iter().copied().all(is_scalar) {
            return Ok(None);
        }
        columns.push(values.into_iter().map(cell).collect());
    }
    limits::COLUMNS.check(columns.len())?;
    let names = typing::unique_names(&object.keys().cloned().collect::<Vec<_>>(), job);
    Table::new(typing::columns(&names, columns, job)).map(Some)
}

/// Whether the keys are row numbers, rather than years or codes that name fields.
fn counts_rows(column: &Object) -> bool {
    let numbers: Option<Vec<u64>> = column.keys().map(|key| key.parse().ok()).collect();
    numbers.and_then(|numbers| numbers.into_iter().min()).is_some_and(|least| least < 1000)
}

fn of_keyed_records(object: &Object, job: &mut Job) -> Result<Table, DataError> {
    let has_own_key = object.values().any(|record| record.get("key").is_some());
    let mut records = Records::default();
    for (key, record) in object.iter().filter_map(|(key, record)| Some((key, record.as_object()?))) {
        records.set(if has_own_key { "record key" } else { "key" }, key.as_str().into())?;
        set_fields(&mut records, "", record, &[])?;
        records.end_row();
    }
    Table::new(records.into_columns(job)?)
}
