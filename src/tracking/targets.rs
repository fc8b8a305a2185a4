//! The marks that a tracking exercise asks people to follow.
//!
//! As in the study of Salako, Hagen and Tominski (section 4), some end alone and some in a crowd.

use std::collections::HashMap;

use glam::Vec2;

use super::{Footprint, Snapshot, Tracked};
use crate::random::shuffled;

/// So many marks are looked at, to choose among.
const MOST_CANDIDATES: usize = 400;
/// A mark's room is its separation from the third nearest, so that one twin does not make a crowd.
const NEIGHBOURS: usize = 3;
/// The shares of the candidates, those with the most room and those with the least, that are targets.
const LONE_SHARE: f32 = 0.15;
const CROWDED_SHARE: f32 = 0.3;

/// What a target is among at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Company {
    Lone,
    Crowded,
}

impl Company {
    pub const BOTH: [Self; 2] = [Self::Lone, Self::Crowded];
}

#[derive(Clone)]
pub(crate) struct Target {
    pub start: Tracked,
    /// Which of the pool's `answers` it becomes, or becomes a part of.
    pub answer: usize,
}

pub(crate) struct TargetPool {
    /// Every mark that can be picked at the end.
    pub answers: Vec<Tracked>,
    /// The lone ones and the crowded ones, each in a seeded order. Neither list is empty.
    targets: [Vec<Target>; 2],
}

impl TargetPool {
    /// `whole` is the `end` with its shapes whole. `None` if no mark is at both ends.
    pub fn new([start, end]: [&Snapshot; 2], whole: Snapshot, seed: u64) -> Option<Self> {
        let starts: HashMap<_, _> = start.marks.iter().map(|mark| (&mark.id, mark)).collect();
        let stayers = Vec::from_iter(end.marks.iter().filter(|mark| starts.contains_key(&mark.id)));
        let drawn =
            (0..stayers.len().min(MOST_CANDIDATES)).map(|draw| shuffled(seed, draw as u64, stayers.len() as u64));
        let mut candidates = Vec::from_iter(drawn.map(|index| stayers[index as usize]).enumerate());
        // Distances are not negative, so their bits are in their order.
        candidates.sort_by_cached_key(|(_, mark)| room_of(mark, &end.marks).to_bits());
        let count = |share: f32| (candidates.len() as f32 * share).ceil() as usize;
        let lone = &candidates[candidates.len() - count(LONE_SHARE)..];
        let target = |(_, mark): (usize, &Tracked)| {
            let itself = whole.marks.iter().position(|own| own.id == mark.id);
            let answer = itself.or_else(|| nearest(&whole.marks, mark.footprint.inner_point()))?;
            Some(Target { start: starts[&mark.id].clone(), answer })
        };
        let targets = [lone, &candidates[..count(CROWDED_SHARE)]].map(|chosen| {
            let mut chosen = chosen.to_vec();
            chosen.sort_by_key(|(draw, _)| *draw);
            Vec::from_iter(chosen.into_iter().filter_map(target))
        });
        targets.iter().all(|list| !list.is_empty()).then_some(Self { answers: whole.marks, targets })
    }

    pub fn targets(&self, company: Company) -> &[Target] {
        &self.targets[company as usize]
    }

    /// Whether a point picks out a target. Marks that lie on each other there are all right. `None` if it is near no mark.
    /// Twin: `isPicked` in `assets/pages/study.js`.
    pub fn is_picked(&self, target: &Target, point: Vec2, reach: f32) -> Option<bool> {
        let apart = |answer: usize| self.answers[answer].footprint.distance(point);
        let least = apart(nearest(&self.answers, point)?);
        (least < reach).then(|| apart(target.answer) <= least + 1.0)
    }
}

fn nearest(marks: &[Tracked], point: Vec2) -> Option<usize> {
    (0..marks.len()).min_by_key(|&index| marks[index].footprint.distance(point).to_bits())
}

fn room_of(mark: &Tracked, all: &[Tracked]) -> f32 {
    let others = all.iter().filter(|other| other.id != mark.id).map(|other| &other.footprint);
    let mut separations = Vec::from_iter(others.map(|other: &Footprint| mark.footprint.separation(other)));
    separations.sort_by(f32::total_cmp);
    separations.get(NEIGHBOURS - 1).or(separations.last()).copied().unwrap_or(0.0)
}
