//! The chart alone, a step at a time.
//!
//! At rest the player's own scene is on show, so the presenter can point, select and zoom. The way to the next step is
//! a story of two: that scene as it stands, and the step. It is built and laid out while the presenter talks.

use egui::{Key, Modifiers};

use super::{Fill, Player};
use crate::app::notices::Notices;
use crate::app::task::Task;
use crate::app::transport::pressed;
use crate::app::workspace::{step_mut, story_of};
use crate::interact::{Motion, Pointers};
use crate::morph::RESTYLE_SECONDS;
use crate::spec::{Spec, time_ends};
use crate::stage::Input;
use crate::timing::Clock;
use crate::{Error, Renderer, Result, Scene, Viewport};

/// Of text and marks, beside those of an export of the same size.
pub(super) const ROOM_SCALE: f32 = 1.25;
pub(super) const KEYS: [(&str, &str); 5] = [
    ("PageDown, →, Space or a tap", "Play to the next step"),
    ("PageUp or ←", "Play back"),
    ("Drag", "Select with a lasso; a small one on nothing lets go"),
    ("Drag with the other button, or two fingers", "Pan"),
    ("Esc", "Leave"),
];

/// Where a leg starts, the step that it leads to, and the size that it is laid out for.
type Plan = (Spec, usize, Viewport);

pub(super) struct Leg {
    plan: Plan,
    pub way: Scene,
    pub clock: Clock,
    rest: Scene,
}

#[derive(Default)]
pub(super) struct Presenter {
    step: usize,
    /// How many steps on, or back, the presenter has asked for and not yet been given.
    owed: isize,
    pub playing: Option<Leg>,
    prepared: Option<Leg>,
    preparing: Option<Task<Leg>>,
    /// A plan that could not be built, and is not tried again unasked.
    failed: Option<Plan>,
    /// Each says whether it came down alone.
    fingers: Pointers<bool>,
}

fn prepare(plan: Plan, next: Spec, is_back: bool, build: impl Fn(&Spec) -> Result<Scene>) -> Result<Leg> {
    let [mut earlier, mut later] =
        if is_back { [next.clone(), plan.0.clone()] } else { [plan.0.clone(), next.clone()] };
    if let Some((earlier, later)) = step_mut(&mut earlier).zip(step_mut(&mut later)) {
        earlier.time = earlier.time.take().map(|time| time_ends(&time)[1].clone());
        // A zoom may have left a note with nothing to point at.
        let notes = if is_back { &mut later.notes } else { &mut earlier.notes };
        notes.retain(|note| !matches!(note.anchor, crate::spec::Anchor::Place(_)));
        (earlier.hold, later.hold) = (0.0, RESTYLE_SECONDS);
    }
    let mut way = build(&story_of(&[&earlier, &later]).ok_or_else(|| Error::setting("this scene has no steps"))?)?;
    let mut rest = build(&next)?;
    rest.frame(plan.2, 1.0);
    way.lay_out(plan.2);
    let mut clock = Clock::new(way.stage.holds().pop().map_or(way.duration(), |hold| hold.start), false);
    if is_back {
        clock.rest_at_end();
        clock.reverse();
    }
    Ok(Leg { plan, way, clock, rest })
}

impl Presenter {
    /// A tap is for the next step, so the chart is told that its finger was cancelled.
    pub fn filter(&mut self, input: Input) -> Input {
        if let Input::Press { id, at } = input {
            let is_alone = self.fingers.is_empty();
            self.fingers.retain(|_| false);
            self.fingers.press(id, at, is_alone);
        }
        match (self.fingers.follow(input), input) {
            (Some(Motion::Tap(grip)), Input::Release { id, .. }) if grip.target => {
                self.owed += 1;
                Input::Cancel { id }
            }
            _ => input,
        }
    }

    pub fn forget(&mut self) {
        *self = Self { step: self.step, ..Self::default() };
    }
}

impl Player {
    /// Each has room for a caption if any has one, as in the story.
    fn presented(&self, step: usize) -> Option<Spec> {
        let mut state = self.talk.state(step, self.scene.spec().look.theme)?;
        let own = step_mut(&mut state)?;
        own.caption = own.caption.take().or(self.talk.has_captions().then(String::new));
        Some(state)
    }

