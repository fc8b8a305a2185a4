//! Graphs in each format.

use vizmorph::data::{Dataset, Graph, Loaded, ReadOptions, read_bytes};

use super::{assert_says, assert_warns, load, load_with, refusal, shown};

pub(super) const GRAPHML: &str = r#"<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
    <key id="m" for="node" attr.name="mass" attr.type="double"><default>5</default></key>
    <graph edgedefault="directed"><edge source="a" target="a"/>
    <node id="a"><data key="m">1</data></node><node id="b"><data key="m">2</data></node><node id="c"/>
    <edge source="a" target="b"/><edge source="a" target="b"/></graph></graphml>"#;
pub(super) const GEXF: &str = r#"<gexf><graph><attributes class="node"><attribute id="0" title="mass" type="float">
    <default>5</default></attribute></attributes><nodes><node id="a"><attvalues><attvalue for="0" value="1"/></attvalues></node>
    <node id="b"><attvalues><attvalue for="0" value="2"/></attvalues></node><node id="c"/></nodes>
    <edges><edge source="a" target="a"/><edge source="a" target="b"/><edge source="a" target="b"/></edges></graph></gexf>"#;
pub(super) const GML: &str = "Creator \"us\"\ngraph\n[ # three nodes\n node [ id \"&#97;\" mass 1 ] node [ id \"b\" mass 2 ]
    node [ id \"c\" mass 5 ] edge [ source \"a\" target \"a\" ] edge [ source \"a\" target \"b\" ] edge [ source \"a\" target \"b\" ] ]";
pub(super) const NODE_LINK: &str = r#"{"nodes": [{"id": "a", "mass": 1}, {"id": "b", "mass": 2}, {"id": "c", "mass": 5}],
    "links": [{"source": "a", "target": "a"}, {"source": "a", "target": "b"}, {"source": "a", "target": "b"}]}"#;

fn graph(loaded: Loaded) -> Graph {
    match loaded.dataset {
        Dataset::Graph(graph) => graph,
        other => panic!("not a graph: {other:?}"),
    }
}

#[test]
fn every_format_keeps_self_loops_repeated_edges_and_isolated_nodes() {
    let by_index =
        NODE_LINK.replace("\"source\": \"a\"", "\"source\": 0").replace("\"target\": \"a\"", "\"target\": 0");
    for text in [GRAPHML, GEXF, GML, NODE_LINK, &by_index.replace("\"target\": \"b\"", "\"target\": 1")] {
        let graph = graph(load(text));
        assert_eq!(shown(graph.nodes()), "id|mass / a|1 / b|2 / c|5", "{text}");
        assert_eq!(graph.edges(), [[0, 0], [0, 1], [0, 1]], "{text}");
        assert_eq!(graph.is_directed(), text == GRAPHML);
    }
}

#[test]
fn numeric_ids_are_not_mistaken_for_positions() {
    let text = r#"{"nodes": [{"id": 1}, {"id": 0}, {"id": 7}], "edges": [{"source": 0, "target": 1}]}"#;
    assert_eq!(graph(load(text)).edges(), [[1, 0]]);
}

#[test]
fn a_link_to_an_undeclared_node_is_reported() {
    assert_warns(&load(r#"{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "z"}]}"#), &["\"z\""]);
    assert_says(&refusal(r#"{"nodes": [{"name": "a"}], "links": [{"source": 0, "target": 4}]}"#, ""), &["link 0", "4"]);
}

#[test]
fn edge_lists_are_recognized() {
    for (name, text) in [
        ("x.csv", "Source,Target\n1,2\n2,2\n"),
        ("x.txt", "# Nodes: 2 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t2\n"),
        ("x.edges", "1 2\n2 2\n"),
        ("x.edgelist", "1 2 {}\n2 2 {'weight': 3}\n"),
        ("x", "n 1\nn 2\ne 1 2\ne 2 2\n"),
    ] {
        let graph = graph(load_with(name, text, ""));
        assert_eq!((shown(graph.nodes()).as_str(), graph.edges()), ("id|degree / 1|1 / 2|3", &[[0, 1], [1, 1]][..]));
    }
    assert_eq!(graph(load_with("x", "ann bob\ncy dee\n", "kind = 'graph'")).edges().len(), 2);
}

#[test]
fn tables_that_only_resemble_edge_lists_stay_tables() {
    for text in ["from,to\n2024-01-01,2024-02-01\n", "text,n,source,target\na,1,web,0\nb,2,mail,1\n", "1 5\n2 7\n3 9\n"]
    {
        assert!(matches!(load(text).dataset, Dataset::Table(_)), "{text}");
    }
    assert!(matches!(load_with("x", "source,target\na,b\n", "kind = 'table'").dataset, Dataset::Table(_)));
}

#[test]
fn ids_in_an_edge_list_stay_as_written() {
    let graph = graph(load_with("x", "source,target,weight\n1,NA,0.5\n2,1,1\n3,1.10,2\n4,1.1,3\n", "kind = 'graph'"));
    assert_eq!(shown(graph.nodes()), "id|degree / 1|2 / NA|1 / 2|1 / 3|1 / 1.10|1 / 4|1 / 1.1|1");
    assert_eq!(shown(graph.edge_attributes().unwrap()), "weight / 0.5 / 1 / 2 / 3");
}

#[test]
fn a_node_file_adds_attributes_and_isolated_nodes() {
    let folder = tempfile::tempdir().unwrap();
    let mut options = ReadOptions::default();
    std::fs::write(options.nodes.insert(folder.path().join("nodes.csv")), "age,id\n30,b\n40,alone\n").unwrap();
    let loaded = read_bytes("edges.csv", b"from,to\na,b\n", &options).unwrap();
    assert_warns(&loaded, &["nodes.csv", "\"a\""]);
    assert_eq!(shown(graph(loaded).nodes()), "id|age / a|_ / b|30 / alone|40");
}

#[test]
fn xml_never_reads_an_external_entity() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.txt");
    std::fs::write(&other, "77").unwrap();
    let doctype = format!("<!DOCTYPE graphml [<!ENTITY other SYSTEM \"{}\">]><graphml ", other.display());
    assert_says(&refusal(GRAPHML.replace("<graphml ", &doctype).replace(">1<", ">&other;<"), ""), &["XML", "other"]);
    assert_says(&refusal(format!("<graphml>{}", "<graph>".repeat(100_000)), ""), &["depth"]);
}
