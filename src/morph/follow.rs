//! Finds rows by their pieces, and marks the followed ones, in any figure and between figures.

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::figure::Rows;
use crate::layout::{CellFormat, Rect};
use crate::marks::{Align, Font, Frame, Label, Marks, Piece, Pieces, Runs, Sheet};
use crate::parallel::Chart;
use crate::timing::{lerp, stage};

const MOST_VALUES: usize = 10;

/// The row whose piece is nearest, within `reach` points.
pub(crate) fn row_at(chart: &Chart, rows: &Rows, at: Vec2, reach: f32) -> Option<usize> {
    let near = (0..chart.rows()).into_par_iter().with_min_len(1 << 12).filter_map(|row| {
        let apart = |piece: Piece| (piece.distance(at).to_bits(), piece.center.distance_squared(at).to_bits());
        let (distance, from_middle) =
            rows.of(row).map(apart).min().filter(|(distance, _)| f32::from_bits(*distance) <= reach)?;
        // A pinned row is drawn larger and on top, and must be easy to hit again.
        Some((!(f32::from_bits(distance) < 3.0 && chart.settings.highlight.contains(&row)), distance, from_middle, row))
    });
    near.min().map(|(.., row)| row)
}

/// Large enough to be seen, however small it was. The change is smooth, so that it does not jump as it moves.
pub(super) fn emphasized(piece: Piece) -> Piece {
    let length = piece.reach.length();
    let cap = piece.cap.max(1.0 - stage(length.max(piece.half_width), 2.5, 5.0));
    let least = lerp(1.3, (piece.half_width + 1.8).max(4.2), cap * (1.0 - stage(length, 3.0, 14.0)));
    let reach = piece.reach.normalize_or(Vec2::X) * length.max(1.5 * (1.0 - cap));
    Piece { reach, cap, half_width: piece.half_width.max(least), ..piece }
}

pub(super) fn draw_followed(chart: &Chart, rows: &Rows, opacity: f32, frame: &mut Frame) {
    for (row, color) in chart.followed().into_iter().rev().filter(|_| opacity > 0.0) {
        let pieces = || rows.of(row).map(|piece| (emphasized(piece), stage(piece.color.opacity(), 0.0, 0.06)));
        let edges = pieces().map(|(piece, shown)| Piece {
            half_width: piece.half_width + 1.2 * piece.cap,
            color: chart.inks.background.faded(shown * piece.cap),
            ..piece
        });
        // A hovered tile is only shaded, since it may be large.
        let strength = |piece: &Piece| if color == chart.inks.text { lerp(0.45, 1.0, piece.cap) } else { 1.0 };
        let marks = pieces().map(|(piece, shown)| Piece { color: color.faded(shown * strength(&piece)), ..piece });
        for runs in [Runs::still(edges), Runs::still(marks)] {
            frame.push(frame.viewport.rect(), Marks::Pieces(Pieces { opacity, ..runs.into() }));
        }
    }
}

/// The name of a row and its values, as a tooltip's lines.
pub(super) fn describe(chart: &Chart, row: usize, columns: &[usize]) -> Vec<(String, String)> {
    let values = columns.iter().filter(|&&column| Some(column) != chart.label).take(MOST_VALUES).map(|&column| {
        let column = &chart.table.columns()[column];
        (column.name().to_owned(), CellFormat::of(column).cell(column, row).unwrap_or_else(|| "missing".into()))
    });
    [(chart.name_of(row), String::new())].into_iter().chain(values).collect()
}

/// The first line is a heading.
pub(super) fn draw_tooltip(chart: &Chart, lines: &[(String, String)], pointer: Vec2, frame: &mut Frame) {
    const LINE: f32 = 17.0;
    let (room, inks) = (frame.viewport.rect().grown(-4.0, -4.0), &chart.inks);
    let font = |line: usize| if line == 0 { Font::bold(12.0) } else { Font::regular(12.0) };
    let widths =
        lines.iter().enumerate().map(|(line, (name, value))| font(line).width(name) + font(1).width(value) + 18.0);
    let size = vec2(widths.fold(0.0, f32::max).min(440.0) + 18.0, LINE * lines.len() as f32 + 12.0).min(room.size());
    let left = if pointer.x + 16.0 + size.x > room.right { pointer.x - 16.0 - size.x } else { pointer.x + 16.0 };
    let corner = vec2(left.max(room.left), (pointer.y + 12.0).min(room.bottom - size.y));
    let mut sheet = Sheet::default();
    sheet.outlined(Rect::around(corner + size / 2.0, size / 2.0), 6.0, inks.background, inks.context);
    for (line, (name, value)) in lines.iter().enumerate() {
        let (at, value) =
            (corner + vec2(9.0, 6.0 + LINE * (line as f32 + 0.5)), font(1).shortened(value, size.x * 0.6));
        let name = font(line).shortened(name, size.x - 26.0 - font(1).width(&value));
        sheet.label(Label::new(name, font(line), at, Align::Start, if line == 0 { inks.text } else { inks.muted }));
        sheet.label(Label::new(value, font(1), at + vec2(size.x - 18.0, 0.0), Align::End, inks.text));
    }
    frame.push_sheet(frame.viewport.rect(), sheet);
}
