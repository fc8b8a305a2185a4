//! Takes lines and regions through a warp.
//!
//! Each is clipped to every patch of the source, where the map is smooth and has one value, and the pieces are then
//! joined again. So a region that leaves the source is cut off, one across a ring's seam parts in two, and one under
//! a trace that crosses itself appears twice.

use std::collections::BTreeMap;

use glam::{DAffine2, DMat2, DVec2, dvec2};

use crate::shape::curve::thinned;
use crate::shape::{Band, Bounds, Patch};
use crate::transmogrify::warp::{Tolerance, Warp};

/// How far a written line may stray, in pixels.
const TOLERANCE: f64 = 0.05;

struct Cell {
    from: Patch,
    to: Patch,
    bounds: Bounds,
    /// Its column, and -1 or 1 for its side of the spine.
    place: DVec2,
}

pub(super) struct Cutter {
    cells: Vec<Cell>,
}

/// Names a point by where it lies in the whole strip, so that two cells agree on it.
type Key = [i64; 2];
/// Where it leads, its cell, and its two ends in the source.
type Edge<'a> = (Key, &'a Cell, [DVec2; 2]);

impl Cell {
    /// For each side, a point on it and the way in.
    fn sides(&self) -> [(DVec2, DVec2); 4] {
        let [a, b, c, d] = self.from.0;
        [(a, b), (b, d), (d, c), (c, a)]
            .map(|(start, end)| (start, (end - start).perp().normalize_or_zero() * self.from.area().signum()))
    }

    fn map(&self, point: DVec2) -> DVec2 {
        self.to.at(self.from.locate_within(point))
    }

    fn key(&self, point: DVec2) -> Key {
        let place = self.from.locate_within(point);
        (dvec2(self.place.x + place.x, self.place.y * place.y) * 131_072.0).round().as_i64vec2().into()
    }

    /// Adds the image of a segment, all but its start.
    fn follow(&self, start: DVec2, end: DVec2, depth: u32, line: &mut Vec<DVec2>) {
        let (first, last) = (self.map(start), self.map(end));
        if depth < 10 && off_segment(self.map(start.midpoint(end)), first, last) > TOLERANCE {
            self.follow(start, start.midpoint(end), depth + 1, line);
            self.follow(start.midpoint(end), end, depth + 1, line);
        } else {
            line.push(last);
        }
    }

    /// Sutherland-Hodgman.
    fn clip(&self, polygon: &[DVec2]) -> Vec<DVec2> {
        self.sides().iter().fold(polygon.to_vec(), |polygon, &(on, inward)| {
            let mut kept = Vec::new();
            for (&start, &end) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                let depths = [start, end].map(|point| (point - on).dot(inward));
                kept.extend((depths[0] >= 0.0).then_some(start));
                let crosses = depths[0] * depths[1] < 0.0;
                kept.extend(crosses.then(|| start.lerp(end, depths[0] / (depths[0] - depths[1]))));
            }
            kept
        })
    }

    /// The shares of a segment between which it is inside. One that runs along a side is.
    fn span(&self, start: DVec2, end: DVec2) -> Option<[f64; 2]> {
        let mut span = [0.0_f64, 1.0];
        for (on, inward) in self.sides() {
            let depths = [start, end].map(|point| (point - on).dot(inward) + 1e-7);
            match depths.map(|depth| depth < 0.0) {
                [true, true] => return None,
                [true, false] => span[0] = span[0].max(depths[0] / (depths[0] - depths[1])),
                [false, true] => span[1] = span[1].min(depths[0] / (depths[0] - depths[1])),
                [false, false] => {}
            }
        }
        ((span[1] - span[0]) * start.distance(end) > 1e-5 || span == [0.0, 1.0]).then_some(span)
    }

    /// The affine map that matches it at a place.
    fn tangent(&self, place: DVec2) -> DAffine2 {
        let slopes = |patch: &Patch| {
            let [along, across] = [DVec2::X, DVec2::Y].map(|step| patch.at(place + step) - patch.at(place));
            DMat2::from_cols(along, across)
        };
        let linear = slopes(&self.to) * slopes(&self.from).inverse();
        DAffine2::from_mat2_translation(linear, self.to.at(place) - linear * self.from.at(place))
    }
}

fn off_segment(point: DVec2, start: DVec2, end: DVec2) -> f64 {
    let share = (point - start).dot(end - start) / start.distance_squared(end).max(1e-18);
    start.lerp(end, share.clamp(0.0, 1.0)).distance(point)
}

fn simplified(line: Vec<DVec2>) -> Vec<DVec2> {
    let error = |before: usize, at: usize, after: usize| off_segment(line[at], line[before], line[after]) / TOLERANCE;
    thinned(&[0, line.len() - 1], error).into_iter().map(|at| line[at]).collect()
}

