//! Strands: the straight pieces of rows' lines that cross the gap between two columns.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::{Color, ParticleSource, Shared, Tone};

/// How high a row meets one side of a gap: a blend of its value there and its order in the table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct End {
    pub x: f32,
    pub offset: f32,
    pub per_value: f32,
    pub per_order: f32,
}

impl End {
    /// `value` and `order` run from 0 to 1.
    pub fn y(&self, value: f32, order: f32) -> f32 {
        self.offset + self.per_value * value + self.per_order * order
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Span {
    pub left: End,
    pub right: End,
}

/// One row in one gap. Twin: `Strand` in `shaders/strands.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Strand {
    pub left: f32,
    pub right: f32,
    pub order: f32,
    pub color: Color,
}

#[derive(Clone)]
pub(crate) struct Strands {
    pub instances: Shared<Strand>,
    pub span: Span,
    pub width: f32,
    pub opacity: f32,
}

/// Lines or dots that pile up in a layer which the renderer keeps, so that each is drawn once.
#[derive(Clone)]
pub(crate) struct Ghosts {
    /// The layer is kept for as long as this stays the same and `lines` only grows.
    pub key: u64,
    pub lines: Range<u64>,
    /// Gives some of the lines as white particles.
    pub particles: Arc<ParticleSource>,
    pub tone: Tone,
}
