//! Groups jobs that the adapter can transform side by side, so that a level of all of them is one pass.

use super::plan::{Job, MOST_CELLS, Plan};
use crate::render::Gpu;

/// The rows of a buffer that is copied to a texture are multiples of so many words.
pub(super) const ROW_WORDS: usize = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize / 4;
/// A pass of this size costs far more than starting it does, so a larger batch would only take more memory.
const ENOUGH_CELLS: usize = 3 << 20;

/// Jobs with one plan between them. Each has a plane for each of its classes.
#[derive(Clone)]
pub(super) struct Batch<'a> {
    /// As wide as the widest job, and with the greatest reach.
    pub plan: Plan,
    /// Each with its first plane.
    pub jobs: Vec<(Job<'a>, usize)>,
    planes: usize,
}

/// Only the processor draws the lines that leave a gap early.
pub(super) fn can_run(gpu: &Gpu, job: &Job) -> bool {
    Batch::of(*job).fits(longest_side(gpu), MOST_CELLS) && !job.has_leaving_lines()
}

pub(super) fn longest_side(gpu: &Gpu) -> usize {
    gpu.device.limits().max_texture_dimension_2d as usize
}

/// No texture of a batch has a side over `longest`, unless that of one job has.
pub(super) fn batches<'a>(jobs: &[Job<'a>], longest: usize) -> Vec<Batch<'a>> {
    let mut batches: Vec<Batch> = Vec::new();
    for &job in jobs {
        let joined = batches.iter_mut().find_map(|batch| {
            let larger = batch.with(job).filter(|larger| larger.fits(longest, ENOUGH_CELLS))?;
            Some((batch, larger))
        });
        match joined {
            Some((batch, larger)) => *batch = larger,
            None => batches.push(Batch::of(job)),
        }
    }
    batches
}

impl<'a> Batch<'a> {
    fn of(job: Job<'a>) -> Self {
        Self { plan: job.plan, jobs: vec![(job, 0)], planes: job.class_count() }
    }

    /// `None` if sharing a plan would change the job's counts, or would add more than a quarter to the work.
    fn with(&self, job: Job<'a>) -> Option<Self> {
        // Further shifts and columns are only empty, but a further split or fold would blur the lines.
        let kind = |Job { plan, amounts, classes, .. }: &Job| {
            (plan.height(), plan.width.next_power_of_two(), plan.levels().len(), amounts.is_some(), classes.is_some())
        };
        if kind(&job) != kind(&self.jobs[0].0) {
            return None;
        }
        let mut larger = self.clone();
        larger.plan.width = self.plan.width.max(job.plan.width);
        larger.plan.binning.reach = self.plan.binning.reach.max(job.plan.binning.reach);
        larger.jobs.push((job, self.planes));
        larger.planes += job.class_count();
        let rows_apart: usize = larger.jobs.iter().map(|(job, _)| job.plan.rows() * job.class_count()).sum();
        (4 * larger.plan.rows() * larger.planes <= 5 * rows_apart).then_some(larger)
    }

    fn fits(&self, longest: usize, cells: usize) -> bool {
        let rows = self.plan.rows();
        rows.max(self.plan.height()).max(self.texels_across()) <= longest && rows * self.bin_stride() <= cells
    }

    /// In a row of a level.
    pub fn texels_across(&self) -> usize {
        self.plan.quarter() * self.planes
    }

    /// Words from one shift's bins to the next's.
    pub fn bin_stride(&self) -> usize {
        (4 * self.texels_across()).next_multiple_of(ROW_WORDS)
    }

    pub fn has_amounts(&self) -> bool {
        self.jobs[0].0.amounts.is_some()
    }

    pub fn has_classes(&self) -> bool {
        self.jobs[0].0.classes.is_some()
    }
}
