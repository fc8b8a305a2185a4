//! Finds which of a file's first rows are the header: below any titles, and above the data.
//!
//! The rows further down show which columns hold numbers or dates. A header is a row that has words there instead.

use std::collections::HashSet;
use std::ops::Range;

use super::header;
use super::record::{Content, Record, usual_width};
use crate::data::number::without_flag;
use crate::data::read::typing::{Class, classify};
use crate::data::time::{compact_date, compact_month};
use crate::data::{DataError, limits};

const MOST_HEADER_ROWS: usize = 10;
/// How far down a second block may start and still be taken for the table.
const MOST_DETAIL_ROWS: usize = 40;
/// With fewer rows than this, the notes around a table could outvote it.
const FEW_ROWS: usize = 30;

/// The rows that may belong to the table, and what their columns hold.
pub(super) struct Candidates<'a> {
    /// Neither blank nor comments.
    pub rows: Vec<&'a Record>,
    pub width: usize,
    /// Rows that are far enough down, and full enough, to be data.
    pub typical: Vec<&'a Record>,
    pub contents: Vec<Content>,
    usual_fill: usize,
    spaced: bool,
}

/// How the cells of one row compare with the columns of numbers and dates.
#[derive(Clone, Copy, Default)]
struct Fit {
    values: usize,
    labels: usize,
}

/// Whether a number could be a year, a month such as 202401 or a date such as 20240131.
fn is_time(number: i64) -> bool {
    (1700..=2200).contains(&number) || compact_month(number as f64).or(compact_date(number as f64)).is_some()
}

fn touch(upper: &Record, lower: &Record) -> bool {
    upper.last_line + 1 == lower.first_line
}

fn is_key_and_value(row: &Record) -> bool {
    row.filled() <= 2 && row.first_filled().ends_with(':')
}

fn content_of(rows: &[&Record], column: usize) -> Content {
    let mut counts = [0; 4];
    rows.iter().for_each(|row| counts[Content::of(row.cell(column)) as usize] += 1);
    match counts {
        [0, 0, 0, _] => Content::Nothing,
        [numbers, times, words, _] if words > numbers + times => Content::Words,
        [numbers, times, ..] if times > numbers => Content::Time,
        _ => Content::Number,
    }
}

impl<'a> Candidates<'a> {
    pub fn new(records: &'a [Record], spaced: bool) -> Result<Self, DataError> {
        let width = usual_width(records);
        limits::COLUMNS.check(width)?;
        let rows: Vec<&Record> =
            records.iter().filter(|row| !row.is_blank() && !row.is_comment(width, spaced)).collect();
        if rows.is_empty() {
            return Err(DataError::NoRows);
        }
        let mut typical: Vec<&Record> = rows.iter().copied().filter(|row| row.cells.len() == width).collect();
        let mut fills: Vec<usize> = typical.iter().map(|row| row.filled()).filter(|&filled| filled > 1).collect();
        fills.sort_unstable();
        let usual_fill = if fills.len() > 1 { fills[fills.len() / 2] } else { 1 };
        typical.retain(|row| row.filled() >= usual_fill.min(2));
        if typical.len() < FEW_ROWS {
            let values = |block: &[&Record]| {
                block.iter().flat_map(|row| &row.cells).filter(|cell| Content::of(cell).is_value()).count()
            };
            let blocks = typical.chunk_by(|upper, lower| touch(upper, lower)).filter(|block| block.len() > 1);
            let richest = blocks.max_by_key(|block| values(block));
            if let Some(richest) = richest.filter(|block| values(block) * 2 > values(&typical)) {
                typical = richest.to_vec();
            }
        }
        let far_down = &typical[(typical.len() / 2).min(MOST_HEADER_ROWS)..];
        let content = |column: usize| match content_of(far_down, column) {
            // A column that is empty further down may still have numbers near the top.
            Content::Nothing => Some(content_of(typical.get(1..).unwrap_or_default(), column))
                .filter(|content| content.is_value())
                .unwrap_or(Content::Nothing),
            content => content,
        };
        let contents = (0..width).map(content).collect();
        Ok(Self { contents, typical: far_down.to_vec(), rows, width, usual_fill, spaced })
    }

