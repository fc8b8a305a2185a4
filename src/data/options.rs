//! Overrides for everything that reading would otherwise guess.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{ColumnKind, DataError, compose};

settings! {
    /// How to read a file. Whatever is left at its default is guessed from the file.
    #[serde(default)]
    pub struct ReadOptions {
        /// The file's format, where its content and its extension mislead.
        pub format: Option<Format> => { topic: Topic::Reading, is_rare: true },
        /// Whether to read the data as a table, a graph or a hierarchy.
        pub kind: Option<DatasetKind> => { topic: Topic::Reading },
        /// A workbook's sheet, a file in a zip archive, a TopoJSON object or the JSON key that holds the records: its
        /// name, or its number from 1.
        pub sheet: Option<String> => { topic: Topic::Reading, form: "NAME", aliases: &["layer"] },
        /// The text encoding, such as `windows-1252` or `shift_jis`.
        pub encoding: Option<String> => { topic: Topic::Reading, form: "NAME", check: is_encoding, is_rare: true },
        /// What separates fields: one character, `tab`, `space`, `aligned` (two or more spaces) or `none`.
        pub delimiter: Option<Delimiter> => { topic: Topic::Reading, form: "CHARACTER", is_rare: true },
        /// How many lines lie above the table.
        pub skip_rows: Option<usize> => { topic: Topic::Reading, form: "N", is_rare: true },
        /// How many rows hold the column names; 0 if there are none.
        pub header_rows: Option<usize> => { topic: Topic::Reading, form: "N", is_rare: true },
        /// How many rows of notes or totals lie below the table, not counting blank ones.
        pub skip_footer: Option<usize> => { topic: Topic::Reading, form: "N", is_rare: true },
        /// The decimal mark.
        pub decimal: Option<DecimalMark> => { topic: Topic::Reading, form: "MARK", is_rare: true },
        /// The order of day, month and year in dates such as 03/04/2030.
        pub date_order: Option<DateOrder> => { topic: Topic::Reading, form: "ORDER", is_rare: true },
        /// The clock that times with an offset are shown and binned in, such as `Europe/Berlin`, `UTC` or `+09:00`. By
        /// default it is the file's own.
        pub time_zone: Option<String> => {
            topic: Topic::Reading, form: "ZONE", check: is_time_zone, is_rare: true, may_start_with_dash: true,
        },
        /// The columns of a wide table that each hold one time, as `FIRST..LAST`. They become `time` and `value`.
        pub time_columns: Option<String> => { topic: Topic::Reading, form: "FIRST..LAST" },
        /// The columns of a wide table that each hold one series, as `FIRST..LAST`. They become `series` and `value`.
        pub series_columns: Option<String> => { topic: Topic::Reading, form: "FIRST..LAST" },
        /// More spellings of a missing value, such as `-999`.
        pub missing: Vec<String> => { topic: Topic::Reading, form: "TEXT", is_rare: true },
        /// The types of columns: number, time, category or text.
        pub types: BTreeMap<String, ColumnKind> => { topic: Topic::Reading, form: "COL=TYPE", singular: "type" },
        /// A table of attributes for a graph's nodes.
        pub nodes: Option<PathBuf> => { topic: Topic::Reading, form: "FILE" },
        /// The column of an edge list where edges start.
        pub source_column: Option<String> => { topic: Topic::Reading, form: "COL", is_rare: true },
        /// The column of an edge list where edges end.
        pub target_column: Option<String> => { topic: Topic::Reading, form: "COL", is_rare: true },
        /// The column that identifies the nodes of a graph or a hierarchy.
        pub id_column: Option<String> => { topic: Topic::Reading, form: "COL", is_rare: true },
        /// Reads a hierarchy from this column, which has the id of each node's parent.
        pub parent_column: Option<String> => {
            topic: Topic::Reading, form: "COL", replaces: &["path_column", "group_by"], is_rare: true,
        },
        /// Reads a hierarchy from this column, which has each node's path from the root.
        pub path_column: Option<String> => { topic: Topic::Reading, form: "COL", replaces: &["group_by"], is_rare: true },
        /// What separates the steps of a path.
        pub path_separator: Option<String> => { topic: Topic::Reading, form: "TEXT", check: is_some_text, is_rare: true },
        /// Reads a hierarchy by grouping the rows on these columns, outermost first.
        pub group_by: Vec<String> => { topic: Topic::Reading, form: "COL,COL", check: is_some_text },
        /// The column or JSON key with the size of each node of a hierarchy.
        pub size_column: Option<String> => { topic: Topic::Reading, form: "COL", is_rare: true },
    }
}

fn is_encoding(label: &str) -> Result<(), String> {
    let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
    known.map(drop).ok_or_else(|| "give an encoding such as utf-8, utf-16le, windows-1252 or shift_jis".into())
}

fn is_time_zone(name: &str) -> Result<(), String> {
    name.parse::<super::Clock>().map(drop).map_err(|error| error.to_string())
}

