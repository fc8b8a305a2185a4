//! The colour of each leaf: by a chosen attribute, by its type, or by its branch.

use std::path::Path;

use crate::chart::{Chart, Coloring, Legend};
use crate::data::{Column, Hierarchy, Table};
use crate::marks::Color;

pub(super) struct Types {
    /// By node. Only the leaves' mean anything.
    pub colors: Vec<Color>,
    pub legend: Option<Legend>,
}

impl Types {
    /// The hierarchy's leaves are the chart's rows.
    pub fn new(hierarchy: &Hierarchy, chart: &Chart) -> Self {
        let whole = chart.whole_rows().and(chart.whole().hierarchy());
        let coloring = Self::coloring(whole.as_deref().unwrap_or(hierarchy), chart.whole());
        let mut colors = vec![chart.inks.context; hierarchy.nodes().len()];
        for (row, leaf) in hierarchy.leaves().enumerate().filter(|(row, _)| chart.is_selected(*row)) {
            colors[leaf] = coloring.of(chart.whole_rows().map_or(row, |rows| rows[row] as usize));
        }
        Self { colors, legend: coloring.legend }
    }

    /// The colours of the leaves of all panels together.
    fn coloring(hierarchy: &Hierarchy, chart: &Chart) -> Coloring {
        let leaves: Vec<usize> = hierarchy.leaves().collect();
        let column = chart
            .color_column()
            .map_or_else(|| usual_column(hierarchy, &leaves), |index| chart.column_at(index).clone());
        let sizes: Vec<f64> = leaves.iter().map(|&leaf| hierarchy.size(leaf)).collect();
        match chief_categories(&column, &sizes, chart.inks.categories.len()) {
            None if chart.color_column().is_some() => chart.coloring.clone(),
            chief => {
                let colors = Coloring::dealt(chief.as_ref().unwrap_or(&column), &chart.inks);
                Coloring::by_category(&column, &colors, &chart.inks)
            }
        }
    }
}

/// A `type` attribute, or the endings of names that look like files, or else the branch that each leaf is on.
fn usual_column(hierarchy: &Hierarchy, leaves: &[usize]) -> Column {
    let mut attributes = hierarchy.attributes().into_iter().flat_map(Table::columns);
    if let Some(types) =
        attributes.find(|column| column.name().eq_ignore_ascii_case("type") && column.as_codes().is_some())
    {
        return types.take(leaves.iter().copied().map(Some));
    }
    let endings = Column::categories("type", leaves.iter().map(|&leaf| ending(hierarchy.name(leaf))));
    if endings.missing() * 2 < leaves.len() {
        return endings;
    }
    let only_child = |&node: &usize| Some(hierarchy.children(node)).filter(|children| children.len() == 1)?.next();
    let fork = std::iter::successors(Some(0), only_child).last().unwrap_or(0);
    let branch = |leaf: usize| {
        let mut lineage = std::iter::successors(Some(leaf), |&node| hierarchy.parent(node));
        let branch = lineage.find(|&node| hierarchy.parent(node) == Some(fork)).filter(|&branch| branch != leaf);
        Some(hierarchy.name(branch.unwrap_or(fork)))
    };
    Column::categories("branch", leaves.iter().map(|&leaf| branch(leaf)))
}

/// A file name's extension, in lower case.
pub(super) fn ending(name: &str) -> Option<String> {
    let ending = Path::new(name).extension()?.to_str()?;
    (ending.len() <= 5 && ending.contains(char::is_alphabetic) && !ending.contains(' ')).then(|| ending.to_lowercase())
}

/// The column with only the categories that matter most, by number and by area, if it has more than there is `room` for.
fn chief_categories(column: &Column, sizes: &[f64], room: usize) -> Option<Column> {
    let (codes, names) = column.as_codes().filter(|(_, names)| names.len() > room)?;
    let (total, mut weights) = (sizes.iter().sum::<f64>().max(f64::MIN_POSITIVE), vec![0.0; names.len()]);
    for (&code, size) in codes.iter().zip(sizes).filter(|&(&code, _)| (code as usize) < names.len()) {
        weights[code as usize] += size / total + 1.0 / sizes.len() as f64;
    }
    let mut chief: Vec<usize> = (0..names.len()).collect();
    chief.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    let name = |&code: &u32| chief[..room].contains(&(code as usize)).then(|| &names[code as usize]);
    Some(Column::categories(column.name(), codes.iter().map(name)))
}
