//! Matches each row's pieces in one figure with those in another.
//!
//! A row may have more pieces at one end than at the other. Then the fewer are shared out: a line is cut up, and a
//! dot is a stack of fainter dots, each of which grows into one segment of the row's line.

use std::sync::Arc;

use glam::Vec2;

use crate::marks::{Move, Piece, Rows};

/// Past this many pieces in motion, they travel as counted dots.
const MOST_PIECES: usize = 130_000;

/// Both ends of every row.
#[derive(Clone)]
pub(crate) struct Pairing {
    pub ends: [Rows; 2],
    pub width: f32,
    /// If rows go by their fates: the rank of those that are at both ends. Those that leave go first, and those that enter last.
    pub stayers: Option<f32>,
    /// Whether pieces may lie far outside the frame at one end.
    pub leaves_frame: bool,
    /// Each row's `Move::rank`, unless rows start from left to right or by their fates.
    pub ranks: Option<ByRow<f32>>,
    /// Each row's `Move::bow`, unless rows go straight.
    pub bows: Option<ByRow<Vec2>>,
}

pub(crate) type ByRow<T> = Arc<dyn Fn(usize) -> T + Send + Sync>;

/// What all the moves of one row share, so that its pieces stay together.
#[derive(Clone, Copy, Default)]
pub(crate) struct Departure {
    rank: f32,
    bow: Vec2,
}

/// One of `count` pieces that together look like the one.
fn share_of(piece: Piece, index: usize, count: usize) -> Piece {
    let (opacity, length) = (piece.color.opacity(), piece.reach.length());
    if count == 1 || opacity == 0.0 {
        piece
    } else if piece.cap == 0.0 {
        // A tile is opaque, so it hides the seeds of the others.
        let radius = piece.half_width.min(length).min(2.0) / 2.0;
        if index == 0 { piece } else { Piece::dot(piece.center, radius, piece.color) }
    } else if length > 2.0 * piece.half_width * count as f32 {
        let center = piece.point((2 * index + 1) as f32 / count as f32 - 1.0, 0.0);
        Piece { center, reach: piece.reach / count as f32, ..piece }
    } else {
        piece.faded((1.0 - (1.0 - opacity.min(0.98)).powf(1.0 / count as f32)) / opacity)
    }
}

/// The same tile with its spine along its length, if it is a tall bar that comes from a line or goes to one.
#[inline]
fn lengthwise(piece: Piece, other: &Piece) -> Piece {
    let is_bar = piece.cap == 0.0 && piece.bend == 0.0 && piece.half_width > 3.0 * piece.reach.length();
    if !is_bar || other.cap == 0.0 || other.reach.length() < other.half_width {
        return piece;
    }
    let reach = piece.reach.normalize_or(Vec2::X).perp() * piece.half_width;
    Piece { reach, half_width: piece.reach.length(), ..piece }
}

impl Pairing {
    /// `width` is that of the frame.
    pub fn new(ends: [Rows; 2], width: f32) -> Self {
        Self { ends, width, stayers: None, leaves_frame: false, ranks: None, bows: None }
    }

    /// How many times too many or too large its pieces are to move one by one, if so many of its rows are kept.
    pub fn crowding(&self, rows: usize) -> f32 {
        let by_number = |parts: usize| (rows * parts) as f32 / MOST_PIECES as f32;
        // Merely placing the most pieces takes half of the time that there is for painting them.
        let of_end = |end: &Rows| end.crowding.max(end.crowding_by_size(rows) + by_number(end.parts) / 2.0);
        self.ends.iter().map(of_end).fold(by_number(self.parts()), f32::max)
    }

    pub fn parts(&self) -> usize {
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

    pub fn departure(&self, row: usize) -> Departure {
        self.departure_with(row, || self.ends.each_ref().map(|rows| rows.of(row).next()))
    }

    /// `first_pieces` gives the row's first piece at each end.
    #[inline]
    fn departure_with(&self, row: usize, first_pieces: impl FnOnce() -> [Option<Piece>; 2]) -> Departure {
        let rank = match (&self.ranks, self.stayers) {
            (Some(ranks), _) => ranks(row),
            (None, Some(stayers)) => match first_pieces().map(|piece| piece.is_some()) {
                [true, true] => stayers,
                [_, enters] => enters.into(),
            },
            (None, None) => {
                let [from, to] = first_pieces();
                let share = |piece: Option<Piece>| piece.map_or(0.0, |piece| piece.center.x / self.width / 2.0);
                (share(from) + share(to)).clamp(0.0, 1.0)
            }
        };
        Departure { rank, bow: self.bows.as_ref().map_or(Vec2::ZERO, |bows| bows(row)) }
    }

    /// Like `movement`, where a row has one piece at each end. It works out each piece only once.
    #[inline(always)]
    pub fn only_movement(&self, row: usize) -> Option<Move> {
        let pieces = [self.ends[0].piece(row, 0), self.ends[1].piece(row, 0)];
        Self::between(pieces, self.departure_with(row, || pieces))
    }

    pub fn movement(&self, row: usize, part: usize, departure: Departure) -> Option<Move> {
        Self::between([self.end(0, row, part), self.end(1, row, part)], departure)
    }

    #[inline(always)]
    fn between(pieces: [Option<Piece>; 2], Departure { rank, bow }: Departure) -> Option<Move> {
        // A part that has no place at one end fades where it stands.
        let (mut from, mut to) = match pieces {
            [Some(from), Some(to)] => (from, to),
            [Some(from), None] => (from, from.faded(0.0)),
            [None, to] => (to?.faded(0.0), to?),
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
        Some(Move { from, to, rank, bow })
    }
}