    pub fn present_from(&mut self, step: usize) {
        (self.presenter, self.fullscreen) =
            (Some(Presenter { step, ..Presenter::default() }), Some(Fill::Screen(true)));
        (self.rehearsal.is_on_show, self.shows_help) = (false, false);
        // A step that cannot be built has been reported with the story.
        if let Some(Ok(scene)) = self.presented(step).map(|state| self.scene.builder()(&state)) {
            self.rest_at(scene);
        }
        self.clock.seek(0.0);
        self.clock.playing = !self.talk.is_empty() || self.scene.stage.is_endless();
    }

    pub(super) fn present(&mut self, context: &egui::Context, renderer: &mut Renderer, notices: &mut Notices) {
        let any = |keys: &[Key]| keys.iter().filter(|&&key| pressed(context, Modifiers::NONE, key)).count() as isize;
        let asked = any(&[Key::PageDown, Key::ArrowRight, Key::ArrowDown, Key::Space])
            - any(&[Key::PageUp, Key::ArrowLeft, Key::ArrowUp]);
        let Some(mut presenter) = self.presenter.take() else { return };
        presenter.owed += asked;
        if let Some(leg) = presenter.playing.take_if(|leg| !leg.clock.playing || presenter.owed != 0) {
            presenter.step = leg.plan.1;
            self.rest_at(leg.rest);
        }
        self.talk.chosen = self.talk.states.len().checked_sub(1).map(|last| presenter.step.min(last));
        let is_escaped = any(&[Key::Escape]) > 0 && !std::mem::take(&mut self.shows_help);
        if is_escaped || leave_button(context) {
            self.fullscreen = Some(Fill::Screen(false));
            let step = self.talk.chosen.and_then(|step| self.talk.state(step, self.scene.spec().look.theme));
            step.and_then(|state| self.scene.builder()(&state).ok()).into_iter().for_each(|scene| self.rest_at(scene));
            return context.request_repaint();
        }
        if self.talk.is_empty() && presenter.owed != 0 {
            (self.clock.reversed, self.clock.playing) = (std::mem::take(&mut presenter.owed) < 0, true);
        } else if presenter.playing.is_none() && !self.pointers.is_busy() {
            self.lead_on(&mut presenter, context, renderer, notices);
        }
        self.presenter = Some(presenter);
    }

    /// Prepares the way to the next step, or to one that has been asked for, and then plays it if it has.
    fn lead_on(
        &mut self,
        presenter: &mut Presenter,
        context: &egui::Context,
        renderer: &mut Renderer,
        notices: &mut Notices,
    ) {
        let last = self.talk.states.len().saturating_sub(1);
        let asked = presenter.step.saturating_add_signed(presenter.owed).min(last);
        presenter.owed = asked as isize - presenter.step as isize;
        let target = if presenter.owed == 0 { presenter.step + 1 } else { asked };
        let plan = (self.scene.spec(), target, self.viewport);
        match Task::take_finished(&mut presenter.preparing, context) {
            Some(Ok(mut leg)) => {
                // The adapter compiles what it needs the first time that it draws a kind of mark.
                (presenter.owed == 0).then(|| renderer.draw_offscreen(&leg.way.frame(self.viewport, 0.02)).ok());
                presenter.prepared = Some(leg);
            }
            Some(Err(error)) => {
                (std::mem::take(&mut presenter.owed) != 0).then(|| notices.fail(error));
                presenter.failed = Some(plan.clone());
            }
            None => {}
        }
        presenter.prepared.take_if(|leg| leg.plan != plan);
        if presenter.owed != 0 && presenter.prepared.is_some() {
            (presenter.playing, presenter.owed, self.last_tick) = (presenter.prepared.take(), 0, None);
        } else if presenter.prepared.is_none()
            && presenter.preparing.is_none()
            && (presenter.owed != 0 || presenter.failed.as_ref() != Some(&plan))
            && let Some(next) = self.presented(target)
        {
            let (build, is_back) = (self.scene.builder(), target < presenter.step);
            presenter.preparing = Some(Task::aside(move || prepare(plan, next, is_back, build)));
            context.request_repaint();
        }
    }
}

/// For a finger. It shows only while the pointer is in the top right corner.
fn leave_button(context: &egui::Context) -> bool {
    let corner = egui::Area::new(egui::Id::unique("leave")).anchor(egui::Align2::RIGHT_TOP, [0.0, 0.0]);
    let shown = corner.show(context, |ui| {
        let is_near = ui
            .input(|input| input.pointer.latest_pos())
            .is_some_and(|at| at.x > context.content_rect().right() - 90.0 && at.y < 36.0);
        ui.set_opacity(f32::from(is_near));
        ui.button("Leave").clicked()
    });
    shown.inner
}
