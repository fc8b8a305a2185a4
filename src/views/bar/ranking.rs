//! Which bars a `top` shows, and in what places. Through time they overtake each other.
//!
//! A bar's length is always its value just now. Its place is its rank, averaged over the moments round this one, so
//! that it slides past another in the same way whatever frames are asked for.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::stacks::Division;
use crate::Result;
use crate::chart::{Binning, Chart, Groups, Measure};
use crate::marks::{Color, Font, Inks, MOST_ROWS};
use crate::timing::stage;

/// How many even steps of a run ranks are taken at, and how many on each side they are averaged over.
fn steps(chart: &Chart) -> (usize, f64) {
    // Each step costs as much as a frame does.
    if chart.rows_in_a_moment() > MOST_ROWS { (80, 1.0) } else { (300, 3.5) }
}

/// The groups of the whole chart, with room for their names at a size of 1.
pub(super) struct Field {
    pub groups: Groups,
    pub widest: f32,
    pub division: Arc<Division>,
}

/// The leading groups of each panel, in order.
struct Standings(Vec<Vec<Runner>>);

/// The least and the greatest amount among the leaders of any panel.
struct PanelReach([f64; 2]);

struct ClockIsClear(bool);

pub(super) struct Runner {
    /// Among those of the field.
    pub group: usize,
    pub amount: f64,
    rows: Vec<u32>,
    /// From 0 at the top.
    pub rank: f32,
}

pub(super) struct Ranking {
    pub field: Arc<Field>,
    pub top: usize,
    /// In the order of the field, which holds as they pass each other. Some may be on their way in or out.
    pub runners: Vec<Runner>,
    /// The runners that have a place just now, the leader first.
    pub leaders: Vec<usize>,
    /// What the axis must hold, beside the bars as they are.
    pub reach: [f64; 2],
    /// How many groups have an amount.
    pub starters: usize,
    colors: Option<Arc<ColorSlots>>,
}

/// The place in the palette of each group that is ever on show. No two that are seen together share one.
struct ColorSlots(HashMap<usize, usize>);

impl ColorSlots {
    /// `shown` has the groups on show at each of some moments. A group keeps the `usual` place that other views give it.
    /// A newcomer that has none takes the colour that has rested longest.
    fn new(shown: &[Vec<usize>], colors: usize, usual: impl Fn(usize) -> Option<usize>) -> Self {
        let mut slots: HashMap<_, _> =
            shown.iter().flatten().filter_map(|&group| Some((group, usual(group)?))).collect();
        let mut last_seen = vec![0; colors];
        for (moment, groups) in (1..).zip(shown) {
            for group in groups {
                if !slots.contains_key(group) {
                    let company = shown.iter().filter(|others| others.contains(group)).flatten();
                    let taken = HashSet::<usize>::from_iter(company.filter_map(|other| slots.get(other).copied()));
                    let free = (0..last_seen.len()).filter(|slot| !taken.contains(slot));
                    let slot = free.min_by_key(|&slot| last_seen[slot]).unwrap_or(last_seen.len());
                    last_seen.resize(last_seen.len().max(slot + 1), 0);
                    slots.insert(*group, slot);
                }
                last_seen[slots[group]] = moment;
            }
        }
        Self(slots)
    }
}

fn reach_of(runners: &[Runner]) -> [f64; 2] {
    runners.iter().fold([0.0_f64; 2], |[low, high], own| [low.min(own.amount), high.max(own.amount)])
}

