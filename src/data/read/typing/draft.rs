//! A column's cells on their way to a type.

use super::{Cell, Cells, Reading, Tally};
use crate::data::column::Meaning;
use crate::data::memory::Footprint;
use crate::data::read::job::Job;
use crate::data::{ColumnKind, Numbers};

pub(in crate::data::read) enum Draft {
    /// Kept as they were written.
    Written(Cells),
    /// Converted as they came: as their format declares, or under a reading that the tally has yet to confirm.
    Converted {
        packed: Numbers,
        /// They come after the packed ones.
        fresh: Vec<f64>,
        tally: Box<Tally>,
    },
}

impl Draft {
    /// Numbers or times of a format that has types. `infinite` of them became missing.
    pub fn declared(kind: ColumnKind, meaning: Meaning, values: Numbers, infinite: usize) -> Self {
        let times = if kind == ColumnKind::Time { values.len() } else { 0 };
        let tally = Tally {
            declared: Some((kind, meaning)),
            numbers: values.len() - times,
            times,
            fits: [times; 3],
            faults: infinite,
            fault_example: (infinite > 0).then(|| "inf".to_owned()),
            ..Tally::default()
        };
        Self::Converted { packed: values, fresh: Vec::new(), tally: Box::new(tally) }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Written(cells) => cells.len(),
            Self::Converted { packed, fresh, .. } => packed.len() + fresh.len(),
        }
    }

    /// Adds missing values until there are `rows`.
    pub fn pad(&mut self, rows: usize) {
        match self {
            Self::Written(cells) => cells.pad(rows),
            Self::Converted { packed, fresh, .. } => {
                fresh.resize(rows.saturating_sub(packed.len()).max(fresh.len()), f64::NAN)
            }
        }
    }

    /// Adds later cells. Where the parts of a table differ in their types, the column is typed anew from its text.
    pub fn append(&mut self, later: Self) {
        let rows = self.len();
        match (&mut *self, later) {
            (Self::Written(cells), Self::Written(later)) => cells.append(later),
            (
                Self::Converted { packed, fresh, tally },
                Self::Converted { packed: more, fresh: last, tally: counts },
            ) if tally.declared == counts.declared => {
                packed.extend(&std::mem::take(fresh));
                packed.append(more);
                packed.extend(&last);
                tally.merge(&counts);
            }
            (Self::Converted { .. }, Self::Written(later)) if later.is_blank() => self.pad(rows + later.len()),
            (Self::Written(cells), Self::Converted { packed, fresh, tally }) if cells.is_blank() => {
                let mut all = packed;
                if rows > 0 {
                    let later = std::mem::replace(&mut all, vec![f64::NAN; rows][..].into());
                    all.append(later);
                }
                *self = Self::Converted { packed: all, fresh, tally };
            }
            (_, mut later) => {
                self.write_out();
                later.write_out();
                self.append(later);
            }
        }
    }

    /// The cells at these places, as the keys of a dictionary pick them. With `is_ordered`, texts keep their order.
    pub fn take(self, places: impl Iterator<Item = Option<usize>>, is_ordered: bool) -> Self {
        match self {
            Self::Written(cells) => Self::Written(cells.take(places, is_ordered)),
            Self::Converted { packed, tally, .. } => {
                let values: Vec<f64> = places.map(|place| place.map_or(f64::NAN, |place| packed.at(place))).collect();
                let (kind, meaning) = tally.declared.unwrap_or((ColumnKind::Number, Meaning::Plain));
                Self::declared(kind, meaning, values[..].into(), tally.faults)
            }
        }
    }

    /// Whether the values can be of this kind without being read from their text.
    pub fn can_be(&self, wanted: ColumnKind) -> bool {
        let Self::Converted { tally, .. } = self else { return true };
        wanted == ColumnKind::Time || tally.declared.as_ref().is_some_and(|(kind, _)| *kind == wanted)
    }

    /// Turns declared values into cells that say the same.
    pub fn write_out(&mut self) {
        let Self::Converted { packed, fresh, tally } = self else { return };
        let cell = |value: f64| match tally.declared {
            _ if value.is_nan() => Cell::BLANK,
            Some((_, Meaning::Zoned(clock))) => clock.format(value).into(),
            Some((_, Meaning::Measured(unit))) => Cell::seconds(value, unit),
            Some((ColumnKind::Time, _)) => Cell::Time(value),
            _ => Cell::Number(value),
        };
        *self = Self::Written(packed.iter().chain(fresh.iter().copied()).map(cell).collect());
    }

    /// Makes room for about this many cells in all, if the system has it.
    pub fn reserve(&mut self, rows: usize) {
        match self {
            Self::Written(cells) => cells.reserve(rows),
            Self::Converted { packed, .. } => packed.reserve(rows),
        }
    }

    /// What so many rows would take, if they are like those that these columns have so far.
    pub fn footprint<'a>(drafts: impl ExactSizeIterator<Item = &'a Self>, rows: usize) -> Footprint {
        let cell_bytes = |draft: &Self| match draft {
            Self::Written(cells) => cells.cell_bytes(),
            Self::Converted { packed, .. } => packed.value_bytes(),
        };
        Footprint { rows, columns: drafts.len(), row_bytes: drafts.map(cell_bytes).sum() }
    }

    pub fn tally(&self, job: &Job) -> Tally {
        match self {
            Self::Written(cells) => cells.tally(&job.options.missing),
            Self::Converted { tally, .. } => Tally::clone(tally),
        }
    }

    /// The cells as numbers or times, with NaN for the others.
    pub fn into_numbers(self, reading: Reading, missing: &[String]) -> Numbers {
        match self {
            Self::Written(cells) => cells.into_values(reading, missing)[..].into(),
            Self::Converted { mut packed, fresh, .. } => {
                packed.extend(&fresh);
                packed
            }
        }
    }
}
