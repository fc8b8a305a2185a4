//! Rows in groups, for the views in which they add up to something: bars, wedges, tiles and panels.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::categories::value_names;
use super::domains::no_value_within;
use super::{Bin, Binning, Bins, Chart, Measure, Setting};
use crate::Result;
use crate::data::{Column, ColumnKind};
use crate::layout::{Scale, count};
use crate::marks::{Member, Shared};
use crate::spec::{ChartSpec, Sort};

/// Numbers with no more different values than this are treated as categories.
const FEW: usize = 12;
/// Each year, day or hour of a date is a group of its own, up to so many. More are binned.
const MOST_DATE_GROUPS: usize = 400;
const MISSING_NAME: &str = "missing";
/// In place of a group's index.
const MISSING: u32 = u32::MAX;
const OUTSIDE: u32 = u32::MAX - 1;

#[derive(Clone)]
pub(crate) struct Group {
    pub name: String,
    /// In order.
    pub rows: Shared<u32>,
    pub bin: Option<Bin>,
    /// Whether it stands for the missing values, or for all the smaller groups.
    pub is_rest: bool,
}

impl Group {
    /// Whether it stands for all the smaller groups.
    pub fn is_many(&self) -> bool {
        self.is_rest && self.name != MISSING_NAME
    }
}

#[derive(Clone)]
pub(crate) struct Groups {
    pub column: usize,
    pub groups: Vec<Group>,
    pub bins: Option<Bins>,
    /// The rows that lie outside the domain, and so in no group.
    pub outside: Vec<u32>,
    /// Each row's group.
    homes: Arc<OnceLock<Vec<u32>>>,
}

/// Rows that have been dealt into groups. Each list is in order.
struct Dealt {
    members: Vec<Vec<u32>>,
    missing: Vec<u32>,
    outside: Vec<u32>,
}

impl Dealt {
    /// `group_of` gives a row's group, or `MISSING` or `OUTSIDE`.
    fn new(rows: usize, groups: usize, group_of: impl Fn(usize) -> u32 + Sync) -> Self {
        /// The groups of only so many rows are held at a time.
        const RUN: usize = 1 << 20;
        let mut dealt = Self { members: vec![Vec::new(); groups], missing: Vec::new(), outside: Vec::new() };
        let mut homes = Vec::new();
        for first in (0..rows).step_by(RUN) {
            let run = (first..rows.min(first + RUN)).into_par_iter().with_min_len(1 << 14);
            run.map(&group_of).collect_into_vec(&mut homes);
            for (&home, row) in homes.iter().zip(first as u32..) {
                match home {
                    MISSING => dealt.missing.push(row),
                    OUTSIDE => dealt.outside.push(row),
                    _ => dealt.members[home as usize].push(row),
                }
            }
        }
        dealt
    }
}

/// The different values of a column of numbers, in order, if there are only a few.
pub(crate) fn few_values(column: &Column) -> Option<Vec<f64>> {
    different_values(column, FEW)
}

/// The different values of a column of numbers, in order, unless there are more than `most`.
fn different_values(column: &Column, most: usize) -> Option<Vec<f64>> {
    let mut values = Vec::new();
    for value in column.as_numbers()?.iter().filter(|value| !value.is_nan()) {
        if !values.contains(&value) {
            values.push(value);
        }
        if values.len() > most {
            return None;
        }
    }
    values.sort_by(f64::total_cmp);
    Some(values)
}

