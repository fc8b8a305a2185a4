//! Values as people read them.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::period::{DAY, YEAR};
use super::{Notation, Numerals};
use crate::data::{Clock, Column, ColumnKind, Hierarchy, Unit, format_time};

/// A number with so many decimals and a true minus sign, its thousands set apart if `grouped`.
pub(super) fn fixed(value: f64, decimals: usize, grouped: bool) -> String {
    let mut text = format!("{:.decimals$}", value.abs());
    if grouped {
        let whole = text.find('.').unwrap_or(text.len());
        (1..whole).rev().filter(|at| (whole - at) % 3 == 0).for_each(|at| text.insert(at, ','));
    }
    if value < 0.0 && text.bytes().any(|digit| (b'1'..=b'9').contains(&digit)) {
        text.insert(0, '−');
    }
    text
}

/// How many decimals a number's shortest text has.
pub(crate) fn decimals_of(value: f64) -> usize {
    value.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len())
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

/// A number in few characters, to at least `digits` significant ones: 1.25M, 0.004, 3e−9.
pub(crate) fn compact(value: f64, digits: usize) -> String {
    let (size, digits) = (value.abs(), digits.clamp(1, 17));
    if size == 0.0 {
        return "0".into();
    }
    if !(1e-4..1e15).contains(&size) {
        let text = format!("{value:.*e}", digits - 1).replace('-', "−");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        return format!("{}e{exponent}", without_trailing_zeros(mantissa));
    }
    let suffixes = [(1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")];
    let (unit, suffix) = suffixes.into_iter().find(|(unit, _)| size >= *unit).unwrap_or((1.0, ""));
    let decimals = (digits as f64 - 1.0 - (size / unit).log10().floor()).max(0.0) as usize;
    format!("{}{suffix}", without_trailing_zeros(&fixed(value / unit, decimals, false)))
}

/// A wall time, in milliseconds since 1970, in a pattern of `strftime`. Empty if it lies outside the calendar.
pub(crate) fn on_calendar(wall: f64, pattern: &str) -> String {
    let at = Timestamp::from_millisecond(wall as i64).map(|at| TimeZone::UTC.to_datetime(at));
    at.map(|at| at.strftime(pattern).to_string()).unwrap_or_default()
}

/// 1,000,000.
pub(crate) fn count(number: usize) -> String {
    fixed(number as f64, 0, true)
}

/// "1 row", "1,000 rows".
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// How one column's values are written, so that they line up and no two ends of its range read the same.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CellFormat {
    Fixed { decimals: usize, grouped: bool },
    Scientific { digits: usize },
    Time { clock: Clock, span: f64 },
    Unit(Unit),
    Text,
}

impl CellFormat {
    pub fn of(column: &Column) -> Self {
        let (Some(values), Some((min, max))) = (column.as_numbers(), column.range()) else { return Self::Text };
        if column.kind() == ColumnKind::Time {
            return Self::Time { clock: column.clock(), span: max - min };
        }
        if column.unit() != Unit::Plain {
            return Self::Unit(column.unit());
        }
        let sample =
            (0..values.len()).step_by(values.len().div_ceil(500).max(1)).map(|row| values.at(row)).chain([min, max]);
        let (mut written, mut smallest) = (0, f64::INFINITY);
        for value in sample.filter(|value| value.is_finite() && *value != 0.0) {
            written = written.max(decimals_of(value));
            smallest = smallest.min(value.abs());
        }
        let largest = min.abs().max(max.abs());
        let width = if max > min { max - min } else { largest * 1e-6 };
        let decimals_for = |size: f64, digits: f64| (digits - size.log10().floor()).max(0.0) as usize;
        let decimals = written.min(decimals_for(width, 4.0).max(decimals_for(smallest, 1.0)));
        if largest >= 1e15 || (decimals > 9 && smallest < 1e-6) {
            Self::Scientific { digits: decimals_for(width / largest, 4.0).max(4) }
        } else {
            Self::Fixed { decimals, grouped: largest >= 1e4 }
        }
    }

    /// As a chart shows them, with the thousands set apart in all but years.
    pub fn shown(column: &Column) -> Self {
        match Self::of(column) {
            Self::Fixed { decimals, .. } => Self::Fixed { decimals, grouped: !column.seems_years() },
            other => other,
        }
    }

    /// With the digits that it takes to tell apart the values from `min` to `max`.
    #[must_use]
    pub fn zoomed(self, min: f64, max: f64) -> Self {
        let needed =
            decimals_of(min).max(decimals_of(max)).min((3.0 - (max - min).log10().floor()).clamp(0.0, 17.0) as usize);
        match self {
            Self::Fixed { decimals, grouped } => Self::Fixed { decimals: decimals.max(needed), grouped },
            Self::Time { clock, .. } => Self::Time { clock, span: max - min },
            other => other,
        }
    }

    /// Whether the text is figures, which line up on the right.
    pub fn is_figures(self) -> bool {
        !matches!(self, Self::Text)
    }

    /// One row's cell, or `None` if its value is missing.
    pub fn cell(self, column: &Column, row: usize) -> Option<String> {
        match column.as_numbers().filter(|_| column.periods().is_empty()) {
            Some(_) => column.number(row).map(|value| self.padded(value)),
            None => column.text(row),
        }
    }

    /// A value that stands alone, so needs no padding.
    pub fn value(self, value: f64) -> String {
        match self {
            Self::Fixed { .. } => without_trailing_zeros(&self.padded(value)).to_owned(),
            _ => self.padded(value),
        }
    }

    /// A shorter and less exact form, for tight places.
    pub fn brief(self, value: f64) -> String {
        if let Self::Unit(unit) = self {
            return unit.format(compact_seconds(value));
        }
        let Self::Time { span, .. } = self else {
            // Years, above all, must not become 1.97k.
            let grouped = matches!(self, Self::Fixed { grouped: true, .. });
            return if (1e3..1e4).contains(&value.abs()) { fixed(value, 0, grouped) } else { compact(value, 3) };
        };
        let full = self.padded(value);
        let (date, time) = full.split_once(' ').unwrap_or((&full, "00:00"));
        if span > 2.0 * DAY || span == 0.0 { date } else { time }.to_owned()
    }

    /// The shortest form that still says roughly where a value lies.
    pub fn terse(self, value: f64) -> String {
        match self {
            Self::Time { clock, span } if span > 2.0 * YEAR => on_calendar(clock.wall(value), "%Y"),
            Self::Time { clock, span } if span > 2.0 * DAY => on_calendar(clock.wall(value), "%b %-d"),
            Self::Time { clock, .. } => on_calendar(clock.wall(value), "%H:%M"),
            Self::Fixed { .. } | Self::Scientific { .. } if !(1e3..1e4).contains(&value.abs()) => compact(value, 2),
            _ => self.brief(value),
        }
    }

    /// Each of the three forms, from the longest.
    pub fn forms(self, value: f64) -> [String; 3] {
        [self.value(value), self.brief(value), self.terse(value)]
    }

    /// A value with the decimals of its column.
    pub fn padded(self, value: f64) -> String {
        match self {
            Self::Fixed { decimals, grouped } => fixed(value, decimals, grouped),
            Self::Scientific { digits } => compact(value, digits),
            Self::Time { clock, .. } => format_time(clock.wall(value)).trim_end_matches('Z').replace('T', " "),
            Self::Unit(unit) => unit.format(value),
            Self::Text => value.to_string(),
        }
    }
}

/// Seconds, rounded to the two largest units that they have.
fn compact_seconds(seconds: f64) -> f64 {
    let steps = [(86_400.0, 3600.0), (3600.0, 60.0), (10.0, 1.0)];
    match steps.into_iter().find(|(from, _)| seconds.abs() >= *from) {
        Some((_, step)) => (seconds / step).round() * step,
        None => format!("{seconds:.2e}").parse().unwrap_or(seconds),
    }
}

/// Writes the sizes in a hierarchy, all in one way, and with their unit if that is known.
#[derive(Clone)]
pub(crate) struct SizeWriter {
    numerals: Numerals,
    is_in_bytes: bool,
    notation: Notation,
}

impl SizeWriter {
    pub fn new(hierarchy: &Hierarchy, notation: Notation) -> Self {
        let sizes = || hierarchy.children(0).take(1000).map(|branch| hierarchy.size(branch));
        let numerals = Numerals::up_to(sizes().fold(0.0, f64::max), sizes().all(|size| size.fract() == 0.0));
        Self { numerals, is_in_bytes: hierarchy.is_in_bytes(), notation }
    }

    pub fn write(&self, size: f64) -> String {
        let power = (size.max(1.0).log10() as usize / 3).min(4);
        let in_bytes =
            || format!("{} {}", compact(size / 1000_f64.powi(power as i32), 3), ["B", "kB", "MB", "GB", "TB"][power]);
        self.notation.write(size, || if self.is_in_bytes { in_bytes() } else { self.numerals.write(size) })
    }
}

/// One size in a hierarchy.
pub(crate) fn size_in(hierarchy: &Hierarchy, size: f64) -> String {
    SizeWriter::new(hierarchy, Notation::default()).write(size)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Table;

    fn cells(values: &[f64]) -> Vec<String> {
        let column = Column::numbers("x", values.to_vec());
        (0..values.len()).filter_map(|row| CellFormat::of(&column).cell(&column, row)).collect()
    }

    #[test]
    fn sizes_have_units_only_where_they_are_bytes() {
        let sizes = |column: &str| {
            let table = Table::new(vec![Column::numbers(column, vec![1.0])]).unwrap();
            let hierarchy = Hierarchy::from_groups(&table, &[column], Some(column)).unwrap();
            [0.0, 18_400.0, 2.5e9].map(|size| size_in(&hierarchy, size))
        };
        assert_eq!(sizes("Size_Bytes"), ["0 B", "18.4 kB", "2.5 GB"]);
        assert_eq!(sizes("megabytes"), ["0", "18,400", "2,500,000,000"]);
    }

    #[test]
    fn cells_line_up_and_keep_what_tells_them_apart() {
        assert_eq!(cells(&[12.0, 11.5]), ["12.0", "11.5"]);
        assert_eq!(cells(&[1970.0, 1982.0]), ["1970", "1982"]);
        assert_eq!(cells(&[-1_234_567.0, 5.0]), ["−1,234,567", "5"]);
        assert_eq!(cells(&[1.00000001, 1.00000002]), ["1.00000001", "1.00000002"]);
        assert_eq!(cells(&[0.1 + 0.2, 1.0 / 3.0]), ["0.300000", "0.333333"]);
        assert_eq!(cells(&[1.5e-12, 2e300]), ["1.5e−12", "2e300"]);
    }
}
