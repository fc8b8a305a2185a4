//! Numbers as people write them: with either decimal mark, thousands separators, currency and percent signs.

/// What a piece of text is worth under each decimal mark. At least one of the two is not NaN.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub with_point: f64,
    pub with_comma: f64,
    /// How many digits there are, if they have a leading zero and nothing else beside them, as codes do.
    pub padded_digits: usize,
    /// A whole number past 2^53, where an `f64` no longer holds each one.
    pub too_long: bool,
    /// One bit for each of `UNITS` that stands beside the digits.
    pub units: u64,
}

impl Number {
    #[inline(always)]
    fn new(with_point: f64, with_comma: f64, units: u64) -> Self {
        Self { with_point, with_comma, padded_digits: 0, too_long: false, units }
    }
}

/// Where one sign ends with another, the longer comes first.
const UNITS: [&str; 36] = [
    "%", "‰", "US$", "CA$", "AU$", "NZ$", "HK$", "R$", "C$", "A$", "$", "€", "£", "¥", "￥", "₹", "₽", "₩", "₺", "₪",
    "฿", "₫", "₴", "¢", "USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "INR", "kr", "zł", "Kč", "％",
];
const GROUP_SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const EXACT_DIGITS: usize = 15;
pub(super) const LARGEST_EXACT: u64 = 1 << 53;
const POWERS_OF_TEN: [f64; EXACT_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// Reads trimmed text. An exponent that is too large gives an infinity.
#[inline]
pub(super) fn parse(text: &str) -> Option<Number> {
    plain(text.as_bytes()).or_else(|| decorated(text))
}

/// A statistical flag or a footnote mark after a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Flag {
    Certain,
    /// It could be a unit or part of a name, as in `3 d` and `720p`.
    Doubtful,
}

/// Splits `845 b`, `845 [p]` or `845*` into what comes before its flag, and the flag.
pub(super) fn without_flag(text: &str) -> Option<(&str, Flag)> {
    /// Eurostat's, which it combines in this order.
    const LETTERS: &str = "bcdefnprsuz";
    let is_note = |note: &str| {
        let is_letters = (1..=3).contains(&note.len()) && note.bytes().all(|byte| byte.is_ascii_alphabetic());
        is_letters || note.strip_prefix("note ").is_some_and(|number| number.parse::<u8>().is_ok())
    };
    let bracketed = text.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
    if let Some((value, note)) = bracketed.filter(|(_, note)| is_note(note)) {
        let is_one_flag = note.len() == 1 && LETTERS.contains(&note.to_lowercase());
        return Some((value.trim_end(), if is_one_flag || note.len() > 3 { Flag::Certain } else { Flag::Doubtful }));
    }
    if text.ends_with(['*', '†', '‡']) {
        return Some((text.trim_end_matches(['*', '†', '‡']).trim_end(), Flag::Doubtful));
    }
    let (value, letters) = text.split_at(text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).len());
    if !value.ends_with([' ', '\u{a0}', ':']) {
        return ["p", "r", "e", "E"].contains(&letters).then_some((value, Flag::Doubtful));
    }
    let are_flags =
        letters.chars().all(|letter| LETTERS.contains(letter)) && letters.as_bytes().is_sorted_by(|a, b| a < b);
    let is_certain = letters.contains(['b', 'e', 'p', 'u']) && !letters.contains(['c', 's', 'r']);
    let flag = if is_certain { Flag::Certain } else { Flag::Doubtful };
    ((1..=4).contains(&letters.len()) && are_flags).then(|| (value.trim_end(), flag))
}

/// The common case, `-123.45`, if it is finite.
#[inline(always)]
pub(super) fn plain(text: &[u8]) -> Option<Number> {
    leading(text, true).filter(|&(_, length)| length == text.len()).map(|(number, _)| number)
}

