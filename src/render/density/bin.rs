//! Counts rows by the pixel where they enter a gap and by how far they shift. Twin: `shaders/bin.wgsl`.
//!
//! Cells are worked out for a block of rows in vector instructions, and only then counted, one at a time.

use multiversion::multiversion;

use super::plan::{Binning, FRACTION_BITS, Job};
use crate::layout::UNPLACED;

/// A multiple of the 64 rows in a word of the mask, and small enough to stay in the first cache.
pub(in crate::render) const BLOCK: usize = 1024;
/// Rows with a missing end are counted in the first cells, which belong to no line. Spreading them over several
/// keeps one addition from waiting for the last.
pub(super) const WASTE_CELLS: usize = 16;

/// Adds the job's rows to `bins`. Sums that pass 32 bits carry into `carries`, which grows to fit if they do.
pub(super) fn bin(job: &Job, binning: &Binning, bins: &mut [u32], carries: &mut Vec<u32>) {
    let mut cells = [0; BLOCK];
    for first in (0..job.left.len()).step_by(BLOCK) {
        let rows = first..job.left.len().min(first + BLOCK);
        let mask = job.mask.map(|mask| &mask[first / 64..rows.end.div_ceil(64)]);
        if mask.is_some_and(|words| words.iter().all(|&word| word == 0)) {
            continue;
        }
        let cells = &mut cells[..rows.len()];
        locate(binning, &job.left[rows.clone()], &job.right[rows.clone()], &job.order[rows.clone()], cells);
        match job.amounts {
            None => for_each_row(cells, mask, |_, cell| bins[cell] = bins[cell].wrapping_add(1)),
            Some(amounts) => for_each_row(cells, mask, |row, cell| {
                let carried;
                (bins[cell], carried) = bins[cell].overflowing_add(amounts[first + row]);
                if carried {
                    carries.resize(bins.len(), 0);
                    carries[cell] += 1;
                }
            }),
        }
    }
    bins[..WASTE_CELLS].fill(0);
}

#[inline(always)]
pub(in crate::render) fn for_each_row(cells: &[u32], mask: Option<&[u64]>, mut add: impl FnMut(usize, usize)) {
    let Some(mask) = mask else {
        return cells.iter().enumerate().for_each(|(row, &cell)| add(row, cell as usize));
    };
    for (index, mut word) in mask.iter().copied().enumerate() {
        while word != 0 {
            let row = index * 64 + word.trailing_zeros() as usize;
            add(row, cells[row] as usize);
            word &= word - 1;
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn locate(binning: &Binning, left: &[u16], right: &[u16], order: &[u16], cells: &mut [u32]) {
    let plan = *binning;
    let level = plan.first_cell + plan.reach * plan.stride;
    for (index, (((cell, &left), &right), &order)) in (0_u32..).zip(cells.iter_mut().zip(left).zip(right).zip(order)) {
        let (at_left, at_right) = (height(plan.left, left, order), height(plan.right, right, order));
        let start = pixel(plan.left, at_left, at_right - at_left, plan.height);
        let end = pixel(plan.right, at_right, at_right - at_left, plan.height);
        let shift = ((end - start) * plan.stretch + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS;
        let is_whole = (left != UNPLACED) & (right != UNPLACED);
        *cell = if is_whole { (level + shift * plan.stride + start) as u32 } else { index % WASTE_CELLS as u32 };
    }
}

#[inline(always)]
fn height([offset, per_value, per_order, _]: [i32; 4], value: u16, order: u16) -> i32 {
    offset.wrapping_add(per_value * i32::from(value)).wrapping_add(per_order * i32::from(order)) >> FRACTION_BITS
}

#[inline(always)]
fn pixel([.., overhang]: [i32; 4], here: i32, climb: i32, pixels: i32) -> i32 {
    ((here + (climb.wrapping_mul(overhang) >> FRACTION_BITS)).clamp(0, 0xffff) * pixels) >> 16
}
