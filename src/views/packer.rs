//! Packs rows into the blocks that they add up to: bars, wedges and the leaves of a tree.

use crate::chart::{Chart, Measure};
use crate::layout::{Cell, pack};
use crate::marks::{Color, MOST_ROWS, Piece, Rows, Runs};

/// In square points. The seams between smaller cells would make patterns of their own, so their blocks are solid.
const LEAST_CELL_AREA: f32 = 190.0;

/// The rows of a block in the order in which they are packed, which keeps each colour together, with their cells.
pub(super) fn packed(chart: &Chart, measure: Measure, rows: &[u32], length: f32) -> Vec<(usize, Cell)> {
    let mut rows = rows.to_vec();
    rows.sort_by_key(|&row| (!chart.is_selected(row as usize), chart.coloring.code(row as usize)));
    let sizes: Vec<f64> = rows.iter().map(|&row| measure.part_of(chart, row).abs()).collect();
    rows.into_iter().map(|row| row as usize).zip(pack(&sizes, length)).collect()
}

pub(super) struct Packer<'a> {
    chart: &'a Chart,
    measure: Measure,
    pieces: Vec<Option<Piece>>,
    blocks: Vec<Piece>,
}

impl<'a> Packer<'a> {
    pub fn new(chart: &'a Chart, measure: Measure) -> Self {
        Self { chart, measure, pieces: vec![None; chart.rows()], blocks: Vec::new() }
    }

    /// Fills one block, which is `length` times as long as it is wide. Rows that no column colours are `plain`.
    pub fn fill(&mut self, rows: &[u32], length: f32, plain: Color, piece: impl Fn(Cell, Color) -> Piece) {
        let chart = self.chart;
        let color =
            |row: usize| if chart.coloring.is_plain() && chart.is_selected(row) { plain } else { chart.color_of(row) };
        let cells = packed(chart, self.measure, rows, length);
        cells.iter().for_each(|&(row, cell)| self.pieces[row] = Some(piece(cell, color(row))));
        let mut start = 0.0;
        for run in cells.chunk_by(|a, b| color(a.0) == color(b.0)) {
            let area = |(_, [along, across]): &(usize, Cell)| {
                f64::from(along[1] - along[0]) * f64::from(across[1] - across[0])
            };
            let share: f64 = run.iter().map(area).sum();
            self.blocks.push(piece([[start as f32, (start + share) as f32], [0.0, 1.0]], color(run[0].0)));
            start += share;
        }
    }

    pub fn finish(self) -> Rows {
        let Self { chart, measure, pieces, blocks } = self;
        let are_small = || {
            let areas = pieces.iter().flatten().map(Piece::area).filter(|&area| area > 0.0);
            areas.map(|area| if area < LEAST_CELL_AREA { 1 } else { -1 }).sum::<i64>() > 0
        };
        // Panels and moments must all look alike, and a cell of a mean would stand for no amount.
        let is_solid = chart.rows() > MOST_ROWS || chart.is_part() || !measure.is_additive() || are_small();
        Rows::single(chart.rows(), move |row| pieces[row]).with_blocks(is_solid.then(|| Runs::still(blocks)))
    }
}
