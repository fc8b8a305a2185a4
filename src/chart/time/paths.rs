//! The way of each key through its times.

use std::ops::Range;

use rayon::prelude::*;

use super::when::Now;
use crate::chart::{Chart, Keys};
use crate::spec::Gaps;

/// A *stop* is one key at one time. Stops lie by key, and then by time.
pub(crate) struct Paths {
    /// Each stop's first row, and its time.
    pub rows: Vec<u32>,
    pub(super) times: Vec<f64>,
    /// Where each key's stops start, and where the last end.
    starts: Vec<u32>,
    /// Of the file rows. The first of each key stands for it, whatever is filtered.
    pub keys: Keys,
    /// Where some stops have several rows: the rows of all the stops, and where those of each start.
    members: Option<(Vec<u32>, Vec<u32>)>,
    pub gaps: Gaps,
    /// The keys that only repeat a row of another, in order. They are absent wherever they have no row.
    pub(super) repeats: Vec<u32>,
}

/// Where a key is on its way.
#[derive(Clone, Copy)]
pub(crate) struct Passage {
    /// The stop that it is at or has left, and how far it is from there to the next.
    pub stop: usize,
    pub share: f64,
    /// 1 while it is there, and less while it comes or goes.
    pub presence: f32,
    /// Where it stands at the two times of the data that now lies between.
    pub standings: [Standing; 2],
}

/// What a key has at a time of the data.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Standing {
    Known,
    /// It has no row, and `Gaps` says what stands in for one.
    Estimated,
    Absent,
}

impl Passage {
    pub fn at(stop: usize) -> Self {
        Self { stop, share: 0.0, presence: 1.0, standings: [Standing::Known; 2] }
    }

    /// The stop that it is on its way to, or else its own.
    pub fn next(self) -> usize {
        self.stop + usize::from(self.share > 0.0)
    }

    /// How far its numbers are estimates, from 0 to 1.
    pub fn doubt(self, now: Now) -> f32 {
        now.between(self.standings.map(|own| f64::from(u8::from(own == Standing::Estimated)))) as f32
    }
}

/// The rows of each key that have a time and are wanted, in order of time.
pub(super) fn runs(chart: &Chart, keys: &Keys, times: &[f64], is_wanted: impl Fn(usize) -> bool) -> Vec<Vec<u32>> {
    let mut runs = vec![Vec::new(); keys.len()];
    for row in (0..times.len()).filter(|&row| !times[row].is_nan() && is_wanted(row)) {
        runs[keys.of_rows[chart.file_row(row)] as usize].push(row as u32);
    }
    runs.par_iter_mut().for_each(|run| run.sort_by(|&a, &b| times[a as usize].total_cmp(&times[b as usize])));
    runs
}

