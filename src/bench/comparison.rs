//! Times and scores each variant of a story.

use std::time::Instant;

use serde::Serialize;

use super::{Passes, Report, Subject, Take, Variants, measure};
use crate::message::Message;
use crate::timing::Percentiles;
use crate::{Compute, Renderer, Result, Scores};

/// The newest version of its JSON.
const VERSION: u32 = 1;

#[derive(Serialize)]
pub(crate) struct Comparison {
    version: u32,
    pub(super) adapter: String,
    compute: Compute,
    #[serde(flatten)]
    pub(super) subject: Subject,
    pub(super) variants: Vec<Measured>,
}

/// All that was measured of one variant.
#[derive(Serialize)]
pub(super) struct Measured {
    pub name: String,
    settings: serde_json::Value,
    /// Such as the plan that `auto` chose.
    pub notes: Vec<String>,
    #[serde(skip)]
    messages: Vec<Message>,
    pub size: [u32; 2],
    pub frames: usize,
    pub scores: Scores,
    /// Of the frames of all its repeats together.
    pub frame_ms: Percentiles,
    /// The least and the greatest median of a repeat.
    pub median_range_ms: [f64; 2],
    pub repeats: Vec<Repeat>,
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Serialize)]
pub(super) struct Repeat {
    load_ms: f64,
    first_frame_ms: f64,
    frame_ms: Percentiles,
    pass_ms: Passes,
    pub frame_times_ms: Vec<f64>,
}

impl Measured {
    fn add(&mut self, Report { load_ms, first_frame_ms, frame_ms, pass_ms, times, .. }: Report) {
        let [least, most] = self.median_range_ms;
        self.median_range_ms = [least.min(frame_ms.p50), most.max(frame_ms.p50)];
        self.repeats.push(Repeat { load_ms, first_frame_ms, frame_ms, pass_ms, frame_times_ms: times });
        self.frame_ms =
            Percentiles::of(&Vec::from_iter(self.repeats.iter().flat_map(|own| own.frame_times_ms.clone())));
    }
}

impl Comparison {
    /// The variants take turns, so that a machine which gets busy slows them alike. `on_run` is called after each run.
    pub fn of(
        variants: &mut Variants,
        renderer: &mut Renderer,
        repeats: usize,
        mut on_run: impl FnMut(),
    ) -> Result<Self> {
        let mut all = Vec::<Measured>::new();
        let count = variants.list.len();
        for index in (0..repeats).flat_map(|_| 0..count) {
            let start = Instant::now();
            let mut scene = variants.scene(index)?;
            let frames = scene.frame_count()?;
            let take = Take { first: 0.0, frames, read_back: false };
            let report = measure(&mut scene, renderer, take, start.elapsed(), |_, _| Ok(()))?;
            if index == all.len() {
                let messages = variants.own_messages(&scene);
                all.push(Measured {
                    name: variants.list[index].name(),
                    settings: variants.list[index].settings_json(),
                    notes: crate::message::texts(&messages),
                    messages,
                    size: report.size,
                    frames,
                    scores: scene.score_frames(frames)?,
                    frame_ms: report.frame_ms,
                    median_range_ms: [report.frame_ms.p50; 2],
                    repeats: Vec::new(),
                    subject: Subject::of(&scene),
                });
            }
            all[index].add(report);
            on_run();
        }
        let subject = Subject::of(&variants.original);
        Ok(Self {
            version: VERSION,
            adapter: renderer.gpu().description(),
            compute: renderer.compute(),
            subject,
            variants: all,
        })
    }

    /// What the user should know of each variant.
    pub fn messages(&self) -> Vec<Message> {
        let of_variant = |own: &'_ Measured| {
            Vec::from_iter(own.messages.iter().map(|message| message.clone().within(format!("with {}", own.name))))
        };
        let is_sampled = self.variants.iter().any(|own| own.scores.sampled);
        let sampled = is_sampled.then(|| Message::note("the scores are estimates, from a seeded sample of the marks"));
        self.variants.iter().flat_map(of_variant).chain(sampled).collect()
    }

    /// A line of text for each variant, under a line of headings.
    pub fn table(&self) -> String {
        let width = self.variants.iter().map(|own| own.name.chars().count()).max().unwrap_or(0);
        let headings = Scores::default().named().map(|(name, ..)| format!("{name:>13}")).concat();
        let line = |own: &Measured| {
            let scores = own.scores.named().map(|(_, score, _)| format!("{:>13}", figure(score))).concat();
            format!("{:width$}{scores}{:>10}\n", own.name, figure(own.frame_ms.p50))
        };
        format!("{:width$}{headings}  frame_ms\n", "") + &String::from_iter(self.variants.iter().map(line))
    }
}

/// To three significant digits, with no exponent.
pub(super) fn figure(value: f64) -> String {
    // So that 0.9999 has the decimals of the 1.00 that it is rounded to.
    let magnitude = (value.abs() * 1.0005).log10().floor();
    let decimals = if value == 0.0 { 0.0 } else { (2.0 - magnitude).clamp(0.0, 6.0) };
    format!("{value:.*}", decimals as usize)
}
