//! What the window shows: the gallery, a file being read, or a scene.

use std::path::{Path, PathBuf};
use std::time::Duration;

use winit::event::WindowEvent;

use super::access::{Access, Guests};
use super::gallery::{Choice, Gallery};
use super::kiosk::Kiosk;
use super::leaving::{self, Answer, Exit};
use super::player::Player;
use super::task::Task;
use super::{Launch, style, system};
use crate::data::{Dataset, Progress};
use crate::spec::{CanvasSpec, Image, Show, Spec};
use crate::transmogrify::Table;
use crate::{Error, Renderer, Result, Scene, Theme};

pub(super) struct Screens {
    pub player: Option<Player>,
    pub theme: Theme,
    gallery: Option<Gallery>,
    loading: Option<Task<Scene>>,
    progress: (PathBuf, Progress),
    /// Why the last file could not be opened.
    failure: Option<String>,
    /// CachedLayer for as long as the scene that it asked for is loading or on show.
    launch: Option<Launch>,
    table: Table,
    /// Once its scene has arrived.
    kiosk: Option<Kiosk>,
    guests: Guests,
    /// Where the user goes once it is settled what happens to unsaved work.
    leaving: Option<Exit>,
    pub is_finished: bool,
}

impl Screens {
    /// Starts to read. A file that fails quickly does so before any window opens.
    pub fn new(launch: Launch) -> Result<Self> {
        let spec = launch.spec.clone();
        let theme = spec.as_ref().map(|spec| spec.look.theme).unwrap_or_default();
        let mut screens = Self {
            player: None,
            theme,
            gallery: None,
            loading: None,
            progress: Default::default(),
            failure: None,
            launch: None,
            table: launch.table.clone(),
            kiosk: None,
            guests: Guests::default(),
            leaving: None,
            is_finished: false,
        };
        if let Some(spec) = spec {
            screens.open(Choice::Scene(Box::new(spec)))?;
            screens.progress.0 = launch.table.file.clone().unwrap_or(screens.progress.0);
            screens.launch = Some(launch);
            if let Some(result) = screens.loading.as_ref().and_then(|task| task.wait(Duration::from_millis(500))) {
                screens.loading = None;
                screens.arrive(result)?;
            }
        }
        Ok(screens)
    }

    pub fn is_kiosk(&self) -> bool {
        self.table.kiosk.is_some()
    }

    /// Hands an event to the scene, and says whether the panels should see it too.
    pub fn note(&mut self, event: &WindowEvent, is_guest: bool, context: &egui::Context) -> bool {
        // The gallery and the dialogs lead to files.
        let is_plain_canvas = |player: &Player| player.tools.is_some() && !player.saving.is_open;
        let are_guests_welcome = self.player.as_ref().is_some_and(is_plain_canvas) && self.leaving.is_none();
        if is_guest && !matches!(event, WindowEvent::Touch(touch) if self.guests.admits(touch, are_guests_welcome)) {
            return false;
        }
        self.kiosk.iter_mut().for_each(|kiosk| kiosk.note(event));
        let is_for_panels = !self.player.as_mut().is_some_and(|player| player.note(event, context));
        self.guests.has_touched_panels |= is_guest && is_for_panels;
        is_for_panels
    }

    /// Goes there, or first asks about unsaved work. There is no leaving a kiosk.
    pub fn leave(&mut self, exit: Exit) -> Result<()> {
        if self.is_kiosk() {
            return Ok(());
        }
        if self.player.as_ref().is_some_and(Player::has_unsaved_work) {
            self.leaving = Some(exit);
            return Ok(());
        }
        self.go(exit)
    }

    fn go(&mut self, exit: Exit) -> Result<()> {
        match exit {
            Exit::Quit => self.is_finished = true,
            Exit::Open(choice) => self.open(choice)?,
            Exit::Gallery => {
                self.finish()?;
                (self.player, self.failure) = (None, None);
            }
        }
        Ok(())
    }

