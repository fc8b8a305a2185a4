//! Apache Parquet, decoded into Arrow batches: some columns of some row groups on each thread.

use std::io::{BufReader, Read};
use std::ops::Range;
use std::sync::Arc;

use arrow_schema::{DataType, Field, Fields, Schema, TimeUnit};
use base64::Engine;
use bytes::Bytes;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReader, ParquetRecordBatchReaderBuilder,
};
use parquet::arrow::{ARROW_SCHEMA_META_KEY, ProjectionMask};
use parquet::basic::{Encoding, Type};
use parquet::errors::ParquetError;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData, ParquetMetaDataReader};
use parquet::file::reader::{ChunkReader, Length};
use rayon::prelude::*;

use super::arrow::{Columns, NO_ZONE};
use crate::data::memory::Footprint;
use crate::data::read::guard::contained;
use crate::data::read::job::Job;
use crate::data::read::reshape;
use crate::data::read::source::Source;
use crate::data::{DataError, Mentions, Progress, compose, limits};

const FORMAT: &str = "Parquet";
/// Enough that a dictionary is looked up seldom, and few enough to stay in a core's cache.
const BATCH_ROWS: usize = 32_768;
/// Setting up a reader goes through the whole schema, so those of a wide table take several columns each.
const MOST_BANDS: usize = 64;

impl Length for Source {
    fn len(&self) -> u64 {
        self.size()
    }
}

impl ChunkReader for Source {
    type T = BufReader<Self>;

