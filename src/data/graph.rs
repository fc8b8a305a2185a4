//! Nodes with attributes, and the edges between them.

use std::sync::OnceLock;

use super::Table;

/// A graph of at least one node, with every self-loop, repeated edge and isolated node that its file had.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(super) nodes: Table,
    pub(super) edges: Vec<[u32; 2]>,
    pub(super) edge_attributes: Option<Table>,
    pub(super) directed: bool,
    pub(crate) layout: ForceLayout,
}

/// Where forces have put the nodes, with the seed that they began from. It is slow to work out, and comes out
/// otherwise on another processor, so it travels with the graph.
pub(crate) type ForceLayout = OnceLock<(u64, Vec<[f32; 2]>)>;

impl Graph {
    /// With no direction. Every edge must be between rows of `nodes`.
    pub(crate) fn new(nodes: Table, edges: Vec<[u32; 2]>) -> Self {
        Self { nodes, edges, edge_attributes: None, directed: false, layout: OnceLock::new() }
    }

    /// One row for each node. The first column is its id; a graph without any numbers also gets a `degree` column.
    pub fn nodes(&self) -> &Table {
        &self.nodes
    }

    /// The source and target of each edge, as rows of [`nodes`](Self::nodes).
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// One row for each edge, if edges have weights or other attributes.
    pub fn edge_attributes(&self) -> Option<&Table> {
        self.edge_attributes.as_ref()
    }

    /// Whether the file says that its edges have a direction.
    pub fn is_directed(&self) -> bool {
        self.directed
    }
}
