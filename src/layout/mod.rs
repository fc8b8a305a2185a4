//! Numbers only: rectangles, scales, ticks, and values as text.

mod adjacency;
mod force;
mod format;
mod interval;
mod locale;
mod network;
mod notation;
mod number_format;
mod numerals;
mod pack;
pub(crate) mod period;
mod projection;
mod quadtree;
mod rect;
mod scale;
mod ticks;
mod treemap;

pub(crate) use adjacency::{Adjacency, Visit};
pub(crate) use force::{force_layout, node_positions};
pub(crate) use format::{CellFormat, SizeWriter, compact, count, counted, decimals_of, on_calendar, size_in};
pub(crate) use interval::{Interval, decimal, is_month_end};
pub(crate) use locale::Locale;
pub(crate) use notation::Notation;
pub(crate) use numerals::Numerals;
pub(crate) use pack::{Cell, pack};
pub use projection::Projection;
pub(crate) use projection::Projector;
pub(crate) use rect::Rect;
pub(crate) use scale::{Scale, UNPLACED, by_rank, unit_from_place};
pub(crate) use ticks::{Tick, tick_label};
pub(crate) use treemap::{Tiling, treemap, treemap_like};

/// The first item of the least `size`.
pub(crate) fn least_by<T, S: Into<f64>>(items: impl IntoIterator<Item = T>, size: impl Fn(&T) -> S) -> Option<T> {
    items.into_iter().min_by(|a, b| size(a).into().total_cmp(&size(b).into()))
}
