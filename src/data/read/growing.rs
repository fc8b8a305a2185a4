//! Reads a file that grows: its first lines as any file is read, and then only the lines that are added.
//!
//! A few new lines say too little about their dialect and types. So whatever the first reading guessed is kept.

use std::fs::File;

use encoding_rs::{Encoding, UTF_8};

use super::job::Job;
use super::source::Source;
use super::tables::continued::Dialect;
use super::{Input, Parsed, format, json, reshaped, run};
use crate::data::error::counted;
use crate::data::{Column, ColumnKind, DataError, Dataset, DatasetKind, Loaded, Progress, ReadOptions, Table, Unit};
use crate::message::Message;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// A quote that is still open after so many bytes is a stray one, and no longer holds back the lines after it.
const LONGEST_QUOTED: usize = 1 << 16;
/// Enough of a file to tell its format by.
pub(crate) const HEAD_BYTES: usize = 1 << 16;

/// The whole lines that a file has at first.
pub(crate) enum FirstLines {
    /// With how many of its bytes they take.
    File(File, u64),
    Bytes(Vec<u8>),
}

/// How the lines of a file end.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lines {
    /// A line break between quotes is part of a field.
    Delimited,
    Json,
}

fn unfollowable(what: &str) -> DataError {
    DataError::Unsupported(format!("{what}, so it cannot be followed; only CSV, TSV and JSON Lines can"))
}

fn is_json_record(line: &[u8]) -> bool {
    line.trim_ascii_start().starts_with(b"{") && serde_json::from_slice::<serde::de::IgnoredAny>(line).is_ok()
}

impl Lines {
    /// From the first bytes of a file. A format that cannot grow by lines is refused.
    pub fn of(head: &[u8]) -> Result<Self, DataError> {
        if head.starts_with(format::GZIP) || format::is_zstd(head) {
            return Err(unfollowable("it is compressed"));
        }
        if format::by_signature(head)?.is_some() {
            return Err(unfollowable("it is not text"));
        }
        if super::encoding::wide(head).is_some() {
            return Err(DataError::Unsupported("text in UTF-16 cannot be followed; write it as UTF-8".into()));
        }
        let text = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(head).trim_ascii_start();
        match memchr::memchr(b'\n', text) {
            _ if !text.starts_with(b"{") => Ok(Self::Delimited),
            Some(end) if !is_json_record(&text[..end]) => Err(unfollowable("it is one JSON document")),
            _ => Ok(Self::Json),
        }
    }

    /// How many of these bytes are whole rows. They start at the start of a row.
    pub fn whole(self, bytes: &[u8]) -> usize {
        let after_break = |bytes: &[u8]| memchr::memrchr(b'\n', bytes).map_or(0, |at| at + 1);
        let mut end = 0;
        let mut at = 0;
        while let Some(quote) = memchr::memchr(b'"', &bytes[at..]).filter(|_| self == Self::Delimited) {
            let quote = at + quote;
            if let Some(line_break) = memchr::memrchr(b'\n', &bytes[at..quote]) {
                end = at + line_break + 1;
            }
            at = quote + 1;
            let before = bytes[..quote].iter().rfind(|&&byte| byte != b' ');
            if before.is_some_and(|byte| !b",;\t|\n".contains(byte)) {
                continue;
            }
            match closing_quote(&bytes[at..]) {
                Some(closing) => at += closing + 1,
                None if bytes.len() - at < LONGEST_QUOTED => return end,
                None => {}
            }
        }
        match after_break(&bytes[at..]) {
            0 => end,
            length => at + length,
        }
    }
}

/// Where the quote lies that closes a field. Two quotes in a row are one character of it.
fn closing_quote(field: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr(b'"', &field[at..])?;
        if field.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// JSON Lines as one list, which a reader cannot take for anything else. A line that is no record is left out.
fn json_list(text: &str, job: &mut Job) -> Option<String> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let (records, others): (Vec<&str>, Vec<&str>) = lines.partition(|line| is_json_record(line.as_bytes()));
    if let Some(example) = others.first() {
        let example = String::from_iter(example.chars().take(60));
        job.warn(format!("{} left out for not being a JSON record: {example:?}", counted(others.len(), "new line")));
    }
    (!records.is_empty()).then(|| format!("[{}]", records.join(",")))
}

/// Reads the lines that are added to one file.
pub(crate) struct GrowingReader {
    name: String,
    /// With what the first reading guessed.
    options: ReadOptions,
    encoding: &'static Encoding,
    /// `None` for JSON Lines.
    dialect: Option<Dialect>,
    /// The column of each field, which the header of a new file may have changed.
    order: Vec<usize>,
    /// The columns that hold text or categories.
    text_columns: Vec<String>,
}

