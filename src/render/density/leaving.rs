//! Adds the lines that have an end past the range of its axis, at their true slope.
//!
//! The transform only knows lines that cross the whole gap, and these leave through its top or its bottom. So each is
//! cut to the gap, those that then share both ends are counted together, and each count is drawn once. In a pixel
//! column a line adds an even run, which is noted at its two ends and summed afterwards, so steep lines cost no more.

use std::collections::HashMap;

use glam::{DVec2, dvec2};

use super::plan::{FRACTION_BITS, Job};
use crate::layout::{Rect, UNPLACED};

/// Ends are rounded to this share of a pixel across, since a steep line's weight depends on its width.
const STEPS_ACROSS: f32 = 4.0;

/// What the leaving lines of one class add, by their two ends inside the gap.
pub(super) type Leaving = HashMap<[u16; 4], u64, foldhash::fast::FixedState>;

/// `columns` holds the pixel columns of the job's gap, one after another.
pub(super) fn add(job: &Job, lines: &Leaving, columns: &mut [f32]) {
    let height = job.plan.height();
    let mut changes = vec![0.0_f64; job.plan.width * (height + 1)];
    for (&[from_x, from_y, to_x, to_y], &amount) in lines {
        let point = |x: u16, y: u16| dvec2(f64::from(x) / f64::from(STEPS_ACROSS), f64::from(y) + 0.5);
        note_runs(point(from_x, from_y), point(to_x, to_y), amount as f64, &mut changes, height);
    }
    for (column, changes) in columns.chunks_mut(height).zip(changes.chunks(height + 1)) {
        let mut sum = 0.0;
        for (count, change) in column.iter_mut().zip(changes) {
            sum += change;
            // Runs that have ended leave a trace of rounding.
            *count += if sum > 1e-6 { sum as f32 } else { 0.0 };
        }
    }
}

/// For each class.
pub(super) fn counted(job: &Job) -> Vec<Leaving> {
    let binning = &job.plan.binning;
    let gap = Rect::new(0.0, 0.0, job.plan.width as f32, binning.height as f32);
    let last_place = f64::from(UNPLACED - 1);
    let pixels_per_unit = f64::from(binning.height) / 65536.0 / f64::from(1 << FRACTION_BITS);
    let height = |side: usize, row: usize| {
        let place = match (&job.beyond[side], [job.left, job.right][side][row]) {
            (Some(units), UNPLACED) => f64::from(units[row]) * last_place,
            (None, UNPLACED) => f64::NAN,
            (_, place) => f64::from(place),
        };
        let [offset, per_value, per_order, _] = [binning.left, binning.right][side].map(f64::from);
        (offset + per_value * place + per_order * f64::from(job.order[row])) * pixels_per_unit
    };
    let mut counts = vec![Leaving::default(); job.class_count()];
    let is_leaving = |&row: &usize| job.left[row] == UNPLACED || job.right[row] == UNPLACED;
    let is_selected = |&row: &usize| job.mask.is_none_or(|mask| mask[row / 64] >> (row % 64) & 1 == 1);
    for row in (0..job.left.len()).filter(is_leaving).filter(is_selected) {
        let from = dvec2(0.0, height(0, row));
        let to = dvec2(gap.right.into(), height(1, row));
        let Some(ends) = (from + to).is_finite().then(|| gap.clip(from, to)).flatten() else { continue };
        let [from, to] = ends.map(|end| [(end.x * STEPS_ACROSS).round() as u16, end.y.min(gap.bottom - 0.5) as u16]);
        let amount = job.amounts.map_or(1, |amounts| u64::from(amounts[row]));
        let class = job.classes.map_or(0, |(classes, _)| usize::from(classes[row]));
        let Some(counts) = counts.get_mut(class) else { continue };
        *counts.entry([from[0], from[1], to[0], to[1]]).or_default() += amount;
    }
    counts
}

/// A line adds its amount to each column that it crosses, spread over the pixels that it passes there.
fn note_runs(from: DVec2, to: DVec2, amount: f64, changes: &mut [f64], height: usize) {
    let slope = (to.y - from.y) / (to.x - from.x);
    for x in (from.x as usize..to.x.ceil() as usize).filter(|_| to.x > from.x) {
        let across = [(x as f64).max(from.x), (x as f64 + 1.0).min(to.x)];
        let [a, b] = across.map(|at| ((from.y + (at - from.x) * slope) as usize).min(height - 1));
        let each = amount * (across[1] - across[0]) / (a.abs_diff(b) + 1) as f64;
        changes[x * (height + 1) + a.min(b)] += each;
        changes[x * (height + 1) + a.max(b) + 1] -= each;
    }
}
