//! The colour of each row, as a line and in a density.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::categories::as_categories;
use super::{Chart, Legend, few_values};
use crate::Result;
use crate::data::{Column, ColumnKind, Unit};
use crate::layout::{CellFormat, Scale, count};
use crate::marks::{Classes, Color, Hues, Inks, Shared};
use crate::random::hash;

/// Steps of a ramp. The one code left over is for missing values.
const STEPS: u8 = 254;

#[derive(Clone)]
pub(crate) struct Coloring {
    /// Its id changes whenever any row's colour does.
    pub palette: Shared<Color>,
    /// Each row's index into the palette. `None` if all the rows are alike.
    codes: Option<Shared<u8>>,
    /// What each colour of the palette stands for, if categories colour the rows.
    pub names: Arc<[String]>,
    pub legend: Option<Legend>,
    /// Of a ramp.
    scale: Option<Scale>,
    /// Each row's class on a ramp.
    steps: Arc<OnceLock<Shared<u8>>>,
}

/// Whether a column's numbers are only names, such as those of clusters: a few whole ones that repeat, and not years.
fn are_codes(column: &Column) -> bool {
    let is_plain = column.kind() == ColumnKind::Number && column.unit() == Unit::Plain;
    few_values(column).filter(|_| is_plain).is_some_and(|values| {
        let are_years = values.iter().all(|value| (1800.0..2200.0).contains(value));
        values.len() * 2 <= column.rows() && values.iter().all(|value| value.fract() == 0.0) && !are_years
    })
}

fn along_ramp(column: &Column, scale: &Scale) -> Shared<u8> {
    let code = |value: f64| match scale.unit(value) {
        unit if unit.is_nan() => u8::MAX,
        unit => (unit.clamp(0.0, 1.0) * f64::from(STEPS) + 0.5) as u8,
    };
    column.as_numbers().into_iter().flat_map(|values| values.iter()).map(code).collect()
}

impl Coloring {
    pub fn plain(inks: &Inks) -> Self {
        let palette = vec![inks.categories[0]].into();
        Self { palette, codes: None, names: Arc::default(), legend: None, scale: None, steps: Arc::default() }
    }

    pub(super) fn of_chart(chart: &Chart) -> Result<Self> {
        let inks = &chart.inks;
        let Some(index) = chart.color_column() else { return Ok(Self::plain(inks)) };
        let scaling = chart.scaling(index);
        let mut columns = [&chart.table, &chart.subset.unfiltered].map(|table| Cow::Borrowed(&table.columns()[index]));
        let is_short_date_part = chart.table.date_part(index).is_some() && few_values(&columns[1]).is_some();
        if !scaling.is_log && scaling.domain.is_none() && (is_short_date_part || are_codes(&columns[1])) {
            columns = columns.map(|column| Cow::Owned(as_categories(&column)));
        }
        let [kept, all] = &columns;
        let Some((_, names)) = all.as_codes() else { return Ok(Self::by_number(kept, &scaling.scale(kept)?, inks)) };
        // A filter leaves each category its colour, unless there are too few colours to go round.
        let column = if names.len() <= inks.categories.len() { all } else { kept };
        let cells = chart.cells().filter(|own| own.amounts.len() == column.rows());
        let colors = Self::dealt_by(column, inks, |row| cells.map_or(1, |own| own.amounts[row].into()));
        Ok(Self::by_category(kept, &colors, inks))
    }

    /// The commonest categories get the palette's colours.
    pub fn dealt(column: &Column, inks: &Inks) -> Vec<(String, Color)> {
        Self::dealt_by(column, inks, |_| 1)
    }

    fn dealt_by(column: &Column, inks: &Inks, weight: impl Fn(usize) -> u64) -> Vec<(String, Color)> {
        let (codes, names) = column.as_codes().unwrap_or_default();
        let Scale::Category { codes: mut order } = Scale::of(column) else { return Vec::new() };
        let mut counts = vec![0; names.len()];
        let known = codes.iter().enumerate().filter(|&(_, &code)| (code as usize) < names.len());
        known.for_each(|(row, &code)| counts[code as usize] += weight(row));
        let mut commonest = order.clone();
        commonest.sort_by_key(|&code| std::cmp::Reverse(counts[code as usize]));
        commonest.truncate(inks.categories.len().min(STEPS.into()));
        order.retain(|code| commonest.contains(code));
        // The theme's best colours come first, and go to the most rows. A user's own go in the legend's order.
        let ranked = if inks.has_own_palette { order } else { commonest };
        ranked.into_iter().map(|code| names[code as usize].clone()).zip(inks.categories.iter().copied()).collect()
    }

