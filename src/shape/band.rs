//! A shape as three curves of `u`: a boundary, the spine and the other boundary.
//!
//! The point at `(u, v)` lies on the straight line from the spine to a boundary, with the spine at v = 1/2.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, dvec2};

use super::curve::thinned;
use super::patch::Patch;
use super::trace::{self, Ribs};
use super::{Bounds, Form, Rib, Shape};

/// Enough samples to follow a ring 100,000 pixels across.
const SAMPLES_A_TURN: usize = 1024;
/// A parabola follows this part of a circle to within a ten-thousandth of its radius.
const ARCS_A_TURN: usize = 32;

/// Ribs by the share of the spine's length.
enum Course {
    /// Clockwise from `turn`, which is in turns from 12 o'clock.
    Ring { center: DVec2, inner: f64, outer: f64, turn: f64 },
    /// Archimedean, with each lap lying against the last.
    Spiral { center: DVec2, pitch: f64, turns: f64, turn: f64 },
    /// Any other shape, blended between its ribs.
    Ribs(Ribs),
}

pub(crate) struct Band {
    course: Course,
    /// The shape's stops, and both ends.
    stops: Vec<[f64; 2]>,
    flips: [bool; 2],
    is_polar: bool,
    /// As few ribs as look smooth, each with its `u`.
    pub outline: Vec<(f64, Rib)>,
    /// Of the spine.
    pub length: f64,
    /// The mean across the spine. A trace's repairs don't count.
    pub width: f64,
    pub bounds: Bounds,
}

/// From the centre toward a place on a clock, in turns from 12.
pub(crate) fn hand(turns: f64) -> DVec2 {
    let (sine, cosine) = (turns.rem_euclid(1.0) * TAU).sin_cos();
    dvec2(sine, -cosine)
}

/// The arc length of r = θ from its origin.
fn spiral_length(angle: f64) -> f64 {
    (angle * angle.hypot(1.0) + angle.asinh()) / 2.0
}

pub(crate) fn rect_corners(corner: DVec2, size: DVec2, turn: f64) -> [DVec2; 4] {
    let (center, rotation) = (corner + size / 2.0, DVec2::from_angle(turn.to_radians()));
    [dvec2(-0.5, -0.5), dvec2(0.5, -0.5), dvec2(0.5, 0.5), dvec2(-0.5, 0.5)]
        .map(|at| center + rotation.rotate(at * size))
}

pub(crate) fn blend(first: &Rib, second: &Rib, share: f64) -> Rib {
    std::array::from_fn(|at| first[at].lerp(second[at], share))
}

/// The point of a rib at `v`.
pub(crate) fn across(rib: &Rib, v: f64) -> DVec2 {
    rib[1].lerp(rib[if v <= 0.5 { 0 } else { 2 }], (2.0 * v - 1.0).abs())
}

/// The farthest that a point of one rib lies from the same point of another.
pub(crate) fn gap(first: &Rib, second: &Rib) -> f64 {
    (0..3).map(|at| first[at].distance_squared(second[at])).fold(0.0, f64::max).sqrt()
}

pub(crate) fn rib_length(rib: &Rib) -> f64 {
    rib[0].distance(rib[1]) + rib[1].distance(rib[2])
}

impl Course {
    fn of(form: &Form) -> Self {
        let quad = |[a, b, c, d]: [DVec2; 4]| {
            let ribs = vec![[a, a.midpoint(d), d], [b, b.midpoint(c), c]];
            Self::Ribs(Ribs { ribs, seams: [vec![false], vec![false]] })
        };
        match *form {
            Form::Rect { corner, size, turn } => quad(rect_corners(corner, size, turn)),
            Form::Quad(corners) => quad(corners),
            Form::Ring { center, inner, outer, turn } => Self::Ring { center, inner, outer, turn: turn / 360.0 },
            Form::Spiral { center, radius, turns, turn } => {
                Self::Spiral { center, pitch: radius / (turns + 1.0), turns, turn: turn / 360.0 }
            }
            Form::Trace { width, ref points } => Self::Ribs(trace::single(points, width)),
            Form::Double(ref sides) => Self::Ribs(trace::double(sides)),
            Form::Bezier { width, ref path } => Self::Ribs(trace::bezier(path, width)),
        }
    }

    fn rib(&self, share: f64) -> Rib {
        let spoke = |center: DVec2, hand: DVec2, outer: f64, inner: f64| {
            [outer, outer.midpoint(inner), inner].map(|radius| center + hand * radius)
        };
        match *self {
            Self::Ring { center, inner, outer, turn } => spoke(center, hand(turn + share.fract()), outer, inner),
            Self::Spiral { center, pitch, turns, turn } => {
                let laps = Self::laps(turns, share);
                spoke(center, hand(turn + laps), pitch * (laps + 1.0), pitch * laps)
            }
            Self::Ribs(Ribs { ref ribs, .. }) => {
                let index = share * (ribs.len() - 1) as f64;
                let below = (index as usize).min(ribs.len() - 2);
                blend(&ribs[below], &ribs[below + 1], index - below as f64)
            }
        }
    }

