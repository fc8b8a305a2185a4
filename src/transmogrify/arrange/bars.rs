//! The parts of a source as bars on one baseline, each with its share over it and its labels under it.

use std::sync::Arc;

use glam::{DVec2, dvec2};

use super::labels::{Passenger, of_parts};
use super::{Arrangement, Numeral, Piece};
use crate::shape::Band;
use crate::spec::{Animation, Labels, Link};
use crate::transmogrify::strip::Strip;

/// The share of its slot that a bar fills, and that a label may.
const BAR: f64 = 0.74;
pub(super) const LABEL: f64 = 0.82;
/// A label that would have to shrink further stands on its end.
const LEAST_SCALE: f64 = 0.6;
const RIBS_A_TURN: f64 = 512.0;

impl Arrangement {
    pub(super) fn stand_bars(&mut self, link: &Link, to: &Band) {
        let reading = self.reading.clone();
        let (source, count) = (&reading.source, reading.parts.len() as f64);
        let slot = to.length / count;
        let size = (0.3 * slot).min(0.075 * to.width).max(6.0);
        let is_round = link.animation == Animation::Auto && source.is_polar();
        let animation = if is_round { Animation::Quadrature } else { link.animation };
        let labels = of_parts(&reading);
        let widest = labels.iter().flatten().map(|(_, sprite)| sprite.size.x).fold(1e-9, f64::max);
        let tallest = labels.iter().filter_map(|own| own.first()).map(|(_, sprite)| sprite.size.y).fold(0.0, f64::max);
        let stands = LABEL * slot / widest < LEAST_SCALE;
        let scale = if stands { 1.0 } else { (LABEL * slot / widest).min(1.0) };
        for (index, (part, labels)) in reading.parts.iter().zip(labels).enumerate() {
            let [first, last] = part.span;
            let steps = ((last - first) * RIBS_A_TURN).ceil().max(8.0) as usize;
            let shares = || (0..=steps).map(|step| step as f64 / steps as f64);
            let wrapped = |u: f64| if source.is_closed() { u.rem_euclid(1.0) } else { u.clamp(0.0, 1.0) };
            let in_place = shares().map(|share| source.rib(wrapped(first + share * (last - first))));
            let height = part.percent / reading.most_percent();
            let across = [-0.5, 0.0, 0.5].map(|side| (index as f64 + 0.5 + side * BAR) / count);
            let upright = shares().map(|share| across.map(|u| to.point(u, 1.0 - share * height)));
            let from = Arc::new(Band::of_ribs(in_place.collect(), source.is_polar()));
            let bar = Arc::new(Band::of_ribs(upright.collect(), false));

            let [foot, head] = [0.0, 1.0].map(|u| bar.point(u, 0.5));
            let up = (head - foot).normalize_or(DVec2::NEG_Y);
            if reading.is_filled {
                let text =
                    if part.percent < 0.95 { format!("{:.1}%", part.percent) } else { format!("{:.0}%", part.percent) };
                self.numerals.push(Numeral { text, center: head + up * 0.85 * size, size });
            }
            // A first line with no tall letter keeps to the baseline of the others.
            let short = labels.first().map_or(0.0, |(_, sprite)| tallest - sprite.size.y);
            let mut depth = 0.6 * size + if !stands && short < 0.35 * tallest { scale * short } else { 0.0 };
            for (label, sprite) in labels {
                let tall = scale * if stands { sprite.size.x } else { sprite.size.y };
                let landing = foot - up * (depth + tall / 2.0);
                let seat = from.locate(sprite.center).unwrap_or(dvec2(0.5, 0.0));
                let passenger = Passenger::new(label, sprite, index, seat, landing);
                self.passengers.push(Passenger { scale, stands, is_inked: true, ..passenger });
                depth += tall + 0.35 * scale * sprite.size.y;
            }
            let fill = (link.labels == Labels::Level).then_some(part.color);
            self.pieces.push(Piece { strip: Strip::new(from, bar, animation), fill });
        }
        let baseline = Vec::from_iter(to.outline.iter().map(|(_, rib)| rib[2]));
        self.rules.extend(baseline.windows(2).map(|pair| [pair[0], pair[1]]));
    }
}
