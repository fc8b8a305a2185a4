//! What rows are called, and which of them are followed.

use super::keys::key_name;
use super::{Chart, Legend, Symbol};
use crate::data::{Column, ColumnKind, Table};
use crate::layout::count;
use crate::marks::Color;
use crate::spec::ChartSpec;

/// Spells each column's name as the table does, however it was typed, so that names can be compared as text.
pub(super) fn spell_as_table(settings: &mut ChartSpec, table: &Table) {
    let ChartSpec { color, label, weight, split, time, key, columns, log, flip, facet, .. } = settings;
    let single = [color, label, weight, split, time, key].into_iter().flatten();
    for name in single.chain([columns, log, flip].into_iter().flatten()).chain(facet.iter_mut().flatten()) {
        if let Some(spelled) = table.column_name(name) {
            *name = spelled;
        }
    }
}

/// The column that best names the rows: one of text, or else one of too many categories for an axis.
pub(super) fn naming_column(table: &Table) -> Option<usize> {
    let (axes, _) = table.default_columns();
    let could_name = |(index, column): &(usize, &Column)| {
        column.kind() == ColumnKind::Text || (column.kind() == ColumnKind::Category && !axes.contains(index))
    };
    let rank = |column: &Column| {
        let name = column.name().to_lowercase();
        let is_called_so = matches!(name.as_str(), "name" | "label" | "title");
        let is_often_missing = column.missing() * 2 > table.rows();
        (!is_called_so, is_often_missing, name.ends_with("id"), column.kind() != ColumnKind::Text)
    };
    table
        .own_columns()
        .iter()
        .enumerate()
        .filter(could_name)
        .min_by_key(|(_, column)| rank(column))
        .map(|(index, _)| index)
}

impl Chart {
    pub fn name_of(&self, row: usize) -> String {
        self.name_of_file_row(self.file_row(row))
    }

    pub fn name_of_file_row(&self, row: usize) -> String {
        key_name(&self.structure.table, self.naming_columns(), row).unwrap_or_else(|| format!("Row {}", count(row)))
    }

    /// A file row's key, if its story has several files, in which the row may have other numbers.
    pub fn key_across_files(&self, row: usize) -> Option<String> {
        self.structure.is_one_of_several.then(|| key_name(&self.structure.table, &self.key, row)).flatten()
    }

    fn naming_columns(&self) -> &[usize] {
        if self.settings.label.is_none() && self.key.len() > 1 { &self.key } else { self.label.as_slice() }
    }

    /// What these rows are called, as the `label` of a table of values. Without names, they have their numbers.
    pub fn labels(&self, rows: &[u32]) -> Column {
        match self.label {
            Some(_) if self.naming_columns().len() > 1 => {
                Column::texts("label", rows.iter().map(|&row| Some(self.name_of(row as usize))))
            }
            Some(label) => self.column_at(label).of_rows(rows).renamed("label".into()),
            None => Column::numbers("label", rows.iter().map(|&row| self.file_row(row as usize) as f64).collect()),
        }
    }

    /// What follows the numbers of marks that are one row each: its `row` in the file, its `color`, and `estimated`.
    pub fn row_details(&self, rows: &[u32]) -> Vec<Column> {
        let source = |row: u32| self.whole_rows().map_or(row, |own| own[row as usize]);
        let numbers = rows.iter().map(|&row| self.whole().file_row(source(row) as usize) as f64).collect();
        let color = self.color_column().map(|column| self.column_at(column).of_rows(rows).renamed("color".into()));
        [Column::numbers("row", numbers)].into_iter().chain(color).chain(self.estimates(rows.chunks(1))).collect()
    }

    /// The names of these columns, and of those that name and colour the rows.
    pub fn names_with(&self, columns: impl IntoIterator<Item = usize>) -> Vec<String> {
        let columns = columns.into_iter().chain(self.label).chain(self.color_column());
        columns.map(|column| self.column_at(column).name().to_owned()).collect()
    }

    /// Each followed file row with its colour, the most important first.
    pub fn followed_file_rows(&self) -> Vec<(usize, Color)> {
        let pinned = self.settings.highlight.iter().enumerate().map(|(index, &row)| (row, self.inks.followed(index)));
        let mut rows: Vec<_> = pinned.collect();
        if let Some((row, _)) = self.hovered {
            let own = rows.iter().position(|&(pinned, _)| pinned == row).map(|at| rows.remove(at).1);
            rows.insert(0, (row, own.unwrap_or(self.inks.text)));
        }
        rows
    }

    /// Those of them that are kept, as the chart counts them.
    pub fn followed(&self) -> Vec<(usize, Color)> {
        self.followed_file_rows().into_iter().filter_map(|(row, color)| Some((self.row_of(row)?, color))).collect()
    }

    pub fn pinned(&self) -> Vec<usize> {
        self.settings.highlight.iter().filter_map(|&row| self.row_of(row)).collect()
    }

    pub fn followed_legend(&self) -> Option<Legend> {
        let kept = self.settings.highlight.iter().enumerate().filter(|&(_, &row)| self.row_of(row).is_some());
        let entries: Vec<_> =
            kept.map(|(index, &row)| (self.name_of_file_row(row), Symbol::Pin, self.inks.followed(index))).collect();
        (!entries.is_empty()).then(|| Legend::Symbols { title: "Following".into(), entries })
    }
}
