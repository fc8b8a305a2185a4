//! The repulsion of all points on one, with each distant group taken as a single charge (Barnes and Hut, 1986).

use glam::Vec2;

/// A group counts as one charge when its width is less than this much of its distance.
const OPENING: f32 = 0.9;
/// Added to squared distances, so that points which nearly meet are not flung apart.
const SOFTENING: f32 = 1e-3;
/// Points that still share a square this deep count as one.
const DEEPEST: u32 = 20;

struct Group {
    center: Vec2,
    charge: f32,
    /// The squared distance within which its parts are taken one by one.
    reach: f32,
    /// The next group that is not part of this one.
    after: u32,
}

/// Groups in depth-first order, so that a query needs no stack.
pub(super) struct Quadtree {
    groups: Vec<Group>,
}

impl Quadtree {
    pub fn new(points: &[Vec2], charges: &[f32]) -> Self {
        let (low, high) = points.iter().fold((Vec2::MAX, Vec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        let mut charged: Vec<(Vec2, f32)> = points.iter().copied().zip(charges.iter().copied()).collect();
        let mut tree = Self { groups: Vec::with_capacity(2 * points.len()) };
        tree.add(&mut charged, (low + high) / 2.0, (high - low).max_element(), 0);
        tree
    }

    fn add(&mut self, points: &mut [(Vec2, f32)], middle: Vec2, width: f32, depth: u32) {
        if points.is_empty() {
            return;
        }
        let charge: f32 = points.iter().map(|point| point.1).sum();
        let center = match points {
            // Exactly, or the point would repel itself.
            [(only, _)] => *only,
            _ => points.iter().map(|&(at, charge)| at * charge).sum::<Vec2>() / charge,
        };
        let (index, is_leaf) = (self.groups.len(), points.len() == 1 || depth == DEEPEST);
        let reach = if is_leaf { 0.0 } else { (width / OPENING).powi(2) };
        self.groups.push(Group { center, charge, reach, after: 0 });
        if !is_leaf {
            for (half, y) in split(points, |at| at.y < middle.y).into_iter().zip([-0.25, 0.25]) {
                for (quarter, x) in split(half, |at| at.x < middle.x).into_iter().zip([-0.25, 0.25]) {
                    self.add(quarter, middle + Vec2::new(x, y) * width, width / 2.0, depth + 1);
                }
            }
        }
        self.groups[index].after = self.groups.len() as u32;
    }

    /// The sum of each charge divided by its distance, directed away from it.
    pub fn repulsion(&self, point: Vec2) -> Vec2 {
        let (mut push, mut index) = (Vec2::ZERO, 0);
        while let Some(group) = self.groups.get(index) {
            let away = point - group.center;
            let squared = away.length_squared();
            if squared < group.reach {
                index += 1;
            } else {
                push += away * (group.charge / (squared + SOFTENING));
                index = group.after as usize;
            }
        }
        push
    }
}

/// The points that pass a test, and the others.
fn split(points: &mut [(Vec2, f32)], test: impl Fn(Vec2) -> bool) -> [&mut [(Vec2, f32)]; 2] {
    let mut passed = 0;
    for index in 0..points.len() {
        if test(points[index].0) {
            points.swap(passed, index);
            passed += 1;
        }
    }
    points.split_at_mut(passed).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Draws;

    #[test]
    fn the_repulsion_is_close_to_the_sum_over_all_pairs() {
        let mut draws = Draws::new(3, 0);
        let points: Vec<Vec2> =
            (0..500).map(|_| Vec2::new(draws.normal() as f32, draws.normal() as f32) * 9.0).collect();
        let tree = Quadtree::new(&points, &[1.0; 500]);
        let (mut error, mut total) = (0.0, 0.0);
        for &point in &points {
            let exact: Vec2 =
                points.iter().map(|&other| (point - other) / (point.distance_squared(other) + SOFTENING)).sum();
            (error, total) = (error + exact.distance(tree.repulsion(point)), total + exact.length());
        }
        assert!(error < 0.03 * total, "{error} of {total}");
    }
}
