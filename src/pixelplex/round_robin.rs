//! Shares the births among regions or areas. Each has so many turns a round, evenly spread, and a phase of its own.

use crate::random::Draws;

pub(super) struct RoundRobin {
    /// One round: whose turn it is, and which of its turns.
    order: Vec<(u32, u32)>,
    turns: Vec<u32>,
}

impl RoundRobin {
    pub fn new(seed: u64, turns: Vec<u32>) -> Self {
        let mut timed = Vec::new();
        for (member, &count) in (0..).zip(&turns) {
            let phase = Draws::new(!seed, u64::from(member)).uniform();
            timed.extend((0..count).map(|turn| ((f64::from(turn) + phase) / f64::from(count), (member, turn))));
        }
        timed.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { order: timed.into_iter().map(|(_, turn)| turn).collect(), turns }
    }

    /// The births in one round.
    pub fn round(&self) -> u64 {
        self.order.len() as u64
    }

    /// Whose birth this is, and how many it has had before. A round must not be empty.
    pub fn turn(&self, birth: u64) -> (usize, u64) {
        let (member, turn) = self.order[(birth % self.round()) as usize];
        (member as usize, birth / self.round() * u64::from(self.turns[member as usize]) + u64::from(turn))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_member_counts_its_own_turns_without_a_gap() {
        let round_robin = RoundRobin::new(3, vec![2, 0, 5, 1]);
        let mut had = [0; 4];
        for (member, before) in (0..3 * round_robin.round()).map(|birth| round_robin.turn(birth)) {
            assert_eq!(before, had[member]);
            had[member] += 1;
        }
        assert_eq!(had, [6, 0, 15, 3]);
    }
}
