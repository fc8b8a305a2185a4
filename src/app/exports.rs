//! Files that are being written on other threads. They go on whatever the window turns to.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::time::Duration;

use super::notices::{Notices, plainly};
use super::task::Task;
use crate::message::Message;
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Meter {
    thousandths: AtomicU32,
    is_cancelled: AtomicBool,
}

impl Meter {
    /// Says whether to go on.
    pub fn report(&self, done: usize, all: usize) -> bool {
        self.thousandths.store((done * 1000 / all) as u32, Relaxed);
        !self.is_cancelled.load(Relaxed)
    }
}

struct Job {
    path: PathBuf,
    meter: Arc<Meter>,
    /// It gives what the user should know about the file.
    task: Option<Task<Vec<Message>>>,
}

#[derive(Default)]
pub(super) struct Exports(Vec<Job>);

impl Exports {
    pub fn start(&mut self, path: PathBuf, write: impl FnOnce(&Meter) -> Result<Vec<Message>> + Send + 'static) {
        let meter = Arc::<Meter>::default();
        let own = meter.clone();
        self.0.push(Job { path, meter, task: Some(Task::aside(move || write(&own))) });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Says whether one has just failed.
    pub fn tend(&mut self, context: &egui::Context, notices: &mut Notices) -> bool {
        let mut has_failed = false;
        for Job { path, task, .. } in &mut self.0 {
            let whole = || std::path::absolute(&path).unwrap_or_default().display().to_string();
            match Task::take_finished(task, context) {
                Some(Ok(notes)) => notices.tell(
                    [vec![format!("Saved {}", whole())], notes.iter().map(plainly).collect()].concat().join("\n"),
                ),
                Some(Err(Error::Cancelled)) => notices.tell(format!("{} was not written", path.display())),
                Some(Err(error)) => {
                    notices.fail(&error);
                    has_failed = true;
                }
                None => {}
            }
        }
        self.0.retain(|job| job.task.is_some());
        has_failed
    }

    pub fn ui(&self, ui: &mut egui::Ui) {
        for Job { path, meter, .. } in &self.0 {
            super::style::card(ui, |ui| {
                ui.horizontal(|ui| {
                    let name = format!("Writing {}", path.file_name().unwrap_or_default().display());
                    let share = meter.thousandths.load(Relaxed) as f32 / 1000.0;
                    ui.add(egui::ProgressBar::new(share).desired_width(260.0).desired_height(26.0).text(name));
                    meter.is_cancelled.fetch_or(ui.button("Stop").clicked(), Relaxed);
                });
            });
        }
    }
}

impl Drop for Job {
    /// Stops it, and waits for it to clear its temporary file away.
    fn drop(&mut self) {
        self.meter.is_cancelled.store(true, Relaxed);
        self.task.as_ref().and_then(|task| task.wait(Duration::from_secs(60)));
    }
}
