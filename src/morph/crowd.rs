//! Draws all the rows of a figure from their pieces.

use glam::{Affine2, Mat2, Vec2};
use rayon::prelude::*;

use super::figure::Rows;
use crate::layout::{Rect, UNPLACED};
use crate::marks::{Frame, Marks, Move, Runs, Shared, Splat, Swarm};
use crate::parallel::Chart;
use crate::random::hash;
use crate::stage::Memo;

#[derive(Default)]
pub(crate) struct Crowd {
    pieces: Memo<u64, Runs<Move>>,
    points: Memo<u64, [Shared<u16>; 2]>,
}

/// Every row, with those that a brush leaves out first, so that they lie beneath.
pub(crate) fn drawing_order(chart: &Chart) -> impl Iterator<Item = usize> + '_ {
    [false, true]
        .into_iter()
        .flat_map(move |wanted| (0..chart.rows()).filter(move |&row| chart.is_selected(row) == wanted))
}

impl Crowd {
    pub fn draw(&mut self, chart: &Chart, rows: &Rows, frame: &mut Frame) {
        let area = frame.viewport.rect();
        match (rows.is_dense, &rows.blocks) {
            (true, Some(blocks)) => frame.push(area, Marks::Pieces(blocks.clone().into())),
            (true, None) => self.draw_swarm(chart, [rows, rows], 0.0, frame),
            (false, _) => {
                let runs =
                    self.pieces.get(rows.id(), || Runs::still(drawing_order(chart).flat_map(|row| rows.of(row))));
                frame.push(area, Marks::Pieces(runs.into()));
            }
        }
        self.pieces.sweep();
    }

    /// Each row as one dot, on its way from a point in its pieces in one figure to a point in those of another.
    pub fn draw_swarm(&mut self, chart: &Chart, rows: [&Rows; 2], progress: f32, frame: &mut Frame) {
        let area = frame.viewport.rect();
        let [from, to] = rows.map(|rows| self.points.get(rows.id(), || sample_points(chart.rows(), rows, area)));
        self.points.sweep();
        let (placement, toward) =
            (Affine2::from_scale(area.size() * (1.0 - progress)), Mat2::from_diagonal(area.size() * progress));
        draw_swarms(chart, vec![Swarm { from, to, placement, toward }], area, frame);
    }
}

pub(super) fn draw_swarms(chart: &Chart, swarms: Vec<Swarm>, area: Rect, frame: &mut Frame) {
    for (mask, planes, mut tone) in chart.density_layers(false) {
        tone.total *= swarms.len() as f32;
        frame.push(area, Marks::Splat(Splat { swarms: swarms.clone(), area, mask, planes, tone }));
    }
}

/// A random point of each row. Many rows' points together have the same density as their lines or their cells do.
fn sample_points(count: usize, rows: &Rows, area: Rect) -> [Shared<u16>; 2] {
    let point = |row: usize| {
        let bits = hash(0, row as u64);
        let signed = |shift: u32| f32::from((bits >> shift) as u16) / 32768.0 - 1.0;
        let first = (bits >> 32) as usize;
        let piece = (0..rows.parts).find_map(|part| rows.piece(row, (first + part) % rows.parts));
        let unit = piece.map(|piece| piece.point(signed(0), signed(16) * (1.0 - piece.cap)) / area.size());
        let places = unit.map(|unit| (unit.clamp(Vec2::ZERO, Vec2::ONE) * f32::from(UNPLACED - 1)).round());
        places.map_or((UNPLACED, UNPLACED), |places| (places.x as u16, places.y as u16))
    };
    let (x, y): (Vec<u16>, Vec<u16>) = (0..count).into_par_iter().with_min_len(1 << 14).map(point).unzip();
    [x.into(), y.into()]
}
