//! A warp as the cells that the renderer draws, with what is worked out once for a pair of shapes.

use std::sync::{Arc, OnceLock};

use super::patch::Patch;
use super::tween::Tween;
use super::warp::{Tolerance, Warp};
use super::{Band, Bounds, Rib};
use crate::marks::{Flight, Shared, WarpCell};
use crate::spec::Animation;

pub(super) struct Strip {
    pub from: Arc<Band>,
    pub to: Arc<Band>,
    pub animation: Animation,
    /// Chosen only when it is needed, which it is not while a shape is dragged.
    tween: OnceLock<Tween>,
    reach: OnceLock<Bounds>,
    /// With their tolerance, and whether they are hung on the tween's skeleton.
    cells: Option<(Shared<WarpCell>, Tolerance, bool)>,
}

impl Strip {
    pub fn new(from: Arc<Band>, to: Arc<Band>, animation: Animation) -> Self {
        Self { from, to, animation, tween: OnceLock::new(), reach: OnceLock::new(), cells: None }
    }

    pub fn tween(&self) -> &Tween {
        self.tween.get_or_init(|| Tween::new(&self.from, &self.to, self.animation))
    }

    /// All that it passes over in flight.
    pub fn reach(&self) -> Bounds {
        *self.reach.get_or_init(|| self.tween().reach(&self.from, &self.to, None))
    }

    /// Whether it flies, and takes something of what lies there along.
    pub fn leaves(&self, place: Bounds) -> bool {
        self.animation != Animation::None && self.from.bounds.overlap(place) > 0.0
    }

    /// The cells, and where they are at a time from 0 to 1.
    pub fn at(&mut self, time: f64, tolerance: Tolerance) -> (Shared<WarpCell>, Flight) {
        let is_landed = time >= 1.0 || self.animation == Animation::None;
        let flight = if is_landed { Tween::none().flight(1.0) } else { self.tween().flight(time) };
        let kept = self.cells.take().filter(|&(_, own, is_hung)| own == tolerance && (is_hung || is_landed));
        let made =
            kept.unwrap_or_else(|| (self.cut(tolerance, self.tween.get()), tolerance, self.tween.get().is_some()));
        (self.cells.insert(made).0.clone(), flight)
    }

    fn cut(&self, tolerance: Tolerance, tween: Option<&Tween>) -> Shared<WarpCell> {
        let poses = [0.0, 1.0].map(|time| tween.unwrap_or(&Tween::none()).pose(time));
        let columns = Warp::within(&self.from, &self.to, tolerance).columns;
        let ribs: Vec<[Rib; 4]> = columns
            .iter()
            .map(|at| [at.from, at.to, poses[0].hang(at.u, at.from), poses[1].hang(at.u, at.to)])
            .collect();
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
            WarpCell { from, to, from_on_skeleton, to_on_skeleton, u: u.map(|u| u as f32), flags }
        };
        (0..columns.len() - 1).flat_map(|at| [(at, 0), (at, 1)]).map(cell).collect()
    }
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
