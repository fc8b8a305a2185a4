//! Which columns show something, for the first chart of a file and for the columns of a view that has been picked.

use std::collections::HashMap;

use crate::data::{Column, ColumnKind, DatePart, Table, names_countries};
use crate::quoting;
use crate::random::hash;
use crate::spec::{ChartSpec, Role, Step, View, ViewKind};

const SAMPLE: usize = 4000;
/// A column of less interest is nearly all one value.
const DULL: f64 = 0.15;
const PARTS_OF_DATES: [&str; 14] = [
    "year",
    "yr",
    "quarter",
    "month",
    "week",
    "weekday",
    "day",
    "dayofweek",
    "dayofmonth",
    "dayofyear",
    "hour",
    "minute",
    "second",
    "time",
];
const LONGITUDES: [&str; 4] = ["longitude", "lon", "lng", "long"];
const REGIONS: [&str; 9] = ["id", "code", "fips", "geoid", "iso", "state", "county", "region", "district"];
const LATITUDES: [&str; 2] = ["latitude", "lat"];

pub(super) struct Traits {
    pub name: String,
    pub kind: ColumnKind,
    /// Among the sample, for numbers and times.
    pub distinct: usize,
    pub range: Option<(f64, f64)>,
    pub is_date_part: bool,
    /// Whether its groups have an order other than that of their names.
    pub is_ordered: bool,
    pub names_countries: bool,
    /// Whether it could hold the names or the codes of regions.
    could_name_regions: bool,
    /// From 0, for an id, a constant or a part of a date, to 1.
    interest: f64,
    /// Whether a few far values would squeeze the others into a stripe.
    has_outliers: bool,
    /// Whether its groups are all about as large, so that counting them says nothing.
    is_balanced: bool,
    /// Each sampled row's rank from -1 to 1, or 0 if it has none.
    ranks: Vec<f64>,
}

pub(crate) struct Profile {
    pub(super) columns: Vec<Traits>,
    /// Those of every column of times. They are offered in the pickers, but never chosen unasked.
    date_parts: Vec<Traits>,
    rows: usize,
}

/// Of the shares that these counts are, over that of `most` even ones.
fn evenness(counts: impl Iterator<Item = usize> + Clone, most: f64) -> f64 {
    let total = counts.clone().sum::<usize>() as f64;
    let shares = counts.filter(|&count| count > 0).map(|count| count as f64 / total);
    (shares.map(|share| -share * share.ln()).sum::<f64>() / most.ln()).min(1.0)
}

fn words(name: &str) -> impl Iterator<Item = String> {
    name.split(|letter: char| !letter.is_alphanumeric()).map(str::to_lowercase)
}

impl Traits {
    fn of(column: &Column, sample: &[usize]) -> Self {
        let mut sorted = Vec::from_iter(sample.iter().filter_map(|&row| column.number(row)));
        let is_in_order = sorted.windows(2).all(|pair| pair[0] < pair[1]);
        sorted.sort_by(f64::total_cmp);
        let at =
            |share: f64| sorted.get(((sorted.len() as f64 - 1.0) * share).round() as usize).copied().unwrap_or(0.0);
        let rank = |value: f64| {
            let [below, up_to] =
                [sorted.partition_point(|&own| own < value), sorted.partition_point(|&own| own <= value)];
            (below + up_to) as f64 / sorted.len() as f64 - 1.0
        };
        let (low, high) = (at(0.005), at(0.995));
        let mut counts = HashMap::<u32, usize>::new();
        let class = |&row: &usize| match column.as_codes() {
            Some((codes, names)) => Some(codes[row]).filter(|&code| (code as usize) < names.len()),
            None => column.number(row).map(|value| (((value - low) / (high - low) * 16.0) as u32).min(15)),
        };
        sample.iter().filter_map(class).for_each(|class| *counts.entry(class).or_default() += 1);
        let mut counts = Vec::from_iter(counts.into_values());
        counts.sort_unstable();
        let distinct =
            column.as_codes().map_or_else(|| sorted.chunk_by(|a, b| a == b).count(), |(_, names)| names.len());
        let is_balanced = counts.first().zip(counts.last()).is_some_and(|(least, most)| least * 5 > most * 4);
        let counts_rows = column.kind() == ColumnKind::Number && is_in_order && sorted.len() > 20 && column.is_whole();
        let spread = match column.kind() {
            ColumnKind::Text => 0.0,
            _ if counts_rows => 0.0,
            ColumnKind::Category => evenness(counts.into_iter(), 4.0) * (20.0 / distinct as f64).min(1.0).sqrt(),
            _ => evenness(counts.into_iter(), 12.0) * if distinct > 12 { 1.0 } else { 0.4 },
        };
        Self {
            name: column.name().into(),
            kind: column.kind(),
            range: column.range(),
            is_date_part: false,
            names_countries: names_countries(column),
            could_name_regions: column.range().is_none() || (column.kind() == ColumnKind::Number && column.is_whole()),
            is_ordered: column.is_ordered() || column.range().is_some(),
            interest: spread * (1.0 - column.missing() as f64 / column.rows() as f64),
            has_outliers: column.range().is_some_and(|(min, max)| low < high && max - min > 4.0 * (high - low)),
            ranks: sample.iter().map(|&row| column.number(row).map_or(0.0, rank)).collect(),
            distinct,
            is_balanced,
        }
    }

