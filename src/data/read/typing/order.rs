//! Puts categories in the order of their meaning: months, weekdays, periods such as `Nov-23`, and bands.

use super::{bands, is_placeholder};
use crate::data::Clock;
use crate::data::time::{month_named, parse_time, weekday_named, year_of_two_digits};

/// Where a label belongs: by the first number, then the second.
pub(super) type Key = [f64; 2];

/// These stand after the others, and do not keep them from having an order.
const LEFTOVERS: [&str; 12] = [
    "total",
    "all",
    "all ages",
    "other",
    "others",
    "not stated",
    "not specified",
    "unspecified",
    "don't know",
    "refused",
    "prefer not to say",
    "insgesamt",
];
/// The marks of the parts of a year, each with how many of them a year has.
const PARTS_OF_A_YEAR: [(&str, u32); 11] = [
    ("q", 4),
    ("qtr", 4),
    ("quarter", 4),
    ("h", 2),
    ("m", 12),
    ("w", 53),
    ("wk", 53),
    ("week", 53),
    ("kw", 53),
    ("cw", 53),
    ("fy", 0),
];

/// The labels' indices in order, if they all have a place in one. `in_one_run` says that each label's rows follow
/// those of the one before it. With `strictly`, bands may not overlap, as those of ids and phone numbers would.
pub(super) fn by_meaning(labels: &[String], in_one_run: bool, strictly: bool) -> Option<Vec<usize>> {
    let lower: Vec<String> = labels.iter().map(|label| label.to_lowercase()).collect();
    let is_leftover = |&at: &usize| LEFTOVERS.contains(&lower[at].as_str()) || is_placeholder(&labels[at]);
    let (leftovers, placed): (Vec<usize>, Vec<usize>) = (0..labels.len()).partition(is_leftover);
    let texts: Vec<&str> = placed.iter().map(|&at| lower[at].as_str()).collect();
    if texts.len() < 2 {
        return None;
    }
    let keys = months(&texts, in_one_run)
        .or_else(|| weekdays(&texts))
        .or_else(|| months_with_numbers(&texts))
        .or_else(|| parts_of_years(&texts))
        .or_else(|| bands::keys(&texts, strictly))?;
    let mut order: Vec<(Key, usize)> = keys.into_iter().zip(placed).collect();
    order.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    Some(order.into_iter().map(|(_, at)| at).chain(leftovers).collect())
}

/// The indices in order of labels that are all numbers or all times.
pub(super) fn by_value(labels: &[String]) -> Option<Vec<usize>> {
    let value = |label: &String| label.parse().ok().or_else(|| parse_time(label, Clock::default()));
    let values: Vec<f64> = labels.iter().map(value).collect::<Option<_>>()?;
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    Some(order)
}

/// Places on a cycle of this length, counted from `start`.
fn around(places: &[u32], length: u32, start: u32) -> Vec<Key> {
    places.iter().map(|place| [f64::from((place + length - start) % length), 0.0]).collect()
}

fn follow_each_other(places: &[u32], length: u32) -> bool {
    places.windows(2).all(|pair| (pair[0] + 1) % length == pair[1] % length)
}

/// From January, unless the file runs through a season or a financial year.
fn months(texts: &[&str], in_one_run: bool) -> Option<Vec<Key>> {
    let months: Vec<u32> = texts.iter().map(|text| month_named(text.trim_end_matches('.'))).collect::<Option<_>>()?;
    let keeps_its_start = follow_each_other(&months, 12) && (in_one_run || months.len() < 12);
    Some(around(&months, 12, if keeps_its_start { months[0] } else { 1 }))
}

/// From Monday, unless the file runs through the week from Sunday.
fn weekdays(texts: &[&str]) -> Option<Vec<Key>> {
    let days: Vec<u32> = texts.iter().map(|text| weekday_named(text.trim_end_matches('.'))).collect::<Option<_>>()?;
    Some(around(&days, 7, if days[0] == 7 && follow_each_other(&days, 7) { 7 } else { 1 }))
}

/// The runs of letters and the runs of digits in text that has nothing else but separators.
fn words_and_digits(text: &str) -> Option<Vec<&str>> {
    let mut tokens = Vec::new();
    for mut rest in text.split([' ', '-', '/', '.', '\'', '’', '_', ',']).filter(|part| !part.is_empty()) {
        while let Some(first) = rest.chars().next() {
            let is_alike =
                |letter: char| if first.is_ascii_digit() { letter.is_ascii_digit() } else { letter.is_alphabetic() };
            let length =
                Some(rest.find(|letter| !is_alike(letter)).unwrap_or(rest.len())).filter(|&length| length > 0)?;
            tokens.push(&rest[..length]);
            rest = &rest[length..];
        }
    }
    Some(tokens)
}

