//! Keys whose rows go into aggregates, such as bars.
//!
//! Each row stays in its own group, colour and panel. Between two times it counts for less and less, or for more and
//! more, so that every aggregate moves evenly from what it is at the one to what it is at the other.

use rayon::prelude::*;

use super::blend::Blend;
use super::paths::{Passage, Paths, Standing, runs};
use super::when::Now;
use crate::chart::{Chart, Keys, Measure, few_values};
use crate::spec::Gaps;

pub(super) struct Pools {
    /// For each row, what it must share with another to be blended with it: groups, colour and panel. `None` if all the
    /// rows of a key do.
    cells: Option<Vec<u32>>,
    entrance: Entrance,
}

/// What a key does between a time at which it is absent and one at which it is there.
enum Entrance {
    /// It comes at the last moment.
    Sudden,
    /// It grows all the while.
    Even,
    /// It grows if its mark is there at both times. These are the marks of the rows.
    ByMark(Keys),
}

impl Pools {
    /// The view groups the rows by `groups`. Without `keys`, each of its marks is one.
    pub fn new(chart: &Chart, keys: Option<Keys>, times: &[f64], groups: &[usize], measure: Measure) -> (Self, Paths) {
        let groups = Vec::from_iter(groups.iter().copied().chain(chart.split_column()));
        let is_discrete = |&column: &usize| {
            let own = chart.column_at(column);
            Some(column) != chart.time_column() && (own.as_codes().is_some() || few_values(own).is_some())
        };
        let discrete = Vec::from_iter(groups.iter().copied().filter(is_discrete));
        let is_keyed = keys.is_some();
        let is_within_key = |columns: &[usize]| is_keyed && columns.iter().all(|own| chart.key.contains(own));
        let entrance = match keys {
            // A bar that grew from nothing would lead a race for the least.
            None if measure.is_additive() && !chart.ranks_least() => Entrance::Even,
            None => Entrance::Sudden,
            Some(_) if !chart.key.is_empty() && chart.key.iter().all(|own| discrete.contains(own)) => Entrance::Sudden,
            Some(_) => Entrance::ByMark(Keys::of(&chart.table, &discrete)),
        };
        let color = chart.color_column().filter(|_| !chart.coloring.is_ramp());
        let shared = Vec::from_iter(groups.iter().copied().chain(color));
        let cells = (!is_within_key(&shared)).then(|| Keys::of(&chart.table, &shared).of_rows);

        let keys = keys.unwrap_or_else(|| Keys::of(&chart.structure.table, &discrete));
        let mut runs = runs(chart, &keys, times, |row| measure.counts(chart, row as u32));
        if let Some(cells) = &cells {
            let is_same = |a: &u32, b: &u32| times[*a as usize] == times[*b as usize];
            let stops = runs.par_iter_mut().flat_map_iter(|run| run.chunk_by_mut(is_same));
            stops.for_each(|rows| rows.sort_by_key(|&row| cells[row as usize]));
        }
        let gaps = chart.settings.gaps.unwrap_or(if is_keyed { Gaps::Bridge } else { Gaps::Drop });
        (Self { cells, entrance }, Paths::new(&runs, keys, times, gaps))
    }

    /// The rows of the keys that are on show, each with the file row that stands for it, in the order of those.
    pub fn blends(&self, chart: &Chart, paths: &Paths, on_show: &[(usize, Passage)], now: Now) -> Vec<(u32, Blend)> {
        let of_keys = |keys: &[(usize, Passage)]| {
            let mut all = Vec::with_capacity(keys.len());
            for &(key, passage) in keys {
                let first = all.len();
                self.add_key(chart, paths, passage, now, &mut |blend: Blend| {
                    all.push((chart.file_row(blend.row() as usize) as u32, blend));
                });
                // The key's first mark is known by the same file row at every time.
                let identity = paths.keys.first_rows[key];
                if let [head, rest @ ..] = &mut all[first..] {
                    rest.iter_mut().filter(|own| own.0 == identity).for_each(|own| own.0 = head.0);
                    head.0 = identity;
                }
            }
            all
        };
        let mut blends = on_show.par_chunks(1 << 13).map(of_keys).collect::<Vec<_>>().concat();
        self.settle_entrances(&mut blends);
        if !blends.is_sorted_by_key(|(file_row, _)| *file_row) {
            blends.par_sort_unstable_by_key(|(file_row, _)| *file_row);
        }
        blends
    }

