//! What tells a reader what the marks mean: axes, legends, names and tooltips. Every scene draws these, and no others.

mod axes;
mod callout;
mod declutter;
mod grid;
mod heading;
mod keyed_label;
mod names;
mod overlays;
#[cfg(test)]
mod tests;
mod titles;
mod tooltip;

pub(crate) use axes::{Axes, Marking, Ruler, TICK, TITLE};
pub(crate) use callout::Callout;
pub(crate) use declutter::declutter;
#[cfg(test)]
pub(crate) use declutter::gap;
pub(crate) use grid::{Grid, Plane, Stretch};
pub(crate) use heading::Heading;
pub(crate) use keyed_label::{Backing, Counter, KeyedLabel};
pub(crate) use names::{beside, shortened_apart, wrapped_apart};
pub(crate) use overlays::Curve;
pub(crate) use titles::logo_room;
pub(crate) use tooltip::Tooltip;
