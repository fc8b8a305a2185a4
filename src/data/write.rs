//! Tables as CSV that is safe to open in a spreadsheet.

use std::fmt::Write as _;
use std::io::{self, Write};

use rayon::prelude::*;

use super::unit::format_stopwatch;
use super::{Column, ColumnKind, Table, Unit};

/// Cells formatted by one thread at a time.
const BLOCK_CELLS: usize = 1 << 15;

/// Writes the header and the given rows. Missing values are empty fields.
///
/// Text that a spreadsheet would run as a formula gets an apostrophe in front. A row past the end is an error.
pub fn write_csv(table: &Table, rows: impl Iterator<Item = usize>, mut out: impl Write) -> io::Result<()> {
    let mut header = csv::Writer::from_writer(Vec::new());
    table.columns().iter().try_for_each(|column| write_text(&mut header, column.name()))?;
    header.write_record(None::<&str>)?;
    out.write_all(&header.into_inner().map_err(|error| error.into_error())?)?;
    write_rows(table, rows, out)
}

/// Like `write_csv`, with no header.
pub(crate) fn write_rows(table: &Table, mut rows: impl Iterator<Item = usize>, mut out: impl Write) -> io::Result<()> {
    let block_rows = BLOCK_CELLS.div_ceil(table.columns().len());
    loop {
        let batch: Vec<usize> = rows.by_ref().take(block_rows * 16).collect();
        if batch.is_empty() {
            return out.flush();
        }
        for block in batch.par_chunks(block_rows).map(|rows| format_rows(table, rows)).collect::<Vec<_>>() {
            out.write_all(&block?)?;
        }
    }
}

fn format_rows(table: &Table, rows: &[usize]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut scratch = String::new();
    for &row in rows {
        if row >= table.rows() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, format!("the table has no row {row}")));
        }
        for column in table.columns() {
            write_cell(&mut writer, column, row, &mut scratch)?;
        }
        writer.write_record(None::<&str>)?;
    }
    writer.into_inner().map_err(|error| error.into_error())
}

fn write_cell(writer: &mut csv::Writer<Vec<u8>>, column: &Column, row: usize, scratch: &mut String) -> io::Result<()> {
    if let Some((codes, names)) = column.as_codes() {
        return write_text(writer, names.get(codes[row] as usize).map_or("", String::as_str));
    }
    if column.kind() == ColumnKind::Time {
        // A quarter is written as the file had it, which makes it the user's text.
        let text = column.text(row).unwrap_or_default();
        return if text.contains(['Q', 'q']) { write_text(writer, &text) } else { Ok(writer.write_field(text)?) };
    }
    scratch.clear();
    match column.number(row) {
        None => Ok(()),
        Some(value) if column.unit() != Unit::Plain => scratch.write_str(&format_stopwatch(value)),
        Some(value) if value == 0.0 || (1e-7..1e21).contains(&value.abs()) => write!(scratch, "{value}"),
        Some(value) => write!(scratch, "{value:e}"),
    }
    .map_err(io::Error::other)?;
    Ok(writer.write_field(scratch)?)
}

fn write_text(writer: &mut csv::Writer<Vec<u8>>, text: &str) -> io::Result<()> {
    let is_formula = text.starts_with(['\t', '\r'])
        || (text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !text.parse::<f64>().is_ok_and(f64::is_finite));
    Ok(if is_formula { writer.write_field(format!("'{text}")) } else { writer.write_field(text) }?)
}
