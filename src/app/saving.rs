//! The dialog that saves what is on show. A story is written at once, and any other file by the `Exports`.

use std::path::{Path, PathBuf};

use image::codecs::png::PngEncoder;

use super::exports::Exports;
use super::file_picker::{FilePicker, Purpose};
use super::opening::is_story;
use super::transport::hold_keys;
use crate::data::write_csv;
use crate::export::{Format, WebPlayer};
use crate::layout::{count, counted};
use crate::spec::{PageLayout, Show, Spec};
use crate::stage::Moment;
use crate::whole_file::WholeFile;
use crate::{Export, Renderer, Result, Scene, Viewport};

const KINDS: [(&str, &str); 8] = [
    ("toml", "Story"),
    ("png", "Picture"),
    ("svg", "SVG"),
    ("pdf", "PDF"),
    ("gif", "GIF"),
    ("mp4", "Video"),
    ("html", "Web page"),
    ("csv", "Rows"),
];
const CANVAS_KINDS: [(&str, &str); 6] =
    [("toml", "Canvas"), ("png", "Picture"), ("svg", "SVG"), ("gif", "GIF"), ("mp4", "Video"), ("html", "Web page")];
const SIZES: [[u32; 2]; 6] = [[640, 360], [1280, 720], [1920, 1080], [3840, 2160], [1080, 1080], [1080, 1920]];

/// What there is to save.
pub(super) struct Subject<'a> {
    pub scene: &'a mut Scene,
    pub at: Moment,
    /// The steps, if there are any. They are what a story or an animation holds.
    pub talk: Option<Spec>,
    /// Whether the chart on show is among them.
    pub is_a_step: bool,
}

#[derive(Default)]
pub(super) struct Saving {
    pub is_open: bool,
    /// The story that was opened, or saved last. Enter replaces that one, and no other file.
    pub story: Option<PathBuf>,
    path: String,
    /// `None` is as it is on show.
    size: Option<[u32; 2]>,
    /// `None` is the format's own.
    fps: Option<f64>,
    failure: Option<String>,
    files: FilePicker,
    wants_focus: bool,
    is_canvas: bool,
    /// Whether a picture of a canvas holds only its result.
    is_result: bool,
    is_interactive: bool,
    /// Whether an interactive page has the scrolling layout.
    scrolls: bool,
}

impl Saving {
    pub fn new(opened: &Path, spec: &Spec) -> Self {
        let is_canvas = matches!(spec.show, Show::Transmogrify(_));
        let stem = opened.file_stem().unwrap_or_default().to_string_lossy().replace("demo:", "");
        let stem = if stem == "-" { "data" } else { &stem };
        let story = is_story(opened).then(|| opened.to_owned());
        let path = match is_canvas {
            _ if story.is_some() => opened.display().to_string(),
            true if stem == "canvas" => "canvas.toml".into(),
            true => format!("{stem}-canvas.toml"),
            false => format!("{stem}-chart.png"),
        };
        let size = (!is_canvas).then(|| spec.playback.size.unwrap_or([1280, 720]));
        let scrolls = spec.playback.page_layout == PageLayout::Scroll;
        Self { story, path, size, scrolls, fps: spec.playback.fps, is_canvas, is_result: is_canvas, ..Self::default() }
    }

    /// `as_story` is for work that has more to lose than a picture holds.
    pub fn open(&mut self, as_story: bool) {
        (self.is_open, self.failure, self.wants_focus) = (true, None, true);
        if as_story {
            self.choose("toml");
        }
    }

    fn choose(&mut self, extension: &str) {
        self.path = Path::new(&self.path).with_extension(extension).display().to_string();
        self.wants_focus = true;
    }

