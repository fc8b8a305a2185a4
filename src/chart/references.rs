//! Reference lines and bands, as the settings write them: `COL=VALUE#LABEL` and `COL=LO..HI#LABEL`.

use super::{Measure, Setting};
use crate::data::{Column, ColumnKind, Table};
use crate::quoting::{split_once, unquoted};
use crate::spec::ChartSpec;
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Reference {
    /// With the text that it was given as.
    pub setting: Setting,
    /// Those of the axes that it may lie on, the likeliest first. There are none for an axis of percentages.
    pub titles: Vec<String>,
    /// As they were written. Those of a line are the same, and an open end is empty.
    pub ends: [String; 2],
    pub is_band: bool,
    pub label: String,
}

pub(super) fn references(table: &Table, settings: &ChartSpec) -> Result<Vec<Reference>> {
    let given = [(ChartSpec::bands, &settings.bands), (ChartSpec::rules, &settings.rules)];
    let each = given.into_iter().flat_map(|(setting, texts)| texts.iter().map(move |text| (setting.clone(), text)));
    let each = each.filter(|(_, text)| !text.is_empty());
    each.map(|(setting, text)| parse(text, &setting, table).map_err(Error::blaming(setting))).collect()
}

fn parse(text: &str, setting: &Setting, table: &Table) -> Result<Reference> {
    let is_band = *setting == ChartSpec::bands;
    let misshapen = || Error::setting(format!("write '{text}' as {}", setting.declared.form));
    let (name, rest) = split_once(text, "=").ok_or_else(misshapen)?;
    let (values, label) = split_once(rest, "#").unwrap_or((rest, ""));
    let ends = if is_band { split_once(values, "..").ok_or_else(misshapen)? } else { (values, values) };
    let ends = [ends.0, ends.1].map(|end| unquoted(end).into_owned());
    if ends.iter().all(String::is_empty) {
        return Err(misshapen());
    }
    let measure = match Measure::named(table, name.trim()) {
        Err(_) if name.trim() == "percent" => None,
        measure => Some(measure?),
    };
    let counts = Column::numbers(name, Vec::new());
    let column = measure.and_then(|own| own.column).map_or(&counts, |own| &table.columns()[own]);
    for end in ends.iter().filter(|end| !end.is_empty()) {
        let (is_known, what) = match (column.kind(), column.as_codes()) {
            (_, Some((_, names))) => (names.contains(end), "one of the categories"),
            (ColumnKind::Time, _) => (column.parse_time(end).is_some(), "a time, like the values"),
            _ => (column.parse_number(end).is_some(), "a number, like the values"),
        };
        if !is_known {
            return Err(Error::setting(format!("'{end}' is not {what} of '{}'", column.name())));
        }
    }
    let titles = measure.map(|own| own.titles(table)).unwrap_or_default();
    Ok(Reference { setting: setting.clone().of_column(text), titles, ends, is_band, label: label.trim().into() })
}
