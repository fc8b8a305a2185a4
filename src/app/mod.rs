//! The window: winit for events, egui for panels, and the renderer for the chart beneath them.

mod access;
mod canvas;
mod devices;
mod exports;
mod file_picker;
mod frame_times;
mod gallery;
mod graphics;
mod keeper;
mod kiosk;
mod leaving;
mod notices;
mod opening;
mod pacing;
mod panel;
mod player;
mod pointers;
mod previews;
mod recent;
mod saving;
mod screens;
mod style;
mod system;
mod task;
#[cfg(test)]
mod tests;
mod transport;
mod tuio;
mod watcher;
mod window;
mod workspace;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use opening::Choice;
pub(crate) use pointers::Pointers;
pub(crate) use system::{is_wayland, missing_libraries};
pub(crate) use tuio::Listener;
#[cfg(any(feature = "fuzzing", test))]
pub(crate) use tuio::Tracker;
use winit::event_loop::EventLoop;

use crate::transmogrify::Table;
use crate::{Compute, Error, Result, Theme};

/// What the command line asks of the window.
pub(crate) struct Launch {
    /// `None` opens the gallery.
    pub choice: Option<Choice>,
    pub theme: Theme,
    pub compute: Compute,
    /// Start paused at this position.
    pub start_at: Option<f64>,
    /// A story to keep up to date with the scene.
    pub story: Option<PathBuf>,
    /// Where the brushed rows go, at the start and again at the end.
    pub selected: Option<PathBuf>,
    /// Reports the scene's warnings outside the window.
    pub warn: fn(&[crate::message::Message]),
    pub table: Table,
}

/// Lets another thread tell the window that something has come for it.
type Waker = Arc<dyn Fn() + Send + Sync>;

/// Runs until the window is closed.
pub(crate) fn run(launch: Launch) -> Result<()> {
    // The event loop is made last, so that a bad file or port is reported with or without a working display.
    let proxy = Arc::new(std::sync::OnceLock::<winit::event_loop::EventLoopProxy<()>>::new());
    let sender = proxy.clone();
    // Sending fails only once the window has closed.
    let wake = move || sender.get().into_iter().for_each(|proxy| proxy.send_event(()).unwrap_or(()));
    let mut app = window::App::new(launch, Arc::new(wake))?;
    if let Some(missing) = missing_libraries() {
        return Err(Error::Window(missing));
    }
    let failed = |error: winit::error::EventLoopError| {
        // winit's message starts with the place in its own source.
        let message = error.to_string();
        Error::Window(format!("the display could not be used ({})", message.rsplit(": ").next().unwrap_or(&message)))
    };
    let builder = &mut EventLoop::builder();
    // The default menu's Quit ends the process at once. Without it, Cmd+Q is a key like any other.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
    let events = builder.build().map_err(failed)?;
    proxy.get_or_init(|| events.create_proxy());
    events.run_app(&mut app).map_err(failed)?;
    app.finish()
}
