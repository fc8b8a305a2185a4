//! Turns pieces into the dots that are counted in their place.
//!
//! Each piece is sampled: a dot by one point, and a line by as many along it as a budget allows. A point keeps its place
//! in its piece as that moves, and counts for its share of the piece's area and opacity.

use std::ops::Range;

use glam::{Affine2, Vec2, vec2};

use super::dot_cloud::{BATCH, DOT_AREA, compact, ink_of, is_dot, is_large};
use super::dot_palette::DotPalette;
use super::pairing::{Departure, Pairing};
use crate::chart::{Chart, Weights};
use crate::layout::Rect;
use crate::marks::{DotDensity, Move, Piece, Rows, Shared};
use crate::random::hash;

/// About so many dots are made, unless the rows are more.
pub(super) const BUDGET: usize = 900_000;
/// The pieces of so many rows are worked out at a time. They stay in the first cache.
const BLOCK: usize = 128;
/// In frames. Compact places over so many are still finer than a pixel, and a dot that goes farther is soon gone.
const WIDEST_REACH: f32 = 24.0;

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Still(&'a Rows),
    Moving(&'a Pairing),
}

pub(super) struct Sampler<'a> {
    source: Source<'a>,
    palette: &'a DotPalette,
    /// How many rows each row stands for, if the table was reduced.
    pub cells: Option<&'a Weights>,
    pub rows: usize,
    parts: usize,
    /// How many of a row's pieces are sampled.
    taken: usize,
    /// How many pieces each of those stands for.
    pieces_per_sample: f32,
    /// The most dots that one piece gets.
    most_dots: usize,
    area: Rect,
    leaves_frame: bool,
    /// What the compact places span: the area, or far more if dots leave it.
    pub reach: Rect,
}

/// One piece of a row, at both ends.
struct Sample {
    step: Move,
    /// How many rows its row stands for.
    weight: f32,
    /// Random bits of its own.
    bits: u64,
}

/// The dots of some rows.
#[derive(Default)]
pub(super) struct Batch {
    places: [Vec<u32>; 2],
    looks: Vec<u32>,
    /// Empty unless the paths curve.
    bows: Vec<u32>,
    /// Each dot's area times its optical depth, or just one if they are all alike.
    inks: [Vec<f32>; 2],
    pub tally: Tally,
}

/// What some rows add up to at the start and at the end. Rows that stand still have only a start.
#[derive(Default)]
pub(super) struct Tally {
    /// The ink of the context, and that of the other dots.
    pub sums: [[f64; 2]; 2],
    /// How many dots are visible.
    pub present: [usize; 2],
    /// What the visible dots weigh.
    pub weights: [f64; 2],
    /// The dots that are too large to be counted.
    pub large: Vec<Move>,
}

impl Tally {
    /// The mean ink of a dot, at the start (0) or at the end (1).
    pub fn mean_ink<'a>(tallies: impl Iterator<Item = &'a Self> + Clone, end: usize) -> f32 {
        let sums = [0, 1].map(|kind| tallies.clone().map(|tally| tally.sums[end][kind]).sum::<f64>());
        let present = tallies.map(|tally| tally.present[end]).sum::<usize>().max(1);
        (((sums[0] + sums[1]) / present as f64) as f32).max(1e-9)
    }
}

/// `along` and `across` run from -1 to 1.
#[inline]
fn point_in(piece: &Piece, along: f32, across: f32) -> Vec2 {
    match is_dot(piece) {
        // A counted dot has a radius of its own.
        true if piece.half_width < 1.3 => piece.center,
        true => piece.center + Vec2::from_angle(across * 3.0) * (piece.half_width - 0.8) * (along * 0.5 + 0.5).sqrt(),
        false => piece.point(along, across * (1.0 - piece.cap)),
    }
}

