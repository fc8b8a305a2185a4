//! Going from step to step, and between the story and the one step that is being edited.
//!
//! A story itself is never edited. At the first gesture or edit, the step on show is built as a scene of its own and
//! takes the story's place. The story waits aside until it is played again, and is built anew whenever its steps change.

use std::sync::Arc;

use super::{Player, Report, Role, Track};
use crate::spec::Spec;
use crate::spec::states::{is_still, step_mut};
use crate::stage::Moment;
use crate::task::Task;
use crate::{Result, Scene, Theme, Viewport};

/// Times that differ by less are the same, in seconds.
const INSTANT: f64 = 1e-6;

/// The steps and the theme that a story was made of.
pub(super) type StoryKey = (Vec<Arc<Spec>>, Theme);

impl Player {
    /// The story if there is one, and otherwise the scene on show.
    pub(super) fn main(&self) -> &Track {
        self.story.as_ref().unwrap_or(&self.shown)
    }

    pub(super) fn main_mut(&mut self) -> &mut Track {
        self.story.as_mut().unwrap_or(&mut self.shown)
    }

    /// Puts the step on show in the story's place, at the same time of its data, so that it can be edited.
    pub(crate) fn step_aside(&mut self) -> Result<()> {
        if !self.is_rehearsing {
            return Ok(());
        }
        let super::Work { mut state, talk } = self.work();
        // For an audience, the chart keeps its room if any step has a caption.
        if let Some(step) = step_mut(&mut state).filter(|_| self.role != Role::Author && talk.has_captions()) {
            step.caption.get_or_insert_default();
        }
        let mut aside = Track::paused(self.shown.scene.builder()(&state)?);
        self.followed.pin_in(&mut aside)?;
        let reached = |scene: &Scene, step: usize| scene.stage.holds().get(step).map_or(0.0, |hold| hold.start);
        let now = self.shown.clock.seconds();
        let seconds = reached(&aside.scene, 0) - (reached(&self.shown.scene, self.step()) - now).max(0.0);
        aside.clock.seek(seconds);
        self.shown.clock.seek(now - seconds.min(0.0));
        self.pause();
        self.unedited = Some(aside.scene.spec());
        self.story = Some(std::mem::replace(&mut self.shown, aside));
        self.is_rehearsing = false;
        self.talk = talk;
        if self.role != Role::Presenter {
            self.history.start_from(self.work(), |before| !before.talk.is_chosen(&before.state));
        }
        Ok(())
    }

    fn is_edited(&self) -> bool {
        self.story.is_some() && self.unedited.as_ref() != Some(&self.shown.scene.spec())
    }

    /// Shows the story again, as its clock has it. Gives what was on show in its place.
    pub(crate) fn rehearse(&mut self) -> Option<Track> {
        let story = self.story.take()?;
        self.note_followed();
        self.is_rehearsing = true;
        self.layout = None;
        Some(std::mem::replace(&mut self.shown, story))
    }

    /// Shows the story again. Its marks glide from where any edits have left them.
    pub(super) fn come_back(&mut self) {
        let (is_edited, then) = (self.is_edited(), self.moment());
        let aside = self.rehearse();
        self.shown.scene.stage.release();
        self.show_followed();
        let now = self.moment();
        if let Some(mut aside) = aside.filter(|_| is_edited)
            && let (Some((pair, _)), Some((earlier, then))) = (self.shown.scene.pair(now), aside.scene.pair(then))
        {
            pair.arrive_from(earlier, then.seconds);
            self.is_returning = true;
        }
    }

    pub(super) fn pause(&mut self) {
        self.shown.clock.playing = false;
        self.shown.clock.reversed &= self.goal.take().is_none();
        self.is_returning = false;
    }

    pub(super) fn arrive(&mut self) {
        if let Some(hold) = &self.goal {
            self.shown.clock.seek(hold.start);
        }
        self.pause();
    }

