//! Ribs from traces: resampled, filtered, and evenly spaced along the spine.

use glam::{DVec2, dvec2};
use kurbo::BezPath;

use super::curve::{even_indices, headings, length, picked, resampled, smoothed};
use super::repair::repair;
use super::{Rib, curve};

const MOST_STEPS: usize = 8192;

/// Evenly spaced along the spine.
pub(super) struct Ribs {
    pub ribs: Vec<Rib>,
    /// For each boundary, whether each of its segments lies against another.
    pub seams: [Vec<bool>; 2],
}

/// Steps of a pixel, or finer in a narrow shape and coarser in a vast one.
fn steps(length: f64, width: f64) -> usize {
    ((length / (width / 16.0).min(1.0).max(width / 400.0)).ceil() as usize).clamp(16, MOST_STEPS)
}

/// How far to filter, in pixels. Close points come from a shaking hand; distant ones were put there on purpose.
fn blur(points: &[DVec2], width: f64) -> f64 {
    let is_by_hand = length(points) < 8.0 * (points.len() - 1) as f64;
    (width / 10.0).min(if is_by_hand { 2.5 } else { 1.0 })
}

pub(super) fn single(points: &[DVec2], width: f64) -> Ribs {
    let (length, steps) = (length(points), steps(length(points), width));
    let spine = smoothed(&resampled(points, steps), blur(points, width) * steps as f64 / length);
    grown(&spine, width, width / 12.0)
}

pub(super) fn bezier(path: &BezPath, width: f64) -> Ribs {
    let mut points = Vec::new();
    kurbo::flatten(path, 0.002, |step| {
        let end = step.end_point().map(|end| dvec2(end.x, end.y));
        points.extend(end.or(points.first().copied()));
    });
    grown(&points, width, (width / 12.0).min(3.0))
}

/// Grows boundaries at right angles to a spine, whose direction is evened out over `steadiness` pixels.
fn grown(spine: &[DVec2], width: f64, steadiness: f64) -> Ribs {
    let (length, steps) = (length(spine), steps(length(spine), width));
    let spine = resampled(spine, steps);
    let headings = headings(&spine, steadiness * steps as f64 / length);
    let [(left, left_seams), (right, right_seams)] = [-0.5, 0.5].map(|side| repair(&spine, &headings, side * width));
    Ribs { ribs: (0..=steps).map(|at| [left[at], spine[at], right[at]]).collect(), seams: [left_seams, right_seams] }
}

/// Each list is taken to be evenly spaced in time, so points of the same moment face each other.
pub(super) fn double(sides: &[Vec<DVec2>; 2]) -> Ribs {
    // Every point of either list is a corner, so each one's moment is kept.
    let moments_of = |side: &Vec<DVec2>| (0..side.len()).map(|at| at as f64 / (side.len() - 1).max(1) as f64).collect();
    let mut moments = sides.each_ref().map::<_, Vec<f64>>(moments_of).concat();
    moments.sort_by(f64::total_cmp);
    moments.dedup();
    let matched = sides.each_ref().map(|side| {
        moments.iter().map(|moment| curve::at_index(side, moment * (side.len() - 1) as f64)).collect::<Vec<_>>()
    });
    let width = matched[0].iter().zip(&matched[1]).map(|(left, right)| left.distance(*right)).fold(0.0, f64::max);
    let spine = midway(&matched);
    let (length, steps) = (length(&spine), steps(length(&spine), width));
    let sigma = blur(&spine, width) * steps as f64 / length;
    let filtered = regularized(&matched, steps).map(|side| smoothed(&side, sigma));
    let [left, right] = regularized(&filtered, steps);
    let ribs = left.into_iter().zip(right).map(|(left, right)| [left, left.midpoint(right), right]).collect();
    Ribs { ribs, seams: [vec![false; steps], vec![false; steps]] }
}

fn midway([left, right]: &[Vec<DVec2>; 2]) -> Vec<DVec2> {
    left.iter().zip(right).map(|(left, right)| left.midpoint(*right)).collect()
}

/// Two matched sides, resampled at equal steps of the spine between them.
pub(crate) fn regularized(sides: &[Vec<DVec2>; 2], steps: usize) -> [Vec<DVec2>; 2] {
    let indices = even_indices(&midway(sides), steps);
    sides.each_ref().map(|side| picked(side, &indices))
}