/// `Nov-23` is a month of a year, as spreadsheets write it. `23-Nov` and `Nov 23` are days, if they can be.
fn months_with_numbers(texts: &[&str]) -> Option<Vec<Key>> {
    let mut dates = Vec::new();
    let mut all_have_two_digits = true;
    let mut is_written_as_year = false;
    for text in texts {
        let &[first, second] = &words_and_digits(text)?[..] else { return None };
        let (month, digits) =
            month_named(first).map(|month| (month, second)).or_else(|| Some((month_named(second)?, first)))?;
        dates.push((month, digits.parse::<u32>().ok().filter(|_| digits.len() <= 2)?));
        all_have_two_digits &= digits.len() == 2;
        is_written_as_year |= text.contains(['\'', '’']) || (digits == second && text.contains(['-', '/']));
    }
    let distinct = |part: fn(&(u32, u32)) -> u32| dates.iter().map(part).collect::<std::collections::BTreeSet<_>>();
    let numbers = distinct(|date| date.1);
    let is_short_run =
        numbers.last()? - numbers.first()? < numbers.len() as u32 && numbers.len() < distinct(|date| date.0).len();
    let cannot_be_days = numbers.iter().any(|number| !(1..=31).contains(number));
    if all_have_two_digits && (is_written_as_year || is_short_run || cannot_be_days) {
        return Some(dates.iter().map(|&(month, year)| [year_of_two_digits(year).into(), month.into()]).collect());
    }
    // Days without a year may run over New Year, and the file shows that by starting late in one.
    let mut months: Vec<u32> = dates.iter().map(|date| date.0).collect();
    months.dedup();
    let start = if follow_each_other(&months, 12) && months.len() <= 12 { months[0] } else { 1 };
    (!cannot_be_days)
        .then(|| dates.iter().map(|&(month, day)| [((month + 12 - start) % 12).into(), day.into()]).collect())
}

/// `Q3`, `3Q23`, `FY24 Q1`, `H1 2023`, `2024-W05`, `FY2024`.
fn parts_of_years(texts: &[&str]) -> Option<Vec<Key>> {
    let parts: Vec<(u32, Option<u32>, u32)> = texts.iter().map(|text| part_of_year(text)).collect::<Option<_>>()?;
    let (per_year, first_year, _) = parts[0];
    let are_alike = parts.iter().all(|&(count, year, _)| count == per_year && year.is_some() == first_year.is_some());
    // Without a year, M1 and W2 are as likely to be roads and postcodes.
    let is_week = texts[0].starts_with(['k', 'c']) || texts[0].starts_with("wk");
    let is_telling = first_year.is_some() || matches!(per_year, 2 | 4) || is_week;
    (are_alike && is_telling)
        .then(|| parts.iter().map(|&(_, year, part)| [year.unwrap_or(0).into(), part.into()]).collect())
}

/// How many such parts a year has, the year if it is given, and the part.
fn part_of_year(text: &str) -> Option<(u32, Option<u32>, u32)> {
    let mut tokens = words_and_digits(text)?;
    if tokens.len() > 2 {
        tokens.retain(|&token| token != "fy");
    }
    let year = |digits: &str| match digits.len() {
        2 => digits.parse().ok().map(year_of_two_digits),
        length => digits.parse().ok().filter(|_| length == 4),
    };
    let (mark, part, year) = match tokens[..] {
        ["fy", digits] => return Some((0, Some(year(digits)?), 0)),
        [mark, part] => (mark, part, None),
        [mark, part, digits] if mark.starts_with(char::is_alphabetic) => (mark, part, Some(year(digits)?)),
        [part, mark, digits] if part.len() == 1 => (mark, part, Some(year(digits)?)),
        [digits, mark, part] => (mark, part, Some(year(digits)?)),
        _ => return None,
    };
    let &(_, per_year) = PARTS_OF_A_YEAR.iter().find(|(known, _)| *known == mark)?;
    Some((per_year, year, part.parse().ok().filter(|part| (1..=per_year).contains(part))?))
}
