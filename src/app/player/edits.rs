//! Takes the scene to the work that the controls have asked for.

use super::Player;
use super::layout_task::{LEAST_ROWS, LayoutTask, build_leniently};
use crate::app::notices::Notices;
use crate::app::workspace::{Work, is_still, step_of};
use crate::spec::pairs::has_axes;
use crate::spec::{Show, Spec, View};
use crate::timing::Clock;
use crate::{Result, Scene};

/// The views that it passes through.
fn views(state: &Spec) -> Vec<&View> {
    match &state.show {
        Show::Morph(morph) => vec![&morph.from, &morph.to],
        Show::Animate(animate) => vec![&animate.view],
        _ => Vec::from_iter(step_of(state).map(|step| &step.view)),
    }
}

/// What its clock runs through.
fn course(state: &Spec) -> impl PartialEq {
    let ends = matches!(state.show, Show::Morph(_)).then(|| views(state));
    (std::mem::discriminant(&state.show), ends, step_of(state).map(|step| &step.time), &state.chart.time)
}

/// Whether a scene must be built beside the one on show, for the rows to morph to. Otherwise that one takes the edit.
fn needs_new_scene(before: &Spec, after: &Spec, is_large: bool) -> bool {
    if before.source != after.source || views(before) != views(after) || course(before) != course(after) {
        return true;
    }
    let has_new_layout = before.chart.of_layout() != after.chart.of_layout();
    // Lines between axes glide by themselves.
    let glides =
        views(after).iter().all(|view| has_axes([view.kind; 2])) && before.chart.filters == after.chart.filters;
    has_new_layout && (is_large || !(glides || views(after).is_empty()))
}

impl Player {
    pub(super) fn apply(&mut self, before: &Work, work: Work, notices: &mut Notices) {
        let mut themed = before.clone();
        themed.state.look.theme = work.state.look.theme;
        let state = match self.rehearsal.is_on_show && work == themed {
            true => Spec {
                look: crate::spec::Look { theme: work.state.look.theme, ..self.scene.spec().look },
                ..self.scene.spec()
            },
            false => {
                self.leave_rehearsal(notices);
                self.talk = work.talk;
                work.state
            }
        };
        let shown = self.scene.spec();
        let is_large = self.scene.rows() >= LEAST_ROWS || state.source != shown.source;
        let outcome = match &mut self.layout {
            Some(layout) => {
                layout.wanted = state;
                return;
            }
            None if state == shown => return,
            None if self.tools.is_some() || !needs_new_scene(&shown, &state, is_large) => self.scene.glide_to(&state),
            None if is_large => {
                self.layout = Some(LayoutTask::new(state));
                return;
            }
            None => build_leniently(self.scene.builder(), &state).map(|scene| self.take(scene, &state, notices)),
        };
        report(outcome, notices);
    }

    /// Takes on a scene that has been laid out, or says that one is on its way.
    pub(super) fn follow_layout(&mut self, context: &egui::Context, notices: &mut Notices) {
        let Some(layout) = &mut self.layout else { return };
        let Some(result) = layout.poll(&mut self.scene, self.viewport, context) else {
            let area =
                egui::Area::new(egui::Id::unique("layout")).pivot(egui::Align2::CENTER_CENTER).interactable(false);
            area.fixed_pos(self.chart.center())
                .show(context, |ui| crate::app::style::card(ui, |ui| ui.label("Laying out…")));
            return;
        };
        let wanted = layout.wanted.clone();
        self.layout = None;
        let outcome = result.map(|scene| self.take(scene, &wanted, notices));
        report(outcome, notices);
    }

    fn take(&mut self, scene: Scene, wanted: &Spec, notices: &mut Notices) {
        let (before, after, at) = (self.scene.spec(), scene.spec(), self.moment());
        if step_of(&after).map(|step| step.notes.len()) < step_of(wanted).map(|step| step.notes.len()) {
            notices.tell("A note had nothing left to point at, and has gone. Undo brings it back");
        }
        let shown = self.scene.pair(at).map(|(pair, at)| pair.view(at.seconds));
        let is_new_course = course(&before) != course(&after);
        // A morph that starts with the view on show is its own way in, and can be scrubbed.
        let leads_on =
            is_new_course && matches!(&after.show, Show::Morph(morph) if Some(&morph.from) == shown.as_ref());
        if leads_on {
            self.scene = scene
        } else {
            self.scene.give_way_to(scene, at)
        }
        if is_new_course {
            self.clock = Clock::new(self.scene.duration(), self.scene.stage.is_endless());
            if is_still(&after) || matches!(after.show, Show::Morph(_) | Show::Explore(_)) && !leads_on {
                self.clock.rest_at_end();
            }
        }
        // The wait for the layout is no part of the way in.
        self.last_tick = None;
    }

    /// Goes from the whole story to the step that is on show, which can be edited.
    pub(super) fn leave_rehearsal(&mut self, notices: &mut Notices) {
        if !self.rehearsal.is_on_show {
            return;
        }
        let Work { state, talk } = self.work();
        self.rehearsal.is_on_show = false;
        self.talk = talk;
        let outcome = self.scene.builder()(&state).map(|scene| self.rest_at(scene));
        outcome.err().into_iter().for_each(|error| notices.fail(error));
    }

    /// Shows the end of a step.
    pub(super) fn rest_at(&mut self, scene: Scene) {
        self.clock = Clock::new(scene.duration(), false);
        self.clock.rest_at_end();
        (self.scene, self.layout) = (scene, None);
    }
}

fn report(outcome: Result<()>, notices: &mut Notices) {
    match outcome {
        Ok(()) => notices.forget_failures(),
        Err(error) => notices.fail(error.to_string().trim_start_matches("step 1: ")),
    }
}
