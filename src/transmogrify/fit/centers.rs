//! Places that may be the centre of a round chart.
//!
//! Every edge of such a chart is an arc about its centre or a spoke toward it. So each smooth edge votes along itself and
//! along its normal, as in a Hough transform, and a centre is where votes come from all directions. The long straight
//! edges of panels and gridlines cast many votes, but from only two.

use glam::{IVec2, Mat2, Vec2, Vec3};

use super::picture::{Picture, Rgb, apart};

/// The side of a window, in its own pixels.
pub(super) const WINDOW: i32 = 480;
/// The least change of colour across an edge.
const FAINTEST: f32 = 12.0;
/// How nearly the gradients round an edge must be parallel. The strokes of small text are not.
const LEAST_COHERENCE: f32 = 0.8;
const MOST_EDGES: usize = 4000;
/// Votes are counted in cells of so many pixels, for so many directions. More votes from one direction add nothing.
const CELL: f32 = 3.0;
const DIRECTIONS: usize = 18;
const MOST_VOTES: u8 = 9;
const CANDIDATES: usize = 6;

pub(super) struct Edge {
    /// In the picture's pixels.
    pub at: Vec2,
    pub normal: Vec2,
    /// The colours behind it and ahead of it, along the normal.
    pub sides: [Rgb; 2],
}

/// A square of the picture round a tap, with a pixel for each `step` by `step` of the picture's.
pub(super) struct Window {
    corner: IVec2,
    size: IVec2,
    pub step: i32,
    pub edges: Vec<Edge>,
}

/// Sums of five, along rows or along columns.
fn summed(values: &[Vec3], stride: usize) -> Vec<Vec3> {
    let mut sums = vec![Vec3::ZERO; values.len()];
    for index in 2 * stride..values.len().saturating_sub(2 * stride) {
        sums[index] = (0..5).map(|tap| values[index + tap * stride - 2 * stride]).sum();
    }
    sums
}

impl Window {
    pub fn new(picture: &Picture, tap: Vec2, step: i32) -> Self {
        let span = picture.size.min(IVec2::splat(WINDOW * step));
        let corner = (tap.as_ivec2() - span / 2).clamp(IVec2::ZERO, picture.size - span);
        let mut window = Self { corner, size: span / step, step, edges: Vec::new() };
        if window.size.min_element() > 12 {
            window.edges = window.find_edges(picture);
        }
        window
    }

    fn pixels(&self, picture: &Picture) -> Vec<Rgb> {
        let taps = self.step.min(3);
        let pixel = |index: i32| {
            let first = self.corner + IVec2::new(index % self.size.x, index / self.size.x) * self.step;
            let offset = |tap: i32| (2 * tap + 1) * self.step / (2 * taps);
            let tap = |tap: i32| picture.pixel(first.x + offset(tap % taps), first.y + offset(tap / taps));
            (0..taps * taps).map(tap).sum::<Rgb>() / (taps * taps) as f32
        };
        (0..self.size.element_product()).map(pixel).collect()
    }

    /// Their directions come from the structure tensor, which needs no choice among the colour channels.
    fn find_edges(&self, picture: &Picture) -> Vec<Edge> {
        let (pixels, width) = (self.pixels(picture), self.size.x as usize);
        let mut tensors = vec![Vec3::ZERO; pixels.len()];
        for (index, tensor) in tensors.iter_mut().enumerate().take(pixels.len() - width - 1).skip(width + 1) {
            // Scharr's weights, which favour no direction.
            let slope = |along: usize, across: usize| {
                let step = |at: usize| pixels[at + along] - pixels[at - along];
                (step(index) * 10.0 + (step(index - across) + step(index + across)) * 3.0) / 16.0
            };
            let (x, y) = (slope(1, width), slope(width, 1));
            *tensor = Vec3::new(x.dot(x), y.dot(y), x.dot(y));
        }
        let smooth = summed(&summed(&tensors, 1), width);
        let strength = |index: usize| tensors[index].x + tensors[index].y;
        let edge = |(x, y): (usize, usize)| {
            let index = y * width + x;
            let Vec3 { x: xx, y: yy, z: xy } = smooth[index];
            let across = if xx > yy { 1 } else { width };
            let own = strength(index);
            let is_ridge =
                own > FAINTEST * FAINTEST && own >= strength(index - across) && own > strength(index + across);
            if !is_ridge || (xx - yy).hypot(2.0 * xy) < LEAST_COHERENCE * (xx + yy) {
                return None;
            }
            let normal = Vec2::from_angle((2.0 * xy).atan2(xx - yy) / 2.0);
            let at = Vec2::new(x as f32, y as f32) + 0.5;
            let sides = [-2.5, 2.5]
                .map(|by| (at + normal * by).as_uvec2())
                .map(|own| pixels[own.y as usize * width + own.x as usize]);
            Some(Edge { at: self.corner.as_vec2() + at * self.step as f32, normal, sides })
        };
        let inside = (4..self.size.y as usize - 4).flat_map(|y| (4..width - 4).map(move |x| (x, y)));
        let edges = Vec::from_iter(inside.filter_map(edge));
        let every = edges.len() / MOST_EDGES + 1;
        edges.into_iter().step_by(every).collect()
    }

