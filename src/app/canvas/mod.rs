//! What the window adds to a canvas: its palette and keys, the clipboard, and new pictures.

mod palette;
mod shelf;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{Key, Modifiers};
use glam::DVec2;

use self::palette::Entry;
use super::access::{Access, REFUSAL};
use super::file_picker::{FilePicker, Purpose};
use super::task::Task;
use super::transport::pressed;
use crate::data::write_csv;
use crate::spec::{Image, Spec};
use crate::transmogrify::capture::{self, Target};
use crate::transmogrify::{Canvas, Command, PresetShape, Table, Template};
use crate::whole_file::WholeFile;
use crate::{Error, Renderer, Result, Viewport};

/// Time to bring another window to the front.
const COUNTDOWN: Duration = Duration::from_secs(3);
const LIVE_INTERVAL: Duration = Duration::from_millis(33);

pub(super) const KEYS: [(&str, &str); 2] =
    [("Ctrl+O, Ctrl+V", "Open or paste a picture"), ("Ctrl+C", "Copy the result")];

/// Whether it reaches files, the clipboard or the screen.
fn reaches_out(command: &Command) -> bool {
    use Command::*;
    matches!(command, Open | Paste | Capture | Keep(_) | Copy | Save | Values)
}

/// What only the player, or the window, can do.
#[derive(Default)]
pub(super) struct Requests {
    /// Back, or forward.
    pub history: Option<bool>,
    pub is_fullscreen_toggled: bool,
    pub is_restarting: bool,
    /// To open in the workspace.
    pub chart: Option<Spec>,
}

#[derive(Default)]
pub(super) struct CanvasTools {
    target: Target,
    presets: Vec<Entry>,
    own: Vec<Entry>,
    files: FilePicker,
    /// It must stay alive to keep serving what was copied.
    clipboard: Option<arboard::Clipboard>,
    /// Pictures on their way.
    arriving: Vec<Option<Task<Image>>>,
    capture_at: Option<Instant>,
    /// With when it goes away.
    notice: Option<(String, Instant)>,
    /// Whether a kiosk is waiting for somebody.
    pub is_inviting: bool,
}

impl CanvasTools {
    pub fn new(canvas: &mut Canvas, table: &Table) -> Self {
        canvas.start_editing();
        if table.kiosk.is_some() {
            canvas.confine();
        }
        let presets = PresetShape::ALL.iter().map(|(preset, _)| Template::from(preset.shape(100.0)).into()).collect();
        let mut tools = Self { target: table.target.clone(), presets, ..Self::default() };
        match shelf::path().and_then(|path| shelf::read(&path)) {
            Ok(shapes) => tools.own = shapes.into_iter().map(Entry::from).collect(),
            Err(error) => tools.tell(error.to_string()),
        }
        tools
    }

    pub fn is_browsing(&self) -> bool {
        self.files.is_open()
    }

    pub fn tell(&mut self, notice: impl Into<String>) {
        let notice: String = notice.into();
        let reading = Duration::from_millis(1500 + 60 * notice.len() as u64);
        self.notice = Some((notice, Instant::now() + reading));
    }

    pub fn add_file(&mut self, path: PathBuf) {
        self.arriving.push(Some(Task::spawn(move || Image::open(path))));
    }

    /// The wait is on another thread, since Wayland gives a hidden window no frames to count by.
    pub fn capture_after(&mut self, wait: Duration) {
        let target = self.target.clone();
        self.arriving.push(Some(Task::spawn(move || {
            std::thread::sleep(wait);
            capture::grab(&target, false)
        })));
    }

