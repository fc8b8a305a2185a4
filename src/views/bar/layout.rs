//! Where bars stand. Named groups are evenly spaced; bins lie along a scale, with their open ends set apart.

use std::sync::Arc;

use super::Bar;
use super::stacks::Stack;
use crate::chart::{Bins, Group, Scope};
use crate::guides::{Axes, Marking, Ruler, TICK};
use crate::layout::{Rect, Scale, Tick};
use crate::spec::Bars;
use crate::timing::lerp;

const WIDEST_BAR: f32 = 280.0;

pub(super) struct Layout {
    pub axes: Axes,
    pub scale: Scale,
    pub stacks: Arc<[Stack]>,
    /// Each group's left and right edge, as shares of the width.
    slots: Vec<[f32; 2]>,
    /// The share of its slot that a group fills.
    fill: f32,
    lanes: usize,
    is_flipped: bool,
}

impl Layout {
    pub fn new(bar: &Bar, scope: Scope, stacks: Arc<[Stack]>, scale: Scale) -> Self {
        let chart = scope.chart;
        let groups = &bar.grouped.groups;
        let is_flipped = bar.scaling.1;
        let [x_title, y_title] = bar.axis_titles(chart);
        let mut ticks = value_ticks(bar, scope, &scale);
        ticks.iter_mut().filter(|_| is_flipped).for_each(|tick| tick.unit = 1.0 - tick.unit);
        let y = Ruler { title: y_title, ticks, marking: Marking::Values };

        let bins = groups.bins.as_ref().filter(|_| chart.settings.sort.is_none());
        let (mut slots, mut ticks) = bins.map_or_else(|| evenly(&groups.groups), |bins| along(bins, bar, scope));
        if chart.is_flipped(groups.column) {
            slots.iter_mut().for_each(|slot| *slot = [1.0 - slot[1], 1.0 - slot[0]]);
            ticks.iter_mut().for_each(|tick| tick.unit = 1.0 - tick.unit);
        }
        let x = Ruler {
            title: x_title,
            ticks,
            marking: if bins.is_some() { Marking::BinEdges } else { Marking::BarNames },
        };
        let lanes = bar.division.lanes();
        let fill = if bins.is_some() && lanes == 1 { 1.0 } else { 0.78 };
        Self { axes: Axes::new(scope, x, y), scale, stacks, slots, fill, lanes, is_flipped }
    }

    /// The height of an amount, or of the end of the axis that it lies beyond.
    pub fn y(&self, amount: f64) -> f32 {
        let unit = self.scale.unit(amount) as f32;
        let unit = if unit.is_nan() { 0.0 } else { unit.clamp(0.0, 1.0) };
        lerp(self.axes.area.bottom, self.axes.area.top, if self.is_flipped { 1.0 - unit } else { unit })
    }

    /// Which way greater amounts lie.
    pub fn up(&self) -> f32 {
        if self.is_flipped { 1.0 } else { -1.0 }
    }

    fn slot_width(&self, stack: &Stack) -> f32 {
        (self.slots[stack.group][1] - self.slots[stack.group][0]) * self.axes.area.width()
    }

    /// How wide a bar's total may be.
    pub fn room(&self, stack: &Stack) -> f32 {
        if self.lanes == 1 { self.slot_width(stack) } else { self.rect(stack, [0.0; 2]).width() }
    }

    /// A bar's sides, between two amounts.
    pub fn rect(&self, stack: &Stack, span: [f64; 2]) -> Rect {
        let area = self.axes.area;
        let middle = lerp(area.left, area.right, self.slots[stack.group][0].midpoint(self.slots[stack.group][1]));
        let width = self.slot_width(stack) * self.fill / self.lanes as f32;
        let width = if self.fill < 1.0 { width.min(WIDEST_BAR) } else { width };
        let left = middle + width * (stack.lane as f32 - self.lanes as f32 / 2.0);
        let [a, b] = span.map(|end| self.y(end));
        Rect::new(left, a.min(b), left + width, a.max(b))
    }
}

fn value_ticks(bar: &Bar, scope: Scope, scale: &Scale) -> Vec<Tick> {
    let measure = bar.grouped.measure;
    let (min, max) = scale.domain().unwrap_or_default();
    let is_percent = bar.division.bars == Bars::Percent;
    let counts_rows = measure.column.is_none() && scope.chart.weights.is_none() && !is_percent;
    // Rows are counted in whole numbers.
    let finest = if counts_rows && !scale.is_log() { (max - min) as usize } else { usize::MAX };
    let unit = if is_percent { Default::default() } else { measure }.column_of(scope.chart, "", &[]);
    let mut ticks = scale.ticks(&unit, Ruler::tick_counts(scope.place.body)[1].min(finest));
    ticks.iter_mut().filter(|_| is_percent).for_each(|tick| tick.label.push('%'));
    ticks
}

fn named(group: &Group, slot: [f32; 2]) -> Tick {
    Tick { value: 0.0, unit: slot[0].midpoint(slot[1]), label: group.name.clone() }
}

fn evenly(groups: &[Group]) -> (Vec<[f32; 2]>, Vec<Tick>) {
    let slots: Vec<_> =
        (0..groups.len()).map(|at| [at, at + 1].map(|edge| edge as f32 / groups.len() as f32)).collect();
    let ticks = groups.iter().zip(&slots).map(|(group, &slot)| named(group, slot)).collect();
    (slots, ticks)
}

fn along(bins: &Bins, bar: &Bar, scope: Scope) -> (Vec<[f32; 2]>, Vec<Tick>) {
    let chart = scope.chart;
    let groups = &bar.grouped.groups.groups;
    let column = bar.grouped.groups.column;
    let width = (scope.place.body.width() - 60.0).max(1.0);
    let closed = |group: &Group| group.bin.filter(|bin| bin.is_closed());
    // A bare frame ends exactly at the domain.
    let has_ends = !chart.look.bare || chart.scaling(column).domain.is_none();
    let bar_share = f32::from(has_ends) / (groups.len() as f32 + 2.0);
    let room = |group: &Group| match closed(group) {
        None if has_ends => ((TICK.width(&group.name) + 14.0) / width).min(0.2).max(bar_share * 1.4),
        _ => 0.0,
    };
    let first_closed = groups.iter().position(|group| closed(group).is_some()).unwrap_or(0);
    let start: f32 = groups[..first_closed].iter().map(room).sum();
    let end = 1.0 - groups[first_closed..].iter().map(room).sum::<f32>();

    let mut ticks = Vec::new();
    let mut passed = 0.0;
    let slot = |group: &Group| {
        if let Some(bin) = closed(group) {
            passed = end;
            return [bin.from, bin.to].map(|edge| lerp(start, end, bins.scale.unit(edge) as f32));
        }
        passed += room(group);
        let slot = [-0.5, 0.5].map(|side| passed - room(group) / 2.0 + side * bar_share);
        ticks.push(named(group, slot));
        slot
    };
    let slots = groups.iter().map(slot).collect();
    let edges = bins.ticks(chart.column_at(column), Ruler::tick_counts(scope.place.body)[0]);
    ticks.extend(edges.into_iter().map(|tick| Tick { unit: lerp(start, end, tick.unit), ..tick }));
    (slots, ticks)
}
