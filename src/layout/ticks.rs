//! Round values along a scale, each with its label.

use jiff::{Timestamp, civil, tz::TimeZone};

use super::format::{compact, fixed};

/// A labelled place on an axis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tick {
    pub value: f64,
    pub unit: f32,
    pub label: String,
}

/// The 1, 2 or 5 times a power of ten that is nearest to `rough`.
fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    let factor = [(1.42, 1.0), (3.17, 2.0), (7.08, 5.0)].iter().find(|(below, _)| rough / power < *below);
    power * factor.map_or(10.0, |&(_, factor)| factor)
}

fn multiples(min: f64, max: f64, step: f64) -> Vec<f64> {
    let first = (min / step - 1e-9).ceil();
    let mut values: Vec<f64> = (0..200).map(|index| (first + f64::from(index)) * step).collect();
    values.retain(|value| *value <= max + step * 1e-9);
    values.dedup();
    values
}

pub(super) fn linear(min: f64, max: f64, count: usize) -> Vec<(f64, String)> {
    let step = round_step((max / 2.0 - min / 2.0) / count.max(1) as f64 * 2.0);
    if !step.is_normal() {
        return Vec::new();
    }
    let largest = min.abs().max(max.abs());
    let digits = (largest.log10().floor() - step.log10().floor()) as usize + 1;
    let is_long = (largest >= 1e5 && digits <= 4) || !(1e-5..1e15).contains(&largest);
    let decimals = (-step.log10().floor()).max(0.0) as usize;
    let label = |value: f64| if is_long { compact(value, digits) } else { fixed(value, decimals, largest >= 1e4) };
    multiples(min, max, step).into_iter().map(|value| (value, label(value))).collect()
}

pub(super) fn log(min: f64, max: f64, count: usize) -> Vec<(f64, String)> {
    let decades = max.log10() - min.log10();
    if decades < 1.0 {
        return linear(min, max, count);
    }
    let factors: &[f64] = if decades * 3.0 <= count as f64 * 1.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let stride = (decades / count.max(1) as f64).ceil() as i32;
    (min.log10().floor() as i32..=max.log10().ceil() as i32)
        .filter(|exponent| exponent % stride == 0)
        .flat_map(|exponent| factors.iter().map(move |factor| factor * 10f64.powi(exponent)))
        .filter(|value| (min..=max).contains(value))
        .map(|value| (value, compact(value, 1)))
        .collect()
}

pub(super) fn time(min: f64, max: f64, count: usize) -> Vec<(f64, String)> {
    const SECOND: f64 = 1000.0;
    const MINUTE: f64 = 60.0 * SECOND;
    const HOUR: f64 = 60.0 * MINUTE;
    const DAY: f64 = 24.0 * HOUR;
    const MONTH: f64 = 30.44 * DAY;
    let civil = |ms: f64| Timestamp::from_millisecond(ms as i64).ok().map(|at| TimeZone::UTC.to_datetime(at));
    let (Some(first), Some(last), true) = (civil(min), civil(max), max > min) else { return Vec::new() };
    let rough = (max - min) / count.max(1) as f64;
    let at_least = |unit: f64, steps: &[f64]| steps.iter().map(|step| step * unit).find(|step| *step >= rough * 0.7);
    let even = (rough < 700.0).then(|| (round_step(rough).max(1.0), "%M:%S%.3f"));
    let even = even
        .or_else(|| at_least(SECOND, &[1.0, 2.0, 5.0, 15.0, 30.0]).map(|step| (step, "%H:%M:%S")))
        .or_else(|| at_least(MINUTE, &[1.0, 2.0, 5.0, 15.0, 30.0]).map(|step| (step, "%H:%M")))
        .or_else(|| at_least(HOUR, &[1.0, 2.0, 3.0, 6.0, 12.0]).map(|step| (step, "%H:%M")))
        .or_else(|| at_least(DAY, &[1.0, 2.0, 7.0, 14.0]).map(|step| (step, "%b %-d")));
    if let Some((step, pattern)) = even {
        let label = |ms: f64| {
            let pattern = if step >= MINUTE && ms % DAY == 0.0 { "%b %-d" } else { pattern };
            Some((ms, civil(ms)?.strftime(pattern).to_string()))
        };
        return multiples(min, max, step).into_iter().filter_map(label).collect();
    }
    // Months and years are uneven, so they are counted on the calendar.
    let months = at_least(MONTH, &[1.0, 3.0, 6.0]).map(|step| (step / MONTH).round());
    let months = months.unwrap_or_else(|| round_step(rough / MONTH / 12.0).max(1.0) * 12.0);
    let month_of = |at: civil::DateTime| f64::from(at.year()) * 12.0 + f64::from(at.month() - 1);
    let label = |month: f64| {
        let date = civil::Date::new(month.div_euclid(12.0) as i16, month.rem_euclid(12.0) as i8 + 1, 1).ok()?;
        let ms = TimeZone::UTC.to_timestamp(date.into()).ok()?.as_millisecond() as f64;
        (ms >= min).then(|| (ms, date.strftime(if months < 12.0 { "%b %Y" } else { "%Y" }).to_string()))
    };
    multiples(month_of(first), month_of(last), months).into_iter().filter_map(label).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(ticks: Vec<(f64, String)>) -> String {
        ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" | ")
    }

    #[test]
    fn ticks_are_round_and_distinct() {
        assert_eq!(labels(linear(46.0, 230.0, 4)), "50 | 100 | 150 | 200");
        assert_eq!(labels(linear(-0.25, 0.25, 3)), "−0.2 | 0.0 | 0.2");
        assert_eq!(labels(linear(74.0, 10_105_722.0, 2)), "5M | 10M");
        assert_eq!(labels(linear(1.000000005, 1.000000035, 3)), "1.00000001 | 1.00000002 | 1.00000003");
        assert_eq!(labels(linear(7.0, 7.0, 5)), "");
        assert_eq!(labels(log(0.5, 20_000.0, 5)), "1 | 10 | 100 | 1k | 10k");
    }

    #[test]
    fn times_fall_on_the_calendar() {
        assert_eq!(labels(time(1.34e12, 1.45e12, 4)), "2013 | 2014 | 2015");
        assert_eq!(labels(time(1.9e12, 1.9e12 + 2000.0, 2)), "17:46:40 | 17:46:41 | 17:46:42");
    }
}
