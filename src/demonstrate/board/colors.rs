//! A board's colours: those that were demonstrated, and the palette's for the other values.

use crate::data::{Column, MISSING_CODE, Table};
use crate::demonstrate::facts::Facts;
use crate::layout::Scale;
use crate::marks::Color;
use crate::parallel::{Chart, Coloring};
use crate::spec::Board;

/// Two colours whose channels differ by less than this in all would be taken for one another.
const ALIKE: u32 = 110;

fn are_alike(a: Color, b: Color) -> bool {
    a.to_rgba().iter().zip(b.to_rgba()).map(|(a, b)| u32::from(a.abs_diff(b))).sum::<u32>() < ALIKE
}

/// The colour of each group of a categorical column.
pub(super) fn of_groups(facts: &Facts, board: &Board, column: usize) -> Vec<Color> {
    let (inks, grouping) = (&facts.chart.inks, facts.grouping(column));
    let is_free = |color: &&Color| board.colors.values().all(|&taken| !are_alike(taken, **color));
    let mut free = inks.categories.iter().filter(is_free).copied();
    let color = |(name, rows): (&String, &Vec<u32>)| {
        rows.first().and_then(|&row| facts.value(column, row as usize))?;
        board.colors.get(name).copied().or_else(|| free.next())
    };
    grouping.names.iter().zip(&grouping.members).map(color).map(|color| color.unwrap_or(inks.context)).collect()
}

/// The chart in the board's colours. Numbers that are categorical get swatches, where other scenes give them a ramp.
pub(super) fn colored(facts: &Facts, board: &Board) -> Chart {
    let mut chart = facts.chart.clone();
    chart.edit(|settings| (settings.color, settings.sort) = (board.color.clone(), board.sort));
    let Some(column) = facts.index(&board.color).filter(|&column| facts.is_categorical(column)) else { return chart };
    let (grouping, colors) = (facts.grouping(column), of_groups(facts, board, column));
    let values = facts.value_count(column).unwrap_or(0);
    let codes = grouping.of_row.iter().map(|&group| if (group as usize) < values { group } else { MISSING_CODE });
    let names = grouping.names[..values.min(grouping.names.len())].to_vec();
    let groups = Column::coded(facts.name(column).into(), crate::data::ColumnKind::Category, codes.collect(), names);
    // A coloring deals its palette out in reading order.
    let mut inks = chart.inks.clone();
    if let (Scale::Category { codes }, Ok(table)) = (Scale::of(&groups), Table::new(vec![groups])) {
        inks.categories = codes.iter().map(|&group| colors[group as usize]).collect();
        chart.coloring = Coloring::new(&table, Some(0), false, &inks);
    }
    chart
}
