//! The dialog that saves what is on screen. Files are written on another thread, from a copy of the scene.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use image::codecs::png::PngEncoder;

use super::task::Task;
use crate::export::Format;
use crate::spec::Spec;
use crate::stage::Moment;
use crate::whole_file::WholeFile;
use crate::{Export, Renderer, Result, Scene};

const KINDS: [(&str, &str); 6] = [
    ("png", "Picture"),
    ("gif", "GIF"),
    ("mp4", "Video"),
    ("html", "Web page"),
    ("csv", "Brushed rows"),
    ("toml", "Story"),
];

const CANVAS_KINDS: [(&str, &str); 6] =
    [("toml", "Canvas"), ("png", "Picture"), ("svg", "SVG"), ("gif", "GIF"), ("mp4", "Video"), ("html", "Web page")];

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
    is_canvas: bool,
    /// Whether a picture of a canvas holds only its result.
    is_result: bool,
    /// The story that is being written.
    story: Option<Spec>,
}

impl Saving {
    pub fn new(data: &Path, is_canvas: bool) -> Self {
        let stem = data.file_stem().unwrap_or_default().to_string_lossy().replace("demo:", "");
        let mut saving = Self::default();
        let stem = if stem == "-" { "data" } else { &stem };
        saving.path = match is_canvas {
            true if super::screens::is_story(data) => data.display().to_string(),
            true if stem == "canvas" => "canvas.toml".into(),
            true => format!("{stem}-canvas.toml"),
            false => format!("{stem}-chart.png"),
        };
        (saving.is_canvas, saving.is_result) = (is_canvas, is_canvas);
        saving
    }

    pub fn offer_story(&mut self) {
        self.choose("toml");
        self.is_open = true;
    }

    fn choose(&mut self, extension: &str) {
        self.path = Path::new(&self.path).with_extension(extension).display().to_string();
    }

    /// Gives the spec, once it has been written as a story.
    pub fn show(
        &mut self,
        context: &egui::Context,
        scene: &mut Scene,
        renderer: &mut Renderer,
        at: Moment,
    ) -> Option<Spec> {
        let mut saved = None;
        if let Some(Ok(Some(path))) = Task::take_finished(&mut self.browsing, context) {
            self.path = path.display().to_string();
        }
        if let Some(result) = Task::take_finished(&mut self.writing, context) {
            saved = self.story.take().filter(|_| result.is_ok());
            context.request_repaint();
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
        saved
    }

    /// Says whether the user wants to save now.
    fn form(&mut self, ui: &mut egui::Ui) -> bool {
        ui.horizontal_wrapped(|ui| {
            for (extension, name) in if self.is_canvas { CANVAS_KINDS } else { KINDS } {
                let is_chosen = Path::new(&self.path).extension().is_some_and(|own| own == extension);
                if ui.add(egui::Button::new(name).selected(is_chosen)).clicked() {
                    self.choose(extension);
                }
            }
        });
        if self.is_canvas && self.path.ends_with(".png") {
            ui.checkbox(&mut self.is_result, "Only the selected result, or all of them, on a transparent ground");
        }
        let field = ui.add(egui::TextEdit::singleline(&mut self.path).desired_width(f32::INFINITY).margin(8));
        let exists = Path::new(&self.path).exists();
        // Enter never replaces a file.
        let mut saves = (field.lost_focus() || ui.memory(|memory| memory.focused().is_none()))
            && !exists
            && ui.input(|input| input.key_pressed(egui::Key::Enter));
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

    fn start(&mut self, scene: &mut Scene, renderer: &mut Renderer, at: Moment) {
        let (path, mut spec) = (PathBuf::from(&self.path), scene.spec());
        let is_still = Format::of(&path).is_ok_and(|format| format == Format::Png);
        // An endless scene may have run past its duration.
        let duration = if is_still { scene.duration().max(at.seconds) } else { scene.duration() };
        spec.playback.duration = Some(duration).filter(|_| is_still).or(spec.playback.duration);
        self.shared = Arc::default();
        self.story = super::screens::is_story(&path).then(|| spec.clone());
        let result = scene.canvas().filter(|_| is_still && self.is_result).map(|canvas| canvas.result(renderer));
        let (copy, shared) = (scene.with_spec(&spec), self.shared.clone());
        let (gpu, compute) = (renderer.gpu().clone(), renderer.compute());
        self.writing = Some(Task::spawn(move || -> Result<Vec<String>> {
            let mut scene = copy?;
            scene.refuse_to_overwrite_data(&path)?;
            if let Some(result) = result.transpose()? {
                let written = WholeFile::write(&path, |out| {
                    result.write_with_encoder(PngEncoder::new(out)).map_err(std::io::Error::other)
                });
                return written.map(|()| Vec::new());
            }
            match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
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
