//! Finds where moving blocks pass over each other, and the order of movement that hides least.

use super::blocks::Block;
use super::schedule::Order;
use crate::timing::{ease, stage};

/// Overlap is measured among so many of the largest blocks.
const MOST_MEASURED: usize = 150;
/// Overlap is measured at the ends of so many even steps of the move.
const STEPS: u8 = 16;
/// Blocks that hide less than this share of each other do not count as crossing.
const LEAST_CROSSING: f32 = 0.004;
/// The share of the move in which a block gets ready to cross, and in which it recovers.
const APPROACH: f32 = 0.16;

/// The part of a move in which a block overlaps others, from the first time to the last.
#[derive(Clone, Copy)]
pub(super) struct Crossing([f32; 2]);

impl Crossing {
    pub fn union(self, other: Self) -> Self {
        Self([self.0[0].min(other.0[0]), self.0[1].max(other.0[1])])
    }

    /// 1 while it crosses, and 0 at both ends of the move.
    pub fn strength(self, progress: f32) -> f32 {
        let first = self.0[0].max(APPROACH);
        let last = self.0[1].min(1.0 - APPROACH);
        ease(stage(progress, first - APPROACH, first).min(1.0 - stage(progress, last, last + APPROACH)))
    }
}

/// What happens if blocks move in one order.
pub(super) struct Overlaps {
    pub order: Order,
    /// The mean share of the blocks' area that is hidden.
    hidden: f32,
    /// For each block, when it overlaps others.
    pub crossings: Vec<Option<Crossing>>,
}

impl Overlaps {
    /// Moves along one axis and then the other, if that is allowed and the `measured` blocks then hide much less of
    /// each other. Where coordinates bend, only blocks that share theirs can be compared.
    pub fn least(blocks: &[Block], mut measured: Vec<usize>, bends: bool, is_staged: bool) -> Self {
        measured.sort_by(|&a, &b| blocks[b].mean_area().total_cmp(&blocks[a].mean_area()));
        measured.truncate(MOST_MEASURED);
        let in_order = |order: Order| Self::new(blocks, &measured, bends, order);
        let together = in_order(Order::Together);
        if !is_staged || !together.is_noticeable() {
            return together;
        }
        let [x_first, y_first] = [Order::XFirst, Order::YFirst].map(in_order);
        let best = if y_first.hidden < x_first.hidden { y_first } else { x_first };
        if best.hidden < 0.45 * together.hidden { best } else { together }
    }

    fn new(blocks: &[Block], measured: &[usize], bends: bool, order: Order) -> Self {
        let mut crossings: Vec<Option<Crossing>> = vec![None; blocks.len()];
        let mut sum = 0.0;
        for progress in (1..STEPS).map(|step| f32::from(step) / f32::from(STEPS)) {
            let amounts = order.amounts(progress, Default::default());
            let extent = |&block: &usize| blocks[block].extents[0].mix(blocks[block].extents[1], amounts);
            let extents = Vec::from_iter(measured.iter().map(extent));
            for (a, b) in (0..measured.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let pair = [measured[a], measured[b]];
                if bends && blocks[pair[0]].systems != blocks[pair[1]].systems {
                    continue;
                }
                let overlap = extents[a].overlap(extents[b]);
                sum += overlap;
                if overlap > 0.02 * extents[a].area().min(extents[b].area()) {
                    let now = Crossing([progress; 2]);
                    for block in pair {
                        crossings[block] = Some(crossings[block].map_or(now, |earlier| earlier.union(now)));
                    }
                }
            }
        }
        let total = measured.iter().map(|&block| blocks[block].mean_area()).sum::<f32>().max(f32::MIN_POSITIVE);
        Self { order, hidden: sum / f32::from(STEPS) / total, crossings }
    }

    pub fn is_noticeable(&self) -> bool {
        self.hidden > LEAST_CROSSING
    }
}
