//! The steps of a talk, each kept as a whole state, so that they can be moved about without changing each other.

use std::sync::Arc;

use crate::spec::Spec;
use crate::spec::states::{states_of, step_mut, step_of, story_of};
use crate::{Scene, Theme};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Talk {
    /// In the light theme, whatever is on show.
    pub states: Vec<Arc<Spec>>,
    pub chosen: Option<usize>,
    /// What the whole story is stretched to.
    duration: Option<f64>,
}

/// All that undo brings back.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Work {
    /// The chart on show.
    pub state: Spec,
    pub talk: Talk,
}

fn kept(state: &Spec) -> Spec {
    let mut state = state.clone();
    state.look.theme = Theme::default();
    step_mut(&mut state).and_then(|step| step.caption.take_if(|caption| caption.is_empty()));
    state
}

impl Talk {
    /// It has no steps unless the spec is a story.
    pub fn of(spec: &Spec) -> Self {
        let states = Vec::from_iter(states_of(spec).iter().map(|state| Arc::new(kept(state))));
        let is_story = !states.is_empty();
        Self { states, chosen: is_story.then_some(0), duration: spec.playback.duration.filter(|_| is_story) }
    }

    /// With each step as a scene of the same data gives it back, so that one which is only looked at seems unchanged.
    pub fn resolved_by(mut self, scene: &mut Scene) -> Self {
        let build = scene.builder();
        let is_open = |state: &&mut Arc<Spec>| {
            state.chart.columns.is_empty() || !state.chart.brushes.is_empty() || !state.chart.highlight_names.is_empty()
        };
        for state in self.states.iter_mut().filter(is_open) {
            build(state).into_iter().for_each(|own| *state = kept(&own.spec()).into());
        }
        self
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

    /// Gives every step what this state's look has for a whole story, such as its font.
    pub fn share_look_of(&mut self, state: &Spec) {
        for own in &mut self.states {
            let mut look = own.look.clone();
            look.share_story_of(&kept(state).look);
            if look != own.look {
                Arc::make_mut(own).look = look;
            }
        }
    }

    /// After the chosen step, and chosen in its place.
    pub fn insert(&mut self, state: &Spec) {
        let index = self.chosen.map_or(self.states.len(), |chosen| chosen + 1);
        self.states.insert(index, kept(state).into());
        self.chosen = Some(index);
        self.share_look_of(state);
    }

    pub fn update(&mut self, state: &Spec) {
        self.chosen.into_iter().for_each(|chosen| self.states[chosen] = kept(state).into());
        self.share_look_of(state);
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
