//! Numbers that are shortened with a suffix, such as `10.4k` and `$3bn`.
//!
//! The same letters are units in `5m`, `273K` and `512M`, and parts of names in `221B`. No single cell can tell,
//! so the column's other cells and its name decide for all of them.

use super::Tally;
use crate::data::ReadOptions;
use crate::data::number::{self, Number};
use crate::data::read::melt::VALUE;
use crate::message::Message;

/// Suffixes in any case that mean nothing else, each with its power of ten.
const WORDS: [(&str, u8); 14] = [
    ("thousand", 3),
    ("tsd", 3),
    ("million", 6),
    ("millions", 6),
    ("mn", 6),
    ("mln", 6),
    ("mio", 6),
    ("billion", 9),
    ("billions", 9),
    ("bn", 9),
    ("bln", 9),
    ("mrd", 9),
    ("trillion", 12),
    ("tn", 12),
];
const LETTERS: [(&str, u8); 9] =
    [("k", 3), ("K", 3), ("m", 6), ("M", 6), ("b", 9), ("B", 9), ("G", 9), ("T", 12), ("TR", 12)];
const USUALLY_UNITS: [&str; 3] = ["m", "b", "G"];
/// Words in the name of a column whose letters are units or labels.
const UNIT_NAMES: [&str; 22] = [
    "size",
    "filesize",
    "bytes",
    "memory",
    "mem",
    "ram",
    "disk",
    "cache",
    "temp",
    "temperature",
    "kelvin",
    "distance",
    "race",
    "event",
    "resolution",
    "seat",
    "conc",
    "concentration",
    "molarity",
    "tenor",
    "maturity",
    "term",
];

/// One cell with a suffix.
#[derive(Clone, Copy)]
pub(in crate::data::read) struct Suffixed {
    /// Multiplied by what the suffix stands for.
    pub number: Number,
    /// The suffix, unless it is one of `WORDS`.
    letter: Option<&'static str>,
    has_fraction: bool,
}

impl Suffixed {
    /// Reads trimmed text.
    pub fn parse(text: &str) -> Option<Self> {
        let bare = text.strip_suffix('.').unwrap_or(text);
        let (digits, suffix) = bare.split_at(bare.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).len());
        let letter = LETTERS.iter().find(|(letter, _)| *letter == suffix);
        let &(_, power) = letter.or_else(|| WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(suffix)))?;
        let written = number::parse(digits.trim_end()).filter(|number| number.padded_digits == 0)?;
        // Moving the point in the text keeps 1.1k exact, where a product would be 1100.0000000000002.
        let scaled = |value: f64| format!("{value}e{power}").parse().unwrap_or(f64::NAN);
        let [with_point, with_comma] = [written.with_point, written.with_comma].map(scaled);
        let value = with_point.max(with_comma);
        value.is_finite().then_some(Self {
            number: Number { with_point, with_comma, too_long: false, ..written },
            letter: letter.map(|(letter, _)| *letter),
            has_fraction: digits.contains(['.', ',']),
        })
    }

    /// Whether it is a word, or follows an amount of money.
    fn is_certain(&self) -> bool {
        self.letter.is_none() || self.number.units != 0
    }

    /// Whether its letter is more often a unit.
    pub fn is_unlikely(&self) -> bool {
        !self.is_certain() && self.letter.is_some_and(|letter| USUALLY_UNITS.contains(&letter))
    }
}

/// The cells of a column that have a suffix.
#[derive(Clone, Debug, Default)]
pub(in crate::data::read) struct Suffixes {
    pub count: usize,
    any_is_certain: bool,
    /// Each letter that was met, and whether a number before it had a fraction.
    letters: Vec<(&'static str, bool)>,
    /// The first cell, and its value.
    pub example: Option<(String, f64)>,
    /// They were judged not to be numbers, and are counted among the words.
    pub are_words: bool,
}

impl Suffixes {
    pub fn add(&mut self, text: &str, cell: &Suffixed, copies: usize) {
        self.count += copies;
        self.any_is_certain |= cell.is_certain();
        self.note_letters(cell.letter.map(|letter| (letter, cell.has_fraction)));
        let Number { with_point, with_comma, .. } = cell.number;
        self.example.get_or_insert_with(|| (text.to_owned(), with_point.min(with_comma)));
    }

