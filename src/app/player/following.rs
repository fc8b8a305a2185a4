//! Hands the player the rows that are appended to its file.

use std::path::Path;

use super::PlayerScreen;
use crate::app::notices::{Notices, plainly};
use crate::app::task::Task;
use crate::data::{Loaded, Progress};
use crate::follower::{Batch, Follower};
use crate::message::Message;
use crate::player::Work;
use crate::spec::Source;

#[derive(Default)]
pub(super) struct Following {
    /// With the file that it follows. It is kept while following is turned off, so that no row is missed.
    follower: Option<(Follower, Source)>,
    /// Reads the file again, when following is turned on for one that was opened without it.
    starting: Option<Task<(Loaded, Follower)>>,
    /// Whether it has been tried since following was last turned on.
    has_tried: bool,
    /// The last reason that the user was given for a chart that takes no new rows.
    refusal: Option<String>,
}

impl Following {
    pub fn new(follower: Option<Follower>, source: &Source) -> Self {
        Self { follower: follower.map(|follower| (follower, source.clone())), ..Self::default() }
    }

    pub fn is_of(&self, file: &Path) -> bool {
        self.follower.as_ref().is_some_and(|(_, source)| source.file == file)
    }
}

impl PlayerScreen {
    /// A switch, if rows can be appended to its data.
    pub(super) fn follow_control(&self, ui: &mut egui::Ui, work: &mut Work) {
        let scene = self.player.scene();
        let source = scene.spec().source;
        let can_follow = self.following.is_of(&source.file) || source.file.is_file();
        if !can_follow || !scene.is_of_table() {
            return;
        }
        let switch = ui.checkbox(&mut work.state.playback.follow, "Follow the file");
        if switch.on_hover_text("Rows that are appended to the file join the chart").changed() {
            for step in &mut work.talk.states {
                std::sync::Arc::make_mut(step).playback.follow = work.state.playback.follow;
            }
        }
    }

    pub(super) fn take_appended_rows(&mut self, context: &egui::Context, notices: &mut Notices) {
        self.tell_of_refusal(notices);
        let source = self.player.scene().spec().source;
        // A pipe cannot be opened again, so its follower waits while the chart shows another file.
        self.following.follower.take_if(|(_, followed)| *followed != source && followed.file != Path::new("-"));
        let is_of_other_file = self.following.follower.as_ref().is_some_and(|(_, followed)| *followed != source);
        if is_of_other_file || !self.scene().spec().playback.follow {
            self.following.has_tried = false;
            return;
        }
        let Some((follower, _)) = &self.following.follower else {
            return self.start_following(source, context, notices);
        };
        let woken = context.clone();
        follower.on_batch(move || woken.request_repaint());
        for Batch { rows, mut warnings } in follower.take() {
            match rows.map(|rows| self.player.append_rows(rows.into())) {
                Some(Ok(more)) => warnings.extend(more),
                Some(Err(error)) => warnings.push(error.message().within("some new rows were left out")),
                None => {}
            }
            self.tell(warnings, notices);
            // More may be waiting.
            context.request_repaint();
        }
    }

    fn start_following(&mut self, source: Source, context: &egui::Context, notices: &mut Notices) {
        if !std::mem::replace(&mut self.following.has_tried, true) {
            let source = source.clone();
            self.following.starting = Some(Task::aside(move || Follower::open(&source, &Progress::default())));
        }
        let Some(started) = Task::take_finished(&mut self.following.starting, context) else { return };
        match started.and_then(|(loaded, follower)| self.player.update(loaded).map(|()| follower)) {
            Ok(follower) => self.following = Following::new(Some(follower), &source),
            Err(error) => notices.fail_with("New rows will not join the chart", &error),
        }
        self.watch_files();
        context.request_repaint();
    }

    fn tell_of_refusal(&mut self, notices: &mut Notices) {
        let refusal = self.player.update_error().map(ToString::to_string);
        match self.player.update_error() {
            Some(error) if self.following.refusal.is_none() => {
                notices.fail_with("The chart stays as it was, and the new rows are kept for later", error);
            }
            None if self.following.refusal.is_some() => notices.forget_failures(),
            _ => {}
        }
        self.following.refusal = refusal;
    }

    fn tell(&mut self, warnings: Vec<Message>, notices: &mut Notices) {
        for warning in warnings.iter().filter(|_| !self.is_presenting()) {
            notices.tell(plainly(warning));
        }
        self.new_warnings.extend(warnings);
    }
}
