//! Durations and times of day, which are numbers of seconds that are read and written in their own way.

use jiff::{Span, SpanRelativeTo};

use super::time::time_of_day;

pub(super) const DAY_SECONDS: f64 = 86_400.0;

/// What the values of a number column measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unit {
    /// Whatever the column's name says.
    #[default]
    Plain,
    /// Seconds that something takes.
    Duration,
    /// Seconds since midnight.
    TimeOfDay,
}

impl Unit {
    /// Reads a plain number, or one that is written in this unit.
    pub(crate) fn parse(self, text: &str) -> Option<f64> {
        let text = text.trim().replace('−', "-");
        text.parse().ok().filter(|value: &f64| !value.is_nan()).or_else(|| match self {
            Self::Plain => None,
            Self::Duration => stopwatch(&text).or_else(|| span(&text)),
            Self::TimeOfDay => time_of_day(&text).map(|milliseconds| milliseconds / 1000.0).or_else(|| span(&text)),
        })
    }

    /// A value as people read it. `parse` gives it back, to the nanosecond.
    pub(crate) fn format(self, value: f64) -> String {
        match self {
            Self::Plain => value.to_string(),
            Self::Duration => format_duration(value),
            Self::TimeOfDay => format_time_of_day(value),
        }
    }
}

/// `1:30` or `26:01:30.5`, hours first, perhaps after days as pandas and Python write them: `-1 days +23:59:00`.
pub(super) fn stopwatch(text: &str) -> Option<f64> {
    let (days, sign, clock) = match (text.split_once(" day"), text.strip_prefix('-')) {
        (Some((days, rest)), _) => (days.parse::<i32>().ok()?, 1, rest.trim_start_matches(['s', ',', ' ', '+'])),
        (None, Some(rest)) => (0, -1, rest),
        (None, None) => (0, 1, text),
    };
    let mut seconds = i128::from(days) * 86_400;
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if !clock.is_empty() {
        let (hours, rest) = clock.split_once(':').filter(|(hours, _)| is_digits(hours))?;
        let (minutes, rest) = rest.split_once(':').or((fraction == "0").then_some((rest, "00")))?;
        let sixtieths = |part: &str| part.parse::<u8>().ok().filter(|&count| count < 60 && part.len() == 2);
        seconds += i128::from(hours.parse::<u32>().ok()?) * 3600;
        seconds += i128::from(sixtieths(minutes)?) * 60 + i128::from(sixtieths(rest)?);
    }
    let fraction = fraction.get(..fraction.len().min(9)).filter(|_| is_digits(fraction) && !text.is_empty())?;
    let scale = 10_i128.pow(fraction.len() as u32);
    Some((sign * (seconds * scale + fraction.parse::<i128>().ok()?)) as f64 / scale as f64)
}

/// `90min`, `1h 30m`, `2 days` or ISO 8601's `PT1H30M`. Months and years have no fixed length, and are refused.
pub(super) fn span(text: &str) -> Option<f64> {
    let duration = text.parse::<Span>().ok()?.to_duration(SpanRelativeTo::days_are_24_hours()).ok()?;
    Some(duration.as_nanos() as f64 / 1e9)
}

/// The whole seconds in a size, and the digits after them: `.25`, or nothing.
fn split_seconds(size: f64) -> (u64, String) {
    let shortest = size.to_string();
    let is_too_fine = shortest.split_once('.').is_some_and(|(_, fraction)| fraction.len() > 9);
    let text = if is_too_fine { format!("{size:.9}") } else { shortest };
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    (whole.parse().unwrap_or(u64::MAX), fraction.trim_end_matches('0').trim_end_matches('.').to_owned())
}

/// Seconds in the units that fit them: `2d 3h`, `1min 30s`, `250ms`.
pub(crate) fn format_duration(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let (whole, fraction) = split_seconds(seconds.abs());
    if whole == 0 && !fraction.is_empty() {
        let nanoseconds = (seconds.abs() * 1e9).round();
        let fitting = [(1e6, "ms"), (1e3, "µs")].into_iter().find(|&(size, _)| nanoseconds >= size);
        let (size, name) = fitting.unwrap_or((1.0, "ns"));
        return format!("{sign}{}{name}", nanoseconds / size);
    }
    let counts = [(whole / DAY_SECONDS as u64, "d"), (whole / 3600 % 24, "h"), (whole / 60 % 60, "min")];
    let mut parts: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, name)| format!("{count}{name}")).collect();
    if whole % 60 > 0 || !fraction.is_empty() || parts.is_empty() {
        parts.push(format!("{}{fraction}s", whole % 60));
    }
    format!("{sign}{}", parts.join(" "))
}

/// Seconds since midnight as `08:30`, or `08:30:15` where there are seconds.
pub(crate) fn format_time_of_day(seconds: f64) -> String {
    let text = format_stopwatch(seconds);
    text.strip_suffix(":00").unwrap_or(&text).to_owned()
}

/// Seconds as `26:01:30.5`, which spreadsheets and pandas read.
pub(super) fn format_stopwatch(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let (whole, fraction) = split_seconds(seconds.abs());
    format!("{sign}{:02}:{:02}:{:02}{fraction}", whole / 3600, whole / 60 % 60, whole % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_read_back_as_they_are_written() {
        for (seconds, text) in [(0.0, "0s"), (90.0, "1min 30s"), (-183_600.0, "-2d 3h"), (0.25, "250ms"), (1.1, "1.1s")]
        {
            assert_eq!(format_duration(seconds), text);
            assert_eq!(Unit::Duration.parse(text), Some(seconds));
            assert_eq!(Unit::Duration.parse(&format_stopwatch(seconds)), Some(seconds));
        }
    }

    #[test]
    fn durations_are_read_in_the_usual_spellings() {
        for text in ["90min", "1.5h", "PT1H30M", "1:30", "0 days 01:30:00", "5400"] {
            assert_eq!(Unit::Duration.parse(text), Some(5400.0), "{text}");
        }
        assert_eq!(Unit::Duration.parse("-1 days +23:59:59.750000"), Some(-0.25));
        assert_eq!(["1 month", "1:60", "", "soon"].map(|text| Unit::Duration.parse(text)), [None; 4]);
        assert_eq!(Unit::Plain.parse("90min"), None);
    }

    #[test]
    fn a_time_of_day_counts_from_midnight() {
        assert_eq!(Unit::TimeOfDay.parse("8:30 pm"), Some(73_800.0));
        assert_eq!([73_800.0, 30_615.0].map(format_time_of_day), ["20:30", "08:30:15"]);
    }
}
