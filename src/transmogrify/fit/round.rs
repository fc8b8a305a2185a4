//! A pie, a donut, a ring or a rose under a tap.
//!
//! Each possible centre is checked on rays from it. Within a round chart most rays keep their colour. A pie or a ring then
//! ends at one radius, and a rose at a radius for each bar. The bars of a rose may be stacked.

use std::f32::consts::TAU;
use std::ops::Range;

use glam::{Mat3, Vec2, Vec3};
use rayon::prelude::*;

use super::centers::{WINDOW, Window};
use super::picture::{Picture, Rgb, apart, dominant, median};

const RAYS: usize = 360;
const MOST_SAMPLES: usize = 300;
/// In pixels. Anything smaller is a letter or an icon.
const LEAST_RADIUS: f32 = 20.0;
/// How far a colour must be from the ground to be ink, and how far it may drift along a ray.
const INK: f32 = 14.0;
const DRIFT: f32 = 26.0;
/// The share of the rays that must agree. Gaps and labels take the rest.
const MOST: f32 = 0.55;

#[derive(Clone, Copy, Debug)]
pub(super) struct Round {
    pub center: Vec2,
    pub inner: f32,
    pub outer: f32,
    /// Whether it has more than one colour or part.
    is_divided: bool,
}

fn direction(ray: usize) -> Vec2 {
    Vec2::from_angle((ray as f32 + 0.5) / RAYS as f32 * TAU)
}

/// The colours along rays from a centre. They are `None` where there is no ink.
struct Rays {
    colors: Vec<Vec<Option<Rgb>>>,
    /// The pixels from one sample to the next.
    pitch: f32,
}

impl Rays {
    fn new(picture: &Picture, center: Vec2, radius: f32, ground: Rgb) -> Self {
        let pitch = (radius / MOST_SAMPLES as f32).max(1.0);
        let ray = |ray: usize| {
            let step = direction(ray) * pitch;
            let places = (0..(radius / pitch) as usize).map(|sample| center + step * sample as f32);
            places
                .map(|at| picture.contains(at).then(|| picture.nearest(at)).filter(|&own| apart(own, ground) > INK))
                .collect()
        };
        Self { colors: (0..RAYS).map(ray).collect(), pitch }
    }

    /// The stretches of samples over which most rays have ink of a steady colour, from the centre outward.
    fn rings(&self) -> Vec<Range<usize>> {
        let count = self.colors[0].len().saturating_sub(2);
        let is_steady = |sample: usize| {
            let steady =
                |ray: &&Vec<Option<Rgb>>| ray[sample].zip(ray[sample + 2]).is_some_and(|(a, b)| apart(a, b) < DRIFT);
            self.colors.iter().filter(steady).count() as f32 > 0.5 * RAYS as f32
        };
        let mut rings = Vec::<Range<usize>>::new();
        for sample in (0..count).filter(|&sample| is_steady(sample)) {
            match rings.last_mut() {
                Some(ring) if ring.end == sample + 2 => ring.end += 1,
                _ => rings.push(sample..sample + 3),
            }
        }
        rings.retain(|ring| ring.len() >= 4 && ring.len() * 40 > ring.end);
        rings
    }

    /// Each ray's colour in a ring, and the share of all the ink there that has its ray's colour.
    fn colors_in(&self, ring: &Range<usize>) -> (Vec<Option<Rgb>>, f32) {
        let (mut kept, mut all) = (0, 0);
        let color = |ray: &Vec<Option<Rgb>>| {
            let inks = Vec::from_iter(ray[ring.clone()].iter().step_by(ring.len() / 24 + 1).flatten().copied());
            let (color, count) = dominant(&inks, DRIFT)?;
            kept += count;
            all += inks.len();
            Some(color)
        };
        let colors = self.colors.iter().map(color).collect();
        (colors, kept as f32 / all.max(1) as f32)
    }

    /// The share of the ink within a radius that has the colour of the ink beside it, along its ray and on the next.
    /// Bars are flat, and a bundle of lines from a hub is not.
    fn flatness(&self, radius: f32) -> f32 {
        let (mut flat, mut all) = (0, 0);
        for (ray, next) in self.colors.iter().zip(&self.colors[1..]) {
            for sample in (0..ray.len() - 2).take((radius / self.pitch) as usize) {
                let Some(color) = ray[sample] else { continue };
                let is_alike = |other: Option<Rgb>| other.is_some_and(|other| apart(color, other) < INK / 2.0);
                flat += usize::from(is_alike(ray[sample + 2]) && is_alike(next[sample]));
                all += 1;
            }
        }
        flat as f32 / all.max(1) as f32
    }

