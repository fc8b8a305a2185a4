//! The route between any two figures. One's axes and labels leave, each row's pieces move, and the other's arrive.
//!
//! A row may have more pieces at one end than at the other. Then the fewer are shared out: a line is cut up, and a
//! dot is a stack of fainter dots, each of which grows into one segment of the row's line.

use glam::Vec2;

use super::route::Stop;
use crate::chart::Chart;
use crate::marks::{Frame, Marks, Move, Pace, Piece, Pieces, Rows, Runs, Viewport};
use crate::spec::{MorphSpec, Timing};
use crate::stage::Memo;
use crate::timing::{ease, stage};
use crate::views::{Caption, Layers, RowMarks};

/// Past this many pieces in motion, each row travels as one counted dot.
const MOST_PIECES: usize = 200_000;
const USUAL_STAGGER: f64 = 0.25;

pub(super) struct General {
    pub stops: [Stop; 2],
    timing: Timing,
    pace: Pace,
    moves: Memo<[u64; 2], Runs<Move>>,
    marks: RowMarks,
    /// By the ids of both ends and the bits of the blend, so that a halted route keeps its identity.
    halted: Memo<([u64; 2], u32), Rows>,
}

/// Both ends of every row.
#[derive(Clone)]
struct Pairing {
    ends: [Rows; 2],
    width: f32,
}

/// One of `count` pieces that together look like the one.
fn share_of(piece: Piece, index: usize, count: usize) -> Piece {
    let (opacity, length) = (piece.color.opacity(), piece.reach.length());
    if count == 1 || opacity == 0.0 {
        piece
    } else if piece.cap == 0.0 {
        // A tile is opaque, so it hides the seeds of the others.
        if index == 0 {
            piece
        } else {
            Piece::dot(piece.center, piece.half_width.min(length).min(2.0) / 2.0, piece.color)
        }
    } else if length > 2.0 * piece.half_width * count as f32 {
        Piece {
            center: piece.point((2 * index + 1) as f32 / count as f32 - 1.0, 0.0),
            reach: piece.reach / count as f32,
            ..piece
        }
    } else {
        piece.faded((1.0 - (1.0 - opacity.min(0.98)).powf(1.0 / count as f32)) / opacity)
    }
}

/// The same tile with its spine along its length, if it is a tall bar that comes from a line or goes to one.
fn lengthwise(piece: Piece, other: &Piece) -> Piece {
    let is_bar = piece.cap == 0.0 && piece.bend == 0.0 && piece.half_width > 3.0 * piece.reach.length();
    if !is_bar || other.cap == 0.0 || other.reach.length() < other.half_width {
        return piece;
    }
    let reach = piece.reach.normalize_or(Vec2::X).perp() * piece.half_width;
    Piece { reach, half_width: piece.reach.length(), ..piece }
}

impl Pairing {
    fn parts(&self) -> usize {
        self.ends[0].parts.max(self.ends[1].parts)
    }

    /// The piece at one end that a part comes from or goes to.
    fn end(&self, side: usize, row: usize, part: usize) -> Option<Piece> {
        let (rows, parts) = (&self.ends[side], self.parts());
        let own = part * rows.parts / parts;
        let piece = rows.piece(row, own)?;
        let first = (own * parts).div_ceil(rows.parts);
        Some(share_of(piece, part - first, ((own + 1) * parts).div_ceil(rows.parts) - first))
    }

    /// Rows start in order from left to right.
    fn rank(&self, row: usize) -> f32 {
        let places =
            self.ends.iter().filter_map(|rows| rows.of(row).next()).map(|piece| piece.center.x / self.width / 2.0);
        places.sum::<f32>().clamp(0.0, 1.0)
    }

    fn movement(&self, row: usize, part: usize, rank: f32) -> Option<Move> {
        // A part that has no place at one end fades where it stands.
        let (mut from, mut to) = match (self.end(0, row, part), self.end(1, row, part)) {
            (Some(from), Some(to)) => (from, to),
            (Some(from), None) => (from, from.faded(0.0)),
            (None, to) => (to?.faded(0.0), to?),
        };
        (from, to) = (lengthwise(from, &to), lengthwise(to, &from));
        // A straight tile is the same either way round, so it turns whichever way is shorter.
        if from.reach.dot(to.reach) < 0.0 {
            let is_turnable =
                |piece: &Piece, other: &Piece| piece.bend == 0.0 && (piece.cap == 0.0 || other.bend > 0.0);
            if is_turnable(&from, &to) {
                from.reach = -from.reach;
            } else if is_turnable(&to, &from) {
                to.reach = -to.reach;
            }
        }
        Some(Move { from, to, rank })
    }
}

fn charts(stops: &[Stop; 2]) -> [&Chart; 2] {
    stops.each_ref().map(|stop| &stop.route.leaves()[0].chart)
}

impl General {
    pub fn new(stops: [Stop; 2], morph: &MorphSpec) -> Self {
        let stagger = morph.stagger.unwrap_or(if morph.timing == Timing::Staged { USUAL_STAGGER } else { 0.0 }) as f32;
        let pace = Pace { stagger, easing: morph.easing.unwrap_or_default() };
        Self {
            stops,
            timing: morph.timing,
            pace,
            moves: Memo::default(),
            marks: RowMarks::default(),
            halted: Memo::default(),
        }
    }

