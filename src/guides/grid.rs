//! Two axes as they are drawn. Their ticks have keys, so that one chart's axes can become another's.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::KeyedLabel;
use super::overlays::{Curve, ReferenceMark};
use crate::data::{Column, ColumnKind};
use crate::layout::{Rect, Scale, least_by};
use crate::marks::{Frame, Inks, Key, Label, Member, Sheet};
use crate::timing::{Phase, lerp, stage};

/// How far grid lines reach past the plot.
const OVERHANG: f32 = 6.0;

/// A scale, laid along a part of an axis.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub scale: Scale,
    /// Where its two ends lie: as shares of the axis in a ruler, and in points in a grid.
    pub ends: [f32; 2],
    /// For reading its values. It has no rows.
    column: Arc<Column>,
}

impl Stretch {
    /// `None` for categories.
    pub fn new(scale: &Scale, column: &Column, ends: [f32; 2], is_flipped: bool) -> Option<Self> {
        let ends = ends.map(|end| if is_flipped { 1.0 - end } else { end });
        scale.domain().map(|_| Self { scale: scale.clone(), ends, column: column.picked(&[]).into() })
    }

    /// Between two places, in points.
    pub fn laid(scale: &Scale, column: &Column, ends: [f32; 2]) -> Option<Self> {
        Self::new(scale, column, ends, false)
    }

    pub fn name(&self) -> &str {
        self.column.name()
    }

    /// How far along it a place lies, which may be beyond its ends.
    pub fn unit_at(&self, at: f32) -> f64 {
        f64::from((at - self.ends[0]) / (self.ends[1] - self.ends[0]))
    }

    pub fn value_at(&self, at: f32) -> f64 {
        self.scale.extended_value(self.unit_at(at))
    }

    pub fn place(&self, value: f64) -> Option<f32> {
        let unit = Some(self.scale.unit(value)).filter(|unit| !unit.is_nan())?;
        Some(lerp(self.ends[0], self.ends[1], unit.clamp(-1e4, 1e4) as f32))
    }
}

/// A plot, with the scales that run across it and up it.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub area: Rect,
    pub stretches: [Option<Stretch>; 2],
}

#[derive(Clone, Debug)]
pub(super) struct TickMark {
    pub value: f64,
    pub name: String,
    /// Along its axis.
    pub at: f32,
    pub has_line: bool,
    pub has_notch: bool,
    /// Their anchors count from its foot.
    pub labels: Vec<Label>,
    pub opacity: f32,
}

