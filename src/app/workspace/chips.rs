//! Filters in words, and what keeping or dropping a selection does to them.

use crate::data::Table;
use crate::layout::{CellFormat, counted};
use crate::spec::{Brush, ChartSpec};

fn listed(words: impl ExactSizeIterator<Item = String>, between: &str) -> String {
    let more = (words.len() > 3).then(|| format!("{} more", words.len() - 2));
    Vec::from_iter(words.take(if more.is_some() { 2 } else { 3 }).chain(more)).join(between)
}

/// What a brush of one column says of it.
fn choice(brush: &Brush, table: &Table) -> String {
    match brush {
        Brush::Range { column, from, to } => {
            let format = table.index_of(column).map_or(CellFormat::Text, |own| CellFormat::of(&table.columns()[own]));
            match [from, to].map(|&end| end.is_finite().then(|| format.value(end))) {
                [Some(from), Some(to)] if from == to => from,
                [Some(from), Some(to)] => format!("{from} to {to}"),
                [Some(from), None] => format!("from {from}"),
                [None, to] => to.map_or("any".into(), |to| format!("up to {to}")),
            }
        }
        Brush::Values { values, .. } => listed(values.iter().cloned(), ", "),
        Brush::Text(text) => text.split_once('=').unwrap_or_default().1.replace("..", " to ").replace('|', ", "),
        _ => String::new(),
    }
}

/// Each chip's words, and the places in the list that it stands for. Those of one column are one chip.
pub(super) fn chips(brushes: &[Brush], table: &Table) -> Vec<(String, Vec<usize>)> {
    let together = |list: &[Brush], between| listed(chips(list, table).into_iter().map(|(words, _)| words), between);
    let chip = |(index, brush): (usize, &Brush)| {
        let words = match (brush, brush.column()) {
            (_, Some(column)) => {
                let places =
                    Vec::from_iter((0..brushes.len()).filter(|&other| brushes[other].column() == Some(column)));
                let choices = listed(places.iter().map(|&place| choice(&brushes[place], table)), ", ");
                return (places[0] == index).then(|| (format!("{column}: {choices}"), places));
            }
            (Brush::Missing { missing }, _) => format!("{missing}: missing"),
            (Brush::Region { columns: [x, y], .. }, _) => format!("Lasso on {x} and {y}"),
            (Brush::Search { search }, _) => format!("“{search}”"),
            (Brush::Rows { rows }, _) => counted(rows.count(), "picked row"),
            (Brush::All { all }, _) => together(all, " and "),
            (Brush::Any { any }, _) => together(any, " or "),
            (Brush::Not { not }, _) => format!("Not {}", together(not, " and ")),
            _ => String::new(),
        };
        Some((words, vec![index]))
    };
    brushes.iter().enumerate().filter_map(chip).collect()
}

/// Makes a filter of the selection, or of the other rows.
pub(super) fn narrow(chart: &mut ChartSpec, keeps: bool) {
    let selection = std::mem::take(&mut chart.brushes);
    // A lasso holds only rows that are in sight, and all of those should stay so.
    chart.trim.take_if(|_| keeps && matches!(selection[..], [Brush::Region { .. }]));
    // Beside a filter on the same column it would unite with that, and bring rows back.
    let is_filtered =
        |brush: &Brush| brush.column().is_some() && chart.filters.iter().any(|own| own.column() == brush.column());
    match (keeps, selection.iter().any(is_filtered)) {
        (false, _) => chart.filters.push(Brush::except(selection)),
        (true, true) => chart.filters.push(Brush::all(selection)),
        (true, false) => chart.filters.extend(selection),
    }
    // The scales follow the rows that are left.
    chart.zoom = None;
    if keeps {
        chart.domains.clear();
    }
}
