//! Finds the row under the pointer: among the lines of one gap, or in what is left of a table.

use glam::Vec2;

use super::plot::{Gap, Plot};
use crate::chart::Chart;
use crate::interact::Picker;
use crate::marks::{Color, Piece, Rows, Span};
use crate::views::latest::Latest;

/// How far from a line still counts as on it, in points.
const REACH: f32 = 10.0;

#[derive(Default)]
pub(super) struct LinePicker {
    /// The lines of the gap that was pointed at last, by the chart's revision and the place that they are for.
    lines: Latest<(u64, Span), Rows>,
    picker: Picker,
}

impl LinePicker {
    pub fn row_at(&mut self, chart: &Chart, plot: &Plot, at: Vec2) -> Option<usize> {
        if !plot.clip.contains(at) {
            return None;
        }
        let is_beside = |gap: &Gap| {
            gap.opacity > 0.5 && (gap.from - REACH * gap.left.open..=gap.to + REACH * gap.right.open).contains(&at.x)
        };
        let Some(gap) =
            plot.gaps().into_iter().filter(is_beside).min_by_key(|gap| !(gap.from..=gap.to).contains(&at.x))
        else {
            let is_table = plot.slots.iter().any(|slot| slot.open < 0.5) && plot.body.contains(at);
            let row = (f64::from(at.y) - plot.rows.top) / plot.rows.pitch;
            return (is_table && (0.0..chart.rows() as f64).contains(&row)).then_some(row as usize);
        };
        let lines = self.lines.get((chart.revision, plot.span(&gap, plot.rows)), || {
            let chart = chart.clone();
            let plot = plot.clone();
            Rows::single(chart.rows(), move |row| {
                let [from, to] = plot.segment(&chart, &gap, row).filter(|_| chart.is_selected(row))?;
                Some(Piece::segment(from, to, 0.0, Color::default()))
            })
        });
        self.picker.row_at(&lines, at, REACH, &chart.pinned())
    }
}
