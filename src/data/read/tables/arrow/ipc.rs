//! Arrow's own files and streams, which Feather is another name for.

use std::io::BufReader;

use arrow_array::RecordBatchReader;
use arrow_ipc::reader::{FileReader, StreamReader};

use super::{Columns, FORMAT};
use crate::data::read::guard::contained;
use crate::data::read::source::{Reporting, Source};
use crate::data::{DataError, Progress};

pub(in crate::data::read) const FILE_SIGNATURE: &[u8] = b"ARROW1";

pub(in crate::data::read) fn read(source: &Source, progress: &Progress) -> Result<Columns, DataError> {
    let fault = |error| DataError::malformed(FORMAT, error);
    let bytes = BufReader::new(Reporting(source.at(0), progress));
    progress.begin(source.size());
    contained(FORMAT, || {
        let batches: Box<dyn RecordBatchReader> = if source.head(FILE_SIGNATURE.len())? == FILE_SIGNATURE {
            Box::new(FileReader::try_new(bytes, None).map_err(fault)?)
        } else {
            Box::new(StreamReader::try_new(bytes, None).map_err(fault)?)
        };
        Columns::of_stream(batches)
    })
}
