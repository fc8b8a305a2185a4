//! The commonest cell of a large file, such as `-123.45`, read eight bytes at a time.

/// A number with a point for its decimal mark, and up to seven digits on either side.
#[derive(Clone, Copy, Default)]
pub(super) struct ShortDecimal {
    pub value: f64,
    /// Whether it could not be read with a decimal comma.
    pub needs_point: bool,
    /// Whether, as in `1.234`, the point could separate thousands.
    pub is_open: bool,
}

const POWERS_OF_TEN: [u32; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// The value and the count of the digits that eight bytes start with. Eight digits count as none.
#[inline(always)]
fn digits(bytes: [u8; 8]) -> (u64, usize) {
    let word = u64::from_le_bytes(bytes) ^ (EACH_BYTE * u64::from(b'0'));
    // Adding 0x76 sets the top bit of a byte above 9. A carry spoils only the bytes after the first such one.
    let others = (word.wrapping_add(EACH_BYTE * 0x76) | word) & (EACH_BYTE * 0x80);
    let count = others.trailing_zeros() / 8 % 8;
    // With the digits at the top, pairs are joined, then fours, then all eight.
    let word = word << 1 << (63 - 8 * count);
    let pairs = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

/// The number that `text` starts with, and its length. The caller must check what follows it.
/// `None` leaves it to the full parser, as it does near the end of the text.
#[inline(always)]
pub(super) fn leading(text: &[u8]) -> Option<(ShortDecimal, usize)> {
    let text = text.first_chunk::<17>()?;
    let sign = usize::from(text[0] == b'-');
    let (whole, before) = digits(*text[sign..].first_chunk()?);
    let starts_with_zero = text[sign] == b'0';
    if before == 0 || (starts_with_zero & (before > 1)) {
        return None;
    }
    let point = sign + before;
    let ((fraction, after), end) = match text[point] {
        b'.' => (digits(*text[point + 1..].first_chunk()?), point + 1),
        _ => ((0, 0), point),
    };
    let has_point = end > point;
    if has_point & (after == 0) {
        return None;
    }
    // Both operands are exact, so the quotient is correctly rounded.
    let scale = POWERS_OF_TEN[after];
    let size = (whole * u64::from(scale) + fraction) as i64 as f64 / f64::from(scale);
    let value = f64::from_bits(size.to_bits() | (sign as u64) << 63);
    let is_open = (after == 3) & (before <= 3) & !starts_with_zero;
    Some((ShortDecimal { value, needs_point: has_point & !is_open, is_open }, end + after))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::data::number;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn it_agrees_with_the_full_parser(cell in "-?[0-9]{0,9}(\\.[0-9]{0,9})?[/:eé ]?") {
            let line = format!("{cell},{}", "9".repeat(17));
            match leading(line.as_bytes()).filter(|&(_, length)| length == cell.len()) {
                Some((short, _)) => {
                    let full = number::parse(&cell).unwrap();
                    prop_assert_eq!((short.value.to_bits(), full.padded_digits), (full.with_point.to_bits(), 0));
                    prop_assert_eq!(short.needs_point, full.with_comma.is_nan());
                    prop_assert_eq!(short.is_open, !short.needs_point && full.with_comma != full.with_point);
                }
                None => {
                    let (whole, fraction) = cell.trim_start_matches('-').split_once('.').unwrap_or((&cell, "0"));
                    let is_short = |part: &str| (1..8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit());
                    prop_assert!(!is_short(whole) || !is_short(fraction) || whole.starts_with('0'));
                }
            }
        }
    }
}
