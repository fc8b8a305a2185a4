//! Polylines: measuring, resampling, filtering and thinning them.

use std::f64::consts::TAU;

use glam::DVec2;
use kurbo::BezPath;

/// The distance along the line to each of its points.
pub(crate) fn distances(points: &[DVec2]) -> Vec<f64> {
    let mut total = 0.0;
    let steps = points.windows(2).map(|pair| pair[0].distance(pair[1]));
    std::iter::once(0.0).chain(steps).map(|step| (total += step, total).1).collect()
}

pub(crate) fn length(points: &[DVec2]) -> f64 {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The point at a fractional index.
pub(crate) fn at_index(points: &[DVec2], index: f64) -> DVec2 {
    let below = (index as usize).min(points.len() - 1);
    points[below].lerp(points[(below + 1).min(points.len() - 1)], index - below as f64)
}

/// The fractional indices that cut the line into `steps` pieces of equal length, both ends included.
pub(crate) fn even_indices(points: &[DVec2], steps: usize) -> Vec<f64> {
    let (distances, last) = (distances(points), points.len() - 1);
    let index = |step: usize| {
        let distance = distances[last] * step as f64 / steps as f64;
        match distances.partition_point(|&before| before <= distance) {
            _ if step == 0 => 0.0,
            next if next > last || next == 0 => last as f64,
            next => next as f64 - (distances[next] - distance) / (distances[next] - distances[next - 1]),
        }
    };
    (0..=steps).map(index).collect()
}

pub(crate) fn picked(points: &[DVec2], indices: &[f64]) -> Vec<DVec2> {
    indices.iter().map(|&index| at_index(points, index)).collect()
}

/// `steps + 1` points, evenly spaced by arc length.
pub(crate) fn resampled(points: &[DVec2], steps: usize) -> Vec<DVec2> {
    picked(points, &even_indices(points, steps))
}

/// A Gaussian of `sigma` samples, with the offset of each weight.
pub(crate) fn gaussian(sigma: f64, longest: usize) -> Vec<(isize, f64)> {
    let reach = ((3.0 * sigma).ceil() as usize).min(longest) as isize;
    let weight = |offset: isize| (-0.5 * (offset as f64 / sigma.max(1e-9)).powi(2)).exp();
    let total: f64 = (-reach..=reach).map(weight).sum();
    (-reach..=reach).map(|offset| (offset, weight(offset) / total)).collect()
}

/// Filtered by a Gaussian of `sigma` samples. The line is mirrored through its ends, which therefore stay put.
pub(crate) fn smoothed(points: &[DVec2], sigma: f64) -> Vec<DVec2> {
    let last = points.len() as isize - 1;
    let mirrored = |at: isize| match at {
        ..0 => 2.0 * points[0] - points[-at as usize],
        _ if at > last => 2.0 * points[last as usize] - points[(2 * last - at) as usize],
        _ => points[at as usize],
    };
    let weights = gaussian(sigma, last as usize);
    (0..=last).map(|at| weights.iter().map(|&(offset, weight)| mirrored(at + offset) * weight).sum()).collect()
}

/// The direction of each segment, in radians, with no jumps of a whole turn.
pub(crate) fn segment_headings(points: &[DVec2]) -> Vec<f64> {
    let mut heading = 0.0;
    points.windows(2).map(|pair| (heading = nearest_turn((pair[1] - pair[0]).to_angle(), heading), heading).1).collect()
}

/// `angle`, plus the whole turns that bring it nearest to `goal`.
pub(crate) fn nearest_turn(angle: f64, goal: f64) -> f64 {
    angle + TAU * ((goal - angle) / TAU).round()
}

/// The direction at each point, from a line fitted to the nearby segments' headings. An arc's come out exact, ends too.
pub(crate) fn headings(points: &[DVec2], sigma: f64) -> Vec<f64> {
    let (segments, weights) = (segment_headings(points), gaussian(sigma.max(0.7), points.len()));
    let fitted = |point: isize| {
        let [mut total, mut x, mut xx, mut y, mut xy] = [0.0; 5];
        for &(offset, weight) in &weights {
            let Some(heading) = usize::try_from(point + offset).ok().and_then(|at| segments.get(at)) else { continue };
            let place = offset as f64 + 0.5;
            (total, x, xx) = (total + weight, x + weight * place, xx + weight * place * place);
            (y, xy) = (y + weight * heading, xy + weight * place * heading);
        }
        let spread = total * xx - x * x;
        if spread > 1e-12 { (xx * y - x * xy) / spread } else { y / total }
    };
    (0..points.len() as isize).map(fitted).collect()
}

/// Which of `count` samples to keep, so that no other has an `error(before, sample, after)` above 1 (Douglas-Peucker).
/// Those in `fixed`, which rise from the first to the last, are always kept.
pub(crate) fn thinned(fixed: &[usize], error: impl Fn(usize, usize, usize) -> f64) -> Vec<usize> {
    let mut kept = vec![fixed[0]];
    let mut ahead: Vec<usize> = fixed[1..].iter().rev().copied().collect();
    while let Some(&after) = ahead.last() {
        let before = kept[kept.len() - 1];
        let errors = (before + 1..after).map(|sample| (sample, error(before, sample, after)));
        match errors.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((worst, error)) if error > 1.0 => ahead.push(worst),
            _ => kept.extend(ahead.pop()),
        }
    }
    kept
}

/// Evenly spaced lines of equal count, with only the points that it takes to stay within `tolerance` of them.
pub(crate) fn simplified<const N: usize>(lines: [Vec<DVec2>; N], tolerance: f64) -> [Vec<DVec2>; N] {
    let kept = thinned(&[0, lines[0].len() - 1], |before, sample, after| {
        let share = (sample - before) as f64 / (after - before) as f64;
        let error = |line: &Vec<DVec2>| line[before].lerp(line[after], share).distance(line[sample]);
        lines.iter().map(error).fold(0.0, f64::max) / tolerance
    });
    // Hundredths keep a saved trace short.
    lines.map(|line| kept.iter().map(|&index| (line[index] * 100.0).round() / 100.0).collect())
}

/// A smooth path through the points (Catmull-Rom).
pub(crate) fn curve_through(points: &[DVec2]) -> BezPath {
    let mut path = BezPath::new();
    let slope = |at: usize| (points[(at + 1).min(points.len() - 1)] - points[at.saturating_sub(1)]) / 6.0;
    let place = |point: DVec2| kurbo::Point::new(point.x, point.y);
    points.iter().take(1).for_each(|&start| path.move_to(place(start)));
    for at in 1..points.len() {
        path.curve_to(place(points[at - 1] + slope(at - 1)), place(points[at] - slope(at)), place(points[at]));
    }
    path
}
