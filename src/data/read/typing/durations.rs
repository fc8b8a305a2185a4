//! Recognizes a column of text as times of day or as durations.
//!
//! `08:30` could be either, and in a duration it could be hours or minutes first. The other cells and the column's
//! name decide.

use super::is_placeholder;
use crate::data::column::Meaning;
use crate::data::table::plain_name;
use crate::data::time::time_of_day;
use crate::data::unit::{span, stopwatch};
use crate::data::{Column, ColumnKind, Unit};

const DURATION_NAMES: [&str; 10] =
    ["duration", "elapsed", "took", "length", "runtime", "pace", "laptime", "spent", "dauer", "durée"];
/// What else is written with a colon, as a word of the name.
const OTHER_NAMES: [&str; 8] = ["ratio", "score", "scale", "odds", "verse", "result", "dilution", "aspect"];

/// The column as seconds, if all of its values are. The flag says that `3:45` was taken for minutes and seconds.
pub(super) fn recognize(column: &Column) -> Option<(Column, bool)> {
    let (codes, labels) = column.as_codes()?;
    let read_all = |parse: &dyn Fn(&str) -> Option<f64>| -> Option<Vec<f64>> {
        let value = |label: &String| parse(label).or_else(|| is_placeholder(label).then_some(f64::NAN));
        labels.iter().map(value).collect::<Option<Vec<_>>>().filter(|values| values.iter().any(|value| !value.is_nan()))
    };
    let lower = column.name().to_lowercase();
    if lower.split(|letter: char| !letter.is_alphabetic()).any(|word| OTHER_NAMES.contains(&word)) {
        return None;
    }
    let name = plain_name(column.name());
    let names_a_duration = DURATION_NAMES.iter().any(|word| name.contains(word));
    let since_midnight = read_all(&|label| Some(time_of_day(label).filter(|_| !names_a_duration)? / 1000.0));
    let minutes_first = !name.contains("hour");
    let (unit, values) = match since_midnight {
        Some(values) if !labels.iter().any(|label| is_lap_time(label)) => (Unit::TimeOfDay, values),
        _ => (Unit::Duration, read_all(&|label| duration(label, minutes_first))?),
    };
    // "5m" and "20s" are as often metres and ages, so some cell has to show more than that.
    let is_telling = |label: &String| {
        label.contains(':')
            || label.contains("PT")
            || label.split(char::is_alphabetic).filter(|part| !part.is_empty()).count() > 1
    };
    let are_whole_days = || labels.iter().all(|label| label.ends_with(" days")) && names_a_duration;
    if !labels.iter().any(is_telling) && !are_whole_days() {
        return None;
    }
    let seconds: Vec<f64> = codes.iter().map(|&code| values.get(code as usize).copied().unwrap_or(f64::NAN)).collect();
    let column = Column::measured(column.name().to_owned(), ColumnKind::Number, seconds[..].into());
    let is_doubtful = unit == Unit::Duration && minutes_first && labels.iter().all(|label| colons(label) < 2);
    Some((column.with_meaning(Meaning::Measured(unit)), is_doubtful && labels.iter().any(|label| colons(label) == 1)))
}

fn colons(text: &str) -> usize {
    text.matches(':').count()
}

/// `1:23.456`, where only seconds can have the fraction.
fn is_lap_time(text: &str) -> bool {
    colons(text) == 1
        && text.split_once('.').is_some_and(|(_, rest)| rest.starts_with(|digit: char| digit.is_ascii_digit()))
}

fn duration(text: &str, minutes_first: bool) -> Option<f64> {
    if colons(text) == 1 && minutes_first && !text.contains(' ') {
        let (minutes, seconds) = text.split_once(':')?;
        let (sign, minutes) = minutes.strip_prefix('-').map_or(("", minutes), |rest| ("-", rest));
        let minutes: u16 = minutes.parse().ok().filter(|&minutes| minutes < 1000)?;
        return stopwatch(&format!("{sign}{}:{:02}:{seconds}", minutes / 60, minutes % 60));
    }
    stopwatch(text).or_else(|| span(text))
}
