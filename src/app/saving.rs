//! The dialog that saves what is on screen. Files are written on another thread, from a copy of the scene.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use super::task::Task;
use crate::export::Format;
use crate::stage::Moment;
use crate::{Export, Renderer, Result, Scene};

const KINDS: [(&str, &str); 6] = [
    ("png", "Picture"),
    ("gif", "GIF"),
    ("mp4", "Video"),
    ("html", "Web page"),
    ("csv", "Brushed rows"),
    ("toml", "Story"),
];

#[derive(Default)]
struct Shared {
    thousandths: AtomicU32,
    is_cancelled: AtomicBool,
}

#[derive(Default)]
pub(super) struct Saving {
    pub is_open: bool,
    path: String,
    message: String,
    browsing: Option<Task<Option<PathBuf>>>,
    writing: Option<Task<Vec<String>>>,
    shared: Arc<Shared>,
}

impl Saving {
    pub fn new(data: &Path) -> Self {
        let stem = data.file_stem().unwrap_or_default().to_string_lossy().replace("demo:", "");
        let mut saving = Self::default();
        saving.path = format!("{}-chart.png", if stem == "-" { "data" } else { &stem });
        saving
    }

    pub fn show(&mut self, context: &egui::Context, scene: &Scene, renderer: &Renderer, at: Moment) {
        if let Some(Ok(Some(path))) = Task::take_finished(&mut self.browsing, context) {
            self.path = path.display().to_string();
        }
        if let Some(result) = Task::take_finished(&mut self.writing, context) {
            let whole = std::path::absolute(&self.path).unwrap_or_default();
            self.message = result.map_or_else(
                |error| error.to_string(),
                |notes| format!("Saved {}\n{}", whole.display(), notes.join("\n")),
            );
            self.is_open = true;
        }
        let mut is_open = self.is_open;
        let window = egui::Window::new("Save").open(&mut is_open).collapsible(false).resizable(false);
        window.anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]).show(context, |ui| {
            ui.set_width(560.0_f32.min(context.content_rect().width() - 48.0));
            if self.writing.is_some() {
                ui.add(egui::ProgressBar::new(self.shared.thousandths.load(Relaxed) as f32 / 1000.0).text(&self.path));
                self.shared.is_cancelled.fetch_or(ui.button("Cancel").clicked(), Relaxed);
            } else if self.form(ui) {
                self.start(scene, renderer, at);
            }
        });
        self.is_open = is_open;
    }

    /// Says whether the user wants to save now.
    fn form(&mut self, ui: &mut egui::Ui) -> bool {
        ui.horizontal_wrapped(|ui| {
            for (extension, name) in KINDS {
                let is_chosen = Path::new(&self.path).extension().is_some_and(|own| own == extension);
                if ui.add(egui::Button::new(name).selected(is_chosen)).clicked() {
                    self.path = Path::new(&self.path).with_extension(extension).display().to_string();
                }
            }
        });
        let field = ui.add(egui::TextEdit::singleline(&mut self.path).desired_width(f32::INFINITY).margin(8));
        let exists = Path::new(&self.path).exists();
        // Enter never replaces a file.
        let mut saves = field.lost_focus() && !exists && ui.input(|input| input.key_pressed(egui::Key::Enter));
        ui.horizontal(|ui| {
            saves |= ui.button(if exists { "Replace the file" } else { "Save" }).clicked();
            if ui.button("Browse…").clicked() && self.browsing.is_none() {
                let name = Path::new(&self.path).file_name().unwrap_or_default().to_string_lossy();
                let dialog = rfd::AsyncFileDialog::new().set_file_name(name).save_file();
                self.browsing =
                    Some(Task::spawn(move || Ok(pollster::block_on(dialog).map(|file| file.path().to_owned()))));
            }
        });
        if !self.message.is_empty() {
            ui.label(self.message.trim());
        }
        saves && !matches!(self.path.trim(), "" | "-")
    }

    fn start(&mut self, scene: &Scene, renderer: &Renderer, at: Moment) {
        let (path, mut spec) = (PathBuf::from(&self.path), scene.spec());
        let is_still = Format::of(&path).is_ok_and(|format| format == Format::Png);
        // An endless scene may have run past its duration.
        let duration = if is_still { scene.duration().max(at.seconds) } else { scene.duration() };
        spec.playback.duration = Some(duration).filter(|_| is_still).or(spec.playback.duration);
        self.shared = Arc::default();
        let (copy, shared) = (scene.with_spec(&spec), self.shared.clone());
        let (gpu, compute) = (renderer.gpu().clone(), renderer.compute());
        self.writing = Some(Task::spawn(move || -> Result<Vec<String>> {
            let mut scene = copy?;
            scene.refuse_to_overwrite_data(&path)?;
            match path.extension().and_then(|extension| extension.to_str()) {
                Some("csv") => return scene.save_selected(&path).map(|()| Vec::new()),
                Some("toml") => return spec.save(&path).map(|()| Vec::new()),
                _ => {}
            }
            let mut export = Export::to(path).viewport(at.viewport).on_progress(|done, frames| {
                shared.thousandths.store((done * 1000 / frames) as u32, Relaxed);
                !shared.is_cancelled.load(Relaxed)
            });
            if is_still {
                export = export.at(at.seconds / duration);
            } else {
                scene.stage.release();
                scene.set_spec(&scene.spec())?;
            }
            export.run(&mut scene, &mut Renderer::new(&gpu).with_compute(compute))
        }));
    }
}

impl Drop for Saving {
    /// Stops an export, and waits for it to clear its temporary file away.
    fn drop(&mut self) {
        self.shared.is_cancelled.store(true, Relaxed);
        self.writing.as_ref().and_then(|task| task.wait(Duration::from_secs(60)));
    }
}
