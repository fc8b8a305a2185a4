//! The result of reading a file.

use serde::Serialize;

use super::{DataError, Graph, Hierarchy, Picture, Regions, Table};
use crate::message::Message;

/// What a file held.
#[derive(Debug)]
#[non_exhaustive]
pub enum Dataset {
    /// Rows and columns.
    Table(Table),
    /// Nodes and edges.
    Graph(Graph),
    /// Nodes inside nodes.
    Hierarchy(Hierarchy),
    /// Shapes on a map.
    Regions(Regions),
    /// Pixels.
    Image(Picture),
}

/// A file's data, and an account of how it was read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The data.
    pub dataset: Dataset,
    /// Whatever may make the data differ from what its author meant. Show these to the user.
    pub warnings: Vec<String>,
    /// What was worked out from the file rather than given.
    pub guesses: Vec<Guess>,
    /// Every line that is neither header nor data, in file order.
    pub skipped: Vec<SkippedLines>,
    /// The warnings as they were before they were put into words.
    pub(super) messages: Vec<Message>,
}

/// One decision that reading made.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Guess {
    /// What had to be decided, such as `delimiter`.
    pub what: String,
    /// The answer, such as `semicolon`.
    pub value: String,
    /// The command-line flag that overrides it.
    pub flag: &'static str,
}

/// A run of lines that were left out for one reason. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SkippedLines {
    /// The first line of the run.
    pub first: usize,
    /// The last line of the run.
    pub last: usize,
    /// Why they were left out.
    pub reason: &'static str,
}

impl From<Table> for Loaded {
    fn from(table: Table) -> Self {
        Self::of(Dataset::Table(table))
    }
}

impl Loaded {
    /// Data that came from no file.
    pub(crate) fn of(dataset: Dataset) -> Self {
        Self { dataset, warnings: Vec::new(), messages: Vec::new(), guesses: Vec::new(), skipped: Vec::new() }
    }

    pub(super) fn warning_of(self, messages: Vec<Message>) -> Self {
        Self { warnings: crate::message::texts(&messages), messages, ..self }
    }

    /// Its warnings for a front end to word, with any that a caller has added and none that it has taken away.
    pub(crate) fn messages(&self) -> Vec<Message> {
        let message = |warning: &String| self.messages.iter().find(|own| own.to_string() == *warning).cloned();
        self.warnings.iter().map(|warning| message(warning).unwrap_or_else(|| warning.as_str().into())).collect()
    }

    /// The data as a table: a graph's nodes, a hierarchy's leaves or the properties of regions. An image is an error.
    pub fn into_table(self) -> Result<Table, DataError> {
        match self.dataset {
            Dataset::Table(table) => Ok(table),
            Dataset::Graph(graph) => Ok(graph.nodes),
            Dataset::Hierarchy(hierarchy) => hierarchy.leaf_table(),
            Dataset::Regions(regions) => Ok(regions.properties),
            Dataset::Image(_) => Err(DataError::Invalid(
                "this is an image, but a table is needed, such as CSV, JSON, Parquet or a spreadsheet".to_owned(),
            )),
        }
    }
}
