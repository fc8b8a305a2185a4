//! The data as every view sees it: rows, and the graph or the hierarchy that they belong to.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::Vec2;

use crate::Result;
use crate::data::{Column, ColumnKind, Graph, Hierarchy, Inputs, Regions, Table};
use crate::files::Loader;
use crate::layout::{Adjacency, force_layout, node_positions};
use crate::marks::Icon;
use crate::message::Message;
use crate::spec::{ChartSpec, Show, Spec, Step};

/// Attributes that say how a node was drawn or what it is called, and so measure nothing.
const NOT_MEASURES: [&str; 12] = ["id", "index", "x", "y", "z", "r", "g", "b", "size", "label", "name", "color"];
const CLUSTER_NAMES: [&str; 7] =
    ["cluster", "group", "community", "modularity_class", "modularity class", "class", "club"];
const MOST_CLUSTERS: usize = 24;

pub(crate) struct Structure {
    /// All the rows that were read, with the date parts that the spec names as their last columns.
    pub table: Arc<Table>,
    /// The same without date parts, if it has any.
    own_table: Option<Arc<Table>>,
    /// The rows are its nodes.
    pub graph: Option<Arc<Graph>>,
    /// The rows are its leaves, in order.
    pub hierarchy: Option<Arc<Hierarchy>>,
    /// What was worked out, for the user to be told.
    pub notes: Vec<Message>,
    pub seed: u64,
    /// That of its file.
    pub(super) folder: PathBuf,
    /// Whether its story has other data too, which a setting of the look may be meant for.
    pub(super) is_one_of_several: bool,
    pub(super) loader: Loader,
    icons: Mutex<HashMap<PathBuf, Icon>>,
    positions: OnceLock<(Arc<[Vec2]>, bool)>,
    regions: Mutex<HashMap<(PathBuf, Option<String>), Shapes>>,
}

/// With the reader's warnings.
type Shapes = (Arc<Regions>, Vec<Message>);

impl Structure {
    pub(super) fn new(inputs: &Inputs, spec: &Spec, loader: &Loader) -> Result<Self> {
        let has_own_data = |step: &Step| step.data.is_some();
        Ok(Self {
            table: inputs.table()?,
            own_table: None,
            graph: if let Inputs::Graph(graph) = inputs { Some(graph.clone()) } else { None },
            hierarchy: if let Inputs::Hierarchy(hierarchy) = inputs { Some(hierarchy.clone()) } else { None },
            notes: Vec::new(),
            seed: spec.playback.seed,
            folder: spec.source.file.parent().unwrap_or(Path::new("")).into(),
            is_one_of_several: matches!(&spec.show, Show::Story(story) if story.steps.iter().any(has_own_data)),
            icons: Mutex::default(),
            loader: loader.clone(),
            positions: OnceLock::new(),
            regions: Mutex::default(),
        })
    }

    /// A graph is coloured by cluster and a hierarchy by branch, unless the settings say otherwise.
    pub(super) fn enriched(mut self, settings: &mut ChartSpec) -> Result<Self> {
        if let Some(graph) = &self.graph {
            let (nodes, cluster, measures) = enriched(graph, &mut self.notes)?;
            settings.color.get_or_insert(cluster);
            if settings.columns.is_empty() {
                settings.columns = measures;
            }
            self.table = nodes.into();
        }
        if let Some(hierarchy) = &self.hierarchy {
            let name = unused_name(self.table.columns(), "branch");
            let branches = hierarchy.leaves().map(|leaf| Some(hierarchy.name(branch_of(hierarchy, leaf))));
            self.table = Table::new([self.table.columns(), &[Column::categories(&name, branches)]].concat())?.into();
            settings.color.get_or_insert(name);
        }
        Ok(self)
    }

    pub(super) fn with_date_parts(mut self, spec: &Spec) -> Self {
        if let Some(table) = self.table.with_date_parts(&spec.texts()) {
            self.own_table = Some(std::mem::replace(&mut self.table, table.into()));
        }
        self
    }

    /// Whether it has every date part that a spec names.
    pub fn has_date_parts_of(&self, spec: &Spec) -> bool {
        self.table.lacking_date_parts(&spec.texts()).is_empty()
    }

    /// The rows without date parts, as the user is shown them and given them back.
    pub fn own_table(&self) -> &Arc<Table> {
        self.own_table.as_ref().unwrap_or(&self.table)
    }

