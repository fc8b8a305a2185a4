//! The rows that a reader has pinned in a story. Unlike other edits, they stay pinned as the story plays on.

use super::{Player, Role, Track};
use crate::Result;
use crate::data::RowMatch;
use crate::spec::{Source, Spec};

/// Rows as one file counts them. A step with other data does not show them.
#[derive(Default)]
pub(super) struct Followed {
    source: Source,
    rows: Vec<usize>,
}

impl Followed {
    fn rows_in(&self, state: &Spec) -> &[usize] {
        if state.source == self.source { &self.rows } else { &[] }
    }

    /// Follows the same rows through a change of a file's data.
    pub fn renumber(&mut self, source: &Source, matched: &RowMatch) {
        if *source == self.source {
            self.rows = self.rows.iter().filter_map(|&row| matched.place(row)).collect();
        }
    }

    /// Pins them in a step that has been built to be edited.
    pub fn pin_in(&self, aside: &mut Track) -> Result<()> {
        let mut state = aside.scene.spec();
        let missing = Vec::from_iter(self.rows_in(&state).iter().filter(|row| !state.chart.highlight.contains(row)));
        if missing.is_empty() {
            return Ok(());
        }
        state.chart.highlight.extend(missing);
        aside.scene.set_spec(&state)
    }
}

impl Player {
    /// Notes what the reader has pinned in the step that is being edited, before the story takes its place again.
    pub(super) fn note_followed(&mut self) {
        let Some(unedited) = self.unedited.as_ref().filter(|_| self.role != Role::Author) else { return };
        let Spec { source, chart, .. } = self.shown.scene.spec();
        let carried = self.followed.rows_in(unedited);
        let is_readers = |row: &usize| carried.contains(row) || !unedited.chart.highlight.contains(row);
        let rows = Vec::from_iter(chart.highlight.into_iter().filter(is_readers));
        if source == self.followed.source || !rows.is_empty() {
            self.followed = Followed { source, rows };
        }
    }

    /// Pins the reader's rows in the story's morph on show, which may have been laid out only now.
    pub(super) fn show_followed(&mut self) {
        let Some(state) = self.talk.states.get(self.step()).filter(|_| self.is_rehearsing) else { return };
        let moment = self.moment();
        if let Some((pair, _)) = self.shown.scene.pair(moment) {
            pair.follow_also(self.followed.rows_in(state));
        }
    }
}
