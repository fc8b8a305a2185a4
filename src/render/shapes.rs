//! Rounded boxes, interpolated on the GPU. The shader measures the distance to the edge, so a dot, a rule or a line
//! costs two triangles.

use bytemuck::{Pod, Zeroable};
use wgpu::vertex_attr_array;

use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::uniforms::Surface;
use crate::marks::{Placement, Shape, Shapes};

pub(super) const PROGRAM: Program = Program::instanced::<Shape>(
    shader!("shapes"),
    &vertex_attr_array![
        0 => Float32x4, 1 => Float32x2, 2 => Unorm8x4, 3 => Float32x4, 4 => Float32x2, 5 => Unorm8x4
    ],
);

/// Twin: `Params` in `shaders/shapes.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Params {
    pub view: Surface,
    pub start_placement: [f32; 4],
    pub end_placement: [f32; 4],
    pub sizes: [f32; 4],
    pub progress: f32,
    pub opacity: f32,
}

pub(super) fn prepare(context: &mut Context, shapes: &Shapes) -> Option<Draw> {
    if shapes.opacity <= 0.0 {
        return None;
    }
    let Shapes { from, to, .. } = shapes;
    let placement = |place: &Placement| [place.origin.x, place.origin.y, place.spread.x, place.spread.y];
    let params = Params {
        view: context.view,
        start_placement: placement(from),
        end_placement: placement(to),
        sizes: [from.size.x, from.size.y, to.size.x, to.size.y],
        progress: shapes.progress,
        opacity: shapes.opacity,
    };
    context.draw_each(&shapes.instances, &PROGRAM, "paint", &params)
}
