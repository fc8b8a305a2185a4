//! Widens 32-bit floats to the decimals that they were rounded from, so that 0.1 is not 0.10000000149.
//!
//! Printing and parsing each value would take longer than the rest of a load. Instead each is rounded to one more
//! place after another, in vector instructions, and the first that gives the same float back is kept.

use multiversion::multiversion;

/// Between these sizes every power of ten that is tried is exact, and no digit before the point is dropped.
const QUICK: std::ops::Range<f64> = 1e-13..16_777_216.0;
/// From five digits or six, which every float keeps, to the nine that tell all floats apart.
const TRIES: i32 = 5;

/// For each binary exponent of an `f32`, the power of ten that leaves such values five or six digits.
const FIRST_SCALES: [f64; 256] = {
    let mut scales = [1.0; 256];
    let mut exponent = 64;
    while exponent < 256 {
        let least = f32::from_bits((exponent as u32) << 23) as f64;
        while least * scales[exponent] < 1e4 {
            scales[exponent] *= 10.0;
        }
        exponent += 1;
    }
    scales
};

pub(super) fn widen(floats: &[f32], values: &mut [f64]) {
    if widen_usual(floats, values) {
        return;
    }
    for (value, float) in values.iter_mut().zip(floats).filter(|(_, float)| !is_usual(**float)) {
        *value = if float.is_finite() { format!("{float:e}").parse().unwrap_or(f64::NAN) } else { f64::from(*float) };
    }
}

#[inline(always)]
fn is_usual(float: f32) -> bool {
    let size = f64::from(float.abs());
    QUICK.contains(&size) | (size == 0.0)
}

/// Says whether all were of usual size. What it writes for the others is of no use.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn widen_usual(floats: &[f32], values: &mut [f64]) -> bool {
    let mut all_usual = true;
    for (value, &float) in values.iter_mut().zip(floats) {
        let exact = f64::from(float);
        let first = FIRST_SCALES[(float.to_bits() >> 23 & 255) as usize];
        let inverse = 1.0 / first;
        let mut best = first * 10f64.powi(TRIES - 1);
        for step in (0..TRIES - 1).rev() {
            let scale = first * 10f64.powi(step);
            let rounded = (exact * scale).round_ties_even() * inverse * 0.1f64.powi(step);
            best = if rounded as f32 == float { scale } else { best };
        }
        *value = (exact * best).round_ties_even() / best;
        all_usual &= is_usual(float);
    }
    all_usual
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_size_of_float_becomes_a_decimal_as_short_as_the_one_that_it_prints_as() {
        let mut floats: Vec<f32> =
            (0..u32::MAX).step_by(20_011).map(f32::from_bits).filter(|float| float.is_finite()).collect();
        floats.extend([0.1, 0.0, -2.675, 16_777_215.0, 1e-20, 3e38]);
        let mut values = vec![0.0; floats.len()];
        widen(&floats, &mut values);
        for (float, value) in floats.iter().zip(&values) {
            // A float halfway between two decimals may take either.
            assert_eq!((*value as f32, format!("{value:e}").len()), (*float, format!("{float:e}").len()), "{value}");
        }
        assert_eq!(values[values.len() - 6..], [0.1, 0.0, -2.675, 16_777_215.0, 1e-20, 3e38]);
    }
}
