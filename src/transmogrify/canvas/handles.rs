//! The handles of a shape: where they are, and what dragging one does.

use std::f64::consts::TAU;

use glam::{DAffine2, DVec2, Vec2, dvec2};

use super::Canvas;
use super::camera::Camera;
use crate::shape::band::{hand, rect_corners};
use crate::shape::curve::{distances, length, resampled, simplified};
use crate::shape::{Band, Form, MOST_TURNS, points_of};
use crate::spec::{Layout, Link, Shape};

/// The stops of a shape that has none of its own.
const EVEN_STOPS: [[f64; 2]; 4] = [[0.2; 2], [0.4; 2], [0.6; 2], [0.8; 2]];
/// In points: a shorter spine has no room for stops, and the grips lie this far outside the corners.
const LEAST_SPINE: f64 = 220.0;
const STANDOFF: f64 = 22.0;
/// The radius of a grip, in points.
pub(super) const GRIP: f32 = 13.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Handle {
    /// A corner, a radius, an end of a trace, or a point of a curve.
    Point(usize),
    Width,
    /// Slides along the spine, and takes its part of the picture with it.
    Stop(usize),
    /// Moves the shape, and never links it.
    Grip,
    /// Turns and scales it about its middle, as two fingers do.
    Turn,
}

/// The motion that takes one pair of points to another, with no shear.
pub(super) fn similarity(from: [DVec2; 2], to: [DVec2; 2]) -> DAffine2 {
    let (before, after) = (from[1] - from[0], to[1] - to[0]);
    let axis = dvec2(before.dot(after), before.perp_dot(after)) / before.length_squared();
    let axis = if axis.is_finite() && axis != DVec2::ZERO { axis } else { DVec2::X };
    DAffine2::from_cols(axis, axis.perp(), to[0].midpoint(to[1]) - axis.rotate(from[0].midpoint(from[1])))
}

fn stops(shape: &Shape) -> &[[f64; 2]] {
    if shape.stops.is_empty() { &EVEN_STOPS } else { &shape.stops }
}

fn control_points(form: &Form) -> Vec<DVec2> {
    let ends = |line: &[DVec2]| vec![line[0], line[line.len() - 1]];
    match *form {
        Form::Rect { corner, size, turn } => rect_corners(corner, size, turn).to_vec(),
        Form::Quad(corners) => corners.to_vec(),
        Form::Ring { center, inner, outer, turn } => {
            [outer, inner].map(|radius| center + hand(turn / 360.0) * radius).to_vec()
        }
        Form::Spiral { center, radius, turns, turn } => vec![center + hand(turn / 360.0 + turns) * radius],
        Form::Trace { ref points, .. } => ends(points),
        Form::Double([ref first, ref second]) => [ends(first), ends(second)].concat(),
        Form::Bezier { ref path, .. } => Form::path_points(path),
    }
}

impl Canvas {
    /// In the order that they are drawn.
    pub(super) fn handles(&self, index: usize, camera: Camera) -> Vec<(Handle, DVec2)> {
        let (shape, band) = (&self.doc.shapes[index], self.geometry.band(index));
        let around = band.bounds.grown(STANDOFF / camera.zoom);
        let in_view = |place: DVec2| camera.kept_in_view(camera.to_screen(place), Vec2::splat(GRIP));
        let [mut grip, mut turn] = [around.min, dvec2(around.max.x, around.min.y)].map(in_view);
        // Both may have been pushed to the same side.
        if turn.x - grip.x < 3.0 * GRIP {
            let middle = camera.kept_in_view(grip.midpoint(turn), Vec2::new(2.5, 1.0) * GRIP);
            (grip, turn) = (middle - Vec2::X * 1.5 * GRIP, middle + Vec2::X * 1.5 * GRIP);
        }
        let mut handles = vec![(Handle::Grip, camera.to_canvas(grip)), (Handle::Turn, camera.to_canvas(turn))];
        let is_measured = |link: &Link| link.layout != Layout::Stretched && [link.from, link.to].contains(&index);
        if band.length * camera.zoom > LEAST_SPINE && !self.doc.links.iter().any(is_measured) {
            let places = stops(shape).iter().map(|stop| band.rib_at_share(stop[1])[1]);
            handles.extend((0..).map(Handle::Stop).zip(places));
        }
        handles.extend((0..).map(Handle::Point).zip(control_points(&shape.form)));
        if let Form::Trace { width, .. } | Form::Bezier { width, .. } = shape.form {
            let [edge, spine, _] = band.rib_at_share(0.0);
            // It keeps clear of the end's own handle.
            let reach = (width / 2.0).max(18.0 / camera.zoom);
            handles.push((Handle::Width, spine + (edge - spine).normalize_or_zero() * reach));
        }
        handles
    }
}

