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
        /// Whether the morph goes in stages, as it does by default, or changes everything at once. `auto` scores a few
        /// plans on the data, and plays the best.
        #[serde(default)]
        pub timing: Timing => { topic: Topic::Motion },
        /// How each mark speeds up and slows down. For a designed pair, it paces the whole sequence.
        pub easing: Option<Easing> => { topic: Topic::Motion },
        /// The share of the time by which the last mark starts after the first, in pairs with no design of their own.
        /// By default it is 0, or 0.4 if the order of starting is given.
        pub stagger: Option<f64> => { topic: Topic::Motion, form: "0..0.95", range: 0.0..=0.95 },
        /// Which marks start first. By default a stagger runs from left to right.
        pub stagger_by: Option<StaggerBy> => { topic: Topic::Motion, needs: "a morph, and `group` needs a colour of categories or a view of groups" },
        /// Which way rows go. By default a cloud of dots keeps its spread, and other rows go straight.
        pub path: Option<Path> => {
            topic: Topic::Motion,
            needs: "rows that move to other axes. `bundled` needs a colour of categories or a view of groups, and \
                `vertical` and `shortest` are for the morph from node-link to parallel",
        },
        /// Holds a table or a scatterplot matrix still in a mixed state, with just these columns turned.
        pub axes: Option<Vec<String>> => { topic: Topic::Motion, form: "A,B" },
    }
}

impl MorphSpec {
    /// A staged morph.
    pub fn new(from: impl Into<View>, to: impl Into<View>) -> Self {
        Self { from: from.into(), to: to.into(), ..Self::default() }
    }

    /// Whether it asks for a way to move that its pair's own design lacks, so that the planner takes over.
    pub(crate) fn leaves_design(&self) -> bool {
        let staggers = self.stagger_by.is_some_and(|by| by != StaggerBy::None);
        self.path.is_some_and(|path| !path.is_for_graphs()) || (staggers && !self.is_of_graph())
    }

    /// Whether it is between a node-link diagram and parallel coordinates.
    pub(crate) fn is_of_graph(&self) -> bool {
        let kinds = [self.from.kind, self.to.kind];
        kinds.contains(&ViewKind::NodeLink) && kinds.contains(&ViewKind::Parallel)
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
        /// The plan that scores best on this data.
        Auto = "auto",
    }
}

choices! {
    /// Which way rows go.
    Path {
        /// From node-link to parallel: straight up or down to the line.
        Vertical = "vertical",
        /// From node-link to parallel: to the nearest point of the line.
        Shortest = "shortest",
        /// In straight lines.
        Straight = "straight",
        /// In curves that keep the spread of the cloud.
        Spread = "spread",
        /// In curves that fill the plot evenly halfway.
        Wide = "wide",
        /// As in a cube that turns about one axis, and then about the other.
        Turn = "turn",
        /// Each group draws together, and travels as one.
        Bundled = "bundled",
    }
}

impl Path {
    pub(crate) fn is_for_graphs(self) -> bool {
        matches!(self, Self::Vertical | Self::Shortest)
    }
}

choices! {
    /// Which marks start first.
    StaggerBy {
        /// All go at once.
        None = "none",
        /// The highest.
        Value = "value",
        /// Those with the least way to go.
        Distance = "distance",
        /// The same as `group`.
        Cluster = "cluster",
        /// One colour, cluster or group after another.
        Group = "group",
    }
}
