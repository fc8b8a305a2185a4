//! One story with some of its settings varied, for a comparison or a study.

use indexmap::IndexMap;

use crate::message::Message;
use crate::spec::Spec;
use crate::{Error, Result, Scene};

#[derive(Clone)]
pub(crate) struct Variant {
    /// The value of each setting that is varied, as it was given.
    pub settings: IndexMap<String, String>,
    pub spec: Spec,
}

impl Variant {
    pub fn settings_json(&self) -> serde_json::Value {
        self.settings.iter().map(|(key, value)| (key.clone(), value.as_str())).collect()
    }

    /// Such as `path=spread, stagger=0.2`.
    pub fn name(&self) -> String {
        let name = Vec::from_iter(self.settings.iter().map(|(key, value)| format!("{key}={value}"))).join(", ");
        if name.is_empty() { "as it is".into() } else { name }
    }
}

pub(crate) struct Variants {
    /// The story as it is.
    pub original: Scene,
    pub list: Vec<Variant>,
}

impl Variants {
    /// A variant plays for as long as the original does, unless it has a duration of its own.
    pub fn new(original: Scene, mut list: Vec<Variant>) -> Result<Self> {
        if original.spec().views().is_empty() {
            return Err(Error::setting("this needs a morph, a story of steps or an animation"));
        }
        for variant in &mut list {
            variant.spec.playback.duration.get_or_insert(original.duration());
        }
        Ok(Self { original, list })
    }

    /// Each is built when it is needed, since two hundred scenes of a large table would not fit in memory together.
    pub fn scene(&mut self, index: usize) -> Result<Scene> {
        let variant = &self.list[index];
        let blame = |error: Error| Error::setting(error.message().within(format!("with {}", variant.name())));
        self.original.builder()(&variant.spec).map_err(blame)
    }

    /// What a variant's scene has to say that the original has not.
    pub fn own_messages(&self, scene: &Scene) -> Vec<Message> {
        let common = self.original.messages();
        scene.messages().into_iter().filter(|message| !common.contains(message)).collect()
    }
}
