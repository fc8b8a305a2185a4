//! A hierarchy for sunbursts and treemaps: the file's own, or one made by grouping the rows of a table.

use std::sync::Arc;

use glam::Vec4;

use super::Named;
use super::groups::{few_values, grouping_columns, packed, size_of, split};
use crate::Result;
use crate::data::{Column, ColumnKind, Hierarchy, Table};
use crate::layout::{Cell, size_in};
use crate::marks::{Color, Legend};
use crate::morph::subject::Subject;
use crate::parallel::Chart;

const WHOLE: Cell = [[0.0, 1.0], [0.0, 1.0]];

pub(super) struct Tree {
    pub hierarchy: Arc<Hierarchy>,
    pub depths: Vec<usize>,
    /// Where each node starts and ends, as shares of the whole.
    pub spans: Vec<[f32; 2]>,
    /// Each leaf with its rows. A file's own leaf is one row.
    leaves: Vec<(usize, Vec<u32>)>,
    /// The columns that it was grouped by, and the one that it adds up.
    levels: Vec<usize>,
    value: Option<usize>,
    named: Named,
}

/// A row's part of a leaf.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub leaf: usize,
    pub cell: Cell,
    pub color: Color,
}

impl Tree {
    /// From `LEVEL,LEVEL,...`, perhaps with a column of sizes last.
    pub fn new(named: Named, subject: &Subject, chart: &Chart) -> Result<Self> {
        let (mut levels, mut value) = (named.columns.clone(), None);
        let (hierarchy, leaves) = match &subject.hierarchy {
            Some(own) if levels.is_empty() => {
                (own.clone(), (0..).zip(own.leaves()).map(|(row, leaf)| (leaf, vec![row])).collect())
            }
            _ => {
                let column = |index: usize| &chart.table.columns()[index];
                let has_categories = levels.iter().any(|&level| column(level).as_codes().is_some());
                // A few small whole numbers, such as cylinders, are a level. Other numbers are sizes.
                let is_level =
                    |column: &Column| few_values(column).is_some_and(|values| values.len() * 4 <= chart.rows());
                if levels.len() > 1 || has_categories {
                    value =
                        levels.pop_if(|last| column(*last).kind() == ColumnKind::Number && !is_level(column(*last)));
                }
                if levels.is_empty() {
                    levels = grouping_columns(chart).into_iter().take(2).collect();
                }
                if levels.is_empty() {
                    let example = format!("{}:GROUP,SUBGROUP,SIZE", named.kind.name());
                    return Err(named.needs(&format!(
                        "a hierarchy, or columns of categories to group the rows by, as in {example}"
                    )));
                }
                if let Some(row) = (0..chart.rows() as u32).find(|&row| size_of(chart, value, row) < 0.0) {
                    return Err(named.needs(&format!("sizes that are not negative, but row {row} is")));
                }
                grouped(chart, &levels, value)?
            }
        };
        if hierarchy.size(0) <= 0.0 {
            return Err(named.needs("sizes that add up to more than zero"));
        }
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
        Ok(Self { spans: hierarchy.nodes().map(span).collect(), hierarchy, depths, leaves, levels, value, named })
    }

    pub fn depth(&self) -> usize {
        self.depths.last().copied().unwrap_or(0)
    }

    pub fn is_leaf(&self, node: usize) -> bool {
        self.hierarchy.children(node).is_empty()
    }

    fn branch_color(chart: &Chart, branch: usize) -> Color {
        chart.inks.categories[branch % chart.inks.categories.len()]
    }

