//! `bar:GROUP,VALUE` with a `top`: the largest bars lie level, and through time they overtake each other.
//!
//! A bar's length is always its value just now. Its place is its rank, averaged over the moments round this one, so
//! that it slides past another in the same way whatever frames are asked for.

use std::sync::Arc;

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::channels::Channels;
use super::figure::{Figure, Layers};
use super::packer::Packer;
use crate::Result;
use crate::chart::{Binning, Chart, Groups, Measure, Playing, Scope, Setting, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Marking, Ruler, Stretch, Tooltip, shortened_apart};
use crate::layout::{Rect, Scale, Tick, count};
use crate::marks::{Align, Font, Label, MOST_ROWS, Piece, Rows};
use crate::spec::{Anchor, Brush};
use crate::timing::{lerp, stage};

/// How many even steps of a run ranks are taken at, and how many on each side they are averaged over.
fn steps(chart: &Chart) -> (usize, f64) {
    // Each step costs as much as a frame does.
    if chart.rows_in_a_moment() > MOST_ROWS { (80, 1.0) } else { (300, 3.5) }
}

/// The groups of the whole chart, with room for their names at a size of 1.
struct Field {
    groups: Groups,
    widest: f32,
}

/// The largest groups, largest first.
struct Standings(Vec<Runner>);

#[derive(Clone)]
struct Runner {
    group: usize,
    amount: f64,
    rows: Vec<u32>,
    /// From 0 at the top.
    rank: f32,
}

struct Race {
    field: Arc<Field>,
    measure: Measure,
    top: usize,
    /// In order of their amounts. Those past `top` are on their way in or out.
    runners: Vec<Runner>,
    scale: Scale,
    /// How many groups have an amount.
    starters: usize,
    note: Option<String>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let (column, measure) = channels.group_and_measure(chart)?;
    let field = chart.across_parts(|whole, _| {
        let groups = Groups::new(whole, column, &Binning::of(&whole.settings))?;
        let sample = groups.groups.iter().step_by(groups.groups.len() / 1000 + 1);
        Ok(Field { widest: sample.map(|group| Font::regular(1.0).width(&group.name)).fold(0.0, f32::max), groups })
    })?;
    let top = chart.settings.top.unwrap_or(1).min(field.groups.groups.len());
    let past = standings_round(chart, &field, measure, top)?;
    let was_ahead = |group: usize| past.iter().any(|(_, own)| own.0.iter().any(|runner| runner.group == group));
    let (mut runners, starters) = field.leaders(chart, measure, top, was_ahead);
    let mean = |of: &dyn Fn(&Standings) -> f64| past.iter().map(|(weight, own)| weight * of(own)).sum::<f64>();
    for runner in runners.iter_mut().filter(|_| !past.is_empty()) {
        runner.rank =
            mean(&|own| own.0.iter().position(|other| other.group == runner.group).unwrap_or(top) as f64) as f32;
    }
    let extent = |runners: &[Runner]| {
        runners.iter().take(top).fold([0.0_f64; 2], |[low, high], own| [low.min(own.amount), high.max(own.amount)])
    };
    let of_panels = || {
        let panels = chart.siblings().filter(|_| chart.is_panel() && chart.now().is_none());
        Vec::from_iter(panels.map(|panel| extent(&field.leaders(&panel, measure, top, |_| false).0)))
    };
    let others = chart.across_parts(|_, _| Ok(of_panels()))?;
    let ends = || others.iter().copied().chain([extent(&runners), [0, 1].map(|end| mean(&|own| extent(&own.0)[end]))]);
    let [low, high] = [ends().map(|own| own[0]).fold(0.0, f64::min), ends().map(|own| own[1]).fold(0.0, f64::max)];
    let amounts = measure.column_of(chart, &measure.title(chart), &[low, high]);
    let mut scaling = measure.scaling(chart, Some(column)).0;
    scaling.is_log = false;
    let scale = scaling.spanning(low, if low < high { high } else { 1.0 }, &amounts)?;
    Ok(Box::new(Race { field, measure, top, runners, scale, starters, note: channels.note(&[column], chart) }))
}

