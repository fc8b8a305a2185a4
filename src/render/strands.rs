//! Real lines: one smooth triangle for each row in each gap.

use bytemuck::{Pod, Zeroable};

use super::context::{Context, Draw};
use super::pipelines::{Program, per_instance, shader};
use super::uniforms::Surface;
use crate::marks::{End, Strand, Strands};

pub(super) const PROGRAM: Program = Program {
    shader: shader!("strands"),
    buffers: &[per_instance::<Strand>(&wgpu::vertex_attr_array![0 => Float32x3, 1 => Unorm8x4])],
    topology: wgpu::PrimitiveTopology::TriangleStrip,
};

/// Twin: `Params` in `shaders/strands.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub left: [f32; 4],
    pub right: [f32; 4],
    pub width: f32,
    pub opacity: f32,
}

pub(super) fn prepare(context: &mut Context, strands: &Strands) -> Option<Draw> {
    if strands.instances.is_empty() || strands.opacity <= 0.0 {
        return None;
    }
    let end = |end: End| [end.x, end.offset, end.per_value, end.per_order];
    let params = Params {
        view: context.view,
        left: end(strands.span.left),
        right: end(strands.span.right),
        width: strands.width,
        opacity: strands.opacity,
    };
    let mut draw = context.draw(&PROGRAM, "paint", &params);
    draw.buffers = vec![context.vertices(&strands.instances)];
    (draw.vertices, draw.instances) = (3, strands.instances.len() as u32);
    let Surface { target_size: [width, height], pixels_per_point, .. } = context.view;
    let [left, right] =
        [strands.span.left.x, strands.span.right.x].map(|x| (x * pixels_per_point).round().clamp(0.0, width) as u32);
    draw.scissor = Some([left, 0, right.saturating_sub(left), height as u32]);
    Some(draw)
}
