//! Dates and times as people write them, as milliseconds since 1970-01-01 UTC.
//!
//! One tolerant scan finds the parts and jiff checks the calendar. Trying a list of patterns in turn would
//! cost a failed parse for each pattern in every cell.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

use super::zone::WrittenZone;
use super::{Clock, DateOrder};

pub(super) const DAY: f64 = 86_400_000.0;
const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
pub(super) const ORDERS: [DateOrder; 3] = [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd];
/// English, German, French and Spanish. Three letters or more of a name stand for it.
const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "janvier", "enero"],
    &["february", "februar", "février", "febrero"],
    &["march", "märz", "mrz", "mars", "marzo"],
    &["april", "avril", "abril"],
    &["may", "mai", "mayo"],
    &["june", "juni", "juin", "junio"],
    &["july", "juli", "juillet", "julio"],
    &["august", "août", "agosto"],
    &["september", "septembre", "septiembre"],
    &["october", "oktober", "octobre", "octubre"],
    &["november", "novembre", "noviembre"],
    &["december", "dezember", "décembre", "diciembre"],
];
const WEEKDAYS: [[&str; 4]; 7] = [
    ["monday", "montag", "lundi", "lunes"],
    ["tuesday", "dienstag", "mardi", "martes"],
    ["wednesday", "mittwoch", "mercredi", "miércoles"],
    ["thursday", "donnerstag", "jeudi", "jueves"],
    ["friday", "freitag", "vendredi", "viernes"],
    ["saturday", "samstag", "samedi", "sábado"],
    ["sunday", "sonntag", "dimanche", "domingo"],
];

/// What a piece of text is worth under each of `ORDERS`: NaN where it is no date in that order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instant {
    pub readings: [f64; 3],
    pub short_year: bool,
    /// Minutes ahead of UTC, where the text says. The readings are in UTC then.
    pub offset: Option<i16>,
    /// The zone that the text names, such as `Europe/Berlin`.
    pub zone: Option<Clock>,
    /// The text ends in a zone whose meaning is not known. The readings are the time as it is written.
    pub has_unclear_zone: bool,
    pub is_quarter: bool,
}

impl Instant {
    fn of(readings: [f64; 3]) -> Self {
        Self { readings, short_year: false, offset: None, zone: None, has_unclear_zone: false, is_quarter: false }
    }

    /// Whether swapping day and month gives another real date.
    pub fn is_ambiguous(&self) -> bool {
        (self.readings[0] - self.readings[1]).abs() > 0.0
    }

    /// The reading in that order, or else the first that is a date.
    pub fn read(&self, order: DateOrder) -> f64 {
        let preferred = self.readings[order as usize];
        std::iter::once(preferred).chain(self.readings).find(|value| !value.is_nan()).unwrap_or(preferred)
    }
}

/// An instant in ISO 8601, as a date alone at midnight. One beyond the year 9999 is written as its number.
pub(crate) fn format_time(milliseconds: f64) -> String {
    match EPOCH.checked_add(SignedDuration::from_millis(milliseconds.round() as i64)) {
        Ok(time) if milliseconds.is_finite() && time == time.start_of_day() => time.date().to_string(),
        Ok(time) if milliseconds.is_finite() => time.to_string(),
        _ => milliseconds.to_string(),
    }
}

/// Reads a year, or a date or time that can be read in one way only. Without an offset it is read on `clock`.
pub(super) fn parse_time(text: &str, clock: Clock) -> Option<f64> {
    let text = text.trim();
    if text.len() == 4 {
        return midnight(digits(text)?, 1, 1).map(|wall| clock.instant(wall));
    }
    if let Some(number) = digits(text).map(f64::from) {
        return compact_date(number).or_else(|| compact_month(number)).map(|wall| clock.instant(wall));
    }
    let instant = parse(text).filter(|instant| !instant.is_ambiguous())?;
    let value = instant.read(DateOrder::Dmy);
    Some(if instant.offset.is_some() { value } else { clock.instant(value) })
}

/// Milliseconds since midnight of a time such as `8:30 pm`, which has no date and no offset.
pub(super) fn time_of_day(text: &str) -> Option<f64> {
    let has_two_digit_minutes = split_digits(text.split_once(':')?.1).0.len() == 2;
    let is_bare =
        |time: &ClockTime| has_two_digit_minutes && time.zone == WrittenZone::default() && time.year.is_empty();
    clock_time(text).filter(is_bare).map(|time| time.since_midnight)
}

