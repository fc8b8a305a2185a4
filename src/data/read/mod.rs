//! From a path to a dataset: open, recognize the format, parse, then see whether a table describes something more.

mod directory;
mod encoding;
mod format;
mod graphs;
mod guard;
mod images;
mod job;
mod json;
mod reshape;
mod source;
mod tables;
mod tiff_palette;
mod typing;

use std::path::Path;

use self::job::{Job, Notes};
use self::source::Source;
use super::options::spelled;
use super::{DataError, Dataset, DatasetKind, Format, Loaded, Progress, ReadOptions, Table};

/// Reads a file of any supported format. `-` is standard input, and a directory is read as a hierarchy.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded, DataError> {
    read_with_progress(path, options, &Progress::default())
}

/// Like [`read`], while keeping `progress` up to date for another thread.
pub fn read_with_progress(path: &Path, options: &ReadOptions, progress: &Progress) -> Result<Loaded, DataError> {
    run(&display_name(path), options, progress, |job| {
        if path != Path::new("-") && path.is_dir() {
            directory::read(path, job)
        } else {
            dataset(Source::open(path)?, job)
        }
    })
}

/// Reads a file that is already in memory. Its `name` appears in errors, and its extension is a hint to the format.
pub fn read_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Loaded, DataError> {
    run(name, options, &Progress::default(), |job| dataset(Source::in_memory(bytes.to_vec()), job))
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

fn dataset(source: Source, job: &mut Job) -> Result<Dataset, DataError> {
    let (parsed, dataset) = Parsed::from(source, job)?;
    let Dataset::Table(table) = dataset else { return Ok(dataset) };
    match reshape::choose(&table, job)? {
        None => Ok(Dataset::Table(table)),
        Some(shape) => {
            let table = parsed.with_exact_keys(table, &shape.keys(), job)?;
            shape.build(table, job)
        }
    }
}

/// Reads the `--nodes` file, and finds its column of ids.
fn node_list(path: &Path, outer: &mut Job) -> Result<(Table, usize), DataError> {
    let name = display_name(path);
    let given = outer.options;
    let options = ReadOptions {
        kind: Some(DatasetKind::Table),
        decimal: given.decimal,
        date_order: given.date_order,
        missing: given.missing.clone(),
        types: given.types.clone(),
        ..ReadOptions::default()
    };
    let mut job = Job::new(&name, &options, outer.progress);
    let mut read = || {
        let (parsed, Dataset::Table(table)) = Parsed::from(Source::open(path)?, &mut job)? else {
            return Err(DataError::Invalid("--nodes needs a table with one row for each node".to_owned()));
        };
        let key = match &given.id_column {
            Some(name) => table.index_of(name)?,
            None => table.find(&["id", "nodeid", "node", "key"]).unwrap_or(0),
        };
        Ok((parsed.with_exact_keys(table, &[key], &mut job)?, key))
    };
    let (table, key) = read().map_err(|error| error.in_file(&name))?;
    outer.adopt(job.notes, &name);
    if given.id_column.is_none() {
        outer.guess("node ids", table.columns()[key].name(), "--id-column");
    }
    Ok((table, key))
}

/// A source that has been parsed once, with what it takes to do so again.
struct Parsed {
    source: Source,
    notes_before: Notes,
}

impl Parsed {
    fn from(source: Source, job: &mut Job) -> Result<(Self, Dataset), DataError> {
        let mut source = source.unzipped(job.progress)?;
        if format::binary(&source, job)?.is_none() {
            source = encoding::as_declared(source, job)?;
        }
        let mut notes_before = job.notes.clone();
        // Most text is UTF-8, so it is checked as it is parsed rather than in a pass of its own.
        let dataset = match parse(&source, job) {
            Err(DataError::Encoding(_)) if job.options.encoding.is_none() => {
                job.notes = notes_before;
                source = encoding::detect(&source, job)?;
                notes_before = job.notes.clone();
                parse(&source, job)
            }
            other => other,
        }?;
        Ok((Self { source, notes_before }, dataset))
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
            column.missing() == 0 && !is_time && column.as_numbers().is_none_or(small_and_whole)
        };
        if keys.iter().all(is_exact) {
            return Ok(table);
        }
        job.verbatim = keys.iter().map(|&key| table.columns()[key].name().to_owned()).collect();
        job.notes = self.notes_before;
        match parse(&self.source, job)? {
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
        Format::Parquet => tables::parquet::read(source, job).map(Dataset::Table),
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
                "svg" => images::svg(&document, job).map(Dataset::Image),
                other => Err(DataError::Unsupported(format!(
                    "XML that starts with <{other}> cannot be read; GraphML, GEXF and SVG can"
                ))),
            }
        }
    }
}