impl GrowingReader {
    /// Reads the first lines. `name` appears in messages.
    pub fn start(
        name: &str,
        first: FirstLines,
        lines: Lines,
        options: &ReadOptions,
        progress: &Progress,
    ) -> Result<(Loaded, Self), DataError> {
        // The last lines of a file that grows are no footer.
        let options = ReadOptions { skip_footer: options.skip_footer.or(Some(0)), ..options.clone() };
        let mut reader = Self {
            name: name.into(),
            options: ReadOptions { kind: Some(DatasetKind::Table), ..options.composed() },
            encoding: UTF_8,
            dialect: None,
            order: Vec::new(),
            text_columns: Vec::new(),
        };
        let loaded = run(name, &options, progress, |job| {
            let mut source = match first {
                FirstLines::File(file, length) => Source::new(file, length),
                FirstLines::Bytes(bytes) => Source::in_memory(bytes),
            };
            if lines == Lines::Json && source.size() < HEAD_BYTES as u64 {
                let text = UTF_8.decode_with_bom_removal(&source.head(HEAD_BYTES)?).0.into_owned();
                source = Source::in_memory(json_list(&text, job).ok_or(DataError::Empty)?.into());
            }
            let (_, dataset) = Parsed::from(Input::File(source), job)?;
            reader.dialect = job.notes.dialect.clone();
            match &dataset {
                Dataset::Table(table) if lines == Lines::Json || reader.dialect.is_some() => reader.keep_types(table),
                _ => return Err(unfollowable("it does not hold a row on each line")),
            }
            reshaped(dataset, None, job)
        })?;
        if !matches!(loaded.dataset, Dataset::Table(_)) {
            let cause = format!("{name} holds a graph or a hierarchy, and only a table can be followed");
            return Err(DataError::invalid(message![cause; ReadOptions::kind.with_value("table"), " reads it as one"]));
        }
        reader.keep_guesses(&loaded);
        Ok((loaded, reader))
    }

    /// A column that has no value yet may still take any type.
    fn keep_types(&mut self, table: &Table) {
        for column in table.columns().iter().filter(|column| column.has_values()) {
            let name = column.name().to_owned();
            if self.text_columns.contains(&name) {
                continue;
            }
            match column.as_numbers() {
                None if !self.options.types.contains_key(&name) => self.text_columns.push(name),
                // Asked for numbers, the reader would not recognize a duration.
                Some(_) if column.unit() == Unit::Plain => _ = self.options.types.entry(name).or_insert(column.kind()),
                _ => {}
            }
        }
    }

    fn keep_guesses(&mut self, loaded: &Loaded) {
        use clap::ValueEnum;
        let guessed = |flag: &str| loaded.guesses.iter().find(|guess| guess.flag == flag).map(|guess| &*guess.value);
        let options = &mut self.options;
        options.decimal = options.decimal.or_else(|| ValueEnum::from_str(guessed("--decimal")?, true).ok());
        options.date_order = options.date_order.or_else(|| ValueEnum::from_str(guessed("--date-order")?, true).ok());
        let label = options.encoding.as_deref().or(guessed("--encoding"));
        self.encoding = label.and_then(|label| Encoding::for_label(label.as_bytes())).unwrap_or(self.encoding);
    }

    /// The rows of some whole lines, if they hold any, and a warning for each fault in them.
    pub fn read(&mut self, bytes: &[u8]) -> (Option<Table>, Vec<Message>) {
        let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        let (text, is_damaged) = self.encoding.decode_without_bom_handling(bytes);
        let (table, mut warnings) = match self.parse(&text) {
            Ok(parsed) => parsed,
            Err(error) => return (None, vec![error.message().within("some new lines were left out")]),
        };
        if is_damaged {
            warnings.push(format!("new bytes that are not {} were read as \u{fffd}", self.encoding.name()).into());
        }
        (table, warnings.into_iter().map(|warning| warning.within(&self.name)).collect())
    }

