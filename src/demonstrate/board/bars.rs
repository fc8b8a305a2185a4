//! The bars of a board, vertical or horizontal, as boxes that hold circles and that a hand can move and resize.

use glam::{Vec2, vec2};

use crate::chart::Chart;
use crate::demonstrate::column_stats::ColumnStats;
use crate::layout::Rect;
use crate::marks::{Piece, Rows};

/// Which way bars grow. In a bar's own coordinates, x runs from bar to bar and y from the baseline toward the tips.
#[derive(Clone, Copy)]
pub(super) enum Orientation {
    Vertical,
    Horizontal,
}

impl Orientation {
    /// From the screen to a bar's own coordinates.
    pub fn own(self, point: Vec2) -> Vec2 {
        match self {
            Self::Vertical => vec2(point.x, -point.y),
            Self::Horizontal => vec2(point.y, point.x),
        }
    }

    /// The inverse, which is the same mirroring again.
    pub fn on_screen(self, point: Vec2) -> Vec2 {
        self.own(point)
    }

    /// The least and the greatest corner of a rectangle, in a bar's own coordinates.
    pub fn corners(self, rect: Rect) -> [Vec2; 2] {
        let [first, second] = [vec2(rect.left, rect.top), vec2(rect.right, rect.bottom)].map(|corner| self.own(corner));
        [first.min(second), first.max(second)]
    }

    pub fn rect(self, corners: [Vec2; 2]) -> Rect {
        Rect::holding(corners.map(|corner| self.on_screen(corner)))
    }
}

pub(super) struct Bar {
    pub name: String,
    pub rect: Rect,
    pub panel: usize,
    /// In order.
    pub rows: Vec<u32>,
}

/// The box around each group's cells in one panel, from the first bar to the last.
/// Groups that the figure gathers into one bar share a box.
pub(super) fn bars(
    stats: &ColumnStats,
    column: usize,
    cells: &Rows,
    orientation: Orientation,
    panel: usize,
    is_in_panel: impl Fn(usize) -> bool,
) -> Vec<Bar> {
    let grouping = stats.grouping(column);
    let bar = |(name, rows): (&String, &Vec<u32>)| {
        let rows = Vec::from_iter(rows.iter().copied().filter(|&row| is_in_panel(row as usize)));
        let boxes = rows.iter().filter_map(|&row| cells.piece(row as usize, 0));
        let rect = boxes
            .map(|cell| Rect::around(cell.center, vec2(cell.reach.x, cell.half_width)))
            .reduce(|a, b| a.union(&b))?;
        Some(Bar { name: name.clone(), rect, panel, rows })
    };
    let sides = |bar: &Bar| orientation.corners(bar.rect).map(|corner| corner.x);
    let mut bars: Vec<Bar> = grouping.names.iter().zip(&grouping.members).filter_map(bar).collect();
    bars.sort_by(|a, b| sides(a)[0].total_cmp(&sides(b)[0]));
    bars.dedup_by(|next, bar| {
        let [start, end] = sides(next);
        let is_same = start < sides(bar)[1] - 0.01 || start.midpoint(end) <= sides(bar)[1];
        if is_same {
            bar.rect = bar.rect.union(&next.rect);
            bar.rows.append(&mut next.rows);
        }
        is_same
    });
    bars.iter_mut().for_each(|bar| bar.rows.sort_unstable());
    bars
}

/// Each bar's rows as lines of circles from the baseline on, with each colour together.
pub(super) fn circles_in(bars: &[Bar], orientation: Orientation, chart: &Chart, most_radius: f32) -> Rows {
    let mut circles = vec![None; chart.rows()];
    for Bar { rect, rows, .. } in bars {
        let [foot, tip] = orientation.corners(*rect);
        let size = (tip - foot).max(Vec2::splat(0.1));
        let count = rows.len() as f32;
        let lines = (count * size.y / size.x).sqrt().round().clamp(1.0, count);
        let across = (count / lines).ceil();
        let pitch = size / vec2(across, (count / across).ceil());
        let radius = (pitch.min_element() * 0.43).clamp(1.2, most_radius.max(1.2));
        let mut rows: Vec<usize> = rows.iter().map(|&row| row as usize).collect();
        rows.sort_by_key(|&row| (!chart.is_selected(row), chart.coloring.code(row)));
        for (index, row) in rows.into_iter().enumerate() {
            let cell = vec2((index % across as usize) as f32, (index / across as usize) as f32) + 0.5;
            let center = orientation.on_screen(foot + cell * pitch);
            circles[row] = Some(Piece::dot(center, radius, chart.color_of(row).faded(0.9)));
        }
    }
    Rows::single(chart.rows(), move |row| circles[row])
}
