//! Reads labels such as `<5`, `5-9`, `$10k to $20k`, `(0, 10]` and `85 years and over` as ranges of numbers.

use super::order::Key;
use crate::data::number;

const BELOW: [&str; 12] = ["<", "≤", "under", "below", "less", "fewer", "up", "younger", "before", "unter", "lt", "le"];
const ABOVE: [&str; 14] =
    [">", "≥", "+", "over", "above", "more", "plus", "older", "greater", "after", "über", "mehr", "älter", "ge"];
const FILLERS: [&str; 26] = [
    "to", "and", "or", "than", "but", "through", "bis", "und", "age", "ages", "aged", "old", "y", "-", "–", "—", "~",
    "=", "(", ")", "[", "]", "_", "$", "€", "£",
];
/// Words that count in order when a number follows them.
const STEPS: [&str; 8] = ["day", "week", "month", "year", "grade", "level", "stage", "round"];
/// Units of time in days, so that `6 months` comes before `1-2 years`. Any other unit has to be the same throughout.
const SPANS: [(&[&str], f64); 7] = [
    (&["second", "sec"], 1.0 / 86_400.0),
    (&["minute", "min"], 1.0 / 1440.0),
    (&["hour", "hr", "h"], 1.0 / 24.0),
    (&["day"], 1.0),
    (&["week", "wk"], 7.0),
    (&["month", "mo"], 30.4),
    (&["year", "yr", "jahre", "jahr"], 365.0),
];

#[derive(Default)]
struct Band<'a> {
    /// One or two, each with its unit of time, if it has one.
    ends: Vec<(f64, Option<f64>)>,
    is_open_below: bool,
    is_open_above: bool,
    /// A word such as `km` or `employees`, in the singular.
    unit: Option<&'a str>,
    is_step: bool,
}

/// The range of each label, which is in lower case, if they are all bands of one thing.
pub(super) fn keys(texts: &[&str], strictly: bool) -> Option<Vec<Key>> {
    let bands: Vec<Band> = texts.iter().map(|text| Band::parse(text)).collect::<Option<_>>()?;
    let unit = bands.iter().find_map(|band| band.unit);
    let usual_span = bands.iter().flat_map(|band| &band.ends).find_map(|end| end.1).unwrap_or(1.0);
    let is_range = |band: &Band| band.ends.len() == 2 || band.is_open_below || band.is_open_above;
    let is_counted = |band: &Band| band.is_step || band.ends[0].1.is_some();
    if bands.iter().any(|band| band.unit.is_some() && band.unit != unit)
        || !(bands.iter().any(is_range) || bands.iter().all(is_counted))
    {
        return None;
    }
    let keys: Vec<Key> = bands.iter().map(|band| band.key(usual_span)).collect::<Option<_>>()?;
    let overlap = || {
        let mut sorted = keys.clone();
        sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
        sorted.windows(2).any(|pair| pair[0][1] > pair[1][0])
    };
    (!(strictly && overlap())).then_some(keys)
}

/// The number, word or mark that text starts with.
fn token(text: &str) -> &str {
    let is_digit_at = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let goes_on = |at: usize, letter: char| match letter {
        _ if !is_digit_at(0) => letter.is_alphabetic() && text.starts_with(char::is_alphabetic),
        '.' | ',' => is_digit_at(at + 1),
        ' ' | '\u{a0}' | '\u{202f}' => {
            let next = at + letter.len_utf8();
            (0..3).all(|step| is_digit_at(next + step)) && !is_digit_at(next + 3)
        }
        _ => letter.is_ascii_digit(),
    };
    let end = text.char_indices().skip(1).find(|&(at, letter)| !goes_on(at, letter));
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

impl<'a> Band<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        if let Some(ends) = interval(text) {
            return Some(Self { ends: ends.map(|end| (end, None)).into(), ..Self::default() });
        }
        let mut band = Self::default();
        let mut rest = text;
        let mut previous = "";
        let mut sign = 1.0;
        while !rest.is_empty() {
            let word = token(rest);
            rest = &rest[word.len()..];
            let starts_a_number = rest.starts_with(|digit: char| digit.is_ascii_digit());
            if word == "−"
                || (word == "-" && starts_a_number && ["", "-", "–", "to", "<", ">", "="].contains(&previous))
            {
                sign = -1.0;
            } else if word.starts_with(|digit: char| digit.is_ascii_digit()) {
                let number = number::parse(word)?;
                let size = if number.with_point.is_nan() { number.with_comma } else { number.with_point };
                band.ends.push((std::mem::replace(&mut sign, 1.0) * size, None));
            } else {
                band.add_word(word, previous, rest)?;
            }
            previous = word;
            rest = rest.trim_start();
        }
        (1..=2).contains(&band.ends.len()).then_some(band)
    }

    fn add_word(&mut self, word: &'a str, previous: &str, rest: &str) -> Option<()> {
        let singular = word.strip_suffix('s').filter(|stem| !stem.is_empty()).unwrap_or(word);
        let span = SPANS.iter().find(|(names, _)| names.contains(&singular)).map(|&(_, days)| days);
        let factor = match word {
            "k" | "thousand" => Some(1e3),
            // Where "m" is metres, it is so in every label, and changes no order.
            "m" | "million" | "mn" => Some(1e6),
            "billion" | "bn" => Some(1e9),
            _ => None,
        };
        match (self.ends.last_mut(), word) {
            (None, _) if STEPS.contains(&word) => self.is_step = true,
            // "65 and up" is open above, and "up to 5" below.
            (Some(_), "up") if rest.is_empty() && previous != "to" => self.is_open_above = true,
            _ if BELOW.contains(&word) => self.is_open_below = true,
            _ if ABOVE.contains(&word) => self.is_open_above = true,
            _ if FILLERS.contains(&word) => {}
            (Some(end), _) if span.is_some() => end.1 = span,
            (Some(end), _) if factor.is_some() => {
                // "10-20k" leaves the thousands of its first number unsaid.
                let written = end.0;
                let factor = factor?;
                self.ends.iter_mut().filter(|end| end.0 <= written).for_each(|end| end.0 *= factor);
            }
            (Some(_), _) if self.unit.is_none_or(|unit| unit == singular) => self.unit = Some(singular),
            _ => return None,
        }
        Some(())
    }

    fn key(&self, usual_span: f64) -> Option<Key> {
        let last_span = self.ends.last()?.1.unwrap_or(usual_span);
        let ends: Vec<f64> = self.ends.iter().map(|(size, span)| size * span.unwrap_or(last_span)).collect();
        match ends[..] {
            [high] if self.is_open_below => Some([f64::NEG_INFINITY, high]),
            [low] if self.is_open_above => Some([low, f64::INFINITY]),
            [value] => Some([value; 2]),
            [low, high] if low <= high => Some([low, high]),
            // A season, such as 2019-20.
            [year, next] if (1000.0..3000.0).contains(&year) && (year + 1.0) % 100.0 == next => {
                Some([year, year + 1.0])
            }
            _ => None,
        }
    }
}

/// `(0.5, 10]` or `[-inf, 0)`, as pandas, Polars and R label their bins.
fn interval(text: &str) -> Option<Key> {
    let (low, high) = text.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?.split_once(',')?;
    Some([low.trim().parse().ok()?, high.trim().parse().ok()?])
}
