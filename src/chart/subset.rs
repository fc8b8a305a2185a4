//! The rows that the filters keep, as a table of their own, so that every scale and total follows them.

use std::sync::{Arc, OnceLock};

use super::{Chart, brushes, categories};
use crate::data::{Hierarchy, Table, rows_in, select};
use crate::layout::{CellFormat, counted};
use crate::marks::{Rows, Shared};
use crate::spec::{Brush, Categories, ChartSpec};
use crate::{Error, Result};

#[derive(Clone)]
pub(super) struct Subset {
    /// All the rows, with the columns that were asked for as categories.
    pub unfiltered: Arc<Table>,
    pub table: Arc<Table>,
    /// Each kept row's file row, in order. `None` if all are kept.
    pub rows: Option<Shared<u32>>,
    pub warnings: Vec<String>,
    asked: (Vec<Brush>, Vec<Categories>),
}

impl Subset {
    pub fn new(source: &Arc<Table>, settings: &ChartSpec, earlier: Option<&Self>) -> Result<Self> {
        let asked = (settings.filters.clone(), settings.categories.clone());
        if let Some(earlier) = earlier.filter(|earlier| earlier.asked == asked) {
            return Ok(earlier.clone());
        }
        let (unfiltered, warnings) = match earlier.filter(|earlier| earlier.asked.1 == asked.1) {
            Some(earlier) => (earlier.unfiltered.clone(), earlier.warnings.clone()),
            None => {
                let applied = categories::apply(source, &settings.categories);
                let (ordered, warnings) = applied.map_err(Error::blaming(ChartSpec::categories))?;
                (ordered.map_or_else(|| source.clone(), Arc::new), warnings)
            }
        };
        let rows = passing_rows(source, &unfiltered, &settings.filters).map_err(Error::blaming(ChartSpec::filters))?;
        let table = rows.as_ref().map_or_else(|| unfiltered.clone(), |rows| unfiltered.of_rows(rows).into());
        Ok(Self { unfiltered, table, rows, warnings, asked })
    }
}

/// The rows of a table as it was read that a chart's filters keep. `None` if they keep all.
pub(crate) fn kept_rows(table: &Table, settings: &ChartSpec) -> Result<Option<Shared<u32>>> {
    if settings.filters.is_empty() {
        return Ok(None);
    }
    let with_parts = table.with_date_parts(&settings.texts());
    let source = with_parts.as_ref().unwrap_or(table);
    let ordered = categories::apply(source, &settings.categories)?.0;
    passing_rows(source, ordered.as_ref().unwrap_or(source), &settings.filters)
}

/// `ordered` is the source with the columns that were asked for as categories.
fn passing_rows(source: &Table, ordered: &Table, filters: &[Brush]) -> Result<Option<Shared<u32>>> {
    if filters.is_empty() {
        return Ok(None);
    }
    // Categories compare in the order that was asked for, but numbers and times are still filtered by their values.
    let is_recoded =
        |index: usize| source.columns()[index].range().is_some() && ordered.columns()[index].range().is_none();
    let with_values =
        || ordered.mapped(|index, column| if is_recoded(index) { &source.columns()[index] } else { column }.clone());
    let with_values = (0..source.columns().len()).any(is_recoded).then(with_values);
    let table = with_values.as_ref().unwrap_or(ordered);
    let tests: Vec<_> = brushes::resolve(table, filters, "filter", false)?.into_iter().map(|(_, test)| test).collect();
    let rows: Shared<u32> = rows_in(&select(table, &tests)).map(|row| row as u32).collect();
    if !rows.is_empty() {
        return Ok((rows.len() < table.rows()).then_some(rows));
    }
    let keeps_none = |&column: &usize| {
        let own: Vec<_> = tests.iter().filter(|(index, test)| *index == column && test.is_simple()).cloned().collect();
        rows_in(&select(table, &own)).next().is_none()
    };
    let all = counted(table.rows(), "row");
    let Some(column) = tests.iter().map(|(column, _)| *column).find(keeps_none).map(|at| &table.columns()[at]) else {
        return Err(Error::setting(format!("the filters together leave no rows: none of the {all} passes them all")));
    };
    let format = CellFormat::of(column);
    let hint = |(min, max)| format!("; its values run from {} to {}", format.value(min), format.value(max));
    let range = column.range().map(hint).unwrap_or_default();
    Err(Error::setting(format!("the filter on '{}' leaves no rows of the {all}{range}", column.name())))
}

/// The row that each of so many file rows is.
fn inverted(kept: &[u32], count: usize) -> Vec<Option<u32>> {
    let mut rows = vec![None; count];
    kept.iter().zip(0..).for_each(|(&file_row, row)| rows[file_row as usize] = Some(row));
    rows
}

impl Chart {
    pub fn file_row(&self, row: usize) -> usize {
        self.subset.rows.as_ref().map_or(row, |rows| rows[row] as usize)
    }

    /// The row that a file row is, if it is kept.
    pub fn row_of(&self, file_row: usize) -> Option<usize> {
        match &self.subset.rows {
            Some(rows) => rows.binary_search(&u32::try_from(self.identity(file_row)).ok()?).ok(),
            None => (file_row < self.rows()).then_some(file_row),
        }
    }

    /// The same pieces by file row, which is how the rows of two charts are matched.
    pub fn by_file_row(&self, pieces: Rows) -> Rows {
        let Some(kept) = self.subset.rows.clone() else { return pieces };
        let count = self.structure.table.rows();
        let inverse = OnceLock::new();
        Rows::new(count, pieces.parts, pieces.crowding, move |file_row, part| {
            // A table of all the rows would cost more than the searches, if few are kept.
            let row = match kept.len() * 8 < count {
                true => kept.binary_search(&(file_row as u32)).ok()?,
                false => inverse.get_or_init(|| inverted(&kept, count))[file_row]? as usize,
            };
            pieces.piece(row, part)
        })
    }

    /// A graph's edges between the rows that are kept.
    pub fn edges(&self) -> Shared<[u32; 2]> {
        let edges = self.structure.graph.as_ref().map_or(&[][..], |graph| graph.edges());
        let Some(kept) = &self.subset.rows else { return edges.to_vec().into() };
        let rows = inverted(kept, self.structure.table.rows());
        edges.iter().filter_map(|&[from, to]| Some([rows[from as usize]?, rows[to as usize]?])).collect()
    }

    /// The data's own hierarchy, with the kept rows as its leaves.
    pub fn hierarchy(&self) -> Option<Arc<Hierarchy>> {
        let hierarchy = self.structure.hierarchy.as_ref()?;
        Some(self.subset.rows.as_ref().map_or_else(|| hierarchy.clone(), |rows| hierarchy.of_leaves(rows).into()))
    }
}
