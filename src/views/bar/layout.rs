//! Where bars stand: upright in the order of their groups, or horizontal in the order of a ranking.

use std::sync::Arc;

use glam::Vec2;

use super::ranking::Ranking;
use super::stacks::Stack;
use super::{Bar, HEADROOM};
use crate::chart::{AmountWriter, Chart, Scope};
use crate::guides::{Axes, Marking, Ruler, Stretch};
use crate::layout::{Numerals, Rect, Scale, Tick};
use crate::marks::{Extent, Font, Viewport};
use crate::spec::{Bars, Furniture};
use crate::timing::lerp;
use crate::views::slots::slots;

const WIDEST_BAR: f32 = 280.0;

pub(super) struct Layout {
    pub axes: Axes,
    pub scale: Scale,
    pub stacks: Arc<[Stack]>,
    /// The axis of amounts: 1 for vertical bars, and 0 for horizontal ones.
    pub along: usize,
    /// Of the names beside horizontal bars.
    pub font: Font,
    pub writer: AmountWriter,
    pub viewport: Viewport,
    /// Each group's two edges, as shares of the plot from its left or from its top.
    slots: Vec<[f32; 2]>,
    /// The share of its slot that a group fills.
    fill: f32,
    lanes: usize,
    is_flipped: bool,
}

impl Layout {
    pub fn new(bar: &Bar, scope: Scope, stacks: Arc<[Stack]>, scale: Scale) -> Self {
        let chart = scope.chart;
        let along = usize::from(bar.ranking.is_none());
        let is_flipped = bar.scaling.1;
        let measure = bar.measure;
        let (mut ticks, opacities) = match along {
            0 => growing_ticks(bar, scope, &scale),
            _ => (value_ticks(bar, scope, &scale, Ruler::tick_counts(scope.place.body)[1]), Vec::new()),
        };
        let writer = amount_writer(bar, chart, &stacks, &scale);
        if writer.numerals == Numerals::IN_FULL && bar.division.bars != Bars::Percent && !scale.is_log() {
            let is_large = scale.domain().is_some_and(|(min, max)| max - min > 1e4);
            ticks
                .iter_mut()
                .filter(|_| is_large && writer.is_plain())
                .for_each(|tick| tick.label = writer.numerals.write(tick.value));
        }
        ticks.iter_mut().filter(|_| is_flipped).for_each(|tick| tick.unit = 1.0 - tick.unit);
        let amounts = Ruler {
            title: bar.amount_title(chart),
            ticks,
            opacities,
            stretch: Stretch::new(&scale, &measure.column_of(chart, "", &[]), [0.0, 1.0], is_flipped),
            measures: measure.column.filter(|_| !measure.is_additive()).map(|own| chart.column_at(own).name().into()),
            ..Ruler::default()
        };
        let (lanes, viewport) = (bar.division.lanes(), scope.place.viewport);
        let rows = bar.ranking.as_ref().map_or(1, |ranking| ranking.top) as f32;
        let font =
            Font::regular(((scope.place.body.height() - 70.0) / rows * 0.5).clamp(viewport.smallest_text(6.0), 15.0));
        let (slots, axes, fill) = match &bar.ranking {
            Some(ranking) => {
                let (slots, names) = ranked_slots(bar, ranking, font, scope);
                // A race keeps the same room throughout.
                let widths = stacks.iter().filter_map(|stack| Some(font.width(&writer.write(stack.total?))));
                let is_plain =
                    !chart.is_part() && chart.selection.is_none() && !stacks.iter().any(Stack::has_both_signs);
                let room = if is_plain { widths.fold(0.0, f32::max) + 10.0 } else { font.size * 7.6 };
                let room_for_totals = if chart.look.bare || chart.look.hides(Furniture::Values) { 0.0 } else { room };
                (slots, Axes::new(scope, amounts, names).narrowed(room_for_totals), 0.82)
            }
            None => {
                let (slots, names) = slots(&bar.groups, scope, 0);
                let fill = if names.marking == Marking::BinEdges && lanes == 1 { 1.0 } else { 0.78 };
                (slots, Axes::new(scope, names, amounts), fill)
            }
        };
        let mut layout = Self { axes, scale, stacks, along, font, writer, viewport, slots, fill, lanes, is_flipped };
        layout.axes.baseline = (along == 1).then(|| layout.place(0.0));
        layout
    }

    /// With its total.
    pub fn stack_at(&self, at: Vec2) -> Option<&Stack> {
        let margin = 16.0 * self.along as f32;
        self.stacks.iter().find(|stack| self.rect(stack, stack.extent()).grown(0.0, margin).contains(at))
    }

    /// Where the scale starts and ends, in points.
    pub fn ends(&self) -> [f32; 2] {
        let area = self.axes.area;
        let [start, end] = [[area.left, area.right], [area.bottom, area.top]][self.along];
        if self.is_flipped { [end, start] } else { [start, end] }
    }

    /// Where an amount lies along its axis, or the end of the axis that it lies beyond.
    pub fn place(&self, amount: f64) -> f32 {
        let unit = self.scale.unit(amount) as f32;
        let [start, end] = self.ends();
        lerp(start, end, if unit.is_nan() { 0.0 } else { unit.clamp(0.0, 1.0) })
    }

    /// Which way greater amounts lie along y.
    pub fn up(&self) -> f32 {
        if self.is_flipped { 1.0 } else { -1.0 }
    }

    /// The two edges of a group's slot, in points.
    fn slot(&self, stack: &Stack) -> [f32; 2] {
        let [start, end] = Extent::from(self.axes.area).0[1 - self.along];
        self.slots[stack.group].map(|share| lerp(start, end, share))
    }

