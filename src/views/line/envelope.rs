//! Lines with more points than pixels, as the strokes from the lowest to the highest point of each narrow column.

use glam::vec2;

use crate::chart::{Chart, Series};
use crate::marks::{MOST_ROWS, Piece};

/// Of a column, in points.
const WIDTH: f32 = 1.0 / 3.0;
/// About so many columns lie along the x axis.
const COLUMNS: f32 = 3600.0;

/// The column of a row. Columns are numbered on for one length of the axis beyond each of its ends.
pub(super) fn column_of(series: &Series, chart: &Chart, row: usize) -> Option<u32> {
    Some(((series.across(chart, row)?.clamp(-1.0, 2.0) + 1.0) * COLUMNS) as u32)
}

/// Whether the lines have so many points, and swing so far, that their strokes would be a solid block and slow to draw.
/// They are then drawn as a density of dots.
pub(super) fn is_too_heavy(series: &Series, chart: &Chart) -> bool {
    /// In heights of the plot.
    const LONGEST: f32 = 1500.0;
    if series.points.len() <= MOST_ROWS {
        return false;
    }
    let (mut strokes, mut length) = (0, 0.0);
    let (mut stroke, mut span) = (None, [0.0_f32; 2]);
    for row in series.points.iter().map(|&row| row as usize) {
        let Some((column, y)) = column_of(series, chart, row).zip(series.value.unit(row)) else { continue };
        let place = Some((series.lines.of_rows[row], column));
        if stroke != place {
            strokes += 1;
            length += span[1] - span[0];
            (stroke, span) = (place, [y; 2]);
        }
        span = [span[0].min(y), span[1].max(y)];
        if strokes > MOST_ROWS || length > LONGEST {
            return true;
        }
    }
    false
}

/// Segments that follow each other within a column.
struct Stroke {
    last: Piece,
    top: f32,
    bottom: f32,
    segments: usize,
}

fn column(piece: &Piece) -> i32 {
    (piece.center.x / WIDTH) as i32
}

impl Stroke {
    fn of(piece: Piece) -> Self {
        let reach = piece.reach.y.abs();
        Self { last: piece, top: piece.center.y - reach, bottom: piece.center.y + reach, segments: 1 }
    }

    fn goes_on_to(&self, piece: &Piece) -> bool {
        let is_vertical = |piece: &Piece| piece.reach.x.abs() < 0.6 * WIDTH;
        column(&self.last) == column(piece)
            && self.last.color == piece.color
            && is_vertical(&self.last)
            && is_vertical(piece)
    }

    fn add(&mut self, piece: Piece) {
        let next = Self::of(piece);
        *self = Self {
            top: self.top.min(next.top),
            bottom: self.bottom.max(next.bottom),
            segments: self.segments + 1,
            ..next
        };
    }

    fn piece(&self, overlap: f32) -> Piece {
        let color = self.last.color;
        let color = color.opaque().faded(color.opacity() * (self.segments as f32 * overlap).sqrt());
        if self.segments == 1 {
            return Piece { color, ..self.last };
        }
        let x = (column(&self.last) as f32 + 0.5) * WIDTH;
        Piece::segment(vec2(x, self.top), vec2(x, self.bottom), 2.0 * self.last.half_width, color)
    }
}

/// The strokes of some segments, each of which stands for `overlap` segments that lie on top of each other.
pub(super) fn strokes(segments: impl Iterator<Item = Piece>, overlap: f32) -> Vec<Piece> {
    let mut strokes: Vec<Stroke> = Vec::new();
    for piece in segments {
        match strokes.last_mut().filter(|stroke| stroke.goes_on_to(&piece)) {
            Some(stroke) => stroke.add(piece),
            None => strokes.push(Stroke::of(piece)),
        }
    }
    strokes.iter().map(|stroke| stroke.piece(overlap)).collect()
}
