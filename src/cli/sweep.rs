//! `vizmorph bench --sweep`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::terminal;
use crate::bench::sweep::{self, Plan, Subject, Timed, With};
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
    /// Time the generated tables with each of these settings in turn [default: plain, or all with --quick]
    #[arg(long, value_name = "SETTING,SETTING", value_enum, value_delimiter = ',', requires = "sweep")]
    with: Vec<With>,
    /// Time each view only with a scatterplot, in colour, at a million rows
    #[arg(long, requires = "sweep")]
    quick: bool,
    /// The size of a frame [default: 1280x720]
    #[arg(long = "size", value_name = "WxH", requires = "sweep", value_parser = size)]
    frame_size: Option<[u32; 2]>,
}

fn size(text: &str) -> Result<[u32; 2]> {
    let sides = text.split_once('x').and_then(|(width, height)| Some([width.parse().ok()?, height.parse().ok()?]));
    let is_drawable = |sides: &[u32; 2]| sides.iter().all(|side| (1..=65_535).contains(side));
    sides.filter(is_drawable).ok_or_else(|| Error::setting("give a width and a height, such as 1920x1080"))
}

fn kind(name: &str) -> Result<ViewKind> {
    let view: View = name.parse()?;
    if view.columns.is_empty() { Ok(view.kind) } else { Err(Error::setting("give a view's name alone")) }
}

fn line(timed: &Timed) -> String {
    let pair = format!("{} to {}", timed.from, timed.to);
    let color = timed.color.as_deref().unwrap_or("plain");
    let Timed { load_ms, p50, p95, stall_ms, .. } = timed;
    let with = timed.with.name();
    format!("{:>11}  {pair:<40}{with:<7}{load_ms:8.0}{p50:7.1}{p95:7.1}{stall_ms:7.0}  {color}", count(timed.rows))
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
        if file.is_some() && !self.with.is_empty() {
            super::wrong_call(Error::setting("--with is for generated tables; time a file's settings with --bench"));
        }
        let with = match &self.with[..] {
            [] if self.quick && file.is_none() => With::ALL.map(|(with, _)| with).into(),
            [] => vec![With::Plain],
            given => given.to_vec(),
        };
        let frames = frames.unwrap_or(USUAL_FRAMES);
        let plan = Plan { views: &self.views, with: &with, is_quick: self.quick, size: self.frame_size, frames };
        let report = WholeFile::create(output).map_err(Error::writing(output))?;
        let adapter = renderer.gpu().description();
        let head = format!(
            "{:>11}  {:<40}{:<7}{:>8}{:>7}{:>7}{:>7}  colour",
            "rows", "pair", "with", "load", "p50", "p95", "stall"
        );
        terminal::print(|out| writeln!(out, "{adapter}; times in milliseconds\n\nThe slowest at each size:\n{head}"))?;
        let mut all: Vec<Timed> = Vec::new();
        let mut run = |subject: Subject| {
            let first = all.len();
            subject.run(&plan, renderer, |timed| all.push(timed))?;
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
                let usual = if self.quick { &[1_000_000][..] } else { &sweep::USUAL_ROWS };
                let sizes = if self.rows.is_empty() { usual } else { &self.rows };
                sizes
                    .iter()
                    .try_for_each(|&rows| run(Subject::generated(rows as usize, with.contains(&With::Time))?))?;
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
        let by_stall = worst_by(&mut all, |timed| timed.stall_ms);
        terminal::print(|out| writeln!(out, "\nThe same by the longest stall:\n{by_stall}"))?;
        terminal::say(&format!("wrote {} and {}", output.display(), plot.display()));
        Ok(())
    }
}
