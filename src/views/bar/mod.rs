//! `bar:GROUP` and `bar:GROUP,VALUE`. Many different numbers make a histogram.
//!
//! With a `top`, only the largest bars are shown, or the smallest. They are then horizontal, and through time they are a race.

mod layout;
mod marks;
mod ranking;
mod stacks;
mod totals;

use std::sync::Arc;

use glam::{BVec2, Vec2, vec2};

use self::layout::Layout;
use self::ranking::Ranking;
use self::stacks::{Division, Stack, selected};
use self::totals::Totals;
use super::channels::Channels;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::mark_set::{MarkSet, shows_cells};
use crate::Result;
use crate::chart::{
    AS_SHARES, Binning, Chart, Groups, LayoutKey, Legend, Measure, Playing, Scaling, Scope, Setting, Sketching, Unshown,
};
use crate::data::Column;
use crate::guides::Tooltip;
use crate::layout::{Scale, count, counted, decimal};
use crate::marks::{Rows, Shared, Viewport};
use crate::message::Message;
use crate::spec::{Anchor, Bars, Brush, ChartSpec, Furniture, Look};

const MOST_NAMED_BARS: usize = 60;
/// The share of the axis that is left beyond the longest bars, for their totals.
const HEADROOM: f64 = 0.05;

struct Bar {
    /// Those on show, with the rows of this panel or moment.
    groups: Groups,
    /// The same groups with the rows of every panel, unless the bars are ranked.
    whole: Option<Arc<Groups>>,
    ranking: Option<Ranking>,
    measure: Measure,
    note: Option<Message>,
    division: Arc<Division>,
    /// Of the axis of amounts, with whether it is flipped.
    scaling: (Scaling, bool),
    /// By the chart's revision.
    stacks: Latest<u64, (Arc<[Stack]>, Scale)>,
    layouts: Latest<LayoutKey, (Arc<Layout>, Arc<MarkSet>)>,
}

