//! Nodes inside nodes, each with a size.

use std::collections::HashMap;
use std::ops::Range;

use super::error::{counted, listed, quoted};
use super::{Column, ColumnKind, DataError, ReadOptions, Table, limits};
use crate::message::Message;

/// A tree with sizes. Nodes are numbered level by level: the root is 0, and a parent comes before its children.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    pub(super) nodes: Vec<Node>,
    pub(super) attributes: Option<Table>,
    /// The column that the sizes came from, or `bytes` for a directory.
    pub(super) sized_by: Option<String>,
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(super) struct Node {
    name: String,
    parent: Option<usize>,
    children: Range<usize>,
    size: f64,
}

impl Hierarchy {
    /// Groups rows by the values of `levels`, outermost first.
    ///
    /// A leaf's size is its sum of `size`, or its number of rows.
    pub fn from_groups(table: &Table, levels: &[&str], size: Option<&str>) -> Result<Self, DataError> {
        let hierarchy =
            Outline::of_groups(table, levels, size).and_then(|outline| outline.finish(None, size, &mut Vec::new()));
        hierarchy.map_err(DataError::public)
    }

    /// The numbers of all nodes. The methods that take a node panic outside this range.
    pub fn nodes(&self) -> Range<usize> {
        0..self.nodes.len()
    }

    /// The nodes without children.
    pub fn leaves(&self) -> impl Iterator<Item = usize> + '_ {
        self.nodes().filter(|&node| self.children(node).is_empty())
    }

    /// A node's own name.
    pub fn name(&self, node: usize) -> &str {
        &self.nodes[node].name
    }

    /// The node that holds this one; `None` for the root.
    pub fn parent(&self, node: usize) -> Option<usize> {
        self.nodes[node].parent
    }

    /// The nodes directly inside this one, in file order.
    pub fn children(&self, node: usize) -> Range<usize> {
        self.nodes[node].children.clone()
    }

    /// A node's size with all that it holds: never negative, and at least the sum of its children.
    pub fn size(&self, node: usize) -> f64 {
        self.nodes[node].size
    }

    /// The names from below the root down to this node, with `/` between them.
    pub fn path(&self, node: usize) -> String {
        let lineage = std::iter::successors(Some(node), |&node| self.parent(node));
        let mut names: Vec<&str> = lineage.filter(|&node| node != 0).map(|node| self.name(node)).collect();
        names.reverse();
        names.join("/")
    }

    /// Whether the sizes are those of a directory, or of a column whose name says that they are bytes.
    pub(crate) fn is_in_bytes(&self) -> bool {
        self.sized_by.as_ref().is_some_and(|name| name.to_lowercase().rsplit([' ', '_', '-']).next() == Some("bytes"))
    }

    /// One row for each node, with whatever else the source says. A directory gives each file's `type`.
    pub fn attributes(&self) -> Option<&Table> {
        self.attributes.as_ref()
    }

    /// Just some of its leaves, which are counted from 0 and given in order, and the nodes that hold them.
    pub(crate) fn of_leaves(&self, kept: &[u32]) -> Self {
        let leaves: Vec<usize> = self.leaves().collect();
        let mut sizes: Vec<Option<f64>> = vec![None; self.nodes.len()];
        for leaf in kept.iter().map(|&row| leaves[row as usize]) {
            for node in std::iter::successors(Some(leaf), |&node| self.parent(node)) {
                *sizes[node].get_or_insert(0.0) += self.size(leaf);
            }
        }
        let old: Vec<usize> = self.nodes().filter(|&node| sizes[node].is_some()).collect();
        let new = |node: usize| old.partition_point(|&own| own < node);
        let node = |&node: &usize| {
            let (name, children) =
                (self.name(node).to_owned(), new(self.children(node).start)..new(self.children(node).end));
            Node { name, parent: self.parent(node).map(new), children, size: sizes[node].unwrap_or(0.0) }
        };
        let rows: Vec<u32> = old.iter().map(|&node| node as u32).collect();
        let attributes = self.attributes.as_ref().map(|table| table.of_rows(&rows));
        Self { nodes: old.iter().map(node).collect(), attributes, sized_by: self.sized_by.clone() }
    }

    /// The same nodes, with these sizes for some leaves and none for the others.
    pub(crate) fn resized(&self, leaves: impl Iterator<Item = (usize, f64)>) -> Self {
        let mut own = self.clone();
        own.nodes.iter_mut().for_each(|node| node.size = 0.0);
        for (leaf, size) in leaves {
            std::iter::successors(Some(leaf), |&node| self.parent(node)).for_each(|node| own.nodes[node].size += size);
        }
        own
    }

    /// One row for each leaf: its name, path, size and attributes.
    pub fn leaf_table(&self) -> Result<Table, DataError> {
        let attributes = self.attributes.iter().flat_map(Table::columns);
        let attributes = attributes.map(|column| column.take(self.leaves().map(Some)));
        let attributes: Vec<Column> = attributes.filter(|column| column.missing() < column.rows()).collect();
        let lacks = |name: &str| !attributes.iter().any(|column| column.name().eq_ignore_ascii_case(name));
        let mut columns = Vec::new();
        if lacks("name") {
            columns.push(Column::texts("name", self.leaves().map(|leaf| Some(self.name(leaf)))));
        }
        if lacks("path") {
            columns.push(Column::texts("path", self.leaves().map(|leaf| Some(self.path(leaf)))));
        }
        if lacks("size") && self.sized_by.as_deref().is_none_or(lacks) {
            columns.push(Column::numbers("size", self.leaves().map(|leaf| self.size(leaf)).collect()));
        }
        columns.extend(attributes);
        Table::new(columns)
    }
}

