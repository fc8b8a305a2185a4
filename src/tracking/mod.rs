//! Where each mark is in each frame, and how easy that makes a transition to follow.
//!
//! A scene gives a `Snapshot` of any moment, from the same pieces and shapes that it draws. Tracks are snapshots
//! written out, `scores` are sums over them, and `targets` are the marks that an experiment asks people to follow.

mod footprint;
mod scores;
mod targets;

use std::fmt;

pub(crate) use self::footprint::{Footprint, Form};
pub(crate) use self::scores::Scorer;
pub use self::scores::{FrameScores, Scores};
pub(crate) use self::targets::{Company, Target, TargetPool};

/// What a mark is known by in every frame.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MarkId {
    /// A file row.
    Row(usize),
    /// The names of a shape's groups, or a row's key.
    Key(String),
}

impl fmt::Display for MarkId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row(row) => row.fmt(out),
            Self::Key(key) => key.fmt(out),
        }
    }
}

/// One mark in one frame.
#[derive(Clone)]
pub(crate) struct Tracked {
    pub id: MarkId,
    pub label: String,
    /// The category that colours it. It is empty if there is none.
    pub group: String,
    pub footprint: Footprint,
    pub opacity: f32,
}

/// The marks that can be seen in one frame.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub marks: Vec<Tracked>,
    /// The share of the marks that it holds. It is less than 1 for a sample.
    pub share: f64,
    /// How many cuts a story has made so far. No mark is followed across one.
    pub cuts: usize,
}

/// Which marks a snapshot is to hold.
#[derive(Clone, Copy)]
pub(crate) struct Tracing {
    /// With more rows than this, a seeded sample of about so many is taken.
    pub most_rows: usize,
    /// Whether each mark will be compared with every other. Lines cost far more than dots then, so fewer are taken.
    pub compares_pairs: bool,
    /// Whether a chart at rest gives its whole bars, and not the parts or the rows that move in its morph.
    pub keeps_shapes_whole: bool,
}

impl Tracing {
    /// For the marks that can be targets, and with their shapes whole, for those that can be picked.
    pub fn for_targets(keeps_shapes_whole: bool) -> Self {
        Self { most_rows: 10_000, compares_pairs: true, keeps_shapes_whole }
    }

    pub fn for_scores(most_rows: usize) -> Self {
        Self { most_rows, compares_pairs: true, keeps_shapes_whole: false }
    }

    /// The share to take of so many rows. They `are_strokes` if each is a line, a row of a table or many dots.
    pub fn share_of(self, rows: usize, are_strokes: bool) -> f64 {
        let [all, sample] =
            if are_strokes && self.compares_pairs { [5, 16] } else { [1, 1] }.map(|cost| self.most_rows / cost);
        if rows <= all { 1.0 } else { sample as f64 / rows as f64 }
    }
}
