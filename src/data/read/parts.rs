//! A folder that holds one table in parts, as Spark, DuckDB, Dask, Polars and pyarrow write it.
//!
//! Folders named `key=value` on the way to a part give its rows a column.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use percent_encoding::percent_decode_str;
use rayon::prelude::*;

use super::job::{Job, extension_of};
use super::source::Source;
use super::tables::arrow::{Columns, ipc};
use super::tables::delimited::{self, EachPart};
use super::tables::parquet;
use super::typing::{self, Cells};
use super::{encoding, table_log};
use crate::data::error::counted;
use crate::data::options::spelled;
use crate::data::{DataError, DatasetKind, Format, Progress, ReadOptions, Table, compose};

/// How Hive and Spark name the folder of rows that lack the key.
const NO_VALUE: &str = "__HIVE_DEFAULT_PARTITION__";
/// More `key=value` folders inside each other than any writer makes.
const MOST_KEYS: usize = 32;

pub(super) struct Parts {
    format: Format,
    files: Vec<Part>,
}

struct Part {
    path: PathBuf,
    bytes: u64,
    keys: Vec<(String, String)>,
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn format_of(path: &Path) -> Option<Format> {
    match extension_of(&name_of(path)).as_str() {
        "parquet" | "parq" | "pq" => Some(Format::Parquet),
        "arrow" | "feather" | "ipc" => Some(Format::Arrow),
        "csv" | "tsv" => Some(Format::Csv),
        _ => None,
    }
}

/// `part-00000-…`, `part.0`, `data_0`, `00000000`, `0.part`, or pyarrow's 32 hex digits and `-0`.
fn is_named_as_part(path: &Path) -> bool {
    let name = name_of(path);
    let stem = name.split(['.', '-']).next().unwrap_or_default();
    let number = ["part-", "part.", "part_", "data_"].iter().find_map(|prefix| name.strip_prefix(prefix));
    let number = number.unwrap_or(&name).split(['.', '-']).next().unwrap_or_default();
    let counts_from_zero = number.bytes().all(|byte| byte.is_ascii_digit()) && number.parse() == Ok(0);
    counts_from_zero || (stem.len() == 32 && stem.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

/// Adds the files in and below a folder, but for those that writers hide. False if any folder is not `key=value`.
fn collect(folder: &Path, keys: &[(String, String)], files: &mut Vec<Part>) -> std::io::Result<bool> {
    let mut paths: Vec<PathBuf> = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
    // So that part 10 comes after part 9.
    paths.sort_by_cached_key(|path| natural_key(&name_of(path)));
    for path in paths {
        let name = name_of(&path);
        if name.starts_with('.') || (name.starts_with('_') && !name.contains('=')) {
            continue;
        }
        if !path.symlink_metadata()?.is_dir() {
            let metadata = path.metadata()?;
            if !metadata.is_file() {
                return Ok(false);
            }
            files.push(Part { path, bytes: metadata.len(), keys: keys.to_vec() });
            continue;
        }
        let Some((key, value)) = name.split_once('=').filter(|_| keys.len() < MOST_KEYS) else { return Ok(false) };
        let decoded = |text| compose(&percent_decode_str(text).decode_utf8_lossy()).into_owned();
        if !collect(&path, &[keys, &[(decoded(key), decoded(value))]].concat(), files)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Each run of digits as its length and then itself.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.to_vec())).collect()
}

impl Parts {
    /// `None` if the folder is to be listed instead.
    pub fn find(folder: &Path, job: &mut Job) -> Result<Option<Self>, DataError> {
        let options = job.options;
        let shapes_rows =
            !options.group_by.is_empty() || options.path_column.is_some() || options.parent_column.is_some();
        if options.kind == Some(DatasetKind::Hierarchy) && !shapes_rows && options.format.is_none() {
            return Ok(None);
        }
        table_log::refuse_table(folder)?;
        let mut files = Vec::new();
        let is_partitioned = collect(folder, &[], &mut files).unwrap_or(false);
        let format = match options.format {
            Some(format @ (Format::Csv | Format::Parquet | Format::Arrow)) => {
                let is_bare = |path: &Path| !name_of(path).contains('.');
                files.retain(|part| format_of(&part.path).map_or(is_bare(&part.path), |own| own == format));
                if !is_partitioned || files.is_empty() {
                    let format = spelled(&format);
                    return Err(DataError::invalid(message![
                        ReadOptions::format.with_value(&format),
                        format!(" needs a folder of {format} files, with no folders in it but ones named KEY=VALUE")
                    ]));
                }
                format
            }
            Some(_) => {
                let message = message!["the ", ReadOptions::format, " of a folder is csv, parquet or arrow"];
                return Err(DataError::invalid(message));
            }
            None => {
                let format = files.first().and_then(|first| format_of(&first.path)).filter(|_| is_partitioned);
                let is_marked = folder.join("_SUCCESS").exists()
                    || format_of(folder) == format
                    || files.iter().any(|part| !part.keys.is_empty() || is_named_as_part(&part.path));
                let is_uniform = files.iter().all(|part| format_of(&part.path) == format);
                let Some(format) = format.filter(|_| is_marked && is_uniform) else { return Ok(None) };
                job.guess("format", spelled(&format), "--format");
                format
            }
        };
        table_log::refuse_part(&files[0].path)?;
        if folder.join("_spark_metadata").is_dir() {
            job.warn("a Spark stream wrote this folder, so it may hold rows of failed batches; Spark leaves those out");
        }
        let count = counted(files.len(), "file");
        job.warn(message![
            "the folder was read as one table, from ", count;
            ReadOptions::kind.with_value("hierarchy"), " lists its files instead"
        ]);
        job.extension = extension_of(&name_of(&files[0].path));
        files.retain(|part| part.bytes > 0);
        Ok(Some(Self { format, files }))
    }

    pub fn paths(self) -> impl Iterator<Item = PathBuf> {
        self.files.into_iter().map(|part| part.path)
    }

    pub fn read(&self, job: &mut Job) -> Result<Table, DataError> {
        let (table, counts) = if self.format == Format::Csv { self.read_text(job) } else { self.read_batches(job) }?;
        let mut keyed: IndexMap<&str, Cells> = IndexMap::new();
        let mut rows = 0;
        for (part, count) in self.files.iter().zip(counts) {
            // DuckDB and Polars may write the key into the parts as well.
            for (key, value) in part.keys.iter().filter(|(key, _)| table.columns().iter().all(|own| own.name() != key))
            {
                let cells = keyed.entry(key).or_default();
                cells.pad(rows);
                (cells.len()..rows + count)
                    .for_each(|_| cells.push_text(if value == NO_VALUE { "" } else { value.trim() }));
            }
            rows += count;
        }
        keyed.values_mut().for_each(|cells| cells.pad(rows));
        let (names, cells): (Vec<String>, Vec<Cells>) =
            keyed.into_iter().map(|(key, cells)| (key.to_owned(), cells)).unzip();
        let Table { mut columns, unread, .. } = table;
        columns.extend(typing::columns(&typing::unique_names(&names, job), cells, job));
        Ok(Table { unread, ..Table::new(columns)? })
    }

    fn read_text(&self, job: &mut Job) -> Result<(Table, Vec<usize>), DataError> {
        let open = |part: &Part, job: &mut Job| encoding::checked(part.open(job.progress)?, job);
        // The first part may hold nothing but the header.
        let largest = self.files.iter().rev().max_by_key(|part| part.bytes).ok_or(DataError::Empty)?;
        let model = open(largest, job).map_err(|error| largest.blame(error))?;
        let each_part: EachPart = &|job, read| {
            self.files.iter().try_for_each(|part| {
                open(part, job).and_then(|source| read(&source, job)).map_err(|error| part.blame(error))
            })
        };
        delimited::read_parts(&model, each_part, job)
    }

    fn read_batches(&self, job: &mut Job) -> Result<(Table, Vec<usize>), DataError> {
        let read = |source: &Source, progress: &Progress| match self.format {
            Format::Parquet => parquet::read(source, job, progress),
            _ => ipc::read(source, progress),
        };
        let decode = |part: &Part| {
            let unwatched = Progress::default();
            part.open(&unwatched).and_then(|source| read(&source, &unwatched)).map_err(|error| part.blame(error))
        };
        let bytes_of = |parts: &[Part]| parts.iter().map(|part| part.bytes as f64).sum::<f64>();
        let mut all = Columns::default();
        let mut counts = Vec::new();
        job.progress.begin(self.files.len() as u64);
        // A few at a time, so that the table is never held twice.
        for some in self.files.chunks(rayon::current_num_threads()) {
            for columns in some.par_iter().map(decode).collect::<Result<Vec<_>, _>>()? {
                counts.push(columns.rows);
                all.append(columns)?;
                job.progress.advance(1);
            }
            // The other parts are taken to have as many rows to a byte as those so far.
            let expected = all.rows as f64 * bytes_of(&self.files) / bytes_of(&self.files[..counts.len()]);
            all.footprint(expected as usize).check(all.rows)?;
        }
        Ok((all.into_table(job)?, counts))
    }
}

impl Part {
    fn open(&self, progress: &Progress) -> Result<Source, DataError> {
        Source::open(&self.path)?.decompressed(progress)
    }

    fn blame(&self, error: DataError) -> DataError {
        error.in_file(&self.path.display().to_string())
    }
}
