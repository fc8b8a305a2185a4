//! What the window shows: the gallery, a file being read, or a scene.

use std::path::PathBuf;
use std::time::Duration;

use winit::event::WindowEvent;

use super::access::{Access, Guests};
use super::exports::Exports;
use super::gallery::{self, Gallery};
use super::keeper::{self, Keeper, Kept};
use super::kiosk::Kiosk;
use super::leaving::{self, Answer, Exit};
use super::notices::Notices;
use super::opening::{Arrival, Choice, canvas_of, is_story};
use super::player::PlayerScreen;
use super::task::Task;
use super::{Launch, recent, style};
use crate::data::Progress;
use crate::spec::Spec;
use crate::transmogrify::Table;
use crate::whole_file::Destination;
use crate::{Error, Renderer, Result, Theme};

/// What outlasts any one scene.
#[derive(Default)]
pub(super) struct Desk {
    pub notices: Notices,
    pub exports: Exports,
}

#[derive(Default)]
pub(super) struct Screens {
    pub player: Option<PlayerScreen>,
    pub theme: Theme,
    gallery: Option<Gallery>,
    loading: Option<Task<Arrival>>,
    /// A story that waits to be allowed to read files outside its folder.
    question: Option<Box<Spec>>,
    progress: (PathBuf, Progress),
    /// Why the gallery's last file could not be opened.
    failure: Option<String>,
    /// Held for as long as the scene that it asked for is loading or on show.
    launch: Option<Launch>,
    table: Table,
    /// Once its scene has arrived.
    kiosk: Option<Kiosk>,
    guests: Guests,
    desk: Desk,
    keeper: Keeper,
    /// Work that an earlier window left, for a start that does not pass the gallery.
    offer: Option<Kept>,
    /// Where the user goes once it is settled what happens to unsaved work.
    leaving: Option<Exit>,
    /// Whether it is settled, and only exports are being waited for.
    is_quitting: bool,
    pub is_finished: bool,
}

/// When the files that the command line asked for are written.
#[derive(Clone, Copy, PartialEq)]
enum Occasion {
    Arrival,
    Edit,
    Leaving,
}

impl Screens {
    /// Starts to read. A file that fails quickly does so before any window opens.
    pub fn new(launch: Launch) -> Result<Self> {
        let mut screens = Self { theme: launch.theme, table: launch.table.clone(), ..Self::default() };
        if let Some(choice) = launch.choice.clone() {
            screens.open(choice)?;
            screens.progress.0 = launch.table.file.clone().unwrap_or(screens.progress.0);
            let is_at_a_desk = !screens.is_kiosk() && !launch.table.presents;
            screens.launch = Some(launch);
            if let Some(result) = screens.loading.as_ref().and_then(|task| task.wait(Duration::from_millis(500))) {
                screens.loading = None;
                screens.arrive(result)?;
            }
            screens.offer = is_at_a_desk.then(keeper::list).into_iter().flatten().next().filter(Kept::offer);
        }
        Ok(screens)
    }

    pub fn is_kiosk(&self) -> bool {
        self.table.kiosk.is_some()
    }

    /// Hands an event to the scene, and says whether the panels should see it too.
    pub fn note(&mut self, event: &WindowEvent, is_guest: bool, context: &egui::Context) -> bool {
        // The gallery and the dialogs lead to files.
        let is_plain_canvas = |player: &PlayerScreen| {
            player.tools.as_ref().is_some_and(|tools| !tools.is_browsing()) && !player.saving.is_open
        };
        let is_asking = self.leaving.is_some() || self.is_quitting || self.question.is_some();
        let are_guests_welcome = self.player.as_ref().is_some_and(is_plain_canvas) && !is_asking;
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
        // A chart is kept for the next start, so quitting it need not ask.
        let is_kept =
            |player: &PlayerScreen| matches!(exit, Exit::Quit) && player.tools.is_none() && player.can_be_kept();
        if self.player.as_ref().is_some_and(|player| player.has_unsaved_work() && !is_kept(player)) {
            self.leaving = Some(exit);
            return Ok(());
        }
        self.go(exit)
    }

