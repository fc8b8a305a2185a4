//! `bar:GROUP` and `bar:GROUP,VALUE`. Each row is a cell of its bar. Many different numbers make a histogram.

mod layout;
mod stacks;
mod totals;

use std::sync::Arc;

use glam::{BVec2, Vec2, vec2};

use self::layout::Layout;
use self::stacks::{Division, Stack, selected};
use self::totals::Totals;
use super::channels::{Channels, Grouped};
use super::figure::{Figure, Layers};
use super::packer::Packer;
use crate::Result;
use crate::chart::{Binning, Chart, Group, Playing, Scaling, Scope, Setting, Unshown};
use crate::data::Column;
use crate::guides::Tooltip;
use crate::layout::{Rect, Scale, counted, decimal};
use crate::marks::{Piece, Rows};
use crate::spec::{Anchor, Bars, Brush};
use crate::stage::Memo;
use crate::timing::lerp;

const MOST_NAMED_BARS: usize = 60;
/// The share of the axis that is left beyond the longest bars, for their totals.
const HEADROOM: f64 = 0.05;

struct Bar {
    grouped: Grouped,
    division: Arc<Division>,
    /// Of the axis of amounts, with whether it is flipped.
    scaling: (Scaling, bool),
    /// By the chart's revision.
    stacks: Memo<u64, (Arc<[Stack]>, Scale)>,
    layouts: Memo<(u64, [u32; 4]), Arc<Layout>>,
}

/// The least and the greatest end of any bar, and the least end above zero.
#[derive(Clone, Copy)]
struct Reach {
    extent: [f64; 2],
    least_positive: f64,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let grouped = channels.grouped(chart, &Binning::of(&chart.settings), MOST_NAMED_BARS)?;
    let division = chart.across_parts(|whole, _| Ok(Division::new(whole, &grouped.whole, grouped.measure)))?;
    let scaling = grouped.measure.scaling(chart, Some(grouped.groups.column));
    let mut bar = Bar { grouped, division, scaling, stacks: Memo::default(), layouts: Memo::default() };
    let first = bar.stack(chart)?;
    bar.stacks.get(chart.revision, || first);
    Ok(Box::new(bar))
}

impl Reach {
    fn of(stacks: &[Stack]) -> Self {
        Self { extent: [0.0; 2], least_positive: f64::INFINITY }.with(stacks)
    }

    fn with(self, stacks: &[Stack]) -> Self {
        stacks.iter().flat_map(Stack::extent).fold(self, |Self { extent: [low, high], least_positive }, end| Self {
            extent: [low.min(end), high.max(end)],
            least_positive: if end > 0.0 { least_positive.min(end) } else { least_positive },
        })
    }
}

impl Bar {
    /// The bars, and a scale that holds those of every panel.
    fn stack(&self, chart: &Chart) -> Result<(Arc<[Stack]>, Scale)> {
        let stacks_of =
            |chart: &Chart, group: usize, rows: &[u32]| self.division.stacks(chart, self.grouped.measure, group, rows);
        let groups = self.grouped.groups.groups.iter().enumerate();
        let stacks: Arc<[Stack]> = groups.flat_map(|(index, group)| stacks_of(chart, index, &group.rows)).collect();
        let held = chart.across_parts(|_, _| {
            let mut reach = Reach::of(&stacks);
            for part in chart.siblings().filter(|_| chart.is_part()) {
                let groups = self.grouped.whole.of_part(&part).groups;
                reach = reach.with(&Vec::from_iter(groups.iter().flat_map(|group| stacks_of(&part, 0, &group.rows))));
            }
            Ok(reach)
        })?;
        // A peak may fall between the moments that were looked at.
        let is_cut = Reach::of(&stacks).extent[1] > held.extent[1] * (1.0 + HEADROOM);
        let reach = if is_cut { held.with(&stacks) } else { *held };
        let [low, high] = reach.extent;
        let (min, max) = if self.scaling.0.is_log {
            // Even the shortest bar must have some length.
            let least = Some(reach.least_positive).filter(|own| own.is_finite()).unwrap_or(1.0);
            let floor = decimal(1, (least / 1.5).log10().floor() as i32);
            let high = high.max(least);
            (floor, high * (high / floor).powf(HEADROOM))
        } else {
            let margin = (high - low) * HEADROOM;
            (if low < 0.0 { low - 1.6 * margin } else { 0.0 }, if low < high { high + margin } else { 1.0 })
        };
        let amounts = self.grouped.measure.column_of(chart, &self.grouped.measure.title(chart), &reach.extent);
        Ok((stacks, self.scaling.0.spanning(min, max, &amounts)?))
    }

