//! `vizmorph bench`.

use std::io::Write;
use std::path::PathBuf;

use super::{scene_flags, terminal, wrong_call};
use crate::bench::{CASES, Case};
use crate::whole_file::WholeFile;
use crate::{Compute, Gpu, Renderer, Result};

#[derive(clap::Args)]
pub(super) struct BenchArgs {
    /// Time only the scenes whose names start with one of these
    #[arg(value_name = "SCENE")]
    only: Vec<String>,
    /// How many frames of each
    #[arg(long, value_name = "N", default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    /// Where rows are aggregated
    #[arg(long, default_value = "auto", value_parser = scene_flags::compute())]
    compute: Compute,
    /// Also write each scene's report, by name, as JSON
    #[arg(short, long, value_name = "REPORT.json")]
    output: Option<PathBuf>,
}

impl BenchArgs {
    pub fn run(self) -> Result<()> {
        if let Some(unknown) = self.only.iter().find(|start| !CASES.iter().any(|case| case.name.starts_with(*start))) {
            let names: Vec<_> = CASES.iter().map(|case| case.name).collect();
            wrong_call(format!("no scene starts with '{unknown}'; the scenes are {}", names.join(", ")));
        }
        let is_wanted =
            |case: &&Case| self.only.is_empty() || self.only.iter().any(|start| case.name.starts_with(start));
        let gpu = Gpu::headless()?;
        let head = "scene              load ms   p50 ms   p95 ms   p99 ms   max ms  over budget";
        terminal::print(|out| writeln!(out, "{}\n{head}", gpu.description()))?;
        let mut reports = serde_json::Map::new();
        for case in CASES.iter().filter(is_wanted) {
            let report = case.run(&mut Renderer::new(&gpu).with_compute(self.compute), self.frames as usize)?;
            let times =
                [report.load_ms, report.frame_ms.p50, report.frame_ms.p95, report.frame_ms.p99, report.frame_ms.max];
            let times = times.map(|time| format!("{time:9.1}")).concat();
            terminal::print(|out| {
                writeln!(out, "{:<17}{times}{:>7} of {}", case.name, report.over_budget, report.frames)
            })?;
            reports.insert(case.name.into(), serde_json::json!(report));
        }
        self.output
            .iter()
            .try_for_each(|path| WholeFile::write(path, |out| writeln!(out, "{:#}", serde_json::json!(reports))))
    }
}
