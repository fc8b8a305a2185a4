//! Times scenes, and scores their motion. Every frame that is timed is drawn and waited for, and none is encoded.

mod append;
mod baseline;
mod cases;
mod comparison;
mod comparison_page;
mod explore;
mod memory;
mod plot;
mod subject;
pub(crate) mod sweep;
#[cfg(feature = "app")]
mod touch;
mod tracks;
mod variants;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use serde::Serialize;

pub(crate) use baseline::{Baseline, to_json};
pub(crate) use cases::{CASES, Case};
pub(crate) use comparison::Comparison;
pub(crate) use memory::reset_peak;
pub(crate) use plot::save as save_plot;
pub(crate) use subject::Subject;
pub(crate) use variants::{Variant, Variants};

use crate::render::PASSES;
use crate::timing::{Percentiles, frame_positions};
use crate::{Compute, Renderer, Result, Scene, Scores};

/// The newest version of the report. Every version has a fixture in `tests/fixtures/reports`. Fields may be added
/// within a version.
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
    /// Whether each frame's time includes bringing its pixels into memory.
    read_back: bool,
    /// Reading or making the data, and building the scene.
    pub load_ms: f64,
    /// The part of that which went into reading a file.
    pub read_ms: Option<f64>,
    /// The very first, which uploads the data and compiles its shaders.
    pub first_frame_ms: f64,
    /// That and three more, from across the scene, which compile the other shaders. They are not among the frames.
    pub warm_up_ms: f64,
    /// The longest of those and of the frames.
    pub stall_ms: f64,
    pub frame_ms: Percentiles,
    budget_ms: f64,
    /// How many frames took longer than the budget.
    pub over_budget: usize,
    pub pass_ms: Passes,
    pub peak_memory_mb: Option<f64>,
    #[serde(rename = "frame_times_ms")]
    times: Vec<f64>,
    /// Of a standard scene that is a morph or an animation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scores: Option<Scores>,
    #[serde(flatten)]
    subject: Subject,
}

/// The mean time of each part of a frame.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Passes {
    /// `PASSES`, with `scene` before them and `wait` after.
    pub processor: BTreeMap<&'static str, f64>,
    /// `PASSES`, if the adapter has timestamp queries.
    pub adapter: Option<BTreeMap<&'static str, f64>>,
}

fn milliseconds(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1000.0
}

/// Which frames are timed: so many, evenly spaced from the position `first` to the end.
#[derive(Clone, Copy)]
pub(crate) struct Take {
    pub first: f64,
    pub frames: usize,
    pub read_back: bool,
}

/// `before_frame` is given each position, and its time counts.
pub(crate) fn measure(
    scene: &mut Scene,
    renderer: &mut Renderer,
    Take { first, frames, read_back }: Take,
    load: Duration,
    mut before_frame: impl FnMut(&mut Scene, f64) -> Result<()>,
) -> Result<Report> {
    let viewport = scene.viewport();
    renderer.pass_times()?;
    let mut time_frame = |share: f64, passes: &mut Passes| -> Result<f64> {
        let (start, position) = (Instant::now(), first + (1.0 - first) * share);
        before_frame(scene, position)?;
        let (frame, built) = (scene.frame(viewport, position), start.elapsed());
        let image = if read_back {
            Some(renderer.start_image(&frame)?)
        } else {
            renderer.draw_offscreen(&frame).map(|()| None)?
        };
        let submitted = start.elapsed();
        image.map(|image| image.finish()).transpose()?;
        renderer.gpu().wait(None)?;
        let finished = start.elapsed();
        let add = |sums: &mut BTreeMap<_, f64>, times: &mut dyn Iterator<Item = (&'static str, Duration)>| {
            times.for_each(|(name, time)| *sums.entry(name).or_default() += milliseconds(time) / frames as f64);
        };
        add(&mut passes.processor, &mut [("scene", built), ("wait", finished - submitted)].into_iter());
        if let Some(times) = renderer.pass_times()? {
            add(&mut passes.processor, &mut PASSES.into_iter().zip(times.processor));
            if let Some(times) = times.adapter {
                add(passes.adapter.get_or_insert_default(), &mut PASSES.into_iter().zip(times));
            }
        }
        Ok(milliseconds(finished))
    };
    // It ends at the start, so that no timed frame finds its own counts left over but the first.
    let warm_up = [1.0, 0.5, 0.2, 0.0].into_iter().map(|share| time_frame(share, &mut Passes::default()));
    let (warm_up, mut pass_ms) = (warm_up.collect::<Result<Vec<f64>>>()?, Passes::default());
    let times = frame_positions(frames).map(|share| time_frame(share, &mut pass_ms)).collect::<Result<Vec<f64>>>()?;
    Ok(Report {
        version: VERSION,
        adapter: renderer.gpu().description(),
        compute: renderer.compute(),
        size: [viewport.width(), viewport.height()],
        frames,
        read_back,
        load_ms: milliseconds(load),
        read_ms: scene.reading_time.map(milliseconds),
        first_frame_ms: warm_up[0],
        warm_up_ms: warm_up.iter().sum(),
        stall_ms: warm_up.iter().chain(&times).copied().fold(0.0, f64::max),
        frame_ms: Percentiles::of(&times),
        budget_ms: BUDGET_MS,
        over_budget: times.iter().filter(|&&time| time > BUDGET_MS).count(),
        pass_ms,
        peak_memory_mb: memory::peak_megabytes(),
        times,
        scores: None,
        subject: Subject::of(scene),
    })
}
