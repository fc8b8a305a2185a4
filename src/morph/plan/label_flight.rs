//! Carries text through a morph. A name or a value rides on its mark, a title stays, and the rest fades.

use std::cmp::Reverse;
use std::collections::HashMap;

use glam::{Vec2, vec2};

use super::blocks::Turn;
use super::mark_flight::{MarkFlight, Pose};
use crate::guides::{Backing, Counter, KeyedLabel};
use crate::layout::Rect;
use crate::marks::{Color, Font, Inks, Key, Label};
use crate::timing::{Phase, ease, lerp, stage};

/// Among more blocks than this, text keeps its colour whatever it passes over.
const MOST_BLOCKS_UNDER_TEXT: usize = 300;

/// A label at one end, held at a fixed distance from a point of its marks.
struct Rider {
    label: KeyedLabel,
    end: usize,
    center: Vec2,
    blocks: Vec<usize>,
    /// The point, as shares of the box round the blocks.
    shares: Vec2,
    offset: Vec2,
    /// How much nearer to the point it can come while the rest of its text is away, such as a wedge's share.
    slack: Vec2,
}

/// One label at both ends, or at one.
pub(super) struct LabelFlight(Vec<[Option<Rider>; 2]>);

/// One moment of a morph.
#[derive(Clone, Copy)]
pub(super) struct Instant<'a> {
    pub phase: Phase,
    /// If marks move whole.
    pub marks: Option<(&'a MarkFlight, &'a Pose)>,
    pub inks: &'a Inks,
    pub frame: Rect,
}

impl Rider {
    /// It holds on to the point of its marks at `rest` that is nearest to the `whole` text that it is a part of.
    fn new(label: KeyedLabel, whole: Rect, end: usize, rest: Option<(&MarkFlight, &Pose)>) -> Self {
        let center = label.bounds().center();
        let rest = rest.filter(|_| !label.subject.members().is_empty());
        let blocks = rest.map(|(flight, _)| flight.blocks_within(end, &label.subject)).unwrap_or_default();
        // The text of a wedge lies along its middle.
        let is_polar = rest.is_some_and(|(flight, _)| flight.ends[end].sets[0].coordinates.is_polar());
        let across = &[0.5, 0.0, 1.0][..if is_polar { 1 } else { 3 }];
        let seats = [0.5, 0.0, 1.0].into_iter().flat_map(|y| across.iter().map(move |&x| vec2(x, y)));
        let points = seats.filter_map(|shares| Some((shares, rest?.1.point(&blocks, shares)?)));
        let apart = |point: Vec2| {
            whole.distance(&Rect::around(point, Vec2::ZERO)).max(0.0) + 0.2 * whole.center().distance(point)
        };
        let (shares, point) = points.min_by(|a, b| apart(a.1).total_cmp(&apart(b.1))).unwrap_or_default();
        let half_width = label.bounds().width() / 2.0;
        let nearest_x = point.x.min(whole.right - half_width).max(whole.left + half_width);
        let slack = vec2(if is_polar && !blocks.is_empty() { nearest_x - center.x } else { 0.0 }, 0.0);
        Self { label, center, blocks, shares, offset: center - point, slack, end }
    }

    /// The label's offset from its marks. A wedge's name moves aside just before its share appears beside it.
    fn offset_at(&self, now: Instant) -> Vec2 {
        self.offset + self.slack * (1.0 - ease(stage(now.phase.presences()[self.end], 0.0, 0.4)))
    }

    /// Counts the label's value with a bar that enters or leaves. `present` is the share of that bar on show.
    fn count_with_bar(&self, label: &mut KeyedLabel, present: f32, flight: &MarkFlight) {
        let turn = [Turn::Leave, Turn::Enter][self.end];
        let grows = !self.blocks.is_empty() && self.blocks.iter().all(|&block| flight.blocks[block].moves == turn);
        if let Some(counter) = self.label.counter.as_ref().filter(|counter| grows && counter.axis.is_some()) {
            let nothing = Counter { values: [0.0; 2], ..counter.clone() };
            label.write(counter, nothing.toward(counter, present));
        }
    }

    fn center_at(&self, now: Instant) -> Vec2 {
        let point = now.marks.and_then(|(_, pose)| pose.point(&self.blocks, self.shares));
        point.map_or(self.center, |point| point + self.offset_at(now))
    }

    /// Its label about another centre, turned by an angle and scaled.
    fn placed(&self, center: Vec2, turn: f32, scale: f32) -> KeyedLabel {
        let place = |line: &Label| {
            // Each size has glyphs of its own to rasterize.
            let size = if scale == 1.0 { line.font.size } else { (line.font.size * scale * 2.0).round() / 2.0 };
            let anchor = center + Vec2::from_angle(turn).rotate(line.anchor - self.center) * scale;
            Label { anchor, angle: line.angle + turn, font: Font { size, ..line.font }, ..line.clone() }
        };
        KeyedLabel { lines: self.label.lines.iter().map(place).collect(), ..self.label.clone() }
    }
}

