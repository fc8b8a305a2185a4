//! What every pass works with, and the draws that it hands back.

use std::ops::Range;

use bytemuck::Pod;
use wgpu::{Buffer, BufferUsages as Usage, TextureFormat, TextureUsages, TextureView};

use super::Gpu;
use super::pipelines::{Pipelines, Program, Target};
use super::tone::COPIED;
use super::uniforms::{Surface, Uniforms, bind_group};
use crate::layout::UNPLACED;
use crate::marks::{ListCache, Raster, Shared};

pub(super) struct Context {
    pub gpu: Gpu,
    pub view: Surface,
    pub target: Target,
    pub pipelines: Pipelines,
    pub uniforms: Uniforms,
    /// Bilinear.
    pub sampler: wgpu::Sampler,
    /// What has been recorded since the last submission.
    pub commands: Option<wgpu::CommandEncoder>,
    /// By a list's id and the first item uploaded.
    buffers: ListCache<Buffer, usize>,
    textures: ListCache<TextureView, usize>,
}

impl Context {
    pub fn new(gpu: Gpu) -> Self {
        let (mag_filter, min_filter) = (wgpu::FilterMode::Linear, wgpu::FilterMode::Linear);
        let sampler =
            gpu.device.create_sampler(&wgpu::SamplerDescriptor { mag_filter, min_filter, ..Default::default() });
        let (view, pipelines, uniforms, buffers, textures) = Default::default();
        Self { gpu, view, target: Target::BLENDED, pipelines, uniforms, sampler, commands: None, buffers, textures }
    }

    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.commands.get_or_insert_with(|| self.gpu.device.create_command_encoder(&Default::default()))
    }

    /// A part of a list, uploaded on first use and kept for as long as the list lives.
    pub fn upload<T: Pod + Send + Sync>(&mut self, list: &Shared<T>, part: Range<usize>, usage: Usage) -> Buffer {
        let upload = || self.gpu.buffer_of(bytemuck::cast_slice(&list[part.clone()]), usage);
        self.buffers.get_or_make(list, part.start, upload).clone()
    }

    /// The same for compact places, as a storage texture with eight to a texel.
    pub fn upload_places(&mut self, list: &Shared<u16>, part: Range<usize>) -> TextureView {
        const PLACES_ACROSS: usize = 2048;
        let upload = || {
            let mut places = list[part.clone()].to_vec();
            places.resize(part.len().max(1).next_multiple_of(8 * PLACES_ACROSS), UNPLACED);
            let size = [PLACES_ACROSS, places.len() / 8 / PLACES_ACROSS].map(|side| side as u32);
            let usage = TextureUsages::STORAGE_BINDING | TextureUsages::COPY_DST;
            self.gpu.texture_of(&places, size, (TextureFormat::Rgba32Uint, usage))
        };
        self.textures.get_or_make(list, part.start, upload).clone()
    }

    /// A raster as a texture, uploaded on first use and kept for as long as the raster lives.
    pub fn upload_raster<T: Pod + Send + Sync>(&mut self, raster: &Raster<T>, format: TextureFormat) -> TextureView {
        let upload = || self.gpu.texture_of(&raster.texels, raster.size, (format, COPIED));
        self.textures.get_or_make(&raster.texels, 0, upload).clone()
    }

    /// One quad, until the caller adds a buffer and instances.
    pub fn draw(&mut self, program: &Program, fragment: &'static str, params: &impl Pod) -> Draw {
        let pipeline = self.render_pipeline(program, fragment);
        let groups = vec![self.uniforms.bind(&self.gpu, &pipeline.get_bind_group_layout(0), params)];
        Draw { pipeline, groups, buffer: None, indices: None, vertices: 4, instances: 1, scissor: None }
    }

    /// One quad for each item of a list. `None` if it is empty.
    pub fn draw_each<T: Pod + Send + Sync>(
        &mut self,
        list: &Shared<T>,
        program: &Program,
        fragment: &'static str,
        params: &impl Pod,
    ) -> Option<Draw> {
        if list.is_empty() {
            return None;
        }
        let buffer = Some(self.upload(list, 0..list.len(), Usage::VERTEX));
        Some(Draw { buffer, instances: list.len() as u32, ..self.draw(program, fragment, params) })
    }

    pub fn submit(&mut self) -> wgpu::SubmissionIndex {
        self.uniforms.upload(&self.gpu);
        self.buffers.sweep();
        self.textures.sweep();
        self.gpu.submit(self.commands.take().map(wgpu::CommandEncoder::finish))
    }
}

pub(super) struct Draw {
    pipeline: wgpu::RenderPipeline,
    groups: Vec<wgpu::BindGroup>,
    pub buffer: Option<Buffer>,
    /// With their count.
    pub indices: Option<(Buffer, u32)>,
    /// Of one instance, where there are no indices.
    pub vertices: u32,
    pub instances: u32,
    /// Left, top, width and height, in pixels.
    pub scissor: Option<[u32; 4]>,
}

impl Draw {
    /// Narrows its scissor, if it has one of its own.
    pub fn clip_to(&mut self, other: [u32; 4]) {
        let own = self.scissor.unwrap_or(other);
        let [left, top] = [0, 1].map(|side| own[side].max(other[side]));
        let [right, bottom] = [0, 1].map(|side| (own[side] + own[side + 2]).min(other[side] + other[side + 2]));
        self.scissor = Some([left, top, right.saturating_sub(left), bottom.saturating_sub(top)]);
    }

    /// Adds the next bind group.
    pub fn binding<'a>(mut self, gpu: &Gpu, resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>) -> Self {
        let layout = self.pipeline.get_bind_group_layout(self.groups.len() as u32);
        self.groups.push(bind_group(gpu, &layout, resources));
        self
    }
}

/// Records one render pass.
pub(super) fn record(context: &mut Context, target: &TextureView, load: wgpu::LoadOp<wgpu::Color>, draws: &[Draw]) {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    let attachment = wgpu::RenderPassColorAttachment { view: target, depth_slice: None, resolve_target: None, ops };
    let mut pass = context.encoder().begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    });
    for draw in draws.iter().filter(|draw| draw.scissor.is_none_or(|[.., width, height]| width > 0 && height > 0)) {
        pass.set_pipeline(&draw.pipeline);
        if let Some([left, top, width, height]) = draw.scissor {
            pass.set_scissor_rect(left, top, width, height);
        }
        (0..).zip(&draw.groups).for_each(|(index, group)| pass.set_bind_group(index, group, &[]));
        draw.buffer.iter().for_each(|buffer| pass.set_vertex_buffer(0, buffer.slice(..)));
        match &draw.indices {
            Some((indices, count)) => {
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..*count, 0, 0..draw.instances);
            }
            None => pass.draw(0..draw.vertices, 0..draw.instances),
        }
    }
}