    pub fn is_group(&self) -> bool {
        self.is_date_part
            || self.kind == ColumnKind::Category
            || (self.kind == ColumnKind::Number && self.distinct <= 12)
    }

    /// A date part with only one value, such as the hour of plain dates, is left out of the pickers.
    pub fn is_offered(&self) -> bool {
        !self.is_date_part || self.distinct > 1
    }

    /// Whether it holds amounts, which can be added up or drawn as sizes.
    pub fn is_amount(&self) -> bool {
        self.kind == ColumnKind::Number && !self.is_date_part
    }

    fn of_date_parts(column: &Column, sample: &[usize]) -> Vec<Self> {
        let sampled = || column.take(sample.iter().copied().map(Some));
        let all = Vec::from_iter(0..sample.len());
        let traits =
            |part: DatePart| Self { is_date_part: true, interest: 0.0, ..Self::of(&part.of(&sampled()), &all) };
        DatePart::ALL.into_iter().filter(|part| part.applies_to(column)).map(traits).collect()
    }

    /// Of the ranks, whatever its sign.
    fn correlation(&self, other: &Self) -> f64 {
        let dot = |a: &Self, b: &Self| a.ranks.iter().zip(&b.ranks).map(|(a, b)| a * b).sum::<f64>();
        (dot(self, other) / (dot(self, self) * dot(other, other)).sqrt().max(1e-9)).abs()
    }
}

impl Profile {
    pub fn of(table: &Table) -> Self {
        let (rows, stride) = (table.rows(), table.rows().div_ceil(SAMPLE));
        // An even stride could fall in step with the file's own order.
        let sample =
            Vec::from_iter((0..rows / stride).map(|index| index * stride + hash(0, index as u64) as usize % stride));
        let mut columns = Vec::from_iter(table.columns().iter().map(|column| Traits::of(column, &sample)));
        let (drawn, _) = table.default_columns();
        for (index, own) in columns.iter_mut().enumerate().filter(|(_, own)| own.kind == ColumnKind::Number) {
            let is_part_of_date = PARTS_OF_DATES.contains(&words(&own.name).collect::<String>().as_str());
            own.interest *= f64::from(drawn.contains(&index) && !is_part_of_date);
        }
        let mut date_parts =
            Vec::from_iter(table.columns().iter().flat_map(|column| Traits::of_date_parts(column, &sample)));
        date_parts.retain(|part| columns.iter().all(|column| column.name != part.name));
        Self { columns, date_parts, rows }
    }

    pub(super) fn is_of(&self, table: &Table) -> bool {
        self.rows == table.rows()
            && self.columns.iter().map(|own| &own.name).eq(table.columns().iter().map(Column::name))
    }

    /// The columns, and then the parts of their dates.
    pub(super) fn all(&self) -> impl Iterator<Item = &Traits> {
        self.columns.iter().chain(&self.date_parts)
    }

    /// By its name, in which the argument of a date part may be quoted.
    pub(super) fn column(&self, name: &str) -> Option<&Traits> {
        let called = |name: &str| self.all().find(|own| own.name == name);
        called(name).or_else(|| called(&quoting::unquoted(name))).or_else(|| {
            let (word, argument) = quoting::split_call(name)?;
            called(&DatePart::named(word)?.column_name(&quoting::unquoted(argument)))
        })
    }

