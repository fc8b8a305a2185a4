//! Adds the lines that have an end past the range of its axis, at their true slope.
//!
//! The transform only knows lines that cross the whole gap, and these leave through its top or its bottom. So each is
//! cut to the gap and traced. In a pixel column a line adds an even run, which is noted at its two ends and summed
//! afterwards, so steep lines cost no more.
//!
//! Where there are very many, those that enter and leave within a few pixels of each other are traced as one bundle, as
//! wide as they lie apart. A frame then costs its pixels. A line with no such neighbour is still drawn as it is.

use glam::{Vec2, vec2};
use multiversion::multiversion;

use super::plan::{FRACTION_BITS, Job};
use crate::data::rows_in;
use crate::layout::UNPLACED;
use crate::render::paint::{larger, smaller, truncated};

/// Up to this many lines are each traced alone. More are gathered into about this many bundles.
const MOST_TRACED: usize = 4000;
/// In pixels across. A line that only clips a corner is left out.
const LEAST_WIDTH: f32 = 0.01;
/// The rows of so many words of a mask are fetched together.
const WORDS_FETCHED: usize = 64;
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

/// A bit for each selected row that lacks a place at either end.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn unplaced_rows(left: &[u16], right: &[u16], mask: Option<&[u64]>) -> Vec<u64> {
    let mut words = Vec::with_capacity(left.len().div_ceil(64));
    for (index, (left, right)) in left.chunks(64).zip(right.chunks(64)).enumerate() {
        let mut word = 0;
        for (bit, (&left, &right)) in left.iter().zip(right).enumerate() {
            word |= u64::from((left == UNPLACED) | (right == UNPLACED)) << bit;
        }
        words.push(word & mask.map_or(u64::MAX, |mask| mask[index]));
    }
    words
}

/// Calls `each` with the line of every row whose bit is set, unless it misses the gap.
fn for_each_line(job: &Job, rows: &[u64], mut each: impl FnMut(Line)) {
    let binning = &job.plan.binning;
    let size = vec2(job.plan.width as f32, binning.height as f32);
    let pixels_per_unit = size.y / 65536.0 / (1 << FRACTION_BITS) as f32;
    let factors = [binning.left, binning.right].map(|end| end.map(|factor| factor as f32 * pixels_per_unit));
    let height = |side: usize, row: usize| {
        let place = [job.left, job.right][side][row];
        let beyond = job.beyond[side].as_ref().map_or(f32::NAN, |units| units[row] * f32::from(UNPLACED - 1));
        let place = std::hint::select_unpredictable(place == UNPLACED, beyond, f32::from(place));
        let [offset, per_value, per_order, _] = factors[side];
        offset + per_value * place + per_order * f32::from(job.order[row])
    };
    let fetch = |row: usize| {
        let amount = job.amounts.map_or(1, |amounts| amounts[row]);
        let class = job.classes.map_or(0, |(classes, _)| classes[row]);
        (height(0, row), height(1, row), amount, class)
    };
    let (mut numbers, mut fetched) = (Vec::new(), Vec::new());
    for (index, words) in rows.chunks(WORDS_FETCHED).enumerate() {
        // The rows lie far apart. In a loop with no branch, the CPU waits for many of them at once.
        numbers.clear();
        numbers.extend(rows_in(words).map(|row| 64 * WORDS_FETCHED * index + row));
        fetched.extend(numbers.iter().copied().map(fetch));
        for (left, right, amount, class) in fetched.drain(..) {
            let slope = (right - left) / size.x;
            let [from_y, to_y] = [left, right].map(|y| smaller(larger(y, 0.0), size.y));
            let from_x = std::hint::select_unpredictable(from_y == left, 0.0, (from_y - left) / slope);
            let to_x = std::hint::select_unpredictable(to_y == right, size.x, (to_y - left) / slope);
            // A missing value fails these too.
            if slope.is_finite() && from_x >= 0.0 && to_x <= size.x + LEAST_WIDTH && to_x - from_x >= LEAST_WIDTH {
                let (from, to) = (vec2(from_x, from_y), vec2(smaller(to_x, size.x), to_y));
                each(Line { from, to, slope, amount: amount.into(), class: class.into() });
            }
        }
    }
}

/// The bundles of each class.
pub(super) fn bundles(job: &Job) -> Vec<Vec<Bundle>> {
    let rows = unplaced_rows(job.left, job.right, job.mask.map(|mask| &mask[..]));
    let mut bundles = Vec::from_iter((0..job.class_count()).map(|_| Vec::<Bundle>::new()));
    let count: usize = rows.iter().map(|word| word.count_ones() as usize).sum();
    if job.is_exact || count <= MOST_TRACED {
        for_each_line(job, &rows, |line| {
            if let Some(bundles) = bundles.get_mut(line.class) {
                bundles.push(Bundle::of(&line));
            }
        });
        return bundles;
    }
    // An end is numbered by its place round the gap: along the top, down its own axis, and along the bottom.
    let (width, height) = (job.plan.width as f32, job.plan.height() as f32);
    let cell = (2.0 * width * height * bundles.len() as f32 / MOST_TRACED as f32).sqrt().max(1.0);
    let cells = ((2.0 * width + height) / cell) as usize + 2;
    let round = |from_axis: f32, y: f32| (width + y + if y > 0.0 { from_axis } else { -from_axis }) / cell;
    let mut slots = vec![u32::MAX; bundles.len() * cells * cells];
    for_each_line(job, &rows, |line| {
        let ends = [round(line.from.x, line.from.y), round(width - line.to.x, line.to.y)];
        // The cells of each end are staggered like bricks. Lined up, their joints would show as stripes.
        let staggered = |place: f32, by: usize| (place + (by * 5 % 8) as f32 / 8.0) as usize;
        let from = staggered(ends[0], ends[1] as usize / 3);
        let to = staggered(ends[1], from);
        let Some(bundles) = bundles.get_mut(line.class) else { return };
        let slot = &mut slots[(line.class * cells + from) * cells + to];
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
