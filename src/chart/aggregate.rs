//! What a group of rows amounts to: their number, or the sum, mean, median, least or greatest of a column.

use super::domains::Scaling;
use super::time::{Blend, Digest, Now, Sketch, mix};
use super::{Chart, Setting};
use crate::data::{Column, ColumnKind, DatePart, Table};
use crate::quoting::{split_call, unquoted};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Aggregate {
    #[default]
    Sum,
    Mean,
    Median,
    Min,
    Max,
}

/// Each with its name as it is typed, and in a title.
const AGGREGATES: [(Aggregate, &str, &str); 5] = [
    (Aggregate::Sum, "sum", "Sum"),
    (Aggregate::Mean, "mean", "Mean"),
    (Aggregate::Median, "median", "Median"),
    (Aggregate::Min, "min", "Least"),
    (Aggregate::Max, "max", "Greatest"),
];

/// The default counts the rows. Every aggregate heeds the rows' weights, and skips missing values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Measure {
    pub column: Option<usize>,
    aggregate: Aggregate,
    /// Whether the aggregate was written out, and the column is not a bare one.
    pub is_explicit: bool,
}

impl Measure {
    pub fn sum_of(column: Option<usize>) -> Self {
        Self { column, ..Self::default() }
    }

    /// Reads `COLUMN`, `mean(COLUMN)` and the like, or `count`. A column that has such a name itself wins.
    pub fn named(table: &Table, text: &str) -> Result<Self> {
        let unknown = match table.index_of(text) {
            Ok(column) => return Ok(Self::sum_of(Some(column))),
            Err(_) if ["count", "rows"].contains(&text.to_lowercase().as_str()) => return Ok(Self::default()),
            Err(unknown) => unknown,
        };
        let text = unquoted(text);
        let Some((word, name)) = split_call(&text).filter(|(word, _)| DatePart::named(word).is_none()) else {
            return Err(unknown.into());
        };
        let known = AGGREGATES.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(word.trim()));
        match (known, table.index_of(name)) {
            (Some(&(aggregate, ..)), Ok(column)) if table.columns()[column].kind() == ColumnKind::Number => {
                Ok(Self { column: Some(column), aggregate, is_explicit: true })
            }
            (Some(_), Ok(_)) => {
                Err(Error::setting(format!("{text} needs a column of numbers, and '{name}' is not one")))
            }
            (Some(_), Err(unknown)) => Err(unknown.into()),
            (None, Ok(column)) if table.columns()[column].kind() != ColumnKind::Time => {
                Err(Error::setting(format!("there is no aggregate called '{word}'; use sum, mean, median, min or max")))
            }
            (None, _) => Err(unknown.into()),
        }
    }

    /// Whether any of these rows has a value to aggregate.
    pub fn is_observed(self, chart: &Chart, rows: &[u32]) -> bool {
        rows.iter().any(|&row| self.observation(chart, row).is_some())
    }

    /// Whether a row says anything of its group's amount. One that weighs nothing adds 0 to a sum, but has no mean.
    pub(super) fn counts(self, chart: &Chart, row: u32) -> bool {
        match self.column.filter(|_| self.is_additive()) {
            Some(column) => chart.column_at(column).number(row as usize).is_some(),
            None => self.is_additive() || self.observation(chart, row).is_some_and(|(_, weight)| weight > 0.0),
        }
    }

    /// Whether the amounts of two groups add up to that of both.
    pub fn is_additive(self) -> bool {
        self.aggregate == Aggregate::Sum
    }

    /// What views know it by. `Words` has what the user calls it.
    pub fn title(self, chart: &Chart) -> String {
        self.title_in(&chart.table)
    }

    fn title_in(self, table: &Table) -> String {
        let Some(column) = self.column else { return "Rows".into() };
        let of = if matches!(self.aggregate, Aggregate::Min | Aggregate::Max) { "" } else { " of" };
        format!("{}{of} {}", AGGREGATES[self.aggregate as usize].2, table.columns()[column].name())
    }

    /// The titles of whatever a setting means that names it. A bare column stands for itself and all its aggregates.
    pub(super) fn titles(self, table: &Table) -> Vec<String> {
        let Some(column) = self.column.filter(|_| !self.is_explicit) else { return vec![self.title_in(table)] };
        let aggregates = AGGREGATES.map(|(aggregate, ..)| Self { aggregate, ..self }.title_in(table));
        [table.columns()[column].name().to_owned()].into_iter().chain(aggregates).collect()
    }

    /// Some amounts as a column, in their unit.
    pub fn column_of(self, chart: &Chart, name: &str, amounts: &[f64]) -> Column {
        match self.column {
            Some(column) => chart.column_at(column).with_values(name, amounts),
            None => Column::numbers(name, amounts.to_vec()),
        }
    }

    /// The names by which settings mean its scale: its column, and itself as it may be written.
    fn is_meant(self, chart: &Chart, name: &str, means_column: bool) -> bool {
        Self::named(&chart.table, name).is_ok_and(|named| {
            let is_bare = !named.is_explicit && named.column.is_some();
            named.column == self.column && if is_bare { means_column } else { named.aggregate == self.aggregate }
        })
    }

    /// What the settings ask of its axis, and whether that is flipped. If its column lies along `other` axis of the
    /// same view, the column's name means that one.
    pub fn scaling(self, chart: &Chart, other: Option<usize>) -> (Scaling, bool) {
        let is_meant = |name: &String| self.is_meant(chart, name, other != self.column);
        let domain =
            chart.domains.find(|name| self.is_meant(chart, name, false)).or_else(|| chart.domains.find(is_meant));
        let scaling = Scaling { is_log: chart.settings.log.iter().any(is_meant), domain, trim: 0.0 };
        (scaling, chart.settings.flip.iter().any(is_meant))
    }

    /// The settings that `scaling` heeds.
    pub fn heeds(self, chart: &Chart) -> Vec<Setting> {
        let is_meant = |setting: &Setting| setting.column.as_ref().is_some_and(|name| self.is_meant(chart, name, true));
        Setting::given(chart, &chart.settings).into_iter().filter(is_meant).collect()
    }

    /// A row's value and its weight, unless it lacks either.
    fn observation(self, chart: &Chart, row: u32) -> Option<(f64, f64)> {
        let number =
            |column: Option<usize>| column.map_or(Some(1.0), |column| chart.column_at(column).number(row as usize));
        Some((number(self.column)?, number(chart.weights.as_ref().map(|weights| weights.column))?))
    }

    /// Refuses a sum that could overflow, either itself or as a percentage or the end of an axis.
    pub fn checked(self, chart: &Chart) -> Result<Self> {
        const LARGEST: f64 = 1e305;
        let chart = chart.whole();
        let Some(column) = self.column.map(|column| chart.column_at(column)) else { return Ok(self) };
        // No number of rows or weight makes smaller values overflow.
        let is_at_risk = self.is_additive() && column.range().is_some_and(|(min, max)| max.max(-min) > 1e250);
        if is_at_risk && (0..chart.rows() as u32).map(|row| self.part_of(chart, row).abs()).sum::<f64>() > LARGEST {
            let name = column.name();
            let cause = format!("'{name}' adds up to more than {LARGEST:e}, which cannot be drawn");
            return Err(Error::setting(message![cause; format!("give it in a larger unit, or show max({name})")]));
        }
        Ok(self)
    }

    /// A row's part in its group's mark: what it adds to a sum, and otherwise its weight.
    pub fn part_of(self, chart: &Chart, row: u32) -> f64 {
        if let Some(sketch) = chart.sketch_of_amounts() {
            let valued = || Some(sketch.digest(row as usize).valued as f64);
            return if self.is_additive() { self.of_sketch(sketch, &[row]) } else { valued() }.unwrap_or(0.0);
        }
        if let Some((blends, now)) = chart.blends() {
            let blend = &blends[row as usize];
            let counted = |end: usize| blend.rows[end].filter(|_| !(blend.are_zero[end] && self.is_additive()));
            let ends = [0, 1].map(|end| Some(counted(end).map_or(0.0, |row| self.part_of(chart.whole(), row))));
            return mix(ends, now.between(blend.shares)).unwrap_or(0.0) * f64::from(blend.presence);
        }
        match self.observation(chart, row) {
            Some((value, weight)) if self.is_additive() => value * weight,
            Some((_, weight)) => weight,
            None => 0.0,
        }
    }

    /// `None` if it takes a value, and the rows have none. Their sum is then 0.
    pub fn of(self, chart: &Chart, rows: &[u32]) -> Option<f64> {
        if let Some(sketch) = chart.sketch_of_amounts() {
            return self.of_sketch(sketch, rows);
        }
        match chart.blends() {
            None if self.column.is_none() && chart.weights.is_none() => Some(rows.len() as f64),
            _ if self.is_additive() => Some(sum(rows.iter().map(|&row| self.part_of(chart, row)))),
            None => self.of_observations(rows.iter().filter_map(|&row| self.observation(chart, row))),
            Some((blends, now)) => self.of_blends(chart.whole(), rows.iter().map(|&row| &blends[row as usize]), now),
        }
    }

    /// Of all the events that these rows of a sketch stand for.
    fn of_sketch(self, sketch: &Sketch, rows: &[u32]) -> Option<f64> {
        let digest: Digest = rows.iter().map(|&row| sketch.digest(row as usize)).sum();
        match self.aggregate {
            Aggregate::Sum => Some(if self.column.is_some() { digest.sum } else { digest.rows as f64 }),
            Aggregate::Mean if digest.sum.is_finite() => digest.mean(),
            _ => {
                let values = Vec::from_iter(rows.iter().flat_map(|&row| sketch.values(row as usize)));
                self.of_observations(values.iter().map(|&value| (value, 1.0)))
            }
        }
    }

    /// The aggregate at the time of the data before now, on its way to that at the time after.
    fn of_blends<'a>(self, whole: &Chart, blends: impl Iterator<Item = &'a Blend> + Clone, now: Now) -> Option<f64> {
        let observation = |blend: &Blend, end: usize| {
            let (value, weight) = self.observation(whole, blend.rows[end]?)?;
            Some((if blend.are_zero[end] { 0.0 } else { value }, weight))
        };
        let shares = blends.clone().next()?.shares;
        if blends.clone().all(|blend| blend.shares == shares) {
            let at_end = |end: usize| self.of_observations(blends.clone().filter_map(move |own| observation(own, end)));
            return mix([0, 1].map(at_end), now.between(shares));
        }
        // Some rows bridge a gap, and stand at both times as what they are estimated to be.
        let estimate = |blend: &Blend, share: f64| {
            let ends = [0, 1].map(|end| observation(blend, end));
            let weights = ends.map(|end| Some(end.map_or(0.0, |(_, weight)| weight)));
            mix(ends.map(|end| end.map(|(value, _)| value)), share).zip(mix(weights, share))
        };
        let at_time =
            |end: usize| self.of_observations(blends.clone().filter_map(move |own| estimate(own, own.shares[end])));
        mix([0, 1].map(at_time), now.share)
    }

    /// Of values with their weights.
    fn of_observations(self, observations: impl Iterator<Item = (f64, f64)> + Clone) -> Option<f64> {
        let weighed = || observations.clone().filter(|(_, weight)| *weight > 0.0);
        let total = || sum(weighed().map(|(value, weight)| value * weight));
        match self.aggregate {
            Aggregate::Sum => Some(total()),
            Aggregate::Mean => {
                let weight = Some(sum(weighed().map(|(_, weight)| weight))).filter(|&weight| weight > 0.0)?;
                let of_shares = || sum(weighed().map(|(value, own)| value * (own / weight)));
                Some(Some(total() / weight).filter(|mean| mean.is_finite()).unwrap_or_else(of_shares))
            }
            Aggregate::Median => median(weighed().collect()),
            Aggregate::Min => weighed().map(|(value, _)| value).reduce(f64::min),
            Aggregate::Max => weighed().map(|(value, _)| value).reduce(f64::max),
        }
    }
}

/// It carries what each addition rounds away (Neumaier, 1974), so that ten tenths are 1.
fn sum(values: impl Iterator<Item = f64>) -> f64 {
    let mut total = 0.0_f64;
    let mut lost = 0.0;
    for value in values {
        let next = total + value;
        lost += if total.abs() >= value.abs() { (total - next) + value } else { (value - next) + total };
        total = next;
    }
    total + lost
}

/// Of values with their weights. Where half the weight ends between two values, it lies midway.
fn median(mut weighed: Vec<(f64, f64)>) -> Option<f64> {
    weighed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let half = weighed.iter().map(|(_, weight)| weight).sum::<f64>() / 2.0;
    let mut passed = 0.0;
    let middle = weighed.iter().position(|(_, weight)| {
        passed += weight;
        passed >= half
    })?;
    let above = weighed.get(middle + 1).filter(|_| passed == half);
    Some(above.map_or(weighed[middle].0, |above| weighed[middle].0.midpoint(above.0)))
}