    pub fn merge(&mut self, later: &Self) {
        self.count += later.count;
        self.any_is_certain |= later.any_is_certain;
        self.note_letters(later.letters.iter().copied());
        self.example = self.example.take().or_else(|| later.example.clone());
    }

    fn note_letters(&mut self, letters: impl IntoIterator<Item = (&'static str, bool)>) {
        for letter in letters {
            if !self.letters.contains(&letter) {
                self.letters.push(letter);
            }
        }
    }

    /// Whether the letters stand for thousands, millions and so on, judging by the cells alone.
    fn look_like_multiples(&self, plain_numbers: usize) -> bool {
        let has = |wanted: &str| self.letters.iter().any(|(letter, _)| *letter == wanted);
        let has_fraction = |wanted: &'static str| self.letters.contains(&(wanted, true));
        let are_bytes = has("K") && has("B") && !has_fraction("B");
        let is_telling = has("k") || has("M") || has_fraction("B") || (has_fraction("K") && plain_numbers > 0);
        // 1.2m beside 950k is a million, but 400m beside 10k is a distance.
        let is_unit = |letter: &'static str| has(letter) && !(has("k") && has_fraction(letter));
        is_telling && !are_bytes && !USUALLY_UNITS.into_iter().any(is_unit)
    }
}

fn names_a_unit(name: &str) -> bool {
    name.to_lowercase().split(|letter: char| !letter.is_alphabetic()).any(|word| UNIT_NAMES.contains(&word))
}

/// Moves a column's cells with a suffix from its numbers to its words, unless they are multiples.
///
/// `beside` holds the suffixes of the columns that are melted into one with this column.
pub(super) fn settle(name: &str, tally: &mut Tally, beside: Option<&Tally>) {
    let evidence = beside.unwrap_or(tally);
    let plain_numbers = evidence.numbers - evidence.suffixes.count;
    let are_multiples = evidence.suffixes.any_is_certain
        || (evidence.suffixes.look_like_multiples(plain_numbers) && (beside.is_some() || !names_a_unit(name)));
    if let Some((example, _)) = tally.suffixes.example.as_ref().filter(|_| !are_multiples) {
        tally.word_example.get_or_insert_with(|| example.clone());
        tally.numbers -= tally.suffixes.count;
        tally.words += tally.suffixes.count;
        tally.suffixes.are_words = true;
    }
}

/// A warning for a column whose suffixes are all that keeps it from being numbers.
pub(super) fn doubt(name: &str, tally: &Tally) -> Option<Message> {
    let Suffixes { count, example, are_words, .. } = &tally.suffixes;
    let (text, value) = example.as_ref().filter(|_| *are_words && *count == tally.words && !names_a_unit(name))?;
    let typed = if tally.is_melted { VALUE } else { name };
    Some(message![
        format!("the letter in {text:?} could be a unit, so it was not read as a number");
        ReadOptions::types.with_value(format!("{typed}=number")), format!(" reads it as {value}")
    ])
}

/// One note for all the columns of a table whose suffixes were read as multiples.
pub(super) fn note<'a>(numbers: impl Iterator<Item = (&'a String, &'a Tally)>) -> Option<Message> {
    let mut columns = numbers.filter(|(_, tally)| tally.suffixes.count > 0 && !tally.suffixes.are_words);
    let (name, first) = columns.next()?;
    let (text, value) = first.suffixes.example.as_ref()?;
    let count = first.suffixes.count + columns.map(|(_, tally)| tally.suffixes.count).sum::<usize>();
    let cause = format!(
        "a suffix multiplies {}, such as {text:?} in column {name:?}, which was read as {value}",
        crate::data::error::counted(count, "number")
    );
    let as_text = ReadOptions::types.with_value(format!("{name}=text"));
    Some(Message::note(if first.is_melted {
        message![cause]
    } else {
        message![cause; as_text, " keeps it as written"]
    }))
}