impl Groups {
    /// A column's groups in their own order, with missing values last. Empty bins along the scale keep their place.
    pub fn new(chart: &Chart, index: usize, binning: &Binning) -> Result<Self> {
        let column = chart.column_at(index);
        let scaling = chart.scaling(index);
        let scale = scaling.scale(column)?;
        let periods =
            || Some(Vec::from_iter(column.periods().iter().map(|(start, _)| *start))).filter(|own| !own.is_empty());
        let most = if chart.table.date_part(index).is_some() { MOST_DATE_GROUPS } else { FEW };
        let values = periods().or_else(|| different_values(column, most));
        let values = values.filter(|own| own.is_empty() || !(binning.is_asked() || scaling.is_log));
        let no_rows = Shared::from(Vec::new());
        let named = |name: String| Group { name, rows: no_rows.clone(), bin: None, is_rest: false };
        let by_value = |groups: usize, group_of: &(dyn Fn(f64) -> Option<usize> + Sync)| {
            Dealt::new(column.rows(), groups, |row| {
                column.number(row).map_or(MISSING, |value| group_of(value).map_or(OUTSIDE, |at| at as u32))
            })
        };
        let mut bins = None;
        let (mut groups, dealt): (Vec<Group>, Dealt) = match (&scale, column.as_codes(), values) {
            (Scale::Category { codes: order }, Some((codes, names)), _) => {
                let groups = order.iter().map(|&code| named(names[code as usize].clone())).collect();
                let mut ranks = vec![MISSING; order.len()];
                order.iter().zip(0..).for_each(|(&code, rank)| ranks[code as usize] = rank);
                let rank_of = |row: usize| ranks.get(codes[row] as usize).copied().unwrap_or(MISSING);
                (groups, Dealt::new(column.rows(), order.len(), rank_of))
            }
            (_, _, Some(values)) => {
                let (min, max) = scale.domain().unwrap_or_default();
                let position =
                    |value: f64| (min..=max).contains(&value).then(|| values.partition_point(|&own| own < value));
                (value_names(column, &values).into_iter().map(named).collect(), by_value(values.len(), &position))
            }
            _ => {
                let bins = bins.insert(Bins::new(column, chart.weights.as_ref(), scaling, binning)?);
                let groups = bins.all().map(|bin| Group { bin: Some(bin), ..named(bins.name(bin, column)) }).collect();
                (groups, by_value(bins.all().count(), &|value| bins.index_of(value)))
            }
        };
        let Dealt { members, missing, outside } = dealt;
        if !outside.is_empty() && outside.len() + missing.len() == column.rows() {
            return Err(no_value_within(column));
        }
        groups.iter_mut().zip(members).for_each(|(group, rows)| group.rows = rows.into());
        let missing = Group { rows: missing.into(), is_rest: true, ..named(MISSING_NAME.into()) };
        groups.push(missing);
        groups.retain(|group| !group.rows.is_empty() || group.bin.is_some_and(|bin| bin.is_closed()));
        Ok(Self { column: index, groups, bins, outside, homes: Arc::default() })
    }

    /// Sorts the groups as the chart asks. If there are more than `most` named ones, the smaller share one.
    #[must_use]
    pub fn arranged(mut self, chart: &Chart, measure: Measure, most: usize) -> Self {
        // Bins and the parts of a date are a scale, from which none can be taken out.
        let is_scale = self.bins.is_some() || chart.table.date_part(self.column).is_some();
        let has_too_many = !is_scale && self.groups.len() > most;
        if !has_too_many && chart.settings.sort.is_none() {
            return self;
        }
        let sized = |group: Group| (measure.of(chart, &group.rows).unwrap_or(0.0), group);
        let mut groups: Vec<(f64, Group)> = self.groups.into_iter().map(sized).collect();
        let mut rest = None;
        if has_too_many {
            // The largest stay in their own order.
            let mut by_size = Vec::from_iter(groups.into_iter().enumerate());
            by_size.sort_by(|(_, a), (_, b)| b.0.abs().total_cmp(&a.0.abs()));
            let others = by_size.split_off(most - 1);
            by_size.sort_by_key(|(place, _)| *place);
            groups = by_size.into_iter().map(|(_, sized)| sized).collect();
            let name = format!("{} more", count(others.len()));
            let mut rows: Vec<u32> = others.iter().flat_map(|(_, (_, group))| group.rows.iter().copied()).collect();
            rows.sort_unstable();
            rest = Some(Group { name, rows: rows.into(), bin: None, is_rest: true });
        }
        match chart.settings.sort {
            Some(Sort::Ascending) => groups.sort_by(|a, b| a.0.total_cmp(&b.0)),
            Some(Sort::Descending) => groups.sort_by(|a, b| b.0.total_cmp(&a.0)),
            None => {}
        }
        self.groups = groups.into_iter().map(|(_, group)| group).chain(rest).collect();
        self
    }

