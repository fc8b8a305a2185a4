//! Aggregates in compute shaders: the bins, and then each level from the one before it, back and forth in two buffers.

use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages as Usage;

use super::plan::{Binning, Job, Level, PADDING};
use crate::render::context::Context;
use crate::render::dispatch::{BufferPair, Dispatch, ROWS_PER_WORKGROUP, copy_counts, row_chunks};
use crate::render::pipelines::{Shader, shader};

pub(in crate::render) const BIN: Shader = shader!("bin");
pub(in crate::render) const TRANSFORM: Shader = shader!("transform");

const THREADS_PER_WORKGROUP: usize = 32;

/// Twin: `Params` in `shaders/transform.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Step {
    pub source_reach: i32,
    pub reach: i32,
    pub stride: i32,
    pub padding: i32,
    pub height: i32,
    pub parts: i32,
    pub result_stride: i32,
    pub has_carries: u32,
}

#[derive(Default)]
pub(super) struct Levels(BufferPair);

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
        let [source, result] = self.0.of_at_least(&context.gpu, bytes);
        let bin_bytes = Some((4 * (2 * levels[0].reach + 1) * stride) as u64);
        encoder.clear_buffer(source, 0, bin_bytes);
        if job.amounts.is_some() {
            encoder.clear_buffer(result, 0, bin_bytes);
        }
        let mut dispatches = binning(context, job, source, result);
        let mut step = |entry: &'static str, from: &Level, to: &Level, shifts: usize, cells_per_thread: usize| {
            let params = Step {
                source_reach: from.reach as i32,
                reach: to.reach as i32,
                stride: stride as i32,
                padding: PADDING as i32,
                height: plan.height() as i32,
                parts: to.parts as i32,
                result_stride: result_stride as i32,
                has_carries: job.amounts.is_some().into(),
            };
            let workgroups = [stride.div_ceil(THREADS_PER_WORKGROUP * cells_per_thread), shifts, from.parts];
            dispatches.push(Dispatch::new(context, (&TRANSFORM, entry), &params, &[source, result], workgroups));
            std::mem::swap(source, result);
        };
        step("to_floats", &levels[0], &levels[0], 2 * levels[0].reach + 1, 4);
        for pair in levels.windows(2) {
            let (entry, cells_per_thread) = if pair[1].is_split { ("split", 4) } else { ("fold", 1) };
            step(entry, &pair[0], &pair[1], 2 * pair[1].reach + 1, cells_per_thread);
        }
        step("finish", &levels[levels.len() - 1], &levels[levels.len() - 1], 1, 1);

        Dispatch::record(&dispatches, encoder);
        copy_counts(encoder, source, result_stride, texture, [plan.height(), plan.width]);
    }
}

fn binning(context: &mut Context, job: &Job, bins: &wgpu::Buffer, carries: &wgpu::Buffer) -> Vec<Dispatch> {
    let chunks = row_chunks(job.left.len()).map(|rows| {
        let [left, right, order] =
            [job.left, job.right, job.order].map(|list| context.upload(list, rows.clone(), Usage::STORAGE));
        let [mask, amounts] = context.row_filters(job.mask, job.amounts, rows.clone());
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
