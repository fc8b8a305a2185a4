//! Morphs from one view of the data to another, with every row keeping its identity.
//!
//! A `Route` leads from one figure to another: within one figure if the pair was designed, and otherwise the `general`
//! way, which needs only the pieces of each row. Rows are matched by their place in the file, so the two ends may keep
//! different ones, or else by a key. A figure that has a time plays through it as a `Run`.

mod general;
mod join;
mod leaf;
mod legs;
mod pair;
mod picture;
mod pins;
mod restyle;
mod route;
mod run;
mod story;
#[cfg(test)]
mod story_tests;
#[cfg(test)]
mod tests;
mod traces;

use crate::Result;
use crate::chart::Chart;
use crate::data::Progress;
use crate::spec::{AnimateSpec, MorphSpec, Spec, StorySpec};
use crate::stage::{Inputs, Stage};
use crate::views::is_designed;

pub(crate) fn build(inputs: &Inputs, spec: &Spec, morph: &MorphSpec, progress: &Progress) -> Result<Box<dyn Stage>> {
    let chart = Chart::for_any_view(inputs, spec, progress)?;
    Ok(Box::new(pair::Pair::new(chart, spec, &morph.sharing_columns(is_designed))?))
}

pub(crate) fn build_animation(
    inputs: &Inputs,
    spec: &Spec,
    animate: &AnimateSpec,
    progress: &Progress,
) -> Result<Box<dyn Stage>> {
    build(inputs, spec, &animate.as_morph(), progress)
}

pub(crate) fn build_story(
    inputs: &Inputs,
    spec: &Spec,
    story: &StorySpec,
    progress: &Progress,
) -> Result<Box<dyn Stage>> {
    Ok(Box::new(story::Story::new(Chart::for_any_view(inputs, spec, progress)?, spec, story, progress)?))
}

/// The items in order, each once.
fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