    fn go(&mut self, exit: Exit) -> Result<()> {
        match exit {
            Exit::Quit => (self.is_quitting, self.is_finished) = (true, self.desk.exports.is_empty()),
            Exit::Open(choice) => self.open(choice)?,
            Exit::Gallery => {
                self.finish()?;
                self.let_go_of_work().err().into_iter().for_each(|error| self.desk.notices.fail(&error));
                (self.player, self.failure, self.offer) = (None, None, None);
                self.gallery = self.gallery.take().map(Gallery::refreshed);
            }
        }
        Ok(())
    }

    fn ask_about_leaving(&mut self, context: &egui::Context) -> Result<()> {
        let (Some(_), Some(player)) = (&self.leaving, &mut self.player) else { return Ok(()) };
        let answer = match player.has_unsaved_work() {
            false => Some(Answer::Discard),
            true if player.saving.is_open => None,
            true => leaving::ask_about_work(context, player.can_be_kept()),
        };
        answer.iter().for_each(|_| context.request_repaint());
        match answer {
            Some(Answer::Save) => player.saving.open(true),
            Some(Answer::Stay) => self.leaving = None,
            Some(answer) => {
                matches!(answer, Answer::Discard).then(|| player.note_saved());
                return self.leaving.take().map_or(Ok(()), |exit| self.go(exit));
            }
            None => {}
        }
        Ok(())
    }

    fn tend_exports(&mut self, context: &egui::Context) {
        // A window that closed now would take the reason with it.
        self.is_quitting &= !self.desk.exports.tend(context, &mut self.desk.notices);
        if self.is_quitting && !self.is_finished {
            let answer = leaving::ask_about_exports(context);
            self.is_finished = self.desk.exports.is_empty() || matches!(answer, Some(Answer::Discard));
            self.is_quitting = !matches!(answer, Some(Answer::Stay));
        }
    }

