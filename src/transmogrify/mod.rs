//! The transmogrifier: what lies under one shape is shown inside another (Brosz et al., UIST 2013).
//!
//! The bands of two shapes make a `Warp`, which a `Strip` turns into cells for the
//! renderer and `vector` applies to SVG. `fit` finds shapes in pictures, and `arrange` lays their parts and text out.
//! The `Canvas` is the scene that holds and edits them.

mod arrange;
mod canvas;
#[cfg(not(browser))]
pub(crate) mod capture;
pub(crate) mod examples;
mod fit;
mod magnet;
mod preset;
mod strip;
#[cfg(not(browser))]
mod table;
mod template;
#[cfg(test)]
mod tests;
mod tween;
mod vector;
mod warp;

pub(crate) use canvas::{Canvas, Command, Host, build};
pub(crate) use preset::PresetShape;
#[cfg(not(browser))]
pub(crate) use table::Table;
pub(crate) use template::Template;
pub use warp::Warp;
