//! Where a board's circles and bars lie at rest, for a hand to find them and for a demonstration to start from.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::colors::colored;
use crate::Result;
use crate::chart::{Chart, Panels, Scope};
use crate::demonstrate::column_stats::ColumnStats;
use crate::guides::Axes;
use crate::layout::Rect;
use crate::marks::{Piece, Rows, Viewport};
use crate::spec::{Board, BoardView};
use crate::views::Scatter;

/// Past this many rows, circles are counted in pixels once and the counts are kept, so a drag redraws one texture.
const MOST_CIRCLES: usize = 10_000;
/// Circles are there to be picked up, so they are larger than a scatterplot's dots.
const GROWTH: f32 = 1.25;

pub(super) struct Bar {
    pub name: String,
    pub rect: Rect,
    pub panel: usize,
    /// In order.
    pub rows: Vec<u32>,
}

pub(super) struct Pose {
    pub board: Board,
    pub chart: Chart,
    pub viewport: Viewport,
    /// The frame less its heading.
    pub body: Rect,
    pub rows: Rows,
    /// Whether the rows are circles, which can be drawn away from their places.
    pub has_circles: bool,
    /// Of a circle that no column sizes.
    pub radius: f32,
    /// From left to right in each panel.
    pub bars: Vec<Bar>,
    /// It has no columns unless the board is a scatterplot.
    pub scatter: Scatter,
    /// For each panel, what demonstrated places are shares of.
    plots: Vec<Rect>,
    panels: Option<Arc<Panels>>,
}

impl Pose {
    pub fn new(stats: &ColumnStats, board: Board, viewport: Viewport) -> Result<Self> {
        let chart = colored(stats, &board);
        let mut leaf = stats.leaf(&board, &chart)?;
        let scope = Scope { chart: &chart, place: leaf.place(viewport, 0.0) };
        let is_scatter = board.view == BoardView::Scatter;
        let scatter = if is_scatter { stats.scatter(&board, &chart) } else { Scatter::new(&chart, [None; 3]) }?;
        let radius = scatter.style(scope).0 * GROWTH;
        let panels = Panels::of(&chart)?;
        let mut rows = leaf.rows_at_rest(viewport);
        rows.crowding = rows.crowding.max(chart.rows() as f32 / MOST_CIRCLES as f32);
        let group = stats.index(&board.x).filter(|_| board.view == BoardView::Bar);
        let plots = leaf.figure.plots(scope);
        let bars_of =
            |(column, panel)| bars(stats, column, &rows, panel, |row| panel_of(panels.as_deref(), row) == panel);
        let groups = group.into_iter().flat_map(|column| (0..plots.len()).map(move |panel| (column, panel)));
        let bars = Vec::from_iter(groups.flat_map(bars_of));
        let has_circles = is_scatter || (!bars.is_empty() && !rows.is_dense());
        if is_scatter && scatter.sizes.is_none() && !rows.is_dense() {
            let dots = rows.clone();
            rows = Rows::single(dots.count, move |row| {
                dots.piece(row, 0).map(|dot| Piece { half_width: dot.half_width * GROWTH, ..dot })
            });
        } else if has_circles && !is_scatter {
            rows = circles_in(&bars, &chart, radius * 1.25);
        }
        let body = leaf.window(viewport);
        Ok(Self { board, chart, viewport, body, rows, has_circles, radius, bars, scatter, plots, panels })
    }

    /// The plot of a row's panel.
    pub fn plot(&self, row: usize) -> Rect {
        self.plots[panel_of(self.panels.as_deref(), row)]
    }

    /// From a place that was demonstrated for a row to points.
    pub fn point(&self, row: usize, unit: Vec2) -> Vec2 {
        Axes::point(self.plot(row), unit)
    }

    /// The nearest place in a row's plot, rounded to the few digits that a pointer can mean.
    pub fn unit(&self, row: usize, point: Vec2) -> Vec2 {
        let plot = self.plot(row);
        let unit = vec2(point.x - plot.left, plot.bottom - point.y) / plot.size().max(Vec2::ONE);
        (unit.clamp(Vec2::ZERO, Vec2::ONE) * 1e4).round() / 1e4
    }

    /// The left end of the bars in a bar's panel, and their width together.
    pub fn bar_span(&self, bar: &Bar) -> (f32, f32) {
        let beside = || self.bars.iter().filter(|other| other.panel == bar.panel).map(|other| other.rect);
        let left = beside().next().map_or(0.0, |first| first.left);
        (left, beside().next_back().map_or(0.0, |last| last.right - left).max(1.0))
    }

    /// A bar with its total above it and its name below, by which it is held.
    pub fn bar_at(&self, at: Vec2) -> Option<usize> {
        let grip = |bar: &Bar| Rect { top: bar.rect.top - 26.0, bottom: self.plots[bar.panel].bottom, ..bar.rect };
        self.bars.iter().position(|bar| grip(bar).contains(at))
    }
}

fn panel_of(panels: Option<&Panels>, row: usize) -> usize {
    panels.and_then(|panels| panels.homes[row]).map_or(0, |(panel, _)| panel.into())
}

/// The box around each group's cells in one panel. Groups that the figure gathers into one bar share a box.
fn bars(
    stats: &ColumnStats,
    column: usize,
    cells: &Rows,
    panel: usize,
    is_in_panel: impl Fn(usize) -> bool,
) -> Vec<Bar> {
    let grouping = stats.grouping(column);
    let bar = |(name, rows): (&String, &Vec<u32>)| {
        let rows = Vec::from_iter(rows.iter().copied().filter(|&row| is_in_panel(row as usize)));
        let corners = rows.iter().filter_map(|&row| cells.piece(row as usize, 0)).map(|cell| {
            let half = vec2(cell.reach.x, cell.half_width);
            (cell.center - half, cell.center + half)
        });
        let (low, high) = corners.reduce(|(low, high), (a, b)| (low.min(a), high.max(b)))?;
        Some(Bar { name: name.clone(), rect: Rect::new(low.x, low.y, high.x, high.y), panel, rows })
    };
    let mut bars: Vec<Bar> = grouping.names.iter().zip(&grouping.members).filter_map(bar).collect();
    bars.sort_by(|a, b| a.rect.left.total_cmp(&b.rect.left));
    bars.dedup_by(|next, Bar { rect, rows, .. }| {
        let other = next.rect;
        let is_same = other.left < rect.right - 0.01 || other.center().x <= rect.right;
        if is_same {
            let (top, bottom) = (rect.top.min(other.top), rect.bottom.max(other.bottom));
            *rect = Rect::new(rect.left, top, rect.right.max(other.right), bottom);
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
