//! CSV and its relatives, read in parallel without holding the text.
//!
//! The top of the file gives the dialect and a first guess at each column's type. The body is then read a batch at
//! a time, each batch cut at line ends into pieces for the threads. A cut may fall inside a quoted field; that
//! shows when the piece before it ends somewhere else, and only then is the piece read again.
//!
//! Numbers and dates are converted at once, and tallied. If the tally of the whole column contradicts the guess,
//! a second pass reads just that column the right way.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use rayon::prelude::*;

use super::body::{self, Account, JOINED_ROWS, STRAY_QUOTE};
use super::delimiter;
use super::layout::{HEAD_RECORDS, Layout};
use super::record::{Record, has_comment_mark, usual_width};
use super::short_decimal::{self, ShortDecimal};
use super::split::{Extent, Splitter, next_line, whole_lines};
use crate::data::number::{self, Number};
use crate::data::read::job::Job;
use crate::data::read::source::{BLOCK_BYTES, Source};
use crate::data::read::typing::{self, Cells, Decision, Draft, Reading, Style, Tally};
use crate::data::{DataError, DecimalMark, Delimiter, ReadOptions, Table, limits};

/// Small enough for the text and its values to stay in a core's cache.
const PIECE_BYTES: usize = 256 << 10;
const PIECES_PER_THREAD: usize = 4;
/// The end of the file is read on one thread, so that notes below the table can be told from data.
const TAIL_BYTES: u64 = 32 << 10;

/// A place between two records.
#[derive(Clone, Copy, Default)]
struct Position {
    byte: u64,
    lines_before: usize,
}

/// Records in full, each with how far it reaches and whether it had a stray quote.
#[derive(Default)]
struct Excerpt {
    records: Vec<Record>,
    extents: Vec<Extent>,
}

/// What one pass reads.
struct Pass<'a> {
    layout: &'a Layout,
    delimiter: Delimiter,
    /// The top of the file escapes its quotes with backslashes.
    has_backslashes: bool,
    /// The columns, and how to read each.
    columns: Vec<(usize, Reading)>,
    missing: &'a [String],
}

/// A run of rows.
struct Rows {
    drafts: Vec<Draft>,
    account: Account,
    lines: usize,
}

/// Opens each of the files that a table is split into, in order, and gives it to its second argument.
pub(in crate::data::read) type EachPart<'a> =
    &'a dyn Fn(&mut Job, &mut dyn FnMut(&Source, &mut Job) -> Result<(), DataError>) -> Result<(), DataError>;

pub(in crate::data::read) fn read(source: &Source, job: &mut Job) -> Result<Table, DataError> {
    read_parts(source, &|job, read| read(source, job), job).map(|(table, _)| table)
}