pub(super) fn midnight(year: u32, month: u32, day: u32) -> Option<f64> {
    let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(date.duration_since(EPOCH.date()).as_secs() as f64 * 1000.0)
}

/// 20240131 as a date.
pub(super) fn compact_date(value: f64) -> Option<f64> {
    let digits = value as u32;
    let plausible = value.fract() == 0.0 && (1500..2300).contains(&(digits / 10_000));
    plausible.then(|| midnight(digits / 10_000, digits / 100 % 100, digits % 100))?
}

/// 202401 as the start of a month.
pub(super) fn compact_month(value: f64) -> Option<f64> {
    (value.fract() == 0.0).then(|| compact_date(value * 100.0 + 1.0))?
}

/// For a year and the next, such as `2010-11` or `2010/2011`: when the first of them starts.
pub(super) fn season(text: &str) -> Option<f64> {
    let (first, rest) = split_digits(text.strip_prefix("FY").map_or(text, str::trim_start));
    let year = digits(first).filter(|year| first.len() == 4 && (1800..2200).contains(year))?;
    let second = rest.trim_start().strip_prefix(['-', '/', '–', '—', '‐', '‑', '−'])?.trim_start();
    let next = match second.len() {
        2 => (year + 1) % 100,
        4 => year + 1,
        _ => return None,
    };
    (digits(second)? == next).then(|| midnight(year, 1, 1))?
}

/// Reads trimmed text.
pub(super) fn parse(text: &str) -> Option<Instant> {
    if !(6..=96).contains(&text.len()) {
        return None;
    }
    iso(text.as_bytes()).or_else(|| spelled_freely(text))
}

/// The common case, `2024-01-31` or `2024-01-31T08:30:00.25+01:00`, read by position.
#[inline]
pub(super) fn iso(text: &[u8]) -> Option<Instant> {
    let pair = |tens: u8, ones: u8| {
        (tens.is_ascii_digit() && ones.is_ascii_digit()).then(|| u32::from(tens - b'0') * 10 + u32::from(ones - b'0'))
    };
    let &[c1, c2, y1, y2, b'-', m1, m2, b'-', d1, d2, ref rest @ ..] = text else { return None };
    let day = midnight(pair(c1, c2)? * 100 + pair(y1, y2)?, pair(m1, m2)?, pair(d1, d2)?)?;
    let &[b'T' | b' ', h1, h2, b':', m1, m2, b':', s1, s2, ref rest @ ..] = rest else {
        return rest.is_empty().then(|| Instant::of([day; 3]));
    };
    let sixtieths = |tens, ones| pair(tens, ones).filter(|&count| count < 60);
    let seconds = pair(h1, h2).filter(|&hour| hour < 24)? * 3600 + sixtieths(m1, m2)? * 60 + sixtieths(s1, s2)?;
    let (fraction, rest) = match rest {
        [b'.', rest @ ..] => {
            let (fraction, rest) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
            (fraction_in_milliseconds(fraction)?, rest)
        }
        _ => (0.0, rest),
    };
    let offset = match *rest {
        [] => None,
        [b'Z'] => Some(0),
        [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] | [sign @ (b'+' | b'-'), h1, h2, m1, m2] => {
            let minutes = (pair(h1, h2).filter(|&hours| hours < 24)? * 60 + sixtieths(m1, m2)?) as i16;
            Some(if sign == b'-' { -minutes } else { minutes })
        }
        _ => return None,
    };
    let instant = day - f64::from(offset.unwrap_or(0)) * 60_000.0 + (f64::from(seconds) * 1000.0 + fraction);
    Some(Instant { offset, ..Instant::of([instant; 3]) })
}

/// The digits after the seconds' decimal mark.
fn fraction_in_milliseconds(digits: &[u8]) -> Option<f64> {
    let digits = &digits[..digits.len().min(9)];
    let value = digits.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
    (!digits.is_empty()).then(|| f64::from(value) * 1000.0 / f64::from(10u32.pow(digits.len() as u32)))
}