    /// A canvas takes a picture. Anything else is opened in place of what is on show.
    pub fn drop_file(&mut self, path: PathBuf) -> Result<()> {
        match self.player.as_mut().and_then(|player| player.tools.as_mut()) {
            Some(tools) if !is_story(&path) && self.table.kiosk.is_none() => tools.add_file(path),
            _ => self.leave(Exit::Open(Choice::file(path)))?,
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
        self.question = None;
        let grab = move || canvas_of(crate::transmogrify::capture::grab(&target, false)?, theme).map(Into::into);
        self.loading = Some(Task::spawn(grab));
        Ok(())
    }

    fn open(&mut self, choice: Choice) -> Result<()> {
        self.finish()?;
        self.progress.0 = choice.name();
        self.offer = None;
        self.load(choice);
        Ok(())
    }

    fn load(&mut self, choice: Choice) {
        let (progress, theme) = (Progress::default(), self.theme);
        self.progress.1 = progress.clone();
        self.question = None;
        self.loading = Some(Task::spawn(move || choice.open(theme, &progress)));
    }

    fn ask_about_files(&mut self, context: &egui::Context) -> Result<()> {
        let Some(spec) = self.question.take() else { return Ok(()) };
        let story = &self.progress.0;
        match leaving::ask_about_files(context, story, &spec.files_outside()) {
            Some(true) => self.load(Choice::Allowed(spec)),
            Some(false) => {
                let cause = format!("{} was not opened, since it reads files outside its folder", story.display());
                self.arrive(Err(Error::setting(cause)))?;
            }
            None => self.question = Some(spec),
        }
        if self.question.is_none() {
            context.request_repaint();
        }
        Ok(())
    }

    /// Only the scene that the command line asked for is worth failing over.
    fn arrive(&mut self, result: Result<Arrival>) -> Result<()> {
        self.failure = None;
        let opened = match result {
            Ok(Arrival::Opened(opened)) => *opened,
            // Nobody is there to ask, and a kiosk saves nothing.
            Ok(Arrival::Question(spec)) if self.is_kiosk() => {
                self.load(Choice::Allowed(spec));
                return Ok(());
            }
            Ok(Arrival::Question(spec)) => {
                self.question = Some(spec);
                return Ok(());
            }
            Err(error) if self.launch.is_some() => return Err(error),
            Err(error) => {
                self.player.iter().for_each(|_| self.desk.notices.fail(&error));
                self.failure = Some(super::notices::plainly(&error.message()));
                return Ok(());
            }
        };
        self.let_go_of_work().err().into_iter().for_each(|error| self.desk.notices.fail(&error));
        self.keeper = opened.kept.as_ref().map(|(kept, _)| Keeper::of(kept)).unwrap_or_default();
        self.launch.iter().for_each(|launch| (launch.warn)(&opened.scene.messages()));
        let start_at = self.launch.as_ref().and_then(|launch| launch.start_at);
        let player = self.player.insert(PlayerScreen::new(opened, start_at, &self.progress.0, &self.table));
        std::mem::take(&mut self.table.presents).then(|| player.start_presenting());
        self.kiosk = Kiosk::new(&self.table, player);
        self.kiosk.is_none().then(|| recent::add(&self.progress.0));
        self.write_outputs(Occasion::Arrival)
    }

    fn write_outputs(&mut self, occasion: Occasion) -> Result<()> {
        let (Some(launch), Some(player)) = (&self.launch, &mut self.player) else { return Ok(()) };
        // A stream cannot be written anew, so it gets only the last state.
        let is_due = |path: &&PathBuf| occasion == Occasion::Leaving || !Destination::of(path).is_stream();
        if let Some(path) = launch.story.as_ref().filter(is_due) {
            player.scene().guard().check_story(path)?;
            player.document().save(path)?;
            player.note_saved();
        }
        let selected = launch.selected.iter().filter(is_due).filter(|_| occasion != Occasion::Edit);
        selected.into_iter().try_for_each(|path| player.scene().save_selected(path))
    }

    /// Writes what the command line asked for, as its scene is left.
    pub fn finish(&mut self) -> Result<()> {
        let written = self.write_outputs(Occasion::Leaving);
        self.launch = None;
        written
    }

    /// Leaves unsaved work for the gallery or another start to offer, and gives its folder.
    pub fn let_go_of_work(&mut self) -> Result<Option<PathBuf>> {
        let mut keeper = std::mem::take(&mut self.keeper);
        keeper.want(self.player.as_ref().filter(|_| !self.is_kiosk()).and_then(PlayerScreen::unsaved_work));
        keeper.finish()
    }

    /// Forgets what belongs to a device that was lost.
    pub fn forget_textures(&mut self) {
        self.gallery = None;
        self.player.iter_mut().for_each(PlayerScreen::forget_textures);
    }

    pub fn title(&self) -> String {
        let file = self.player.as_ref().map(|player| player.name().file_name().unwrap_or_default().to_string_lossy());
        file.map_or_else(|| "vizmorph".into(), |file| format!("{file} - vizmorph"))
    }

    pub fn ui(&mut self, ui: &mut egui::Ui, renderer: &mut Renderer) -> Result<()> {
        if let Some(result) = Task::take_finished(&mut self.loading, ui.ctx()) {
            self.arrive(result)?;
        }
        if let (Some(kiosk), Some(player)) = (&mut self.kiosk, &mut self.player) {
            kiosk.tend(player, &self.table, ui.ctx())?;
        }
        let access = match std::mem::take(&mut self.guests.has_touched_panels) {
            _ if self.is_kiosk() => Access::Kiosk,
            true => Access::Guest,
            false => Access::Full,
        };
        let theme = self.player.as_ref().map_or(self.theme, |player| player.scene().spec().look.theme);
        if std::mem::replace(&mut self.theme, theme) != theme {
            self.gallery = None;
        }
        style::follow(ui.ctx(), theme);
        self.tend_exports(ui.ctx());
        self.ask_about_leaving(ui.ctx())?;
        if self.leaving.is_none() {
            self.ask_about_files(ui.ctx())?;
        }
        if self.player.is_some() {
            self.play(ui, renderer, access)?;
        } else if self.launch.is_none() {
            let gallery = self.gallery.get_or_insert_with(|| Gallery::new(renderer.gpu(), theme));
            if let Some(choice) = gallery.ui(ui, self.failure.as_deref(), &mut self.desk.notices) {
                self.open(choice)?;
                ui.ctx().request_repaint();
            }
        }
        self.notices(ui.ctx(), access)
    }

    fn play(&mut self, ui: &mut egui::Ui, renderer: &mut Renderer, access: Access) -> Result<()> {
        let Some(player) = &mut self.player else { return Ok(()) };
        player.ui(ui, renderer, access, &mut self.desk);
        let warnings = std::mem::take(&mut player.new_warnings);
        self.launch.iter().for_each(|launch| (launch.warn)(&warnings));
        let chart = player.wants_chart.take().map(|spec| Exit::Open(Choice::Allowed(spec.into())));
        let exit = std::mem::take(&mut player.wants_gallery).then_some(Exit::Gallery).or(chart);
        if std::mem::take(&mut player.is_edited) && access != Access::Kiosk {
            // Losing the window over a story that cannot be written would lose the edits too.
            self.write_outputs(Occasion::Edit).err().into_iter().for_each(|error| self.desk.notices.fail(&error));
            self.keeper.want(self.player.as_ref().and_then(PlayerScreen::unsaved_work));
        }
        if let Err(error) = self.keeper.tend(ui.ctx()) {
            self.desk.notices.fail_with("No copy of this work can be kept, so save it yourself", &error);
        }
        if let Some(exit) = exit {
            self.leave(exit)?;
            ui.ctx().request_repaint();
        }
        Ok(())
    }

    fn notices(&mut self, context: &egui::Context, access: Access) -> Result<()> {
        if self.loading.is_some() {
            let window = egui::Window::new(self.progress.1.doing()).collapsible(false).resizable(false);
            window.anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]).show(context, |ui| {
                ui.label(self.progress.0.display().to_string());
                match self.progress.1.fraction() {
                    Some(fraction) => ui.add(egui::ProgressBar::new(fraction).desired_height(10.0)),
                    None => ui.spinner(),
                };
            });
        }
        let room = self.player.as_ref().map_or(context.content_rect(), |player| player.chart);
        let corner =
            egui::Area::new(egui::Id::unique("notices")).pivot(egui::Align2::RIGHT_TOP).order(egui::Order::Tooltip);
        let answer = corner.fixed_pos(room.right_top() + egui::vec2(-12.0, 56.0)).show(context, |ui| {
            ui.set_max_width(660.0_f32.min(room.width() - 48.0).max(120.0));
            ui.add_enabled_ui(access == Access::Full, |ui| {
                self.desk.exports.ui(ui);
                self.desk.notices.ui(ui);
                let kept = self.offer.as_ref()?;
                let row = |ui: &mut egui::Ui| {
                    gallery::offer(ui, kept, &mut self.desk.notices).or(ui.button("Later").clicked().then_some(false))
                };
                style::card(ui, |ui| ui.horizontal_wrapped(row).inner)
            })
        });
        match (answer.inner.inner, self.offer.take_if(|_| answer.inner.inner.is_some())) {
            (Some(true), Some(kept)) => self.leave(Exit::Open(Choice::Kept(kept))),
            _ => Ok(()),
        }
    }
}