    fn layout(&mut self, scope: Scope) -> Arc<Layout> {
        let mut stacks = std::mem::take(&mut self.stacks);
        let mut layouts = std::mem::take(&mut self.layouts);
        // A brush can only lengthen the axis, so a domain that suited the first bars suits these.
        let none = || (Arc::default(), Scale::Linear { min: 0.0, max: 1.0 });
        let (own, scale) = stacks.get(scope.chart.revision, || self.stack(scope.chart).unwrap_or_else(|_| none()));
        let layout = layouts.get(scope.key(), || Layout::new(self, scope, own, scale).into());
        stacks.sweep();
        layouts.sweep();
        self.stacks = stacks;
        self.layouts = layouts;
        layout
    }

    fn axis_titles(&self, chart: &Chart) -> [String; 2] {
        let remark = match self.division.bars {
            Bars::Percent => ", as shares",
            _ if self.scaling.0.is_log => " (log)",
            _ => "",
        };
        [super::slots::title(&self.grouped.groups, chart), self.grouped.measure.title(chart) + remark]
    }
}

/// Each row as a dot at the tip of its bar, where it has gone into the mean.
fn gathered(cells: Rows, layout: &Layout) -> Rows {
    let mut tips = vec![None; cells.count];
    for (stack, block) in layout.stacks.iter().flat_map(|stack| stack.blocks.iter().map(move |block| (stack, block))) {
        let (bar, y) = (layout.rect(stack, block.span), layout.y(block.span[1]));
        for (index, &row) in block.rows.iter().enumerate() {
            tips[row as usize] =
                Some(vec2(lerp(bar.left, bar.right, (index as f32 + 0.5) / block.rows.len() as f32), y));
        }
    }
    let radius = if cells.is_dense() { 1.0 } else { 2.2 };
    let (count, blocks) = (cells.count, cells.blocks.clone());
    let dot = move |row: usize| {
        let cell = cells.piece(row, 0).filter(|cell| cell.area() > 0.0)?;
        Some(Piece::dot(tips[row]?, radius, cell.color.faded(0.7)))
    };
    Rows::single(count, dot).with_blocks(blocks)
}

