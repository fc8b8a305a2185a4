//! Rows in groups, for the views in which they add up to something: bars, wedges and the leaves of a tree.

use super::Named;
use crate::Result;
use crate::data::{Column, ColumnKind};
use crate::layout::{Cell, CellFormat, Scale, UNPLACED, count, pack};
use crate::marks::{Color, Piece, Runs};
use crate::morph::figure::{MOST_ROWS, Rows};
use crate::parallel::Chart;
use crate::spec::{Sort, ViewKind};

/// Numbers with no more different values than this are treated as categories.
const FEW: usize = 12;

pub(crate) struct Group {
    pub name: String,
    pub rows: Vec<u32>,
}

pub(super) struct Groups {
    pub named: Named,
    pub column: usize,
    /// What each row adds. `None` is one each.
    pub value: Option<usize>,
    pub groups: Vec<Group>,
    /// Whether they are stretches of a scale, which touch.
    pub are_bins: bool,
}

/// The different values of a column of numbers, in order, if there are only a few.
pub(crate) fn few_values(column: &Column) -> Option<Vec<f64>> {
    let mut values = Vec::new();
    for value in column.as_numbers()?.iter().filter(|value| !value.is_nan()) {
        if !values.contains(&value) {
            values.push(value);
        }
        if values.len() > FEW {
            return None;
        }
    }
    values.sort_by(f64::total_cmp);
    Some(values)
}

/// The chart's columns that sort rows into a few groups, with categories first.
pub(super) fn grouping_columns(chart: &Chart) -> Vec<usize> {
    let groups =
        |column: &Column| column.as_codes().map(|(_, names)| names.len()).or_else(|| Some(few_values(column)?.len()));
    let axes = chart.axes.iter().filter(|axis| groups(chart.column(axis)).is_some());
    let mut columns: Vec<usize> = axes.map(|axis| axis.column).collect();
    let column = |index: usize| &chart.table.columns()[index];
    // Categories that are not among the axes, such as the clusters of a graph, can group the rows all the same.
    let others = (0..chart.table.columns().len()).filter(|&index| column(index).kind() == ColumnKind::Category);
    columns.extend(others.filter(|index| !columns.contains(index)).collect::<Vec<_>>());
    columns
        .sort_by_cached_key(|&index| (groups(column(index)) < Some(2), column(index).kind() != ColumnKind::Category));
    columns
}

/// Gives a row's group, unless its value is missing.
type GroupOf<'a> = Box<dyn Fn(usize) -> Option<usize> + 'a>;

/// A column's groups in their own order, with missing values last, and whether they are bins.
pub(crate) fn split(column: &Column) -> (Vec<Group>, bool) {
    let (scale, format) = (Scale::of(column), CellFormat::of(column));
    let mut are_bins = false;
    let (names, group_of): (Vec<String>, GroupOf) = match (&scale, column.as_codes(), few_values(column)) {
        (Scale::Category { codes: order }, Some((codes, names)), _) => {
            let mut ranks = vec![0; order.len()];
            order.iter().enumerate().for_each(|(rank, &code)| ranks[code as usize] = rank);
            (
                order.iter().map(|&code| names[code as usize].clone()).collect(),
                Box::new(move |row| ranks.get(codes[row] as usize).copied()),
            )
        }
        (_, _, Some(values)) => (
            values.iter().map(|&value| format.value(value)).collect(),
            Box::new(move |row| values.iter().position(|&value| Some(value) == column.number(row))),
        ),
        _ => {
            are_bins = true;
            let (ticks, places) = (scale.ticks(column, FEW), scale.places(column));
            let edges: Vec<&str> = ticks.iter().map(|tick| tick.label.as_str()).collect();
            let name = |bin: usize| match (bin.checked_sub(1).map(|low| edges[low]), edges.get(bin)) {
                (Some(low), Some(high)) => format!("{low}–{high}"),
                (None, high) => format!("< {}", high.unwrap_or(&"∞")),
                (Some(low), None) => format!("≥ {low}"),
            };
            let names = (0..=edges.len()).map(name).collect();
            (
                names,
                Box::new(move |row| {
                    let value = column.number(row).filter(|_| places[row] != UNPLACED)?;
                    Some(ticks.partition_point(|tick| tick.value <= value))
                }),
            )
        }
    };
    let mut groups: Vec<Group> =
        names.into_iter().chain(["missing".into()]).map(|name| Group { name, rows: Vec::new() }).collect();
    let last = groups.len() - 1;
    (0..column.rows()).for_each(|row| groups[group_of(row).unwrap_or(last)].rows.push(row as u32));
    // An empty bin in the middle of a scale keeps its place.
    let filled = |group: &Group| !group.rows.is_empty();
    let inner = groups.iter().position(filled).unwrap_or(0)..groups[..last].iter().rposition(filled).unwrap_or(0);
    let kept =
        groups.into_iter().enumerate().filter(|(index, group)| filled(group) || (are_bins && inner.contains(index)));
    (kept.map(|(_, group)| group).collect(), are_bins)
}

