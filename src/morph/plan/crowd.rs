//! The rows of a morph as a whole: where each starts and ends, and which panel and group it is in.
//!
//! Paths and orders of starting are fitted to a sample of these journeys. They are then functions of one row's own
//! journey, so they cost the same to plan for a million rows as for a thousand.

use std::sync::Arc;

use glam::Vec2;

use super::{End, Request};
use crate::layout::Rect;
use crate::marks::Rows;
use crate::views::ByRow;

/// About so many rows are sampled.
const SAMPLE: usize = 8000;

#[derive(Clone, Copy)]
pub(super) struct Journey {
    /// The box round all the row's pieces, at both ends.
    pub boxes: [Rect; 2],
    /// Its panel at both ends. Rows that share both are one cloud.
    pub cloud: [usize; 2],
    pub group: usize,
}

impl Journey {
    pub fn centers(&self) -> [Vec2; 2] {
        self.boxes.map(|own| own.center())
    }

    /// Where it is halfway along the straight path.
    pub fn middle(&self) -> Vec2 {
        let [start, end] = self.centers();
        start.midpoint(end)
    }
}

#[derive(Clone)]
pub(super) struct Crowd {
    ends: [Rows; 2],
    panels: [Vec<Rect>; 2],
    groups: Option<ByRow<usize>>,
}

/// A row's group is the category that colours it, or else the bar, wedge or tile that holds it.
fn groups(ends: &[End; 2], request: &Request) -> Option<ByRow<usize>> {
    // The first end counts its rows in another way if it is of another file.
    let usable = || [1, 0].into_iter().filter(|&end| end == 1 || request.join.is_none());
    let colored = usable().map(|end| &request.leaves[end].chart).find(|chart| !chart.coloring.names.is_empty());
    if let Some(chart) = colored.cloned() {
        return Some(Arc::new(move |row| chart.row_of(row).map_or(0, |row| chart.coloring.code(row).into())));
    }
    let sets = usable().map(|end| &ends[end].marks).find(|sets| !sets.is_empty())?.clone();
    Some(Arc::new(move |row| {
        sets.iter().find_map(|set| set.cell(set.chart.row_of(row)?)).map_or(0, |cell| cell.mark as usize)
    }))
}

impl Crowd {
    /// `rows` are those that travel, which may be other than those of the `ends` at rest.
    pub fn new(rows: [Rows; 2], ends: &[End; 2], request: &Request) -> Self {
        let panels = ends.each_ref().map(|end| end.layers.grids.iter().map(|grid| grid.plane().area).collect());
        let groups = request.wants_groups().then(|| groups(ends, request)).flatten();
        Self { ends: rows, panels, groups }
    }

    /// The same rows between other places.
    pub fn between(&self, ends: [Rows; 2]) -> Self {
        Self { ends, ..self.clone() }
    }

    pub fn has_groups(&self) -> bool {
        self.groups.is_some()
    }

    /// `None` unless the row is at both ends.
    pub fn journey(&self, row: usize) -> Option<Journey> {
        let bounds = |end: usize| self.ends[end].of(row).map(|piece| piece.bounds()).reduce(|a, b| a.union(&b));
        let boxes = [bounds(0)?, bounds(1)?];
        let panel = |end: usize| {
            let apart = |panel: &usize| self.panels[end][*panel].distance(&boxes[end]);
            (0..self.panels[end].len()).min_by(|a, b| apart(a).total_cmp(&apart(b))).unwrap_or(0)
        };
        let group = self.groups.as_ref().map_or(0, |groups| groups(row));
        Some(Journey { boxes, cloud: [0, 1].map(panel), group })
    }

    pub fn sample(&self) -> Vec<Journey> {
        let count = self.ends[0].count;
        let every = |step: usize| Vec::from_iter((0..count).step_by(step).filter_map(|row| self.journey(row)));
        // An odd step does not fall in with rows that alternate.
        let step = (count / SAMPLE) | 1;
        let sample = every(step);
        // A filter may have kept only a few of many rows.
        let finer = (step * sample.len() / SAMPLE) | 1;
        if 4 * finer < step { every(finer) } else { sample }
    }
}

/// The distribution of some numbers.
#[derive(Clone)]
pub(super) struct Quantiles(Vec<f32>);

impl Quantiles {
    /// It is kept as so many straight stretches.
    pub fn of(values: impl Iterator<Item = f32>, stretches: usize) -> Self {
        let mut sorted = Vec::from_iter(values);
        sorted.sort_by(f32::total_cmp);
        let last = sorted.len().saturating_sub(1);
        Self((0..=stretches).map(|knot| sorted.get(knot * last / stretches).copied().unwrap_or(0.0)).collect())
    }

    /// The share of the numbers that lie below a value. Half of those that equal it count.
    pub fn rank(&self, value: f32) -> f32 {
        let knots = &self.0;
        let below = knots.partition_point(|&knot| knot < value);
        let through = knots.partition_point(|&knot| knot <= value);
        let place = if through > below {
            (below + through - 1) as f32 / 2.0
        } else {
            let after = below.clamp(1, knots.len() - 1);
            (after - 1) as f32 + crate::timing::stage(value, knots[after - 1], knots[after])
        };
        place / (knots.len() - 1) as f32
    }
}
