//! Where bars stand.

use std::sync::Arc;

use super::Bar;
use super::stacks::Stack;
use crate::chart::Scope;
use crate::guides::{Axes, Marking, Ruler, Stretch};
use crate::layout::{Rect, Scale, Tick};
use crate::spec::Bars;
use crate::timing::lerp;
use crate::views::slots::slots;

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
    /// With its total.
    pub fn stack_at(&self, at: glam::Vec2) -> Option<&Stack> {
        self.stacks.iter().find(|stack| self.rect(stack, stack.extent()).grown(0.0, 16.0).contains(at))
    }

    pub fn new(bar: &Bar, scope: Scope, stacks: Arc<[Stack]>, scale: Scale) -> Self {
        let chart = scope.chart;
        let groups = &bar.grouped.groups;
        let is_flipped = bar.scaling.1;
        let [_, title] = bar.axis_titles(chart);
        let mut ticks = value_ticks(bar, scope, &scale);
        ticks.iter_mut().filter(|_| is_flipped).for_each(|tick| tick.unit = 1.0 - tick.unit);
        let stretch = Stretch::new(&scale, &bar.grouped.measure.column_of(chart, "", &[]), [0.0, 1.0], is_flipped);
        let measure = bar.grouped.measure;
        let measures = measure.column.filter(|_| !measure.is_additive()).map(|own| chart.column_at(own).name().into());
        let y = Ruler { title, ticks, stretch, measures, ..Ruler::default() };
        let (slots, x) = slots(groups, scope, 0);
        let lanes = bar.division.lanes();
        let fill = if x.marking == Marking::BinEdges && lanes == 1 { 1.0 } else { 0.78 };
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
