//! Morphs from one view of the data to another, with every row keeping its identity.
//!
//! A `Figure` is one view, or a designed pair of views and everything between them. It says what pieces each row is
//! made of. That is all the `general` route needs to take the rows of any figure to those of any other.

mod by_column;
mod crowd;
mod dots_to_lines;
mod figure;
mod follow;
mod general;
mod leaf;
mod pair;
mod route;
mod story;
mod subject;
mod table_parallel;
#[cfg(test)]
mod tests;
mod views;

pub(crate) use self::crowd::{Crowd, drawing_order};
pub(crate) use self::figure::{Figure, Picture, Place, Rows, Scope};
pub(crate) use self::follow::row_at;
pub(crate) use self::subject::Subject;
pub(crate) use self::views::build as build_figure;
pub(crate) use self::views::grid::{Grid, Ruler, unplaced};
pub(crate) use self::views::groups::{few_values, size_of, split};
pub(crate) use self::views::scatter::dot_style;
use crate::Result;
use crate::data::Progress;
use crate::spec::{MorphSpec, Spec, StorySpec};
use crate::stage::{Material, Stage};

pub(crate) fn build(
    material: &Material,
    spec: &Spec,
    morph: &MorphSpec,
    progress: &Progress,
) -> Result<Box<dyn Stage>> {
    let (subject, chart) = Subject::with_chart(material, spec, progress)?;
    Ok(Box::new(pair::Pair::new(subject, chart, spec, &morph.sharing_columns(views::is_designed))?))
}

pub(crate) fn build_story(
    material: &Material,
    spec: &Spec,
    story: &StorySpec,
    progress: &Progress,
) -> Result<Box<dyn Stage>> {
    let (subject, chart) = Subject::with_chart(material, spec, progress)?;
    Ok(Box::new(story::Story::new(subject, chart, spec, story)?))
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