    /// Each group's place in the palette. A filter or a sort leaves it there, unless there are too few colours to go
    /// round. The groups are those of the whole chart.
    pub fn color_slots(&self, chart: &Chart) -> Vec<usize> {
        let chart = chart.whole();
        let kept = chart.column_at(self.column);
        let all = &chart.subset.unfiltered.columns()[self.column];
        let names = match (Scale::of(all), all.as_codes()) {
            (Scale::Category { codes }, Some((_, names))) => codes.iter().map(|&code| &names[code as usize]).collect(),
            _ => Vec::new(),
        };
        let values = few_values(all).filter(|_| self.bins.is_none()).unwrap_or_default();
        let count = names.len() + values.len();
        let slot = |(index, group): (usize, &Group)| {
            let number = group.rows.first().and_then(|&row| kept.number(row as usize));
            let by_name = names.iter().position(|&name| *name == group.name);
            let found = by_name.or(values.iter().position(|&value| Some(value) == number));
            if (1..=chart.inks.categories.len()).contains(&count) { found.unwrap_or(count) } else { index }
        };
        self.groups.iter().enumerate().map(slot).collect()
    }

    /// The group of each row of a chart, which is the one that they were made of or a part of it.
    pub fn locator<'a>(&'a self, chart: &'a Chart) -> impl Fn(usize) -> Option<usize> + Sync + 'a {
        let homes = self.homes.get_or_init(|| {
            let mut homes = vec![OUTSIDE; chart.whole().rows()];
            for (group, index) in self.groups.iter().zip(0..) {
                group.rows.iter().for_each(|&row| homes[row as usize] = index);
            }
            homes
        });
        // A number on its way passes through the bins between.
        let passed = self.bins.as_ref().filter(|_| chart.is_between()).map(|bins| {
            let mut by_bin = vec![OUTSIDE; bins.all().count()];
            for (group, index) in self.groups.iter().zip(0..) {
                group.bin.and_then(|bin| bins.index_of(bin.from)).into_iter().for_each(|bin| by_bin[bin] = index);
            }
            (bins, by_bin)
        });
        move |row| {
            let home = match passed.as_ref().and_then(|own| Some((own, chart.column_at(self.column).number(row)?))) {
                Some(((bins, by_bin), value)) => by_bin[bins.index_of(value)?],
                None => homes[chart.whole_rows().map_or(row, |rows| rows[row] as usize)],
            };
            (home != OUTSIDE).then_some(home as usize)
        }
    }

    /// The same groups with the rows of a part of their chart.
    #[must_use]
    pub fn of_part(&self, chart: &Chart) -> Self {
        if !chart.is_part() {
            return self.clone();
        }
        let group_of = self.locator(chart);
        let home = |row: usize| group_of(row).map_or(OUTSIDE, |group| group as u32);
        let Dealt { members, outside, .. } = Dealt::new(chart.rows(), self.groups.len(), home);
        Self { outside, ..self.picked(members.into_iter().enumerate()) }
    }

    /// What a mark's key says of one of the groups.
    pub fn member(&self, group: usize, chart: &Chart) -> Member {
        let group = &self.groups[group];
        // The name of the rest counts its groups, which a filter changes.
        Member::new(chart.column_at(self.column).name(), if group.is_many() { "" } else { &group.name })
    }