impl<'a> Sampler<'a> {
    pub fn new(source: Source<'a>, chart: &'a Chart, palette: &'a DotPalette, area: Rect) -> Self {
        let (rows, parts) = match source {
            Source::Still(rows) => (rows.count, rows.parts),
            Source::Moving(pairing) => (pairing.ends[0].count, pairing.parts()),
        };
        let taken = (BUDGET / rows.max(1)).clamp(1, parts);
        let cells = chart.cells().filter(|cells| cells.amounts.len() == rows);
        let most_dots = (BUDGET / (rows * taken).max(1)).max(1);
        let leaves_frame = matches!(source, Source::Moving(pairing) if pairing.leaves_frame);
        let reach = if leaves_frame { Rect::around(area.center(), area.size() * WIDEST_REACH / 2.0) } else { area };
        let pieces_per_sample = parts as f32 / taken as f32;
        Self { source, palette, cells, rows, parts, taken, pieces_per_sample, most_dots, area, leaves_frame, reach }
    }

    /// Which end of a `Tally` has the start of the dots, and which has their end.
    pub fn ends(&self) -> [usize; 2] {
        if let Source::Still(_) = self.source { [0, 0] } else { [0, 1] }
    }

    /// All the rows, in runs that each make about one batch of dots.
    pub fn runs(&self) -> Vec<Range<usize>> {
        runs(self.rows, (BATCH / (self.taken * self.most_dots)).max(256))
    }

    pub fn batch(&self, rows: impl ExactSizeIterator<Item = usize>) -> Batch {
        let mut palette = self.palette.clone();
        let mut batch = Batch::default();
        batch.looks.reserve(rows.len());
        for end in 0..=self.ends()[1] {
            batch.places[end].reserve(rows.len());
            batch.inks[end].reserve(rows.len());
        }
        let mut rows = rows.peekable();
        let mut samples = Vec::new();
        // Two short loops are quicker than one long one, since the CPU can then work on several rows at once.
        while rows.peek().is_some() {
            samples.clear();
            rows.by_ref().take(BLOCK).for_each(|row| self.sample(row, &mut samples));
            match self.source {
                Source::Still(_) => self.add::<1>(&samples, &mut palette, &mut batch),
                Source::Moving(_) => self.add::<2>(&samples, &mut palette, &mut batch),
            }
        }
        for inks in &mut batch.inks {
            let present = || inks.iter().copied().filter(|&ink| ink > 0.0);
            let is_usual = |first: &f32| present().all(|ink| (ink - first).abs() < 0.05 * first);
            if let Some(first) = present().next().filter(is_usual) {
                *inks = vec![first];
            }
        }
        batch
    }

    /// Lists those of a row's pieces that are sampled.
    #[inline]
    fn sample(&self, row: usize, samples: &mut Vec<Sample>) {
        let bits = hash(0, row as u64);
        let weight = self.cells.map_or(1.0, |cells| cells.sum([row].into_iter()) as f32);
        let departure = match self.source {
            Source::Moving(pairing) if self.parts == 1 => {
                return samples.extend(pairing.only_movement(row).map(|step| Sample { step, weight, bits }));
            }
            Source::Moving(pairing) => pairing.departure(row),
            Source::Still(_) => Departure::default(),
        };
        let first = if self.taken < self.parts { (bits >> 48) as usize % self.parts } else { 0 };
        let sample = |part: usize| {
            let step = match self.source {
                Source::Still(rows) => Move::still(rows.piece(row, part)?),
                Source::Moving(pairing) => pairing.movement(row, part, departure)?,
            };
            Some(Sample { step, weight, bits: bits.rotate_left(7 * part as u32) })
        };
        samples.extend((first..self.parts).chain(0..first).filter_map(sample).take(self.taken));
    }

    /// Pieces that stand still have one end, and those that move have two.
    fn add<const ENDS: usize>(&self, samples: &[Sample], palette: &mut DotPalette, batch: &mut Batch) {
        let wanted = |piece: &Piece| match is_dot(piece) {
            false if self.most_dots == 1 => 1,
            false => ((piece.area() / DOT_AREA + 0.5) as usize).min(self.most_dots),
            true => (piece.area() / DOT_AREA + 0.5) as usize,
        };
        for sample in samples {
            let Move { from, to, .. } = &sample.step;
            if is_large(from) || is_large(to) {
                batch.tally.large.push(sample.step);
                continue;
            }
            // The compiler makes much shorter code for the usual case of one dot.
            match wanted(from).max(wanted(to)) {
                0 | 1 => self.add_dots::<ENDS>(sample, 1, palette, batch),
                dots => self.add_dots::<ENDS>(sample, dots, palette, batch),
            }
        }
    }

