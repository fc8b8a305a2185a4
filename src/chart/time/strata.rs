//! Events sorted by kind and then by value, so that the events of one kind are summed up in one pass over memory.

use std::ops::Range;

use multiversion::multiversion;
use rayon::prelude::*;

use crate::branchless::{is_within, kept};

/// A stratum is all the events of one kind. An event is known by its rank, which is its place in the order of time.
pub(super) struct Strata {
    /// Where each stratum lies in `ranks`.
    spans: Vec<Range<usize>>,
    ranks: Vec<u32>,
    /// The value of each of `ranks`. They rise within a stratum, and missing ones come last, as NaN.
    values: Vec<f64>,
}

/// What the events of one stratum that are on show amount to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Digest {
    pub rows: usize,
    /// How many of the rows have a value, and the sum of those values.
    pub valued: usize,
    pub sum: f64,
}

impl Digest {
    pub fn mean(self) -> Option<f64> {
        (self.valued > 0).then(|| self.sum / self.valued as f64)
    }
}

impl std::iter::Sum for Digest {
    fn sum<I: Iterator<Item = Self>>(digests: I) -> Self {
        digests.fold(Self::default(), |all, digest| Self {
            rows: all.rows + digest.rows,
            valued: all.valued + digest.valued,
            sum: all.sum + digest.sum,
        })
    }
}

impl Strata {
    /// `event` gives the kind and the value of the event with each rank. An event of no kind is left out.
    pub fn new(events: usize, event: impl Fn(usize) -> Option<(u32, Option<f64>)> + Sync) -> Self {
        let entry = |rank: usize| event(rank).map(|(kind, value)| (kind, rank as u32, value.unwrap_or(f64::NAN)));
        let mut entries: Vec<(u32, u32, f64)> = (0..events).into_par_iter().filter_map(entry).collect();
        entries.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.2.total_cmp(&b.2)).then(a.1.cmp(&b.1)));
        let mut spans = Vec::<Range<usize>>::new();
        for stratum in entries.chunk_by(|a, b| a.0 == b.0) {
            let start = spans.last().map_or(0, |last| last.end);
            spans.push(start..start + stratum.len());
        }
        let (ranks, values) = entries.into_iter().map(|(_, rank, value)| (rank, value)).unzip();
        Self { spans, ranks, values }
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    fn lists(&self, stratum: usize) -> (&[u32], &[f64]) {
        let span = self.spans[stratum].clone();
        (&self.ranks[span.clone()], &self.values[span])
    }

    pub fn digest(&self, stratum: usize, shown: &Range<u32>) -> Digest {
        let (ranks, values) = self.lists(stratum);
        digest(ranks, values, shown.clone())
    }

    /// The rank and the value of the least and of the greatest event on show. If no event on show has a value, both are
    /// the first of them.
    pub fn ends(&self, stratum: usize, shown: &Range<u32>) -> Option<[(u32, f64); 2]> {
        let (ranks, values) = self.lists(stratum);
        let least = ranks.iter().position(|rank| shown.contains(rank))?;
        let valued = values.partition_point(|value| !value.is_nan());
        let greatest = ranks[..valued].iter().rposition(|rank| shown.contains(rank)).unwrap_or(least);
        Some([least, greatest].map(|index| (ranks[index], values[index])))
    }

    /// The values of the events on show, from the least to the greatest.
    pub fn values(&self, stratum: usize, shown: &Range<u32>, digest: Digest) -> Vec<f64> {
        let (ranks, values) = self.lists(stratum);
        let mut kept =
            kept(digest.rows, values.iter().zip(ranks).map(|(&value, &rank)| (value, is_within(rank, shown))));
        kept.truncate(digest.valued);
        kept
    }
}

/// Of the events whose ranks are `shown`.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn digest(ranks: &[u32], values: &[f64], shown: Range<u32>) -> Digest {
    /// So many sums are kept side by side, which the compiler turns into vector instructions.
    const LANES: usize = 8;
    let (mut rows, mut valued, mut sums) = ([0_u64; LANES], [0_u64; LANES], [0.0; LANES]);
    let mut add = |lane: usize, rank: u32, value: f64| {
        let is_shown = is_within(rank, &shown);
        let counts = is_shown & !value.is_nan();
        rows[lane] += u64::from(is_shown);
        valued[lane] += u64::from(counts);
        sums[lane] += f64::from_bits(value.to_bits() & u64::from(counts).wrapping_neg());
    };
    let (rank_blocks, last_ranks) = ranks.as_chunks::<LANES>();
    let (value_blocks, last_values) = values.as_chunks::<LANES>();
    for (ranks, values) in rank_blocks.iter().zip(value_blocks) {
        for lane in 0..LANES {
            add(lane, ranks[lane], values[lane]);
        }
    }
    for (&rank, &value) in last_ranks.iter().zip(last_values) {
        add(0, rank, value);
    }
    Digest {
        rows: rows.iter().sum::<u64>() as usize,
        valued: valued.iter().sum::<u64>() as usize,
        sum: sums.iter().sum(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stratum_sums_up_just_its_events_that_are_on_show() {
        // Odd ranks are of one kind and even ones of another. Every fifth has no value, and the first has no kind.
        let value = |rank: usize| (!rank.is_multiple_of(5)).then_some(20.0 - rank as f64);
        let strata = Strata::new(100, |rank| (rank > 0).then(|| (rank as u32 % 2, value(rank))));
        let shown = 10..31;
        let odd = [-9.0, -7.0, -3.0, -1.0, 1.0, 3.0, 7.0, 9.0];
        assert_eq!(strata.len(), 2);
        assert_eq!(strata.digest(1, &shown), Digest { rows: 10, valued: 8, sum: 0.0 });
        assert_eq!(strata.values(1, &shown, strata.digest(1, &shown)), odd);
        assert_eq!(strata.ends(0, &shown), Some([(28, -8.0), (12, 8.0)]));
        assert_eq!(strata.digest(0, &(0..100)).rows, 49);
        assert_eq!(strata.ends(0, &(11..12)), None);
        assert_eq!(strata.ends(0, &(10..11)).map(|ends| ends.map(|(rank, _)| rank)), Some([10, 10]));
    }
}