impl LabelFlight {
    /// `rests` are the marks at the start and at the end, if they move whole. In an update every label travels.
    pub fn new(labels: [Vec<KeyedLabel>; 2], rests: Option<(&MarkFlight, &[Pose; 2])>, is_update: bool) -> Self {
        let mut pairs: Vec<[Option<Rider>; 2]> = Vec::new();
        let mut unpaired = HashMap::new();
        // The labels of the second chart come first, and so win where two meet.
        for (end, labels) in labels.into_iter().enumerate().rev() {
            let with_whole = |label: KeyedLabel| {
                let whole = label.bounds();
                label.into_parts().into_iter().map(move |part| (part, whole))
            };
            for (label, whole) in labels.into_iter().flat_map(with_whole).filter(|(label, _)| !label.lines.is_empty()) {
                let identity = (label.subject.canonical(|_| true), label.role);
                // Rows go their own ways, so no label can stay with them. Bands that unstack would pass under each other's.
                let can_travel =
                    rests.is_some_and(|(flight, _)| !flight.unstacks()) || label.subject.members().is_empty();
                let twin = if end == 0 && (can_travel || is_update) { unpaired.remove(&identity) } else { None };
                let index = twin.unwrap_or(pairs.len());
                pairs.resize_with(pairs.len().max(index + 1), Default::default);
                if end == 1 {
                    unpaired.entry(identity).or_insert(index);
                }
                pairs[index][end] =
                    Some(Rider::new(label, whole, end, rests.map(|(flight, poses)| (flight, &poses[end]))));
            }
        }
        take_up_slack(&mut pairs);
        // Where marks cross, the one in front keeps its text. Titles have no blocks, and come before all.
        let crosses = rests.is_some_and(|(flight, _)| flight.crosses);
        let depth = |rider: &Rider| rider.blocks.iter().max().filter(|_| crosses).map(|&block| Reverse(block));
        pairs.sort_by_key(|pair| (pair.iter().any(Option::is_none), pair[1].as_ref().and_then(depth)));
        Self(pairs)
    }

    pub fn at(&self, now: Instant) -> Vec<KeyedLabel> {
        let presences = now.phase.presences();
        let label = |pair: &[Option<Rider>; 2]| {
            if let [Some(from), Some(to)] = pair {
                return Some(travelling([from, to], now));
            }
            let end = usize::from(pair[0].is_none());
            let rider = pair[end].as_ref().filter(|_| presences[end] > 0.0)?;
            let mut label = rider.placed(rider.center_at(now), 0.0, 1.0);
            now.marks.into_iter().for_each(|(flight, _)| rider.count_with_bar(&mut label, presences[end], flight));
            label.fade(presences[end]);
            Some(label)
        };
        self.0.iter().filter_map(label).collect()
    }
}

/// Clears each label's `slack`, unless it is the only label of its group that both charts have.
fn take_up_slack(pairs: &mut [[Option<Rider>; 2]]) {
    let travels = |pair: &[Option<Rider>; 2]| pair.iter().all(Option::is_some);
    let subject = |rider: &Rider| rider.label.subject.canonical(|_| true);
    let mut travellers = HashMap::<Key, usize>::new();
    for rider in pairs.iter().filter(|pair| travels(pair)).filter_map(|pair| pair[0].as_ref()) {
        *travellers.entry(subject(rider)).or_default() += 1;
    }
    for pair in pairs {
        let is_paired = travels(pair);
        for rider in pair.iter_mut().flatten() {
            if !is_paired || travellers.get(&subject(rider)) != Some(&1) {
                rider.slack = Vec2::ZERO;
            }
        }
    }
}

/// A label that goes from one side of its marks to the next keeps outside them, and passes round the corner. One that
/// goes to the opposite side passes through their middle.
fn center_between([from, to]: [&Rider; 2], amount: f32, now: Instant) -> Vec2 {
    let [start, stop] = [from, to].map(|rider| rider.shares * 2.0 - 1.0);
    let side = start.lerp(stop, amount);
    let point = |side: Vec2| {
        let (_, pose) = now.marks?;
        let [early, late] = [from, to].map(|rider| pose.point(&rider.blocks, side / 2.0 + 0.5));
        Some(early?.lerp(late?, amount))
    };
    let [early_offset, late_offset] = [from, to].map(|rider| rider.offset_at(now));
    let are_on_sides = start.length() == 1.0 && stop.length() == 1.0;
    let center = if are_on_sides && start.dot(stop) == 0.0 {
        let outward = side.abs().max_element().recip();
        point(side * outward).map(|point| point + early_offset.lerp(late_offset, amount) * outward)
    } else if are_on_sides && start == -stop {
        let offset = early_offset * (1.0 - ease(stage(amount, 0.0, 0.4))) + late_offset * ease(stage(amount, 0.7, 1.0));
        point(side).map(|point| point + offset)
    } else {
        None
    };
    center.unwrap_or_else(|| from.center_at(now).lerp(to.center_at(now), amount))
}

