//! Parallel coordinates that people can work in. The morph from a table and the sampled view are both made of these.

mod axes;
mod axis;
mod brushes;
mod chart;
mod coloring;
mod controls;
mod follow;
mod gestures;
mod lines;
mod painter;
mod pick;
mod plot;
mod weights;

pub(crate) use axes::TITLE;
pub(crate) use axis::Axis;
pub(crate) use chart::Chart;
pub(crate) use coloring::Coloring;
pub(crate) use controls::chart_controls;
pub(crate) use follow::chip;
pub(crate) use gestures::{GESTURES, Gestures, toggle};
pub(crate) use lines::{Lines, density, line_style, strand};
pub(crate) use painter::Painter;
pub(crate) use plot::{Plot, RowBand, Scrollbar, Slot};
