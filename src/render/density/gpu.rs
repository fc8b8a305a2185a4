//! Aggregates in shaders: the bins, and then each level from the one before it, back and forth in two textures.

use bytemuck::{Pod, Zeroable};
use wgpu::BindingResource::TextureView;
use wgpu::{BufferUsages as Usage, TextureUsages};

use super::plan::{Binning, Job, MOST_CELLS, PADDING};
use crate::marks::Hues;
use crate::render::Gpu;
use crate::render::context::{Context, record};
use crate::render::dispatch::{Dispatch, WorkBuffer, copy_rows, row_chunks};
use crate::render::pipelines::{Program, Shader, Target, shader};

pub(in crate::render) const BIN: Shader = shader!("bin");
const CARRY: Shader = shader!("carry");
pub(in crate::render) const TRANSFORM: Program =
    Program { shader: shader!("level", "transform"), buffers: &[], topology: wgpu::PrimitiveTopology::TriangleList };
pub(in crate::render) const COLUMNS: Shader = shader!("level", "columns");
pub(in crate::render) const HUE: Shader = shader!("hue");

const LEVEL: Target = Target { format: wgpu::TextureFormat::Rgba32Uint, blend: wgpu::BlendState::REPLACE };
/// 256 threads of four rows each.
const ROWS_PER_WORKGROUP: usize = 1024;
/// The rows of a buffer that is copied to a texture are multiples of so many words.
const ROW_WORDS: usize = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize / 4;

/// Twin: `Params` in `shaders/transform.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Step {
    pub source_reach: i32,
    pub reach: i32,
    pub quarter: i32,
    pub is_whole: i32,
}

/// Twin: `Params` in `shaders/columns.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Finish {
    pub quarter: i32,
    pub is_whole: i32,
    pub padding: i32,
    pub height: i32,
    pub width: i32,
    pub stride: i32,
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
    bins: WorkBuffer,
    carries: WorkBuffer,
    levels: Option<[wgpu::Texture; 2]>,
    columns: WorkBuffer,
    tallies: WorkBuffer,
    hues: WorkBuffer,
}

/// Only the processor draws the lines that leave a gap early.
pub(super) fn can_run(gpu: &Gpu, job: &Job) -> bool {
    let longest = job.plan.rows().max(job.plan.height());
    let fits = longest <= gpu.device.limits().max_texture_dimension_2d as usize && job.plan.cells() <= MOST_CELLS;
    fits && !job.has_leaving_lines()
}

