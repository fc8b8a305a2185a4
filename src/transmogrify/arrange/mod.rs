//! A link that does more than stretch its source: it stands the parts up as bars, lays a band flat, or carries the text.
//!
//! A `Reading` is what was measured of the source. An `Arrangement` lays that out within the destination.

mod bars;
mod labels;
mod placing;
mod profile;
mod reading;
mod stacking;

use std::sync::Arc;

use glam::DVec2;

pub(super) use self::labels::Passenger;
pub(super) use self::placing::MARGIN;
pub(super) use self::reading::Reading;
use self::stacking::Stacking;
use super::strip::Strip;
use crate::marks::Color;
use crate::shape::{Band, Bounds};
use crate::spec::{Animation, Layout, Link};

/// A part of the source on its way to its own place.
pub(super) struct Piece {
    pub strip: Strip,
    /// In place of the picture.
    pub fill: Option<Color>,
}

/// A number of our own. All of it is in canvas pixels.
pub(super) struct Numeral {
    pub text: String,
    pub center: DVec2,
    pub size: f64,
}

impl Numeral {
    fn bounds(&self) -> Bounds {
        Bounds::centered(self.center, DVec2::new(0.66 * self.text.len() as f64, 1.3) * self.size)
    }
}

pub(super) struct Arrangement {
    pub reading: Arc<Reading>,
    pub pieces: Vec<Piece>,
    pub passengers: Vec<Passenger>,
    pub numerals: Vec<Numeral>,
    /// Baselines and ticks.
    pub rules: Vec<[DVec2; 2]>,
    /// Of all of it, once it has landed.
    pub bounds: Bounds,
    /// How bars fly. Their pieces are then only the landed bars.
    stacking: Option<Stacking>,
}

impl Arrangement {
    pub fn new(link: &Link, reading: Arc<Reading>, to: &Arc<Band>) -> Self {
        let (pieces, passengers, numerals, rules) = Default::default();
        let mut own = Self { reading, pieces, passengers, numerals, rules, bounds: to.bounds, stacking: None };
        match link.layout {
            Layout::Bars => own.stand_bars(link, to),
            Layout::Flat => own.lay_flat(link, to),
            _ => {
                let strip = Strip::new(own.reading.source.clone(), to.clone(), link.animation);
                own.pieces.push(Piece { strip, fill: None });
            }
        }
        match link.layout {
            Layout::Unrolled if own.reading.is_whole() => own.add_percent_scale(to),
            Layout::Hung => own.add_length(to),
            _ => {}
        }
        if link.layout != Layout::Bars {
            own.passengers = labels::where_they_land(&own.reading, &own.pieces);
        }
        let around = own.passengers.iter().map(Passenger::bounds).chain(own.numerals.iter().map(Numeral::bounds));
        own.bounds = around.fold(to.bounds, Bounds::union);
        own
    }

    /// All that it passes over in flight.
    pub fn reach(&self) -> Bounds {
        match &self.stacking {
            Some(stacking) => self.bounds.union(stacking.unrolling.reach()),
            None => self.pieces.iter().map(|piece| piece.strip.reach()).fold(self.bounds, Bounds::union),
        }
    }

    /// The shape of a piece on its way to being a bar. `None` once it has landed, and in other layouts.
    pub fn bar_in_flight(&self, piece: usize, time: f64) -> Option<Arc<Band>> {
        self.stacking.as_ref().filter(|_| time < 1.0).map(|stacking| stacking.shape(piece, time).into())
    }

    /// Each column of the source drops straight onto the destination's lower edge.
    fn lay_flat(&mut self, link: &Link, to: &Band) {
        let Some(profile) = &self.reading.profile else { return };
        let [from, to] = [profile.in_place(), profile.within(to)].map(|ribs| Arc::new(Band::of_ribs(ribs, false)));
        let strip = if link.animation == Animation::Auto {
            Strip::all_at_once(from, to)
        } else {
            Strip::new(from, to, link.animation)
        };
        self.pieces.push(Piece { strip, fill: None });
    }

    fn add_percent_scale(&mut self, to: &Band) {
        let size = (to.length / 42.0).min(36.0 * self.reading.texel).max(9.0);
        for percent in (0..=100).step_by(if to.length < 300.0 { 25 } else { 10 }) {
            let [_, spine, edge] = to.rib(f64::from(percent) / 100.0);
            let outward = (edge - spine).normalize_or_zero() * size;
            self.rules.push([edge, edge + 0.45 * outward]);
            self.numerals.push(Numeral { text: format!("{percent}%"), center: edge + 1.2 * outward, size });
        }
    }

    fn add_length(&mut self, to: &Band) {
        let text =
            format!("{} px", crate::layout::count((self.reading.source.length / self.reading.texel).round() as usize));
        let grain = self.reading.pictures.under(self.reading.source.bounds).map_or(1.0, |picture| picture.grain);
        let size = 14.0 * f64::from(grain) * self.reading.texel;
        let onward = (to.point(1.0, 0.5) - to.point(0.99, 0.5)).normalize_or_zero();
        self.numerals.push(Numeral { text, center: to.point(1.0, 0.5) + onward * size, size });
    }
}
