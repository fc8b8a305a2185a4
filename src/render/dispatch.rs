//! What the compute passes share.

use std::ops::Range;

use bytemuck::Pod;
use wgpu::{Buffer, BufferUsages as Usage, Texture};

use super::Gpu;
use super::context::Context;
use super::gpu::{extent, rows_of};
use super::pipelines::Shader;
use super::uniforms::bind_group;

/// Keeps a dispatch under 65,535 workgroups and a binding under 128 MiB. Tests cross it with few rows.
const ROWS_AT_ONCE: usize = if cfg!(test) { 1 << 12 } else { 1 << 23 };

pub(super) fn row_chunks(rows: usize) -> impl Iterator<Item = Range<usize>> {
    (0..rows).step_by(ROWS_AT_ONCE).map(move |first| first..rows.min(first + ROWS_AT_ONCE))
}

/// A working buffer that is kept, and grows as it must.
#[derive(Default)]
pub(super) struct WorkBuffer(Option<Buffer>);

impl WorkBuffer {
    pub fn of_at_least(&mut self, gpu: &Gpu, bytes: usize) -> Buffer {
        self.0.take_if(|buffer| buffer.size() < bytes as u64);
        self.0.get_or_insert_with(|| gpu.buffer(bytes, Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST)).clone()
    }
}

pub(super) struct Dispatch {
    pipeline: wgpu::ComputePipeline,
    groups: [wgpu::BindGroup; 2],
    workgroups: [usize; 3],
}

impl Dispatch {
    /// The parameters are group 0, and the resources group 1.
    pub fn new<'a>(
        context: &mut Context,
        (shader, entry): (&Shader, &'static str),
        params: &impl Pod,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
        workgroups: [usize; 3],
    ) -> Self {
        let pipeline = context.compute_pipeline(shader, entry);
        let params = context.uniforms.bind(&context.gpu, &pipeline.get_bind_group_layout(0), params);
        let resources = bind_group(&context.gpu, &pipeline.get_bind_group_layout(1), resources);
        Self { pipeline, groups: [params, resources], workgroups }
    }

    /// Records them in order, as one pass.
    pub fn record(context: &mut Context, dispatches: &[Self]) {
        let mut pass = context.encoder().begin_compute_pass(&Default::default());
        for Self { pipeline, groups, workgroups: [x, y, z] } in dispatches {
            pass.set_pipeline(pipeline);
            (0..).zip(groups).for_each(|(index, group)| pass.set_bind_group(index, group, &[]));
            pass.dispatch_workgroups(*x as u32, *y as u32, *z as u32);
        }
    }
}

/// Copies rows of texels, `stride` words apart, into a texture.
pub(super) fn copy_rows(context: &mut Context, buffer: &Buffer, stride: usize, texture: &Texture, size: [usize; 2]) {
    let rows = wgpu::TexelCopyBufferInfo { buffer, layout: rows_of(4 * stride) };
    context.encoder().copy_buffer_to_texture(rows, texture.as_image_copy(), extent(size.map(|side| side as u32)));
}
