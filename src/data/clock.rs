//! The clock on which a column's instants are shown: a time zone, a fixed offset, or none.
//!
//! A wall time is held like an instant, as milliseconds since 1970-01-01 00:00, so calendar arithmetic on it needs no
//! zone. There are only so many zones and offsets, so each is built once and kept, which makes a clock `Copy`.

use std::str::FromStr;
use std::sync::{Mutex, PoisonError};

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::DataError;
use super::time::format_time;
use super::zone::offset_minutes;

/// A time zone or a fixed offset. The default is neither: it belongs to times that are written without an offset,
/// and shows them as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clock(Option<&'static Zone>);

#[derive(Debug, PartialEq)]
struct Zone {
    name: String,
    rules: TimeZone,
}

impl Clock {
    pub(super) fn new(name: String, rules: TimeZone) -> Self {
        static ZONES: Mutex<Vec<&'static Zone>> = Mutex::new(Vec::new());
        let wanted = Zone { name, rules };
        let mut zones = ZONES.lock().unwrap_or_else(PoisonError::into_inner);
        Self(zones.iter().copied().find(|&zone| *zone == wanted).or_else(|| {
            zones.push(Box::leak(Box::new(wanted)));
            zones.last().copied()
        }))
    }

    /// The clock of a zone such as `Europe/Berlin`, if there is one of that name.
    pub(super) fn of_zone(name: &str) -> Option<Self> {
        let rules = TimeZone::get(name).ok()?;
        Some(Self::new(rules.iana_name()?.to_owned(), rules))
    }

    /// The clock that is always this many minutes ahead of UTC.
    pub(super) fn fixed(minutes: i16) -> Self {
        let offset = Offset::from_seconds(i32::from(minutes) * 60).unwrap_or(Offset::UTC);
        let name = if offset.is_zero() { "UTC".to_owned() } else { format!("UTC{}", format_offset(offset.seconds())) };
        Self::new(name, TimeZone::fixed(offset))
    }

    /// Its name, and the zone or the offset that its rules are those of.
    pub(super) fn packed(self) -> Option<[String; 2]> {
        let Zone { name, rules } = self.0?;
        Some([name, rules.iana_name().unwrap_or(name)].map(str::to_owned))
    }

    pub(super) fn unpacked(packed: Option<[String; 2]>) -> Result<Self, DataError> {
        let Some([name, rules]) = packed else { return Ok(Self::default()) };
        Ok(Self::new(name, rules.parse::<Self>()?.0.map_or(TimeZone::UTC, |zone| zone.rules.clone())))
    }

    /// Such as `Europe/Berlin`, `UTC` or `UTC+09:00`. `None` for times that have no offset.
    pub fn name(self) -> Option<&'static str> {
        self.0.map(|zone| zone.name.as_str())
    }

    /// What the clock shows at an instant. Both are in milliseconds since 1970.
    pub fn wall(self, instant: f64) -> f64 {
        instant + f64::from(self.seconds_ahead(instant)) * 1000.0
    }

    /// When the clock shows a time: the first instant if it does so twice. A time that it skips is read with the
    /// offset from before the change.
    pub fn instant(self, wall: f64) -> f64 {
        let Some(zone) = self.0 else { return wall };
        let offset = match zone.rules.to_ambiguous_timestamp(Offset::UTC.to_datetime(timestamp(wall))).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset,
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
        };
        wall - f64::from(offset.seconds()) * 1000.0
    }

    /// An instant in ISO 8601, with the offset that the clock has then, if it has any.
    pub fn format(self, instant: f64) -> String {
        if self.0.is_some() { format_with_offset(instant, self.seconds_ahead(instant)) } else { format_time(instant) }
    }

    fn seconds_ahead(self, instant: f64) -> i32 {
        self.0.map_or(0, |zone| zone.rules.to_offset(timestamp(instant)).seconds())
    }
}

/// An instant in ISO 8601, on a clock that is this many seconds ahead of UTC.
pub(super) fn format_with_offset(instant: f64, seconds: i32) -> String {
    let wall = format_time(instant + f64::from(seconds) * 1000.0);
    if wall.parse::<f64>().is_ok() {
        return instant.to_string();
    }
    format!("{wall}{}{}", if wall.contains('T') { "" } else { "T00:00:00" }, format_offset(seconds))
}

/// The second that holds an instant, or the nearest one in the calendar.
pub(super) fn timestamp(milliseconds: f64) -> Timestamp {
    let seconds = (milliseconds / 1000.0).floor() as i64;
    Timestamp::from_second(seconds).unwrap_or(if seconds < 0 { Timestamp::MIN } else { Timestamp::MAX })
}

/// A wall time on the calendar, unless it lies beyond the year 9999.
pub(super) fn civil(wall: f64) -> Option<jiff::civil::DateTime> {
    let second = Timestamp::from_second((wall / 1000.0).floor() as i64).ok()?;
    Some(Offset::UTC.to_datetime(second))
}

/// Such as `+05:30`. Only local mean times, from before there were zones, have seconds.
pub(super) fn format_offset(seconds: i32) -> String {
    let sign = if seconds < 0 { '-' } else { '+' };
    let size = seconds.abs();
    let text = format!("{sign}{:02}:{:02}", size / 3600, size / 60 % 60);
    if size % 60 == 0 { text } else { format!("{text}:{:02}", size % 60) }
}

impl FromStr for Clock {
    type Err = DataError;

    /// Reads the name of a zone, such as `Europe/Berlin`, or an offset, such as `+09:00`.
    fn from_str(text: &str) -> Result<Self, DataError> {
        let text = text.trim();
        match (Self::of_zone(text), offset_minutes(text)) {
            (Some(clock), _) => Ok(clock),
            (None, Some(minutes)) => Ok(Self::fixed(minutes)),
            _ => {
                let names: Vec<_> = jiff::tz::db().available().collect();
                Err(DataError::unknown("time zone", text, names.iter().map(|name| name.as_str())))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::time::parse_time;

    fn utc(text: &str) -> f64 {
        parse_time(text, Clock::default()).unwrap()
    }

    #[test]
    fn a_zone_follows_daylight_saving() {
        let berlin: Clock = "europe/berlin".parse().unwrap();
        assert_eq!(berlin.name(), Some("Europe/Berlin"));
        assert_eq!(berlin.wall(utc("2023-12-31T23:00")), utc("2024-01-01"));
        assert_eq!(berlin.format(utc("2024-06-30T22:00")), "2024-07-01T00:00:00+02:00");
        assert_eq!(berlin.instant(utc("2024-03-31T02:30")), utc("2024-03-31T01:30"));
        assert_eq!(berlin.instant(utc("2024-10-27T02:30")), utc("2024-10-27T00:30"));
        assert!(berlin.wall(f64::NAN).is_nan());
        assert_eq!(berlin.instant(f64::INFINITY), f64::INFINITY);
    }

    #[test]
    fn an_offset_is_a_clock_and_a_city_alone_gets_a_hint() {
        let clock: Clock = "-03:30".parse().unwrap();
        assert_eq!(clock.name(), Some("UTC-03:30"));
        assert_eq!(clock.format(0.0), "1969-12-31T20:30:00-03:30");
        assert!("Tokyo".parse::<Clock>().unwrap_err().to_string().contains("Asia/Tokyo"));
    }
}
