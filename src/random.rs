//! Randomness as a hash of a seed and an index, so that any draw can be had without the ones before it.

/// 64 well-mixed bits for each pair of arguments (the SplitMix64 finalizer, applied to both).
pub(crate) fn hash(seed: u64, index: u64) -> u64 {
    fn mix(mut bits: u64) -> u64 {
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    mix(mix(seed.wrapping_add(GOLDEN)).wrapping_add(index.wrapping_mul(GOLDEN)))
}

/// A short run of draws that belongs to one item.
pub(crate) struct Draws {
    seed: u64,
    taken: u64,
}

impl Draws {
    pub fn new(seed: u64, item: u64) -> Self {
        Self { seed: hash(seed, item), taken: 0 }
    }

    /// Uniform in [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.taken += 1;
        (hash(self.seed, self.taken) >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Standard normal, by the Box-Muller transform.
    pub fn normal(&mut self) -> f64 {
        let radius = (-2.0 * (1.0 - self.uniform()).ln()).sqrt();
        radius * (std::f64::consts::TAU * self.uniform()).cos()
    }
}

/// The item at `position` in a seeded shuffle of `0..count`, in constant time and memory.
///
/// A Feistel network permutes the next power of four; results past `count` are fed back in until one fits.
pub(crate) fn shuffled(seed: u64, position: u64, count: u64) -> u64 {
    debug_assert!(position < count);
    let half_bits = (64 - count.saturating_sub(1).leading_zeros()).div_ceil(2).max(2);
    let mask = (1 << half_bits) - 1;
    let mut item = position;
    loop {
        let (mut left, mut right) = (item >> half_bits, item & mask);
        for round in 0..8 {
            (left, right) = (right, left ^ (hash(seed, right << 3 | round) & mask));
        }
        item = left << half_bits | right;
        if item < count {
            return item;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shuffle_holds_every_item_once() {
        for count in [1, 2, 3, 16, 17, 1000, 4097] {
            let mut items: Vec<u64> = (0..count).map(|position| shuffled(7, position, count)).collect();
            items.sort_unstable();
            assert!(items.into_iter().eq(0..count), "count {count}");
        }
    }

    #[test]
    fn every_item_is_as_likely_to_come_first() {
        let mut firsts = [0.0_f64; 20];
        (0..20_000).for_each(|seed| firsts[shuffled(seed, 0, 20) as usize] += 1.0);
        let chi_squared: f64 = firsts.iter().map(|seen| (seen - 1000.0).powi(2) / 1000.0).sum();
        // The 99.9th percentile at 19 degrees of freedom.
        assert!(chi_squared < 43.8, "{chi_squared}");
    }
}
