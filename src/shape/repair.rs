//! Takes the folds out of a boundary that was grown from a spine.
//!
//! Inside a tight bend the boundary runs backward and makes a loop. Only such loops are repaired, so a trace that
//! crosses itself in a wide curve is left as it was drawn.

use std::ops::Range;

use glam::DVec2;

use super::curve::length;

/// A loop of up to this many points collapses onto its crossing.
const SMALL_LOOP: usize = 3;
/// How far along the spine to look for a fold's crossing, in units of the boundary's offset.
const SEARCH: f64 = 6.0;
const MOST_SEARCHED: usize = 600;

struct Fold {
    /// The segments that run backward.
    backward: Range<usize>,
    /// The points inside the loop, and where it closes. In a hairpin, or at an end of the trace, it never does.
    closure: Option<(Range<usize>, DVec2)>,
}

impl Fold {
    fn points(&self) -> Range<usize> {
        self.closure.as_ref().map_or(self.backward.clone(), |(points, _)| points.clone())
    }
}

/// The boundary at `offset` to the traveller's right, and which of its segments have come to lie against others.
pub(super) fn repair(spine: &[DVec2], headings: &[f64], offset: f64) -> (Vec<DVec2>, Vec<bool>) {
    let normals: Vec<_> = headings.iter().map(|&heading| DVec2::from_angle(heading).perp() * offset.signum()).collect();
    let step = length(spine) / (spine.len() - 1) as f64;
    let mut reaches = vec![offset.abs(); spine.len()];
    let grow = |reaches: &[f64]| (0..spine.len()).map(|at| spine[at] + normals[at] * reaches[at]).collect::<Vec<_>>();
    let search = ((SEARCH * offset.abs() / step) as usize).min(MOST_SEARCHED);
    let mut boundary = grow(&reaches);
    let mut found = folds(&boundary, &normals, offset, search);

    // With no crossing to go by, ribs stop at the centre of the bend, and their neighbours shorten to meet them.
    if found.iter().any(|fold| fold.closure.is_none()) {
        for at in found.iter().filter(|fold| fold.closure.is_none()).flat_map(Fold::points) {
            let turn = (headings[at + 1] - headings[at]) * offset.signum();
            let radius = if turn > 0.0 { 0.9 * step / turn } else { f64::INFINITY };
            (reaches[at], reaches[at + 1]) = (reaches[at].min(radius), reaches[at + 1].min(radius));
        }
        (1..spine.len()).for_each(|at| reaches[at] = reaches[at].min(reaches[at - 1] + step));
        (1..spine.len()).rev().for_each(|at| reaches[at - 1] = reaches[at - 1].min(reaches[at] + step));
        boundary = grow(&reaches);
        found = folds(&boundary, &normals, offset, search);
    }

    let mut seams = vec![false; spine.len() - 1];
    for (points, crossing) in found.into_iter().filter_map(|fold| fold.closure) {
        seams[points.start..points.end - 1].fill(true);
        spread(&mut boundary[points], crossing);
    }
    (boundary, seams)
}

/// Lays a loop's points along the way from its crossing to its centroid and back, which stretches less than one point.
fn spread(points: &mut [DVec2], crossing: DVec2) {
    let count = points.len();
    let centroid = if count > SMALL_LOOP { points.iter().sum::<DVec2>() / count as f64 } else { crossing };
    for (at, point) in points.iter_mut().enumerate() {
        let share = at as f64 / (count - 1).max(1) as f64;
        *point = crossing.lerp(centroid, 1.0 - (2.0 * share - 1.0).abs());
    }
}

fn folds(boundary: &[DVec2], normals: &[DVec2], offset: f64, search: usize) -> Vec<Fold> {
    let segments = boundary.len() - 1;
    let is_backward =
        |at: &usize| (boundary[at + 1] - boundary[*at]).perp_dot(normals[*at] + normals[at + 1]) * offset < 0.0;
    let mut folds: Vec<Fold> = Vec::new();
    let mut next = 0;
    while let Some(start) = (next..segments).find(is_backward) {
        let mut backward = start..(start..segments).find(|at| !is_backward(at)).unwrap_or(segments);
        let fold = loop {
            let fold = Fold { closure: closure(boundary, &backward, search), backward: backward.clone() };
            // Loops that overlap are repaired as one.
            match folds.pop_if(|earlier| earlier.points().end > fold.points().start) {
                Some(earlier) => backward.start = earlier.backward.start,
                None => break fold,
            }
        };
        next = fold.points().end.max(backward.end);
        folds.push(fold);
    }
    folds
}

/// The nearest crossing of a segment before the backward run with one after it.
fn closure(boundary: &[DVec2], backward: &Range<usize>, search: usize) -> Option<(Range<usize>, DVec2)> {
    let (behind, ahead) = (backward.start.min(search), (boundary.len() - 1 - backward.end).min(search));
    let mut pairs = (0..behind + ahead).flat_map(|sum| {
        ((sum + 1).saturating_sub(ahead)..behind.min(sum + 1))
            .map(move |back| (backward.start - 1 - back, backward.end + sum - back))
    });
    pairs.find_map(|(before, after)| {
        let (first, second) = (boundary[before + 1] - boundary[before], boundary[after + 1] - boundary[after]);
        let (between, area) = (boundary[after] - boundary[before], first.perp_dot(second));
        let shares = [between.perp_dot(second) / area, between.perp_dot(first) / area];
        let crosses = shares.iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share));
        crosses.then(|| (before + 1..after + 1, boundary[before] + first * shares[0]))
    })
}
