//! Judges the rows below the header: data, rows to skip, and the notes and totals at the bottom.

use super::layout::Layout;
use super::record::{Content, Record, has_comment_mark};
use crate::data::read::job::{BELOW, BLANK, Job, Lines, TOO_LONG, about_lines};
use crate::data::{Column, DataError, ReadOptions, Table};

const SHORT: &str = "fewer fields than the table has columns, as in a truncated file; the rest count as missing";
pub(super) const STRAY_QUOTE: &str = "a stray quote was read as part of the text";
pub(super) const JOINED_ROWS: &str = "read as one row because of quotes, though each line looks like a row";
const NOTE_OPENINGS: [&str; 10] =
    ["source", "sources", "note", "notes", "footnotes", "quelle", "stand", "copyright", "generated", "exported"];
const TOTALS: [&str; 9] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "insgesamt", "totale", "totaal"];

/// What happened to the rows, by line.
#[derive(Default)]
pub(super) struct Account {
    pub skipped: Lines,
    /// Rows that were kept in spite of a fault.
    pub mended: Lines,
    pub rows: usize,
}

impl Account {
    /// Whether the row on these lines is data. Notes why if it is not.
    #[inline]
    pub fn admit(&mut self, layout: &Layout, cells: &[impl AsRef<str>], first_line: usize, last_line: usize) -> bool {
        let first = cells.first().map_or("", AsRef::as_ref);
        let is_ordinary = cells.len() == layout.width()
            && first.as_bytes().first().is_some_and(|byte| !b"#%/`".contains(byte))
            && layout.header.first().is_none_or(|name| name != first);
        if !is_ordinary {
            if let Some(reason) = reason_to_skip(layout, cells) {
                self.skipped.add(first_line, last_line, reason);
                return false;
            }
            if cells.len() < layout.needed {
                self.mended.add(first_line, last_line, SHORT);
            }
        }
        self.rows += 1;
        true
    }

    /// Adds rows whose lines were counted from `offset`.
    pub fn append(&mut self, later: Self, offset: usize) {
        self.skipped.append(later.skipped, offset);
        self.mended.append(later.mended, offset);
        self.rows += later.rows;
    }

    pub fn report(self, job: &mut Job) -> Result<(), DataError> {
        if self.skipped.count(TOO_LONG) > self.rows {
            let lines = self.skipped.by_reason().find(|(reason, _)| *reason == TOO_LONG).unwrap_or_default().1;
            return Err(DataError::invalid(about_lines(format!("most rows, on {lines}, have {TOO_LONG}"), TOO_LONG)));
        }
        job.notes.skipped.append(self.skipped, 0);
        self.mended.by_reason().for_each(|(fault, lines)| job.warn(format!("{lines}: {fault}")));
        Ok(())
    }
}

fn reason_to_skip(layout: &Layout, cells: &[impl AsRef<str>]) -> Option<&'static str> {
    let cells = || cells.iter().map(AsRef::as_ref);
    let (first, count, width) = (cells().next().unwrap_or_default(), cells().len(), layout.width());
    let filled = cells().filter(|cell| !cell.is_empty()).count();
    let among_values = layout.contents[0].is_value();
    if filled == 0 {
        Some(BLANK)
    } else if has_comment_mark(first) && (layout.spaced || among_values || count != width || first.starts_with("```")) {
        Some("a comment")
    } else if cells().skip(width).any(|cell| !cell.is_empty()) {
        Some(TOO_LONG)
    } else if (width > 1 || among_values) && cells().eq(layout.header.iter().map(String::as_str)) {
        Some("the header again")
    } else if count == 1 && layout.needed > 1 && !(among_values && Content::of(first).is_value()) {
        Some("text between the rows")
    } else {
        None
    }
}

