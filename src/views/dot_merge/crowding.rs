//! How crowded each dot's way is, from a survey of some of the dots.
//!
//! The surveyed dots are counted in a coarse grid at five moments of the move. A dot is only as crowded as the emptiest
//! cell that it passes. So one that is alone at its start, at its end or between them is never merged.

use rayon::prelude::*;

use crate::layout::Rect;
use crate::marks::{CellGrid, DotDensity};

/// The side of a cell, in points.
const SIDE: f32 = 4.0;
/// The dots are counted at the start, and after each quarter of their way.
const MOMENTS: usize = 5;

pub(super) struct Crowding {
    grid: CellGrid,
    /// For each moment: a plane for the context, and one for the dots that are drawn over it. One more count follows
    /// them, which stands for every dot that cannot be seen.
    counts: [Vec<u16>; MOMENTS],
}

/// Where in a moment's counts each dot is, when it has gone so many quarters of its way.
fn cells(grid: &CellGrid, dots: &DotDensity, quarters: usize) -> impl Iterator<Item = usize> {
    let [width, height] = grid.size;
    let map = grid.map(dots.placement);
    let end = usize::from(quarters > 2);
    let gone = quarters as i32;
    let journeys = dots.from.iter().zip(dots.to.iter()).zip(dots.looks.iter());
    journeys.enumerate().map(move |(dot, ((&from, &to), &look))| {
        let from = DotDensity::split(from);
        let to = DotDensity::split(to);
        let bow = DotDensity::split(dots.bows.as_ref().map_or(0, |bows| bows[dot]));
        let along = |axis: usize| {
            let straight = i32::from(from[axis]) * (4 - gone) + i32::from(to[axis]) * gone;
            // A bow counts pairs of places.
            (straight + 2 * i32::from(bow[axis] as i16) * gone * (4 - gone)) >> 2
        };
        let [x, y] = map.cell(along(0), along(1));
        let class = DotDensity::classes_in(look)[end];
        let plane = usize::from(class != DotDensity::CONTEXT);
        let is_seen = class != DotDensity::ABSENT && (x as usize) < width && (y as usize) < height;
        if is_seen { (plane * height + y as usize) * width + x as usize } else { 2 * height * width }
    })
}

impl Crowding {
    /// Only the `area` is seen.
    pub fn new(survey: &[DotDensity], area: Rect) -> Self {
        let grid = CellGrid::new(area.grown(SIDE, SIDE), 1, 1.0 / SIDE);
        let unseen = 2 * grid.size[0] * grid.size[1];
        let mut counts = [(); MOMENTS].map(|()| vec![0_u16; unseen + 1]);
        counts.par_iter_mut().enumerate().for_each(|(quarters, counts)| {
            for dots in survey {
                cells(&grid, dots, quarters).for_each(|cell| counts[cell] = counts[cell].saturating_add(1));
            }
            counts[unseen] = u16::MAX;
        });
        Self { grid, counts }
    }

    /// For each dot, how many surveyed dots are in the emptiest cell that it passes.
    pub fn of(&self, dots: &DotDensity) -> Vec<u16> {
        let mut fewest = vec![u16::MAX; dots.looks.len()];
        for (quarters, counts) in self.counts.iter().enumerate() {
            for (least, cell) in fewest.iter_mut().zip(cells(&self.grid, dots, quarters)) {
                *least = counts[cell].min(*least);
            }
        }
        fewest
    }
}
