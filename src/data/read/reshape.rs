//! Recognizes tables that describe a graph or a hierarchy, and builds it.

use std::collections::{HashMap, HashSet};

use super::graphs::Builder;
use super::job::Job;
use super::typing::is_placeholder;
use crate::data::error::{counted, quoted};
use crate::data::hierarchy::{Entry, Outline, sizes_in};
use crate::data::options::spelled;
use crate::data::{Column, ColumnKind, DataError, Dataset, DatasetKind, Numbers, ReadOptions, Table, limits};

/// Names are as `Table::find` compares them.
const ENDS: [(&str, &str); 9] = [
    ("source", "target"),
    ("fromnodeid", "tonodeid"),
    ("sourceid", "targetid"),
    ("src", "dst"),
    ("node1", "node2"),
    ("from", "to"),
    ("fromid", "toid"),
    ("id1", "id2"),
    ("origin", "destination"),
];
/// How many of `ENDS` mean an edge list whatever else the table holds beside them.
const TELLING_ENDS: usize = 3;
const IDS: [&str; 7] = ["id", "nodeid", "key", "node", "child", "name", "label"];
const PARENTS: [&str; 4] = ["parent", "parentid", "parentname", "parents"];
const PATHS: [&str; 4] = ["path", "filepath", "fullpath", "pathstring"];
pub(super) const SIZES: [&str; 8] = ["size", "value", "weight", "count", "bytes", "amount", "values", "loc"];
const SEPARATORS: [&str; 6] = ["/", "\\", ">", "::", "|", "."];
/// How many rows are enough to recognize a shape.
const SAMPLE_ROWS: usize = 100_000;

/// What a table's columns describe.
pub(super) enum Shape {
    Edges { source: usize, target: usize },
    Parents { id: usize, parent: usize },
    Paths(usize),
    Groups,
}

/// The kind that the options ask for, outright or by naming its columns.
pub(super) fn wanted_kind(options: &ReadOptions) -> Option<DatasetKind> {
    let graph = options.nodes.is_some() || options.source_column.is_some() || options.target_column.is_some();
    let hierarchy = options.parent_column.is_some() || options.path_column.is_some() || !options.group_by.is_empty();
    options.kind.or(graph.then_some(DatasetKind::Graph)).or(hierarchy.then_some(DatasetKind::Hierarchy))
}

/// Whether the options, the file's extension or its comments announce an edge list.
pub(super) fn expects_edges(job: &Job) -> bool {
    let announced = job.notes.mentions_graph || ["edges", "edgelist", "el", "ncol"].contains(&job.extension.as_str());
    wanted_kind(job.options).map_or(announced, |kind| kind == DatasetKind::Graph)
}

/// `None` for a plain table.
pub(super) fn choose(table: &Table, job: &mut Job) -> Result<Option<Shape>, DataError> {
    Ok(match wanted_kind(job.options) {
        Some(DatasetKind::Table) => None,
        // `may_have_shape` has ruled out a shape, though the columns that were read could suggest one.
        None if !table.unread.is_empty() => None,
        Some(DatasetKind::Graph) => Some(asked_edges(table, job.options)?),
        Some(DatasetKind::Hierarchy) => Some(asked_hierarchy(table, job.options)?),
        None => {
            let shape = evident_edges(table, job)
                .or_else(|| evident_parents(table, job.options))
                .or_else(|| evident_paths(table));
            let kind = match shape {
                None => DatasetKind::Table,
                Some(Shape::Edges { .. }) => DatasetKind::Graph,
                Some(_) => DatasetKind::Hierarchy,
            };
            job.guess("kind", spelled(&kind), "--kind");
            shape
        }
    })
}

/// Whether `choose` could find a shape in a table that has these columns, each with whether it holds numbers.
pub(super) fn may_have_shape(columns: &[(&str, bool)], job: &Job) -> bool {
    let names = Vec::from_iter(columns.iter().map(|(name, _)| crate::data::table::plain_name(name)));
    let has = |wanted: &&str| names.iter().any(|name| name == wanted);
    let ends = if names.len() <= 3 { &ENDS[..] } else { &ENDS[..TELLING_ENDS] };
    let has_ends = ends.iter().any(|(source, target)| has(source) && has(target));
    let has_text_id = names.iter().zip(columns).any(|(name, (_, is_number))| name == "id" && !is_number);
    let has_paths = names.len() <= 4 && (has_text_id || PATHS.iter().any(has));
    let is_evident = has_ends || expects_edges(job) || has_paths || PARENTS.iter().any(has);
    wanted_kind(job.options).map_or(is_evident, |kind| kind != DatasetKind::Table)
}

