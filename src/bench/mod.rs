//! Times scenes: every frame is drawn and waited for, and none is read back or encoded.

mod cases;

use std::time::{Duration, Instant};

use serde::Serialize;

pub(crate) use cases::{CASES, Case};

use crate::timing::frame_positions;
use crate::{Compute, Renderer, Result, Scene};

/// The newest version of the report. Every version has a fixture in `tests/fixtures/reports`.
const VERSION: u32 = 1;
/// A frame's time at 60 frames a second.
const BUDGET_MS: f64 = 1000.0 / 60.0;

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    version: u32,
    pub adapter: String,
    compute: Compute,
    size: [u32; 2],
    pub frames: usize,
    /// Reading or making the data, and building the scene.
    pub load_ms: f64,
    /// Compiling shaders and uploading the data, which happen once.
    pub warm_up_ms: f64,
    pub frame_ms: Percentiles,
    budget_ms: f64,
    /// How many frames took longer than the budget.
    pub over_budget: usize,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Percentiles {
    pub p50: f64,
    pub p95: f64,
    pub p99: f64,
    pub max: f64,
    pub mean: f64,
}

impl Percentiles {
    /// By nearest rank. All are zero if there are no times.
    pub fn of(times: &[f64]) -> Self {
        let mut sorted = times.to_vec();
        sorted.sort_by(f64::total_cmp);
        let at = |share: f64| {
            sorted.get(((sorted.len() as f64 * share).ceil() as usize).saturating_sub(1)).copied().unwrap_or(0.0)
        };
        let mean = sorted.iter().sum::<f64>() / sorted.len().max(1) as f64;
        Self { p50: at(0.5), p95: at(0.95), p99: at(0.99), max: at(1.0), mean }
    }
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1000.0
}

/// Times `frames` evenly spaced frames. `before_frame` is given each position, and its time counts.
pub(crate) fn measure(
    scene: &mut Scene,
    renderer: &mut Renderer,
    frames: usize,
    load: Duration,
    mut before_frame: impl FnMut(&mut Scene, f64) -> Result<()>,
) -> Result<Report> {
    let viewport = scene.viewport();
    let mut time_frame = |position: f64| -> Result<f64> {
        let start = Instant::now();
        before_frame(scene, position)?;
        renderer.draw_offscreen(&scene.frame(viewport, position))?;
        renderer.gpu().wait(None)?;
        Ok(milliseconds(start.elapsed()))
    };
    // It ends at the start, so that no timed frame finds its own counts left over but the first.
    let warm_up_ms = [1.0, 0.5, 0.2, 0.0].into_iter().map(&mut time_frame).sum::<Result<f64>>()?;
    let times = frame_positions(frames).map(time_frame).collect::<Result<Vec<f64>>>()?;
    Ok(Report {
        version: VERSION,
        adapter: renderer.gpu().description(),
        compute: renderer.compute(),
        size: [viewport.width(), viewport.height()],
        frames,
        load_ms: milliseconds(load),
        warm_up_ms,
        frame_ms: Percentiles::of(&times),
        budget_ms: BUDGET_MS,
        over_budget: times.iter().filter(|&&time| time > BUDGET_MS).count(),
    })
}
