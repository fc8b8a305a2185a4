//! The most that is read. `docs/files.md` states the same figures.

use super::DataError;

/// A bound, and what it counts.
#[derive(Clone, Copy)]
pub(super) struct Limit(pub u64, &'static str);

pub(super) const ROWS: Limit = Limit(1_000_000_000, "rows");
pub(super) const COLUMNS: Limit = Limit(20_000, "columns");
pub(super) const CELLS: Limit = Limit(4_000_000_000, "cells");
pub(super) const LINE_BYTES: Limit = Limit(64 << 20, "bytes in one line");
pub(super) const STREAM_BYTES: Limit = Limit(64 << 30, "bytes in a pipe, or a compressed file once unpacked");
pub(super) const DOCUMENT_BYTES: Limit = Limit(4 << 30, "bytes in a document; save it as CSV or Parquet");
pub(super) const PIXELS: Limit = Limit(500_000_000, "pixels");
pub(super) const DEPTH: Limit = Limit(1_000, "levels of depth");
/// Each level of a nested hierarchy is an object and a list.
pub(super) const NESTING: Limit = Limit(2 * DEPTH.0 + 48, "levels of nesting depth");

impl Limit {
    pub fn check(self, amount: impl TryInto<u64>) -> Result<(), DataError> {
        match amount.try_into() {
            Ok(amount) if amount <= self.0 => Ok(()),
            _ => Err(DataError::TooLarge { limit: self.0, unit: self.1 }),
        }
    }
}

pub(super) fn check_table(rows: usize, columns: usize) -> Result<(), DataError> {
    let with_remedy = |error: DataError| {
        let message = message![error.to_string(); super::memory::REMEDY];
        DataError::Explained(error.into(), message.into())
    };
    ROWS.check(rows).map_err(with_remedy)?;
    COLUMNS.check(columns)?;
    CELLS.check(rows.saturating_mul(columns)).map_err(with_remedy)
}
