//! What a list of gestures adds up to. A later gesture on a mark replaces an earlier one of its kind.

use std::collections::{BTreeMap, BTreeSet};

use glam::{Vec2, vec2};

use crate::Color;
use crate::layout::Rect;
use crate::spec::Gesture;

const LEAST_IN_A_STACK: usize = 3;
/// How near a circle must be to the next one in a stack, as shares of the plot. Plots are wider than they are high.
const STACK_GAP: Vec2 = vec2(0.04, 0.065);
/// How far a stack may stray from an upright line, or from a level one.
const STACK_WIDTH: Vec2 = vec2(0.03, 0.045);

#[derive(Clone, Debug, Default)]
pub(super) struct Evidence {
    pub places: BTreeMap<usize, Vec2>,
    pub sizes: BTreeMap<usize, f32>,
    pub paints: BTreeMap<usize, Color>,
    /// Stacks that were given by their rows, and so say nothing about places.
    pub piles: Vec<Vec<usize>>,
    /// The places that bars were dragged to, and the lengths that they were given, by their names.
    pub bars: BTreeMap<String, f32>,
    pub lengths: BTreeMap<String, f32>,
}

impl Evidence {
    pub fn of<'a>(gestures: impl IntoIterator<Item = &'a Gesture>) -> Self {
        let mut evidence = Self::default();
        gestures.into_iter().for_each(|gesture| evidence.add(gesture));
        evidence
    }

    pub fn add(&mut self, gesture: &Gesture) {
        if matches!(gesture, Gesture::Move(..) | Gesture::Stack(_) | Gesture::Reset(_)) {
            self.places.retain(|row, _| !gesture.rows().contains(row));
            self.piles.iter_mut().for_each(|pile| pile.retain(|row| !gesture.rows().contains(row)));
        }
        match gesture {
            Gesture::Move(row, place) => drop(self.places.insert(*row, Vec2::from(*place))),
            Gesture::Resize(row, size) => drop(self.sizes.insert(*row, *size)),
            Gesture::Paint(row, color) => drop(self.paints.insert(*row, *color)),
            Gesture::Stack(rows) => self.piles.push(Vec::from_iter(BTreeSet::from_iter(rows.iter().copied()))),
            Gesture::MoveBar(name, place) => drop(self.bars.insert(name.clone(), *place)),
            Gesture::ResizeBar(name, length) => drop(self.lengths.insert(name.clone(), *length)),
            Gesture::Reset(row) => drop((self.sizes.remove(row), self.paints.remove(row))),
        }
    }

    /// Every row that has been changed, in order.
    pub fn rows(&self) -> Vec<usize> {
        let rows = self.places.keys().chain(self.sizes.keys()).chain(self.paints.keys());
        Vec::from_iter(BTreeSet::from_iter(rows.chain(self.piles.iter().flatten()).copied()))
    }

    /// The piles, and every three or more moved circles that lie close together in a line.
    pub fn stacks(&self) -> Vec<Vec<usize>> {
        let mut stacks: Vec<_> = self.piles.iter().filter(|pile| pile.len() > 1).cloned().collect();
        let mut loose: Vec<(usize, Vec2)> = self.places.iter().map(|(&row, &place)| (row, place)).collect();
        while let Some(first) = loose.pop() {
            let (mut chain, mut next) = (vec![first], 0);
            while let Some(&(_, place)) = chain.get(next) {
                chain.extend(loose.extract_if(.., |(_, other)| (*other - place).abs().cmple(STACK_GAP).all()));
                next += 1;
            }
            let corners = |(low, high): (Vec2, Vec2), (_, place): &(usize, Vec2)| (low.min(*place), high.max(*place));
            let (low, high) = chain.iter().fold((Vec2::ONE, Vec2::ZERO), corners);
            if chain.len() >= LEAST_IN_A_STACK && (high - low).cmple(STACK_WIDTH).any() {
                stacks.push(chain.into_iter().map(|(row, _)| row).collect());
            }
        }
        stacks
    }

    /// Whether a stack of moved circles lies in a horizontal line.
    pub fn is_horizontal(&self, stack: &[usize]) -> bool {
        let places = stack.iter().map(|row| self.places.get(row).copied()).collect::<Option<Vec<Vec2>>>();
        let extent = places.map_or(Vec2::ZERO, |places| Rect::holding(places).size() / STACK_WIDTH);
        extent.x > extent.y.max(1.0)
    }

    /// The painted rows, by colour.
    pub fn color_groups(&self) -> Vec<(Color, Vec<usize>)> {
        let mut groups: Vec<(Color, Vec<usize>)> = Vec::new();
        for (&row, &color) in &self.paints {
            match groups.iter_mut().find(|(own, _)| *own == color) {
                Some((_, rows)) => rows.push(row),
                None => groups.push((color, vec![row])),
            }
        }
        groups
    }
}
