//! What every pass works with, and the draws that it hands back.

use std::collections::HashMap;
use std::ops::Range;

use bytemuck::Pod;

use super::Gpu;
use super::pipelines::{Pipelines, Program, Target};
use super::rasters::Rasters;
use super::uniforms::{Surface, Uniforms, bind_group};
use crate::layout::UNPLACED;
use crate::marks::{Liveness, Shared};

pub(super) struct Context {
    pub gpu: Gpu,
    pub view: Surface,
    pub target: Target,
    pub pipelines: Pipelines,
    pub uniforms: Uniforms,
    pub rasters: Rasters,
    /// By a list's id and the first item uploaded.
    uploaded: HashMap<(u64, usize), (wgpu::Buffer, Liveness)>,
    places: HashMap<(u64, usize), (wgpu::TextureView, Liveness)>,
}

impl Context {
    pub fn new(gpu: Gpu) -> Self {
        let blend = wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING;
        let target = Target { format: wgpu::TextureFormat::Rgba8Unorm, blend };
        let (view, pipelines, uniforms, rasters, uploaded, places) = Default::default();
        Self { gpu, view, target, pipelines, uniforms, rasters, uploaded, places }
    }

    /// A part of a list, uploaded on first use and kept for as long as the list lives.
    pub fn upload<T: Pod + Send + Sync>(
        &mut self,
        list: &Shared<T>,
        part: Range<usize>,
        usage: wgpu::BufferUsages,
    ) -> wgpu::Buffer {
        let entry = self.uploaded.entry((list.id(), part.start));
        entry
            .or_insert_with(|| (self.gpu.buffer_of(bytemuck::cast_slice(&list[part]), usage), list.liveness()))
            .0
            .clone()
    }

    /// The same for compact places, as a storage texture with eight to a texel.
    pub fn upload_places(&mut self, list: &Shared<u16>, part: Range<usize>) -> wgpu::TextureView {
        const PLACES_ACROSS: usize = 2048;
        let upload = || {
            let mut places = list[part.clone()].to_vec();
            places.resize(part.len().max(1).next_multiple_of(8 * PLACES_ACROSS), UNPLACED);
            let size = [PLACES_ACROSS, places.len() / 8 / PLACES_ACROSS].map(|side| side as u32);
            let usage = wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_DST;
            let texture = self.gpu.texture(size, wgpu::TextureFormat::Rgba32Uint, usage);
            self.gpu.write_texture(&texture, [0, 0], size, bytemuck::cast_slice(&places));
            (texture.create_view(&Default::default()), list.liveness())
        };
        self.places.entry((list.id(), part.start)).or_insert_with(upload).0.clone()
    }

    pub fn vertices<T: Pod + Send + Sync>(&mut self, list: &Shared<T>) -> wgpu::Buffer {
        self.upload(list, 0..list.len(), wgpu::BufferUsages::VERTEX)
    }

    /// One quad, until the caller adds buffers and instances.
    pub fn draw(&mut self, program: &Program, fragment: &'static str, params: &impl Pod) -> Draw {
        let pipeline = self.pipelines.drawing(&self.gpu, program, fragment, self.target);
        let params = self.uniforms.bind(&self.gpu, &pipeline.get_bind_group_layout(0), params);
        Draw {
            pipeline,
            groups: vec![params],
            buffers: Vec::new(),
            indices: None,
            vertices: 4,
            instances: 1,
            scissor: None,
        }
    }

    pub fn submit(&mut self, encoder: wgpu::CommandEncoder) -> wgpu::SubmissionIndex {
        self.uniforms.upload(&self.gpu);
        self.rasters.sweep();
        self.uploaded.retain(|_, (_, list)| list.is_alive());
        self.places.retain(|_, (_, list)| list.is_alive());
        self.gpu.submit([encoder.finish()])
    }
}

pub(super) struct Draw {
    pipeline: wgpu::RenderPipeline,
    groups: Vec<wgpu::BindGroup>,
    pub buffers: Vec<wgpu::Buffer>,
    /// With their count.
    pub indices: Option<(wgpu::Buffer, u32)>,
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
pub(super) fn record(
    encoder: &mut wgpu::CommandEncoder,
    target: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
    draws: &[Draw],
) {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    let attachment = wgpu::RenderPassColorAttachment { view: target, depth_slice: None, resolve_target: None, ops };
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    });
    for draw in draws.iter().filter(|draw| draw.scissor.is_none_or(|[.., width, height]| width > 0 && height > 0)) {
        pass.set_pipeline(&draw.pipeline);
        if let Some([left, top, width, height]) = draw.scissor {
            pass.set_scissor_rect(left, top, width, height);
        }
        (0..).zip(&draw.groups).for_each(|(index, group)| pass.set_bind_group(index, group, &[]));
        (0..).zip(&draw.buffers).for_each(|(slot, buffer)| pass.set_vertex_buffer(slot, buffer.slice(..)));
        match &draw.indices {
            Some((indices, count)) => {
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..*count, 0, 0..draw.instances);
            }
            None => pass.draw(0..draw.vertices, 0..draw.instances),
        }
    }
}
