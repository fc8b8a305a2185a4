//! Rows that count more than once.

use crate::data::{Column, ColumnKind};
use crate::marks::Shared;
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct Weights {
    pub column: usize,
    /// Each row's weight in whole units. A row with any weight has at least one.
    pub amounts: Shared<u32>,
    /// A power of two, so that whole weights up to 2^31 are exact.
    pub unit: f64,
    pub lightest: f64,
}

impl Weights {
    pub fn new(index: usize, column: &Column) -> Result<Self> {
        let refusal = |why: &str| Error::setting(format!("'{}' cannot be the weight: {why}", column.name()));
        let (Some(values), Some((min, max)), ColumnKind::Number) = (column.as_numbers(), column.range(), column.kind())
        else {
            return Err(refusal("it does not hold numbers"));
        };
        if min < 0.0 {
            let row = values.iter().position(|value| value < 0.0).unwrap_or(0);
            return Err(refusal(&format!("row {row} is negative ({})", values.at(row))));
        }
        if !(1e-20..=1e25).contains(&max) {
            return Err(refusal(&format!("its largest value is {max:e}, and must be from 1e-20 to 1e25")));
        }
        let unit = (max.log2().ceil() - 31.0).exp2();
        let amounts: Shared<u32> =
            values.iter().map(|value| if value > 0.0 { ((value / unit).round() as u32).max(1) } else { 0 }).collect();
        let lightest = f64::from(amounts.iter().copied().filter(|&amount| amount > 0).min().unwrap_or(1)) * unit;
        Ok(Self { column: index, amounts, unit, lightest })
    }

    pub fn of_rows(&self, rows: &[u32]) -> Self {
        Self { amounts: rows.iter().map(|&row| self.amounts[row as usize]).collect(), ..*self }
    }

    /// As `domains::extremes`, with each share one of the weight.
    pub fn extremes(&self, column: &Column, least: f64, shares: &[f64]) -> Vec<[f64; 2]> {
        let weighed =
            |(row, &amount): (usize, &u32)| Some((column.number(row).filter(|&own| own >= least)?, u64::from(amount)));
        let mut values = Vec::from_iter(self.amounts.iter().enumerate().filter_map(weighed));
        values.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let total: u64 = values.iter().map(|(_, amount)| amount).sum();
        let past = |share: f64, values: &mut dyn Iterator<Item = &(f64, u64)>| {
            let mut gone = 0;
            values.filter(|(_, amount)| (gone += amount, gone as f64 > total as f64 * share).1).map(|own| own.0).next()
        };
        let ends = |&share: &f64| Some([past(share, &mut values.iter())?, past(share, &mut values.iter().rev())?]);
        shares.iter().filter_map(ends).collect()
    }

    pub fn sum(&self, rows: impl Iterator<Item = usize>) -> f64 {
        rows.map(|row| u64::from(self.amounts[row])).sum::<u64>() as f64 * self.unit
    }
}
