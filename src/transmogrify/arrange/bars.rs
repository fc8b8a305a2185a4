//! The parts of a source as bars on one baseline, each with its share over it and its labels under it.

use std::sync::Arc;

use glam::{DVec2, dvec2};

use super::labels::{Passenger, Seat, of_parts};
use super::stacking::{Stacking, stretch};
use super::{Arrangement, Numeral, Piece};
use crate::shape::Band;
use crate::spec::{Animation, Labels, Link};
use crate::transmogrify::strip::Strip;

/// The share of its slot that a label may fill.
pub(super) const LABEL: f64 = 0.82;
/// A label that would have to shrink further stands on its end.
const LEAST_SCALE: f64 = 0.6;
/// The height of a line of labels in flight, relative to its ink.
const LINE: f64 = 1.2;

impl Arrangement {
    pub(super) fn stand_bars(&mut self, link: &Link, to: &Arc<Band>) {
        let reading = self.reading.clone();
        let Some(stacking) = Stacking::new(&reading, to, link.animation) else { return };
        let (source, count) = (&reading.source, reading.parts.len() as f64);
        let slot = to.length / count;
        let size = (0.3 * slot).min(0.075 * to.width).max(6.0);
        let labels = of_parts(&reading);
        let widest = labels.iter().flatten().map(|(_, sprite)| sprite.size.x).fold(1e-9, f64::max);
        let tallest = labels.iter().filter_map(|own| own.first()).map(|(_, sprite)| sprite.size.y).fold(0.0, f64::max);
        let stands = LABEL * slot / widest < LEAST_SCALE;
        let scale = if stands { 1.0 } else { (LABEL * slot / widest).min(1.0) };
        for (index, (part, labels)) in reading.parts.iter().zip(labels).enumerate() {
            let from = Arc::new(stretch(source, part.span));
            let bar = Arc::new(stacking.shape(index, 1.0));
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
            let block_height: f64 = labels.iter().map(|(_, sprite)| LINE * sprite.size.y).sum();
            let is_crowded = block_height > 1.2 * stacking.stacked_height(index);
            let mut line_top = -block_height / 2.0;
            for (label, sprite) in labels {
                let tall = scale * if stands { sprite.size.x } else { sprite.size.y };
                let landing = foot - up * (depth + tall / 2.0);
                let in_stack = dvec2(0.0, line_top + LINE * sprite.size.y / 2.0);
                let passenger = Passenger::new(label, sprite, Seat::Part { index, in_stack, is_crowded }, landing);
                self.passengers.push(Passenger { scale, stands, is_inked: true, ..passenger });
                line_top += LINE * sprite.size.y;
                depth += tall + 0.35 * scale * sprite.size.y;
            }
            let fill = (link.labels == Labels::Level).then_some(part.color);
            self.pieces.push(Piece { strip: Strip::new(from, bar, Animation::None), fill });
        }
        let baseline = Vec::from_iter(to.outline.iter().map(|(_, rib)| rib[2]));
        self.rules.extend(baseline.windows(2).map(|pair| [pair[0], pair[1]]));
        self.stacking = Some(stacking);
    }
}
