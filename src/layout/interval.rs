//! Even steps along numbers or along the calendar, for ticks and for the edges of bins.
//!
//! Three times 0.1 is a little more than 0.3 in binary, and would put a value that is written as 0.3 into the bin
//! below. So a step of numbers is held as decimal digits, and each multiple is the very number that its text reads as.

use jiff::tz::TimeZone;
use jiff::{Timestamp, civil};

use super::period::{self, DAY, WEEK, YEAR};
use crate::data::{Clock, Column, ColumnKind, Unit};

const HOUR: f64 = DAY / 24.0;
const MONTH: f64 = YEAR / 12.0;
/// Callers check how many edges they ask for. This only ends a step too fine for the numbers to follow.
const MOST_EDGES: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interval {
    /// `digits` times ten to the `exponent`.
    Decimal {
        digits: i64,
        exponent: i32,
    },
    /// On the wall clock. Weeks start on Monday.
    Milliseconds(f64),
    Months(i64),
}

/// The number that is written with these digits and this power of ten.
pub(crate) fn decimal(digits: i128, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
}

impl Interval {
    /// The round step that is nearest to `rough`, for a column's values.
    pub fn near(rough: f64, column: &Column) -> Option<Self> {
        if !rough.is_normal() || rough < 0.0 {
            return None;
        }
        Some(match (column.kind(), column.unit()) {
            (ColumnKind::Time, _) => Self::near_time(rough),
            (_, Unit::Plain) => Self::near_number(rough),
            _ => Self::clock_step(rough * 1000.0).map_or(Self::near_number(rough), |step| Self::exactly(step / 1000.0)),
        })
    }

    /// 1, 2 or 5 times a power of ten.
    pub fn near_number(rough: f64) -> Self {
        let exponent = rough.log10().floor() as i32;
        let factors = [(1.42, 1), (3.17, 2), (7.08, 5)];
        match factors.into_iter().find(|(below, _)| rough / decimal(1, exponent) < *below) {
            Some((_, digits)) => Self::Decimal { digits, exponent },
            None => Self::Decimal { digits: 1, exponent: exponent + 1 },
        }
    }

    /// From a second to a fortnight, in milliseconds.
    fn clock_step(rough: f64) -> Option<f64> {
        const SIXTIETHS: &[f64] = &[1.0, 2.0, 5.0, 15.0, 30.0];
        let units: [(f64, &[f64]); 4] = [
            (1000.0, SIXTIETHS),
            (60_000.0, SIXTIETHS),
            (HOUR, &[1.0, 2.0, 3.0, 6.0, 12.0]),
            (DAY, &[1.0, 2.0, 7.0, 14.0]),
        ];
        let mut steps = units.into_iter().flat_map(|(unit, counts)| counts.iter().map(move |count| count * unit));
        steps.find(|step| *step >= rough * 0.7).filter(|_| rough >= 700.0)
    }

    fn near_time(rough: f64) -> Self {
        if rough < 700.0 {
            return Self::Milliseconds(Self::near_number(rough).length().max(1.0));
        }
        let months = [1, 3, 6].into_iter().find(|&months| months as f64 * MONTH >= rough * 0.7);
        let years = || Self::near_number(rough / YEAR).length().clamp(1.0, 1e5) as i64;
        Self::clock_step(rough).map_or_else(|| Self::Months(months.unwrap_or_else(|| 12 * years())), Self::Milliseconds)
    }

    /// A positive number, as its shortest text has it.
    pub fn exactly(width: f64) -> Self {
        let text = format!("{width:e}");
        let (mantissa, exponent) = text.split_once('e').unwrap_or(("1", "0"));
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        let digits = mantissa.replace('.', "").parse().unwrap_or(1);
        Self::Decimal { digits, exponent: exponent.parse().unwrap_or(0) - decimals }
    }

    /// A width as it is typed for a column: `0.1`, `15min` or `1y`.
    pub fn parse(text: &str, column: &Column) -> Option<Self> {
        if column.kind() != ColumnKind::Time {
            return column.parse_number(text).filter(|width| width.is_normal() && *width > 0.0).map(Self::exactly);
        }
        let length = period::parse(text, true).filter(|length| (1.0..1e4 * YEAR).contains(length))?;
        let months = length / MONTH;
        let is_months = months >= 0.5 && (months - months.round()).abs() < 1e-9;
        Some(if is_months { Self::Months(months.round() as i64) } else { Self::Milliseconds(length.round()) })
    }

