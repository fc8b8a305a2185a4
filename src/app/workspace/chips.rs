//! Filters in words and as text, and what keeping or dropping a selection does to them.

use crate::chart::{Condition, Operator, condition_text};
use crate::data::Table;
use crate::layout::{CellFormat, counted};
use crate::quoting;
use crate::spec::{Brush, ChartSpec};

fn listed(words: impl ExactSizeIterator<Item = String>, between: &str) -> String {
    let more = (words.len() > 3).then(|| format!("{} more", words.len() - 2));
    Vec::from_iter(words.take(if more.is_some() { 2 } else { 3 }).chain(more)).join(between)
}

/// The words for `a|b` or `LOW..HIGH`.
fn typed_choices(list: &str) -> String {
    let words = |field: &str| match quoting::split_once(field, "..")
        .map(|ends| <[&str; 2]>::from(ends).map(quoting::unquoted))
    {
        Some([from, to]) if from.is_empty() => format!("up to {to}"),
        Some([from, to]) if to.is_empty() => format!("from {from}"),
        Some([from, to]) => format!("{from} to {to}"),
        None => quoting::unquoted(field).into_owned(),
    };
    listed(quoting::split(list, "|").into_iter().map(words), ", ")
}

/// The words for a comparison, or for `COLUMN!=...`.
fn comparison(text: &str, table: &Table) -> String {
    let Some(Condition { name, operator, operand }) = Condition::of_table(text, table) else { return text.into() };
    let name = table.column_name(name).unwrap_or_else(|| name.into());
    match operator {
        Operator::Unequal => format!("Not {name}: {}", typed_choices(operand)),
        _ => format!("{name} {} {}", operator.sign(), quoting::unquoted(operand)),
    }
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
        Brush::Text(text) => Condition::of_table(text, table).map(|own| typed_choices(own.operand)).unwrap_or_default(),
        Brush::Choices { choices, .. } => typed_choices(choices),
        _ => String::new(),
    }
}

/// Each chip's words, and the places in the list that it stands for. Choices of one column are one chip.
pub(super) fn chips(brushes: &[Brush], table: &Table) -> Vec<(String, Vec<usize>)> {
    let together = |list: &[Brush], between| listed(chips(list, table).into_iter().map(|(words, _)| words), between);
    let columns = Vec::from_iter(brushes.iter().map(|brush| brush.choice_column(table)));
    let chip = |(index, brush): (usize, &Brush)| {
        let words = match (brush, &columns[index]) {
            (_, Some(column)) => {
                let places = Vec::from_iter((0..brushes.len()).filter(|&other| columns[other] == columns[index]));
                let choices = listed(places.iter().map(|&place| choice(&brushes[place], table)), ", ");
                return (places[0] == index).then(|| (format!("{column}: {choices}"), places));
            }
            (Brush::Text(text), _) => comparison(text, table),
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

/// The text that a chip's filters are edited as. A lasso, a search or a list of rows has none.
pub(super) fn chip_text(brushes: &[Brush], table: &Table) -> Option<String> {
    match brushes {
        [Brush::All { all }] => condition_text(all, table),
        _ => condition_text(brushes, table),
    }
}

/// The filters with a text in place of those at a chip's `places`. An empty text removes them.
pub(super) fn with_chip_text(filters: &[Brush], places: &[usize], text: &str) -> Vec<Brush> {
    let typed = Brush::Text(text.trim().into());
    let edited = |(place, filter): (usize, &Brush)| match filter {
        _ if !places.contains(&place) => Some(filter.clone()),
        _ if place != places[0] || text.trim().is_empty() => None,
        // It must go on narrowing the other choices of its column.
        Brush::All { .. } => Some(Brush::all([typed.clone()])),
        _ => Some(typed.clone()),
    };
    filters.iter().enumerate().filter_map(edited).collect()
}

/// Makes a filter of the selection, or of the other rows.
pub(super) fn narrow(chart: &mut ChartSpec, table: &Table, keeps: bool) {
    let selection = std::mem::take(&mut chart.brushes);
    // A lasso holds only rows that are in sight, and all of those should stay so.
    chart.trim.take_if(|_| keeps && matches!(selection[..], [Brush::Region { .. }]));
    // Beside a filter on the same column it would unite with that, and bring rows back.
    let is_filtered = |brush: &Brush| {
        let column = brush.choice_column(table);
        column.is_some() && chart.filters.iter().any(|filter| filter.choice_column(table) == column)
    };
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
