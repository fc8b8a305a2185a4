//! From rows that were picked by hand to brushes that mean them, and that go on doing so if the data changes.

use super::{Chart, brushes, few_values};
use crate::data::{rows_in, select};
use crate::spec::Brush;

impl Chart {
    /// The narrowest brushes on these columns that hold all the rows.
    pub fn brushes_round(&self, columns: &[usize], rows: &[u32]) -> Vec<Brush> {
        columns.iter().flat_map(|&column| self.round_one(column, rows)).collect()
    }

    fn round_one(&self, index: usize, rows: &[u32]) -> Vec<Brush> {
        let own = self.column_at(index).of_rows(rows);
        let name = own.name();
        let few = || few_values(self.whole().column_at(index)).and(few_values(&own));
        let mut brushes = match (own.as_codes(), own.range()) {
            (Some((_, names)), _) => Vec::from_iter((!names.is_empty()).then(|| Brush::values(name, names))),
            (_, Some((min, max))) => match few() {
                Some(values) => values.into_iter().map(|value| Brush::range(name, value, value)).collect(),
                None => vec![Brush::range(name, min, max)],
            },
            _ => Vec::new(),
        };
        if own.missing() == 0 {
            return brushes;
        }
        brushes.push(Brush::missing(name));
        if brushes.len() == 1 { brushes } else { vec![Brush::any(brushes)] }
    }

    /// Brushes that select just these rows: on as few of the columns as will do, or else by the rows' numbers.
    pub fn brushes_for(&self, columns: &[usize], rows: &[u32]) -> Vec<Brush> {
        let is_exact = |parts: &[Vec<Brush>]| {
            brushes::resolve(&self.table, &parts.concat(), "brush", false).is_ok_and(|resolved| {
                let tests = Vec::from_iter(resolved.into_iter().map(|(_, test)| test));
                rows_in(&select(&self.table, &tests)).count() == rows.len()
            })
        };
        let mut parts = Vec::from_iter(columns.iter().map(|&column| self.round_one(column, rows)));
        if parts.is_empty() || !is_exact(&parts) {
            return vec![Brush::rows(rows.iter().map(|&row| self.file_row(row as usize) as u32))];
        }
        for index in (0..parts.len()).rev() {
            let left_out = std::mem::take(&mut parts[index]);
            if parts.iter().all(Vec::is_empty) || !is_exact(&parts) {
                parts[index] = left_out;
            }
        }
        parts.concat()
    }
}
