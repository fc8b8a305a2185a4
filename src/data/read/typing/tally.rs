//! Counts what the cells of a column could be.

use std::collections::BTreeMap;

use super::Reading;
use super::offsets::Offsets;
use super::seasons::Seasons;
use super::suffixes::{Suffixed, Suffixes};
use crate::data::column::Meaning;
use crate::data::number::{self, Flag, Number};
use crate::data::time::{self, Instant};
use crate::data::{ColumnKind, DecimalMark};

/// Spellings of a missing value in any column. Case is ignored throughout.
const GAPS: [&str; 10] = ["na", "n/a", "n.a.", "nan", "null", "<na>", "\\n", "nat", "#n/a", "?"];
/// Spellings that are missing among numbers and dates, but could be meant among words. So are dashes, dots and stars.
const DOUBTFUL_GAPS: [&str; 21] = [
    ":",
    "/",
    "x",
    "(x)",
    "(d)",
    "(s)",
    "(na)",
    "none",
    "nil",
    "missing",
    "unknown",
    "undefined",
    "n.a",
    "n.d.",
    "n/d",
    "nd",
    "k.a.",
    "not available",
    "no data",
    "-nan",
    "(null)",
];
const INFINITIES: [&str; 4] = ["inf", "infinity", "∞", "1.#inf"];
const SPREADSHEET_ERRORS: [&str; 6] = ["#n/a", "#nv", "#n/d", "#error", "#getting_data", "#data!"];

/// What one cell is.
pub(in crate::data::read) enum Class {
    Number(Number),
    /// A number with a statistical flag after it.
    Flagged(Number, Flag),
    /// A number with a letter or word after it that may multiply it.
    Suffixed(Suffixed),
    Time(Instant),
    /// A year and the next that cannot be a month, with the start of the first.
    Season(f64),
    Blank,
    Gap,
    DoubtfulGap,
    /// A spreadsheet error or an infinity.
    Fault,
    Word,
}

fn is_among(text: &str, spellings: &[&str]) -> bool {
    spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(text))
}

