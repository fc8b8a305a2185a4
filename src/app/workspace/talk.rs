//! The steps of a talk, each kept as a whole state, so that they can be moved about without changing each other.

use std::sync::Arc;

use crate::spec::{ChartSpec, Show, Spec, Step, StorySpec, View};
use crate::views::has_axes;
use crate::{Scene, Theme};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Talk {
    /// In the light theme, whatever is on show.
    pub states: Vec<Arc<Spec>>,
    pub chosen: Option<usize>,
    /// What the whole story is stretched to.
    duration: Option<f64>,
}

/// The one step of a plain chart.
pub(crate) fn step_of(state: &Spec) -> Option<&Step> {
    let Show::Story(story) = &state.show else { return None };
    story.steps.first()
}

pub(crate) fn step_mut(state: &mut Spec) -> Option<&mut Step> {
    let Show::Story(story) = &mut state.show else { return None };
    story.steps.first_mut()
}

/// Whether it has nothing to play.
pub(crate) fn is_still(state: &Spec) -> bool {
    step_of(state).is_some_and(|step| step.time.as_ref().is_none_or(|time| !time.contains("..")))
}

/// Any state as a plain chart. One that is none yet shows this view.
pub(crate) fn as_step(state: &Spec, view: View) -> Spec {
    if step_of(state).is_some() {
        return state.clone();
    }
    let (mut state, mut step) = (state.clone(), Step::new(view));
    let duration = state.playback.duration.take();
    if let Show::Animate(_) = state.show {
        (step.time, step.duration) = (Some("..".into()), duration);
    }
    if has_axes([step.view.kind; 2]) && !step.view.columns.is_empty() {
        state.chart.columns = std::mem::take(&mut step.view.columns);
    }
    state.chart.dots.track = false;
    Spec { show: Show::Story([step].into_iter().collect()), ..state }
}

/// Gives `chart` what the other says of how rows pass through time.
fn take_course(chart: &mut ChartSpec, other: &ChartSpec) {
    (chart.time, chart.window) = (other.time.clone(), other.window.clone());
    (chart.cumulative, chart.trails) = (other.cumulative, other.trails);
}

/// The story of some states. What they all have is the story's, and the rest is each step's own.
pub(crate) fn story_of(states: &[&Spec]) -> Option<Spec> {
    let has_time = |state: &Spec| step_of(state).is_some_and(|step| step.time.is_some());
    let mut story = (*states.first()?).clone();
    let of_same_data = || states.iter().filter(|state| state.source == story.source);
    story.chart = of_same_data().find(|state| has_time(state)).unwrap_or(&states[0]).chart.clone();
    states.iter().for_each(|state| story.chart.keep_common(&state.chart));
    story.look.title.take_if(|title| states.iter().any(|state| state.look.title.as_ref() != Some(title)));
    let step = |state: &&Spec| {
        let (mut step, mut chart) = (step_of(state)?.clone(), state.chart.clone());
        if !has_time(state) {
            take_course(&mut chart, &story.chart);
            chart.key = chart.key.or(story.chart.key.clone());
        }
        let columns = std::mem::replace(&mut chart.columns, story.chart.columns.clone());
        if has_axes([step.view.kind; 2]) && columns != chart.columns {
            step.view.columns = columns;
        }
        step.set_apart(&chart, &story.chart);
        step.title = state.look.title.clone().filter(|_| story.look.title.is_none());
        step.data = Some(state.source.clone()).filter(|source| *source != story.source);
        Some(step)
    };
    Some(Spec { show: Show::Story(states.iter().map(step).collect::<Option<StorySpec>>()?), ..story })
}

