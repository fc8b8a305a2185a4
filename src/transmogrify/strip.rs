//! A warp as the cells that the renderer draws, with what is worked out once for a pair of shapes.

use std::sync::{Arc, OnceLock};

use glam::{DAffine2, DVec2, Vec2, dvec2};

use super::tween::Tween;
use super::warp::{Column, Tolerance, Warp};
use crate::marks::{Flight, Shared, WarpCell};
use crate::shape::band::{across, sorted_knots};
use crate::shape::{Band, Bounds, Patch, Rib};
use crate::spec::Animation;

pub(super) struct Strip {
    pub from: Arc<Band>,
    pub to: Arc<Band>,
    pub animation: Animation,
    /// Chosen only when it is needed, which it is not while a shape is dragged.
    tween: OnceLock<Tween>,
    reach: OnceLock<Bounds>,
    /// With their tolerance, and whether they are for a strip that has landed.
    cells: Option<(Shared<WarpCell>, Tolerance, bool)>,
}

impl Strip {
    pub fn new(from: Arc<Band>, to: Arc<Band>, animation: Animation) -> Self {
        Self { from, to, animation, tween: OnceLock::new(), reach: OnceLock::new(), cells: None }
    }

    /// Every point flies straight, and all set off together. A delay would tilt a band, as if it grew.
    pub fn all_at_once(from: Arc<Band>, to: Arc<Band>) -> Self {
        Self {
            tween: Tween::of_kind(&from, &to, Animation::Delay, 0.0).into(),
            ..Self::new(from, to, Animation::Delay)
        }
    }

    pub fn tween(&self) -> &Tween {
        self.tween.get_or_init(|| Tween::new(&self.from, &self.to, self.animation))
    }

    /// All that it passes over in flight.
    pub fn reach(&self) -> Bounds {
        *self.reach.get_or_init(|| self.tween().reach(&self.from, &self.to, None))
    }

    /// Where a point of it is at a time from 0 to 1.
    pub fn point(&self, u: f64, v: f64, time: f64) -> DVec2 {
        across(&self.tween().ribs(&self.from, &self.to, [u], time)[0], v)
    }

    /// Whether it flies, and takes something of what lies there along.
    pub fn leaves(&self, place: Bounds) -> bool {
        self.animation != Animation::None && self.from.bounds.overlap(place) > 0.0
    }

    /// The cells, and where they are at a time from 0 to 1.
    pub fn at(&mut self, time: f64, tolerance: Tolerance) -> (Shared<WarpCell>, Flight) {
        let is_landed = time >= 1.0 || self.animation == Animation::None;
        let flight = if is_landed { Tween::none().flight(1.0) } else { self.tween().flight(time) };
        let kept = self.cells.take().filter(|&(_, own, was_landed)| own == tolerance && was_landed == is_landed);
        let made = kept.unwrap_or_else(|| (self.cut(tolerance, is_landed), tolerance, is_landed));
        (self.cells.insert(made).0.clone(), flight)
    }