fn named(table: &Table, name: &Option<String>) -> Result<Option<usize>, DataError> {
    name.as_deref().map(|name| table.index_of(name)).transpose()
}

/// A cell as an id. Spreadsheets and pandas write 7 as 7.0 in a column that has gaps.
pub(super) fn id_at(column: &Column, row: usize) -> Option<String> {
    let mut id = column.text(row)?;
    if id.strip_suffix(".0").is_some_and(|whole| whole.parse::<i64>().is_ok()) {
        id.truncate(id.len() - 2);
    }
    Some(id)
}

fn sample(table: &Table, column: usize) -> impl Iterator<Item = String> {
    (0..table.rows().min(SAMPLE_ROWS)).filter_map(move |row| id_at(&table.columns()[column], row))
}

/// The share of the distinct values in one column that the other has too.
fn overlap(table: &Table, column: usize, other: usize) -> f64 {
    let [values, others] = [column, other].map(|at| sample(table, at).collect::<HashSet<_>>());
    values.intersection(&others).count() as f64 / values.len().max(1) as f64
}

fn named_ends(table: &Table) -> Option<(usize, usize, usize)> {
    (0..).zip(ENDS).find_map(|(rank, (source, target))| Some((rank, table.find(&[source])?, table.find(&[target])?)))
}

fn asked_edges(table: &Table, options: &ReadOptions) -> Result<Shape, DataError> {
    let (_, source, target) = named_ends(table).unwrap_or((0, 0, 1));
    let source = named(table, &options.source_column)?.unwrap_or(source);
    let target = named(table, &options.target_column)?.unwrap_or(target);
    if target >= table.columns().len() || source == target {
        return Err(DataError::invalid(message![
            "an edge list needs two columns";
            "name them with ", ReadOptions::source_column, " and ", ReadOptions::target_column
        ]));
    }
    Ok(Shape::Edges { source, target })
}

fn evident_edges(table: &Table, job: &Job) -> Option<Shape> {
    let width = table.columns().len();
    let holds_ids = |column: usize| {
        let column = &table.columns()[column];
        column.kind() != ColumnKind::Time && (column.as_codes().is_some() || column.is_whole())
    };
    let (source, target, evident) = match named_ends(table) {
        Some((rank, source, target)) if rank < TELLING_ENDS => {
            (source, target, width <= 3 || source.max(target) == 1 || overlap(table, target, source) > 0.2)
        }
        Some((rank, source, target)) => {
            (source, target, width <= 3 && rank + 1 < ENDS.len() && overlap(table, target, source) > 0.0)
        }
        None if width < 2 => return None,
        None if expects_edges(job) => (0, 1, true),
        None => {
            // Bare pairs of whole numbers, where the same ones come again on both sides.
            let are_pairs = job.notes.unnamed && width == 2 && job.extension != "csv" && table.rows() >= 20;
            let are_counts = || table.columns().iter().all(|column| column.range().is_some_and(|(low, _)| low >= 0.0));
            let repeat = || sample(table, 0).collect::<HashSet<_>>().len() * 3 < sample(table, 0).count() * 2;
            (0, 1, are_pairs && are_counts() && repeat() && overlap(table, 0, 1) > 0.5)
        }
    };
    (evident && holds_ids(source) && holds_ids(target)).then_some(Shape::Edges { source, target })
}

/// The column that the parents refer to, and the share of them that it has.
fn id_column(table: &Table, parent: usize, options: &ReadOptions) -> Option<(usize, f64)> {
    let given = options.id_column.as_deref().and_then(|name| table.index_of(name).ok());
    let usual = IDS.iter().filter_map(|name| table.find(&[name])).chain([0]);
    let candidates: Vec<usize> = given.map_or_else(|| usual.filter(|&id| id != parent).collect(), |id| vec![id]);
    candidates.into_iter().rev().map(|id| (id, overlap(table, parent, id))).max_by(|a, b| a.1.total_cmp(&b.1))
}

