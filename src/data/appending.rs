//! Adds rows to a table. The new rows are matched with its columns by name, and take on their types.

use std::borrow::Cow;

use indexmap::IndexSet;

use super::column::Meaning;
use super::error::{counted, quoted};
use super::{Column, ColumnKind, DataError, MISSING_CODE, Table};
use crate::message::Message;

/// Text with more different values than this is no category. The readers have the same limit.
const MOST_CATEGORIES: usize = 1000;
/// A column with no more categories than this keeps them all when rows are dropped, so that its axis stays as it is.
const LASTING_CATEGORIES: usize = 30;

impl Column {
    pub(crate) fn has_values(&self) -> bool {
        self.missing() < self.rows()
    }

    /// So many missing values, of this column's type.
    fn blank(&self, rows: usize) -> Self {
        match self.as_numbers() {
            Some(_) => self.with_values(self.name(), &vec![f64::NAN; rows]),
            None => Self::coded(self.name().into(), self.kind(), vec![MISSING_CODE; rows], Vec::new()),
        }
    }

    /// Its values in the type of `model`. One that cannot be converted becomes missing.
    fn converted_like(&self, model: &Self) -> Cow<'_, Self> {
        let are_both_text = self.as_numbers().is_none() && model.as_numbers().is_none();
        if are_both_text || self.kind() == model.kind() {
            return Cow::Borrowed(self);
        }
        let texts = (0..self.rows()).map(|row| self.text(row));
        let parse = |text: String| match model.kind() {
            ColumnKind::Time => model.parse_time(&text),
            _ => model.parse_number(&text),
        };
        Cow::Owned(match model.as_numbers() {
            Some(_) => {
                let values = Vec::from_iter(texts.map(|text| text.and_then(parse).unwrap_or(f64::NAN)));
                model.with_values(self.name(), &values)
            }
            None => Self::categories(self.name(), texts),
        })
    }

    /// The rows of all the parts in turn. The first part that has a value decides the type.
    fn joined(parts: &[&Self]) -> Self {
        let model = parts.iter().copied().find(|part| part.has_values()).unwrap_or(parts[0]);
        let parts = Vec::from_iter(parts.iter().map(|part| part.converted_like(model)));
        if model.as_numbers().is_some() { model.joined_numbers(&parts) } else { model.joined_codes(&parts) }
    }

    fn joined_numbers(&self, parts: &[Cow<Self>]) -> Self {
        let mut lists = parts.iter().filter_map(|part| part.as_numbers());
        let mut values = lists.next().cloned().unwrap_or_default();
        values.reserve(parts.iter().map(|part| part.rows()).sum());
        lists.for_each(|later| values.extend(&Vec::from_iter(later.iter())));
        let meaning = match self.meaning() {
            Meaning::Scattered(_) => Meaning::Zoned(self.clock()),
            Meaning::Periods(_) => {
                let mut periods = Vec::from_iter(parts.iter().flat_map(|part| part.periods().to_vec()));
                periods.sort_by(|a, b| a.0.total_cmp(&b.0));
                periods.dedup_by_key(|(start, _)| *start);
                Meaning::Periods(periods)
            }
            other => other.clone(),
        };
        Self::measured(self.name().into(), self.kind(), values).with_meaning(meaning)
    }

    /// New categories come after the old, so the old keep their codes and their order.
    fn joined_codes(&self, parts: &[Cow<Self>]) -> Self {
        let mut names = IndexSet::<&str, foldhash::fast::FixedState>::default();
        let mut codes = Vec::with_capacity(parts.iter().map(|part| part.rows()).sum());
        for (old_codes, old_names) in parts.iter().filter_map(|part| part.as_codes()) {
            let new_codes = Vec::from_iter(old_names.iter().map(|name| names.insert_full(name).0 as u32));
            codes.extend(old_codes.iter().map(|&code| new_codes.get(code as usize).copied().unwrap_or(MISSING_CODE)));
        }
        let kind = match names.len() {
            _ if self.is_ordered() => ColumnKind::Category,
            count if count > MOST_CATEGORIES => ColumnKind::Text,
            count if 2 * count <= codes.len() => ColumnKind::Category,
            _ => self.kind(),
        };
        let names = Vec::from_iter(names.into_iter().map(String::from));
        Self::coded(self.name().into(), kind, codes, names).with_meaning(self.meaning().clone())
    }
}

