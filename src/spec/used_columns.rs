//! Whether a spec names every column that its pictures depend on, so that the others need not be read.

use super::{Brush, ChartSpec, Show, Spec, View, ViewKind};
use crate::data::Mentions;

impl Spec {
    /// The text that names its columns. `None` if it may use others too: a view that chooses its own columns, the names
    /// of rows, a search, or the key that time is played by.
    pub(crate) fn used_columns(&self) -> Option<Mentions> {
        let views = match &self.show {
            Show::Morph(morph) => vec![morph.from.clone(), morph.to.clone()],
            Show::Story(story) => story.steps.iter().map(|step| step.view_after(None, &self.source)).collect(),
            _ => return None,
        };
        let mut texts = self.texts();
        for view in views {
            let own = &view.overrides;
            let mut chart = self.chart.clone();
            own.apply(&mut chart);
            let is_plain = own.notes.is_empty() && own.data.is_none() && own.chart.is_none();
            if !is_plain || !names_its_columns(&view) || [&self.chart, &chart].into_iter().any(looks_at_other_columns) {
                return None;
            }
            texts.extend(chart.texts());
        }
        Some(Mentions::new(&texts))
    }
}

/// Whether the view has been given all its columns, and is of a kind that writes no row's name.
fn names_its_columns(view: &View) -> bool {
    use ViewKind::*;
    match view.kind {
        Bar | Pie | Donut | Swarm | Box => !view.columns.is_empty(),
        Scatter | Map | Heatmap => view.columns.len() >= 2,
        _ => false,
    }
}

fn looks_at_other_columns(chart: &ChartSpec) -> bool {
    let names_rows = !chart.highlight.is_empty() || !chart.highlight_names.is_empty();
    names_rows || chart.time.is_some() || chart.filters.iter().chain(&chart.brushes).any(searches)
}

fn searches(brush: &Brush) -> bool {
    match brush {
        Brush::All { all: list } | Brush::Any { any: list } | Brush::Not { not: list } => list.iter().any(searches),
        other => matches!(other, Brush::Search { .. }),
    }
}
