//! Aggregates on the processor, one job to a thread.
//!
//! Under a brush a job's bins are kept. The brush's next step then costs the rows that it changes, and not all of them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::bin::Bins;
use super::hue::Tallies;
use super::leaving::{self, Leavers};
use super::plan::{Binning, BinsKey, Job, RowsKey};
use super::transform::{Lines, transform};
use crate::marks::Shared;

/// A changed row is fetched from all over, and costs about so many that are read in order.
const COST_OF_A_CHANGE: usize = 6;

/// One thread's tables. They are kept, since fresh memory would cost more than the transform does.
#[derive(Default)]
struct Scratch {
    bins: Bins,
    tables: Vec<Lines>,
    columns: Vec<f32>,
    tallies: Tallies,
}

/// Bins with the mask that they were counted under.
type Brushed = (Bins, Shared<u64>);

#[derive(Default)]
pub(super) struct Workers {
    idle: Mutex<Vec<Scratch>>,
    brushed: Mutex<HashMap<BinsKey, Brushed>>,
    leavers: Mutex<HashMap<RowsKey, Arc<Leavers>>>,
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Workers {
    /// Gives each job its pixel columns, one after another: the bits of counts, or hues.
    pub fn run(&self, work: &mut [(Job, Vec<u32>)]) {
        if work.is_empty() {
            return;
        }
        let keys: Vec<BinsKey> = work.iter().map(|(job, _)| job.bins_key()).collect();
        let stale = locked(&self.brushed).extract_if(|key, _| !keys.contains(key)).map(|(_, (bins, _))| bins).collect();
        let stale: Mutex<Vec<Bins>> = Mutex::new(stale);
        locked(&self.leavers).retain(|known, _| keys.iter().any(|(_, rows)| rows == known));
        work.iter_mut().par_bridge().for_each(|(job, result)| {
            let mut scratch = locked(&self.idle).pop().unwrap_or_default();
            let binning = scratch.lay_out(job);
            let table = scratch.tables[0].extent();
            let leavers = job.has_leaving_lines().then(|| self.leavers_of(job));
            match job.mask.filter(|_| job.amounts.is_none()) {
                None => {
                    let mut bins = std::mem::take(&mut scratch.bins);
                    bins.count(job, &binning, table);
                    scratch.transform(job, &bins, leavers.as_deref(), result);
                    scratch.bins = bins;
                }
                Some(mask) => {
                    let earlier = locked(&self.brushed).remove(&job.bins_key());
                    let (mut bins, before) = match earlier {
                        Some((bins, before)) => (bins, Some(before)),
                        None => (locked(&stale).pop().unwrap_or_default(), None),
                    };
                    match (before, job.step) {
                        (Some(before), Some(step)) if step.before == before.id() => {
                            bins.change(job, &binning, &step.changes, &step.places)
                        }
                        (Some(before), _) if changes(&before, mask) * COST_OF_A_CHANGE < job.left.len() => {
                            bins.follow(job, &binning, &before, mask)
                        }
                        _ => bins.count(job, &binning, table),
                    }
                    scratch.transform(job, &bins, leavers.as_deref(), result);
                    locked(&self.brushed).insert(job.bins_key(), (bins, mask.clone()));
                }
            }
            locked(&self.idle).push(scratch);
        });
    }

    fn leavers_of(&self, job: &Job) -> Arc<Leavers> {
        let (_, key) = job.bins_key();
        let known = locked(&self.leavers).get(&key).cloned();
        let leavers = known.unwrap_or_else(|| Leavers::of(job).into());
        locked(&self.leavers).insert(key, leavers.clone());
        leavers
    }
}

#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn changes(before: &[u64], after: &[u64]) -> usize {
    let mut changes = 0;
    for (before, after) in before.iter().zip(after) {
        changes += (before ^ after).count_ones() as usize;
    }
    changes
}

impl Scratch {
    /// Readies the tables for a job, and says where in the first one its rows go.
    fn lay_out(&mut self, job: &Job) -> Binning {
        let levels = job.plan.levels();
        self.tables.resize_with(self.tables.len().max(levels.len()), Lines::default);
        for (table, level) in self.tables.iter_mut().zip(&levels) {
            table.reset(level.reach, job.plan.padded_height());
        }
        let first = &self.tables[0];
        Binning { stride: first.stride() as i32, first_cell: first.first_cell() as i32, ..job.plan.binning }
    }

    fn transform(&mut self, job: &Job, bins: &Bins, leavers: Option<&Leavers>, result: &mut Vec<u32>) {
        let levels = job.plan.levels();
        let height = job.plan.height();
        let leaving = leavers.map(|leavers| leaving::bundles(job, leavers));
        let tables = &mut self.tables;
        let mut columns_of = |class: usize, columns: &mut [f32]| {
            let table = class * bins.table..(class + 1) * bins.table;
            tables[0].read_bins(&bins.cells[table.clone()], bins.carries.get(table).unwrap_or_default());
            transform(tables, &levels[1..], columns, height);
            leaving.iter().for_each(|bundles| leaving::add(&bundles[class], columns, height));
        };
        result.resize(job.plan.width * height, 0);
        let Some((_, hues)) = job.classes else { return columns_of(0, bytemuck::cast_slice_mut(result)) };
        self.columns.resize(result.len(), 0.0);
        self.tallies.reset(result.len());
        for class in 0..hues.classes() {
            columns_of(class, &mut self.columns);
            self.tallies.add(class, hues, &self.columns, height);
        }
        self.tallies.finish(hues, job.overlay, result);
    }
}
