//! The standard scenes that `vizmorph bench` times.

use std::time::Instant;

use super::{Report, explore, measure};
use crate::data::Synthetic;
use crate::spec::{Brush, MorphSpec, Show, Spec, Timing, View, ViewKind};
use crate::transmogrify::examples;
use crate::{Renderer, Result, Scene};

pub(crate) struct Case {
    pub name: &'static str,
    build: fn() -> Result<Scene>,
    /// An edit that is made before each frame, as a hand would make it.
    edit: Option<fn(&mut Scene, f64) -> Result<()>>,
}

pub(crate) const CASES: &[Case] = &[
    Case { name: "morph-406", build: || Scene::load(&morph("demo:cars", Timing::Staged)), edit: None },
    Case { name: "morph-100k", build: || particles(100_000, morph("", Timing::Basic)), edit: None },
    Case { name: "morph-1m", build: || particles(1_000_000, morph("", Timing::Basic)), edit: None },
    Case {
        name: "dots-1m",
        build: || particles(1_000_000, between("", "scatter:radius,angle", "scatter:velocity,energy")?),
        edit: None,
    },
    Case { name: "hyperbox-406", build: || Scene::load(&between("demo:cars", "splom", "hyperbox")?), edit: None },
    Case { name: "general-406", build: || Scene::load(&between("demo:cars", "pie", "parallel")?), edit: None },
    Case {
        name: "spiral-1461",
        build: || Scene::load(&between("demo:seattle-weather", "linear:temp_max", "spiral")?),
        edit: None,
    },
    Case { name: "sunburst-220", build: || Scene::load(&between("demo:flare", "sunburst", "treemap")?), edit: None },
    Case {
        name: "node-link-77",
        build: || Scene::load(&between("demo:miserables", "node-link", "parallel")?),
        edit: None,
    },
    Case { name: "brush-1m", build: || particles(1_000_000, Spec::pixelplex("")), edit: Some(move_brush) },
    Case { name: "recommend-100k", build: explore::board, edit: Some(explore::recommend) },
    Case { name: "drag-100k", build: explore::board, edit: Some(explore::drag) },
    Case { name: "sample-100k", build: || particles(100_000, Spec::pixelplex("")), edit: None },
    Case { name: "sample-3m", build: || particles(3_000_000, Spec::pixelplex("")), edit: None },
    Case { name: "sample-10m", build: || particles(10_000_000, Spec::pixelplex("")), edit: None },
    Case { name: "sample-map", build: || Scene::load(&Spec::pixelplex("demo:districts")), edit: None },
    Case { name: "sample-treemap", build: || Scene::load(&Spec::pixelplex("demo:files")), edit: None },
    Case { name: "sample-graph", build: || Scene::load(&Spec::pixelplex("demo:links")), edit: None },
    Case { name: "warp-1080p", build: examples::polar_1080p, edit: Some(examples::drag_circle) },
];

fn morph(file: &str, timing: Timing) -> Spec {
    Spec::new(file, Show::Morph(MorphSpec { timing, ..MorphSpec::new(ViewKind::Table, ViewKind::Parallel) }))
}

fn between(file: &str, from: &str, to: &str) -> Result<Spec> {
    Ok(Spec::morph(file, from.parse::<View>()?, to.parse::<View>()?))
}

fn particles(rows: usize, spec: Spec) -> Result<Scene> {
    Scene::new(Synthetic::Particles.table(rows, 0)?, &spec)
}

/// A brush half as long as its axis, which holds from about two fifths to three quarters of the rows.
fn move_brush(scene: &mut Scene, position: f64) -> Result<()> {
    let (mut spec, low) = (scene.spec(), 0.1 + 0.4 * position);
    spec.chart.brushes = vec![Brush::range("radius", low, low + 0.45)];
    scene.set_spec(&spec)
}

impl Case {
    pub fn run(&self, renderer: &mut Renderer, frames: usize) -> Result<Report> {
        let start = Instant::now();
        let mut scene = (self.build)()?;
        measure(&mut scene, renderer, frames, start.elapsed(), |scene, position| {
            self.edit.map_or(Ok(()), |edit| edit(scene, position))
        })
    }
}
