//! Counts and shades dots in compute shaders.

use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages as Usage;

use super::{Aim, Job, shade};
use crate::marks::TONE_STEPS;
use crate::render::context::Context;
use crate::render::dispatch::{Dispatch, WorkBuffer, copy_rows, row_chunks};
use crate::render::pipelines::{Shader, shader};

pub(in crate::render) const COUNT: Shader = shader!("splat");
pub(in crate::render) const SHADE: Shader = shader!("shade");

/// Twin: `Params` in `shaders/shade.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Shading {
    pub size: [u32; 2],
    pub stride: u32,
    pub classes: u32,
    pub mean_steps: f32,
    pub first_step: i32,
    pub first_context_step: i32,
}

#[derive(Default)]
pub(super) struct Bins {
    bins: WorkBuffer,
    pixels: WorkBuffer,
}

impl Bins {
    pub fn run(&mut self, context: &mut Context, job: &Job, shader: &shade::Shader, texture: &wgpu::Texture) {
        let [width, height] = job.size;
        let plane_bytes = 4 * (height + 1) * job.stride;
        let bins = self.bins.of_at_least(&context.gpu, plane_bytes * job.planes());
        let pixels = self.pixels.of_at_least(&context.gpu, plane_bytes);
        context.encoder().clear_buffer(&bins, 0, Some((plane_bytes * job.planes()) as u64));
        let mut dispatches = Vec::new();
        for (dots, aim) in job.splat.densities.iter().zip(&job.aims) {
            for chunk in row_chunks(dots.from.len()) {
                // A list that the dots lack is never read, so any other can stand in for it.
                let [amounts, bows] = [&dots.amounts, &dots.bows].map(|list| list.as_ref().unwrap_or(&dots.looks));
                let lists = [&dots.from, &dots.to, &dots.looks, amounts, bows];
                let [from, to, looks, amounts, bows] =
                    lists.map(|list| context.upload(list, chunk.clone(), Usage::STORAGE));
                let aim = Aim { dots: chunk.len() as u32, ..*aim };
                let buffers = [&bins, &from, &to, &looks, &amounts, &bows].map(wgpu::Buffer::as_entire_binding);
                let workgroups = [chunk.len().div_ceil(256), 1, 1];
                dispatches.push(Dispatch::new(context, (&COUNT, "count"), &aim, buffers, workgroups));
            }
        }
        let params = Shading {
            size: job.size.map(|cells| cells as u32),
            stride: job.stride as u32,
            classes: shader.classes as u32,
            mean_steps: shader.mean_steps,
            first_step: shader.table.first,
            first_context_step: shader.context.as_ref().map_or(0, |table| table.first),
        };
        let of_context = shader.context.as_ref().map_or([0; TONE_STEPS], |table| table.plain);
        let tables = [&shader.table.plain[..], &shader.table.strengths, &of_context, &*shader.hues].concat();
        let tables = context.gpu.buffer_of(bytemuck::cast_slice(&tables), Usage::STORAGE);
        let workgroups = [width.div_ceil(64), height, 1];
        let buffers = [&bins, &tables, &pixels].map(wgpu::Buffer::as_entire_binding);
        dispatches.push(Dispatch::new(context, (&SHADE, "shade"), &params, buffers, workgroups));
        Dispatch::record(context, &dispatches);
        copy_rows(context, &pixels, job.stride, texture, job.size);
    }
}