/// How many of the last records are still part of the table. The others are noted as skipped.
pub(super) fn rows_above_footer(layout: &Layout, tail: &[Record], job: &mut Job) -> usize {
    let filled: Vec<usize> = (0..tail.len()).filter(|&at| !tail[at].is_blank()).collect();
    let end = match job.options.skip_footer {
        Some(0) => tail.len(),
        Some(count) => filled.get(filled.len().saturating_sub(count)).copied().unwrap_or(0),
        None => {
            let after_data = tail.iter().rposition(|record| is_surely_data(layout, record)).map_or(0, |last| last + 1);
            let starts_notes = |&at: &usize| is_note(layout, &tail[at], at > 0 && tail[at - 1].is_blank());
            let end = filled.iter().copied().filter(|&at| at >= after_data).find(starts_notes).unwrap_or(tail.len());
            let end = above_total(layout, &tail[..end], job);
            job.guess("rows below the table", filled.iter().filter(|&&at| at >= end).count(), "--skip-footer");
            end
        }
    };
    for record in &tail[end..] {
        job.notes.skipped.add(record.first_line, record.last_line, if record.is_blank() { BLANK } else { BELOW });
    }
    end
}

fn opens_like_a_note(text: &str) -> bool {
    let before_colon = text.split_once(':').map(|(opening, _)| opening.trim());
    text.starts_with('©')
        || before_colon.is_some_and(|opening| NOTE_OPENINGS.iter().any(|word| word.eq_ignore_ascii_case(opening)))
}

fn is_surely_data(layout: &Layout, record: &Record) -> bool {
    let fits = |column: usize| Content::of(record.cell(column)) == layout.contents[column];
    let mut measured = (0..layout.width()).filter(|&column| layout.contents[column].is_value()).peekable();
    let first_used = layout.contents.iter().position(|&content| content != Content::Nothing).unwrap_or(0);
    let is_full =
        record.cells.len() >= layout.needed && record.reach() <= layout.width() && record.filled() * 2 > layout.needed;
    // A footnote can start with its number, so a value in the first column proves little.
    let leads = measured.next_if_eq(&first_used);
    let looks_right = match measured.peek() {
        Some(_) => measured.any(fits),
        None => is_full && leads.is_none_or(fits),
    };
    looks_right && !opens_like_a_note(record.first_filled()) && !is_total(record)
}

fn is_note(layout: &Layout, record: &Record, after_gap: bool) -> bool {
    let text = record.first_filled();
    let column = record.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
    let among_values = layout.contents.get(column).is_some_and(|content| content.is_value());
    if opens_like_a_note(text) || has_comment_mark(text) {
        return true;
    }
    if Content::of(text) != Content::Words {
        return after_gap && record.cells.len() != layout.width() && record.filled() > 1;
    }
    let is_sentence = text.split_whitespace().count() > 3 && text.len() > layout.longest_label;
    let is_marked =
        text.starts_with(['*', '†', '(']) || text.contains(": ") || text.ends_with(':') || text.starts_with("__");
    match record.filled() {
        _ if layout.width() == 1 => among_values && (after_gap || is_sentence),
        1 => after_gap || is_sentence || is_marked || record.cells.len() == 1 || (among_values && column == 0),
        _ => is_sentence || (after_gap && (record.cells.len() != layout.width() || among_values)),
    }
}

fn is_total(row: &Record) -> bool {
    TOTALS.iter().any(|word| word.eq_ignore_ascii_case(row.first_filled().trim_end_matches(':')))
}

/// Warns of a last row of totals. It is left out only where its label would spoil a column of numbers or dates.
fn above_total(layout: &Layout, rows: &[Record], job: &mut Job) -> usize {
    let Some(last) = rows.iter().rposition(|row| !row.is_blank()).filter(|&last| last > 0) else { return rows.len() };
    if !is_total(&rows[last]) || rows[..last].iter().any(is_total) {
        return rows.len();
    }
    let column = rows[last].cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
    let left_out = layout.contents.get(column).is_some_and(|content| content.is_value());
    let cause = format!("line {} looks like a row of totals, and was ", rows[last].first_line);
    job.warn(match left_out {
        true => message![cause, "left out"],
        false => message![cause, "kept"; ReadOptions::skip_footer, " leaves it out"],
    });
    if left_out { last } else { rows.len() }
}

/// The table, without the nameless empty columns that margins and trailing delimiters leave.
pub(super) fn into_table(layout: &Layout, columns: Vec<Column>) -> Result<Table, DataError> {
    let kept =
        columns.into_iter().zip(&layout.named).filter(|(column, named)| **named || column.missing() < column.rows());
    Table::new(kept.map(|(column, _)| column).collect())
}
