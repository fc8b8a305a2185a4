//! What a chart's colours and sizes mean. `guides` draws it.

use super::Chart;
use crate::layout::{Interval, compact};
use crate::marks::{Color, Frame, Hue, Plane, Ramp, Shared, Tone};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Legend {
    Swatches {
        title: String,
        entries: Vec<(String, Color)>,
    },
    Ramp {
        title: String,
        ramp: Ramp,
        low: String,
        high: String,
    },
    /// The colours of some counts. It has none until `fill_in` has seen what was drawn, but takes the same room.
    Density {
        title: String,
        steps: Vec<(String, Color)>,
    },
    Symbols {
        title: String,
        entries: Vec<(String, Symbol, Color)>,
    },
}

/// With radii in points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Symbol {
    Dot(f32),
    Ring(f32),
    Square(f32),
    /// A dot on a line, for a followed row.
    Pin,
}

impl Legend {
    pub const DENSITY_STEPS: usize = 4;

    /// Gives a density's legend the numbers of the counts that lie on top of these rows.
    pub fn fill_in(&mut self, rows: &Frame) {
        let (Self::Density { steps, .. }, Some((tone, spread))) = (self, rows.top_tone()) else { return };
        // These multiples of the middle count lie evenly along the ramp.
        let shares: [f32; Self::DENSITY_STEPS] = [0.05, 0.4, 1.8, 12.0];
        let rough = shares.map(|share| (share * tone.middle(spread)).max(tone.lightest));
        let mut counts: Vec<f64> = rough.iter().map(|&count| Interval::near_number(count.into()).length()).collect();
        counts.dedup();
        let step = |(index, &count): (usize, &f64)| {
            let or_more = if index + 1 == counts.len() { "+" } else { "" };
            (compact(count, 1) + or_more, tone.color(count as f32, spread))
        };
        *steps = counts.iter().enumerate().map(step).collect();
    }
}

/// Which rows are counted, what they add, and how the sums are coloured.
pub(crate) type Layer = (Option<Shared<u64>>, Vec<Plane>, Tone);

impl Chart {
    /// What the rows' colours mean.
    pub fn color_legends(&self, is_dense: bool) -> Vec<Legend> {
        let title = if self.selection.is_some() { "Selected rows on a pixel" } else { "Rows on a pixel" };
        let density = || Legend::Density { title: title.into(), steps: Vec::new() };
        self.coloring.legend.clone().or_else(|| is_dense.then(density)).into_iter().collect()
    }

    /// The selected rows, in one colour. Small multiples share one tone.
    pub fn selected_layer(&self) -> Layer {
        let lightest = self.weights.as_ref().map_or(1.0, |weights| weights.lightest as f32);
        let total = self.whole().totals[1] as f32 / self.panel_count() as f32;
        let tone = Tone { ramp: self.inks.density, hue: Hue::Count, total, lightest, opacity: 1.0 };
        let plane = self.weights.as_ref().map_or(Plane::COUNT, |weights| weights.plane());
        (self.selection.as_ref().map(|selection| selection.mask.clone()), vec![plane], tone)
    }

    /// The selected rows, over all the rows in grey if there is a brush. A `backdrop` lies behind sampled lines.
    pub fn density_layers(&self, is_backdrop: bool) -> Vec<Layer> {
        let (mask, mut planes, tone) = self.selected_layer();
        let inks = &self.inks;
        let ramp = Ramp::through(&[inks.context.mix(inks.background, 0.78), inks.context.mix(inks.background, 0.1)]);
        let total = self.whole().totals[0] as f32 / self.panel_count() as f32;
        let context = mask.is_some().then(|| (None, planes.clone(), Tone { ramp, total, ..tone }));
        planes.extend_from_slice(self.coloring.planes(self.weights.as_ref()));
        let tone = match self.coloring.hue {
            // Under a brush it must stand out from the grey of the other rows.
            Hue::Count if is_backdrop && mask.is_none() => Tone { ramp: inks.backdrop, ..tone },
            Hue::Count => tone,
            hue => Tone { ramp: inks.numbers, hue, opacity: if is_backdrop { 0.6 } else { 1.0 }, ..tone },
        };
        context.into_iter().chain([(mask, planes, tone)]).collect()
    }
}
