//! Morphs from one view of the data to another, with every row keeping its identity.
//!
//! A `Route` leads from one figure to another: within one figure if the pair was designed, and otherwise the `general`
//! way, which a `plan` lays out from the marks and the rows of both ends. Rows are matched by their place in the file, so the two ends may keep
//! different ones, or else by a key. A figure that has a time plays through it as a `Run`.

mod arrival;
#[cfg(test)]
mod band_tests;
mod best_plan;
mod captions;
mod exercise;
#[cfg(test)]
mod frame_tests;
mod furnishing;
mod general;
mod join;
mod leaf;
mod legs;
mod motion_controls;
mod new_data;
mod newcomers;
mod pair;
mod picture;
mod pins;
mod plan;
#[cfg(test)]
mod plan_tests;
mod pointing;
#[cfg(test)]
mod pointing_tests;
mod restyle;
mod route;
mod run;
mod selecting;
#[cfg(test)]
mod sketch_tests;
mod steering;
mod story;
#[cfg(test)]
mod story_tests;
#[cfg(test)]
mod tests;
mod traces;
mod tracing;
mod value_table;

use std::any::Any;

pub(crate) use self::captions::caption_height;
pub(crate) use self::leaf::{Arrangement, Builder, Leaf};
pub(crate) use self::motion_controls::motion_controls;
pub(crate) use self::pair::Pair;
use self::story::Story;
pub use self::value_table::ValueTable;
use crate::chart::Chart;
use crate::data::Inputs;
use crate::files::Loader;
use crate::spec::{Show, Spec};
use crate::stage::{Moment, Stage};
use crate::{Error, Result};

/// `earlier` is a chart of the same data, to save work.
pub(crate) fn build(inputs: &Inputs, spec: &Spec, earlier: Option<&Chart>, loader: &Loader) -> Result<Box<dyn Stage>> {
    let earlier = earlier.filter(|own| own.structure.seed == spec.playback.seed && !spec.chart.columns.is_empty());
    let mut chart = match earlier.filter(|own| own.structure.has_date_parts_of(spec)) {
        Some(earlier) => earlier.succeeded_by(spec)?,
        None => Chart::for_any_view(inputs, spec, loader)?,
    };
    leaf::rank_colors(&mut chart, spec)?;
    let morph = match &spec.show {
        Show::Story(story) => return Ok(Box::new(Story::new(chart, spec, story, loader)?)),
        Show::Animate(animate) => animate.as_morph(),
        Show::Morph(morph) => morph.sharing_columns(),
        _ => return Err(Error::setting("this scene is no morph")),
    };
    Ok(Box::new(Pair::new(chart, spec, &morph)?))
}

/// The morph that a scene has on show, and the moment within it.
pub(crate) fn pair_of(stage: &mut dyn Stage, at: Moment) -> Option<(&mut Pair, Moment)> {
    let stage = stage as &mut dyn Any;
    if stage.is::<Story>() {
        return stage.downcast_mut::<Story>().and_then(|story| story.pair(at));
    }
    stage.downcast_mut().map(|pair| (pair, at))
}

/// The items in order, each once.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
