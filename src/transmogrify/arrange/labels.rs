//! Which of the lifted labels travel with a warp, and where each is set down.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine2, DVec2, dvec2};

use super::reading::LABEL_REACH;
use super::stacking::stages;
use super::{Arrangement, Piece, Reading};
use crate::shape::Bounds;
use crate::timing::ease;
use crate::transmogrify::fit::{Part, Sprite, apart, as_rgb};

/// How a label rides.
#[derive(Clone, Copy)]
pub(super) enum Seat {
    /// At this `u` and `v` of the only piece.
    Warped(DVec2),
    /// On a part that becomes a bar. `in_stack` is its offset from that part's middle in the stacked bar.
    /// Where the part is too short there for its labels, they fade out meanwhile.
    Part { index: usize, in_stack: DVec2, is_crowded: bool },
}

/// A label in flight, at one time.
pub(in crate::transmogrify) struct Ride {
    /// From its place in the picture.
    pub motion: DAffine2,
    pub opacity: f32,
    /// How far it has taken the colour of our own text, from 0 to 1.
    pub inked: f32,
}

/// A label that rides on a piece.
pub(in crate::transmogrify) struct Passenger {
    /// Among the sprites of the reading.
    pub label: usize,
    pub(super) seat: Seat,
    pub(super) landing: DVec2,
    pub(super) size: DVec2,
    pub(super) scale: f64,
    /// The direction that it read in, as its neighbours tell.
    pub(super) angle: f64,
    /// Whether it lands on its end, to be read upward.
    pub(super) stands: bool,
    /// Whether it lands beside the picture, and so takes the colour of our own text.
    pub(super) is_inked: bool,
}

impl Passenger {
    pub(super) fn new(label: usize, sprite: &Sprite, seat: Seat, landing: DVec2) -> Self {
        Self {
            label,
            seat,
            landing,
            size: sprite.size,
            angle: sprite.angle,
            scale: 1.0,
            stands: false,
            is_inked: false,
        }
    }

    pub(super) fn bounds(&self) -> Bounds {
        let size = if self.stands { dvec2(self.size.y, self.size.x) } else { self.size };
        Bounds::centered(self.landing, size * self.scale).grown(2.0)
    }

    /// `time` runs from 0 to 1.
    pub fn ride(&self, sprite: &Sprite, arrangement: &Arrangement, time: f64) -> Ride {
        let eased = |time: f64| f64::from(ease(time as f32));
        let (place, levelled, settled, opacity) = match self.seat {
            Seat::Warped(DVec2 { x: u, y: v }) => {
                let strip = &arrangement.pieces[0].strip;
                let start = sprite.center - strip.from.point(u, v);
                let end = self.landing - strip.to.point(u, v);
                (strip.point(u, v, time) + start.lerp(end, eased(time)), eased(time), eased(time), 1.0)
            }
            Seat::Part { index, in_stack, is_crowded } => {
                let [unrolled, slid, dropped] = stages(time).map(eased);
                let strip = &arrangement.pieces[index].strip;
                let middle = arrangement.bar_in_flight(index, time).as_ref().unwrap_or(&strip.to).point(0.5, 0.5);
                let start = sprite.center - strip.from.point(0.5, 0.5);
                let end = self.landing - strip.to.point(0.5, 0.5);
                let offset = start.lerp(in_stack, unrolled).lerp(end, dropped);
                let opacity = if is_crowded { (1.0 - 3.0 * unrolled).max(slid * slid) } else { 1.0 };
                (middle + offset, unrolled, dropped, opacity)
            }
        };
        let turn = settled * if self.stands { -FRAC_PI_2 } else { 0.0 } - levelled * self.angle;
        let scale = DVec2::splat(1.0 + settled * (self.scale - 1.0));
        let place = if time < 1.0 { place } else { self.landing };
        let mut motion =
            DAffine2::from_scale_angle_translation(scale, turn, place) * DAffine2::from_translation(-sprite.center);
        if time >= 1.0 {
            // Whole pixels keep a label that has landed sharp.
            motion.translation = motion.translation.round();
        }
        Ride { motion, opacity: opacity as f32, inked: if self.is_inked { settled as f32 } else { 0.0 } }
    }
}

