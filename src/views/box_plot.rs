//! `box:VALUE` and `box:VALUE,GROUP`: quartiles, whiskers to the furthest values within 1.5 IQR, and the values beyond.
//!
//! A colour or a brush gives a group several boxes, side by side.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::channels::Channels;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::mark_set::{Encoding, Level, Mark, MarkSet};
use super::slots::{slots, title};
use super::subgroups::{self, Subgroup, subgroups};
use crate::Result;
use crate::chart::{
    Axis, Binning, Chart, Groups, LayoutKey, Legend, Measure, Scope, Setting, Sketching, Sorted, Unshown,
};
use crate::data::Column;
use crate::guides::{Axes, Ruler, Tooltip};
use crate::layout::Rect;
use crate::marks::{Coordinates, Extent, Key, ShapeState, Shared, Sheet, Viewport};
use crate::message::Message;
use crate::random::hash;
use crate::spec::{Anchor, Brush, ChartSpec, Sort};
use crate::timing::lerp;

const MOST_GROUPS: usize = 60;
const WIDEST_BOX: f32 = 110.0;
/// Outliers that lie closer than one of so many steps along the axis are drawn as one.
const OUTLIER_STEPS: f32 = 250.0;
/// In the order of a summary's values, as `--values` and a tooltip have them.
const NAMES: [[&str; 2]; 5] = [
    ["low", "Lowest within reach"],
    ["q1", "First quartile"],
    ["median", "Median"],
    ["q3", "Third quartile"],
    ["high", "Highest within reach"],
];

struct BoxPlot {
    value: Axis,
    /// Those of this panel or moment, and the same with the rows of all.
    groups: Option<(Groups, Arc<Groups>)>,
    /// By the chart's revision.
    summaries: Latest<u64, Arc<[Summary]>>,
    marks: Latest<LayoutKey, Arc<MarkSet>>,
    note: Option<Message>,
}

/// What one box shows.
struct Summary {
    group: usize,
    /// Its place among the boxes of its group, and their number.
    lane: [usize; 2],
    rows: Shared<u32>,
    values: [f64; 5],
    /// In steps along the axis.
    outliers: BTreeSet<u16>,
}

/// The steps along the axis at which some sorted values lie. Those that share a step are skipped by a search.
fn steps_of(axis: &Axis, mut values: &[f64]) -> Vec<u16> {
    let step_of = |value: f64| {
        let unit = axis.scale.unit(value) as f32;
        if (0.0..=1.0).contains(&unit) {
            (unit * OUTLIER_STEPS).round()
        } else if unit > 1.0 {
            f32::MAX
        } else {
            f32::MIN
        }
    };
    let mut steps = Vec::new();
    while let Some(step) = values.first().copied().map(step_of) {
        steps.extend((0.0..=OUTLIER_STEPS).contains(&step).then_some(step as u16));
        values = &values[values.partition_point(|&value| step_of(value) == step).max(1)..];
    }
    steps
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let refusal = || channels.needs_form("a column of numbers or times, and perhaps one to group by");
    let columns = channels.columns(chart)?;
    let value = columns.first().copied().or_else(|| chart.measures().first().copied()).ok_or_else(refusal)?;
    chart.whole().column_at(value).range().ok_or_else(refusal)?;
    let of_all = |whole: &Chart, column: usize| {
        let mut groups = Groups::new(whole, column, &Binning::of(&whole.settings).usually(8))?.arranged(
            whole,
            Measure::default(),
            MOST_GROUPS,
        );
        if let Some(sort) = whole.settings.sort {
            let median =
                |rows: &[u32]| Sorted::of(whole, |row| whole.column_at(value).number(row), rows).five_numbers();
            let mut sized =
                Vec::from_iter(groups.groups.drain(..).map(|own| (median(&own.rows).map_or(0.0, |all| all[2]), own)));
            sized.sort_by(|a, b| if sort == Sort::Ascending { a.0.total_cmp(&b.0) } else { b.0.total_cmp(&a.0) });
            groups.groups.extend(sized.into_iter().map(|(_, group)| group));
        }
        Ok(groups)
    };
    let whole = columns.get(1).map(|&column| chart.across_parts(|whole, _| of_all(whole, column))).transpose()?;
    Ok(Box::new(BoxPlot {
        value: chart.axis_of(value)?,
        groups: whole.map(|whole| (whole.of_part(chart), whole)),
        summaries: Latest::default(),
        marks: Latest::default(),
        note: channels.note(&[value], chart),
    }))
}

impl BoxPlot {
    fn summaries(&self, chart: &Chart) -> Arc<[Summary]> {
        let value = &self.value;
        let of_group = |(group, rows): (usize, &[u32])| {
            let parts = subgroups(chart, Measure::default(), rows);
            let count = parts.len();
            let summary = |(lane, part): (usize, Subgroup)| {
                let sorted = Sorted::of(chart, |row| value.value(row), &part.rows);
                let values = sorted.five_numbers()?;
                let outliers = sorted.beyond([values[0], values[4]]).into_iter().flat_map(|side| steps_of(value, side));
                Some(Summary { group, lane: [lane, count], rows: part.rows, values, outliers: outliers.collect() })
            };
            parts.into_par_iter().enumerate().filter_map(summary).collect::<Vec<_>>()
        };
        self.summaries.get(chart.revision, || match &self.groups {
            Some((own, _)) => {
                own.groups.par_iter().map(|group| &group.rows[..]).enumerate().flat_map(of_group).collect()
            }
            None => of_group((0, &Vec::from_iter(0..chart.rows() as u32))).into(),
        })
    }