impl Ranking {
    /// With the groups of its runners.
    pub fn new(chart: &Chart, column: usize, measure: Measure, top: usize) -> Result<(Self, Groups)> {
        let field = chart.across_parts(|whole, _| {
            let groups = Groups::new(whole, column, &Binning::of(&whole.settings))?;
            let sample = groups.groups.iter().step_by(groups.groups.len() / 1000 + 1);
            let widest = sample.map(|group| Font::regular(1.0).width(&group.name)).fold(0.0, f32::max);
            Ok(Field { widest, division: Division::new(whole, &groups, measure).into(), groups })
        })?;
        let top = top.min(field.groups.groups.len());
        let panel = chart.panel_index().unwrap_or(0);
        let past = standings_round(chart, &field, measure, top)?;
        let past = Vec::from_iter(past.iter().filter_map(|(weight, own)| Some((*weight, own.0.get(panel)?))));
        let was_ahead = |group: usize| past.iter().any(|(_, own)| own.iter().any(|runner| runner.group == group));
        let (mut runners, starters) = field.leaders(chart, measure, top, was_ahead);
        let mean = |of: &dyn Fn(&[Runner]) -> f64| past.iter().map(|(weight, own)| weight * of(own)).sum::<f64>();
        for runner in runners.iter_mut().filter(|_| !past.is_empty()) {
            let rank = mean(&|own| own.iter().position(|other| other.group == runner.group).unwrap_or(top) as f64);
            runner.rank = rank as f32;
        }
        let of_panels = chart.across_parts(|_, _| {
            let panels =
                [chart].into_iter().filter(|own| own.is_panel() && own.now().is_none()).flat_map(Chart::siblings);
            let leaders = Vec::from_iter(panels.flat_map(|panel| field.leaders(&panel, measure, top, |_| false).0));
            Ok(PanelReach(reach_of(&leaders)))
        })?;
        let [low, high] = [0, 1].map(|end| mean(&|own| reach_of(own)[end]));
        let reach = [low.min(of_panels.0[0]), high.max(of_panels.0[1])];

        let leading = Vec::from_iter(runners.iter().take(top).map(|runner| runner.group));
        runners.sort_by_key(|runner| runner.group);
        let leaders = leading.iter().map(|&group| runners.partition_point(|runner| runner.group < group)).collect();
        let groups = field.groups.picked(runners.iter_mut().map(|own| (own.group, std::mem::take(&mut own.rows))));
        // In a race, a colour of its own lets a bar be followed as it changes places.
        let lacks_colors =
            chart.color_column() == Some(column) && field.groups.groups.len() > chart.inks.categories.len();
        let has_own_colors = lacks_colors || (chart.now().is_some() && chart.coloring.is_plain());
        let colors = has_own_colors.then(|| chart.across_parts(|_, _| Ok(field.color_slots(chart, measure, top))));
        Ok((Self { colors: colors.transpose()?, field, top, runners, leaders, reach, starters }, groups))
    }

    /// A runner's colour, if each has one of its own.
    pub fn color_of(&self, runner: usize, inks: &Inks) -> Option<Color> {
        let group = self.runners[runner].group;
        let slot = self.colors.as_ref()?.0.get(&group).copied().unwrap_or(inks.categories.len() + group);
        Some(inks.categories.get(slot).copied().unwrap_or_else(|| inks.distinct(slot as u64)))
    }

    /// The last place is left by sinking out of sight.
    pub fn opacity(&self, runner: usize) -> f32 {
        1.0 - stage(self.runners[runner].rank, self.top as f32 - 0.9, self.top as f32 - 0.3)
    }

    /// Whether the lowest third of the bars stays short throughout, and so clear of a clock at the bottom right.
    pub fn leaves_room_for_clock(&self, chart: &Chart, measure: Measure) -> bool {
        /// The share of the axis that a bar may reach to. Its number follows it, and then the clock.
        const LONGEST: f64 = 0.35;
        let is_clear = |moment: Chart| {
            let leaders = self.field.leaders(&moment, measure, self.top, |_| false).0;
            let [low, high] = reach_of(&leaders);
            leaders.iter().skip(self.top * 2 / 3).all(|runner| runner.amount.max(0.0) - low <= LONGEST * (high - low))
        };
        let moments = (500_000 / chart.rows_in_a_moment().max(1)).clamp(3, 300);
        let found = chart.across_parts(|_, _| Ok(ClockIsClear(chart.sampled_moments(moments).all(is_clear))));
        found.is_ok_and(|found| found.0)
    }
}

