//! Puts the parts of a frame together.

use super::plot::Plot;
use super::{axes, follow};
use crate::chart::Chart;
use crate::marks::{Frame, Occupied, ShapeState, Sheet};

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
        frame.push_sheet(plot.frame, self.labels);
        frame.push_sheet(plot.frame, self.values);
        columns_in_view(plot)
    }
}

fn columns_in_view(plot: &Plot) -> Option<String> {
    let is_in_view = |slot: &super::Slot| (plot.frame.left..=plot.frame.right).contains(&slot.home);
    let (first, last) = (plot.slots.iter().position(is_in_view)?, plot.slots.iter().rposition(is_in_view)?);
    (last - first + 1 < plot.slots.len()).then(|| format!("columns {}–{} of {}", first + 1, last + 1, plot.slots.len()))
}