    #[inline(always)]
    fn add_dots<const ENDS: usize>(&self, sample: &Sample, dots: usize, palette: &mut DotPalette, batch: &mut Batch) {
        let &Sample { ref step, weight, bits } = sample;
        let unit = |shift: u32| f32::from((bits >> shift) as u16) / 65536.0;
        let mut classes = [0; 2];
        for (end, piece) in [&step.from, &step.to].into_iter().enumerate().take(ENDS) {
            let class = palette.class_of(piece.color, unit(32));
            // Any other piece already has an area in proportion to its weight.
            let rows = if is_dot(piece) { weight } else { 1.0 };
            let ink = ink_of(piece) * rows * self.pieces_per_sample;
            classes[end] = class;
            classes[1] = class;
            if class != DotDensity::ABSENT && (!self.leaves_frame || self.area.contains(piece.center)) {
                batch.tally.sums[end][usize::from(class != DotDensity::CONTEXT)] += f64::from(ink);
                batch.tally.present[end] += dots;
                batch.tally.weights[end] += f64::from(weight);
            }
            for dot in 0..dots {
                let along = (dot as f32 + unit(0)) / dots as f32;
                let across = dot as f32 * 0.618_034 + unit(16);
                let point = point_in(piece, 2.0 * along - 1.0, 2.0 * (across - across as u32 as f32) - 1.0);
                batch.places[end].push(compact(point - vec2(self.reach.left, self.reach.top), self.reach));
                batch.inks[end].push(ink / dots as f32);
            }
        }
        let has_bows = matches!(self.source, Source::Moving(pairing) if pairing.bows.is_some());
        for dot in 0..dots {
            if has_bows {
                batch.bows.push(DotDensity::bow(step.bow / self.reach.size()));
            }
            let turn = ((bits >> 40) as usize + dot * 157) as u8;
            batch.looks.push(DotDensity::look(classes, (step.rank * 255.0 + 0.5) as u8, turn));
        }
    }
}

/// So many rows, in runs of one length.
pub(super) fn runs(rows: usize, length: usize) -> Vec<Range<usize>> {
    (0..rows).step_by(length).map(|first| first..rows.min(first + length)).collect()
}

impl Batch {
    /// `means` are what a dot of the usual amount has of ink, at each end.
    pub fn into_density(self, means: [f32; 2], reach: Rect) -> (DotDensity, Tally) {
        let Self { places: [from, to], looks, bows, inks, tally } = self;
        let last = usize::from(!to.is_empty());
        let usual = DotDensity::USUAL_AMOUNT as f32;
        let factors = means.map(|mean| usual / mean);
        let is_usual =
            |end: usize| inks[end].iter().all(|&ink| ink == 0.0 || (ink * factors[end] / usual - 1.0).abs() < 0.2);
        let amount =
            |end: usize, dot: usize| ((inks[end].get(dot).unwrap_or(&inks[end][0]) * factors[end] + 0.5) as u16).max(1);
        let amounts = |dot: usize| DotDensity::halves([amount(0, dot), amount(last, dot)]);
        let amounts = (!is_usual(0) || !is_usual(last)).then(|| (0..looks.len()).map(amounts).collect());
        let from: Shared<u32> = from.into();
        let to = if last == 0 { from.clone() } else { to.into() };
        let placement = Affine2::from_scale_angle_translation(reach.size(), 0.0, vec2(reach.left, reach.top));
        let bows = (!bows.is_empty()).then(|| bows.into());
        (DotDensity { from, to, looks: looks.into(), amounts, bows, placement }, tally)
    }
}