/// Reads files that all start as `source` does, and says how many rows each has. Lines count on through all of them.
pub(in crate::data::read) fn read_parts(
    source: &Source,
    each_part: EachPart,
    job: &mut Job,
) -> Result<(Table, Vec<usize>), DataError> {
    let options = job.options;
    let (head, complete) = read_head(source, options.skip_rows.unwrap_or(0))?;
    let skipped = (0..options.skip_rows.unwrap_or(0).min(head.len())).fold(0, |at, _| next_line(head.as_bytes(), at));
    let delimiter = options.delimiter.or_else(|| delimiter::declared(&head));
    let delimiter = delimiter.unwrap_or_else(|| delimiter::detect(&head[skipped..], &job.extension));
    if options.delimiter.is_none() {
        job.guess("delimiter", delimiter, "--delimiter");
    }
    let splitter = Splitter { text: &head, delimiter, complete, has_backslashes: false };
    let most = HEAD_RECORDS.saturating_add(options.skip_rows.unwrap_or(0));
    let width = usual_width(&Excerpt::of(splitter, 0, None, most)?.records);
    let mut top = Excerpt::of(splitter, 0, Some(width), most)?;
    if delimiter::declared(&head).is_some() {
        top.records.iter_mut().take(1).for_each(|declaration| declaration.cells.clear());
    }
    let layout = Layout::find(&top.records, matches!(delimiter, Delimiter::Space | Delimiter::Aligned), job)?;
    let after = |at: usize| Position { byte: top.extents[at].next as u64, lines_before: top.records[at].last_line };
    let start = layout.start.checked_sub(1).map(after).unwrap_or_default();

    let header = head[..start.byte as usize].trim_end_matches(['\r', '\n']).as_bytes();
    let run = |pass: &Pass, job: &mut Job| {
        let mut rows = pass.no_rows(0);
        let mut counts = Vec::new();
        each_part(job, &mut |part, job| {
            if part.size() > 0 && part.head(header.len())? != header {
                return Err(DataError::invalid(message![
                    "its header is not that of the other parts";
                    "if they have none, pass ", ReadOptions::header_rows.with_value(0)
                ]));
            }
            let before = rows.account.rows;
            pass.read(part, start, &mut rows, job)?;
            counts.push(rows.account.rows - before);
            Ok(())
        })?;
        Ok::<_, DataError>((rows, counts))
    };

    let style = Style { is_continental: delimiter == Delimiter::Byte(b';'), date_order: None };
    let tally = |drafts: &[Draft], job: &Job| drafts.par_iter().map(|draft| draft.tally(job)).collect::<Vec<Tally>>();
    let has_backslashes = top.extents.iter().any(|extent| extent.needed_backslashes);
    let pass = |columns| Pass { layout: &layout, delimiter, has_backslashes, columns, missing: &options.missing };
    let as_written = pass((0..layout.width()).map(|column| (column, Reading::Text)).collect());
    let mut sample = as_written.no_rows(0);
    top.records[layout.start..].iter().for_each(|record| as_written.push(&mut sample, &record.cells, 0, 0));
    let guessed = typing::decide(&layout.names, &mut tally(&sample.drafts, job), style, job);

    let first_pass = pass(guessed.iter().map(|decision| decision.reading).enumerate().collect());
    let notes = job.notes.clone();
    let (Rows { mut drafts, mut account, .. }, counts) = run(&first_pass, job)?;
    let mut tallies = tally(&drafts, job);
    let decisions = typing::decide(&layout.names, &mut tallies, style, job);
    let is_misread = |&(at, wanted): &(usize, Reading)| {
        guessed[at].reading != Reading::Text && !tallies[at].agrees(guessed[at].reading, wanted)
    };
    let needed = |(decision, tally): (&Decision, &Tally)| {
        if typing::needs_its_text(tally) { Reading::Text } else { decision.reading }
    };
    let second_pass = pass(decisions.iter().zip(&tallies).map(needed).enumerate().filter(is_misread).collect());
    if !second_pass.columns.is_empty() {
        second_pass.columns.iter().for_each(|&(at, _)| drafts[at] = Draft::Written(Cells::default()));
        job.notes = notes;
        let (again, _) = run(&second_pass, job)?;
        second_pass.columns.iter().zip(again.drafts).for_each(|(&(at, _), draft)| drafts[at] = draft);
        account = again.account;
    }
    account.report(job)?;
    job.notes.dialect = Some(super::continued::Dialect::of(&layout, delimiter, has_backslashes));
    Ok((body::into_table(&layout, typing::finish(&layout.names, drafts, &tallies, &decisions, job))?, counts))
}

/// Enough whole lines from the top to judge by, and whether they are the whole file.
fn read_head(source: &Source, skipped_lines: usize) -> Result<(String, bool), DataError> {
    let mut wanted = BLOCK_BYTES / 4;
    loop {
        let mut bytes = source.head(wanted)?;
        let complete = bytes.len() as u64 == source.size();
        let lines = memchr::memchr2_iter(b'\n', b'\r', &bytes).count();
        let has_enough = lines / 2 > skipped_lines.saturating_add(50);
        if complete || has_enough || (lines > 4 && wanted as u64 > limits::LINE_BYTES.0) {
            bytes.truncate(if complete { bytes.len() } else { whole_lines(&bytes) });
            return Ok((String::from_utf8(bytes).map_err(|_| DataError::Encoding("UTF-8"))?, complete));
        }
        limits::LINE_BYTES.check(bytes.len() / (lines + 1))?;
        wanted *= 2;
    }
}

