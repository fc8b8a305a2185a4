//! Charts that are built by demonstration.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Gesture, Sort, Step, StorySpec, View, ViewKind, is_default};
use crate::Color;

/// A board of circles, and the charts that it has been. Playing it replays them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ExploreSpec {
    /// A question to recommend views for.
    pub task: Option<Task>,
    /// Marks the rows whose text holds any of these words or phrases, which commas separate.
    #[serde(skip_serializing_if = "is_default")]
    pub search: String,
    /// Holds recommendations back. Demonstrations still count.
    #[serde(skip_serializing_if = "is_default")]
    pub paused: bool,
    /// Draws only the chart, without the hints, the recommendations and the details.
    #[serde(skip_serializing_if = "is_default", rename = "chart-only")]
    pub chart_only: bool,
    /// The charts so far, ending with the current one. There must be at least one.
    pub path: Vec<Board>,
}

impl Default for ExploreSpec {
    fn default() -> Self {
        Self { task: None, search: String::new(), paused: false, chart_only: false, path: vec![Board::default()] }
    }
}

impl ExploreSpec {
    /// The path as plain charts, without the board. Scatterplots that lack an axis are left out.
    pub fn story(&self) -> StorySpec {
        let step = |board: &Board| {
            let (color, sort, caption) = (board.color.clone(), board.sort, board.caption.clone());
            Some(Step { color, sort, caption, top: board.top, ..Step::new(board.as_view()?) })
        };
        self.path.iter().filter_map(step).collect()
    }
}

/// One chart on the path. Columns are given by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Board {
    /// The kind of chart.
    pub view: BoardView,
    /// The column along the bottom, or the one that groups bars and wedges. Without one, circles are spread evenly.
    pub x: Option<String>,
    /// The column up the side, or the one that bars and wedges add up.
    pub y: Option<String>,
    /// The column that sizes the circles of a scatterplot.
    pub size: Option<String>,
    /// The column that colours the rows.
    pub color: Option<String>,
    /// An order for bars and wedges.
    pub sort: Option<Sort>,
    /// Makes bars horizontal, as a ranking of at most so many.
    pub top: Option<usize>,
    /// Says how it was reached.
    pub caption: Option<String>,
    /// What was demonstrated on it, in order. The gestures of each inner list count as one demonstration.
    #[serde(skip_serializing_if = "is_default")]
    pub shown: Vec<Vec<Gesture>>,
    /// The colours of some of the colour column's values.
    #[serde(skip_serializing_if = "is_default")]
    pub colors: BTreeMap<String, Color>,
}

impl Board {
    /// The same chart, with no caption and nothing demonstrated.
    pub(crate) fn plain(&self) -> Self {
        Self { caption: None, shown: Vec::new(), ..self.clone() }
    }

    /// As a view that a morph can show, unless it lacks a column.
    pub(crate) fn as_view(&self) -> Option<View> {
        let (x, y, size) = (self.x.as_ref(), self.y.as_ref(), self.size.as_ref());
        let columns = match self.view {
            BoardView::Scatter => [Some(x?), Some(y?), size],
            BoardView::Bar | BoardView::Pie => [Some(x?), y, None],
            BoardView::Line => [x, Some(y?), None],
            BoardView::Table => [None; 3],
        };
        Some(View { columns: columns.into_iter().flatten().cloned().collect(), ..self.view.kind().into() })
    }
}

choices! {
    /// The kinds of chart that a board can be.
    #[derive(Default)]
    BoardView {
        /// Circles, placed by no column, one or two.
        #[default]
        Scatter = "scatter",
        /// Boxes that hold their circles.
        Bar = "bar",
        /// Shares of a circle.
        Pie = "pie",
        /// A series.
        Line = "line",
        /// Rows and columns of text.
        Table = "table",
    }
}

impl BoardView {
    pub(crate) fn kind(self) -> ViewKind {
        match self {
            Self::Scatter => ViewKind::Scatter,
            Self::Bar => ViewKind::Bar,
            Self::Pie => ViewKind::Pie,
            Self::Line => ViewKind::Line,
            Self::Table => ViewKind::Table,
        }
    }
}

choices! {
    /// What someone wants to find out from a chart.
    Task {
        /// Rows that are unlike the rest.
        Anomalies = "anomalies",
        /// Groups of rows that are alike.
        Clusters = "clusters",
        /// Whether two columns move together.
        Correlation = "correlation",
        /// A sum, or another value worked out from several.
        Derived = "derived",
        /// How a column's values are spread.
        Distribution = "distribution",
        /// The largest or the smallest.
        Extremum = "extremum",
        /// The rows that meet a condition.
        Filter = "filter",
        /// A ranking.
        Order = "order",
        /// The span of a column's values.
        Range = "range",
        /// The exact value in a row.
        Retrieve = "retrieve",
    }
}
