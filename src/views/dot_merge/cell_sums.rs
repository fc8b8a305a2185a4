//! Merges dots that stand still: all those of one class in one cell become one dot.
//!
//! The cells are the very ones that the renderer counts in, so it gets the same counts and draws the same pixels.

use rayon::prelude::*;

use super::{Merge, Merger};
use crate::layout::Rect;
use crate::marks::{CellGrid, DotDensity, Hues};

/// Each thread that adds dots needs sums of its own for the whole frame.
const MOST_THREADS: usize = 4;

pub(in crate::views) struct CellSums {
    grid: CellGrid,
    /// For each thread: a plane of cells for the context, and one for each hue. Sums wrap, as the renderer's do.
    sums: Vec<Vec<u32>>,
}

impl CellSums {
    /// For the dots of a splat that has this area and these hues.
    pub fn new(area: Rect, hues: &Hues, merge: Merge) -> Self {
        let grid = CellGrid::new(area, hues.classes(), merge.pixels_per_point);
        let length = (1 + hues.classes()) * grid.size[0] * grid.size[1];
        let threads = rayon::current_num_threads().min(MOST_THREADS);
        Self { grid, sums: (0..threads).map(|_| crate::large_pages::zeroed(length)).collect() }
    }

    fn dots_of(&self, class: u8) -> DotDensity {
        let [width, height] = self.grid.size;
        let first = usize::from(class - DotDensity::CONTEXT) * width * height;
        let mut places = Vec::new();
        let mut amounts = Vec::new();
        for cell in 0..width * height {
            let mut left = self.sums.iter().fold(0_u32, |sum, sums| sum.wrapping_add(sums[first + cell]));
            // An amount has 16 bits, so a full cell takes several dots.
            while left > 0 {
                let amount = left.min(u16::MAX.into());
                places.push(DotDensity::halves([(cell % width) as u16, (cell / width) as u16]));
                amounts.push(DotDensity::halves([amount as u16; 2]));
                left -= amount;
            }
        }
        let looks = vec![DotDensity::look([class; 2], 0, 0); places.len()];
        DotDensity::still(places.into(), looks.into(), Some(amounts.into()), self.grid.placement_by_cell())
    }
}

fn add_dots(grid: &CellGrid, dots: &DotDensity, sums: &mut [u32]) {
    let [width, height] = grid.size;
    let map = grid.map(dots.placement);
    for (dot, (&place, &look)) in dots.from.iter().zip(dots.looks.iter()).enumerate() {
        let [across, down] = DotDensity::split(place).map(i32::from);
        let [x, y] = map.cell(across, down).map(|cell| cell as usize);
        let [class, _] = DotDensity::classes_in(look);
        if class != DotDensity::ABSENT && x < width && y < height {
            let sum = &mut sums[(usize::from(class - DotDensity::CONTEXT) * height + y) * width + x];
            *sum = sum.wrapping_add(dots.amounts_of(dot)[0].into());
        }
    }
}

impl Merger for CellSums {
    fn add(&mut self, batches: &[DotDensity]) {
        let threads = self.sums.len();
        self.sums.par_iter_mut().enumerate().for_each(|(thread, sums)| {
            batches.iter().skip(thread).step_by(threads).for_each(|dots| add_dots(&self.grid, dots, sums));
        });
    }

    fn finish(self) -> Vec<DotDensity> {
        let planes = self.sums[0].len() / (self.grid.size[0] * self.grid.size[1]);
        let dots = (0..planes).into_par_iter().map(|plane| self.dots_of(DotDensity::CONTEXT + plane as u8));
        dots.filter(|dots| !dots.looks.is_empty()).collect()
    }
}
