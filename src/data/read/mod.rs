//! From a path to a dataset: open, recognize the format, parse, then see whether a table describes something more.

// A browser has no folders of parts.
#![cfg_attr(browser, allow(irrefutable_let_patterns, unused_variables))]

#[cfg(not(browser))]
mod archive;
mod directory;
mod encoding;
mod format;
mod graphs;
#[cfg(not(browser))]
pub(super) mod growing;
mod guard;
mod images;
mod job;
mod json;
mod melt;
#[cfg(not(browser))]
mod parts;
mod reshape;
mod source;
#[cfg(not(browser))]
mod table_log;
mod tables;
mod tiff_palette;
mod typing;

use std::path::Path;

use self::job::{Job, Notes};
use self::melt::Melt;
#[cfg(not(browser))]
use self::parts::Parts;
use self::source::Source;
use super::options::spelled;
use super::{Clock, DataError, Dataset, DatasetKind, Format, Loaded, Mentions, Progress, ReadOptions, Table};

/// Reads a file of any supported format. `-` is standard input.
///
/// A directory is one table if it holds the parts of one, as Spark and DuckDB write them, and otherwise a hierarchy.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded, DataError> {
    read_with_progress(path, options, &Progress::default())
}

/// Like [`read`], while keeping `progress` up to date for another thread.
pub fn read_with_progress(path: &Path, options: &ReadOptions, progress: &Progress) -> Result<Loaded, DataError> {
    read_path(path, options, progress).map_err(DataError::public)
}

/// Like [`read_with_progress`], with errors that a front end can word.
pub(crate) fn read_path(path: &Path, options: &ReadOptions, progress: &Progress) -> Result<Loaded, DataError> {
    read_columns(path, options, progress, None)
}

/// Like [`read_path`]. Of a plain table in Parquet, it leaves out the columns that are not `used`.
pub(crate) fn read_columns(
    path: &Path,
    options: &ReadOptions,
    progress: &Progress,
    used: Option<&Mentions>,
) -> Result<Loaded, DataError> {
    run(&display_name(path), options, progress, |job| {
        job.used_columns = used.filter(|_| Melt::of(options).is_none()).cloned();
        match Input::open(path, job)? {
            Some(input) => dataset(input, job),
            None => directory::read(path, job),
        }
    })
}

/// Reads a file that is already in memory. Its `name` appears in errors, and its extension is a hint to the format.
pub fn read_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Loaded, DataError> {
    read_memory(name, bytes, options).map_err(DataError::public)
}

/// Like [`read_bytes`], with errors that a front end can word.
pub fn read_memory(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Loaded, DataError> {
    run(name, options, &Progress::default(), |job| dataset(Input::File(Source::in_memory(bytes.to_vec())), job))
}

/// Reads Arrow's batches as a file of them would be read.
#[cfg(not(browser))]
pub fn read_batches(
    name: &str,
    batches: impl arrow_array::RecordBatchReader + Send,
    options: &ReadOptions,
) -> Result<Loaded, DataError> {
    run(name, options, &Progress::default(), |job| {
        let table = tables::arrow::Columns::of_stream(batches)?.into_table(job)?;
        reshaped(Dataset::Table(table), None, job)
    })
}

/// A document in any encoding as text, and the name of the encoding if that had to be guessed.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<(String, Option<String>), DataError> {
    let options = ReadOptions::default();
    let progress = Progress::default();
    let mut job = Job::new("", &options, &progress);
    let text = encoding::checked(Source::in_memory(bytes), &mut job)?.text()?;
    let is_guessed = !job.notes.warnings.is_empty();
    let guess = job.notes.guesses.into_iter().find(|guess| is_guessed && guess.flag == "--encoding");
    Ok((text, guess.map(|guess| guess.value)))
}

/// The files that are read for a folder that holds a table in parts. Any other path has none.
pub(crate) fn parts_of(folder: &Path, options: &ReadOptions) -> Vec<std::path::PathBuf> {
    #[cfg(not(browser))]
    if folder.is_dir()
        && let Ok(Some(parts)) = Parts::find(folder, &mut Job::new("", options, &Progress::default()))
    {
        return parts.paths().collect();
    }
    Vec::new()
}

fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

