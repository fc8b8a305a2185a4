//! Aggregates in compute shaders: the bins, and then each level from the one before it, back and forth in two buffers.

use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages as Usage;

use super::plan::{Binning, Job, Level, PADDING};
use crate::marks::Hues;
use crate::render::context::Context;
use crate::render::dispatch::{Dispatch, ROWS_PER_WORKGROUP, WorkBuffer, copy_rows, row_chunks};
use crate::render::pipelines::{Shader, shader};

pub(in crate::render) const BIN: Shader = shader!("bin");
pub(in crate::render) const TRANSFORM: Shader = shader!("transform");

pub(in crate::render) const HUE: Shader = shader!("hue");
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

/// Twin: `Params` in `shaders/hue.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct HueStep {
    pub height: i32,
    pub stride: i32,
    pub index: u32,
    pub mean_steps: f32,
    pub overlay: f32,
}

#[derive(Default)]
pub(super) struct Levels {
    levels: [WorkBuffer; 2],
    tallies: WorkBuffer,
    hues: WorkBuffer,
}

/// Between finished columns. It suits a copy to a texture.
fn result_stride(job: &Job) -> usize {
    job.plan.height().next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize / 4)
}

impl Levels {
    pub fn run(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        job: &Job,
        texture: &wgpu::Texture,
    ) {
        let result = match job.classes {
            Some((_, hues)) => self.hues(context, encoder, job, hues),
            None => self.columns(context, encoder, job, 0),
        };
        copy_rows(encoder, &result, result_stride(job), texture, [job.plan.height(), job.plan.width]);
    }

    fn hues(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        job: &Job,
        hues: &Hues,
    ) -> wgpu::Buffer {
        const TALLY_BYTES: usize = 32;
        let cells = job.plan.width * result_stride(job);
        let tallies = self.tallies.of_at_least(&context.gpu, TALLY_BYTES * cells);
        let result = self.hues.of_at_least(&context.gpu, 4 * cells);
        let colors = Vec::from_iter(hues.colors.iter().map(|color| color.to_word()));
        let colors = context.gpu.buffer_of(bytemuck::cast_slice(&colors), Usage::STORAGE);
        encoder.clear_buffer(&tallies, 0, None);
        for class in 0..hues.classes() {
            let counts = self.columns(context, encoder, job, class);
            let params = HueStep {
                height: job.plan.height() as i32,
                stride: result_stride(job) as i32,
                index: class as u32,
                mean_steps: if hues.is_mean { Hues::MEAN_STEPS as f32 } else { 0.0 },
                overlay: job.overlay,
            };
            let buffers = [&counts, &colors, &tallies, &result];
            let workgroups = [job.plan.height().div_ceil(64), job.plan.width, 1];
            Dispatch::record(&[Dispatch::new(context, (&HUE, "add_class"), &params, &buffers, workgroups)], encoder);
        }
        result
    }

    /// The counts of one class.
    fn columns(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        job: &Job,
        class: usize,
    ) -> wgpu::Buffer {
        let plan = &job.plan;
        let (levels, stride) = (plan.levels(), plan.padded_height());
        let result_stride = result_stride(job);
        let bytes = 4 * plan.cells().max(plan.width * result_stride);
        let [mut source, mut result] = self.levels.each_mut().map(|buffer| buffer.of_at_least(&context.gpu, bytes));
        let bin_bytes = Some((4 * (2 * levels[0].reach + 1) * stride) as u64);
        encoder.clear_buffer(&source, 0, bin_bytes);
        if job.amounts.is_some() {
            encoder.clear_buffer(&result, 0, bin_bytes);
        }
        let mut dispatches = binning(context, job, class, &source, &result);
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
            dispatches.push(Dispatch::new(context, (&TRANSFORM, entry), &params, &[&source, &result], workgroups));
            std::mem::swap(&mut source, &mut result);
        };
        step("to_floats", &levels[0], &levels[0], 2 * levels[0].reach + 1, 4);
        for pair in levels.windows(2) {
            let (entry, cells_per_thread) = if pair[1].is_split { ("split", 4) } else { ("fold", 1) };
            step(entry, &pair[0], &pair[1], 2 * pair[1].reach + 1, cells_per_thread);
        }
        step("finish", &levels[levels.len() - 1], &levels[levels.len() - 1], 1, 1);

        Dispatch::record(&dispatches, encoder);
        source
    }
}

fn binning(
    context: &mut Context,
    job: &Job,
    class: usize,
    bins: &wgpu::Buffer,
    carries: &wgpu::Buffer,
) -> Vec<Dispatch> {
    let chunks = row_chunks(job.left.len()).map(|rows| {
        let [left, right, order] =
            [job.left, job.right, job.order].map(|list| context.upload(list, rows.clone(), Usage::STORAGE));
        let [mask, amounts] = context.row_filters(job.mask, job.amounts, rows.clone());
        let classes = job.classes.map(|(classes, _)| context.upload(classes, rows.clone(), Usage::STORAGE));
        let params = Binning {
            has_classes: classes.is_some().into(),
            wanted_class: class as u32,
            stride: job.plan.padded_height() as i32,
            first_cell: PADDING as i32,
            rows: rows.len() as u32,
            has_mask: mask.is_some().into(),
            has_amounts: amounts.is_some().into(),
            ..job.plan.binning
        };
        // A binding that the shader will not read must still be given some buffer.
        let buffers = [
            &left,
            &right,
            &order,
            mask.as_ref().unwrap_or(&left),
            amounts.as_ref().unwrap_or(&left),
            bins,
            carries,
            classes.as_ref().unwrap_or(&left),
        ];
        Dispatch::new(context, (&BIN, "bin"), &params, &buffers, [rows.len().div_ceil(ROWS_PER_WORKGROUP), 1, 1])
    });
    chunks.collect()
}