    fn extension(&self) -> String {
        Path::new(self.path.trim()).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Says whether the work has been saved as a story.
    pub fn show(
        &mut self,
        context: &egui::Context,
        mut subject: Subject,
        renderer: &mut Renderer,
        exports: &mut Exports,
    ) -> bool {
        hold_keys(context);
        let was_browsing = self.files.is_open();
        if let Some(path) = self.files.poll(context).pop() {
            (self.path, self.wants_focus) = (path.display().to_string(), true);
        }
        if was_browsing {
            return false;
        }
        let mut is_open =
            egui::Popup::is_any_open(context) || !context.input(|input| input.key_pressed(egui::Key::Escape));
        let window = egui::Window::new("Save").open(&mut is_open).collapsible(false).resizable(false).fade_in(false);
        let form =
            window.anchor(egui::Align2::CENTER_TOP, [0.0, context.content_rect().height() * 0.3]).show(context, |ui| {
                ui.set_width(560.0_f32.min(context.content_rect().width() - 48.0));
                self.form(ui, &mut subject)
            });
        self.is_open = is_open;
        if form.and_then(|form| form.inner) != Some(true) {
            return false;
        }
        self.failure =
            self.save(subject, renderer, exports).err().map(|error| super::notices::plainly(&error.message()));
        (self.is_open, self.wants_focus) = (self.failure.is_some(), true);
        context.request_repaint();
        !self.is_open && self.extension() == "toml"
    }

    /// Says whether the user wants to save now.
    fn form(&mut self, ui: &mut egui::Ui, subject: &mut Subject) -> bool {
        ui.horizontal_wrapped(|ui| {
            for &(extension, name) in if self.is_canvas { &CANVAS_KINDS[..] } else { &KINDS } {
                if ui.add(egui::Button::new(name).selected(self.extension() == extension)).clicked() {
                    self.choose(extension);
                }
            }
        });
        // Typing replaces the name, and leaves its extension.
        let letters = self.path.chars().count().saturating_sub(self.extension().chars().count() + 1);
        let field = egui::TextEdit::singleline(&mut self.path).desired_width(f32::INFINITY);
        let field =
            super::style::focused_field(ui, egui::Id::unique("file name"), field, letters, &mut self.wants_focus);
        self.options(ui, subject);
        let path = Path::new(self.path.trim()).to_owned();
        let is_another = path.exists() && self.story.as_ref() != Some(&path);
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if is_entered && is_another {
            (self.failure, self.wants_focus) =
                (Some("That file is there already. Replace it, or type another name".into()), true);
        }
        let mut saves = is_entered && !is_another;
        ui.horizontal(|ui| {
            saves |= ui.button(if is_another { "Replace the file" } else { "Save" }).clicked();
            if ui.button("Browse…").clicked() {
                self.files.ask(Purpose::Save(path));
            }
        });
        self.failure.iter().for_each(|failure| drop(ui.colored_label(ui.visuals().error_fg_color, failure)));
        saves
    }

    fn options(&mut self, ui: &mut egui::Ui, subject: &Subject) {
        let extension = self.extension();
        let steps = subject.talk.as_ref().map(|talk| counted(step_count(talk), "step"));
        match extension.as_str() {
            "csv" => return drop(ui.label(rows_in_words(subject.scene))),
            "svg" if self.is_canvas => return,
            "png" if self.is_canvas => {
                ui.checkbox(
                    &mut self.is_result,
                    "Only the selected result, or all of them, on a transparent background",
                );
            }
            "png" | "svg" => {}
            _ => drop(steps.map(|steps| match subject.is_a_step {
                true => ui.weak(format!("It holds {steps}")),
                false => ui.label(format!("It holds {steps}. The current chart is none of them, and is left out")),
            })),
        }
        if extension == "html" && WebPlayer::built_in().is_ok() {
            let label = "Interactive: it holds the rows that it shows, and not just pictures";
            ui.checkbox(&mut self.is_interactive, label);
        }
        let is_live = extension == "html" && self.is_interactive;
        if is_live && subject.talk.is_some() {
            ui.checkbox(&mut self.scrolls, "An article: scrolling the captions plays the steps");
        }
        if extension == "toml" || is_live || (extension == "png" && self.is_result) {
            return;
        }
        ui.horizontal(|ui| {
            let name = |size: Option<[u32; 2]>| {
                size.map_or("As in the window".into(), |[width, height]| format!("{width} × {height}"))
            };
            ui.weak("Size");
            egui::ComboBox::from_id_salt("size").height(400.0).selected_text(name(self.size)).show_ui(ui, |ui| {
                for size in [None].into_iter().chain(SIZES.map(Some)) {
                    ui.selectable_value(&mut self.size, size, name(size));
                }
            });
            self.size.iter_mut().flatten().for_each(|side| drop(ui.add(egui::DragValue::new(side).range(16..=8192))));
            if let Ok(format) = Format::of(Path::new(self.path.trim()))
                && !format.is_still()
            {
                let mut fps = format.frame_rate(self.fps, &mut Vec::new());
                ui.weak("Frames a second");
                if ui.add(egui::DragValue::new(&mut fps).range(1.0..=120.0).max_decimals(0).speed(0.2)).changed() {
                    self.fps = Some(fps);
                }
            }
        });
    }

    fn save(&mut self, subject: Subject, renderer: &mut Renderer, exports: &mut Exports) -> Result<()> {
        let Subject { scene, at, talk, .. } = subject;
        let (path, extension) = (PathBuf::from(self.path.trim()), self.extension());
        if extension == "toml" {
            scene.guard().check_story(&path)?;
            talk.unwrap_or_else(|| scene.spec()).save(&path)?;
            self.story = Some(path);
            return Ok(());
        }
        scene.guard().check(&path)?;
        let format = (extension != "csv").then(|| Format::of(&path)).transpose()?;
        if format == Some(Format::Raw) {
            return Err(crate::Error::setting("type the name of a file"));
        }
        let is_still = match format {
            Some(Format::Svg) => !self.is_canvas,
            Some(Format::Pdf) => talk.is_none(),
            _ => format == Some(Format::Png),
        };
        let is_live = format == Some(Format::Html) && self.is_interactive;
        let (build, target) = (scene.builder(), path.clone());
        let mut spec = talk.filter(|_| format.is_some() && !is_still).unwrap_or_else(|| scene.spec());
        // An endless scene may have run past its duration.
        let duration = scene.duration().max(at.seconds);
        spec.playback.duration = Some(duration).filter(|_| is_still).or(spec.playback.duration);
        spec.playback.fps = self.fps.filter(|_| !is_live);
        spec.playback.page_layout = if is_live && self.scrolls { PageLayout::Scroll } else { PageLayout::Slides };
        if let Show::Explore(explore) = &mut spec.show {
            explore.chart_only = true;
        }
        let canvas = scene.canvas().filter(|_| format == Some(Format::Png) && self.is_result);
        let result = canvas.map(|canvas| canvas.result(renderer)).transpose()?;
        let viewport = self.size.map_or(at.viewport, |[width, height]| Viewport::new(width, height));
        let (gpu, compute) = (renderer.gpu().clone(), renderer.compute());
        let rows = format.is_none().then(|| scene.stage.selection().map(|own| Vec::from_iter(own.rows()))).flatten();
        exports.start(target, move |meter| {
            if let Some(result) = result {
                let written = WholeFile::write(&path, |out| {
                    result.write_with_encoder(PngEncoder::new(out)).map_err(std::io::Error::other)
                });
                return written.map(|()| Vec::new());
            }
            let mut scene = build(&spec)?;
            if let Some((rows, selected)) = rows.zip(scene.stage.selection()) {
                let said = vec![format!("It holds {}", counted(rows.len(), "row")).into()];
                return WholeFile::write(&path, |out| write_csv(selected.table, rows.into_iter(), out)).map(|()| said);
            }
            let mut export = Export::to(path).viewport(viewport).on_progress(|done, frames| meter.report(done, frames));
            if is_live {
                export = export.interactive();
            }
            if is_still {
                export = export.at(at.seconds / duration);
            } else {
                scene.stage.release();
                scene.set_spec(&scene.spec())?;
            }
            export.write(&mut scene, &mut Renderer::new(&gpu).with_compute(compute))
        });
        Ok(())
    }
}

fn step_count(talk: &Spec) -> usize {
    if let Show::Story(story) = &talk.show { story.steps.len() } else { 0 }
}

fn rows_in_words(scene: &Scene) -> String {
    let Some(selected) = scene.stage.selection() else { return "This scene has no rows".into() };
    let (rows, all) = (count(selected.count()), counted(selected.table.rows(), "row"));
    match (selected.mask, selected.kept) {
        (Some(_), _) => format!("It will hold the selection: {rows} of {all}"),
        (None, Some(_)) => format!("Nothing is selected, so it will hold all that the filters keep: {rows} of {all}"),
        (None, None) => format!("Nothing is selected, so it will hold all {all}"),
    }
}
