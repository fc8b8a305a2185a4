//! Pieces that are too many to draw, as dots that carry their ink.
//!
//! Each piece is sampled by points that count for its area and opacity. So sizes, colours, stagger, and rows that enter
//! or leave all work as they do for a few rows. Large dots are few, and are still drawn as themselves. Past ten million
//! rows the dots are merged as they are made, so that only a few batches of them are ever held.

use std::ops::Range;

use glam::Vec2;
use rayon::prelude::*;

use super::dot_merge::{CellSums, Journeys, Merge, merged};
use super::dot_palette::DotPalette;
use super::dot_sampler::{Batch, Sampler, Source, Tally, runs};
use crate::chart::Chart;
use crate::layout::{Rect, UNPLACED};
use crate::marks::{DotDensity, Frame, Lattice, Marks, Move, Overlay, Pace, Piece, Pieces, Rows, Runs, Splat, Tone};
use crate::random::hash;
use crate::timing::lerp;

pub(super) const BATCH: usize = 1 << 15;
/// In square points.
pub(super) const DOT_AREA: f32 = 4.0;
/// In points.
const LARGEST_COUNTED_RADIUS: f32 = 3.01;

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
pub(super) fn is_dot(piece: &Piece) -> bool {
    piece.reach == Vec2::ZERO
}

/// The dots of all a sampler's rows, what those add up to, and the ink of the usual amount at each end.
type Sampled = (Vec<DotDensity>, Vec<Tally>, [f32; 2]);

fn unmerged(sampler: &Sampler) -> Sampled {
    let batches: Vec<Batch> = sampler.runs().into_par_iter().map(|rows| sampler.batch(rows)).collect();
    let inks = sampler.ends().map(|end| Tally::mean_ink(batches.iter().map(|batch| &batch.tally), end));
    let (densities, tallies) = batches.into_par_iter().map(|batch| batch.into_density(inks, sampler.reach)).unzip();
    (densities, tallies, inks)
}

/// The rows are sampled twice, since every amount must be just what it would be without merging.
fn merged_by_cell(sampler: &Sampler, sums: CellSums) -> Sampled {
    let runs = sampler.runs();
    let tallies: Vec<Tally> = runs.par_iter().map(|rows| sampler.batch(rows.clone()).tally).collect();
    let inks = [Tally::mean_ink(tallies.iter(), 0); 2];
    let (densities, _) = merged(&runs, sums, |rows| (sampler.batch(rows).into_density(inks, sampler.reach).0, ()));
    (densities, tallies, inks)
}

fn merged_by_journey(sampler: &Sampler, area: Rect, most_marks: usize) -> Sampled {
    let stride = (sampler.rows / most_marks).max(8);
    // An even stride would fall in with rows that repeat.
    let pick = |index: usize| index * stride + (hash(1, index as u64) % stride as u64) as usize;
    let picked = runs(sampler.rows / stride, BATCH).into_par_iter();
    let survey: Vec<Batch> = picked.map(|indices| sampler.batch(indices.map(pick))).collect();
    let tallies = || survey.iter().map(|batch| &batch.tally);
    // So few rows may be visible at one end that the survey has none of them.
    let is_surveyed = |end: usize| tallies().any(|tally| tally.present[end] > 0);
    let inks = [0, 1].map(|end| Tally::mean_ink(tallies(), if is_surveyed(end) { end } else { 1 - end }));
    let survey: Vec<DotDensity> =
        survey.into_par_iter().map(|batch| batch.into_density(inks, sampler.reach).0).collect();
    let journeys = Journeys::new(survey, stride, area, most_marks);
    let (densities, tallies) =
        merged(&sampler.runs(), journeys, |rows| sampler.batch(rows).into_density(inks, sampler.reach));
    (densities, tallies, inks)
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
    pub fn of_lattice(
        lattice: &Lattice,
        rows: &Rows,
        chart: &Chart,
        palette: DotPalette,
        area: Rect,
        merge: Option<Merge>,
    ) -> Self {
        let [across, up] = &lattice.places;
        let batch = |span: Range<usize>| {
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
        let runs = runs(rows.count, BATCH);
        let (densities, totals): (_, Vec<[u32; 2]>) = match merge {
            Some(merge) => merged(&runs, CellSums::new(area, &palette.hues, merge), batch),
            None => runs.into_par_iter().map(batch).unzip(),
        };
        let totals = [0, 1].map(|kind| totals.iter().map(|own| own[kind] as f32).sum());
        let ink = (0..rows.count).find_map(|row| rows.piece(row, 0)).map_or(1.0, |piece| ink_of(&piece));
        Self::of(densities, Runs(Vec::new()), palette, area, ink, totals)
    }

    pub fn new(source: Source, chart: &Chart, palette: DotPalette, area: Rect, merge: Option<Merge>) -> Self {
        let sampler = Sampler::new(source, chart, &palette, area);
        let (mut densities, mut tallies, inks) = match (merge, source) {
            (None, _) => unmerged(&sampler),
            (Some(merge), Source::Still(_)) => merged_by_cell(&sampler, CellSums::new(area, &palette.hues, merge)),
            (Some(merge), Source::Moving(_)) => merged_by_journey(&sampler, area, merge.most_marks),
        };
        densities.retain(|dots| !dots.looks.is_empty());

        let ends = sampler.ends();
        let sum = |of: &dyn Fn(&Tally) -> f64| tallies.iter().map(of).sum::<f64>();
        let totals = ends.map(|end| [0, 1].map(|kind| sum(&|tally| tally.sums[end][kind]) as f32 / inks[end]));
        let weight = |end: usize| sum(&|tally| tally.weights[end]) / sum(&|tally| tally.present[end] as f64).max(1.0);
        let weights = ends.map(|end| sampler.cells.map_or(1.0, |_| weight(end).max(1e-3) as f32));
        let large = Runs::moving(tallies.iter_mut().flat_map(|tally| std::mem::take(&mut tally.large)));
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