    /// Lays out the palette, and does what it and the keys ask for.
    pub fn ui(
        &mut self,
        ui: &mut egui::Ui,
        canvas: &mut Canvas,
        renderer: &mut Renderer,
        viewport: Viewport,
        access: Access,
    ) -> Requests {
        let context = ui.ctx().clone();
        let mut commands = keys(&context, canvas, viewport);
        commands.retain(|command| access != Access::Kiosk || !reaches_out(command));
        // The chart begins at the window's corner, so the palette lies on the right.
        let panel = egui::Panel::right("palette").exact_size(palette::WIDTH).resizable(false);
        let buttons = |ui: &mut egui::Ui| palette::ui(ui, canvas, self, viewport, access);
        let mut pressed = panel.show(ui, |ui| egui::ScrollArea::vertical().show(ui, buttons).inner).inner;
        pressed.extend(canvas.request());
        for command in pressed {
            match access {
                Access::Guest if reaches_out(&command) => self.tell(REFUSAL),
                _ => commands.push(command),
            }
        }
        let (mut requests, chart) = (Requests::default(), ui.available_rect_before_wrap());
        for command in commands {
            self.run(command, canvas, renderer, viewport, &mut requests)
                .unwrap_or_else(|error| self.tell(error.to_string()));
            context.request_repaint();
        }
        self.files.poll(&context).into_iter().for_each(|path| self.add_file(path));
        self.receive(&context, canvas);
        self.show_notice(&context, chart);
        if canvas.is_live() {
            context.request_repaint_after(LIVE_INTERVAL);
        }
        requests
    }

    /// Finishes what this frame's gestures began.
    pub fn settle(&mut self, canvas: &mut Canvas, renderer: &mut Renderer) {
        canvas.settle(renderer).unwrap_or_else(|error| self.tell(error.to_string()));
    }

    fn run(
        &mut self,
        command: Command,
        canvas: &mut Canvas,
        renderer: &mut Renderer,
        viewport: Viewport,
        requests: &mut Requests,
    ) -> Result<()> {
        match command {
            Command::Open => self.files.ask(Purpose::Pictures),
            Command::Paste => self.paste(canvas)?,
            Command::Capture => {
                if self.capture_at.is_none() {
                    self.capture_at = Some(Instant::now() + COUNTDOWN);
                    self.capture_after(COUNTDOWN);
                }
            }
            Command::Keep(template) => {
                let shapes = shelf::change(&shelf::path()?, |shapes| {
                    match shapes.iter().position(|own| own.is_like(&template)) {
                        Some(kept) => drop(shapes.remove(kept)),
                        None => shapes.push(template),
                    }
                })?;
                self.own = shapes.into_iter().map(Entry::from).collect();
            }
            Command::Undo | Command::Redo => requests.history = Some(command == Command::Undo),
            Command::Values => requests.chart = Some(chart_of_values(canvas)?),
            Command::Copy => {
                let image = canvas.result(renderer)?;
                let (width, height) = (image.width() as usize, image.height() as usize);
                self.clipboard()?
                    .set_image(arboard::ImageData { width, height, bytes: image.into_raw().into() })
                    .map_err(no_clipboard)?;
                self.tell(format!("Copied {width}x{height} pixels"));
            }
            Command::Fullscreen => requests.is_fullscreen_toggled = true,
            Command::Restart => requests.is_restarting = true,
            own => canvas.run(own, viewport),
        }
        Ok(())
    }

    fn clipboard(&mut self) -> Result<&mut arboard::Clipboard> {
        let clipboard = self.clipboard.take().map_or_else(arboard::Clipboard::new, Ok).map_err(no_clipboard)?;
        Ok(self.clipboard.insert(clipboard))
    }

    /// Takes a picture, or files that were copied, or the path of one.
    fn paste(&mut self, canvas: &mut Canvas) -> Result<()> {
        let clipboard = self.clipboard()?;
        let pasted = clipboard.get_image().ok();
        if let Some(arboard::ImageData { width, height, bytes }) = pasted
            && let Some(image) = image::RgbaImage::from_raw(width as u32, height as u32, bytes.into())
        {
            canvas.add_image(image.into());
            return Ok(());
        }
        let mut files = clipboard.get().file_list().unwrap_or_default();
        if files.is_empty() {
            let named = clipboard.get_text().ok().map(|text| PathBuf::from(text.trim()));
            files.extend(named.filter(|path| path.is_file()));
        }
        if files.is_empty() {
            return Err(Error::setting("the clipboard holds no picture"));
        }
        files.into_iter().for_each(|path| self.add_file(path));
        Ok(())
    }

