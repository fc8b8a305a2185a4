//! `vizmorph bench --sweep`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::terminal;
use crate::bench::sweep::{self, Subject, Timed};
use crate::layout::count;
use crate::spec::{View, ViewKind};
use crate::whole_file::WholeFile;
use crate::{Error, Renderer, Result};

/// Of the report.
const VERSION: u32 = 1;
const WORST_SHOWN: usize = 10;
const USUAL_FRAMES: usize = 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Sweep")]
pub(super) struct SweepFlags {
    /// Time every pair of views, plain and in colour: on generated tables of many sizes, or on this file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["only", "baseline", "read_back"])]
    pub sweep: Option<Option<PathBuf>>,
    /// The sizes of the generated tables [default: 100,2000,8000,60000,1000000,10000000]
    #[arg(long, value_name = "N,N", value_delimiter = ',', requires = "sweep", value_parser = clap::value_parser!(u32).range(10..=100_000_000))]
    rows: Vec<u32>,
    /// Only the pairs that have one of these views
    #[arg(long, value_name = "VIEW,VIEW", value_delimiter = ',', requires = "sweep", value_parser = kind)]
    views: Vec<ViewKind>,
}

fn kind(name: &str) -> Result<ViewKind> {
    let view: View = name.parse()?;
    if view.columns.is_empty() { Ok(view.kind) } else { Err(Error::setting("give a view's name alone")) }
}

fn line(timed: &Timed) -> String {
    let pair = format!("{} to {}", timed.from, timed.to);
    let color = timed.color.as_deref().unwrap_or("plain");
    format!("{:>11}  {pair:<40}{:8.0}{:7.1}{:7.1}  {color}", count(timed.rows), timed.load_ms, timed.p50, timed.p95)
}

fn worst_by(all: &mut [Timed], time: fn(&Timed) -> f64) -> String {
    all.sort_by(|a, b| time(b).total_cmp(&time(a)));
    Vec::from_iter(all.iter().take(WORST_SHOWN).map(line)).join("\n")
}

impl SweepFlags {
    pub fn run(&self, frames: Option<usize>, renderer: &mut Renderer, output: &Path, plot: &Path) -> Result<()> {
        let file = self.sweep.as_ref().and_then(Option::as_ref);
        if file.is_some() && !self.rows.is_empty() {
            super::wrong_call(Error::setting("--rows is for generated tables; a file is timed at its own size"));
        }
        let report = WholeFile::create(output).map_err(Error::writing(output))?;
        let adapter = renderer.gpu().description();
        let head = format!("{:>11}  {:<40}{:>8}{:>7}{:>7}  colour", "rows", "pair", "load", "p50", "p95");
        terminal::print(|out| writeln!(out, "{adapter}; times in milliseconds\n\nThe slowest at each size:\n{head}"))?;
        let mut all: Vec<Timed> = Vec::new();
        let mut run = |subject: Subject| {
            let first = all.len();
            subject.run(&self.views, renderer, frames.unwrap_or(USUAL_FRAMES), |timed| all.push(timed))?;
            let worst = all[first..].iter().max_by(|a, b| a.p50.total_cmp(&b.p50));
            let worst = worst.ok_or_else(|| Error::setting("the data gives none of those pairs of views"))?;
            terminal::print(|out| writeln!(out, "{}", line(worst)))
        };
        match file {
            Some(file) => {
                let loaded =
                    terminal::while_reading(|progress| crate::demo::read(file, &Default::default(), progress))?;
                terminal::warn(&loaded.messages());
                run(Subject::of(loaded)?)?;
            }
            None => {
                let sizes = if self.rows.is_empty() { &sweep::USUAL_ROWS[..] } else { &self.rows };
                sizes.iter().try_for_each(|&rows| run(Subject::generated(rows as usize)?))?;
            }
        }
        let json = serde_json::json!({"version": VERSION, "adapter": adapter, "sweep": all});
        report.fill(|out| writeln!(out, "{json:#}")).map_err(Error::writing(output))?;
        sweep::save_heat_map(&all, renderer, plot)?;
        let cases = count(all.len());
        let by_median = worst_by(&mut all, |timed| timed.p50);
        let by_tail = worst_by(&mut all, |timed| timed.p95);
        terminal::print(|out| writeln!(out, "\nThe slowest of all {cases} cases:\n{by_median}"))?;
        terminal::print(|out| writeln!(out, "\nThe same by the 95th percentile:\n{by_tail}"))?;
        terminal::say(&format!("wrote {} and {}", output.display(), plot.display()));
        Ok(())
    }
}
