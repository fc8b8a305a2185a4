//! Snaps a trace to the edges near it.
//!
//! The trace is a snake: it is drawn toward the gradient of a blurred copy of the pictures, and resists bending.
//! Each round reads the pictures in a strip along it, and finds the best sideways move of every point at once by
//! dynamic programming. The gradient is blurred again, so that the two banks of a thin line attract as one.
//!
//! Where other edges lie near, colour tells which one is meant: a trace keeps to a line of one colour, and the sides
//! of a double trace keep to the colour between them.

use glam::DVec2;

use super::fit::{Pictures, Rgb, apart, color_along, dominant};
use crate::shape::curve::{gaussian, headings, length, resampled, simplified, smoothed};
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
/// How far a line's colour must be from both its sides, and how far a band's colour may vary.
const LINE_CONTRAST: f32 = 22.0;
const BAND_TOLERANCE: f32 = 20.0;

/// The colours across a trace at one point. They are `None` off the pictures, whose own borders are no edges to follow.
type Section = [Option<Rgb>; ACROSS];

/// What a curve is drawn to.
#[derive(Clone, Copy)]
enum Attraction {
    AnyEdge,
    /// A thin line of this colour.
    Line(Rgb),
    /// The edge of this colour, which lies to the curve's right or else to its left.
    EdgeOf(Rgb, bool),
}

impl Shape {
    /// A trace or a double trace moved by up to `reach` pixels onto the edges in the images. Other shapes stay as they are.
    #[must_use]
    pub fn snapped(&self, images: &[Image], reach: f64) -> Self {
        let (pictures, band, step) = (Pictures::of(images), Band::new(self), reach / 6.0);
        let steps = ((band.length / step).ceil() as usize).clamp(4, MOST_POINTS);
        let curve = |at: usize| {
            let points = Vec::from_iter((0..=steps).map(|step| band.rib_at_share(step as f64 / steps as f64)[at]));
            let attraction = if at == 1 {
                line_color(&Strip::along(&points, reach).sections(&pictures)).map(Attraction::Line)
            } else {
                let [here, ahead] = [0.5, 0.51].map(|share| band.rib_at_share(share));
                let is_on_right = (ahead[1] - here[1]).perp_dot(here[1] - here[at]) > 0.0;
                color_along(&band, &pictures).map(|color| Attraction::EdgeOf(color, is_on_right))
            };
            let attraction = attraction.unwrap_or(Attraction::AnyEdge);
            [reach, reach / 2.0].into_iter().fold(points, |points, reach| settle(&points, &pictures, reach, attraction))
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

/// The places that each point of a curve may move to.
struct Strip<'a> {
    points: &'a [DVec2],
    normals: Vec<DVec2>,
    reach: f64,
}

impl<'a> Strip<'a> {
    fn along(points: &'a [DVec2], reach: f64) -> Self {
        let normals = headings(points, 4.0).into_iter().map(|heading| DVec2::from_angle(heading).perp()).collect();
        Self { points, normals, reach }
    }

    fn place(&self, point: usize, across: usize) -> DVec2 {
        self.points[point] + self.normals[point] * (across as f64 / PLACES as f64 - 1.0) * self.reach
    }

    fn sections(&self, pictures: &Pictures) -> Vec<Section> {
        let section = |point: usize| std::array::from_fn(|across| pictures.color(self.place(point, across)));
        (0..self.points.len()).map(section).collect()
    }
}

/// The colour of the thin line that most points have nearest to them, if they agree.
fn line_color(sections: &[Section]) -> Option<Rgb> {
    const ASIDE: usize = 4;
    let strongest = |section: &Section| {
        let ridge = |at: usize| {
            let own = section[at]?;
            let [left, right] = [section[at - ASIDE]? - own, section[at + ASIDE]? - own];
            let contrast = left.abs().max_element().min(right.abs().max_element());
            let nearness = 1.0 - 0.6 * at.abs_diff(PLACES) as f32 / PLACES as f32;
            (left.dot(right) > 0.0 && contrast > LINE_CONTRAST).then_some((own, contrast * nearness))
        };
        (ASIDE..ACROSS - ASIDE).filter_map(ridge).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(color, _)| color)
    };
    let colors = Vec::from_iter(sections.iter().filter_map(strongest));
    dominant(&colors, 2.0 * LINE_CONTRAST).filter(|(_, count)| 3 * count > sections.len()).map(|(color, _)| color)
}

impl Attraction {
    /// `blur` is that of the gradient, in places.
    fn pulls(self, section: &Section, blur: f64) -> [f32; ACROSS] {
        let beside = |at: usize, by: isize| section[at.saturating_add_signed(by).min(ACROSS - 1)];
        match self {
            Self::AnyEdge => {
                let slope = |at: usize| Some(beside(at, 1)? - beside(at, -1)?);
                let slopes: [Option<Rgb>; ACROSS] = std::array::from_fn(slope);
                blurred(blurred(slopes.map(Option::unwrap_or_default), 1.2).map(Rgb::length), blur)
            }
            Self::Line(color) => {
                let ground = section.iter().flatten().map(|&own| apart(own, color)).sum::<f32>() / ACROSS as f32;
                let likeness = |own: Option<Rgb>| {
                    own.map_or(0.0, |own| (1.0 - apart(own, color) / ground.max(LINE_CONTRAST)).max(0.0))
                };
                blurred(section.map(|own| 255.0 * likeness(own)), 1.0)
            }
            Self::EdgeOf(color, is_on_right) => {
                let inward = if is_on_right { 1 } else { -1 };
                let is_own = |at, by: isize| beside(at, by * inward).map(|own| apart(own, color) < BAND_TOLERANCE);
                let step = |at, by| Some(f32::from(is_own(at, by)?) - f32::from(is_own(at, -by)?));
                let steps = |at: usize| (1..=3).filter_map(|by| step(at, by)).sum::<f32>();
                blurred(std::array::from_fn(|at| 85.0 * steps(at).max(0.0)), 0.8)
            }
        }
    }
}

fn settle(points: &[DVec2], pictures: &Pictures, reach: f64, attraction: Attraction) -> Vec<DVec2> {
    let strip = Strip::along(points, reach);
    let blur = 2.0 * (length(points) / points.len() as f64 * 6.0 / reach).min(2.0);
    let mut pulls = Vec::from_iter(strip.sections(pictures).iter().map(|section| attraction.pulls(section, blur)));
    let strongest = pulls.as_flattened().iter().fold(FAINTEST, |most, &pull| most.max(pull));
    pulls.as_flattened_mut().iter_mut().for_each(|pull| *pull /= strongest);
    let moved =
        Vec::from_iter(best_path(&pulls).into_iter().enumerate().map(|(point, across)| strip.place(point, across)));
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
