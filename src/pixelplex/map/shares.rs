//! Each region's share of each category, from counts, percentages or one column of categories.

use crate::chart::Chart;
use crate::data::{Column, ColumnKind, Numbers, Table, listed};
use crate::layout::counted;
use crate::message::Message;
use crate::spec::{ChartSpec, MapSampling, ShareUnits};
use crate::{Error, Result};

/// Published percentages are rounded, so their sum may be off by this much of the whole.
const ROUNDING: f64 = 0.015;
const MOST_CATEGORIES: usize = 64;

pub(super) struct Shares {
    pub names: Vec<String>,
    /// Whether the last category holds anything: what the percentages leave over, and what a brush leaves out.
    pub has_other: bool,
    /// For each region, the amount of each category and those before it.
    running: Vec<f64>,
    /// How many each region holds, where that is known.
    pub people: Option<Vec<f64>>,
    pub warnings: Vec<Message>,
    /// The columns that it was made of, and what they were taken to hold.
    pub columns: Vec<String>,
    pub units: Option<ShareUnits>,
}

impl Shares {
    /// `homes` holds each row's region. The rows of one region are added up. The `key` column is no category.
    pub fn new(
        rows: &Chart,
        homes: &[Option<usize>],
        regions: usize,
        asked: &[String],
        mut units: Option<ShareUnits>,
        key: &str,
    ) -> Result<Self> {
        let (table, chart) = (&*rows.table, &rows.settings);
        let is_selected = |row: usize| rows.is_selected(row);
        let has_brush = rows.selection.is_some();
        let named = |name: &String| Ok(&table.columns()[table.index_of(name)?]);
        let mut warnings = Vec::new();
        let weights = chart.weight.as_ref().map(|name| amounts(named(name)?)).transpose()?;
        let asked = if asked.is_empty() { chart.color.as_slice() } else { asked };
        let mut columns: Vec<&Column> = asked.iter().map(named).collect::<Result<_>>()?;
        if columns.is_empty() {
            columns = likely_columns(table, &[Some(key), chart.weight.as_deref()])?;
            let names = listed(columns.iter().map(|column| column.name()));
            warnings.push(message!["the categories are taken from ", names; "choose others with ", ChartSpec::columns]);
        }
        let rows = || homes.iter().enumerate().filter_map(|(row, home)| Some((row, (*home)?)));
        let weight = |row: usize| weights.map_or(1.0, |weights| weights.at(row).max(0.0));
        let coded = columns.first().and_then(|column| column.as_codes()).filter(|_| columns.len() == 1);
        let mut names = coded
            .map_or_else(|| columns.iter().map(|column| column.name().into()).collect(), |(_, names)| names.to_vec());
        if names.len() > MOST_CATEGORIES {
            return Err(Error::setting(message![
                format!("a map can tell {MOST_CATEGORIES} categories apart, not {}", names.len());
                "choose fewer with ", ChartSpec::columns
            ]));
        }

        // Each region has one more place, for what is left over.
        let stride = names.len() + 1;
        let (mut running, mut whole) = (vec![0.0; regions * stride], None);
        if let Some((codes, _)) = coded {
            for (row, region) in rows().filter(|&(row, _)| (codes[row] as usize) < names.len()) {
                running[region * stride + if is_selected(row) { codes[row] as usize } else { stride - 1 }] +=
                    weight(row);
            }
        } else {
            let values: Vec<&Numbers> = columns.iter().map(|column| amounts(column)).collect::<Result<_>>()?;
            let sums = sums(&values, table.rows());
            let is_guessed = units.is_none();
            whole = whole_of(*units.get_or_insert_with(|| guess_units(&columns, &values, &sums)));
            if let Some(whole) = whole.filter(|_| is_guessed) {
                let cause = format!("the columns are read as parts of {whole}");
                warnings.push(message![cause; "if they are counts, add ", MapSampling::units.with_value("counts")]);
            }
            for (row, region) in rows().filter(|&(row, _)| sums[row] > 0.0) {
                let amounts = values.iter().map(|values| values.at(row).max(0.0));
                let left_over = whole.map(|whole| whole - sums[row]).filter(|rest| Some(rest / 0.005) > whole);
                for (category, amount) in amounts.chain(left_over).enumerate() {
                    running[region * stride + if is_selected(row) { category } else { stride - 1 }] +=
                        amount * weight(row);
                }
            }
        }
        for column in columns.iter().filter(|column| column.missing() > 0) {
            let rows = counted(column.missing(), "row");
            warnings.push(format!("{:?} is missing in {rows}, which adds nothing", column.name()).into());
        }

        let has_other = running.chunks(stride).any(|region| region[stride - 1] > 0.0);
        for region in running.chunks_mut(stride) {
            (1..stride).for_each(|at| region[at] += region[at - 1]);
        }
        if running.iter().any(|total| total.is_infinite()) {
            return Err(Error::setting("the amounts are too large to add up; divide the columns by a constant"));
        }
        let people = (whole.is_none() || weights.is_some())
            .then(|| running.chunks(stride).map(|region| region[stride - 1]).collect());
        let rest = match (has_brush, whole) {
            (false, _) => "other",
            (true, None) => "not selected",
            (true, Some(_)) => "other, or not selected",
        };
        names.push(rest.into());
        let columns = columns.iter().map(|column| column.name().to_owned()).collect();
        Ok(Self { names, has_other, running, people, warnings, columns, units })
    }

