//! Notices files that are saved elsewhere. It looks at their times, which works on network drives too, and survives
//! editors that save by renaming.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(300);

/// When it was written, and its length.
type Stamp = Option<(SystemTime, u64)>;

struct Watched {
    path: PathBuf,
    known: Stamp,
    last_seen: Stamp,
    has_changed: bool,
}

#[derive(Default)]
pub(super) struct Watcher {
    files: Arc<Mutex<Vec<Watched>>>,
    is_running: bool,
}

fn stamp(path: &Path) -> Stamp {
    let file = std::fs::metadata(path).ok()?;
    Some((file.modified().ok()?, file.len()))
}

fn locked(files: &Mutex<Vec<Watched>>) -> MutexGuard<'_, Vec<Watched>> {
    files.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watcher {
    /// Watches just these, from how they are now.
    pub fn watch(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let watched = |path: PathBuf| Watched { known: stamp(&path), last_seen: None, has_changed: false, path };
        *locked(&self.files) = paths.into_iter().map(watched).collect();
    }

    /// The files that have changed since the last call.
    pub fn changes(&mut self, context: &egui::Context) -> Vec<PathBuf> {
        if !std::mem::replace(&mut self.is_running, true) {
            let (files, context) = (Arc::downgrade(&self.files), context.clone());
            std::thread::spawn(move || {
                while let Some(files) = files.upgrade() {
                    if locked(&files).iter_mut().fold(false, |any, file| file.look() | any) {
                        context.request_repaint();
                    }
                    std::thread::sleep(INTERVAL);
                }
            });
        }
        let changed = |file: &mut Watched| std::mem::take(&mut file.has_changed).then(|| file.path.clone());
        locked(&self.files).iter_mut().filter_map(changed).collect()
    }
}

impl Watched {
    /// A file that is still being written is left until it has stood still once.
    fn look(&mut self) -> bool {
        let now = stamp(&self.path);
        if std::mem::replace(&mut self.last_seen, now) == now && now.is_some() && now != self.known {
            (self.known, self.has_changed) = (now, true);
        }
        self.has_changed
    }
}
