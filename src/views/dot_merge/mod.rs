//! Merges dots into fewer, heavier ones, so that past ten million rows a frame costs its pixels and not its rows.
//!
//! Dots that stand still are added up in their pixels (`cell_sums`), which changes nothing in the picture. Dots that
//! move are merged with others that start and end near them (`journeys`), but only where many lie together (`crowding`).

mod cell_sums;
mod crowding;
mod journeys;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;

pub(super) use self::cell_sums::CellSums;
pub(super) use self::journeys::Journeys;
use crate::marks::{DotDensity, Viewport};

/// Up to so many rows, each has a dot of its own.
pub(super) const MOST_UNMERGED_ROWS: usize = 10_000_000;
/// So many batches of dots are made at a time, and then merged.
const WAVE: usize = 32;

/// How far dots are merged.
#[derive(Clone, Copy)]
pub(super) struct Merge {
    /// That of the frame that they are drawn in.
    pub pixels_per_point: f32,
    /// About so many dots are left in motion, unless more than that lie in sparse places.
    pub most_marks: usize,
}

impl Merge {
    /// `None` if so many rows need no merging.
    pub fn if_needed(rows: usize, viewport: Viewport) -> Option<Self> {
        /// Two cores count so many in half of a frame at 60 frames a second.
        const MOST_MARKS: usize = 2_500_000;
        (rows > MOST_UNMERGED_ROWS).then_some(Self { pixels_per_point: viewport.scale(), most_marks: MOST_MARKS })
    }
}

/// Takes in dots, and gives back fewer that count for as much. The result does not depend on the number of threads.
pub(super) trait Merger {
    fn add(&mut self, batches: &[DotDensity]);
    fn finish(self) -> Vec<DotDensity>;
}

/// The merged dots of some runs of rows, and whatever else `make` gives for each run.
pub(super) fn merged<T: Send>(
    runs: &[Range<usize>],
    mut merger: impl Merger,
    make: impl Fn(Range<usize>) -> (DotDensity, T) + Sync,
) -> (Vec<DotDensity>, Vec<T>) {
    let mut extras = Vec::new();
    for wave in runs.chunks(WAVE) {
        let (batches, more): (Vec<DotDensity>, Vec<T>) = wave.par_iter().cloned().map(&make).unzip();
        merger.add(&batches);
        extras.extend(more);
    }
    (merger.finish(), extras)
}
