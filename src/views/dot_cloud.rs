//! Pieces that are too many to draw, as dots that carry their ink.
//!
//! Each piece is sampled: a dot by one point, and a line by as many along it as a budget allows. A point keeps its place
//! in its piece as that moves, and counts for its share of the piece's area and opacity. So sizes, colours, stagger, and
//! rows that enter or leave all work as they do for a few rows. Large dots are few, and are still drawn as themselves.

use glam::{Affine2, Vec2, vec2};
use rayon::prelude::*;

use super::dot_palette::DotPalette;
use super::pairing::{Departure, Pairing};
use crate::chart::{Chart, Weights};
use crate::layout::{Rect, UNPLACED};
use crate::marks::{DotDensity, Frame, Lattice, Marks, Move, Overlay, Pace, Piece, Pieces, Rows, Runs, Splat, Tone};
use crate::random::hash;
use crate::timing::lerp;

/// About so many dots are made, unless the rows are more.
const BUDGET: usize = 900_000;
pub(super) const BATCH: usize = 1 << 15;
/// In square points, and in points.
const DOT_AREA: f32 = 4.0;
const LARGEST_COUNTED_RADIUS: f32 = 3.01;
/// In frames. Compact places over so many are still finer than a pixel, and a dot that goes farther is soon gone.
const WIDEST_REACH: f32 = 24.0;

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Still(&'a Rows),
    Moving(&'a Pairing),
}

pub(super) struct DotCloud {
    densities: Vec<DotDensity>,
    large: Runs<Move>,
    palette: DotPalette,
    area: Rect,
    /// At each end: the mean ink of a dot, and how many such the context and the others amount to.
    inks: [f32; 2],
    totals: [[f32; 2]; 2],
    /// At each end, how many rows a dot of the mean ink stands for.
    weights: [f32; 2],
}

/// The dots of some rows.
#[derive(Default)]
struct Batch {
    places: [Vec<u32>; 2],
    looks: Vec<u32>,
    /// Empty unless the paths curve.
    bows: Vec<u32>,
    /// Each dot's area times its optical depth, or just one if they are all alike.
    inks: [Vec<f32>; 2],
    /// At each end, that of the context and that of the others, and how many dots are there.
    sums: [[f64; 2]; 2],
    present: [usize; 2],
    /// What those that are there weigh.
    weights: [f64; 2],
    large: Vec<Move>,
}

#[derive(Clone, Copy)]
struct Sampler<'a> {
    source: Source<'a>,
    cells: Option<&'a Weights>,
    parts: usize,
    /// How many of a row's pieces are sampled, and the most dots that one of them gets.
    taken: usize,
    most_dots: usize,
    area: Rect,
    /// What the compact places span: the area, or far more if dots leave it.
    reach: Rect,
}

/// Its area times its optical depth, or near enough, and finite for what is opaque.
#[inline]
pub(super) fn ink_of(piece: &Piece) -> f32 {
    let opacity = piece.color.opacity();
    piece.area() * opacity / (1.0 - 0.65 * opacity)
}

#[inline]
pub(super) fn is_large(piece: &Piece) -> bool {
    is_dot(piece) && piece.half_width > LARGEST_COUNTED_RADIUS
}

/// A point of an area, as the two compact places of a dot.
#[inline]
pub(super) fn compact(point: Vec2, area: Rect) -> u32 {
    let last = f32::from(UNPLACED - 1);
    let place = (point * (last / area.size()) + 0.5).clamp(Vec2::ZERO, Vec2::splat(last));
    DotDensity::halves([place.x as u16, place.y as u16])
}