fn evident_parents(table: &Table, options: &ReadOptions) -> Option<Shape> {
    let parent = table.find(&PARENTS)?;
    let (id, found) = id_column(table, parent, options)?;
    // Heights of parents and their children also overlap, but they repeat.
    let is_key = sample(table, id).collect::<HashSet<_>>().len() * 10 >= sample(table, id).count() * 7;
    (found >= 0.5 && is_key).then_some(Shape::Parents { id, parent })
}

fn evident_paths(table: &Table) -> Option<Shape> {
    let width = table.columns().len();
    let column = table.find(&PATHS).or(table.find(&["id"])).filter(|_| width <= 4)?;
    table.columns()[column].as_codes()?;
    let paths: HashSet<String> = sample(table, column).collect();
    let nested = if table.find(&PATHS).is_some() {
        paths.iter().filter(|path| path.contains(['/', '\\', '>'])).count()
    } else {
        // d3's examples name each node by its dotted path.
        let parents = paths.iter().filter_map(|path| path.rsplit_once(['.', '/']));
        parents.filter(|&(parent, _)| paths.contains(parent)).count()
    };
    (paths.len() == sample(table, column).count() && nested * 2 >= paths.len().max(1)).then_some(Shape::Paths(column))
}

fn asked_hierarchy(table: &Table, options: &ReadOptions) -> Result<Shape, DataError> {
    named(table, &options.id_column)?;
    if !options.group_by.is_empty() {
        return Ok(Shape::Groups);
    }
    if let Some(column) = named(table, &options.path_column)? {
        return Ok(Shape::Paths(column));
    }
    let parent = named(table, &options.parent_column)?.or(table.find(&PARENTS));
    let parents = parent.and_then(|parent| Some(Shape::Parents { id: id_column(table, parent, options)?.0, parent }));
    parents.or_else(|| evident_paths(table)).or(table.find(&PATHS).map(Shape::Paths)).ok_or_else(|| {
        DataError::invalid(message![
            "nothing in the table says how its rows nest";
            "to read it as a hierarchy, pass ", ReadOptions::group_by, ", ", ReadOptions::path_column, " or ",
            ReadOptions::parent_column
        ])
    })
}

impl Shape {
    /// The columns that hold ids.
    pub fn keys(&self) -> Vec<usize> {
        match *self {
            Self::Edges { source, target } => vec![source, target],
            Self::Parents { id, parent } => vec![id, parent],
            Self::Paths(column) => vec![column],
            Self::Groups => Vec::new(),
        }
    }

    pub fn build(self, table: Table, job: &mut Job) -> Result<Dataset, DataError> {
        let options = job.options;
        let roles: &[_] = match self {
            Self::Edges { .. } => &[
                ("edge sources", &options.source_column, "--source-column"),
                ("edge targets", &options.target_column, "--target-column"),
            ],
            Self::Parents { .. } => &[
                ("node ids", &options.id_column, "--id-column"),
                ("parents", &options.parent_column, "--parent-column"),
            ],
            _ => &[("paths", &options.path_column, "--path-column")],
        };
        for (&(what, _, flag), key) in roles.iter().zip(self.keys()).filter(|((_, given, _), _)| given.is_none()) {
            job.guess(what, table.columns()[key].name(), flag);
        }
        if let Self::Edges { source, target } = self {
            return Builder::of_edge_table(table, source, target, job).map(Dataset::Graph);
        }
        let size = size_column(&table, &self.keys(), job);
        let sizes = size.as_deref().map(|name| sizes_in(&table, name)).transpose()?;
        let (outline, attributes) = match self {
            Self::Parents { id, parent } => (by_parents(&table, id, parent, sizes, job)?, Some(&table)),
            Self::Paths(column) => (by_paths(&table, column, sizes, job)?, Some(&table)),
            _ => {
                let levels: Vec<&str> = options.group_by.iter().map(String::as_str).collect();
                (Outline::of_groups(&table, &levels, size.as_deref())?, None)
            }
        };
        outline.finish(attributes, size.as_deref(), &mut job.notes.warnings).map(Dataset::Hierarchy)
    }
}