fn sprites(reading: &Reading) -> impl Iterator<Item = (usize, &Sprite)> {
    reading.lifted.iter().flat_map(|lifted| &lifted.sprites).enumerate()
}

/// How far a label is from the middle of a round source, in its radii.
fn radii_out(reading: &Reading, sprite: &Sprite) -> f64 {
    let bounds = reading.source.bounds;
    2.0 * sprite.center.distance(bounds.center()) / bounds.size().x
}

/// Each label goes where the warp takes its middle.
pub(super) fn where_they_land(reading: &Reading, pieces: &[Piece]) -> Vec<Passenger> {
    let Some(Piece { strip, .. }) = pieces.first() else { return Vec::new() };
    let seated = |(label, sprite): (usize, &'_ Sprite)| {
        let seat = strip.from.locate(sprite.center)?;
        let is_inside = (0.0..=1.0).contains(&seat.y);
        // The hole of a rose may name its groups. That of a donut holds its title.
        let names_group = !reading.is_filled && (1.0..1.0 + LABEL_REACH).contains(&seat.y);
        let is_beside = names_group || (1.0..1.0 + LABEL_REACH).contains(&radii_out(reading, sprite));
        let is_inked = !is_inside && reading.ink.is_some_and(|ink| ink.is_dark() != sprite.ink.is_dark());
        let passenger = Passenger::new(label, sprite, Seat::Warped(seat), strip.to.point(seat.x, seat.y));
        (is_inside || is_beside).then_some(Passenger { is_inked, ..passenger })
    };
    let mut passengers = Vec::from_iter(sprites(reading).filter_map(seated));
    if let Some(lifted) = reading.lifted.as_ref().filter(|_| reading.source.is_closed()) {
        turn_as_a_set(&mut passengers, &lifted.sprites, reading.source.bounds.center());
    }
    passengers
}

/// Labels that radiate from a rose stand on end, or they would overprint. Those that run round a ring are all turned
/// level, even those that are too short to tell their own angle and those that were upside down.
fn turn_as_a_set(passengers: &mut [Passenger], sprites: &[Sprite], center: DVec2) {
    let outward = |sprite: &Sprite| (sprite.center - center).normalize_or_zero();
    let are_most = |set: &[&Sprite], test: &dyn Fn(&Sprite) -> bool| {
        4 * set.iter().filter(|sprite| test(sprite)).count() > 3 * set.len().max(4)
    };
    let all = || passengers.iter().map(|passenger| &sprites[passenger.label]);
    let is_long = |sprite: &Sprite| sprite.size.x > 2.0 * sprite.size.y;
    let long = Vec::from_iter(all().filter(|sprite| is_long(sprite)));
    let oblong = Vec::from_iter(all().filter(|sprite| sprite.long_axis.is_some()));
    let radiates = |sprite: &Sprite| outward(sprite).dot(DVec2::from_angle(sprite.angle)).abs() > 0.94;
    let runs_round = |sprite: &Sprite| sprite.long_axis.is_some_and(|axis| axis.perp_dot(outward(sprite)).abs() > 0.9);
    let is_below = |sprite: &Sprite| outward(sprite).y > 0.0;
    if are_most(&long, &radiates) {
        for passenger in passengers {
            let sprite = &sprites[passenger.label];
            passenger.stands = is_long(sprite) && radiates(sprite);
        }
    } else if are_most(&long, &runs_round) || are_most(&oblong, &runs_round) {
        // The lower half may have been turned over to be read. Its feet then point outward.
        let lower_half = oblong.iter().filter(|sprite| is_below(sprite) && runs_round(sprite));
        let is_turned_over =
            lower_half.map(|sprite| sprite.sag.dot(outward(sprite)) * sprite.size.x).sum::<f64>() > 0.0;
        for passenger in passengers.iter_mut().filter(|passenger| !is_turned_over || passenger.angle == 0.0) {
            let sprite = &sprites[passenger.label];
            let way = if is_turned_over && is_below(sprite) { -1.0 } else { 1.0 };
            passenger.angle = (way * outward(sprite).perp()).to_angle();
        }
    }
}

