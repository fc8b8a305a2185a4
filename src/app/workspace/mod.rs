//! One workspace for a table: pickers, tools, texts and steps.
//!
//! The chart on show is a spec, its *state*, and every control only edits that spec. The player then morphs to it. A
//! plain chart is a story of one step, so a state becomes a step of the talk as it is.

mod channels;
mod chips;
mod filter_fields;
mod form;
mod look_panel;
mod modes;
mod pickers;
mod profile;
mod row_table;
mod strip;
#[cfg(test)]
mod tests;
mod texts;
mod toolbar;
mod view_picker;

use std::sync::Arc;

pub(super) use self::profile::Profile;
pub(super) use self::strip::{STRIP_HEIGHT, StripRequest};
use super::notices::Notices;
use crate::data::Table;
use crate::player::Work;
pub(super) use crate::spec::states::{as_step, is_still, step_mut, step_of};
use crate::spec::{Spec, View};
use crate::stage::{Moment, Tool};
use crate::{Gpu, Scene};

/// What the controls are about, in one frame.
pub(super) struct Sight<'a> {
    pub scene: &'a mut Scene,
    pub at: Moment,
    /// Where the chart is, in egui's points.
    pub area: egui::Rect,
    pub gpu: &'a Gpu,
    pub notices: &'a mut Notices,
}

impl Sight<'_> {
    /// The view on show, if the scene is a chart.
    fn view(&mut self) -> Option<View> {
        self.scene.pair(self.at).map(|(pair, at)| pair.view(at.seconds))
    }
}

#[derive(Default)]
pub(super) struct Workspace {
    pub tool: Tool,
    profile: Option<Arc<Profile>>,
    modes: modes::Modes,
    views: view_picker::ViewPicker,
    texts: texts::Texts,
    filters: filter_fields::FilterFields,
    form: form::Form,
    /// A view that waits for a file of regions.
    awaited: Option<View>,
    rows: row_table::RowTable,
    strip: strip::Strip,
}

impl Workspace {
    fn profile(&mut self, table: &Table) -> Arc<Profile> {
        self.profile.take_if(|profile| !profile.is_of(table));
        self.profile.get_or_insert_with(|| Profile::of(table).into()).clone()
    }

    /// Forgets what belongs to data that has been read again, or to a device that was lost.
    pub fn forget(&mut self) {
        (self.profile, self.views, self.rows) = Default::default();
    }

    /// Keeps the state as a step after the chosen one.
    pub fn add_step(&mut self, work: &mut Work, sight: &mut Sight) {
        let Some(mut state) = self.as_plain_chart(&work.state, sight) else { return };
        // The step that it was made from may have been cut to.
        if work.talk.chosen.and_then(|chosen| step_of(&work.talk.states[chosen])).is_some_and(|step| step.cut) {
            step_mut(&mut state).into_iter().for_each(|step| step.cut = false);
        }
        work.talk.insert(&state);
        if sight.view().is_some() {
            work.state = state;
        }
    }

    /// Without the notes on bars that have left it, which a story would refuse.
    fn as_plain_chart(&mut self, state: &Spec, sight: &mut Sight) -> Option<Spec> {
        let Some((pair, at)) = sight.scene.pair(sight.at) else {
            let plain = self.modes.chart_for(state, false);
            plain.is_none().then(|| sight.notices.tell("Give the board both of its axes first"));
            return plain;
        };
        let mut state = as_step(state, pair.view(at.seconds));
        step_mut(&mut state)?.notes.retain(|note| pair.shows(&note.anchor, at));
        Some(state)
    }
}