    fn ask_about_leaving(&mut self, context: &egui::Context) -> Result<()> {
        let (Some(_), Some(player)) = (&self.leaving, &mut self.player) else { return Ok(()) };
        let answer = match player.has_unsaved_work() {
            false => Some(Answer::Discard),
            true if player.saving.is_open => None,
            true => leaving::ask(context),
        };
        answer.iter().for_each(|_| context.request_repaint());
        match answer {
            Some(Answer::Save) => player.saving.offer_story(),
            Some(Answer::Discard) => return self.leaving.take().map_or(Ok(()), |exit| self.go(exit)),
            Some(Answer::Stay) => self.leaving = None,
            None => {}
        }
        Ok(())
    }

    /// A canvas takes a picture. Anything else is opened in place of what is on show.
    pub fn drop_file(&mut self, path: PathBuf) -> Result<()> {
        match self.player.as_mut().and_then(|player| player.tools.as_mut()) {
            Some(tools) if !is_story(&path) && self.table.kiosk.is_none() => tools.add_file(path),
            _ => self.leave(Exit::Open(Choice::File(path)))?,
        }
        Ok(())
    }

    /// Adds a picture of the screen to the canvas, or to a new one.
    pub fn capture(&mut self) -> Result<()> {
        if let Some(tools) = self.player.as_mut().and_then(|player| player.tools.as_mut()) {
            tools.capture_after(Duration::ZERO);
            return Ok(());
        }
        self.finish()?;
        let (target, theme) = (self.table.target.clone(), self.theme);
        self.progress = ("screen".into(), Progress::default());
        self.loading = Some(Task::spawn(move || canvas_of(crate::transmogrify::capture::grab(&target, false)?, theme)));
        Ok(())
    }

    fn open(&mut self, choice: Choice) -> Result<()> {
        self.finish()?;
        let (progress, theme) = (Progress::default(), self.theme);
        let name = match &choice {
            Choice::Scene(spec) => match &spec.show {
                Show::Transmogrify(canvas) => {
                    canvas.images.iter().find_map(|image| image.file.clone()).unwrap_or("canvas".into())
                }
                _ => spec.source.file.clone(),
            },
            Choice::File(path) => path.clone(),
        };
        self.progress = (name, progress.clone());
        self.loading = Some(Task::spawn(move || match choice {
            Choice::Scene(spec) => Scene::load_with_progress(&spec, &progress),
            Choice::File(path) => open_file(&path, theme, &progress),
        }));
        Ok(())
    }

    /// Only the scene that the command line asked for is worth failing over.
    fn arrive(&mut self, result: Result<Scene>) -> Result<()> {
        self.failure = None;
        match (result, &self.launch) {
            (Ok(scene), launch) => {
                launch.iter().for_each(|launch| (launch.warn)(&scene.warnings()));
                let start_at = launch.as_ref().and_then(|launch| launch.start_at);
                let player = self.player.insert(Player::new(scene, start_at, &self.progress.0, &self.table));
                self.kiosk = Kiosk::new(&self.table, player);
                self.write_outputs(true)
            }
            (Err(error), Some(_)) => Err(error),
            (Err(error), None) => {
                self.failure = Some(error.to_string());
                Ok(())
            }
        }
    }

    fn write_outputs(&mut self, with_rows: bool) -> Result<()> {
        let (Some(launch), Some(Player { scene, tools, .. })) = (&self.launch, &mut self.player) else { return Ok(()) };
        launch
            .story
            .iter()
            .try_for_each(|path| scene.refuse_to_overwrite_data(path).and_then(|()| scene.spec().save(path)))?;
        tools.iter_mut().filter(|_| launch.story.is_some()).for_each(|tools| tools.note_saved(scene.spec()));
        launch.selected.iter().filter(|_| with_rows).try_for_each(|path| scene.save_selected(path))
    }

    /// Writes what the command line asked for, as its scene is left.
    pub fn finish(&mut self) -> Result<()> {
        let written = self.write_outputs(true);
        self.launch = None;
        written
    }

    /// Keeps unsaved work that is ending with no chance to ask, and says where.
    pub fn rescue(&self) -> Option<String> {
        let player = self.player.as_ref().filter(|player| player.has_unsaved_work())?;
        if self.is_finished || self.is_kiosk() {
            return None;
        }
        let saved = system::own_file("rescued-canvas.toml").and_then(|path| {
            path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(Error::writing(&path))?;
            player.scene.spec().save(&path).map(|()| path)
        });
        Some(match saved {
            Ok(path) => format!("the canvas was not saved, so it has been kept as {}", path.display()),
            Err(error) => format!("the canvas was not saved, and could not be kept: {error}"),
        })
    }

