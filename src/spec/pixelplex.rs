//! Sampling through time.

use serde::{Deserialize, Serialize};

use super::{is_default, within};
use crate::Result;

/// How data is sampled through time. Durations are in seconds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct PixelplexSpec {
    /// The kind of chart.
    pub view: PixelplexView,
    /// How many rows are on show at once.
    pub sample: usize,
    /// How long a sampled row takes to appear.
    pub fade_in: f64,
    /// How long it stays.
    pub hang: f64,
    /// How long it takes to fade to grey.
    pub fade_out: f64,
    /// What lies behind the sample.
    pub background: Backdrop,
    /// When the ghosts were last cleared.
    #[serde(skip_serializing_if = "is_default")]
    pub cleared_at: f64,
}

impl Default for PixelplexSpec {
    fn default() -> Self {
        let (view, background) = Default::default();
        Self { view, sample: 40, fade_in: 0.5, hang: 1.5, fade_out: 1.0, background, cleared_at: 0.0 }
    }
}

impl PixelplexSpec {
    pub(crate) fn check(&self) -> Result<()> {
        within("sample", self.sample as f64, 0.0, 100_000.0)?;
        within("fade-in", self.fade_in, 0.0, 3600.0)?;
        within("hang", self.hang, 0.0, 3600.0)?;
        within("fade-out", self.fade_out, 0.0, 3600.0)?;
        within("fade-in, hang and fade-out together", self.fade_in + self.hang + self.fade_out, 0.01, 10_800.0)?;
        within("cleared-at", self.cleared_at, 0.0, 1e9)
    }
}

/// The charts that can be sampled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PixelplexView {
    /// Parallel coordinates.
    #[default]
    Parallel,
}

/// What lies behind sampled lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Backdrop {
    /// All the rows.
    #[default]
    Density,
    /// The rows sampled so far.
    Ghosts,
}
