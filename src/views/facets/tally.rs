//! How much of each colour lies in each cell of the facets. Through time, a frame counts only the events that have changed.

use std::ops::Range;

use multiversion::multiversion;
use rayon::prelude::*;

use crate::chart::{Axis, Chart, Sketch};
use crate::layout::UNPLACED;
use crate::marks::{DotDensity, Hues};

/// What the tallies of all the facets are made from.
pub(super) struct Tallying {
    /// Cells to a facet's side.
    side: usize,
    hues: Hues,
    /// Each row's places on each axis.
    axes: Vec<Axis>,
    /// Each row's plane: 0 for the context, and then one for each hue.
    planes: Vec<u8>,
}

/// The cells of one facet.
pub(super) struct Tally {
    pair: [usize; 2],
    /// One plane after another.
    weights: Vec<f32>,
    /// A cell's dot lies where one of its rows does. At its middle, the cells would show as a lattice.
    pub places: Vec<u32>,
}

/// The tallies of a run, for the events that were last on show.
pub(super) struct RunningTallies {
    tallying: Tallying,
    pub tallies: Vec<Tally>,
    counted: Range<u32>,
}

impl Tallying {
    /// A facet is `width` points wide.
    pub fn new(chart: &Chart, axes: &[Axis], width: f32, side: usize, hues: Hues) -> Self {
        let plane = |row: usize| {
            let chance = f32::from(((row as u32).wrapping_mul(0x9e37_79b1) >> 24) as u8) / 256.0;
            let class = chart.coloring.class_at(chart.coloring.code(row), chance);
            if usize::from(class) < hues.classes() && chart.is_selected(row) { class.saturating_add(1) } else { 0 }
        };
        let planes = (0..chart.rows()).into_par_iter().with_min_len(1 << 14).map(plane).collect();
        let axes = axes.iter().map(|axis| axis.clone().dithered(width, chart)).collect();
        Self { side, hues, axes, planes }
    }

    /// Calls `each` with every row of these that has a place in a facet, its cell, and that place.
    #[inline]
    fn locate(&self, pair: [usize; 2], rows: impl Iterator<Item = usize>, mut each: impl FnMut(usize, usize, u32)) {
        let [xs, ys] = pair.map(|axis| &self.axes[axis].places[..]);
        let cell_of = |place: u16| (usize::from(place) * self.side) >> 16;
        for row in rows.filter(|&row| xs[row].max(ys[row]) != UNPLACED) {
            each(row, cell_of(ys[row]) * self.side + cell_of(xs[row]), DotDensity::halves([xs[row], ys[row]]));
        }
    }

    /// Of all the rows, each with its `weight`.
    pub fn tally(&self, pair: [usize; 2], weight: impl Fn(usize) -> f32) -> Tally {
        let cells = self.side * self.side;
        let (mut weights, mut places) = (vec![0.0; cells * (1 + self.hues.classes())], vec![0; cells]);
        self.locate(pair, 0..self.planes.len(), |row, cell, place| {
            weights[usize::from(self.planes[row]) * cells + cell] += weight(row);
            places[cell] = place;
        });
        Tally { pair, weights, places }
    }
}

impl Tally {
    pub fn context(&self) -> &[f32] {
        &self.weights[..self.places.len()]
    }

    /// For each cell: what its rows of any hue weigh, and their mean class or their commonest one.
    pub fn hues(&self, is_mean: bool) -> (Vec<f32>, Vec<u8>) {
        let cells = self.places.len();
        let (mut totals, mut scores, mut classes) = (vec![0.0; cells], vec![0.0; cells], vec![0; cells]);
        for (class, weights) in (0..=u8::MAX - DotDensity::FIRST_HUE).zip(self.weights[cells..].chunks(cells)) {
            match is_mean {
                true => add_to_mean(class, weights, &mut totals, &mut scores),
                false => compete(class, weights, &mut totals, &mut scores, &mut classes),
            }
        }
        for cell in (0..cells).filter(|&cell| is_mean && totals[cell] > 0.0) {
            let mean = scores[cell] / totals[cell] / (Hues::MEAN_CLASSES - 1) as f32;
            classes[cell] = Hues::class_at(mean, chance(cell, 0));
        }
        (totals, classes)
    }
}

/// From 0 to 1.
#[inline(always)]
fn chance(cell: usize, class: u8) -> f32 {
    let mixed = (cell as u32 ^ u32::from(class) << 24).wrapping_mul(0x9e37_79b1);
    ((mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b) >> 24) as i32 as f32 / 256.0
}

fn add_to_mean(class: u8, weights: &[f32], totals: &mut [f32], sums: &mut [f32]) {
    for ((total, sum), weight) in totals.iter_mut().zip(sums).zip(weights) {
        *total += weight;
        *sum += f32::from(class) * weight;
    }
}

/// Makes a class the leader of the cells where it weighs most so far. Chance breaks a tie.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn compete(class: u8, weights: &[f32], totals: &mut [f32], scores: &mut [f32], leaders: &mut [u8]) {
    let cells = totals.iter_mut().zip(scores).zip(leaders).zip(weights);
    for (cell, (((total, best), leader), &weight)) in cells.enumerate() {
        let score = weight * (8.0 + chance(cell, class));
        let leads = u8::from(score > *best).wrapping_neg();
        *total += weight;
        *leader = class & leads | *leader & !leads;
        *best = best.max(score);
    }
}

impl RunningTallies {
    /// With no event on show.
    pub fn new(tallying: Tallying, pairs: &[[usize; 2]]) -> Self {
        let tallies = pairs.par_iter().map(|&pair| tallying.tally(pair, |_| 0.0)).collect();
        Self { tallying, tallies, counted: 0..0 }
    }

    /// Counts the events that have come, and takes away those that have gone. Counts are whole numbers, so the result
    /// does not depend on the frames before it.
    pub fn follow(&mut self, sketch: &Sketch) {
        let (old, new) = (self.counted.clone(), sketch.shown.clone());
        let starts_anew = (old.start.abs_diff(new.start) + old.end.abs_diff(new.end)) as usize >= new.len();
        let changes = match starts_anew {
            true => vec![(new.clone(), 1.0)],
            false => vec![
                (new.start..old.start, 1.0),
                (old.start..new.start, -1.0),
                (old.end..new.end, 1.0),
                (new.end..old.end, -1.0),
            ],
        };
        let (tallying, order) = (&self.tallying, sketch.order());
        let planes = &tallying.planes[..];
        self.tallies.par_iter_mut().for_each(|Tally { pair, weights, places }| {
            let (weights, cells) = (&mut weights[..], places.len());
            if starts_anew {
                weights.fill(0.0);
            }
            for (ranks, change) in changes.iter().filter(|(ranks, _)| !ranks.is_empty()) {
                let rows = order[ranks.start as usize..ranks.end as usize].iter().map(|&row| row as usize);
                tallying.locate(*pair, rows, |row, cell, _| weights[usize::from(planes[row]) * cells + cell] += change);
            }
        });
        self.counted = new;
    }
}
