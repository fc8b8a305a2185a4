//! The transmogrifier: what lies under one shape is shown inside another (Brosz et al., UIST 2013).
//!
//! A shape becomes a `Band` of three curves. Two bands make a `Warp`, which a `Strip` turns into cells for the
//! renderer and `vector` applies to SVG. The `Canvas` is the scene that holds and edits them.

mod band;
mod bounds;
mod canvas;
pub(crate) mod capture;
mod curve;
pub(crate) mod examples;
mod magnet;
mod patch;
mod repair;
mod stock;
mod strip;
mod table;
#[cfg(test)]
mod tests;
mod trace;
mod tween;
mod vector;
mod warp;

pub(crate) use band::Band;
pub(crate) use bounds::Bounds;
pub(crate) use canvas::{Canvas, Tool, build};
pub(crate) use capture::Feed;
pub(crate) use stock::Stock;
pub(crate) use table::Table;
pub use warp::Warp;

/// The points at v = 0, 1/2 and 1 for one value of `u`.
type Rib = [glam::DVec2; 3];
