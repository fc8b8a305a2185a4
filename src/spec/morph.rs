//! The morph from one view to another.

use super::{View, ViewKind, pairs};
use crate::timing::Easing;

settings! {
    /// A morph from one view of the data to another.
    pub struct MorphSpec {
        /// The view at the start.
        pub from: View = ViewKind::Table.into() => { topic: Topic::Ends, form: "VIEW", is_required: true },
        /// The view at the end.
        pub to: View = ViewKind::Table.into() => { topic: Topic::Ends, form: "VIEW", is_required: true },
        /// Whether the morph goes in stages, as it does by default, or changes everything at once.
        #[serde(default)]
        pub timing: Timing => { topic: Topic::Motion },
        /// How each mark speeds up and slows down. For a designed pair, it paces the whole sequence.
        pub easing: Option<Easing> => { topic: Topic::Motion },
        /// The share of the time by which the last mark starts after the first, in pairs with no design of their own.
        /// By default it is 0.25 for rows that go to other axes in stages, and otherwise 0.
        pub stagger: Option<f64> => { topic: Topic::Motion, form: "0..0.95", range: 0.0..=0.95 },
        /// Holds a table or a scatterplot matrix still in a mixed state, with just these columns turned.
        pub axes: Option<Vec<String>> => { topic: Topic::Motion, form: "A,B" },
    }
}

impl MorphSpec {
    /// A staged morph.
    pub fn new(from: impl Into<View>, to: impl Into<View>) -> Self {
        Self { from: from.into(), to: to.into(), ..Self::default() }
    }

    /// The two views of a designed pair show the same columns, so if only one names any, the other takes them.
    pub(crate) fn sharing_columns(&self) -> Self {
        let mut shared = self.clone();
        let lacks_columns = self.from.columns.is_empty() || self.to.columns.is_empty();
        if pairs::is_designed(self.from.kind, self.to.kind) && lacks_columns {
            shared.from.columns.extend_from_slice(&self.to.columns);
            shared.to.columns.extend_from_slice(&self.from.columns);
        }
        shared
    }
}

choices! {
    /// How a morph spends its time.
    #[derive(Default)]
    Timing {
        /// The pair's designed sequence.
        #[default]
        Staged = "staged",
        /// Everything changes at once.
        Basic = "basic",
    }
}