fn run(
    name: &str,
    options: &ReadOptions,
    progress: &Progress,
    work: impl FnOnce(&mut Job) -> Result<Dataset, DataError> + Send,
) -> Result<Loaded, DataError> {
    progress.begin(0);
    options.time_zone.as_deref().map(str::parse::<Clock>).transpose()?;
    let options = &options.composed();
    let loaded = guard::with_deep_stack(|| {
        let mut job = Job::new(name, options, progress);
        let dataset = work(&mut job)?;
        check_kind(&dataset, options)?;
        job.finish(dataset)
    });
    progress.finish();
    loaded.map_err(|error| error.in_file(name))
}

fn check_kind(dataset: &Dataset, options: &ReadOptions) -> Result<(), DataError> {
    match (reshape::wanted_kind(options), dataset) {
        (None | Some(DatasetKind::Table), _)
        | (Some(DatasetKind::Graph), Dataset::Graph(_))
        | (Some(DatasetKind::Hierarchy), Dataset::Hierarchy(_)) => Ok(()),
        (Some(kind), _) => {
            Err(DataError::Invalid(format!("the options ask for a {}, but it holds none", spelled(&kind))))
        }
    }
}

/// What there is to parse.
enum Input {
    File(Source),
    #[cfg(not(browser))]
    Parts(Parts),
}

impl Input {
    /// `None` for a directory that is not a table.
    fn open(path: &Path, job: &mut Job) -> Result<Option<Self>, DataError> {
        #[cfg(not(browser))]
        if path != Path::new("-") && path.is_dir() {
            return Ok(Parts::find(path, job)?.map(Self::Parts));
        }
        Ok(Some(Self::File(Source::open(path)?)))
    }

    fn parse(&self, job: &mut Job) -> Result<Dataset, DataError> {
        match self {
            Self::File(source) => parse(source, job),
            #[cfg(not(browser))]
            Self::Parts(parts) => parts.read(job).map(Dataset::Table),
        }
    }
}

/// Runs `work` on what is inside any compression or archive.
fn unpacked<T>(
    input: Input,
    job: &mut Job,
    work: impl FnOnce(Input, &mut Job) -> Result<T, DataError>,
) -> Result<T, DataError> {
    let Input::File(source) = input else { return work(input, job) };
    let source = source.decompressed(job.progress)?;
    #[cfg(not(browser))]
    if let Some(member) = archive::member(&source, job)? {
        let sheet = job.options.sheet.clone().filter(|_| !member.was_chosen);
        job.extension = job::extension_of(&member.name);
        let input = Input::File(member.source.decompressed(job.progress)?);
        return job.with_sheet(sheet, |job| work(input, job));
    }
    work(Input::File(source), job)
}

fn dataset(input: Input, job: &mut Job) -> Result<Dataset, DataError> {
    unpacked(input, job, |input, job| {
        let (parsed, dataset) = Parsed::from(input, job)?;
        reshaped(dataset, Some(parsed), job)
    })
}

/// A table as the graph, the hierarchy or the long table that it describes.
fn reshaped(dataset: Dataset, parsed: Option<Parsed>, job: &mut Job) -> Result<Dataset, DataError> {
    let mut table = match (dataset, Melt::of(job.options)) {
        (Dataset::Table(table), Some(melt)) => return melt.apply(&table, job).map(Dataset::Table),
        (Dataset::Table(table), None) => table,
        (_, Some(melt)) => return Err(DataError::invalid(message![melt.setting, " needs a table"])),
        (other, None) => return Ok(other),
    };
    let Some(shape) = reshape::choose(&table, job)? else { return Ok(Dataset::Table(table)) };
    if let Some(parsed) = parsed {
        table = parsed.with_exact_keys(table, &shape.keys(), job)?;
    }
    shape.build(table, job)
}

/// Reads the `nodes` option's file, and finds its column of ids.
fn node_list(path: &Path, outer: &mut Job) -> Result<(Table, usize), DataError> {
    let name = display_name(path);
    let given = outer.options;
    let options = ReadOptions {
        kind: Some(DatasetKind::Table),
        decimal: given.decimal,
        date_order: given.date_order,
        time_zone: given.time_zone.clone(),
        missing: given.missing.clone(),
        types: given.types.clone(),
        ..ReadOptions::default()
    };
    let mut job = Job::new(&name, &options, outer.progress);
    let not_a_table = || DataError::invalid(message![ReadOptions::nodes, " needs a table with one row for each node"]);
    let read = |input, job: &mut Job| {
        let (parsed, Dataset::Table(table)) = Parsed::from(input, job)? else { return Err(not_a_table()) };
        let key = match &given.id_column {
            Some(name) => table.index_of(name)?,
            None => table.find(&["id", "nodeid", "node", "key"]).unwrap_or(0),
        };
        Ok((parsed.with_exact_keys(table, &[key], job)?, key))
    };
    let input = Input::open(path, &mut job).and_then(|input| input.ok_or_else(not_a_table));
    let (table, key) = input.and_then(|input| unpacked(input, &mut job, read)).map_err(|error| error.in_file(&name))?;
    outer.adopt(job.notes, &name);
    if given.id_column.is_none() {
        outer.guess("node ids", table.columns()[key].name(), "--id-column");
    }
    Ok((table, key))
}