/// A node as its source states it, before any check.
#[derive(Default)]
pub(super) struct Entry {
    pub name: String,
    pub parent: Option<usize>,
    pub size: Option<f64>,
    /// Its row of the attributes.
    pub row: Option<usize>,
}

/// The entries of a hierarchy, in any order.
#[derive(Default)]
pub(super) struct Outline {
    pub entries: Vec<Entry>,
    by_name: HashMap<(Option<usize>, String), usize>,
}

impl Outline {
    pub fn push(&mut self, entry: Entry) -> usize {
        self.entries.push(entry);
        self.entries.len() - 1
    }

    /// The child of that name, which is added if it is new.
    pub fn child(&mut self, parent: Option<usize>, name: String) -> usize {
        *self.by_name.entry((parent, name)).or_insert_with_key(|(_, name)| {
            self.entries.push(Entry { name: name.clone(), parent, ..Entry::default() });
            self.entries.len() - 1
        })
    }

    /// Adds to a node's size. The check is here because a sum would hide a negative part.
    pub fn grow(&mut self, node: usize, size: f64) -> Result<(), DataError> {
        let entry = &mut self.entries[node];
        if !size.is_nan() {
            check_size(&entry.name, size)?;
            *entry.size.get_or_insert(0.0) += size;
        }
        Ok(())
    }

    pub fn of_groups(table: &Table, levels: &[&str], size: Option<&str>) -> Result<Self, DataError> {
        let with_parts = table.with_date_parts(levels);
        let table = with_parts.as_ref().unwrap_or(table);
        let levels: Vec<usize> = levels.iter().map(|name| table.index_of(name)).collect::<Result<_, _>>()?;
        let sizes = size.map(|name| sizes_in(table, name)).transpose()?;
        let mut outline = Self::default();
        let root = outline.child(None, "all".to_owned());
        for row in 0..table.rows() {
            let leaf = levels.iter().fold(root, |parent, &level| {
                outline.child(Some(parent), table.columns()[level].text(row).unwrap_or_else(|| "(missing)".to_owned()))
            });
            outline.grow(leaf, sizes.map_or(1.0, |sizes| sizes.at(row)))?;
        }
        Ok(outline)
    }

