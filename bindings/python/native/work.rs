//! Long work, on a thread of its own, so that Python goes on running and hears Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use vizmorph::data::Progress;

const GLANCE: Duration = Duration::from_millis(100);
/// Work that is told to stop gets this long to clear up. What cannot stop is left to end by itself.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone, Default)]
pub struct Watch {
    pub reading: Progress,
    /// The bits of the share of the frames that is done.
    drawn: Arc<AtomicU32>,
    is_stopped: Arc<AtomicBool>,
}

impl Watch {
    pub fn goes_on(&self) -> bool {
        !self.is_stopped.load(Relaxed)
    }

    pub fn has_drawn(&self, done: usize, frames: usize) -> bool {
        self.drawn.store((done as f32 / frames as f32).to_bits(), Relaxed);
        self.goes_on()
    }
}

/// `on_progress` is called with the share that is done, and the name of any stage after reading.
/// An exception from it, or from a signal, stops the work.
pub fn watched<T: Send + 'static>(
    on_progress: &Bound<PyAny>,
    work: impl FnOnce(&Watch) -> vizmorph::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (py, watch, (sender, mut receiver)) = (on_progress.py(), Watch::default(), channel());
    let own = watch.clone();
    std::thread::Builder::new().stack_size(16 << 20).spawn(move || sender.send(work(&own)).is_ok())?;
    let mut wait = |time: Duration| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(GLANCE) {
            Ok(outcome) => return outcome.map_err(crate::raised),
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("vizmorph failed within")),
            Err(RecvTimeoutError::Timeout) => {}
        }
        let share = watch.reading.fraction().unwrap_or(f32::from_bits(watch.drawn.load(Relaxed)));
        let stage = vizmorph::bindings::stage_of(&watch.reading);
        if let Err(interruption) = py.check_signals().and_then(|()| on_progress.call1((share, stage))) {
            watch.is_stopped.store(true, Relaxed);
            drop(wait(GRACE));
            return Err(interruption);
        }
    }
}
