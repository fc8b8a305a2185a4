//! The columns of a table, worked out from the top of its file.

use std::iter::repeat;
use std::ops::Range;

use super::boundary::Candidates;
use super::header;
use super::record::{Content, Record};
use crate::data::read::job::{ABOVE, BLANK, Job};
use crate::data::read::reshape::expects_edges;
use crate::data::read::typing::unique_names;
use crate::data::{DataError, ReadOptions, limits};

/// How many records from the top, besides comments, are enough to judge by.
pub(super) const HEAD_RECORDS: usize = 1000;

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
    /// The length of the longest first cell in a row of data.
    pub longest_label: usize,
    /// Fields are separated by white space.
    pub spaced: bool,
}

impl Layout {
    pub fn find(records: &[Record], spaced: bool, job: &mut Job) -> Result<Self, DataError> {
        let options = job.options;
        let eligible =
            &records[records.partition_point(|record| record.first_line <= options.skip_rows.unwrap_or(0))..];
        let candidates = Candidates::new(eligible, spaced)?;
        let (mut header_rows, data) = split_header(eligible, &candidates, spaced, job)?;

        let top_line = header_rows.first().unwrap_or(data[0]).first_line;
        let end_line = header_rows.last().map_or(top_line, |row| row.last_line + 1);
        let start = records.partition_point(|record| record.first_line < end_line);
        let is_above = |record: &&Record| !header_rows.iter().any(|row| row.first_line == record.first_line);
        for record in records[..start].iter().filter(is_above) {
            job.notes.skipped.add(record.first_line, record.last_line, if record.is_blank() { BLANK } else { ABOVE });
        }
        if options.skip_rows.is_none() {
            job.guess("lines above the table", top_line - 1, "--skip-rows");
        }
        if options.header_rows.is_none() {
            job.guess("header rows", header_rows.len(), "--header-rows");
            match header_rows.as_slice() {
                [] if expects_edges(job) => {}
                [] => job.warn(message![
                    "found no header, so the columns are numbered";
                    format!("if line {top_line} holds names, pass "), ReadOptions::header_rows.with_value(1)
                ]),
                [row] if candidates.is_doubtful_header(row) => job.warn(message![
                    format!("the numbers on line {top_line} were taken for names");
                    "if they are data, pass ", ReadOptions::header_rows.with_value(0)
                ]),
                _ => {}
            }
        }
        job.notes.unnamed = header_rows.is_empty();

        let width = header_rows.iter().map(Record::reach).fold(candidates.width, usize::max);
        limits::COLUMNS.check(width)?;
        let mut written = header::names(&header_rows, width, job);
        if header_rows.last().is_some_and(|row| row.cells.len() < width) {
            header::align_short(&mut written, &header_rows, data, job);
        }
        let last_named = written.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        Ok(Self {
            named: written.iter().map(|name| !name.is_empty()).collect(),
            needed: candidates.typical.iter().map(|row| row.reach()).fold(last_named, usize::max),
            names: unique_names(&written, job),
            contents: candidates.contents.iter().copied().chain(repeat(Content::Nothing)).take(width).collect(),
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

/// The rows of the header, which may come from a comment, and the rows below it, of which there is at least one.
fn split_header<'a>(
    records: &[Record],
    candidates: &'a Candidates,
    spaced: bool,
    job: &mut Job,
) -> Result<(Vec<Record>, &'a [&'a Record]), DataError> {
    let mut count = job.options.header_rows;
    let first = candidates.rows[0];
    job.notes.mentions_graph =
        records.iter().take_while(|record| record.first_line < first.first_line).any(header::mentions_graph);
    if spaced && expects_edges(job) && !candidates.has_values() && !header::names_edges(first) {
        // Pairs of names with spaces between them seldom have a header.
        count = count.or(Some(0));
    }
    let Range { start, end } = candidates.header(job.options.skip_rows.is_some(), count);
    let data = Some(&candidates.rows[end..]).filter(|data| !data.is_empty()).ok_or(DataError::NoRows)?;
    let mut rows: Vec<Record> = candidates.rows[start..end].iter().map(|&row| row.clone()).collect();
    if rows.is_empty() && job.options.header_rows.is_none() {
        let above = records.iter().rev().filter(|record| record.first_line < data[0].first_line && !record.is_blank());
        // A comment with units may follow the one with names.
        let comments = above.filter(|record| record.cells.iter().any(|cell| cell.contains(char::is_alphanumeric)));
        rows.extend(comments.take(2).map_while(|comment| header::in_comment(comment, candidates.width)));
        if rows.first().is_some_and(|lowest| !header::holds_units(lowest)) {
            rows.truncate(1);
        }
        rows.reverse();
    }
    Ok((rows, data))
}
