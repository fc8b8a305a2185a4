//! Packs rows into the blocks that they add up to: bars, wedges and the leaves of a tree.

use std::collections::BTreeMap;
use std::sync::OnceLock;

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

/// Some rows, how many times as long as it is wide their block is, the colour of those that no column colours, and the
/// piece of each cell.
type Block = (Vec<u32>, f32, Color, Box<dyn Fn(Cell, Color) -> Piece + Send + Sync>);

pub(super) struct Packer {
    chart: Chart,
    measure: Measure,
    blocks: Vec<Block>,
}

impl Packer {
    pub fn new(chart: &Chart, measure: Measure) -> Self {
        Self { chart: chart.clone(), measure, blocks: Vec::new() }
    }

    /// Fills one block, which is `length` times as long as it is wide. Rows that no column colours are `plain`.
    pub fn fill(
        &mut self,
        rows: &[u32],
        length: f32,
        plain: Color,
        piece: impl Fn(Cell, Color) -> Piece + Send + Sync + 'static,
    ) {
        self.blocks.push((rows.into(), length, plain, Box::new(piece)));
    }

    fn color(&self, row: usize, plain: Color) -> Color {
        if self.chart.coloring.is_plain() && self.chart.is_selected(row) { plain } else { self.chart.color_of(row) }
    }

    fn cells(&self) -> Vec<Option<Piece>> {
        let mut pieces = vec![None; self.chart.rows()];
        for (rows, length, plain, piece) in &self.blocks {
            for (row, cell) in packed(&self.chart, self.measure, rows, *length) {
                pieces[row] = Some(piece(cell, self.color(row, *plain)));
            }
        }
        pieces
    }

    /// One piece for each colour of a block, in the order of its cells.
    fn solids(&self, (rows, _, plain, piece): &Block) -> Vec<Piece> {
        let chart = &self.chart;
        let order = |row: u32| (!chart.is_selected(row as usize), chart.coloring.code(row as usize));
        let color = |row: u32| self.color(row as usize, *plain).opaque();
        if rows.iter().all(|&row| order(row) == order(rows[0])) {
            return Vec::from_iter(rows.first().map(|&row| piece([[0.0, 1.0]; 2], color(row))));
        }
        let mut amounts = BTreeMap::new();
        for &row in rows {
            amounts.entry(order(row)).or_insert((row, 0.0)).1 += self.measure.part_of(chart, row).abs();
        }
        let amounts = Vec::from_iter(amounts.into_values());
        let total = amounts.iter().map(|(_, amount)| amount).sum::<f64>().max(f64::MIN_POSITIVE);
        let mut passed = 0.0;
        let solid = |run: &[(u32, f64)]| {
            let start = passed;
            passed += run.iter().map(|(_, amount)| amount / total).sum::<f64>();
            piece([[start as f32, passed as f32], [0.0, 1.0]], color(run[0].0))
        };
        amounts.chunk_by(|a, b| color(a.0) == color(b.0)).map(solid).collect()
    }

    /// Solid blocks need no cells until their rows move or are pointed at.
    pub fn finish(self) -> Rows {
        let cells = OnceLock::new();
        let are_small = || {
            let areas = cells.get_or_init(|| self.cells()).iter().flatten().map(Piece::area).filter(|&area| area > 0.0);
            areas.map(|area| if area < LEAST_CELL_AREA { 1 } else { -1 }).sum::<i64>() > 0
        };
        // Panels and moments must all look alike, and a cell of a mean would stand for no amount.
        let is_solid =
            self.chart.rows() > MOST_ROWS || self.chart.is_part() || !self.measure.is_additive() || are_small();
        let solids = is_solid.then(|| Runs::still(self.blocks.iter().flat_map(|block| self.solids(block))));
        Rows::single(self.chart.rows(), move |row| cells.get_or_init(|| self.cells())[row]).with_blocks(solids)
    }
}