impl Cutter {
    pub fn new(from: &Band, to: &Band) -> Self {
        let warp = Warp::within(from, to, Tolerance { source: TOLERANCE, destination: TOLERANCE });
        let cell = |(at, (from, to)): (usize, (Patch, Patch))| {
            // The centre of a circle is every u at once, so cells stop just short of it.
            let reach = if from.0[2].distance(from.0[3]) < 1e-6 { 1.0 - 1e-4 } else { 1.0 };
            let [from, to] = [from, to]
                .map(|patch| Patch([patch.0[0], patch.0[1], patch.at(dvec2(0.0, reach)), patch.at(dvec2(1.0, reach))]));
            let place = dvec2((at / 2) as f64, if at % 2 == 0 { -1.0 } else { 1.0 });
            Cell { from, to, bounds: from.bounds().grown(1e-6), place }
        };
        Self { cells: warp.patches().enumerate().map(cell).filter(|cell| cell.from.area() != 0.0).collect() }
    }

    fn cells_near(&self, line: &[DVec2]) -> impl Iterator<Item = &Cell> {
        let bounds = Bounds::around(line.iter().copied());
        self.cells.iter().filter(move |cell| cell.bounds.touches(bounds))
    }

    /// The outlines of the warped region. Edges that two pieces share cancel, so that no hairline shows between them.
    pub fn fill(&self, polygons: &[Vec<DVec2>]) -> Vec<Vec<DVec2>> {
        let mut edges: BTreeMap<Key, Vec<Edge>> = BTreeMap::new();
        for (polygon, cell) in
            polygons.iter().flat_map(|polygon| self.cells_near(polygon).map(move |cell| (polygon, cell)))
        {
            let piece: Vec<(Key, DVec2)> =
                cell.clip(polygon).into_iter().map(|point| (cell.key(point), point)).collect();
            for (start, end) in piece.iter().zip(piece.iter().cycle().skip(1)).filter(|(start, end)| start.0 != end.0) {
                let opposites = edges.entry(end.0).or_default();
                match opposites.iter().position(|edge| edge.0 == start.0) {
                    Some(at) => drop(opposites.swap_remove(at)),
                    None => edges.entry(start.0).or_default().push((end.0, cell, [start.1, end.1])),
                }
            }
        }
        // As many edges leave each point as reach it, so every walk comes home.
        let mut outlines = Vec::new();
        for first in edges.keys().copied().collect::<Vec<_>>() {
            let (mut at, mut outline) = (first, Vec::new());
            while let Some((next, cell, [start, end])) = edges.get_mut(&at).and_then(Vec::pop) {
                if outline.is_empty() {
                    outline.push(cell.map(start));
                }
                cell.follow(start, end, 0, &mut outline);
                at = next;
            }
            outlines.extend((outline.len() > 2).then(|| simplified(outline)).filter(|outline| outline.len() > 3));
        }
        outlines
    }

    /// The warped lines.
    pub fn stroke(&self, lines: &[Vec<DVec2>]) -> Vec<Vec<DVec2>> {
        let mut warped = Vec::new();
        for line in lines {
            let near: Vec<&Cell> = self.cells_near(line).collect();
            let mut runs: Vec<Vec<DVec2>> = Vec::new();
            for pair in line.windows(2) {
                let bounds = Bounds::around(pair.iter().copied());
                let touched = near.iter().filter(|cell| cell.bounds.touches(bounds));
                let mut pieces: Vec<_> =
                    touched.filter_map(|cell| Some((cell, cell.span(pair[0], pair[1])?))).collect();
                pieces.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
                let mut drawn: Vec<[DVec2; 2]> = Vec::new();
                for (cell, span) in pieces {
                    let [start, end] = span.map(|share| pair[0].lerp(pair[1], share));
                    let ends = [start, end].map(|point| cell.map(point));
                    let meet = |a: DVec2, b: DVec2| a.distance(b) < TOLERANCE;
                    // A line along the border of two cells is in both.
                    if drawn.iter().rev().take(4).any(|other| meet(other[0], ends[0]) && meet(other[1], ends[1])) {
                        continue;
                    }
                    drawn.push(ends);
                    let run = runs.iter().rposition(|run| meet(run[run.len() - 1], ends[0])).unwrap_or_else(|| {
                        runs.push(vec![ends[0]]);
                        runs.len() - 1
                    });
                    cell.follow(start, end, 0, &mut runs[run]);
                }
            }
            warped.extend(runs.into_iter().map(simplified));
        }
        warped
    }

    /// The affine map that matches the warp at a point, for each time that the source passes over it.
    pub fn tangents(&self, point: DVec2) -> Vec<DAffine2> {
        let mut found: Vec<DAffine2> =
            self.cells.iter().filter_map(|cell| Some(cell.tangent(cell.from.find(point)?))).collect();
        found.retain(DAffine2::is_finite);
        found.dedup_by(|a, b| a.transform_point2(point).distance(b.transform_point2(point)) < 1.0);
        found
    }

    /// The same for any point, taken from the nearest part of the source if it lies outside.
    pub fn nearest_tangent(&self, point: DVec2) -> DAffine2 {
        let distance = |cell: &&Cell| cell.bounds.center().distance_squared(point);
        let nearest = || self.cells.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let of_nearest = || nearest().map(|cell| cell.tangent(DVec2::splat(0.5)));
        self.tangents(point).first().copied().or_else(of_nearest).unwrap_or_default()
    }
}
