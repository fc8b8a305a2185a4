//! The density of every row's line, by binning and a fast Radon transform.
//!
//! Rasterizing a million lines takes seconds. But between two axes a line is only a start and a shift, so the rows
//! are counted into a table of those (`bin`), and the table is turned into pixel columns (`transform`), at a cost
//! that does not depend on the rows. WGSL does the same on a hardware adapter (`gpu`), equal but for rounding.

mod bin;
mod cpu;
mod gpu;
mod leaving;
mod plan;
#[cfg(test)]
mod tests;
mod transform;

use std::collections::HashMap;

pub(super) use self::bin::{BLOCK, for_each_row};
use self::plan::{GapCells, Job, JobKey, MOST_CELLS, Plan};
#[cfg(test)]
pub(super) use self::{
    gpu::{BIN, Step, TRANSFORM},
    plan::Binning,
};
use super::context::{Context, Draw};
use super::offscreen::Readback;
use super::{Gpu, tone};
use crate::marks::{Density, Tone, Viewport};
use crate::{Error, Result};

/// Where rows are aggregated. Drawing always goes through wgpu.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Compute {
    /// On the adapter if it is hardware with compute shaders, and otherwise on the processor.
    #[default]
    Auto,
    /// In WGSL compute shaders.
    Gpu,
    /// In threads and vector instructions.
    Cpu,
}

/// How many rows cross each pixel. Each row adds a total of 1, or its weight, to every pixel column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counts {
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// Row by row, from the top.
    pub values: Vec<f32>,
}

/// Keeps each gap's counts for as long as the next frame wants the same ones.
#[derive(Default)]
pub(super) struct Aggregator {
    compute: Compute,
    /// A texture's rows are the gap's pixel columns.
    finished: HashMap<JobKey, wgpu::Texture>,
    cpu: cpu::Workers,
    gpu: gpu::Levels,
}

impl Aggregator {
    pub fn new(compute: Compute) -> Self {
        Self { compute, ..Self::default() }
    }

    pub fn compute(&self, gpu: &Gpu) -> Compute {
        match self.compute {
            Compute::Auto if gpu.is_software() || !gpu.has_compute() => Compute::Cpu,
            Compute::Auto => Compute::Gpu,
            chosen => chosen,
        }
    }

    /// Refuses a choice that the adapter cannot honour. Dots are counted where lines are, so it speaks for both.
    pub fn check(&self, gpu: &Gpu) -> Result<()> {
        if self.compute == Compute::Gpu && !gpu.has_compute() {
            return Err(Error::setting(format!(
                "{} lacks the compute shaders that --compute gpu needs; use --compute cpu or auto",
                gpu.description()
            )));
        }
        Ok(())
    }

    /// Counts whatever a frame needs that the last one did not.
    pub fn aggregate<'a>(
        &mut self,
        context: &mut Context,
        encoder: &mut wgpu::CommandEncoder,
        densities: impl Iterator<Item = &'a Density>,
    ) {
        let scale = context.view.pixels_per_point;
        let gaps = densities.flat_map(|density| density.gaps.iter().map(move |gap| (density, gap)));
        let jobs = gaps.flat_map(|(density, gap)| {
            let plan = Plan::to_draw(density, &gap.span, scale).map(|(plan, _)| plan);
            density.planes.iter().filter_map(move |plane| Some(Job::new(density, gap, plane, plan?)))
        });
        self.run(context, encoder, self.compute(&context.gpu), jobs.collect());
    }

    fn run(&mut self, context: &mut Context, encoder: &mut wgpu::CommandEncoder, compute: Compute, jobs: Vec<Job>) {
        let wanted: HashMap<JobKey, Job> = jobs.into_iter().map(|job| (job.key(), job)).collect();
        let mut spare: Vec<_> =
            self.finished.extract_if(|key, _| !wanted.contains_key(key)).map(|(_, old)| old).collect();
        let mut work = Vec::new();
        for (key, job) in wanted {
            self.finished.entry(key).or_insert_with(|| {
                // Rounding up lets a gap that changes width keep its texture.
                let size = [job.plan.height() as u32, job.plan.width.next_multiple_of(64) as u32];
                let texture = tone::texture_for_counts(&context.gpu, &mut spare, size);
                work.push((job, texture.clone()));
                texture
            });
        }
        // Only the processor draws the lines that leave a gap early.
        let (on_adapter, on_processor): (Vec<_>, Vec<_>) =
            work.into_iter().partition(|(job, _)| compute == Compute::Gpu && !job.has_leaving_lines());
        on_adapter.iter().for_each(|(job, texture)| self.gpu.run(context, encoder, job, texture));
        self.cpu.run(&context.gpu, &on_processor);
    }

    /// Draws a density that `aggregate` has seen.
    pub fn prepare(&self, context: &mut Context, density: &Density) -> Vec<Draw> {
        let reader = tone::reader(density.tone.hue);
        let draws = density.gaps.iter().filter_map(|gap| {
            let (plan, grid) = Plan::to_draw(density, &gap.span, context.view.pixels_per_point)?;
            let planes = density.planes.iter().map(|plane| {
                let texture = self.finished.get(&Job::new(density, gap, plane, plan).key())?;
                Some((texture.create_view(&Default::default()), plane.unit))
            });
            let patch = tone::Patch {
                reader,
                planes: &planes.collect::<Option<Vec<_>>>()?,
                rect: [grid.left, grid.top, grid.right, grid.bottom].map(|pixel| pixel as f32),
                pixels_per_texel: grid.cell as f32,
                height: plan.height() as f32,
                faintest: plan.width as f32 / plan.height() as f32,
            };
            Some(tone::prepare(context, &patch, &Tone { opacity: density.tone.opacity * gap.opacity, ..density.tone }))
        });
        draws.collect()
    }

    /// Reads a density's first plane back, at one count to a pixel.
    pub fn count(&mut self, context: &mut Context, density: &Density, viewport: Viewport) -> Result<Counts> {
        self.check(&context.gpu)?;
        let (width, height) = (viewport.width() as usize, viewport.height() as usize);
        let mut counts = Counts { width, height, values: vec![0.0; width * height] };
        for gap in &density.gaps {
            let Some(grid) = GapCells::covering(density, &gap.span, viewport.scale()) else { continue };
            let job = Job::new(density, gap, &density.planes[0], Plan::new(&grid, &gap.span, viewport.scale()));
            let (key, plan) = (job.key(), job.plan);
            if plan.cells() > 8 * MOST_CELLS {
                return Err(Error::setting(format!(
                    "{width}x{height} is too large for counts; choose a smaller --size"
                )));
            }
            let compute = if plan.cells() > MOST_CELLS { Compute::Cpu } else { self.compute(&context.gpu) };
            let mut encoder = context.gpu.device.create_command_encoder(&Default::default());
            self.run(context, &mut encoder, compute, vec![job]);
            context.submit(encoder);
            let size = [plan.height() as u32, plan.width as u32];
            let columns: Vec<f32> =
                bytemuck::pod_collect_to_vec(&Readback::start(&context.gpu, &self.finished[&key], size).finish()?);
            for (x, column) in (grid.left..).zip(columns.chunks_exact(plan.height())) {
                for (y, count) in (grid.top..).zip(column) {
                    if (0..width as i32).contains(&x) && (0..height as i32).contains(&y) {
                        counts.values[y as usize * width + x as usize] += count * density.planes[0].unit;
                    }
                }
            }
        }
        Ok(counts)
    }
}