/// The least and the greatest end of any bar, and the least end above zero.
#[derive(Clone, Copy)]
struct Reach {
    extent: [f64; 2],
    least_positive: f64,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let (column, measure) = channels.group_and_measure(chart)?;
    let mut scaling = measure.scaling(chart, Some(column));
    let (groups, whole, ranking, division) = match chart.settings.top {
        Some(top) => {
            let (ranking, groups) = Ranking::new(chart, column, measure, top)?;
            let division = ranking.field.division.clone();
            // The totals of ranked bars stand to their right, and count up evenly.
            scaling = (Scaling { is_log: false, ..scaling.0 }, false);
            (groups, None, Some(ranking), division)
        }
        None => {
            let grouped = channels.grouped(chart, &Binning::of(&chart.settings), MOST_NAMED_BARS)?;
            let division = chart.across_parts(|whole, _| Ok(Division::new(whole, &grouped.whole, measure)))?;
            (grouped.groups, Some(grouped.whole), None, division)
        }
    };
    let note = channels.note(&[column], chart);
    let stacks = Latest::default();
    let layouts = Latest::default();
    let bar = Bar { groups, whole, ranking, measure, note, division, scaling, stacks, layouts };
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
            |chart: &Chart, group: usize, rows: &Shared<u32>| self.division.stacks(chart, self.measure, group, rows);
        let groups = self.groups.groups.iter().enumerate();
        let stacks: Arc<[Stack]> = groups.flat_map(|(index, group)| stacks_of(chart, index, &group.rows)).collect();
        if let Some(ranking) = &self.ranking {
            let held = if self.division.bars == Bars::Percent { [0.0; 2] } else { ranking.reach };
            let [low, high] = Reach { extent: held, least_positive: 0.0 }.with(&stacks).extent;
            let amounts = self.measure.column_of(chart, &self.measure.title(chart), &[low, high]);
            return Ok((stacks, self.scaling.0.spanning(low, if low < high { high } else { 1.0 }, &amounts)?));
        }
        let held = chart.across_parts(|_, _| {
            let mut reach = Reach::of(&stacks);
            for part in chart.siblings().filter(|_| chart.is_part()) {
                let groups = self.all_groups().of_part(&part).groups;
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
        let amounts = self.measure.column_of(chart, &self.measure.title(chart), &reach.extent);
        Ok((stacks, self.scaling.0.spanning(min, max, &amounts)?))
    }

    /// The groups of the whole chart.
    fn all_groups(&self) -> &Groups {
        let of_ranking = self.ranking.as_ref().map(|ranking| &ranking.field.groups);
        of_ranking.or(self.whole.as_deref()).unwrap_or(&self.groups)
    }

    fn is_colored_by_name(&self, chart: &Chart) -> bool {
        chart.color_column() == Some(self.groups.column) && !chart.coloring.is_ramp()
    }

    fn opacity(&self, stack: &Stack) -> f32 {
        self.ranking.as_ref().map_or(1.0, |ranking| ranking.opacity(stack.group))
    }

    fn layout(&self, scope: Scope) -> (Arc<Layout>, Arc<MarkSet>) {
        // A brush can only lengthen the axis, so a domain that suited the first bars suits these.
        let none = || (Arc::default(), Scale::Linear { min: 0.0, max: 1.0 });
        let (own, scale) = self.stacks.get(scope.chart.revision, || self.stack(scope.chart).unwrap_or_else(|_| none()));
        self.layouts.get(scope.key(), || {
            let layout = Layout::new(self, scope, own, scale);
            let marks = self.mark_set(&layout, scope.chart);
            (layout.into(), marks.into())
        })
    }

    /// The title of the axis of amounts.
    fn amount_title(&self, chart: &Chart) -> String {
        let remark = match self.division.bars {
            Bars::Percent => AS_SHARES,
            _ if chart.now().is_some() && chart.settings.cumulative && self.measure.is_additive() => ", running total",
            _ if self.scaling.0.is_log => " (log)",
            _ => "",
        };
        // Where each bar of a race is one key, there is nothing to add up.
        let is_one_each = self.ranking.is_some()
            && chart.is_between()
            && chart.key == [self.groups.column]
            && !self.measure.is_explicit;
        let own = self.measure.column.filter(|_| is_one_each).map(|own| chart.column_at(own).name().to_owned());
        own.unwrap_or_else(|| self.measure.title(chart)) + remark
    }
}

impl Figure for Bar {
    fn rows(&mut self, scope: Scope) -> Rows {
        let (layout, marks) = self.layout(scope);
        let gathers = scope.place.gathers && !self.measure.is_additive() && !shows_cells(scope.chart);
        if gathers { marks::gathered(marks, layout.along) } else { marks.rows() }
    }

    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        vec![self.layout(scope).1]
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (layout, _) = self.layout(scope);
        let chart = scope.chart;
        let totals = Totals::new(self, chart, &layout);
        layers.add_axes(&layout.axes, scope, 1.0);
        layers.annotate(chart, 1.0, |_, over| totals.draw_nets(over));
        layers.add_labels(chart, || totals.labels(scope.frame()));
        if let Some(Ranking { top, starters, .. }) = &self.ranking {
            layers.decluttering = 1.0;
            let starters = chart.keys_alive().unwrap_or(*starters);
            let end = if chart.ranks_least() { "smallest" } else { "largest" };
            let is_cut = starters > *top && !chart.is_panel();
            layers.remarks.extend(is_cut.then(|| format!("the {end} {top} of {}", count(starters))));
        }
        let (min, max) = layout.scale.domain().unwrap_or_default();
        let is_cut = |stack: &&Stack| stack.extent()[1] > max || stack.extent()[0] < min.min(0.0);
        let cut = layout.stacks.iter().filter(is_cut).count();
        let remark = if chart.is_panel() { "some bars".into() } else { counted(cut, "bar") } + " cut off by the axis";
        layers.remarks.extend((cut > 0).then_some(remark));
    }
}

impl Description for Bar {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        [self.groups.column].into_iter().chain(self.measure.column).collect()
    }