    /// Whether both have the very same rows, though perhaps other date parts.
    pub fn has_rows_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(self.own_table(), other.own_table())
    }

    /// A layer of a file of shapes, which is read once.
    pub fn regions(&self, file: &Path, layer: &Option<String>) -> Result<Shapes> {
        let mut known = self.regions.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (file.to_owned(), layer.clone());
        if !known.contains_key(&key) {
            known.insert(key.clone(), self.loader.regions(file, layer.clone())?);
        }
        Ok(known[&key].clone())
    }

    /// A picture, which is read once.
    pub(super) fn icon(&self, file: &Path) -> Result<Icon> {
        let mut known = self.icons.lock().unwrap_or_else(PoisonError::into_inner);
        if !known.contains_key(file) {
            known.insert(file.into(), self.loader.icon(file)?);
        }
        Ok(known[file].clone())
    }

    /// Where the graph's nodes lie, and whether the file said so.
    pub fn positions(&self, graph: &Graph) -> (Arc<[Vec2]>, bool) {
        let forced = || {
            let report = |done| self.loader.progress.report("Laying out", done);
            report(0.0);
            let places = force_layout(graph.nodes().rows(), graph.edges(), self.seed, &report);
            self.loader.progress.prepare();
            (self.seed, places.into_iter().map(Into::into).collect())
        };
        let places = |(_, places): &(u64, Vec<[f32; 2]>)| places.iter().copied().map(Vec2::from).collect();
        let lay_out = || match node_positions(graph) {
            Some(positions) => (positions.into(), true),
            None => match graph.layout.get_or_init(forced) {
                known if known.0 == self.seed => (places(known), false),
                _ => (places(&forced()), false),
            },
        };
        self.positions.get_or_init(lay_out).clone()
    }
}

/// The child of the root that a node is under.
pub(crate) fn branch_of(hierarchy: &Hierarchy, node: usize) -> usize {
    let ancestors = std::iter::successors(Some(node), |&node| hierarchy.parent(node));
    ancestors.filter(|&node| hierarchy.parent(node).is_some()).last().unwrap_or(node)
}

fn unused_name(columns: &[Column], wanted: &str) -> String {
    let names = std::iter::successors(Some(wanted.to_owned()), |name| Some(format!("{name}'")));
    names.into_iter().find(|name| columns.iter().all(|column| column.name() != name)).unwrap_or_default()
}

/// The nodes with a column of clusters and at least two measures, and the names of those.
fn enriched(graph: &Graph, notes: &mut Vec<Message>) -> Result<(Table, String, Vec<String>)> {
    let (mut columns, rows) = (graph.nodes().columns().to_vec(), graph.nodes().rows());
    let network = Adjacency::new(rows, graph.edges());
    let is_named = |column: &Column, names: &[&str]| names.iter().any(|name| column.name().eq_ignore_ascii_case(name));
    let groups_nodes = |column: &Column| {
        let count = column.as_codes().map_or(0, |(_, names)| names.len());
        column.kind() == ColumnKind::Category
            && (2..=MOST_CLUSTERS.min(rows / 2)).contains(&count)
            && column.missing() * 4 < rows
    };
    let named = columns.iter().position(|column| is_named(column, &CLUSTER_NAMES));
    let cluster = named.or_else(|| columns.iter().position(groups_nodes)).unwrap_or_else(|| {
        let clusters = network.clusters().into_iter().map(|cluster| Some((cluster + 1).to_string()));
        columns.push(Column::categories(unused_name(&columns, "cluster"), clusters));
        notes.push("the nodes have no clusters, so they were found from the links, by the Louvain method".into());
        columns.len() - 1
    });
    // Numbered groups are names, not amounts.
    if columns[cluster].kind() != ColumnKind::Category {
        columns[cluster] = Column::categories(columns[cluster].name(), (0..rows).map(|row| columns[cluster].text(row)));
    }

    let is_measure =
        |column: &&Column| column.range().is_some_and(|(min, max)| min < max) && !is_named(column, &NOT_MEASURES);
    let mut measures: Vec<String> = columns.iter().filter(is_measure).map(|column| column.name().to_owned()).collect();
    if measures.len() < 2 {
        notes.push(
            "the nodes have fewer than two measures, so degree, clustering and PageRank were derived from the links"
                .into(),
        );
        let derived =
            [("degree", network.degrees()), ("clustering", network.clustering()), ("PageRank", network.page_rank())];
        for (name, values) in derived {
            if !measures.iter().any(|measure| measure == name) {
                measures.push(unused_name(&columns, name));
                columns.push(Column::numbers(unused_name(&columns, name), values));
            }
        }
    }
    let cluster = columns[cluster].name().to_owned();
    Ok((Table::new(columns)?, cluster, measures))
}