    fn parse(&mut self, text: &str) -> Result<(Option<Table>, Vec<Message>), DataError> {
        let mut order = self.order.clone();
        let mut warnings = Vec::new();
        let mut wide = None;
        let loaded = run(&self.name, &self.options, &Progress::default(), |job| {
            job.notes.columns.extend(job.options.types.keys().cloned());
            let table = match (&self.dialect, self.dialect.is_none().then(|| json_list(text, job)).flatten()) {
                (Some(dialect), _) => dialect.read(text, &mut order, job)?,
                (None, Some(list)) => Some(Loaded::of(json::read(&list, job)?).into_table()?),
                (None, None) => None,
            };
            warnings = std::mem::take(&mut job.notes.warnings);
            reshaped(Dataset::Table(wide.insert(table.ok_or(DataError::Empty)?).clone()), None, job)
        });
        warnings.retain(|warning| warning.severity != crate::message::Severity::Note);
        let Some(wide) = wide else {
            self.order = order;
            return match loaded {
                Err(DataError::InFile { cause, .. }) if !matches!(*cause, DataError::Empty) => {
                    Err(cause.in_file(&self.name))
                }
                _ => Ok((None, warnings)),
            };
        };
        // Codes such as 007 look like numbers in a few lines, and would lose their zeros.
        let is_misread = |column: &&Column| {
            column.as_numbers().is_some()
                && column.has_values()
                && self.text_columns.iter().any(|own| own == column.name())
        };
        let misread = Vec::from_iter(wide.columns().iter().filter(is_misread).map(|column| column.name().to_owned()));
        if !misread.is_empty() {
            self.text_columns.retain(|name| !misread.contains(name));
            self.options.types.extend(misread.into_iter().map(|name| (name, ColumnKind::Text)));
            return self.parse(text);
        }
        let loaded = loaded?;
        self.order = order;
        self.keep_types(&wide);
        Ok((Some(loaded.into_table()?), warnings))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rows of the later text, with their fields between bars, and the warnings.
    fn continued(first: &str, later: &str) -> (Vec<String>, String) {
        let lines = Lines::of(first.as_bytes()).unwrap();
        let first = FirstLines::Bytes(first.into());
        let (loaded, mut reader) =
            GrowingReader::start("log", first, lines, &ReadOptions::default(), &Progress::default()).unwrap();
        let (table, warnings) = reader.read(later.as_bytes());
        let table = table.unwrap().fitted_to(&loaded.into_table().unwrap()).unwrap().0;
        let fields = |row| Vec::from_iter(table.columns().iter().map(|column| column.text(row).unwrap_or_default()));
        ((0..table.rows()).map(|row| fields(row).join("|")).collect(), crate::message::texts(&warnings).join("\n"))
    }

    #[test]
    fn a_row_is_whole_only_once_its_line_has_ended_outside_quotes() {
        let rows = ["1,plain\n", "2,\"two\nlines, and \"\"quotes\"\"\n\"\n", "3,a 5\" nail\r\n", "4,\"Zoë\"\n"];
        let text = rows.concat();
        for length in 0..=text.len() {
            let ends = (0..=rows.len()).map(|count| rows[..count].concat().len());
            let expected = ends.filter(|&end| end <= length).max().unwrap();
            assert_eq!(Lines::Delimited.whole(&text.as_bytes()[..length]), expected, "after {length} bytes");
        }
        assert_eq!(Lines::Json.whole(b"{\"a\":1,\"b\n{\"a\":2}\n{\"a"), 18);
    }

    #[test]
    fn a_quote_that_never_closes_holds_back_only_so_much() {
        let text = format!("1,\"open\n{}", "2,plain\n".repeat(LONGEST_QUOTED / 8));
        assert_eq!(Lines::Delimited.whole(text.as_bytes()), text.len());
    }

    #[test]
    fn new_lines_are_read_as_the_first_were() {
        let first = "day;zip;price\n25/12/2024;A1;1.204,5\n26/12/2024;B2;3,25\n";
        assert_eq!(continued(first, "01/02/2025;7;1.500\n"), (vec!["2025-02-01|7|1500".into()], String::new()));
        assert_eq!(continued(first, "01/02/2025;1.50;2\n").0, ["2025-02-01|1.50|2"]);
        assert_eq!(continued(first, "price;day;zip\n2;01/02/2025;C3\n").0, ["2025-02-01|C3|2"]);
    }

    #[test]
    fn a_bad_line_is_quoted_and_the_others_are_read() {
        let (rows, said) = continued("x,y,z\n1,2,3\n", "4,5,6,7\n8,oops,9\nhello\n1,1\n2,2,2\n");
        assert_eq!(rows, ["8||9", "1|1|", "2|2|2"]);
        assert!(["\"4,5,6,7\"", "\"oops\"", "\"hello\"", "\"1,1\""].iter().all(|own| said.contains(own)), "{said}");
        let (rows, said) = continued("{\"x\":1,\"y\":\"a\"}\n", "{\"y\":\"b\"}\n{\"x\":\n{\"x\":3}\n");
        assert_eq!(rows, ["|b", "3|"]);
        assert!(said.contains("1 new line left out"), "{said}");
    }
}
