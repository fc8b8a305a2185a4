//! Aggregates in shaders: the bins, and then each level from the one before it, back and forth in two textures.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use wgpu::BindingResource::TextureView;
use wgpu::{BufferUsages as Usage, Texture, TextureFormat, TextureUsages};

use super::batch::{Batch, ROW_WORDS, batches, longest_side};
use super::plan::{Binning, Job, JobKey, PADDING, Plan};
use crate::Result;
use crate::marks::{Hues, Raster};
use crate::render::context::{Context, record};
use crate::render::dispatch::{Dispatch, WorkBuffer, copy_rows, row_chunks};
use crate::render::gpu::{TextureKind, extent};
use crate::render::offscreen::Readback;
use crate::render::pipelines::{Program, Shader, Target, shader};
use crate::render::{Gpu, tone};

pub(in crate::render) const BIN: Shader = shader!("bin", "whole_bins");
const BIN_IN_FLOATS: Shader = shader!("bin", "float_bins");
const CARRY: Shader = shader!("carry");
pub(in crate::render) const TRANSFORM: Program = Program::strip(shader!("level", "transform"));
pub(in crate::render) const HUE: Program = Program::strip(shader!("level", "hue"));

const LEVEL: TextureKind = (
    TextureFormat::Rgba32Uint,
    TextureUsages::RENDER_ATTACHMENT
        .union(TextureUsages::STORAGE_BINDING)
        .union(TextureUsages::COPY_DST)
        .union(TextureUsages::COPY_SRC),
);
const HUES: TextureKind =
    (TextureFormat::Rgba8Unorm, TextureUsages::RENDER_ATTACHMENT.union(TextureUsages::TEXTURE_BINDING));
/// 256 threads of eight rows each.
const ROWS_PER_WORKGROUP: usize = 2048;

/// Twin: `Params` in `shaders/transform.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Step {
    pub source_reach: i32,
    pub reach: i32,
    pub quarter: i32,
    pub is_whole: i32,
    pub height: i32,
}

/// Twin: `Params` in `shaders/hue.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Tally {
    pub height: i32,
    pub quarter: i32,
    pub first_plane: i32,
    pub classes: i32,
    pub mean_steps: f32,
    pub overlay: f32,
}

#[derive(Default)]
pub(super) struct Levels {
    bins: WorkBuffer,
    carries: WorkBuffer,
    /// Levels of counts are tall and those of hues are wide, so one pair for both would be mostly empty.
    for_counts: Option<[Texture; 2]>,
    for_hues: Option<[Texture; 2]>,
}

/// Two textures for levels, which are kept, and grow as they must.
fn pair_of_at_least(kept: &mut Option<[Texture; 2]>, gpu: &Gpu, size: [usize; 2]) -> [Texture; 2] {
    let held = kept.as_ref().map_or([0; 2], |[own, _]| [own.width(), own.height()]);
    let size = [0, 1].map(|axis| held[axis].max(size[axis] as u32));
    kept.take_if(|_| size != held);
    kept.get_or_insert_with(|| [(); 2].map(|()| gpu.texture(size, LEVEL))).clone()
}

/// The counts are the same either way. `shaders/float_bins.wgsl` says where floats are quicker.
fn counts_in_floats(gpu: &Gpu, batch: &Batch) -> bool {
    let are_exact = batch.jobs.iter().all(|(job, _)| job.left.len() <= 1 << f32::MANTISSA_DIGITS);
    gpu.prefers_float_atomics() && are_exact && !batch.has_amounts()
}

/// Finished counts as pixel columns, one after another. Twin: `count_at` in `shaders/level.wgsl`.
pub(super) fn read_counts(gpu: &Gpu, counts: &Texture, plan: &Plan) -> Result<Vec<f32>> {
    let quarter = plan.quarter();
    let bytes = Readback::start(gpu, counts, [quarter as u32, plan.width as u32]).finish()?;
    let texels: Vec<[f32; 4]> = bytemuck::pod_collect_to_vec(&bytes);
    let heights = PADDING..PADDING + plan.height();
    Ok(texels.chunks(quarter).flat_map(|row| heights.clone().map(|y| row[y % quarter][y / quarter])).collect())
}

