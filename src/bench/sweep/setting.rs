//! The settings that a sweep can time every pair with, on its generated table.

use crate::spec::{Brush, Show, Spec, ViewKind};

/// The column of the generated table that `Time` plays through.
pub(super) const MOMENT: &str = "moment";

choices! {
    /// A setting to time the views with.
    With {
        /// None.
        Plain = "plain",
        /// Every axis leaves out 1% of the rows at each end.
        Trim = "trim",
        /// A third of the rows lie beyond one axis.
        Domain = "domain",
        /// Half of the rows are selected.
        Brush = "brush",
        /// Half of the rows are kept.
        Filter = "filter",
        /// Four panels.
        Split = "split",
        /// A column sizes the dots of scatterplots and maps.
        Size = "size",
        /// Each view by itself, as its rows add up through sixty times.
        Time = "time",
    }
}

impl With {
    /// The spec with this setting. `None` if it means nothing for those views.
    pub(super) fn applied(self, mut spec: Spec) -> Option<Spec> {
        match self {
            Self::Plain => {}
            Self::Trim => spec.chart.trim = Some(1.0),
            Self::Domain => spec.chart.domains = vec![Brush::range("c", -1.0, 1.0)],
            Self::Brush => spec.chart.brushes = vec![Brush::range("a", 0.25, 0.75)],
            Self::Filter => spec.chart.filters = vec![Brush::range("a", 0.25, 0.75)],
            Self::Split => spec.chart.split = Some("kind".into()),
            Self::Size => {
                let Show::Morph(morph) = &mut spec.show else { return None };
                let mut views = [&mut morph.from, &mut morph.to].into_iter();
                let view = views.find(|view| [ViewKind::Scatter, ViewKind::Map].contains(&view.kind))?;
                view.columns = ["c", "a", "d"].map(String::from).into();
            }
            Self::Time => spec.chart.cumulative = true,
        }
        Some(spec)
    }
}
