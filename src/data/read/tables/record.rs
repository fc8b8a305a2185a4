//! A row from the top or bottom of a file, before it is known to be title, header, data or note.

use crate::data::read::typing::{Class, classify};

#[derive(Clone)]
pub(super) struct Record {
    /// Counted from 1.
    pub first_line: usize,
    pub last_line: usize,
    pub cells: Vec<String>,
}

/// What a cell or a column holds, as far as finding the table is concerned.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Number,
    Time,
    Words,
    Nothing,
}

impl Content {
    pub fn of(text: &str) -> Self {
        match classify(text) {
            Class::Number(_) | Class::Flagged(..) => Self::Number,
            Class::Suffixed(cell) if cell.is_unlikely() => Self::Words,
            Class::Suffixed(_) => Self::Number,
            Class::Time(_) | Class::Season(_) => Self::Time,
            Class::Word => Self::Words,
            Class::Blank | Class::Gap | Class::DoubtfulGap | Class::Fault => Self::Nothing,
        }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Time)
    }
}

impl Record {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// The number of cells up to the last one that is filled.
    pub fn reach(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn first_filled(&self) -> &str {
        self.cells.iter().find(|cell| !cell.is_empty()).map_or("", String::as_str)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }

    /// Whether it is a comment in a table of `width` columns. `#id,name` and `#ff0000,3` are not.
    pub fn is_comment(&self, width: usize, spaced: bool) -> bool {
        let first = self.cell(0);
        let stands_apart = first.starts_with("# ") && !first.starts_with("# of ") || first.starts_with("##");
        let is_full_row = self.cells.len() == width && self.filled() * 2 > width;
        has_comment_mark(first) && (spaced || stands_apart || !is_full_row)
    }
}

/// Whether the first field of a line starts as comments and code fences do.
pub(super) fn has_comment_mark(first: &str) -> bool {
    let marked = ["#", "%", "//", "```"].iter().any(|mark| first.starts_with(mark));
    marked && !matches!(classify(first), Class::Fault | Class::Number(_))
}

/// The value that occurs most, and how often. The larger wins a tie.
pub(super) fn commonest(values: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = std::collections::BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count)
}

/// The usual number of fields in a row.
pub(super) fn usual_width(records: &[Record]) -> usize {
    let rows = records.iter().filter(|record| !record.is_blank() && !record.is_comment(usize::MAX, false));
    // Full rows and rows with values get more votes, so that notes do not outvote a short table.
    let votes = |row: &Record| {
        row.filled().min(8) + row.cells.iter().take(8).filter(|cell| Content::of(cell).is_value()).count()
    };
    let ballots =
        rows.filter(|row| row.cells.len() > 1).flat_map(|row| std::iter::repeat_n(row.cells.len(), votes(row)));
    commonest(ballots).or_else(|| commonest(records.iter().map(|row| row.cells.len()))).map_or(1, |(width, _)| width)
}
