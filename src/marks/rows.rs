//! The pieces of every row, in one picture. They are worked out when they are asked for.

use std::sync::Arc;

use super::{Move, Piece, Runs, unique_id};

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
    pub blocks: Option<Runs<Move>>,
    piece: Arc<dyn Fn(usize, usize) -> Option<Piece> + Send + Sync>,
    id: u64,
}

impl Rows {
    /// `piece` is given a row and a part. It gives `None` where the row has no place.
    pub fn new(
        count: usize,
        parts: usize,
        crowding: f32,
        piece: impl Fn(usize, usize) -> Option<Piece> + Send + Sync + 'static,
    ) -> Self {
        Self { count, parts: parts.max(1), crowding, blocks: None, piece: Arc::new(piece), id: unique_id() }
    }

    /// One piece for each row.
    pub fn single(count: usize, piece: impl Fn(usize) -> Option<Piece> + Send + Sync + 'static) -> Self {
        Self::new(count, 1, count as f32 / MOST_ROWS as f32, move |row, _| piece(row))
    }

    #[must_use]
    pub fn with_blocks(self, blocks: Option<Runs<Move>>) -> Self {
        Self { blocks, ..self }
    }

    pub fn is_dense(&self) -> bool {
        self.crowding > 1.0
    }

    pub fn id(&self) -> u64 {
        self.id
    }

    pub fn piece(&self, row: usize, part: usize) -> Option<Piece> {
        (self.piece)(row, part)
    }

    pub fn of(&self, row: usize) -> impl Iterator<Item = Piece> + '_ {
        (0..self.parts).filter_map(move |part| self.piece(row, part))
    }
}
