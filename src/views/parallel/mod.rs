//! Parallel coordinates that people can work in. The morphs from a table and from a graph both end in these.

mod axes;
mod follow;
mod gestures;
mod lines;
mod painter;
mod pick;
mod plot;

pub(crate) use follow::chip;
pub(crate) use gestures::{GESTURES, Gestures};
pub(crate) use lines::{Lines, density, line_style};
pub(crate) use painter::Painter;
pub(crate) use plot::{Plot, RowBand, Scrollbar, Slot};
