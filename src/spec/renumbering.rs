//! Keeps the row numbers in a spec pointing at the same rows when its data changes.

use super::{Anchor, Brush, Show, Spec};
use crate::data::RowMatch;

fn renumber_rows(rows: &mut Vec<usize>, matched: &RowMatch) {
    *rows = rows.iter().filter_map(|&row| matched.place(row)).collect();
}

fn renumber_brushes(brushes: &mut [Brush], matched: &RowMatch) {
    for brush in brushes {
        match brush {
            Brush::Rows { rows } => {
                let listed = rows.0.iter().flat_map(|&[first, last]| first..=last);
                *rows = listed.filter_map(|row| Some(matched.place(row as usize)? as u32)).collect();
            }
            Brush::All { all: list } | Brush::Any { any: list } | Brush::Not { not: list } => {
                renumber_brushes(list, matched)
            }
            _ => {}
        }
    }
}

impl Spec {
    /// Gives each pin, note and list of rows the new numbers of its rows. Those of rows that are gone are removed.
    pub(crate) fn renumber(&mut self, matched: &RowMatch) {
        let steps = if let Show::Story(story) = &mut self.show { &mut story.steps[..] } else { &mut [] };
        let mut charts = vec![&mut self.chart];
        for step in steps.iter_mut().filter(|step| step.data.is_none()) {
            step.highlight.iter_mut().for_each(|rows| renumber_rows(rows, matched));
            step.brushes.iter_mut().chain(&mut step.filters).for_each(|brushes| renumber_brushes(brushes, matched));
            step.notes.retain_mut(|note| match &mut note.anchor {
                Anchor::Row(row) => matched.place(*row).map(|place| *row = place).is_some(),
                _ => true,
            });
            charts.extend(step.chart.as_deref_mut());
        }
        for chart in charts {
            renumber_rows(&mut chart.highlight, matched);
            renumber_brushes(&mut chart.brushes, matched);
            renumber_brushes(&mut chart.filters, matched);
        }
    }
}
