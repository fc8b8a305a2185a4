//! Draws frames with wgpu. One file is one pass, and its shader has the same name in `shaders/`.
//!
//! A pass turns marks into `Draw`s, and a frame is one render pass over all of them. Lists that outlive a frame
//! are uploaded once, so playback sends only uniforms and a few labels.

mod adapters;
mod atlas;
mod cached;
mod context;
mod cushions;
mod density;
mod dispatch;
#[cfg(not(browser))]
mod drawing;
mod ghosts;
mod gpu;
mod labels;
mod mipmaps;
mod offscreen;
mod paint;
mod particles;
mod pictures;
mod pieces;
mod pipelines;
mod polygons;
#[cfg(test)]
mod precision_tests;
mod renderer;
#[cfg(test)]
mod shader_tests;
mod shapes;
mod splat;
mod strands;
mod tiles;
mod timer;
mod tone;
#[cfg(test)]
mod translation_tests;
mod uniforms;
mod warp;

#[cfg(not(browser))]
pub(crate) use adapters::describe_adapters;
pub use density::{Compute, Counts};
pub use gpu::Gpu;
pub(crate) use offscreen::PendingImage;
pub use renderer::Renderer;
pub(crate) use timer::PASSES;
