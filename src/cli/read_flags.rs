//! The flags that override how a file is read.

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;

use crate::data::{Clock, ColumnKind, DataError, DatasetKind, DateOrder, DecimalMark, Delimiter, Format, ReadOptions};

// One flag for each field of `ReadOptions`. A doc comment here would become the help text of every command.
#[derive(clap::Args, Debug, Clone, Default)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct ReadFlags {
    /// The file's format, where content and extension mislead
    #[arg(long, value_enum, hide_short_help = true)]
    format: Option<Format>,
    /// Read the data as a table, a graph or a hierarchy
    #[arg(long = "kind", id = "read_kind", value_name = "KIND", value_enum)]
    kind: Option<DatasetKind>,
    /// A workbook's sheet, a file in a zip archive, a TopoJSON object or the JSON key with the records: its name, or its number from 1
    #[arg(long, alias = "layer", value_name = "NAME")]
    sheet: Option<String>,
    /// The text encoding, such as windows-1252 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, hide_short_help = true)]
    encoding: Option<String>,
    /// What separates fields: one character, tab, space, aligned (two or more spaces) or none
    #[arg(long, value_name = "CHARACTER", hide_short_help = true)]
    delimiter: Option<Delimiter>,
    /// How many lines lie above the table
    #[arg(long, value_name = "N", hide_short_help = true)]
    skip_rows: Option<usize>,
    /// How many rows hold the column names; 0 if there are none
    #[arg(long, value_name = "N", hide_short_help = true)]
    header_rows: Option<usize>,
    /// How many rows of notes or totals lie below the table
    #[arg(long, value_name = "N", hide_short_help = true)]
    skip_footer: Option<usize>,
    /// The decimal mark
    #[arg(long, value_enum, value_name = "MARK", hide_short_help = true)]
    decimal: Option<DecimalMark>,
    /// The order of day, month and year in dates such as 03/04/2030
    #[arg(long, value_enum, value_name = "ORDER", hide_short_help = true)]
    date_order: Option<DateOrder>,
    /// The clock that times with an offset are shown and binned in, such as Europe/Berlin or UTC [default: the file's own]
    #[arg(long, value_name = "ZONE", value_parser = time_zone, allow_hyphen_values = true, hide_short_help = true)]
    time_zone: Option<String>,
    /// For a wide table with a column for each year: turn these into the columns time and value
    #[arg(long, value_name = "FIRST..LAST")]
    pub time_columns: Option<String>,
    /// Another spelling of a missing value, such as -999. Repeatable
    #[arg(long, value_name = "TEXT", allow_negative_numbers = true, hide_short_help = true)]
    missing: Vec<String>,
    /// A column's type: number, time, category or text. Repeatable
    #[arg(long = "type", value_name = "COL=TYPE", value_parser = column_type)]
    types: Vec<(String, ColumnKind)>,
    /// A table of attributes for a graph's nodes
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
    /// The column of an edge list where edges start
    #[arg(long, value_name = "COL", hide_short_help = true)]
    source_column: Option<String>,
    /// The column of an edge list where edges end
    #[arg(long, value_name = "COL", hide_short_help = true)]
    target_column: Option<String>,
    /// The column that identifies the nodes of a graph or hierarchy
    #[arg(long, value_name = "COL", hide_short_help = true)]
    id_column: Option<String>,
    /// Read a hierarchy from this column of parent ids
    #[arg(long, value_name = "COL", conflicts_with_all = ["path_column", "group_by"], hide_short_help = true)]
    parent_column: Option<String>,
    /// Read a hierarchy from this column of paths
    #[arg(long, value_name = "COL", conflicts_with = "group_by", hide_short_help = true)]
    path_column: Option<String>,
    /// What separates the steps of a path
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), hide_short_help = true)]
    path_separator: Option<String>,
    /// Read a hierarchy by grouping rows on these columns, outermost first. A name with a comma is quoted as in CSV
    #[arg(long, value_name = "COL,COL", value_parser = names)]
    group_by: Option<Names>,
    /// The column or JSON key with the sizes of a hierarchy's nodes
    #[arg(long, value_name = "COL", hide_short_help = true)]
    size_column: Option<String>,
}

/// Keeps clap from reading the list as a repeated flag.
#[derive(Clone, Debug)]
struct Names(Vec<String>);

impl ReadFlags {
    /// The same overrides, for the library.
    pub(crate) fn options(&self) -> ReadOptions {
        let flags = self.clone();
        ReadOptions {
            format: flags.format,
            kind: flags.kind,
            sheet: flags.sheet,
            encoding: flags.encoding,
            delimiter: flags.delimiter,
            skip_rows: flags.skip_rows,
            header_rows: flags.header_rows,
            skip_footer: flags.skip_footer,
            decimal: flags.decimal,
            date_order: flags.date_order,
            time_zone: flags.time_zone,
            time_columns: flags.time_columns,
            missing: flags.missing,
            nodes: flags.nodes,
            source_column: flags.source_column,
            target_column: flags.target_column,
            id_column: flags.id_column,
            parent_column: flags.parent_column,
            path_column: flags.path_column,
            path_separator: flags.path_separator,
            group_by: flags.group_by.map(|names| names.0).unwrap_or_default(),
            size_column: flags.size_column,
            types: flags.types.into_iter().collect(),
        }
    }
}

fn encoding(label: &str) -> Result<String, &'static str> {
    let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
    known.map(|_| label.to_owned()).ok_or("expected an encoding such as utf-8, utf-16le, windows-1252 or shift_jis")
}

fn time_zone(name: &str) -> Result<String, DataError> {
    name.parse::<Clock>().map(|_| name.to_owned())
}

fn column_type(text: &str) -> Result<(String, ColumnKind), &'static str> {
    let (name, kind) = match text.rsplit_once('=') {
        Some((name, "number")) => (name, ColumnKind::Number),
        Some((name, "time")) => (name, ColumnKind::Time),
        Some((name, "category")) => (name, ColumnKind::Category),
        Some((name, "text")) => (name, ColumnKind::Text),
        _ => return Err("expected COL=number, COL=time, COL=category or COL=text"),
    };
    Ok((name.to_owned(), kind))
}

fn names(text: &str) -> Result<Names, &'static str> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).from_reader(text.as_bytes());
    let record =
        reader.records().next().and_then(Result::ok).ok_or("expected column names with commas between them")?;
    Ok(Names(record.iter().map(str::to_owned).collect()))
}

#[cfg(test)]
mod tests {
    use clap::{Args, Command, FromArgMatches};

    use super::*;

    fn parse(words: &str) -> Result<ReadOptions, clap::Error> {
        let command = ReadFlags::augment_args(Command::new("test").no_binary_name(true));
        Ok(ReadFlags::from_arg_matches(&command.try_get_matches_from(words.split_whitespace())?)?.options())
    }

    #[test]
    fn flags_become_options() {
        assert_eq!(parse("").unwrap(), ReadOptions::default());
        let options = parse(r#"--missing -999 --type a=b=text --delimiter tab --group-by "x,y",z"#).unwrap();
        assert_eq!(options.missing, ["-999"]);
        assert_eq!(options.types["a=b"], ColumnKind::Text);
        assert_eq!(options.delimiter, Some(Delimiter::Byte(b'\t')));
        assert_eq!(options.group_by, ["x,y", "z"]);
    }

    #[test]
    fn a_malformed_value_is_a_wrong_call() {
        for words in ["--type a=float", "--delimiter ab", "--encoding morse", "--group-by a --path-column b"] {
            assert_eq!(parse(words).unwrap_err().exit_code(), 2, "{words}");
        }
    }
}
