//! One board, laid out: where each row's circle lies, and the axes and boxes around them.

use std::sync::{Mutex, MutexGuard, PoisonError};

use glam::{Vec2, vec2};

use super::colors::colored;
use crate::Result;
use crate::chart::{Chart, Place, Scope, Setting, Unshown};
use crate::data::Column;
use crate::demonstrate::column_stats::ColumnStats;
use crate::guides::Axes;
use crate::layout::Rect;
use crate::marks::{Piece, Rows, Sheet};
use crate::spec::{Board, BoardView, ChartSpec};
use crate::stage::Input;
use crate::views::{Figure, Layers, Scatter};

/// Past this many rows, circles are counted in pixels once and the counts are kept, so a drag redraws one texture.
const MOST_CIRCLES: usize = 10_000;
/// Circles are there to be picked up, so they are larger than a scatterplot's dots.
const GROWTH: f32 = 1.25;

pub(super) struct Bar {
    pub name: String,
    pub rect: Rect,
    /// In order.
    pub rows: Vec<u32>,
}

pub(super) struct Pose {
    pub board: Board,
    pub chart: Chart,
    pub place: Place,
    pub rows: Rows,
    /// What demonstrated places are shares of.
    pub area: Rect,
    /// Of a circle that no column sizes.
    pub radius: f32,
    /// From left to right.
    pub bars: Vec<Bar>,
    /// It has no columns unless the board is a scatterplot.
    pub scatter: Scatter,
    unshown: Unshown,
    /// It is locked only because drawing keeps caches.
    figure: Mutex<Box<dyn Figure>>,
}

impl Pose {
    pub fn new(stats: &ColumnStats, board: Board, place: Place) -> Result<Self> {
        let chart = colored(stats, &board);
        let scope = Scope { chart: &chart, place };
        let is_scatter = board.view == BoardView::Scatter;
        let scatter = if is_scatter { stats.scatter(&board, &chart) } else { Scatter::new(&chart, [None; 3]) }?;
        let mut figure = if is_scatter { Box::new(scatter.clone()) } else { stats.figure(&board, &chart)? };
        let radius = scatter.style(scope).0 * GROWTH;
        let mut rows = if is_scatter { scatter.dots(scope, radius) } else { figure.rows(scope) };
        rows.crowding = rows.crowding.max(chart.rows() as f32 / MOST_CIRCLES as f32);
        let group = stats.index(&board.x).filter(|_| board.view == BoardView::Bar);
        let bars = group.map_or_else(Vec::new, |column| bars(stats, column, &rows));
        if !bars.is_empty() && !rows.is_dense() {
            rows = circles_in(&bars, &chart, radius * 1.25);
        }
        let area = scatter.area(scope);
        let unshown = figure.unshown(&chart);
        Ok(Self { board, chart, place, rows, area, radius, bars, scatter, unshown, figure: Mutex::new(figure) })
    }

    fn figure(&self) -> MutexGuard<'_, Box<dyn Figure>> {
        self.figure.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn heeds(&self) -> Vec<Setting> {
        [self.figure().heeds(&self.chart), Setting::of_color(&self.chart)].concat()
    }

    pub fn values(&self) -> Vec<Column> {
        self.figure().values(&self.chart)
    }

    /// From a demonstrated place to points.
    pub fn point(&self, unit: Vec2) -> Vec2 {
        Axes::point(self.area, unit)
    }

    /// The nearest place in the plot, rounded to the few digits that a pointer can mean.
    pub fn unit(&self, point: Vec2) -> Vec2 {
        let unit = vec2(point.x - self.area.left, self.area.bottom - point.y) / self.area.size().max(Vec2::ONE);
        (unit.clamp(Vec2::ZERO, Vec2::ONE) * 1e4).round() / 1e4
    }

    /// The left end of the bars, and their width together.
    pub fn bar_span(&self) -> (f32, f32) {
        let left = self.bars.first().map_or(0.0, |bar| bar.rect.left);
        (left, self.bars.last().map_or(0.0, |bar| bar.rect.right - left).max(1.0))
    }