    /// Those that suit, with the ones on show first and then the most interesting. Dull ones come only if they are on show.
    fn ranked(&self, on_show: &[&str], suits: impl Fn(&Traits) -> bool) -> Vec<&Traits> {
        let place = |own: &Traits| on_show.iter().position(|name| *name == own.name).unwrap_or(usize::MAX);
        let mut columns = Vec::from_iter(self.all().filter(|own| suits(own)));
        columns.retain(|own| own.interest > 0.0 || place(own) < usize::MAX);
        columns.sort_by(|a, b| place(a).cmp(&place(b)).then(b.interest.total_cmp(&a.interest)));
        columns
    }

    fn measures(&self, on_show: &[&str]) -> Vec<&Traits> {
        self.ranked(on_show, |own| own.is_amount() && (own.distinct > 12 || own.distinct * 2 > self.rows))
    }

    /// The best measure that is not the `time`. With none, any column of numbers will do, however few its values are.
    fn amount(&self, on_show: &[&str], time: Option<&Traits>) -> Option<&Traits> {
        let others = self
            .ranked(on_show, Traits::is_amount)
            .into_iter()
            .chain(self.columns.iter().filter(|own| own.is_amount()));
        let mut amounts = self.measures(on_show).into_iter().chain(others.filter(|own| own.distinct > 1));
        amounts.find(|own| time.is_none_or(|time| time.name != own.name))
    }

    fn groups(&self, on_show: &[&str]) -> Vec<&Traits> {
        self.ranked(on_show, |own| own.is_group() && own.distinct < self.rows)
    }

    pub(super) fn time(&self) -> Option<&Traits> {
        let is_year = |own: &&Traits| own.range.is_some() && words(&own.name).any(|word| word == "year");
        let times = self.ranked(&[], |own| own.kind == ColumnKind::Time);
        times.first().copied().or_else(|| self.columns.iter().filter(|own| own.distinct > 1).find(is_year))
    }

    /// Whether nearly every row has a time of its own.
    fn is_series(&self, time: &Traits) -> bool {
        self.rows <= 50_000 && time.distinct * 10 >= self.rows.min(SAMPLE) * 9
    }

    fn place(&self) -> Option<[&Traits; 2]> {
        let called = |names: &[&str], most: f64| {
            let fits = |own: &&Traits| own.range.is_some_and(|(min, max)| min >= -most && max <= most);
            self.columns.iter().filter(fits).find(|own| words(&own.name).any(|word| names.contains(&word.as_str())))
        };
        Some([called(&LONGITUDES, 360.0)?, called(&LATITUDES, 90.0)?])
    }

    /// The column that is likeliest to name regions.
    fn region(&self) -> Option<&Traits> {
        let is_called_so = |own: &Traits| words(&own.name).any(|word| REGIONS.contains(&word.as_str()));
        let columns =
            self.columns.iter().filter(|own| own.could_name_regions && (own.range.is_none() || is_called_so(own)));
        columns.rev().max_by_key(|own| (own.names_countries, is_called_so(own), own.distinct))
    }

    /// Two that are well spread and go together, but are not the same thing twice.
    fn pair(&self, on_show: &[&str]) -> Option<[&Traits; 2]> {
        let mut measures = self.measures(on_show);
        measures.truncate(12);
        let worth = |[x, y]: &[&Traits; 2]| {
            let kept = [x, y].iter().filter(|own| on_show.contains(&own.name.as_str())).count();
            let together = Some(x.correlation(y)).filter(|&own| own < 0.95).unwrap_or(-0.3);
            10.0 * kept as f64 + x.interest * y.interest * (0.5 + together)
        };
        let pairs =
            measures.iter().enumerate().flat_map(|(index, &x)| measures[index + 1..].iter().map(move |&y| [x, y]));
        pairs.rev().max_by(|a, b| worth(a).total_cmp(&worth(b)))
    }

