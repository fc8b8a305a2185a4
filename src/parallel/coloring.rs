//! The colour of each row, as a line and in a density.

use std::sync::{Arc, OnceLock};

use super::weights::Weights;
use crate::data::{Column, Table};
use crate::layout::{CellFormat, Scale, unit_from_place};
use crate::marks::{Color, Hue, Inks, Legend, Plane, Shared};

/// Steps of a ramp. The one code left over is for missing values.
const STEPS: u8 = 254;

#[derive(Clone)]
pub(crate) struct Coloring {
    /// Its id changes whenever any row's colour does.
    pub palette: Shared<Color>,
    /// Each row's index into the palette. `None` if all the rows are alike.
    codes: Option<Shared<u8>>,
    pub hue: Hue,
    pub legend: Option<Legend>,
    planes: Arc<OnceLock<Vec<Plane>>>,
}

impl Coloring {
    pub fn new(table: &Table, column: Option<usize>, is_log: bool, inks: &Inks) -> Self {
        let Some(column) = column.map(|index| &table.columns()[index]) else {
            let palette = vec![inks.categories[0]].into();
            return Self { palette, codes: None, hue: Hue::Count, legend: None, planes: Arc::default() };
        };
        match is_log.then(|| Scale::log_of(column)).flatten().unwrap_or_else(|| Scale::of(column)) {
            Scale::Category { codes } => Self::by_category(column, codes, inks),
            scale => Self::by_number(column, &scale, inks),
        }
    }

    /// The commonest categories get the palette's colours, and the rest share a grey.
    fn by_category(column: &Column, mut order: Vec<u32>, inks: &Inks) -> Self {
        let (codes, names) = column.as_codes().unwrap_or_default();
        let room = inks.categories.len().min(STEPS.into());
        let mut counts = vec![0_usize; names.len()];
        codes.iter().filter(|&&code| (code as usize) < names.len()).for_each(|&code| counts[code as usize] += 1);
        let mut commonest = order.clone();
        commonest.sort_by_key(|&code| std::cmp::Reverse(counts[code as usize]));
        commonest.truncate(room);
        order.retain(|code| commonest.contains(code));
        // The theme's best colours come first, and go to the most rows. A user's own go in the legend's order.
        let ranked = if inks.has_own_palette { &order } else { &commonest };
        let color = |code: u32| inks.categories[ranked.iter().position(|&own| own == code).unwrap_or(0)];
        let grey = order.len() as u8;
        let mut by_code = vec![grey; names.len()];
        (0..).zip(&order).for_each(|(index, &code)| by_code[code as usize] = index);
        let mut entries: Vec<_> = order.iter().map(|&code| (names[code as usize].clone(), color(code))).collect();
        let palette = entries.iter().map(|(_, color)| *color).chain([inks.context]).collect();
        match (names.len() - order.len(), column.missing()) {
            (0, 0) => {}
            (0, _) => entries.push(("missing".into(), inks.context)),
            (others, _) => entries.push((format!("{} more", crate::layout::count(others)), inks.context)),
        }
        let codes = codes.iter().map(|&code| by_code.get(code as usize).copied().unwrap_or(grey)).collect();
        let legend = Some(Legend::Swatches { title: column.name().into(), entries });
        Self { palette, codes: Some(codes), hue: Hue::Mix, legend, planes: Arc::default() }
    }

    fn by_number(column: &Column, scale: &Scale, inks: &Inks) -> Self {
        let palette =
            (0..=STEPS).map(|step| inks.numbers.at(f32::from(step) / f32::from(STEPS))).chain([inks.context]).collect();
        let code = |place: u16| unit_from_place(place).map_or(u8::MAX, |unit| (unit * f32::from(STEPS)).round() as u8);
        let codes: Shared<u8> = scale.places(column).into_iter().map(code).collect();
        // A mean has no room for the grey of a missing value.
        let hue = if codes.contains(&u8::MAX) { Hue::Mix } else { Hue::Mean };
        let (format, (min, max)) = (CellFormat::of(column), scale.domain().unwrap_or_default());
        let legend = Legend::Ramp {
            title: column.name().into(),
            ramp: inks.numbers,
            low: format.value(min),
            high: format.value(max),
        };
        Self { palette, codes: Some(codes), hue, legend: Some(legend), planes: Arc::default() }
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

    /// The planes that follow the count in a density. They are kept, so `weights` must not change.
    pub(super) fn planes(&self, weights: Option<&Weights>) -> &[Plane] {
        self.planes.get_or_init(|| {
            let Some(codes) = &self.codes else { return Vec::new() };
            let plane = |share: &dyn Fn(u8) -> u8, whole: u8| {
                let shares = codes.iter().map(|&code| u32::from(share(code)));
                let Some(weights) = weights else {
                    return Plane { amounts: Some(shares.collect()), unit: 1.0 / f32::from(whole) };
                };
                let weighed =
                    |(share, &amount): (u32, &u32)| (u64::from(share) * u64::from(amount) / u64::from(whole)) as u32;
                Plane {
                    amounts: Some(shares.zip(weights.amounts.iter()).map(weighed).collect()),
                    unit: weights.unit as f32,
                }
            };
            match self.hue {
                Hue::Mean => vec![plane(&|code| code, STEPS)],
                _ => (0..3)
                    .map(|channel| plane(&|code| self.palette[usize::from(code)].to_rgba()[channel], u8::MAX))
                    .collect(),
            }
        })
    }
}
