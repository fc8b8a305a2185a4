//! Round values along a scale, each with its label.

use super::Interval;
use super::format::{compact, fixed, on_calendar};
use super::interval::decimal;
use super::numerals::LEAST_COMPACT;
use super::period::DAY;
use crate::data::{Column, ColumnKind, Unit};

/// A labelled place on an axis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tick {
    pub value: f64,
    pub unit: f32,
    pub label: String,
}

/// A multiple of `interval`, with just the digits that tell it from its neighbours. None is larger than `largest`.
pub(crate) fn tick_label(value: f64, interval: Interval, largest: f64, column: &Column) -> String {
    let wall = column.clock().wall(value);
    let pattern = match interval {
        Interval::Decimal { .. } if column.unit() != Unit::Plain => return column.unit().format(value),
        Interval::Decimal { exponent, .. } => return number_label(value, exponent, largest),
        Interval::Months(months) if months % 12 == 0 => "%Y",
        Interval::Months(_) => "%b %Y",
        Interval::Milliseconds(step) if step >= 60_000.0 && wall % DAY == 0.0 => "%b %-d",
        Interval::Milliseconds(step) if step % 60_000.0 == 0.0 => "%H:%M",
        Interval::Milliseconds(step) if step % 1000.0 == 0.0 => "%H:%M:%S",
        Interval::Milliseconds(_) => "%M:%S%.3f",
    };
    on_calendar(wall, pattern)
}

/// `exponent` is the power of ten of the last digit that matters.
fn number_label(value: f64, exponent: i32, largest: f64) -> String {
    let digits = (largest.log10().floor() as i32).saturating_sub(exponent).max(0) as usize + 1;
    let is_long = (largest >= 1e5 && digits <= 4) || !(1e-5..1e15).contains(&largest);
    if is_long { compact(value, digits) } else { fixed(value, (-exponent).max(0) as usize, largest >= 1e4) }
}

/// Evenly spaced numbers, or times on the column's clock.
pub(super) fn even(min: f64, max: f64, count: usize, column: &Column) -> Vec<(f64, String)> {
    let periods = column.periods();
    if column.kind() == ColumnKind::Time && !periods.is_empty() {
        let inside: Vec<_> = periods.iter().filter(|(start, _)| (min..=max).contains(start)).collect();
        return inside.iter().step_by(inside.len().div_ceil(count.max(1)).max(1)).map(|&own| own.clone()).collect();
    }
    let rough = (max / 2.0 - min / 2.0) / count.max(1) as f64 * 2.0;
    let Some(interval) = Interval::near(rough, column) else { return Vec::new() };
    let largest = min.abs().max(max.abs());
    let inside = interval.edges(min, max, column.clock()).into_iter().filter(|value| (min..=max).contains(value));
    let label = |value: f64| match interval {
        // As the amounts beside them are written.
        Interval::Decimal { exponent, .. }
            if column.unit() == Unit::Plain && (1e3..LEAST_COMPACT).contains(&largest) =>
        {
            fixed(value, (-exponent).max(0) as usize, !column.seems_years())
        }
        _ => tick_label(value, interval, largest, column),
    };
    inside.map(|value| (value, label(value))).collect()
}

pub(super) fn log(min: f64, max: f64, count: usize, column: &Column) -> Vec<(f64, String)> {
    let decades = max.log10() - min.log10();
    if decades < 1.0 {
        return even(min, max, count, column);
    }
    let factors: &[f64] = if decades * 3.0 <= count as f64 * 1.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let stride = (decades / count.max(1) as f64).ceil() as i32;
    (min.log10().floor() as i32..=max.log10().ceil() as i32)
        .filter(|exponent| exponent % stride == 0)
        .flat_map(|exponent| factors.iter().map(move |factor| decimal(*factor as i128, exponent)))
        .filter(|value| (min..=max).contains(value))
        .map(|value| (value, if column.unit() == Unit::Plain { compact(value, 1) } else { column.format(value) }))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn linear(min: f64, max: f64, count: usize) -> Vec<(f64, String)> {
        even(min, max, count, &Column::numbers("", Vec::new()))
    }

    fn time(min: f64, max: f64, count: usize) -> Vec<(f64, String)> {
        even(min, max, count, &Column::times("", Vec::new()))
    }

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
        assert_eq!(labels(log(0.5, 20_000.0, 5, &Column::numbers("", Vec::new()))), "1 | 10 | 100 | 1k | 10k");
    }

    #[test]
    fn times_fall_on_the_calendar() {
        assert_eq!(labels(time(1.34e12, 1.45e12, 4)), "2013 | 2014 | 2015");
        assert_eq!(labels(time(1.9e12, 1.9e12 + 2000.0, 2)), "17:46:40 | 17:46:41 | 17:46:42");
    }
}