    /// Regular shapes at rest are cut into a few curved cells. A software adapter shades the pixels along every
    /// triangle's edge twice, so slivers are dear.
    fn cut(&self, tolerance: Tolerance, is_landed: bool) -> Shared<WarpCell> {
        let poses = [0.0, 1.0].map(|time| if is_landed { Tween::none().pose(time) } else { self.tween().pose(time) });
        let arcs = self.from.arc_knots().zip(self.to.arc_knots()).filter(|_| is_landed);
        let is_curved = arcs.is_some();
        let column = |u: f64| Column { u, from: self.from.rib(u), to: self.to.rib(u) };
        let columns = match arcs {
            Some((from, to)) => sorted_knots([from, to].concat()).into_iter().map(column).collect(),
            None => Warp::within(&self.from, &self.to, tolerance).columns,
        };
        let hung = |at: &Column| [at.from, at.to, poses[0].hang(at.u, at.from), poses[1].hang(at.u, at.to)];
        let ribs: Vec<[Rib; 4]> = columns.iter().map(hung).collect();
        let cell = |(at, side): (usize, usize)| {
            let u = [columns[at].u, columns[at + 1].u];
            let corners =
                |kind: usize| Patch::pair(&ribs[at][kind], &ribs[at + 1][kind])[side].0.map(|point| point.as_vec2());
            let flags = |band: &Band| {
                let ends = (u32::from(u[0] == 0.0) * WarpCell::STARTS) | (u32::from(u[1] == 1.0) * WarpCell::ENDS);
                (u32::from(!band.is_closed()) * ends)
                    | (u32::from(band.is_seam(u[0].midpoint(u[1]), side)) * WarpCell::SEAM)
            };
            let [from, to, from_on_skeleton, to_on_skeleton] = [0, 1, 2, 3].map(corners);
            let flags = flags(&self.from) | flags(&self.to) << 4;
            let curved =
                is_curved.then(|| curvature([&columns[at], &column(u[0].midpoint(u[1])), &columns[at + 1]], side));
            let (bow, bulge) = curved.flatten().unwrap_or_default();
            WarpCell { from, to, from_on_skeleton, to_on_skeleton, u: u.map(|u| u as f32), flags, bow, bulge }
        };
        (0..columns.len() - 1).flat_map(|at| [(at, 0), (at, 1)]).map(cell).collect()
    }
}

/// The bow and the bulge that take a flat cell through its middle rib.
fn curvature([first, middle, last]: [&Column; 3], side: usize) -> Option<([Vec2; 2], f32)> {
    let (from, to) = (Patch::pair(&first.from, &last.from)[side], Patch::pair(&first.to, &last.to)[side]);
    // Measured short of the boundary, which may be a single point.
    let [(near, on_spine), (far, further)] = [0.0, 0.5].map(|share| {
        let (point, flat) = (middle.to[1].lerp(middle.to[2 * side], share), glam::dvec2(0.5, share));
        // A straight cell may be twisted, and then it has no inverse.
        let place = if to.at(flat).distance(point) < 1e-6 { flat } else { to.locate(point) };
        (place.y, middle.from[1].lerp(middle.from[2 * side], share) - from.at(place))
    });
    let bow = [0.0, 1.0].map(|t| on_spine.lerp(further, (t - near) / (far - near)).as_vec2());
    let (edge, outward) = (middle.to[2 * side], (middle.to[2 * side] - middle.to[1]).normalize_or_zero());
    let bulge = (edge - to.0[2].midpoint(to.0[3])).dot(outward) as f32;
    bow.iter().all(|bow| bow.is_finite()).then_some((bow, bulge))
}

/// Cells that never fly, for a picture in its own place or a wash of colour.
pub(super) fn still(ribs: &[Rib]) -> Shared<WarpCell> {
    let cells = |at: usize| {
        let ends = (u32::from(at == 0) * WarpCell::STARTS) | (u32::from(at + 2 == ribs.len()) * WarpCell::ENDS);
        Patch::pair(&ribs[at], &ribs[at + 1]).map(|patch| {
            let corners = patch.0.map(|point| point.as_vec2());
            WarpCell { from: corners, to: corners, flags: ends, ..bytemuck::Zeroable::zeroed() }
        })
    };
    (0..ribs.len() - 1).flat_map(cells).collect()
}

/// The cells of a box of the canvas, as a motion has carried it.
pub(super) fn carried(Bounds { min, max }: Bounds, motion: DAffine2) -> Shared<WarpCell> {
    let ribs = [min.x, max.x].map(|x| [min.y, min.y.midpoint(max.y), max.y].map(|y| dvec2(x, y)));
    let moved = |corner: Vec2| motion.transform_point2(corner.as_dvec2()).as_vec2();
    still(&ribs).iter().map(|cell| WarpCell { to: cell.to.map(moved), ..*cell }).collect()
}
