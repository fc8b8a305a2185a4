//! Counts rows by the pixel where they enter a gap and by how far they shift. Twin: `shaders/bin.wgsl`.
//!
//! Cells are worked out for a block of rows in vector instructions, and only then counted, one at a time.

use std::borrow::Cow;

use multiversion::multiversion;

use super::plan::{Binning, FRACTION_BITS, Job};
use crate::data::rows_in;
use crate::layout::UNPLACED;
use crate::marks::Shared;

/// A multiple of the 64 rows in a word of the mask, and small enough to stay in the first cache.
pub(in crate::render) const BLOCK: usize = 1024;
/// Rows with a missing end are counted in the first cells, which belong to no line. Spreading them over several
/// keeps one addition from waiting for the last.
const WASTE_CELLS: usize = 16;

/// One table of counts for each class.
#[derive(Default)]
pub(super) struct Bins {
    pub cells: Vec<u32>,
    /// The upper halves of sums that pass 32 bits. Empty if none does.
    pub carries: Vec<u32>,
    /// How many cells a table has.
    pub table: usize,
}

impl Bins {
    /// Counts the job's rows afresh.
    pub fn count(&mut self, job: &Job, binning: &Binning, table: usize) {
        self.table = table;
        self.carries.clear();
        self.cells.clear();
        self.cells.resize(table * job.class_count(), 0);
        let mut cells = [0; BLOCK];
        for first in (0..job.left.len()).step_by(BLOCK) {
            let rows = first..job.left.len().min(first + BLOCK);
            let mask = job.mask.map(|mask| &mask[first / 64..rows.end.div_ceil(64)]);
            if mask.is_some_and(|words| words.iter().all(|&word| word == 0)) {
                continue;
            }
            let cells = self.locate_block(job, binning, first, &mut cells);
            let Self { cells: bins, carries, .. } = self;
            let bins = bins.as_mut_slice();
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
    }

    /// Goes from the rows of one mask to those of another, at the cost of the rows that differ. None has an amount.
    pub fn follow(&mut self, job: &Job, binning: &Binning, before: &[u64], after: &[u64]) {
        /// From so many changed rows on, it is quicker to locate a whole block than to fetch those rows.
        const MANY: u32 = BLOCK as u32 / 16;
        let mut changed = Vec::new();
        let mut cells = [0; BLOCK];
        let blocks = before.chunks(BLOCK / 64).zip(after.chunks(BLOCK / 64)).zip((0..).step_by(BLOCK));
        for ((before, after), first) in blocks.filter(|((before, after), _)| before != after) {
            // The rows that have come, and those that have gone.
            let mut masks = [[0; BLOCK / 64]; 2];
            for (word, (before, after)) in before.iter().zip(after).enumerate() {
                masks[0][word] = after & !before;
                masks[1][word] = before & !after;
            }
            if masks.as_flattened().iter().map(|word| word.count_ones()).sum::<u32>() < MANY {
                for (mask, change) in masks.iter().zip([1, -1]) {
                    changed.extend(rows_in(mask).map(|row| ((first + row) as u32, change)));
                }
                continue;
            }
            let cells = self.locate_block(job, binning, first, &mut cells);
            for (mask, change) in masks.iter().zip([1, -1]) {
                for_each_row(cells, Some(mask), |_, cell| {
                    self.cells[cell] = self.cells[cell].wrapping_add_signed(change)
                });
            }
        }
        changed.chunks(BLOCK).for_each(|changed| self.change(job, binning, changed, &[]));
    }

    /// The cell of each row in the block that starts at the `first`.
    fn locate_block<'a>(&self, job: &Job, binning: &Binning, first: usize, cells: &'a mut [u32; BLOCK]) -> &'a [u32] {
        let rows = first..job.left.len().min(first + BLOCK);
        let cells = &mut cells[..rows.len()];
        locate(binning, &job.left[rows.clone()], &job.right[rows.clone()], &job.order[rows.clone()], cells);
        if let Some((classes, _)) = job.classes {
            classify(&classes[rows], job.class_count() as u32, self.table as u32, cells);
        }
        cells
    }

    /// Adds and removes rows. `known` are their places on some axes, which then need not be fetched.
    pub fn change(&mut self, job: &Job, binning: &Binning, changed: &[(u32, i32)], known: &[(u64, Vec<u16>)]) {
        let places_on = |axis: &Shared<u16>| match known.iter().find(|(id, _)| *id == axis.id()) {
            Some((_, places)) => Cow::Borrowed(&places[..]),
            None => changed.iter().map(|&(row, _)| axis[row as usize]).collect(),
        };
        let [left, right] = [places_on(job.left), places_on(job.right)];
        let order = (job.order.id() != job.left.id()).then(|| places_on(job.order));
        let mut cells = vec![0; changed.len()];
        locate(binning, &left, &right, order.as_ref().unwrap_or(&left), &mut cells);
        if let Some((classes, _)) = job.classes {
            let classes = Vec::from_iter(changed.iter().map(|&(row, _)| classes[row as usize]));
            classify(&classes, job.class_count() as u32, self.table as u32, &mut cells);
        }
        for (&cell, &(_, change)) in cells.iter().zip(changed) {
            self.cells[cell as usize] = self.cells[cell as usize].wrapping_add_signed(change);
        }
    }
}

#[inline(always)]
fn for_each_row(cells: &[u32], mask: Option<&[u64]>, mut add: impl FnMut(usize, usize)) {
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

/// Moves each cell to the table of its row's class.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn classify(classes: &[u8], count: u32, table: u32, cells: &mut [u32]) {
    for (cell, &class) in cells.iter_mut().zip(classes) {
        *cell = if u32::from(class) < count { *cell + u32::from(class) * table } else { 0 };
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
        // A mask, since an `if` would read `order` for only some rows, and AVX2 has no such load of 16 bits.
        let whole = u32::from((left != UNPLACED) & (right != UNPLACED)).wrapping_neg();
        *cell = ((level + shift * plan.stride + start) as u32 & whole) | ((index % WASTE_CELLS as u32) & !whole);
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
