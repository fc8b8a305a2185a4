//! Rows that have been appended to a large table, drawn over its chart until that has been built again.
//!
//! Building a chart takes time for every row. The counts of the old rows are still in the renderer's cache, so drawing
//! only the new rows on the same axes shows them in a time that does not depend on how many came before.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::leaf::Leaf;
use crate::chart::{Chart, kept_rows};
use crate::data::{Column, Table};
use crate::layout::{Scale, counted};
use crate::marks::{Color, MOST_ROWS, Marks, Move, Piece, Pieces, Runs, Viewport};
use crate::spec::{Brush, ChartSpec, ViewKind};
use crate::views::{AxisLine, Layers};

/// A line takes far longer to draw than a dot does.
const MOST_LINES: usize = 4000;
/// A new row is drawn large and dark at first, and takes so long to look like the others.
const FLASH_SECONDS: f32 = 0.5;
/// In points, at the start of the flash and at its end.
const RADII: [f32; 2] = [2.2, 1.0];
const LINE_WIDTH: f32 = 0.8;
const LINE_OPACITIES: [f32; 2] = [0.3, 0.08];

/// A scatterplot or parallel coordinates at rest.
pub(super) struct Plot<'a> {
    chart: &'a Chart,
    axes: Vec<AxisLine>,
    has_lines: bool,
    viewport: Viewport,
}

struct Batch {
    rows: Arc<Table>,
    marks: Runs<Move>,
    /// In seconds.
    age: f32,
}

#[derive(Default)]
pub(super) struct Newcomers {
    batches: Vec<Batch>,
    /// The revision of the chart and the frame that their marks were placed for.
    placed_for: Option<(u64, Viewport)>,
    /// Whether a row needs a longer axis, another category or another colour.
    has_misfit: bool,
}

impl<'a> Plot<'a> {
    /// `None` unless the place of a row's mark depends on that row alone.
    pub fn of(leaf: &'a mut Leaf, kind: ViewKind, viewport: Viewport, blend: f32) -> Option<Self> {
        let has_lines = kind == ViewKind::Parallel;
        if !(has_lines || kind == ViewKind::Scatter) || leaf.run.is_some() || leaf.chart.weights.is_some() {
            return None;
        }
        let axes = leaf.axis_lines(viewport, blend);
        let chart = &leaf.chart;
        let ChartSpec { brushes, filters, .. } = &chart.settings;
        let lists_rows = brushes.iter().chain(filters).any(|brush| matches!(brush, Brush::Rows { .. }));
        let shows_only_axes = axes.len() >= 2 && axes.len() == leaf.figure.columns(chart).len();
        (shows_only_axes && !lists_rows).then_some(Self { chart, axes, has_lines, viewport })
    }

    fn most_rows(&self) -> usize {
        if self.has_lines { MOST_LINES } else { MOST_ROWS }
    }

    /// Where each row lies along an axis, or NaN if it is not shown. Says too whether the axis holds them all.
    fn units(&self, line: &AxisLine, column: &Column) -> (Vec<f32>, bool) {
        let scale = &line.axis.scale;
        let units: Vec<f64> = match (scale, line.axis.data().as_codes(), column.as_codes()) {
            (Scale::Category { codes: order }, Some((_, known)), Some((codes, names))) => {
                let rank = |name: &String| order.iter().position(|&code| known[code as usize] == *name);
                let unit = |name: &String| rank(name).map_or(f64::INFINITY, |rank| scale.unit(rank as f64));
                let by_code = Vec::from_iter(names.iter().map(unit));
                codes.iter().map(|&code| by_code.get(code as usize).copied().unwrap_or(f64::NAN)).collect()
            }
            (Scale::Category { .. }, ..) | (.., Some(_)) => vec![f64::INFINITY; column.rows()],
            _ => (0..column.rows()).map(|row| column.number(row).map_or(f64::NAN, |own| scale.unit(own))).collect(),
        };
        let is_inside = |unit: &f64| (0.0..=1.0).contains(unit);
        let holds_all = self.chart.scaling(line.axis.column).is_zoomed()
            || units.iter().all(|unit| unit.is_nan() || is_inside(unit));
        (units.iter().map(|unit| if is_inside(unit) { *unit as f32 } else { f32::NAN }).collect(), holds_all)
    }

    /// Each row's colour. `None` if one has a category that the legend lacks.
    fn colors(&self, rows: &Table) -> Option<Vec<Color>> {
        let coloring = &self.chart.coloring;
        let Some(name) = &self.chart.settings.color else { return Some(vec![coloring.of(0); rows.rows()]) };
        let column = &rows.columns()[rows.index_of(name).ok()?];
        if let Some(ramp) = column.as_numbers().and_then(|_| coloring.of_numbers(column)) {
            return Some((0..rows.rows()).map(|row| ramp.of(row)).collect());
        }
        let color = |row: usize| {
            let Some(name) = column.text(row) else { return coloring.palette.last().copied() };
            coloring.palette.get(coloring.names.iter().position(|known| *known == name)?).copied()
        };
        (0..rows.rows()).map(color).collect()
    }