    /// Their names say what their colours do.
    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        let repeats = self.is_colored_by_name(chart) && !chart.look.hides(Furniture::Names);
        if repeats { Vec::new() } else { chart.color_legends(false) }
    }

    fn titles(&self, chart: &Chart) -> [String; 2] {
        let [names, amounts] = [super::slots::title(&self.groups, chart), self.amount_title(chart)];
        if self.ranking.is_some() { [amounts, names] } else { [names, amounts] }
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        let groups = self.ranking.as_ref().map_or(&self.groups, |ranking| &ranking.field.groups);
        Unshown { outside: groups.outside.len(), missing: 0 }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let groups = &self.groups;
        let of_axis = Setting::of_axes(chart, &[groups.column]).into_iter();
        let divides = !self.division.colors.is_empty() && chart.settings.bars == Some(self.division.bars);
        let mut heeded = self.measure.heeds(chart);
        if self.ranking.is_some() {
            heeded.retain(|setting| setting.is(&ChartSpec::domains));
            heeded.extend([ChartSpec::top, ChartSpec::sort]);
        } else {
            heeded.extend(of_axis.chain([ChartSpec::sort]));
        }
        heeded.extend(divides.then_some(ChartSpec::bars));
        heeded.extend(chart.icons.as_ref().map(|_| Look::icons));
        [heeded, groups.heeds(chart)].concat()
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let measure = self.measure;
        let mut groups = self.groups.listed(chart);
        match &self.ranking {
            Some(ranking) => groups.clone_from(&ranking.leaders),
            None if chart.is_flipped(self.groups.column) => groups.reverse(),
            None => {}
        }
        // A ranked bar has one number, unless its colours stand apart or are shares.
        let is_whole =
            self.division.colors.is_empty() || (self.ranking.is_some() && self.division.bars == Bars::Stacked);
        let parts_of = |index: usize| {
            let rows = &self.groups.groups[index].rows;
            let magnitude: f64 = rows.iter().map(|&row| measure.part_of(chart, row).abs()).sum();
            let parts = if is_whole { vec![(None, rows.to_vec())] } else { self.division.parts(chart, rows) };
            parts.into_iter().map(move |(color, rows)| (index, magnitude, color, rows))
        };
        let marks: Vec<_> = groups.into_iter().flat_map(parts_of).collect();
        let amounts = |name: &str, only_selected: bool| {
            let of = |rows: &[u32]| {
                if only_selected { measure.of(chart, &selected(chart, rows)) } else { measure.of(chart, rows) }
            };
            measure.column_of(chart, name, &Vec::from_iter(marks.iter().map(|(.., rows)| of(rows).unwrap_or(f64::NAN))))
        };
        let mut columns = self.groups.labels(chart, &Vec::from_iter(marks.iter().map(|(group, ..)| *group)));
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
        columns.extend((!is_whole).then(|| Column::texts("color", colors)));
        columns.extend(chart.selection.as_ref().map(|_| amounts("selected", true)));
        columns.extend(chart.estimates(marks.iter().map(|(.., rows)| &rows[..])));
        columns
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Aggregated { groups: vec![self.groups.column], measure: self.measure }
    }

    /// A block of a bar has rows of one colour and one sign, which are all selected or all not.
    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        let groups = self.whole.as_ref().filter(|_| !chart.coloring.is_ramp() && chart.icons.is_none())?;
        let group_of = groups.locator(chart);
        let kind = |row: usize| {
            let is_negative = self.measure.part_of(chart, row as u32) < 0.0;
            let block = u32::from(chart.coloring.code(row)) << 2 | u32::from(chart.is_selected(row)) << 1;
            Some((group_of(row)? as u32) << 10 | block | u32::from(is_negative))
        };
        Some(Sketching::Amounts { kinds: (0..chart.rows()).map(kind).collect(), measure: self.measure })
    }

    fn ranks(&self) -> Option<(usize, usize)> {
        self.ranking.as_ref().map(|ranking| (self.groups.column, ranking.top))
    }

    fn has_room_for_clock(&self, chart: &Chart) -> bool {
        let is_by_length = self.division.bars == Bars::Stacked && self.scaling.0.domain.is_none();
        is_by_length && self.ranking.as_ref().is_some_and(|ranking| ranking.leaves_room_for_clock(chart, self.measure))
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.iter().cloned().collect()
    }
}

impl Interaction for Bar {
    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let (layout, _) = self.layout(scope);
        let is_meant = |stack: &&Stack| *anchor == Anchor::Bar(self.groups.groups[stack.group].name.clone());
        let stack = layout.stacks.iter().rfind(is_meant)?;
        let bar = layout.rect(stack, stack.extent());
        // At a corner, which leaves the total clear.
        Some(vec2(bar.right - (bar.width() / 2.0).min(8.0), bar.top + (bar.height() / 2.0).min(8.0)))
    }

    fn magnifies(&self) -> BVec2 {
        BVec2::new(self.ranking.is_none(), self.ranking.is_some())
    }

    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let shown = self.layout(scope).0.stack_at(at)?.group;
        let group = self.ranking.as_ref().map_or(shown, |ranking| ranking.runners[shown].group);
        Some(scope.chart.whole().brushes_round(&[self.groups.column], &self.all_groups().groups[group].rows))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let (layout, _) = self.layout(scope);
        let stack = layout.stack_at(at)?;
        let name = &self.groups.groups[stack.group].name;
        let totals = Totals::new(self, scope.chart, &layout);
        let chart = scope.chart;
        let measure = chart.words.name(&self.measure.title(chart));
        let segment = stack.blocks.iter().rfind(|block| layout.rect(stack, block.span).contains(at));
        let first_row = segment.or(stack.blocks.first()).map(|block| block.rows[0] as usize);
        let code = first_row
            .filter(|&row| chart.is_selected(row) && !self.is_colored_by_name(chart))
            .map(|row| usize::from(chart.coloring.code(row)));
        let color = code.and_then(|code| Some((chart.coloring.palette[code], chart.coloring.names.get(code)?)));
        let tooltip = Tooltip::new(name);
        Some(match color {
            Some((swatch, color)) if stack.blocks.len() == 1 => tooltip.with(Some(swatch), color, totals.text(stack)),
            Some((swatch, color)) if let Some(block) = segment => {
                let amount =
                    self.measure.of(chart, &block.rows).map(|own| layout.writer.write(own)).unwrap_or_default();
                tooltip.with(Some(swatch), color, amount).with(None, format!("{measure} in {name}"), totals.text(stack))
            }
            _ => tooltip.with(None, format!("{measure} in {name}"), totals.text(stack)),
        })
    }
}
