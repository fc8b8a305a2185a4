//! How colour and selection divide a group of rows into marks of one colour each.

use std::collections::BTreeMap;

use super::Level;
use crate::chart::{Chart, Kinds, Measure};
use crate::marks::{Color, Member, Shared};

/// No column can have this name.
const SELECTION: &str = "\0selection";

/// Rows of one group that have one colour, and are all selected or all not.
pub(super) struct Subgroup {
    pub rows: Shared<u32>,
    /// Where it starts and ends, as shares of the group.
    pub span: [f32; 2],
}

/// What the rows of a subgroup have in common: their category's colour, or that they are not selected.
fn kind_of(chart: &Chart, row: usize) -> u16 {
    match chart.is_selected(row) {
        true if !chart.coloring.names.is_empty() => chart.coloring.code(row).into(),
        true => 0,
        false => u16::MAX,
    }
}

/// Each row's subgroup, for sketches. `None` under a ramp, since a subgroup's colour then takes all its rows.
pub(super) fn kinds(chart: &Chart, group_of: impl Fn(usize) -> Option<usize>) -> Option<Kinds> {
    let kind = |row: usize| Some((group_of(row)? as u32) << 16 | u32::from(kind_of(chart, row)));
    (!chart.coloring.is_ramp()).then(|| (0..chart.rows()).map(kind).collect())
}

/// The selected rows come first, by colour.
pub(super) fn subgroups(chart: &Chart, measure: Measure, rows: &[u32]) -> Vec<Subgroup> {
    let by_category = !chart.coloring.names.is_empty();
    if rows.is_empty() {
        return Vec::new();
    } else if rows.len() == 1 || (!by_category && chart.selection.is_none()) {
        return vec![Subgroup { rows: rows.to_vec().into(), span: [0.0, 1.0] }];
    }
    let mut kinds = BTreeMap::<u16, Vec<u32>>::new();
    for &row in rows {
        kinds.entry(kind_of(chart, row as usize)).or_default().push(row);
    }
    let amount_of = |rows: &Vec<u32>| rows.iter().map(|&row| measure.part_of(chart, row).abs()).sum::<f64>();
    let amounts = if kinds.len() == 1 { vec![1.0] } else { kinds.values().map(amount_of).collect() };
    let total = amounts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let mut passed = 0.0;
    let subgroup = |(rows, amount): (Vec<u32>, f64)| {
        passed += amount;
        Subgroup { rows: rows.into(), span: [passed - amount, passed].map(|edge| (edge / total) as f32) }
    };
    kinds.into_values().zip(amounts).map(subgroup).collect()
}

/// Whether some group has selected rows of more than one colour.
pub(super) fn divides_by_color(chart: &Chart, groups: &[Vec<Subgroup>]) -> bool {
    let colors = |group: &Vec<Subgroup>| group.iter().filter(|own| chart.is_selected(own.rows[0] as usize)).count();
    groups.iter().any(|group| colors(group) > 1)
}

/// The colour of a subgroup, or `plain` if no column colours it. Under a ramp it is the colour of the rows' mean.
pub(super) fn color_of(chart: &Chart, rows: &[u32], plain: Color) -> Color {
    let color = match rows.first().map(|&row| row as usize) {
        Some(row) if !chart.is_selected(row) => chart.inks.context,
        Some(_) if chart.coloring.is_ramp() => chart.coloring.of_mean(rows),
        Some(row) if !chart.coloring.is_plain() => chart.coloring.of(row),
        _ => plain,
    };
    finished(color, chart, rows)
}

/// A mark's colour, paled if its rows are estimates, and as solid as the look asks.
pub(super) fn finished(color: Color, chart: &Chart, rows: &[u32]) -> Color {
    chart.paled(color, rows).faded(chart.look.opacity.unwrap_or(1.0) as f32)
}

/// The category that colours a row.
pub(super) fn color_member(chart: &Chart, row: u32) -> Option<Member> {
    let code = usize::from(chart.coloring.code(row as usize));
    let name = chart.coloring.names.get(code)?;
    // The name of the grey counts the categories that share it, which a filter changes.
    let is_grey = chart.coloring.is_other(row as usize);
    Some(Member::new(chart.column_at(chart.color_column()?).name(), if is_grey { "" } else { name }))
}

/// What sets the subgroup of a row apart from the others of its group. Rows that are not selected have no colour.
pub(super) fn members(chart: &Chart, row: u32, by_color: bool) -> impl Iterator<Item = Member> + use<> {
    let is_selected = chart.is_selected(row as usize);
    let selection =
        chart.selection.as_ref().map(|_| Member::new(SELECTION, if is_selected { "selected" } else { "unselected" }));
    selection.into_iter().chain(color_member(chart, row).filter(|_| by_color && is_selected))
}

/// The levels of `members`.
pub(super) fn levels(chart: &Chart, by_color: bool, stacks_along: Option<usize>) -> impl Iterator<Item = Level> {
    let color = chart.color_column().filter(|_| by_color).map(|column| chart.column_at(column).name());
    let selection = chart.selection.as_ref().map(|_| SELECTION);
    selection.into_iter().chain(color).map(move |name| Level::new(name, stacks_along))
}
