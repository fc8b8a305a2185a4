//! Seeded tables with structure to find. Each row depends only on the seed and its own number.

use std::f64::consts::TAU;
use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;

use super::memory::Footprint;
use super::{Column, ColumnKind, DataError, Numbers, Table, write_csv};
use crate::random::Draws;

/// A kind of made-up table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Synthetic {
    /// Six measures of particles in a plasma: a bulk, a trapped band, two beams and a few runaways.
    Particles,
    /// Five measures of four groups, and the group's name.
    Clusters,
    /// Eighty readings of three kinds of spectrum.
    Wide,
}

impl Synthetic {
    pub(crate) const ALL: [(Self, &str); 3] =
        [(Self::Particles, "particles"), (Self::Clusters, "clusters"), (Self::Wide, "wide")];

    pub(crate) fn usual_rows(self) -> usize {
        match self {
            Self::Particles => 1_000_000,
            Self::Clusters => 200_000,
            Self::Wide => 300,
        }
    }

    /// The table in memory.
    pub fn table(self, rows: usize, seed: u64) -> Result<Table, DataError> {
        let model = self.part(0..1, seed)?;
        let columns = model.columns().len();
        // Its numbers are short decimals, which take four bytes each.
        Footprint { rows, columns, row_bytes: 4 * columns }.check(0)?;
        self.part(0..rows, seed)
    }

    /// The same table as CSV, a part at a time, so that any number of rows fits in memory.
    pub(crate) fn write(
        self,
        rows: usize,
        seed: u64,
        out: &mut impl Write,
        mut progress: impl FnMut(usize),
    ) -> io::Result<()> {
        const PART: usize = 1 << 16;
        for first in (0..rows).step_by(PART) {
            let part = self.part(first..rows.min(first + PART), seed).map_err(io::Error::other)?;
            let mut text = Vec::new();
            write_csv(&part, 0..part.rows(), &mut text)?;
            let header = if first == 0 { 0 } else { memchr::memchr(b'\n', &text).map_or(0, |end| end + 1) };
            out.write_all(&text[header..])?;
            progress(first + part.rows());
        }
        Ok(())
    }

    fn part(self, rows: Range<usize>, seed: u64) -> Result<Table, DataError> {
        let mut columns = match self {
            Self::Particles => {
                numbers(["radius", "angle", "velocity", "energy", "moment", "weight"], &rows, seed, particle)
            }
            Self::Clusters => numbers(["length", "width", "mass", "speed", "age"], &rows, seed, member),
            Self::Wide => numbers(std::array::from_fn(|band| format!("{} nm", 400 + 5 * band)), &rows, seed, spectrum),
        };
        if self == Self::Clusters {
            let group =
                |row: usize| Some(["alder", "birch", "cedar", "douglas"][group_of(&mut Draws::new(seed, row as u64))]);
            columns.push(Column::categories("group", rows.map(group)));
        }
        Table::new(columns)
    }
}

fn numbers<const N: usize>(
    names: [impl Into<String>; N],
    rows: &Range<usize>,
    seed: u64,
    make: fn(&mut Draws) -> [f64; N],
) -> Vec<Column> {
    const BATCH: usize = 1 << 16;
    let mut columns = vec![Numbers::default(); N];
    columns.iter_mut().for_each(|column| column.reserve(rows.len()));
    for first in rows.clone().step_by(BATCH) {
        let batch =
            (first..rows.end.min(first + BATCH)).into_par_iter().map(|row| make(&mut Draws::new(seed, row as u64)));
        let batch: Vec<[f64; N]> = batch.collect();
        for (index, column) in columns.iter_mut().enumerate() {
            // Adding zero turns a rounded -0 into 0.
            column.extend(&batch.iter().map(|row| (row[index] * 1e4).round() / 1e4 + 0.0).collect::<Vec<_>>());
        }
    }
    let names = names.into_iter().map(Into::into);
    names.zip(columns).map(|(name, values)| Column::measured(name, ColumnKind::Number, values)).collect()
}

fn particle(draws: &mut Draws) -> [f64; 6] {
    let (kind, spin) = (draws.uniform(), draws.uniform());
    let [a, b, c, d, e] = [(); 5].map(|()| draws.normal());
    let (radius, angle, velocity, across, weight) = if kind < 0.56 {
        // The bulk, whose flow follows the angle.
        let radius = 0.5 + 0.42 * (0.45 * a).tanh();
        let angle = 0.5 + 0.5 * (0.55 * b - 0.5 * a).tanh();
        (radius, angle, 2.6 * (0.5 - angle) + 0.45 * c, 1.25 + 0.3 * d, 0.2 * e - 0.12 * d)
    } else if kind < 0.78 {
        // Trapped: slow along the field and fast across it.
        let velocity = 0.5 * (TAU * spin).sin() + 0.08 * c;
        (0.8 + 0.04 * a, 0.8 + 0.035 * a + 0.03 * b, velocity, 2.45 + 0.11 * d, 0.62 + 0.07 * e)
    } else if kind < 0.9 {
        (0.2 + 0.035 * a, 0.24 - 0.04 * a + 0.015 * b, 2.7 + 0.16 * c, 0.7 + 0.12 * d, -0.66 + 0.06 * e)
    } else if kind < 0.99998 {
        (0.36 + 0.02 * a, 0.1 + 0.02 * b, -2.5 + 0.13 * c, 1.95 + 0.08 * d, 0.1 * c + 0.03 * e - 0.3)
    } else {
        // One in fifty thousand runs away.
        (0.95 + 0.05 * spin, 0.5 + 0.1 * b, 3.7_f64.copysign(a) + 0.12 * c, 1.6 + 0.4 * d, 1.15 + 0.06 * e)
    };
    let energy = (velocity * velocity + across * across) / 2.0;
    [radius, angle * TAU, velocity, energy, across * across / 2.0 * (1.0 + 0.3 * radius), weight]
}

fn group_of(draws: &mut Draws) -> usize {
    let share = draws.uniform();
    [0.42, 0.72, 0.92].iter().filter(|&&below| share > below).count()
}

fn member(draws: &mut Draws) -> [f64; 5] {
    const CENTERS: [[f64; 5]; 4] = [
        [22.0, 8.0, 61.0, 14.0, 30.0],
        [41.0, 15.0, 35.0, 32.0, 52.0],
        [58.0, 5.5, 82.0, 23.0, 14.0],
        [74.0, 19.0, 18.0, 44.0, 70.0],
    ];
    const SPREADS: [f64; 5] = [3.6, 0.9, 4.5, 2.2, 4.0];
    let center = CENTERS[group_of(draws)];
    let size = draws.normal();
    std::array::from_fn(|index| center[index] + SPREADS[index] * (0.7 * size + 0.7 * draws.normal()))
}

fn spectrum(draws: &mut Draws) -> [f64; 80] {
    let (kind, brightness) = ((draws.uniform() * 3.0).floor(), 1.0 + 0.08 * draws.normal());
    std::array::from_fn(|band| {
        let wave = (band as f64 * (0.35 + 0.2 * kind) + 2.0 * kind).sin();
        brightness * (2.0 + wave) + 0.04 * draws.normal()
    })
}
