//! The counted dots of a sketch. A view works out once what it can of each event's dot, and lists those on show in each frame.

use std::ops::Range;

use glam::Affine2;
use rayon::prelude::*;

use super::dot_cloud::{BATCH, DotCloud};
use super::dot_palette::DotPalette;
use crate::chart::Chart;
use crate::marks::{DotDensity, Frame, MOST_ROWS, Pace, Runs};

/// What the dots of every frame have in common.
pub(super) struct DotStyle {
    pub palette: DotPalette,
    /// That of a dot of the usual amount.
    pub ink: f32,
}

/// Some dots that stand still. Their places are compact places in the frame.
pub(super) struct DotList {
    pub places: Vec<u32>,
    pub classes: Vec<u8>,
    /// `None` if all have the usual amount.
    pub amounts: Option<Vec<u16>>,
}

impl DotList {
    pub fn append(&mut self, other: Self) {
        self.places.extend(other.places);
        self.classes.extend(other.classes);
        if let Some((amounts, others)) = self.amounts.as_mut().zip(other.amounts) {
            amounts.extend(others);
        }
    }

    /// How many dots of the usual amount the context and the others come to.
    fn totals(&self) -> [f32; 2] {
        let total = |counts: fn(u8) -> bool| match &self.amounts {
            Some(amounts) => {
                let amounts = self.classes.iter().zip(amounts);
                let sum: u32 = amounts.map(|(&class, &amount)| u32::from(amount) * u32::from(counts(class))).sum();
                sum as f32 / DotDensity::USUAL_AMOUNT as f32
            }
            None => self.classes.iter().filter(|&&class| counts(class)).count() as f32,
        };
        [total(|class| class == DotDensity::CONTEXT), total(|class| class > DotDensity::CONTEXT)]
    }

    fn into_density(self, placement: Affine2) -> DotDensity {
        let looks = self.classes.iter().map(|&class| DotDensity::look([class; 2], 0, 0)).collect();
        let amounts =
            self.amounts.map(|amounts| amounts.iter().map(|&amount| DotDensity::halves([amount; 2])).collect());
        DotDensity::still(self.places.into(), looks, amounts, placement)
    }
}

impl DotStyle {
    /// What a dot with so much ink counts for.
    #[inline]
    pub fn amount_of(&self, ink: f32) -> u16 {
        ((ink * (DotDensity::USUAL_AMOUNT as f32 / self.ink) + 0.5) as u16).max(1)
    }

    /// Draws the dots that `list` gives for each batch of the `indices`.
    pub fn draw(
        &self,
        indices: Range<usize>,
        list: impl Fn(Range<usize>) -> DotList + Sync,
        chart: &Chart,
        frame: &mut Frame,
    ) {
        let area = frame.viewport.rect();
        let batch = |first: usize| {
            let dots = list(first..indices.end.min(first + BATCH));
            (dots.totals(), dots.into_density(Affine2::from_scale(area.size())))
        };
        let (totals, mut densities): (Vec<_>, Vec<_>) =
            indices.clone().into_par_iter().step_by(BATCH).map(batch).unzip();
        densities.retain(|dots| !dots.looks.is_empty());
        let totals = [0, 1].map(|kind| totals.iter().map(|totals| totals[kind]).sum());
        let cloud = DotCloud::of(densities, Runs(Vec::new()), self.palette.clone(), area, self.ink, totals);
        cloud.draw(chart, chart.rows_stood_for() as f32 / MOST_ROWS as f32, (0.0, Pace::default()), frame);
    }
}
