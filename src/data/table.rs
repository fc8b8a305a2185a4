//! Columns of equal length.

use std::collections::HashSet;

use super::{Column, ColumnKind, DataError, DatePart, compose};
use crate::quoting;

/// The most categories that one axis can label.
const AXIS_CATEGORIES: usize = 30;

/// At least one row of at least one column, each with its own name.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) columns: Vec<Column>,
    /// A chart's table ends with a column for each of these.
    pub(super) date_parts: Vec<DatePart>,
    /// The names of its file's other columns, which nothing asked for. An error still suggests them.
    pub(super) unread: Vec<String>,
}

impl Table {
    /// Makes a table of columns that have the same length and different names.
    pub fn new(columns: Vec<Column>) -> Result<Self, DataError> {
        let rows = columns.first().map_or(0, Column::rows);
        let mut names = HashSet::new();
        for column in &columns {
            let (name, length) = (column.name(), column.rows());
            if length != rows {
                return Err(DataError::Invalid(format!("column {name:?} has {length} rows, but the first has {rows}")));
            }
            if !names.insert(name) {
                return Err(DataError::Invalid(format!("two columns are named {name:?}")));
            }
        }
        if rows == 0 {
            Err(DataError::NoRows)
        } else {
            Ok(Self { columns, date_parts: Vec::new(), unread: Vec::new() })
        }
    }

    /// How many rows there are.
    pub fn rows(&self) -> usize {
        // A moment leaves the columns that it does not show empty.
        self.columns.iter().map(Column::rows).find(|&rows| rows > 0).unwrap_or(0)
    }

    /// The columns, in file order.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Where the column of that name is. The name may be quoted as in CSV. The error for an unknown name gives the
    /// nearest match.
    pub fn index_of(&self, name: &str) -> Result<usize, DataError> {
        if let Some(index) = self.position(name) {
            return Ok(index);
        }
        let (part, source) = self.parse_date_part(name).ok_or_else(|| self.unknown(&quoting::unquoted(name)))??;
        let refusal = || DataError::Invalid(format!("a date part such as {name} cannot be used here; name a column"));
        self.position(&part.column_name(source.name())).ok_or_else(refusal)
    }

    /// The columns of a list such as `A,"B, net"`. A column that is called just as the whole list is written wins.
    pub(crate) fn indices_of(&self, list: &str) -> crate::Result<Vec<usize>> {
        let names = quoting::split(list, ",");
        match self.index_of(list) {
            Err(_) if names.len() > 1 => names.into_iter().map(|name| Ok(self.index_of(name)?)).collect(),
            whole => Ok(vec![whole?]),
        }
    }

    /// The column that is called just so, or else one whose name is written so with or without quotes.
    pub(super) fn position(&self, name: &str) -> Option<usize> {
        let names = || self.columns.iter().map(Column::name);
        let exactly = |wanted: &str| names().position(|known| known == wanted);
        exactly(name).or_else(|| {
            let name = compose(name);
            let bare = quoting::unquoted(&name);
            // A line break is hard to type, and headers lose theirs, so it matches a space where that leaves no doubt.
            let on_one_line = |name: &str| Vec::from_iter(name.replace("\\n", " ").split_whitespace()).join(" ");
            let has_break = |known: &str| [known, &bare].iter().any(|own| own.contains(['\n', '\r']));
            let is_meant = |known: &str| has_break(known) && on_one_line(known) == on_one_line(&bare);
            let broken = || names().position(is_meant).filter(|_| names().filter(|known| is_meant(known)).count() == 1);
            // A list has lost its quotes by now, even those that are part of a name.
            let with_quotes = || exactly(&quoting::quoted(&name));
            exactly(&name).or_else(|| exactly(&bare)).or_else(with_quotes).or_else(broken)
        })
    }

    pub(super) fn unknown(&self, name: &str) -> DataError {
        let read = self.own_columns().iter().map(Column::name);
        DataError::unknown("column", name, read.chain(self.unread.iter().map(String::as_str)))
    }

    /// The column with the earliest of these names, ignoring case, spaces and punctuation.
    pub(super) fn find(&self, names: &[&str]) -> Option<usize> {
        let plain: Vec<String> = self.columns.iter().map(|column| plain_name(column.name())).collect();
        names.iter().find_map(|name| plain.iter().position(|known| known == name))
    }

