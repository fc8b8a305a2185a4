//! A hierarchy for sunbursts and treemaps: the file's own, or one made by grouping the rows of a table.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{Vec2, Vec4};

use super::channels::Channels;
use super::figure::{Description, Interaction};
use super::mark_set::{Encoding, Level, Mark, MarkSet};
use super::subgroups::{self, subgroups};
use crate::Result;
use crate::chart::{Binning, Chart, Groups, Legend, Measure, Playing, Scope, Setting, Unshown, branch_of, few_values};
use crate::data::{Column, ColumnKind, Hierarchy, Table};
use crate::guides::Tooltip;
use crate::layout::SizeWriter;
use crate::marks::{Color, Coordinates, Extent, Key, Member, Shared, Viewport};
use crate::message::Message;
use crate::spec::{Brush, Furniture};

/// The level of a file's own hierarchy, whose leaves are its rows. No column can have this name.
const LEAVES: &str = "\0leaves";

pub(super) struct Tree {
    pub hierarchy: Arc<Hierarchy>,
    /// At a moment: the same nodes over the whole run, whose arrangement it keeps.
    pub model: Option<Arc<Hierarchy>>,
    pub depths: Vec<usize>,
    /// Where each node starts and ends, as shares of the whole.
    pub spans: Vec<[f32; 2]>,
    /// Each leaf with its rows. A file's own leaf is one row.
    leaves: Vec<(usize, Vec<u32>)>,
    /// The columns that it was grouped by.
    levels: Vec<usize>,
    /// Whether each level is of bins.
    are_binned: Vec<bool>,
    pub measure: Measure,
    /// The names of the first level in every panel, each with its place in the palette where no column gives colours.
    branches: Arc<Branches>,
    unshown: Unshown,
    heeded: Vec<Setting>,
    note: Option<Message>,
}

struct Branches(Vec<(String, usize)>);

/// The rows of a leaf that have one colour.
pub(super) struct LeafPart {
    pub leaf: usize,
    /// Where it starts and ends, as shares of the leaf.
    pub span: [f32; 2],
    pub rows: Shared<u32>,
    pub color: Color,
}

pub(super) struct Painted {
    /// Of each node.
    pub colors: Vec<Color>,
    pub parts: Vec<LeafPart>,
    by_color: bool,
}

impl Tree {
    /// From `LEVEL,LEVEL,...`, perhaps with a `VALUE` last.
    pub fn new(channels: Channels, chart: &Chart) -> Result<Self> {
        let own = chart.hierarchy().filter(|_| channels.names.is_empty());
        let (levels, measure) = if own.is_some() { Default::default() } else { levels(channels, chart)? };
        let binning = Binning::of(&chart.settings).usually(8);
        let whole = chart.across_parts(|whole, _| {
            levels.iter().map(|&level| level_groups(whole, level, &binning)).collect::<Result<Vec<_>>>()
        })?;
        let mut model = None;
        let (hierarchy, leaves) = match own {
            Some(own) => (own.clone(), (0..).zip(own.leaves()).map(|(row, leaf)| (leaf, vec![row])).collect()),
            None if chart.now().is_some() => {
                let run = chart
                    .across_parts(|all, _| grouped(channels, all, &whole, measure).map(|own| Model::new(own, all)))?;
                model = Some(run.hierarchy.clone());
                run.at(chart, measure)
            }
            None => grouped(channels, chart, &whole, measure)?,
        };
        if hierarchy.size(0) <= 0.0 {
            return Err(channels.needs("sizes that add up to more than zero"));
        }
        let branches = match whole.first() {
            Some(level) => chart.across_parts(|all, _| {
                let groups =
                    level.groups.iter().zip(level.color_slots(all)).filter(|(group, _)| !group.rows.is_empty());
                Ok(Branches(groups.map(|(group, slot)| (group.name.clone(), slot)).collect()))
            })?,
            None => {
                Branches(hierarchy.children(0).map(|node| hierarchy.name(node).to_owned()).zip(0..).collect()).into()
            }
        };
        let outside = chart.rows() - leaves.iter().map(|(_, rows)| rows.len()).sum::<usize>();
        let (mut depths, mut starts) = (vec![0; hierarchy.nodes().len()], vec![0.0; hierarchy.nodes().len()]);
        for node in hierarchy.nodes() {
            let mut start = starts[node];
            for child in hierarchy.children(node) {
                (depths[child], starts[child]) = (depths[node] + 1, start);
                start += hierarchy.size(child);
            }
        }
        let span = |node: usize| {
            [starts[node], starts[node] + hierarchy.size(node)].map(|end| (end / hierarchy.size(0)) as f32)
        };
        Ok(Self {
            spans: hierarchy.nodes().map(span).collect(),
            unshown: Unshown { outside, missing: 0 },
            heeded: whole.iter().flat_map(|level| level.heeds(chart)).collect(),
            note: channels.note(&levels, chart),
            hierarchy,
            model,
            depths,
            leaves,
            levels,
            are_binned: whole.iter().map(|level| level.bins.is_some()).collect(),
            measure,
            branches,
        })
    }