/// Text turns light while it lies wholly on dark marks. It gets no patch behind it, which would cut into their outlines.
fn readable_ink(bounds: Rect, pose: &Pose, inks: &Inks) -> Color {
    /// In points. The ink changes over this distance, so that it does not flicker at an edge.
    const SOFTNESS: f32 = 0.8;
    const SAMPLES: [Vec2; 5] = [vec2(-0.45, -0.3), vec2(-0.25, 0.4), vec2(0.0, 0.0), vec2(0.25, -0.3), vec2(0.45, 0.4)];
    let hides_text = |color: Color| color.contrasting() != inks.background.contrasting();
    let hidden = SAMPLES.map(|shares| {
        let under = pose.color_at(bounds.center() + shares * bounds.size(), SOFTNESS);
        under.filter(|(color, _)| hides_text(*color)).map_or(0.0, |(_, distance)| 1.0 - distance / SOFTNESS)
    });
    inks.text.mix(inks.text.contrasting(), hidden.into_iter().fold(1.0, f32::min))
}

fn travelling(riders: [&Rider; 2], now: Instant) -> KeyedLabel {
    let [from, to] = riders;
    let amount = now.phase.mean_travel();
    let nearer = riders[usize::from(amount > 0.5)];
    let [first, last, own] = [from, to, nearer].map(|rider| &rider.label.lines[0]);
    let center = center_between(riders, amount, now);
    let turn = if first.angle == last.angle { 0.0 } else { lerp(first.angle, last.angle, amount) - own.angle };
    let is_same_size = first.font.size == last.font.size;
    let scale = if is_same_size { 1.0 } else { lerp(first.font.size, last.font.size, amount) / own.font.size };
    let mut label = nearer.placed(center, turn, scale);
    label.clip = from.label.clip.mix(&to.label.clip, amount);

    if let [Some(start), Some(stop), Some(counter)] = [from, to, nearer].map(|rider| rider.label.counter.as_ref()) {
        let axis = now.marks.and_then(|(flight, _)| flight.value_axis());
        label.write(counter, start.toward(stop, axis.map_or(amount, |axis| now.phase.travel[axis])));
    }

    // A value beside marks that pass each other could be taken for that of either.
    let crossing = now
        .marks
        .filter(|_| label.counter.is_some())
        .map_or(0.0, |(_, pose)| from.blocks.iter().map(|&block| pose.blocks[block].crossing).fold(0.0, f32::max));
    label.fade(1.0 - crossing);
    let opacity = lerp(first.color.opacity(), last.color.opacity(), amount) * (1.0 - crossing);
    let mut ink = own.color.opaque();
    let changes_seat = from.shares != to.shares || first.color.opaque() != last.color.opaque();
    if let Some((flight, pose)) =
        now.marks.filter(|_| !from.blocks.is_empty() && matches!(label.backing, Backing::None))
        && (changes_seat || flight.crosses || flight.space.bends)
        && pose.blocks.len() <= MOST_BLOCKS_UNDER_TEXT
    {
        let under_way = stage(amount.min(1.0 - amount), 0.0, 0.03);
        ink = ink.mix(readable_ink(label.bounds(), pose, now.inks), under_way);
    }
    label.lines.iter_mut().for_each(|line| line.color = ink.faded(opacity));
    match (&from.label.backing, &to.label.backing) {
        (Backing::Band(start, color), Backing::Band(stop, _)) => {
            label.backing = Backing::Band(start.mix(stop, amount), *color)
        }
        (Backing::Icon(_, start), Backing::Icon(icon, stop)) => {
            label.backing = Backing::Icon(icon.clone(), lerp(*start, *stop, amount))
        }
        _ => {}
    }

    let bounds = label.bounds();
    let room = now.frame.grown(-2.0, -2.0);
    let inward = vec2(room.left - bounds.left, room.top - bounds.top).max(Vec2::ZERO)
        - vec2(bounds.right - room.right, bounds.bottom - room.bottom).max(Vec2::ZERO);
    if label.clip.intersection(&now.frame) == now.frame {
        label.lines.iter_mut().for_each(|line| line.anchor += inward * stage(amount.min(1.0 - amount), 0.0, 0.01));
    }
    label
}