#[inline]
fn is_dot(piece: &Piece) -> bool {
    piece.reach == Vec2::ZERO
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

impl Sampler<'_> {
    fn batch(&self, rows: std::ops::Range<usize>, mut palette: DotPalette) -> Batch {
        let mut batch = Batch::default();
        for row in rows {
            let bits = hash(0, row as u64);
            let first = if self.taken < self.parts { (bits >> 48) as usize % self.parts } else { 0 };
            let departure =
                if let Source::Moving(pairing) = self.source { pairing.departure(row) } else { Departure::default() };
            let weight = self.cells.map_or(1.0, |cells| cells.sum([row].into_iter()) as f32);
            let mut taken = 0;
            for part in (first..self.parts).chain(0..first) {
                let step = match self.source {
                    Source::Still(rows) => rows.piece(row, part).map(Move::still),
                    Source::Moving(pairing) => pairing.movement(row, part, departure),
                };
                let Some(step) = step else { continue };
                self.add(&step, weight, bits.rotate_left(7 * part as u32), &mut palette, &mut batch);
                taken += 1;
                if taken == self.taken {
                    break;
                }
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

    #[inline]
    fn add(&self, step: &Move, weight: f32, bits: u64, palette: &mut DotPalette, batch: &mut Batch) {
        let ends = [&step.from, &step.to];
        if ends.iter().any(|piece| is_large(piece)) {
            return batch.large.push(*step);
        }
        let ends = &ends[..if let Source::Still(_) = self.source { 1 } else { 2 }];
        let wanted = |piece: &&Piece| {
            let dots = (piece.area() / DOT_AREA + 0.5) as usize;
            if is_dot(piece) { dots } else { dots.min(self.most_dots) }
        };
        let dots = ends.iter().map(wanted).max().unwrap_or(1).max(1);
        let unit = |shift: u32| f32::from((bits >> shift) as u16) / 65536.0;
        let mut classes = [0; 2];
        for (end, piece) in ends.iter().enumerate() {
            let class = palette.class_of(piece.color, unit(32));
            // Any other piece already has an area in proportion to its weight.
            let rows = if is_dot(piece) { weight } else { 1.0 };
            let ink = ink_of(piece) * rows * (self.parts as f32 / self.taken as f32);
            classes[end..].fill(class);
            if class != DotDensity::ABSENT && (self.reach == self.area || self.area.contains(piece.center)) {
                batch.sums[end][usize::from(class != DotDensity::CONTEXT)] += f64::from(ink);
                batch.present[end] += dots;
                batch.weights[end] += f64::from(weight);
            }
            for dot in 0..dots {
                let along = (dot as f32 + unit(0)) / dots as f32;
                let across = dot as f32 * 0.618_034 + unit(16);
                let point = point_in(piece, 2.0 * along - 1.0, 2.0 * (across - across as u32 as f32) - 1.0);
                batch.places[end].push(compact(point - vec2(self.reach.left, self.reach.top), self.reach));
                batch.inks[end].push(ink / dots as f32);
            }
        }
        if matches!(self.source, Source::Moving(pairing) if pairing.bows.is_some()) {
            batch.bows.extend(std::iter::repeat_n(DotDensity::bow(step.bow / self.reach.size()), dots));
        }
        let turn = |dot: usize| ((bits >> 40) as usize + dot * 157) as u8;
        batch.looks.extend((0..dots).map(|dot| DotDensity::look(classes, (step.rank * 255.0 + 0.5) as u8, turn(dot))));
    }
}

impl Batch {
    /// `means` are what a dot of the usual amount has of ink, at each end.
    fn into_density(self, means: [f32; 2], reach: Rect) -> DotDensity {
        let Self { places: [from, to], looks, bows, inks, .. } = self;
        let last = usize::from(!to.is_empty());
        let usual = DotDensity::USUAL_AMOUNT as f32;
        let factors = means.map(|mean| usual / mean);
        let is_usual =
            |end: usize| inks[end].iter().all(|&ink| ink == 0.0 || (ink * factors[end] / usual - 1.0).abs() < 0.2);
        let amount =
            |end: usize, dot: usize| ((inks[end].get(dot).unwrap_or(&inks[end][0]) * factors[end] + 0.5) as u16).max(1);
        let amounts = |dot: usize| DotDensity::halves([amount(0, dot), amount(last, dot)]);
        let amounts = (!is_usual(0) || !is_usual(last)).then(|| (0..looks.len()).map(amounts).collect());
        let from: crate::marks::Shared<u32> = from.into();
        let to = if last == 0 { from.clone() } else { to.into() };
        let placement = Affine2::from_scale_angle_translation(reach.size(), 0.0, vec2(reach.left, reach.top));
        let bows = (!bows.is_empty()).then(|| bows.into());
        DotDensity { from, to, looks: looks.into(), amounts, bows, placement }
    }
}

impl DotCloud {
    /// Of dots that stand still. One of the usual amount has so much `ink`, and the context and the others have `totals`.
    pub fn of(
        densities: Vec<DotDensity>,
        large: Runs<Move>,
        palette: DotPalette,
        area: Rect,
        ink: f32,
        totals: [f32; 2],
    ) -> Self {
        Self { densities, large, palette, area, inks: [ink; 2], totals: [totals; 2], weights: [1.0; 2] }
    }

    /// It never asks for a piece but the first, so it is quick enough for every frame of a zoom or a brush.
    pub fn of_lattice(lattice: &Lattice, rows: &Rows, chart: &Chart, palette: DotPalette, area: Rect) -> Self {
        let [across, up] = &lattice.places;
        let batch = |first: usize| {
            let span = first..rows.count.min(first + BATCH);
            let places = || across[span.clone()].iter().zip(&up[span.clone()]);
            let mut palette = palette.clone();
            let plain = (chart.coloring.is_plain() && chart.selection.is_none())
                .then(|| palette.class_of(chart.coloring.of(0), 0.0));
            let mut totals = [0; 2];
            let look = |((&x, &y), row): ((&u16, &u16), usize)| {
                let own = || palette.class_of(chart.color_of(row), f32::from(hash(0, row as u64) as u16) / 65536.0);
                let class = if x.max(y) == UNPLACED { DotDensity::ABSENT } else { plain.unwrap_or_else(own) };
                totals[0] += u32::from(class == DotDensity::CONTEXT);
                totals[1] += u32::from(class > DotDensity::CONTEXT);
                DotDensity::look([class; 2], 0, 0)
            };
            let looks = places().zip(span.clone()).map(look).collect();
            let places = places().map(|(&x, &y)| DotDensity::halves([x, y])).collect();
            (DotDensity::still(places, looks, None, lattice.placement), totals)
        };
        let (densities, totals): (_, Vec<[u32; 2]>) = (0..rows.count).into_par_iter().step_by(BATCH).map(batch).unzip();
        let totals = [0, 1].map(|kind| totals.iter().map(|own| own[kind] as f32).sum());
        let ink = (0..rows.count).find_map(|row| rows.piece(row, 0)).map_or(1.0, |piece| ink_of(&piece));
        Self::of(densities, Runs(Vec::new()), palette, area, ink, totals)
    }

    pub fn new(source: Source, chart: &Chart, palette: DotPalette, area: Rect) -> Self {
        let (rows, parts) = match source {
            Source::Still(rows) => (rows.count, rows.parts),
            Source::Moving(pairing) => (pairing.ends[0].count, pairing.parts()),
        };
        let taken = (BUDGET / rows.max(1)).clamp(1, parts);
        let cells = chart.cells().filter(|cells| cells.amounts.len() == rows);
        let most_dots = (BUDGET / (rows * taken).max(1)).max(1);
        let leaves_frame = matches!(source, Source::Moving(pairing) if pairing.leaves_frame);
        let reach = if leaves_frame { Rect::around(area.center(), area.size() * WIDEST_REACH / 2.0) } else { area };
        let sampler = Sampler { source, cells, parts, taken, most_dots, area, reach };
        let size = (BATCH / (taken * sampler.most_dots)).max(256);
        let batch = |first: usize| sampler.batch(first..rows.min(first + size), palette.clone());
        let mut batches: Vec<Batch> = (0..rows).into_par_iter().step_by(size).map(batch).collect();

        let ends = if let Source::Still(_) = source { [0, 0] } else { [0, 1] };
        let sums = ends.map(|end| [0, 1].map(|kind| batches.iter().map(|own| own.sums[end][kind]).sum::<f64>()));
        let present = ends.map(|end| batches.iter().map(|own| own.present[end]).sum::<usize>().max(1));
        let inks = [0, 1].map(|end| (((sums[end][0] + sums[end][1]) / present[end] as f64) as f32).max(1e-9));
        let totals = [0, 1].map(|end| sums[end].map(|sum| sum as f32 / inks[end]));
        let weight = |end: usize| batches.iter().map(|own| own.weights[ends[end]]).sum::<f64>() / present[end] as f64;
        let weights = [0, 1].map(|end| cells.map_or(1.0, |_| weight(end).max(1e-3) as f32));
        let large = Runs::moving(batches.iter_mut().flat_map(|own| std::mem::take(&mut own.large)));
        let densities = batches.into_par_iter().filter(|own| !own.looks.is_empty());
        let densities = densities.map(|own| own.into_density(inks, reach)).collect();
        Self { densities, large, palette, area, inks, totals, weights }
    }

    pub fn draw(&self, chart: &Chart, crowding: f32, (progress, pace): (f32, Pace), frame: &mut Frame) {
        let inks = &chart.inks;
        let eased = pace.easing.apply(progress);
        let weight = lerp(self.weights[0], self.weights[1], eased);
        let unit = weight / DotDensity::USUAL_AMOUNT as f32;
        let [others, selected] = [0, 1].map(|kind| lerp(self.totals[0][kind], self.totals[1][kind], eased) * weight);
        let scale = frame.viewport.scale();
        let depth =
            lerp(self.inks[0], self.inks[1], eased) / weight / DOT_AREA * (scale / scale.floor().max(1.0)).powi(2);
        let tone = |ramp, total, color| Tone {
            overlay: Overlay::new(crowding, color, depth),
            ..Tone::new(ramp, total, unit.max(1.0))
        };
        let splat = Splat {
            densities: self.densities.clone(),
            area: self.area,
            progress,
            pace,
            unit,
            hues: self.palette.hues.clone(),
            tone: tone(inks.density, selected, inks.categories[0]),
            context: self.palette.has_context().then(|| tone(chart.context_ramp(), others + selected, inks.context)),
        };
        frame.push(self.area, Marks::Splat(splat));
        if !self.large.0.is_empty() {
            frame.push(self.area, Marks::Pieces(Pieces { progress, pace, ..self.large.clone().into() }));
        }
    }
}
