//! Which marks start first in a staggered move.

use std::sync::Arc;

use indexmap::IndexSet;

use super::blocks::Block;
use super::crowd::{Crowd, Journey, Quantiles};
use super::links::Marks;
use crate::spec::StaggerBy;
use crate::views::ByRow;

/// What marks are sorted by, the least first.
fn key(by: StaggerBy, value_end: usize, journey: &Journey) -> f32 {
    let centers = journey.centers();
    match by {
        StaggerBy::Value => centers[value_end].y,
        StaggerBy::Distance => centers[0].distance(centers[1]),
        _ => journey.group as f32,
    }
}

/// Gives each key its place in the order of starting, from 0 to 1. Marks of one group start together.
fn ranking(by: StaggerBy, mut keys: Vec<f32>) -> impl Fn(f32) -> f32 + Send + Sync {
    keys.sort_by(f32::total_cmp);
    if matches!(by, StaggerBy::Group | StaggerBy::Cluster) || keys.len() < 100 {
        keys.dedup();
    }
    let stretches = keys.len().clamp(2, 65) - 1;
    let quantiles = Quantiles::of(keys.into_iter(), stretches);
    move |key| quantiles.rank(key)
}

/// The rank of each row. Its value is its height at `value_end`. A row that is at one end only goes in the middle.
pub(super) fn of_rows(crowd: &Crowd, by: StaggerBy, value_end: usize) -> ByRow<f32> {
    let rank = ranking(by, crowd.sample().iter().map(|journey| key(by, value_end, journey)).collect());
    let crowd = crowd.clone();
    Arc::new(move |row| crowd.journey(row).map_or(0.5, |journey| rank(key(by, value_end, &journey))))
}

/// The rank of each block. Its value is its area at the end, and its group is its colour. With no order asked for,
/// blocks start in the order of the first chart.
pub(super) fn of_blocks(ends: &[Marks; 2], blocks: &[Block], by: Option<StaggerBy>) -> Vec<f32> {
    let Some(by) = by else {
        let last = ends[0].keys.len().max(2) - 1;
        return blocks.iter().map(|block| block.marks[0].map_or(1.0, |mark| mark as f32 / last as f32)).collect();
    };
    let mut colors = IndexSet::new();
    let key = |block: &Block| match by {
        StaggerBy::Value => -block.extents[1].area(),
        StaggerBy::Distance => block.extents[0].center().distance(block.extents[1].center()),
        _ => colors.insert_full(block.colors[1].to_word()).0 as f32,
    };
    let keys = Vec::from_iter(blocks.iter().map(key));
    keys.iter().copied().map(ranking(by, keys.clone())).collect()
}