    /// In the column's units. A month has its mean length.
    pub fn length(self) -> f64 {
        match self {
            Self::Decimal { digits, exponent } => decimal(digits.into(), exponent),
            Self::Milliseconds(length) => length,
            Self::Months(months) => months as f64 * MONTH,
        }
    }

    /// The time that lies this long before another, by the calendar. A month before a month's last day is a last day.
    pub fn before(self, time: f64, clock: Clock) -> f64 {
        match self {
            // Rounding must not leave 0.3 - 0.1 short of 0.2.
            Self::Decimal { .. } => time - self.length() * (1.0 - 1e-9),
            Self::Milliseconds(length) if length % DAY == 0.0 => clock.instant(clock.wall(time) - length),
            Self::Milliseconds(length) => time - length,
            Self::Months(months) => {
                let wall = clock.wall(time);
                let month = month_of(wall);
                let last_day = month_start(month - months + 1) - DAY;
                let day = month_start(month - months) + ((wall - month_start(month)) / DAY).floor() * DAY;
                clock.instant(if is_month_end(wall) { last_day } else { day.min(last_day) } + wall.rem_euclid(DAY))
            }
        }
    }

    /// Its multiples, from the last that is no more than `min` to the first that is more than `max`.
    pub fn edges(self, min: f64, max: f64, clock: Clock) -> Vec<f64> {
        let wall = clock.wall(min);
        let origin = if self.length() % WEEK == 0.0 { 4.0 * DAY } else { 0.0 };
        let near = match self {
            Self::Decimal { .. } => min / self.length(),
            Self::Milliseconds(length) => (wall - origin) / length,
            Self::Months(months) => (wall / MONTH + 1970.0 * 12.0) / months as f64,
        };
        let edge = |index: i128| match self {
            Self::Decimal { digits, exponent } => decimal(index.saturating_mul(digits.into()), exponent),
            // An hour that the clock shows twice is two hours.
            Self::Milliseconds(length) if length <= HOUR => index as f64 * length - (wall - min),
            Self::Milliseconds(length) => clock.instant(index as f64 * length + origin),
            Self::Months(months) => clock.instant(month_start(index as i64 * months)),
        };
        let mut edges: Vec<f64> = Vec::new();
        for edge in (near.floor().clamp(-1e30, 1e30) as i128 - 2..).take(MOST_EDGES).map(edge) {
            if edge <= min {
                edges.clear();
            }
            if edges.last().is_none_or(|&last| edge > last) {
                edges.push(edge.clamp(f64::MIN, f64::MAX));
            }
            if edge > max {
                break;
            }
        }
        edges
    }
}

/// Whether a wall time lies on the last day of its month.
pub(crate) fn is_month_end(wall: f64) -> bool {
    month_of(wall) != month_of(wall + DAY)
}

/// The month of a wall time, counting from January of the year 0.
fn month_of(wall: f64) -> i64 {
    let near = (wall / MONTH + 1970.0 * 12.0).floor() as i64;
    (near - 1..=near + 1).rfind(|&month| month_start(month) <= wall).unwrap_or(near)
}

/// The wall time at which a month starts, counting from January of the year 0.
fn month_start(month: i64) -> f64 {
    let year = i16::try_from(month.div_euclid(12)).ok();
    let date = year.and_then(|year| civil::Date::new(year, month.rem_euclid(12) as i8 + 1, 1).ok());
    let start = date.and_then(|date| TimeZone::UTC.to_timestamp(date.into()).ok());
    start.map_or((month as f64 - 1970.0 * 12.0) * MONTH, |start: Timestamp| start.as_millisecond() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_are_the_numbers_that_their_text_reads_as() {
        let edges = Interval::exactly(0.1).edges(-0.3, 0.7, Clock::default());
        assert_eq!(edges, [-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]);
        assert_eq!(Interval::exactly(2.5e6).edges(1.0, 2.0, Clock::default()), [0.0, 2.5e6]);
    }

    #[test]
    fn days_follow_daylight_saving_and_a_repeated_hour_is_two() {
        let berlin: Clock = "Europe/Berlin".parse().unwrap();
        let noon = Column::times("", Vec::new()).parse_time("2024-10-26T12:00Z").unwrap();
        let lengths = |step: f64| {
            let edges = Interval::Milliseconds(step).edges(noon, noon + 2.0 * DAY, berlin);
            edges.windows(2).map(|pair| (pair[1] - pair[0]) / HOUR).collect::<Vec<_>>()
        };
        assert_eq!(lengths(DAY), [24.0, 25.0, 24.0]);
        assert_eq!(lengths(HOUR), [1.0; 49]);
    }
}
