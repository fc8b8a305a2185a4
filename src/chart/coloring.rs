//! The colour of each row, as a line and in a density.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::categories::as_categories;
use super::{Chart, Legend, few_values};
use crate::Result;
use crate::data::{Column, ColumnKind, Unit};
use crate::layout::{CellFormat, Numerals, Scale, count};
use crate::marks::{Classes, Color, Colored, Hues, Inks, Shared};
use crate::random::hash;

/// Steps of a ramp. The one code left over is for missing values.
const STEPS: u8 = 254;
const MOST_COLORS: usize = STEPS as usize;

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

/// Whether the category in a place of the ranking by rows has as many rows as the next. That is so in a table with a
/// row for each country in each year, where the number of rows says nothing.
fn ties_at(column: &Column, place: usize) -> bool {
    let (codes, names) = column.as_codes().unwrap_or_default();
    let mut counts = vec![0_usize; names.len()];
    codes.iter().filter(|&&code| (code as usize) < names.len()).for_each(|&code| counts[code as usize] += 1);
    counts.sort_unstable_by_key(|&count| std::cmp::Reverse(count));
    counts.get(place.saturating_sub(1)) == counts.get(place)
}

fn along_ramp(column: &Column, scale: &Scale) -> Shared<u8> {
    let code = |value: f64| match scale.unit(value) {
        unit if unit.is_nan() => u8::MAX,
        unit => (unit.clamp(0.0, 1.0) * f64::from(STEPS) + 0.5) as u8,
    };
    column.as_numbers().into_iter().flat_map(|values| values.iter()).map(code).collect()
}

impl Chart {
    /// The colour of a category that a view colours by itself: the `usual` one, unless earlier data gave it another.
    pub fn held_color(&self, colored: Colored, name: &str, usual: Color) -> Color {
        self.structure.loader.colors.color(colored, name, usual, &self.inks)
    }
}

impl Coloring {
    pub fn plain(inks: &Inks) -> Self {
        let palette = vec![inks.of_others().unwrap_or(inks.categories[0])].into();
        Self { palette, codes: None, names: Arc::default(), legend: None, scale: None, steps: Arc::default() }
    }

    pub(super) fn of_chart(chart: &Chart) -> Result<Self> {
        let inks = &chart.inks;
        let Some(index) = chart.color_column() else { return Ok(Self::plain(inks)) };
        let scaling = chart.scaling(index);
        let mut columns = [&chart.table, &chart.subset.unfiltered].map(|table| Cow::Borrowed(&table.columns()[index]));
        let is_short_date_part = chart.table.date_part(index).is_some() && few_values(&columns[1]).is_some();
        let held = &chart.structure.loader.colors;
        let colored = ("rows", chart.column_at(index).name());
        let were_codes = held.knows(colored, inks) && few_values(&columns[1]).is_some();
        if !scaling.is_log && scaling.domain.is_none() && (is_short_date_part || were_codes || are_codes(&columns[1])) {
            columns = columns.map(|column| Cow::Owned(as_categories(&column)));
        }
        let [kept, all] = &columns;
        let Some((_, names)) = all.as_codes() else { return Ok(Self::by_number(kept, &scaling.scale(kept)?, chart)) };
        // A filter leaves each category its colour, unless there are too few colours to go round.
        let column = if names.len() <= inks.categories.len() { all } else { kept };
        let cells = chart.cells().filter(|own| own.amounts.len() == column.rows());
        let colors_in_all = inks.categories.len();
        let is_ranked = || {
            names.len() > colors_in_all
                && (chart.settings.top.is_some() || cells.is_none() && ties_at(column, colors_in_all))
        };
        let colors = match chart.ranked_by.filter(|_| is_ranked()).map(|own| chart.column_at(own)) {
            Some(amounts) => {
                let sign = if chart.ranks_least() { -1.0 } else { 1.0 };
                Self::dealt_by(column, inks, |best, row| amounts.number(row).map_or(best, |own| best.max(sign * own)))
            }
            None => {
                Self::dealt_by(column, inks, |sum, row| sum.max(0.0) + cells.map_or(1.0, |own| own.amounts[row].into()))
            }
        };
        let colors = held.colors(colored, column.as_codes().unwrap_or_default().1, colors, inks);
        Ok(Self::by_category(kept, &colors, inks))
    }

    /// The commonest categories get the palette's colours.
    pub fn dealt(column: &Column, inks: &Inks) -> Vec<(String, Color)> {
        Self::dealt_by(column, inks, |count, _| count.max(0.0) + 1.0)
    }

