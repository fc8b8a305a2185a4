//! How far a load has come, for another thread to show.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// How far a load has come. Clones share one state, so keep one and poll it while another thread reads.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    done: AtomicU64,
    total: AtomicU64,
    after_reading: Mutex<Option<&'static str>>,
}

impl Progress {
    /// From 0 to 1, or `None` while the amount of work is unknown. It starts again at 0 for a second
    /// pass over a file, and for a long step after reading, such as the layout of a graph.
    pub fn fraction(&self) -> Option<f32> {
        let (done, total) = (self.0.done.load(Relaxed), self.0.total.load(Relaxed));
        (total > 0).then(|| (done as f32 / total as f32).min(1.0))
    }

    fn after_reading(&self) -> MutexGuard<'_, Option<&'static str>> {
        self.0.after_reading.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What is being done, once the reading is over.
    pub(crate) fn stage(&self) -> Option<&'static str> {
        *self.after_reading()
    }

    /// What is being done, such as "Reading".
    pub(crate) fn doing(&self) -> &'static str {
        self.stage().unwrap_or("Reading")
    }

    /// Says how far a long step that follows reading has come, from 0 to 1.
    pub(crate) fn report(&self, doing: &'static str, fraction: f32) {
        *self.after_reading() = Some(doing);
        self.0.done.store((fraction * 1000.0) as u64, Relaxed);
        self.0.total.store(1000, Relaxed);
    }

    /// Says that a step is over, and that work of an unknown amount follows it.
    pub(crate) fn prepare(&self) {
        *self.after_reading() = Some("Preparing");
        self.0.total.store(0, Relaxed);
    }

    /// Starts a pass of `total` steps over a file; 0 means that their number is unknown.
    pub(super) fn begin(&self, total: u64) {
        *self.after_reading() = None;
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    pub(super) fn advance(&self, steps: u64) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    pub(crate) fn finish(&self) {
        self.0.done.store(1, Relaxed);
        self.0.total.store(1, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_after_reading_never_shows_as_finished_reading() {
        let progress = Progress::default();
        let state = || (progress.doing(), progress.fraction());
        progress.begin(2);
        progress.advance(2);
        assert_eq!(state(), ("Reading", Some(1.0)));
        progress.prepare();
        assert_eq!(state(), ("Preparing", None));
        progress.report("Laying out", 0.25);
        assert_eq!(state(), ("Laying out", Some(0.25)));
        progress.begin(4);
        assert_eq!(state(), ("Reading", Some(0.0)));
    }
}
