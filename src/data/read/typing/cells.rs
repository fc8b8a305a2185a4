//! The cells of a column as they were written, with each distinct text stored once.

use std::borrow::Cow;
use std::collections::HashSet;

use indexmap::IndexSet;

use super::tally::is_missing_word;
use super::{Class, Reading, Tally, classify};
use crate::data::column::Meaning;
use crate::data::number::LARGEST_EXACT;
use crate::data::unit::{DAY_SECONDS, format_stopwatch};
use crate::data::{ColumnKind, MISSING_CODE, Unit, compose, format_time};

/// The codes of cells whose value is the next one in `Cells::typed`.
const NUMBER_CODE: u32 = MISSING_CODE - 1;
const TIME_CODE: u32 = MISSING_CODE - 2;

/// One value from a format that may know its type.
#[derive(Clone, Debug)]
pub(in crate::data::read) enum Cell<'a> {
    Text(Cow<'a, str>),
    Number(f64),
    Time(f64),
}

impl<'a> Cell<'a> {
    pub const BLANK: Self = Self::Text(Cow::Borrowed(""));

    /// A whole number. One that an `f64` would round stays as its digits, in case it is an id.
    pub fn whole(value: i128) -> Self {
        if value.unsigned_abs() < LARGEST_EXACT.into() { Self::Number(value as f64) } else { value.to_string().into() }
    }

    pub fn truth(truth: bool) -> Self {
        if truth { "true" } else { "false" }.into()
    }

    /// A duration or a time of day, as text that can only be read as that.
    pub fn seconds(seconds: f64, unit: Unit) -> Self {
        if unit != Unit::Duration {
            return format_stopwatch(seconds).into();
        }
        let days = (seconds / DAY_SECONDS).floor();
        format!("{days} days {}", format_stopwatch(seconds - days * DAY_SECONDS)).into()
    }

    /// Text that its format says is a number, so that no decimal mark has to be guessed.
    pub fn declared_number(text: &'a str) -> Self {
        match (text.trim().parse::<i128>(), text.trim().parse::<f64>()) {
            (Ok(whole), _) => Self::whole(whole),
            (_, Ok(value)) => Self::Number(value),
            _ => text.into(),
        }
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => Cow::Borrowed(text.trim()),
            Self::Number(value) => value.to_string().into(),
            Self::Time(value) => format_time(*value).into(),
        }
    }
}

impl<'a, T: Into<Cow<'a, str>>> From<T> for Cell<'a> {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

#[derive(Default)]
pub(in crate::data::read) struct Cells {
    codes: Vec<u32>,
    texts: IndexSet<String, foldhash::fast::RandomState>,
    typed: Vec<f64>,
    /// The file says that the texts are categories in this order. Some may not occur.
    pub is_ordered: bool,
    pub strings: Strings,
}

/// What the format's type for a column says of its strings.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::data::read) enum Strings {
    /// Nothing, so they are typed by what they say.
    #[default]
    Untyped,
    /// They are text in a format that is often made from CSV with no types at all. `NA` is a label, and digits are
    /// numbers unless two of them would become one, as `3.1` and `3.10` would.
    Stored,
    /// The owner of a frame chose the type of text, so `NA` and digits are labels.
    Chosen,
}

impl<'a> FromIterator<Cell<'a>> for Cells {
    fn from_iter<I: IntoIterator<Item = Cell<'a>>>(cells: I) -> Self {
        let mut all = Self::default();
        cells.into_iter().for_each(|cell| all.push(&cell));
        all
    }
}

impl Cells {
    pub fn blank(rows: usize) -> Self {
        Self { codes: vec![MISSING_CODE; rows], ..Self::default() }
    }

    pub fn is_blank(&self) -> bool {
        self.texts.is_empty() && self.typed.is_empty()
    }

    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// Adds blanks until there are `rows` cells.
    pub fn pad(&mut self, rows: usize) {
        self.codes.resize(rows.max(self.len()), MISSING_CODE);
    }

    #[inline]
    pub fn push(&mut self, cell: &Cell) {
        let (code, value) = match *cell {
            Cell::Text(ref text) => return self.push_text(text.trim()),
            Cell::Number(value) | Cell::Time(value) if value.is_nan() => return self.codes.push(MISSING_CODE),
            Cell::Number(value) | Cell::Time(value) if value.is_infinite() => return self.push_text("inf"),
            Cell::Number(value) => (NUMBER_CODE, value),
            Cell::Time(value) => (TIME_CODE, value),
        };
        self.codes.push(code);
        self.typed.push(value);
    }

