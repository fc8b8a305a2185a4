//! Graphs as lines of `n ID LABEL` and `e FROM TO`, as Kleinberg's web graphs are published.

use super::Builder;
use crate::data::read::job::{BLANK, Job};
use crate::data::{DataError, Graph};

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

pub(in crate::data::read) fn read(text: &str, job: &mut Job) -> Result<Graph, DataError> {
    let mut graph = Builder { directed: true, ..Builder::default() };
    let mut edges = Vec::new();
    for (line, number) in text.lines().flat_map(|line| line.split('\r')).zip(1..) {
        let (tag, rest) = first_word(line.trim());
        let (first, rest) = first_word(rest);
        match tag {
            "n" if !first.is_empty() => {
                if !rest.is_empty() {
                    graph.node_fields.set("label", rest.into())?;
                }
                graph.add_node(first);
            }
            "e" if !rest.is_empty() => edges.push((first, first_word(rest))),
            "" => job.notes.skipped.add(number, number, BLANK),
            _ => job.notes.skipped.add(number, number, "neither \"n ID LABEL\" nor \"e FROM TO\""),
        }
    }
    for (source, (target, weight)) in edges {
        if !weight.is_empty() {
            graph.edge_fields.set("weight", weight.into())?;
        }
        graph.add_edge(source, target);
    }
    graph.finish(job)
}