impl Table {
    /// Its rows with the columns of `model`, and a warning for whatever that loses. A column that it lacks is blank.
    pub(crate) fn fitted_to(&self, model: &Self) -> Result<(Self, Vec<Message>), DataError> {
        let named = |table: &'_ Self, name: &str| table.columns().iter().position(|column| column.name() == name);
        if self.columns().iter().all(|column| named(model, column.name()).is_none()) {
            let [given, wanted] = [self, model].map(|table| quoted(table.columns().iter().map(Column::name)));
            return Err(DataError::Invalid(format!(
                "the new rows have the columns {given}, but the data has {wanted}"
            )));
        }
        let mut warnings = Vec::new();
        let mut fit = |wanted: &Column| {
            let Some(given) = named(self, wanted.name()).map(|index| &self.columns()[index]) else {
                return wanted.blank(self.rows());
            };
            if !wanted.has_values() {
                return given.clone();
            }
            let converted = given.converted_like(wanted).into_owned();
            let is_lost = |&row: &usize| converted.text(row).is_none() && given.text(row).is_some();
            let lost = converted.missing() - given.missing();
            if let Some(example) = (0..self.rows()).filter(|_| lost > 0).find(is_lost).and_then(|row| given.text(row)) {
                let noun = if wanted.kind() == ColumnKind::Time { "date" } else { "number" };
                let cause = format!("{} counted as missing for not being a {noun}", counted(lost, "new value"));
                warnings.push(format!("column {:?}: {cause}, such as {example:?}", wanted.name()).into());
            }
            converted
        };
        let fitted = Self::new(model.columns().iter().map(&mut fit).collect())?;
        let is_extra = |column: &&Column| column.has_values() && named(model, column.name()).is_none();
        let extra = Vec::from_iter(self.columns().iter().filter(is_extra).map(Column::name));
        if !extra.is_empty() {
            warnings.push(format!("the data has no column {}, so the new rows join without it", quoted(&extra)).into());
        }
        Ok((fitted, warnings))
    }

    /// Its rows, and then those of tables that have been fitted to it.
    pub(crate) fn extended_by(&self, later: &[impl AsRef<Self>]) -> Self {
        self.mapped(|index, column| {
            let later = later.iter().map(|table| &table.as_ref().columns()[index]);
            Column::joined(&Vec::from_iter([column].into_iter().chain(later)))
        })
    }

    /// Just these rows, of which there must be one. A column of a few categories keeps them all.
    pub(crate) fn retaining(&self, rows: &[u32]) -> Self {
        self.mapped(|_, column| match column.as_codes() {
            Some((_, names)) if names.len() <= LASTING_CATEGORIES => column.picked(rows),
            _ => column.of_rows(rows),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::data::{ColumnKind, ReadOptions, Table, read_bytes};

    fn table(text: &str) -> Table {
        read_bytes("rows.csv", text.as_bytes(), &ReadOptions::default()).unwrap().into_table().unwrap()
    }

    fn texts(table: &Table, column: usize) -> Vec<String> {
        (0..table.rows()).map(|row| table.columns()[column].text(row).unwrap_or_default()).collect()
    }

    #[test]
    fn new_rows_are_matched_by_name_and_take_the_types_of_the_old() {
        let old = table("kind,size,note\nfir,1.5,\noak,2,\n");
        let (new, warnings) =
            table("size,extra,kind,note\nbig,1,7,dry\nhuge,2,8,wet\n4,3,9,\n").fitted_to(&old).unwrap();
        let all = old.extended_by(&[Arc::new(new)]);
        assert_eq!(texts(&all, 0), ["fir", "oak", "7", "8", "9"]);
        assert_eq!(texts(&all, 1), ["1.5", "2", "", "", "4"]);
        assert_eq!(texts(&all, 2), ["", "", "dry", "wet", ""], "a column with no value yet takes any type");
        assert_eq!((all.columns()[1].kind(), all.columns()[1].range()), (ColumnKind::Number, Some((1.5, 4.0))));
        let said = crate::message::texts(&warnings).join("\n");
        assert!(said.contains("2 new values") && said.contains("\"big\"") && said.contains("\"extra\""), "{said}");
    }

    #[test]
    fn rows_that_share_no_column_are_refused() {
        let error = table("a,b\n1,2\n").fitted_to(&table("x,y\n1,2\n")).unwrap_err().to_string();
        assert_eq!(error, r#"the new rows have the columns "a", "b", but the data has "x", "y""#);
    }
}