/// How far past a part's start `u` lies, round the seam.
fn past_start(part: &Part, u: f64) -> f64 {
    (u - part.span[0]).rem_euclid(1.0)
}

/// Whether a swatch of the part's colour lies just before a label, as in a legend.
fn is_in_legend(reading: &Reading, part: &Part, sprite: &Sprite) -> bool {
    let (start, height) = (sprite.center - dvec2(sprite.size.x / 2.0, 0.0), sprite.size.y);
    let has_color = |point: DVec2| {
        let is_own = |color| apart(color, as_rgb(part.color)) < 18.0;
        reading.pictures.color(point).is_some_and(is_own) && !reading.source.contains(point, 0.0)
    };
    let is_solid =
        |step: &i32| [-0.12, 0.0, 0.12].iter().all(|&y| has_color(start + dvec2(-0.1 * f64::from(*step), y) * height));
    !has_color(sprite.center) && (1..22).filter(is_solid).count() >= 3
}

/// The labels of each part, from the top down: those of a legend, those that stand beside it, and those within it.
pub(super) fn of_parts(reading: &Reading) -> Vec<Vec<(usize, &Sprite)>> {
    let seats = Vec::from_iter(sprites(reading).filter_map(|own| Some((own, reading.source.locate(own.1.center)?))));
    let each = |belongs: &dyn Fn(&Part, &Sprite, DVec2) -> bool| {
        let own =
            |part| Vec::from_iter(seats.iter().filter(|(own, seat)| belongs(part, own.1, *seat)).map(|(own, _)| *own));
        Vec::from_iter(reading.parts.iter().map(own))
    };
    // The ticks of an axis round a pie name no part, and few parts have one at their middle.
    let if_common = |lists: Vec<Vec<_>>| {
        Some(lists).filter(|lists| 5 * lists.iter().filter(|own| !own.is_empty()).count() >= 3 * lists.len())
    };
    let length = |part: &Part| part.span[1] - part.span[0];
    let within = each(&|part, _, seat| (0.0..=1.0).contains(&seat.y) && past_start(part, seat.x) < length(part));
    let is_outside = |sprite: &Sprite| radii_out(reading, sprite) > 1.0;
    let legend = if_common(each(&|part, sprite, _| is_outside(sprite) && is_in_legend(reading, part, sprite)));
    let beside = each(&|part, sprite, _| {
        // A label may be anchored by either end, or by its middle.
        let is_at_middle = |side: f64| {
            let anchor = sprite.center + dvec2(side * sprite.size.x, 0.0);
            let radii = 2.0 * anchor.distance(reading.source.bounds.center()) / reading.source.bounds.size().x;
            let off = reading.source.locate(anchor).map_or(1.0, |seat| past_start(part, seat.x) - length(part) / 2.0);
            radii < 1.0 + LABEL_REACH && off.abs() < (0.5 * length(part)).min(0.02)
        };
        let (middle, width) = (reading.source.bounds.center(), reading.source.bounds.size().x);
        let is_title = sprite.center.y < middle.y
            && (sprite.center.x - middle.x).abs() < 0.04 * width
            && sprite.size.x > 0.3 * width;
        is_outside(sprite) && !is_title && [-0.5, 0.0, 0.5].into_iter().any(is_at_middle)
    });
    let mut labels = legend.or(if_common(beside)).unwrap_or_else(|| vec![Vec::new(); within.len()]);
    labels.iter_mut().zip(within).for_each(|(labels, within)| labels.extend(within));
    labels
}