/// Draws the top left `size` of a texture from others.
fn fill(
    context: &mut Context,
    (program, entry): (&Program, &'static str),
    params: &impl Pod,
    sources: &[wgpu::TextureView],
    (result, size): (&Texture, [usize; 2]),
) {
    let target = Target { format: result.format(), blend: wgpu::BlendState::REPLACE };
    let frame_target = std::mem::replace(&mut context.target, target);
    let mut draw = context.draw(program, entry, params).binding(&context.gpu, sources.iter().map(TextureView));
    context.target = frame_target;
    draw.vertices = 3;
    draw.scissor = Some([0, 0, size[0] as u32, size[1] as u32]);
    record(context, &view(result), wgpu::LoadOp::Load, &[draw]);
}

fn view(texture: &Texture) -> wgpu::TextureView {
    texture.create_view(&Default::default())
}

impl Levels {
    /// Each job's finished level, or its hues with the pixel columns as rows. It takes the `spare` textures that fit.
    pub fn run(&mut self, context: &mut Context, jobs: &[Job], spare: &mut Vec<Texture>) -> Vec<(JobKey, Texture)> {
        let mut results = Vec::new();
        for batch in batches(jobs, longest_side(&context.gpu)) {
            let counts = self.counts(context, &batch);
            for (job, first_plane) in &batch.jobs {
                results.push((job.key(), result_of(context, job, (&counts, *first_plane), spare)));
            }
        }
        results
    }

    /// The finished level, which lasts until the next batch.
    fn counts(&mut self, context: &mut Context, batch: &Batch) -> Texture {
        let (plan, levels, across) = (&batch.plan, batch.plan.levels(), batch.texels_across());
        let textures = if batch.has_classes() { &mut self.for_hues } else { &mut self.for_counts };
        let [mut source, mut result] = pair_of_at_least(textures, &context.gpu, [across, plan.rows()]);
        let bins = self.bin(context, batch, levels[0].rows());
        copy_rows(context, &bins, batch.bin_stride(), &source, [across, levels[0].rows()]);

        let mut step = Step {
            source_reach: plan.binning.reach,
            reach: 0,
            quarter: plan.quarter() as i32,
            is_whole: (!batch.has_amounts() && !counts_in_floats(&context.gpu, batch)).into(),
            height: plan.binning.height,
        };
        let halvings = levels[1..].iter().map(|level| (if level.is_split { "split" } else { "fold" }, level));
        for (entry, level) in [("read_bins", &levels[0])].into_iter().chain(halvings) {
            step.reach = level.reach as i32;
            fill(context, (&TRANSFORM, entry), &step, &[view(&source)], (&result, [across, level.rows()]));
            step.source_reach = step.reach;
            std::mem::swap(&mut source, &mut result);
        }
        fill(context, (&TRANSFORM, "finish"), &step, &[view(&source)], (&result, [across, plan.width]));
        result
    }

    /// The bins: whole numbers, unless the rows have amounts or are counted in floats.
    fn bin(&mut self, context: &mut Context, batch: &Batch, shifts: usize) -> wgpu::Buffer {
        let stride = batch.bin_stride();
        let mut cleared = |buffer: &mut WorkBuffer| {
            let buffer = buffer.of_at_least(&context.gpu, 4 * stride * shifts);
            context.encoder().clear_buffer(&buffer, 0, Some((4 * stride * shifts) as u64));
            buffer
        };
        let bins = cleared(&mut self.bins);
        let carries = batch.has_amounts().then(|| cleared(&mut self.carries));
        let shader = if counts_in_floats(&context.gpu, batch) { &BIN_IN_FLOATS } else { &BIN };
        let mut dispatches = Vec::new();
        for (job, first_plane) in &batch.jobs {
            let binning = Binning {
                reach: batch.plan.binning.reach,
                stride: stride as i32,
                first_cell: (first_plane * job.plan.padded_height() + PADDING) as i32,
                padded_height: job.plan.padded_height() as i32,
                planes: job.class_count() as i32,
                ..job.plan.binning
            };
            for rows in row_chunks(job.left.len()) {
                dispatches.push(bin_rows(context, shader, job, rows, binning, &bins, carries.as_ref()));
            }
        }
        if let Some(carries) = &carries {
            let (entry, workgroups) = ((&CARRY, "to_floats"), [stride / ROW_WORDS, shifts, 1]);
            let buffers = [&bins, carries].map(wgpu::Buffer::as_entire_binding);
            dispatches.push(Dispatch::new(context, entry, &(stride as u32), buffers, workgroups));
        }
        Dispatch::record(context, &dispatches);
        bins
    }
}

fn bin_rows(
    context: &mut Context,
    shader: &Shader,
    job: &Job,
    rows: Range<usize>,
    binning: Binning,
    bins: &wgpu::Buffer,
    carries: Option<&wgpu::Buffer>,
) -> Dispatch {
    let places = [job.left, job.right, job.order].map(|list| context.upload_places(list, rows.clone()));
    let mask = job.mask.map(|mask| context.upload(mask, rows.start / 64..rows.end.div_ceil(64), Usage::STORAGE));
    let amounts = job.amounts.map(|amounts| context.upload(amounts, rows.clone(), Usage::STORAGE));
    let classes = job.classes.map(|(classes, _)| context.upload(classes, rows.clone(), Usage::STORAGE));
    let [has_mask, has_classes] = [mask.is_some(), classes.is_some()].map(u32::from);
    let params = Binning { rows: rows.len() as u32, has_mask, has_classes, ..binning };
    let entry = match (&amounts, mask.as_ref().or(classes.as_ref())) {
        (Some(_), _) => "sum",
        (None, Some(_)) => "count",
        (None, None) => "count_all",
    };
    let mut buffers = vec![bins];
    // A binding that the shader will not read must still be given some buffer.
    if let Some(any) = [&mask, &classes, &amounts].into_iter().flatten().next() {
        buffers.extend([&mask, &classes].map(|own| own.as_ref().unwrap_or(any)));
    }
    buffers.extend(carries.into_iter().chain(&amounts));
    let resources = places.iter().map(TextureView).chain(buffers.into_iter().map(wgpu::Buffer::as_entire_binding));
    let workgroups = [rows.len().div_ceil(ROWS_PER_WORKGROUP), 1, 1];
    Dispatch::new(context, (shader, entry), &params, resources, workgroups)
}

/// Takes what a job keeps out of its planes of a batch's counts.
fn result_of(
    context: &mut Context,
    job: &Job,
    (counts, first_plane): (&Texture, usize),
    spare: &mut Vec<Texture>,
) -> Texture {
    let [width, height, quarter] = [job.plan.width, job.plan.height(), job.plan.quarter()];
    // Rounding up lets a gap that changes width keep its texture.
    let rows = width.next_multiple_of(64) as u32;
    let Some((_, hues)) = job.classes else {
        let result = tone::reused_texture(&context.gpu, spare, [quarter as u32, rows], LEVEL);
        let origin = wgpu::Origin3d { x: (first_plane * quarter) as u32, y: 0, z: 0 };
        let plane = wgpu::TexelCopyTextureInfo { origin, ..counts.as_image_copy() };
        let size = extent([quarter as u32, width as u32]);
        context.encoder().copy_texture_to_texture(plane, result.as_image_copy(), size);
        return result;
    };
    let texels = hues.colors.iter().map(|color| color.to_word()).collect();
    let colors = Raster { size: [hues.colors.len() as u32, 1], texels };
    let colors = context.upload_raster(&colors, TextureFormat::Rgba8Unorm);
    let tally = Tally {
        height: height as i32,
        quarter: quarter as i32,
        first_plane: first_plane as i32,
        classes: hues.classes() as i32,
        mean_steps: if hues.is_mean { Hues::MEAN_STEPS as f32 } else { 0.0 },
        overlay: job.overlay,
    };
    let result = tone::reused_texture(&context.gpu, spare, [height as u32, rows], HUES);
    fill(context, (&HUE, "hue"), &tally, &[view(counts), colors], (&result, [height, width]));
    result
}
