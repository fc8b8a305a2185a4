//! What the window shows: the gallery, a file being read, or a scene.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::gallery::{Choice, Gallery};
use super::player::Player;
use super::task::Task;
use super::{Launch, style};
use crate::data::Progress;
use crate::spec::{Source, Spec};
use crate::{Renderer, Result, Scene, Theme};

pub(super) struct Screens {
    pub player: Option<Player>,
    pub theme: Theme,
    gallery: Option<Gallery>,
    loading: Option<Task<Scene>>,
    progress: (PathBuf, Progress),
    /// Why the last file could not be opened.
    failure: Option<String>,
    /// Kept for as long as the scene that it asked for is loading or on show.
    launch: Option<Launch>,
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
        };
        if let Some(spec) = spec {
            screens.open(Choice::Scene(Box::new(spec)))?;
            screens.launch = Some(launch);
            if let Some(result) = screens.loading.as_ref().and_then(|task| task.wait(Duration::from_millis(500))) {
                screens.loading = None;
                screens.arrive(result)?;
            }
        }
        Ok(screens)
    }

    pub fn open(&mut self, choice: Choice) -> Result<()> {
        self.finish()?;
        let (progress, theme) = (Progress::default(), self.theme);
        let name = match &choice {
            Choice::Scene(spec) => spec.source.file.clone(),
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
                self.player = Some(Player::new(scene, launch.as_ref().and_then(|launch| launch.start_at)));
                self.write_outputs(true)
            }
            (Err(error), Some(_)) => Err(error),
            (Err(error), None) => {
                self.failure = Some(error.to_string());
                Ok(())
            }
        }
    }

    fn write_outputs(&self, with_rows: bool) -> Result<()> {
        let (Some(launch), Some(Player { scene, .. })) = (&self.launch, &self.player) else { return Ok(()) };
        launch
            .story
            .iter()
            .try_for_each(|path| scene.refuse_to_overwrite_data(path).and_then(|()| scene.spec().save(path)))?;
        launch.selected.iter().filter(|_| with_rows).try_for_each(|path| scene.save_selected(path))
    }

    /// Writes what the command line asked for, as its scene is left.
    pub fn finish(&mut self) -> Result<()> {
        let written = self.write_outputs(true);
        self.launch = None;
        written
    }

    /// Forgets what belongs to a device that was lost.
    pub fn forget_textures(&mut self) {
        self.gallery = None;
    }

    pub fn title(&self) -> String {
        let file = self.player.as_ref().map(|_| self.progress.0.file_name().unwrap_or_default().to_string_lossy());
        file.map_or_else(|| "vizmorph".into(), |file| format!("{file} - vizmorph"))
    }

    pub fn ui(&mut self, ui: &mut egui::Ui, renderer: &Renderer) -> Result<()> {
        if let Some(result) = Task::take_finished(&mut self.loading, ui.ctx()) {
            self.arrive(result)?;
        }
        let theme = self.player.as_ref().map_or(self.theme, |player| player.scene.spec().look.theme);
        if std::mem::replace(&mut self.theme, theme) != theme {
            self.gallery = None;
        }
        style::follow(ui.ctx(), theme);
        if let Some(player) = &mut self.player {
            player.ui(ui, renderer);
            let (is_edited, wants_gallery) = (std::mem::take(&mut player.is_edited), player.wants_gallery);
            // Losing the window over a story that cannot be written would lose the edits too.
            if is_edited && let Err(error) = self.write_outputs(false) {
                self.failure = Some(error.to_string());
            }
            if wants_gallery {
                self.finish()?;
                (self.player, self.failure) = (None, None);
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

/// A story plays as it was saved. Data gets the scene that suits it.
fn open_file(path: &Path, theme: Theme, progress: &Progress) -> Result<Scene> {
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
        return Scene::load_with_progress(&Spec::open(path)?, progress);
    }
    let loaded = crate::scene::read(&Source { file: path.into(), ..Source::default() }, progress)?;
    let mut spec = Spec::new(path, crate::gallery::suited_to(&loaded.dataset));
    spec.look.theme = theme;
    Scene::new(loaded, &spec)
}