    /// The radius at which each ray's colour ends, or its ink if it has none. A label within a bar does not end it.
    fn reaches(&self, ring: &Range<usize>, colors: &[Option<Rgb>]) -> Vec<f32> {
        let reach = |(ray, color): (&Vec<Option<Rgb>>, &Option<Rgb>)| {
            let mut last = ring.start;
            for (sample, own) in ray.iter().enumerate().skip(ring.start) {
                if own.is_some_and(|own| color.is_none_or(|color| apart(own, color) < DRIFT)) {
                    last = sample;
                } else if sample > last + 3 + sample / 25 {
                    break;
                }
            }
            (last as f32 + 0.5) * self.pitch
        };
        self.colors.iter().zip(colors).map(reach).collect()
    }
}

/// A circle that is fitted to the edge near another.
#[derive(Clone, Copy)]
struct Rim {
    center: Vec2,
    radius: f32,
    /// The share of the rays whose edge lies on it.
    support: f32,
}

impl Rim {
    /// It looks `reach` to both sides, and then again closely.
    fn near(picture: &Picture, center: Vec2, radius: f32, reach: f32) -> Self {
        let rough = Self { center, radius, support: 0.0 }.refitted(picture, reach);
        rough.refitted(picture, 3.0)
    }

    /// How far outside it a ray's colour has changed by half.
    fn edge(&self, picture: &Picture, direction: Vec2, reach: f32) -> Option<f32> {
        let color = |offset: f32| picture.bilinear(self.center + direction * (self.radius + offset));
        let inside = color(-reach);
        let half = apart(inside, color(reach)) / 2.0;
        let offsets = (0..=(4.0 * reach) as usize).map(|step| step as f32 / 2.0 - reach);
        let past =
            offsets.into_iter().find(|&offset| apart(color(offset), inside) > half).filter(|_| 2.0 * half > INK)?;
        let [before, after] = [past - 0.5, past].map(|offset| apart(color(offset), inside));
        Some(past - 0.5 * ((after - half) / (after - before).max(1e-3)).min(1.0))
    }

    /// By least squares, with Tukey's weights to leave out labels that lie over the edge.
    fn refitted(self, picture: &Picture, reach: f32) -> Self {
        let edges = Vec::from_iter(
            (0..RAYS).map(direction).filter_map(|own| Some((own.extend(1.0), self.edge(picture, own, reach)?))),
        );
        let tolerance = 1.0 + 0.004 * self.radius;
        let mut change = Vec3::Z * median(edges.iter().map(|(_, offset)| *offset)).unwrap_or(0.0);
        for gate in [2.0 * reach, reach, reach / 2.0, 0.0, 0.0].map(|gate| gate.max(1.5 * tolerance)) {
            let (mut matrix, mut pull) = (Mat3::IDENTITY * 0.1, Vec3::ZERO);
            for &(along, offset) in &edges {
                let miss = offset - along.dot(change);
                let weight = (1.0 - (miss / gate).powi(2)).max(0.0).powi(2);
                matrix += Mat3::from_cols(along * along.x, along * along.y, along) * weight;
                pull += along * miss * weight;
            }
            change += matrix.inverse() * pull;
        }
        let on_it = edges.iter().filter(|(along, offset)| (offset - along.dot(change)).abs() < tolerance).count();
        Self {
            center: self.center + change.truncate(),
            radius: self.radius + change.z,
            support: on_it as f32 / RAYS as f32,
        }
    }
}

/// The radius of the longest bar, if the reaches are those of bars whose tips are arcs.
fn rose_radius(reaches: &[f32], pitch: f32) -> Option<f32> {
    let next = |ray: usize, by: usize| reaches[(ray + by) % RAYS];
    let is_level = |&ray: &usize| (reaches[ray] - next(ray, 2)).abs() <= 1.01 * pitch;
    let steps =
        (0..RAYS).filter(|&ray| (reaches[ray] - next(ray, 1)).abs() > 0.05 * reaches[ray] + 2.0 * pitch).count();
    let longest = (0..RAYS).map(|ray| reaches[ray].min(next(ray, 1))).reduce(f32::max)?;
    ((0..RAYS).filter(is_level).count() as f32 > 0.5 * RAYS as f32 && steps >= 4).then_some(longest + pitch / 2.0)
}

