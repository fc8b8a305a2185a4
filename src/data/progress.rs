//! How far a load has come, for another thread to show.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// How far a load has come. Clones share one state, so keep one and poll it while another thread reads.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    done: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// From 0 to 1, or `None` while the amount of work is unknown. A file that needs a second pass starts again at 0.
    pub fn fraction(&self) -> Option<f32> {
        let (done, total) = (self.0.done.load(Relaxed), self.0.total.load(Relaxed));
        (total > 0).then(|| (done as f32 / total as f32).min(1.0))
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
