//! Takes the scene to the work that the controls, or an undo, have asked for.

use super::layout_task::{LEAST_ROWS, LayoutTask, build_leniently};
use super::{Player, Report, Track, Work};
use crate::settings::{Invalidates, Settings};
use crate::spec::pairs::has_axes;
use crate::spec::states::{is_still, step_of};
use crate::spec::{Show, Spec};
use crate::{Result, Scene};

/// What its clock runs through.
fn course(state: &Spec) -> impl PartialEq {
    let ends = matches!(state.show, Show::Morph(_)).then(|| state.views());
    (std::mem::discriminant(&state.show), ends, step_of(state).map(|step| &step.time), &state.chart.time)
}

/// Whether a scene must be built beside the one on show, for the rows to morph to. Otherwise that one takes the edit.
fn needs_new_scene(before: &Spec, after: &Spec, is_large: bool) -> bool {
    if before.source != after.source || before.views() != after.views() || course(before) != course(after) {
        return true;
    }
    let has_new_layout = before.chart.change_invalidates(&after.chart, Invalidates::Colors)
        || before.look.change_invalidates(&after.look, Invalidates::Marks)
        || before.look.colors != after.look.colors;
    // Lines between axes glide by themselves.
    let glides = after.views().iter().all(|view| has_axes([view.kind; 2]))
        && !before.chart.change_invalidates(&after.chart, Invalidates::Rows);
    has_new_layout && (is_large || !(glides || after.views().is_empty()))
}

impl Player {
    /// The work as controls should show it: with a layout that is under way, or with the step that the story has come to.
    pub(crate) fn work(&self) -> Work {
        let state = self.layout.as_ref().map_or_else(|| self.shown.scene.spec(), |own| own.wanted.clone());
        let mut talk = self.talk.clone();
        let Some(step) = self.is_rehearsing.then(|| self.step()) else { return Work { state, talk } };
        talk.chosen = Some(step);
        Work { state: talk.state(step, state.look.theme).unwrap_or(state), talk }
    }

    /// Goes to other work. The rows glide there from where they are.
    pub(crate) fn apply(&mut self, work: Work) {
        let mut themed = self.work();
        themed.state.look.theme = work.state.look.theme;
        let mut state = self.shown.scene.spec();
        if self.is_rehearsing && work == themed {
            state.look.theme = work.state.look.theme;
        } else {
            if let Err(error) = self.step_aside() {
                return self.reports.push(Report::Refused(error));
            }
            self.talk = work.talk;
            state = work.state;
        }
        let scene = &mut self.shown.scene;
        let shown = scene.spec();
        let is_large = !cfg!(browser) && (scene.rows() >= LEAST_ROWS || state.source != shown.source);
        let outcome = match &mut self.layout {
            Some(layout) => return layout.wanted = state,
            None if state == shown => return,
            None if scene.canvas().is_some() || !needs_new_scene(&shown, &state, is_large) => scene.glide_to(&state),
            None if is_large => return self.layout = Some(LayoutTask::new(state)),
            None => build_leniently(scene.builder(), &state).map(|scene| self.take(scene, &state)),
        };
        self.report(outcome);
    }

    fn report(&mut self, outcome: Result<()>) {
        self.reports.push(outcome.map_or_else(Report::Refused, |()| Report::Edited));
    }

    /// Whether a large table is being laid out, while the scene stays as it was.
    pub(crate) fn is_laying_out(&self) -> bool {
        self.layout.is_some()
    }

    /// Whether another thread is at work for it, so that it should be asked again soon.
    pub(crate) fn is_busy(&self) -> bool {
        self.layout.is_some() || self.building.is_some()
    }

    /// Takes on a scene that has been laid out.
    pub(super) fn follow_layout(&mut self) {
        let Some(layout) = &mut self.layout else { return };
        let Some(result) = layout.poll(&mut self.shown.scene, self.viewport) else { return };
        let wanted = layout.wanted.clone();
        self.layout = None;
        let outcome = result.map(|scene| self.take(scene, &wanted));
        self.report(outcome);
    }

    fn take(&mut self, scene: Scene, wanted: &Spec) {
        let (before, after, at) = (self.shown.scene.spec(), scene.spec(), self.moment());
        if step_of(&after).map(|step| step.notes.len()) < step_of(wanted).map(|step| step.notes.len()) {
            self.reports.push(Report::DroppedNote);
        }
        let shown = self.shown.scene.pair(at).map(|(pair, at)| pair.view(at.seconds));
        let is_new_course = course(&before) != course(&after);
        // A morph that starts with the view on show is its own way in, and can be scrubbed.
        let leads_on =
            is_new_course && matches!(&after.show, Show::Morph(morph) if Some(&morph.from) == shown.as_ref());
        if leads_on {
            self.shown.scene = scene;
        } else {
            self.shown.scene.give_way_to(scene, at);
        }
        if is_new_course {
            self.shown.clock = Track::clock_of(&self.shown.scene);
            if is_still(&after) || matches!(after.show, Show::Morph(_) | Show::Explore(_)) && !leads_on {
                self.shown.clock.rest_at_end();
            }
        }
        self.has_waited = true;
    }

    /// Notes the work for undo, unless an edit is still under way. `now` is in seconds. Says whether the work is new.
    pub(crate) fn record(&mut self, now: f64) -> bool {
        let is_settled = self.layout.is_none() && !self.is_rehearsing && !self.is_pointer_down();
        is_settled && self.history.record(self.work(), now)
    }

    /// Whether there is an edit to take back.
    pub fn can_undo(&self) -> bool {
        self.history.can_step(true)
    }

    /// Whether there is an edit that was taken back, to bring back.
    pub fn can_redo(&self) -> bool {
        self.history.can_step(false)
    }

    /// The work before the last edit, or after the one that was last taken back. The caller applies it.
    pub(crate) fn step_history(&mut self, is_back: bool) -> Option<Work> {
        self.history.step(is_back)
    }
}
