//! `vizmorph compare` and `vizmorph study`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::flags::Given;
use super::vary::VaryFlags;
use super::{terminal, wrong_call};
use crate::bench::Comparison;
use crate::study::{self, Design};
use crate::whole_file::WholeFile;
use crate::{Compute, Error, Renderer, Result};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  vizmorph morph demo:cars --from scatter:Weight,MPG --to scatter:Acceleration,Horsepower --save cars.toml
  vizmorph compare cars.toml --vary path=straight,spread,turn --vary stagger=0,0.3 -o report.html")]
pub(super) struct CompareArgs {
    #[command(flatten)]
    variants: VaryFlags,
    /// The report: a page, or JSON; - prints the JSON
    #[arg(short, long, value_name = "REPORT.html|.json")]
    output: PathBuf,
    /// How often each variant is timed
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..=1000))]
    repeats: u16,
    /// Where rows are aggregated
    #[arg(long, value_enum, default_value_t)]
    compute: Compute,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  vizmorph study cars.toml --vary path=straight,spread -o study.html")]
pub(super) struct StudyArgs {
    #[command(flatten)]
    variants: VaryFlags,
    /// The page
    #[arg(short, long, value_name = "STUDY.html")]
    output: PathBuf,
    /// How many trials count under each condition. Half have lone targets, and half crowded ones
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = clap::value_parser!(u16).range(1..=200))]
    trials: u16,
    /// How many practice trials come before those
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u16).range(0..=50))]
    practice: u16,
    /// How many marks are followed at once
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=8))]
    targets: u16,
}

fn ends_in(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}

impl CompareArgs {
    pub fn run(self, given: &Given) -> Result<()> {
        let output = &self.output;
        let is_page = ends_in(output, &["html", "htm"]);
        let is_printed = output.as_os_str() == "-";
        if !is_page && !is_printed && !ends_in(output, &["json"]) {
            wrong_call(Error::setting("the report must be an .html or a .json file"));
        }
        let mut variants = self.variants.variants(given, output)?;
        let file = WholeFile::create(output).map_err(Error::writing(output))?;
        let mut renderer = Renderer::headless()?.with_compute(self.compute);
        let bar = terminal::progress_bar("Measuring", variants.list.len() * usize::from(self.repeats));
        let comparison = Comparison::of(&mut variants, &mut renderer, self.repeats.into(), || bar.inc(1))?;
        drop(bar);
        terminal::warn(&comparison.messages());
        let page = is_page.then(|| comparison.page(&mut variants, &mut renderer)).transpose()?;
        let written = file.fill(|out| match &page {
            Some(page) => out.write_all(page),
            None => writeln!(out, "{}", serde_json::to_string_pretty(&comparison)?),
        });
        written.map_err(Error::writing(output))?;
        if is_printed { Ok(()) } else { terminal::print(|out| out.write_all(comparison.table().as_bytes())) }
    }
}

impl StudyArgs {
    pub fn run(self, given: &Given) -> Result<()> {
        let output = &self.output;
        if !ends_in(output, &["html", "htm"]) {
            wrong_call(Error::setting("a study is a page, so the output must be .html"));
        }
        let mut variants = self.variants.variants(given, output)?;
        let file = WholeFile::create(output).map_err(Error::writing(output))?;
        let design =
            Design { practice: self.practice.into(), trials: self.trials.into(), targets: self.targets.into() };
        let bar = terminal::progress_bar("Drawing", variants.list.len());
        let (page, messages) = study::page(&mut variants, design, &mut Renderer::headless()?, || bar.inc(1))?;
        drop(bar);
        terminal::warn(&messages);
        file.fill(|out| out.write_all(&page)).map_err(Error::writing(output))
    }
}