    /// `score` takes a category's score so far, from minus infinity, and one more of its rows.
    fn dealt_by(column: &Column, inks: &Inks, score: impl Fn(f64, usize) -> f64) -> Vec<(String, Color)> {
        let (codes, names) = column.as_codes().unwrap_or_default();
        let Scale::Category { codes: mut order } = Scale::of(column) else { return Vec::new() };
        let name = |code: u32| names[code as usize].clone();
        let assigned = order.iter().filter_map(|&code| Some((inks.assigned(&names[code as usize])?, code)));
        let mut colors = Vec::from_iter(assigned.map(|(color, code)| (name(code), color)).take(MOST_COLORS / 2));
        if inks.of_others().is_some() {
            return colors;
        }
        order.retain(|&code| inks.assigned(&names[code as usize]).is_none());
        let mut scores = vec![f64::NEG_INFINITY; names.len()];
        let known = codes.iter().enumerate().filter(|&(_, &code)| (code as usize) < names.len());
        known.for_each(|(row, &code)| scores[code as usize] = score(scores[code as usize], row));
        let mut best = order.clone();
        best.sort_by(|&a, &b| scores[b as usize].total_cmp(&scores[a as usize]));
        best.truncate(inks.categories.len().min(MOST_COLORS - colors.len()));
        order.retain(|code| best.contains(code));
        // The theme's best colours come first, and go to the most rows. A user's own go in the legend's order.
        let ranked = if inks.has_own_palette { order } else { best };
        colors.extend(ranked.iter().enumerate().map(|(index, &code)| (name(code), inks.category(index, ranked.len()))));
        colors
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
        let other = inks.of_others().unwrap_or(inks.context);
        let palette = entries.iter().map(|(_, color)| *color).chain([other]).collect();
        match (names.len() - order.len(), column.missing()) {
            (0, 0) => {}
            (0, _) => entries.push(("missing".into(), other)),
            (others, 0) => entries.push((format!("{} more", count(others)), other)),
            (others, _) => entries.push((format!("{} more, or missing", count(others)), other)),
        }
        let codes = codes.iter().map(|&code| by_code.get(code as usize).copied().unwrap_or(grey)).collect();
        let names = entries.iter().map(|(name, _)| name.clone()).collect();
        let legend = Some(Legend::Swatches { title: column.name().into(), entries });
        Self { palette, codes: Some(codes), names, legend, ..Self::plain(inks) }
    }

    /// A value past an end of the scale has the colour of that end.
    pub fn by_number(column: &Column, scale: &Scale, chart: &Chart) -> Self {
        let (inks, notation) = (&chart.inks, chart.words.notation(column.name()));
        let palette =
            (0..=STEPS).map(|step| inks.numbers.at(f32::from(step) / f32::from(STEPS))).chain([inks.context]).collect();
        let codes = along_ramp(column, scale);
        let (min, max) = scale.domain().unwrap_or_default();
        let (least, greatest) = column.range().unwrap_or_default();
        let is_cut = [least < min && (least > 0.0 || !scale.is_log()), greatest > max];
        let format =
            if is_cut.contains(&true) { CellFormat::shown(column).zoomed(min, max) } else { CellFormat::shown(column) };
        let numerals = Numerals::of(&[min, max]);
        let is_amount = matches!(format, CellFormat::Fixed { grouped: true, .. }) && !is_cut.contains(&true);
        let write =
            |value: f64| notation.write(value, || if is_amount { numerals.write(value) } else { format.value(value) });
        let legend = Legend::Ramp {
            title: format!("{}{}", column.name(), if scale.is_log() { " (log)" } else { "" }),
            ramp: inks.numbers,
            low: format!("{}{}", if is_cut[0] { "≤ " } else { "" }, write(min)),
            high: format!("{}{}", if is_cut[1] { "≥ " } else { "" }, write(max)),
        };
        Self { palette, codes: Some(codes), legend: Some(legend), scale: Some(scale.clone()), ..Self::plain(inks) }
    }

    /// Under a brush, the grey of rows that have no colour is darker than that of rows that are not selected.
    pub(super) fn set_off_from_unselected(&mut self, inks: &Inks, has_selection: bool) {
        let [old, new] = if has_selection { [inks.context, inks.muted] } else { [inks.muted, inks.context] };
        let [own @ .., last] = &self.palette[..] else { return };
        if *last == old && !self.is_plain() {
            self.palette = own.iter().copied().chain([new]).collect();
            if let Some(Legend::Swatches { entries, .. }) = &mut self.legend {
                entries.iter_mut().skip(self.palette.len() - 1).for_each(|(_, color)| *color = new);
            }
        }
    }

    /// Whether a row has the colour that stands for all other categories, or for a missing value.
    pub fn is_other(&self, row: usize) -> bool {
        !self.is_plain() && usize::from(self.code(row)) + 1 == self.palette.len()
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
