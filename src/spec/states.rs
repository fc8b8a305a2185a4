//! A story's steps as whole states, each a story of one step, and back.

use super::pairs::has_axes;
use super::{ChartSpec, Show, Source, Spec, Step, StorySpec, View};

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
    (chart.cumulative, chart.gaps, chart.trails) = (other.cumulative, other.gaps, other.trails);
}

/// The story of some states. What they all have is the story's, and the rest is each step's own.
pub(crate) fn story_of(states: &[&Spec]) -> Option<Spec> {
    let has_time = |state: &Spec| step_of(state).is_some_and(|step| step.time.is_some());
    let mut story = (*states.first()?).clone();
    let of_same_data = || states.iter().filter(|state| state.source == story.source);
    story.chart = of_same_data().find(|state| has_time(state)).unwrap_or(&states[0]).chart.clone();
    states.iter().for_each(|state| story.chart.keep_common(&state.chart));
    states.iter().for_each(|state| story.look.keep_common(&state.look));
    // Nothing matches the rows of two files that have no key.
    let is_cut = |index: usize| {
        let Spec { source, chart, .. } = states[index];
        let is_unmatched = *source != states[index.saturating_sub(1)].source && chart.key.is_none() && !chart.reduced;
        is_unmatched || step_of(states[index]).is_some_and(|step| step.cut)
    };
    let step = |index: usize| {
        let state = states[index];
        let (mut step, mut chart) = (step_of(state)?.clone(), state.chart.clone());
        step.cut = is_cut(index);
        if !has_time(state) {
            take_course(&mut chart, &story.chart);
            chart.key = chart.key.or(story.chart.key.clone());
        }
        let columns = std::mem::replace(&mut chart.columns, story.chart.columns.clone());
        if has_axes([step.view.kind; 2]) && columns != chart.columns {
            step.view.columns = columns;
        }
        let is_cut_to = |other: usize| states[other].source == state.source && is_cut(other);
        let is_apart = state.source != story.source && (0..states.len()).any(is_cut_to);
        if is_apart {
            step.set_apart(&ChartSpec { columns: Vec::new(), ..state.chart.clone() }, &ChartSpec::default());
        } else {
            step.set_apart(&chart, &story.chart);
        }
        step.set_look_apart(&state.look, &story.look);
        step.data = Some(state.source.clone()).filter(|source| *source != story.source);
        Some(step)
    };
    Some(Spec { show: Show::Story((0..states.len()).map(step).collect::<Option<StorySpec>>()?), ..story })
}

impl Spec {
    /// The views that it passes through.
    pub(crate) fn views(&self) -> Vec<&View> {
        match &self.show {
            Show::Morph(morph) => vec![&morph.from, &morph.to],
            Show::Animate(animate) => vec![&animate.view],
            Show::Story(story) => story.steps.iter().map(|step| &step.view).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether a step cuts to this data, which then takes none of the story's chart.
    pub(crate) fn cuts_to(&self, data: &Source) -> bool {
        let Show::Story(story) = &self.show else { return false };
        *data != self.source && story.steps.iter().any(|step| step.cut && step.data.as_ref() == Some(data))
    }
}

/// A step with all that it has from the story, and from the steps before it.
fn state_of(story: &Spec, step: &Step, view: &View) -> Spec {
    let (mut state, own) = (story.clone(), &view.overrides);
    if let Some(source) = own.data.clone() {
        if story.cuts_to(&source) {
            state.chart = ChartSpec::default();
        }
        (state.source, state.chart.columns, state.chart.highlight) = (source, Vec::new(), Vec::new());
    }
    own.apply(&mut state.chart);
    if own.time.is_none() {
        take_course(&mut state.chart, &ChartSpec::default());
    }
    state.look = own.look.applied_to(&state.look);
    state.show = Show::Pixelplex(Default::default());
    let mut state = as_step(&state, View { overrides: Box::default(), ..view.clone() });
    if let Some(plain) = step_mut(&mut state) {
        plain.set_motion(&step.morph(view.clone(), view.clone()));
        (plain.duration, plain.hold, plain.time) = (step.duration, step.hold, own.time.clone());
        (plain.caption, plain.notes, plain.cut) = (step.caption.clone(), step.notes.clone(), step.cut);
    }
    state
}

/// None unless it is a story.
pub(crate) fn states_of(spec: &Spec) -> Vec<Spec> {
    let Show::Story(story) = &spec.show else { return Vec::new() };
    let mut before = None;
    let state = |step: &Step| state_of(spec, step, before.insert(step.view_after(before.as_ref(), &spec.source)));
    story.steps.iter().map(state).collect()
}
