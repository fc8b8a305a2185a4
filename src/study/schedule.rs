//! The order of each participant's trials.
//!
//! Conditions come in blocks, ordered by a balanced Latin square (Williams, 1949): over its rows, each condition stands
//! in each place, and directly after each other condition, equally often. The sets of targets rotate too, so nobody meets
//! one twice while there are enough, and each set is met under each condition.

use serde::Serialize;

use crate::random::{hash, shuffled};
use crate::tracking::Company;

/// How much each participant does under each condition.
#[derive(Clone, Copy)]
pub(crate) struct Design {
    pub practice: usize,
    pub trials: usize,
    /// How many marks flash in one trial.
    pub targets: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Trial {
    condition: usize,
    is_practice: bool,
    company: Company,
    /// Among that condition's targets of that company.
    targets: Vec<usize>,
}

/// An odd number of conditions needs each row backward too.
fn latin_square(conditions: usize) -> Vec<Vec<usize>> {
    let first = |place: usize| if place % 2 == 1 { place.div_ceil(2) } else { conditions - place / 2 };
    let row = |row: usize| Vec::from_iter((0..conditions).map(|place| (first(place) + row) % conditions));
    let mut rows = Vec::from_iter((0..conditions).map(row));
    if conditions % 2 == 1 && conditions > 1 {
        rows.extend(rows.clone().into_iter().map(|row| row.into_iter().rev().collect()));
    }
    rows
}

impl Design {
    /// How many targets of one company a participant follows under one condition.
    pub(super) fn targets_in_block(self) -> usize {
        (self.practice.div_ceil(2) + self.trials.div_ceil(2)) * self.targets
    }

    /// A list of trials for each row of the square. `pools` say how many lone and crowded targets each condition has.
    pub(super) fn schedules(self, pools: &[[usize; 2]], seed: u64) -> Vec<Vec<Trial>> {
        let count = pools.len();
        let schedule = |(row, order): (usize, Vec<usize>)| {
            // The place of a block decides its set of targets, and each condition stands in each place.
            let block = |(place, condition): (usize, usize)| {
                let seed = hash(seed, (row * count + place) as u64);
                self.block(condition, pools[condition], place * self.targets_in_block(), seed)
            };
            order.into_iter().enumerate().flat_map(block).collect()
        };
        latin_square(count).into_iter().enumerate().map(schedule).collect()
    }

    /// Practice, and then lone and crowded targets in a seeded order. Its targets start at the `first` of each pool.
    fn block(self, condition: usize, pool: [usize; 2], first: usize, seed: u64) -> Vec<Trial> {
        let trial = |is_practice: bool, index: usize| {
            let before = if is_practice { 0 } else { self.practice.div_ceil(2) };
            let first = first + (before + index / 2) * self.targets;
            let targets = (first..first + self.targets).map(|target| target % pool[index % 2]).collect();
            Trial { condition, is_practice, company: Company::BOTH[index % 2], targets }
        };
        let mixed = (0..self.trials as u64).map(|place| shuffled(seed, place, self.trials as u64) as usize);
        (0..self.practice).map(|index| trial(true, index)).chain(mixed.map(|index| trial(false, index))).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{HashMap, HashSet};
    use std::hash::Hash;

    use super::*;

    fn is_even<T: Eq + Hash>(items: impl Iterator<Item = T>, kinds: usize) -> bool {
        let mut counts = HashMap::<T, usize>::new();
        items.for_each(|item| *counts.entry(item).or_default() += 1);
        counts.len() == kinds && counts.values().min() == counts.values().max()
    }

    #[test]
    fn each_condition_has_each_place_each_forerunner_and_each_target_equally_often() {
        let design = Design { practice: 2, trials: 4, targets: 2 };
        for count in 2..=7 {
            let square = latin_square(count);
            assert!(is_even(square.iter().flat_map(|row| row.iter().enumerate()), count * count), "{count}");
            assert!(is_even(square.iter().flat_map(|row| row.windows(2)), count * (count - 1)), "{count}");

            let schedules = design.schedules(&vec![[100; 2]; count], 5);
            let met = |trial: &Trial| Vec::from_iter(trial.targets.iter().map(|&own| (trial.company as usize, own)));
            let all =
                schedules.iter().flatten().flat_map(|trial| met(trial).into_iter().map(|own| (trial.condition, own)));
            assert!(is_even(all, count * count * 12), "{count}");
            for schedule in &schedules {
                assert_eq!(
                    HashSet::<_>::from_iter(schedule.iter().flat_map(met)).len(),
                    count * 12,
                    "none is met twice"
                );
            }
            assert_eq!(schedules, design.schedules(&vec![[100; 2]; count], 5));
            assert_ne!(schedules, design.schedules(&vec![[100; 2]; count], 6));
        }
    }
}
