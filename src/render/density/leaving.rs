//! Adds the lines that have an end past the range of its axis, at their true slope.
//!
//! The transform only knows lines that cross the whole gap, and these leave through its top or its bottom. So each is
//! cut to the gap and traced. In a pixel column a line adds an even run, which is noted at its two ends and summed
//! afterwards, so steep lines cost no more.
//!
//! Where there are very many, those that enter and leave within a few pixels of each other are traced as one bundle, as
//! wide as they lie apart. A frame then costs its pixels. A line with no such neighbour is still drawn as it is.

use std::hint::select_unpredictable;

use glam::{Vec2, vec2};
use multiversion::multiversion;

use super::plan::{FRACTION_BITS, Job};
use crate::data::rows_in;
use crate::layout::UNPLACED;
use crate::marks::Shared;
use crate::render::paint::{larger, smaller, truncated};

/// Up to this many lines are each traced alone. More are gathered into about this many bundles.
const MOST_TRACED: usize = 4000;
/// In pixels across. A line that only clips a corner is left out.
const LEAST_WIDTH: f32 = 0.01;
/// So many lines are cut to the gap in vector instructions, before they are bundled one at a time.
const CUT_TOGETHER: usize = 256;
/// In place of a cell, for a line that misses the gap.
const MISSES: u32 = u32::MAX;
/// So many columns are traced together, so that their changes stay in the cache.
const BLOCK: usize = 16;

/// A line, and the part of it that lies in the gap. All in pixels from the gap's top left corner.
#[derive(Clone, Copy)]
struct Line {
    from: Vec2,
    to: Vec2,
    slope: f32,
    amount: f64,
    class: usize,
}

impl Line {
    fn y_at(&self, x: f32) -> f32 {
        self.from.y + (x - self.from.x) * self.slope
    }
}

/// Lines that run close together.
pub(super) struct Bundle {
    /// The two values of x at which its width is measured, and the least and the greatest y at each.
    stations: [f32; 2],
    tops: [f32; 2],
    bottoms: [f32; 2],
    /// The least and the greatest x at which any of them is in the gap.
    span: [f32; 2],
    amount: f64,
}

impl Bundle {
    fn of(line: &Line) -> Self {
        let (span, heights) = ([line.from.x, line.to.x], [line.from.y, line.to.y]);
        Self { stations: span, tops: heights, bottoms: heights, span, amount: line.amount }
    }

    fn add(&mut self, line: &Line) {
        for end in 0..2 {
            let y = line.y_at(self.stations[end]);
            self.tops[end] = smaller(self.tops[end], y);
            self.bottoms[end] = larger(self.bottoms[end], y);
        }
        self.span = [smaller(self.span[0], line.from.x), larger(self.span[1], line.to.x)];
        self.amount += line.amount;
    }
}

/// A bit for each row that lacks a place at either end.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn unplaced_rows(left: &[u16], right: &[u16]) -> Vec<u64> {
    let mut words = Vec::with_capacity(left.len().div_ceil(64));
    for (left, right) in left.chunks(64).zip(right.chunks(64)) {
        let mut word = 0;
        for (bit, (&left, &right)) in left.iter().zip(right).enumerate() {
            word |= u64::from((left == UNPLACED) | (right == UNPLACED)) << bit;
        }
        words.push(word);
    }
    words
}

/// The rows of a gap that lack a place at either end, whatever is selected. They lie far apart among the others, so
/// fetching them costs more than tracing them does, and they are kept while the gap moves.
pub(super) struct Leavers {
    rows: Vec<u32>,
    /// Each one's compact place on the left and on the right, which may lie past the axis, and its order in the table.
    places: [Vec<f32>; 3],
    amounts: Option<Vec<u32>>,
    classes: Option<Vec<u8>>,
}

impl Leavers {
    pub fn of(job: &Job) -> Self {
        let rows = Vec::from_iter(rows_in(&unplaced_rows(job.left, job.right)).map(|row| row as u32));
        let each = || rows.iter().map(|&row| row as usize);
        let side = |places: &[u16], beyond: &Option<Shared<f32>>| {
            let far = |row: usize| beyond.as_ref().map_or(f32::NAN, |units| units[row] * f32::from(UNPLACED - 1));
            each().map(|row| select_unpredictable(places[row] == UNPLACED, far(row), f32::from(places[row]))).collect()
        };
        let order = each().map(|row| f32::from(job.order[row])).collect();
        Self {
            places: [side(job.left, &job.beyond[0]), side(job.right, &job.beyond[1]), order],
            amounts: job.amounts.map(|amounts| each().map(|row| amounts[row]).collect()),
            classes: job.classes.map(|(classes, _)| each().map(|row| classes[row]).collect()),
            rows,
        }
    }