fn is_some_text(text: &str) -> Result<(), String> {
    if text.is_empty() { Err("it cannot be empty".into()) } else { Ok(()) }
}

impl ReadOptions {
    /// The same, but a folder is read as a listing of its files even if they are the parts of a table.
    pub(crate) fn preferring_listing(&self, path: &Path) -> Self {
        let is_open = self.kind.is_none() && self.format.is_none() && path.is_dir();
        Self { kind: if is_open { Some(DatasetKind::Hierarchy) } else { self.kind }, ..self.clone() }
    }

    /// The same, with names spelled as those of a table are.
    pub(super) fn composed(&self) -> Self {
        let spelled = |text: &String| compose(text).into_owned();
        Self {
            missing: self.missing.iter().map(spelled).collect(),
            group_by: self.group_by.iter().map(spelled).collect(),
            size_column: self.size_column.as_ref().map(spelled),
            types: self.types.iter().map(|(name, &kind)| (spelled(name), kind)).collect(),
            ..self.clone()
        }
    }
}

choices! {
    /// A family of file formats. Gzip, zstd or zip around any of them is always recognized.
    Format {
        /// CSV, TSV or other delimited text.
        #[value(alias = "tsv")]
        Csv = "csv",
        /// JSON, JSON Lines, GeoJSON or TopoJSON.
        #[value(alias = "jsonl")]
        Json = "json",
        /// Apache Parquet.
        Parquet = "parquet",
        /// A workbook: xlsx, xlsb, xls or ods.
        Spreadsheet = "spreadsheet",
        /// GraphML, GEXF or SVG.
        Xml = "xml",
        /// Graph Modelling Language.
        Gml = "gml",
        /// A graph as lines of "n ID LABEL" and "e FROM TO".
        NodeEdge = "node-edge",
        /// PNG, JPEG, WebP, GIF, BMP or TIFF.
        Image = "image",
        /// An Arrow file or stream, also known as Feather.
        #[value(alias = "feather")]
        Arrow = "arrow",
    }
}

choices! {
    /// What a table or a JSON file can describe.
    DatasetKind {
        /// Rows and columns.
        Table = "table",
        /// Nodes and edges.
        Graph = "graph",
        /// Nodes inside nodes.
        Hierarchy = "hierarchy",
    }
}

choices! {
    /// What stands between a number's whole part and its fraction.
    DecimalMark {
        /// 1,234.5.
        #[value(alias = ".")]
        Point = "point",
        /// 1.234,5.
        #[value(alias = ",")]
        Comma = "comma",
    }
}

choices! {
    /// The order of the parts of a date that is written in digits alone.
    DateOrder {
        /// Day, month, year.
        Dmy = "dmy",
        /// Month, day, year.
        Mdy = "mdy",
        /// Year, month, day.
        Ymd = "ymd",
    }
}

/// What separates the fields of a line. As text it is one character, or a word such as `tab` or `space`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Delimiter {
    /// One ASCII character.
    Byte(u8),
    /// Any run of spaces and tabs.
    Space,
    /// Two or more spaces, or a tab, so that a field can hold single spaces.
    Aligned,
    /// Nothing: each line is one field.
    None,
}

impl crate::settings::Value for Delimiter {}

const DELIMITER_NAMES: [(&str, Delimiter); 7] = [
    ("comma", Delimiter::Byte(b',')),
    ("semicolon", Delimiter::Byte(b';')),
    ("tab", Delimiter::Byte(b'\t')),
    ("pipe", Delimiter::Byte(b'|')),
    ("space", Delimiter::Space),
    ("aligned", Delimiter::Aligned),
    ("none", Delimiter::None),
];

impl FromStr for Delimiter {
    type Err = DataError;

    fn from_str(text: &str) -> Result<Self, DataError> {
        match (DELIMITER_NAMES.iter().find(|(name, _)| *name == text), text.as_bytes()) {
            (Some(&(_, delimiter)), _) => Ok(delimiter),
            (_, b"\\t") => Ok(Self::Byte(b'\t')),
            (_, b" ") => Ok(Self::Space),
            (_, &[byte]) if !b"\"\r\n".contains(&byte) => Ok(Self::Byte(byte)),
            _ => {
                let names = DELIMITER_NAMES.map(|(name, _)| name).join(", ");
                Err(DataError::Invalid(format!("a delimiter is one ASCII character, or one of {names}")))
            }
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (DELIMITER_NAMES.iter().find(|(_, known)| known == self), self) {
            (None, Self::Byte(byte)) => write!(out, "{}", char::from(*byte)),
            (named, _) => out.write_str(named.map_or("", |(name, _)| name)),
        }
    }
}

impl TryFrom<String> for Delimiter {
    type Error = DataError;

    fn try_from(text: String) -> Result<Self, DataError> {
        text.parse()
    }
}

impl From<Delimiter> for String {
    fn from(delimiter: Delimiter) -> Self {
        delimiter.to_string()
    }
}

/// The name of a choice.
pub(super) fn spelled(choice: &impl clap::ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
