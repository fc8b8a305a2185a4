//! Finds the period of a series by its autocorrelation, and reads and writes periods as text.

const SECOND: f64 = 1000.0;
const HOUR: f64 = 3600.0 * SECOND;
pub(crate) const DAY: f64 = 24.0 * HOUR;
pub(crate) const WEEK: f64 = 7.0 * DAY;
pub(crate) const YEAR: f64 = 365.2425 * DAY;
/// In milliseconds, from the longest.
const UNITS: [(&str, f64); 8] = [
    ("year", YEAR),
    ("month", YEAR / 12.0),
    ("week", WEEK),
    ("day", DAY),
    ("hour", HOUR),
    ("minute", 60.0 * SECOND),
    ("second", SECOND),
    ("ms", 1.0),
];

const MOST_BINS: usize = 1 << 17;
/// Longer periods are looked for in coarser copies of the series.
const LONGEST_LAG: usize = 512;
const COARSER: usize = 8;

/// The median step between different times, of points that are sorted by time.
pub(crate) fn usual_step(points: &[(f64, f64)]) -> Option<f64> {
    let mut steps: Vec<f64> = points.windows(2).map(|pair| pair[1].0 - pair[0].0).filter(|step| *step > 0.0).collect();
    let middle = steps.len().checked_sub(1)? / 2;
    Some(*steps.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The shortest clear period of `(time, value)` points that are sorted by time, if they have one.
/// Gaps and uneven steps do no harm. For real times it is rounded to a unit of the calendar, if it is near one.
pub(crate) fn detect(points: &[(f64, f64)], is_time: bool) -> Option<f64> {
    let span = points.last()?.0 - points[0].0;
    let mut step = usual_step(points)?.max(span / MOST_BINS as f64);
    let unit_near =
        |period: f64| UNITS.iter().map(|(_, unit)| *unit).find(|unit| is_time && (period / unit - 1.0).abs() < 0.05);
    while span / step >= 5.0 {
        if let Some(lag) = first_peak(&evened(points, step), |lag| unit_near(lag * step).is_some()) {
            let steps = if (lag - lag.round()).abs() < 0.02 { lag.round() } else { lag };
            return Some(unit_near(lag * step).unwrap_or(step * steps));
        }
        step *= COARSER as f64;
    }
    None
}

/// The mean in each step, less the straight trend, or NaN for a step with no point.
fn evened(points: &[(f64, f64)], step: f64) -> Vec<f32> {
    let bin = |time: f64| ((time - points[0].0) / step).round() as usize;
    let mut sums = vec![(0.0, 0.0); bin(points[points.len() - 1].0) + 1];
    points.iter().for_each(|&(time, value)| sums[bin(time)] = (sums[bin(time)].0 + value, sums[bin(time)].1 + 1.0));
    let known = || sums.iter().enumerate().filter(|(_, sum)| sum.1 > 0.0).map(|(at, sum)| (at as f64, sum.0 / sum.1));
    let mean = |of: &dyn Fn((f64, f64)) -> f64| known().map(of).sum::<f64>() / known().count() as f64;
    let (at_mean, value_mean) = (mean(&|(at, _)| at), mean(&|(_, value)| value));
    let slope = mean(&|(at, value)| (at - at_mean) * (value - value_mean)) / mean(&|(at, _)| (at - at_mean).powi(2));
    let residual = |(at, value): (f64, f64)| value - value_mean - slope * (at - at_mean);
    // A straight line leaves only rounding, which must not be taken for a pattern.
    let spread = mean(&|point| residual(point).powi(2)).sqrt().max(value_mean.abs() * 1e-9 + slope.abs() * 1e-6);
    sums.iter().enumerate().map(|(at, sum)| (residual((at as f64, sum.0 / sum.1)) / spread) as f32).collect()
}

/// A lag that `is_expected` needs less evidence.
fn first_peak(series: &[f32], is_expected: impl Fn(f64) -> bool) -> Option<f64> {
    let correlation = |lag: usize| {
        let products = series.iter().zip(&series[lag..]).map(|(a, b)| a * b).filter(|product| !product.is_nan());
        let (sum, count) = products.fold((0.0, 0.0), |(sum, count), product| (sum + f64::from(product), count + 1.0));
        if count > 0.0 { sum / count } else { 0.0 }
    };
    let by_lag: Vec<f64> = (0..=(series.len() * 3 / 5).min(LONGEST_LAG)).map(correlation).collect();
    let noise = 3.0 / (series.len() as f64).sqrt();
    let lowest_before = |lag: usize| by_lag[lag / 3..lag].iter().copied().fold(f64::MAX, f64::min);
    let is_peak = |&lag: &usize| {
        let nearby = &by_lag[lag - lag.div_ceil(5)..(lag + lag.div_ceil(5) + 1).min(by_lag.len())];
        nearby.iter().all(|&other| other <= by_lag[lag])
            && by_lag[lag] > noise.clamp(0.2, 0.7)
            && by_lag[lag] - lowest_before(lag) > noise.clamp(0.15, 0.9)
    };
    let peaks: Vec<usize> = (2..by_lag.len().saturating_sub(1)).filter(is_peak).collect();
    // Every multiple of a period is a peak too, and a half may be a lesser one.
    let highest = peaks.iter().map(|&lag| by_lag[lag]).fold(0.0, f64::max);
    let first =
        *peaks.iter().find(|&&lag| by_lag[lag] >= highest * if is_expected(lag as f64) { 0.5 } else { 0.85 })?;
    let summit = |lag: usize| {
        let [before, at, after] = [by_lag[lag - 1], by_lag[lag], by_lag[lag + 1]];
        lag as f64 + (0.5 * (after - before) / (2.0 * at - before - after).max(1e-12)).clamp(-0.5, 0.5)
    };
    // A later multiple measures the period more finely.
    Some(peaks.iter().filter(|&&lag| lag > first).fold(summit(first), |period, &lag| {
        let turns = (summit(lag) / period).round();
        if turns >= 2.0 && (summit(lag) / period - turns).abs() < 0.1 { summit(lag) / turns } else { period }
    }))
}

/// A period for a series that has none: a unit of the calendar, or a share of it, that gives a handful of turns.
pub(crate) fn fallback(span: f64, is_time: bool) -> f64 {
    let unit = UNITS.iter().map(|(_, unit)| *unit).find(|unit| is_time && (3.0..60.0).contains(&(span / unit)));
    unit.unwrap_or(span / 6.0)
}

/// A number in the column's own units, or for times, one such as `24h`, `1 week` or `year`.
pub(crate) fn parse(text: &str, is_time: bool) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let (number, unit) = text.split_at(text.trim_end_matches(|c: char| c.is_alphabetic()).len());
    let count: f64 = if number.is_empty() && !unit.is_empty() { 1.0 } else { number.trim().parse().ok()? };
    let is_meant = |name: &str| is_time && (name.starts_with(unit) || unit.strip_suffix('s') == Some(name));
    let unit = match unit {
        "" if !is_time => 1.0,
        "" => return None,
        "m" => 60.0 * SECOND,
        _ => UNITS.iter().find(|(name, _)| is_meant(name))?.1,
    };
    Some(count * unit).filter(|period| period.is_normal() && *period > 0.0)
}

/// The inverse of `parse`, to six digits.
pub(crate) fn describe(period: f64, is_time: bool) -> String {
    let rounded = |number: f64| format!("{number:.5e}").parse::<f64>().unwrap_or(number);
    let fits = |(name, unit): &&(&str, f64)| {
        period >= unit * 0.9999 && (!matches!(*name, "month" | "week") || rounded(period / unit).fract() == 0.0)
    };
    let (name, unit) = UNITS.iter().find(fits).unwrap_or(&UNITS[7]);
    let count = rounded(period / unit);
    let plural = if count == 1.0 || *name == "ms" { "" } else { "s" };
    if is_time { format!("{count} {name}{plural}") } else { rounded(period).to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Draws;

    fn series(count: u64, step: f64, period: f64) -> Vec<(f64, f64)> {
        let wave = |time: f64| {
            (time / period * std::f64::consts::TAU).sin() + 0.4 * (2.0 * time / period * std::f64::consts::TAU).cos()
        };
        let kept = (0..count).filter(|&index| Draws::new(1, index).uniform() > 0.2 && !(300..420).contains(&index));
        kept.map(|index| {
            (
                index as f64 * step,
                wave(index as f64 * step) + index as f64 * 0.002 + 0.3 * Draws::new(2, index).normal(),
            )
        })
        .collect()
    }

    #[test]
    fn a_period_is_found_through_noise_gaps_and_a_trend() {
        assert_eq!(detect(&series(2000, HOUR, DAY), true), Some(DAY));
        assert_eq!(detect(&series(1500, DAY, YEAR), true), Some(YEAR));
        assert!((detect(&series(2000, 0.5, 18.7), false).unwrap() - 18.7).abs() < 0.1);
        assert!((detect(&series(20_000, 1.0, 3000.0), false).unwrap() / 3000.0 - 1.0).abs() < 0.03);
    }

    #[test]
    fn noise_a_line_and_a_constant_have_none() {
        let of = |value: fn(u64) -> f64| {
            detect(&(0..3000).map(|index| (index as f64, value(index))).collect::<Vec<_>>(), false)
        };
        assert_eq!([of(|index| Draws::new(3, index).normal()), of(|index| index as f64 * 0.1), of(|_| 5.0)], [None; 3]);
    }

    #[test]
    fn periods_are_read_as_they_are_written() {
        assert_eq!(["24h", "1 day", "day", "1440m", "86400s"].map(|text| parse(text, true)), [Some(DAY); 5]);
        assert_eq!([parse("0", false), parse("3h", false), parse("soon", true)], [None; 3]);
        for period in [YEAR, WEEK, 36.0 * HOUR, 250.0] {
            assert_eq!(parse(&describe(period, true), true), Some(period));
        }
    }
}