    /// Adds trimmed text.
    #[inline]
    pub fn push_text(&mut self, text: &str) {
        let code = self.code_of(text);
        self.codes.push(code);
    }

    /// The code of trimmed text. Two spellings of one accent have the same.
    #[inline]
    fn code_of(&mut self, text: &str) -> u32 {
        match self.texts.get_index_of(text) {
            Some(index) => index as u32,
            None if text.is_empty() => MISSING_CODE,
            None => self.texts.insert_full(compose(text).into_owned()).0 as u32,
        }
    }

    /// The cells at these places. Their texts are numbered as they come, unless `is_ordered`.
    pub fn take(mut self, places: impl Iterator<Item = Option<usize>>, is_ordered: bool) -> Self {
        self.spell_out();
        let code = |place: Option<usize>| place.map_or(MISSING_CODE, |place| self.codes[place]);
        let mut codes: Vec<u32> = places.map(code).collect();
        if is_ordered {
            return Self { codes, is_ordered, ..self };
        }
        let mut met = Vec::new();
        let mut recoded = vec![MISSING_CODE; self.texts.len()];
        for code in &mut codes {
            let Some(new) = recoded.get_mut(*code as usize) else { continue };
            if *new == MISSING_CODE {
                *new = met.len() as u32;
                met.push(*code as usize);
            }
            *code = *new;
        }
        Self { codes, texts: met.into_iter().map(|code| self.texts[code].clone()).collect(), ..Self::default() }
    }

    /// Turns numbers and times into their text.
    fn spell_out(&mut self) {
        let mut codes = std::mem::take(&mut self.codes);
        let typed_codes = codes.iter_mut().filter(|code| matches!(**code, NUMBER_CODE | TIME_CODE));
        for (value, code) in std::mem::take(&mut self.typed).into_iter().zip(typed_codes) {
            *code = self.code_of(&if *code == TIME_CODE { format_time(value) } else { value.to_string() });
        }
        self.codes = codes;
    }

    /// About how many bytes each further cell will take.
    pub fn cell_bytes(&self) -> usize {
        /// What a text takes beside its letters: its allocation, and its entry in the set.
        const TEXT_BYTES: usize = 56;
        let cells = self.len().max(1);
        // Texts that repeat even a little will soon all have been seen.
        let are_all_new = cells >= 1000 && self.texts.len() >= cells - cells / 100;
        let text_bytes = || TEXT_BYTES + self.texts.iter().take(1000).map(String::len).sum::<usize>() / 1000;
        size_of::<u32>() + size_of_val(&self.typed[..]) / cells + if are_all_new { text_bytes() } else { 0 }
    }

    pub fn reserve(&mut self, cells: usize) {
        self.codes.try_reserve_exact(cells.saturating_sub(self.len())).ok();
    }

    pub fn append(&mut self, later: Self) {
        let recoded: Vec<u32> = later.texts.into_iter().map(|text| self.texts.insert_full(text).0 as u32).collect();
        self.codes.extend(later.codes.iter().map(|&code| recoded.get(code as usize).copied().unwrap_or(code)));
        self.typed.extend(later.typed);
        self.is_ordered |= later.is_ordered;
        self.strings = self.strings.max(later.strings);
    }

    /// Counts the cells, leaving out those spelled as in `missing`. Stops early once most are known to be words.
    pub fn tally(&self, missing: &[String]) -> Tally {
        let (mut tally, mut copies) = (Tally::default(), vec![0; self.texts.len()]);
        for &code in &self.codes {
            match code {
                MISSING_CODE => {}
                NUMBER_CODE => tally.numbers += 1,
                TIME_CODE => tally.times += 1,
                _ => copies[code as usize] += 1,
            }
        }
        tally.fits = [tally.times; 3];
        tally.declared = self.is_ordered.then_some((ColumnKind::Category, Meaning::Ordered));
        let counted = self.texts.iter().zip(copies).filter(|&(text, copies)| copies > 0 && !missing.contains(text));
        for (text, copies) in counted {
            tally.add(text, copies, Reading::Text);
            if tally.words > 1000 && tally.words * 2 > self.len() {
                break;
            }
        }
        tally.are_labels = match self.strings {
            Strings::Untyped => false,
            Strings::Stored => tally.numbers > tally.words && self.has_one_number_twice(),
            Strings::Chosen => !self.is_blank() && !self.has_formatted_values(&tally),
        };
        tally
    }

