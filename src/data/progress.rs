//! How far a load has come, for another thread to show.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

/// How far a load has come. Clones share one state, so keep one and poll it while another thread reads.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    done: AtomicU64,
    total: AtomicU64,
    after_reading: OnceLock<&'static str>,
}

impl Progress {
    /// From 0 to 1, or `None` while the amount of work is unknown. A file that needs a second pass starts again at 0.
    pub fn fraction(&self) -> Option<f32> {
        let (done, total) = (self.0.done.load(Relaxed), self.0.total.load(Relaxed));
        (total > 0).then(|| (done as f32 / total as f32).min(1.0))
    }

    /// What is being done, such as "Reading".
    pub(crate) fn doing(&self) -> &'static str {
        self.0.after_reading.get().unwrap_or(&"Reading")
    }

    /// Says how far the long step that follows reading has come, from 0 to 1.
    pub(crate) fn report(&self, doing: &'static str, fraction: f32) {
        self.0.after_reading.get_or_init(|| doing);
        self.0.done.store((fraction * 1000.0) as u64, Relaxed);
        self.0.total.store(1000, Relaxed);
    }

    /// Starts a pass of `total` steps; 0 means that their number is unknown.
    pub(super) fn begin(&self, total: u64) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    pub(super) fn advance(&self, steps: u64) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    pub(super) fn finish(&self) {
        self.0.done.store(1, Relaxed);
        self.0.total.store(1, Relaxed);
    }
}
