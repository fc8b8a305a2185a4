//! Draws all the rows of a figure from their pieces.

use std::sync::Arc;

use glam::Vec2;

use super::dot_cloud::DotCloud;
use super::dot_merge::Merge;
use super::dot_palette::DotPalette;
use super::dot_sampler::Source;
use super::dots::{SELECTED_RADIUS, has_few_selected};
use super::pairing::Pairing;
use crate::chart::Chart;
use crate::data::rows_in;
use crate::marks::{Frame, Marks, Move, Pace, Piece, Rows, Runs, Viewport};
use crate::stage::Memo;

#[derive(Default)]
pub(crate) struct RowMarks {
    pieces: Memo<u64, Runs<Move>>,
    /// By the ids of the rows at both ends.
    clouds: Memo<[u64; 2], Arc<DotCloud>>,
}

impl RowMarks {
    pub fn draw(&mut self, chart: &Chart, rows: &Rows, frame: &mut Frame) {
        let area = frame.viewport.rect();
        match (rows.is_dense(), &rows.solids) {
            (_, Some(solids)) => solids.draw(area, frame),
            (true, None) => {
                let build = || {
                    let palette = DotPalette::new([chart; 2], [rows; 2]);
                    let merge = Merge::if_needed(chart.rows(), frame.viewport);
                    Arc::new(match &rows.lattice {
                        Some(lattice) => DotCloud::of_lattice(lattice, rows, chart, palette, area, merge),
                        None => DotCloud::new(Source::Still(rows), chart, palette, area, merge),
                    })
                };
                self.clouds.get([rows.id(); 2], build).draw(chart, rows.crowding, (0.0, Pace::default()), frame);
                if rows.parts == 1 && has_few_selected(chart) {
                    let selected = rows_in(chart.selection.as_ref().map_or(&[], |own| &own.mask));
                    let dots = selected.filter_map(|row| rows.piece(row, 0)).filter(|own| own.reach == Vec2::ZERO);
                    let dots =
                        dots.map(|own| Piece::dot(own.center, own.half_width.max(SELECTED_RADIUS), own.color.opaque()));
                    frame.push(area, Marks::Pieces(self.pieces.get(rows.id(), || Runs::still(dots)).into()));
                }
            }
            (false, None) => {
                let runs =
                    self.pieces.get(rows.id(), || Runs::still(chart.drawing_order().flat_map(|row| rows.of(row))));
                frame.push(area, Marks::Pieces(runs.into()));
            }
        }
        self.pieces.sweep();
        self.clouds.sweep();
    }

    /// Rows that are too many to move one by one. `time` is the progress, before easing, and its pace.
    pub fn draw_moving(
        &mut self,
        charts: [&Chart; 2],
        pairing: &Pairing,
        crowding: f32,
        time: (f32, Pace),
        frame: &mut Frame,
    ) {
        self.moving_dots(charts, pairing, frame.viewport).draw(charts[1], crowding, time, frame);
        self.clouds.sweep();
    }

    /// Makes the dots of a leg that is not playing, and keeps them through the next `draw_moving`.
    pub fn keep_ready(&mut self, charts: [&Chart; 2], pairing: &Pairing, viewport: Viewport) {
        self.moving_dots(charts, pairing, viewport);
    }

    fn moving_dots(&mut self, charts: [&Chart; 2], pairing: &Pairing, viewport: Viewport) -> Arc<DotCloud> {
        let ends = pairing.ends.each_ref();
        let merge = Merge::if_needed(charts[0].rows().max(charts[1].rows()), viewport);
        let build = || {
            let palette = DotPalette::new(charts, ends);
            DotCloud::new(Source::Moving(pairing), charts[1], palette, viewport.rect(), merge).into()
        };
        self.clouds.get(ends.map(Rows::id), build)
    }
}
