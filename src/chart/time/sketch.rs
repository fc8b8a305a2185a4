//! A moment of very many events, as a chart of just a few of them.
//!
//! Gathering a million rows and laying them out takes many frames' time. A sketch has only the rows that a view needs
//! for its axes, names and colours. With them comes what all the events on show amount to, so its numbers are exact.
//! A sketch is only drawn. Pointing, morphs and tables of values take the whole moment.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::strata::{Digest, Strata};
use super::{Playing, Timeline, When};
use crate::branchless::is_within;
use crate::chart::{Chart, Measure};
use crate::marks::{MOST_ROWS, Shared};

/// A sketch that has only the first rows has so many.
const FIRST_ROWS: usize = 2000;
/// In place of a rank, for a row that has no time.
const NEVER: u32 = u32::MAX;

/// Which rows a view wants in its sketches.
pub(crate) enum Sketching {
    /// The first rows. The view draws the others itself, from the whole chart.
    FirstRows,
    /// A row of each kind. A measure of that row is then the measure of all the rows of its kind.
    Amounts { kinds: Kinds, measure: Measure },
    /// Of each kind, the row whose value lies farthest from zero. With `has_both_ends`, the least and the greatest.
    Extremes { kinds: Kinds, values: Vec<Option<f64>>, has_both_ends: bool },
}

/// The kind of each row of the whole chart. A row of no kind is never drawn.
pub(crate) type Kinds = Vec<Option<u32>>;

/// Makes the sketches of one run.
pub(crate) struct Sketcher {
    timeline: Arc<Timeline>,
    /// Each row's place in the order of time.
    ranks: Vec<u32>,
    strata: Option<Strata>,
    measure: Option<Measure>,
    has_both_ends: bool,
    /// The events' own times by rank, if they appear before those.
    own_times: Option<Vec<f64>>,
}

/// What a sketch knows beyond its own rows.
#[derive(Clone)]
pub(crate) struct Sketch {
    sketcher: Arc<Sketcher>,
    /// The ranks of the events on show.
    pub shown: Range<u32>,
    /// For each of its rows: the stratum that it stands for, and what that amounts to.
    digests: Arc<[(usize, Digest)]>,
}

impl Sketcher {
    /// `None` if the run needs no sketches or cannot have any, or if the view has no `sketching`.
    pub fn new(
        chart: &Chart,
        timeline: &Arc<Timeline>,
        playing: &Playing,
        sketching: impl FnOnce() -> Option<Sketching>,
    ) -> Option<Self> {
        let order = &timeline.events()?.rows;
        // The note above such a chart counts the rows that lie outside its axes.
        let counts_outside = *playing == Playing::Rows && !chart.settings.domains.is_empty();
        if chart.rows_on_show() <= MOST_ROWS || chart.weights.is_some() || counts_outside {
            return None;
        }
        let strata_of = |kinds: &Kinds, value: &(dyn Fn(usize) -> Option<f64> + Sync)| {
            Some(Strata::new(order.len(), |rank| Some((kinds[order[rank] as usize]?, value(order[rank] as usize)))))
        };
        let (strata, measure, has_both_ends) = match sketching()? {
            Sketching::FirstRows => (None, None, false),
            Sketching::Amounts { kinds, measure } => {
                let value = |row: usize| measure.column.map_or(Some(1.0), |column| chart.column_at(column).number(row));
                (strata_of(&kinds, &value), Some(measure), false)
            }
            Sketching::Extremes { kinds, values, has_both_ends } => {
                (strata_of(&kinds, &|row| values[row]), None, has_both_ends)
            }
        };
        if strata.as_ref().is_some_and(|strata| strata.len() > order.len() / 2) {
            return None;
        }
        let mut ranks = vec![NEVER; chart.rows()];
        order.iter().zip(0..).for_each(|(&row, rank)| ranks[row as usize] = rank);
        let own_times = (*playing == Playing::Series { leads: true }).then(|| {
            let times = When::ranks_of(chart.column_at(timeline.column));
            order.iter().map(|&row| times[row as usize]).collect()
        });
        Some(Self { timeline: timeline.clone(), ranks, strata, measure, has_both_ends, own_times })
    }

