//! Turns binned lines into the density of each pixel column. Twin: `shaders/transform.wgsl`.
//!
//! Cut a gap in two. A line that shifts by 2s across the whole shifts by s across each half, and enters the right
//! half s further on. So each half's table is made of whole rows of the gap's table, added with an offset, and has
//! half as many shifts. Repeat down to single columns. A line with an odd shift goes half to the shift below and
//! half to the one above, which keeps its mean position exact and smooths its edges.
//!
//! A steep line still shifts by several pixels within one column. There the halving goes on, but the halves are
//! folded back together, which spreads each line evenly over the pixels that it crosses.

use std::ops::Range;

use multiversion::multiversion;

use super::plan::{Level, PADDING};

/// Rows are worked in blocks of this many cells, with no remainder.
const LANES: usize = 16;
/// Zeros between rows, for the reads that rounding to blocks takes past either end.
const GUARD: usize = 2 * LANES;

/// Counts of lines by shift and by starting height, for one part of a gap.
#[derive(Default)]
pub(super) struct Lines {
    /// Outside the `live` range of each row, every cell is zero.
    pub cells: Vec<f32>,
    live: Vec<Range<usize>>,
    reach: usize,
    height: usize,
}

impl Lines {
    /// Makes it empty, with room for shifts up to `reach`.
    pub fn reset(&mut self, reach: usize, padded_height: usize) {
        for row in 0..self.live.len() {
            let (start, live) = (self.start_of(row), std::mem::take(&mut self.live[row]));
            self.cells[start..][live].fill(0.0);
        }
        (self.reach, self.height) = (reach, padded_height);
        // Two empty rows at each end stand for the shifts that a half asks for and no line has.
        self.live.resize(2 * reach + 5, 0..0);
        self.cells.resize(self.cells.len().max(self.start_of(self.live.len())), 0.0);
    }

    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.height.next_multiple_of(LANES) + GUARD
    }

    #[inline(always)]
    fn start_of(&self, row: usize) -> usize {
        GUARD + row * self.stride()
    }

    #[inline(always)]
    fn row_of(&self, shift: isize) -> usize {
        (shift + self.reach as isize + 2) as usize
    }

    /// The cell of a line that starts in the top pixel with the most negative shift.
    pub fn first_cell(&self) -> usize {
        self.start_of(2) + PADDING
    }

    /// How many cells a table of bins needs, to be laid out like these.
    pub fn extent(&self) -> usize {
        self.start_of(self.live.len())
    }

    /// Takes on such a table, as floats, and finds where its lines are.
    pub fn read_bins(&mut self, bins: &[u32], carries: &[u32]) {
        for row in 2..self.live.len() - 2 {
            let cells = self.start_of(row)..self.start_of(row + 1) - GUARD;
            let live = to_floats(&bins[cells.clone()], carries.get(cells.clone()), &mut self.cells[cells]);
            self.claim(row as isize - 2 - self.reach as isize, live);
        }
    }

    /// The cells from height `from` on, which may be a little negative.
    #[inline(always)]
    fn from(&self, shift: isize, from: isize) -> &[f32] {
        &self.cells[self.start_of(self.row_of(shift)).wrapping_add_signed(from)..]
    }

    /// The three rows that make up the lines with `shift` in a half, each with how far its lines have moved on.
    #[inline(always)]
    fn sources(shift: isize, side: isize) -> [(isize, isize); 3] {
        [(2 * shift, side * shift), (2 * shift - 1, side * (shift - 1)), (2 * shift + 1, side * (shift + 1))]
    }

    /// The heights at which a half has lines with `shift`, in whole blocks.
    #[inline(always)]
    fn live_in_half(&self, shift: isize, side: isize) -> Range<usize> {
        let (mut start, mut end) = (isize::MAX, 0);
        for (source, moved) in Self::sources(shift, side) {
            let live = &self.live[self.row_of(source)];
            if !live.is_empty() {
                (start, end) = (start.min(live.start as isize + moved), end.max(live.end as isize + moved));
            }
        }
        let (start, end) = (start.max(0) as usize, (end as usize).min(self.height));
        if start < end { start / LANES * LANES..end.next_multiple_of(LANES) } else { 0..0 }
    }

    /// Becomes one half of `whole`: side 0 is the left, and side 1 the right.
    #[inline(always)]
    fn take_half(&mut self, whole: &Self, side: isize) {
        for shift in -(self.reach as isize)..=self.reach as isize {
            let live = whole.live_in_half(shift, side);
            let cells = self.claim(shift, live.clone());
            if !live.is_empty() {
                whole.each_in_half(shift, side, live.start, cells, |_, lines| lines);
            }
        }
    }

    /// Becomes the mean of both halves of `whole`.
    #[inline(always)]
    fn fold(&mut self, whole: &Self) {
        for shift in -(self.reach as isize)..=self.reach as isize {
            let halves = [whole.live_in_half(shift, 0), whole.live_in_half(shift, 1)];
            let both = halves.iter().filter(|live| !live.is_empty()).cloned();
            let live = both.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0);
            let cells = self.claim(shift, live.clone());
            cells.fill(0.0);
            for (side, half) in (0..).zip(halves).filter(|(_, half)| !half.is_empty()) {
                let cells = &mut cells[half.start - live.start..half.end - live.start];
                whole.each_in_half(shift, side, half.start, cells, |sum, lines| sum + 0.5 * lines);
            }
        }
    }

    #[inline(always)]
    fn each_in_half(
        &self,
        shift: isize,
        side: isize,
        start: usize,
        cells: &mut [f32],
        combine: impl Fn(f32, f32) -> f32,
    ) {
        let [even, below, above] = Self::sources(shift, side);
        let row = |(source, moved): (isize, isize)| &self.from(source, start as isize - moved)[..cells.len()];
        let (even, below, above) = (row(even), row(below), row(above));
        // One flat loop. Written block by block, it is vectorized across the blocks, with gathers, ten times slower.
        for y in 0..cells.len() {
            cells[y] = combine(cells[y], even[y] + 0.5 * (below[y] + above[y]));
        }
    }

    /// Zeroes what a row held outside `live`, and gives the cells inside it to be filled.
    #[inline(always)]
    fn claim(&mut self, shift: isize, live: Range<usize>) -> &mut [f32] {
        let row = self.row_of(shift);
        let (start, old) = (self.start_of(row), std::mem::replace(&mut self.live[row], live.clone()));
        let cells = &mut self.cells[start..];
        for stale in [old.start..old.end.min(live.start), old.start.max(live.end)..old.end] {
            if !stale.is_empty() {
                cells[stale].fill(0.0);
            }
        }
        &mut cells[live]
    }

    /// The counts of one column whose lines shift by a pixel at most. Such a line lies half in each of two pixels.
    #[inline(always)]
    fn finish(&self, column: &mut [f32]) {
        let rows =
            [(0, 0), (1, 0), (1, -1), (-1, 0), (-1, 1)].map(|(shift, from)| &self.from(shift, from)[..self.height]);
        let crossing = |y: usize| rows[0][y] + 0.5 * ((rows[1][y] + rows[2][y]) + (rows[3][y] + rows[4][y]));
        let [level, fell, falling, rose, rising] = rows.map(|row| &row[PADDING..][..column.len()]);
        for y in 0..column.len() {
            column[y] = level[y] + 0.5 * ((fell[y] + falling[y]) + (rose[y] + rising[y]));
        }
        // What strayed into the padding goes to the nearest pixel, so that no row is lost.
        let last = column.len() - 1;
        column[0] = (0..=PADDING).fold(0.0, |sum, y| sum + crossing(y));
        column[last] = (if last == 0 { 0 } else { last + PADDING }..self.height).fold(0.0, |sum, y| sum + crossing(y));
    }
}

