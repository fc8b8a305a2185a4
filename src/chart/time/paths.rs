//! The way of each key through its times.

use std::ops::Range;

use rayon::prelude::*;

use super::Playing;
use crate::chart::{Chart, Measure, keys};
use crate::data::MISSING_CODE;
use crate::{Error, Result};

/// A *stop* is one key at one time. Stops lie by key, and then by time.
pub(crate) struct Paths {
    /// Each stop's row, and its time.
    pub rows: Vec<u32>,
    pub(super) times: Vec<f64>,
    /// Where each key's stops start, and where the last end.
    starts: Vec<u32>,
    /// The file row that stands for each key, whatever is filtered: its first. They are in order.
    pub identities: Vec<u32>,
    /// Each file row's key.
    keys: Vec<u32>,
    /// Where some stops are of several rows: columns with what each stop amounts to in them, and how many rows each counts as.
    merged: Vec<(usize, Vec<f64>)>,
    counts: Option<Vec<f32>>,
}

/// Where a key is on its way.
#[derive(Clone, Copy)]
pub(crate) struct Passage {
    /// The last stop, and how far it is from there to the next.
    pub stop: usize,
    pub share: f64,
    /// 1 from its first time to its last, and less just before and after.
    pub presence: f32,
}

impl Paths {
    /// The rows of each key in order of time, but for those that lack a time or a `needed` value.
    pub(super) fn runs(chart: &Chart, key: usize, times: &[f64], needed: &[usize]) -> (Vec<Vec<u32>>, keys::Numbered) {
        let (keys, identities) = keys::numbered(&chart.structure.table.columns()[key]);
        let needed = needed.iter().map(|&column| chart.column_at(column));
        let gapped = Vec::from_iter(needed.filter(|column| column.range().is_some() && column.missing() > 0));
        let mut runs = vec![Vec::new(); identities.len()];
        for (row, time) in times.iter().enumerate() {
            let key = keys[chart.file_row(row)];
            if key != MISSING_CODE && !time.is_nan() && gapped.iter().all(|column| column.number(row).is_some()) {
                runs[key as usize].push(row as u32);
            }
        }
        runs.par_iter_mut().for_each(|run| run.sort_by(|&a, &b| times[a as usize].total_cmp(&times[b as usize])));
        (runs, (keys, identities))
    }

    pub(super) fn new(chart: &Chart, key: usize, times: &[f64], needed: &[usize], playing: &Playing) -> Result<Self> {
        let (runs, (keys, identities)) = Self::runs(chart, key, times, needed);
        let is_same = |a: &u32, b: &u32| times[*a as usize] == times[*b as usize];
        let stops = || runs.iter().flat_map(|run| run.chunk_by(is_same));
        let mut starts = vec![0];
        runs.iter().for_each(|run| starts.push(starts[starts.len() - 1] + run.chunk_by(is_same).count() as u32));
        let rows: Vec<u32> = stops().map(|stop| stop[0]).collect();
        let times = rows.iter().map(|&row| times[row as usize]).collect();
        let mut paths = Self { rows, times, starts, identities, keys, merged: Vec::new(), counts: None };
        match (stops().find(|stop| stop.len() > 1), playing) {
            (None, _) => {}
            (Some(_), Playing::Aggregated(measure)) => paths.merge(chart, *measure, &Vec::from_iter(stops())),
            (Some(twice), _) => return Err(twice_at_once(chart, key, twice)),
        }
        Ok(paths)
    }

    /// Makes each stop amount to what its rows do.
    fn merge(&mut self, chart: &Chart, measure: Measure, stops: &[&[u32]]) {
        let each =
            |measure: Measure| Vec::from_iter(stops.iter().map(|rows| measure.of(chart, rows).unwrap_or(f64::NAN)));
        let weights = each(Measure::default());
        let mut amounts = each(measure);
        if let Some(own) = &chart.weights {
            // A sum is of values times weights.
            amounts.iter_mut().zip(&weights).filter(|_| measure.is_additive()).for_each(|(sum, weight)| *sum /= weight);
            self.merged.push((own.column, weights));
        } else if measure.column.is_none() {
            self.counts = Some(weights.into_iter().map(|count| count as f32).collect());
        }
        self.merged.extend(measure.column.map(|column| (column, amounts)));
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.identities.len()
    }

