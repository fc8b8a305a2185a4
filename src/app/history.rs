//! Undo and redo, as stacks of specs.

use std::time::{Duration, Instant};

use crate::spec::Spec;

/// Edits closer together than this, such as the clicks of a wheel, are undone as one.
const BURST: Duration = Duration::from_millis(250);
const MOST_STEPS: usize = 500;

pub(super) struct History {
    past: Vec<Spec>,
    present: Spec,
    future: Vec<Spec>,
    last_edit: Option<Instant>,
}

impl History {
    pub fn new(present: Spec) -> Self {
        Self { past: Vec::new(), present, future: Vec::new(), last_edit: None }
    }

    /// Notes the state after a finished edit. Says whether it is new.
    pub fn record(&mut self, spec: Spec) -> bool {
        if spec == self.present {
            return false;
        }
        let before = std::mem::replace(&mut self.present, spec);
        if self.last_edit.replace(Instant::now()).is_none_or(|last| last.elapsed() > BURST) {
            self.past.push(before);
            self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
        }
        self.future.clear();
        true
    }

    /// Steps back, or forward, and gives the state there.
    pub fn step(&mut self, is_back: bool) -> Option<Spec> {
        let (from, to) = if is_back { (&mut self.past, &mut self.future) } else { (&mut self.future, &mut self.past) };
        to.push(std::mem::replace(&mut self.present, from.pop()?));
        self.last_edit = None;
        Some(self.present.clone())
    }
}
