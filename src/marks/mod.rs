//! What to draw, free of the GPU. Positions are in points, with y down.

mod color;
mod cushion;
mod density;
mod frame;
mod heading;
mod kept;
mod label;
mod mesh;
mod particle;
mod piece;
mod raster;
mod shape;
mod shared;
mod splat;
mod strand;
mod theme;
pub(crate) mod typeset;

pub use color::Color;
pub(crate) use color::Ramp;
pub(crate) use cushion::Cushion;
pub(crate) use density::{Density, DensityGap, Hue, Plane, Tone};
pub use frame::Viewport;
pub(crate) use frame::{Frame, Marks, Sheet};
pub(crate) use heading::{Heading, Legend};
pub(crate) use kept::{Kept, Pile};
pub(crate) use label::{Align, Font, Label, Occupied};
pub(crate) use mesh::{Mesh, MeshVertex};
pub(crate) use particle::{Form, Life, Particle, Particles, region_in, stencil_texel};
pub(crate) use piece::{Move, Pace, Piece, Pieces, Runs, Track, TrackTile, TrackTiles};
pub(crate) use raster::{Raster, Thumbnail};
pub(crate) use shape::{Placement, Shape, ShapeState, Shapes};
pub(crate) use shared::{Liveness, Shared, unique_id};
pub(crate) use splat::{Splat, Swarm};
pub(crate) use strand::{End, Ghosts, Span, Strand, Strands};
pub(crate) use theme::Inks;
pub use theme::Theme;
