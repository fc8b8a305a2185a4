//! The rows that have no place on an axis, by the reason for that.

use super::{Axis, Chart};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Unplaced {
    pub missing: usize,
    /// On a log scale.
    pub not_positive: usize,
    pub outside: usize,
}

/// The ranks in time of the missing rows, of those that are not positive, and of those outside, each in order.
struct UnplacedRanks([Vec<u32>; 3]);

impl Chart {
    /// Of one of its own axes. A sketch counts all the events on show.
    pub fn unplaced(&self, axis: &Axis) -> Unplaced {
        let Some(sketch) = self.sketch() else {
            return Unplaced {
                missing: self.column(axis).missing(),
                not_positive: axis.not_positive,
                outside: axis.outside,
            };
        };
        let ranks = self.across_parts_by(axis.column, |whole, _| {
            let axis = whole.axis_of(axis.column)?;
            let mut ranks = [(); 3].map(|()| Vec::new());
            for (&row, rank) in sketch.order().iter().zip(0..).filter(|&(&row, _)| axis.unit(row as usize).is_none()) {
                let reason =
                    axis.value(row as usize).map_or(0, |value| if axis.is_log() && value <= 0.0 { 1 } else { 2 });
                ranks[reason].push(rank);
            }
            Ok(UnplacedRanks(ranks))
        });
        let on_show = |ranks: &Vec<u32>| {
            let [start, end] =
                [sketch.shown.start, sketch.shown.end].map(|end| ranks.partition_point(|&rank| rank < end));
            end - start
        };
        let [missing, not_positive, outside] = ranks.map(|ranks| ranks.0.each_ref().map(on_show)).unwrap_or_default();
        Unplaced { missing, not_positive, outside }
    }
}
