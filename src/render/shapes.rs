//! Instances of a mesh, interpolated on the adapter.

use bytemuck::{Pod, Zeroable};
use wgpu::vertex_attr_array;

use super::context::{Context, Draw};
use super::pipelines::{Program, per_instance, shader};
use super::uniforms::Surface;
use crate::marks::{MeshVertex, Placement, Shape, Shapes};

pub(super) const PROGRAM: Program = Program {
    shader: shader!("shapes"),
    buffers: &[
        Some(wgpu::VertexBufferLayout {
            array_stride: size_of::<MeshVertex>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Float32],
        }),
        per_instance::<Shape>(&vertex_attr_array![
            3 => Float32x4, 4 => Float32x2, 5 => Unorm8x4, 6 => Float32x4, 7 => Float32x2, 8 => Unorm8x4, 9 => Float32x2
        ]),
    ],
    topology: wgpu::PrimitiveTopology::TriangleList,
};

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
    if shapes.instances.is_empty() || shapes.opacity <= 0.0 {
        return None;
    }
    let Shapes { mesh, from, to, .. } = shapes;
    let placement = |place: &Placement| [place.origin.x, place.origin.y, place.spread.x, place.spread.y];
    let params = Params {
        view: context.view,
        start_placement: placement(from),
        end_placement: placement(to),
        sizes: [from.size.x, from.size.y, to.size.x, to.size.y],
        progress: shapes.progress,
        opacity: shapes.opacity,
    };
    let mut draw = context.draw(&PROGRAM, if mesh.is_rounded_box { "rounded_box" } else { "fringed" }, &params);
    draw.buffers = vec![context.vertices(&mesh.vertices), context.vertices(&shapes.instances)];
    let indices = context.upload(&mesh.indices, 0..mesh.indices.len(), wgpu::BufferUsages::INDEX);
    draw.indices = Some((indices, mesh.indices.len() as u32));
    draw.instances = shapes.instances.len() as u32;
    Some(draw)
}
