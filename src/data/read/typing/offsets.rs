//! Finds the clock that a column's times were written on: the zone that they all name, or one that fits their offsets.
//!
//! One offset is a fixed clock. Several are usually daylight saving, and then any zone that agrees with every row
//! also tells where the changes lie between the rows. The file does not say which zone it is, so none is named.

use std::collections::{BTreeSet, HashMap};

use jiff::tz::TimeZone;

use crate::data::Clock;
use crate::data::clock::{format_offset, timestamp};
use crate::data::time::{DAY, Instant};

/// Tried before all the others, some of which agree with these only in part of their history.
const LIKELY_ZONES: [&str; 9] = [
    "Europe/Berlin",
    "Europe/London",
    "Europe/Helsinki",
    "America/New_York",
    "America/Chicago",
    "America/Denver",
    "America/Los_Angeles",
    "Australia/Sydney",
    "Pacific/Auckland",
];

/// The offsets in a column, in minutes ahead of UTC.
#[derive(Clone, Debug, Default)]
pub(in crate::data::read) struct Offsets {
    /// How many times have one.
    pub count: usize,
    /// The first zone that a time names, and how many times name it.
    named: Option<(Clock, usize)>,
    /// In order.
    distinct: BTreeSet<i16>,
    /// The first and last instant of each day and offset. No zone changes twice between those.
    days: HashMap<(i32, i16), [f64; 2], foldhash::fast::RandomState>,
}

impl Offsets {
    #[inline]
    pub fn add(&mut self, time: &Instant, copies: usize) {
        let Some(offset) = time.offset else { return };
        self.count += copies;
        self.distinct.insert(offset);
        self.count_zone(time.zone.map(|zone| (zone, copies)));
        if !time.is_ambiguous() {
            let instant = time.read(crate::data::DateOrder::Dmy);
            self.widen(((instant / DAY) as i32, offset), [instant; 2]);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.distinct.extend(&other.distinct);
        self.count_zone(other.named);
        other.days.iter().for_each(|(&day, &ends)| self.widen(day, ends));
    }

    fn count_zone(&mut self, more: Option<(Clock, usize)>) {
        let Some((zone, copies)) = more else { return };
        let (first, count) = self.named.get_or_insert((zone, 0));
        *count += copies * usize::from(*first == zone);
    }

    fn widen(&mut self, day: (i32, i16), [first, last]: [f64; 2]) {
        let ends = self.days.entry(day).or_insert([first, last]);
        *ends = [ends[0].min(first), ends[1].max(last)];
    }

    /// The clock that shows every time as it was written, if there is one.
    pub fn clock(&self) -> Option<Clock> {
        if let Some((zone, _)) = self.named.filter(|&(_, count)| count == self.count) {
            return Some(zone);
        }
        if self.distinct.len() < 2 {
            return self.distinct.first().copied().map(Clock::fixed);
        }
        let all = jiff::tz::db().available().map(|name| name.to_string());
        let names = LIKELY_ZONES.into_iter().map(str::to_owned).chain(all);
        let zone = names.filter_map(|name| TimeZone::get(&name).ok()).find(|zone| self.agree_with(zone))?;
        let offsets: Vec<_> = self.distinct.iter().map(|&offset| format_offset(i32::from(offset) * 60)).collect();
        Some(Clock::new(format!("UTC{}", offsets.join("/")), zone))
    }

    fn agree_with(&self, zone: &TimeZone) -> bool {
        let agrees = |instant: f64, offset: i16| zone.to_offset(timestamp(instant)).seconds() == i32::from(offset) * 60;
        let is_known = |&offset: &i16| self.days.keys().any(|&(_, known)| known == offset);
        self.days.iter().all(|(&(_, offset), ends)| ends.iter().all(|&instant| agrees(instant, offset)))
            && self.distinct.iter().all(is_known)
    }
}