impl Figure for Bar {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.grouped.columns()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let layout = self.layout(scope);
        let mut packer = Packer::new(scope.chart, self.grouped.measure);
        for stack in layout.stacks.iter() {
            for block in &stack.blocks {
                let bar = layout.rect(stack, block.span);
                let bar = bar.grown(if block.is_inset { -bar.width() / 5.0 } else { 0.0 }, 0.0);
                let [base, tip] = block.span.map(|end| layout.y(end));
                packer.fill(
                    &block.rows,
                    bar.height() / bar.width(),
                    scope.chart.inks.categories[0],
                    move |[along, across], color| {
                        let [a, b] = along.map(|share| lerp(base, tip, share));
                        let [left, right] = across.map(|share| lerp(bar.left, bar.right, share));
                        Piece::tile(Rect::new(left, a.min(b), right, a.max(b)), color)
                    },
                );
            }
        }
        let rows = packer.finish();
        if scope.place.gathers && !self.grouped.measure.is_additive() { gathered(rows, &layout) } else { rows }
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let layout = self.layout(scope);
        let chart = scope.chart;
        layers.add_axes(&layout.axes, scope, 1.0);
        layers.annotate(chart, 1.0, |_, over| {
            let ends = [layout.axes.area.left - 6.0, layout.axes.area.right + 6.0].map(|x| vec2(x, layout.y(0.0)));
            over.fill(scope.place.viewport.rule(ends[0], ends[1], 1.0), chart.inks.muted);
            let totals = Totals { chart, measure: self.grouped.measure, layout: &layout };
            totals.draw(scope.frame(), over);
            if self.division.bars == Bars::Percent {
                totals.draw_shares(over);
            }
        });
        let (min, max) = layout.scale.domain().unwrap_or_default();
        let is_cut = |stack: &&Stack| stack.extent()[1] > max || stack.extent()[0] < min.min(0.0);
        let cut = layout.stacks.iter().filter(is_cut).count();
        let remark = if chart.is_panel() { "some bars".into() } else { counted(cut, "bar") } + " cut off by the axis";
        layers.remarks.extend((cut > 0).then_some(remark));
    }

    fn titles(&self, chart: &Chart) -> [String; 2] {
        self.axis_titles(chart)
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown { outside: self.grouped.groups.outside.len(), missing: 0 }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let groups = &self.grouped.groups;
        let of_axis = Setting::of_axes(chart, &[groups.column]).into_iter();
        let divides = !self.division.colors.is_empty() && chart.settings.bars == Some(self.division.bars);
        let own = of_axis.chain([Setting::Sort]).chain(divides.then_some(Setting::Bars)).collect();
        [groups.heeds(chart), self.grouped.measure.heeds(chart), own].concat()
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let measure = self.grouped.measure;
        let mut groups: Vec<_> = self.grouped.groups.groups.iter().enumerate().collect();
        if chart.is_flipped(self.grouped.groups.column) {
            groups.reverse();
        }
        let parts_of = |(index, group): (usize, &Group)| {
            let magnitude: f64 = group.rows.iter().map(|&row| measure.part_of(chart, row).abs()).sum();
            self.division
                .parts(chart, &group.rows)
                .into_iter()
                .map(move |(color, rows)| (index, magnitude, color, rows))
        };
        let marks: Vec<_> = groups.into_iter().flat_map(parts_of).collect();
        let amounts = |name: &str, only_selected: bool| {
            let of = |rows: &[u32]| {
                if only_selected { measure.of(chart, &selected(chart, rows)) } else { measure.of(chart, rows) }
            };
            measure.column_of(chart, name, &Vec::from_iter(marks.iter().map(|(.., rows)| of(rows).unwrap_or(f64::NAN))))
        };
        let mut columns = self.grouped.groups.labels(chart, &Vec::from_iter(marks.iter().map(|(group, ..)| *group)));
        if self.division.bars == Bars::Percent {
            let share = |(_, magnitude, _, rows): &(_, f64, _, Vec<u32>)| {
                100.0 * measure.of(chart, rows).unwrap_or(0.0) / magnitude.max(1e-300)
            };
            columns.insert(1, Column::numbers("value", marks.iter().map(share).collect()));
            columns.push(amounts("amount", false));
        } else {
            columns.insert(1, amounts("value", false));
        }
        let colors = marks.iter().map(|(_, _, color, _)| color.map(|code| &chart.coloring.names[usize::from(code)]));
        columns.extend((!self.division.colors.is_empty()).then(|| Column::texts("color", colors)));
        columns.extend(chart.selection.as_ref().map(|_| amounts("selected", true)));
        columns
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Aggregated(self.grouped.measure)
    }

    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let layout = self.layout(scope);
        let is_meant = |stack: &&Stack| *anchor == Anchor::Bar(self.grouped.groups.groups[stack.group].name.clone());
        let stack = layout.stacks.iter().rfind(is_meant)?;
        let bar = layout.rect(stack, stack.extent());
        // At a corner, which leaves the total clear.
        Some(vec2(bar.right - (bar.width() / 2.0).min(8.0), bar.top + (bar.height() / 2.0).min(8.0)))
    }

    fn magnifies(&self) -> BVec2 {
        BVec2::new(true, false)
    }

    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let group = self.layout(scope).stack_at(at)?.group;
        Some(self.grouped.brushes(group, scope.chart))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let layout = self.layout(scope);
        let stack = layout.stack_at(at)?;
        let name = &self.grouped.groups.groups[stack.group].name;
        let totals = Totals { chart: scope.chart, measure: self.grouped.measure, layout: &layout };
        let measure = self.grouped.measure.title(scope.chart);
        Some(Tooltip::new(name).with(None, format!("{measure} in {name}"), totals.words(stack, 0).join(" ")))
    }

    fn notes(&self, _: &Chart) -> Vec<String> {
        self.grouped.note.iter().cloned().collect()
    }
}