/// An input that has been parsed once, with what it takes to do so again.
struct Parsed {
    input: Input,
    notes_before: Notes,
}

impl Parsed {
    fn from(mut input: Input, job: &mut Job) -> Result<(Self, Dataset), DataError> {
        if let Input::File(source) = &mut input
            && format::binary(source, job)?.is_none()
        {
            *source = encoding::as_declared(source.clone(), job)?;
        }
        let mut notes_before = job.notes.clone();
        // Most text is UTF-8, so it is checked as it is parsed rather than in a pass of its own.
        let dataset = match (input.parse(job), &mut input) {
            (Err(DataError::Encoding(_)), Input::File(source)) if job.options.encoding.is_none() => {
                job.notes = notes_before;
                *source = encoding::detect(source, job)?;
                notes_before = job.notes.clone();
                parse(source, job)
            }
            (other, _) => other,
        }?;
        Ok((Self { input, notes_before }, dataset))
    }

    /// The table with its key columns exactly as written.
    ///
    /// Typing may have lost a node called `NA`, or `x7` among numbers.
    fn with_exact_keys(self, table: Table, keys: &[usize], job: &mut Job) -> Result<Table, DataError> {
        let is_exact = |&key: &usize| {
            let column = &table.columns()[key];
            let small_and_whole =
                |values: &super::Numbers| values.iter().all(|value| value.fract() == 0.0 && value.abs() < 1e15);
            let is_time = column.kind() == super::ColumnKind::Time;
            let is_seconds = column.unit() != super::Unit::Plain;
            column.missing() == 0 && !is_time && !is_seconds && column.as_numbers().is_none_or(small_and_whole)
        };
        if keys.iter().all(is_exact) {
            return Ok(table);
        }
        job.verbatim = keys.iter().map(|&key| table.columns()[key].name().to_owned()).collect();
        job.notes = self.notes_before;
        match self.input.parse(job)? {
            Dataset::Table(exact) if exact.columns().len() == table.columns().len() => Ok(exact),
            _ => Ok(table),
        }
    }
}

fn parse(source: &Source, job: &mut Job) -> Result<Dataset, DataError> {
    let format = match format::binary(source, job)? {
        Some(format) => format,
        None => format::of_text(source, job)?,
    };
    if job.options.format.is_none() {
        job.guess("format", spelled(&format), "--format");
    }
    job.progress.begin(0);
    match format {
        Format::Csv => tables::delimited::read(source, job).map(Dataset::Table),
        #[cfg(browser)]
        Format::Parquet | Format::Spreadsheet => Err(DataError::not_in_browser(&spelled(&format))),
        #[cfg(not(browser))]
        Format::Parquet => tables::parquet::read(source, job, job.progress)?.into_table(job).map(Dataset::Table),
        Format::Arrow => tables::arrow::ipc::read(source, job.progress)?.into_table(job).map(Dataset::Table),
        #[cfg(not(browser))]
        Format::Spreadsheet => tables::workbook::read(source, job).map(Dataset::Table),
        Format::Json => json::read(&source.text()?, job),
        Format::Gml => graphs::gml::read(&source.text()?, job).map(Dataset::Graph),
        Format::NodeEdge => graphs::node_edge::read(&source.text()?, job).map(Dataset::Graph),
        Format::Image => images::raster(source).map(Dataset::Image),
        Format::Xml => {
            let text = source.text()?;
            let document = guard::parse_xml(&text)?;
            match document.root_element().tag_name().name() {
                "graphml" => graphs::xml::graphml(&document, job).map(Dataset::Graph),
                "gexf" => graphs::xml::gexf(&document, job).map(Dataset::Graph),
                "svg" if cfg!(browser) => Err(DataError::not_in_browser("SVG")),
                "svg" => images::svg(&document, job).map(Dataset::Image),
                other => Err(DataError::Unsupported(format!(
                    "XML that starts with <{other}> cannot be read; GraphML, GEXF and SVG can"
                ))),
            }
        }
    }
}