    fn add_key(&self, chart: &Chart, paths: &Paths, passage: Passage, now: Now, add: &mut impl FnMut(Blend)) {
        let own = Blend { presence: passage.presence, doubt: passage.doubt(now), ..Blend::of([None; 2]) };
        let [before, after] = [passage.stop, passage.next()].map(|stop| paths.rows_at(stop));
        let are_estimates = passage.standings.map(|standing| standing == Standing::Estimated);
        if passage.presence < 1.0 {
            let are_there = passage.standings.map(|standing| standing == Standing::Known);
            let rows = before.iter().filter(|_| are_there.contains(&true));
            rows.for_each(|&row| add(Blend { rows: are_there.map(|is| is.then_some(row)), ..own }));
        } else if paths.gaps == Gaps::Zero && are_estimates.contains(&true) {
            after.iter().for_each(|&row| add(Blend { rows: [Some(row); 2], are_zero: are_estimates, ..own }));
        } else if passage.share == 0.0 {
            before.iter().for_each(|&row| add(Blend { rows: [Some(row); 2], ..own }));
        } else {
            let [start, end] = [passage.stop, passage.next()].map(|stop| paths.times[stop]);
            let is_bridged = paths.gaps == Gaps::Bridge;
            let shares = if is_bridged { now.ends.map(|time| (time - start) / (end - start)) } else { own.shares };
            self.pair(chart, [before, after], |rows| add(Blend { rows, shares, ..own }));
        }
    }

    /// Pairs the rows of two stops that go into the same part of the same mark. The others stay single.
    fn pair(&self, chart: &Chart, stops: [&[u32]; 2], mut add: impl FnMut([Option<u32>; 2])) {
        let cell = |row: u32| self.cells.as_ref().map_or(0, |cells| cells[row as usize]);
        let [mut before, mut after] = stops.map(|rows| rows.iter().copied().peekable());
        loop {
            let next = [before.peek().copied(), after.peek().copied()];
            let are_taken = match next {
                [None, None] => return,
                [Some(a), Some(b)] if cell(a) != cell(b) => [cell(a) < cell(b), cell(a) > cell(b)],
                [Some(a), Some(b)] => [true, chart.is_selected(a as usize) == chart.is_selected(b as usize)],
                _ => next.map(|row| row.is_some()),
            };
            add([before.next_if(|_| are_taken[0]), after.next_if(|_| are_taken[1])]);
        }
    }

    /// Lets the rows of keys that come or go either grow evenly, or fade for a moment as they are.
    fn settle_entrances(&self, blends: &mut Vec<(u32, Blend)>) {
        if blends.iter().all(|(_, blend)| blend.presence == 1.0) {
            return;
        }
        let mut are_there = Vec::new();
        if let Entrance::ByMark(marks) = &self.entrance {
            are_there = vec![[false; 2]; marks.len()];
            for (end, row) in blends.iter().flat_map(|(_, blend)| [0, 1].map(|end| (end, blend.rows[end]))) {
                row.into_iter().for_each(|row| are_there[marks.of_rows[row as usize] as usize][end] = true);
            }
        }
        for (_, blend) in blends.iter_mut().filter(|(_, blend)| blend.presence < 1.0) {
            let grows = match &self.entrance {
                Entrance::Sudden => false,
                Entrance::Even => true,
                Entrance::ByMark(marks) => are_there[marks.of_rows[blend.row() as usize] as usize] == [true; 2],
            };
            if grows {
                blend.presence = 1.0;
            } else {
                blend.rows = [Some(blend.row()); 2];
            }
        }
        blends.retain(|(_, blend)| blend.presence > 0.0);
    }
}
