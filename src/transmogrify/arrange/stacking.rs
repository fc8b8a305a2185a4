//! The flight from a source to bars, in three stages in which no part hides another.
//!
//! The source unrolls into one stacked bar. Its parts then slide sideways to their slots, and last drop to the baseline.

use std::sync::Arc;

use glam::DVec2;

use super::Reading;
use crate::shape::{Band, Rib};
use crate::spec::Animation;
use crate::timing::ease;
use crate::transmogrify::strip::Strip;

/// The times at which the three stages start and end.
const STAGES: [f64; 4] = [0.0, 0.52, 0.75, 1.0];
/// The share of its slot that a bar fills.
const BAR: f64 = 0.74;
const RIBS_A_TURN: f64 = 512.0;

pub(super) struct Stacking {
    /// From all the parts together to the stacked bar.
    pub unrolling: Strip,
    /// Each part's first and last `u` in that strip.
    spans: Vec<[f64; 2]>,
    /// Each bar's height, as a share of the destination's.
    heights: Vec<f64>,
    destination: Arc<Band>,
}

/// How far each stage has come at a time from 0 to 1. Not eased.
pub(super) fn stages(time: f64) -> [f64; 3] {
    [0, 1, 2].map(|stage| ((time - STAGES[stage]) / (STAGES[stage + 1] - STAGES[stage])).clamp(0.0, 1.0))
}

/// Evenly spaced values from the first of a span to its last, enough to follow a ring.
fn samples([first, last]: [f64; 2], turns: f64) -> impl Iterator<Item = f64> {
    let steps = (turns * RIBS_A_TURN).ceil().max(8.0) as usize;
    (0..=steps).map(move |step| first + (last - first) * step as f64 / steps as f64)
}

/// The stretch of a source between two values of `u`, which may run past the seam of a ring.
pub(super) fn stretch(source: &Band, span: [f64; 2]) -> Band {
    let wrapped = |u: f64| if source.is_closed() { u.rem_euclid(1.0) } else { u.clamp(0.0, 1.0) };
    let ribs = samples(span, span[1] - span[0]).map(|u| source.rib(wrapped(u)));
    Band::of_ribs(ribs.collect(), source.is_polar())
}

/// An upright bar within a destination. `middle` is a share of its length, and `span` holds shares of its height.
fn bar(destination: &Band, slots: usize, middle: f64, span: [f64; 2], turns: f64) -> Vec<Rib> {
    let across = [-0.5, 0.0, 0.5].map(|side| middle + side * BAR / slots as f64);
    samples(span, turns).map(|height| across.map(|u| destination.point(u, 1.0 - height))).collect()
}

impl Stacking {
    /// `None` if the source has no parts.
    pub fn new(reading: &Reading, destination: &Arc<Band>, animation: Animation) -> Option<Self> {
        let parts = &reading.parts;
        let first = parts.first()?.span[0];
        let last = parts.last()?.span[1];
        let whole = stretch(&reading.source, [first, last]);
        let stack = Band::of_ribs(bar(destination, parts.len(), 0.5, [0.0, 1.0], 1.0), false);
        let is_round = animation == Animation::Auto && reading.source.is_polar();
        let animation = if is_round { Animation::Quadrature } else { animation };
        Some(Self {
            unrolling: Strip::new(whole.into(), stack.into(), animation),
            spans: parts.iter().map(|part| part.span.map(|u| (u - first) / (last - first))).collect(),
            heights: parts.iter().map(|part| part.percent / reading.most_percent()).collect(),
            destination: destination.clone(),
        })
    }

    /// A part's height within the stacked bar, in canvas pixels.
    pub fn stacked_height(&self, part: usize) -> f64 {
        (self.spans[part][1] - self.spans[part][0]) * self.destination.width
    }

    /// The shape of a part at a time from 0 to 1.
    pub fn shape(&self, part: usize, time: f64) -> Band {
        let [unrolled, slid, dropped] = stages(time);
        let [first, last] = self.spans[part];
        if unrolled < 1.0 {
            let Strip { from, to, .. } = &self.unrolling;
            let ribs = self.unrolling.tween().ribs(from, to, samples([first, last], last - first), unrolled);
            return Band::of_ribs(ribs, false);
        }
        let [slid, dropped] = [slid, dropped].map(|progress| f64::from(ease(progress as f32)));
        let slots = self.spans.len();
        let middle = 0.5 + slid * ((part as f64 + 0.5) / slots as f64 - 0.5);
        let span = DVec2::new(first, last).lerp(DVec2::new(0.0, self.heights[part]), dropped);
        Band::of_ribs(bar(&self.destination, slots, middle, span.into(), last - first), false)
    }
}