    /// How far round a spiral has gone at a share of its spine, which starts half a pitch out. By Newton's method.
    fn laps(turns: f64, share: f64) -> f64 {
        let goal = spiral_length(PI) * (1.0 - share) + spiral_length(PI + TAU * turns) * share;
        let angle =
            (0..4).fold((2.0 * goal).sqrt(), |angle, _| angle - (spiral_length(angle) - goal) / angle.hypot(1.0));
        ((angle - PI) / TAU).max(0.0)
    }

    /// The shares between which straight lines follow it closely.
    fn knots(&self) -> Vec<f64> {
        let even = |steps: usize| (0..=steps).map(move |step| step as f64 / steps as f64);
        match *self {
            Self::Ring { .. } => even(SAMPLES_A_TURN).collect(),
            Self::Spiral { turns, .. } => {
                let travelled = |share: f64| spiral_length(PI + TAU * turns * share) - spiral_length(PI);
                let steps = SAMPLES_A_TURN / 4 * turns.ceil().max(4.0) as usize;
                even(steps).map(|share| travelled(share) / travelled(1.0)).collect()
            }
            Self::Ribs(Ribs { ref ribs, .. }) => even(ribs.len() - 1).collect(),
        }
    }
}

/// Reads the piecewise linear map from one column of the stops to the other.
fn through(stops: &[[f64; 2]], from: usize, value: f64) -> f64 {
    let next = stops.partition_point(|stop| stop[from] <= value).clamp(1, stops.len() - 1);
    let (low, high, to) = (stops[next - 1], stops[next], 1 - from);
    let share = ((value - low[from]) / (high[from] - low[from])).clamp(0.0, 1.0);
    low[to] * (1.0 - share) + high[to] * share
}

impl Band {
    pub fn new(shape: &Shape) -> Self {
        let band = Self::along(Course::of(&shape.form), &shape.stops, shape.flips);
        match shape.form {
            Form::Trace { width, .. } | Form::Bezier { width, .. } => Self { width, ..band },
            _ => band,
        }
    }

    /// Through at least two ribs, at even steps of `u`. A part of a round shape `is_polar`.
    pub fn of_ribs(ribs: Vec<Rib>, is_polar: bool) -> Self {
        let seams = [vec![false], vec![false]];
        Self { is_polar, ..Self::along(Course::Ribs(Ribs { ribs, seams }), &[], [false; 2]) }
    }

    fn along(course: Course, stops: &[[f64; 2]], flips: [bool; 2]) -> Self {
        let stops = [&[[0.0; 2]], stops, &[[1.0; 2]]].concat();
        let (is_polar, bounds) = (!matches!(course, Course::Ribs(_)), Bounds::default());
        let mut band = Self { course, stops, flips, is_polar, outline: Vec::new(), length: 0.0, width: 0.0, bounds };
        let ribs: Vec<(f64, Rib)> = band.knots().into_iter().map(|u| (u, band.rib(u))).collect();
        let step = |pair: &[(f64, Rib)]| pair[0].1[1].distance(pair[1].1[1]);
        band.length = ribs.windows(2).map(step).sum();
        let strip = |pair: &[(f64, Rib)]| step(pair) * rib_length(&pair[0].1).midpoint(rib_length(&pair[1].1));
        band.width = ribs.windows(2).map(strip).sum::<f64>() / band.length;
        band.bounds = Bounds::around(ribs.iter().flat_map(|(_, rib)| *rib));
        let tolerance = (band.bounds.size().max_element() / 2500.0).max(1e-9);
        let kept = thinned(&[0, ribs.len() - 1], |before, sample, after| {
            let [(start, first), (u, rib), (end, last)] = [before, sample, after].map(|at| &ribs[at]);
            gap(&blend(first, last, (u - start) / (end - start)), rib) / tolerance
        });
        band.outline = kept.into_iter().map(|at| ribs[at]).collect();
        band
    }

    fn flipped(&self, u: f64) -> f64 {
        if self.flips[0] { 1.0 - u } else { u }
    }

    /// The share of the spine's length at which `u` lies, from where the shape was begun.
    fn share_at(&self, u: f64) -> f64 {
        through(&self.stops, 0, self.flipped(u))
    }

    /// The rib at a share of the spine's length, before any flip.
    pub fn rib_at_share(&self, share: f64) -> Rib {
        self.course.rib(share)
    }

    pub fn rib(&self, u: f64) -> Rib {
        let [first, spine, second] = self.course.rib(self.share_at(u));
        if self.flips[1] { [second, spine, first] } else { [first, spine, second] }
    }