/// The shape after one of its handles has gone from one place to another. It may have no area.
pub(super) fn dragged(shape: &Shape, handle: Handle, from: DVec2, to: DVec2) -> Shape {
    let mut edited = shape.clone();
    match (handle, &mut edited.form) {
        (Handle::Grip, _) => return shape.shifted(to - from),
        (Handle::Turn, _) => {
            let center = Band::new(shape).bounds.center();
            return shape.moved(similarity([2.0 * center - from, from], [2.0 * center - to, to]));
        }
        (Handle::Stop(at), _) => edited.stops = slid(shape, at, to),
        (Handle::Width, Form::Trace { width, .. } | Form::Bezier { width, .. }) => {
            let [edge, spine, _] = Band::new(shape).rib_at_share(0.0);
            *width = (*width + 2.0 * (to - from).dot((edge - spine).normalize_or_zero())).abs();
        }
        (Handle::Width, _) => {}
        (Handle::Point(at), form) => move_point(form, at, to),
    }
    edited
}

/// The stops, with one of them as near to `point` as its neighbours allow.
fn slid(shape: &Shape, at: usize, point: DVec2) -> Vec<[f64; 2]> {
    const PLACES: usize = 400;
    let (band, mut stops) = (Band::new(shape), stops(shape).to_vec());
    let low = at.checked_sub(1).map_or(0.0, |before| stops[before][1]);
    let high = stops.get(at + 1).map_or(1.0, |after| after[1]);
    let shares = (PLACES / 40..=PLACES - PLACES / 40).map(|place| low + (high - low) * place as f64 / PLACES as f64);
    let distance = |share: &f64| band.rib_at_share(*share)[1].distance(point);
    stops[at][1] = shares.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(stops[at][1]);
    stops
}

fn move_point(form: &mut Form, at: usize, to: DVec2) {
    let points = control_points(form);
    let by = to - points[at];
    match form {
        Form::Rect { corner, size, turn } => {
            let opposite = points[(at + 2) % 4];
            *size = DVec2::from_angle(-turn.to_radians()).rotate(to - opposite).abs();
            *corner = to.midpoint(opposite) - *size / 2.0;
        }
        Form::Quad(corners) => corners[at] = to,
        Form::Ring { center, outer, .. } if at == 0 => *outer = to.distance(*center),
        Form::Ring { center, inner, outer, turn } => {
            *inner = (to - *center).dot(hand(*turn / 360.0)).clamp(0.0, 0.98 * *outer);
        }
        Form::Spiral { center, radius, turns, .. } => {
            *turns = (*turns + (points[0] - *center).angle_to(to - *center) / TAU).clamp(0.25, MOST_TURNS);
            *radius = to.distance(*center);
        }
        Form::Trace { points, .. } => [*points] = pulled([points.clone()], 0, at == 1, by),
        Form::Double(sides) => *sides = pulled(sides.clone(), at / 2, at % 2 == 1, by),
        Form::Bezier { path, .. } => {
            // A point on the curve takes its two control points along.
            let mut places = Vec::new();
            for step in path.elements_mut() {
                let points = points_of(step);
                let count = points.len();
                places.extend(points.into_iter().enumerate().map(|(index, point)| (point, index + 1 == count)));
            }
            let is_on_curve = places[at].1;
            for (index, (point, is_other_on_curve)) in places.into_iter().enumerate() {
                if index == at || (is_on_curve && !is_other_on_curve && index.abs_diff(at) == 1) {
                    *point += kurbo::Vec2::new(by.x, by.y);
                }
            }
        }
    }
}

/// Moves an end of one line, and the quarter of the line next to it less and less.
fn pulled<const N: usize>(mut lines: [Vec<DVec2>; N], line: usize, is_last: bool, by: DVec2) -> [Vec<DVec2>; N] {
    const STEPS: usize = 1000;
    // Points must be close together to bend, and the two sides of a double trace must stay matched.
    for points in &mut lines {
        let at_moment = |step| crate::shape::curve::at_index(points, (step * (points.len() - 1)) as f64 / STEPS as f64);
        *points = if N == 1 { resampled(points, STEPS) } else { (0..=STEPS).map(at_moment).collect() };
    }
    let (along, total) = (distances(&lines[line]), length(&lines[line]).max(1e-9));
    for (point, distance) in lines[line].iter_mut().zip(along) {
        let from_end = if is_last { total - distance } else { distance } / total;
        *point += by * (1.0 - 4.0 * from_end).max(0.0).powi(2);
    }
    simplified(lines, total / 5000.0)
}
