//! What the player has to save, to keep and to read again.

use std::path::{Path, PathBuf};

use super::PlayerScreen;
use crate::app::keeper::Documents;
use crate::app::notices::Notices;
use crate::app::opening::reread;
use crate::app::saving::Subject;
use crate::app::screens::Desk;
use crate::app::task::Task;
use crate::player::Talk;
use crate::spec::{Show, Spec};
use crate::{Renderer, Scene, Theme};

/// Without what only says how it is looked at.
fn essence(state: &Spec) -> Spec {
    let mut state = state.clone();
    (state.look.theme, state.playback.size) = (Theme::default(), None);
    (state.chart.scroll, state.chart.top_row) = (0.0, 0.0);
    if let Show::Transmogrify(canvas) = &mut state.show {
        (canvas.view, canvas.framing) = Default::default();
    }
    state
}

impl PlayerScreen {
    /// The story that it was opened from or saved as, or else the file of its data.
    pub fn name(&self) -> &Path {
        self.saving.story.as_ref().unwrap_or(&self.opened)
    }

    /// The steps if there are any, and otherwise the scene.
    pub fn document(&self) -> Spec {
        let state = self.scene().spec();
        self.player.talk.story(state.look.theme).unwrap_or(state)
    }

    pub fn has_unsaved_work(&self) -> bool {
        let (state, Some(saved)) = (self.player.work().state, &self.saved) else { return true };
        let is_detour = self.is_presenting() && !self.player.talk.is_empty();
        self.player.talk.states != saved.talk.states
            || (!is_detour && essence(&state) != essence(&saved.state) && !self.player.talk.holds(&state))
    }

    pub fn note_saved(&mut self) {
        self.saved = Some(self.player.work());
        self.watch_files();
    }

    /// Rows that came through a pipe cannot be read again.
    pub fn can_be_kept(&self) -> bool {
        self.scene().spec().source.file != Path::new("-")
    }

    pub fn unsaved_work(&self) -> Option<Documents> {
        let state = self.player.work().state;
        let documents =
            || Documents { talk: self.player.talk.story(state.look.theme), state, origin: self.name().to_owned() };
        (self.has_unsaved_work() && self.can_be_kept()).then(documents)
    }

    pub(super) fn show_saving(&mut self, context: &egui::Context, renderer: &mut Renderer, desk: &mut Desk) {
        if !self.saving.is_open {
            return;
        }
        let state = self.player.work().state;
        let (at, talk, is_a_step) =
            (self.player.moment(), self.player.talk.story(state.look.theme), self.player.talk.holds(&state));
        let mut saving = std::mem::take(&mut self.saving);
        let subject = Subject { scene: &mut self.player.shown.scene, at, talk, is_a_step };
        let is_saved = saving.show(context, subject, renderer, &mut desk.exports);
        self.saving = saving;
        if is_saved {
            self.note_saved();
            self.is_edited = true;
            crate::app::recent::add(self.name());
            desk.notices.tell(format!("Saved {}", std::path::absolute(self.name()).unwrap_or_default().display()));
        }
    }

    pub(super) fn watch_files(&mut self) {
        // A canvas holds its pictures, and a folder that is charted may change all the time.
        let mut document = self.tools.is_none().then(|| self.document());
        let data =
            document.iter_mut().flat_map(Spec::paths).filter(|path| !path.is_dir() && !self.following.is_of(path));
        let data = data.map(|path| path.clone());
        let story = self.saving.story.clone().filter(|_| self.tools.is_none());
        self.watcher.watch(data.chain(story));
    }

    /// Reads again what has been saved elsewhere. That is an edit like any other, so undo brings back what it replaces.
    pub(super) fn follow_files(&mut self, context: &egui::Context, notices: &mut Notices) {
        match Task::take_finished(&mut self.reloading, context) {
            Some(Ok((scene, path))) => self.take_reloaded(scene, &path, notices),
            Some(Err(error)) => notices.fail_with("The chart stays as it was", &error),
            None => {}
        }
        let changes = if self.reloading.is_none() { self.watcher.changes(context) } else { Vec::new() };
        let story = self.saving.story.clone().filter(|story| changes.contains(story));
        let Some(path): Option<PathBuf> = story.clone().or(changes.into_iter().next()) else { return };
        let state = self.scene().spec();
        let Scene { loader, inputs, .. } = self.player.scene();
        let file = self.player.scene().spec().source.file;
        // A followed file is not read again, since its follower has brought all its rows.
        let loader = if self.following.is_of(&file) { loader.holding(&file, inputs) } else { loader.clone() };
        self.reloading = Some(Task::aside(move || {
            let spec = story.map_or(Ok(state), |story| reread(&story, &loader.guard))?;
            Ok((Scene::load_by(&spec, &loader)?, path))
        }));
        context.request_repaint();
    }

    fn take_reloaded(&mut self, mut scene: Scene, path: &Path, notices: &mut Notices) {
        let is_story = self.saving.story.as_deref() == Some(path);
        let had_edits = self.has_unsaved_work();
        let talk = is_story.then(|| Talk::of(&scene.spec()).resolved_by(&mut scene));
        self.player.reload(scene, talk);
        self.pictures = Default::default();
        self.workspace.iter_mut().for_each(|workspace| workspace.forget());
        if is_story {
            self.note_saved();
        }
        notices.forget_failures();
        if !self.is_presenting() {
            let undo = if is_story && had_edits { ". Undo brings back your own changes" } else { "" };
            let name = path.file_name().unwrap_or_default().display();
            notices.tell(format!("{name} was saved elsewhere, and has been read again{undo}"));
        }
    }
}
