//! A board's colours: those that were demonstrated, and the palette's for the other values.

use crate::chart::{Chart, Coloring};
use crate::data::{Column, MISSING_CODE};
use crate::demonstrate::column_stats::ColumnStats;
use crate::marks::Color;
use crate::spec::Board;

/// Two colours whose channels differ by less than this in all would be taken for one another.
const ALIKE: u32 = 110;

fn are_alike(a: Color, b: Color) -> bool {
    a.to_rgba().iter().zip(b.to_rgba()).map(|(a, b)| u32::from(a.abs_diff(b))).sum::<u32>() < ALIKE
}

/// The colour of each group of a categorical column.
pub(super) fn of_groups(stats: &ColumnStats, board: &Board, column: usize) -> Vec<Color> {
    let (inks, grouping) = (&stats.chart.inks, stats.grouping(column));
    let is_free = |color: &&Color| board.colors.values().all(|&taken| !are_alike(taken, **color));
    let mut free = inks.categories.iter().filter(is_free).copied();
    // As in every scene, the theme's best colours go to the most rows, and a user's own go in order.
    let mut order = Vec::from_iter(0..grouping.names.len());
    if stats.chart.look.palette.is_empty() {
        order.sort_by_key(|&group| std::cmp::Reverse(grouping.members[group].len()));
    }
    let mut colors = vec![inks.context; order.len()];
    for group in order {
        let has_value = grouping.members[group].first().is_some_and(|&row| stats.value(column, row as usize).is_some());
        let color = || board.colors.get(&grouping.names[group]).copied().or_else(|| free.next());
        colors[group] = has_value.then(color).flatten().unwrap_or(inks.context);
    }
    colors
}

/// The chart in the board's colours.
pub(super) fn colored(stats: &ColumnStats, board: &Board) -> Chart {
    let mut chart = stats.chart.clone();
    chart.edit(|settings| {
        settings.color = board.color.clone();
        settings.sort = board.sort;
        settings.top = board.top.or(settings.top);
    });
    let Some(column) = stats.index(&board.color).filter(|&column| stats.is_categorical(column)) else { return chart };
    let (grouping, colors) = (stats.grouping(column), of_groups(stats, board, column));
    let values = stats.value_count(column).unwrap_or(0);
    let codes = grouping.of_row.iter().map(|&group| if (group as usize) < values { group } else { MISSING_CODE });
    let names = grouping.names[..values.min(grouping.names.len())].to_vec();
    let colors: Vec<_> = names.iter().cloned().zip(colors).collect();
    chart.coloring =
        Coloring::by_category(&Column::ordered(stats.name(column), codes.collect(), names), &colors, &chart.inks);
    chart
}
