//! Readers of tables, and the search for a table among the titles and notes around it.

pub(super) mod arrow;
mod body;
mod boundary;
pub(super) mod continued;
pub(super) mod delimited;
mod delimiter;
pub(super) mod grid;
mod header;
mod layout;
#[cfg(not(browser))]
pub(super) mod parquet;
mod record;
pub(super) mod short_decimal;
mod split;
#[cfg(not(browser))]
pub(super) mod workbook;