/// The plain number that `text` starts with, and its length. A comma ends it unless `comma_is_mark`.
///
/// One scan finds both the value and the shape, which a float parser would not tell.
#[inline(always)]
pub(super) fn leading(text: &[u8], comma_is_mark: bool) -> Option<(Number, usize)> {
    let negative = text.first() == Some(&b'-');
    let body = &text[usize::from(negative)..];
    let mut mantissa = 0u64;
    let mut digits_of = |bytes: &[u8]| {
        let mut count = 0;
        while let Some(digit) = bytes.get(count).map(|byte| byte.wrapping_sub(b'0')).filter(|&digit| digit < 10) {
            mantissa = mantissa.wrapping_mul(10).wrapping_add(u64::from(digit));
            count += 1;
        }
        count
    };
    let whole = digits_of(body);
    if whole == 0 {
        return None;
    }
    let mark = body.get(whole).copied().filter(|&byte| byte == b'.' || (byte == b',' && comma_is_mark));
    let decimals = &body[whole + usize::from(mark.is_some())..];
    if mark == Some(b'.') && decimals.first_chunk().is_some_and(are_digits) {
        // The float parser is faster on so many decimals, and they cannot be thousands.
        let (with_point, length) =
            fast_float2::parse_partial(text).ok().filter(|(value, _): &(f64, _)| value.is_finite())?;
        return Some((Number::new(with_point, f64::NAN, 0), length));
    }
    let fraction = digits_of(decimals);
    let length = text.len() - decimals.len() + fraction;
    // Without a branch: signs are as good as random.
    let sign = f64::from_bits(1f64.to_bits() | u64::from(negative) << 63);
    let value = match mark {
        // Both operands are exact, so the quotient is correctly rounded.
        _ if whole + fraction <= EXACT_DIGITS => sign * (mantissa as i64 as f64) / POWERS_OF_TEN[fraction],
        Some(b',') => return None,
        _ => fast_float2::parse(&text[..length]).ok().filter(|value: &f64| value.is_finite())?,
    };
    let could_be_thousands = fraction == 3 && whole <= 3 && body[0] != b'0';
    let as_thousands = if could_be_thousands { sign * (mantissa as i64 as f64) } else { f64::NAN };
    let (with_point, with_comma) = match mark {
        None => (value, value),
        Some(b'.') => (value, as_thousands),
        Some(_) if fraction == 0 => return None,
        Some(_) => (as_thousands, value),
    };
    let padded_digits = if whole > 1 && mark.is_none() && text[0] == b'0' { whole } else { 0 };
    let too_long = whole > EXACT_DIGITS && mark.is_none() && value.abs() >= LARGEST_EXACT as f64;
    Some((Number { with_point, with_comma, padded_digits, too_long, units: 0 }, length))
}

/// Tests all eight bytes at once: only a digit neither overflows when 0x46 is added nor underflows when 0x30 is taken.
#[inline(always)]
fn are_digits(bytes: &[u8; 8]) -> bool {
    let (word, each) = (u64::from_le_bytes(*bytes), |byte: u8| u64::from_le_bytes([byte; 8]));
    (word.wrapping_add(each(0x46)) | word.wrapping_sub(each(0x30))) & each(0x80) == 0
}

#[inline(never)]
fn decorated(text: &str) -> Option<Number> {
    if text.len() > 400 || !text.chars().any(char::is_numeric) {
        return None;
    }
    if text.contains(['e', 'E'])
        && let Ok(value) = fast_float2::parse::<f64, _>(text)
    {
        return Some(Number::new(value, if text.contains('.') { f64::NAN } else { value }, 0));
    }
    let narrowed: Option<String> = (!text.is_ascii()).then(|| text.chars().map(narrow).collect());
    let (digits, sign, units) = strip_signs(narrowed.as_deref().unwrap_or(text))?;
    let (with_point, with_comma) = (ungrouped(digits, '.', ','), ungrouped(digits, ',', '.'));
    with_point.or(with_comma)?;
    let signed = |value: Option<f64>| value.map_or(f64::NAN, |value| sign * value);
    Some(Number::new(signed(with_point), signed(with_comma), units))
}

/// Full-width forms and typographic minus signs as ASCII.
fn narrow(letter: char) -> char {
    match letter {
        '−' | '–' => '-',
        '＋'..='９' => char::from((letter as u32 - 0xfee0) as u8),
        _ => letter,
    }
}

/// Peels signs, units and accountants' brackets off both ends, in whatever order they come.
fn strip_signs(mut text: &str) -> Option<(&str, f64, u64)> {
    let (mut sign, mut units) = (None, 0);
    loop {
        let is_digit = |letter: char| letter.is_ascii_digit();
        if text.starts_with(is_digit) && text.ends_with(is_digit) {
            break;
        }
        let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let negated = bracketed.or(text.strip_prefix('-')).or(text.strip_suffix('-'));
        if let Some(rest) = negated.or(text.strip_prefix('+')) {
            if sign.replace(if negated.is_some() { -1.0 } else { 1.0 }).is_some() {
                return None;
            }
            text = rest.trim();
            continue;
        }
        let without =
            |(index, unit): (usize, &&str)| Some((index, text.strip_prefix(unit).or(text.strip_suffix(unit))?));
        match UNITS.iter().enumerate().find_map(without) {
            Some((index, rest)) if units == 0 => (text, units) = (rest.trim(), 1 << index),
            _ => break,
        }
    }
    Some((text, sign.unwrap_or(1.0), units))
}

/// The value of unsigned digits, if their marks are where `decimal` and `thousands` may stand.
fn ungrouped(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if !all_digits(fraction) || mantissa.ends_with(',') {
        return None;
    }
    let mut digits = String::with_capacity(text.len() + 1);
    if let Some(separator) = whole.chars().find(|letter| !letter.is_ascii_digit()) {
        if whole.starts_with('0') || (separator != thousands && !GROUP_SPACES.contains(&separator)) {
            return None;
        }
        let last = whole.matches(separator).count();
        for (index, group) in whole.split(separator).enumerate() {
            // India groups by twos above the thousands: 12,34,567.
            let shortest = if index == 0 { 1 } else { 3 - usize::from(index < last && separator == ',') };
            if !(shortest..=3).contains(&group.len()) || !all_digits(group) {
                return None;
            }
            digits.push_str(group);
        }
    } else {
        digits.push_str(whole);
    }
    digits.extend([".", fraction, exponent]);
    fast_float2::parse(digits).ok()
}