    /// Forgets what belongs to a device that was lost.
    pub fn forget_textures(&mut self) {
        self.gallery = None;
    }

    pub fn title(&self) -> String {
        let file = self.player.as_ref().map(|_| self.progress.0.file_name().unwrap_or_default().to_string_lossy());
        file.map_or_else(|| "vizmorph".into(), |file| format!("{file} - vizmorph"))
    }

    pub fn ui(&mut self, ui: &mut egui::Ui, renderer: &mut Renderer) -> Result<()> {
        if let Some(result) = Task::take_finished(&mut self.loading, ui.ctx()) {
            self.arrive(result)?;
        }
        if let (Some(kiosk), Some(player)) = (&mut self.kiosk, &mut self.player) {
            kiosk.tend(player, ui.ctx())?;
        }
        let access = match std::mem::take(&mut self.guests.has_touched_panels) {
            _ if self.is_kiosk() => Access::Kiosk,
            true => Access::Guest,
            false => Access::Full,
        };
        let theme = self.player.as_ref().map_or(self.theme, |player| player.scene.spec().look.theme);
        if std::mem::replace(&mut self.theme, theme) != theme {
            self.gallery = None;
        }
        style::follow(ui.ctx(), theme);
        self.ask_about_leaving(ui.ctx())?;
        if let Some(player) = &mut self.player {
            player.ui(ui, renderer, access);
            let (is_edited, wants_gallery) =
                (std::mem::take(&mut player.is_edited), std::mem::take(&mut player.wants_gallery));
            // Losing the window over a story that cannot be written would lose the edits too.
            if is_edited && let Err(error) = self.write_outputs(false) {
                self.failure = Some(error.to_string());
            }
            if wants_gallery {
                self.leave(Exit::Gallery)?;
                ui.ctx().request_repaint();
            }
        } else if self.launch.is_none() {
            let gallery = self.gallery.get_or_insert_with(|| Gallery::new(renderer.gpu(), theme));
            if let Some(choice) = gallery.ui(ui, self.failure.as_deref()) {
                self.open(choice)?;
                ui.ctx().request_repaint();
            }
        }
        self.notices(ui.ctx());
        Ok(())
    }

    fn notices(&mut self, context: &egui::Context) {
        let notice = |title| {
            egui::Window::new(title).collapsible(false).resizable(false).anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
        };
        if self.loading.is_some() {
            notice(self.progress.1.doing()).show(context, |ui| {
                ui.label(self.progress.0.display().to_string());
                ui.add(egui::ProgressBar::new(self.progress.1.fraction().unwrap_or(0.0)).desired_height(10.0));
            });
        } else if let (Some(failure), Some(_)) = (&self.failure, &self.player) {
            let mut is_open = true;
            notice("That did not work").open(&mut is_open).show(context, |ui| ui.label(failure));
            self.failure.take_if(|_| !is_open);
        }
    }
}

pub(super) fn is_story(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

fn canvas_of(image: Image, theme: Theme) -> Result<Scene> {
    let mut canvas = CanvasSpec::default();
    canvas.add_image(image);
    let mut spec = Spec::transmogrify(canvas);
    spec.look.theme = theme;
    Scene::load(&spec)
}

/// A story plays as it was saved. Data gets the scene that suits it.
fn open_file(path: &Path, theme: Theme, progress: &Progress) -> Result<Scene> {
    if is_story(path) {
        return Scene::load_with_progress(&Spec::open(path)?, progress);
    }
    let loaded = crate::demo::read(path, &Default::default(), progress)?;
    if let Dataset::Image(_) = loaded.dataset {
        // Read again with its bytes, so that a saved canvas holds the file as small as it came.
        return canvas_of(Image::open(path)?, theme);
    }
    let mut spec = Spec::new(path, crate::gallery::suited_to(&loaded.dataset));
    spec.look.theme = theme;
    Scene::new(loaded, &spec)
}
