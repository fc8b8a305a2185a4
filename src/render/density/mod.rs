//! The density of every row's line, by binning and a fast Radon transform.
//!
//! Rasterizing a million lines takes seconds. But between two axes a line is only a start and a shift, so the rows
//! are counted into a table of those (`bin`), and the table is turned into pixel columns (`transform`), at a cost
//! that does not depend on the rows. WGSL does the same on a hardware adapter (`gpu`), equal but for rounding.

mod batch;
mod bin;
mod cpu;
mod gpu;
mod hue;
mod leaving;
mod plan;
#[cfg(test)]
mod tests;
mod transform;

use std::collections::{HashMap, HashSet};

pub(super) use self::bin::BLOCK;
use self::plan::{GapCells, Job, JobKey, MOST_CELLS, Plan};
#[cfg(test)]
pub(super) use self::{
    gpu::{BIN, HUE, Step, TRANSFORM, Tally},
    plan::Binning,
};
use super::Gpu;
use super::context::{Context, Draw};
use super::pipelines::{Program, shader};
use super::tone::{self, Cells, Patch, Stored};
use crate::marks::{Density, Viewport};
use crate::{Error, Result};

pub(super) const PROGRAM: Program = Program::strip(shader!("level", "tone", "density"));

choices! {
    /// Where rows are aggregated. On a software adapter, `Cpu` also paints the marks, which is quicker there.
    #[derive(Default)]
    Compute {
        /// On the GPU if there is one with compute shaders, and otherwise on the CPU.
        #[default]
        Auto = "auto",
        /// In WGSL compute shaders.
        Gpu = "gpu",
        /// In threads and vector instructions.
        Cpu = "cpu",
    }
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

impl Counts {
    /// Adds as much of a gap as lies in the picture.
    fn add<'a>(&mut self, grid: &GapCells, columns: impl Iterator<Item = &'a [f32]>, unit: f32) {
        for (x, column) in (grid.left..).zip(columns) {
            for (y, count) in (grid.top..).zip(column) {
                if (0..self.width as i32).contains(&x) && (0..self.height as i32).contains(&y) {
                    self.values[y as usize * self.width + x as usize] += count * unit;
                }
            }
        }
    }
}

