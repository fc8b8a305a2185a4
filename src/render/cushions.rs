//! Shaded tiles, one quad each.

use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use crate::marks::{Cushion, Shared};

pub(super) const PROGRAM: Program = Program::instanced::<Cushion>(
    shader!("cushions"),
    &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4],
);

pub(super) fn prepare(context: &mut Context, cushions: &Shared<Cushion>) -> Option<Draw> {
    let view = context.view;
    context.draw_each(cushions, &PROGRAM, "paint", &view)
}
