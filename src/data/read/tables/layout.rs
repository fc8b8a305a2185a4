//! Finds where a table starts: below any titles and comments, and below however many rows of names and units.
//!
//! The rows further down show which columns hold numbers or dates. A header is a row that has words there instead.

use std::collections::HashSet;
use std::ops::Range;

use super::header;
use super::record::{Content, Record, commonest};
use crate::data::read::job::{BLANK, Job};
use crate::data::read::typing::unique_names;
use crate::data::{DataError, limits};

/// How many records from the top, besides comments, are enough to judge by.
pub(super) const HEAD_RECORDS: usize = 1000;
const MOST_HEADER_ROWS: usize = 4;
/// How far down a second block may start and still be taken for the table.
const MOST_PREAMBLE_ROWS: usize = 40;
const ABOVE: &str = "above the table (--skip-rows)";

/// The columns of a table, and what its rows look like.
pub(super) struct Layout {
    pub names: Vec<String>,
    /// Whether the header gave each column its name.
    pub named: Vec<bool>,
    pub contents: Vec<Content>,
    /// A row with fewer fields than this lacks some.
    pub needed: usize,
    /// The first record below the header.
    pub start: usize,
    /// The last row of the header, to know it when it is repeated.
    pub header: Vec<String>,
    /// The length of a long first cell in a row of data.
    pub longest_label: usize,
    /// Fields are separated by white space.
    pub spaced: bool,
}

/// The rows that may belong to the table, and what their columns hold.
struct Candidates<'a> {
    /// Neither blank nor comments.
    rows: Vec<&'a Record>,
    width: usize,
    /// Rows that are far enough down, and full enough, to be data.
    typical: Vec<&'a Record>,
    contents: Vec<Content>,
    usual_fill: usize,
}

/// The usual number of fields in a row.
pub(super) fn usual_width(records: &[Record]) -> usize {
    let rows = || records.iter().filter(|record| !record.is_blank() && !record.is_comment(usize::MAX, false));
    // A row votes once for each field, so that many short notes do not outvote a few full rows.
    let votes = rows()
        .filter(|row| row.cells.len() > 1)
        .flat_map(|row| std::iter::repeat_n(row.cells.len(), row.filled().min(8)));
    commonest(votes).or_else(|| commonest(records.iter().map(|row| row.cells.len()))).map_or(1, |(width, _)| width)
}

impl Layout {
    pub fn find(records: &[Record], spaced: bool, job: &mut Job) -> Result<Self, DataError> {
        let options = job.options;
        let below = records.partition_point(|record| record.first_line <= options.skip_rows.unwrap_or(0));
        let candidates = Candidates::new(&records[below..], spaced)?;
        let Range { start: top, end } = candidates.header(options.skip_rows.is_some(), options.header_rows);
        let mut header_rows: Vec<Record> = candidates.rows[top..end].iter().map(|&row| row.clone()).collect();
        let first_data = candidates.rows.get(end).ok_or(DataError::NoRows)?;
        let top_line = candidates.rows[top].first_line;
        let comments = || records[below..].iter().filter(|record| record.first_line < top_line && !record.is_blank());
        job.notes.mentions_graph = comments().any(header::mentions_graph);
        if header_rows.is_empty() && options.header_rows.is_none() {
            header_rows
                .extend(comments().next_back().and_then(|comment| header::in_comment(comment, candidates.width)));
        }

        let top_line = header_rows.first().map_or(top_line, |row| row.first_line);
        let end_line = header_rows.last().map_or(first_data.first_line, |row| row.last_line + 1);
        let start = records.partition_point(|record| record.first_line < end_line);
        for record in &records[..start] {
            if !header_rows.iter().any(|row| row.first_line == record.first_line) {
                job.notes.skipped.add(
                    record.first_line,
                    record.last_line,
                    if record.is_blank() { BLANK } else { ABOVE },
                );
            }
        }
        if options.skip_rows.is_none() {
            job.guess("lines above the table", top_line - 1, "--skip-rows");
        }
        if options.header_rows.is_none() {
            job.guess("header rows", header_rows.len(), "--header-rows");
        }
        job.notes.unnamed = header_rows.is_empty();

        let width = header_rows.iter().map(Record::reach).fold(candidates.width, usize::max);
        limits::COLUMNS.check(width)?;
        let mut written = header::names(&header_rows, width, job);
        if header_rows.last().is_some_and(|row| row.cells.len() < width) {
            header::align_short(&mut written, &header_rows, &candidates.rows[end..], job);
        }
        let reach = candidates.typical.iter().map(|row| row.reach()).max().unwrap_or(0);
        let mut contents = candidates.contents;
        contents.resize(width, Content::Nothing);
        Ok(Self {
            named: written.iter().map(|name| !name.is_empty()).collect(),
            needed: written.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1).max(reach).min(width),
            names: unique_names(&written, job),
            contents,
            start,
            header: header_rows.pop().map(|row| row.cells).unwrap_or_default(),
            longest_label: candidates.typical.iter().map(|row| row.first_filled().len()).max().unwrap_or(0),
            spaced,
        })
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }
}

