//! What a page is called in a browser's tab, and to a screen reader.

use super::{Show, Spec};
use crate::morph::distinct;

/// So many columns are named in a title that is made up.
const MOST_COLUMNS: usize = 3;

impl Spec {
    /// The first title or subtitle that it has, or else what it shows of which columns. It never names a file.
    pub(crate) fn page_title(&self) -> String {
        let steps = if let Show::Story(story) = &self.show { &story.steps[..] } else { &[] };
        let titles = [&self.look.title].into_iter().chain(steps.iter().map(|step| &step.title));
        let written = titles.chain([&self.look.subtitle]).flatten().find(|title| !title.trim().is_empty());
        written.cloned().unwrap_or_else(|| self.description())
    }

    fn description(&self) -> String {
        let views = self.views();
        let ends = [views.first(), views.last()].into_iter().flatten();
        let kind = match &self.show {
            Show::Transmogrify(_) => return "Transmogrified picture".into(),
            Show::Handles(_) => return "Handles to try".into(),
            Show::Pixelplex(_) => "Sampled chart".into(),
            Show::Explore(_) => "Chart by demonstration".into(),
            _ => distinct(ends.map(|view| view.kind.title())).join(" → "),
        };
        let named = distinct(views.iter().flat_map(|view| &view.columns));
        let columns = if named.is_empty() { self.chart.columns.iter().collect() } else { named };
        let called =
            |column: &String| self.look.names.get(column).filter(|name| !name.is_empty()).unwrap_or(column).clone();
        let names = Vec::from_iter(columns.iter().copied().take(MOST_COLUMNS).map(called)).join(", ");
        match columns.len() {
            0 => kind,
            1..=MOST_COLUMNS => format!("{kind}: {names}"),
            _ => format!("{kind}: {names}…"),
        }
    }
}