/// The standings at the steps round a moment, each with its weight. Near an end of the run they give way to the end's.
fn standings_round(chart: &Chart, field: &Field, measure: Measure, top: usize) -> Result<Vec<(f64, Arc<Standings>)>> {
    let (count, reach) = steps(chart);
    let Some(now) = chart.progress().filter(|_| !chart.is_panel()).map(|progress| progress * count as f64) else {
        return Ok(Vec::new());
    };
    let reach = reach.min(now.min(count as f64 - now) + 1.0);
    let weight = |step: usize| (1.0 - ((step as f64 - now) / reach).powi(2)).max(0.0).powi(2);
    let steps = ((now - reach) as usize..=((now + reach) as usize).min(count)).filter(|&step| weight(step) > 0.0);
    let total: f64 = steps.clone().map(weight).sum();
    let at = |step: usize| {
        let leaders = |moment: Chart| field.leaders(&moment, measure, top, |_| false).0;
        let mut runners = chart.at_progress(step as f64 / count as f64).map(leaders).unwrap_or_default();
        runners.iter_mut().for_each(|runner| runner.rows = Vec::new());
        Ok(Standings(runners))
    };
    steps.map(|step| Ok((weight(step) / total, chart.across_parts_by(step, |_, _| at(step))?))).collect()
}

impl Field {
    /// The `top` groups and any others that are wanted, largest first, and how many groups have an amount.
    fn leaders(
        &self,
        chart: &Chart,
        measure: Measure,
        top: usize,
        is_wanted: impl Fn(usize) -> bool,
    ) -> (Vec<Runner>, usize) {
        let group_of = self.groups.locator(chart);
        let member = |row: usize| Some((group_of(row)? as u32, row as u32));
        let mut members: Vec<(u32, u32)> = (0..chart.rows()).filter_map(member).collect();
        members.par_sort_unstable();
        let amount = |rows: &mut Vec<u32>, run: &[(u32, u32)]| {
            rows.clear();
            rows.extend(run.iter().map(|&(_, row)| row));
            measure
                .of(chart, rows)
                .filter(|&amount| amount != 0.0 || measure.is_observed(chart, rows))
                .map(|amount| (amount, run[0].0))
        };
        let mut all: Vec<(f64, u32)> =
            members.par_chunk_by(|a, b| a.0 == b.0).map_init(Vec::new, amount).flatten_iter().collect();
        let order = |a: &(f64, u32), b: &(f64, u32)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        let starters = all.len();
        // Whoever was ahead a moment ago has not fallen far.
        if let Some(last) = Some(50 * top).filter(|&last| last < starters) {
            all.select_nth_unstable_by(last, order);
            all.truncate(last);
        }
        all.sort_unstable_by(order);
        let shown = all.into_iter().enumerate().filter(|&(rank, (_, group))| rank < top || is_wanted(group as usize));
        let runner = |(rank, (amount, group)): (usize, (f64, u32))| {
            let own = members[members.partition_point(|member| member.0 < group)..]
                .iter()
                .take_while(|member| member.0 == group);
            Runner { group: group as usize, amount, rows: own.map(|&(_, row)| row).collect(), rank: rank as f32 }
        };
        (shown.map(runner).collect(), starters)
    }
}

impl Race {
    fn name(&self, runner: &Runner) -> &str {
        &self.field.groups.groups[runner.group].name
    }

    /// The last place is left by sinking out of sight.
    fn opacity(&self, runner: &Runner) -> f32 {
        1.0 - stage(runner.rank, self.top as f32 - 0.9, self.top as f32 - 0.3)
    }

    fn font(&self, scope: Scope) -> Font {
        Font::regular(((scope.place.body.height() - 70.0) / self.top as f32 * 0.5).clamp(6.0, 15.0))
    }