    pub fn depth(&self) -> usize {
        self.depths.last().copied().unwrap_or(0)
    }

    pub fn is_leaf(&self, node: usize) -> bool {
        self.hierarchy.children(node).is_empty()
    }

    fn branch_color(&self, chart: &Chart, name: &str, slot: usize) -> Color {
        let count = self.branches.0.len().max(slot + 1);
        let column = self.levels.first().map_or("", |&level| chart.column_at(level).name());
        let own = || chart.held_color(("branches", column), name, chart.inks.category(slot, count));
        chart.inks.given(name).unwrap_or_else(own)
    }

    /// Writes the sizes of its nodes.
    pub fn size_writer(&self, chart: &Chart) -> SizeWriter {
        SizeWriter::new(&self.hierarchy, chart.words.notation(&self.measure.title(chart)))
    }

    /// Each node's colour, and the parts that colour and selection divide the leaves into.
    ///
    /// A node has the mean colour of its rows. It is paler the deeper it lies, and siblings alternate, so that even
    /// small ones can be told apart.
    pub fn paint(&self, chart: &Chart) -> Painted {
        let (hierarchy, ground) = (&self.hierarchy, chart.inks.background);
        let shaded = |node: usize, color: Color| {
            let order = hierarchy.parent(node).map_or(0, |parent| node - hierarchy.children(parent).start);
            let depth = self.depths[node].saturating_sub(1) as f32 / self.depth().max(2) as f32;
            color.mix(ground, 0.5 * depth + if self.depths[node] > 1 { 0.13 * (order % 2) as f32 } else { 0.0 })
        };
        let mut sums = vec![(Vec4::ZERO, 0.0_f32); self.depths.len()];
        let divided = Vec::from_iter(self.leaves.iter().map(|(_, rows)| subgroups(chart, self.measure, rows)));
        let by_color = subgroups::divides_by_color(chart, &divided);
        let mut parts = Vec::new();
        let branches: HashMap<&str, usize> =
            self.branches.0.iter().map(|(name, slot)| (name.as_str(), *slot)).collect();
        for ((leaf, _), divided) in self.leaves.iter().zip(divided) {
            let branch = hierarchy.name(branch_of(hierarchy, *leaf));
            let plain = self.branch_color(chart, branch, branches.get(branch).copied().unwrap_or(0));
            for part in divided {
                let color = subgroups::color_of(chart, &part.rows, plain);
                let (mean, count) = &mut sums[*leaf];
                *count += part.rows.len() as f32;
                *mean = mean.lerp(color.to_floats().into(), part.rows.len() as f32 / *count);
                parts.push(LeafPart { leaf: *leaf, span: part.span, rows: part.rows, color: shaded(*leaf, color) });
            }
        }
        for node in hierarchy.nodes().rev() {
            if let (Some(parent), (mean, count @ 1.0..)) = (hierarchy.parent(node), sums[node]) {
                sums[parent] = (sums[parent].0.lerp(mean, count / (sums[parent].1 + count)), sums[parent].1 + count);
            }
        }
        let color = |node: usize| {
            if node == 0 && !self.is_leaf(0) { chart.inks.rule } else { shaded(node, Color::from_floats(sums[node].0)) }
        };
        Painted { colors: hierarchy.nodes().map(color).collect(), parts, by_color }
    }

