//! From a column's values to places along an axis, and back.

use std::cmp::Ordering;

use multiversion::multiversion;
use rayon::prelude::*;

use super::ticks::{self, Tick};
use crate::data::{Codes, Column, ColumnKind, RUN};

/// The compact place of a value that is missing, or that lies outside its scale.
pub(crate) const UNPLACED: u16 = u16::MAX;
const LAST_PLACE: f64 = (UNPLACED - 1) as f64;

/// The same places as `Scale::unit` gives between two different ends, in vector instructions.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn place_evenly(values: &[f64], min: f64, max: f64, places: &mut [u16]) {
    // Adding this leaves the nearest whole number in the low bits. A cast would not be vectorized.
    const ROUNDER: f64 = (1_u64 << 52) as f64;
    for (place, &value) in places.iter_mut().zip(values) {
        let unit = (value / 2.0 - min / 2.0) / (max / 2.0 - min / 2.0);
        let is_inside = (value >= min) & (value <= max);
        *place = if is_inside { (unit * LAST_PLACE + ROUNDER).to_bits() as u16 } else { UNPLACED };
    }
}

/// For each of the `codes`, what its rank in `order` gives. The order holds each code once, but that of missing values.
pub(crate) fn by_rank<T: Copy>(codes: &Codes, order: &[u32], missing: T, of_rank: impl Fn(u32) -> T) -> Vec<T> {
    let mut by_code = vec![missing; order.len()];
    order.iter().zip(0..).for_each(|(&code, rank)| by_code[code as usize] = of_rank(rank));
    codes.iter().map(|&code| by_code.get(code as usize).copied().unwrap_or(missing)).collect()
}

/// A compact place as a share of the axis.
#[inline]
pub(crate) fn unit_from_place(place: u16) -> Option<f32> {
    (place != UNPLACED).then(|| f32::from(place) / LAST_PLACE as f32)
}

/// Maps values to the unit interval: the least to 0 and the greatest to 1. A domain of one value maps to the middle.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Scale {
    /// Of numbers or times.
    Linear {
        min: f64,
        max: f64,
    },
    Log {
        min: f64,
        max: f64,
    },
    /// The column's codes in reading order. The first lies nearest 1, which is the top of an upright axis.
    Category {
        codes: Vec<u32>,
    },
}

impl Scale {
    pub fn of(column: &Column) -> Self {
        let (min, max) = column.range().unwrap_or((0.0, 0.0));
        match column.as_codes() {
            Some((_, names)) if column.is_ordered() => Self::Category { codes: (0..names.len() as u32).collect() },
            Some((_, names)) => Self::Category { codes: reading_order(names) },
            None => Self::Linear { min, max },
        }
    }

    /// A logarithmic scale over a number column's positive values, if it has any.
    pub fn log_of(column: &Column) -> Option<Self> {
        let values = column.as_numbers().filter(|_| column.kind() == ColumnKind::Number)?;
        let min = values.iter().filter(|&value| value > 0.0).reduce(f64::min)?;
        Some(Self::Log { min, max: column.range()?.1 })
    }

    /// The same kind of scale between other ends.
    #[must_use]
    pub fn between(self, min: f64, max: f64) -> Self {
        match self {
            Self::Linear { .. } => Self::Linear { min, max },
            Self::Log { .. } => Self::Log { min, max },
            categories => categories,
        }
    }

    pub fn is_log(&self) -> bool {
        matches!(self, Self::Log { .. })
    }

    /// The least and greatest value, unless it is a scale of categories.
    pub fn domain(&self) -> Option<(f64, f64)> {
        match *self {
            Self::Linear { min, max } | Self::Log { min, max } => Some((min, max)),
            Self::Category { .. } => None,
        }
    }

    /// Where a number, a time or a category's rank lies. NaN if it has no place.
    pub fn unit(&self, value: f64) -> f64 {
        // Halving first keeps the width finite for values near the ends of f64.
        let share = |value: f64, min: f64, max: f64| match max / 2.0 - min / 2.0 {
            width if width > 0.0 => (value / 2.0 - min / 2.0) / width,
            _ if value == min => 0.5,
            _ => (value - min) * f64::INFINITY,
        };
        match *self {
            Self::Linear { min, max } => share(value, min, max),
            Self::Log { min, max } if value > 0.0 => share(value.ln(), min.ln(), max.ln()),
            Self::Log { .. } => f64::NAN,
            Self::Category { ref codes } => 1.0 - (value + 0.5) / codes.len() as f64,
        }
    }

    /// The inverse of `unit`, exact at both ends.
    pub fn value(&self, unit: f64) -> f64 {
        match *self {
            Self::Category { ref codes } => (1.0 - unit) * codes.len() as f64 - 0.5,
            Self::Log { min, max } if unit > 0.0 && unit < 1.0 => (min.ln() * (1.0 - unit) + max.ln() * unit).exp(),
            Self::Linear { min, max } | Self::Log { min, max } => {
                let unit = unit.clamp(0.0, 1.0);
                (min * (1.0 - unit) + max * unit).clamp(min, max)
            }
        }
    }