    /// Those of every step that suits an axis a little shorter or longer, so that ticks fade in and out as it grows.
    fn ticks(&self, scope: Scope, unit: &Column) -> (Vec<Tick>, Vec<f32>) {
        let (min, max) = self.scale.domain().unwrap_or_default();
        // At both ends of the run every tick is wholly there.
        let reach = scope.chart.progress().map_or(0.0, |progress| progress.min(1.0 - progress).min(0.012));
        let spread = if reach > 0.0 { 8 } else { 0 };
        let (mut ticks, mut opacities) = (Vec::<Tick>::new(), Vec::new());
        for step in 0..=spread {
            let longer = Scale::Linear { min, max: max + (max - min) * reach * f64::from(step) };
            for tick in longer
                .ticks(unit, Ruler::tick_counts(scope.place.body)[0] * 2 / 3)
                .into_iter()
                .filter(|tick| tick.value <= max)
            {
                let index = ticks.iter().position(|own| own.value == tick.value).unwrap_or_else(|| {
                    opacities.push(0.0);
                    ticks.push(Tick { unit: self.scale.unit(tick.value) as f32, ..tick });
                    ticks.len() - 1
                });
                opacities[index] += 1.0 / (spread + 1) as f32;
            }
        }
        (ticks, opacities)
    }

    fn axes(&self, scope: Scope) -> Axes {
        let [x_title, y_title] = self.titles(scope.chart);
        let unit = self.measure.column_of(scope.chart, "", &[]);
        let (ticks, opacities) = self.ticks(scope, &unit);
        let stretch = Stretch::new(&self.scale, &unit, [0.0, 1.0], false);
        let x = Ruler { title: x_title, ticks, opacities, stretch, ..Ruler::default() };
        let font = self.font(scope);
        let room = (self.field.widest * font.size + 1.0).min(scope.place.body.width() / 5.5);
        let names = shortened_apart(&Vec::from_iter(self.runners.iter().map(|runner| self.name(runner))), font, room);
        let tick = |(runner, label): (&Runner, String)| Tick {
            value: 0.0,
            unit: 1.0 - (runner.rank + 0.5) / self.top as f32,
            label,
        };
        let ticks = self.runners.iter().zip(names).map(tick).collect();
        let opacities = self.runners.iter().map(|runner| self.opacity(runner)).collect();
        let y = Ruler { title: y_title, ticks, opacities, marking: Marking::Runners(font, room), ..Ruler::default() };
        Axes::new(scope, x, y).narrowed(if scope.chart.look.bare { 0.0 } else { font.size * 7.6 })
    }

    /// From its foot to its tip, which may be to the left.
    fn bar(&self, runner: &Runner, area: Rect) -> Rect {
        let x = |amount: f64| lerp(area.left, area.right, self.scale.unit(amount).clamp(0.0, 1.0) as f32);
        let y = |share: f32| area.top + (runner.rank + share) * area.height() / self.top as f32;
        Rect::new(x(0.0), y(0.09), x(runner.amount), y(0.91))
    }

    fn figures(&self, chart: &Chart, runner: &Runner) -> String {
        // Large amounts count up in full.
        match runner.amount.abs() {
            1e3..1e12 if self.measure.column.is_none_or(|own| chart.column_at(own).unit() == Default::default()) => {
                format!("{}{}", if runner.amount < 0.0 { "−" } else { "" }, count(runner.amount.abs().round() as usize))
            }
            _ => self.measure.forms(chart, runner.amount)[0].clone(),
        }
    }
}

