//! Keeps the window looking at work that is under way.

use std::time::Duration;

use crate::Result;
pub(super) use crate::task::Task;

/// How often a window looks at work that is under way.
pub(super) const POLL: Duration = Duration::from_millis(50);

impl<T: Send + 'static> Task<T> {
    /// Takes the result of the task in `slot` once it has finished, and until then keeps the window looking.
    pub(super) fn take_finished(slot: &mut Option<Self>, context: &egui::Context) -> Option<Result<T>> {
        context.request_repaint_after(slot.as_ref().map(|_| POLL)?);
        Self::poll(slot)
    }
}
