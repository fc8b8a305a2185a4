//! What a chart's colours and sizes mean. `guides` draws it.

use super::{Chart, Selection, Weights, Words, totals};
use crate::data::mask_of;
use crate::layout::{Interval, compact};
use crate::marks::{Amounts, Color, Density, Frame, Overlay, Ramp, Tone, unique_id};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Legend {
    /// A colour for each category.
    Swatches { title: String, entries: Vec<(String, Color)> },
    /// The colours of numbers, with the text at both ends.
    Ramp { title: String, ramp: Ramp, low: String, high: String },
    /// The colours of some counts. It has none until `fill_in` has seen what was drawn, but takes the same room.
    Density { title: String, steps: Vec<(String, Color)> },
    /// Sizes and shapes.
    Symbols { title: String, entries: Vec<(String, Symbol, Color)> },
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

    /// Gives it the title that the user has for its column.
    pub fn rename(&mut self, words: &Words) {
        if let Self::Swatches { title, .. } | Self::Ramp { title, .. } | Self::Symbols { title, .. } = self {
            *title = words.name(title);
        }
    }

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
            (compact(count, 1) + or_more, tone.color(count as f32, spread, 1.0))
        };
        *steps = counts.iter().enumerate().map(step).collect();
    }
}

impl Chart {
    /// What the rows' colours mean.
    pub fn color_legends(&self, is_dense: bool) -> Vec<Legend> {
        let title = if self.selection.is_some() { "Selected rows on a pixel" } else { "Rows on a pixel" };
        let density = || Legend::Density { title: title.into(), steps: Vec::new() };
        self.coloring.legend.clone().or_else(|| is_dense.then(density)).into_iter().collect()
    }

    /// The tone of the rows that a brush leaves out.
    pub fn context_ramp(&self) -> Ramp {
        let inks = &self.inks;
        Ramp::through(&[inks.context.mix(inks.background, 0.78), inks.context.mix(inks.background, 0.1)])
    }

    /// What all the rows of a panel weigh, and what its selected ones do. Small multiples share one tone.
    pub fn panel_totals(&self) -> [f32; 2] {
        self.whole().totals.map(|total| total as f32 * self.share_on_show() / self.panel_count() as f32)
    }

    /// The selected rows in one colour, with no gaps yet.
    pub fn selected_density(&self) -> Density {
        let lightest = self.weights.as_ref().map_or(1.0, |weights| weights.lightest as f32);
        let amounts = |weights: &Weights| Amounts { each: Some(weights.amounts.clone()), unit: weights.unit as f32 };
        Density {
            gaps: Vec::new(),
            top: 0.0,
            bottom: 0.0,
            order: None,
            mask: self.selection.as_ref().map(|selection| selection.mask.clone()),
            step: self.selection.as_ref().and_then(|selection| selection.step.clone()),
            amounts: self.weights.as_ref().map_or(Amounts::COUNT, amounts),
            classes: None,
            is_coarse: false,
            tone: Tone::new(self.inks.density, self.panel_totals()[1], lightest),
        }
    }

    /// The `selected` rows in their colours, over all the rows in grey if there is a brush. `depths` are the optical
    /// depths of the others' lines and of theirs. A backdrop lies behind sampled lines.
    pub fn density_layers(&self, selected: Density, depths: [f32; 2], is_backdrop: bool) -> Vec<Density> {
        let inks = &self.inks;
        let overlay = |color, depth| Overlay::new(self.line_crowding(), color, depth);
        let context = selected.mask.as_ref().map(|_| {
            let tone = Tone::new(self.context_ramp(), self.panel_totals()[0], selected.tone.lightest);
            Density { mask: None, tone: Tone { overlay: overlay(inks.context, depths[0]), ..tone }, ..selected.clone() }
        });
        let classes = self.coloring.classes(inks);
        // Under a brush it must stand out from the grey of the other rows.
        let is_grey = is_backdrop && context.is_none();
        let tone = Tone {
            ramp: if is_grey { inks.backdrop } else { inks.density },
            overlay: overlay(if is_grey { inks.muted } else { inks.categories[0] }, depths[1]),
            opacity: if is_backdrop && classes.is_some() { 0.6 } else { 1.0 },
            ..selected.tone
        };
        context.into_iter().chain([Density { classes, tone, ..selected }]).collect()
    }

    /// Selects just the rows of a legend's colour, for as long as it is pointed at. Says whether that is a change.
    pub fn focus_on(&mut self, color: Option<Color>) -> bool {
        let code = color.and_then(|color| self.coloring.palette.iter().position(|&own| own == color));
        let code = code.filter(|&code| code < self.coloring.names.len()).map(|code| code as u8);
        if code == self.focus.as_ref().map(|(code, _)| *code) {
            return false;
        }
        if let Some((_, brushed)) = self.focus.take() {
            self.selection = brushed;
        }
        if let Some(code) = code {
            let is_wanted = |row: usize| self.coloring.code(row) == code && self.is_selected(row);
            let focused = Selection::of_mask(mask_of(self.rows(), is_wanted), Vec::new());
            self.focus = Some((code, self.selection.replace(focused)));
        }
        self.totals = totals(self.rows(), self.weights.as_ref(), self.selection.as_ref());
        self.revision = unique_id();
        true
    }
}