/// Between finished columns.
fn result_stride(job: &Job) -> usize {
    job.plan.height().next_multiple_of(ROW_WORDS)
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
        let (levels, quarter) = (plan.levels(), plan.padded_height() / 4);
        let textures = self.textures(&context.gpu, [quarter as u32, plan.rows() as u32]);
        let stride = plan.padded_height().next_multiple_of(ROW_WORDS);
        let bins = self.bin(context, encoder, job, class, [stride, levels[0].rows()]);
        copy_rows(encoder, &bins, stride, &textures[0], [quarter, levels[0].rows()]);

        let [mut source, mut result] = textures.map(|texture| texture.create_view(&Default::default()));
        let mut is_whole = job.amounts.is_none();
        let frame_target = std::mem::replace(&mut context.target, LEVEL);
        for (from, to) in levels.iter().zip(&levels[1..]) {
            let [source_reach, reach, quarter] = [from.reach, to.reach, quarter].map(|value| value as i32);
            let step = Step { source_reach, reach, quarter, is_whole: std::mem::take(&mut is_whole).into() };
            let draw = context.draw(&TRANSFORM, if to.is_split { "split" } else { "fold" }, &step);
            let mut draw = draw.binding(&context.gpu, [TextureView(&source)]);
            draw.vertices = 3;
            draw.scissor = Some([0, 0, quarter as u32, to.rows() as u32]);
            record(encoder, &result, wgpu::LoadOp::Load, &[draw]);
            std::mem::swap(&mut source, &mut result);
        }
        context.target = frame_target;

        let columns = self.columns.of_at_least(&context.gpu, 4 * plan.width * result_stride(job));
        let params = Finish {
            quarter: quarter as i32,
            is_whole: is_whole.into(),
            padding: PADDING as i32,
            height: plan.height() as i32,
            width: plan.width as i32,
            stride: result_stride(job) as i32,
        };
        let passes =
            [("finish", [quarter.div_ceil(32), plan.width, 1]), ("gather_strays", [plan.width.div_ceil(32), 1, 1])];
        let dispatches = passes.map(|(entry, workgroups)| {
            let resources = [TextureView(&source), columns.as_entire_binding()];
            Dispatch::binding(context, (&COLUMNS, entry), &params, resources, workgroups)
        });
        Dispatch::record(&dispatches, encoder);
        columns
    }

    /// Two of at least this size.
    fn textures(&mut self, gpu: &Gpu, size: [u32; 2]) -> [wgpu::Texture; 2] {
        let held = self.levels.as_ref().map_or([0; 2], |[own, _]| [own.width(), own.height()]);
        let size = [0, 1].map(|axis| size[axis].max(held[axis]));
        self.levels.take_if(|_| size != held);
        let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST;
        self.levels.get_or_insert_with(|| [(); 2].map(|()| gpu.texture(size, LEVEL.format, usage))).clone()
    }

    /// The first level: whole numbers, or floats if the rows have amounts.
    fn bin(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        job: &Job,
        class: usize,
        [stride, shifts]: [usize; 2],
    ) -> wgpu::Buffer {
        let mut cleared = |buffer: &mut WorkBuffer| {
            let buffer = buffer.of_at_least(&context.gpu, 4 * stride * shifts);
            encoder.clear_buffer(&buffer, 0, Some((4 * stride * shifts) as u64));
            buffer
        };
        let bins = cleared(&mut self.bins);
        let carries = job.amounts.map(|_| cleared(&mut self.carries));
        let mut dispatches = Vec::new();
        for rows in row_chunks(job.left.len()) {
            let places = [job.left, job.right, job.order].map(|list| context.upload_places(list, rows.clone()));
            let [mask, amounts] = context.row_filters(job.mask, job.amounts, rows.clone());
            let classes = job.classes.map(|(classes, _)| context.upload(classes, rows.clone(), Usage::STORAGE));
            let params = Binning {
                stride: stride as i32,
                first_cell: PADDING as i32,
                quarter: job.plan.padded_height() as i32 / 4,
                rows: rows.len() as u32,
                has_mask: mask.is_some().into(),
                has_classes: classes.is_some().into(),
                wanted_class: class as u32,
                ..job.plan.binning
            };
            let entry = match (&amounts, mask.as_ref().or(classes.as_ref())) {
                (Some(_), _) => "sum",
                (None, Some(_)) => "count",
                (None, None) => "count_all",
            };
            let mut buffers = vec![&bins];
            // A binding that the shader will not read must still be given some buffer.
            if let Some(any) = [&mask, &classes, &amounts].into_iter().flatten().next() {
                buffers.extend([&mask, &classes].map(|own| own.as_ref().unwrap_or(any)));
            }
            buffers.extend(carries.iter().chain(&amounts));
            let resources =
                places.iter().map(TextureView).chain(buffers.into_iter().map(wgpu::Buffer::as_entire_binding));
            let workgroups = [rows.len().div_ceil(ROWS_PER_WORKGROUP), 1, 1];
            dispatches.push(Dispatch::binding(context, (&BIN, entry), &params, resources, workgroups));
        }
        if let Some(carries) = &carries {
            let workgroups = [stride / ROW_WORDS, shifts, 1];
            dispatches.push(Dispatch::new(
                context,
                (&CARRY, "to_floats"),
                &(stride as u32),
                &[&bins, carries],
                workgroups,
            ));
        }
        Dispatch::record(&dispatches, encoder);
        bins
    }
}
