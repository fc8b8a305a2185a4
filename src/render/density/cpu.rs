//! Aggregates on the processor, one gap to a thread.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::bin::bin;
use super::leaving;
use super::plan::{Binning, Job};
use super::transform::{Lines, transform};
use crate::render::Gpu;

/// One thread's tables. They are kept, since fresh memory would cost more than the transform does.
#[derive(Default)]
struct Scratch {
    tables: Vec<Lines>,
    columns: Vec<f32>,
}

#[derive(Default)]
pub(super) struct Workers {
    idle: Mutex<Vec<Scratch>>,
}

impl Workers {
    pub fn run(&self, gpu: &Gpu, work: &[(Job, wgpu::Texture)]) {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        work.par_iter().with_max_len(1).for_each(|(job, texture)| {
            let mut scratch = idle().pop().unwrap_or_default();
            scratch.aggregate(job);
            let size = [job.plan.height() as u32, job.plan.width as u32];
            gpu.write_texture(texture, [0, 0], size, bytemuck::cast_slice(&scratch.columns));
            idle().push(scratch);
        });
    }
}

impl Scratch {
    fn aggregate(&mut self, job: &Job) {
        let plan = &job.plan;
        let levels = plan.levels();
        self.tables.resize_with(self.tables.len().max(levels.len()), Lines::default);
        for (table, level) in self.tables.iter_mut().zip(&levels) {
            table.reset(level.reach, plan.padded_height());
        }
        let bins = &mut self.tables[0];
        let binning = Binning { stride: bins.stride() as i32, first_cell: bins.first_cell() as i32, ..plan.binning };
        let mut carries = Vec::new();
        bin(job, &binning, bytemuck::cast_slice_mut(&mut bins.cells), &mut carries);
        bins.read_bins(&carries);
        self.columns.resize(plan.width * plan.height(), 0.0);
        transform(&mut self.tables, &levels[1..], &mut self.columns, plan.height());
        if job.has_leaving_lines() {
            leaving::add(job, &mut self.columns);
        }
    }
}
