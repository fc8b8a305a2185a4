//! Several views in a row.

use serde::{Deserialize, Serialize};

use super::{Sort, Timing, View, is_default, within};
use crate::timing::Easing;
use crate::{Error, Result};

/// A story of several steps. Each morphs from the one before it, and then holds.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StorySpec {
    /// There must be at least one.
    pub steps: Vec<Step>,
}

impl FromIterator<Step> for StorySpec {
    fn from_iter<I: IntoIterator<Item = Step>>(steps: I) -> Self {
        Self { steps: steps.into_iter().collect() }
    }
}

/// One view of a story, and how it is reached.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Step {
    /// With no columns, it takes those of the step before it if the two are a designed pair.
    pub view: View,
    /// Of the morph to it, in seconds. `None` is the pair's own.
    pub duration: Option<f64>,
    /// In steps, or all at once.
    #[serde(default, skip_serializing_if = "is_default")]
    pub timing: Timing,
    /// As in [`MorphSpec`](super::MorphSpec).
    pub easing: Option<Easing>,
    /// As in [`MorphSpec`](super::MorphSpec).
    pub stagger: Option<f64>,
    /// How long it stays, in seconds.
    #[serde(default = "usual_hold")]
    pub hold: f64,
    /// Shown under the chart, from the start of the morph to the end of the hold.
    pub caption: Option<String>,
    /// Rows to follow, in place of the chart's.
    pub highlight: Option<Vec<usize>>,
    /// A column to colour by, in place of the chart's.
    pub color: Option<String>,
    /// An order for bars and wedges, in place of the chart's.
    pub sort: Option<Sort>,
    #[serde(skip)]
    pub(super) line: Line,
}

/// Where a step stands in its file. Two steps are the same wherever they stand.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Line(pub Option<usize>);

impl PartialEq for Line {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

fn usual_hold() -> f64 {
    1.5
}

impl Step {
    /// A step to this view, with every other setting at its default.
    pub fn new(view: impl Into<View>) -> Self {
        let (duration, timing, easing, stagger, caption, highlight, color, sort, line) = Default::default();
        Self {
            view: view.into(),
            duration,
            timing,
            easing,
            stagger,
            hold: usual_hold(),
            caption,
            highlight,
            color,
            sort,
            line,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        within("duration", self.duration.unwrap_or(1.0), 0.001, 1e5)?;
        within("hold", self.hold, 0.0, 1e5)
    }

    /// The error, with the step that it is in.
    pub(crate) fn blame(&self, index: usize, error: &Error) -> Error {
        let line = self.line.0.map(|line| format!(", at line {line}")).unwrap_or_default();
        Error::setting(format!("step {}{line}: {error}", index + 1))
    }
}
