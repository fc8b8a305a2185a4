//! A table among cells that are already in memory: a sheet, or JSON rows of lists.

use super::body::{self, Account};
use super::layout::{HEAD_RECORDS, Layout};
use super::record::Record;
use crate::data::read::job::Job;
use crate::data::read::typing::{self, Cell, Cells};
use crate::data::{DataError, Table, limits};

/// How many rows from the bottom may be notes.
const TAIL_RECORDS: usize = 500;

/// Reads `count` rows, of which the first is on line `first_line`.
pub(in crate::data::read) fn read<'a>(
    count: usize,
    first_line: usize,
    row: impl Fn(usize) -> Vec<Cell<'a>>,
    job: &mut Job,
) -> Result<Table, DataError> {
    let record = |index: usize| {
        let cells = row(index).iter().map(|cell| cell.text().into_owned()).collect();
        Record { first_line: first_line + index, last_line: first_line + index, cells }
    };
    let head = count.min(HEAD_RECORDS.saturating_add(job.options.skip_rows.unwrap_or(0)));
    let layout = Layout::find(&(0..head).map(record).collect::<Vec<_>>(), false, job)?;
    limits::check_table(count, layout.width())?;
    let tail =
        count.saturating_sub(TAIL_RECORDS.saturating_add(job.options.skip_footer.unwrap_or(0))).max(layout.start);
    let end = tail + body::rows_above_footer(&layout, &(tail..count).map(record).collect::<Vec<_>>(), job);

    let mut columns: Vec<Cells> = layout.names.iter().map(|_| Cells::default()).collect();
    let mut account = Account::default();
    job.progress.begin(end as u64);
    for index in layout.start..end {
        let cells = row(index);
        let line = first_line + index;
        if account.admit(&layout, &cells.iter().map(Cell::text).collect::<Vec<_>>(), line, line) {
            columns.iter_mut().enumerate().for_each(|(at, column)| column.push(cells.get(at).unwrap_or(&Cell::BLANK)));
        }
        job.progress.advance(1);
    }
    account.report(job)?;
    body::into_table(&layout, typing::columns(&layout.names, columns, job))
}