    /// Each node's colour, and each row's share. A leaf is `length(leaf)` times as long as it is wide.
    ///
    /// A node has the mean colour of its rows. It is paler the deeper it lies, and siblings alternate, so that even
    /// small ones can be told apart.
    pub fn paint(&self, chart: &Chart, length: impl Fn(usize) -> f32) -> (Vec<Color>, Vec<Share>) {
        let (hierarchy, ground) = (&self.hierarchy, chart.inks.background);
        let shaded = |node: usize, color: Color| {
            let order = hierarchy.parent(node).map_or(0, |parent| node - hierarchy.children(parent).start);
            let depth = self.depths[node].saturating_sub(1) as f32 / self.depth().max(2) as f32;
            color.mix(ground, 0.5 * depth + if self.depths[node] > 1 { 0.13 * (order % 2) as f32 } else { 0.0 })
        };
        let mut sums = vec![(Vec4::ZERO, 0.0_f32); self.depths.len()];
        let mut shares = vec![Share { leaf: 0, cell: WHOLE, color: ground }; chart.rows()];
        for (leaf, rows) in &self.leaves {
            let plain = Self::branch_color(chart, crate::morph::subject::branch_of(hierarchy, *leaf).saturating_sub(1));
            let cells = if let [only] = rows[..] {
                vec![(only as usize, WHOLE)]
            } else {
                packed(chart, self.value, rows, length(*leaf))
            };
            for (row, cell) in cells {
                let color =
                    if chart.coloring.is_plain() && chart.is_selected(row) { plain } else { chart.color_of(row) };
                let (mean, count) = &mut sums[*leaf];
                *count += 1.0;
                *mean = mean.lerp(color.to_floats().into(), 1.0 / *count);
                shares[row] = Share { leaf: *leaf, cell, color: shaded(*leaf, color) };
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
        (hierarchy.nodes().map(color).collect(), shares)
    }

    pub fn columns(&self, chart: &Chart) -> Vec<usize> {
        if self.levels.is_empty() {
            (0..chart.table.columns().len()).collect()
        } else {
            self.levels.iter().copied().chain(self.value).collect()
        }
    }

    pub fn legends(&self, chart: &Chart) -> Vec<Legend> {
        let branches = self.hierarchy.children(0).take(chart.inks.categories.len()).enumerate();
        let entries =
            branches.map(|(index, node)| (self.hierarchy.name(node).to_owned(), Self::branch_color(chart, index)));
        let title = self.levels.first().map_or("", |&level| chart.table.columns()[level].name());
        vec![
            chart
                .coloring
                .legend
                .clone()
                .unwrap_or_else(|| Legend::Swatches { title: title.into(), entries: entries.collect() }),
        ]
    }

    /// What the levels and the sizes are.
    pub fn remark(&self, chart: &Chart) -> String {
        let name = |&column: &usize| chart.table.columns()[column].name();
        match (self.levels.iter().map(name).collect::<Vec<_>>().join(", then "), self.value) {
            (levels, _) if levels.is_empty() => format!("{} in all", size_in(&self.hierarchy, self.hierarchy.size(0))),
            (levels, value) => {
                format!("{}by {levels}", value.map_or(String::new(), |value| format!("{} ", name(&value))))
            }
        }
    }

    pub fn describe(&self, node: usize) -> String {
        let [start, end] = self.spans[node];
        let name = if node == 0 { self.hierarchy.name(0).to_owned() } else { self.hierarchy.path(node) };
        format!("{name}: {} ({:.1}%)", size_in(&self.hierarchy, self.hierarchy.size(node)), (end - start) * 100.0)
    }

    pub fn notes(&self, chart: &Chart) -> Vec<String> {
        self.named.note(&self.levels, chart)
    }
}

type Leaves = Vec<(usize, Vec<u32>)>;

/// A hierarchy with one leaf for each combination of groups that some row has.
fn grouped(chart: &Chart, levels: &[usize], value: Option<usize>) -> Result<(Arc<Hierarchy>, Leaves)> {
    let mut combinations: Vec<(Vec<String>, Vec<u32>)> = vec![(Vec::new(), (0..chart.rows() as u32).collect())];
    for &level in levels {
        let column = &chart.table.columns()[level];
        let (mut groups, mut group_of) = (split(column).0, vec![0; chart.rows()]);
        // A bare number would be taken for a size.
        if column.kind() == ColumnKind::Number {
            groups.iter_mut().for_each(|group| group.name = format!("{} {}", column.name(), group.name));
        }
        groups
            .iter()
            .enumerate()
            .for_each(|(index, group)| group.rows.iter().for_each(|&row| group_of[row as usize] = index));
        let divide = |(path, mut rows): (Vec<String>, Vec<u32>)| {
            rows.sort_by_key(|&row| group_of[row as usize]);
            let runs = rows.chunk_by(|&a, &b| group_of[a as usize] == group_of[b as usize]);
            runs.map(|run| {
                ([&path[..], std::slice::from_ref(&groups[group_of[run[0] as usize]].name)].concat(), run.to_vec())
            })
            .collect::<Vec<_>>()
        };
        combinations = combinations.into_iter().flat_map(divide).collect();
    }
    let names: Vec<String> = (0..levels.len()).map(|level| level.to_string()).collect();
    let mut columns: Vec<Column> = names
        .iter()
        .enumerate()
        .map(|(level, name)| Column::categories(name, combinations.iter().map(|(path, _)| Some(&path[level]))))
        .collect();
    let sums = combinations.iter().map(|(_, rows)| rows.iter().map(|&row| size_of(chart, value, row)).sum());
    columns.push(Column::numbers("size", sums.collect()));
    let hierarchy = Hierarchy::from_groups(
        &Table::new(columns)?,
        &names.iter().map(String::as_str).collect::<Vec<_>>(),
        Some("size"),
    )?;
    let children: std::collections::HashMap<(Option<usize>, &str), usize> =
        hierarchy.nodes().map(|node| ((hierarchy.parent(node), hierarchy.name(node)), node)).collect();
    let leaf = |path: &[String]| {
        path.iter().fold(0, |node, name| children.get(&(Some(node), name.as_str())).copied().unwrap_or(node))
    };
    let leaves = combinations.into_iter().map(|(path, rows)| (leaf(&path), rows)).collect();
    Ok((hierarchy.into(), leaves))
}
