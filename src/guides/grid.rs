//! Two axes as they are drawn. Their ticks have keys, so that one chart's axes can become another's.

use std::sync::Arc;

use glam::{Vec2, vec2};

use crate::data::{Column, ColumnKind};
use crate::layout::{Rect, Scale};
use crate::marks::{Frame, Inks, Label, Sheet};
use crate::timing::{lerp, stage};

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

    fn place(&self, value: f64) -> Option<f32> {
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

#[derive(Clone, Debug)]
pub(super) struct Side {
    /// What it measures. Two charts share an axis that has one name.
    pub name: String,
    pub titles: Vec<Label>,
    pub stretch: Option<Stretch>,
    pub ticks: Vec<TickMark>,
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// The level one, and the upright one.
    pub(super) sides: [Side; 2],
    pub(super) edge: Rect,
    pub(super) clip: Rect,
    pub opacity: f32,
}

impl Side {
    /// Its own tick for one of another chart's.
    fn twin(&self, other: &TickMark) -> Option<&TickMark> {
        let is_same = |own: &&TickMark| own.value == other.value && (self.stretch.is_some() || own.name == other.name);
        self.ticks.iter().filter(is_same).min_by(|a, b| (a.at - other.at).abs().total_cmp(&(b.at - other.at).abs()))
    }

    /// On its way to another, between two `limits`. If both measure one thing, each tick goes where its value does.
    fn mix(&self, other: &Self, amount: f32, limits: [f32; 2]) -> Self {
        let is_shared = self.name == other.name;
        let in_turn = [1.0 - stage(amount, 0.2, 0.5), stage(amount, 0.5, 0.8)];
        // A shared axis is never without ticks.
        let presences = if is_shared { [1.0 - stage(amount, 0.4, 0.7), stage(amount, 0.3, 0.6)] } else { in_turn };
        let nearer = usize::from(amount > 0.5);
        let (mut ticks, mut titles) = (Vec::new(), Vec::new());
        for (end, [own, far]) in [[self, other], [other, self]].into_iter().enumerate() {
            let gone = if end == 0 { amount } else { 1.0 - amount };
            for tick in &own.ticks {
                let twin = far.twin(tick).filter(|_| is_shared);
                let there = || far.stretch.as_ref().filter(|_| is_shared && own.stretch.is_some())?.place(tick.value);
                let at = lerp(tick.at, twin.map(|twin| twin.at).or_else(there).unwrap_or(tick.at), gone);
                let inside = stage((at - limits[0]).min(limits[1] - at), -14.0, -1.0);
                let presence = if twin.is_some() { f32::from(end == nearer) } else { presences[end] };
                ticks.push(TickMark { at, opacity: tick.opacity * presence * inside, ..tick.clone() });
            }
            for title in &own.titles {
                titles.push(match far.titles.iter().find(|twin| twin.text == title.text) {
                    Some(_) if end != nearer => continue,
                    Some(twin) => Label { anchor: title.anchor.lerp(twin.anchor, gone), ..title.clone() },
                    None => Label { color: title.color.faded(in_turn[end]), ..title.clone() },
                });
            }
        }
        Self { ticks, titles, ..[self, other][nearer].clone() }
    }

    fn place(&self, text: &str) -> Option<f32> {
        let Some(stretch) = &self.stretch else { return Some(self.ticks.iter().find(|tick| tick.name == text)?.at) };
        let column = &stretch.column;
        stretch.place(if column.kind() == ColumnKind::Time {
            column.parse_time(text)
        } else {
            column.parse_number(text)
        }?)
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
    pub fn mix(&self, other: &Self, amount: f32) -> Self {
        let edge = self.edge.mix(&other.edge, amount);
        let limits = [[edge.left, edge.right], [edge.top, edge.bottom]];
        Self {
            sides: [0, 1].map(|side| self.sides[side].mix(&other.sides[side], amount, limits[side])),
            edge,
            clip: self.clip.mix(&other.clip, amount),
            opacity: lerp(self.opacity, other.opacity, amount),
        }
    }

    /// Where two values lie that are written as numbers, times or categories, unless that is outside the plot.
    pub fn point(&self, [x, y]: &[String; 2]) -> Option<Vec2> {
        Some(vec2(self.sides[0].place(x)?, self.sides[1].place(y)?))
            .filter(|&at| self.edge.grown(1.0, 1.0).contains(at))
    }

    pub fn draw(&self, inks: &Inks, frame: &mut Frame) {
        let viewport = frame.viewport;
        let lines = self.edge.grown(OVERHANG, OVERHANG);
        let mut sheet = Sheet::default();
        for (side, own) in self.sides.iter().enumerate().rev() {
            for tick in own.ticks.iter().filter(|tick| tick.opacity > 0.0) {
                let [foot, from, to] = match side {
                    0 => [self.edge.bottom, lines.top, lines.bottom].map(|y| vec2(tick.at, y)),
                    _ => [self.edge.left, lines.left, lines.right].map(|x| vec2(x, tick.at)),
                };
                if tick.has_line {
                    sheet.fill(viewport.rule(from, to, 1.0), inks.rule.faded(tick.opacity));
                }
                if tick.has_notch {
                    let notch = [vec2(0.0, 5.0), vec2(-5.0, 0.0)][side];
                    sheet.fill(viewport.rule(foot, foot + notch, 1.0), inks.muted.faded(tick.opacity));
                }
                for label in &tick.labels {
                    sheet.label(Label {
                        anchor: foot + label.anchor,
                        color: label.color.faded(tick.opacity),
                        ..label.clone()
                    });
                }
            }
            own.titles.iter().for_each(|title| sheet.label(title.clone()));
        }
        let mut layer = Frame::clear(viewport);
        layer.push_sheet(self.clip, sheet);
        frame.append(layer, self.opacity);
    }
}
