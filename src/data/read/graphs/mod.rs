//! Readers of graphs, and the builder that they share.

pub(super) mod gml;
pub(super) mod node_edge;
pub(super) mod xml;

use std::collections::HashMap;

use super::job::Job;
use super::reshape::id_at;
use super::typing::Records;
use crate::data::error::{counted, quoted};
use crate::data::{Column, DataError, Graph, ReadOptions, Table, compose, limits};

/// Collects all declared nodes first, and then the edges.
#[derive(Default)]
pub(super) struct Builder {
    ids: Vec<String>,
    by_id: HashMap<String, u32, foldhash::fast::RandomState>,
    repeated: Vec<String>,
    edges: Vec<[u32; 2]>,
    /// The attributes of the next node to be added.
    pub node_fields: Records,
    /// The attributes of the next edge to be added.
    pub edge_fields: Records,
    pub directed: bool,
}

impl Builder {
    pub fn add_node(&mut self, id: &str) {
        let id = &*compose(id);
        if self.by_id.contains_key(id) {
            self.repeated.push(id.to_owned());
        } else {
            self.by_id.insert(id.to_owned(), self.ids.len() as u32);
        }
        self.ids.push(id.to_owned());
        self.node_fields.end_row();
    }

    pub fn has_node(&self, id: &str) -> bool {
        self.by_id.contains_key(&*compose(id))
    }

    /// The node with this id, which is added without attributes if it is new.
    fn node(&mut self, id: &str) -> u32 {
        let id = &*compose(id);
        self.by_id.get(id).copied().unwrap_or_else(|| {
            self.by_id.insert(id.to_owned(), self.ids.len() as u32);
            self.ids.push(id.to_owned());
            self.ids.len() as u32 - 1
        })
    }

    pub fn add_edge(&mut self, source: &str, target: &str) {
        let ends = [self.node(source), self.node(target)];
        self.edges.push(ends);
        self.edge_fields.end_row();
    }

    /// Adds an edge between declared nodes by their positions. Repeated ids do no harm then.
    pub fn add_edge_by_index(&mut self, ends: [u32; 2]) {
        self.repeated.clear();
        self.edges.push(ends);
        self.edge_fields.end_row();
    }

    pub fn finish(mut self, job: &mut Job) -> Result<Graph, DataError> {
        let edge_columns = std::mem::take(&mut self.edge_fields).into_columns(job)?;
        self.into_graph(edge_columns, job)
    }

    /// Takes the edges from two columns of a table, and their attributes from the others.
    pub fn of_edge_table(table: Table, source: usize, target: usize, job: &mut Job) -> Result<Graph, DataError> {
        let mut graph = Self::default();
        let mut edge_rows = Vec::new();
        for row in 0..table.rows() {
            // A row with one end declares a node that may have no edges.
            let ends = [source, target].map(|end| id_at(&table.columns()[end], row).map(|id| graph.node(&id)));
            if let [Some(source), Some(target)] = ends {
                graph.edges.push([source, target]);
                edge_rows.push(row);
            }
        }
        if edge_rows.len() < table.rows() {
            let count = counted(table.rows() - edge_rows.len(), "row");
            job.warn(format!("no edge comes from {count} without a source or target"));
        }
        let others = table.columns.into_iter().enumerate().filter(|(at, _)| ![source, target].contains(at));
        let edge_columns = others.map(|(_, column)| column.take(edge_rows.iter().copied().map(Some))).collect();
        graph.into_graph(edge_columns, job)
    }

    fn into_graph(mut self, edge_columns: Vec<Column>, job: &mut Job) -> Result<Graph, DataError> {
        let declared = self.node_fields.rows();
        if declared > 0 && self.ids.len() > declared {
            let added = &self.ids[declared..];
            job.warn(format!("added {} that only the edges name: {}", counted(added.len(), "node"), quoted(added)));
        }
        if !self.repeated.is_empty() {
            let ids = quoted(&self.repeated);
            job.warn(format!("some nodes share an id, and edges lead to the first of each: {ids}"));
        }
        let listed_columns = self.join_node_list(job)?;
        limits::ROWS.check(self.ids.len())?;
        if self.ids.is_empty() {
            return Err(DataError::Invalid("the graph has no nodes".to_owned()));
        }
        let own_columns = self.node_fields.into_columns(job)?;
        let own_rows = (0..self.ids.len()).map(|node| (node < declared).then_some(node));
        let own_columns = own_columns.iter().map(|column| column.take(own_rows.clone()));
        let mut columns = vec![Column::texts("id", self.ids.iter().map(Some))];
        own_columns.chain(listed_columns).for_each(|column| push_renaming(&mut columns, column));
        if columns.iter().all(|column| column.range().is_none()) {
            let mut degrees = vec![0.0; self.ids.len()];
            self.edges.iter().flatten().for_each(|&node| degrees[node as usize] += 1.0);
            push_renaming(&mut columns, Column::numbers("degree", degrees));
        }
        let edge_attributes = Table::new(edge_columns).ok();
        Ok(Graph { edge_attributes, directed: self.directed, ..Graph::new(Table::new(columns)?, self.edges) })
    }

    /// The columns of the `nodes` option's file, in the order of the nodes. Nodes that only it names are added.
    fn join_node_list(&mut self, job: &mut Job) -> Result<Vec<Column>, DataError> {
        let Some(path) = &job.options.nodes else { return Ok(Vec::new()) };
        let (table, key) = super::node_list(path, job)?;
        let (known, mut rows, mut repeated) = (self.ids.len(), HashMap::new(), Vec::new());
        for (row, id) in (0..table.rows()).filter_map(|row| Some((row, id_at(&table.columns()[key], row)?))) {
            if *rows.entry(self.node(&id) as usize).or_insert(row) != row {
                repeated.push(id);
            }
        }
        let (file, key_name) = (path.display(), table.columns()[key].name());
        let absent = Vec::from_iter((0..known).filter(|node| !rows.contains_key(node)).map(|node| &self.ids[node]));
        if absent.len() == known && known > 0 {
            return Err(DataError::invalid(message![
                format!("no node, such as {:?}, is in column {key_name:?} of {file}", absent[0]);
                "name the right one with ", ReadOptions::id_column
            ]));
        }
        if !absent.is_empty() {
            job.warn(format!("{file} has no row for {}: {}", counted(absent.len(), "node"), quoted(&absent)));
        }
        if !repeated.is_empty() {
            job.warn(format!("{file} repeats some ids, and the first row of each is used: {}", quoted(&repeated)));
        }
        let others = table.columns().iter().filter(|column| column.name() != key_name);
        Ok(others.map(|column| column.take((0..self.ids.len()).map(|node| rows.get(&node).copied()))).collect())
    }
}

fn first_graph<T>(mut graphs: impl Iterator<Item = T>, format: &'static str, job: &mut Job) -> Result<T, DataError> {
    let first = graphs.next().ok_or_else(|| DataError::malformed(format, "there is no graph in it"))?;
    if graphs.next().is_some() {
        job.warn("only the first of the file's graphs was read");
    }
    Ok(first)
}

/// Adds a column, with a number after its name if that is taken.
pub(super) fn push_renaming(columns: &mut Vec<Column>, column: Column) {
    let (mut name, mut count) = (column.name().to_owned(), 1);
    while columns.iter().any(|known| known.name() == name) {
        count += 1;
        name = format!("{} {count}", column.name());
    }
    columns.push(column.renamed(name));
}
