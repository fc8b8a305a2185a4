//! The page on which a person tries each kind of handle.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{is_default, within};
use crate::Result;

/// Twelve handles, each to be dragged to a target. The page draws no data.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct HandlesSpec {
    /// Hides the numeric readouts, so that values must be judged by eye.
    #[serde(skip_serializing_if = "is_default")]
    pub by_eye: bool,
    /// The attempts so far, in order.
    #[serde(skip_serializing_if = "is_default")]
    pub trials: Vec<Trial>,
}

/// One drag of one handle. Values are percentages of the starting value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Trial {
    /// Which handle.
    pub encoding: Encoding,
    /// What was asked for.
    pub target: f64,
    /// Where it was let go.
    pub response: f64,
    /// From the press to the release.
    pub seconds: f64,
    /// How often the value came back to the target after leaving it.
    pub re_entries: u32,
    /// How often the value turned back.
    pub direction_changes: u32,
}

impl Trial {
    /// How far the response is from the target, as a percentage of the target.
    pub fn error(&self) -> f64 {
        (self.response - self.target).abs() / self.target * 100.0
    }

    pub(crate) fn check(&self) -> Result<()> {
        within("a trial's target", self.target, 1.0, 1000.0)?;
        within("a trial's response", self.response, 0.0, 1000.0)?;
        within("a trial's seconds", self.seconds, 0.0, 1e9)
    }
}

choices! {
    /// A way to show a value that can also be dragged to set it.
    Encoding {
        /// A knob on a horizontal scale.
        PositionHorizontal = "position-horizontal",
        /// A knob on a vertical scale.
        PositionVertical = "position-vertical",
        /// The gap to a mark on the left.
        DistanceHorizontal = "distance-horizontal",
        /// The gap to a mark below.
        DistanceVertical = "distance-vertical",
        /// The width of a bar.
        LengthHorizontal = "length-horizontal",
        /// The height of a bar.
        LengthVertical = "length-vertical",
        /// How far a line bows to the right.
        CurvatureHorizontal = "curvature-horizontal",
        /// How far a line bows upward.
        CurvatureVertical = "curvature-vertical",
        /// The area of a square.
        AreaRectangular = "area-rectangular",
        /// The area of a circle.
        AreaCircular = "area-circular",
        /// The angle between two lines.
        Angle = "angle",
        /// The number of cells in a hatching.
        Shading = "shading",
    }
}