    pub fn key_of(&self, file_row: usize) -> Option<usize> {
        self.keys.get(file_row).filter(|&&key| key != MISSING_CODE).map(|&key| key as usize)
    }

    pub fn identity(&self, file_row: usize) -> usize {
        self.key_of(file_row).map_or(file_row, |key| self.identities[key] as usize)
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

    /// How many keys are between their first time and their last.
    pub fn alive(&self, now: f64) -> usize {
        let is_alive = |&key: &usize| {
            let times = &self.times[self.stops(key)];
            times.first().is_some_and(|&first| first <= now && now <= times[times.len() - 1])
        };
        (0..self.len()).into_par_iter().with_min_len(1 << 14).filter(is_alive).count()
    }

    /// `None` if the key is absent. It takes `fade` to come and to go.
    #[inline]
    pub fn passage(&self, key: usize, now: f64, fade: f64) -> Option<Passage> {
        let stops = self.stops(key);
        let times = &self.times[stops.clone()];
        // Counting a few is quicker than a search, each step of which waits for the last.
        let passed = if times.len() <= 8 {
            times.iter().filter(|&&time| time <= now).count()
        } else {
            times.partition_point(|&time| time <= now)
        };
        let last = passed.saturating_sub(1);
        let (stop, since) = (stops.start + last, now - times.get(last)?);
        if passed > 0 && passed < times.len() {
            return Some(Passage { stop, share: since / (times[passed] - times[last]), presence: 1.0 });
        }
        let presence = if since == 0.0 { 1.0 } else { 1.0 - (since.abs() / fade) as f32 };
        (presence > 0.0).then_some(Passage { stop, share: 0.0, presence })
    }

    /// A key's number in a column, on the straight way between the nearest stops that have one.
    pub(super) fn values<'a>(
        &'a self,
        chart: &'a Chart,
        column: usize,
        now: f64,
    ) -> impl Fn(usize, Passage) -> Option<f64> + Sync + 'a {
        let merged = self.merged.iter().find(|(own, _)| *own == column).map(|(_, amounts)| amounts);
        let numbers = chart.column_at(column).as_numbers();
        move |key, Passage { stop, share, .. }| {
            let value = |stop: usize| {
                merged.map_or_else(|| numbers.map_or(f64::NAN, |own| own.at(self.rows[stop] as usize)), |own| own[stop])
            };
            let between = |before: f64, after: f64, share: f64| {
                if before == after { before } else { before * (1.0 - share) + after * share }
            };
            let usual = between(value(stop), value(stop + usize::from(share > 0.0)), share);
            if usual.is_finite() {
                return Some(usual);
            }
            let (stops, known) = (self.stops(key), |&stop: &usize| value(stop).is_finite());
            let [last, next] = [(stops.start..=stop).rev().find(known)?, (stop + 1..stops.end).find(known)?];
            let share = (now - self.times[last]) / (self.times[next] - self.times[last]);
            (share >= 0.0).then(|| between(value(last), value(next), share))
        }
    }

    /// How many rows a key counts as.
    pub(super) fn count(&self, Passage { stop, share, presence }: Passage) -> f32 {
        let next = stop + usize::from(share > 0.0);
        presence * self.counts.as_ref().map_or(1.0, |own| own[stop] + (own[next] - own[stop]) * share as f32)
    }
}

fn twice_at_once(chart: &Chart, key: usize, rows: &[u32]) -> Error {
    let cell = |name: &str| chart.column_at(chart.table.index_of(name).ok()?).text(rows[0] as usize);
    let name = chart.column_at(key).name();
    let [value, time] =
        [Some(name), chart.settings.time.as_deref()].map(|name| name.and_then(cell).unwrap_or_default());
    let [first, second] = [rows[0], rows[1]].map(|row| chart.file_row(row as usize));
    Error::setting(format!(
        "rows {first} and {second} both have the {name} '{value}' at {time}, and this view has one mark for each key; \
         filter one out, choose another key, or use a view that aggregates, such as bar"
    ))
}
