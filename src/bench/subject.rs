//! What a report is of, so that whoever reads it can measure the same again.

use serde::Serialize;

use crate::Scene;
use crate::spec::{Show, Spec};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Subject {
    /// The version of the program.
    vizmorph: &'static str,
    pub data: Option<Data>,
    /// In seconds.
    pub duration: f64,
    /// The scene's story, with its keys as a story file has them. A canvas has none, since it may hold whole pictures.
    spec: Option<serde_json::Value>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Data {
    /// It is empty for data that was made in memory.
    pub file: String,
    pub rows: usize,
    columns: Vec<String>,
}

impl Subject {
    pub fn of(scene: &Scene) -> Self {
        let spec = scene.spec();
        let data = scene.table().map(|table| Data {
            file: spec.source.file.display().to_string(),
            rows: table.rows(),
            columns: table.columns().iter().map(|column| column.name().to_owned()).collect(),
        });
        let as_json = |spec: &Spec| toml::from_str(&spec.to_story().ok()?).ok();
        let spec = if let Show::Transmogrify(_) = spec.show { None } else { as_json(&spec) };
        Self { vizmorph: env!("CARGO_PKG_VERSION"), data, duration: scene.duration(), spec }
    }
}