    /// The category that holds more than half of most regions, if there is one.
    pub fn majority(&self) -> Option<usize> {
        let (regions, mut held) = (self.running.len() / self.names.len(), vec![0; self.names.len()]);
        let peopled: Vec<(usize, f64)> =
            (0..regions).filter_map(|region| self.ranked(region).first().copied()).collect();
        peopled.iter().filter(|(_, share)| *share > 0.5).for_each(|&(category, _)| held[category] += 1);
        held.iter().position(|&held| held * 2 > peopled.len())
    }

    fn of(&self, region: usize) -> &[f64] {
        &self.running[region * self.names.len()..][..self.names.len()]
    }

    pub fn total(&self, region: usize) -> f64 {
        self.of(region)[self.names.len() - 1]
    }

    /// The category that a number from 0 up to 1 falls in. The region's total must not be zero.
    pub fn category(&self, region: usize, unit: f64) -> usize {
        let drawn = unit * self.total(region);
        self.of(region).partition_point(|&running| running <= drawn).min(self.names.len() - 1)
    }

    /// The categories that a region has, each with its share, largest first.
    pub fn ranked(&self, region: usize) -> Vec<(usize, f64)> {
        let running = self.of(region);
        let amounts = running.iter().zip([&0.0].into_iter().chain(running)).map(|(after, before)| after - before);
        let mut ranked: Vec<_> =
            amounts.map(|amount| amount / self.total(region)).enumerate().filter(|(_, share)| *share > 0.0).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked
    }
}

fn whole_of(units: ShareUnits) -> Option<f64> {
    match units {
        ShareUnits::Counts => None,
        ShareUnits::Percent => Some(100.0),
        ShareUnits::Fraction => Some(1.0),
    }
}

fn amounts(column: &Column) -> Result<&Numbers> {
    let name = column.name();
    let values = column.as_numbers().filter(|_| column.kind() == ColumnKind::Number).ok_or_else(|| {
        Error::setting(format!(
            "{name:?} is not numbers; a map takes columns of counts or percentages, or one of categories"
        ))
    })?;
    match values.iter().position(|value| value < 0.0) {
        Some(row) => Err(Error::setting(message![
            format!("{name:?} is {} in row {row}, and a share cannot be negative", values.at(row));
            "if that marks a gap, name it with ", crate::data::ReadOptions::missing
        ])),
        None => Ok(values),
    }
}

/// Of each row. A missing value adds nothing.
fn sums(columns: &[&Numbers], rows: usize) -> Vec<f64> {
    (0..rows).map(|row| columns.iter().map(|values| values.at(row).max(0.0)).sum()).collect()
}

/// Whole numbers are counts unless their name says otherwise, or a single column leaves nothing to compare with.
fn guess_units(columns: &[&Column], values: &[&Numbers], sums: &[f64]) -> ShareUnits {
    let says_percent =
        |column: &&Column| ["%", "pct", "percent"].iter().any(|word| column.name().to_lowercase().contains(word));
    let is_plain = columns.len() == 1 || columns.iter().all(says_percent);
    let has_fractions = values.iter().flat_map(|values| values.iter()).any(|value| value.fract() > 0.0);
    let largest = sums.iter().copied().fold(0.0, f64::max);
    match largest {
        _ if largest <= 1.0 + ROUNDING && has_fractions => ShareUnits::Fraction,
        _ if largest > 100.0 * (1.0 + ROUNDING) => ShareUnits::Counts,
        _ if is_plain || (has_fractions && largest >= 50.0) => ShareUnits::Percent,
        _ => ShareUnits::Counts,
    }
}

