//! Small pictures of recommended charts, from the real data. Each costs a sample of the rows, however many there are.

use std::f32::consts::TAU;

use glam::{Affine2, Vec2, vec2};

use super::colors::of_groups;
use crate::demonstrate::column_stats::ColumnStats;
use crate::guides::Axes;
use crate::layout::Rect;
use crate::marks::{Color, Frame, Marks, Move, Piece, Pieces, Runs};
use crate::spec::{Board, BoardView, Sort};
use crate::stage::Memo;

const MOST_DOTS: usize = 450;
const MOST_BARS: usize = 60;

#[derive(Default)]
pub(super) struct Thumbnails(Memo<String, Runs<Move>>);

impl Thumbnails {
    /// The rows that were demonstrated with, or the bars that hold them, stand out.
    pub fn draw(
        &mut self,
        stats: &ColumnStats,
        board: &Board,
        marked: &[usize],
        rect: Rect,
        clip: Rect,
        frame: &mut Frame,
    ) {
        let size = rect.size().round();
        let runs = self.0.get(format!("{board:?} {marked:?} {size} {}", stats.chart.revision), || {
            Runs::still(Sketch { stats, board, marked, area: Rect::new(0.0, 0.0, size.x, size.y) }.pieces())
        });
        let placement = Affine2::from_translation(vec2(rect.left, rect.top));
        frame.push(clip, Marks::Pieces(Pieces { placement, ..runs.into() }));
    }

    pub fn end_frame(&mut self) {
        self.0.sweep();
    }
}

struct Sketch<'a> {
    stats: &'a ColumnStats,
    board: &'a Board,
    marked: &'a [usize],
    area: Rect,
}

impl Sketch<'_> {
    fn pieces(&self) -> Vec<Piece> {
        let pieces = match self.board.view {
            BoardView::Scatter | BoardView::Line => self.points(),
            BoardView::Bar | BoardView::Pie => self.groups(),
            BoardView::Table => Some(self.cells()),
        };
        pieces.unwrap_or_default()
    }

    fn points(&self) -> Option<Vec<Piece>> {
        let stats = self.stats;
        let chart = &stats.chart;
        let scatter = stats.scatter(&Board { size: None, ..self.board.plain() }, chart).ok()?;
        let is_line = self.board.view == BoardView::Line;
        let place = |row: usize| {
            let unit = scatter.unit(row)?;
            let x = if is_line && scatter.axes[0].is_none() { chart.order(row) } else { unit.x };
            Some(Axes::point(self.area, unit.with_x(x)))
        };
        let sample = (0..chart.rows()).step_by(chart.rows().div_ceil(MOST_DOTS));
        let mut points: Vec<(usize, Vec2)> = sample.filter_map(|row| Some((row, place(row)?))).collect();
        let plain = chart.inks.categories[0];
        if is_line {
            points.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
            return Some(points.windows(2).map(|pair| Piece::segment(pair[0].1, pair[1].1, 0.8, plain)).collect());
        }
        let column = stats.index(&self.board.color).filter(|&column| stats.is_categorical(column));
        let colors = column.map(|column| (&stats.grouping(column).of_row, of_groups(stats, self.board, column)));
        let color = |row: usize| match &colors {
            _ if !chart.is_selected(row) => chart.inks.context,
            Some((groups, colors)) => colors[groups[row] as usize],
            None => plain,
        };
        let dots = points.into_iter().map(|(row, at)| Piece::dot(at, 1.3, color(row).faded(0.6)));
        let marked = self.marked.iter().filter_map(|&row| Some(Piece::dot(place(row)?, 2.6, chart.inks.followed(0))));
        Some(dots.chain(marked).collect())
    }

    fn groups(&self) -> Option<Vec<Piece>> {
        let (stats, inks, area) = (self.stats, &self.stats.chart.inks, self.area);
        let column = stats.index(&self.board.x)?;
        let is_marked =
            |group: usize| self.marked.iter().any(|&row| stats.grouping(column).of_row[row] as usize == group);
        let mut groups: Vec<(usize, f64)> =
            stats.lengths(column, stats.index(&self.board.y)).into_iter().enumerate().collect();
        match self.board.sort.or((groups.len() > MOST_BARS || self.board.top.is_some()).then_some(Sort::Descending)) {
            Some(Sort::Descending) => groups.sort_by(|a, b| b.1.total_cmp(&a.1)),
            Some(Sort::Ascending) => groups.sort_by(|a, b| a.1.total_cmp(&b.1)),
            None => {}
        }
        groups.truncate(self.board.top.unwrap_or(MOST_BARS));
        let lengths = || groups.iter().map(|&(_, length)| length);
        let (low, high, total) = (lengths().fold(0.0, f64::min), lengths().fold(0.0, f64::max), lengths().sum::<f64>());
        let (slot, mut turned) = (area.width() / groups.len() as f32, 0.0);
        let piece = |(index, &(group, length)): (usize, &(usize, f64))| {
            if self.board.view == BoardView::Pie {
                let angles = [turned, turned + (length / total) as f32 * TAU];
                turned = angles[1];
                let color = inks.categories[index % inks.categories.len()];
                return Piece::wedge(area.center(), angles, [0.0, area.size().min_element() / 2.0], color);
            }
            let [a, b] = [0.0, length].map(|end| area.bottom - area.height() * ((end - low) / (high - low)) as f32);
            let color: Color = if is_marked(group) { inks.followed(0) } else { inks.categories[0] };
            let (left, right) = (slot * (index as f32 + 0.12), slot * (index as f32 + 0.88));
            let bar = Rect::new(left, a.min(b), right, a.max(b));
            if self.board.top.is_none() {
                return Piece::tile(bar, color);
            }
            let turned = |x: f32, y: f32| vec2(1.0 - y / area.height(), x / area.width()) * area.size();
            Piece::tile(Rect::holding([turned(bar.left, bar.top), turned(bar.right, bar.bottom)]), color)
        };
        (low < high).then(|| groups.iter().enumerate().map(piece).collect())
    }

    /// The first cells as dashes, each as long as its text.
    fn cells(&self) -> Vec<Piece> {
        let (stats, inks, pitch) = (self.stats, &self.stats.chart.inks, self.area.size() / vec2(3.0, 8.0));
        let dash = |across: usize, column: usize, line: usize| {
            let text = line.checked_sub(1).map_or(Some(stats.name(column).into()), |row| stats.cell(column, row))?;
            let start = pitch * vec2(across as f32, line as f32 + 0.5) + Vec2::X * 2.0;
            let length = (text.chars().count() as f32 * 3.0).min(pitch.x - 8.0);
            Some(Piece::segment(start, start + Vec2::X * length, 3.0, if line == 0 { inks.text } else { inks.context }))
        };
        let lines = (stats.chart.rows() + 1).min(8);
        let columns = stats.columns.iter().take(3).enumerate();
        columns.flat_map(|(across, &column)| (0..lines).filter_map(move |line| dash(across, column, line))).collect()
    }
}