impl Paths {
    /// From the `runs` of some keys.
    pub(super) fn new(runs: &[Vec<u32>], keys: Keys, times: &[f64], gaps: Gaps) -> Self {
        let is_same = |a: &u32, b: &u32| times[*a as usize] == times[*b as usize];
        let stops = || runs.iter().flat_map(|run| run.chunk_by(is_same));
        let starts = starts_of(runs.iter().map(|run| run.chunk_by(is_same).count()));
        let rows: Vec<u32> = stops().map(|stop| stop[0]).collect();
        let has_several = runs.iter().map(Vec::len).sum::<usize>() > rows.len();
        let members = has_several.then(|| (runs.concat(), starts_of(stops().map(<[u32]>::len))));
        let times = rows.iter().map(|&row| times[row as usize]).collect();
        Self { rows, times, starts, keys, members, gaps, repeats: Vec::new() }
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn key_of(&self, file_row: usize) -> Option<usize> {
        self.keys.of_rows.get(file_row).map(|&key| key as usize)
    }

    /// The file row that stands for a file row's key.
    pub fn identity(&self, file_row: usize) -> usize {
        self.key_of(file_row).map_or(file_row, |key| self.keys.first_rows[key] as usize)
    }

    /// Whether two stops are of the same key.
    pub fn is_one_key(&self, chart: &Chart, stops: [usize; 2]) -> bool {
        let [first, second] = stops.map(|stop| self.key_of(chart.file_row(self.rows[stop] as usize)));
        first == second
    }

    pub(super) fn rows_at(&self, stop: usize) -> &[u32] {
        match &self.members {
            Some((rows, starts)) => &rows[starts[stop] as usize..starts[stop + 1] as usize],
            None => &self.rows[stop..=stop],
        }
    }

    /// How many rows a stop has on average.
    pub(super) fn rows_a_stop(&self) -> f64 {
        self.members.as_ref().map_or(1.0, |(rows, _)| rows.len() as f64 / self.rows.len() as f64)
    }

    #[inline]
    pub fn stops(&self, key: usize) -> Range<usize> {
        self.starts[key] as usize..self.starts[key + 1] as usize
    }

    /// Those of its stops that are not later than now.
    pub fn passed(&self, key: usize, now: f64) -> Range<usize> {
        let stops = self.stops(key);
        stops.start..stops.start + self.times[stops].partition_point(|&time| time <= now)
    }

    /// How many keys are wholly there.
    pub fn alive(&self, now: Now) -> usize {
        let is_alive = |&key: &usize| self.passage(key, now).is_some_and(|own| own.presence == 1.0);
        (0..self.len()).into_par_iter().with_min_len(1 << 14).filter(is_alive).count()
    }

    /// How many times a key has no row at one of these `times` after its first, and up to its last unless it is held.
    pub(super) fn skips(&self, times: &[f64]) -> usize {
        let of_key = |key: usize| {
            let own = &self.times[self.stops(key)];
            let rank = |time: &f64| times.partition_point(|other| other < time);
            let end = if self.gaps == Gaps::Hold { times.len() } else { rank(own.last()?) + 1 };
            (!self.is_repeat(key)).then_some(end - rank(own.first()?) - own.len())
        };
        (0..self.len()).into_par_iter().with_min_len(1 << 14).filter_map(of_key).sum()
    }

    fn is_repeat(&self, key: usize) -> bool {
        self.repeats.binary_search(&(key as u32)).is_ok()
    }

    /// `None` if the key is absent. One that is there at only one of the two times round now may have no presence.
    #[inline]
    pub fn passage(&self, key: usize, now: Now) -> Option<Passage> {
        let stops = self.stops(key);
        let times = &self.times[stops.clone()];
        // Counting a few is quicker than a search, each step of which waits for the last.
        let passed = if times.len() <= 8 {
            times.iter().filter(|&&time| time <= now.time).count()
        } else {
            times.partition_point(|&time| time <= now.time)
        };
        let ends = [passed.checked_sub(1).map(|last| times[last]), times.get(passed).copied()];
        let stop = stops.start + passed.saturating_sub(1);
        match ends {
            [Some(last), _] if last == now.time => Some(Passage::at(stop)),
            [Some(last), Some(next)] if [last, next] == now.ends => {
                Some(Passage { share: now.share, ..Passage::at(stop) })
            }
            _ => self.passage_in_gap(key, stop, ends, now),
        }
    }

    /// `ends` are the times of its stops before and after now, of which one at least is not next to now.
    fn passage_in_gap(&self, key: usize, stop: usize, ends: [Option<f64>; 2], now: Now) -> Option<Passage> {
        let is_known = [0, 1].map(|end| ends[end] == Some(now.ends[end]));
        let standings = |otherwise| is_known.map(|own| if own { Standing::Known } else { otherwise });
        let estimate = |share| Some(Passage { stop, share, presence: 1.0, standings: standings(Standing::Estimated) });
        match (if self.is_repeat(key) { Gaps::Drop } else { self.gaps }, ends) {
            (Gaps::Bridge, [Some(last), Some(next)]) => return estimate((now.time - last) / (next - last)),
            (Gaps::Hold, [Some(_), _]) | (Gaps::Zero, [Some(_), Some(_)]) => {
                return estimate(if is_known[1] { now.share } else { 0.0 });
            }
            _ => {}
        }
        let presences = ends.map(|end| end.map_or(0.0, |time| (1.0 - (now.time - time).abs() / now.fade).max(0.0)));
        let is_coming = is_known[1] || (!is_known[0] && presences[1] > presences[0]);
        let presence = (presences[usize::from(is_coming)] as f32).min(1.0 - f32::EPSILON);
        let stop = stop + usize::from(is_coming && ends[0].is_some());
        let passage = Passage { stop, share: 0.0, presence, standings: standings(Standing::Absent) };
        (presence > 0.0 || is_known.contains(&true)).then_some(passage)
    }
}

/// Where each of some lengths starts if they lie end to end, and where the last ends.
fn starts_of(lengths: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut starts = vec![0];
    lengths.for_each(|length| starts.push(starts[starts.len() - 1] + length as u32));
    starts
}
