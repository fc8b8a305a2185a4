//! Snaps a trace to the edges near it.
//!
//! Where a line or a band can be fitted along it, the trace becomes that stretch of the fit, so it keeps to that one
//! among others. Anywhere else it is a snake: it is drawn toward the gradient of a blurred copy of the pictures, and resists bending.
//! Each round reads the pictures in a strip along it, and finds the best sideways move of every point at once by
//! dynamic programming. The gradient is blurred again, so that the two banks of a thin line attract as one.

use glam::DVec2;

use super::fit::{Pictures, Rgb, fit_area, fit_line};
use crate::shape::curve::{even_indices, gaussian, headings, length, picked, resampled, simplified, smoothed};
use crate::shape::{Band, Form};
use crate::spec::{Image, Shape};

/// How many places are tried on each side of a point.
const PLACES: usize = 16;
const ACROSS: usize = 2 * PLACES + 1;
const MOST_POINTS: usize = 4000;
/// The cost of moving a place more than the last point did, and of moving to the last place. A strong edge is worth 1.
const STIFFNESS: f32 = 0.04;
const HOMING: f32 = 0.15;
/// The least change of colour from place to place that counts as a strong edge, so that noise attracts nothing.
const FAINTEST: f32 = 2.5;
/// A fit is tried at so many places along a trace, and judged at so many.
const TAPS: usize = 9;
const CHECKS: usize = 24;

impl Shape {
    /// A trace or a double trace moved by up to `reach` pixels onto the edges in the images. Other shapes stay as they are.
    #[must_use]
    pub fn snapped(&self, images: &[Image], reach: f64) -> Self {
        let (pictures, band, step) = (Pictures::of(images), Band::new(self), reach / 6.0);
        if let Some(fitted) = self.on_nearest_fit(&band, &pictures, reach) {
            return fitted;
        }
        let steps = ((band.length / step).ceil() as usize).clamp(4, MOST_POINTS);
        let curve = |at: usize| {
            let points = (0..=steps).map(|step| band.rib_at_share(step as f64 / steps as f64)[at]).collect();
            [reach, reach / 2.0].into_iter().fold(points, |points: Vec<DVec2>, reach| settle(&points, &pictures, reach))
        };
        let form = match &self.form {
            Form::Trace { width, .. } => {
                let [points] = simplified([resampled(&curve(1), steps)], reach / 100.0);
                Form::Trace { width: *width, points }
            }
            Form::Double(_) => Form::Double(simplified([curve(0), curve(2)], reach / 100.0)),
            _ => return self.clone(),
        };
        Self { form, ..self.clone() }.checked().unwrap_or_else(|_| self.clone())
    }

    fn on_nearest_fit(&self, band: &Band, pictures: &Pictures, reach: f64) -> Option<Self> {
        let drawn =
            |curve: usize| Vec::from_iter((0..=CHECKS).map(|at| band.rib_at_share(at as f64 / CHECKS as f64)[curve]));
        let stretch = |tap: usize| {
            let tap = band.rib_at_share((tap as f64 + 0.5) / TAPS as f64)[1];
            match self.form {
                Form::Trace { width, .. } => {
                    let Form::Trace { points, .. } = fit_line(pictures, tap, reach)?.form else { return None };
                    let [points] = stretch_along([points], &drawn(1), DVec2::distance);
                    Some((
                        distance(&drawn(1), &points, reach)?,
                        Form::Trace { width, points: simplified([points], reach / 100.0).concat() },
                    ))
                }
                Form::Double(_) => {
                    let Form::Double(sides) = fit_area(pictures, tap)?.form else { return None };
                    let mut sides = stretch_along(sides, &drawn(1), |a, b| (a.x - b.x).abs());
                    let [first, _, second] = band.rib_at_share(0.5);
                    sides.rotate_left(usize::from(first.y > second.y));
                    Some((
                        distance(&drawn(0), &sides[0], reach)? + distance(&drawn(2), &sides[1], reach)?,
                        Form::Double(simplified(sides, reach / 100.0)),
                    ))
                }
                _ => None,
            }
        };
        let (_, form) = (0..TAPS).filter_map(stretch).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Self { form, ..self.clone() }.checked().ok()
    }
}