/// The first neighbouring columns that make up 100 or 1 together, or else all the amounts, or else some categories.
fn likely_columns<'a>(table: &'a Table, taken: &[Option<&str>]) -> Result<Vec<&'a Column>> {
    let usable = table.default_columns().0.into_iter().map(|index| &table.columns()[index]);
    let usable: Vec<&Column> = usable.filter(|column| !taken.contains(&Some(column.name()))).collect();
    let (numbers, values): (Vec<&Column>, Vec<&Numbers>) =
        usable.iter().filter_map(|&column| Some((column, amounts(column).ok()?))).unzip();
    let rows = table.rows().min(2000);
    for first in 0..numbers.len().min(200) {
        let makes_a_whole = |&end: &usize| {
            let sums = sums(&values[first..end], rows);
            [1.0, 100.0].iter().any(|whole| {
                sums.iter().all(|sum| sum / whole <= 1.0 + ROUNDING)
                    && sums.iter().filter(|&sum| sum / whole > 0.9).count() * 2 > rows
            })
        };
        if let Some(end) = (first + 2..=numbers.len().min(first + 16)).rfind(makes_a_whole) {
            return Ok(numbers[first..end].to_vec());
        }
    }
    // A column that is the sum of the others is their total, and no category.
    let all = sums(&values, rows);
    let is_total = |own: &Numbers| {
        values.len() > 2 && all.iter().zip(own.iter()).all(|(all, own)| (all - 2.0 * own).abs() <= ROUNDING * own)
    };
    let parts: Vec<&Column> =
        numbers.iter().zip(&values).filter(|(_, own)| !is_total(own)).map(|(&column, _)| column).collect();
    match usable.iter().find(|column| column.kind() == ColumnKind::Category) {
        _ if !parts.is_empty() => Ok(parts),
        Some(categories) => Ok(vec![categories]),
        None => Err(Error::setting(message![
            "there are no counts or percentages to map";
            "give a table of them, and the shapes as ", MapSampling::regions.with_value("SHAPES"), " ",
            MapSampling::key.with_value("COL")
        ])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Draws;

    /// With a region for each row.
    fn shares(columns: &[(&str, &[f64])], units: Option<ShareUnits>) -> Result<Shares> {
        let table = Table::new(columns.iter().map(|(name, values)| Column::numbers(*name, values.to_vec())).collect())?;
        let homes: Vec<_> = (0..table.rows()).map(Some).collect();
        Shares::new(&Chart::of_table(table, ChartSpec::default())?, &homes, homes.len(), &[], units, "key")
    }

    #[test]
    fn a_category_is_drawn_as_often_as_its_share() {
        let shares = shares(&[("a", &[6900.0]), ("none", &[0.0]), ("b", &[3000.0]), ("rare", &[100.0])], None).unwrap();
        let mut seen = [0.0_f64; 5];
        (0..50_000).for_each(|index| seen[shares.category(0, Draws::new(2, index).uniform())] += 1.0);
        assert_eq!((seen[1], seen[4]), (0.0, 0.0));
        let expected = [(0, 34_500.0), (2, 15_000.0), (3, 500.0)];
        let chi_squared: f64 = expected.iter().map(|&(at, count)| (seen[at] - count).powi(2) / count).sum();
        // The 99.9th percentile at 2 degrees of freedom.
        assert!(chi_squared < 13.8, "{chi_squared}");
    }

    #[test]
    fn percentages_leave_a_remainder_and_counts_do_not() {
        let columns: [(&str, &[f64]); 2] = [("a", &[37.5, 80.0]), ("b", &[12.5, 5.0])];
        assert_eq!(shares(&columns, None).unwrap().ranked(0), [(2, 0.5), (0, 0.375), (1, 0.125)]);
        assert_eq!(shares(&columns, Some(ShareUnits::Counts)).unwrap().ranked(0), [(0, 0.75), (1, 0.25)]);
        assert_eq!(shares(&[("a", &[30.0]), ("b", &[10.0])], None).unwrap().ranked(0), [(0, 0.75), (1, 0.25)]);
    }

    #[test]
    fn the_default_categories_are_the_columns_that_make_a_whole() {
        let percentages =
            shares(&[("people", &[5e3, 9e3]), ("a", &[60.5, 9.0]), ("b", &[38.0, 90.0]), ("age", &[41.0, 37.0])], None);
        assert_eq!(percentages.unwrap().names, ["a", "b", "other"]);
        let counts = shares(&[("all", &[500.0, 900.0]), ("a", &[200.0, 800.0]), ("b", &[300.0, 100.0])], None);
        assert_eq!(counts.unwrap().names, ["a", "b", "other"]);
    }

    #[test]
    fn rows_of_one_category_each_are_added_up_by_region_and_weight() {
        let columns =
            vec![Column::categories("party", ["x", "y", "x"].map(Some)), Column::numbers("votes", vec![2.0, 1.0, 1.0])];
        let chart = ChartSpec { columns: vec!["party".into()], weight: Some("votes".into()), ..ChartSpec::default() };
        let shares_of = |chart: &ChartSpec| {
            let rows = Chart::of_table(Table::new(columns.clone()).unwrap(), chart.clone()).unwrap();
            Shares::new(&rows, &[Some(1); 3], 2, &chart.columns, None, "key").unwrap()
        };
        let brushed =
            shares_of(&ChartSpec { brushes: vec![crate::spec::Brush::range("votes", 2.0, 2.0)], ..chart.clone() });
        assert_eq!((brushed.ranked(1), brushed.names[2].as_str()), (vec![(0, 0.5), (2, 0.5)], "not selected"));
        let shares = shares_of(&chart);
        assert_eq!((shares.total(0), shares.ranked(1)), (0.0, vec![(0, 0.75), (1, 0.25)]));
    }
}
