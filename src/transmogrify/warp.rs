//! Two shapes cut at the same values of `u`, finely enough that bilinear patches stand for both.

use std::fmt;

use glam::DVec2;

use crate::shape::band::{blend, gap, rib_length, sorted_knots};
use crate::shape::curve::thinned;
use crate::shape::{Band, Patch, Rib};
use crate::spec::Shape;

/// Even a straight shape is cut this often, so that it can bend in flight.
const LEAST_COLUMNS: usize = 64;

/// How far patches may stray from the shapes, in canvas pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tolerance {
    /// In the place that a point is read from.
    pub source: f64,
    /// In the outline of the result.
    pub destination: f64,
}

pub(super) struct Column {
    pub u: f64,
    pub from: Rib,
    pub to: Rib,
}

/// The map between two shapes, for putting marks of your own where a warp has taken the picture.
///
/// ```
/// let warp = vizmorph::Warp::new(&"rect:0,0,400,100".parse()?, &"ring:200,200,100,200".parse()?);
/// // A quarter of the way along the top edge is 3 o'clock on the outer edge.
/// let [x, y] = warp.forward([100.0, 0.0]).unwrap();
/// assert!((x - 400.0).abs() < 0.01 && (y - 200.0).abs() < 0.01);
/// assert_eq!(warp.backward([200.0, 200.0]), None);
/// # Ok::<(), vizmorph::Error>(())
/// ```
pub struct Warp {
    pub(super) columns: Vec<Column>,
}

impl fmt::Debug for Warp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Warp").finish_non_exhaustive()
    }
}

impl Warp {
    /// The map from one shape to another.
    pub fn new(from: &Shape, to: &Shape) -> Self {
        Self::within(&Band::new(from), &Band::new(to), Tolerance { source: 0.02, destination: 0.02 })
    }

    pub(super) fn within(from: &Band, to: &Band, tolerance: Tolerance) -> Self {
        let even = (0..=LEAST_COLUMNS).map(|column| column as f64 / LEAST_COLUMNS as f64);
        let knots = sorted_knots(even.clone().chain(from.knots()).chain(to.knots()).collect());
        let column = |&u: &f64| Column { u, from: from.rib(u), to: to.rib(u) };
        let dense: Vec<Column> = knots.iter().map(column).collect();
        // Where the source is shrunk, a small slip in the destination reads from far away.
        let allowed_in_destination = |at: usize| {
            let (before, here, after) = (&dense[at - 1], &dense[at], &dense[at + 1]);
            let along = before.from[1].distance(after.from[1]) / before.to[1].distance(after.to[1]);
            let shrinking = along.max(rib_length(&here.from) / rib_length(&here.to)).clamp(1e-3, 100.0);
            tolerance.destination.min(2.0 * tolerance.source / shrinking)
        };
        let allowed: Vec<f64> = (1..dense.len() - 1).map(allowed_in_destination).collect();
        let fixed: Vec<usize> = even.map(|u| knots.partition_point(|&knot| knot < u - 2e-7)).collect();
        let kept = thinned(&fixed, |before, sample, after| {
            let (first, here, last) = (&dense[before], &dense[sample], &dense[after]);
            let share = (here.u - first.u) / (last.u - first.u);
            let in_source = gap(&blend(&first.from, &last.from, share), &here.from) / tolerance.source;
            in_source.max(gap(&blend(&first.to, &last.to, share), &here.to) / allowed[sample - 1])
        });
        Self { columns: kept.into_iter().map(|at| Column { ..dense[at] }).collect() }
    }

    /// Each patch of the source with its patch of the destination, in the order that they are drawn.
    pub(super) fn patches(&self) -> impl DoubleEndedIterator<Item = (Patch, Patch)> + '_ {
        self.columns.windows(2).flat_map(|pair| {
            Patch::pair(&pair[0].from, &pair[1].from).into_iter().zip(Patch::pair(&pair[0].to, &pair[1].to))
        })
    }

    /// Where a point of the source is shown. `None` outside the source. Where it crosses itself, the first pass counts.
    pub fn forward(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        self.patches().find_map(|(from, to)| Some(to.at(from.find(DVec2::from(point))?).into()))
    }

    /// Which point of the source is shown here. `None` outside the destination.
    pub fn backward(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        self.patches().rev().find_map(|(from, to)| Some(from.at(to.find(DVec2::from(point))?).into()))
    }
}
