//! `vizmorph pixelplex`.

use std::path::PathBuf;

use super::chart_flags::DataFlags;
use super::{one_of, wrong_call};
use crate::Result;
use crate::spec::{Backdrop, PixelplexSpec, PixelplexView, Show};

#[derive(clap::Args)]
pub(super) struct PixelplexArgs {
    /// The kind of chart
    #[arg(long, default_value = "parallel", value_parser = one_of(vec![(PixelplexView::Parallel, "parallel")]))]
    view: PixelplexView,
    /// How many rows are on show at once; 0 leaves the density alone
    #[arg(long, value_name = "N", default_value_t = PixelplexSpec::default().sample)]
    sample: usize,
    /// How long a sampled row takes to appear
    #[arg(long, value_name = "SECONDS", default_value_t = PixelplexSpec::default().fade_in)]
    fade_in: f64,
    /// How long it stays
    #[arg(long, value_name = "SECONDS", default_value_t = PixelplexSpec::default().hang)]
    hang: f64,
    /// How long it takes to fade to grey
    #[arg(long, value_name = "SECONDS", default_value_t = PixelplexSpec::default().fade_out)]
    fade_out: f64,
    /// Behind the sample: all the rows, or those sampled so far
    #[arg(long, default_value = "density", value_parser = one_of(vec![(Backdrop::Density, "density"), (Backdrop::Ghosts, "ghosts")]))]
    background: Backdrop,
    /// Write the density as float32, height by width, and open no window; use it with --bare
    #[arg(long, value_name = "FILE.npy")]
    counts: Option<PathBuf>,
    #[command(flatten)]
    data: DataFlags,
}

impl PixelplexArgs {
    pub fn run(self) -> Result<()> {
        let Self { view, sample, fade_in, hang, fade_out, background, .. } = self;
        let sampling = PixelplexSpec { view, sample, fade_in, hang, fade_out, background, ..PixelplexSpec::default() };
        sampling.check().unwrap_or_else(|error| wrong_call(error));
        self.data.run(Show::Pixelplex(sampling), self.counts.as_deref())
    }
}
