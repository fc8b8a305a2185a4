//! Tells taps from drags. Each finger holds its own target, so several can work at once.

use std::collections::BTreeMap;

use glam::Vec2;

use crate::stage::Input;

/// A press that moves less than this, in points, is a tap.
pub(crate) const SLOP: f32 = 6.0;

/// A finger that is down, and what it came down on.
#[derive(Clone)]
pub(crate) struct Grip<T> {
    pub target: T,
    pub start: Vec2,
    pub at: Vec2,
    /// How far it has gone since the last motion.
    pub step: Vec2,
    slop: f32,
    has_moved: bool,
}

pub(crate) enum Motion<T> {
    /// With the finger's id.
    Drag(u64, Grip<T>),
    /// A drag has ended.
    Drop(Grip<T>),
    Tap(Grip<T>),
    Cancel(Grip<T>),
}

pub(crate) struct Pointers<T>(BTreeMap<u64, Grip<T>>);

impl<T> Default for Pointers<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T: Clone> Pointers<T> {
    pub fn press(&mut self, id: u64, at: Vec2, target: T) {
        self.press_with_slop(id, at, target, SLOP);
    }

    /// For a knob, which must answer at once.
    pub fn press_with_slop(&mut self, id: u64, at: Vec2, target: T, slop: f32) {
        self.0.insert(id, Grip { target, start: at, at, step: Vec2::ZERO, slop, has_moved: false });
    }

    /// What an input means for a finger that is down. One that has not yet left its slop means nothing.
    pub fn follow(&mut self, input: Input) -> Option<Motion<T>> {
        match input {
            Input::Drag { id, at } => self.moved(id, at).map(|grip| Motion::Drag(id, grip)),
            Input::Release { id, at } => {
                let dragged = self.moved(id, at);
                let grip = self.0.remove(&id)?;
                Some(dragged.map_or(Motion::Tap(grip), Motion::Drop))
            }
            Input::Cancel { id } => self.0.remove(&id).map(Motion::Cancel),
            _ => None,
        }
    }

    fn moved(&mut self, id: u64, at: Vec2) -> Option<Grip<T>> {
        let grip = self.0.get_mut(&id)?;
        grip.has_moved |= at.distance(grip.start) > grip.slop;
        grip.has_moved.then(|| {
            grip.step = at - std::mem::replace(&mut grip.at, at);
            grip.clone()
        })
    }

    /// Changes what a finger holds, if it is still down.
    pub fn retarget(&mut self, id: u64, target: T) {
        if let Some(grip) = self.0.get_mut(&id) {
            grip.target = target;
        }
    }

    pub fn target(&self, id: u64) -> Option<&T> {
        self.0.get(&id).map(|grip| &grip.target)
    }

    pub fn targets(&self) -> impl Iterator<Item = &T> {
        self.0.values().map(|grip| &grip.target)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Lets go of the targets that are not to be kept.
    pub fn retain(&mut self, keeps: impl Fn(&T) -> bool) {
        self.0.retain(|_, grip| keeps(&grip.target));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finger_that_strays_and_comes_back_has_dragged_while_another_taps() {
        let mut pointers = Pointers::default();
        pointers.press(1, Vec2::ZERO, 'a');
        pointers.press(2, Vec2::ZERO, 'b');
        assert!(pointers.follow(Input::Drag { id: 2, at: Vec2::X * 3.0 }).is_none());
        let strayed = pointers.follow(Input::Drag { id: 1, at: Vec2::X * 9.0 });
        assert!(matches!(strayed, Some(Motion::Drag(1, grip)) if grip.step.x == 9.0));
        let [first, second] = [1, 2].map(|id| pointers.follow(Input::Release { id, at: Vec2::ZERO }));
        assert!(matches!(first, Some(Motion::Drop(Grip { target: 'a', .. }))));
        assert!(matches!(second, Some(Motion::Tap(Grip { target: 'b', .. }))));
        assert!(pointers.is_empty());
    }
}
