//! Work on another thread, so that the picture never freezes. A browser has no other thread, and does it at once.

use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, channel};
use std::time::Duration;

use crate::{Error, Result};

pub(crate) struct Task<T>(Receiver<Result<T>>);

fn stopped<T>() -> Result<T> {
    Err(Error::setting("the work stopped unexpectedly"))
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        // Sending fails only if nobody wants the result any more.
        let run = move || drop(sender.send(work()));
        if cfg!(browser) {
            run()
        } else {
            drop(std::thread::spawn(run))
        }
        Self(receiver)
    }

    /// One whose work has been done on this thread.
    pub fn finished(result: Result<T>) -> Self {
        let (sender, receiver) = channel();
        sender.send(result).ok();
        Self(receiver)
    }

    /// For heavy work. In the common pool of threads, the frames on show would queue behind it.
    pub fn aside(work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        Self::spawn(|| match rayon::ThreadPoolBuilder::new().build() {
            Ok(pool) => pool.install(work),
            Err(_) => work(),
        })
    }

    /// The result, if it comes within `patience`.
    pub fn wait(&self, patience: Duration) -> Option<Result<T>> {
        match self.0.recv_timeout(patience) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(stopped()),
        }
    }

    /// Waits for the result.
    pub fn join(self) -> Result<T> {
        self.0.recv().unwrap_or_else(|_| stopped())
    }

    /// Takes the result of the task in `slot`, if it has finished.
    pub fn poll(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = match slot.as_ref()?.0.try_recv() {
            Ok(result) => result,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => stopped(),
        };
        *slot = None;
        Some(result)
    }
}
