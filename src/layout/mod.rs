//! Numbers only: rectangles, scales, ticks, and values as text.

mod format;
mod rect;
mod scale;
mod ticks;

pub(crate) use format::{CellFormat, compact, count, counted};
pub(crate) use rect::Rect;
pub(crate) use scale::{Scale, UNPLACED, unit_from_place};
