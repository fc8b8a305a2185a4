//! `vizmorph._native`. The Python beside it turns keywords into flags, and data into Arrow streams.

mod scene;
mod sources;
mod work;

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use vizmorph::bindings::{self, Request, WebPlayer};
use vizmorph::{Error, Files};

use self::sources::Source;
use self::work::Watch;

fn raised(error: Error) -> PyErr {
    match error {
        Error::Write { ref source, .. } => std::io::Error::new(source.kind(), error.to_string()).into(),
        Error::Video(_) => PyOSError::new_err(error.to_string()),
        Error::NoAdapter(_) | Error::Device(_) => PyRuntimeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

#[pyfunction]
fn flags(command: &str) -> String {
    bindings::flags(command)
}

#[pyfunction]
fn views() -> Vec<(String, &'static str)> {
    bindings::views()
}

/// What `inspect` or `suggest` says, as JSON.
#[pyfunction]
fn report(words: Vec<String>, source: Option<Source>, on_progress: &Bound<PyAny>) -> PyResult<String> {
    work::watched(on_progress, move |watch: &Watch| {
        let spec = Request::parse(&words)?.spec(&Files::new())?;
        let loaded = match source {
            Some(source) => source.read("the data", &spec.source.read, watch)?,
            None => bindings::read(&spec.source, &watch.reading)?,
        };
        Request::parse(&words)?.report(loaded)
    })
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
    use super::{command_line, flags, missing_fonts, report, views, web_player};
}