/// A step with all that it has from the story, and from the steps before it.
fn state_of(story: &Spec, step: &Step, view: &View) -> Spec {
    let (mut state, own) = (story.clone(), &view.overrides);
    if let Some(source) = own.data.clone() {
        (state.source, state.chart.columns, state.chart.highlight) = (source, Vec::new(), Vec::new());
    }
    own.apply(&mut state.chart);
    if own.time.is_none() {
        take_course(&mut state.chart, &ChartSpec::default());
    }
    state.look.title = own.title.clone().or(state.look.title).filter(|title| !title.is_empty());
    state.show = Show::Pixelplex(Default::default());
    let mut state = as_step(&state, View { overrides: Box::default(), ..view.clone() });
    if let Some(plain) = step_mut(&mut state) {
        (plain.duration, plain.hold, plain.timing) = (step.duration, step.hold, step.timing);
        (plain.easing, plain.stagger, plain.time) = (step.easing, step.stagger, own.time.clone());
        (plain.caption, plain.notes) = (step.caption.clone(), step.notes.clone());
    }
    state
}

fn kept(state: &Spec) -> Spec {
    let mut state = state.clone();
    state.look.theme = Theme::default();
    step_mut(&mut state).and_then(|step| step.caption.take_if(|caption| caption.is_empty()));
    state
}

impl Talk {
    /// It has no steps unless the spec is a story. `scene` is of the same data.
    pub fn of(spec: &Spec, scene: &mut Scene) -> Self {
        let Show::Story(story) = &spec.show else { return Self::default() };
        let (mut before, build) = (None, scene.builder());
        let state = |step: &Step| {
            let view = before.insert(step.view_after(before.as_ref(), &spec.source));
            let state = state_of(spec, step, view);
            // As a scene gives it back, so that a step which is only looked at does not seem changed.
            let is_open = state.chart.columns.is_empty() || !state.chart.brushes.is_empty();
            Arc::new(kept(&is_open.then(|| build(&state).ok()).flatten().map_or(state, |scene| scene.spec())))
        };
        Self { states: story.steps.iter().map(state).collect(), chosen: Some(0), duration: spec.playback.duration }
    }

    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    pub fn state(&self, index: usize, theme: Theme) -> Option<Spec> {
        let mut state = Spec::clone(self.states.get(index)?);
        state.look.theme = theme;
        Some(state)
    }

    pub fn story(&self, theme: Theme) -> Option<Spec> {
        let mut story = story_of(&Vec::from_iter(self.states.iter().map(|state| &**state)))?;
        (story.look.theme, story.playback.duration) = (theme, self.duration);
        Some(story)
    }

    pub fn holds(&self, state: &Spec) -> bool {
        let state = kept(state);
        self.states.iter().any(|own| **own == state)
    }

    /// Chooses the step that is this state, or else the last.
    pub fn choose_like(&mut self, state: &Spec) {
        let state = kept(state);
        self.chosen = self.states.iter().position(|own| **own == state).or(self.states.len().checked_sub(1));
    }

    /// Whether this is the chosen step, unchanged.
    pub fn is_chosen(&self, state: &Spec) -> bool {
        self.chosen.is_some_and(|chosen| *self.states[chosen] == kept(state))
    }

    pub fn has_captions(&self) -> bool {
        self.states.iter().any(|state| step_of(state).is_some_and(|step| step.caption.is_some()))
    }

    /// After the chosen step, and chosen in its place.
    pub fn insert(&mut self, state: &Spec) {
        let index = self.chosen.map_or(self.states.len(), |chosen| chosen + 1);
        self.states.insert(index, kept(state).into());
        self.chosen = Some(index);
    }

    pub fn update(&mut self, state: &Spec) {
        self.chosen.into_iter().for_each(|chosen| self.states[chosen] = kept(state).into());
    }

    /// The step before it is chosen next, or else the first.
    pub fn delete(&mut self) {
        let Some(chosen) = self.chosen else { return };
        self.states.remove(chosen);
        self.chosen = (!self.is_empty()).then(|| chosen.saturating_sub(1));
    }

    /// Moves a step to stand before another, or at the end.
    pub fn reorder(&mut self, from: usize, before: usize) {
        let (state, index) = (self.states.remove(from), before - usize::from(before > from));
        self.states.insert(index, state);
        self.chosen = Some(index);
    }
}
