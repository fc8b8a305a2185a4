//! Lays a large table out anew on other threads, while the player goes on showing the scene as it was.

use crate::spec::states::step_mut;
use crate::spec::{Anchor, Spec};
use crate::task::Task;
use crate::{Result, Scene, Viewport};

/// Fewer rows are laid out within a few frames.
pub(super) const LEAST_ROWS: usize = 500_000;

pub(super) struct LayoutTask {
    /// What the controls show meanwhile.
    pub wanted: Spec,
    /// With the spec that it was started for.
    running: Option<Task<(Spec, Scene)>>,
}

/// Notes on bars and places must not stand in the way of a chart that lacks those.
pub(super) fn build_leniently(build: impl Fn(&Spec) -> Result<Scene>, spec: &Spec) -> Result<Scene> {
    build(spec).or_else(|error| {
        let mut bare = spec.clone();
        let is_on_row = |anchor: &Anchor| matches!(anchor, Anchor::Row(_) | Anchor::Named(_));
        step_mut(&mut bare).into_iter().for_each(|step| step.notes.retain(|note| is_on_row(&note.anchor)));
        if bare == *spec { Err(error) } else { build(&bare) }
    })
}

impl LayoutTask {
    pub fn new(wanted: Spec) -> Self {
        Self { wanted, running: None }
    }

    /// The new scene, once it is of the spec that is wanted. Only one is ever under way, so memory holds two at most.
    pub fn poll(&mut self, scene: &mut Scene, viewport: Viewport) -> Option<Result<Scene>> {
        match Task::poll(&mut self.running) {
            Some(Ok((spec, scene))) if spec == self.wanted => return Some(Ok(scene)),
            Some(Err(error)) => return Some(Err(error)),
            _ => {}
        }
        self.running.get_or_insert_with(|| {
            let (spec, build) = (self.wanted.clone(), scene.builder());
            Task::aside(move || {
                let mut scene = build_leniently(build, &spec)?;
                scene.lay_out(viewport);
                Ok((spec, scene))
            })
        });
        None
    }
}
