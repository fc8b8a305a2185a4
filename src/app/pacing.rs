//! How often the window's display refreshes. Where presenting does not wait for it, more frames would be wasted.

use std::time::{Duration, Instant};

use winit::window::Window;

/// Asking is slow on some systems, and a window seldom changes its monitor.
const RECHECK: Duration = Duration::from_secs(1);
const SLOWEST_MILLIHERTZ: u32 = 60_000;

#[derive(Default)]
pub(super) struct Pacing {
    millihertz: u32,
    /// On Wayland a window has no monitor until it has shown a frame.
    found_monitor: Option<Instant>,
}

impl Pacing {
    pub fn frame_interval(&mut self, window: &Window) -> Duration {
        if self.found_monitor.is_none_or(|found| found.elapsed() > RECHECK)
            && let Some(monitor) = window.current_monitor()
        {
            self.millihertz = monitor.refresh_rate_millihertz().unwrap_or(0);
            self.found_monitor = Some(Instant::now());
        }
        Duration::from_secs(1000) / self.millihertz.max(SLOWEST_MILLIHERTZ)
    }
}