    /// Categories that have none of these colours share a grey.
    pub fn by_category(column: &Column, colors: &[(String, Color)], inks: &Inks) -> Self {
        let (codes, names) = column.as_codes().unwrap_or_default();
        let order = if let Scale::Category { codes } = Scale::of(column) { codes } else { Vec::new() };
        let colored = |code: u32| Some((code, colors.iter().find(|(name, _)| *name == names[code as usize])?.clone()));
        let (order, mut entries): (Vec<u32>, Vec<(String, Color)>) = order.into_iter().filter_map(colored).unzip();
        let grey = order.len() as u8;
        let mut by_code = vec![grey; names.len()];
        (0..).zip(&order).for_each(|(index, &code)| by_code[code as usize] = index);
        let palette = entries.iter().map(|(_, color)| *color).chain([inks.context]).collect();
        match (names.len() - order.len(), column.missing()) {
            (0, 0) => {}
            (0, _) => entries.push(("missing".into(), inks.context)),
            (others, 0) => entries.push((format!("{} more", count(others)), inks.context)),
            (others, _) => entries.push((format!("{} more, or missing", count(others)), inks.context)),
        }
        let codes = codes.iter().map(|&code| by_code.get(code as usize).copied().unwrap_or(grey)).collect();
        let names = entries.iter().map(|(name, _)| name.clone()).collect();
        let legend = Some(Legend::Swatches { title: column.name().into(), entries });
        Self { palette, codes: Some(codes), names, legend, ..Self::plain(inks) }
    }

    /// A value past an end of the scale has the colour of that end.
    pub fn by_number(column: &Column, scale: &Scale, inks: &Inks) -> Self {
        let palette =
            (0..=STEPS).map(|step| inks.numbers.at(f32::from(step) / f32::from(STEPS))).chain([inks.context]).collect();
        let codes = along_ramp(column, scale);
        let (min, max) = scale.domain().unwrap_or_default();
        let (least, greatest) = column.range().unwrap_or_default();
        let is_cut = [least < min && (least > 0.0 || !scale.is_log()), greatest > max];
        let format =
            if is_cut.contains(&true) { CellFormat::of(column).zoomed(min, max) } else { CellFormat::of(column) };
        let legend = Legend::Ramp {
            title: format!("{}{}", column.name(), if scale.is_log() { " (log)" } else { "" }),
            ramp: inks.numbers,
            low: format!("{}{}", if is_cut[0] { "≤ " } else { "" }, format.value(min)),
            high: format!("{}{}", if is_cut[1] { "≥ " } else { "" }, format.value(max)),
        };
        Self { palette, codes: Some(codes), legend: Some(legend), scale: Some(scale.clone()), ..Self::plain(inks) }
    }

    /// The same colours, for just some of its rows.
    pub(super) fn of_rows(&self, rows: &[u32]) -> Self {
        let codes = self.codes.as_ref().map(|codes| rows.iter().map(|&row| codes[row as usize]).collect());
        Self { codes, steps: Arc::default(), ..self.clone() }
    }

    /// The same ramp for other numbers, if it is one.
    pub fn of_numbers(&self, column: &Column) -> Option<Self> {
        Some(Self { codes: Some(along_ramp(column, self.scale.as_ref()?)), steps: Arc::default(), ..self.clone() })
    }

    pub fn is_plain(&self) -> bool {
        self.codes.is_none()
    }

    /// A row's index into the palette.
    pub fn code(&self, row: usize) -> u8 {
        self.codes.as_ref().map_or(0, |codes| codes[row])
    }

    pub fn of(&self, row: usize) -> Color {
        self.palette[usize::from(self.code(row))]
    }

    /// On a ramp, the colour of the mean of those rows that have a value.
    pub fn of_mean(&self, rows: &[u32]) -> Color {
        let codes = rows.iter().map(|&row| self.code(row as usize)).filter(|&code| code <= STEPS);
        let (sum, count) = codes.fold((0, 0), |(sum, count), code| (sum + usize::from(code), count + 1));
        self.palette[(sum + count / 2).checked_div(count).unwrap_or(u8::MAX.into())]
    }

    /// For lines that are counted. Their ids change only with the rows' colours.
    pub(super) fn classes(&self, inks: &Inks) -> Option<Classes> {
        let codes = self.codes.as_ref()?;
        let hues = self.hues(inks);
        let step = |(&code, row): (&u8, u64)| self.class_at(code, f32::from(hash(0, row) as u8) / 256.0);
        let steps = || self.steps.get_or_init(|| codes.iter().zip(0..).map(step).collect());
        Some(Classes { of_rows: if hues.is_mean { steps() } else { codes }.clone(), hues, fallback: inks.context })
    }

    pub fn is_ramp(&self) -> bool {
        !self.is_plain() && self.names.is_empty()
    }

    pub fn hues(&self, inks: &Inks) -> Hues {
        match self.is_ramp() {
            true => Hues::of_ramp(&inks.numbers),
            false => Hues { colors: self.palette[..self.names.len().max(1)].to_vec(), is_mean: false },
        }
    }

    /// The class among `hues` of an index into the palette, with `chance` from 0 to 1. A missing number has none.
    pub fn class_at(&self, code: u8, chance: f32) -> u8 {
        if self.is_ramp() && code <= STEPS { Hues::class_at(f32::from(code) / f32::from(STEPS), chance) } else { code }
    }
}
