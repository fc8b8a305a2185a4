//! A graph with its layout, and the names and colours of its nodes.

use std::sync::Arc;

use glam::Vec2;

use crate::data::{Graph, Progress};
use crate::layout::{Adjacency, count, force_layout, node_positions};
use crate::parallel::Coloring;
use crate::pixelplex::sampled::Setting;
use crate::{Error, Result};

pub(super) struct Network {
    pub graph: Arc<Graph>,
    pub adjacency: Adjacency,
    pub places: Vec<Vec2>,
    /// Whether the places came from the file, and so must not be stretched.
    pub is_given: bool,
    /// The busiest node of each connected part, which random walks find soonest.
    pub roots: Vec<u32>,
}

impl Network {
    pub fn new(graph: Arc<Graph>, seed: u64, progress: &Progress) -> Self {
        let (nodes, given) = (graph.nodes().rows(), node_positions(&graph));
        let (adjacency, is_given) = (Adjacency::new(nodes, graph.edges()), given.is_some());
        let places = given
            .unwrap_or_else(|| force_layout(nodes, graph.edges(), seed, &|done| progress.report("Laying out", done)));
        let busiest = |part: Vec<u32>| part.into_iter().max_by_key(|&node| adjacency.of(node).len());
        let roots = adjacency.components().into_iter().filter_map(busiest).collect();
        Self { graph, adjacency, places, is_given, roots }
    }

    pub fn degree(&self, node: u32) -> usize {
        self.adjacency.of(node).len()
    }
}

/// What a setting makes of a graph's nodes.
pub(super) struct Dress {
    pub coloring: Coloring,
    /// The columns of the nodes' names and colours.
    label: usize,
    pub color: Option<usize>,
    /// The node that samples grow from.
    pub origin: Option<u32>,
}

impl Dress {
    pub fn new(graph: &Graph, setting: &Setting) -> Result<Self> {
        let (nodes, chart) = (graph.nodes(), &setting.spec.chart);
        let index = |name: &Option<String>| name.as_ref().map(|name| nodes.index_of(name)).transpose();
        let named = |name: &&str| nodes.columns().iter().position(|column| column.name().eq_ignore_ascii_case(name));
        let (color, label) = (
            index(&chart.color)?,
            index(&chart.label)?.or_else(|| ["label", "name"].iter().find_map(named)).unwrap_or(0),
        );
        if let Some(row) = chart.highlight.iter().find(|&&row| row >= nodes.rows()) {
            return Err(Error::setting(format!(
                "there is no node {row} to highlight; there are {}, counted from 0",
                count(nodes.rows())
            )));
        }
        let find = |name: &String| {
            let row_in =
                |column: usize| (0..nodes.rows()).find(|&row| nodes.columns()[column].text(row).as_ref() == Some(name));
            let example = nodes.columns()[label].text(0).unwrap_or_default();
            let unknown =
                || Error::setting(format!("no node has the id or name {name:?} to grow from; one is {example:?}"));
            row_in(0).or_else(|| row_in(label)).map(|row| row as u32).ok_or_else(unknown)
        };
        let is_log = chart.color.as_ref().is_some_and(|name| chart.log.contains(name));
        let origin = setting.sampling.graph.grow_from.as_ref().map(find).transpose()?;
        Ok(Self { coloring: Coloring::new(nodes, color, is_log, &setting.inks), label, color, origin })
    }

    pub fn name(&self, graph: &Graph, node: u32) -> String {
        let text = |column: usize| graph.nodes().columns()[column].text(node as usize);
        text(self.label).or_else(|| text(0)).unwrap_or_default()
    }
}