fn utf8(bytes: &[u8]) -> Result<&str, DataError> {
    std::str::from_utf8(bytes).map_err(|_| DataError::Encoding("UTF-8"))
}

impl Excerpt {
    /// The records of text that comes after `line` lines, up to `most` that are not comments.
    fn of(splitter: Splitter, mut line: usize, width: Option<usize>, mut most: usize) -> Result<Self, DataError> {
        let (mut excerpt, mut fields) = (Self::default(), Vec::new());
        let mut at = 0;
        while at < splitter.text.len() && most > 0 {
            let unfinished = |fields: &mut _| Splitter { complete: true, ..splitter }.record(at, width, fields);
            // A quote that never closes must not hide the rest of the sample.
            let extent = splitter
                .record(at, width, &mut fields)
                .or_else(|| (excerpt.records.len() < 50).then(|| unfinished(&mut fields))?);
            let Some(extent) = extent else { break };
            limits::COLUMNS.check(fields.len())?;
            most -= usize::from(!has_comment_mark(&fields[0]));
            let cells = fields.drain(..).map(Cow::into_owned).collect();
            excerpt.records.push(Record { first_line: line + 1, last_line: line + extent.lines, cells });
            (at, line) = (extent.next, line + extent.lines);
            excerpt.extents.push(extent);
        }
        Ok(excerpt)
    }
}

