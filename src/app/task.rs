//! Work on another thread, so that the window never freezes.

use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use crate::{Error, Result};

/// How often a window looks at work that is under way.
pub(super) const POLL: Duration = Duration::from_millis(50);

pub(super) struct Task<T>(Receiver<Result<T>>);

impl<T: Send + 'static> Task<T> {
    pub fn spawn(work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        // Sending fails only if nobody wants the result any more.
        std::thread::spawn(move || drop(sender.send(work())));
        Self(receiver)
    }

    /// For heavy work. In the common pool of threads, the window's own frames would queue behind it.
    pub fn aside(work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        Self::spawn(|| {
            rayon::ThreadPoolBuilder::new().build().map_err(|error| Error::setting(error.to_string()))?.install(work)
        })
    }

    /// The result, if it comes within `patience`.
    pub fn wait(&self, patience: Duration) -> Option<Result<T>> {
        match self.0.recv_timeout(patience) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(Error::setting("the work stopped unexpectedly"))),
        }
    }

    /// Takes the result of the task in `slot` once it has finished, and until then keeps the window looking.
    pub fn take_finished(slot: &mut Option<Self>, context: &egui::Context) -> Option<Result<T>> {
        context.request_repaint_after(slot.as_ref().map(|_| POLL)?);
        let result = slot.as_ref()?.wait(Duration::ZERO)?;
        *slot = None;
        Some(result)
    }
}