    /// Whether a column holds the row numbers that pandas and R write beside the data.
    pub(crate) fn is_index(&self, at: usize) -> bool {
        let column = &self.columns[at];
        let name = column.name();
        let Some((low, high)) = column.range().filter(|_| column.kind() == ColumnKind::Number) else { return false };
        let has_header = self.columns.get(1).is_some_and(|second| second.name() != "column 2");
        let is_unnamed =
            name.starts_with("__index_level_") || name.starts_with("Unnamed: 0") || (name == "column 1" && has_header);
        let counts_rows = ["index", "level_0"].contains(&name) && low == 0.0 && high + 1.0 == self.rows() as f64;
        let are_years = low >= 1800.0 && high <= 2200.0;
        (is_unnamed || counts_rows) && !are_years && low >= 0.0 && column.missing() == 0 && column.is_whole()
    }

    /// The columns that make sense as axes, and "name (reason)" for each of the others.
    pub(crate) fn default_columns(&self) -> (Vec<usize>, Vec<String>) {
        let reason =
            |(at, column)| if self.is_index(at) { Some("row index".to_owned()) } else { reason_to_leave_out(column) };
        let mut reasons: Vec<Option<String>> = self.own_columns().iter().enumerate().map(reason).collect();
        if reasons.iter().all(Option::is_some) {
            let has_values = |column: &Column| column.missing() < column.rows();
            let any_has_values = self.columns.iter().any(has_values);
            for (reason, column) in reasons.iter_mut().zip(&self.columns) {
                reason.take_if(|_| has_values(column) || !any_has_values);
            }
        }
        let kept = (0..reasons.len()).filter(|&index| reasons[index].is_none()).collect();
        let left_out = self.columns.iter().zip(reasons);
        (kept, left_out.filter_map(|(column, reason)| Some(format!("{} ({})", column.name(), reason?))).collect())
    }
}

fn reason_to_leave_out(column: &Column) -> Option<String> {
    if column.missing() == column.rows() {
        return Some("no values".to_owned());
    }
    let Some((_, names)) = column.as_codes() else {
        let is_identifier = column.kind() == ColumnKind::Number
            && names_an_identifier(column.name())
            && column.range().is_some_and(|(low, high)| low < high)
            && column.is_whole();
        return is_identifier.then(|| "identifiers".to_owned());
    };
    if column.kind() == ColumnKind::Category && names.len() <= AXIS_CATEGORIES {
        None
    } else if names.iter().all(|name| name.bytes().all(|byte| byte.is_ascii_digit())) {
        Some("identifiers".to_owned())
    } else if column.kind() == ColumnKind::Text {
        Some("text".to_owned())
    } else {
        Some(format!("{} categories", names.len()))
    }
}

/// A name in lower case, without spaces or punctuation.
pub(super) fn plain_name(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a column's name is like `id`, `user_id`, `CountyId` or `FIPS`.
pub(super) fn names_an_identifier(name: &str) -> bool {
    let last_word = name.rsplit([' ', '_', '-', '.']).next().unwrap_or(name).to_lowercase();
    let camel_case =
        ["Id", "ID"].iter().any(|end| name.strip_suffix(end).is_some_and(|s| s.ends_with(char::is_lowercase)));
    camel_case || ["id", "fips", "geoid", "zip", "zipcode", "isbn"].contains(&last_word.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn axes_leave_out_text_codes_and_empty_columns_with_a_reason() {
        let labels = |prefix: &'static str| (0..40).map(move |row| Some(format!("{prefix}{row}")));
        let table = Table::new(vec![
            Column::texts("name", labels("n")),
            Column::numbers("constant", vec![7.0; 40]),
            Column::texts("fips", labels("0")),
            Column::numbers("UserId", (0..40).map(f64::from).collect()),
            Column::categories("kind", [Some("a"); 40]),
            Column::categories("town", labels("t")),
            Column::numbers("empty", vec![f64::NAN; 40]),
        ]);
        let (kept, left_out) = table.unwrap().default_columns();
        assert_eq!(kept, [1, 4]);
        assert_eq!(
            left_out,
            ["name (text)", "fips (identifiers)", "UserId (identifiers)", "town (40 categories)", "empty (no values)"]
        );
    }

    #[test]
    fn text_is_drawn_where_there_is_nothing_else() {
        let table = Table::new(vec![Column::numbers("empty", vec![f64::NAN]), Column::texts("name", [Some("a")])]);
        assert_eq!(table.unwrap().default_columns(), (vec![1], vec!["empty (no values)".to_owned()]));
    }
}
