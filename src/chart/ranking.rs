//! The rows in the order of one axis. A brush that moves along it then costs the rows that it passes, and they lie side
//! by side in memory. Falcon (Moritz, Howe and Heer, 2019) likewise indexes the view that is being brushed.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use rayon::prelude::*;

use super::Axis;
use crate::layout::{Scale, UNPLACED};
use crate::marks::{MaskStep, Shared};

/// Fewer rows are tested faster than a frame is drawn.
const LEAST_ROWS: usize = if cfg!(test) { 5000 } else { 2_000_000 };
/// Past so many bytes, the other axes are read where they lie.
const MOST_COPIED: usize = 400 << 20;

pub(super) struct Ranking {
    scale: Scale,
    /// Where the rows of each compact place begin.
    starts: Vec<u32>,
    rows: Vec<u32>,
    /// The places on each axis in this order, by the id of their list.
    places: Vec<(u64, Vec<u16>)>,
}

/// It is made on another thread, and lasts for as long as a selection holds it.
pub(super) type Pending = Arc<OnceLock<Ranking>>;

/// Lets the charts that share an axis share its ranking.
#[derive(Clone, Default)]
pub(super) struct Slot(Arc<Mutex<Weak<OnceLock<Ranking>>>>);

/// That of a column's axis, unless it would not pay or some values have no place.
pub(super) fn of_column(column: usize, axes: &[Axis]) -> Option<Pending> {
    let is_whole = |axis: &&Axis| axis.outside + axis.not_positive == 0 && axis.places.len() >= LEAST_ROWS;
    let axis = axes.iter().find(|axis| axis.column == column).filter(is_whole)?;
    let mut slot = axis.ranking.0.lock().unwrap_or_else(PoisonError::into_inner);
    Some(slot.upgrade().unwrap_or_else(|| {
        let (pending, scale, own) = (Pending::default(), axis.scale.clone(), axis.places.clone());
        let copied = Vec::from_iter(axes.iter().map(|axis| axis.places.clone()).take(MOST_COPIED / 2 / own.len()));
        let made = pending.clone();
        std::thread::spawn(move || made.set(Ranking::new(scale, &own, &copied)).is_ok());
        *slot = Arc::downgrade(&pending);
        pending
    }))
}

impl Ranking {
    fn new(scale: Scale, own: &[u16], copied: &[Shared<u16>]) -> Self {
        let mut starts = vec![0_u32; usize::from(UNPLACED) + 2];
        own.iter().for_each(|&place| starts[usize::from(place) + 1] += 1);
        (1..starts.len()).for_each(|place| starts[place] += starts[place - 1]);
        let (mut rows, mut next) = (crate::large_pages::zeroed::<u32>(own.len()), starts.clone());
        for (&place, row) in own.iter().zip(0..) {
            rows[next[usize::from(place)] as usize] = row;
            next[usize::from(place)] += 1;
        }
        let in_order = |places: &Shared<u16>| (places.id(), rows.iter().map(|&row| places[row as usize]).collect());
        Self { scale, starts, places: copied.iter().map(in_order).collect(), rows }
    }

    /// The ranks of all the rows between two values, and of a few beside them.
    fn between(&self, a: f64, b: f64) -> Range<usize> {
        let last = f64::from(UNPLACED - 1);
        let place = |value: f64| self.scale.unit(value).max(0.0).min(1.0) * last;
        let [first, end] =
            [place(a.min(b)).floor(), place(a.max(b)).ceil() + 1.0].map(|place| self.starts[place as usize] as usize);
        if a == b { 0..0 } else { first..end }
    }

    /// The mask after a range has moved, unless that passes so many rows that testing them all is quicker.
    pub fn step(
        &self,
        mask: &Shared<u64>,
        [from, to]: [[f64; 2]; 2],
        passes: impl Fn(usize) -> bool + Sync,
    ) -> Option<(Vec<u64>, MaskStep)> {
        let mut spans = [0, 1].map(|end| self.between(from[end], to[end]));
        if spans[1].start < spans[0].end && spans[0].start < spans[1].end {
            spans = [spans[0].start.min(spans[1].start)..spans[0].end.max(spans[1].end), 0..0];
        }
        if (spans[0].len() + spans[1].len()) * 8 > self.rows.len() {
            return None;
        }
        let changed = |span: &Range<usize>| {
            let has_changed = |&rank: &usize| {
                let row = self.rows[rank] as usize;
                passes(row) != (mask[row / 64] >> (row % 64) & 1 == 1)
            };
            span.clone().into_par_iter().with_min_len(1 << 13).filter(has_changed).collect::<Vec<usize>>()
        };
        let ranks = [changed(&spans[0]), changed(&spans[1])].concat();
        let flipped = || {
            let mut after = mask.to_vec();
            let flip = |&rank: &usize| {
                let row = self.rows[rank];
                after[row as usize / 64] ^= 1 << (row % 64);
                (row, if after[row as usize / 64] >> (row % 64) & 1 == 1 { 1 } else { -1 })
            };
            let changes = Vec::from_iter(ranks.iter().map(flip));
            (after, changes)
        };
        let picked = |(id, places): &(u64, Vec<u16>)| (*id, ranks.iter().map(|&rank| places[rank]).collect());
        let ((after, changes), places) = rayon::join(flipped, || self.places.iter().map(picked).collect());
        Some((after, MaskStep { before: mask.id(), changes, places }))
    }
}

#[cfg(test)]
mod tests {
    use crate::chart::Chart;
    use crate::data::{Column, Table};
    use crate::random::Draws;
    use crate::spec::{Brush, ChartSpec};

    #[test]
    fn a_brush_that_is_moved_selects_what_a_new_one_does() {
        let value = |row: u64, column: u64| {
            if row % 97 == 0 { f64::NAN } else { (Draws::new(column, row).normal() * 300.0).round() / 100.0 }
        };
        let numbers =
            |column: u64| Column::numbers(format!("c{column}"), (0..20_000).map(|row| value(row, column)).collect());
        let kinds = Column::categories("kind", (0..20_000).map(|row| Some(["a", "b", "c"][row % 3])));
        let table = Table::new(vec![numbers(0), numbers(1), kinds]).unwrap();
        for filters in [vec![], vec![Brush::range("c1", -4.0, 9.0)]] {
            let mut chart = Chart::of_table(table.clone(), ChartSpec { filters, ..Default::default() }).unwrap();
            let (mut ends, mut steps) = ([-1.0, 1.0], 0);
            for step in 0..300 {
                let mut draws = Draws::new(7, step);
                ends = ends.map(|end: f64| ((end + draws.normal() * 0.2) * 100.0).round() / 100.0);
                let moved = Brush::range("c0", ends[0].min(ends[1]), ends[0].max(ends[1]));
                chart.edit(|own| {
                    own.brushes = vec![Brush::values("kind", ["a", "b"]), moved, Brush::range("c0", 2.0, 2.5)]
                });
                let (own, fresh) =
                    (chart.selection.clone().unwrap(), Chart::of_table(table.clone(), chart.settings.clone()).unwrap());
                assert!(own.mask[..] == fresh.selection.as_ref().unwrap().mask[..], "{ends:?}");
                assert_eq!(own.count, fresh.selection.unwrap().count);
                own.ranking.as_ref().map(|ranking| ranking.wait());
                steps += usize::from(own.step.is_some());
            }
            assert!(steps > 250, "{steps}");
        }
    }
}
