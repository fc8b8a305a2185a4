//! Real lines: one smooth triangle for each row in each gap.

use bytemuck::{Pod, Zeroable};

use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::{End, Span, Strand, Strands};

pub(super) const PROGRAM: Program =
    Program::instanced::<Strand>(shader!("strands"), &wgpu::vertex_attr_array![0 => Float32x3, 1 => Unorm8x4]);

/// Twin: `Params` in `shaders/strands.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub left: End,
    pub right: End,
    pub width: f32,
    pub opacity: f32,
}

pub(super) fn prepare(context: &mut Context, strands: &Strands) -> Option<Draw> {
    if strands.opacity <= 0.0 {
        return None;
    }
    let Strands { span: Span { left, right }, width, opacity, .. } = *strands;
    let params = Params { view: context.view, left, right, width, opacity };
    let mut draw = context.draw_each(&strands.instances, &PROGRAM, "paint", &params)?;
    draw.vertices = 3;
    let Surface { target_size: [width, height], pixels_per_point, .. } = context.view;
    let [left, right] = [left.x, right.x].map(|x| (x * pixels_per_point).round().clamp(0.0, width) as u32);
    draw.scissor = Some([left, 0, right.saturating_sub(left), height as u32]);
    Some(draw)
}