fn in_ring(picture: &Picture, window: &Window, center: Vec2, rays: &Rays, ring: &Range<usize>) -> Option<Round> {
    let (colors, steadiness) = rays.colors_in(ring);
    let [start, end] = [ring.start as f32 - 0.5, ring.end as f32 - 0.5].map(|sample| sample * rays.pitch);
    let is_stacked = steadiness < 0.8;
    if end < LEAST_RADIUS / 2.0 {
        return None;
    }
    let reach = (3.0 + 2.0 * rays.pitch + 0.02 * end).min((end - start) / 2.0);
    let rim = Rim::near(picture, center, end, reach);
    let has_rim = rim.support > MOST;
    let center = if has_rim { rim.center } else { center };
    let hole = (start > 5.0).then(|| Rim::near(picture, center, start, reach.min(start / 2.0)));
    let hole = hole.filter(|hole| hole.support > 0.4 && hole.center.distance(center) < 4.0 + rays.pitch);
    let inks = Vec::from_iter(colors.iter().flatten().copied());
    let is_divided = dominant(&inks, DRIFT)?.1 < RAYS - 3;
    let inner = hole.map_or(if start > 0.3 * end { start } else { 0.0 }, |hole| hole.radius);
    if has_rim {
        // Shares can be read only where each ray has one flat colour. A label disturbs that a little, and hatching more.
        let least_flatness = if steadiness < 0.88 { 0.65 } else { 0.3 };
        let is_plain = !is_stacked && rays.flatness(rim.radius) > least_flatness;
        return is_plain.then_some(Round { center, inner, outer: rim.radius, is_divided });
    }
    let colors = if is_stacked { vec![None; RAYS] } else { colors };
    let reaches = rays.reaches(ring, &colors);
    let outer = rose_radius(&reaches, rays.pitch)?;
    let is_cut_off = |&ray: &usize| !picture.contains(center + direction(ray) * (reaches[ray] + 2.0 * rays.pitch));
    let is_rose = outer < (rays.colors[0].len() - 4) as f32 * rays.pitch
        && window.share_of_polar_edges(center, inner..outer) > 0.75
        && rays.flatness(outer) > 0.4
        && (0..RAYS).filter(is_cut_off).count() < RAYS / 10;
    is_rose.then(|| Round { center: hole.map_or(center, |hole| hole.center), inner, outer, is_divided })
}

/// The innermost round chart about a centre that reaches the tap.
fn about(picture: &Picture, window: &Window, center: Vec2, tap: Vec2) -> Option<Round> {
    let (beyond_arcs, count) = dominant(&window.outsides_of_arcs(center), INK)?;
    let radius = (0.7 * (WINDOW * window.step) as f32).min(0.7 * picture.size.max_element() as f32);
    if count < 12 || !picture.contains(center) || center.distance(tap) > radius {
        return None;
    }
    // The ground is what lies all about, unless the chart has a panel of its own.
    let all_about = dominant(&picture.around(center, radius, 15), INK)?.0;
    let mut grounds = [all_about].into_iter().chain((apart(all_about, beyond_arcs) > INK).then_some(beyond_arcs));
    let holds_tap = |own: &Round| own.outer > LEAST_RADIUS && own.center.distance(tap) < 1.04 * own.outer + 3.0;
    grounds.find_map(|ground| {
        let rays = Rays::new(picture, center, radius, ground);
        rays.rings().iter().filter_map(|ring| in_ring(picture, window, center, &rays, ring)).find(holds_tap)
    })
}

/// Each window is three times as wide as the last, so that a chart of any size fills a good part of one.
pub(super) fn find(picture: &Picture, tap: Vec2) -> Option<Round> {
    let whole = (picture.size.max_element() + WINDOW - 1) / WINDOW;
    let steps = Vec::from_iter([1, 3, 9, 27].into_iter().filter(|&step| 3 * step < 2 * whole).chain([whole]));
    let in_window = |&step: &i32| {
        let window = Window::new(picture, tap, step);
        Vec::from_iter(window.centers().into_iter().filter_map(|center| about(picture, &window, center, tap)))
    };
    let found: Vec<Vec<Round>> = steps.par_iter().map(in_window).collect();
    // A finer window comes first, and gives way only to another chart.
    let is_better = |own: &Round, best: &Round| {
        let is_around = |round: &Round| round.center.distance(tap) >= round.inner;
        let is_other = own.outer > 1.1 * best.outer && (is_around(own) || !is_around(best));
        (own.is_divided, is_other) > (best.is_divided, false)
    };
    found.into_iter().flatten().reduce(|best, own| if is_better(&own, &best) { own } else { best })
}
