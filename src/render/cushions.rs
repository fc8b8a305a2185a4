//! Shaded tiles, one quad each.

use super::context::{Context, Draw};
use super::pipelines::{Program, per_instance, shader};
use crate::marks::{Cushion, Shared};

pub(super) const PROGRAM: Program = Program {
    shader: shader!("cushions"),
    buffers: &[per_instance::<Cushion>(&wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Unorm8x4])],
    topology: wgpu::PrimitiveTopology::TriangleStrip,
};

pub(super) fn prepare(context: &mut Context, cushions: &Shared<Cushion>) -> Option<Draw> {
    if cushions.is_empty() {
        return None;
    }
    let view = context.view;
    let mut draw = context.draw(&PROGRAM, "paint", &view);
    draw.buffers = vec![context.vertices(cushions)];
    draw.instances = cushions.len() as u32;
    Some(draw)
}