/// The part of some matched lines from where they are nearest to a drawn one's start to where they are nearest to its end.
fn stretch_along<const N: usize>(
    lines: [Vec<DVec2>; N],
    drawn: &[DVec2],
    apart: fn(DVec2, DVec2) -> f64,
) -> [Vec<DVec2>; N] {
    let indices = even_indices(&lines[0], MOST_POINTS);
    let dense = lines.map(|line| picked(&line, &indices));
    let nearest =
        |end: DVec2| (0..indices.len()).min_by(|&a, &b| apart(dense[0][a], end).total_cmp(&apart(dense[0][b], end)));
    let [first, last] = [drawn[0], drawn[drawn.len() - 1]].map(|end| nearest(end).unwrap_or(0));
    let cut = |line: &Vec<DVec2>| {
        let mut part = line[first.min(last)..=first.max(last).max(1)].to_vec();
        if first > last {
            part.reverse();
        }
        part
    };
    dense.each_ref().map(cut)
}

/// The mean distance from drawn points to a line. `None` if that leaves more than a few of them out of reach, or any far off.
fn distance(drawn: &[DVec2], line: &[DVec2], reach: f64) -> Option<f64> {
    let distances =
        Vec::from_iter(drawn.iter().map(|point| line.iter().map(|own| own.distance(*point)).fold(f64::MAX, f64::min)));
    let is_near = distances.iter().filter(|&&own| own > reach).count() <= CHECKS / 6
        && distances.iter().all(|&own| own < 2.0 * reach);
    (is_near && length(line) < 1.6 * length(drawn)).then(|| distances.iter().sum::<f64>() / distances.len() as f64)
}

fn settle(points: &[DVec2], pictures: &Pictures, reach: f64) -> Vec<DVec2> {
    let normals: Vec<DVec2> =
        headings(points, 4.0).into_iter().map(|heading| DVec2::from_angle(heading).perp()).collect();
    let place = |point: usize, across: f64| points[point] + normals[point] * (across / PLACES as f64 - 1.0) * reach;
    let mut pulls: Vec<[f32; ACROSS]> = (0..points.len())
        .map(|point| {
            let colors: [_; ACROSS] = std::array::from_fn(|across| pictures.color(place(point, across as f64)));
            let slope = |at: usize| Some(colors[(at + 1).min(ACROSS - 1)]? - colors[at.saturating_sub(1)]?);
            let slopes = blurred(std::array::from_fn(|at| slope(at).unwrap_or_default()), 1.2);
            blurred(slopes.map(Rgb::length), 2.0 * (length(points) / points.len() as f64 * 6.0 / reach).min(2.0))
        })
        .collect();
    let strongest = pulls.as_flattened().iter().fold(FAINTEST, |most, &pull| most.max(pull));
    pulls.as_flattened_mut().iter_mut().for_each(|pull| *pull /= strongest);
    let moved: Vec<DVec2> =
        best_path(&pulls).into_iter().enumerate().map(|(point, across)| place(point, across as f64)).collect();
    smoothed(&moved, 1.0)
}

fn blurred<T>(values: [T; ACROSS], sigma: f64) -> [T; ACROSS]
where
    T: Copy + std::ops::Mul<f32, Output = T> + std::iter::Sum,
{
    let weights = gaussian(sigma, ACROSS);
    std::array::from_fn(|at| {
        let value = |offset: isize| values[at.saturating_add_signed(offset).min(ACROSS - 1)];
        weights.iter().map(|&(offset, weight)| value(offset) * weight as f32).sum()
    })
}

/// The place of each point that makes the snake's energy least.
fn best_path(pulls: &[[f32; ACROSS]]) -> Vec<usize> {
    let mut energies = [0.0_f32; ACROSS];
    let mut came_from: Vec<[usize; ACROSS]> = Vec::new();
    let least =
        |energy: &dyn Fn(usize) -> f32| (0..ACROSS).min_by(|&a, &b| energy(a).total_cmp(&energy(b))).unwrap_or(PLACES);
    for pull in pulls {
        let after =
            |before: usize, place: usize| energies[before] + STIFFNESS * (before.abs_diff(place) as f32).powi(2);
        let best: [usize; ACROSS] = std::array::from_fn(|place| least(&|before| after(before, place)));
        let away = |place: usize| HOMING * (place.abs_diff(PLACES) as f32 / PLACES as f32).powi(2);
        energies = std::array::from_fn(|place| after(best[place], place) + away(place) - pull[place]);
        came_from.push(best);
    }
    let mut place = least(&|place| energies[place]);
    let mut path: Vec<usize> = came_from.iter().rev().map(|best| (place, place = best[place]).0).collect();
    path.reverse();
    path
}
