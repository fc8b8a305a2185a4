//! A real-time renderer that makes charts move.
//!
//! A [`Spec`] describes a scene, and a [`Scene`] is that spec with its data. A frame is a pure function of the scene
//! and a time, so frames may be drawn in any order: into an image, into a texture of your own, or through an
//! [`Export`] into a file.
//!
//! ```
//! use vizmorph::spec::{Spec, ViewKind};
//! use vizmorph::{Renderer, Scene, Viewport};
//!
//! let mut spec = Spec::morph("demo:cars", ViewKind::Table, ViewKind::Parallel);
//! spec.chart.color = Some("Origin".into());
//! let mut scene = Scene::load(&spec)?;
//!
//! let halfway = scene.render(&mut Renderer::headless()?, Viewport::new(640, 360), 0.5)?;
//! assert_eq!(halfway.dimensions(), (640, 360));
//! # Ok::<(), vizmorph::Error>(())
//! ```
//!
//! A [`player::Player`] adds a clock, a pointer and keys, for a window or a page of your own.
//!
//! The default feature `app` adds the window. Without it, the crate needs neither winit nor egui. For
//! `wasm32-unknown-unknown` it has no exports, and does not read Parquet, spreadsheets, archives or SVG.

#![warn(missing_docs)]
// Scenes describe their gestures and panels whether or not there is a window to use them.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

#[macro_use]
mod message;
#[macro_use]
mod settings;
#[macro_use]
mod view_list;

#[cfg(feature = "app")]
mod app;
#[cfg(not(browser))]
mod bench;
mod branchless;
mod bundle;
mod chart;
#[cfg(not(browser))]
mod cli;
pub mod data;
mod demo;
mod demonstrate;
mod dress;
mod error;
#[cfg(not(browser))]
mod export;
mod files;
#[cfg(not(browser))]
mod follower;
#[cfg(any(feature = "fuzzing", all(test, feature = "app")))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(not(browser))]
mod gallery;
mod guides;
mod interact;
mod large_pages;
mod layout;
mod marks;
mod morph;
#[cfg(target_os = "linux")]
mod out_of_memory;
mod overwriting;
mod panics;
mod pixelplex;
pub mod player;
mod quoting;
mod random;
mod render;
mod scene;
mod shape;
pub mod spec;
mod stage;
#[cfg(not(browser))]
mod study;
mod task;
mod timing;
mod tracking;
mod transmogrify;
mod update;
mod views;
mod whole_file;

pub use error::{Error, Result};
#[cfg(not(browser))]
pub use export::Export;
pub use files::Files;
pub use image;
pub use marks::{Color, Theme, Viewport, missing_fonts};
pub use render::{Compute, Counts, Gpu, Renderer};
pub use scene::Scene;
pub use tracking::{FrameScores, Scores};
pub use transmogrify::Warp;
pub use wgpu;

/// What the crates under `bindings/` need beyond the public API. It may change in any release.
#[cfg(not(browser))]
#[doc(hidden)]
pub mod bindings {
    pub use crate::bundle::Bundled;
    pub use crate::cli::keywords::{explain, keywords, views};
    pub use crate::cli::main_with as run_command_line;
    pub use crate::cli::request::{Request, change_data, export, read, save_story, score, stage_of, tracks};
    pub use crate::data::batches::{read_batches, read_graph, read_memory, to_batch};
    pub use crate::export::WebPlayer;
}

/// The allocator of the `vizmorph` program.
#[doc(hidden)]
#[cfg(target_os = "linux")]
pub use out_of_memory::ExitingAllocator;

/// The `vizmorph` program, for its binary to call.
#[doc(hidden)]
#[cfg(not(browser))]
pub use cli::main as run_command_line;