    /// The rows of a time's sketch, in order. `None` if the events are then few enough to lay them all out.
    pub(super) fn sketch(self: &Arc<Self>, time: f64) -> Option<(Shared<u32>, Sketch)> {
        let shown = Some(self.timeline.events()?.shown(time)).filter(|shown| shown.len() > MOST_ROWS)?;
        let shown = shown.start as u32..shown.end as u32;
        let Some(strata) = &self.strata else {
            let rows = (0..).zip(&self.ranks).filter(|(_, rank)| shown.contains(rank)).map(|(row, _)| row);
            let rows = rows.take(FIRST_ROWS).collect();
            return Some((rows, Sketch { sketcher: self.clone(), shown, digests: Arc::default() }));
        };
        let order = self.timeline.order();
        let rows_of = |stratum: usize| {
            let [least, greatest] = strata.ends(stratum, &shown)?;
            let [other, farthest] =
                if greatest.1.abs() >= least.1.abs() { [least, greatest] } else { [greatest, least] };
            let row = |rank: u32, digest: Digest| (order[rank as usize], (stratum, digest));
            let other = (self.has_both_ends && other.0 != farthest.0).then(|| row(other.0, Digest::default()));
            Some([row(farthest.0, strata.digest(stratum, &shown))].into_iter().chain(other))
        };
        let mut picked: Vec<_> = (0..strata.len()).into_par_iter().filter_map(rows_of).flatten_iter().collect();
        picked.par_sort_unstable_by_key(|(row, _)| *row);
        let digests = picked.iter().map(|(_, digest)| *digest).collect();
        Some((picked.iter().map(|(row, _)| *row).collect(), Sketch { sketcher: self.clone(), shown, digests }))
    }
}

impl Sketch {
    /// The rows of the whole chart in the order of time, whether or not they are on show.
    pub fn order(&self) -> &[u32] {
        self.sketcher.timeline.order()
    }

    /// A row's place in that order. A row with no time lies past its end.
    pub fn rank(&self, whole_row: usize) -> u32 {
        self.sketcher.ranks[whole_row]
    }

    /// A bit for each row of the whole chart that is on show and is `among` those of another mask.
    pub fn mask(&self, among: Option<&[u64]>) -> Shared<u64> {
        let shown = self.shown.clone();
        let word = |(index, ranks): (usize, &[u32])| {
            let bits = ranks.iter().enumerate().map(|(bit, &rank)| u64::from(is_within(rank, &shown)) << bit);
            bits.fold(0, |word, bit| word | bit) & among.map_or(u64::MAX, |mask| mask[index])
        };
        self.sketcher.ranks.par_chunks(64).enumerate().with_min_len(1 << 10).map(word).collect::<Vec<_>>().into()
    }

    /// How many of the events on show are not ahead of their time.
    pub fn reached(&self, now: f64) -> usize {
        let shown = self.shown.start as usize..self.shown.end as usize;
        let count = |times: &Vec<f64>| times[shown.clone()].iter().filter(|&&time| time <= now).count();
        self.sketcher.own_times.as_ref().map_or(shown.len(), count)
    }

    /// What the events that a row stands for amount to.
    pub fn digest(&self, row: usize) -> Digest {
        self.digests[row].1
    }

    /// The values of those events, from the least to the greatest.
    pub fn values(&self, row: usize) -> Vec<f64> {
        let (stratum, digest) = self.digests[row];
        self.sketcher.strata.as_ref().map(|strata| strata.values(stratum, &self.shown, digest)).unwrap_or_default()
    }
}

impl Chart {
    pub fn sketch(&self) -> Option<&Sketch> {
        self.part.as_ref()?.sketch.as_ref()
    }

    /// Its sketch, if the rows of that stand for the amounts of their kinds.
    pub fn sketch_of_amounts(&self) -> Option<&Sketch> {
        self.sketch().filter(|sketch| sketch.sketcher.measure.is_some())
    }

    /// Its sketch, if the rows of that are only examples of their kinds.
    pub fn sketch_of_examples(&self) -> Option<&Sketch> {
        self.sketch().filter(|sketch| sketch.sketcher.measure.is_none())
    }

    /// Its own rows, or all the events on show if it is a sketch.
    pub fn rows_stood_for(&self) -> usize {
        self.sketch().map_or(self.rows(), |sketch| sketch.shown.len())
    }
}