    /// The columns for a view, with as many as suit it of those `on_show`. `None` if the table has none that do.
    pub(super) fn columns_for(&self, kind: ViewKind, on_show: &[&str]) -> Option<Vec<String>> {
        let names = |columns: &[&Traits]| Vec::from_iter(columns.iter().map(|own| own.name.clone()));
        let (measure, groups) = (self.measures(on_show).first().copied(), self.groups(on_show));
        let any = self.ranked(on_show, |own| own.kind != ColumnKind::Text);
        let any = if any.len() < 2 { Vec::from_iter(&self.columns) } else { any };
        let names_rows = || self.columns.iter().find(|own| own.range.is_none()).filter(|_| self.rows <= 60);
        let channels = kind.declared().channels;
        Some(match channels.first().map_or(Role::Axes, |first| first.role) {
            Role::Position => names(self.pair(on_show).as_ref().map(|pair| &pair[..]).or(any.get(..2))?),
            Role::Group => match (groups.first().filter(|own| own.interest > DULL), names_rows(), measure) {
                (None, Some(name), Some(measure)) => names(&[name, measure]),
                (Some(group), _, Some(measure)) if group.is_balanced => {
                    let aggregate = if kind.has_role(Role::Measure("mean")) { "mean" } else { "sum" };
                    vec![group.name.clone(), quoting::call(aggregate, &measure.name)]
                }
                (group, ..) => names(&[group.or(any.first())?]),
            },
            Role::Region => {
                let region = self.region()?;
                let measure = self.measures(on_show).into_iter().find(|own| own.name != region.name);
                [region.name.clone()].into_iter().chain(measure.map(|own| quoting::call("mean", &own.name))).collect()
            }
            Role::Time => match self.time() {
                Some(time) if self.is_series(time) => names(&[time, self.amount(on_show, Some(time))?]),
                Some(time) => vec![time.name.clone(), quoting::call("mean", &self.amount(on_show, Some(time))?.name)],
                None => names(&[self.amount(on_show, None)?]),
            },
            Role::Quantity => {
                let lanes = groups.into_iter().find(|own| own.distinct <= 15);
                names(&Vec::from_iter([self.amount(on_show, None)?].into_iter().chain(lanes)))
            }
            Role::Longitude | Role::Latitude => names(&self.place()?),
            Role::Levels => {
                let levels = if groups.is_empty() { any.get(..1)? } else { &groups[..groups.len().min(2)] };
                [names(levels), vec!["count".into()]].concat()
            }
            Role::Measure(_) | Role::Size => names(&[measure?]),
            Role::Axes => Vec::new(),
        })
    }

    /// A chart that shows something.
    pub fn first_chart(&self) -> (Step, ChartSpec) {
        let mut measures = self.measures(&[]);
        measures.retain(|own| own.interest > DULL);
        let is_series = self.time().is_some_and(|time| {
            time.distinct > 4
                && self.rows <= 50_000
                && (measures.len() == 1 && time.distinct * 20 > self.rows.min(SAMPLE)
                    || !measures.is_empty() && self.is_series(time))
        });
        let kind = match measures.len() {
            _ if self.place().is_some() => ViewKind::Map,
            _ if is_series => ViewKind::Line,
            2.. => ViewKind::Scatter,
            1 if self.rows > 60 && self.groups(&[]).iter().any(|own| own.distinct <= 15) => ViewKind::Swarm,
            _ => ViewKind::Bar,
        };
        let view =
            self.columns_for(kind, &[]).map_or(ViewKind::Table.into(), |columns| View { columns, ..kind.into() });
        let shown = Vec::from_iter(view.columns.iter().filter_map(|name| self.column(name)));
        let mut chart = ChartSpec::default();
        let has_lines_of_own =
            |own: &Traits| self.time().is_some_and(|time| time.distinct * own.distinct < 2 * self.rows);
        let colors = |own: &&Traits| {
            own.kind == ColumnKind::Category
                && own.distinct <= 8
                && own.interest > DULL
                && (kind != ViewKind::Line || has_lines_of_own(own))
        };
        chart.color =
            self.groups(&[]).into_iter().find(colors).filter(|_| kind != ViewKind::Bar).map(|own| own.name.clone());
        for own in shown.iter().filter(|own| own.has_outliers && matches!(kind, ViewKind::Scatter | ViewKind::Swarm)) {
            match own.range {
                Some((min, _)) if min > 0.0 => chart.log.push(own.name.clone()),
                _ => chart.trim = Some(0.5),
            }
        }
        (Step::new(view), chart)
    }
}
