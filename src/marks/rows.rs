//! The pieces of every row, in one picture. They are worked out when they are asked for.

use std::sync::Arc;

use super::{Frame, Marks, Move, Piece, Polygons, Runs, Shared, unique_id};

/// With more rows than this, dots and cells are counted in pixels and not drawn one by one.
pub(crate) const MOST_ROWS: usize = 60_000;

#[derive(Clone)]
pub(crate) struct Rows {
    pub count: usize,
    /// How many pieces a row has.
    pub parts: usize,
    /// How many times too many there are to draw one by one.
    pub crowding: f32,
    /// What to draw at rest in place of the pieces, where those add up to a few solid shapes.
    pub solids: Option<Solids>,
    /// The same pieces in a form that is quicker to count, where they have it.
    pub lattice: Option<Lattice>,
    piece: Arc<dyn Fn(usize, usize) -> Option<Piece> + Send + Sync>,
    id: u64,
}

/// Whole shapes, such as bars and wedges, that each stand for many rows.
#[derive(Clone)]
pub(crate) struct Solids {
    pub pieces: Runs<Move>,
    pub polygons: Vec<Polygons>,
}

impl Solids {
    pub fn draw(&self, clip: crate::layout::Rect, frame: &mut Frame) {
        frame.push(clip, Marks::Pieces(self.pieces.clone().into()));
        for polygons in self.polygons.iter().filter(|polygons| !polygons.list.is_empty()) {
            frame.push(clip.intersection(&polygons.clip), Marks::Polygons(polygons.clone()));
        }
    }
}

impl From<Runs<Move>> for Solids {
    fn from(pieces: Runs<Move>) -> Self {
        Self { pieces, polygons: Vec::new() }
    }
}

/// Dots that differ only in their colours and in their compact places on two axes.
#[derive(Clone)]
pub(crate) struct Lattice {
    pub places: [Shared<u16>; 2],
    /// From the unit square to points.
    pub placement: glam::Affine2,
}

impl Rows {
    /// `piece` is given a row and a part. It gives `None` where the row has no place.
    pub fn new(
        count: usize,
        parts: usize,
        crowding: f32,
        piece: impl Fn(usize, usize) -> Option<Piece> + Send + Sync + 'static,
    ) -> Self {
        let piece = Arc::new(piece);
        Self { count, parts: parts.max(1), crowding, solids: None, lattice: None, piece, id: unique_id() }
    }

    /// One piece for each row.
    pub fn single(count: usize, piece: impl Fn(usize) -> Option<Piece> + Send + Sync + 'static) -> Self {
        Self::new(count, 1, count as f32 / MOST_ROWS as f32, move |row, _| piece(row))
    }

    #[must_use]
    pub fn with_solids(self, solids: Option<Solids>) -> Self {
        Self { solids, ..self }
    }

    /// How many times too long the pieces would take to paint one by one, if at most `kept` rows have any. Long and large
    /// pieces cost far more than their number says.
    pub fn crowding_by_size(&self, kept: usize) -> f32 {
        /// Costs are in short runs of pixels, of which a thin line has one for each point of its height.
        const MOST_RUNS: f32 = 3.2e6;
        const SAMPLE: usize = 251;
        let runs = |piece: Piece| {
            let (reach, across) = (piece.reach.abs(), piece.reach.normalize_or_zero().abs() * piece.half_width);
            let (width, height) = (2.0 * (reach.x + across.y), 2.0 * (reach.y + across.x));
            match piece.half_width {
                ..1.5 => height + width / 8.0,
                _ if piece.bend == 0.0 => height + piece.area() / 24.0,
                // Every pixel of an arc takes two square roots.
                _ => height + piece.area() / 3.0,
            }
        };
        let step = self.count / SAMPLE + 1;
        let of_row = |row: usize| self.of(row).map(runs).reduce(|sum, own| sum + own);
        let sampled = Vec::from_iter((0..self.count).step_by(step).filter_map(of_row));
        let mean = sampled.iter().sum::<f32>() / sampled.len().max(1) as f32;
        mean * (sampled.len() * step).min(kept) as f32 / MOST_RUNS
    }

    pub fn is_dense(&self) -> bool {
        self.crowding > 1.0
    }

    pub fn id(&self) -> u64 {
        self.id
    }

    pub fn piece(&self, row: usize, part: usize) -> Option<Piece> {
        if row < self.count { (self.piece)(row, part) } else { None }
    }

    pub fn of(&self, row: usize) -> impl Iterator<Item = Piece> + '_ {
        (0..self.parts).filter_map(move |part| self.piece(row, part))
    }
}