    /// Calls `each` with the line of every selected row, unless it misses the gap, and with the cell of its two ends.
    fn for_each_line(&self, job: &Job, grid: Grid, mut each: impl FnMut(Line, usize)) {
        let binning = &job.plan.binning;
        let pixels_per_unit = grid.size.y / 65536.0 / (1 << FRACTION_BITS) as f32;
        let factors = [binning.left, binning.right].map(|end| end.map(|factor| factor as f32 * pixels_per_unit));
        let mut cut = Cut { ends: [[0.0; CUT_TOGETHER]; 4], slopes: [0.0; CUT_TOGETHER], cells: [0; CUT_TOGETHER] };
        for first in (0..self.rows.len()).step_by(CUT_TOGETHER) {
            let block = first..self.rows.len().min(first + CUT_TOGETHER);
            cut_lines(self.places.each_ref().map(|places| &places[block.clone()]), factors, grid, &mut cut);
            for (index, leaver) in block.enumerate() {
                let row = self.rows[leaver] as usize;
                if cut.cells[index] == MISSES || job.mask.is_some_and(|mask| mask[row / 64] >> (row % 64) & 1 == 0) {
                    continue;
                }
                let line = Line {
                    from: vec2(cut.ends[0][index], cut.ends[1][index]),
                    to: vec2(cut.ends[2][index], cut.ends[3][index]),
                    slope: cut.slopes[index],
                    amount: self.amounts.as_ref().map_or(1.0, |amounts| amounts[leaver].into()),
                    class: self.classes.as_ref().map_or(0, |classes| classes[leaver].into()),
                };
                each(line, cut.cells[index] as usize);
            }
        }
    }
}

/// The cells that the ends of lines are sorted into. An end is numbered by its place round the gap: along the top, down
/// its own axis, and along the bottom.
#[derive(Clone, Copy)]
struct Grid {
    /// Of the gap, and of a cell, in pixels.
    size: Vec2,
    cell: f32,
    /// How many cells each end has.
    cells: u32,
}

