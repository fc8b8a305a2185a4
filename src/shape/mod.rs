//! The shapes that pictures are warped from and into: their text, and their geometry.
//!
//! A `Shape` is what a user wrote or drew. Its `Band` is the three curves that everything else works from.

pub(crate) mod band;
mod bounds;
pub(crate) mod curve;
mod form;
mod patch;
mod repair;
mod text;
pub(crate) mod trace;

pub(crate) use band::Band;
pub(crate) use bounds::Bounds;
pub use form::Shape;
pub(crate) use form::{FARTHEST, Form, MOST_TURNS, points_of};
pub(crate) use patch::Patch;

/// The points at v = 0, 1/2 and 1 for one value of `u`.
pub(crate) type Rib = [glam::DVec2; 3];