    /// Whether each row passes. `None` if none does, or if the rows cannot be tested by themselves.
    fn passing(&self, rows: &Table, tests: &[Brush]) -> Option<Vec<bool>> {
        let settings = ChartSpec { filters: tests.to_vec(), ..self.chart.settings.clone() };
        let Some(kept) = kept_rows(rows, &settings).ok()? else { return Some(vec![true; rows.rows()]) };
        let mut passes = vec![false; rows.rows()];
        kept.iter().for_each(|&row| passes[row as usize] = true);
        Some(passes)
    }

    /// The marks of the rows that it has room for, and whether those are all that the chart would show.
    fn marks(&self, rows: &Table) -> Option<(Runs<Move>, bool)> {
        let Chart { settings, inks, .. } = self.chart;
        let column = |line: &AxisLine| Some(&rows.columns()[rows.index_of(line.axis.data().name()).ok()?]);
        let placed = self.axes.iter().map(|line| Some(self.units(line, column(line)?)));
        let (units, are_held): (Vec<Vec<f32>>, Vec<bool>) = placed.collect::<Option<Vec<_>>>()?.into_iter().unzip();
        let colors = self.colors(rows)?;
        let kept = self.passing(rows, &settings.filters)?;
        let selected = self.passing(rows, &settings.brushes).unwrap_or_else(|| vec![false; rows.rows()]);
        let mut marks = Vec::new();
        for row in (0..rows.rows()).filter(|&row| kept[row]) {
            let colors = [inks.text, if selected[row] { colors[row] } else { inks.context }];
            let point = |axis: usize| Some(self.axes[axis].point(units[axis][row])).filter(|at: &Vec2| at.is_finite());
            for ends in (1..self.axes.len()).filter_map(|axis| point(axis - 1).zip(point(axis))) {
                let [from, to] = [0, 1].map(|end| match self.has_lines {
                    true => Piece::segment(ends.0, ends.1, LINE_WIDTH, colors[end].faded(LINE_OPACITIES[end])),
                    false => Piece::dot(vec2(ends.0.x, ends.1.y), RADII[end], colors[end]),
                });
                marks.push(Move::straight(from, to, 0.0));
            }
        }
        Some((Runs::moving(marks), !are_held.contains(&false)))
    }
}

impl Newcomers {
    pub fn batch_count(&self) -> usize {
        self.batches.len()
    }

    fn rows(&self) -> usize {
        self.batches.iter().map(|batch| batch.rows.rows()).sum()
    }

    /// Places a batch after the others. Says whether the plot can draw it.
    pub fn add(&mut self, rows: &Arc<Table>, plot: &Plot) -> bool {
        // There is room for more while the chart is being built again.
        let has_room = self.rows() + rows.rows() <= 2 * plot.most_rows();
        let Some((marks, fits)) = has_room.then(|| plot.marks(rows)).flatten() else { return false };
        self.placed_for.get_or_insert((plot.chart.revision, plot.viewport));
        self.has_misfit |= !fits;
        self.batches.push(Batch { rows: rows.clone(), marks, age: 0.0 });
        true
    }

    /// Whether every one of its rows is on show, where a new chart would put it.
    pub fn are_in_place(&self, plot: &Plot) -> bool {
        !self.has_misfit && self.placed_for == Some((plot.chart.revision, plot.viewport))
    }

    pub fn are_many(&self, plot: &Plot) -> bool {
        self.rows() >= plot.most_rows()
    }

    /// Says whether any is still flashing.
    pub fn glide(&mut self, elapsed: f32) -> bool {
        let is_flashing = self.batches.last().is_some_and(|batch| batch.age < FLASH_SECONDS);
        self.batches.iter_mut().for_each(|batch| batch.age += elapsed);
        is_flashing
    }

    /// Places the marks again if the chart or the frame has changed.
    pub fn follow(&mut self, plot: &Plot) {
        if self.placed_for.replace((plot.chart.revision, plot.viewport)) == self.placed_for {
            return;
        }
        // The chart has been edited, and its counts should take in every row.
        self.has_misfit = true;
        for batch in &mut self.batches {
            batch.marks = plot.marks(&batch.rows).map_or_else(|| Runs(Vec::new()), |(marks, _)| marks);
        }
    }

    pub fn draw(&self, layers: &mut Layers) {
        let area = layers.window;
        for batch in &self.batches {
            let progress = (batch.age / FLASH_SECONDS).min(1.0);
            layers.own_rows().push(area, Marks::Pieces(Pieces { progress, ..batch.marks.clone().into() }));
        }
        layers.caption.remark(&format!("and {}", counted(self.rows(), "new row")));
    }
}