    /// A bar with its total above it and its name below, by which it is held.
    pub fn bar_at(&self, at: Vec2) -> Option<usize> {
        let grip = |bar: &Bar| Rect { top: bar.rect.top - 26.0, bottom: self.area.bottom + 26.0, ..bar.rect };
        self.bars.iter().position(|bar| grip(bar).contains(at))
    }

    /// The chart's settings after a table has been scrolled. Nothing else scrolls.
    pub fn scrolled(&self, at: Vec2, by: Vec2) -> Option<ChartSpec> {
        let mut chart = (self.board.view == BoardView::Table).then(|| self.chart.clone())?;
        self.figure().input(Input::Scroll { at, by }, &mut chart, self.place);
        Some(chart.settings)
    }

    /// Everything but the circles.
    pub fn layers(&self) -> Layers {
        let inks = &self.chart.inks;
        let mut layers = Layers::new(self.place.viewport, 1.0);
        self.figure().draw(Scope { chart: &self.chart, place: self.place }, 1.0, &mut layers);
        let mut boxes = Sheet::default();
        for Bar { rect, .. } in &self.bars {
            boxes.outlined(rect.grown(0.5, 0.5), 2.0, inks.background.mix(inks.rule, 0.35), inks.context);
        }
        layers.ground.push_sheet(self.place.viewport.rect(), boxes);
        layers.remarks.extend(self.unshown.remarks(&self.chart));
        layers
    }
}

/// The box around each group's cells. Groups that the figure gathers into one bar share a box.
fn bars(stats: &ColumnStats, column: usize, cells: &Rows) -> Vec<Bar> {
    let grouping = stats.grouping(column);
    let bar = |(name, rows): (&String, &Vec<u32>)| {
        let corners = rows.iter().filter_map(|&row| cells.piece(row as usize, 0)).map(|cell| {
            let half = vec2(cell.reach.x, cell.half_width);
            (cell.center - half, cell.center + half)
        });
        let (low, high) = corners.reduce(|(low, high), (a, b)| (low.min(a), high.max(b)))?;
        Some(Bar { name: name.clone(), rect: Rect::new(low.x, low.y, high.x, high.y), rows: rows.clone() })
    };
    let mut bars: Vec<Bar> = grouping.names.iter().zip(&grouping.members).filter_map(bar).collect();
    bars.sort_by(|a, b| a.rect.left.total_cmp(&b.rect.left));
    bars.dedup_by(|next, Bar { rect, rows, .. }| {
        let other = next.rect;
        let is_same = other.left < rect.right - 0.01 || other.center().x <= rect.right;
        if is_same {
            *rect = Rect::new(
                rect.left,
                rect.top.min(other.top),
                rect.right.max(other.right),
                rect.bottom.max(other.bottom),
            );
            rows.append(&mut next.rows);
        }
        is_same
    });
    bars.iter_mut().for_each(|bar| bar.rows.sort_unstable());
    bars
}

/// Each bar's rows as lines of circles from the bottom up, with each colour together.
fn circles_in(bars: &[Bar], chart: &Chart, most_radius: f32) -> Rows {
    let mut circles = vec![None; chart.rows()];
    for Bar { rect, rows, .. } in bars {
        let (size, count) = (rect.size().max(Vec2::splat(0.1)), rows.len() as f32);
        let lines = (count * size.y / size.x).sqrt().round().clamp(1.0, count);
        let across = (count / lines).ceil();
        let pitch = size / vec2(across, (count / across).ceil());
        let radius = (pitch.min_element() * 0.43).clamp(1.2, most_radius.max(1.2));
        let mut rows: Vec<usize> = rows.iter().map(|&row| row as usize).collect();
        rows.sort_by_key(|&row| (!chart.is_selected(row), chart.coloring.code(row)));
        for (index, row) in rows.into_iter().enumerate() {
            let cell = vec2((index % across as usize) as f32, (index / across as usize) as f32) + 0.5;
            let center = vec2(rect.left + cell.x * pitch.x, rect.bottom - cell.y * pitch.y);
            circles[row] = Some(Piece::dot(center, radius, chart.color_of(row).faded(0.9)));
        }
    }
    Rows::single(chart.rows(), move |row| circles[row])
}