impl<'a> Candidates<'a> {
    fn new(records: &'a [Record], spaced: bool) -> Result<Self, DataError> {
        let width = usual_width(records);
        limits::COLUMNS.check(width)?;
        let rows: Vec<&Record> =
            records.iter().filter(|row| !row.is_blank() && !row.is_comment(width, spaced)).collect();
        if rows.is_empty() {
            return Err(DataError::NoRows);
        }
        let even = || rows.iter().copied().filter(|row| row.cells.len() == width);
        let mut fills: Vec<usize> = even().map(Record::filled).filter(|&filled| filled > 1).collect();
        fills.sort_unstable();
        let usual_fill = fills.get(fills.len() / 2).copied().filter(|_| fills.len() > 1).unwrap_or(1);
        let mut typical: Vec<&Record> = even().filter(|row| row.filled() >= usual_fill.min(2)).collect();
        typical.drain(..(typical.len() / 2).min(8));
        let content = |column: usize| {
            let mut counts = [0; 4];
            typical.iter().for_each(|row| counts[Content::of(row.cell(column)) as usize] += 1);
            match counts {
                [0, 0, 0, _] => Content::Nothing,
                [numbers, times, words, _] if words > numbers + times => Content::Words,
                [numbers, times, ..] if times > numbers => Content::Time,
                _ => Content::Number,
            }
        };
        let contents = (0..width).map(content).collect();
        Ok(Self { rows, width, typical, contents, usual_fill })
    }

    /// In the columns of numbers and dates: how many cells of a row fit their column, and how many are something else.
    fn fit(&self, row: &Record) -> (usize, usize) {
        let pairs = self.contents.iter().zip(&row.cells).filter(|(column, _)| column.is_value());
        pairs.fold((0, 0), |(values, labels), (&column, cell)| match Content::of(cell) {
            content if content == column => (values + 1, labels),
            // Single letters are names more often than they are missing values.
            Content::Nothing if !cell.eq_ignore_ascii_case("x") => (values, labels),
            _ => (values, labels + 1),
        })
    }

    fn is_data(&self, row: &Record) -> bool {
        matches!(self.fit(row), (1.., 0))
    }

    fn spans_the_table(&self, row: &Record) -> bool {
        let is_key_and_value = row.filled() == 2 && row.first_filled().ends_with(':');
        let enough = row.filled() * 5 >= self.usual_fill * 3 && row.filled() >= self.usual_fill.min(2);
        enough
            && !is_key_and_value
            && (row.cells.len() + 1 >= self.width || row.filled() > 2)
            && (row.cells.len() > 1 || self.width == 1)
    }

    fn touches(&self, upper: usize, lower: usize) -> bool {
        self.rows[upper].last_line + 1 == self.rows[lower].first_line
    }

    /// The first row that is as wide as the table. A short block of details, then a gap and a header, is passed over.
    fn first_wide(&self) -> usize {
        let first = self.rows.iter().position(|row| self.spans_the_table(row)).unwrap_or(0);
        let starts_anew = |&at: &usize| {
            let (row, above) = (self.rows[at], &self.rows[first..at]);
            let is_header =
                matches!(self.fit(row), (0, 1..)) && self.spans_the_table(row) && row.cells != above[0].cells;
            let follows_details = above.iter().filter(|row| self.is_data(row)).count() * 2 < above.len()
                && above.iter().all(|detail| detail.filled() <= 2);
            let leads_data = self.rows.get(at + 1).is_some_and(|next| self.is_data(next));
            is_header && follows_details && leads_data && (above.len() > 1 || !self.touches(at - 1, at)) && {
                !self.touches(at - 1, at) || row.filled() > 2
            }
        };
        (first + 1..self.rows.len().min(first + MOST_PREAMBLE_ROWS)).find(starts_anew).unwrap_or(first)
    }

    /// Which of the rows are the header. With none, the range is empty and at the first row of data.
    fn header(&self, starts_at_top: bool, count: Option<usize>) -> Range<usize> {
        let mut top = if starts_at_top { 0 } else { self.first_wide() };
        if count == Some(0) || !self.is_header(top) {
            // Rows with many gaps are data too, and a header may name only some columns.
            let is_sparse_data = |row: &Record| self.is_data(row) && !row.first_filled().ends_with(':');
            while top > 0 && self.touches(top - 1, top) && is_sparse_data(self.rows[top - 1]) {
                top -= 1;
            }
            let is_sparse_header =
                |row: &Record| self.fit(row).1 > 0 && row.reach() > 1 && row.cells.len() == self.width;
            match count {
                None | Some(1..) if top > 0 && is_sparse_header(self.rows[top - 1]) => top -= 1,
                None | Some(0) => return top..top,
                Some(_) => {}
            }
        }
        let mut end = top + 1;
        while end - top < MOST_HEADER_ROWS && end + 1 < self.rows.len() && self.continues_header(top, end) {
            end += 1;
        }
        let wants_more = |top: usize| match count {
            Some(count) => end - top < count,
            None => end - top < MOST_HEADER_ROWS && !self.names_every_column(top..end),
        };
        let is_group_row = |row: &Record| {
            row.filled() > 1
                || row.reach() > self.rows[end - 1].cells.iter().take_while(|cell| cell.is_empty()).count().max(1)
        };
        while top > 0
            && wants_more(top)
            && self.touches(top - 1, top)
            && is_group_row(self.rows[top - 1])
            && !self.is_sparse_detail(top - 1)
        {
            top -= 1;
        }
        top..count.map_or(end, |count| top.saturating_add(count).min(self.rows.len()))
    }

