//! Draws all the rows of a figure from their pieces.

use glam::{Affine2, Mat2, Vec2};
use rayon::prelude::*;

use crate::chart::Chart;
use crate::layout::{Rect, UNPLACED};
use crate::marks::{DotDensity, Frame, Marks, Move, Rows, Runs, Shared, Splat};
use crate::random::hash;
use crate::stage::Memo;

#[derive(Default)]
pub(crate) struct RowMarks {
    pieces: Memo<u64, Runs<Move>>,
    points: Memo<u64, [Shared<u16>; 2]>,
}

impl RowMarks {
    pub fn draw(&mut self, chart: &Chart, rows: &Rows, frame: &mut Frame) {
        let area = frame.viewport.rect();
        match (rows.is_dense, &rows.blocks) {
            (_, Some(blocks)) => frame.push(area, Marks::Pieces(blocks.clone().into())),
            (true, None) => self.draw_dots(chart, [rows, rows], |row| row, 0.0, frame),
            (false, None) => {
                let runs =
                    self.pieces.get(rows.id(), || Runs::still(chart.drawing_order().flat_map(|row| rows.of(row))));
                frame.push(area, Marks::Pieces(runs.into()));
            }
        }
        self.pieces.sweep();
    }

    /// Each row as one dot, on its way from a point in its pieces in one figure to a point in those of another.
    /// `index` gives the number by which both know a row of the chart.
    pub fn draw_dots(
        &mut self,
        chart: &Chart,
        rows: [&Rows; 2],
        index: impl Fn(usize) -> usize + Sync,
        progress: f32,
        frame: &mut Frame,
    ) {
        let area = frame.viewport.rect();
        let [from, to] =
            rows.map(|rows| self.points.get(rows.id(), || sample_points(chart.rows(), &index, rows, area)));
        self.points.sweep();
        let (placement, toward) =
            (Affine2::from_scale(area.size() * (1.0 - progress)), Mat2::from_diagonal(area.size() * progress));
        draw_dot_densities(chart, vec![DotDensity { from, to, placement, toward }], area, frame);
    }
}

pub(super) fn draw_dot_densities(chart: &Chart, dots: Vec<DotDensity>, area: Rect, frame: &mut Frame) {
    for (mask, planes, mut tone) in chart.density_layers(false) {
        tone.total *= dots.len() as f32;
        frame.push(area, Marks::Splat(Splat { densities: dots.clone(), area, mask, planes, tone }));
    }
}

/// A random point of each row. Many rows' points together have the same density as their lines or their cells do.
fn sample_points(count: usize, index: &(impl Fn(usize) -> usize + Sync), rows: &Rows, area: Rect) -> [Shared<u16>; 2] {
    let point = |row: usize| {
        let bits = hash(0, row as u64);
        let signed = |shift: u32| f32::from((bits >> shift) as u16) / 32768.0 - 1.0;
        let first = (bits >> 32) as usize;
        let piece = (0..rows.parts).find_map(|part| rows.piece(row, (first + part) % rows.parts));
        let unit = piece.map(|piece| piece.point(signed(0), signed(16) * (1.0 - piece.cap)) / area.size());
        let places = unit.map(|unit| (unit.clamp(Vec2::ZERO, Vec2::ONE) * f32::from(UNPLACED - 1)).round());
        places.map_or((UNPLACED, UNPLACED), |places| (places.x as u16, places.y as u16))
    };
    let (x, y): (Vec<u16>, Vec<u16>) = (0..count).into_par_iter().with_min_len(1 << 14).map(index).map(point).unzip();
    [x.into(), y.into()]
}