    fn get_read(&self, start: u64) -> Result<Self::T, ParquetError> {
        Ok(BufReader::new(self.at(start)))
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes, ParquetError> {
        if start.saturating_add(length as u64) > self.size() {
            return Err(ParquetError::EOF("a part lies beyond the end of the file".to_owned()));
        }
        let mut bytes = vec![0; length];
        self.at(start).read_exact(&mut bytes)?;
        Ok(bytes.into())
    }
}

fn fault(error: impl std::fmt::Display) -> DataError {
    DataError::malformed(FORMAT, error)
}

pub(in crate::data::read) fn read(source: &Source, job: &Job, progress: &Progress) -> Result<Columns, DataError> {
    let described = contained(FORMAT, || describe(source).map_err(fault))?;
    let metadata = described.metadata();
    let rows =
        usize::try_from(metadata.file_metadata().num_rows()).map_err(|_| fault("its number of rows is negative"))?;
    limits::COLUMNS.check(described.parquet_schema().num_columns())?;

    let fields = described.schema().fields();
    let mut columns = Columns::default();
    let mut wanted = Vec::new();
    for (root, field) in fields.iter().enumerate() {
        let (name, kind) = (field.name(), field.data_type());
        if kind.is_nested() && !matches!(kind, DataType::Struct(_)) {
            columns.left_out.insert(name.clone());
            continue;
        }
        if matches!(kind, DataType::Interval(_)) {
            columns.warnings.insert(format!("column {name:?}: any months and years in its intervals are not counted"));
        }
        wanted.push(root);
    }
    let used = used_roots(fields, &wanted, job);
    let unused = wanted.iter().filter(|root| used.binary_search(root).is_err());
    columns.unread = unused.map(|&root| compose(fields[root].name()).into_owned()).collect();
    limits::check_table(rows, used.len())?;
    contained(FORMAT, || check_memory(source, &described, &used, rows))?;

    let bands: Vec<&[usize]> = used.chunks(used.len().div_ceil(MOST_BANDS).max(1)).collect();
    // Joining the runs of a column copies it, so row groups are shared out only where the columns are too few.
    let groups = metadata.num_row_groups();
    let run_length = groups.div_ceil((2 * rayon::current_num_threads()).div_ceil(bands.len().max(1))).max(1);
    let runs: Vec<Range<usize>> =
        (0..groups).step_by(run_length).map(|first| first..groups.min(first + run_length)).collect();
    progress.begin(rows as u64 * bands.len() as u64);
    let read_band = |band: &&[usize]| {
        let read_run =
            |run: &Range<usize>| contained(FORMAT, || decode(source, &described, band, run.clone(), progress));
        let mut all = Columns::default();
        for run in runs.par_iter().map(read_run).collect::<Result<Vec<_>, _>>()? {
            all.append(run)?;
            all.reserve(rows);
        }
        if all.rows == rows { Ok(all) } else { Err(fault("its columns differ in length")) }
    };
    columns.rows = rows;
    let decoded: Vec<Columns> = bands.par_iter().with_max_len(1).map(read_band).collect::<Result<_, _>>()?;
    decoded.into_iter().for_each(|band| columns.widen(band));
    Ok(columns)
}

/// Those of some top-level columns that are to be read, in order. There is always one, to give the table its rows.
fn used_roots(fields: &Fields, roots: &[usize], job: &Job) -> Vec<usize> {
    let described = |&root: &usize| (fields[root].name().as_str(), fields[root].data_type().is_numeric());
    let columns = Vec::from_iter(roots.iter().map(described));
    // A column that has no name is called after its place among the others.
    let needs_all = columns.iter().any(|(name, _)| name.is_empty()) || reshape::may_have_shape(&columns, job);
    let Some(mentions) = job.used_columns.as_ref().filter(|_| !needs_all) else { return roots.to_vec() };
    let typed = Mentions::new(&Vec::from_iter(job.options.types.keys()));
    let is_used = |&root: &usize| [mentions, &typed].iter().any(|text| text.may_name(fields[root].name()));
    let used = Vec::from_iter(roots.iter().copied().filter(is_used));
    if used.is_empty() { roots.iter().copied().take(1).collect() } else { used }
}

/// Refuses more rows than there is memory for. If that is in doubt, the first batch shows what a row takes.
fn check_memory(
    source: &Source,
    described: &ArrowReaderMetadata,
    roots: &[usize],
    rows: usize,
) -> Result<(), DataError> {
    /// More than a cell takes, unless it is a long text.
    const AMPLE_CELL_BYTES: usize = 100;
    if (Footprint { rows, columns: roots.len(), row_bytes: roots.len() * AMPLE_CELL_BYTES }).check(0).is_ok() {
        return Ok(());
    }
    let mask = ProjectionMask::roots(described.parquet_schema(), roots.iter().copied());
    for group in 0..described.metadata().num_row_groups() {
        if let Some(batch) = batches(source, described, &mask, group)?.next() {
            return Columns::of(&batch.map_err(fault)?, FORMAT)?.footprint(rows).check(0);
        }
    }
    Ok(())
}

fn batches(
    source: &Source,
    described: &ArrowReaderMetadata,
    mask: &ProjectionMask,
    group: usize,
) -> Result<ParquetRecordBatchReader, DataError> {
    ParquetRecordBatchReaderBuilder::new_with_metadata(source.clone(), described.clone())
        .with_projection(mask.clone())
        .with_row_groups(vec![group])
        .with_batch_size(BATCH_ROWS)
        .build()
        .map_err(fault)
}

/// Some top-level columns of some row groups. A batch never spans two groups, whose dictionaries differ.
fn decode(
    source: &Source,
    described: &ArrowReaderMetadata,
    roots: &[usize],
    groups: Range<usize>,
    progress: &Progress,
) -> Result<Columns, DataError> {
    let mask = ProjectionMask::roots(described.parquet_schema(), roots.iter().copied());
    let claimed = |group: usize| usize::try_from(described.metadata().row_group(group).num_rows()).unwrap_or(0);
    let rows = groups.clone().map(claimed).fold(0, usize::saturating_add);
    limits::ROWS.check(rows)?;
    let mut columns = Columns::default();
    for group in groups {
        for batch in batches(source, described, &mask, group)? {
            let batch = batch.map_err(fault)?;
            columns.append(Columns::of(&batch, FORMAT)?)?;
            if columns.rows > rows {
                return Err(fault("its columns differ in length"));
            }
            columns.reserve(rows);
            progress.advance(batch.num_rows() as u64);
        }
    }
    Ok(columns)
}

/// The file's footer, with the Arrow type that each column is best decoded into.
fn describe(source: &Source) -> Result<ArrowReaderMetadata, ParquetError> {
    let metadata = Arc::new(ParquetMetaDataReader::new().parse_and_finish(source)?);
    let with = |options| ArrowReaderMetadata::try_new(metadata.clone(), options);
    let inferred =
        with(ArrowReaderOptions::new()).or_else(|_| with(ArrowReaderOptions::new().with_skip_arrow_metadata(true)))?;
    let schema = metadata.file_metadata().schema_descr();
    let mut leaves = vec![0; inferred.schema().fields().len()];
    (0..schema.num_columns()).for_each(|leaf| leaves[schema.get_column_root_idx(leaf)] = leaf);
    let writer = Writer::of(&metadata);
    let improve = |(field, leaf): (&Arc<Field>, usize)| {
        let better = better_type(field, &metadata, leaf, &writer);
        field.as_ref().clone().with_data_type(better.unwrap_or_else(|| field.data_type().clone()))
    };
    let fields: Vec<Field> = inferred.schema().fields().iter().zip(leaves).map(improve).collect();
    Ok(with(ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields)))).unwrap_or(inferred))
}