impl Figure for Race {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        [self.field.groups.column].into_iter().chain(self.measure.column).collect()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let (chart, area) = (scope.chart, self.axes(scope).area);
        let mut packer = Packer::new(chart, self.measure);
        // Bars that pass each other keep the one on top.
        let mut runners = Vec::from_iter(&self.runners);
        runners.sort_by_key(|runner| runner.group);
        for runner in runners {
            let bar = self.bar(runner, area);
            // A colour of its own lets a bar be followed as it changes places.
            let plain =
                if chart.now().is_some() { chart.inks.distinct(runner.group as u64) } else { chart.inks.categories[0] };
            let opacity = self.opacity(runner);
            packer.fill(
                &runner.rows,
                bar.width().abs().max(1.0) / bar.height(),
                plain,
                move |[along, across], color| {
                    let [a, b] = along.map(|share| lerp(bar.left, bar.right, share));
                    let [top, bottom] = across.map(|share| lerp(bar.top, bar.bottom, share));
                    Piece::tile(Rect::new(a.min(b), top, a.max(b), bottom), color.faded(opacity))
                },
            );
        }
        packer.finish()
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (chart, axes) = (scope.chart, self.axes(scope));
        layers.add_axes(&axes, scope, 1.0);
        layers.annotate(chart, 1.0, |_, over| {
            for runner in &self.runners {
                let bar = self.bar(runner, axes.area);
                let at = vec2(bar.left.max(bar.right) + 7.0, bar.center().y);
                let font = Font::figures(self.font(scope).size * 0.93);
                over.label(Label::new(
                    self.figures(chart, runner),
                    font,
                    at,
                    Align::Start,
                    chart.inks.text.faded(self.opacity(runner)),
                ));
            }
        });
        let is_cut = self.starters > self.top && !chart.is_part();
        layers.remarks.extend(is_cut.then(|| format!("the largest {} of {}", self.top, count(self.starters))));
    }

    fn titles(&self, chart: &Chart) -> [String; 2] {
        let column = chart.column_at(self.field.groups.column);
        // Where each bar is one key, there is nothing to add up.
        let is_one_each =
            chart.is_between() && chart.settings.key.as_deref() == Some(column.name()) && !self.measure.is_explicit;
        let own = self.measure.column.filter(|_| is_one_each).map(|own| chart.column_at(own).name().to_owned());
        [own.unwrap_or_else(|| self.measure.title(chart)), column.name().into()]
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown { outside: self.field.groups.outside.len(), missing: 0 }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let domains = self.measure.heeds(chart).into_iter().filter(|own| matches!(own, Setting::Domain(_)));
        domains.chain(self.field.groups.heeds(chart)).chain([Setting::Top]).collect()
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let leaders = &self.runners[..self.top.min(self.runners.len())];
        let mut columns = self.field.groups.labels(chart, &Vec::from_iter(leaders.iter().map(|runner| runner.group)));
        columns.insert(
            1,
            self.measure.column_of(chart, "value", &Vec::from_iter(leaders.iter().map(|runner| runner.amount))),
        );
        columns
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Aggregated(self.measure)
    }

    fn has_room_for_clock(&self, _: &Chart) -> bool {
        true
    }

    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let runner = self.runners.iter().find(|runner| *anchor == Anchor::Bar(self.name(runner).into()))?;
        let bar = self.bar(runner, self.axes(scope).area);
        Some(vec2(lerp(bar.left, bar.right, 0.9), bar.center().y))
    }

    fn ranks(&self) -> Option<(usize, usize)> {
        Some((self.field.groups.column, self.top))
    }

    fn magnifies(&self) -> glam::BVec2 {
        glam::BVec2::new(false, true)
    }

    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let (area, groups) = (self.axes(scope).area, &self.field.groups);
        let runner = self.runners.iter().find(|runner| self.bar(runner, area).contains(at))?;
        Some(scope.chart.whole().brushes_round(&[groups.column], &groups.groups[runner.group].rows))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let area = self.axes(scope).area;
        let runner = self.runners.iter().find(|runner| self.bar(runner, area).contains(at))?;
        Some(Tooltip::new(self.name(runner)).with(
            None,
            self.measure.title(scope.chart),
            self.figures(scope.chart, runner),
        ))
    }

    fn notes(&self, _: &Chart) -> Vec<String> {
        self.note.iter().cloned().collect()
    }
}