/// Keeps each gap's counts for as long as the next frame wants the same ones.
#[derive(Default)]
pub(super) struct Aggregator {
    compute: Compute,
    /// A gap's pixel columns, one after another: the bits of counts, or hues.
    /// In a texture they are its rows, and counts are laid out as in `shaders/level.wgsl`.
    finished: HashMap<JobKey, Stored>,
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
            let cause = format!("{} lacks the compute shaders that counting on the GPU needs", gpu.description());
            return Err(Error::setting(message![cause; "use ", setting!("compute").with_value("cpu")]));
        }
        Ok(())
    }

    /// Counts whatever a frame needs that the last one did not.
    pub fn aggregate<'a>(&mut self, context: &mut Context, densities: impl Iterator<Item = &'a Density>) {
        let scale = context.view.pixels_per_point;
        let jobs = densities.flat_map(|density| {
            let is_on_adapter = self.is_on_adapter(&context.gpu, density, scale);
            let jobs = density.gaps.iter().flat_map(move |gap| Job::to_draw(density, gap, scale)).flatten();
            jobs.map(move |(job, _)| (job, is_on_adapter))
        });
        let jobs = jobs.collect();
        self.run(context, jobs);
    }

    pub fn is_on_adapter(&self, gpu: &Gpu, density: &Density, scale: f32) -> bool {
        let mut jobs = density.gaps.iter().flat_map(|gap| Job::to_draw(density, gap, scale)).flatten();
        self.compute(gpu) == Compute::Gpu && jobs.all(|(job, _)| batch::can_run(gpu, &job))
    }

    /// Each job is given with whether it is for the adapter.
    fn run(&mut self, context: &mut Context, mut jobs: Vec<(Job, bool)>) {
        let wanted: HashMap<JobKey, bool> =
            jobs.iter().map(|(job, is_on_adapter)| (job.key(), *is_on_adapter)).collect();
        let is_stale = |key: &JobKey, old: &mut Stored| wanted.get(key) != Some(&matches!(old, Stored::Texture(_)));
        let stale = self.finished.extract_if(is_stale).map(|(_, old)| old);
        let (mut spare_columns, mut spare_textures) = tone::spares(stale);
        // The longer jobs go first, and take the larger lists, so that the threads finish together.
        jobs.sort_by_key(|(job, _)| job.classes.is_some());
        spare_columns.sort_by_key(Vec::capacity);
        let mut seen = HashSet::new();
        jobs.retain(|(job, _)| !self.finished.contains_key(&job.key()) && seen.insert(job.key()));
        let (for_adapter, for_processor): (Vec<_>, Vec<_>) = jobs.into_iter().partition(|(_, is_on)| *is_on);

        let for_adapter = Vec::from_iter(for_adapter.into_iter().map(|(job, _)| job));
        let textures = self.gpu.run(context, &for_adapter, &mut spare_textures);
        self.finished.extend(textures.into_iter().map(|(key, texture)| (key, Stored::Texture(texture))));

        let with_list = |(job, _)| (job, spare_columns.pop().unwrap_or_default());
        let mut work = Vec::from_iter(for_processor.into_iter().map(with_list));
        self.cpu.run(&mut work);
        self.finished.extend(work.into_iter().map(|(job, columns)| (job.key(), Stored::Memory(columns))));
    }

    /// The gaps of a density that `aggregate` has seen, with the columns that `take` can use.
    fn patches<'a, T>(&'a self, density: &Density, scale: f32, take: fn(&'a Stored) -> Option<T>) -> Vec<Patch<T>> {
        let cells = |(job, cells): (Job, GapCells)| {
            let values = take(self.finished.get(&job.key())?)?;
            Some(Cells { values, size: [job.plan.width, job.plan.height()], side: cells.cell })
        };
        let patch = |gap| {
            let [counts, hues] = Job::to_draw(density, gap, scale);
            let (Job { plan, .. }, GapCells { left, top, right, bottom, .. }) = counts?;
            let height = plan.height() as f32;
            Some(Patch {
                rect: [left, top, right, bottom],
                counts: cells(counts?)?,
                hues: hues.and_then(cells).zip(density.classes.as_ref().map(|classes| classes.fallback)),
                table: density.tone.table(height, plan.width as f32 / height, density.amounts.unit),
                opacity: density.tone.opacity * gap.opacity,
            })
        };
        density.gaps.iter().filter_map(patch).collect()
    }

    /// Draws a density that is on the adapter.
    pub fn prepare(&self, context: &mut Context, density: &Density) -> Vec<Draw> {
        let scale = context.view.pixels_per_point;
        let patches = self.patches(density, scale, |own| if let Stored::Texture(own) = own { Some(own) } else { None });
        patches.iter().map(|patch| tone::prepare(context, &PROGRAM, patch)).collect()
    }

    /// The gaps of one that is in memory.
    pub fn in_memory(&self, density: &Density, scale: f32) -> Vec<Patch<&[u32]>> {
        self.patches(density, scale, |own| if let Stored::Memory(own) = own { Some(own.as_slice()) } else { None })
    }

    /// Reads a density's counts back, at one count to a pixel.
    pub fn count(&mut self, context: &mut Context, density: &Density, viewport: Viewport) -> Result<Counts> {
        self.check(&context.gpu)?;
        let (width, height) = (viewport.width() as usize, viewport.height() as usize);
        let mut counts = Counts { width, height, values: vec![0.0; width * height] };
        let mut gaps = Vec::new();
        for gap in &density.gaps {
            let Some(grid) = GapCells::covering(density, &gap.span, viewport.scale()) else { continue };
            let job = Job::counts(density, gap, Plan::new(&grid, &gap.span, viewport.scale()));
            if job.plan.cells() > 8 * MOST_CELLS {
                let cause = format!("{width}x{height} is too large for counts");
                return Err(Error::setting(message![cause; "choose a smaller ", setting!("size")]));
            }
            gaps.push((job, grid));
        }
        // Tables that are larger than any that is drawn are made one at a time, to spare memory.
        let are_small = gaps.iter().all(|(job, _)| job.plan.cells() <= MOST_CELLS);
        for gaps in gaps.chunks(if are_small { usize::MAX } else { 1 }) {
            let gpu = context.gpu.clone();
            let is_on_adapter = |job: &Job| self.compute(&gpu) == Compute::Gpu && batch::can_run(&gpu, job);
            let jobs = gaps.iter().map(|(job, _)| (*job, is_on_adapter(job))).collect();
            self.run(context, jobs);
            context.submit();
            for (job, grid) in gaps {
                let columns: Vec<f32> = match &self.finished[&job.key()] {
                    Stored::Memory(columns) => bytemuck::pod_collect_to_vec(columns),
                    Stored::Texture(texture) => gpu::read_counts(&gpu, texture, &job.plan)?,
                };
                counts.add(grid, columns.chunks_exact(job.plan.height()), density.amounts.unit);
            }
        }
        Ok(counts)
    }
}