/// What the program that wrote a file says of its columns, beyond Parquet's own types.
struct Writer {
    arrow: Option<Schema>,
    spark: serde_json::Value,
}

impl Writer {
    fn of(metadata: &ParquetMetaData) -> Self {
        let entry = |key: &str| {
            metadata.file_metadata().key_value_metadata()?.iter().find(|entry| entry.key == key)?.value.as_ref()
        };
        let arrow = entry(ARROW_SCHEMA_META_KEY).and_then(|text| base64::prelude::BASE64_STANDARD.decode(text).ok());
        let spark = entry("org.apache.spark.sql.parquet.row.metadata").and_then(|text| serde_json::from_str(text).ok());
        Self {
            arrow: arrow.and_then(|bytes| arrow_ipc::convert::try_schema_from_ipc_buffer(&bytes).ok()),
            spark: spark.unwrap_or_default(),
        }
    }

    fn zone(&self, name: &str) -> Option<Arc<str>> {
        let DataType::Timestamp(_, zone) = self.arrow.as_ref()?.field_with_name(name).ok()?.data_type() else {
            return None;
        };
        zone.clone()
    }

    fn is_duration(&self, name: &str) -> bool {
        let field =
            self.spark["fields"].as_array().and_then(|fields| fields.iter().find(|field| field["name"] == name));
        field.and_then(|field| field["type"].as_str()).is_some_and(|kind| kind.starts_with("interval "))
    }
}

fn better_type(field: &Field, metadata: &ParquetMetaData, leaf: usize, writer: &Writer) -> Option<DataType> {
    let has_only_keys = |chunk: &ColumnChunkMetaData| match chunk.page_encoding_stats_mask() {
        Some(pages) => pages.is_only(Encoding::RLE_DICTIONARY) || pages.is_only(Encoding::PLAIN_DICTIONARY),
        None => chunk.dictionary_page_offset().is_some(),
    };
    let keyed_text = DataType::Dictionary(Box::new(DataType::Int32), Box::new(DataType::Utf8));
    let is_keyed = || metadata.row_groups().iter().all(|group| has_only_keys(group.column(leaf)));
    let stored_type = || metadata.file_metadata().schema_descr().column(leaf).physical_type();
    Some(match field.data_type() {
        DataType::Dictionary(_, values) if values.is_string() => keyed_text,
        DataType::Dictionary(_, values) => values.as_ref().clone(),
        text if text.is_string() && is_keyed() => keyed_text,
        text if text.is_string() => DataType::Utf8View,
        // Spark's older timestamps are instants, and in nanoseconds they would overflow after 2262.
        DataType::Timestamp(..) if stored_type() == Type::INT96 => {
            let is_naive = writer.arrow.is_some();
            let zone = writer.zone(field.name()).or((!is_naive).then(|| NO_ZONE.into()));
            DataType::Timestamp(TimeUnit::Microsecond, zone)
        }
        // The zone is lost where the writer had to change the unit, as it does for seconds.
        DataType::Timestamp(unit, Some(_)) => DataType::Timestamp(*unit, Some(writer.zone(field.name())?)),
        DataType::Int64 if writer.is_duration(field.name()) => DataType::Duration(TimeUnit::Microsecond),
        _ => return None,
    })
}
