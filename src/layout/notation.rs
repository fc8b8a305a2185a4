//! How the user wants the values of one column or measure written: in a locale, and perhaps in a format of their own.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::number_format::NumberFormat;
use super::{Locale, Tick};
use crate::data::{Clock, Column, ColumnKind};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Notation {
    locale: Locale,
    format: Option<Arc<Format>>,
}

#[derive(Debug, PartialEq)]
struct Format {
    /// The text before the braces and after them.
    around: [String; 2],
    spec: Spec,
}

#[derive(Debug, PartialEq)]
enum Spec {
    Number(NumberFormat),
    /// A pattern of `strftime`.
    Time(String, Clock),
}

impl From<Locale> for Notation {
    fn from(locale: Locale) -> Self {
        Self { locale, format: None }
    }
}

/// `None` if the pattern is not one of `strftime`.
fn on_calendar(wall: f64, pattern: &str, locale: &Locale) -> Option<String> {
    let at = TimeZone::UTC.to_datetime(Timestamp::from_millisecond(wall as i64).ok()?);
    let (month, day) = (at.month() as usize - 1, at.weekday().to_sunday_zero_offset() as usize);
    let with_names = |part: &str| {
        [('b', month), ('B', month), ('a', day), ('A', day)]
            .into_iter()
            .fold(part.to_owned(), |own, (letter, index)| {
                own.replace(&format!("%{letter}"), locale.name(letter, index).unwrap_or_default())
            })
    };
    jiff::fmt::strtime::format(Vec::from_iter(pattern.split("%%").map(with_names)).join("%%"), at).ok()
}

impl Notation {
    /// Reads a format for the values of a column, or for counts if there is none.
    pub fn parse(text: &str, column: Option<&Column>, locale: Locale) -> Result<Self, String> {
        let braced = text.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)));
        let (before, (spec, after)) = braced.unwrap_or(("", (text, "")));
        let spec = match column.map(|column| (column, column.kind())) {
            Some((column, ColumnKind::Time)) if spec.contains('%') && on_calendar(0.0, spec, &locale).is_some() => {
                Spec::Time(spec.into(), column.clock())
            }
            Some((_, ColumnKind::Time)) => {
                return Err(format!("'{text}' is not a format for times; write it for strftime, such as %b %Y"));
            }
            None | Some((_, ColumnKind::Number)) => {
                // Python's habit, as in `{:.1f}`.
                let format = NumberFormat::parse(spec.strip_prefix(':').unwrap_or(spec));
                Spec::Number(format.ok_or_else(|| {
                    format!("'{text}' is not a format for numbers; write it like $,.0f, .1%, .2s or {{.1f}} kg")
                })?)
            }
            Some((column, _)) => return Err(format!("'{}' holds text, which takes no format", column.name())),
        };
        Ok(Self { locale, format: Some(Format { around: [before.into(), after.into()], spec }.into()) })
    }

    /// The same locale with no format, for what is not in the column's units.
    pub fn plain(&self) -> Self {
        self.locale.into()
    }

    /// A value in the user's format, or else its `usual` English text as the locale has it.
    pub fn write(&self, value: f64, usual: impl FnOnce() -> String) -> String {
        let Some(Format { around: [before, after], spec }) = self.format.as_deref().filter(|_| value.is_finite())
        else {
            return self.locale.translated(usual());
        };
        match spec {
            Spec::Number(format) if before.chars().count() == 1 => format.write(value, before, &self.locale) + after,
            Spec::Number(format) => format!("{before}{}{after}", format.write(value, "", &self.locale)),
            Spec::Time(pattern, clock) => {
                format!("{before}{}{after}", on_calendar(clock.wall(value), pattern, &self.locale).unwrap_or_default())
            }
        }
    }

    /// The same with as many more decimals as it takes not to round the value, up to three.
    pub fn write_exactly(&self, value: f64, usual: impl FnOnce() -> String) -> String {
        let finer = |more: usize| match self.format.as_deref() {
            Some(Format { around, spec: Spec::Number(format) }) => {
                let format = Format { around: around.clone(), spec: Spec::Number(format.finer(more)) };
                Self { locale: self.locale, format: Some(format.into()) }
            }
            _ => self.clone(),
        };
        (0..3).map(finer).find(|own| own.is_exact(value)).unwrap_or_else(|| finer(3)).write(value, usual)
    }

    /// Whether the text of a value means just that value: `{.0f}` cannot write 2.5, nor `%Y` July.
    fn is_exact(&self, value: f64) -> bool {
        match self.format.as_deref().map(|format| &format.spec) {
            Some(Spec::Number(format)) => (format.rounded(value) - value).abs() <= value.abs() * 1e-9,
            Some(Spec::Time(..)) => self.write(value, String::new) != self.write(value - 1.0, String::new),
            None => true,
        }
    }

    /// Rewrites the labels of ticks. One that the format would round loses its label, unless all would.
    pub fn relabel<'a>(&self, ticks: impl Iterator<Item = &'a mut Tick>) {
        let ticks = Vec::from_iter(ticks);
        let has_exact = ticks.iter().any(|tick| self.is_exact(tick.value));
        for tick in ticks {
            let label = self.write(tick.value, || std::mem::take(&mut tick.label));
            tick.label = if has_exact && !self.is_exact(tick.value) { String::new() } else { label };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_round_the_braces_is_kept_and_times_take_the_locale() {
        let german = "de-DE".parse().unwrap();
        let times = Column::times("day", Vec::new());
        let write = |text, column, value| Notation::parse(text, column, german).unwrap().write(value, String::new);
        assert_eq!(write("{,.1f} kg", None, 1234.56), "1.234,6 kg");
        assert_eq!(write("€{,.0f}", None, -5000.0), "−€5.000");
        assert_eq!(
            write("%A, %-d. %B %Y (100%%)", Some(&times), 1_222_819_200_000.0),
            "Mittwoch, 1. Oktober 2008 (100%)"
        );
        assert!(Notation::parse(".1f", Some(&times), german).unwrap_err().contains("strftime"));
    }

    #[test]
    fn a_tick_that_a_format_would_round_has_no_label() {
        let mut ticks = [2.0, 2.5, 3.0].map(|value| Tick { value, unit: 0.0, label: value.to_string() });
        Notation::parse("{.0f}%", None, Locale::default()).unwrap().relabel(ticks.iter_mut());
        assert_eq!(ticks.map(|tick| tick.label), ["2%", "", "3%"]);
    }
}