/// `#DIV/0!`, `#NAME?` and their translations, or the `#####` of a column that was too narrow.
fn is_spreadsheet_error(text: &str) -> bool {
    let shouted = |name: &str| name.ends_with(['!', '?']) && name.len() < 14 && !name.contains(char::is_lowercase);
    text.strip_prefix('#')
        .is_some_and(|name| shouted(name) || name.starts_with("##") || is_among(text, &SPREADSHEET_ERRORS))
        || text.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// Whether text stands for the lack of a value, in any of the usual ways.
pub(in crate::data::read) fn is_placeholder(text: &str) -> bool {
    matches!(classify(text), Class::Blank | Class::Gap | Class::DoubtfulGap)
}

/// Classifies trimmed text.
#[inline]
pub(in crate::data::read) fn classify(text: &str) -> Class {
    if let Some(instant) = time::iso(text.as_bytes()) {
        return Class::Time(instant);
    }
    match number::parse(text) {
        Some(number) if number.with_point.is_infinite() || number.with_comma.is_infinite() => Class::Fault,
        Some(number) => Class::Number(number),
        None => classify_other(text),
    }
}

fn classify_other(text: &str) -> Class {
    match time::parse(text) {
        Some(instant) => Class::Time(instant),
        None if text.is_empty() => Class::Blank,
        None if is_spreadsheet_error(text) || is_among(text.trim_start_matches(['-', '+', '−']), &INFINITIES) => {
            Class::Fault
        }
        None if is_among(text, &GAPS) => Class::Gap,
        None if is_among(text, &DOUBTFUL_GAPS) || text.chars().all(|mark| "-–—.…*".contains(mark)) => {
            Class::DoubtfulGap
        }
        None => classify_flagged(text)
            .or_else(|| Suffixed::parse(text).map(Class::Suffixed))
            .or_else(|| time::season(text).map(Class::Season))
            .unwrap_or(Class::Word),
    }
}

fn classify_flagged(text: &str) -> Option<Class> {
    let (value, flag) = number::without_flag(text)?;
    if [":", ".."].contains(&value) {
        return Some(Class::DoubtfulGap);
    }
    let is_finite = |number: &Number| !number.with_point.is_infinite() && !number.with_comma.is_infinite();
    number::parse(value).filter(is_finite).map(|number| Class::Flagged(number, flag))
}

/// Whether text is missing even in a column of words.
pub(super) fn is_missing_word(text: &str) -> bool {
    // "Nan" and "Nat" are names, and "Na" is sodium.
    let is_name = text.len() <= 3 && text.starts_with('N') && text[1..].bytes().all(|byte| byte.is_ascii_lowercase());
    (is_among(text, &GAPS) && !is_name) || is_spreadsheet_error(text) && !text.starts_with("##")
}

/// Counts of cells. They do not depend on the reading under which they were taken.
#[derive(Clone, Debug, Default)]
pub(in crate::data::read) struct Tally {
    /// What the file's format says that the values are.
    pub declared: Option<(ColumnKind, Meaning)>,
    /// The format says that the cells are text, and any digits in them are to stay as they are written.
    pub are_labels: bool,
    /// The column is one of those that the options melt into one.
    pub is_melted: bool,
    pub numbers: usize,
    pub times: usize,
    pub words: usize,
    pub faults: usize,
    pub doubtful_gaps: usize,
    /// Numbers that make sense with one decimal mark only.
    pub only_point: usize,
    pub only_comma: usize,
    /// Numbers such as 1.234 whose value depends on the mark, and those of them that have a comma.
    pub open_marks: usize,
    pub open_commas: usize,
    /// The length of the longest number with a leading zero.
    pub padded_digits: usize,
    pub too_long: usize,
    /// Whether an `f64` fails to give back the digits of any of those.
    pub loses_digits: bool,
    /// Numbers with a flag, and those of them whose flag could be something else.
    pub flagged: usize,
    pub doubtful_flags: usize,
    pub units: u64,
    pub suffixes: Suffixes,
    pub seasons: Seasons,
    /// How many dates are real in each of `time::ORDERS`.
    pub fits: [usize; 3],
    /// Dates whose day and month could be swapped.
    pub open_dates: usize,
    pub short_years: usize,
    pub offsets: Offsets,
    /// The times that were written as quarters.
    pub quarters: usize,
    /// Those quarters by their start, each in its first spelling.
    pub quarter_labels: BTreeMap<i64, String>,
    pub flag_example: Option<String>,
    pub word_example: Option<String>,
    pub time_example: Option<String>,
    pub fault_example: Option<String>,
    pub open_example: Option<String>,
    /// A time whose zone is not known.
    pub unclear_zone_example: Option<String>,
    /// The spellings of missing values that were met.
    pub gaps: Vec<String>,
}

fn keep_first(example: &mut Option<String>, text: &str) {
    example.get_or_insert_with(|| text.chars().take(40).collect());
}

impl Tally {
    /// Counts `copies` of a cell, and returns its value under `reading`: NaN where it has none.
    #[inline(always)]
    pub fn add(&mut self, text: &str, copies: usize, reading: Reading) -> f64 {
        // Inlined whole, a plain number never leaves the registers. This is where a load spends its time.
        match number::plain(text.as_bytes()) {
            Some(number) => self.add_number(text.as_bytes(), number, copies, reading),
            None => self.add_any(text, copies, reading),
        }
    }

    #[inline(never)]
    fn add_any(&mut self, text: &str, copies: usize, reading: Reading) -> f64 {
        match classify(text) {
            Class::Number(number) => return self.add_number(text.as_bytes(), number, copies, reading),
            Class::Flagged(number, flag) => {
                self.flagged += copies;
                self.doubtful_flags += copies * usize::from(flag == Flag::Doubtful);
                keep_first(&mut self.flag_example, text);
                return self.add_number(text.as_bytes(), number, copies, reading);
            }
            Class::Suffixed(cell) => {
                self.suffixes.add(text, &cell, copies);
                return self.add_number(text.as_bytes(), cell.number, copies, reading);
            }
            Class::Time(instant) => return self.add_time(text, instant, copies, reading),
            Class::Season(start) => self.seasons.add(text, start, false, copies),
            Class::Blank => {}
            Class::Gap => self.note_gap(text),
            Class::DoubtfulGap => {
                self.doubtful_gaps += copies;
                self.note_gap(text);
            }
            Class::Fault => {
                self.faults += copies;
                keep_first(&mut self.fault_example, text);
            }
            Class::Word => {
                self.words += copies;
                keep_first(&mut self.word_example, text);
            }
        }
        f64::NAN
    }

    #[inline(always)]
    pub fn add_number(&mut self, text: &[u8], number: Number, copies: usize, reading: Reading) -> f64 {
        let Number { with_point, with_comma, .. } = number;
        self.numbers += copies;
        self.padded_digits = self.padded_digits.max(number.padded_digits);
        if number.too_long {
            self.add_long(text, with_point, copies);
        }
        self.units |= number.units;
        if with_comma.is_nan() {
            self.only_point += copies;
        } else if with_point.is_nan() {
            self.only_comma += copies;
        } else if with_point != with_comma {
            self.open_marks += copies;
            self.open_commas += copies * usize::from(with_point.abs() > with_comma.abs());
            self.open_example.get_or_insert_with(|| String::from_utf8_lossy(text).into_owned());
        }
        match reading {
            Reading::Numbers(DecimalMark::Point) if !with_point.is_nan() => with_point,
            Reading::Numbers(_) if !with_comma.is_nan() => with_comma,
            Reading::Numbers(_) => with_point,
            _ => f64::NAN,
        }
    }

    #[cold]
    fn add_long(&mut self, text: &[u8], value: f64, copies: usize) {
        self.too_long += copies;
        self.loses_digits = self.loses_digits || !text.starts_with(value.to_string().as_bytes());
    }

    /// Counts a number that was written with no sign but a minus, and no mark but a decimal point.
    #[inline(always)]
    pub fn add_with_point(&mut self, value: f64, needs_point: bool, is_open: bool) {
        self.numbers += 1;
        self.only_point += usize::from(needs_point);
        self.open_marks += usize::from(is_open);
        if self.open_example.is_none() && is_open {
            self.open_example = Some(format!("{value:.3}"));
        }
    }

    fn add_time(&mut self, text: &str, instant: Instant, copies: usize, reading: Reading) -> f64 {
        self.times += copies;
        self.short_years += copies * usize::from(instant.short_year);
        keep_first(&mut self.time_example, text);
        self.offsets.add(&instant, copies);
        if instant.has_unclear_zone {
            self.unclear_zone_example.get_or_insert_with(|| text.to_owned());
        }
        if let Some(start) = (text.len() < "2024-01-31".len()).then(|| time::season(text)).flatten() {
            self.seasons.add(text, start, true, copies);
        }
        if instant.is_quarter {
            self.quarters += copies;
            self.quarter_labels.entry(instant.readings[0] as i64).or_insert_with(|| text.to_owned());
        }
        for (fits, value) in self.fits.iter_mut().zip(instant.readings) {
            *fits += copies * usize::from(!value.is_nan());
        }
        if instant.is_ambiguous() {
            self.open_dates += copies;
            keep_first(&mut self.open_example, text);
        }
        if let Reading::Times(order) = reading { instant.read(order) } else { f64::NAN }
    }

    fn note_gap(&mut self, text: &str) {
        if !self.gaps.iter().any(|known| known == text) {
            self.gaps.push(text.to_owned());
        }
    }

    /// Adds the counts of cells that come later in the column.
    pub fn merge(&mut self, later: &Self) {
        self.numbers += later.numbers;
        self.times += later.times;
        self.words += later.words;
        self.faults += later.faults;
        self.doubtful_gaps += later.doubtful_gaps;
        self.only_point += later.only_point;
        self.only_comma += later.only_comma;
        self.open_marks += later.open_marks;
        self.open_commas += later.open_commas;
        self.padded_digits = self.padded_digits.max(later.padded_digits);
        self.too_long += later.too_long;
        self.loses_digits |= later.loses_digits;
        self.flagged += later.flagged;
        self.doubtful_flags += later.doubtful_flags;
        self.units |= later.units;
        self.suffixes.merge(&later.suffixes);
        self.seasons.merge(&later.seasons);
        self.offsets.merge(&later.offsets);
        self.unclear_zone_example = self.unclear_zone_example.take().or_else(|| later.unclear_zone_example.clone());
        self.quarters += later.quarters;
        for (&start, label) in &later.quarter_labels {
            self.quarter_labels.entry(start).or_insert_with(|| label.clone());
        }
        self.fits.iter_mut().zip(later.fits).for_each(|(fits, more)| *fits += more);
        self.open_dates += later.open_dates;
        self.short_years += later.short_years;
        for (example, other) in [
            (&mut self.flag_example, &later.flag_example),
            (&mut self.word_example, &later.word_example),
            (&mut self.time_example, &later.time_example),
            (&mut self.fault_example, &later.fault_example),
            (&mut self.open_example, &later.open_example),
        ] {
            other.iter().for_each(|text| keep_first(example, text));
        }
        later.gaps.iter().for_each(|gap| self.note_gap(gap));
    }

    /// Whether values converted under `used` are the ones that `wanted` would give.
    pub fn agrees(&self, used: Reading, wanted: Reading) -> bool {
        match (used, wanted) {
            _ if used == wanted => true,
            (Reading::Numbers(_), Reading::Numbers(_)) => self.open_marks == 0,
            (Reading::Times(_), Reading::Times(_)) => self.open_dates + self.short_years == 0,
            _ => false,
        }
    }
}
