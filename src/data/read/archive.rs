//! The one file of data in a zip archive.

use std::io::BufReader;

use zip::ZipArchive;
use zip::result::ZipError;

use super::format::ZIP;
use super::job::{Job, extension_of};
use super::source::{Reporting, Source};
use crate::data::error::quoted;
use crate::data::{DataError, ReadOptions};

/// Workbooks are zip archives too, and have one of these.
const WORKBOOK_MARKS: [&str; 4] = ["[content_types].xml", "xl/workbook.xml", "xl/workbook.bin", "mimetype"];
const DATA_EXTENSIONS: [&str; 20] = [
    "csv", "tsv", "tab", "txt", "dat", "data", "json", "jsonl", "ndjson", "geojson", "topojson", "parquet", "arrow",
    "feather", "xlsx", "xls", "ods", "gml", "graphml", "gexf",
];
/// Words in the names of the files that statistics offices and others pack beside the data.
const COMPANIONS: [&str; 8] =
    ["readme", "read_me", "license", "licence", "metadata", "codebook", "citation", "datapackage"];

pub(super) struct Member {
    pub name: String,
    pub source: Source,
    /// The `sheet` option named it, and says nothing about what is inside.
    pub was_chosen: bool,
}

fn fault(error: impl std::fmt::Display) -> DataError {
    DataError::malformed("as a zip archive or workbook", error)
}

/// `None` if the source is no archive, or is a workbook.
pub(super) fn member(source: &Source, job: &mut Job) -> Result<Option<Member>, DataError> {
    if source.head(ZIP.len())? != ZIP {
        return Ok(None);
    }
    let mut archive = ZipArchive::new(BufReader::new(Reporting(source.at(0), job.progress))).map_err(fault)?;
    let all: Vec<String> =
        archive.file_names().map(|name| name.map(String::from)).collect::<Result<_, _>>().map_err(fault)?;
    if all.iter().any(|name| WORKBOOK_MARKS.contains(&name.to_lowercase().as_str())) {
        return Ok(None);
    }
    let is_hidden =
        |name: &str| name.split('/').any(|step| (step.starts_with('.') && step != ".") || step == "__MACOSX");
    let files: Vec<&str> =
        all.iter().map(String::as_str).filter(|name| !name.ends_with('/') && !is_hidden(name)).collect();
    let (name, was_chosen) = choose(&files, job)?;

    job.progress.begin(source.size());
    let index = all.iter().position(|known| known == name).unwrap_or_default();
    let file = archive.by_index(index).map_err(|error| match error {
        ZipError::InvalidArchive(_) | ZipError::Io(_) => fault(error),
        _ => DataError::Unsupported(format!("{name:?} cannot be taken out of the archive ({error}); unpack it first")),
    })?;
    Ok(Some(Member { name: name.to_owned(), source: Source::drain(file, fault)?, was_chosen }))
}

/// The file to read, and whether the `sheet` option chose it.
fn choose<'a>(files: &[&'a str], job: &mut Job) -> Result<(&'a str, bool), DataError> {
    let is_data = |name: &&str| {
        let lower = name.rsplit('/').next().unwrap_or(name).to_lowercase();
        DATA_EXTENSIONS.contains(&extension_of(name).as_str()) && !COMPANIONS.iter().any(|word| lower.contains(word))
    };
    let likely: Vec<&str> = files.iter().copied().filter(|name| files.len() == 1 || is_data(name)).collect();
    match (job.chosen_part("file in the archive", files), &likely[..]) {
        // Beside one workbook, a number or an unknown name is that of a sheet.
        (Ok(Some(index)), _) if likely.len() != 1 || job.options.sheet.as_deref() == Some(files[index]) => {
            Ok((files[index], true))
        }
        (_, &[only]) => {
            job.guess_part("file in the archive", only, files, format!("only {only:?} was read from the archive"));
            Ok((only, false))
        }
        (Err(unknown), _) => Err(unknown),
        _ if files.is_empty() => Err(DataError::Invalid("the archive holds no files".to_owned())),
        _ => Err(DataError::invalid(message![
            "the archive does not hold just one table"; "choose with ", ReadOptions::sheet, " among ", quoted(files)
        ])),
    }
}