/// Fills `columns`, each `height` long, from `tables[0]`. The other tables are room for the `levels` below it.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
pub(super) fn transform(tables: &mut [Lines], levels: &[Level], columns: &mut [f32], height: usize) {
    let (Some((whole, below)), Some((level, deeper))) = (tables.split_first_mut(), levels.split_first()) else {
        return tables[0].finish(columns);
    };
    if !level.is_split {
        below[0].fold(whole);
        return transform(below, deeper, columns, height);
    }
    let half_width = 1 << deeper.iter().filter(|level| level.is_split).count();
    for (side, half) in (0..).zip(columns.chunks_mut(half_width * height)) {
        below[0].take_half(whole, side);
        transform(below, deeper, half, height);
    }
}

/// Converts one row of bins, and gives the blocks from the first that has lines to the last.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn to_floats(bins: &[u32], carries: Option<&[u32]>, cells: &mut [f32]) -> Range<usize> {
    let mut live = 0..cells.len();
    if carries.is_none() {
        let has_lines = |block: &[u32; LANES]| block.iter().fold(0, |bits, bin| bits | bin) != 0;
        let blocks = bins.as_chunks::<LANES>().0;
        let Some(first) = blocks.iter().position(has_lines) else { return 0..0 };
        live = first * LANES..(blocks.iter().rposition(has_lines).unwrap_or(first) + 1) * LANES;
    }
    cells[live.clone()].iter_mut().zip(&bins[live.clone()]).for_each(|(cell, &bin)| *cell = bin as f32);
    let carries = cells.iter_mut().zip(carries.unwrap_or_default());
    carries.for_each(|(cell, &carry)| *cell += carry as f32 * 4_294_967_296.0);
    live
}