    /// Checks the entries, puts them under one root and sums their sizes.
    pub fn finish(
        mut self,
        attributes: Option<&Table>,
        sized_by: Option<&str>,
        warnings: &mut Vec<Message>,
    ) -> Result<Hierarchy, DataError> {
        let (order, children) = self.level_order()?;
        let names = order.iter().map(|&entry| std::mem::take(&mut self.entries[entry].name));
        let node = |(name, children)| Node { name, parent: None, children, size: 0.0 };
        let mut nodes: Vec<Node> = names.zip(children).map(node).collect();

        let any_size = self.entries.iter().any(|entry| entry.size.is_some());
        let (mut too_small, mut without_size) = (Vec::new(), Vec::new());
        for at in (0..nodes.len()).rev() {
            let children = nodes[at].children.clone();
            nodes[children.clone()].iter_mut().for_each(|child| child.parent = Some(at));
            let sum = nodes[children.clone()].iter().fold(0.0, |sum, child| sum + child.size);
            let (node, stated) = (&mut nodes[at], self.entries[order[at]].size);
            check_size(&node.name, stated.unwrap_or(0.0))?;
            node.size = stated.unwrap_or(if any_size || !children.is_empty() { 0.0 } else { 1.0 }).max(sum);
            check_size(&node.name, node.size)?;
            match stated {
                // The tolerance forgives the rounding of a sum.
                Some(stated) if stated < sum * (1.0 - 1e-9) => {
                    too_small.push(format!("{:?} ({stated} < {sum})", node.name))
                }
                None if any_size && children.is_empty() => without_size.push(node.name.clone()),
                _ => {}
            }
        }
        if !too_small.is_empty() {
            let names = listed(too_small.iter().rev());
            warnings.push(format!("a parent is smaller than its children, so their sum is used: {names}").into());
        }
        if !without_size.is_empty() {
            let (count, names) = (counted(without_size.len(), "node"), quoted(without_size.iter().rev()));
            warnings.push(format!("{count} with neither size nor children counted as 0: {names}").into());
        }

        let by_node = |column: &Column| column.take(order.iter().map(|&entry| self.entries[entry].row));
        let attributes =
            attributes.map(|table| Table::new(table.columns().iter().map(by_node).collect())).transpose()?;
        Ok(Hierarchy { nodes, attributes, sized_by: sized_by.map(str::to_owned) })
    }

    /// The entries from the root downwards, and where in that order the children of each lie.
    fn level_order(&mut self) -> Result<(Vec<usize>, Vec<Range<usize>>), DataError> {
        if self.entries.is_empty() {
            return Err(DataError::Invalid("the hierarchy has no nodes".to_owned()));
        }
        let mut order: Vec<usize> = (0..self.entries.len()).filter(|&at| self.entries[at].parent.is_none()).collect();
        if order.len() > 1 {
            let root = self.push(Entry { name: "all".to_owned(), ..Entry::default() });
            order.drain(..).for_each(|top| self.entries[top].parent = Some(root));
            order.push(root);
        }
        let mut inside = vec![Vec::new(); self.entries.len()];
        for (at, parent) in self.entries.iter().enumerate().filter_map(|(at, entry)| Some((at, entry.parent?))) {
            inside[parent].push(at);
        }
        let (mut children, mut depth, mut level_end) = (Vec::new(), 0usize, 1);
        while let Some(&entry) = order.get(children.len()) {
            if children.len() == level_end {
                (depth, level_end) = (depth + 1, order.len());
                limits::DEPTH.check(depth)?;
            }
            children.push(order.len()..order.len() + inside[entry].len());
            order.append(&mut inside[entry]);
        }
        // Whatever the root does not reach hangs from a cycle, and enough steps upwards end inside that cycle.
        if let Some(stranded) = inside.iter().position(|children| !children.is_empty()) {
            let looped = self.entries.iter().fold(stranded, |at, _| self.entries[at].parent.unwrap_or(at));
            let name = &self.entries[looped].name;
            return Err(DataError::Invalid(format!("the parents form a cycle: node {name:?} is its own ancestor")));
        }
        Ok((order, children))
    }
}

/// The values of the column that gives sizes.
pub(super) fn sizes_in<'a>(table: &'a Table, name: &str) -> Result<&'a super::Numbers, DataError> {
    let column = &table.columns()[table.index_of(name)?];
    let refusal =
        || message![format!("the sizes in {name:?} are not numbers"); "choose others with ", ReadOptions::size_column];
    column.as_numbers().filter(|_| column.kind() == ColumnKind::Number).ok_or_else(|| DataError::invalid(refusal()))
}

fn check_size(name: &str, size: f64) -> Result<(), DataError> {
    let fault = match size {
        _ if size < 0.0 => "a negative",
        _ if size.is_infinite() => "an infinite",
        _ => return Ok(()),
    };
    Err(DataError::invalid(message![
        format!("node {name:?} has {fault} size, {size}, which no area can show");
        "correct it or choose another ", ReadOptions::size_column
    ]))
}