    /// The same, but going on past the ends.
    pub fn extended_value(&self, unit: f64) -> f64 {
        match *self {
            Self::Linear { min, max } => min * (1.0 - unit) + max * unit,
            Self::Log { min, max } => (min.ln() * (1.0 - unit) + max.ln() * unit).exp(),
            Self::Category { .. } => self.value(unit),
        }
    }

    /// Every row's place in 16 bits. Normalizing in f64 first keeps close values apart.
    pub fn places(&self, column: &Column) -> Vec<u16> {
        let place = |unit: f64| if (0.0..=1.0).contains(&unit) { (unit * LAST_PLACE + 0.5) as u16 } else { UNPLACED };
        match (self, column.as_codes(), column.as_numbers()) {
            (Self::Category { codes: order }, Some((codes, _)), _) => {
                by_rank(codes, order, UNPLACED, |rank| place(self.unit(rank.into())))
            }
            (_, _, None) => Vec::new(),
            (_, _, Some(values)) => {
                let mut places = crate::large_pages::zeroed(values.len());
                places.par_chunks_mut(RUN).enumerate().with_min_len(64).for_each(|(index, places)| {
                    let mut room = [0.0; RUN];
                    let run = values.run(index * RUN, &mut room[..places.len()]);
                    match *self {
                        Self::Linear { min, max } if max / 2.0 > min / 2.0 => place_evenly(run, min, max, places),
                        _ => places.iter_mut().zip(run).for_each(|(placed, &value)| *placed = place(self.unit(value))),
                    }
                });
                places
            }
        }
    }

    /// About `count` round values, or at most `count` categories, with their labels.
    pub fn ticks(&self, column: &Column, count: usize) -> Vec<Tick> {
        let labelled = match *self {
            Self::Linear { min, max } => ticks::even(min, max, count, column),
            Self::Log { min, max } => ticks::log(min, max, count, column),
            Self::Category { ref codes } => {
                let names = column.as_codes().map_or(&[][..], |(_, names)| names);
                let shown = codes.iter().enumerate().step_by(codes.len().div_ceil(count.max(1)).max(1));
                shown.map(|(rank, &code)| (rank as f64, names[code as usize].clone())).collect()
            }
        };
        labelled.into_iter().map(|(value, label)| Tick { value, unit: self.unit(value) as f32, label }).collect()
    }
}

/// Months and weekdays in calendar order; anything else alphabetically, with leading numbers by value.
fn reading_order(names: &[String]) -> Vec<u32> {
    const CALENDAR: &str = "january february march april may june july august september october november december \
        monday tuesday wednesday thursday friday saturday sunday";
    let lower: Vec<String> = names.iter().map(|name| name.to_lowercase()).collect();
    let in_calendar = |name: &String| CALENDAR.split(' ').position(|full| name.len() >= 3 && full.starts_with(name));
    let calendar: Option<Vec<usize>> = lower.iter().map(in_calendar).collect();
    let mut codes: Vec<u32> = (0..names.len() as u32).collect();
    match calendar {
        Some(ranks) => codes.sort_by_key(|&code| ranks[code as usize]),
        None => codes.par_sort_by(|&a, &b| natural(&lower[a as usize], &lower[b as usize])),
    }
    codes
}

fn natural(a: &str, b: &str) -> Ordering {
    fn parts(text: &str) -> (&str, usize, &str) {
        let (prefix, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len()));
        let rest = rest.trim_start_matches('0');
        (prefix, rest.bytes().take_while(u8::is_ascii_digit).count(), rest)
    }
    parts(a).cmp(&parts(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn places(values: &[f64]) -> Vec<u16> {
        let column = Column::numbers("x", values.to_vec());
        Scale::of(&column).places(&column)
    }

    #[test]
    fn close_values_and_huge_ones_span_the_axis() {
        assert_eq!(places(&[1.00000001, 1.00000002, 1.00000003]), [0, 32767, 65534]);
        assert_eq!(places(&[1.9e12, 1.9e12 + 1000.0, 1.9e12 + 2000.0]), [0, 32767, 65534]);
        assert_eq!(places(&[-1e308, 0.0, 1e308]), [0, 32767, 65534]);
    }

    #[test]
    fn a_constant_lies_in_the_middle_and_a_missing_value_nowhere() {
        assert_eq!(places(&[7.0, f64::NAN, 7.0]), [32767, UNPLACED, 32767]);
    }

    #[test]
    fn a_log_scale_spaces_ratios_evenly_and_leaves_out_what_is_not_positive() {
        let column = Column::numbers("x", vec![1.0, 10.0, 100.0, 0.0, -5.0]);
        let scale = Scale::log_of(&column).unwrap();
        assert_eq!(scale.places(&column), [0, 32767, 65534, UNPLACED, UNPLACED]);
        assert_eq!((scale.value(0.0), scale.value(1.0)), (1.0, 100.0));
        assert_eq!(Scale::log_of(&Column::numbers("x", vec![0.0])), None);
    }

    #[test]
    fn categories_follow_the_calendar_or_the_alphabet() {
        let order = |names: &[&str]| reading_order(&names.iter().map(|name| name.to_string()).collect::<Vec<_>>());
        assert_eq!(order(&["Mar", "Jan", "Feb"]), [1, 2, 0]);
        assert_eq!(order(&["run 10", "Apple", "run 9"]), [1, 2, 0]);
    }
}
