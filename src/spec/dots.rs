//! The ways in which the dots of a graph can become the lines of parallel coordinates.

use super::{Path, StaggerBy};

settings! {
    /// How the dots of a graph become lines. What is left out follows the morph's timing, whose two values are the two
    /// variants of the paper's study.
    #[serde(default)]
    pub struct DotsSpec {
        /// Where a line grows from.
        pub strategy: Option<Strategy> => { topic: Topic::Dots, invalidates: Pose },
        /// What a connected dot looks like on its way.
        pub line: Option<LineForm> => { topic: Topic::Dots, invalidates: Pose },
        /// Which way a dot goes to its line, unless the morph or the step has a `path`.
        pub path: Option<Path> => { invalidates: Pose },
        /// The order of a connected dot's changes.
        pub order: Option<StageOrder> => { topic: Topic::Dots, invalidates: Pose },
        /// Which dots go first, unless the morph or the step has a `stagger-by`.
        pub stagger_by: Option<StaggerBy> => { invalidates: Pose },
        /// Runs a tracking exercise in a window: a mark flashes, the morph plays, and you pick it out.
        pub track: bool => { topic: Topic::Motion, invalidates: Pose, is_universal: true },
    }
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
