//! Marks that no longer move. The renderer draws them once, into a picture that it keeps.

use std::ops::Range;
use std::sync::Arc;

use super::{Color, Frame, Marks, ParticleSource, Shared};

/// A picture of the whole frame, which replaces whatever lies under it. Nothing that it holds may itself be kept, or be a density or ghosts.
#[derive(Clone)]
pub(crate) struct CachedLayer {
    /// The picture is kept for as long as this list lives.
    pub base: Shared<Marks>,
    pub background: Color,
    pub pile: Option<Pile>,
}

impl CachedLayer {
    /// The layers lose their clips.
    pub fn of(frame: Frame) -> Self {
        let base = frame.layers.into_iter().map(|(_, marks)| marks).collect();
        Self { base, background: frame.background, pile: None }
    }
}

/// Numbered particles that have settled on the base, each over those before it. A base has only ever one pile.
#[derive(Clone)]
pub(crate) struct Pile {
    /// The end only grows in playback, and only the new ones are drawn.
    pub settled: Range<u64>,
    /// Where `settled` will start after the deeply buried are next dropped, so that a picture can be made ready.
    pub next_start: u64,
    pub particles: Arc<ParticleSource>,
}
