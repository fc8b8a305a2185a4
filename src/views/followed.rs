//! Marks the followed rows by their pieces, in any figure and between figures.

use glam::Vec2;

use crate::marks::{Color, Frame, Inks, Marks, Piece, Pieces, Rows, Runs};
use crate::timing::{lerp, stage};

/// Large enough to be seen, however small it was. The change is smooth, so that it does not jump as it moves.
fn emphasized(piece: Piece) -> Piece {
    let length = piece.reach.length();
    let cap = piece.cap.max(1.0 - stage(length.max(piece.half_width), 2.5, 5.0));
    let least = lerp(1.3, (piece.half_width + 1.8).max(4.2), cap * (1.0 - stage(length, 3.0, 14.0)));
    let reach = piece.reach.normalize_or(Vec2::X) * length.max(1.5 * (1.0 - cap));
    Piece { reach, cap, half_width: piece.half_width.max(least), ..piece }
}

/// `followed` are among `rows`, the most important first. Their colours may be faded.
pub(crate) fn draw_followed(followed: &[(usize, Color)], rows: &Rows, inks: &Inks, opacity: f32, frame: &mut Frame) {
    for alike in followed.chunk_by(|a, b| a.1 == b.1).rev().filter(|_| opacity > 0.0) {
        let (color, opacity) = (alike[0].1.opaque(), opacity * alike[0].1.opacity());
        let with_presence = |piece: Piece| (emphasized(piece), stage(piece.color.opacity(), 0.0, 0.06));
        let pieces = || alike.iter().flat_map(|&(row, _)| rows.of(row)).map(with_presence);
        let edges = pieces().map(|(piece, shown)| Piece {
            half_width: piece.half_width + 1.2 * piece.cap,
            color: inks.background.faded(shown * piece.cap),
            ..piece
        });
        // A hovered tile is only shaded, since it may be large.
        let strength = |piece: &Piece| if color == inks.text { lerp(0.45, 1.0, piece.cap) } else { 1.0 };
        let marks = pieces().map(|(piece, shown)| Piece { color: color.faded(shown * strength(&piece)), ..piece });
        for runs in [Runs::still(edges), Runs::still(marks)] {
            frame.push(frame.viewport.rect(), Marks::Pieces(Pieces { opacity, ..runs.into() }));
        }
    }
}