    /// The groups that a node is in. A node of a file's own hierarchy is known by its path.
    pub fn key(&self, node: usize, chart: &Chart) -> Key {
        let mut path = Vec::from_iter(std::iter::successors(Some(node), |&own| self.hierarchy.parent(own)));
        path.pop();
        path.reverse();
        if self.levels.is_empty() {
            let names = Vec::from_iter(path.iter().map(|&node| self.hierarchy.name(node)));
            return Key::from_iter([Member {
                group: crate::marks::id_of(&names),
                ..Member::new(LEAVES, &names.join("/"))
            }]);
        }
        let member = |(&level, node): (&usize, usize)| {
            let column = chart.column_at(level);
            let name = self.hierarchy.name(node);
            // `level_groups` puts the column's name before a number.
            let bare = name.strip_prefix(column.name()).filter(|_| column.kind() == ColumnKind::Number);
            Member::new(column.name(), bare.map_or(name, str::trim_start))
        };
        self.levels.iter().zip(path).map(member).collect()
    }

    /// A mark for each part. Parts lie side by side `along` one axis of their leaf's extent.
    pub fn mark_set(
        &self,
        chart: &Chart,
        painted: &Painted,
        (coordinates, along): (Coordinates, usize),
        extent_of: impl Fn(usize) -> Extent,
    ) -> MarkSet {
        let mut set = MarkSet::new(chart, self.measure, Encoding::Area(along), coordinates);
        let around = coordinates.is_polar().then_some(along);
        for (&column, &is_binned) in self.levels.iter().zip(&self.are_binned) {
            set.levels.push(Level { is_binned, ..Level::new(chart.column_at(column).name(), around) });
        }
        set.levels.extend(self.levels.is_empty().then(|| Level::new(LEAVES, around)));
        set.levels.extend(subgroups::levels(chart, painted.by_color, Some(along)));
        for part in &painted.parts {
            let key = self.key(part.leaf, chart).with(subgroups::members(chart, part.rows[0], painted.by_color));
            let extent = extent_of(part.leaf).part(Extent::UNIT.with_span(along, part.span));
            set.marks.push(Mark::new(key, part.rows.clone(), part.color, extent));
        }
        set
    }

    /// What the levels and the sizes are.
    pub fn remark(&self, chart: &Chart) -> Option<String> {
        if self.levels.is_empty() {
            return (!chart.is_panel())
                .then(|| format!("{} in all", self.size_writer(chart).write(self.hierarchy.size(0))));
        }
        let levels: Vec<&str> =
            self.levels.iter().map(|&level| chart.words.of_column(chart.column_at(level))).collect();
        let measure =
            self.measure.column.map(|_| chart.words.name(&self.measure.title(chart)) + " ").unwrap_or_default();
        Some(format!("{measure}by {}", levels.join(", then ")))
    }
}

/// A figure that draws a tree. The tree gives it its `Description` and its `Interaction`.
pub(super) trait TreeView {
    const GESTURES: &[(&str, &str)] = &[];

    fn tree(&self) -> &Tree;

    fn node_at(&self, at: Vec2, scope: Scope) -> Option<usize>;
}

impl<V: TreeView> Description for V {
    fn columns(&self, chart: &Chart) -> Vec<usize> {
        let Tree { levels, measure, .. } = self.tree();
        if levels.is_empty() {
            (0..chart.table.own_columns().len()).collect()
        } else {
            levels.iter().copied().chain(measure.column).collect()
        }
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        let Tree { hierarchy, levels, .. } = self.tree();
        // So large a branch has room for its name.
        let are_named = hierarchy.children(0).all(|branch| hierarchy.size(branch) > 0.05 * hierarchy.size(0))
            && !chart.look.hides(Furniture::Names)
            && !chart.is_panel()
            && chart.settings.time.is_none();
        if are_named && chart.color_column().is_none_or(|own| levels.first() == Some(&own)) {
            return Vec::new();
        }
        let branches = self.tree().branches.0.iter().take(chart.inks.categories.len());
        let entries = branches.map(|(name, slot)| (name.clone(), self.tree().branch_color(chart, name, *slot)));
        let title = self.tree().levels.first().map_or("", |&level| chart.column_at(level).name());
        let of_branches = || Legend::Swatches { title: title.into(), entries: entries.collect() };
        vec![chart.coloring.legend.clone().unwrap_or_else(of_branches)]
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        self.tree().unshown
    }

