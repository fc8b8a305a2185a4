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
use crate::layout::UNPLACED;

/// Up to this many lines are each traced alone. More are gathered into about this many bundles.
const MOST_TRACED: usize = 4000;
/// In pixels across. A line that only clips a corner is left out.
const LEAST_WIDTH: f32 = 0.01;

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
            self.tops[end] = self.tops[end].min(y);
            self.bottoms[end] = self.bottoms[end].max(y);
        }
        self.span = [self.span[0].min(line.from.x), self.span[1].max(line.to.x)];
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
        let place = match (&job.beyond[side], [job.left, job.right][side][row]) {
            (Some(units), UNPLACED) => units[row] * f32::from(UNPLACED - 1),
            (None, UNPLACED) => f32::NAN,
            (_, place) => f32::from(place),
        };
        let [offset, per_value, per_order, _] = factors[side];
        offset + per_value * place + per_order * f32::from(job.order[row])
    };
    for (index, &word) in rows.iter().enumerate() {
        let mut word = word;
        while word != 0 {
            let row = 64 * index + word.trailing_zeros() as usize;
            word &= word - 1;
            let (left, right) = (height(0, row), height(1, row));
            let slope = (right - left) / size.x;
            let inside = |y: f32| y.clamp(0.0, size.y);
            let from = vec2(if inside(left) == left { 0.0 } else { (inside(left) - left) / slope }, inside(left));
            let to = vec2(if inside(right) == right { size.x } else { (inside(right) - left) / slope }, inside(right));
            // A missing value fails these too.
            if from.x >= 0.0 && to.x <= size.x + LEAST_WIDTH && to.x - from.x >= LEAST_WIDTH {
                let amount = job.amounts.map_or(1.0, |amounts| f64::from(amounts[row]));
                let class = job.classes.map_or(0, |(classes, _)| usize::from(classes[row]));
                each(Line { from, to: to.min(size), slope, amount, class });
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
        // Cells along an axis are staggered like bricks. Lined up, their joints would show as stripes.
        let staggered = |place: f32, by: usize| (place + (by * 5 % 8) as f32 / 8.0) as usize;
        let [from, to] = match ends {
            [from, to] if line.from.x == 0.0 => [staggered(from, to as usize), to as usize],
            [from, to] => [from as usize, staggered(to, from as usize)],
        };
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
pub(super) fn add(bundles: &[Bundle], columns: &mut [f32], height: usize) {
    /// So many columns are traced together, so that their changes stay in the cache.
    const BLOCK: usize = 16;
    let stride = height + 1;
    let mut changes = vec![0.0_f64; BLOCK * stride];
    for (block, columns) in columns.chunks_mut(BLOCK * height).enumerate() {
        let (first, past) = ((block * BLOCK) as f32, ((block + 1) * BLOCK) as f32);
        for bundle in bundles.iter().filter(|bundle| bundle.span[0] < past && bundle.span[1] > first) {
            note_runs::<BLOCK>(bundle, first, height, &mut changes);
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
#[inline]
fn note_runs<const BLOCK: usize>(bundle: &Bundle, first: f32, height: usize, changes: &mut [f64]) {
    let Bundle { stations: [start, end], tops, bottoms, span, amount } = *bundle;
    let [top_slope, bottom_slope] = [tops, bottoms].map(|edge| (edge[1] - edge[0]) / (end - start));
    let last_row = height as f32 - 1.0;
    // Apart from the loop that notes them, so that this one is vectorized.
    let (mut firsts, mut lasts, mut shares) = ([0.0_f32; BLOCK], [0.0_f32; BLOCK], [0.0_f32; BLOCK]);
    for (column, ((first_row, last), in_gap)) in firsts.iter_mut().zip(&mut lasts).zip(&mut shares).enumerate() {
        let left = (first + column as f32).max(span[0]);
        let right = (first + column as f32 + 1.0).min(span[1]);
        let [top, bottom] = [(tops[0], top_slope), (bottoms[0], bottom_slope)]
            .map(|(y, slope)| [y + (left - start) * slope, y + (right - start) * slope]);
        let highest = top[0].min(top[1]).min(bottom[0].min(bottom[1]));
        let lowest = top[0].max(top[1]).max(bottom[0].max(bottom[1]));
        // What lies outside the gap is lost. The margin keeps a line that ends on the edge whole.
        let outside = (-highest - 0.5).max(0.0) + (lowest - last_row - 1.5).max(0.0);
        let share = (1.0 - outside / (lowest - highest).max(1.0)).max(0.0);
        *first_row = highest.clamp(0.0, last_row);
        *last = lowest.clamp(0.0, last_row);
        *in_gap = (right - left).max(0.0) * share;
    }
    for (column, changes) in changes.chunks_exact_mut(height + 1).enumerate() {
        let (first_row, past_row) = (firsts[column] as u32 as usize, lasts[column] as u32 as usize + 1);
        let each = amount * f64::from(shares[column] / (past_row - first_row) as f32);
        changes[first_row] += each;
        changes[past_row] -= each;
    }
}
