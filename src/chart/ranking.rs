//! The rows in the order of one axis. A brush that moves along it then costs the rows that it passes, and they lie side
//! by side in memory. Falcon (Moritz, Howe and Heer, 2019) likewise indexes the view that is being brushed.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use super::Axis;
use crate::layout::{Scale, UNPLACED};
use crate::marks::{MaskStep, Shared};

/// Fewer rows are tested faster than a frame is drawn.
const LEAST_ROWS: usize = if cfg!(test) { 5000 } else { 2_000_000 };
/// Past so many bytes, the other axes are read where they lie.
const MOST_COPIED: usize = 400 << 20;

pub(super) struct Ranking {
    scale: Scale,
    /// Where the rows of each bucket begin.
    starts: Vec<u32>,
    rows: Vec<u32>,
    /// The places on each axis in this order, by the id of their list. Its own come first.
    places: Vec<(u64, Vec<u16>)>,
}

/// It is made on another thread, and lasts for as long as a selection holds it.
pub(super) type Pending = Arc<OnceLock<Ranking>>;

/// Lets the charts that share an axis share its ranking.
#[derive(Clone, Default)]
pub(super) struct Slot(Arc<Mutex<Weak<OnceLock<Ranking>>>>);

/// That of a column's axis, unless it would not pay or some values have no place.
pub(super) fn of_column(column: usize, axes: &[Axis]) -> Option<Pending> {
    let is_whole = |axis: &&Axis| {
        axis.outside + axis.not_positive == 0
            && axis.scale.domain().is_some_and(|(min, max)| min < max)
            && axis.places.len() >= LEAST_ROWS
    };
    let axis = axes.iter().find(|axis| axis.column == column).filter(is_whole)?;
    let mut slot = axis.ranking.0.lock().unwrap_or_else(PoisonError::into_inner);
    Some(slot.upgrade().unwrap_or_else(|| {
        let (pending, scale, own) = (Pending::default(), axis.scale.clone(), axis.places.clone());
        let copied = Vec::from_iter(axes.iter().map(|axis| axis.places.clone()).take(MOST_COPIED / 2 / own.len()));
        let made = pending.clone();
        // Where there are no threads, brushes go on testing every row.
        _ = std::thread::Builder::new().spawn(move || made.set(Ranking::new(scale, &own, &copied)).is_ok());
        *slot = Arc::downgrade(&pending);
        pending
    }))
}

/// Each row's item, by the bucket of its place.
fn dealt<T: bytemuck::Zeroable>(places: &[u16], starts: &[u32], items: impl Iterator<Item = T>) -> Vec<T> {
    let (mut dealt, mut next) = (crate::large_pages::zeroed(places.len()), starts.to_vec());
    for (&place, item) in places.iter().zip(items) {
        let next = &mut next[usize::from(place >> BUCKET_BITS)];
        dealt[*next as usize] = item;
        *next += 1;
    }
    dealt
}

/// Places that differ only in these low bits share a bucket. With more buckets, dealing the rows out would miss the cache.
const BUCKET_BITS: u32 = 5;

impl Ranking {
    fn new(scale: Scale, own: &Shared<u16>, others: &[Shared<u16>]) -> Self {
        let mut starts = vec![0_u32; usize::from(UNPLACED >> BUCKET_BITS) + 2];
        own.iter().for_each(|&place| starts[usize::from(place >> BUCKET_BITS) + 1] += 1);
        (1..starts.len()).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
        let in_order = |places: &Shared<u16>| (places.id(), dealt(own, &starts, places.iter().copied()));
        let places =
            [own].into_iter().chain(others.iter().filter(|other| other.id() != own.id())).map(in_order).collect();
        Self { scale, rows: dealt(own, &starts, 0..), starts, places }
    }

    /// As a compact place, but neither rounded nor kept within the axis.
    fn place(&self, value: f64) -> f64 {
        let unit = self.scale.unit(value);
        if unit.is_nan() { f64::NEG_INFINITY } else { unit * f64::from(UNPLACED - 1) }
    }

    /// The ranks of all the rows between two values, and of some beside them.
    fn between(&self, a: f64, b: f64) -> Range<usize> {
        let bucket = |place: f64| usize::from(place as u16 >> BUCKET_BITS);
        let [first, last] = [self.place(a.min(b)) - 1.0, self.place(a.max(b)) + 1.0].map(bucket);
        if a == b { 0..0 } else { self.starts[first] as usize..self.starts[last + 1] as usize }
    }

    /// The mask after a range has moved, unless that passes so many rows that testing them all is quicker.
    ///
    /// `ranges` are all those of the column. `passes` tests a row on the other columns, and on this one too if it is told
    /// to, which it is where the row's place is too near an end to say.
    pub fn step(
        &self,
        mask: &Shared<u64>,
        [from, to]: [[f64; 2]; 2],
        ranges: &[[f64; 2]],
        passes: impl Fn(usize, bool) -> bool + Sync,
    ) -> Option<(Vec<u64>, MaskStep)> {
        let mut spans = [0, 1].map(|end| self.between(from[end], to[end]));
        if spans[1].start < spans[0].end && spans[0].start < spans[1].end {
            spans = [spans[0].start.min(spans[1].start)..spans[0].end.max(spans[1].end), 0..0];
        }
        if (spans[0].len() + spans[1].len()) * 8 > self.rows.len() {
            return None;
        }
        let ranges = Vec::from_iter(ranges.iter().map(|ends| ends.map(|end| self.place(end))));
        let has_changed = |&rank: &usize| {
            let (row, own) = (self.rows[rank] as usize, self.places[0].1[rank]);
            let is_within =
                |margin: f64| ranges.iter().any(|[low, high]| (low + margin..=high - margin).contains(&own.into()));
            let is_selected = own != UNPLACED && is_within(-1.0) && passes(row, !is_within(1.0));
            is_selected != (mask[row / 64] >> (row % 64) & 1 == 1)
        };
        let changed = |span: &Range<usize>| Vec::from_iter(span.clone().filter(has_changed));
        let ranks = <[_; 2]>::from(rayon::join(|| changed(&spans[0]), || changed(&spans[1]))).concat();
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
            if row.is_multiple_of(97) { f64::NAN } else { (Draws::new(column, row).normal() * 300.0).round() / 100.0 }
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
                super::of_column(0, &chart.axes).as_ref().map(|ranking| ranking.wait());
                steps += usize::from(own.step.is_some());
            }
            assert!(steps > 250, "{steps}");
        }
    }
}
