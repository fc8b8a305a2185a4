//! `vizmorph._native`. The Python beside it turns keywords into JSON, and data into Arrow streams.

mod scene;
mod sources;
mod work;

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use vizmorph::Error;
use vizmorph::bindings::{self, Request, WebPlayer};

use self::sources::Source;
use self::work::Watch;

fn raised(error: Error) -> PyErr {
    let message = bindings::explain(&error);
    match error {
        Error::Write { source, .. } => std::io::Error::new(source.kind(), message).into(),
        Error::Video(_) => PyOSError::new_err(message),
        Error::NoAdapter(_) | Error::Device(_) => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

#[pyfunction]
fn keywords(command: &str) -> String {
    bindings::keywords(command)
}

#[pyfunction]
fn views() -> String {
    bindings::views()
}

/// What `inspect` or `suggest` says, as JSON. `source` is its data, if that is in memory.
#[pyfunction]
fn report(request: String, source: Option<Source>, on_progress: &Bound<PyAny>) -> PyResult<String> {
    work::watched(on_progress, move |watch: &Watch| {
        Request::from_json(&request)?.report(|named| match source {
            Some(source) => source.read("the data", &named.read, watch),
            None => bindings::read(named, &watch.reading),
        })
    })
}

/// Opens the window, or writes the benchmark, that a request asks for. A window needs the main thread.
#[pyfunction]
fn run(py: Python, request: &str) -> PyResult<()> {
    py.detach(|| Request::from_json(request)?.run()).map_err(raised)
}

/// The widget's script, and the engine that it runs.
#[pyfunction]
fn web_player() -> PyResult<(&'static str, &'static [u8])> {
    WebPlayer::built_in().map(|player| (player.widget, player.wasm)).map_err(raised)
}

#[pyfunction]
fn missing_fonts() -> Vec<String> {
    vizmorph::missing_fonts()
}

#[pyfunction]
fn command_line(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| u8::from(bindings::run_command_line(words) != ExitCode::SUCCESS))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::scene::Scene;
    #[pymodule_export]
    use super::sources::Batch;
    #[pymodule_export]
    use super::{command_line, keywords, missing_fonts, report, run, views, web_player};
}
