//! Packs rows into the block that they add up to.

/// A cell of the unit square: its two ends along the block, and its two sides across it.
pub(crate) type Cell = [[f32; 2]; 2];

/// One cell for each size, in order, with areas in proportion. They fill strips that lie across the block, which is
/// `length` times as long as it is wide, and are as nearly square as that allows.
pub(crate) fn pack(sizes: &[f64], length: f32) -> Vec<Cell> {
    let total: f64 = sizes.iter().sum();
    if total <= 0.0 {
        return vec![[[0.0; 2], [0.0, 1.0]]; sizes.len()];
    }
    let strips = (sizes.len() as f32 * length).sqrt().round().clamp(1.0, sizes.len() as f32) as usize;
    let (mut cells, mut start) = (Vec::with_capacity(sizes.len()), 0.0);
    for strip in sizes.chunks(sizes.len().div_ceil(strips.max(1))) {
        let (sum, mut side) = (strip.iter().sum::<f64>(), 0.0);
        let along = [start / total, (start + sum) / total].map(|end| end as f32);
        for size in strip {
            cells.push([along, [side, side + size].map(|edge| (edge / sum.max(f64::MIN_POSITIVE)) as f32)]);
            side += size;
        }
        start += sum;
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_fill_the_block_in_proportion() {
        let sizes: Vec<f64> = (0..57).map(|row| f64::from(row % 7)).collect();
        let total: f64 = sizes.iter().sum();
        for length in [0.0, 0.2, 1.0, 9.0, f32::INFINITY] {
            for ([along, across], size) in pack(&sizes, length).into_iter().zip(&sizes) {
                assert!((f64::from((along[1] - along[0]) * (across[1] - across[0])) - size / total).abs() < 1e-6);
            }
        }
    }
}