    fn receive(&mut self, context: &egui::Context, canvas: &mut Canvas) {
        if let Some(left) = self.capture_at.map(|at| at.saturating_duration_since(Instant::now())) {
            // The notice goes in time to stay out of the picture.
            let until = Instant::now() + left.saturating_sub(Duration::from_millis(400));
            self.notice = Some((format!("Capturing the screen in {}…", left.as_secs() + 1), until));
            self.capture_at.take_if(|_| left.is_zero());
            context.request_repaint_after(Duration::from_millis(100));
        }
        for at in 0..self.arriving.len() {
            match Task::take_finished(&mut self.arriving[at], context) {
                Some(Ok(image)) => canvas.add_image(image),
                Some(Err(error)) => self.tell(error.to_string()),
                None => {}
            }
        }
        self.arriving.retain(Option::is_some);
    }

    fn show_notice(&mut self, context: &egui::Context, chart: egui::Rect) {
        self.notice.take_if(|(_, until)| *until <= Instant::now());
        let notice = match &self.notice {
            Some((notice, until)) => {
                context.request_repaint_after(until.saturating_duration_since(Instant::now()));
                egui::RichText::new(notice)
            }
            None if self.is_inviting => egui::RichText::new("Touch to try it yourself").size(24.0),
            None => return,
        };
        let area = egui::Area::new(egui::Id::unique("notice")).pivot(egui::Align2::CENTER_BOTTOM).interactable(false);
        area.fixed_pos(chart.center_bottom() - egui::vec2(0.0, 16.0)).show(context, |ui| {
            ui.set_max_width(chart.width() - 48.0);
            egui::Frame::popup(ui.style()).inner_margin(12).show(ui, |ui| ui.label(notice));
        });
    }
}

/// Writes the numbers of the selected result to a new file among the user's own, since a saved talk will name it.
fn chart_of_values(canvas: &Canvas) -> Result<Spec> {
    let (table, mut spec) = canvas.measured()?;
    let folder = super::system::own_file("estimates")?;
    std::fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
    let mut names = (1..).map(|number| folder.join(format!("estimates-{number}.csv")));
    spec.source.file = names.find(|path| !path.exists()).unwrap_or_default();
    WholeFile::write(&spec.source.file, |out| write_csv(&table, 0..table.rows(), out))?;
    Ok(spec)
}

/// The arrows move a selected shape, and so must be taken before the slider sees them.
pub(super) fn nudge(context: &egui::Context, canvas: &mut Canvas) {
    let arrows = [
        (Key::ArrowLeft, DVec2::NEG_X),
        (Key::ArrowRight, DVec2::X),
        (Key::ArrowUp, DVec2::NEG_Y),
        (Key::ArrowDown, DVec2::Y),
    ];
    for (modifiers, pixels) in [(Modifiers::SHIFT, 10.0), (Modifiers::NONE, 1.0)] {
        for (key, way) in arrows {
            if canvas.selected_shape().is_some() && pressed(context, modifiers, key) {
                canvas.nudge(way * pixels);
            }
        }
    }
}

fn no_clipboard(error: arboard::Error) -> Error {
    Error::setting(format!("the clipboard could not be used ({error})"))
}

fn keys(context: &egui::Context, canvas: &mut Canvas, viewport: Viewport) -> Vec<Command> {
    if context.input(|input| input.key_pressed(Key::Escape)) {
        canvas.drop_sketch();
    }
    if !context.text_edit_focused() && context.input(|input| input.key_pressed(Key::Enter)) {
        canvas.finish_sketch(viewport);
    }
    let (plain, command) = (Modifiers::NONE, Modifiers::COMMAND);
    let keys = [
        (command, Key::O, Command::Open),
        (command, Key::V, Command::Paste),
        (command, Key::C, Command::Copy),
        (plain, Key::M, Command::Magnet),
        (plain, Key::Num0, Command::Fit),
        (plain, Key::Delete, Command::Delete),
        (plain, Key::Backspace, Command::Delete),
    ];
    keys.into_iter()
        .filter_map(|(modifiers, key, command)| pressed(context, modifiers, key).then_some(command))
        .collect()
}
