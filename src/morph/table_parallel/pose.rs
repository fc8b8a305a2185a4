//! How far a table has turned into parallel coordinates, by the clock or by hand.

use crate::spec::Timing;
use crate::timing::{approach, lerp, stage};

const BASIC_SECONDS: f32 = 3.0;
/// At each end of the staged sequence, so that a loop shows both plain views.
const REST_SECONDS: f32 = 0.3;
const SQUEEZE_SECONDS: f32 = 1.1;
const COLUMN_SECONDS: f32 = 1.0;
/// Many columns go faster, to finish within this.
const ALL_COLUMNS_SECONDS: f32 = 10.0;
const SPREAD_SECONDS: f32 = 0.7;

/// Each part runs from 0, in the table, to 1, in parallel coordinates.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Pose {
    /// The table compresses until every row fits.
    pub squeeze: f32,
    /// Each column becomes an axis. They are in the table's order, whether they are drawn or not.
    pub columns: Vec<f32>,
    /// The rows' names leave, and the axes spread out evenly.
    pub spread: f32,
}

/// The designed sequence for some columns.
pub(super) struct Schedule {
    /// The indices of the columns that are drawn, from left to right.
    pub order: Vec<usize>,
    pub table_columns: usize,
    pub timing: Timing,
}

impl Schedule {
    fn column_seconds(&self) -> f32 {
        COLUMN_SECONDS.min(ALL_COLUMNS_SECONDS / self.order.len() as f32)
    }

    /// A table that fits has no need of the first stage. It gives the time to the others, so that the length
    /// of a morph does not depend on the size of the frame.
    pub fn seconds(&self) -> f32 {
        match self.timing {
            Timing::Basic => BASIC_SECONDS,
            Timing::Staged => {
                2.0 * REST_SECONDS + SQUEEZE_SECONDS + self.column_seconds() * self.order.len() as f32 + SPREAD_SECONDS
            }
        }
    }

    pub fn pose(&self, progress: f32, needs_squeeze: bool) -> Pose {
        let mut columns = vec![0.0; self.table_columns];
        if self.timing == Timing::Basic {
            self.order.iter().for_each(|&column| columns[column] = progress);
            return Pose { squeeze: stage(progress, 0.0, 0.3), columns, spread: progress };
        }
        let skipped = if needs_squeeze { 0.0 } else { SQUEEZE_SECONDS };
        let now = progress * (self.seconds() - skipped) + skipped - REST_SECONDS;
        let start_of = |position: usize| SQUEEZE_SECONDS + self.column_seconds() * position as f32;
        for (position, &column) in self.order.iter().enumerate() {
            columns[column] = stage(now, start_of(position), start_of(position + 1));
        }
        let last = start_of(self.order.len());
        Pose { squeeze: stage(now, 0.0, SQUEEZE_SECONDS), columns, spread: stage(now, last, last + SPREAD_SECONDS) }
    }

    /// The pose at rest in which just the `wanted` columns are axes.
    pub fn held(&self, wanted: &[bool]) -> Pose {
        let mut drawn = self.order.iter().map(|&column| wanted[column]);
        let (any, all) = (drawn.clone().any(|is_axis| is_axis), drawn.all(|is_axis| is_axis));
        Pose {
            squeeze: any.into(),
            columns: wanted.iter().map(|&is_axis| is_axis.into()).collect(),
            spread: all.into(),
        }
    }
}

impl Pose {
    /// Moves toward a pose at rest, in the sequence's order. Says whether it moved.
    pub fn pursue(&mut self, goal: &Self, elapsed: f32, needs_squeeze: bool) -> bool {
        let mut moved = false;
        let has_axes = self.columns.iter().any(|&column| column > 0.0);
        if goal.squeeze > self.squeeze || !has_axes {
            moved |= approach(
                &mut self.squeeze,
                goal.squeeze,
                if needs_squeeze { elapsed / SQUEEZE_SECONDS * 1.6 } else { 1.0 },
            );
        }
        if self.squeeze == 1.0 || goal.squeeze == 0.0 {
            for (column, &goal) in self.columns.iter_mut().zip(&goal.columns) {
                moved |= approach(column, goal, elapsed / COLUMN_SECONDS);
            }
        }
        if goal.spread < self.spread || self.columns == goal.columns {
            moved |= approach(&mut self.spread, goal.spread, elapsed / SPREAD_SECONDS);
        }
        moved
    }

    pub fn mix(&self, other: &Self, amount: f32) -> Self {
        Self {
            squeeze: lerp(self.squeeze, other.squeeze, amount),
            columns: self.columns.iter().zip(&other.columns).map(|(&own, &other)| lerp(own, other, amount)).collect(),
            spread: lerp(self.spread, other.spread, amount),
        }
    }
}
