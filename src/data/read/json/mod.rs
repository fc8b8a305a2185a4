//! JSON in all its shapes: records, lines, columns, graphs, trees and maps.

mod geo;
mod nested;
mod node_link;
mod tables;
mod tidy;

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::job::{BLANK, Job};
use super::typing::{Cell, Records};
use crate::data::{DataError, Dataset, DatasetKind};

type Object = Map<String, Value>;

pub(super) fn read(text: &str, job: &mut Job) -> Result<Dataset, DataError> {
    let text = tidy::tidied(text)?;
    let text = text.as_ref();
    // Lists are parsed one item at a time: a tree of all their values would be ten times the size of the text.
    let mut top_level = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let first = top_level.next().ok_or(DataError::Empty)?;
    let alone = first.is_ok() && text[top_level.byte_offset()..].trim().is_empty();
    let items: Result<Vec<&RawValue>, _> = match first {
        Ok(first) if alone && first.get().starts_with('[') => serde_json::from_str(first.get()),
        Ok(first) if alone => return from_document(parse(first.get())?, job),
        _ if has_a_value_a_line(text) => return from_items(good_lines(text, job).into_iter().map(parse), job),
        first => [first].into_iter().chain(top_level).collect(),
    };
    from_items(items.map_err(fault)?.iter().map(|item| parse(item.get())), job)
}

fn fault(error: impl std::fmt::Display) -> DataError {
    DataError::malformed("JSON", error)
}

/// Parses text whose depth `tidy` has checked.
fn parse(text: &str) -> Result<Value, DataError> {
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.disable_recursion_limit();
    Value::deserialize(&mut parser).map_err(fault)
}

fn is_whole_record(line: &str) -> bool {
    line.starts_with(['{', '[']) && serde_json::from_str::<&RawValue>(line).is_ok()
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split('\r')).map(|line| line.trim().trim_end_matches(','))
}

fn has_a_value_a_line(text: &str) -> bool {
    let top: Vec<&str> = lines(text).filter(|line| !line.is_empty()).take(20).collect();
    let whole = top.iter().filter(|line| is_whole_record(line)).count();
    // A truncated list also has a record on each line, but its first line opens the list.
    top.first().is_some_and(|first| {
        is_whole_record(first) || (!first.contains('[') && first.len() > 1 && whole * 2 > top.len())
    })
}

fn good_lines<'a>(text: &'a str, job: &mut Job) -> Vec<&'a str> {
    let mut good = Vec::new();
    for (line, number) in lines(text).zip(1..) {
        match line {
            "" => job.notes.skipped.add(number, number, BLANK),
            _ if is_whole_record(line) => good.push(line),
            _ => job.notes.skipped.add(number, number, "not a valid JSON record, perhaps truncated"),
        }
    }
    good
}

/// The items of a list, or the values on each line.
fn from_items(
    items: impl ExactSizeIterator<Item = Result<Value, DataError>>,
    job: &mut Job,
) -> Result<Dataset, DataError> {
    let count = items.len();
    let progress = job.progress;
    progress.begin(count as u64);
    let mut items = items.inspect(|_| progress.advance(1));
    let head: Vec<Value> = items.by_ref().take(1000).collect::<Result<_, _>>()?;
    let is_feature = head.first().is_some_and(|first| first["type"] == "Feature");
    let is_forest = job.options.kind != Some(DatasetKind::Table) && head.iter().any(nested::has_children);
    // The World Bank and others answer with details about the page, and then the records.
    let is_paged = count == 2 && head[0].is_object() && head[1].get(0).is_some_and(Value::is_object);
    let is_grid = head.first().is_some_and(Value::is_array);
    let mut items = head.into_iter().map(Ok).chain(items);
    if is_paged {
        job.warn("the first item was taken for details about the records in the second");
        return from_document(items.nth(1).transpose()?.unwrap_or_default(), job);
    }
    if !(is_feature || is_forest || is_grid) {
        return tables::of_records(items, job).map(Dataset::Table);
    }
    let items: Vec<Value> = items.collect::<Result<_, _>>()?;
    match () {
        _ if is_feature => geo::of_features(&items, job).map(Dataset::Regions),
        _ if is_forest => nested::read(&items, job).map(Dataset::Hierarchy),
        _ => tables::of_rows(None, &items, job).map(Dataset::Table),
    }
}

fn from_document(document: Value, job: &mut Job) -> Result<Dataset, DataError> {
    let as_table = job.options.kind == Some(DatasetKind::Table);
    if let Some(regions) = geo::read(&document, job)? {
        return Ok(Dataset::Regions(regions));
    }
    if let Some(graph) = node_link::find(&document).filter(|_| job.options.sheet.is_none()) {
        return node_link::read(graph, job).map(Dataset::Graph);
    }
    if nested::has_children(&document) && !as_table {
        return nested::read(&[document], job).map(Dataset::Hierarchy);
    }
    match document {
        Value::Array(items) => from_items(items.into_iter().map(Ok), job),
        Value::Object(object) => tables::of_object(object, job),
        _ => Err(DataError::Invalid("the JSON is a single value, not rows of data".to_owned())),
    }
}

/// A value as one cell. Lists and objects stay JSON text.
fn cell(value: &Value) -> Cell<'_> {
    match value {
        Value::Null => Cell::BLANK,
        Value::Bool(truth) => Cell::truth(*truth),
        Value::Number(number) => {
            number.as_i128().map_or_else(|| Cell::Number(number.as_f64().unwrap_or(f64::NAN)), Cell::whole)
        }
        Value::String(text) => text.as_str().into(),
        Value::Array(_) | Value::Object(_) => value.to_string().into(),
    }
}

/// Sets an object's fields, but for those in `except`. The fields of inner objects get dotted names.
fn set_fields(records: &mut Records, prefix: &str, object: &Object, except: &[&str]) -> Result<(), DataError> {
    for (key, value) in object.iter().filter(|(key, _)| !except.contains(&key.as_str())) {
        match value {
            Value::Object(inner) => set_fields(records, &format!("{prefix}{key}."), inner, &[])?,
            _ if prefix.is_empty() => records.set(key, cell(value))?,
            _ => records.set(&format!("{prefix}{key}"), cell(value))?,
        }
    }
    Ok(())
}

/// A string or number as an id, so that 7 and "7" are the same.
fn id_text(value: &Value) -> Option<String> {
    (!value.is_null() && !value.is_object()).then(|| cell(value).text().into_owned())
}