    /// Which of the rows are the header. With none, the range is empty and at the first row of data.
    pub fn header(&self, starts_at_top: bool, count: Option<usize>) -> Range<usize> {
        let mut top = if starts_at_top { 0 } else { self.first_wide() };
        let row_above =
            |at: usize| at.checked_sub(1).map(|above| self.rows[above]).filter(|above| touch(above, self.rows[at]));
        if count == Some(0) || !self.is_header(top) {
            // Rows with many gaps are data too, and a header may name only some columns.
            let is_sparse_data =
                |row: &Record| self.is_data(row) && !is_key_and_value(row) && row.reach() <= self.width;
            while row_above(top).is_some_and(is_sparse_data) {
                top -= 1;
            }
            let is_sparse_header =
                |row: &Record| self.fit(row).labels > 0 && row.reach() > 1 && row.cells.len() == self.width;
            match count {
                None | Some(1..) if row_above(top).is_some_and(is_sparse_header) => top -= 1,
                None | Some(0) => return top..top,
                Some(_) => {}
            }
        }
        let mut end = top + 1;
        while end - top < MOST_HEADER_ROWS && end + 1 < self.rows.len() && self.continues_header(top..end) {
            end += 1;
        }
        let wants_more = |top: usize| {
            end - top < count.unwrap_or(MOST_HEADER_ROWS) && (count.is_some() || !self.names_every_column(top..end))
        };
        while wants_more(top) && row_above(top).is_some_and(|row| self.names_groups(row)) {
            top -= 1;
        }
        top..count.map_or(end, |count| top.saturating_add(count).min(self.rows.len()))
    }

    /// Whether nothing but their pattern tells this row's numbers from data.
    pub fn is_doubtful_header(&self, row: &Record) -> bool {
        matches!(self.fit(row), Fit { values: 1..=3, labels: 0 })
    }

    pub fn has_values(&self) -> bool {
        self.contents.iter().any(|content| content.is_value())
    }

    fn fit(&self, row: &Record) -> Fit {
        let mut fit = Fit::default();
        for (&column, cell) in self.contents.iter().zip(&row.cells).filter(|(column, _)| column.is_value()) {
            match Content::of(cell) {
                content if content == column => fit.values += 1,
                // These are the names of an axis and of elements more often than they are missing values.
                Content::Nothing if !["x", "X", "Na", "Nd"].contains(&cell.as_str()) => {}
                _ => fit.labels += 1,
            }
        }
        fit
    }

    fn is_data(&self, row: &Record) -> bool {
        matches!(self.fit(row), Fit { values: 1.., labels: 0 })
    }

    fn is_all_labels(&self, row: &Record) -> bool {
        matches!(self.fit(row), Fit { values: 0, labels: 1.. })
    }

    fn spans_the_table(&self, at: usize) -> bool {
        let row = self.rows[at];
        let is_full = row.filled() * 5 >= self.usual_fill * 3 && row.filled() >= self.usual_fill.min(2);
        let is_narrow =
            (row.cells.len() + 1 < self.width && row.filled() <= 2) || (row.cells.len() == 1 && self.width > 1);
        // A title falls into as many fields as it has words or commas.
        let header_follows =
            || self.rows.get(at + 1).is_some_and(|next| next.cells.len() == self.width && self.is_all_labels(next));
        let is_title =
            row.cells.len() != self.width && (header_follows() || (self.spaced && row.cells.len() > self.width));
        is_full && !is_narrow && !is_title && !is_key_and_value(row)
    }

    /// The first row that is as wide as the table. A short block of details with a header below it is passed over.
    fn first_wide(&self) -> usize {
        let first = (0..self.rows.len()).find(|&at| self.spans_the_table(at)).unwrap_or(0);
        let starts_anew = |&at: &usize| {
            let (row, above) = (self.rows[at], &self.rows[first..at]);
            let is_header = self.is_all_labels(row) && self.spans_the_table(at) && row.cells != above[0].cells;
            let follows_details = above.iter().all(|detail| detail.filled() <= 2)
                && above.iter().filter(|detail| self.is_data(detail)).count() * 2 <= above.len();
            let stands_out = !touch(self.rows[at - 1], row) || (above.len() > 1 && row.filled() > 2);
            is_header && follows_details && stands_out && self.rows.get(at + 1).is_some_and(|next| self.is_data(next))
        };
        (first + 1..self.rows.len().min(first + MOST_DETAIL_ROWS)).find(starts_anew).unwrap_or(first)
    }

    /// Whether a row names groups of columns. A title has one cell, at the left edge.
    fn names_groups(&self, row: &Record) -> bool {
        let left_edge = self.contents.iter().position(|&content| content != Content::Nothing).unwrap_or(0);
        row.reach() > left_edge + 1 && !is_key_and_value(row) && row.cells.len() * 2 >= self.width && !self.spaced
    }

    fn names_every_column(&self, rows: Range<usize>) -> bool {
        let name = |column: usize| self.rows[rows.clone()].iter().map(|row| row.cell(column)).collect::<Vec<_>>();
        let mut seen = HashSet::new();
        let mut names = (0..self.width).filter(|&column| self.contents[column] != Content::Nothing).map(name);
        names.all(|name| name.iter().any(|part| !part.is_empty()) && seen.insert(name))
    }