impl Pass<'_> {
    fn splitter<'t>(&self, text: &'t str, complete: bool) -> Splitter<'t> {
        Splitter { text, delimiter: self.delimiter, complete, has_backslashes: self.has_backslashes }
    }

    fn no_rows(&self, capacity: usize) -> Rows {
        let draft = |&(_, reading): &(usize, Reading)| match reading {
            Reading::Text => Draft::Written(Cells::default()),
            _ => Draft::Converted {
                packed: Default::default(),
                fresh: Vec::with_capacity(capacity),
                tally: Box::default(),
            },
        };
        Rows { drafts: self.columns.iter().map(draft).collect(), account: Account::default(), lines: 0 }
    }

    #[inline]
    fn push(&self, rows: &mut Rows, cells: &[impl AsRef<str>], first_line: usize, last_line: usize) {
        if !rows.account.admit(self.layout, cells, first_line, last_line) {
            return;
        }
        for (draft, &(column, reading)) in rows.drafts.iter_mut().zip(&self.columns) {
            let text = cells.get(column).map_or("", AsRef::as_ref);
            match draft {
                Draft::Written(cells) => cells.push_text(text),
                Draft::Converted { fresh, .. } if self.missing.iter().any(|gap| gap == text) => fresh.push(f64::NAN),
                Draft::Converted { fresh, tally, .. } => fresh.push(tally.add(text, 1, reading)),
            }
        }
    }

    /// The delimiter, if a line of nothing but plain numbers is sure to be a row of this pass.
    fn delimiter_of_numbers(&self) -> Option<u8> {
        let Delimiter::Byte(delimiter @ (b',' | b';' | b'\t' | b'|')) = self.delimiter else { return None };
        let numeric = self.columns.iter().filter(|(_, reading)| matches!(reading, Reading::Numbers(_))).count();
        let could_repeat_header = self.layout.header.first().is_some_and(|name| number::parse(name).is_some());
        (numeric == self.layout.width() && self.missing.is_empty() && !could_repeat_header).then_some(delimiter)
    }

    /// The fastest path: adds a line of short decimals, and returns its length. Any other line changes nothing.
    #[inline]
    fn push_short(rows: &mut Rows, line: &[u8], delimiter: u8, numbers: &mut [ShortDecimal]) -> Option<usize> {
        let (last, others) = numbers.split_last_mut()?;
        let (mut at, mut length);
        at = 0;
        for number in others {
            (*number, length) = short_decimal::leading(line.get(at..)?)?;
            at += length + 1;
            line.get(at - 1).filter(|&&next| next == delimiter)?;
        }
        (*last, length) = short_decimal::leading(line.get(at..)?)?;
        let end = match line.get(at + length..)? {
            [b'\n', ..] => at + length + 1,
            [b'\r', b'\n', ..] => at + length + 2,
            _ => return None,
        };
        for (draft, number) in rows.drafts.iter_mut().zip(numbers) {
            if let Draft::Converted { fresh, tally, .. } = draft {
                fresh.push(number.value);
                tally.add_with_point(number.value, number.needs_point, number.is_open);
            }
        }
        rows.lines += 1;
        rows.account.rows += 1;
        Some(end)
    }

    /// The fast path: adds a line of plain numbers without splitting it first, and returns its length.
    ///
    /// Any other line changes nothing, and is left to the splitter.
    #[inline]
    fn push_numbers<'t>(
        &self,
        rows: &mut Rows,
        line: &'t [u8],
        delimiter: u8,
        numbers: &mut Vec<(Number, &'t [u8])>,
    ) -> Option<usize> {
        let mut rest = line;
        numbers.clear();
        for remaining in (0..self.columns.len()).rev() {
            let (number, length) = number::leading(rest, delimiter != b',')?;
            numbers.push((number, &rest[..length]));
            rest = match (remaining, &rest[length..]) {
                (1.., [byte, rest @ ..]) if *byte == delimiter => rest,
                (0, [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..]) => rest,
                _ => return None,
            };
        }
        for ((draft, &(_, reading)), &(number, text)) in rows.drafts.iter_mut().zip(&self.columns).zip(&*numbers) {
            if let Draft::Converted { fresh, tally, .. } = draft {
                fresh.push(tally.add_number(text, number, 1, reading));
            }
        }
        rows.lines += 1;
        rows.account.rows += 1;
        Some(line.len() - rest.len())
    }

    /// Notes quoting that may have changed what the row on these lines says.
    fn check_quotes(&self, rows: &mut Rows, written: &str, extent: Extent, first_line: usize) {
        let last_line = first_line + extent.lines - 1;
        let Delimiter::Byte(delimiter) = self.delimiter else { return };
        let is_row = |line: &str| line.bytes().filter(|&byte| byte == delimiter).count() + 1 == self.layout.width();
        if extent.stray_quote {
            rows.account.mended.add(first_line, last_line, STRAY_QUOTE);
        } else if extent.lines > 1 && written.split(['\n', '\r']).filter(|line| !line.is_empty()).all(is_row) {
            rows.account.mended.add(first_line, last_line, JOINED_ROWS);
        }
    }

    /// The records that start within `range`, and where the last of them ends.
    fn piece(&self, splitter: Splitter, range: Range<usize>) -> (Rows, usize) {
        let expected =
            memchr::memchr_iter(b'\n', &splitter.text.as_bytes()[range.start.min(range.end)..range.end]).count();
        let mut rows = self.no_rows(expected.min(range.len() / self.layout.width()));
        let (mut at, mut fields, mut numbers) = (range.start, Vec::new(), Vec::new());
        let numeric = self.delimiter_of_numbers();
        let has_points = self.columns.iter().all(|&(_, reading)| reading == Reading::Numbers(DecimalMark::Point));
        let mut short = vec![ShortDecimal::default(); if has_points { self.columns.len() } else { 0 }];
        while at < range.end {
            let line = &splitter.text.as_bytes()[at..];
            let quickly = |delimiter| {
                Self::push_short(&mut rows, line, delimiter, &mut short)
                    .or_else(|| self.push_numbers(&mut rows, line, delimiter, &mut numbers))
            };
            if let Some(length) = numeric.and_then(quickly) {
                at += length;
                continue;
            }
            let Some(extent) = splitter.record(at, Some(self.layout.width()), &mut fields) else { break };
            let first_line = rows.lines + 1;
            rows.lines += extent.lines;
            let last_line = rows.lines;
            self.push(&mut rows, &fields, first_line, last_line);
            if extent.stray_quote || extent.lines > 1 {
                self.check_quotes(&mut rows, &splitter.text[at..extent.next], extent, first_line);
            }
            at = extent.next;
        }
        (rows, at)
    }

    /// Adds the records that start before `end` to `rows`, and returns how many bytes they took.
    fn batch(&self, splitter: Splitter, end: usize, rows: &mut Rows) -> usize {
        let piece_from = |start: usize| {
            (start < end).then(|| start..next_line(splitter.text.as_bytes(), (start + PIECE_BYTES).min(end - 1)))
        };
        let ranges = Vec::from_iter(std::iter::successors(piece_from(0), |last| piece_from(last.end)));
        let pieces: Vec<(Rows, usize)> = ranges.par_iter().map(|range| self.piece(splitter, range.clone())).collect();

        let mut parts: Vec<Vec<Draft>> = rows.drafts.iter().map(|_| Vec::new()).collect();
        let mut at = 0;
        for (range, guessed) in ranges.into_iter().zip(pieces) {
            let (piece, reached) = if range.start == at { guessed } else { self.piece(splitter, at..range.end) };
            rows.account.append(piece.account, rows.lines);
            rows.lines += piece.lines;
            parts.iter_mut().zip(piece.drafts).for_each(|(parts, draft)| parts.push(draft));
            at = reached;
            if reached < range.end {
                break;
            }
        }
        let append = |(draft, parts): (&mut Draft, Vec<Draft>)| parts.into_iter().for_each(|part| draft.append(part));
        rows.drafts.par_iter_mut().zip(parts).for_each(append);
        at
    }

    /// Adds the rows of a file from `start` on.
    fn read(&self, source: &Source, start: Position, rows: &mut Rows, job: &mut Job) -> Result<(), DataError> {
        let footer_room = (job.options.skip_footer.unwrap_or(0) as u64).saturating_mul(4096);
        let tail_start = source.size().saturating_sub(TAIL_BYTES.saturating_add(footer_room));
        let batch_bytes = PIECE_BYTES * PIECES_PER_THREAD * rayon::current_num_threads().min(32);
        let rows_before = rows.account.rows;
        rows.lines += start.lines_before;
        let (mut reader, mut buffer, mut byte) = (source.at(start.byte), Vec::new(), start.byte);
        job.progress.begin(source.size());
        let mut ahead = Vec::new();
        while byte < tail_start {
            let unread = source.size() - byte - buffer.len() as u64;
            let complete = unread == 0;
            let end = |text: &str| (tail_start - byte).min(text.len() as u64) as usize;
            let parse = || -> Result<usize, DataError> {
                let text = utf8(&buffer[..if complete { buffer.len() } else { whole_lines(&buffer) }])?;
                Ok(self.batch(self.splitter(text, complete), end(text), rows))
            };
            ahead.resize(unread.min(batch_bytes as u64) as usize, 0);
            let (used, read) = rayon::join(parse, || reader.read_exact(&mut ahead));
            let used = read.map_err(DataError::from).and(used)?;
            if byte == start.byte && used > 0 {
                // Room for the rest at the same rate: growing by doubling would copy, and overshoot.
                let expected = (rows.account.rows - rows_before) as f64 * (source.size() - byte) as f64 / used as f64;
                limits::check_table((expected / 4.0) as usize, self.layout.width())?;
                Draft::footprint(rows.drafts.iter(), rows_before + expected as usize).check(rows.account.rows)?;
                rows.drafts.iter_mut().for_each(|draft| draft.reserve(rows_before + (expected * 1.05) as usize));
            }
            buffer.drain(..used);
            byte += used as u64;
            job.progress.advance(used as u64);
            limits::LINE_BYTES.check(buffer.len().saturating_sub(footer_room as usize))?;
            limits::check_table(rows.account.rows, self.layout.width())?;
            buffer.extend_from_slice(&ahead);
        }

        reader.read_to_end(&mut buffer)?;
        let splitter = self.splitter(utf8(&buffer)?, true);
        let tail = Excerpt::of(splitter, rows.lines, Some(self.layout.width()), usize::MAX)?;
        let (kept, mut at) = (body::rows_above_footer(self.layout, &tail.records, job), 0);
        for (record, &extent) in tail.records[..kept].iter().zip(&tail.extents) {
            self.push(rows, &record.cells, record.first_line, record.last_line);
            self.check_quotes(rows, &splitter.text[at..extent.next], extent, record.first_line);
            at = extent.next;
        }
        rows.lines = tail.records.last().map_or(rows.lines, |record| record.last_line);
        Ok(())
    }
}