fn spelled_freely(text: &str) -> Option<Instant> {
    let Some(colon) = text.bytes().position(|byte| byte == b':') else { return date(text) };
    let day = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
    let ClockTime { since_midnight, zone, year } = clock_time(&text[day.len()..])?;
    let day = day.strip_suffix(" at ").or(day.strip_suffix(['T', '_'])).unwrap_or(day).trim_end_matches([' ', ',']);
    let mut instant = if year.is_empty() { date(day) } else { date(&format!("{day} {year}")) }?;
    let wall = instant.read(DateOrder::Dmy) + since_midnight;
    instant.readings = instant.readings.map(|reading| zone.instant(reading + since_midnight));
    let minutes_ahead = |clock: Clock| ((wall - clock.instant(wall)) / 60_000.0).round() as i16;
    instant.offset = zone.offset.or(zone.named.map(minutes_ahead));
    instant.zone = zone.named;
    instant.has_unclear_zone = zone.is_unclear;
    Some(instant)
}

pub(super) fn digits(text: &str) -> Option<u32> {
    let add = |value: u32, byte: u8| byte.is_ascii_digit().then(|| value * 10 + u32::from(byte - b'0'));
    (1..=9).contains(&text.len()).then(|| text.bytes().try_fold(0, add))?
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

struct ClockTime<'a> {
    /// In milliseconds.
    since_midnight: f64,
    zone: WrittenZone,
    /// Where it follows the time, as in the output of `date`.
    year: &'a str,
}

fn clock_time(text: &str) -> Option<ClockTime<'_>> {
    let (hour, rest) = split_digits(text);
    let (minute, rest) = split_digits(rest.strip_prefix(':')?);
    let (second, rest) = rest.strip_prefix(':').map_or(("0", rest), split_digits);
    let (fraction, rest) = rest.strip_prefix(['.', ',']).map_or(("0", rest), split_digits);
    let fraction = fraction_in_milliseconds(fraction.as_bytes())?;
    let (mut hour, minute, second) = (digits(hour)?, digits(minute)?, digits(second)?);
    let mut zone = WrittenZone::default();
    let mut year = "";
    for word in rest.split_whitespace().take_while(|word| !word.starts_with('(')) {
        let is = |spellings: [&str; 2]| spellings.iter().any(|spelling| word.eq_ignore_ascii_case(spelling));
        match hour {
            0..=12 if is(["am", "a.m."]) => hour %= 12,
            0..=12 if is(["pm", "p.m."]) => hour = hour % 12 + 12,
            _ if word.len() == 4 && digits(word).is_some() => year = word,
            // A name in full, such as "Pacific Standard Time".
            _ if rest.ends_with(" Time") && word.chars().all(char::is_alphabetic) => {
                zone.is_unclear = zone.offset.is_none();
            }
            _ => zone = zone.and(word)?,
        }
    }
    let valid = (hour < 24 && minute < 60 && second <= 60) || (hour, minute, second) == (24, 0, 0);
    let since_midnight = || f64::from(hour * 3600 + minute * 60 + second) * 1000.0 + fraction;
    valid.then(|| ClockTime { since_midnight: since_midnight(), zone, year })
}

#[derive(Clone, Copy)]
enum Part {
    /// A value and how many digits it was written with.
    Digits(u32, usize),
    Month(u32),
    /// The letter before the number of a quarter or month, with the months in one such period.
    Period(u32),
}

/// From 1, for a word in lower case.
pub(super) fn month_named(word: &str) -> Option<u32> {
    let begins = |name: &&str| word.len() >= 3 && name.starts_with(word);
    MONTHS.iter().position(|names| names.iter().any(begins)).map(|index| index as u32 + 1)
}

/// From 1 for Monday, for a word in lower case. Only English names may be cut short: "mar" is a month.
pub(super) fn weekday_named(word: &str) -> Option<u32> {
    let is_named = |names: &[&str; 4]| (word.len() >= 3 && names[0].starts_with(word)) || names.contains(&word);
    WEEKDAYS.iter().position(is_named).map(|index| index as u32 + 1)
}

pub(super) fn year_of_two_digits(year: u32) -> u32 {
    year + if year < 69 { 2000 } else { 1900 }
}

fn word_part(word: &str) -> Option<Option<Part>> {
    let word = word.to_lowercase();
    match word.as_str() {
        "q" => Some(Some(Part::Period(3))),
        "m" => Some(Some(Part::Period(1))),
        "st" | "nd" | "rd" | "th" | "of" | "de" | "年" | "月" | "日" | "년" | "월" | "일" => Some(None),
        _ if weekday_named(&word).is_some() => Some(None),
        _ => Some(Some(Part::Month(month_named(&word)?))),
    }
}

