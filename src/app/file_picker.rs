//! The system's file dialog, or a browser inside the window where the system has none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui_file::FileDialog;

use super::task::Task;
use super::transport::hold_keys;

/// rfd answers a missing portal as it does a refusal, but no person refuses this soon.
const INSTANT: Duration = Duration::from_millis(500);

#[derive(Clone)]
pub(super) enum Purpose {
    Open,
    Pictures,
    Save(PathBuf),
}

#[derive(Default)]
pub(super) struct FilePicker {
    /// It gives its purpose back if the system showed no dialog.
    native: Option<Task<Result<Vec<PathBuf>, Purpose>>>,
    own: Option<FileDialog>,
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

impl FilePicker {
    pub fn ask(&mut self, purpose: Purpose) {
        if self.native.is_some() || self.own.is_some() {
            return;
        }
        let (dialog, start) = (rfd::AsyncFileDialog::new(), Instant::now());
        let one = |picked: Option<rfd::FileHandle>| picked.map(|file| vec![file]);
        // macOS wants a dialog to be made on this thread, though it may be waited for on any.
        let picked: std::pin::Pin<Box<dyn Future<Output = _> + Send>> = match &purpose {
            Purpose::Open => {
                let picked = dialog.pick_file();
                Box::pin(async move { one(picked.await) })
            }
            Purpose::Pictures => {
                let kinds = ["png", "jpg", "jpeg", "webp", "gif", "bmp", "tif", "tiff", "svg"];
                Box::pin(dialog.add_filter("Pictures", &kinds).pick_files())
            }
            Purpose::Save(path) => {
                let picked = dialog.set_file_name(name_of(path)).save_file();
                Box::pin(async move { one(picked.await) })
            }
        };
        self.native = Some(Task::spawn(move || {
            Ok(match pollster::block_on(picked) {
                None if start.elapsed() < INSTANT => Err(purpose),
                files => Ok(files.iter().flatten().map(|file| file.path().to_owned()).collect()),
            })
        }));
    }

    /// Gives the files once they have been picked.
    pub fn poll(&mut self, context: &egui::Context) -> Vec<PathBuf> {
        match Task::take_finished(&mut self.native, context) {
            Some(Ok(Ok(files))) => return files,
            Some(Ok(Err(purpose))) => self.own = Some(browser(&purpose, context)),
            _ => {}
        }
        let Some(own) = &mut self.own else { return Vec::new() };
        hold_keys(context);
        let picked = own.show(context).selected().then(|| own.path()).flatten().map(Path::to_owned);
        self.own.take_if(|own| !own.visible());
        picked.into_iter().collect()
    }

    pub fn is_open(&self) -> bool {
        self.own.is_some()
    }
}

fn browser(purpose: &Purpose, context: &egui::Context) -> FileDialog {
    let here = std::env::current_dir().unwrap_or_default();
    let dialog = match purpose {
        Purpose::Save(path) => {
            let folder = here.join(path).parent().filter(|folder| folder.is_dir()).map_or(here, Path::to_owned);
            FileDialog::save_file()
                .initial_path(folder)
                .default_filename(name_of(path))
                .save_button_text("Choose".into())
        }
        _ => FileDialog::open_file().initial_path(here).show_new_folder(false),
    };
    let size = (context.content_rect().size() - egui::vec2(80.0, 140.0)).min(egui::vec2(720.0, 520.0));
    let mut dialog =
        dialog.show_rename(false).keep_on_top(true).default_size(size).anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
    dialog.open();
    dialog
}