    /// A title or a "key: value" line rather than the names of groups of columns.
    fn is_sparse_detail(&self, at: usize) -> bool {
        self.rows[at].first_filled().ends_with(':') || self.rows[at].cells.len() * 2 < self.width
    }

    fn names_every_column(&self, rows: Range<usize>) -> bool {
        let name = |column: usize| self.rows[rows.clone()].iter().map(|row| row.cell(column)).collect::<Vec<_>>();
        let mut seen = HashSet::new();
        let mut used = (0..self.width).filter(|&column| self.contents[column] != Content::Nothing).map(name);
        used.all(|name| name.iter().any(|part| !part.is_empty()) && seen.insert(name))
    }

    fn is_header(&self, at: usize) -> bool {
        let row = self.rows[at];
        if !self.contents.iter().any(|content| content.is_value()) {
            // Among words alone, the first row is names unless its words come again as values.
            let others = self.rows[at + 1..].iter().filter(|other| other.cells != row.cells);
            let values: HashSet<&String> = others.flat_map(|other| &other.cells).collect();
            let recurring = row.cells.iter().filter(|cell| !cell.is_empty() && values.contains(cell)).count();
            return recurring * 2 < row.filled();
        }
        let names_an_empty_column = || {
            self.typical.len() > 8
                && self.fit(row).0 == 0
                && row.filled() == self.width
                && row.cells.iter().all(|cell| Content::of(cell) != Content::Number)
                && !self.rows[at + 1..].iter().any(|other| self.fit(other).0 == 0)
        };
        self.fit(row).1 > 0 || self.is_numbered_header(at) || names_an_empty_column()
    }

    /// Names that are numbers: years, or a count such as 0, 1, 2.
    fn is_numbered_header(&self, at: usize) -> bool {
        let row = self.rows[at];
        let whole_numbers = |row: &Record| -> Option<Vec<i64>> {
            let cells = self
                .contents
                .iter()
                .zip(&row.cells)
                .filter(|(column, cell)| **column == Content::Number && !cell.is_empty());
            cells
                .filter(|(_, cell)| Content::of(cell) != Content::Words)
                .map(|(_, cell)| cell.parse::<i32>().ok().map(i64::from))
                .collect()
        };
        let are_years =
            |numbers: &[i64]| !numbers.is_empty() && numbers.iter().all(|year| (1700..=2200).contains(year));
        let Some(numbers) = whole_numbers(row) else { return false };
        let later = || self.rows[at + 1..].iter().take(20).map(|row| whole_numbers(row));
        if at + 1 == self.rows.len() {
            return false;
        }
        if are_years(&numbers) {
            let ordered = numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b);
            return (ordered || numbers.len() > 3) && !later().any(|row| row.is_some_and(|row| are_years(&row)));
        }
        let counts_up = numbers.len() > 2 && numbers[0] <= 1 && numbers.is_sorted_by(|a, b| a + 1 == *b);
        let above_names = matches!(self.fit(self.rows[at + 1]), (0, 2..));
        counts_up && (above_names || numbers.len() > 7 || later().all(|row| row.is_none()) || row.cell(0).is_empty())
    }

    /// Whether the row at `at` holds more names, or units, for the header that starts at `top`.
    fn continues_header(&self, top: usize, at: usize) -> bool {
        let row = self.rows[at];
        let (values, labels) = self.fit(row);
        let incomplete = !self.names_every_column(top..at) || self.is_numbered_header(at - 1);
        if values > 0 {
            return incomplete
                && self.rows[at - 1].filled() < row.filled()
                && self.is_numbered_header(at)
                && !self.is_numbered_header(at - 1);
        }
        let filled = || self.contents.iter().zip(&row.cells).filter(|(_, cell)| !cell.is_empty());
        let is_rule = filled().all(|(_, cell)| cell.chars().all(|mark| "-=:+".contains(mark)));
        let leaves_words_blank = filled().all(|(column, cell)| column.is_value() || header::is_unit(cell));
        let has_words = self.contents.contains(&Content::Words);
        let has_units =
            filled().any(|(column, cell)| column.is_value() && header::is_unit(cell) && cell.as_str() != "-");
        let fills_a_gap = filled().count() >= self.rows[at - 1].filled() && !self.rows[at - 1].cell(0).is_empty()
            || labels > 1
            || self.rows[at - 1].filled() < self.width - 1;
        is_rule
            || has_units
            || (labels > 0
                && leaves_words_blank
                && (has_words || labels > 1 || row.cell(0).is_empty() || (incomplete && self.width > 1)))
            || (labels > 0 && incomplete && fills_a_gap)
    }
}
