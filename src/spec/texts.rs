//! All the text of a spec that may name a column, so that the date parts in it can be worked out beforehand.

use super::{ChartSpec, Show, Spec};
use crate::settings::{Settings, Value};

impl ChartSpec {
    /// The text of every setting.
    pub(crate) fn texts(&self) -> Vec<String> {
        let mut texts = Vec::new();
        self.clone().visit_all(&mut |_, field| field.list_texts(&mut texts));
        texts
    }
}

impl Spec {
    /// The text of its chart's settings, of its views and of its steps.
    pub(crate) fn texts(&self) -> Vec<String> {
        let mut texts = self.chart.texts();
        self.look.clone().visit_all(&mut |_, field| field.list_texts(&mut texts));
        match &self.show {
            Show::Morph(morph) => morph.clone().visit_all(&mut |_, field| field.list_texts(&mut texts)),
            Show::Animate(animate) => animate.view.add_texts(&mut texts),
            Show::Story(story) => {
                for step in &story.steps {
                    step.view.add_texts(&mut texts);
                    step.clone().visit_all(&mut |_, field| field.list_texts(&mut texts));
                    texts.extend(step.chart.iter().flat_map(|chart| chart.texts()));
                }
            }
            Show::Pixelplex(sampling) => {
                sampling.channels.add_texts(&mut texts);
                sampling.clone().visit_all(&mut |_, field| field.list_texts(&mut texts));
            }
            Show::Explore(explore) => {
                let channels = explore.path.iter().flat_map(|board| [&board.x, &board.y, &board.size, &board.color]);
                texts.extend(channels.flatten().cloned());
            }
            Show::Transmogrify(_) | Show::Handles(_) => {}
        }
        texts
    }
}
