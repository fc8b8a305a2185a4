//! Aggregates in compute shaders: the bins, and then each level from the one before it, back and forth in two buffers.

use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages as Usage;

use super::plan::{Binning, Job, Level, PADDING};
use crate::render::context::Context;
use crate::render::gpu::{extent, rows_of};
use crate::render::pipelines::{Shader, shader};
use crate::render::uniforms::bind_group;

pub(in crate::render) const BIN: Shader = shader!("bin");
pub(in crate::render) const TRANSFORM: Shader = shader!("transform");

/// Keeps a dispatch under 65,535 workgroups and a binding under 128 MiB. Tests cross it with few rows.
const ROWS_AT_ONCE: usize = if cfg!(test) { 1 << 12 } else { 1 << 24 };
const ROWS_PER_WORKGROUP: usize = 512;
const CELLS_PER_WORKGROUP: usize = 64;

/// Twin: `Params` in `shaders/transform.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Step {
    pub source_reach: i32,
    pub reach: i32,
    pub stride: i32,
    pub padding: i32,
    pub result_stride: i32,
    pub has_carries: u32,
}

#[derive(Default)]
pub(super) struct Levels {
    buffers: Option<[wgpu::Buffer; 2]>,
}

struct Dispatch {
    pipeline: wgpu::ComputePipeline,
    groups: [wgpu::BindGroup; 2],
    workgroups: [usize; 3],
}

impl Dispatch {
    fn new(
        context: &mut Context,
        (shader, entry): (&Shader, &'static str),
        params: &impl Pod,
        buffers: &[&wgpu::Buffer],
        workgroups: [usize; 3],
    ) -> Self {
        let pipeline = context.pipelines.computing(&context.gpu, shader, entry);
        let params = context.uniforms.bind(&context.gpu, &pipeline.get_bind_group_layout(0), params);
        let resources = buffers.iter().map(|buffer| buffer.as_entire_binding());
        let buffers = bind_group(&context.gpu, &pipeline.get_bind_group_layout(1), resources);
        Self { pipeline, groups: [params, buffers], workgroups }
    }
}

impl Levels {
    pub fn run(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        job: &Job,
        texture: &wgpu::Texture,
    ) {
        let plan = &job.plan;
        let (levels, stride) = (plan.levels(), plan.padded_height());
        let result_stride = plan.height().next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize / 4);
        let bytes = 4 * plan.cells().max(plan.width * result_stride);
        self.buffers.take_if(|[buffer, _]| buffer.size() < bytes as u64);
        let usage = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
        let [source, result] = self.buffers.get_or_insert_with(|| [(); 2].map(|()| context.gpu.buffer(bytes, usage)));

        let bin_bytes = Some((4 * (2 * levels[0].reach + 1) * stride) as u64);
        encoder.clear_buffer(source, 0, bin_bytes);
        if job.amounts.is_some() {
            encoder.clear_buffer(result, 0, bin_bytes);
        }
        let mut dispatches = binning(context, job, source, result);
        let mut step = |entry: &'static str, from: &Level, to: &Level, shifts: usize| {
            let params = Step {
                source_reach: from.reach as i32,
                reach: to.reach as i32,
                stride: stride as i32,
                padding: PADDING as i32,
                result_stride: result_stride as i32,
                has_carries: job.amounts.is_some().into(),
            };
            let workgroups = [stride.div_ceil(CELLS_PER_WORKGROUP), shifts, to.parts];
            dispatches.push(Dispatch::new(context, (&TRANSFORM, entry), &params, &[source, result], workgroups));
            std::mem::swap(source, result);
        };
        step("to_floats", &levels[0], &levels[0], 2 * levels[0].reach + 1);
        for pair in levels.windows(2) {
            step(if pair[1].is_split { "split" } else { "fold" }, &pair[0], &pair[1], 2 * pair[1].reach + 1);
        }
        step("finish", &levels[levels.len() - 1], &levels[levels.len() - 1], 1);

        let mut pass = encoder.begin_compute_pass(&Default::default());
        for Dispatch { pipeline, groups, workgroups: [x, y, z] } in &dispatches {
            pass.set_pipeline(pipeline);
            (0..).zip(groups).for_each(|(index, group)| pass.set_bind_group(index, group, &[]));
            pass.dispatch_workgroups(*x as u32, *y as u32, *z as u32);
        }
        drop(pass);
        let columns = wgpu::TexelCopyBufferInfo { buffer: source, layout: rows_of(4 * result_stride) };
        encoder.copy_buffer_to_texture(
            columns,
            texture.as_image_copy(),
            extent([plan.height() as u32, plan.width as u32]),
        );
    }
}

fn binning(context: &mut Context, job: &Job, bins: &wgpu::Buffer, carries: &wgpu::Buffer) -> Vec<Dispatch> {
    let chunks = (0..job.left.len()).step_by(ROWS_AT_ONCE).map(|first| {
        let rows = first..job.left.len().min(first + ROWS_AT_ONCE);
        let [left, right, order] =
            [job.left, job.right, job.order].map(|list| context.upload(list, rows.clone(), Usage::STORAGE));
        let mask = job.mask.map(|mask| context.upload(mask, first / 64..rows.end.div_ceil(64), Usage::STORAGE));
        let amounts = job.amounts.map(|amounts| context.upload(amounts, rows.clone(), Usage::STORAGE));
        let params = Binning {
            stride: job.plan.padded_height() as i32,
            first_cell: PADDING as i32,
            rows: rows.len() as u32,
            has_mask: mask.is_some().into(),
            has_amounts: amounts.is_some().into(),
            ..job.plan.binning
        };
        // A binding that the shader will not read must still be given some buffer.
        let buffers =
            [&left, &right, &order, mask.as_ref().unwrap_or(&left), amounts.as_ref().unwrap_or(&left), bins, carries];
        Dispatch::new(context, (&BIN, "bin"), &params, &buffers, [rows.len().div_ceil(ROWS_PER_WORKGROUP), 1, 1])
    });
    chunks.collect()
}
