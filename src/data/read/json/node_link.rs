//! Graphs as a list of nodes and a list of links, as d3, NetworkX, Graphology and Cytoscape write them.

use serde_json::Value;

use super::{id_text, set_fields};
use crate::data::read::graphs::Builder;
use crate::data::read::job::Job;
use crate::data::read::typing::Records;
use crate::data::{DataError, Graph};

const IDS: [&str; 6] = ["id", "key", "Id", "ID", "name", "label"];
const ENDS: [[&str; 2]; 4] = [["source", "target"], ["from", "to"], ["Source", "Target"], ["src", "dst"]];
/// Objects inside a node or link whose fields count as its own.
const WRAPPERS: [&str; 3] = ["data", "attributes", "metadata"];

fn links(graph: &Value) -> Option<&Vec<Value>> {
    ["links", "edges"].iter().find_map(|key| graph.get(key)?.as_array())
}

/// The object that has the nodes and links.
pub(super) fn find(document: &Value) -> Option<&Value> {
    let has_nodes = |graph: &Value| graph["nodes"].is_array() || graph["nodes"].is_object();
    [document, &document["graph"], &document["elements"]]
        .into_iter()
        .find(|graph| has_nodes(graph) && links(graph).is_some())
}

fn field<'a>(item: &'a Value, key: &str) -> Option<&'a Value> {
    item.get(key).or_else(|| item["data"].get(key))
}

fn set_own_fields(fields: &mut Records, item: &Value, except: &[&str]) -> Result<(), DataError> {
    let wrappers: Vec<&str> = WRAPPERS.into_iter().filter(|key| item[*key].is_object()).collect();
    let except = [except, &wrappers].concat();
    let objects = [item].into_iter().chain(wrappers.iter().map(|key| &item[*key])).filter_map(Value::as_object);
    objects.into_iter().try_for_each(|object| set_fields(fields, "", object, &except))
}

/// The two ends of a link, and the keys that they were under.
fn ends(link: &Value, index: usize) -> Result<([&Value; 2], [&'static str; 2]), DataError> {
    let named = ENDS.into_iter().find_map(|keys| Some(([field(link, keys[0])?, field(link, keys[1])?], keys)));
    let found = named.or_else(|| Some(([link.get(0)?, link.get(1)?], ENDS[0])));
    let found = found.filter(|(ends, _)| !ends.iter().any(|end| end.is_null()));
    found.ok_or_else(|| DataError::Invalid(format!("link {index} has no source or no target")))
}

pub(super) fn read(document: &Value, job: &mut Job) -> Result<Graph, DataError> {
    let links = links(document).map_or(&[][..], Vec::as_slice);
    let link_ends: Vec<_> =
        links.iter().enumerate().map(|(index, link)| ends(link, index)).collect::<Result<_, _>>()?;
    let nodes: Vec<(Option<&String>, &Value)> = match &document["nodes"] {
        Value::Object(by_id) => by_id.iter().map(|(id, node)| (Some(id), node)).collect(),
        list => list.as_array().into_iter().flatten().map(|node| (None, node)).collect(),
    };
    let has = |key: &&str| nodes.iter().any(|(id, node)| id.is_none() && field(node, key).is_some());
    let id_key = match job.options.id_column.as_deref().filter(|_| job.options.nodes.is_none()) {
        Some(key) if !has(&key) => {
            let known = nodes.first().and_then(|(_, node)| node.as_object()).into_iter().flat_map(|node| node.keys());
            return Err(DataError::unknown("node key", key, known.map(String::as_str)));
        }
        given => given.or(IDS.into_iter().find(has)),
    };
    // After a d3 simulation, the ends are copies of the nodes.
    let id_of = |item: &Value| id_key.and_then(|key| id_text(field(item, key)?)).or_else(|| id_text(item));

    let mut graph = Builder::default();
    graph.directed = document["directed"] == true || document["options"]["type"] == "directed";
    // A name or label is worth keeping as an attribute even where it serves as the id.
    let bare_id = id_key.filter(|key| IDS[..4].contains(key));
    for (index, (id, node)) in nodes.iter().enumerate() {
        set_own_fields(&mut graph.node_fields, node, bare_id.as_slice())?;
        graph.add_node(&id.cloned().or_else(|| id_of(node)).unwrap_or_else(|| index.to_string()));
    }

    let all_ends = || link_ends.iter().flat_map(|(ends, _)| ends);
    let is_known = |end: &&Value| id_of(end).is_some_and(|id| graph.has_node(&id));
    let position = |end: &Value| end.as_f64().filter(|at| at.fract() == 0.0 && (0.0..nodes.len() as f64).contains(at));
    // Numbers that match no id are positions, and so are numbers beside names that happen to be digits.
    let has_ids = bare_id.is_some() || job.options.id_column.is_some() || document["nodes"].is_object();
    let in_range = all_ends().all(|end| position(end).is_some());
    let by_index = (in_range && !(has_ids && all_ends().all(is_known)))
        || (all_ends().all(|end| end.is_number()) && !all_ends().any(is_known) && !nodes.is_empty());
    if job.options.id_column.is_none() {
        job.guess("links refer to", if by_index { "positions" } else { id_key.unwrap_or("ids") }, "--id-column");
    }
    if by_index && has_ids && all_ends().any(is_known) {
        job.warn("the links do not all match node ids, so they were read as positions in the list of nodes");
    }
    for (index, (link, (ends, keys))) in links.iter().zip(&link_ends).enumerate() {
        set_own_fields(&mut graph.edge_fields, link, keys)?;
        match (by_index, ends.map(position), ends.map(id_of)) {
            (true, [Some(source), Some(target)], _) => graph.add_edge_by_index([source as u32, target as u32]),
            (false, _, [Some(source), Some(target)]) => graph.add_edge(&source, &target),
            _ => {
                let ([source, target], count) = (ends, nodes.len());
                return Err(DataError::Invalid(format!(
                    "link {index} joins {source} and {target}, but they are not both among the {count} nodes"
                )));
            }
        }
    }
    graph.finish(job)
}
