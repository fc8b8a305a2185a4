//! Lays a large table out anew on other threads, while the window goes on showing the scene as it was.

use super::task::Task;
use crate::spec::{Show, Spec};
use crate::{Error, Result, Scene, Viewport};

/// Fewer rows are laid out within a few frames.
const LEAST_ROWS: usize = 2_000_000;

pub(super) struct LayoutTask {
    /// What the controls show meanwhile.
    pub wanted: Spec,
    /// With the spec that it was started for.
    running: Option<Task<(Spec, Scene)>>,
}

impl LayoutTask {
    /// Whether the change would keep the window waiting. Brushes, pins and the pace of sampling do not.
    pub fn is_needed(scene: &Scene, before: &Spec, after: &Spec) -> bool {
        let lasting = |spec: &Spec| {
            let mut chart = spec.chart.clone();
            chart.highlight.clear();
            chart.brushes.clear();
            (chart, spec.look.clone(), Some(spec.show.clone()).filter(|show| !matches!(show, Show::Pixelplex(_))))
        };
        let is_chart = matches!(after.show, Show::Morph(_) | Show::Animate(_) | Show::Story(_) | Show::Pixelplex(_));
        is_chart && scene.rows() >= LEAST_ROWS && lasting(before) != lasting(after)
    }

    pub fn new(wanted: Spec) -> Self {
        Self { wanted, running: None }
    }

    /// The new scene, once it is of the spec that is wanted. Only one is ever under way, so memory holds two at most.
    pub fn poll(&mut self, scene: &Scene, viewport: Viewport, context: &egui::Context) -> Option<Result<Scene>> {
        match Task::take_finished(&mut self.running, context) {
            Some(Ok((spec, scene))) if spec == self.wanted => return Some(Ok(scene)),
            Some(Err(error)) => return Some(Err(error)),
            _ => {}
        }
        self.running.get_or_insert_with(|| {
            let spec = self.wanted.clone();
            let build = scene.builder();
            context.request_repaint();
            Task::spawn(move || {
                // In the common pool, the window's own frames would queue behind it.
                let pool =
                    rayon::ThreadPoolBuilder::new().build().map_err(|error| Error::setting(error.to_string()))?;
                let mut scene = pool.install(|| build(&spec))?;
                pool.install(|| scene.lay_out(viewport));
                Ok((spec, scene))
            })
        });
        None
    }
}
