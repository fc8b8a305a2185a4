//! Hierarchies as objects inside objects.

use serde_json::Value;

use super::{Object, id_text, set_fields};
use crate::data::hierarchy::{Entry, Outline, sizes_in};
use crate::data::read::job::Job;
use crate::data::read::reshape::size_column;
use crate::data::read::typing::Records;
use crate::data::{DataError, Hierarchy, Table};

const CHILDREN: [&str; 4] = ["children", "_children", "Children", "subtree"];
/// Keys that hold children only where their items have the same key again; otherwise they hold records.
const MAYBE_CHILDREN: [&str; 5] = ["items", "nodes", "contents", "values", "kids"];
const NAMES: [&str; 6] = ["name", "Name", "label", "title", "key", "id"];

fn children_key(node: &Value) -> Option<&'static str> {
    let items = |key: &str| node.get(key).and_then(Value::as_array).into_iter().flatten();
    let holds_objects = |key: &&str| items(key).any(Value::is_object);
    let recurs = |key: &&str| items(key).any(|item| item[*key].get(0).is_some_and(Value::is_object));
    CHILDREN.into_iter().find(holds_objects).or(MAYBE_CHILDREN.into_iter().find(recurs))
}

pub(super) fn has_children(node: &Value) -> bool {
    children_key(node).is_some()
}

pub(super) fn read(roots: &[Value], job: &mut Job) -> Result<Hierarchy, DataError> {
    let keys: Vec<&str> =
        CHILDREN.into_iter().chain(roots.iter().find_map(children_key).filter(|key| !CHILDREN.contains(key))).collect();
    let (mut outline, mut fields) = (Outline::default(), Records::default());
    let mut pending: Vec<(&Value, Option<usize>)> = roots.iter().rev().map(|root| (root, None)).collect();
    while let Some((node, parent)) = pending.pop() {
        let name = NAMES.iter().find_map(|key| id_text(node.get(key)?)).or_else(|| id_text(node));
        let row = fields.rows();
        outline.push(Entry { name: name.unwrap_or_else(|| format!("node {row}")), parent, size: None, row: Some(row) });
        if let Some(object) = node.as_object() {
            set_fields(&mut fields, "", object, &keys)?;
        }
        fields.end_row();
        let children = keys.iter().filter_map(|key| node.get(key)?.as_array()).flatten();
        pending.extend(children.rev().filter(|child| !child.is_null()).map(|child| (child, Some(row))));
    }
    let attributes = Table::new(fields.into_columns(job)?).ok();
    let size = attributes.as_ref().and_then(|table| size_column(table, &[], job));
    if let (Some(table), Some(name)) = (&attributes, &size) {
        for (entry, size) in outline.entries.iter_mut().zip(sizes_in(table, name)?.iter()) {
            entry.size = (!size.is_nan()).then_some(size);
        }
    }
    job.guess("kind", "hierarchy", "--kind");
    outline.finish(attributes.as_ref(), size.as_deref(), &mut job.notes.warnings)
}

/// A tree whose keys are names and whose numbers are sizes: `{"fruit": {"apples": 3}}`.
pub(super) fn of_keys(root: &Object, job: &mut Job) -> Result<Hierarchy, DataError> {
    let mut outline = Outline::default();
    let mut pending = vec![(root, None)];
    while let Some((object, parent)) = pending.pop() {
        for (name, value) in object {
            let node = outline.push(Entry { name: name.clone(), parent, size: value.as_f64(), row: None });
            pending.extend(value.as_object().map(|inner| (inner, Some(node))));
        }
    }
    outline.finish(None, None, &mut job.notes.warnings)
}
