//! One way to write all the amounts of a chart, with the digits that tell them apart.

use super::format::{compact, fixed};

/// From this size on, the numbers of a chart are written with suffixes, as in 1.25M.
pub(super) const LEAST_COMPACT: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Numerals {
    Full {
        decimals: usize,
        grouped: bool,
    },
    /// With so many significant digits.
    Compact(usize),
}

impl Numerals {
    pub const IN_FULL: Self = Self::Full { decimals: 0, grouped: true };

    /// For numbers no larger than `largest`, whichever they are. So it holds from frame to frame.
    pub fn up_to(largest: f64, are_whole: bool) -> Self {
        if largest >= LEAST_COMPACT || (largest < 1e-3 && largest > 0.0) {
            return Self::Compact(3);
        }
        let decimals = if are_whole || largest == 0.0 { 0.0 } else { 2.0 - largest.log10().floor() };
        Self::Full { decimals: decimals.max(0.0) as usize, grouped: true }
    }

    /// For these numbers. Among many, some are bound to be close, and those get just one digit more.
    pub fn of(values: &[f64]) -> Self {
        const MOST_COMPARED: usize = 200;
        let mut values = Vec::from_iter(values.iter().copied().filter(|value| value.is_finite()));
        let largest = values.iter().fold(0.0_f64, |largest, value| largest.max(value.abs()));
        let usual = Self::up_to(largest, values.iter().all(|value| value.fract() == 0.0));
        if values.len() > MOST_COMPARED {
            return usual;
        }
        // Nothing but zero may read as zero.
        values.push(0.0);
        values.sort_by(f64::total_cmp);
        values.dedup_by(|a, b| (*a - *b).abs() <= largest * 1e-12);
        let distinct = |numerals: &Self| {
            let mut texts = Vec::from_iter(values.iter().map(|&value| numerals.write(value)));
            texts.dedup();
            texts.len()
        };
        let wanted = if values.len() > 12 { values.len() / 2 } else { values.len() };
        let finer = || std::iter::successors(Some(usual), |own| Some(own.finer(largest))).take(8);
        let enough = finer().take(2).find(|own| distinct(own) == values.len());
        enough.or_else(|| finer().find(|own| distinct(own) >= wanted)).unwrap_or(usual)
    }

    fn finer(self, largest: f64) -> Self {
        match self {
            Self::Compact(5) if (1.0..1e15).contains(&largest) => Self::IN_FULL,
            Self::Compact(digits) => Self::Compact(digits + 1),
            Self::Full { decimals, grouped } => Self::Full { decimals: decimals + 1, grouped },
        }
    }

    /// For years, which must become neither 1,980 nor 1.98k.
    #[must_use]
    pub fn ungrouped(self) -> Self {
        if let Self::Full { decimals, .. } = self { Self::Full { decimals, grouped: false } } else { self }
    }

    /// The same, and then two shorter forms for tight places.
    pub fn form(self, form: usize) -> Self {
        match self {
            Self::Full { grouped: false, .. } if form > 0 => Self::Full { decimals: 0, grouped: false },
            _ if form > 0 => Self::Compact(4 - form.min(2)),
            _ => self,
        }
    }

    pub fn write(self, value: f64) -> String {
        match self {
            Self::Full { decimals, grouped } => fixed(value, decimals, grouped),
            Self::Compact(digits) => compact(value, digits),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(values: &[f64]) -> String {
        Vec::from_iter(values.iter().map(|&value| Numerals::of(values).write(value))).join(" ")
    }

    #[test]
    fn all_numbers_are_written_one_way_and_close_ones_differ() {
        assert_eq!(written(&[4_774_318.0, 202e6]), "4.77M 202M");
        assert_eq!(written(&[1400.0, 1378.0]), "1,400 1,378");
        assert_eq!(written(&[7.0, 18.25]), "7.0 18.2");
        assert_eq!(written(&[1.381e9, 1.384e9]), "1.381B 1.384B");
        assert_eq!(written(&[2_000_001.0, 2_000_002.0]), "2,000,001 2,000,002");
        assert_eq!(written(&[350.5, 0.02]), "350.50 0.02");
    }
}
