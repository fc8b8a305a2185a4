//! What each row of a moment is made of: a row of the data at the time before, one at the time after, or both.

use super::{Now, Timeline};
use crate::chart::Chart;
use crate::data::Column;
use crate::marks::Color;

/// How much of its colour a mark loses if its numbers are estimates.
const PALENESS: f32 = 0.6;

#[derive(Clone, Copy)]
pub(crate) struct Blend {
    /// Among the rows of the whole chart. At least one is there.
    pub rows: [Option<u32>; 2],
    /// Whether each stands for a zero, in place of its own value.
    pub are_zero: [bool; 2],
    /// How far it is from the first row to the second, at the two times of the data that now lies between. These are 0
    /// and 1, unless it bridges a gap.
    pub shares: [f64; 2],
    /// 1 while it is there, and less while it comes or goes.
    pub presence: f32,
    /// How far it is an estimate, from 0 to 1.
    pub doubt: f32,
}

impl Blend {
    pub(super) fn of(rows: [Option<u32>; 2]) -> Self {
        Self { rows, are_zero: [false; 2], shares: [0.0, 1.0], presence: 1.0, doubt: 0.0 }
    }

    /// The row that gives it its categories.
    pub(super) fn row(&self) -> u32 {
        self.rows[0].or(self.rows[1]).unwrap_or(0)
    }
}

/// The number so far between two. If there is only one, it stands for both.
pub(crate) fn mix([before, after]: [Option<f64>; 2], share: f64) -> Option<f64> {
    match before.zip(after) {
        Some((before, after)) if before != after => Some(before * (1.0 - share) + after * share),
        _ => before.or(after),
    }
}

impl Timeline {
    /// How strongly the mark of one key is drawn.
    #[inline]
    pub fn strength(&self, presence: f32, doubt: f32) -> f32 {
        if self.marks_estimates { presence * (1.0 - PALENESS * doubt) } else { presence }
    }
}

impl Chart {
    /// If it is a moment whose rows are on their way to others.
    pub(in crate::chart) fn blends(&self) -> Option<(&[Blend], Now)> {
        let part = self.part.as_ref()?;
        Some((part.blends.as_deref()?, part.now?))
    }

    pub fn is_between(&self) -> bool {
        self.blends().is_some()
    }

    /// Whether a row is wholly there, and neither coming nor going.
    pub fn is_present(&self, row: usize) -> bool {
        self.blends().is_none_or(|(blends, _)| blends[row].presence == 1.0)
    }

    /// How strongly a row's own mark is drawn.
    pub fn strength(&self, row: usize) -> f32 {
        let of = |((blends, _), timeline): ((&[Blend], Now), &Timeline)| {
            timeline.strength(blends[row].presence, blends[row].doubt)
        };
        self.blends().zip(self.timeline()).map_or(1.0, of)
    }

    fn doubt(&self, rows: &[u32]) -> f32 {
        let of = |(blends, _): (&[Blend], Now)| rows.iter().map(|&row| blends[row as usize].doubt).fold(0.0, f32::max);
        self.blends().filter(|_| self.timeline().is_some_and(|own| own.has_estimates)).map_or(0.0, of)
    }

    /// Whether a mark of these rows rests on an estimate.
    pub fn is_estimate(&self, rows: &[u32]) -> bool {
        self.doubt(rows) > 0.0
    }

    /// Whether estimates look different. Where the keys have times of their own, nearly all would, so none does.
    pub fn marks_estimates(&self) -> bool {
        self.timeline().is_some_and(|timeline| timeline.marks_estimates)
    }

    /// The colour for a mark of these rows.
    pub fn paled(&self, color: Color, rows: &[u32]) -> Color {
        let doubt = if self.marks_estimates() { self.doubt(rows) } else { 0.0 };
        if doubt > 0.0 { color.mix(self.inks.background, PALENESS * doubt) } else { color }
    }

    /// What stands before the number of a mark of these rows.
    pub fn estimate_sign(&self, rows: &[u32]) -> &'static str {
        if self.marks_estimates() && self.is_estimate(rows) { "≈" } else { "" }
    }

    /// The `estimated` column for the values of some marks, if it is a moment that could have any.
    pub fn estimates<'a>(&self, marks: impl Iterator<Item = &'a [u32]>) -> Option<Column> {
        let flag = |rows: &[u32]| f64::from(u8::from(self.is_estimate(rows)));
        self.is_between().then(|| Column::numbers("estimated", marks.map(flag).collect()))
    }
}
