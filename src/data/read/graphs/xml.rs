//! GraphML and GEXF.

use indexmap::IndexMap;
use roxmltree::{Document, Node};

use super::{Builder, first_graph};
use crate::data::error::counted;
use crate::data::read::job::Job;
use crate::data::read::typing::{Cell, Records};
use crate::data::{DataError, Graph};

/// An attribute as the file declares it.
struct Declared<'a> {
    name: &'a str,
    is_number: bool,
    default: Option<&'a str>,
}

/// The attributes of nodes or of edges, by their ids.
struct Attributes<'a>(IndexMap<&'a str, Declared<'a>>);

impl<'a> Attributes<'a> {
    fn new(declarations: impl Iterator<Item = Node<'a, 'a>>, name_key: &str, type_key: &str) -> Self {
        let declared = |element: Node<'a, 'a>| {
            let id = element.attribute("id")?;
            let is_number =
                matches!(element.attribute(type_key), Some("int" | "integer" | "long" | "float" | "double"));
            let default = children(element, "default").next().and_then(|default| default.text());
            Some((id, Declared { name: element.attribute(name_key).unwrap_or(id), is_number, default }))
        };
        Self(declarations.filter_map(declared).collect())
    }

    /// Sets the values given by id, and then the defaults of the others.
    fn set<'v>(&self, fields: &mut Records, values: impl Iterator<Item = (&'v str, &'v str)>) -> Result<(), DataError> {
        let mut set = |id: &str, text: &str| match self.0.get(id) {
            Some(declared) if declared.is_number => fields.set(declared.name, Cell::declared_number(text)),
            declared => fields.set(declared.map_or(id, |declared| declared.name), text.into()),
        };
        for (id, text) in values {
            set(id, text)?;
        }
        self.0.iter().try_for_each(|(id, declared)| declared.default.map_or(Ok(()), |text| set(id, text)))
    }
}

fn is(element: &Node, name: &str) -> bool {
    element.tag_name().name() == name
}

fn children<'a>(parent: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| is(child, name))
}

fn required<'a>(element: Node<'a, 'a>, attribute: &str, format: &'static str) -> Result<&'a str, DataError> {
    element.attribute(attribute).map(str::trim).ok_or_else(|| {
        let line = element.document().text_pos_at(element.range().start).row;
        DataError::malformed(format, format!("the {} on line {line} has no {attribute}", element.tag_name().name()))
    })
}

pub(in crate::data::read) fn graphml(document: &Document, job: &mut Job) -> Result<Graph, DataError> {
    const FORMAT: &str = "GraphML";
    let root = first_graph(children(document.root_element(), "graph"), FORMAT, job)?;
    let [node_attributes, edge_attributes] = ["node", "edge"].map(|owner| {
        let applies = |key: &Node| key.attribute("for").is_none_or(|scope| scope == owner || scope == "all");
        Attributes::new(children(document.root_element(), "key").filter(applies), "attr.name", "attr.type")
    });
    let values = |element| {
        let plain = children(element, "data").filter(|data| data.first_element_child().is_none());
        plain.filter_map(|data| Some((data.attribute("key")?, data.text().unwrap_or_default())))
    };
    let mut graph = Builder { directed: root.attribute("edgedefault") == Some("directed"), ..Builder::default() };
    for node in root.descendants().filter(|element| is(element, "node")) {
        // yEd keeps a node's name among its drawing instructions.
        let drawn_label =
            children(node, "data").flat_map(|data| data.descendants()).find(|element| is(element, "NodeLabel"));
        let label = drawn_label.and_then(|label| Some(("label", label.text()?)));
        node_attributes.set(&mut graph.node_fields, values(node).chain(label))?;
        graph.add_node(required(node, "id", FORMAT)?);
    }
    for edge in root.descendants().filter(|element| is(element, "edge")) {
        edge_attributes.set(&mut graph.edge_fields, values(edge))?;
        graph.add_edge(required(edge, "source", FORMAT)?, required(edge, "target", FORMAT)?);
    }
    let hyperedges = root.descendants().filter(|element| is(element, "hyperedge")).count();
    if hyperedges > 0 {
        job.warn(format!("left out {}", counted(hyperedges, "hyperedge")));
    }
    graph.finish(job)
}

pub(in crate::data::read) fn gexf<'a>(document: &'a Document, job: &mut Job) -> Result<Graph, DataError> {
    const FORMAT: &str = "GEXF";
    let root = first_graph(children(document.root_element(), "graph"), FORMAT, job)?;
    let [node_attributes, edge_attributes] = ["node", "edge"].map(|owner| {
        let groups = children(root, "attributes").filter(|group| group.attribute("class") == Some(owner));
        Attributes::new(groups.flat_map(|group| children(group, "attribute")), "title", "type")
    });
    let values = |element| {
        let values = children(element, "attvalues").flat_map(|values| children(values, "attvalue"));
        let id = |value: Node<'a, 'a>| value.attribute("for").or(value.attribute("id"));
        let label = element.attribute("label").map(|label| ("label", label));
        label.into_iter().chain(values.filter_map(move |value| Some((id(value)?, value.attribute("value")?))))
    };
    if root.attribute("mode") == Some("dynamic") {
        job.warn("the graph changes over time: all its nodes and edges were read, each with its first values");
    }
    let mut graph = Builder { directed: root.attribute("defaultedgetype") == Some("directed"), ..Builder::default() };
    for node in root.descendants().filter(|element| is(element, "node")) {
        node_attributes.set(&mut graph.node_fields, values(node))?;
        for (name, element, attribute) in [("size", "size", "value"), ("x", "position", "x"), ("y", "position", "y")] {
            if let Some(text) = children(node, element).find_map(|drawn| drawn.attribute(attribute)) {
                graph.node_fields.set(name, Cell::declared_number(text))?;
            }
        }
        graph.add_node(required(node, "id", FORMAT)?);
    }
    for edge in root.descendants().filter(|element| is(element, "edge")) {
        if let Some(weight) = edge.attribute("weight") {
            graph.edge_fields.set("weight", Cell::declared_number(weight))?;
        }
        edge_attributes.set(&mut graph.edge_fields, values(edge))?;
        graph.add_edge(required(edge, "source", FORMAT)?, required(edge, "target", FORMAT)?);
    }
    graph.finish(job)
}
