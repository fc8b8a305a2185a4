//! Reads files into typed tables, graphs, hierarchies, regions and pictures.
//!
//! [`read()`] works out the format and every detail of the dialect. What it had to guess comes back in
//! [`Loaded::guesses`], and each guess can be overridden in [`ReadOptions`].
//!
//! ```
//! use vizmorph::data::{ReadOptions, read_bytes};
//!
//! let loaded = read_bytes("towns.csv", b"town;area\nNordau;1.204,5\nWestau;88,1\n", &ReadOptions::default())?;
//! let table = loaded.into_table()?;
//! assert_eq!(table.columns()[table.index_of("area")?].range(), Some((88.1, 1204.5)));
//! # Ok::<(), vizmorph::data::DataError>(())
//! ```

mod appending;
#[cfg(not(browser))]
pub(crate) mod batches;
mod clock;
mod codes;
mod column;
mod countries;
mod date_parts;
mod error;
mod generate;
mod graph;
mod hierarchy;
mod inputs;
mod limits;
mod loaded;
pub(crate) mod memory;
mod mentions;
mod number;
mod numbers;
mod options;
mod outline;
mod packed;
mod picture;
mod progress;
mod read;
mod regions;
mod row_match;
mod selection;
mod subset;
mod table;
mod text;
mod time;
mod unit;
mod write;
mod zone;

pub(crate) use self::countries::{country_name, names_countries};
pub use clock::Clock;
pub(crate) use codes::Codes;
pub(crate) use column::MISSING_CODE;
pub use column::{Column, ColumnKind};
pub(crate) use date_parts::{DatePart, mentioned_date_parts};
pub use error::DataError;
pub(crate) use error::listed;
pub use generate::Synthetic;
pub use graph::Graph;
pub use hierarchy::Hierarchy;
pub(crate) use inputs::Inputs;
pub use loaded::{Dataset, Guess, Loaded, SkippedLines};
pub(crate) use mentions::Mentions;
pub(crate) use numbers::{Numbers, RUN};
pub use options::{DatasetKind, DateOrder, DecimalMark, Delimiter, Format, ReadOptions};
pub(crate) use outline::Outline;
pub(crate) use packed::{Grid, Grids, Packed};
pub use picture::Picture;
pub use progress::Progress;
#[cfg(not(browser))]
pub(crate) use read::growing::{FirstLines, GrowingReader, HEAD_BYTES, Lines};
pub(crate) use read::{decode, parts_of, read_columns, read_memory, read_path};
pub use read::{read, read_bytes, read_with_progress};
pub use regions::{Join, Polygon, Regions};
pub(crate) use row_match::RowMatch;
pub(crate) use selection::{Test, mask_of, rows_in, select};
pub use table::Table;
pub(crate) use text::compose;
pub(crate) use time::format_time;
pub use unit::Unit;
pub use write::write_csv;
#[cfg(not(browser))]
pub(crate) use write::write_rows;