    pub fn seconds(&self) -> f32 {
        if self.timing == Timing::Staged { 3.5 } else { 2.0 }
    }

    /// How far the rows have moved, before easing.
    fn progress(&self, blend: f32) -> f32 {
        let wait = if self.timing == Timing::Staged { 0.1 } else { 0.0 };
        stage(blend, wait, 1.0 - wait)
    }

    fn pairing(&mut self, viewport: Viewport) -> (Pairing, bool) {
        let ends = self.stops.each_mut().map(|stop| stop.route.rows(viewport, stop.blend));
        let pairing = Pairing { ends, width: viewport.rect().width() };
        let pieces = charts(&self.stops).map(Chart::rows).into_iter().max().unwrap_or(0) * pairing.parts();
        let is_dense = pairing.ends.iter().any(|rows| rows.is_dense) || pieces > MOST_PIECES;
        (pairing, is_dense)
    }

    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        if blend <= 0.0 || blend >= 1.0 {
            let stop = &mut self.stops[usize::from(blend >= 1.0)];
            return stop.route.rows(viewport, stop.blend);
        }
        let ((pairing, is_dense), progress) = (self.pairing(viewport), self.progress(blend));
        // Counted dots all move at once.
        let pace = Pace { stagger: if is_dense { 0.0 } else { self.pace.stagger }, ..self.pace };
        let rows = self.halted.get((pairing.ends.each_ref().map(Rows::id), blend.to_bits()), || {
            Rows::new(pairing.ends[0].count, pairing.parts(), is_dense, move |row, part| {
                let Move { from, to, rank } = pairing.movement(row, part, pairing.rank(row))?;
                Some(from.mix(to, pace.at(progress, rank)))
            })
        });
        self.halted.sweep();
        rows
    }

    pub fn layers(&mut self, viewport: Viewport, blend: f32, presence: f32) -> Layers {
        if blend <= 0.0 || blend >= 1.0 {
            let stop = &mut self.stops[usize::from(blend >= 1.0)];
            return stop.route.layers(viewport, stop.blend, presence);
        }
        let (pairing, is_dense) = self.pairing(viewport);
        let fade = if self.timing == Timing::Staged { 0.2 } else { 0.16 };
        let stop = &mut self.stops[usize::from(blend > 0.5)];
        let stop_presence = 1.0 - stage(blend.min(1.0 - blend), 0.0, fade);
        let mut layers = Layers { is_exact: !is_dense, ..Layers::new(viewport, ease(presence)) };
        let mut carried = 1.0;
        if stop_presence > 0.0 {
            let near = stop.route.layers(viewport, stop.blend, stop_presence);
            // Where the pieces do not look like the rows, one gives way to the other, in the same place.
            if is_dense || !near.is_exact {
                layers.own_rows().append(near.rows.unwrap_or(Frame::clear(viewport)), near.opacity);
                // Counts that are drawn twice over would darken, and shapes that are both half there would pale.
                carried = 1.0 - near.opacity.powi(if is_dense { 1 } else { 3 });
                layers.is_exact = false;
            }
            layers.ground.append(near.ground, near.opacity);
            layers.over.append(near.over, near.opacity);
            layers.follows = near.follows * near.opacity;
        }
        layers.caption = self.caption(viewport, blend);
        let moving = self.draw_moving(viewport, &pairing, is_dense, self.progress(blend));
        layers.own_rows().append(moving, carried);
        layers
    }

    /// A note or a legend that both ends share stays as it is.
    fn caption(&mut self, viewport: Viewport, blend: f32) -> Caption {
        let [from, to] = self.stops.each_mut().map(|stop| stop.caption(viewport));
        let are_shared = [from.note == to.note, from.legends == to.legends];
        let mut caption = if blend > 0.5 { to } else { from };
        for (opacity, _) in caption.opacities.iter_mut().zip(are_shared).filter(|(_, is_shared)| !is_shared) {
            *opacity *= stage((blend - 0.5).abs(), 0.02, 0.2);
        }
        caption
    }

    fn draw_moving(&mut self, viewport: Viewport, pairing: &Pairing, is_dense: bool, progress: f32) -> Frame {
        let mut frame = Frame::clear(viewport);
        let [from, to] = charts(&self.stops);
        if is_dense {
            self.marks.draw_dots(
                to,
                pairing.ends.each_ref(),
                |row| to.file_row(row),
                self.pace.easing.apply(progress),
                &mut frame,
            );
            return frame;
        }
        let runs = self.moves.get(pairing.ends.each_ref().map(Rows::id), || {
            let leaving = from.drawing_order().map(|row| from.file_row(row)).filter(|&row| to.row_of(row).is_none());
            Runs::moving(leaving.chain(to.drawing_order().map(|row| to.file_row(row))).flat_map(|row| {
                let rank = pairing.rank(row);
                (0..pairing.parts()).filter_map(move |part| pairing.movement(row, part, rank))
            }))
        });
        self.moves.sweep();
        frame.push(viewport.rect(), Marks::Pieces(Pieces { progress, pace: self.pace, ..runs.into() }));
        frame
    }
}
