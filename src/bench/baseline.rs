//! A run of several scenes as a file, and how one run differs from another.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::{Report, VERSION};
use crate::{Error, Result};

/// Less than this is noise, however large a share of a quick frame it is.
const LEAST_CHANGE_MS: f64 = 0.25;
/// Less than this is rounding.
const LEAST_CHANGE_OF_SCORE: f64 = 1e-4;

/// As much of an earlier run as a comparison needs.
#[derive(Deserialize)]
pub(crate) struct Baseline {
    pub adapter: String,
    scenes: BTreeMap<String, Earlier>,
}

#[derive(Deserialize)]
struct Earlier {
    frame_ms: Median,
    #[serde(default)]
    scores: serde_json::Map<String, serde_json::Value>,
}

#[derive(Deserialize)]
struct Median {
    p50: f64,
}

pub(crate) struct Change {
    pub before_ms: f64,
    /// Of the median frame. Slower is positive.
    pub percent: f64,
}

impl Change {
    pub fn exceeds(&self, threshold_percent: f64) -> bool {
        self.percent > threshold_percent && self.before_ms * self.percent / 100.0 > LEAST_CHANGE_MS
    }
}

/// The file of a run.
pub(crate) fn to_json(adapter: &str, reports: &[(&str, Report)]) -> serde_json::Value {
    let scenes: serde_json::Map<_, _> =
        reports.iter().map(|(name, report)| (name.to_string(), serde_json::json!(report))).collect();
    serde_json::json!({ "version": VERSION, "adapter": adapter, "scenes": scenes })
}

impl Baseline {
    pub fn open(path: &Path) -> Result<Self> {
        let refusal = |cause: &dyn std::fmt::Display| {
            Error::setting(format!("{} cannot be the baseline: {cause}", path.display()))
        };
        let text = std::fs::read_to_string(path).map_err(|error| refusal(&error))?;
        let value: serde_json::Value =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| refusal(&error))?;
        if let Some(version) = value["version"].as_u64().filter(|&version| version > VERSION.into()) {
            return Err(refusal(&format!("it is of version {version}, and this vizmorph reads up to {VERSION}")));
        }
        Self::deserialize(value).map_err(|error| refusal(&format!("{error}; give a file that `vizmorph bench` wrote")))
    }

    pub fn has(&self, scene: &str) -> bool {
        self.scenes.contains_key(scene)
    }

    /// Each score of a scene that is worse by more than so many percent, in words.
    pub fn worse_scores(&self, scene: &str, now: &Report, threshold_percent: f64) -> Vec<String> {
        let worsening = |(name, score, more_is_better): (&str, f64, bool)| {
            let before = self.scenes.get(scene)?.scores.get(name)?.as_f64()?;
            let loss = if more_is_better { before - score } else { score - before };
            let is_worse = loss > LEAST_CHANGE_OF_SCORE && loss > before * threshold_percent / 100.0;
            is_worse.then(|| format!("{name} of {scene} ({before:.3} to {score:.3})"))
        };
        now.scores.iter().flat_map(|scores| scores.named()).filter_map(worsening).collect()
    }

    pub fn change(&self, scene: &str, now: &Report) -> Option<Change> {
        let before_ms = self.scenes.get(scene)?.frame_ms.p50.max(1e-3);
        Some(Change { before_ms, percent: (now.frame_ms.p50 / before_ms - 1.0) * 100.0 })
    }
}