    pub fn point(&self, u: f64, v: f64) -> DVec2 {
        across(&self.rib(u), v)
    }

    /// The `u` and `v` of a point within it. A ring has them for any point, with `v` beyond 0 or 1.
    pub fn locate(&self, point: DVec2) -> Option<DVec2> {
        if let Course::Ring { center, inner, outer, turn } = self.course {
            let share = ((point - center).perp().to_angle() / TAU - turn).rem_euclid(1.0);
            let v = (outer - point.distance(center)) / (outer - inner);
            return Some(dvec2(self.flipped(through(&self.stops, 1, share)), if self.flips[1] { 1.0 - v } else { v }));
        }
        self.outline.windows(2).find_map(|pair| {
            let patches = Patch::pair(&pair[0].1, &pair[1].1).into_iter().zip([-0.5, 0.5]);
            let (place, side) = patches.into_iter().find_map(|(patch, side)| Some((patch.find(point)?, side)))?;
            Some(dvec2(pair[0].0 + place.x * (pair[1].0 - pair[0].0), 0.5 + side * place.y))
        })
    }

    /// Rising values of `u` from 0 to 1, between which straight lines follow it closely.
    pub fn knots(&self) -> Vec<f64> {
        self.knots_at(self.course.knots())
    }

    /// The few knots that are enough for cells that may curve. Only rectangles, quadrilaterals and rings have them.
    pub fn arc_knots(&self) -> Option<Vec<f64>> {
        let steps = match &self.course {
            // An arc must stay well inside the ring's width of its chord.
            Course::Ring { inner, outer, .. } => {
                let least = PI * (2.0 * outer / (outer - inner)).sqrt();
                (least.min(1e5) as usize + 1).next_power_of_two().max(ARCS_A_TURN)
            }
            Course::Ribs(Ribs { ribs, .. }) if ribs.len() == 2 => {
                let is_parallel = (ribs[0][2] - ribs[0][0]).angle_to(ribs[1][2] - ribs[1][0]).abs() < 1e-6;
                if is_parallel { 1 } else { 2 * ARCS_A_TURN }
            }
            _ => return None,
        };
        Some(self.knots_at((0..=steps).map(|step| step as f64 / steps as f64).collect()))
    }

    fn knots_at(&self, shares: Vec<f64>) -> Vec<f64> {
        let of_course = shares.into_iter().map(|share| through(&self.stops, 1, share));
        sorted_knots(of_course.chain(self.stops.iter().map(|stop| stop[0])).map(|u| self.flipped(u)).collect())
    }

    pub fn is_closed(&self) -> bool {
        matches!(self.course, Course::Ring { .. })
    }

    pub fn is_polar(&self) -> bool {
        self.is_polar
    }

    /// Whether the boundary at v = 0 or at v = 1 lies against another part of the shape here.
    pub fn is_seam(&self, u: f64, v: usize) -> bool {
        let (share, side) = (self.share_at(u), v ^ usize::from(self.flips[1]));
        match &self.course {
            Course::Ring { .. } => false,
            // Of two laps that touch, the one drawn later closes the gap.
            Course::Spiral { turns, .. } if self.flips[0] => side == 0 && Course::laps(*turns, share) < turns - 1.0,
            Course::Spiral { turns, .. } => side == 1 && Course::laps(*turns, share) > 1.0,
            Course::Ribs(Ribs { seams, .. }) => {
                seams[side].get((share * seams[side].len() as f64) as usize) == Some(&true)
            }
        }
    }

    fn patches(&self) -> impl Iterator<Item = Patch> + '_ {
        self.outline.windows(2).flat_map(|pair| Patch::pair(&pair[0].1, &pair[1].1))
    }

    pub fn area(&self) -> f64 {
        self.patches().map(|patch| patch.area().abs()).sum()
    }

    pub fn has_area(&self) -> bool {
        self.length > 1e-6 && self.area() > 1e-6_f64.max(1e-12 * self.length * self.length)
    }

    /// Whether the point lies in it, or within `slack` of its spine.
    pub fn contains(&self, point: DVec2, slack: f64) -> bool {
        let is_near = |Patch([start, end, ..]): Patch| {
            let share = (point - start).dot(end - start) / start.distance_squared(end);
            start.lerp(end, share.clamp(0.0, 1.0)).distance(point) < slack
        };
        self.bounds.grown(slack).contains(point)
            && self.patches().any(|patch| patch.find(point).is_some() || is_near(patch))
    }
}

/// From exactly 0 to exactly 1, with no two that rounding could confuse.
pub(crate) fn sorted_knots(mut knots: Vec<f64>) -> Vec<f64> {
    const APART: f64 = 1e-7;
    knots.retain(|knot| (APART..1.0 - APART).contains(knot));
    knots.extend([0.0, 1.0]);
    knots.sort_by(f64::total_cmp);
    knots.dedup_by(|next, kept| *next - *kept < APART);
    knots
}