impl TickMark {
    /// The group that it names, on the axis of a column in some panel.
    fn subject(&self, column: &str, panel: Option<Member>) -> Key {
        Key::from_iter([Member::new(column, &self.name)]).inside(panel)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Side {
    /// What it measures. Two charts share an axis that has one name.
    pub name: String,
    pub titles: Vec<Label>,
    pub stretch: Option<Stretch>,
    pub ticks: Vec<TickMark>,
    /// Whether its ticks are the names of groups.
    pub has_names: bool,
    /// Whether this axis fades out for a morph even if the other chart has the same axis.
    pub is_apart: bool,
    pub references: Vec<ReferenceMark>,
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// The x axis and the y axis.
    pub(super) sides: [Side; 2],
    pub(super) edge: Rect,
    pub(super) clip: Rect,
    pub opacity: f32,
    pub panel: Option<Member>,
    /// The y of the rule that vertical bars stand on, and its opacity.
    pub(super) baseline: Option<(f32, f32)>,
    /// Its trends.
    pub curves: Vec<Curve>,
}

impl Side {
    /// Whether both measure one thing in one way, so that a place on one says where to go on the other.
    pub(super) fn is_shared_with(&self, other: &Self) -> bool {
        self.name == other.name && self.stretch.is_some() == other.stretch.is_some() && !self.is_apart
    }

    /// Its own tick for one of another chart's.
    fn twin(&self, other: &TickMark) -> Option<&TickMark> {
        let is_same = |own: &&TickMark| own.value == other.value && (self.stretch.is_some() || own.name == other.name);
        least_by(self.ticks.iter().filter(is_same), |tick| (tick.at - other.at).abs())
    }

    /// Where one of another chart's ticks goes on this axis, if it has a place here.
    fn destination(&self, other: &TickMark) -> Option<f32> {
        self.twin(other).map(|twin| twin.at).or_else(|| self.stretch.as_ref()?.place(other.value))
    }

    /// On its way to another, between two `limits`. If both measure one thing, each tick goes where its value does.
    /// A tick with nowhere to go has left before the marks move, or enters after they have arrived.
    fn mix(&self, other: &Self, phase: Phase, amount: f32, limits: [f32; 2]) -> Self {
        let presences = phase.presences();
        let is_shared = self.is_shared_with(other);
        // A shared axis is never without ticks.
        let handovers = [1.0 - stage(amount, 0.4, 0.7), stage(amount, 0.3, 0.6)];
        let nearer = usize::from(amount > 0.5);
        let mut ticks = Vec::new();
        let mut titles = Vec::new();
        for (end, [own, far]) in [[self, other], [other, self]].into_iter().enumerate() {
            let gone = if end == 0 { amount } else { 1.0 - amount };
            for tick in &own.ticks {
                let destination = far.destination(tick).filter(|_| is_shared);
                let at = lerp(tick.at, destination.unwrap_or(tick.at), gone);
                let inside = stage((at - limits[0]).min(limits[1] - at), -14.0, -1.0);
                let presence = match destination {
                    Some(_) if far.twin(tick).is_some() => f32::from(end == nearer),
                    Some(_) => handovers[end] * inside,
                    None if is_shared && own.has_names && phase.hands_over => 1.0 - stage(gone, 0.25, 0.5),
                    None => presences[end],
                };
                ticks.push(TickMark { at, opacity: tick.opacity * presence, ..tick.clone() });
            }
            for title in &own.titles {
                titles.push(match far.titles.iter().find(|twin| twin.text == title.text) {
                    Some(_) if end != nearer => continue,
                    Some(twin) => Label { anchor: title.anchor.lerp(twin.anchor, gone), ..title.clone() },
                    None if is_shared => title.clone().faded(1.0 - stage(gone, 0.2, 0.5)),
                    None => title.clone().faded(presences[end]),
                });
            }
        }
        ticks.retain(|tick| tick.opacity > 0.0);
        let references = self.mixed_references(other, phase, amount);
        let mut mixed = Self { ticks, titles, references, is_apart: false, ..[self, other][nearer].clone() };
        // A morph may start from here, and would then need to know where the values lie by now.
        if let (Some(stretch), [Some(from), Some(to)], true) =
            (&mut mixed.stretch, [&self.stretch, &other.stretch], is_shared)
        {
            let values = stretch.ends.map(|at| stretch.value_at(at));
            let place = |end: usize| Some(lerp(from.place(values[end])?, to.place(values[end])?, amount));
            stretch.ends = place(0).zip(place(1)).map_or(stretch.ends, Into::into);
        }
        mixed
    }

    pub(super) fn place(&self, text: &str) -> Option<f32> {
        let Some(stretch) = &self.stretch else { return Some(self.ticks.iter().find(|tick| tick.name == text)?.at) };
        let column = &stretch.column;
        let is_time = column.kind() == ColumnKind::Time;
        stretch.place(if is_time { column.parse_time(text) } else { column.parse_number(text) }?)
    }
}

impl Grid {
    pub fn plane(&self) -> Plane {
        Plane { area: self.edge, stretches: self.sides.each_ref().map(|side| side.stretch.clone()) }
    }

    /// Brings the axes of a magnified body back to the edges of the `window` on it. Gives what is left of the plot.
    pub fn confine(&mut self, body: Rect, window: Rect) -> Rect {
        let least = vec2(window.left - body.left, window.top - body.top);
        let greatest = vec2(window.right - body.right, window.bottom - body.bottom);
        let Rect { left, top, right, bottom } = self.edge;
        self.edge = Rect::new(left + least.x, top + least.y, right + greatest.x, bottom + greatest.y);
        let limits = [self.edge.left - 1.0..=self.edge.right + 1.0, self.edge.top - 1.0..=self.edge.bottom + 1.0];
        for ((side, limits), shift) in self.sides.iter_mut().zip(limits).zip([greatest, least]) {
            side.ticks.retain(|tick| limits.contains(&tick.at));
            side.titles.iter_mut().for_each(|title| title.anchor += shift);
        }
        self.edge
    }

    /// So far on its way to another.
    pub fn mix(&self, other: &Self, phase: Phase) -> Self {
        let edge = self.edge.mix_by_axis(&other.edge, phase.travel);
        let limits = [[edge.left, edge.right], [edge.top, edge.bottom]];
        let presences = phase.presences();
        let side = |side: usize| self.sides[side].mix(&other.sides[side], phase, phase.travel[side], limits[side]);
        let baseline = match [self.baseline, other.baseline] {
            [Some((from, _)), Some((to, _))] => Some((lerp(from, to, phase.travel[1]), 1.0)),
            [Some((at, opacity)), None] => Some((at, opacity * presences[0])),
            [None, to] => to.map(|(at, opacity)| (at, opacity * presences[1])),
        };
        Self {
            sides: [0, 1].map(side),
            edge,
            clip: self.clip.mix_by_axis(&other.clip, phase.travel),
            opacity: lerp(self.opacity, other.opacity, phase.mean_travel()),
            panel: self.panel.clone(),
            curves: self.mixed_curves(other, phase),
            baseline,
        }
    }

    /// Whether the other has its x axis, and its y axis.
    pub fn shared_axes(&self, other: &Self) -> [bool; 2] {
        [0, 1].map(|side| !self.sides[side].name.is_empty() && self.sides[side].is_shared_with(&other.sides[side]))
    }

    /// Has one axis fade out before marks move, and in after they have arrived.
    pub fn keep_apart(&mut self, side: usize) {
        self.sides[side].is_apart = true;
    }

    /// Orders the names along its axes by a rank of their groups. Where two names meet, the lower rank stays.
    pub fn rank_names<R: Ord>(&mut self, rank: impl Fn(&Key) -> R) {
        for side in self.sides.iter_mut().filter(|side| side.has_names) {
            side.ticks.sort_by_cached_key(|tick| rank(&tick.subject(&side.name, self.panel.clone())));
        }
    }

    /// Whether some tick has nowhere to go on the other's axes.
    pub fn has_ticks_to_lose(&self, other: &Self) -> bool {
        let loses = |(own, far): (&Side, &Side)| {
            let mut seen = own.ticks.iter().filter(|tick| tick.has_line || !tick.labels.is_empty());
            seen.any(|tick| !own.is_shared_with(far) || far.destination(tick).is_none())
        };
        self.sides.iter().zip(&other.sides).any(loses) || self.curves.len() > other.curves.len()
    }

    /// The name of an axis, with the value and the place of each tick on its scale whose label can be read.
    #[cfg(test)]
    pub fn readable_ticks(&self, side: usize) -> (&str, Vec<(f64, f32)>) {
        let own = &self.sides[side];
        let is_on_scale = |tick: &TickMark| {
            own.stretch.is_none() || tick.has_line || !tick.name.starts_with(['<', '>', '≤', '≥', 'm'])
        };
        let is_read =
            |tick: &&TickMark| !tick.labels.is_empty() && tick.opacity * self.opacity > 0.3 && is_on_scale(tick);
        (&own.name, own.ticks.iter().filter(is_read).map(|tick| (tick.value, tick.at)).collect())
    }

    fn foot(&self, side: usize, tick: &TickMark) -> Vec2 {
        [vec2(tick.at, self.edge.bottom), vec2(self.edge.left, tick.at)][side]
    }

    /// The labels of one axis's ticks, each with its place along the axis.
    fn tick_labels(&self, side: usize) -> impl Iterator<Item = (f32, KeyedLabel)> + '_ {
        let own = &self.sides[side];
        own.ticks.iter().filter(|tick| !tick.labels.is_empty()).map(move |tick| {
            let placed = |label: &Label| Label { anchor: self.foot(side, tick) + label.anchor, ..label.clone() };
            let lines = tick.labels.iter().map(|label| placed(label).faded(tick.opacity * self.opacity)).collect();
            let subject = tick.subject(&own.name, self.panel.clone());
            (tick.at, KeyedLabel { clip: self.clip, ..KeyedLabel::name(subject, lines) })
        })
    }

    fn titles(&self, side: usize) -> impl Iterator<Item = KeyedLabel> + '_ {
        let faded = self.sides[side].titles.iter().map(|title| title.clone().faded(self.opacity));
        faded.map(move |title| KeyedLabel { clip: self.clip, ..KeyedLabel::title(["x axis", "y axis"][side], title) })
    }

