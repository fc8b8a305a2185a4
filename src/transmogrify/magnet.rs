//! Snaps a trace to the edges near it.
//!
//! The trace is a snake: it is drawn toward the gradient of a blurred copy of the pictures, and resists bending.
//! Each round reads the pictures in a strip along it, and finds the best sideways move of every point at once by
//! dynamic programming. The gradient is blurred again, so that the two banks of a thin line attract as one.

use std::sync::Arc;

use glam::{DVec2, Vec4};

use crate::shape::curve::{gaussian, headings, length, resampled, simplified, smoothed};
use crate::shape::{Band, Bounds, Form};
use crate::spec::{Image, Pixels, Shape};

/// How many places are tried on each side of a point.
const PLACES: usize = 16;
const ACROSS: usize = 2 * PLACES + 1;
const MOST_POINTS: usize = 4000;
/// The cost of moving a place more than the last point did, and of moving to the last place. A strong edge is worth 1.
const STIFFNESS: f32 = 0.04;
const HOMING: f32 = 0.15;
/// The least change of colour from place to place that counts as a strong edge, so that noise attracts nothing.
const FAINTEST: f32 = 0.01;

struct Pictures(Vec<(Bounds, Arc<Pixels>)>);

impl Pictures {
    /// Premultiplied. `None` off the pictures, whose own borders are no edges to follow.
    fn color(&self, point: DVec2) -> Option<Vec4> {
        let (bounds, pixels) = self.0.iter().rev().find(|(bounds, _)| bounds.contains(point))?;
        let size = pixels.raster.extent();
        let at = ((point - bounds.min) / bounds.size() * size.as_dvec2()).as_uvec2().min(size - 1);
        let rgba = pixels.raster.bytes().as_chunks::<4>().0[at.y as usize * size.x as usize + at.x as usize];
        let color = Vec4::from(rgba.map(f32::from)) / 255.0;
        Some((color.truncate() * color.w).extend(color.w))
    }
}

impl Shape {
    /// A trace or a double trace moved by up to `reach` pixels onto the edges in the images. Other shapes stay as they are.
    #[must_use]
    pub fn snapped(&self, images: &[Image], reach: f64) -> Self {
        let pictures = Pictures(images.iter().filter_map(|image| Some((image.bounds(), image.pixels()?))).collect());
        let (band, step) = (Band::new(self), reach / 6.0);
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
            blurred(slopes.map(Vec4::length), 2.0 * (length(points) / points.len() as f64 * 6.0 / reach).min(2.0))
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