    fn heeds(&self, _: &Chart) -> Vec<Setting> {
        self.tree().heeded.clone()
    }

    /// The path and the size of each leaf, in the order in which they lie.
    fn values(&self, chart: &Chart) -> Vec<Column> {
        let tree = self.tree();
        let mut leaves = Vec::from_iter(&tree.leaves);
        leaves.sort_by(|(a, _), (b, _)| tree.spans[*a][0].total_cmp(&tree.spans[*b][0]).then(a.cmp(b)));
        let labels = Column::texts("label", leaves.iter().map(|(leaf, _)| Some(tree.hierarchy.path(*leaf))));
        let sizes = Column::numbers("value", leaves.iter().map(|(leaf, _)| tree.hierarchy.size(*leaf)).collect());
        [labels, sizes].into_iter().chain(chart.estimates(leaves.iter().map(|(_, rows)| &rows[..]))).collect()
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.tree().note.iter().cloned().collect()
    }

    fn playing(&self, _: &Chart) -> Playing {
        let Tree { levels, measure, .. } = self.tree();
        // The leaves of a file's own hierarchy are its rows, with the sizes that it gives them.
        if levels.is_empty() {
            Playing::Stepped
        } else {
            Playing::Aggregated { groups: levels.clone(), measure: *measure }
        }
    }
}

impl<V: TreeView> Interaction for V {
    /// For the rows under a node, unless that is the root.
    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let node = self.node_at(at, scope)?;
        let tree = self.tree();
        let is_under =
            |leaf: usize| std::iter::successors(Some(leaf), |&own| tree.hierarchy.parent(own)).any(|own| own == node);
        let under = tree.leaves.iter().filter(|(leaf, _)| is_under(*leaf));
        let rows = Vec::from_iter(under.flat_map(|(_, rows)| rows.iter().copied()));
        (node > 0).then(|| match tree.levels.get(..tree.depths[node]) {
            Some(levels) => scope.chart.brushes_round(levels, &rows),
            None => scope.chart.brushes_for(&[], &rows),
        })
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let node = self.node_at(at, scope)?;
        let Tree { hierarchy, spans, .. } = self.tree();
        let [start, end] = spans[node];
        let path = if node == 0 { hierarchy.name(0).to_owned() } else { hierarchy.path(node) };
        let size = format!(
            "{} ({:.1}%)",
            self.tree().size_writer(scope.chart).write(hierarchy.size(node)),
            (end - start) * 100.0
        );
        Some(Tooltip::new(path).with(None, hierarchy.name(node), size))
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        V::GESTURES.into()
    }
}

/// The columns to group by, and what the groups amount to.
fn levels(channels: Channels, chart: &Chart) -> Result<(Vec<usize>, Measure)> {
    let chart = chart.whole();
    let last = channels.names.last().map(|name| Measure::named(&chart.table, name)).transpose()?;
    // A few numbers that repeat, such as cylinders, are a level. Other numbers are sizes.
    let is_size = |column: &Column| {
        column.kind() == ColumnKind::Number && few_values(column).is_none_or(|values| values.len() * 4 > chart.rows())
    };
    let is_value = |last: &Measure| {
        last.is_explicit
            || last.column.is_none_or(|column| {
                channels.names.len() > 1 && chart.table.date_part(column).is_none() && is_size(chart.column_at(column))
            })
    };
    let measure = last.filter(is_value).map(|measure| measure.checked(chart)).transpose()?;
    let names = &channels.names[..channels.names.len() - usize::from(measure.is_some())];
    let usual = || chart.grouping_columns().into_iter().take(2).collect();
    let levels = if names.is_empty() { usual() } else { Channels { names, ..channels }.columns(chart)? };
    if levels.is_empty() {
        return Err(channels.needs_form("a hierarchy, or columns of categories to group the rows by"));
    }
    Ok((levels, measure.unwrap_or_default()))
}

