//! Puts the parts of a frame together.

use super::plot::Plot;
use super::{Chart, axes, follow};
use crate::marks::{Frame, Legend, Occupied, ShapeState, Sheet};

/// Everything that lies over the rows. Labels claim their room here in order of importance, before a caller adds
/// lesser ones of its own.
pub(crate) struct Painter<'a> {
    chart: &'a Chart,
    plot: &'a Plot,
    pub occupied: Occupied,
    /// Followed rows' values, on top of all.
    pub values: Sheet,
    labels: Sheet,
}

impl Chart {
    /// What the rows' colours mean.
    pub fn color_legends(&self, is_dense: bool, is_backdrop: bool) -> Vec<Legend> {
        let density = || Legend::Ramp {
            title: "Rows".into(),
            ramp: self.density_ramp(is_backdrop),
            low: "few".into(),
            high: "many".into(),
        };
        self.coloring.legend.clone().or_else(|| is_dense.then(density)).into_iter().collect()
    }

    /// Those of parallel coordinates, with the followed rows'.
    pub fn legends(&self, is_backdrop: bool) -> Vec<Legend> {
        self.color_legends(self.is_dense(), is_backdrop).into_iter().chain(self.followed_legend()).collect()
    }
}

impl<'a> Painter<'a> {
    pub fn new(chart: &'a Chart, plot: &'a Plot) -> Self {
        let (mut occupied, mut values, mut labels) = Default::default();
        if !chart.look.bare {
            follow::draw_values(chart, plot, &mut occupied, &mut values);
            axes::draw_brushes(chart, plot, &mut occupied, &mut labels);
            axes::draw_labels(chart, plot, &mut occupied, &mut labels);
        }
        Self { chart, plot, occupied, values, labels }
    }

    /// Draws over what `frame` holds. Says which columns are in view, if not all are.
    pub fn finish(mut self, frame: &mut Frame) -> Option<String> {
        let (chart, plot) = (self.chart, self.plot);
        let mut lines = Sheet::default();
        if !chart.look.bare {
            axes::draw_lines(chart, plot, &mut lines);
        }
        follow::draw_lines(chart, plot, &mut lines);
        frame.push_sheet(plot.clip, lines);
        if chart.look.bare {
            return None;
        }
        axes::draw_titles(chart, plot, &mut self.labels);
        for bar in &plot.scrollbars {
            self.labels.shape(ShapeState::rounded(bar.track, 3.5, chart.inks.rule.faded(0.7 * bar.opacity)));
            self.labels.shape(ShapeState::rounded(bar.thumb(), 3.5, chart.inks.context.faded(bar.opacity)));
        }
        frame.push_sheet(plot.viewport.rect(), self.labels);
        frame.push_sheet(plot.viewport.rect(), self.values);
        columns_in_view(plot)
    }
}

fn columns_in_view(plot: &Plot) -> Option<String> {
    let is_in_view = |slot: &super::Slot| (0.0..=plot.viewport.rect().right).contains(&slot.home);
    let (first, last) = (plot.slots.iter().position(is_in_view)?, plot.slots.iter().rposition(is_in_view)?);
    (last - first + 1 < plot.slots.len()).then(|| format!("columns {}–{} of {}", first + 1, last + 1, plot.slots.len()))
}
