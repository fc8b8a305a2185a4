//! Facets with too many dots to draw. The rows that share half a pixel become one dot, so that a frame costs what the
//! picture does, however many rows there are.

use std::sync::{Mutex, PoisonError};

use glam::Affine2;
use rayon::prelude::*;

use super::tally::{RunningTallies, Tally, Tallying};
use crate::branchless::passing;
use crate::chart::{Axis, Chart};
use crate::layout::Rect;
use crate::marks::{Color, DotDensity, Hues, Overlay, Pace, Splat, Tone};

/// How the rows of every facet are counted.
pub(super) struct Merging<'a> {
    chart: &'a Chart,
    hues: Hues,
    /// Cells to a facet's side.
    pub side: usize,
    /// Of a facet, in points.
    width: f32,
    /// What an amount of one weighs.
    unit: f32,
}

impl<'a> Merging<'a> {
    /// A facet is about so many points wide.
    pub fn new(chart: &'a Chart, width: f32) -> Self {
        // A sketch counts its cells anew in every frame, so it has fewer.
        let cells_to_a_point = if chart.sketch().is_some() { 1.25 } else { 2.0 };
        let side = (cells_to_a_point * width).clamp(8.0, 800.0) as usize;
        let plain = Hues { colors: vec![Color::default()], is_mean: false };
        let hues = if chart.coloring.is_plain() { plain } else { chart.coloring.hues(&chart.inks) };
        let lightest = chart.selected_density().tone.lightest;
        Self { chart, hues, side, width, unit: lightest.max(chart.panel_totals()[0] / (side * side * 16) as f32) }
    }

    /// The dots of each facet, which is a pair of the `axes`.
    pub fn dots(&self, axes: &[Axis], pairs: &[[usize; 2]]) -> Vec<DotDensity> {
        let chart = self.chart;
        let Some(sketch) = chart.sketch() else {
            let tallying = Tallying::new(chart, axes, self.width, self.side, self.hues.clone());
            let weight =
                |row: usize| chart.weights.as_ref().map_or(1.0, |own| own.amounts[row] as f32 * own.unit as f32);
            return pairs.par_iter().map(|&pair| self.dots_of(&tallying.tally(pair, weight))).collect();
        };
        let running = chart.across_parts_for(self.side, |whole| {
            let is_shown = |axis: &Axis| whole.axes.iter().find(|all| all.column == axis.column).cloned();
            let axes = Vec::from_iter(axes.iter().filter_map(is_shown));
            Mutex::new(RunningTallies::new(
                Tallying::new(whole, &axes, self.width, self.side, self.hues.clone()),
                pairs,
            ))
        });
        let mut running = running.lock().unwrap_or_else(PoisonError::into_inner);
        running.follow(sketch);
        running.tallies.par_iter().map(|tally| self.dots_of(tally)).collect()
    }

    fn dots_of(&self, tally: &Tally) -> DotDensity {
        let (totals, classes) = tally.hues(self.hues.is_mean);
        let [mut places, mut looks, mut amounts] = [(); 3].map(|()| Vec::new());
        let per_weight = 1.0 / self.unit;
        let mut add = |weights: &[f32], classes: Option<&[u8]>| {
            let class_of =
                |cell: usize| classes.map_or(DotDensity::CONTEXT, |classes| DotDensity::FIRST_HUE + classes[cell]);
            let cells = passing(0..weights.len(), |cell| weights[cell] > 0.0);
            let cells = || cells.iter().map(|&cell| cell as usize);
            places.extend(cells().map(|cell| tally.places[cell]));
            looks.extend(cells().map(|cell| DotDensity::look([class_of(cell); 2], 0, 0)));
            amounts.extend(
                cells().map(|cell| DotDensity::halves([((weights[cell] * per_weight + 0.5) as u16).max(1); 2])),
            );
        };
        add(tally.context(), None);
        add(&totals, Some(&classes));
        DotDensity::still(places.into(), looks.into(), Some(amounts.into()), Affine2::IDENTITY)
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
