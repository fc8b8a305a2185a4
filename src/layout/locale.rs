//! How a language writes numbers and the names of months and days.

use pure_rust_locales::locale_match;

/// The default is English.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Locale {
    decimal_point: &'static str,
    group_separator: &'static str,
    /// Whether digits above the thousands go in pairs, as in India.
    groups_pairs: bool,
    /// For thousands, millions, billions and trillions.
    suffixes: [&'static str; 4],
    /// The months from January and the days from Sunday, in short and in full.
    names: [&'static [&'static str]; 4],
}

const ENGLISH_SUFFIXES: [&str; 4] = ["k", "M", "B", "T"];

impl Default for Locale {
    fn default() -> Self {
        use pure_rust_locales::en_US::LC_TIME::{ABDAY, ABMON, DAY, MON};
        let names = [ABMON, MON, ABDAY, DAY];
        Self { decimal_point: ".", group_separator: ",", groups_pairs: false, suffixes: ENGLISH_SUFFIXES, names }
    }
}

impl std::str::FromStr for Locale {
    type Err = String;

    /// Reads `de-DE`, `de_DE.UTF-8`, or just `de`.
    fn from_str(text: &str) -> Result<Self, String> {
        let tag = text.trim().split('.').next().unwrap_or_default();
        let (language, country) = tag.split_once(['-', '_']).unwrap_or((tag, tag));
        let language = language.to_lowercase();
        let usual = [("en", "US"), ("ja", "JP"), ("zh", "CN"), ("ko", "KR"), ("sv", "SE"), ("da", "DK"), ("nb", "NO")];
        let usual = usual.into_iter().find(|(own, _)| *own == language && tag.len() == 2);
        let country = usual.map_or(country, |(_, country)| country).to_uppercase();
        let known = pure_rust_locales::Locale::try_from(format!("{language}_{country}").as_str())
            .map_err(|_| format!("there is no locale '{text}'; give a language and a country, such as de-DE"))?;
        Ok(Self {
            decimal_point: locale_match!(known => LC_NUMERIC::DECIMAL_POINT),
            group_separator: match locale_match!(known => LC_NUMERIC::THOUSANDS_SEP) {
                "" => "\u{202f}",
                own => own,
            },
            groups_pairs: locale_match!(known => LC_NUMERIC::GROUPING).starts_with(&[3, 2]),
            // In much of Europe a billion is a million millions, so its B would be misread.
            suffixes: match language.as_str() {
                "en" => ENGLISH_SUFFIXES,
                "de" => ["\u{a0}Tsd.", "\u{a0}Mio.", "\u{a0}Mrd.", "\u{a0}Bio."],
                "fr" => ["\u{a0}k", "\u{a0}M", "\u{a0}Md", "\u{a0}Bn"],
                _ => ["k", "M", "G", "T"],
            },
            names: [
                locale_match!(known => LC_TIME::ABMON),
                locale_match!(known => LC_TIME::MON),
                locale_match!(known => LC_TIME::ABDAY),
                locale_match!(known => LC_TIME::DAY),
            ],
        })
    }
}

impl Locale {
    /// The digits of a whole number, with its thousands set apart.
    pub(super) fn grouped(&self, digits: &str) -> String {
        let mut text = digits.to_owned();
        let stride = if self.groups_pairs { 2 } else { 3 };
        for at in (1..digits.len().saturating_sub(2)).rev().step_by(stride) {
            text.insert_str(at, self.group_separator);
        }
        text
    }

    pub(super) fn decimal_point(&self) -> &str {
        self.decimal_point
    }

    /// The name that `strftime` has for `%b`, `%B`, `%a` or `%A`. Months count from January, and days from Sunday.
    pub(super) fn name(&self, letter: char, index: usize) -> Option<&'static str> {
        self.names["bBaA".find(letter)?].get(index).copied()
    }

    /// Text that was written in English, with its numbers, months and days as this locale has them.
    pub fn translated(&self, english: String) -> String {
        if *self == Self::default() {
            return english;
        }
        let mut text = String::new();
        let mut rest = english.as_str();
        while let Some(first) = rest.chars().next() {
            let length_of = |is_part: fn(char) -> bool| rest.find(|own| !is_part(own)).unwrap_or(rest.len());
            let token = match first {
                '0'..='9' => rest[..length_of(|own| "0123456789,.".contains(own))].trim_end_matches([',', '.']),
                _ if first.is_alphabetic() => &rest[..length_of(char::is_alphabetic)],
                _ => &rest[..first.len_utf8()],
            };
            let follows_digit = text.ends_with(|own: char| own.is_ascii_digit());
            text += &if first.is_ascii_digit() { self.number(token) } else { self.word(token, follows_digit).into() };
            rest = &rest[token.len()..];
        }
        text
    }

    fn number(&self, english: &str) -> String {
        let (whole, decimals) = english.split_once('.').unwrap_or((english, ""));
        let whole = if whole.contains(',') { self.grouped(&whole.replace(',', "")) } else { whole.to_owned() };
        if decimals.is_empty() { whole } else { format!("{whole}{}{decimals}", self.decimal_point) }
    }

    fn word<'a>(&self, english: &'a str, follows_digit: bool) -> &'a str {
        let index_in = |words: &[&str]| words.iter().position(|own| *own == english);
        let suffix = index_in(&ENGLISH_SUFFIXES).filter(|_| follows_digit).map(|index| self.suffixes[index]);
        let mut lists = Self::default().names.into_iter().zip(self.names);
        suffix.or_else(|| lists.find_map(|(known, own)| own.get(index_in(known)?).copied())).unwrap_or(english)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_months_are_written_as_a_locale_has_them() {
        let translated = |tag: &str, text: &str| tag.parse::<Locale>().unwrap().translated(text.into());
        assert_eq!(translated("de-DE", "−1,234,567.5 of 2008, 1.2B."), "−1.234.567,5 of 2008, 1,2\u{a0}Mrd..");
        assert_eq!(translated("de", "Oct 2008"), "Okt 2008");
        assert_eq!(translated("en_IN.UTF-8", "12,345,678"), "1,23,45,678");
        assert!("xx-YY".parse::<Locale>().unwrap_err().contains("'xx-YY'"));
    }
}
