//! What every reader is given, and the account that it keeps.

use std::fmt::Display;

use indexmap::{IndexMap, IndexSet};

use super::typing::Style;
use crate::data::error::{listed, quoted};
use crate::data::{Clock, DataError, Dataset, Guess, Loaded, Mentions, Progress, ReadOptions, SkippedLines, compose};
use crate::message::Message;

/// The reason for skipping that needs no warning.
pub(super) const BLANK: &str = "blank";
pub(super) const ABOVE: &str = "above the table";
pub(super) const BELOW: &str = "below the table";
pub(super) const BESIDE_NAMES: &str = "units or groups beside the column names";
pub(super) const TOO_LONG: &str = "more fields than the table has columns";

/// A message about lines that were skipped for this reason, with the setting that would keep them.
pub(super) fn about_lines(cause: String, reason: &str) -> Message {
    match reason {
        ABOVE => message![cause; ReadOptions::skip_rows, " says how many there are"],
        BELOW => message![cause; ReadOptions::skip_footer, " says how many there are"],
        BESIDE_NAMES => message![cause; "check ", ReadOptions::header_rows],
        TOO_LONG => message![cause; "check ", ReadOptions::delimiter, " and the quoting"],
        _ => cause.into(),
    }
}

/// The reading of one file.
pub(super) struct Job<'a> {
    pub options: &'a ReadOptions,
    pub progress: &'a Progress,
    /// In lower case, and without any `.gz` or `.zst`.
    pub extension: String,
    /// Columns to keep exactly as written, because they hold ids.
    pub verbatim: Vec<String>,
    /// If it is given, the columns that it does not name may be left unread.
    pub used_columns: Option<Mentions>,
    /// That of the last table that was typed, for the dates in its header.
    pub style: Style,
    pub notes: Notes,
}

#[derive(Clone, Default)]
pub(super) struct Notes {
    pub warnings: Vec<Message>,
    pub guesses: Vec<Guess>,
    pub skipped: Lines,
    /// Every column that was typed, to check the names in the `types` option against.
    pub columns: IndexSet<String>,
    /// Some column holds instants, which the `time_zone` option applies to.
    pub has_clock: bool,
    /// The table had no header.
    pub unnamed: bool,
    /// The comments above the table speak of nodes and edges.
    pub mentions_graph: bool,
    /// How a delimited file is written, for reading the lines that are added to it.
    pub dialect: Option<super::tables::continued::Dialect>,
}

/// Runs of lines, each with a remark.
#[derive(Clone, Default)]
pub(super) struct Lines(Vec<SkippedLines>);

impl Lines {
    pub fn add(&mut self, first: usize, last: usize, reason: &'static str) {
        match self.0.last_mut() {
            Some(run) if run.reason == reason && run.last + 1 == first => run.last = last,
            _ => self.0.push(SkippedLines { first, last, reason }),
        }
    }

    /// Adds lines that were counted from `offset`.
    pub fn append(&mut self, other: Self, offset: usize) {
        other.0.into_iter().for_each(|run| self.add(run.first + offset, run.last + offset, run.reason));
    }

    pub fn count(&self, reason: &str) -> usize {
        self.0.iter().filter(|run| run.reason == reason).map(|run| run.last - run.first + 1).sum()
    }

    /// For each remark, its lines in words: "lines 1-4, 9".
    pub fn by_reason(&self) -> impl Iterator<Item = (&'static str, String)> {
        let mut groups: IndexMap<&str, Vec<&SkippedLines>> = IndexMap::new();
        self.0.iter().for_each(|run| groups.entry(run.reason).or_default().push(run));
        groups.into_iter().map(|(reason, runs)| {
            let noun = if runs.len() == 1 && runs[0].first == runs[0].last { "line" } else { "lines" };
            let span = |run: &&SkippedLines| {
                if run.first == run.last { run.first.to_string() } else { format!("{}-{}", run.first, run.last) }
            };
            (reason, format!("{noun} {}", listed(runs.iter().map(span))))
        })
    }
}

impl Notes {
    fn all_warnings(&self) -> Vec<Message> {
        let skipped = self.skipped.by_reason().filter(|(reason, _)| *reason != BLANK);
        let skipped = skipped.map(|(reason, lines)| about_lines(format!("skipped {lines}: {reason}"), reason));
        // The parts of a table may each give the same one.
        let by_text =
            IndexMap::<_, _>::from_iter(skipped.chain(self.warnings.clone()).map(|own| (own.to_string(), own)));
        by_text.into_values().collect()
    }
}

