//! Facets with too many dots to draw. The rows that share half a pixel become one dot, so that a frame costs what the
//! picture does, however many rows there are.

use glam::Affine2;

use crate::chart::{Axis, Chart};
use crate::layout::{Rect, UNPLACED};
use crate::marks::{Color, DotDensity, Hues, Overlay, Pace, Splat, Tone};
use crate::random::hash;

/// How the rows of every facet are counted.
pub(super) struct Merging<'a> {
    chart: &'a Chart,
    hues: Hues,
    /// Cells to a facet's side.
    pub side: usize,
    /// What an amount of one weighs.
    unit: f32,
}

impl<'a> Merging<'a> {
    /// A facet is about so many points wide.
    pub fn new(chart: &'a Chart, width: f32) -> Self {
        let side = (2.0 * width).clamp(8.0, 800.0) as usize;
        let plain = Hues { colors: vec![Color::default()], is_mean: false };
        let hues = if chart.coloring.is_plain() { plain } else { chart.coloring.hues(&chart.inks) };
        let lightest = chart.selected_density().tone.lightest;
        Self { chart, hues, side, unit: lightest.max(chart.panel_totals()[0] / (side * side * 16) as f32) }
    }

    pub fn dots(&self, axes: [&Axis; 2]) -> DotDensity {
        let chart = self.chart;
        let planes = 1 + self.hues.classes();
        let cell_of = |place: u16| (usize::from(place) * self.side) >> 16;
        let mut weights = vec![0.0_f32; self.side * self.side * planes];
        // A cell's dot lies where one of its rows does. At its middle, the cells would show as a lattice.
        let mut places = vec![0; self.side * self.side];
        let has_value = |(_, (x, y)): &(usize, (&u16, &u16))| **x != UNPLACED && **y != UNPLACED;
        for (row, (&x, &y)) in axes[0].places.iter().zip(axes[1].places.iter()).enumerate().filter(has_value) {
            let cell = cell_of(y) * self.side + cell_of(x);
            let chance = f32::from(((row as u32).wrapping_mul(0x9e37_79b1) >> 24) as u8) / 256.0;
            let plane = 1 + usize::from(chart.coloring.class_at(chart.coloring.code(row), chance));
            let weight = chart.weights.as_ref().map_or(1.0, |own| own.amounts[row] as f32 * own.unit as f32);
            weights[cell * planes + if plane < planes && chart.is_selected(row) { plane } else { 0 }] += weight;
            places[cell] = DotDensity::halves([x, y]);
        }
        let [mut from, mut looks, mut amounts] = [(); 3].map(|()| Vec::new());
        for (cell, (weights, &place)) in weights.chunks(planes).zip(&places).enumerate() {
            let total: f32 = weights[1..].iter().sum();
            let class = (total > 0.0).then(|| DotDensity::FIRST_HUE + self.class_of(&weights[1..], total, cell));
            for (class, weight) in [(DotDensity::CONTEXT, weights[0]), (class.unwrap_or(0), total)] {
                if weight > 0.0 {
                    from.push(place);
                    looks.push(DotDensity::look([class; 2], 0, 0));
                    amounts.push(DotDensity::halves([((weight / self.unit + 0.5) as u16).max(1); 2]));
                }
            }
        }
        let from: crate::marks::Shared<u32> = from.into();
        let amounts = Some(amounts.into());
        DotDensity::still(from, looks.into(), amounts, Affine2::IDENTITY)
    }

    /// The mean class or the commonest. Chance breaks a tie.
    fn class_of(&self, weights: &[f32], total: f32, cell: usize) -> u8 {
        let chance = |class: usize| f32::from(hash(class as u64, cell as u64) as u8) / 256.0;
        let present = weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0);
        if self.hues.is_mean {
            let mean = present.map(|(class, weight)| class as f32 * weight).sum::<f32>() / total;
            return Hues::class_at(mean / (Hues::MEAN_CLASSES - 1) as f32, chance(0));
        }
        let scores = present.map(|(class, weight)| (class, weight * (8.0 + chance(class))));
        scores.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(class, _)| class.min(253) as u8)
    }

    pub fn splat(self, densities: Vec<DotDensity>, area: Rect, overlay: Overlay) -> Splat {
        let chart = self.chart;
        let [all, selected] = chart.panel_totals().map(|total| total * densities.len() as f32);
        let lightest = chart.selected_density().tone.lightest;
        let grey = Overlay { color: chart.inks.context, ..overlay };
        let context = Tone { overlay: grey, ..Tone::new(chart.context_ramp(), all, lightest) };
        Splat {
            densities,
            area,
            progress: 0.0,
            pace: Pace::default(),
            unit: self.unit,
            context: (chart.selection.is_some() || self.hues.is_mean).then_some(context),
            tone: Tone { overlay, ..Tone::new(chart.inks.density, selected, lightest) },
            hues: self.hues,
        }
    }
}