    /// Whether the texts are dates, or numbers such as `$5` that only a string can hold.
    fn has_formatted_values(&self, tally: &Tally) -> bool {
        let is_formatted = |text: &String| match classify(text) {
            Class::Number(_) => text.parse::<f64>().is_err(),
            class => matches!(class, Class::Flagged(..) | Class::Suffixed(_) | Class::Time(_) | Class::Season(_)),
        };
        tally.words <= tally.numbers + tally.times + tally.seasons.count && self.texts.iter().any(is_formatted)
    }

    /// Whether two texts with fractions spell the same number.
    fn has_one_number_twice(&self) -> bool {
        let mut seen = HashSet::new();
        let values = self.texts.iter().filter_map(|text| text.parse::<f64>().ok());
        values.filter(|value| value.fract().abs() > 0.0).any(|value| !seen.insert(value.to_bits()))
    }

    /// What `read` makes of each cell that is text. It is called once for each distinct text.
    pub fn map_texts<T: Copy>(&self, read: impl Fn(&String) -> Option<T>) -> Vec<Option<T>> {
        let values: Vec<Option<T>> = self.texts.iter().map(read).collect();
        self.codes.iter().map(|&code| values.get(code as usize).copied().flatten()).collect()
    }

    /// Blanks the cells that are numbers with a suffix.
    pub fn blank_suffixed(&mut self) {
        let found = self.map_texts(|text| matches!(classify(text), Class::Suffixed(_)).then_some(MISSING_CODE));
        self.codes.iter_mut().zip(found).for_each(|(code, blank)| *code = blank.unwrap_or(*code));
    }

    /// The cells as numbers or times, with NaN for the others.
    pub fn into_values(mut self, reading: Reading, missing: &[String]) -> Vec<f64> {
        let wanted = if matches!(reading, Reading::Times(_)) { TIME_CODE } else { NUMBER_CODE };
        if self.codes.iter().all(|&code| code == wanted) {
            self.typed.shrink_to_fit();
            return self.typed;
        }
        let mut unused = Tally::default();
        let value = |text: &String| if missing.contains(text) { f64::NAN } else { unused.add(text, 1, reading) };
        let values: Vec<f64> = self.texts.iter().map(value).collect();
        let mut typed = self.typed.into_iter();
        let value = |&code: &u32| match code {
            NUMBER_CODE | TIME_CODE => typed.next().filter(|_| code == wanted),
            _ => values.get(code as usize).copied(),
        };
        self.codes.iter().map(value).map(|value| value.unwrap_or(f64::NAN)).collect()
    }

    /// The cells as codes into distinct names, and the spellings that were taken as missing.
    ///
    /// With `usual_gaps`, spellings such as `NA` are missing as well as those in `missing`.
    pub fn into_codes(mut self, missing: &[String], usual_gaps: bool) -> (Vec<u32>, Vec<String>, Vec<String>) {
        self.spell_out();
        let mut codes = self.codes;
        // Beside the codes of other places, NA is Namibia or North America.
        let keeps_na =
            ["EU", "AF", "EMEA", "APAC", "ZA", "GB", "FR", "US"].iter().any(|code| self.texts.contains(*code));
        let (mut names, mut gaps, mut recoded) = (Vec::new(), Vec::new(), Vec::new());
        for text in self.texts {
            let is_gap =
                missing.contains(&text) || (usual_gaps && !(keeps_na && text == "NA") && is_missing_word(&text));
            recoded.push(if is_gap { MISSING_CODE } else { names.len() as u32 });
            if is_gap { &mut gaps } else { &mut names }.push(text);
        }
        if !gaps.is_empty() {
            codes.iter_mut().for_each(|code| *code = recoded.get(*code as usize).copied().unwrap_or(MISSING_CODE));
        }
        codes.shrink_to_fit();
        (codes, names, gaps)
    }
}
