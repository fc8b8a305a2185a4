//! Data from Python and back, through the Arrow C stream interface.

use std::ffi::CStr;

use arrow_array::ffi_stream::{FFI_ArrowArrayStream, RecordBatchStreamReader};
use arrow_array::{RecordBatch, RecordBatchIterator, RecordBatchReader};
use arrow_schema::ArrowError;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use vizmorph::bindings::{read_batches, read_graph, read_memory, to_batch};
use vizmorph::data::{DatasetKind, Loaded, ReadOptions, Table};

use crate::work::Watch;

const STREAM: &CStr = c"arrow_array_stream";

pub struct Stream(RecordBatchStreamReader);

impl<'py> FromPyObject<'_, 'py> for Stream {
    type Error = PyErr;

    fn extract(capsule: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let pointer = capsule.cast::<PyCapsule>()?.pointer_checked(Some(STREAM))?;
        // SAFETY: a capsule of this name holds a stream. It is moved out, and a released one is left in its place.
        let reader = unsafe { RecordBatchStreamReader::from_raw(pointer.as_ptr().cast()) };
        reader.map(Self).map_err(|error| PyValueError::new_err(format!("data: {error}")))
    }
}

impl Stream {
    fn read(self, name: &str, options: &ReadOptions, watch: &Watch) -> vizmorph::Result<Loaded> {
        let schema = self.0.schema();
        let heeding = |batch| if watch.goes_on() { batch } else { Err(ArrowError::ComputeError("stopped".into())) };
        Ok(read_batches(name, RecordBatchIterator::new(self.0.map(heeding), schema), options)?)
    }
}

#[derive(FromPyObject)]
pub enum Source {
    File(pyo3::pybacked::PyBackedBytes),
    Table(Stream),
    /// Nodes, edges, and whether those are directed.
    Graph(Stream, Option<Stream>, bool),
}

impl Source {
    pub fn read(self, name: &str, options: &ReadOptions, watch: &Watch) -> vizmorph::Result<Loaded> {
        let mut plain = options.clone();
        plain.kind = Some(DatasetKind::Table);
        Ok(match self {
            Self::File(bytes) => read_memory(name, &bytes, options)?,
            Self::Table(stream) => stream.read(name, options, watch)?,
            Self::Graph(nodes, edges, is_directed) => {
                let edges = edges.map(|edges| {
                    let mut options = ReadOptions::default();
                    options.kind = plain.kind;
                    edges.read(name, &options, watch)
                });
                read_graph(nodes.read(name, &plain, watch)?, edges.transpose()?, is_directed)?
            }
        })
    }
}

/// Rows for any Arrow consumer.
#[pyclass(frozen)]
pub struct Batch(RecordBatch);

impl Batch {
    pub fn of(table: &Table, rows: Option<&[u32]>) -> vizmorph::Result<Self> {
        to_batch(table, rows).map(Self).map_err(|error| vizmorph::Error::Setting(error.to_string()))
    }
}

#[pymethods]
impl Batch {
    /// The protocol lets a producer keep to its own schema.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        drop(requested_schema);
        let batches = RecordBatchIterator::new([Ok(self.0.clone())], self.0.schema());
        PyCapsule::new_with_value(py, FFI_ArrowArrayStream::new(Box::new(batches)), STREAM)
    }
}
