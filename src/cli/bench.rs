//! `vizmorph bench`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::sweep::SweepFlags;
use super::{terminal, wrong_call};
use crate::bench::{self, Baseline, CASES, Case, Report, Take};
use crate::overwriting::Guard;
use crate::spec::{Spec, within};
use crate::whole_file::WholeFile;
use crate::{Compute, Error, Renderer, Result};

const HEAD: &str =
    "scene               load  first    p50    p95    p99    max  over  scene aggreg. prepare   draw     MB";

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  vizmorph bench -o old.json\n  vizmorph bench morph dots --baseline old.json --threshold 10\n  vizmorph bench --sweep sales.csv"
)]
pub(super) struct BenchArgs {
    /// Time only the scenes whose names start with one of these
    #[arg(value_name = "SCENE")]
    only: Vec<String>,
    /// How many frames of each [default: 60, or 20 in a sweep]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: Option<u32>,
    /// Count the time to bring each frame's pixels into memory
    #[arg(long)]
    read_back: bool,
    /// Where rows are aggregated
    #[arg(long, value_enum, default_value_t)]
    compute: Compute,
    /// Where the reports go
    #[arg(short, long, value_name = "REPORT.json", default_value = "vizmorph-bench.json")]
    output: PathBuf,
    /// Where the plot of frame times goes [default: beside the reports]
    #[arg(long, value_name = "PLOT.png")]
    plot: Option<PathBuf>,
    /// Show the changes since an earlier run, and exit 1 if a scene is slower or scores worse, past the thresholds
    #[arg(long, value_name = "OLD.json")]
    baseline: Option<PathBuf>,
    /// By how much a median frame may be slower than the baseline's
    #[arg(long, value_name = "PERCENT", default_value_t = 20.0, requires = "baseline")]
    threshold: f64,
    /// By how much a score of the motion may be worse than the baseline's
    #[arg(long, value_name = "PERCENT", default_value_t = 5.0, requires = "baseline")]
    score_threshold: f64,
    #[command(flatten)]
    sweep: SweepFlags,
}

impl BenchArgs {
    pub fn run(self) -> Result<()> {
        let (cases, plot) = (self.cases(), self.plot.clone().unwrap_or_else(|| self.output.with_extension("png")));
        for (name, percent) in [("--threshold", self.threshold), ("--score-threshold", self.score_threshold)] {
            within(name, percent, 0.0, 1e6).unwrap_or_else(|error| wrong_call(error));
        }
        if !plot.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            wrong_call(Error::setting("the plot must be a .png"));
        }
        self.check_outputs(&plot).unwrap_or_else(|error| wrong_call(error));
        let frames = self.frames.map(|frames| frames as usize);
        if self.sweep.sweep.is_some() {
            return self.sweep.run(frames, &mut Renderer::headless()?.with_compute(self.compute), &self.output, &plot);
        }
        let take = Take { first: 0.0, frames: frames.unwrap_or(60), read_back: self.read_back };
        let baseline = self.baseline(&cases)?;
        let (file, gpu) = (
            WholeFile::create(&self.output).map_err(Error::writing(&self.output))?,
            Renderer::headless()?.gpu().clone(),
        );
        let adapter = gpu.description();
        if let Some(other) = baseline.as_ref().filter(|baseline| baseline.adapter != adapter) {
            terminal::warn(&[format!("the baseline was timed on another adapter: {}", other.adapter).into()]);
        }

        let compared = if baseline.is_some() { "  before  change" } else { "" };
        terminal::print(|out| writeln!(out, "{adapter}; times in milliseconds\n{HEAD}{compared}"))?;
        let (mut reports, mut slowed, mut worse) = (Vec::new(), Vec::new(), Vec::new());
        for case in cases {
            bench::reset_peak();
            let report = case.run(&mut Renderer::new(&gpu).with_compute(self.compute), take)?;
            worse.extend(baseline.iter().flat_map(|own| own.worse_scores(case.name, &report, self.score_threshold)));
            let change = baseline.as_ref().and_then(|baseline| baseline.change(case.name, &report));
            slowed.extend(change.as_ref().filter(|change| change.exceeds(self.threshold)).map(|_| case.name));
            let change =
                change.map(|change| format!("{:8.1}{:+7.0}%", change.before_ms, change.percent)).unwrap_or_default();
            terminal::print(|out| writeln!(out, "{:<17}{}{change}", case.name, row(&report)))?;
            reports.push((case.name, report));
        }
        file.fill(|out| writeln!(out, "{:#}", bench::to_json(&adapter, &reports)))
            .map_err(Error::writing(&self.output))?;
        bench::save_plot(&reports, &mut Renderer::new(&gpu), &plot)?;
        terminal::say(&format!("wrote {} and {}", self.output.display(), plot.display()));
        let mut faults = Vec::new();
        if !slowed.is_empty() {
            faults.push(format!("more than {}% slower than the baseline: {}", self.threshold, slowed.join(", ")));
        }
        if !worse.is_empty() {
            faults.push(format!(
                "scores more than {}% worse than the baseline: {}",
                self.score_threshold,
                worse.join(", ")
            ));
        }
        if faults.is_empty() { Ok(()) } else { Err(Error::setting(faults.join("; "))) }
    }

    fn check_outputs(&self, plot: &Path) -> Result<()> {
        let mut guard = Guard::default();
        self.sweep.sweep.iter().flatten().for_each(|file| guard.add_inputs(&Spec::pixelplex(file)));
        self.baseline.iter().for_each(|baseline| guard.add_baseline(baseline));
        guard.add_output(setting!("output"), &self.output)?;
        guard.check(plot)
    }

    fn cases(&self) -> Vec<&'static Case> {
        if let Some(unknown) = self.only.iter().find(|start| !CASES.iter().any(|case| case.name.starts_with(*start))) {
            let names = Vec::from_iter(CASES.iter().map(|case| case.name)).join(", ");
            wrong_call(Error::setting(format!("no scene starts with '{unknown}'; the scenes are {names}")));
        }
        let is_wanted =
            |case: &&Case| self.only.is_empty() || self.only.iter().any(|start| case.name.starts_with(start));
        CASES.iter().filter(is_wanted).collect()
    }

    fn baseline(&self, cases: &[&Case]) -> Result<Option<Baseline>> {
        let Some(path) = &self.baseline else { return Ok(None) };
        let baseline = Baseline::open(path)?;
        if !cases.iter().any(|case| baseline.has(case.name)) {
            return Err(Error::setting(format!("{} has none of the scenes to be timed", path.display())));
        }
        Ok(Some(baseline))
    }
}

/// A pass's time is that of the processor and the adapter together. Without timestamps, the wait counts as drawing.
fn row(report: &Report) -> String {
    let (frames, passes) = (report.frame_ms, &report.pass_ms);
    let pass = |name: &str| passes.processor[name] + passes.adapter.as_ref().map_or(0.0, |adapter| adapter[name]);
    let draw = pass("draw") + if passes.adapter.is_none() { passes.processor["wait"] } else { 0.0 };
    let times = [frames.p50, frames.p95, frames.p99, frames.max].map(|time| format!("{time:7.1}")).concat();
    let passes = format!("{:7.1}{:8.1}{:8.1}{draw:7.1}", passes.processor["scene"], pass("aggregate"), pass("prepare"));
    let memory = report.peak_memory_mb.map_or("?".into(), |megabytes| megabytes.to_string());
    format!("{:7.0}{:7.0}{times}{:6}{passes}{memory:>7}", report.load_ms, report.first_frame_ms, report.over_budget)
}
