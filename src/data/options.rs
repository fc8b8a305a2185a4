//! Overrides for everything that reading would otherwise guess.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{ColumnKind, DataError, compose};

/// How to read a file. Whatever is left at its default is guessed from the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file's format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<Format>,
    /// What the data describes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<DatasetKind>,
    /// A workbook's sheet, a file in a zip archive, a TopoJSON object or the JSON key that holds the records: its name, or its number from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The text encoding, such as `windows-1252` or `shift_jis`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// What separates fields.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delimiter: Option<Delimiter>,
    /// How many lines lie above the table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skip_rows: Option<usize>,
    /// How many rows hold the column names; 0 if there are none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header_rows: Option<usize>,
    /// How many rows lie below the table, not counting blank ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skip_footer: Option<usize>,
    /// The decimal mark.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<DecimalMark>,
    /// The order of day, month and year in dates such as 03/04/2030.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date_order: Option<DateOrder>,
    /// The clock that times with an offset are shown on, such as `Europe/Berlin`, `UTC` or `+09:00`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_zone: Option<String>,
    /// `FIRST..LAST`: the columns of a wide table that each hold one time. They become the columns `time` and `value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_columns: Option<String>,
    /// More spellings of a missing value, such as `-999`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<String>,
    /// A table of attributes for a graph's nodes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<PathBuf>,
    /// The column of an edge list where edges start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source_column: Option<String>,
    /// The column of an edge list where edges end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_column: Option<String>,
    /// The column that identifies the nodes of a graph or hierarchy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id_column: Option<String>,
    /// The column with the id of each node's parent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent_column: Option<String>,
    /// The column with each node's path from the root.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path_column: Option<String>,
    /// What separates the steps of a path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path_separator: Option<String>,
    /// The columns whose values are a hierarchy's levels, outermost first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub group_by: Vec<String>,
    /// The column or JSON key with the size of each node in a hierarchy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size_column: Option<String>,
    /// The types of columns, by name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub types: BTreeMap<String, ColumnKind>,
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

/// A family of file formats. Gzip, zstd or zip around any of them is always recognized.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// CSV, TSV or other delimited text
    #[value(alias = "tsv")]
    Csv,
    /// JSON, JSON Lines, GeoJSON or TopoJSON
    #[value(alias = "jsonl")]
    Json,
    /// Apache Parquet
    Parquet,
    /// A workbook: xlsx, xlsb, xls or ods
    Spreadsheet,
    /// GraphML, GEXF or SVG
    Xml,
    /// Graph Modelling Language
    Gml,
    /// A graph as lines of "n ID LABEL" and "e FROM TO"
    NodeEdge,
    /// PNG, JPEG, WebP, GIF, BMP or TIFF
    Image,
    /// An Arrow file or stream, also known as Feather
    #[value(alias = "feather")]
    Arrow,
}

/// What a table or a JSON file can describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DatasetKind {
    /// Rows and columns
    Table,
    /// Nodes and edges
    Graph,
    /// Nodes inside nodes
    Hierarchy,
}

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    #[value(alias = ".")]
    Point,
    /// 1.234,5
    #[value(alias = ",")]
    Comma,
}

/// The order of the parts of a date that is written in digits alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DateOrder {
    /// Day, month, year
    Dmy,
    /// Month, day, year
    Mdy,
    /// Year, month, day
    Ymd,
}

/// What separates the fields of a line. As text it is one character, or a word such as `tab` or `space`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

/// A choice as it is typed after its flag.
pub(super) fn spelled(choice: &impl clap::ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
