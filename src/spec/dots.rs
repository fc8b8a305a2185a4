//! The ways in which the dots of a graph can become the lines of parallel coordinates.

use serde::{Deserialize, Serialize};

/// Whatever is `None` follows the morph's timing, whose two values are the two variants of the paper's study.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct DotsSpec {
    /// Where a line grows from.
    pub strategy: Option<Strategy>,
    /// What a connected dot looks like on its way.
    pub line: Option<LineForm>,
    /// Which way a dot goes to its line.
    pub path: Option<Path>,
    /// The order of a connected dot's changes.
    pub order: Option<StageOrder>,
    /// Which dots go first.
    pub stagger_by: Option<StaggerBy>,
    /// Runs the tracking exercise in a window.
    #[serde(skip_serializing_if = "super::is_default")]
    pub track: bool,
}

choices! {
    /// Where a line grows from.
    Strategy {
        /// The dot moves to the first axis and shrinks, and then its line grows from there.
        Successive = "successive",
        /// The line grows from the first axis while the dot moves onto it and shrinks.
        Simultaneous = "simultaneous",
        /// The line grows out of the dot, both ways.
        Connected = "connected",
    }
}

choices! {
    /// What a connected dot looks like on its way.
    LineForm {
        /// The dot itself stretches and thins.
        Geometric = "geometric",
        /// A short line with the slope of the final one.
        Oriented = "oriented",
        /// Two arms that point at the values on the axes.
        Bent = "bent",
    }
}

choices! {
    /// Which way a dot goes to its line.
    Path {
        /// Straight up or down.
        Vertical = "vertical",
        /// To the nearest point.
        Shortest = "shortest",
    }
}

choices! {
    /// The order of a connected dot's changes.
    StageOrder {
        /// All in one stage.
        Together = "together",
        /// It moves, becomes a short line, and grows.
        PositionShapeSize = "position-shape-size",
        /// It becomes a short line, grows, and moves.
        ShapeSizePosition = "shape-size-position",
        /// It becomes a short line, moves, and grows.
        ShapePositionSize = "shape-position-size",
    }
}

choices! {
    /// Which dots go first.
    StaggerBy {
        /// All go at once.
        None = "none",
        /// The highest on the first axis.
        Value = "value",
        /// Those with the least way to go.
        Distance = "distance",
        /// One cluster after another.
        Cluster = "cluster",
    }
}
