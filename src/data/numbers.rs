//! The values of a number or time column, in half the room where that loses nothing.
//!
//! Numbers in files are mostly short decimals. Such a number is a whole count of hundredths, say, and dividing that
//! count by 100 gives the very `f64` that parsing its text does, since both are correctly rounded.

use multiversion::multiversion;

use crate::large_pages::advise;

const MISSING_UNITS: i32 = i32::MIN;
/// The most decimal places that are tried.
const FINEST: f64 = 1e12;
/// Enough values to fill vector instructions, and few enough to stay in the first cache.
pub(crate) const RUN: usize = 1024;

/// Finite numbers, with NaN where one is missing.
#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    /// Each value is `units / scale`, and the scale is a power of ten.
    Decimal {
        units: Vec<i32>,
        scale: f64,
    },
    Float(Vec<f64>),
}

impl Default for Numbers {
    fn default() -> Self {
        Self::Decimal { units: Vec::new(), scale: 1.0 }
    }
}

impl From<&[f64]> for Numbers {
    fn from(values: &[f64]) -> Self {
        let mut numbers = Self::default();
        numbers.reserve(values.len());
        numbers.extend(values);
        numbers
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn survey_floats(values: &[f64]) -> (usize, f64, f64) {
    const LANES: usize = 16;
    let (mut missing, mut low, mut high) = ([0; LANES], [f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
    let mut add = |values: &[f64]| {
        for (lane, &value) in values.iter().enumerate() {
            // Plain comparisons skip NaN, and cost less than `f64::min`.
            low[lane] = if value < low[lane] { value } else { low[lane] };
            high[lane] = if value > high[lane] { value } else { high[lane] };
            missing[lane] += usize::from(value.is_nan());
        }
    };
    let (blocks, rest) = values.as_chunks::<LANES>();
    blocks.iter().for_each(|block| add(block));
    add(rest);
    let low = low.into_iter().fold(f64::INFINITY, f64::min);
    let high = high.into_iter().fold(f64::NEG_INFINITY, f64::max);
    (missing.iter().sum(), low, high)
}

fn make_room<T>(list: &mut Vec<T>, more: usize) {
    if list.capacity() - list.len() < more && list.try_reserve_exact(more).is_ok() {
        advise(list);
    }
}

#[inline(always)]
fn value_of(units: i32, scale: f64) -> f64 {
    if units == MISSING_UNITS { f64::NAN } else { f64::from(units) / scale }
}

impl Numbers {
    pub fn len(&self) -> usize {
        match self {
            Self::Decimal { units, .. } => units.len(),
            Self::Float(values) => values.len(),
        }
    }

    /// How many bytes each value takes.
    pub fn value_bytes(&self) -> usize {
        match self {
            Self::Decimal { .. } => size_of::<i32>(),
            Self::Float(_) => size_of::<f64>(),
        }
    }

    #[inline]
    pub fn at(&self, row: usize) -> f64 {
        match self {
            Self::Decimal { units, scale } => value_of(units[row], *scale),
            Self::Float(values) => values[row],
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = f64> + Clone + '_ {
        (0..self.len()).map(|row| self.at(row))
    }

    /// The values from row `first` on, as many as `room` holds. It is quicker than asking for each.
    pub fn run<'a>(&'a self, first: usize, room: &'a mut [f64]) -> &'a [f64] {
        match self {
            Self::Float(values) => &values[first..][..room.len()],
            Self::Decimal { units, scale } => {
                unpack(&units[first..], *scale, room);
                room
            }
        }
    }

    pub fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        self.iter().map(change).collect::<Vec<_>>()[..].into()
    }

    /// Adds values. Infinities become missing.
    pub fn extend(&mut self, values: &[f64]) {
        values.chunks(RUN).for_each(|run| self.push_run(run));
    }

    /// Adds the values of another column.
    pub fn append(&mut self, later: Self) {
        match (&mut *self, &later) {
            (Self::Float(values), Self::Float(more)) => values.extend_from_slice(more),
            (Self::Decimal { units, scale }, Self::Decimal { units: more, scale: theirs }) if scale == theirs => {
                units.extend_from_slice(more);
            }
            _ => {
                let mut room = [0.0; RUN];
                for first in (0..later.len()).step_by(RUN) {
                    self.push_run(later.run(first, &mut room[..RUN.min(later.len() - first)]));
                }
            }
        }
    }

    fn push_run(&mut self, run: &[f64]) {
        if let Self::Decimal { units, scale } = self {
            let (mut room, mut finer) = ([0; RUN], *scale);
            // The first few values rule out most scales.
            let few = &run[..run.len().min(16)];
            while finer <= FINEST && !(pack(few, finer, &mut room) && pack(run, finer, &mut room)) {
                finer *= 10.0;
            }
            if finer <= FINEST && rescale(units, finer / *scale) {
                *scale = finer;
                return units.extend_from_slice(&room[..run.len()]);
            }
            let mut values = Vec::new();
            values.try_reserve_exact(units.capacity()).ok();
            advise(&mut values);
            values.extend(self.iter());
            *self = Self::Float(values);
        }
        if let Self::Float(values) = self {
            values.extend(run.iter().map(|&value| if value.is_finite() { value } else { f64::NAN }));
        }
    }

    /// Makes room for this many values in all, if the system has it.
    pub fn reserve(&mut self, all: usize) {
        let more = all.saturating_sub(self.len());
        match self {
            Self::Decimal { units, .. } => make_room(units, more),
            Self::Float(values) => make_room(values, more),
        }
    }

    pub fn shrink_to_fit(&mut self) {
        match self {
            Self::Decimal { units, .. } => units.shrink_to_fit(),
            Self::Float(values) => values.shrink_to_fit(),
        }
    }

    /// How many values are missing, and the least and greatest of the others.
    pub fn survey(&self) -> (usize, Option<(f64, f64)>) {
        let (missing, low, high) = match self {
            Self::Decimal { units, scale } => {
                let (missing, low, high) = survey_units(units);
                (missing, value_of(low, *scale), value_of(high, *scale))
            }
            Self::Float(values) => survey_floats(values),
        };
        (missing, (low <= high).then_some((low, high)))
    }

    /// The least and greatest units whose values lie from `low` to `high`, so that a brush need not divide.
    pub(super) fn units_within(scale: f64, (low, high): (f64, f64)) -> Option<(i32, i32)> {
        let near = |bound: f64| {
            let guess = (bound * scale) as i32;
            (-2..=2).map(move |step| guess.saturating_add(step).max(MISSING_UNITS + 1))
        };
        let least = near(low).find(|&units| value_of(units, scale) >= low)?;
        Some((least, near(high).rfind(|&units| value_of(units, scale) <= high)?))
    }
}

/// Writes the units of a run, and says whether they give back every value exactly.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn pack(values: &[f64], scale: f64, units: &mut [i32]) -> bool {
    // Adding this leaves the nearest whole number in the low bits. A cast would not be vectorized.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    let mut is_exact = true;
    for (units, &value) in units.iter_mut().zip(values) {
        let rounded = (value * scale + ROUNDER).to_bits() as i32;
        is_exact &= !value.is_finite() | ((f64::from(rounded) / scale == value) & (rounded != MISSING_UNITS));
        *units = if value.is_finite() { rounded } else { MISSING_UNITS };
    }
    is_exact
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn unpack(units: &[i32], scale: f64, values: &mut [f64]) {
    for (value, &units) in values.iter_mut().zip(units) {
        *value = value_of(units, scale);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn survey_units(units: &[i32]) -> (usize, i32, i32) {
    let (mut missing, mut low, mut high) = (0, i32::MAX, MISSING_UNITS);
    for &units in units {
        missing += usize::from(units == MISSING_UNITS);
        low = low.min(if units == MISSING_UNITS { i32::MAX } else { units });
        high = high.max(units);
    }
    (missing, low, high)
}

/// Multiplies the units, unless one would overflow.
fn rescale(units: &mut [i32], factor: f64) -> bool {
    if factor == 1.0 {
        return true;
    }
    let present = |units: &i32| *units != MISSING_UNITS;
    let fits =
        units.iter().copied().filter(present).all(|units| f64::from(units).abs() * factor <= f64::from(i32::MAX));
    if fits {
        units.iter_mut().filter(|units| present(units)).for_each(|units| *units = (f64::from(*units) * factor) as i32);
    }
    fits
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn decimal() -> impl Strategy<Value = f64> {
        (any::<i32>(), 0..31, 0..8)
            .prop_map(|(units, shift, places)| format!("{}e-{places}", units >> shift))
            .prop_map(|text| text.parse().unwrap())
    }

    #[test]
    fn short_decimals_are_held_as_units_even_when_finer_ones_come_later() {
        let mut numbers = Numbers::from(&[3.0, f64::INFINITY, -12.5][..]);
        numbers.extend(&[0.0001]);
        assert!(matches!(&numbers, Numbers::Decimal { units, .. } if units == &[30_000, MISSING_UNITS, -125_000, 1]));
        assert_eq!(numbers.survey(), (1, Some((-12.5, 3.0))));
        numbers.extend(&[std::f64::consts::PI]);
        assert_eq!(numbers.survey(), (1, Some((-12.5, std::f64::consts::PI))));
        assert_eq!(Numbers::from(&[f64::NAN][..]).survey(), (1, None));
    }

    proptest! {
        #[test]
        fn every_value_comes_back_exactly(
            runs in prop::collection::vec(prop::collection::vec(prop_oneof![9 => decimal(), 1 => any::<f64>()], 0..3), 0..4)
        ) {
            let mut numbers = Numbers::default();
            runs.iter().for_each(|run| numbers.extend(run));
            prop_assert_eq!(numbers.iter().collect::<Vec<_>>(), runs.concat());
            prop_assert_eq!(numbers.run(0, &mut vec![0.0; numbers.len()]).to_vec(), runs.concat());
        }

        #[test]
        fn a_range_of_units_holds_just_the_values_in_the_range(value in decimal(), end in -1..2, other in any::<f64>()) {
            let Numbers::Decimal { units, scale } = Numbers::from(&[value][..]) else { return Ok(()) };
            let near = [value.next_down(), value, value.next_up()][(end + 1) as usize];
            for (low, high) in [(near, other), (other, near), (near, f64::INFINITY), (f64::NEG_INFINITY, near)] {
                let holds = Numbers::units_within(scale, (low, high)).is_some_and(|(a, b)| (a..=b).contains(&units[0]));
                prop_assert_eq!(holds, (low..=high).contains(&value));
            }
        }
    }
}
