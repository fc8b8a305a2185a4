//! Undo and redo, as stacks of whole states.

use std::collections::HashSet;

use super::Work;
use crate::spec::{Image, Show};

/// Edits closer together than this, such as the clicks of a wheel, are undone as one. In seconds.
const BURST: f64 = 0.25;

/// How far back it goes. The last edit can always be undone.
#[derive(Clone, Copy)]
pub(crate) struct Depth {
    steps: usize,
    /// Of the pictures that only the history still holds.
    bytes: usize,
}

impl Depth {
    pub const DESK: Self = Self { steps: 500, bytes: 1 << 30 };
    pub const KIOSK: Self = Self { steps: 50, bytes: 16 << 20 };
}

pub(super) struct History {
    past: Vec<Work>,
    present: Work,
    future: Vec<Work>,
    last_edit: Option<f64>,
    depth: Depth,
}

/// The bytes of a canvas's pictures that are not yet among those seen.
fn unseen_bytes(work: &Work, seen: &mut HashSet<u64>) -> usize {
    let Show::Transmogrify(canvas) = &work.state.show else { return 0 };
    let pictures = canvas.images.iter().filter_map(Image::pixels);
    pictures.filter(|pixels| seen.insert(pixels.raster.texels.id())).map(|pixels| pixels.raster.bytes().len()).sum()
}

impl History {
    pub fn new(present: Work, depth: Depth) -> Self {
        Self { past: Vec::new(), present, future: Vec::new(), last_edit: None, depth }
    }

    /// Notes the state after an edit that finished at a time in seconds. Says whether it is new.
    pub fn record(&mut self, work: Work, now: f64) -> bool {
        if work == self.present {
            return false;
        }
        let before = std::mem::replace(&mut self.present, work);
        if self.last_edit.replace(now).is_none_or(|last| (now - last).abs() > BURST) {
            self.past.push(before);
        }
        self.future.clear();
        self.forget_the_oldest();
        true
    }

    /// Makes this the state that the next edit is undone to. The present one can be returned to if it `is_worth_keeping`.
    pub fn start_from(&mut self, work: Work, is_worth_keeping: impl FnOnce(&Work) -> bool) {
        let before = std::mem::replace(&mut self.present, work);
        if before != self.present && is_worth_keeping(&before) {
            self.past.push(before);
        }
        self.last_edit = None;
    }

    fn forget_the_oldest(&mut self) {
        let mut seen = HashSet::new();
        unseen_bytes(&self.present, &mut seen);
        let mut bytes = 0;
        let fits = |work: &&Work| {
            bytes += unseen_bytes(work, &mut seen);
            bytes <= self.depth.bytes
        };
        let kept = self.past.iter().rev().take(self.depth.steps).take_while(fits).count().max(1);
        self.past.drain(..self.past.len().saturating_sub(kept));
    }

    /// Every state that it holds.
    pub fn works_mut(&mut self) -> impl Iterator<Item = &mut Work> {
        self.past.iter_mut().chain([&mut self.present]).chain(&mut self.future)
    }

    pub fn can_step(&self, is_back: bool) -> bool {
        !if is_back { &self.past } else { &self.future }.is_empty()
    }

    /// Steps back, or forward, and gives the state there.
    pub fn step(&mut self, is_back: bool) -> Option<Work> {
        let (from, to) = if is_back { (&mut self.past, &mut self.future) } else { (&mut self.future, &mut self.past) };
        to.push(std::mem::replace(&mut self.present, from.pop()?));
        self.last_edit = None;
        Some(self.present.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::{CanvasSpec, Spec};

    #[test]
    fn pictures_that_only_the_history_holds_limit_its_depth() {
        let shared = Image::from(image::RgbaImage::new(100, 100));
        let with_a_new_picture = || {
            let images = vec![shared.clone(), image::RgbaImage::new(10, 10).into()];
            Work { state: Spec::transmogrify(CanvasSpec { images, ..CanvasSpec::default() }), talk: Default::default() }
        };
        for (steps, bytes, undoable) in [(9, 3 * 400, 3), (2, 3 * 400, 2), (9, 0, 1)] {
            let mut history = History::new(with_a_new_picture(), Depth { steps, bytes });
            (1..20).for_each(|second| assert!(history.record(with_a_new_picture(), second.into())));
            assert_eq!(std::iter::from_fn(|| history.step(true)).count(), undoable);
        }
    }
}