    /// With each group's two edges, as shares of the width.
    fn axes(&self, scope: Scope) -> (Axes, Vec<[f32; 2]>) {
        let (edges, x) =
            self.groups.as_ref().map_or((vec![[0.0, 1.0]], Ruler::default()), |(own, _)| slots(own, scope, 0));
        (Axes::new(scope, x, Ruler::of(&self.value, 1, scope.place.body)), edges)
    }

    /// Each summary with the left and the right of its box, and the height of each of its values.
    fn placed<'a>(
        &'a self,
        summaries: &'a [Summary],
        scope: Scope,
    ) -> impl Iterator<Item = (&'a Summary, [f32; 2], [f32; 5])> {
        let (Axes { area, .. }, edges) = self.axes(scope);
        let most_lanes = summaries.iter().map(|own| own.lane[1]).max().unwrap_or(1) as f32;
        summaries.iter().map(move |own| {
            let [start, end] = edges[own.group].map(|share| lerp(area.left, area.right, share));
            let pitch = ((end - start) * 0.8 / most_lanes).min(WIDEST_BOX);
            let middle = start.midpoint(end) + pitch * (own.lane[0] as f32 - (own.lane[1] - 1) as f32 / 2.0);
            let heights =
                own.values.map(|value| lerp(area.bottom, area.top, self.value.directed(self.value.unit_of(value))));
            (own, [middle - 0.42 * pitch, middle + 0.42 * pitch], heights)
        })
    }

    fn color_of(&self, summary: &Summary, chart: &Chart) -> crate::Color {
        let given = self.name_of(summary).and_then(|name| chart.inks.given(name));
        subgroups::color_of(chart, &summary.rows, given.unwrap_or(chart.inks.categories[0]))
    }

    fn name_of(&self, summary: &Summary) -> Option<&str> {
        Some(&self.groups.as_ref()?.0.groups[summary.group].name)
    }

    fn lay_out(&self, scope: Scope) -> MarkSet {
        let (chart, summaries, area) = (scope.chart, self.summaries(scope.chart), self.axes(scope).0.area);
        let by_color = !chart.coloring.names.is_empty() && summaries.iter().any(|own| own.lane[1] > 1);
        let mut set = MarkSet::new(chart, Measure::default(), Encoding::Area(1), Coordinates::Cartesian(area));
        set.levels.extend(self.groups.iter().map(|(own, _)| Level::of(own, chart, None)));
        set.levels.extend(subgroups::levels(chart, by_color, None));
        for (summary, sides, [_, q1, _, q3, _]) in self.placed(&summaries, scope) {
            let key = Key::from_iter(self.groups.iter().map(|(own, _)| own.member(summary.group, chart)));
            let key = key.with(subgroups::members(chart, summary.rows[0], by_color));
            // A box of no height is still a line.
            let extent = Extent([sides, [q1.min(q3) - 0.5, q1.max(q3) + 0.5]]);
            set.marks.push(Mark::new(key, summary.rows.clone(), self.color_of(summary, chart), extent));
        }
        // A row's cell lies at its own value, in the box or beyond it.
        let value = self.value.clone();
        set.placer = Some(Arc::new(move |mark: &Mark, row: u32| {
            let y = lerp(area.bottom, area.top, value.directed(value.unit(row as usize)?));
            let x = mark.extent.point(Vec2::splat(f32::from(hash(0, row.into()) as u16) / 65535.0)).x;
            Some(Extent::from(Rect::around(vec2(x, y), Vec2::splat(2.0))).shares_of(mark.extent))
        }));
        set
    }

    fn draw_whiskers(&self, scope: Scope, sheet: &mut Sheet) {
        let (chart, viewport, area) = (scope.chart, scope.place.viewport, self.axes(scope).0.area);
        for (summary, [left, right], [low, q1, median, q3, high]) in self.placed(&self.summaries(chart), scope) {
            let (color, x, cap) = (self.color_of(summary, chart), left.midpoint(right), (right - left) / 5.0);
            let ink = chart.inks.lettering(color);
            for (hinge, end) in [(q1, low), (q3, high)].into_iter().filter(|(hinge, end)| (hinge - end).abs() > 1.0) {
                sheet.fill(viewport.rule(vec2(x, hinge), vec2(x, end), 1.3), ink);
                sheet.fill(viewport.rule(vec2(x - cap, end), vec2(x + cap, end), 1.3), ink);
            }
            let is_thin = (median - q1).abs().min((median - q3).abs()) < 2.0;
            sheet.fill(
                viewport.rule(vec2(left, median), vec2(right, median), 2.0),
                if is_thin { chart.inks.text } else { chart.inks.background },
            );
            for &step in &summary.outliers {
                let y = lerp(area.bottom, area.top, self.value.directed(f32::from(step) / OUTLIER_STEPS));
                sheet.shape(ShapeState::dot(vec2(x, y), cap.clamp(1.2, 2.6), color.faded(0.7)));
            }
        }
    }

    /// The index of the summary whose box or whiskers lie at a place.
    fn summary_at(&self, at: Vec2, scope: Scope) -> Option<usize> {
        self.placed(&self.summaries(scope.chart), scope).position(|(_, [left, right], [low, .., high])| {
            Rect::new(left, low.min(high), right, low.max(high)).grown(0.0, 4.0).contains(at)
        })
    }
}

