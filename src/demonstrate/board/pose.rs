//! Where a board's circles and bars lie at rest, for a hand to find them and for a demonstration to start from.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::bars::{Bar, Orientation, bars, circles_in};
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
    /// From the first to the last in each panel.
    pub bars: Vec<Bar>,
    pub orientation: Orientation,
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
        let orientation = if chart.settings.top.is_some() { Orientation::Horizontal } else { Orientation::Vertical };
        let bars_of = |(column, panel)| {
            bars(stats, column, &rows, orientation, panel, |row| panel_of(panels.as_deref(), row) == panel)
        };
        let groups = group.into_iter().flat_map(|column| (0..plots.len()).map(move |panel| (column, panel)));
        let bars = Vec::from_iter(groups.flat_map(bars_of));
        let has_circles = is_scatter || (!bars.is_empty() && !rows.is_dense());
        if is_scatter && scatter.sizes.is_none() && !rows.is_dense() {
            let dots = rows.clone();
            rows = Rows::single(dots.count, move |row| {
                dots.piece(row, 0).map(|dot| Piece { half_width: dot.half_width * GROWTH, ..dot })
            });
        } else if has_circles && !is_scatter {
            rows = circles_in(&bars, orientation, &chart, radius * 1.25);
        }
        let body = leaf.window(viewport);
        Ok(Self { board, chart, viewport, body, rows, has_circles, radius, bars, orientation, scatter, plots, panels })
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

    /// The corners of all the bars in a bar's panel together, in a bar's own coordinates.
    pub fn all_bars(&self, bar: &Bar) -> [Vec2; 2] {
        let beside = self.bars.iter().filter(|other| other.panel == bar.panel);
        let [first, last] = self.orientation.corners(beside.fold(bar.rect, |all, other| all.union(&other.rect)));
        [first, last.max(first + 1.0)]
    }

    /// A bar with its total beyond its tip and its name beyond its foot, by which it is held.
    pub fn bar_at(&self, at: Vec2) -> Option<usize> {
        let grip = |bar: &Bar| {
            let [foot, tip] = self.orientation.corners(bar.rect);
            let [plot_foot, _] = self.orientation.corners(self.plots[bar.panel]);
            self.orientation.rect([foot.with_y(plot_foot.y), tip + Vec2::Y * 26.0])
        };
        self.bars.iter().position(|bar| grip(bar).contains(at))
    }
}

fn panel_of(panels: Option<&Panels>, row: usize) -> usize {
    panels.and_then(|panels| panels.homes[row]).map_or(0, |(panel, _)| panel.into())
}