/// The column that the `size_column` option names, one with a usual name, or the only column of numbers.
pub(super) fn size_column(table: &Table, keys: &[usize], job: &mut Job) -> Option<String> {
    if job.options.size_column.is_some() {
        return job.options.size_column.clone();
    }
    let has_values = |&at: &usize| !keys.contains(&at) && table.columns()[at].missing() < table.rows();
    let is_measure = |&at: &usize| {
        let column = &table.columns()[at];
        column.kind() == ColumnKind::Number
            && !crate::data::table::names_an_identifier(column.name())
            && !job.options.group_by.iter().any(|level| level == column.name())
    };
    let numbers: Vec<usize> = (0..table.columns().len()).filter(has_values).filter(is_measure).collect();
    let usual = SIZES.iter().filter_map(|name| table.find(&[name])).filter(has_values);
    let (fit, unfit): (Vec<usize>, Vec<usize>) = usual.partition(is_measure);
    let name =
        fit.first().or(numbers.first().filter(|_| numbers.len() == 1)).map(|&at| table.columns()[at].name().to_owned());
    job.guess("sizes", name.as_deref().unwrap_or("counted"), "--size-column");
    if name.is_none() && !(numbers.is_empty() && unfit.is_empty()) {
        let choices = quoted([numbers, unfit].concat().into_iter().map(|at| table.columns()[at].name()));
        job.warn(message![
            "sizes are counts, because no column of numbers stands out";
            ReadOptions::size_column, " chooses among ", choices
        ]);
    }
    name
}

fn by_parents(
    table: &Table,
    id: usize,
    parent: usize,
    sizes: Option<&Numbers>,
    job: &mut Job,
) -> Result<Outline, DataError> {
    let columns = table.columns();
    let label = table.find(&["name", "label", "title"]).filter(|&label| label != parent).unwrap_or(id);
    let (mut outline, mut nodes, mut repeated) = (Outline::default(), HashMap::new(), HashSet::new());
    for row in 0..table.rows() {
        let id = id_at(&columns[id], row);
        let name = columns[label].text(row).or(id.clone()).unwrap_or_else(|| format!("row {row}"));
        let size = sizes.map(|sizes| sizes.at(row)).filter(|size| !size.is_nan());
        outline.push(Entry { name, parent: None, size, row: Some(row) });
        repeated.extend(id.filter(|id| nodes.insert(id.clone(), row).is_some()));
    }
    let mut absent = Vec::new();
    for (row, name) in (0..table.rows()).filter_map(|row| Some((row, id_at(&columns[parent], row)?))) {
        if repeated.contains(&name) {
            return Err(DataError::invalid(message![
                format!("more than one node has the id {name:?}, so parents are unclear");
                "correct it, or pass ", ReadOptions::kind.with_value("table")
            ]));
        }
        outline.entries[row].parent = match nodes.get(&name) {
            // Some exports make the root its own parent.
            Some(0) if row == 0 && columns[parent].missing() == 0 => None,
            Some(&node) => Some(node),
            None if is_placeholder(&name) || name == "0" || name == "-1" => None,
            None => {
                absent.push(name.clone());
                let node = outline.push(Entry { name: name.clone(), ..Entry::default() });
                nodes.insert(name, node);
                Some(node)
            }
        };
    }
    if !absent.is_empty() {
        job.warn(format!("added {} that no row describes: {}", counted(absent.len(), "parent"), quoted(&absent)));
    }
    Ok(outline)
}

fn by_paths(table: &Table, column: usize, sizes: Option<&Numbers>, job: &mut Job) -> Result<Outline, DataError> {
    let given = job.options.path_separator.as_deref().filter(|separator| !separator.is_empty());
    let separator = given.unwrap_or_else(|| {
        // A dot separates only where nothing else does: file names have dots too.
        let occurs = |separator: &&str| {
            sample(table, column).filter(|path| path.contains(separator)).count() * 10 > table.rows().min(SAMPLE_ROWS)
        };
        let found = SEPARATORS.into_iter().find(occurs).unwrap_or("/");
        job.guess("path separator", found, "--path-separator");
        found
    });
    let (mut outline, mut pathless) = (Outline::default(), 0);
    for row in 0..table.rows() {
        let path = table.columns()[column].text(row).unwrap_or_default();
        let steps: Vec<&str> = path.split(separator).map(str::trim).filter(|step| !step.is_empty()).collect();
        limits::DEPTH.check(steps.len())?;
        match steps.into_iter().fold(None, |parent, step| Some(outline.child(parent, step.to_owned()))) {
            Some(node) => {
                outline.entries[node].row.get_or_insert(row);
                outline.grow(node, sizes.map_or(f64::NAN, |sizes| sizes.at(row)))?;
            }
            None => pathless += 1,
        }
    }
    if pathless > 0 {
        job.warn(format!("left out {} without a path", counted(pathless, "row")));
    }
    Ok(outline)
}