fn level_groups(chart: &Chart, level: usize, binning: &Binning) -> Result<Groups> {
    let mut groups = Groups::new(chart, level, binning)?;
    let column = chart.column_at(level);
    // A bare number would be taken for a size.
    if column.kind() == ColumnKind::Number {
        groups.groups.iter_mut().for_each(|group| group.name = format!("{} {}", column.name(), group.name));
    }
    Ok(groups)
}

type Leaves = Vec<(usize, Vec<u32>)>;

/// The hierarchy of a whole run, with each row's leaf.
struct Model {
    hierarchy: Arc<Hierarchy>,
    leaves: Vec<Option<u32>>,
}

impl Model {
    fn new((hierarchy, own): (Arc<Hierarchy>, Leaves), chart: &Chart) -> Self {
        let mut leaves = vec![None; chart.rows()];
        own.iter().for_each(|(leaf, rows)| rows.iter().for_each(|&row| leaves[row as usize] = Some(*leaf as u32)));
        Self { hierarchy, leaves }
    }

    fn at(&self, moment: &Chart, measure: Measure) -> (Arc<Hierarchy>, Leaves) {
        let mut leaves: Leaves = self.hierarchy.nodes().map(|node| (node, Vec::new())).collect();
        for (&whole_row, row) in moment.whole_rows().into_iter().flat_map(|rows| rows.iter()).zip(0..) {
            self.leaves[whole_row as usize].into_iter().for_each(|leaf| leaves[leaf as usize].1.push(row));
        }
        leaves.retain(|(_, rows)| !rows.is_empty());
        let sizes = leaves.iter().map(|(leaf, rows)| (*leaf, measure.of(moment, rows).unwrap_or(0.0).max(0.0)));
        (self.hierarchy.resized(sizes).into(), leaves)
    }
}

/// A hierarchy with one leaf for each combination of groups that some row has.
fn grouped(channels: Channels, chart: &Chart, levels: &[Groups], measure: Measure) -> Result<(Arc<Hierarchy>, Leaves)> {
    if let Some(row) = (0..chart.rows()).find(|&row| measure.part_of(chart, row as u32) < 0.0) {
        return Err(channels.needs(&format!("sizes that are not negative, but row {} is", chart.file_row(row))));
    }
    let mut combinations: Vec<(Vec<&str>, Vec<u32>)> = vec![(Vec::new(), (0..chart.rows() as u32).collect())];
    for level in levels {
        let groups: Vec<_> = (0..chart.rows()).map(level.locator(chart)).collect();
        let group_of = |&row: &u32| groups[row as usize];
        let mut divided = Vec::new();
        for (path, mut rows) in combinations {
            rows.sort_by_key(group_of);
            for run in rows.chunk_by(|a, b| group_of(a) == group_of(b)) {
                let name = group_of(&run[0]).map(|group| level.groups[group].name.as_str());
                divided.extend(name.map(|name| ([&path[..], &[name]].concat(), run.to_vec())));
            }
        }
        combinations = divided;
    }
    let sizes: Vec<f64> = combinations.iter().map(|(_, rows)| measure.of(chart, rows).unwrap_or(0.0)).collect();
    if let Some(((path, _), _)) = combinations.iter().zip(&sizes).find(|(_, size)| **size < 0.0) {
        return Err(channels.needs(&format!("sizes that are not negative, but that of '{}' is", path.join("/"))));
    }
    let names: Vec<String> = (0..levels.len()).map(|level| level.to_string()).collect();
    let column =
        |level: usize| Column::categories(&names[level], combinations.iter().map(|(path, _)| Some(&path[level])));
    let mut columns = Vec::from_iter((0..levels.len()).map(column));
    columns.push(Column::numbers("size", sizes));
    let names = Vec::from_iter(names.iter().map(String::as_str));
    let hierarchy = Hierarchy::from_groups(&Table::new(columns)?, &names, Some("size"))?;
    let children: HashMap<(Option<usize>, &str), usize> =
        hierarchy.nodes().map(|node| ((hierarchy.parent(node), hierarchy.name(node)), node)).collect();
    let leaf =
        |path: &[&str]| path.iter().fold(0, |node, name| children.get(&(Some(node), *name)).copied().unwrap_or(node));
    let leaves = combinations.into_iter().map(|(path, rows)| (leaf(&path), rows)).collect();
    Ok((hierarchy.into(), leaves))
}
