//! `vizmorph inspect`: says how a file was read.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::data::{Column, ColumnKind, Dataset, Loaded, Table, Unit};
use crate::message::Wording;

/// How many values of a category or text column are shown.
const EXAMPLES: usize = 4;

#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  vizmorph inspect sales.xlsx --sheet 2\n  vizmorph inspect sales.csv --json")]
pub(crate) struct InspectArgs {
    /// A file or directory, or - for standard input
    pub file: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

/// What both forms of the report say.
struct Report<'a> {
    loaded: &'a Loaded,
    warnings: Vec<String>,
    kind: &'static str,
    figures: Vec<(&'static str, f64)>,
    table: Option<&'a Table>,
}

/// Writes what was read, with every guess and warning.
pub(crate) fn print(loaded: &Loaded, json: bool, wording: Wording, out: &mut impl Write) -> io::Result<()> {
    let warnings = Vec::from_iter(loaded.messages().iter().map(|warning| warning.worded(wording)));
    let (kind, figures, table) = match &loaded.dataset {
        Dataset::Table(table) => ("table", vec![("rows", table.rows() as f64)], Some(table)),
        Dataset::Graph(graph) => {
            let figures = vec![("nodes", graph.nodes().rows() as f64), ("edges", graph.edges().len() as f64)];
            ("graph", figures, Some(graph.nodes()))
        }
        Dataset::Hierarchy(tree) => {
            let (nodes, leaves) = (tree.nodes().len() as f64, tree.leaves().count() as f64);
            ("hierarchy", vec![("nodes", nodes), ("leaves", leaves), ("total", tree.size(0))], tree.attributes())
        }
        Dataset::Regions(regions) => {
            ("regions", vec![("features", regions.shapes().len() as f64)], Some(regions.properties()))
        }
        Dataset::Image(picture) => {
            ("image", vec![("width", picture.width().into()), ("height", picture.height().into())], None)
        }
    };
    let report = Report { loaded, kind, figures, table, warnings };
    if json { print_json(report, out) } else { print_text(report, out) }
}

/// Whole numbers without a fraction, as people and other programs expect counts.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 9e15 { json!(value as i64) } else { json!(value) }
}

/// The least and greatest value: numbers, or ISO 8601 text.
fn ends(column: &Column) -> Option<[Value; 2]> {
    let end =
        |value| if column.kind() == ColumnKind::Time { json!(column.clock().format(value)) } else { number(value) };
    column.range().map(|(low, high)| [end(low), end(high)])
}

fn print_json(Report { loaded, kind, figures, table, warnings }: Report, out: &mut impl Write) -> io::Result<()> {
    let describe = |column: &Column| {
        let mut fields = json!({"name": column.name(), "type": column.kind(), "missing": column.missing()});
        if let Some([low, high]) = ends(column) {
            (fields["min"], fields["max"]) = (low, high);
        }
        if let Some(zone) = column.clock().name() {
            fields["time_zone"] = json!(zone);
        }
        if column.unit() != Unit::Plain {
            fields["unit"] = json!(column.unit());
        }
        if column.is_ordered() {
            fields["ordered"] = json!(true);
        }
        if let Some((_, names)) = column.as_codes() {
            fields["distinct"] = json!(names.len());
            fields["examples"] = json!(names[..names.len().min(EXAMPLES)]);
        }
        fields
    };
    let mut report = json!({"kind": kind});
    figures.iter().for_each(|&(name, value)| report[name] = number(value));
    report["warnings"] = json!(warnings);
    if let Some(table) = table {
        report["columns"] = table.columns().iter().map(describe).collect();
    }
    report["guesses"] = json!(loaded.guesses);
    report["skipped"] = json!(loaded.skipped);
    writeln!(out, "{report:#}")
}

fn print_text(Report { loaded, kind, figures, table, warnings }: Report, out: &mut impl Write) -> io::Result<()> {
    let figures: Vec<String> = figures.iter().map(|&(name, value)| format!("{name} {}", number(value))).collect();
    writeln!(out, "{}: {}", kind, figures.join(", "))?;
    if let Some(table) = table {
        print_aligned(["column", "type", "missing", "values"], table.columns().iter().map(column_row), out)?;
        let (_, left_out) = table.default_columns();
        if !left_out.is_empty() {
            writeln!(out, "\nnot plotted by default: {}", printable(&left_out.join(", ")))?;
        }
    }
    let guesses = loaded.guesses.iter().map(|guess| [guess.what.clone(), guess.value.clone(), guess.flag.to_owned()]);
    print_aligned(["guess", "answer", "override with"], guesses, out)?;
    let blank: usize =
        loaded.skipped.iter().filter(|run| run.reason == "blank").map(|run| run.last - run.first + 1).sum();
    if blank > 0 {
        writeln!(out, "\nblank lines skipped: {blank}")?;
    }
    if !warnings.is_empty() {
        writeln!(out)?;
    }
    warnings.iter().try_for_each(|warning| writeln!(out, "warning: {}", printable(warning)))
}

fn column_row(column: &Column) -> [String; 4] {
    let bare = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let shortened = |name: &String| match name.char_indices().nth(24) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.clone(),
    };
    let values = match (ends(column), column.as_codes(), column.range()) {
        (Some(_), _, Some((low, high))) if column.unit() != Unit::Plain => {
            format!("{} to {}", column.format(low), column.format(high))
        }
        (Some([low, high]), ..) => format!("{} to {}", bare(&low), bare(&high)),
        (_, Some((_, names)), _) => {
            let examples: Vec<String> = names.iter().take(EXAMPLES).map(shortened).collect();
            let more = if names.len() > EXAMPLES { ", …" } else { "" };
            format!("{} distinct: {}{more}", names.len(), examples.join(", "))
        }
        _ => String::new(),
    };
    let detail = match column.unit() {
        Unit::Duration => Some("duration"),
        Unit::TimeOfDay => Some("time of day"),
        Unit::Plain => column.clock().name().or(column.is_ordered().then_some("ordered")),
    };
    let kind = bare(&json!(column.kind())) + &detail.map(|detail| format!(" ({detail})")).unwrap_or_default();
    [column.name().to_owned(), kind, column.missing().to_string(), values]
}

/// Text from a file must not move the cursor or recolour the terminal.
fn printable(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

fn print_aligned<const N: usize>(
    heading: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
    out: &mut impl Write,
) -> io::Result<()> {
    let rows: Vec<[String; N]> = [heading.map(str::to_owned)].into_iter().chain(rows).collect();
    if rows.len() == 1 {
        return Ok(());
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(60);
    let widths: [usize; N] = std::array::from_fn(width);
    writeln!(out)?;
    for row in &rows {
        let cells: Vec<String> =
            row.iter().zip(widths).map(|(cell, width)| format!("{:width$}", printable(cell))).collect();
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}
