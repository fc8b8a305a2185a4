//! Counts dots in compute shaders.

use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages as Usage;

use super::{Aim, Job};
use crate::render::context::Context;
use crate::render::dispatch::{BufferPair, Dispatch, ROWS_PER_WORKGROUP, copy_counts, row_chunks};
use crate::render::pipelines::{Shader, shader};

pub(in crate::render) const COUNT: Shader = shader!("splat");
pub(in crate::render) const SPREAD: Shader = shader!("spread");

/// Twin: `Params` in `shaders/spread.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::render) struct Spread {
    pub height: u32,
    pub stride: u32,
}

#[derive(Default)]
pub(super) struct Bins(BufferPair);

impl Bins {
    pub fn run(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        job: &Job,
        texture: &wgpu::Texture,
    ) {
        let [width, height] = job.size;
        let [bins, result] = &*self.0.of_at_least(&context.gpu, 4 * (width + 1) * job.stride);
        encoder.clear_buffer(bins, 0, None);
        let mut dispatches = Vec::new();
        for (aim, places) in &job.densities {
            for rows in row_chunks(aim.rows as usize) {
                let [a, b, c, d] = places.map(|places| context.upload(places, rows.clone(), Usage::STORAGE));
                let [mask, amounts] = context
                    .row_filters(job.mask, job.amounts, rows.clone())
                    .map(|list| list.unwrap_or_else(|| a.clone()));
                let (aim, workgroups) =
                    (Aim { rows: rows.len() as u32, ..*aim }, [rows.len().div_ceil(ROWS_PER_WORKGROUP), 1, 1]);
                dispatches.push(Dispatch::new(
                    context,
                    (&COUNT, "count"),
                    &aim,
                    &[bins, &a, &b, &c, &d, &mask, &amounts],
                    workgroups,
                ));
            }
        }
        let params = Spread { height: height as u32, stride: job.stride as u32 };
        dispatches.push(Dispatch::new(
            context,
            (&SPREAD, "spread"),
            &params,
            &[bins, result],
            [height.div_ceil(64), width, 1],
        ));
        Dispatch::record(&dispatches, encoder);
        copy_counts(encoder, result, job.stride, texture, [height, width]);
    }
}
