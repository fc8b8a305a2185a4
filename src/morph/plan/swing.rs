//! A scatterplot becomes parallel coordinates. Ruchikachorn and Mueller (2015) leave this pair as future work.
//!
//! 1. Each dot stretches into a line from its place on the y axis to its place on the x axis.
//! 2. The x axis swings upright, and both go to their places among the parallel axes. The lines stay tied to them.
//! 3. The other axes unfold from those two.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::row_flight::{Leg, Span};
use super::schedule::Schedule;
use super::{End, Request};
use crate::chart::Chart;
use crate::guides::{Backing, Grid, KeyedLabel};
use crate::marks::{Piece, Rows, ShapeState, Sheet};
use crate::morph::leaf::Leaf;
use crate::spec::ViewKind;
use crate::timing::stage;
use crate::views::{AxisLine, Layers};

/// Where the three steps start and end, as shares of the way from the scatterplot.
const STEPS: [f32; 4] = [0.0, 0.28, 0.7, 1.0];

/// Whether one is a scatterplot, and the other has its rows and its two columns in parallel coordinates.
pub(super) fn suits(leaves: [&Leaf; 2]) -> bool {
    let of_kind = |kind: ViewKind| leaves.into_iter().find(|leaf| leaf.view.kind == kind);
    let Some((scatter, parallel)) = of_kind(ViewKind::Scatter).zip(of_kind(ViewKind::Parallel)) else { return false };
    let [dots, lines] = [scatter, parallel].map(|leaf| &leaf.chart);
    let axes = parallel.figure.columns(lines);
    let [x, y, ..] = scatter.figure.columns(dots)[..] else { return false };
    let is_plain =
        |leaf: &Leaf| leaf.run.is_none() && leaf.chart.settings.split.is_none() && leaf.chart.settings.zoom.is_none();
    Arc::ptr_eq(&dots.structure, &lines.structure)
        && dots.settings.filters == lines.settings.filters
        && leaves.into_iter().all(is_plain)
        && x != y
        && axes.contains(&x)
        && axes.contains(&y)
}

/// Text of an axis of the scatterplot, with how far it has to go to lie by the parallel axis.
struct Tag {
    label: KeyedLabel,
    shift: Vec2,
}

pub(super) struct Swing {
    /// Which end is the scatterplot.
    dots_end: usize,
    /// The scatterplot's x and y axes.
    flat: [AxisLine; 2],
    upright: Vec<AxisLine>,
    /// Where those two are among the upright ones.
    slots: [usize; 2],
    tags: Vec<Tag>,
    chart: Chart,
}

impl Swing {
    /// It takes over the text of the scatterplot's `grid`. `None` if some of the parallel axes are out of view.
    pub fn new(ends: &[End; 2], request: &Request, dots_end: usize, grid: Option<&mut Grid>) -> Option<Self> {
        let flat: [AxisLine; 2] = ends[dots_end].axes.clone().try_into().ok()?;
        let upright = ends[1 - dots_end].axes.clone();
        let slot = |own: &AxisLine| upright.iter().position(|other| other.axis.column == own.axis.column);
        let slots = [slot(&flat[0])?, slot(&flat[1])?];
        if ends[1 - dots_end].rows.parts + 1 != upright.len() {
            return None;
        }
        let chart = request.leaves[dots_end].chart.clone();
        let mut swing = Self { dots_end, flat, upright, slots, tags: Vec::new(), chart };
        swing.tags = grid.map(|grid| swing.take_tags(grid)).unwrap_or_default();
        Some(swing)
    }

    fn take_tags(&self, grid: &mut Grid) -> Vec<Tag> {
        let mut tags = Vec::new();
        for side in 0..2 {
            let from = &self.flat[side];
            let to = &self.upright[self.slots[side]];
            let outward = if self.slots[side] > self.slots[1 - side] { 1.0 } else { -1.0 };
            for label in grid.take_titles(side) {
                tags.push(Tag { shift: to.title - label.bounds().center(), label });
            }
            for (at, label) in grid.take_tick_labels(side) {
                let unit = (at - from.ends[0][side]) / (from.ends[1][side] - from.ends[0][side]);
                let unit =
                    if from.axis.scale.domain().is_some() { to.axis.unit_of(from.axis.value_at(unit)) } else { unit };
                let bounds = label.bounds();
                let beside = to.point(unit) + vec2(outward * (bounds.width() / 2.0 + 6.0), 0.0);
                tags.push(Tag { shift: beside - bounds.center(), label });
            }
        }
        tags
    }

    /// The slot that an axis unfolds from, and its share of the way to the other slot if it lies between the two.
    fn folded(slots: [usize; 2], index: usize) -> f32 {
        let [first, last] = slots.map(|slot| slot as f32);
        ((index as f32 - first) / (last - first)).clamp(0.0, 1.0)
    }

