//! Makes column names out of the rows of a header.

use std::collections::HashSet;

use super::record::{Content, Record};
use crate::data::ReadOptions;
use crate::data::error::counted;
use crate::data::read::job::Job;

const UNITS: [&str; 51] = [
    "-", "%", "m", "mm", "cm", "km", "ft", "in", "mi", "g", "mg", "kg", "t", "lb", "lbs", "s", "ms", "sec", "min", "h",
    "l", "ml", "v", "mv", "w", "kw", "mw", "kwh", "hz", "pa", "hpa", "kpa", "bar", "deg", "degc", "ppm", "mph", "usd",
    "eur", "$", "€", "£", "years", "percent", "persons", "units", "yr", "mo", "dy", "hr", "mn",
];

/// Whether text is a unit of measurement, such as `kg`, `m/s` or `[°C]`.
pub(super) fn is_unit(text: &str) -> bool {
    let is_known = |part: &str| {
        UNITS.iter().any(|unit| unit.eq_ignore_ascii_case(part.trim_end_matches(['2', '3', '²', '³', '^'])))
    };
    let bracketed = text.starts_with(['(', '[']) && text.ends_with([')', ']']);
    (bracketed && Content::of(text) == Content::Words) || text.starts_with(['°', 'µ']) || text.split('/').all(is_known)
}

/// Whether text is a line drawn below a name.
pub(super) fn is_rule(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|mark| "-=:+".contains(mark))
}

pub(super) fn holds_units(row: &Record) -> bool {
    row.cells.iter().filter(|cell| is_unit(cell) || is_rule(cell)).count() * 2 > row.filled()
}

/// Whether a row starts as the header of an edge list does.
pub(super) fn names_edges(row: &Record) -> bool {
    ["source", "from", "src", "node"].iter().any(|word| row.cell(0).to_lowercase().starts_with(word))
}

/// Whether a comment says that what follows is a graph, as those of SNAP and KONECT do.
pub(super) fn mentions_graph(comment: &Record) -> bool {
    let text = comment.cells.join(" ").to_lowercase();
    let signs = ["nodes:", "edges:", "directed graph", "edge list", "sym unweighted", "sym posweighted"];
    signs.iter().any(|word| text.contains(word))
}

/// The names in a comment such as `# x y z` that has one for each column.
pub(super) fn in_comment(comment: &Record, width: usize) -> Option<Record> {
    let mut cells = comment.cells.clone();
    let first = cells.first()?.strip_prefix(['#', '%'])?.trim_start_matches('#').trim().to_owned();
    if first.is_empty() && cells.len() > width {
        cells.remove(0);
    } else {
        cells[0] = first;
    }
    let is_name = |cell: &String| !cell.ends_with(':') && !cell.contains(": ") && !Content::of(cell).is_value();
    let names = Record { cells, ..*comment };
    (width > 1 && names.filled() == width && names.cells.iter().all(is_name) && !mentions_graph(&names))
        .then_some(names)
}

fn are_distinct(names: &[String]) -> bool {
    let mut seen = HashSet::new();
    names.iter().all(|name| name.is_empty() || seen.insert(name))
}

/// One name for each column, which may be empty or repeated.
///
/// A row that names every column is used alone. Otherwise lower rows cover upper ones, and where that would
/// repeat a name, each group's name is put before the names below it.
pub(super) fn names(rows: &[Record], width: usize, job: &mut Job) -> Vec<String> {
    let tidy = |cell: &str| cell.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut name_rows: Vec<&Record> =
        rows.iter().filter(|row| row.first_line == rows[0].first_line || !holds_units(row)).collect();
    let cells_of = |row: &Record| (0..width).map(|column| tidy(row.cell(column))).collect::<Vec<_>>();
    let named = (0..width).filter(|&column| name_rows.iter().any(|row| !row.cell(column).is_empty())).count();
    let is_count = |row: &Record| {
        name_rows.len() > 1 && row.cells.iter().all(|cell| cell.len() < 4 && Content::of(cell) != Content::Words)
    };
    let names_all = |row: &Record| row.filled() == named && are_distinct(&cells_of(row)) && !is_count(row);
    if let Some(whole) = name_rows.iter().copied().find(|row| names_all(row)) {
        name_rows = vec![whole];
    }
    for row in rows.iter().filter(|row| !name_rows.iter().any(|kept| kept.first_line == row.first_line)) {
        job.notes.skipped.add(row.first_line, row.last_line, crate::data::read::job::BESIDE_NAMES);
    }

    let mut levels: Vec<Vec<String>> = name_rows.iter().map(|row| cells_of(row)).collect();
    let lowest = |column: usize| levels.iter().rev().map(|level| &level[column]).find(|name| !name.is_empty()).cloned();
    let covered: Vec<String> = (0..width).map(|column| lowest(column).unwrap_or_default()).collect();
    if levels.len() < 2 || are_distinct(&covered) {
        return covered;
    }
    // A merged cell is saved as its text followed by blanks.
    for upper in 0..levels.len() - 1 {
        for column in 1..width {
            if levels[upper][column].is_empty() && levels[upper + 1..].iter().any(|lower| !lower[column].is_empty()) {
                levels[upper][column] = levels[upper][column - 1].clone();
            }
        }
    }
    let joined = |column: usize| {
        let mut parts: Vec<&str> =
            levels.iter().map(|level| level[column].as_str()).filter(|part| !part.is_empty()).collect();
        parts.dedup();
        parts.join(" ")
    };
    (0..width).map(joined).collect()
}

/// Deals with a header that has fewer fields than the rows. R leaves out the name of its column of row names.
pub(super) fn align_short(names: &mut [String], header: &[Record], data: &[&Record], job: &mut Job) {
    let width = names.len();
    let given = header.iter().map(|row| row.cells.len()).max().unwrap_or(width);
    let full: Vec<&Record> = data.iter().copied().filter(|row| row.reach() == width).collect();
    if given >= width || full.is_empty() {
        return;
    }
    let mut seen = HashSet::new();
    let is_row_name = |(index, row): (usize, &&Record)| {
        let label = row.cell(0);
        seen.insert(label.to_owned()) && (Content::of(label) == Content::Words || label == (index + 1).to_string())
    };
    let shifted = given + 1 == width && data.iter().filter(|row| row.cells.len() == width).enumerate().all(is_row_name);
    if shifted {
        names.rotate_right(1);
    }
    let end = if shifted { "first" } else { "last" };
    job.warn(message![
        format!("the header has {} for {width} fields, so the {end} went without", counted(given, "name"));
        "check ", ReadOptions::delimiter, " and ", ReadOptions::header_rows
    ]);
}