/// In lower case, and without that of any compression.
pub(super) fn extension_of(name: &str) -> String {
    let name = name.to_lowercase();
    let mut endings = name.rsplit('.').take(name.matches('.').count());
    endings.find(|ending| !["gz", "gzip", "zst", "zstd"].contains(ending)).unwrap_or_default().to_owned()
}

impl<'a> Job<'a> {
    pub fn new(name: &str, options: &'a ReadOptions, progress: &'a Progress) -> Self {
        Self {
            options,
            progress,
            extension: extension_of(name),
            verbatim: Vec::new(),
            used_columns: None,
            style: Style::default(),
            notes: Notes::default(),
        }
    }

    /// The clock that the `time_zone` option names.
    pub fn clock(&self) -> Option<Clock> {
        self.options.time_zone.as_ref()?.parse().ok()
    }

    /// Does a part of the work with another `sheet` option.
    pub fn with_sheet<T>(&mut self, sheet: Option<String>, work: impl FnOnce(&mut Job) -> T) -> T {
        let options = &ReadOptions { sheet, ..self.options.clone() };
        let (extension, verbatim) = (self.extension.clone(), self.verbatim.clone());
        let mut inner = Job {
            options,
            progress: self.progress,
            extension,
            verbatim,
            used_columns: self.used_columns.clone(),
            style: self.style,
            notes: std::mem::take(&mut self.notes),
        };
        let result = work(&mut inner);
        self.notes = inner.notes;
        result
    }

    pub fn warn(&mut self, warning: impl Into<Message>) {
        self.notes.warnings.push(warning.into());
    }

    pub fn guess(&mut self, what: impl Into<String>, value: impl Display, flag: &'static str) {
        let guess = Guess { what: what.into(), value: value.to_string(), flag };
        if !self.notes.guesses.contains(&guess) {
            self.notes.guesses.push(guess);
        }
    }

    /// Takes over the warnings about a second file.
    pub fn adopt(&mut self, notes: Notes, file: &str) {
        self.notes.warnings.extend(notes.all_warnings().into_iter().map(|warning| warning.within(file)));
        self.notes.columns.extend(notes.columns);
        self.notes.has_clock |= notes.has_clock;
    }

    /// Which of a file's sheets, layers or lists the `sheet` option names, if it is given.
    pub fn chosen_part(&self, what: &'static str, names: &[&str]) -> Result<Option<usize>, DataError> {
        let Some(wanted) = self.options.sheet.as_deref() else { return Ok(None) };
        let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
        let found = (names.iter().position(|name| *name == wanted))
            .or_else(|| names.iter().position(|name| compose(name.trim()).eq_ignore_ascii_case(&compose(wanted))))
            .or_else(by_number);
        found.map(Some).ok_or_else(|| DataError::unknown(what, wanted, names.iter().copied()))
    }

    /// Notes which of a file's parts was chosen without the `sheet` option. If there are others, `warning` is given.
    pub fn guess_part(&mut self, what: &str, chosen: &str, names: &[&str], warning: String) {
        self.guess(what, chosen, "--sheet");
        if names.len() > 1 {
            self.warn(message![warning; ReadOptions::sheet, " chooses among ", quoted(names)]);
        }
    }

    pub fn finish(mut self, dataset: Dataset) -> Result<Loaded, DataError> {
        let columns = &self.notes.columns;
        if let Some(name) = self.options.types.keys().find(|name| !columns.contains(*name)) {
            return Err(DataError::unknown("column", name, columns.iter().map(String::as_str)));
        }
        if self.options.time_zone.is_some() && !self.notes.has_clock {
            self.warn(message![
                ReadOptions::time_zone,
                " changes nothing here: no column has times with an offset or a zone"
            ]);
        }
        self.notes.skipped.0.sort_by_key(|run| run.first);
        let warnings = self.notes.all_warnings();
        Ok(Loaded { guesses: self.notes.guesses, skipped: self.notes.skipped.0, ..Loaded::of(dataset) }
            .warning_of(warnings))
    }
}