    pub fn legs(&self, ends: &[End; 2], request: &Request) -> Vec<Leg> {
        let dots = ends[self.dots_end].rows.clone();
        let lines = ends[1 - self.dots_end].rows.clone();
        let upright = self.slots.map(|slot| self.upright[slot].clone());
        let swung = self.tied(upright, &lines, &dots);
        let keyframes = [dots.clone(), self.tied(self.flat.clone(), &lines, &dots), swung.clone()];
        let mut pairs = vec![[keyframes[0].clone(), keyframes[1].clone()], [keyframes[1].clone(), swung.clone()]];
        pairs.push([self.unfolding(&swung, &lines), lines]);
        let leg = |(step, mut rows): (usize, [Rows; 2])| {
            let mut span = [STEPS[step], STEPS[step + 1]];
            if self.dots_end == 1 {
                rows.reverse();
                span = [1.0 - span[1], 1.0 - span[0]];
            }
            Leg::new(rows, Span::Travel(span), request)
        };
        let mut legs = Vec::from_iter(pairs.into_iter().enumerate().map(leg));
        if self.dots_end == 1 {
            legs.reverse();
        }
        legs
    }

    /// Each row as one line between two axes, in the style of its `lines`.
    fn tied(&self, axes: [AxisLine; 2], lines: &Rows, dots: &Rows) -> Rows {
        let chart = self.chart.clone();
        let lines = lines.clone();
        let dots = dots.clone();
        let is_x_first = self.slots[0] < self.slots[1];
        Rows::single(dots.count, move |file_row| {
            let dot = dots.piece(file_row, 0)?;
            let row = chart.row_of(file_row)?;
            let [x, y] = axes.each_ref().map(|line| Some(line.point(line.axis.unit(row)?)));
            let [left, right] = if is_x_first { [x?, y?] } else { [y?, x?] };
            let (width, color) =
                lines.of(file_row).next().map_or((1.0, dot.color), |own| (2.0 * own.half_width, own.color));
            Some(Piece::segment(left, right, width, color))
        })
    }

    /// The `swung` line of each row, in a segment for each gap. Those of gaps beyond its two axes have no length yet.
    fn unfolding(&self, swung: &Rows, lines: &Rows) -> Rows {
        let swung = swung.clone();
        let slots = [self.slots[0].min(self.slots[1]), self.slots[0].max(self.slots[1])];
        Rows::new(lines.count, lines.parts, lines.crowding, move |row, gap| {
            let line = swung.piece(row, 0)?;
            let [start, stop] = [gap, gap + 1].map(|index| line.point(2.0 * Self::folded(slots, index) - 1.0, 0.0));
            Some(Piece::segment(start, stop, 2.0 * line.half_width, line.color.faded((start != stop).into())))
        })
    }

    pub fn add_to(&self, schedule: &Schedule, blend: f32, layers: &mut Layers) {
        if self.chart.look.bare {
            return;
        }
        let progress = schedule.progress(blend);
        let step = |step: usize| match self.dots_end {
            0 => schedule.easing.apply(stage(progress, STEPS[step], STEPS[step + 1])),
            _ => 1.0 - schedule.easing.apply(stage(progress, 1.0 - STEPS[step + 1], 1.0 - STEPS[step])),
        };
        let [swung, unfolded] = [1, 2].map(step);
        let presences = schedule.phase(blend).presences();
        let [of_dots, of_lines] = [self.dots_end, 1 - self.dots_end].map(|end| presences[end]);

        let mut sheet = Sheet::default();
        let ink = self.chart.inks.text.faded(0.75 * (1.0 - of_dots) * (1.0 - of_lines));
        for (index, line) in self.upright.iter().enumerate() {
            let [first, last] = self.slots.map(|slot| self.upright[slot].ends[0].x);
            let x = crate::timing::lerp(first, last, Self::folded(self.slots, index));
            let (start, amount, opacity) = match self.slots.iter().position(|&slot| slot == index) {
                Some(side) => (self.flat[side].ends, swung, 1.0),
                None => (line.ends.map(|end| end.with_x(x)), unfolded, unfolded),
            };
            let [from, to] = [0, 1].map(|end| start[end].lerp(line.ends[end], amount));
            sheet.shape(ShapeState::line(from, to, 1.2, ink.faded(opacity)));
        }
        layers.over.push_sheet(layers.window, sheet);
        for Tag { label, shift } in &self.tags {
            let mut label = label.clone();
            label.lines.iter_mut().for_each(|line| line.anchor += *shift * swung);
            let is_title = label.subject.members().is_empty();
            if is_title {
                label.backing =
                    Backing::Patch(self.chart.inks.background.faded(0.9 * stage(swung.min(1.0 - swung), 0.0, 0.1)));
            }
            // The parallel axes bring labels of their own.
            label.fade(1.0 - if is_title { stage(of_lines, 0.0, 0.4) } else { unfolded });
            layers.labels.push(label);
        }
    }
}