fn date(text: &str) -> Option<Instant> {
    use Part::{Digits, Month, Period};
    let (mut parts, mut count, mut rest) = ([Month(0); 3], 0, text);
    while !rest.is_empty() {
        let (mut token, mut after) = split_digits(rest);
        let part = if token.is_empty() {
            (token, after) = rest.split_at(rest.find(|letter: char| !letter.is_alphabetic()).unwrap_or(rest.len()));
            word_part(token)?
        } else {
            Some(Digits(digits(token)?, token.len()))
        };
        if let Some(part) = part {
            *parts.get_mut(count)? = part;
            count += 1;
        }
        rest = after.trim_start_matches([' ', '-', '/', '.', ',', '\u{a0}']);
    }
    let full = |year: u32, length: usize| match length {
        2 => Some(year_of_two_digits(year)),
        _ => (length == 4).then_some(year),
    };
    let is_quarter = parts[..count].iter().any(|part| matches!(part, Period(3)));
    let has_two = |mark: u8| text.bytes().filter(|&byte| byte == mark).count() >= 2;
    let (year, length, month, day) = match parts[..count] {
        // Three numbers with only spaces between them are three numbers.
        [Digits(year, 4), Digits(month, 1..=2), Digits(day, 1..=2)]
            if has_two(b'-') || has_two(b'/') || has_two(b'.') || text.contains(['年', '년']) =>
        {
            (year, 4, month, day)
        }
        [Digits(first, a @ 1..=2), Digits(second, b @ 1..=2), Digits(third, length)] => {
            // Version numbers and scores such as 1.2.10 and 3-1-12 are not dates.
            let two_each = (a, b, length) == (2, 2, 2);
            if !(has_two(b'/') || (has_two(b'-') || has_two(b'.')) && (length == 4 || two_each)) {
                return None;
            }
            let year = full(third, length)?;
            let year_first = if two_each { midnight(full(first, 2)?, second, third) } else { None };
            let readings = [midnight(year, second, first), midnight(year, first, second), year_first];
            readings.iter().find_map(|reading| *reading)?;
            let readings = readings.map(|day| day.unwrap_or(f64::NAN));
            return Some(Instant { short_year: length == 2, ..Instant::of(readings) });
        }
        [Digits(year, 4), Month(month), Digits(day, 1..=2)] => (year, 4, month, day),
        [Digits(day, 1..=2), Month(month), Digits(year, length)]
        | [Month(month), Digits(day, 1..=2), Digits(year, length)] => (year, length, month, day),
        [Month(month), Digits(year, 4)] | [Digits(year, 4), Month(month)] => (year, 4, month, 1),
        [Digits(year @ 1000..=2999, 4), Digits(month, 2)] | [Digits(month, 1..=2), Digits(year @ 1000..=2999, 4)]
            if text.contains(['-', '/', '年']) =>
        {
            (year, 4, month, 1)
        }
        [Digits(year, 4), Period(months), Digits(number @ 1..=12, _)]
        | [Period(months @ 3), Digits(number @ 1..=4, 1), Digits(year, 4)] => (year, 4, (number - 1) * months + 1, 1),
        _ => return None,
    };
    let start = midnight(full(year, length)?, month, day)?;
    Some(Instant { short_year: length == 2, is_quarter, ..Instant::of([start; 3]) })
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn the_quick_reading_of_iso_times_agrees_with_the_tolerant_one(
            text in r"[12][0-9]{3}-[01][0-9]-[0-3][0-9]([T ][0-2][0-9]:[0-6][0-9]:[0-6][0-9](\.[0-9]{0,11})?(Z|[+-][0-2][0-9]:?[0-6]0)?)?"
        ) {
            if let Some(quick) = iso(text.as_bytes()) {
                let tolerant = spelled_freely(&text).unwrap();
                proptest::prop_assert_eq!((quick.readings, quick.offset), (tolerant.readings, tolerant.offset));
            }
        }
    }

    #[test]
    fn a_typed_time_must_have_one_meaning() {
        let parse_time = |text| parse_time(text, Clock::default());
        assert_eq!(parse_time("1970-01-02"), Some(DAY));
        assert_eq!(parse_time("1971"), Some(365.0 * DAY));
        assert_eq!(parse_time("13/01/1970"), Some(12.0 * DAY));
        assert_eq!(["02/01/1970", "1970-02-30", "1970 1 2", "soon"].map(parse_time), [None; 4]);
    }
}