    fn is_header(&self, at: usize) -> bool {
        let row = self.rows[at];
        if self.has_values() {
            // "2020 (p)", "30 s" and "10k" are names, unless the next row has such cells too.
            let has_flag = |row: &Record| {
                row.cells.iter().any(|cell| matches!(classify(cell), Class::Flagged(..) | Class::Suffixed(_)))
            };
            let alone_has_flag = has_flag(row) && !self.rows[at + 1..].iter().take(20).any(|below| has_flag(below));
            return self.fit(row).labels > 0 || alone_has_flag || self.is_numbered_header(at);
        }
        // Among words alone, the first row is names unless its words come again as values.
        let others = self.rows[at + 1..].iter().filter(|other| other.cells != row.cells);
        let values: HashSet<&String> = others.flat_map(|other| &other.cells).collect();
        row.cells.iter().filter(|cell| !cell.is_empty() && values.contains(cell)).count() * 2 < row.filled()
    }

    /// A row's numbers in the columns of numbers, if they are all whole.
    fn whole_numbers(&self, row: &Record) -> Option<Vec<i64>> {
        let cells = self.contents.iter().zip(&row.cells);
        let numbers =
            cells.filter(|(column, cell)| **column == Content::Number && Content::of(cell) == Content::Number);
        let whole = |cell: &str| without_flag(cell).map_or(cell, |(value, _)| value).parse::<i32>().ok();
        numbers.map(|(_, cell)| whole(cell).map(i64::from)).collect()
    }

    /// Names that are numbers: times, or even steps such as 0, 1, 2, where the rows below are nothing of the kind.
    fn is_numbered_header(&self, at: usize) -> bool {
        let (row, below) = (self.rows[at], &self.rows[at + 1..self.rows.len().min(at + 21)]);
        let Some(numbers) = self.whole_numbers(row).filter(|numbers| !numbers.is_empty() && !below.is_empty()) else {
            return false;
        };
        let rarely_below = |test: fn(&[i64]) -> bool| {
            below.iter().filter(|row| self.whole_numbers(row).is_some_and(|numbers| test(&numbers))).count() * 2
                < below.len()
        };
        let are_times = |numbers: &[i64]| !numbers.is_empty() && numbers.iter().all(|&number| is_time(number));
        let step_evenly = |numbers: &[i64]| {
            numbers.len() > 2 && numbers[0] < numbers[1] && numbers.windows(3).all(|n| n[1] - n[0] == n[2] - n[1])
        };
        if are_times(&numbers) {
            let ordered = numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b);
            return (ordered || numbers.len() > 3) && rarely_below(are_times);
        }
        let stands_out = numbers.len() > 5
            || row.cell(0).is_empty()
            || self.is_all_labels(below[0])
            || below.iter().all(|row| self.whole_numbers(row).is_none());
        step_evenly(&numbers) && rarely_below(step_evenly) && stands_out
    }

    /// Whether the row below these rows of a header holds more names, or units.
    fn continues_header(&self, header: Range<usize>) -> bool {
        let (row, above) = (self.rows[header.end], self.rows[header.end - 1]);
        let Fit { values, labels } = self.fit(row);
        let below_numbers = self.is_numbered_header(header.end - 1);
        let names_are_lacking = !self.names_every_column(header.clone());
        if values > 0 {
            return names_are_lacking && !below_numbers && values > 1 && self.is_numbered_header(header.end);
        }
        let filled = || self.contents.iter().zip(&row.cells).filter(|(_, cell)| !cell.is_empty());
        let has_units =
            filled().any(|(column, cell)| column.is_value() && header::is_unit(cell) && !header::is_rule(cell));
        if has_units || filled().all(|(_, cell)| header::is_rule(cell)) {
            return true;
        }
        // One word among numbers may be a faulty value, so a row of names has to show more than that.
        let names_no_item = filled().all(|(column, cell)| column.is_value() || header::is_unit(cell)) && self.width > 1;
        let mut seen = HashSet::new();
        let mut measured = self.contents.iter().zip(&row.cells).filter(|(column, _)| column.is_value());
        let describes_each =
            labels > 1 && measured.all(|(_, cell)| Content::of(cell) == Content::Words && seen.insert(cell));
        let only_the_corner_lacks = above.cell(0).is_empty() && above.filled() + 1 == self.width;
        let gives_names = (names_are_lacking || below_numbers) && (labels > 1 || !only_the_corner_lacks);
        labels > 0 && (names_no_item || describes_each || gives_names)
    }
}