    /// For each cell, from how many directions it has votes.
    fn scores(&self, cells: IVec2) -> Vec<f32> {
        let mut votes = vec![[0_u8; DIRECTIONS]; cells.element_product() as usize];
        for edge in &self.edges {
            let start = (edge.at - self.corner.as_vec2()) / (self.step as f32 * CELL);
            for direction in [edge.normal, edge.normal.perp()] {
                let turns = direction.to_angle().rem_euclid(std::f32::consts::PI) / std::f32::consts::PI;
                let bin = (turns * DIRECTIONS as f32 + 0.5) as usize % DIRECTIONS;
                let stride = direction / direction.abs().max_element();
                for stride in [stride, -stride] {
                    let mut at = start + 3.0 * stride;
                    while at.cmpge(Vec2::ZERO).all() && at.cmplt(cells.as_vec2()).all() {
                        let count = &mut votes[at.y as usize * cells.x as usize + at.x as usize][bin];
                        *count = MOST_VOTES.min(*count + 1);
                        at += stride;
                    }
                }
            }
        }
        votes.iter().map(|counts| counts.iter().map(|&count| f32::from(count).sqrt()).sum()).collect()
    }

    /// The likeliest first.
    pub fn centers(&self) -> Vec<Vec2> {
        let cells = (self.size.as_vec2() / CELL).ceil().as_ivec2();
        let mut scores = if self.edges.len() < 20 { Vec::new() } else { self.scores(cells) };
        let cell_of = |index: usize| IVec2::new(index as i32 % cells.x, index as i32 / cells.x);
        let best = |_| {
            let best =
                (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).filter(|&own| scores[own] > 10.0)?;
            let is_near = |index: usize| (cell_of(index) - cell_of(best)).abs().max_element() < 6;
            (0..scores.len()).filter(|&index| is_near(index)).for_each(|index| scores[index] = 0.0);
            Some(self.refined(self.corner.as_vec2() + (cell_of(best).as_vec2() + 0.5) * CELL * self.step as f32))
        };
        (0..CANDIDATES).map_while(best).collect()
    }

    /// The point nearest to the lines of the edges that vote near it, by least squares.
    fn refined(&self, mut center: Vec2) -> Vec2 {
        for gate in [6.0, 4.0, 3.0, 2.0, 2.0] {
            let (mut matrix, mut pull) = (Mat2::IDENTITY * 1e-3, Vec2::ZERO);
            for edge in &self.edges {
                let offset = (edge.at - center) / self.step as f32;
                // A far edge points less exactly.
                let slack = gate + 0.02 * offset.length();
                for across in [edge.normal, edge.normal.perp()] {
                    let miss = offset.dot(across);
                    let weight = ((1.0 - (miss / slack).powi(2)).max(0.0) / slack).powi(2);
                    matrix += Mat2::from_cols(across * across.x, across * across.y) * weight;
                    pull += across * miss * weight;
                }
            }
            center += matrix.inverse() * pull * self.step as f32;
        }
        center
    }

    /// The share of the edges between two radii that are arcs about a centre or spokes toward it. By chance it is a fifth.
    pub fn share_of_polar_edges(&self, center: Vec2, radii: std::ops::Range<f32>) -> f32 {
        let within = || self.edges.iter().filter(|edge| radii.contains(&edge.at.distance(center)));
        let is_polar =
            |edge: &&Edge| !(0.15..0.988).contains(&(edge.at - center).normalize_or_zero().dot(edge.normal).abs());
        within().filter(is_polar).count() as f32 / within().count().max(60) as f32
    }

    /// The colour just outside each edge that is an arc about a centre.
    pub fn outsides_of_arcs(&self, center: Vec2) -> Vec<Rgb> {
        let outside = |edge: &Edge| {
            let outward = (edge.at - center).normalize_or_zero().dot(edge.normal);
            let is_arc = outward.abs() > 0.998 && apart(edge.sides[0], edge.sides[1]) > FAINTEST;
            is_arc.then(|| edge.sides[usize::from(outward > 0.0)])
        };
        self.edges.iter().filter_map(outside).collect()
    }
}
