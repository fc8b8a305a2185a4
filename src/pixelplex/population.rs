//! Draws rows without replacement. Any draw can be had directly, at a cost that hardly grows with the table.

use crate::marks::Shared;
use crate::random::{hash, shuffled};

/// Rows between the running totals that a draw searches.
const BLOCK: usize = 512;

/// Each row holds some tickets: one if it is selected, or as many as it weighs. Every ticket is drawn once, in a
/// seeded order, before any is drawn again.
#[derive(Clone)]
pub(super) struct Population {
    rows: usize,
    mask: Option<Shared<u64>>,
    /// Each row's amount, and the amount that is worth one ticket.
    weights: Option<(Shared<u32>, f64)>,
    /// The tickets held before each block, and then by all of them.
    totals: Shared<u64>,
}

impl Population {
    pub fn new(rows: usize, mask: Option<Shared<u64>>, weights: Option<(Shared<u32>, f64)>) -> Self {
        let mut population = Self { rows, mask, weights, totals: Vec::new().into() };
        let held = (0..rows).step_by(BLOCK).map(|first| {
            let block = first..rows.min(first + BLOCK);
            match (&population.mask, &population.weights) {
                (None, None) => block.len() as u64,
                (Some(mask), None) => {
                    mask[first / 64..block.end.div_ceil(64)].iter().map(|word| u64::from(word.count_ones())).sum()
                }
                (_, Some(_)) => block.map(|row| population.tickets(row)).sum(),
            }
        });
        let running = held.scan(0, |total, held| {
            *total += held;
            Some(*total)
        });
        population.totals = [0].into_iter().chain(running).collect();
        population
    }

    /// Changes whenever the draws do.
    pub fn id(&self) -> u64 {
        self.totals.id()
    }

    pub fn size(&self) -> u64 {
        self.totals[self.totals.len() - 1]
    }

    fn tickets(&self, row: usize) -> u64 {
        match (&self.mask, &self.weights) {
            (Some(mask), _) if mask[row / 64] >> (row % 64) & 1 == 0 => 0,
            (_, Some((amounts, per_ticket))) => (f64::from(amounts[row]) / per_ticket).ceil() as u64,
            _ => 1,
        }
    }

    /// The row of the draw with this number. The population must not be empty.
    pub fn draw(&self, seed: u64, index: u64) -> usize {
        let size = self.size();
        let ticket = shuffled(hash(seed, index / size), index % size, size);
        if self.mask.is_none() && self.weights.is_none() {
            return ticket as usize;
        }
        let block = self.totals.partition_point(|&before| before <= ticket) - 1;
        let mut passed = self.totals[block];
        let holder = (block * BLOCK..self.rows).find(|&row| {
            passed += self.tickets(row);
            passed > ticket
        });
        holder.unwrap_or(self.rows - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_round(population: &Population, round: u64) -> Vec<usize> {
        (0..population.size()).map(|index| population.draw(5, round * population.size() + index)).collect()
    }

    #[test]
    fn every_selected_row_is_drawn_once_before_any_is_drawn_again() {
        let mask: Vec<u64> = (0..32).map(|word| if word % 9 < 3 { hash(1, word) } else { 0 }).collect();
        let selected: Vec<usize> = crate::data::rows_in(&mask).collect();
        let population = Population::new(32 * 64, Some(mask.into()), None);
        let (mut first, second) = (one_round(&population, 0), one_round(&population, 1));
        assert_ne!(first, second);
        first.sort_unstable();
        assert_eq!(first, selected);
    }

    #[test]
    fn a_row_is_drawn_as_often_as_it_weighs() {
        let mut rows = one_round(&Population::new(4, None, Some((vec![30, 0, 10, 20].into(), 10.0))), 0);
        rows.sort_unstable();
        assert_eq!(rows, [0, 0, 0, 2, 3, 3]);
    }
}
