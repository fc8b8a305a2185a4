//! The part of a graph that is kept, and the part of that which is sampled.

use crate::chart::Chart;
use crate::layout::Adjacency;
use crate::marks::Shared;
use crate::pixelplex::sampled::Setup;
use crate::{Error, Result};

/// Its nodes are the chart's rows.
pub(super) struct Network {
    pub edges: Shared<[u32; 2]>,
    pub adjacency: Adjacency,
    /// The nodes that are linked to themselves, in order.
    looped: Vec<u32>,
}

impl Network {
    pub fn new(chart: &Chart) -> Self {
        let edges = chart.edges();
        let mut looped: Vec<u32> = edges.iter().filter(|[from, to]| from == to).map(|[node, _]| *node).collect();
        looped.sort_unstable();
        Self { adjacency: Adjacency::new(chart.rows(), &edges), edges, looped }
    }

    pub fn degree(&self, node: u32) -> usize {
        self.adjacency.of(node).len()
    }

    pub fn loop_at(&self, node: u32) -> Option<[u32; 2]> {
        self.looped.binary_search(&node).ok().map(|_| [node; 2])
    }
}

/// What samples are drawn from: the selected nodes and the edges among them, with the nodes counted anew.
pub(super) struct Pool {
    /// Each one's row, in order.
    pub nodes: Vec<u32>,
    pub edges: Vec<[u32; 2]>,
    pub adjacency: Adjacency,
    /// The busiest node of each connected part, which random walks find soonest.
    pub roots: Vec<u32>,
    /// The row that samples grow from. It is in the pool whether or not it is selected.
    pub origin: Option<u32>,
}

impl Pool {
    pub fn new(network: &Network, setup: &Setup) -> Result<Self> {
        let chart = &setup.chart;
        let name = setup.sampling.graph.grow_from.as_ref();
        name.map(|name| node_called(name, chart.whole())).transpose()?;
        // A panel that lacks the node samples as usual.
        let origin = name.and_then(|name| node_called(name, chart).ok());
        let nodes: Vec<u32> =
            (0..chart.rows() as u32).filter(|&row| chart.is_selected(row as usize) || Some(row) == origin).collect();
        let mut places = vec![None; chart.rows()];
        nodes.iter().zip(0..).for_each(|(&row, place)| places[row as usize] = Some(place));
        let in_pool = |&[from, to]: &[u32; 2]| Some([places[from as usize]?, places[to as usize]?]);
        let edges: Vec<_> = network.edges.iter().filter_map(in_pool).collect();
        let adjacency = Adjacency::new(nodes.len(), &edges);
        let busiest = |part: Vec<u32>| part.into_iter().max_by_key(|&node| adjacency.of(node).len());
        let roots = adjacency.components().into_iter().filter_map(busiest).collect();
        Ok(Self { nodes, edges, adjacency, roots, origin })
    }
}

/// A node's name, or else its id.
pub(super) fn name_of(chart: &Chart, node: u32) -> String {
    let text = |column: usize| chart.column_at(column).text(node as usize);
    chart.label.and_then(text).or_else(|| text(0)).unwrap_or_default()
}

fn node_called(name: &str, chart: &Chart) -> Result<u32> {
    let unknown =
        || Error::setting(format!("no node has the id or name {name:?} to grow from; one is {:?}", name_of(chart, 0)));
    crate::chart::row_named(&chart.table, Some(0), chart.label.as_slice(), name)
        .map(|row| row as u32)
        .ok_or_else(unknown)
}