    /// How much room a bar's total has across the bar.
    pub fn room(&self, stack: &Stack) -> f32 {
        let [start, end] =
            if self.lanes == 1 { self.slot(stack) } else { self.extent(stack, [0.0; 2]).0[1 - self.along] };
        end - start
    }

    /// A bar from one amount to another.
    pub fn extent(&self, stack: &Stack, span: [f64; 2]) -> Extent {
        let [start, end] = self.slot(stack);
        let width = (end - start) * self.fill / self.lanes as f32;
        let width = if self.fill < 1.0 { width.min(WIDEST_BAR) } else { width };
        let side = start.midpoint(end) + width * (stack.lane as f32 - self.lanes as f32 / 2.0);
        Extent([[side, side + width]; 2]).with_span(self.along, span.map(|amount| self.place(amount)))
    }

    pub fn rect(&self, stack: &Stack, span: [f64; 2]) -> Rect {
        self.extent(stack, span).rect()
    }
}

fn amount_writer(bar: &Bar, chart: &Chart, stacks: &[Stack], scale: &Scale) -> AmountWriter {
    let mut amounts = Vec::from_iter(stacks.iter().flat_map(|stack| [stack.total, stack.selected.flatten()]).flatten());
    // Every panel and moment has the same scale, and so the same digits.
    let shared = scale.domain().filter(|_| chart.is_part() && bar.division.bars != Bars::Percent);
    amounts.extend(shared.map(|(min, max)| max.max(-min) / (1.0 + HEADROOM)));
    let mut writer = AmountWriter::new(chart, bar.measure, &amounts);
    // In a race all the digits count up.
    let is_race = bar.ranking.is_some() && chart.now().is_some() && chart.selection.is_none();
    if is_race
        && amounts.iter().all(|own| own.abs() < 1e12)
        && matches!(writer.numerals, Numerals::Compact(_))
        && amounts.iter().any(|own| own.abs() > 1.0)
    {
        writer.numerals = Numerals::IN_FULL;
    }
    writer
}

/// Each runner's slot, and the axis of their names.
fn ranked_slots(bar: &Bar, ranking: &Ranking, font: Font, scope: Scope) -> (Vec<[f32; 2]>, Ruler) {
    let share = |rank: f32| rank / ranking.top as f32;
    let slots = Vec::from_iter(ranking.runners.iter().map(|runner| [runner.rank, runner.rank + 1.0].map(share)));
    let tick = |(slot, group): (&[f32; 2], &crate::chart::Group)| Tick {
        value: 0.0,
        unit: 1.0 - slot[0].midpoint(slot[1]),
        label: group.name.clone(),
    };
    let width = scope.place.body.width();
    let pitch = (scope.place.body.height() - 50.0) / ranking.top as f32;
    let lines = if pitch >= 2.4 * font.size { 2 } else { 1 };
    // Moments and panels must all have the same room, whoever leads in them.
    let room = if scope.chart.look.hides(Furniture::Names) {
        0.0
    } else if scope.chart.is_part() {
        (ranking.field.widest * font.size + 1.0).min((width / 5.5).max(120.0).min(width / 3.0))
    } else {
        let most = width / 2.3;
        let names = bar.groups.groups.iter().flat_map(|group| font.wrapped(&group.name, most - 1.0, lines));
        (names.map(|line| font.width(&line)).fold(0.0, f32::max) + 1.0).min(most)
    };
    let names = Ruler {
        title: scope.chart.column_at(bar.groups.column).name().into(),
        ticks: slots.iter().zip(&bar.groups.groups).map(tick).collect(),
        opacities: (0..slots.len()).map(|runner| ranking.opacity(runner)).collect(),
        marking: Marking::Runners(font, room, lines),
        ..Ruler::default()
    };
    (slots, names)
}

/// The ticks of every step that suits an axis a little longer, each with its opacity. So ticks fade in and out as the
/// axis of a race grows.
fn growing_ticks(bar: &Bar, scope: Scope, scale: &Scale) -> (Vec<Tick>, Vec<f32>) {
    let (min, max) = scale.domain().unwrap_or_default();
    // At both ends of the run every tick is wholly there.
    let reach = scope.chart.progress().map_or(0.0, |progress| progress.min(1.0 - progress).min(0.012));
    let spread = if reach > 0.0 { 8 } else { 0 };
    let count = Ruler::tick_counts(scope.place.body)[0] * 2 / 3;
    let mut ticks = Vec::<Tick>::new();
    let mut opacities = Vec::new();
    for step in 0..=spread {
        let longer = scale.clone().between(min, max + (max - min) * reach * f64::from(step));
        for tick in value_ticks(bar, scope, &longer, count).into_iter().filter(|tick| tick.value <= max) {
            let index = ticks.iter().position(|own| own.value == tick.value).unwrap_or_else(|| {
                opacities.push(0.0);
                ticks.push(Tick { unit: scale.unit(tick.value) as f32, ..tick });
                ticks.len() - 1
            });
            opacities[index] += 1.0 / (spread + 1) as f32;
        }
    }
    (ticks, opacities)
}

fn value_ticks(bar: &Bar, scope: Scope, scale: &Scale, count: usize) -> Vec<Tick> {
    let measure = bar.measure;
    let (min, max) = scale.domain().unwrap_or_default();
    let is_percent = bar.division.bars == Bars::Percent;
    let counts_rows = measure.column.is_none() && scope.chart.weights.is_none() && !is_percent;
    // Rows are counted in whole numbers.
    let finest = if counts_rows && !scale.is_log() { (max - min) as usize } else { usize::MAX };
    let unit = if is_percent { Default::default() } else { measure }.column_of(scope.chart, "", &[]);
    let mut ticks = scale.ticks(&unit, count.min(finest));
    ticks.iter_mut().filter(|_| is_percent).for_each(|tick| tick.label.push('%'));
    ticks
}