    pub(super) fn play_to_step(&mut self, is_back: bool) {
        if self.goal.is_some() && self.shown.clock.reversed == is_back {
            self.arrive();
        }
        let Track { scene, clock } = self.main();
        let (now, mut holds) = (clock.seconds(), scene.stage.holds());
        if holds.is_empty() {
            holds.push(clock.duration()..clock.duration());
        }
        // A step stays on show past its hold: while its caption fades, and at the very end.
        let reached = holds.get(scene.stage.step_at(now)).filter(|hold| hold.start <= now).map(|hold| hold.start..now);
        holds.insert(0, 0.0..0.0);
        let held = holds.iter().rfind(|hold| (hold.start - INSTANT..=hold.end).contains(&now)).cloned();
        let own = held.or(reached).unwrap_or(now..now);
        let goal = match is_back {
            true => holds.into_iter().rfind(|hold| hold.start < own.start - INSTANT),
            false => holds.into_iter().find(|hold| hold.start > now + INSTANT),
        };
        let Some(goal) = goal else { return };
        // An edited chart morphs straight to the step, unless that has times to play through.
        let is_direct =
            self.is_edited() && self.talk.states.get(scene.stage.step_at(goal.start)).is_some_and(|own| is_still(own));
        let start = if is_back { own.start } else { own.end };
        self.main_mut().clock.seek(if is_direct { goal.start } else { start });
        self.come_back();
        self.shown.clock.playing = !is_direct;
        self.shown.clock.reversed = is_back && !is_direct;
        self.goal = (!is_direct).then_some(goal);
        if self.is_still {
            self.arrive();
        }
    }

    pub(super) fn toggle(&mut self) {
        if self.is_playing() {
            return self.pause();
        }
        self.come_back();
        self.shown.clock.toggle();
    }

    /// Whether the story has all the edits of its steps.
    pub(crate) fn is_story_ready(&self) -> bool {
        (self.is_rehearsing || self.story.is_some()) && self.building.is_none()
    }

    /// Builds the story anew on another thread if its steps have changed, and takes it once it is built.
    pub(crate) fn follow_talk(&mut self, waits: bool) {
        let built = if waits { self.building.take().map(Task::join) } else { Task::poll(&mut self.building) };
        built.into_iter().for_each(|story| self.take_story(story));
        let key = (self.talk.states.clone(), self.shown.scene.spec().look.theme);
        if key != self.made_of && self.building.is_none() {
            let (story, build) = (self.talk.story(key.1), self.shown.scene.builder());
            self.story.take_if(|_| story.is_none());
            self.building = story.map(|story| Task::aside(move || build(&story)));
            self.made_of = key;
            waits.then(|| self.follow_talk(true));
        }
    }

    fn take_story(&mut self, story: Result<Scene>) {
        match story {
            Ok(story) if self.is_rehearsing => self.shown.scene = story,
            Ok(story) => self.story = Some(Track::paused(story)),
            Err(error) => {
                self.story = None;
                self.reports.push(Report::Unplayable(error));
            }
        }
    }

    /// Shows the first step to an audience. A tap then goes on to the next, and a drag draws a lasso.
    pub(crate) fn start_presenting(&mut self) {
        self.follow_talk(true);
        self.role = Role::Presenter;
        self.seek(0.0);
        let Track { scene, clock } = &mut self.shown;
        clock.playing = scene.stage.is_endless();
        if scene.stage.holds().first().is_some_and(|first| first.start > INSTANT) {
            self.play_to_step(false);
        }
    }

    /// Goes back to editing, at the step on show and without what was done to it for the audience.
    pub(crate) fn stop_presenting(&mut self) {
        self.arrive();
        self.rehearse();
        self.followed = Default::default();
        self.show_followed();
        self.role = Role::Author;
        self.step_aside().err().into_iter().for_each(|error| self.reports.push(Report::Refused(error)));
    }

    pub(crate) fn moment(&self) -> Moment {
        self.shown.scene.dress.typeface.make_current();
        Moment { viewport: self.viewport_of(&self.shown.scene), seconds: self.shown.clock.seconds() }
    }

    /// What a scene is laid out in.
    pub(super) fn viewport_of(&self, scene: &Scene) -> Viewport {
        let mut viewport = scene.dress.scaled(self.viewport);
        viewport.caption_band = self.caption_band;
        viewport
    }
}