    /// Only these groups, each with some rows of a part of the chart.
    pub fn picked(&self, picked: impl Iterator<Item = (usize, Vec<u32>)>) -> Self {
        let group = |(index, rows): (usize, Vec<u32>)| {
            let own = &self.groups[index];
            Group { name: own.name.clone(), rows: rows.into(), ..*own }
        };
        let groups = picked.map(group).collect();
        Self { column: self.column, groups, bins: self.bins.clone(), outside: Vec::new(), homes: Arc::default() }
    }

    /// The settings that decided them.
    pub fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let has_even_bins = self.bins.as_ref().is_some_and(Bins::are_even);
        let shapes = |own: &Setting| !(own.is(&ChartSpec::flip) || (own.is(&ChartSpec::log) && has_even_bins));
        let shaping = Setting::of_axes(chart, &[self.column]).into_iter().filter(shapes);
        shaping.chain(self.bins.iter().flat_map(|_| [ChartSpec::bins, ChartSpec::bin_width])).collect()
    }

    /// The groups that a table of values lists. A moment lists those that the still chart of its time would.
    pub fn listed(&self, chart: &Chart) -> Vec<usize> {
        let is_listed = |group: &Group| !chart.is_between() || !group.rows.is_empty() || group.bin.is_some();
        (0..self.groups.len()).filter(|&index| is_listed(&self.groups[index])).collect()
    }

    /// The `label` of these groups in a table of values, and the `from` and `to` of bins. An open end is missing.
    pub fn labels(&self, chart: &Chart, groups: &[usize]) -> Vec<Column> {
        let groups = || groups.iter().map(|&group| &self.groups[group]);
        let end = |name: &str, of: fn(Bin) -> f64| {
            let ends: Vec<f64> = groups().map(|group| group.bin.map_or(f64::NAN, of)).collect();
            chart.column_at(self.column).with_values(name, &ends)
        };
        let mut columns = vec![Column::texts("label", groups().map(|group| Some(&group.name)))];
        columns.extend(self.bins.iter().flat_map(|_| [end("from", |bin| bin.from), end("to", |bin| bin.to)]));
        columns
    }
}

impl Chart {
    /// The columns that sort rows into a few groups, with categories first.
    pub fn grouping_columns(&self) -> Vec<usize> {
        let chart = self.whole();
        let column = |index: usize| chart.column_at(index);
        let groups = |index: usize| {
            column(index).as_codes().map(|(_, names)| names.len()).or_else(|| Some(few_values(column(index))?.len()))
        };
        let mut columns: Vec<usize> =
            chart.axes.iter().map(|axis| axis.column).filter(|&index| groups(index).is_some()).collect();
        // Categories that are not among the axes, such as the clusters of a graph, can group the rows all the same.
        let others = (0..chart.table.own_columns().len()).filter(|&index| column(index).kind() == ColumnKind::Category);
        columns.extend(others.filter(|index| !columns.contains(index)).collect::<Vec<_>>());
        columns.sort_by_cached_key(|&index| (groups(index) < Some(2), column(index).kind() != ColumnKind::Category));
        columns
    }

    /// The columns of numbers and times, those with many different values first.
    pub fn measures(&self) -> Vec<usize> {
        let chart = self.whole();
        let is_time = |axis: &super::Axis| chart.settings.time.as_deref() == Some(chart.column(axis).name());
        let axes = chart.axes.iter().filter(|axis| chart.column(axis).range().is_some() && !is_time(axis));
        let mut columns: Vec<usize> = axes.map(|axis| axis.column).collect();
        columns.sort_by_cached_key(|&column| few_values(chart.column_at(column)).is_some());
        columns
    }
}

impl Chart {
    /// Whether the names of these groups say all that a legend would.
    pub fn names_its_colors(&self, groups: Option<&Groups>) -> bool {
        let is_by_color = groups.is_some_and(|own| self.color_column() == Some(own.column));
        is_by_color && !self.coloring.is_ramp() && !self.look.hides(crate::spec::Furniture::Names)
    }
}