    /// All its text.
    pub fn labels(&self) -> impl Iterator<Item = KeyedLabel> + '_ {
        [1, 0].into_iter().flat_map(|side| self.tick_labels(side).map(|(_, label)| label).chain(self.titles(side)))
    }

    /// Gives up the names along an axis, so that they can travel with their marks.
    pub fn take_names(&mut self, side: usize) -> Vec<KeyedLabel> {
        if !self.sides[side].has_names {
            return Vec::new();
        }
        self.take_tick_labels(side).into_iter().map(|(_, label)| label).collect()
    }

    /// Gives up the labels of one axis's ticks, each with its place along the axis.
    pub fn take_tick_labels(&mut self, side: usize) -> Vec<(f32, KeyedLabel)> {
        let labels = self.tick_labels(side).collect();
        self.sides[side].ticks.iter_mut().for_each(|tick| tick.labels.clear());
        labels
    }

    pub fn take_titles(&mut self, side: usize) -> Vec<KeyedLabel> {
        let titles = self.titles(side).collect();
        self.sides[side].titles.clear();
        titles
    }

    pub fn cut_off_at(&mut self, window: Rect) {
        self.clip = self.clip.intersection(&window);
    }

    /// Where two values lie that are written as numbers, times or categories, unless that is outside the plot.
    pub fn point(&self, [x, y]: &[String; 2]) -> Option<Vec2> {
        Some(vec2(self.sides[0].place(x)?, self.sides[1].place(y)?))
            .filter(|&at| self.edge.grown(1.0, 1.0).contains(at))
    }

    /// The grid lines and the notches, which lie under the marks.
    pub fn draw_lines(&self, inks: &Inks, frame: &mut Frame) {
        let viewport = frame.viewport;
        let lines = self.edge.grown(OVERHANG, OVERHANG);
        let mut sheet = Sheet::default();
        for (side, own) in self.sides.iter().enumerate().rev() {
            for tick in &own.ticks {
                let opacity = tick.opacity * self.opacity;
                if tick.has_line {
                    let [from, to] = match side {
                        0 => [lines.top, lines.bottom].map(|y| vec2(tick.at, y)),
                        _ => [lines.left, lines.right].map(|x| vec2(x, tick.at)),
                    };
                    sheet.fill(viewport.rule(from, to, 1.0), inks.rule.faded(opacity));
                }
                if tick.has_notch {
                    let foot = self.foot(side, tick);
                    let notch = [vec2(0.0, 5.0), vec2(-5.0, 0.0)][side];
                    sheet.fill(viewport.rule(foot, foot + notch, 1.0), inks.muted.faded(opacity));
                }
            }
        }
        frame.push_sheet(self.clip, sheet);
    }

    /// It lies over the marks.
    pub fn draw_baseline(&self, inks: &Inks, frame: &mut Frame) {
        let Some((y, opacity)) = self.baseline else { return };
        let [from, to] = [self.edge.left - OVERHANG, self.edge.right + OVERHANG].map(|x| vec2(x, y));
        let mut sheet = Sheet::default();
        sheet.fill(frame.viewport.rule(from, to, 1.0), inks.muted.faded(opacity * self.opacity));
        frame.push_sheet(self.clip, sheet);
    }
}
