//! How far a figure has turned, one column at a time, by the clock or by hand.

use crate::Result;
use crate::chart::Chart;
use crate::spec::Timing;
use crate::timing::{approach, ease, lerp, stage};

const BASIC_SECONDS: f32 = 3.0;
/// At each end of the staged sequence, so that a loop shows both plain views.
const REST_SECONDS: f32 = 0.3;
const SQUEEZE_SECONDS: f32 = 1.1;
const COLUMN_SECONDS: f32 = 1.0;
/// Many columns go faster, to finish within this.
const ALL_COLUMNS_SECONDS: f32 = 10.0;
const SPREAD_SECONDS: f32 = 0.7;
const RELEASE_SECONDS: f32 = 0.4;

/// Each part runs from 0, in the first view, to 1, in the second. Only a table squeezes and spreads.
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
    /// Whether the first and the last stage have anything to do.
    pub squeezes: bool,
    pub spreads: bool,
}

impl Schedule {
    fn column_seconds(&self) -> f32 {
        COLUMN_SECONDS.min(ALL_COLUMNS_SECONDS / self.order.len() as f32)
    }

    pub fn new(chart: &Chart, timing: Timing) -> Self {
        let order = chart.axes.iter().map(|axis| axis.column).collect();
        Self { order, table_columns: chart.table.columns().len(), timing, squeezes: true, spreads: true }
    }

    pub fn seconds(&self) -> f32 {
        let stages = f32::from(self.squeezes) * SQUEEZE_SECONDS + f32::from(self.spreads) * SPREAD_SECONDS;
        match self.timing {
            Timing::Basic => BASIC_SECONDS,
            Timing::Staged | Timing::Auto => {
                2.0 * REST_SECONDS + stages + self.column_seconds() * self.order.len() as f32
            }
        }
    }

    fn pose(&self, progress: f32) -> Pose {
        let mut columns = vec![0.0; self.table_columns];
        if self.timing == Timing::Basic {
            self.order.iter().for_each(|&column| columns[column] = progress);
            return Pose { squeeze: stage(progress, 0.0, 0.3), columns, spread: progress };
        }
        let skipped = if self.squeezes { 0.0 } else { SQUEEZE_SECONDS };
        let now = progress * self.seconds() + skipped - REST_SECONDS;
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
        let columns = wanted.iter().map(|&is_axis| is_axis.into()).collect();
        Pose { squeeze: any.into(), columns, spread: all.into() }
    }
}

impl Pose {
    /// Moves toward a pose at rest, in the sequence's order. Says whether it moved.
    pub fn pursue(&mut self, goal: &Self, elapsed: f32, needs_squeeze: bool) -> bool {
        let mut moved = false;
        let has_axes = self.columns.iter().any(|&column| column > 0.0);
        if goal.squeeze > self.squeeze || !has_axes {
            let step = if needs_squeeze { elapsed / SQUEEZE_SECONDS * 1.6 } else { 1.0 };
            moved |= approach(&mut self.squeeze, goal.squeeze, step);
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

/// A pose that was set by hand, and that the clock does not move.
struct Hold {
    pose: Pose,
    /// For each column of the table, whether it should have turned.
    wanted: Vec<bool>,
    /// Once it is let go, this runs from 0 to 1 as the pose returns to the clock's.
    released: Option<f32>,
}

/// The pose of a figure whose columns can be turned one at a time.
#[derive(Default)]
pub(super) struct Poser(Option<Hold>);

impl Poser {
    pub fn pose(&self, schedule: &Schedule, blend: f32) -> Pose {
        let scheduled = schedule.pose(blend);
        match &self.0 {
            Some(hold) => hold.pose.mix(&scheduled, ease(hold.released.unwrap_or(0.0))),
            None => scheduled,
        }
    }

    /// Turns one column, or turns it back, and holds the others as they nearly are.
    pub fn toggle(&mut self, schedule: &Schedule, blend: f32, column: usize) {
        let pose = self.pose(schedule, blend);
        let held = self.0.take().filter(|hold| hold.released.is_none());
        let mut wanted =
            held.map_or_else(|| pose.columns.iter().map(|&progress| progress > 0.5).collect(), |hold| hold.wanted);
        wanted[column] = !wanted[column];
        self.0 = Some(Hold { pose, wanted, released: None });
    }

    pub fn glide(&mut self, schedule: &Schedule, elapsed: f32) -> bool {
        let moved = self.0.as_mut().is_some_and(|hold| match &mut hold.released {
            Some(released) => approach(released, 1.0, elapsed / RELEASE_SECONDS),
            None => hold.pose.pursue(&schedule.held(&hold.wanted), elapsed, schedule.squeezes),
        });
        self.0.take_if(|hold| hold.released == Some(1.0));
        moved
    }

    pub fn held(&self, chart: &Chart) -> Option<Vec<String>> {
        let hold = self.0.as_ref().filter(|hold| hold.released.is_none())?;
        let turned = chart.axes.iter().filter(|axis| hold.wanted[axis.column]);
        Some(turned.map(|axis| chart.column(axis).name().to_owned()).collect())
    }

    /// Holds the named columns turned, or with `None`, lets go.
    pub fn hold(&mut self, chart: &Chart, names: Option<&[String]>) -> Result<()> {
        let Some(names) = names else {
            self.0.iter_mut().for_each(|hold| hold.released = hold.released.or(Some(0.0)));
            return Ok(());
        };
        let mut wanted = vec![false; chart.table.columns().len()];
        for name in names {
            wanted[chart.table.index_of(name)?] = true;
        }
        let pose = self.0.take().map_or_else(|| Schedule::new(chart, Timing::Staged).held(&wanted), |hold| hold.pose);
        self.0 = Some(Hold { pose, wanted, released: None });
        Ok(())
    }
}
