//! Delta Lake, Iceberg, Hudi and Paimon keep the files that they have replaced, and only their log says which files count.

use std::path::Path;

use crate::data::{DataError, ReadOptions};

/// The format of the table that has its log in this folder, and what reads it.
fn format_at(folder: &Path) -> Option<(&'static str, &'static str)> {
    let is_iceberg_metadata = |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().contains(".metadata.json");
    if folder.join("_delta_log").is_dir() {
        Some(("a Delta Lake", "DuckDB's delta_scan"))
    } else if folder.join(".hoodie").is_dir() {
        Some(("a Hudi", "Spark"))
    } else if folder.join("snapshot/LATEST").is_file() && folder.join("manifest").is_dir() {
        Some(("a Paimon", "Spark"))
    } else if folder.join("metadata").read_dir().is_ok_and(|entries| entries.flatten().any(is_iceberg_metadata)) {
        Some(("an Iceberg", "DuckDB's iceberg_scan"))
    } else {
        None
    }
}

/// Refuses a folder that holds the log of such a table.
pub(super) fn refuse_table(folder: &Path) -> Result<(), DataError> {
    let Some((format, reader)) = format_at(folder) else { return Ok(()) };
    Err(DataError::invalid(message![
        format!("{} is {format} table, whose files include replaced and deleted rows", folder.display());
        format!("read it with {reader} and save the rows as one Parquet file, or list its files with "),
        ReadOptions::kind.with_value("hierarchy")
    ]))
}

/// Refuses a part that lies anywhere inside such a table.
pub(super) fn refuse_part(part: &Path) -> Result<(), DataError> {
    let folder = part.parent().unwrap_or(part).canonicalize()?;
    folder.ancestors().try_for_each(refuse_table)
}