impl Figure for BoxPlot {
    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        vec![self.marks.get(scope.key(), || self.lay_out(scope).into())]
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        layers.add_axes(&self.axes(scope).0, scope, 1.0);
        // They are marks, which even a bare picture has.
        let mut sheet = Sheet::default();
        self.draw_whiskers(scope, &mut sheet);
        layers.over.push_faded_sheet(sheet, 1.0);
    }
}

impl Description for BoxPlot {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.groups.iter().map(|(own, _)| own.column).chain([self.value.column]).collect()
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        let is_repeated = chart.names_its_colors(self.groups.as_ref().map(|(own, _)| own));
        if is_repeated { Vec::new() } else { chart.color_legends(false) }
    }

    fn titles(&self, chart: &Chart) -> [String; 2] {
        [self.groups.as_ref().map(|(own, _)| title(own, chart)).unwrap_or_default(), Ruler::axis_title(&self.value)]
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown::on(&[&self.value])
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let of_groups = self.groups.iter().flat_map(|(own, _)| [own.heeds(chart), vec![ChartSpec::sort]].concat());
        Setting::of_axes(chart, &self.columns(chart)).into_iter().chain(of_groups).collect()
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let (summaries, data) = (self.summaries(chart), self.value.data());
        let labels = Column::texts("label", summaries.iter().map(|own| self.name_of(own).or(Some(data.name()))));
        let number = |index: usize| {
            data.with_values(NAMES[index][0], &Vec::from_iter(summaries.iter().map(|own| own.values[index])))
        };
        let first_rows = Vec::from_iter(summaries.iter().map(|own| own.rows[0] as usize));
        let color = |&row: &usize| {
            chart.coloring.names.get(usize::from(chart.coloring.code(row))).filter(|_| chart.is_selected(row))
        };
        let is_divided = summaries.iter().any(|own| own.lane[1] > 1);
        let colors = (is_divided && !chart.coloring.names.is_empty())
            .then(|| Column::texts("color", first_rows.iter().map(color)));
        let is_selected = first_rows.iter().map(|&row| f64::from(chart.is_selected(row)));
        let selected = chart.selection.as_ref().map(|_| Column::numbers("selected", is_selected.collect()));
        let estimates = chart.estimates(summaries.iter().map(|own| &own.rows[..]));
        [labels].into_iter().chain([1, 2, 3, 0, 4].map(number)).chain(colors).chain(selected).chain(estimates).collect()
    }

    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        let locator = self.groups.as_ref().map(|(_, whole)| whole.locator(chart));
        let kinds = subgroups::kinds(chart, |row| locator.as_ref().map_or(Some(0), |group_of| group_of(row)))?;
        let values = (0..chart.rows()).map(|row| self.value.value(row)).collect();
        Some(Sketching::Extremes { kinds, values, has_both_ends: false })
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.clone().into_iter().chain(self.value.warning()).collect()
    }
}

impl Interaction for BoxPlot {
    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let (Anchor::Bar(name), summaries) = (anchor, self.summaries(scope.chart)) else { return None };
        let (_, [_, right], heights) =
            self.placed(&summaries, scope).find(|(own, ..)| self.name_of(own) == Some(name))?;
        Some(vec2(right, heights[2]))
    }

    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let ((_, whole), group) =
            (self.groups.as_ref()?, self.summaries(scope.chart)[self.summary_at(at, scope)?].group);
        Some(scope.chart.whole().brushes_round(&[whole.column], &whole.groups[group].rows))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let (chart, summaries) = (scope.chart, self.summaries(scope.chart));
        let summary = &summaries[self.summary_at(at, scope)?];
        let mut tooltip = Tooltip::new(self.name_of(summary).unwrap_or(chart.name_of_axis(&self.value)));
        if let Some(name) = chart.coloring.names.get(usize::from(chart.coloring.code(summary.rows[0] as usize))) {
            tooltip = tooltip.with(Some(self.color_of(summary, chart)), name, "");
        }
        let written =
            |value: f64| chart.written(&self.value, value, self.value.format.zoomed(value, value + 1.0).value(value));
        Some(
            NAMES
                .iter()
                .zip(summary.values)
                .rev()
                .fold(tooltip, |own, ([_, name], value)| own.with(None, *name, written(value))),
        )
    }
}
