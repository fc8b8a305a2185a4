//! Apache Parquet, one column on each thread.

use std::io::{BufReader, Read};

use bytes::Bytes;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::reader::{ChunkReader, FileReader, Length, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;
use rayon::prelude::*;

use crate::data::error::listed;
use crate::data::read::guard::contained;
use crate::data::read::job::Job;
use crate::data::read::source::Source;
use crate::data::read::typing::{self, Cell, Cells};
use crate::data::time::DAY;
use crate::data::{DataError, Progress, Table, limits};

const FORMAT: &str = "Parquet";
const BATCH_ROWS: usize = 8192;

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

pub(in crate::data::read) fn read(source: &Source, job: &mut Job) -> Result<Table, DataError> {
    let file = contained(FORMAT, || SerializedFileReader::new(source.clone()).map_err(fault))?;
    let metadata = file.metadata().file_metadata();
    let rows = usize::try_from(metadata.num_rows()).map_err(|_| fault("its number of rows is negative"))?;
    let described = metadata.schema_descr().columns();
    limits::check_table(rows, described.len())?;

    let (flat, lists): (Vec<usize>, Vec<usize>) =
        (0..described.len()).partition(|&at| described[at].max_rep_level() == 0);
    if !lists.is_empty() {
        let names = listed(lists.iter().map(|&at| format!("{:?}", metadata.schema_descr().get_column_root(at).name())));
        job.warn(format!("columns of lists or maps were left out: {names}"));
    }
    let progress = job.progress;
    progress.begin(rows as u64 * flat.len() as u64);
    let read_column = |&at: &usize| {
        contained(FORMAT, || {
            let mut column = Decoder { described: &described[at], cells: Cells::default(), rows, progress };
            for group in 0..file.num_row_groups() {
                column.read(file.get_row_group(group).and_then(|group| group.get_column_reader(at)).map_err(fault)?)?;
            }
            if column.cells.len() == rows { Ok(column.cells) } else { Err(fault("its columns differ in length")) }
        })
    };
    let cells = flat.par_iter().map(read_column).collect::<Result<_, _>>()?;
    let names: Vec<String> = flat.iter().map(|&at| described[at].path().string()).collect();
    Table::new(typing::columns(&typing::unique_names(&names, job), cells, job))
}

/// What the integers or bytes of a column stand for.
#[derive(Clone, Copy)]
enum Meaning {
    Plain,
    Unsigned,
    /// Divided by this power of ten.
    Decimal(f64),
    Date,
    /// With this many units in a millisecond.
    Timestamp(i64),
    TimeOfDay(i64),
    HalfFloat,
}

impl Meaning {
    fn of(column: &ColumnDescriptor) -> Self {
        let per_millisecond = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1,
            TimeUnit::MICROS => 1_000,
            TimeUnit::NANOS => 1_000_000,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(time)), _) => Self::Timestamp(per_millisecond(&time.unit)),
            (Some(LogicalType::Time(time)), _) => Self::TimeOfDay(per_millisecond(&time.unit)),
            (Some(LogicalType::Float16), _) => Self::HalfFloat,
            (_, ConvertedType::TIMESTAMP_MILLIS) => Self::Timestamp(1),
            (_, ConvertedType::TIMESTAMP_MICROS) => Self::Timestamp(1_000),
            (_, ConvertedType::TIME_MILLIS) => Self::TimeOfDay(1),
            (_, ConvertedType::TIME_MICROS) => Self::TimeOfDay(1_000),
            (_, ConvertedType::DATE) => Self::Date,
            (_, ConvertedType::DECIMAL) => Self::Decimal(10f64.powi(column.type_scale())),
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            _ => Self::Plain,
        }
    }

    /// The cell for an integer, given as both its signed and its unsigned value.
    #[inline]
    fn integer(self, signed: i64, unsigned: u64) -> Cell<'static> {
        match self {
            Self::Unsigned => Cell::whole(unsigned.into()),
            Self::Decimal(divisor) => Cell::Number(signed as f64 / divisor),
            Self::Date => Cell::Time(signed as f64 * DAY),
            Self::Timestamp(units) => Cell::Time((signed / units) as f64 + (signed % units) as f64 / units as f64),
            Self::TimeOfDay(units) => {
                let seconds = signed / units / 1000;
                format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60).into()
            }
            Self::Plain | Self::HalfFloat => Cell::whole(signed.into()),
        }
    }

    #[inline]
    fn bytes(self, bytes: &[u8]) -> Cell<'_> {
        match (self, bytes) {
            (Self::Decimal(divisor), [first, rest @ ..]) => {
                let append = |sum: f64, &byte: &u8| sum * 256.0 + f64::from(byte);
                Cell::Number(rest.iter().fold(f64::from(*first as i8), append) / divisor)
            }
            (Self::HalfFloat, &[low, high]) => {
                let (exponent, fraction) = (i32::from(high >> 2 & 31), f64::from(u16::from_le_bytes([low, high & 3])));
                let size = match exponent {
                    0 => fraction * 2f64.powi(-24),
                    31 if fraction == 0.0 => f64::INFINITY,
                    31 => f64::NAN,
                    _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
                };
                Cell::Number(if high & 128 == 0 { size } else { -size })
            }
            _ => match std::str::from_utf8(bytes) {
                Ok(text) => text.into(),
                Err(_) => bytes.iter().fold("0x".to_owned(), |hex, byte| hex + &format!("{byte:02x}")).into(),
            },
        }
    }
}

struct Decoder<'a> {
    described: &'a ColumnDescriptor,
    cells: Cells,
    /// How many rows the file says it has.
    rows: usize,
    progress: &'a Progress,
}

impl Decoder<'_> {
    fn read(&mut self, reader: ColumnReader) -> Result<(), DataError> {
        let meaning = Meaning::of(self.described);
        match reader {
            ColumnReader::BoolColumnReader(reader) => self.drain(reader, |&truth| truth.into()),
            ColumnReader::Int32ColumnReader(reader) => {
                self.drain(reader, |&value| meaning.integer(value.into(), (value as u32).into()))
            }
            ColumnReader::Int64ColumnReader(reader) => {
                self.drain(reader, |&value| meaning.integer(value, value as u64))
            }
            ColumnReader::Int96ColumnReader(reader) => self.drain(reader, |value| Cell::Time(value.to_millis() as f64)),
            ColumnReader::FloatColumnReader(reader) => self.drain(reader, |&value| Cell::Number(value.into())),
            ColumnReader::DoubleColumnReader(reader) => self.drain(reader, |&value| Cell::Number(value)),
            ColumnReader::ByteArrayColumnReader(reader) => self.drain(reader, |value| meaning.bytes(value.data())),
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                self.drain(reader, |value| meaning.bytes(value.data()))
            }
        }
    }

    fn drain<T: DataType>(
        &mut self,
        mut reader: ColumnReaderImpl<T>,
        cell: impl Fn(&T::T) -> Cell<'_>,
    ) -> Result<(), DataError> {
        let present = self.described.max_def_level();
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        while self.cells.len() <= self.rows {
            levels.clear();
            values.clear();
            let (records, ..) = reader.read_records(BATCH_ROWS, Some(&mut levels), None, &mut values).map_err(fault)?;
            if records == 0 {
                break;
            }
            let mut values = values.iter();
            for record in 0..records {
                let value = if levels.get(record).is_none_or(|&level| level == present) { values.next() } else { None };
                self.cells.push(&value.map_or(Cell::BLANK, &cell));
            }
            self.progress.advance(records as u64);
        }
        Ok(())
    }
}