/// Some lines, cut to the gap.
struct Cut {
    /// The x and the y where each enters, and where it leaves.
    ends: [[f32; CUT_TOGETHER]; 4],
    slopes: [f32; CUT_TOGETHER],
    /// The cell of both ends together, or `MISSES`.
    cells: [u32; CUT_TOGETHER],
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn cut_lines(places: [&[f32]; 3], factors: [[f32; 4]; 2], grid: Grid, cut: &mut Cut) {
    let count = places[0].len().min(CUT_TOGETHER);
    let [lefts, rights, orders] = places.map(|places| &places[..count]);
    let (size, per_cell) = (grid.size, 1.0 / grid.cell);
    let round = |from_axis: f32, y: f32| (size.x + y + select_unpredictable(y > 0.0, from_axis, -from_axis)) * per_cell;
    // The cells of each end are staggered like bricks. Lined up, their joints would show as stripes.
    let staggered = |place: f32, by: u32| truncated(place + (by.wrapping_mul(5) % 8) as i32 as f32 / 8.0);
    for line in 0..count {
        let left = factors[0][0] + factors[0][1] * lefts[line] + factors[0][2] * orders[line];
        let right = factors[1][0] + factors[1][1] * rights[line] + factors[1][2] * orders[line];
        let slope = (right - left) / size.x;
        let from_y = smaller(larger(left, 0.0), size.y);
        let to_y = smaller(larger(right, 0.0), size.y);
        let from_x = select_unpredictable(from_y == left, 0.0, (from_y - left) / slope);
        let to_x = select_unpredictable(to_y == right, size.x, (to_y - left) / slope);
        // A missing value fails these too.
        let crosses =
            slope.is_finite() & (from_x >= 0.0) & (to_x <= size.x + LEAST_WIDTH) & (to_x - from_x >= LEAST_WIDTH);
        let to_x = smaller(to_x, size.x);
        let ends = [round(from_x, from_y), round(size.x - to_x, to_y)];
        let from = staggered(ends[0], truncated(ends[1] / 3.0));
        let to = staggered(ends[1], from);
        [cut.ends[0][line], cut.ends[1][line], cut.ends[2][line], cut.ends[3][line]] = [from_x, from_y, to_x, to_y];
        cut.slopes[line] = slope;
        cut.cells[line] = select_unpredictable(crosses, from.wrapping_mul(grid.cells).wrapping_add(to), MISSES);
    }
}

/// The bundles of each class.
pub(super) fn bundles(job: &Job, leavers: &Leavers) -> Vec<Vec<Bundle>> {
    let mut bundles = Vec::from_iter((0..job.class_count()).map(|_| Vec::<Bundle>::new()));
    let size = vec2(job.plan.width as f32, job.plan.height() as f32);
    let cell = (2.0 * size.element_product() * bundles.len() as f32 / MOST_TRACED as f32).sqrt().max(1.0);
    let grid = Grid { size, cell, cells: ((2.0 * size.x + size.y) / cell) as u32 + 2 };
    let is_selected = |&&row: &&u32| job.mask.is_none_or(|mask| mask[row as usize / 64] >> (row % 64) & 1 == 1);
    if job.is_exact || leavers.rows.iter().filter(is_selected).nth(MOST_TRACED).is_none() {
        leavers.for_each_line(job, grid, |line, _| {
            if let Some(bundles) = bundles.get_mut(line.class) {
                bundles.push(Bundle::of(&line));
            }
        });
        return bundles;
    }
    let cells = grid.cells as usize * grid.cells as usize;
    let mut slots = vec![u32::MAX; bundles.len() * cells];
    leavers.for_each_line(job, grid, |line, cell| {
        let Some(bundles) = bundles.get_mut(line.class) else { return };
        let slot = &mut slots[line.class * cells + cell];
        match bundles.get_mut(*slot as usize) {
            Some(bundle) => bundle.add(&line),
            None => {
                *slot = bundles.len() as u32;
                bundles.push(Bundle::of(&line));
            }
        }
    });
    bundles
}

/// `columns` holds the pixel columns of a gap, one after another.
///
/// A bundle adds its amount to each column that it crosses, spread over the pixels that it passes there.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2+fma"))]
pub(super) fn add(bundles: &[Bundle], columns: &mut [f32], height: usize) {
    let stride = height + 1;
    let mut changes = vec![0.0_f64; BLOCK * stride];
    for (block, columns) in columns.chunks_mut(BLOCK * height).enumerate() {
        let (first, past) = ((block * BLOCK) as f32, ((block + 1) * BLOCK) as f32);
        for bundle in bundles.iter().filter(|bundle| bundle.span[0] < past && bundle.span[1] > first) {
            note_runs(bundle, first, height, &mut changes);
        }
        for (column, changes) in columns.chunks_mut(height).zip(changes.chunks(stride)) {
            let mut sum = 0.0;
            for (count, change) in column.iter_mut().zip(changes) {
                sum += change;
                // Runs that have ended leave a trace of rounding.
                *count += if sum > 1e-6 { sum as f32 } else { 0.0 };
            }
        }
        changes.fill(0.0);
    }
}

/// Notes where a bundle's run starts and ends in each of a block of columns.
#[inline(always)]
fn note_runs(bundle: &Bundle, first: f32, height: usize, changes: &mut [f64]) {
    let Bundle { stations: [start, end], tops, bottoms, span, amount } = *bundle;
    let top_slope = (tops[1] - tops[0]) / (end - start);
    let bottom_slope = (bottoms[1] - bottoms[0]) / (end - start);
    let last_row = height as f32 - 1.0;
    // Apart from the loop that notes them, so that this one is vectorized.
    let (mut first_rows, mut past_rows, mut shares) = ([0_u32; BLOCK], [0_u32; BLOCK], [0.0_f32; BLOCK]);
    for (column, share) in shares.iter_mut().enumerate() {
        let left = larger(first + column as f32, span[0]) - start;
        let right = smaller(first + column as f32 + 1.0, span[1]) - start;
        let top = [tops[0] + left * top_slope, tops[0] + right * top_slope];
        let bottom = [bottoms[0] + left * bottom_slope, bottoms[0] + right * bottom_slope];
        let highest = smaller(smaller(top[0], top[1]), smaller(bottom[0], bottom[1]));
        let lowest = larger(larger(top[0], top[1]), larger(bottom[0], bottom[1]));
        // What lies outside the gap is lost. The margin keeps a line that ends on the edge whole.
        let outside = larger(-highest - 0.5, 0.0) + larger(lowest - last_row - 1.5, 0.0);
        let in_gap = larger(1.0 - outside / larger(lowest - highest, 1.0), 0.0);
        first_rows[column] = truncated(smaller(highest, last_row));
        past_rows[column] = truncated(smaller(lowest, last_row)) + 1;
        *share = larger(right - left, 0.0) * in_gap
            / larger((past_rows[column] as i32 - first_rows[column] as i32) as f32, 1.0);
    }
    for (column, share) in shares.into_iter().enumerate() {
        let each = amount * f64::from(share);
        changes[column * (height + 1) + first_rows[column] as usize] += each;
        changes[column * (height + 1) + past_rows[column] as usize] -= each;
    }
}