/// The standings at the steps round a moment, each with its weight. Near an end of the run they give way to the end's.
fn standings_round(chart: &Chart, field: &Field, measure: Measure, top: usize) -> Result<Vec<(f64, Arc<Standings>)>> {
    let (count, reach) = steps(chart);
    let Some(now) = chart.progress().map(|progress| progress * count as f64) else { return Ok(Vec::new()) };
    let reach = reach.min(now.min(count as f64 - now) + 1.0);
    let weight = |step: usize| (1.0 - ((step as f64 - now) / reach).powi(2)).max(0.0).powi(2);
    let steps = ((now - reach) as usize..=((now + reach) as usize).min(count)).filter(|&step| weight(step) > 0.0);
    let total: f64 = steps.clone().map(weight).sum();
    let at = |step: usize| {
        let leaders = |panel: Chart| {
            let mut runners = field.leaders(&panel, measure, top, |_| false).0;
            runners.iter_mut().for_each(|runner| runner.rows = Vec::new());
            runners
        };
        let panels = chart.at_progress(step as f64 / count as f64).into_iter().flat_map(Chart::into_panels);
        Ok(Standings(panels.map(leaders).collect()))
    };
    steps.map(|step| Ok((weight(step) / total, chart.across_parts_by(step, |_, _| at(step))?))).collect()
}

impl Field {
    fn color_slots(&self, chart: &Chart, measure: Measure, top: usize) -> ColorSlots {
        let moments = chart.sampled_moments((200_000 / chart.rows_in_a_moment().max(1)).clamp(3, 120));
        let parts = moments.chain(chart.now().is_none().then(|| chart.clone())).flat_map(Chart::into_panels);
        let shown = |part: Chart| self.leaders(&part, measure, top, |_| false).0.iter().map(|own| own.group).collect();
        let whole = chart.whole();
        let usual = |group: usize| {
            let row = *self.groups.groups[group].rows.first()? as usize;
            let has_color = !whole.coloring.names.is_empty() && !whole.coloring.is_other(row);
            chart.inks.categories.iter().position(|&color| has_color && color == whole.coloring.of(row))
        };
        ColorSlots::new(&Vec::from_iter(parts.map(shown)), chart.inks.categories.len(), usual)
    }

    /// The `top` groups and any others that are wanted, the leader first, and how many groups have an amount.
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
            let amount = measure.of(chart, rows)?;
            (amount != 0.0 || measure.is_observed(chart, rows)).then_some((amount, run[0].0))
        };
        let mut all: Vec<(f64, u32)> =
            members.par_chunk_by(|a, b| a.0 == b.0).map_init(Vec::new, amount).flatten_iter().collect();
        let sign = if chart.ranks_least() { 1.0 } else { -1.0 };
        let order = |a: &(f64, u32), b: &(f64, u32)| (sign * a.0).total_cmp(&(sign * b.0)).then(a.1.cmp(&b.1));
        let starters = all.len();
        // Whoever was ahead a moment ago has not fallen far.
        if let Some(last) = Some(50 * top).filter(|&last| last < starters) {
            all.select_nth_unstable_by(last, order);
            all.truncate(last);
        }
        all.sort_unstable_by(order);
        let shown = all.into_iter().enumerate().filter(|&(rank, (_, group))| rank < top || is_wanted(group as usize));
        let runner = |(rank, (amount, group)): (usize, (f64, u32))| {
            let first = members.partition_point(|member| member.0 < group);
            let own = members[first..].iter().take_while(|member| member.0 == group);
            Runner { group: group as usize, amount, rows: own.map(|&(_, row)| row).collect(), rank: rank as f32 }
        };
        (shown.map(runner).collect(), starters)
    }
}