/// What a row adds to its group. A missing value adds nothing.
pub(crate) fn size_of(chart: &Chart, value: Option<usize>, row: u32) -> f64 {
    let number =
        |column: usize| chart.table.columns()[column].as_numbers().map_or(1.0, |values| values.at(row as usize));
    let size: f64 = value.into_iter().chain(chart.weights.as_ref().map(|weights| weights.column)).map(number).product();
    // Sums of the very largest numbers must stay finite.
    if size.is_nan() { 0.0 } else { size.clamp(-1e290, 1e290) }
}

impl Groups {
    /// From `GROUP` or `GROUP,VALUE`.
    pub fn of_view(named: Named, chart: &Chart) -> Result<Self> {
        let is_number = |column: usize| chart.table.columns()[column].kind() == ColumnKind::Number;
        let (column, value) = match named.columns[..] {
            [] => (grouping_columns(chart).first().copied().unwrap_or(chart.axes[0].column), None),
            [column] => (column, None),
            [column, value] if is_number(value) => (column, Some(value)),
            _ => {
                return Err(named.needs(&format!(
                    "a column to group by, and perhaps one of numbers to add up, as in {}:GROUP,VALUE",
                    named.kind.name()
                )));
            }
        };
        let (groups, are_bins) = split(&chart.table.columns()[column]);
        let most = if named.kind == ViewKind::Pie { 12 } else { 60 };
        let mut grouped = Self { named, column, value, groups, are_bins };
        grouped.arrange(chart, if are_bins { usize::MAX } else { most });
        Ok(grouped)
    }

    /// Sorts the groups. If there are too many, the largest come first and the rest share one.
    fn arrange(&mut self, chart: &Chart, most: usize) {
        let mut groups: Vec<(f64, Group)> =
            std::mem::take(&mut self.groups).into_iter().map(|group| (self.sum(chart, &group.rows), group)).collect();
        let mut rest = None;
        if groups.len() > most {
            groups.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
            let others = groups.split_off(most - 1);
            rest = Some(Group {
                name: format!("{} more", count(others.len())),
                rows: others.into_iter().flat_map(|(_, group)| group.rows).collect(),
            });
        }
        match chart.settings.sort {
            Some(Sort::Ascending) => groups.sort_by(|a, b| a.0.total_cmp(&b.0)),
            Some(Sort::Descending) => groups.sort_by(|a, b| b.0.total_cmp(&a.0)),
            None => {}
        }
        self.groups = groups.into_iter().map(|(_, group)| group).chain(rest).collect();
    }

    pub fn sum(&self, chart: &Chart, rows: &[u32]) -> f64 {
        rows.iter().map(|&row| size_of(chart, self.value, row)).sum()
    }

    pub fn columns(&self) -> Vec<usize> {
        [self.column].into_iter().chain(self.value).collect()
    }

    /// What the sizes are.
    pub fn measure(&self, chart: &Chart) -> String {
        self.value.map_or("Rows".into(), |value| format!("Sum of {}", chart.table.columns()[value].name()))
    }
}

/// Gathers the pieces of rows that are packed into blocks.
pub(super) struct Packer<'a> {
    chart: &'a Chart,
    value: Option<usize>,
    pieces: Vec<Option<Piece>>,
    blocks: Vec<Piece>,
}

/// The rows of a block in the order in which they are packed, which keeps each colour together, with their cells.
pub(super) fn packed(chart: &Chart, value: Option<usize>, rows: &[u32], length: f32) -> Vec<(usize, Cell)> {
    let mut rows = rows.to_vec();
    rows.sort_by_key(|&row| (!chart.is_selected(row as usize), chart.coloring.code(row as usize)));
    let sizes: Vec<f64> = rows.iter().map(|&row| size_of(chart, value, row).abs()).collect();
    rows.into_iter().map(|row| row as usize).zip(pack(&sizes, length)).collect()
}

impl<'a> Packer<'a> {
    pub fn new(chart: &'a Chart, value: Option<usize>) -> Self {
        Self { chart, value, pieces: vec![None; chart.rows()], blocks: Vec::new() }
    }

    /// Fills one block, which is `length` times as long as it is wide. Rows that no column colours are `plain`.
    pub fn fill(&mut self, rows: &[u32], length: f32, plain: Color, piece: impl Fn(Cell, Color) -> Piece) {
        let chart = self.chart;
        let color =
            |row: usize| if chart.coloring.is_plain() && chart.is_selected(row) { plain } else { chart.color_of(row) };
        let cells = packed(chart, self.value, rows, length);
        cells.iter().for_each(|&(row, cell)| self.pieces[row] = Some(piece(cell, color(row))));
        let mut start = 0.0;
        for run in cells.chunk_by(|a, b| color(a.0) == color(b.0)) {
            let share: f64 =
                run.iter().map(|(_, [along, across])| f64::from((along[1] - along[0]) * (across[1] - across[0]))).sum();
            self.blocks.push(piece([[start as f32, (start + share) as f32], [0.0, 1.0]], color(run[0].0)));
            start += share;
        }
    }

    pub fn finish(self) -> Rows {
        let Self { chart, pieces, blocks, .. } = self;
        let mut rows = Rows::new(1, chart.rows() > MOST_ROWS, move |row, _| pieces[row]);
        rows.blocks = Some(Runs::still(blocks));
        rows
    }
}
