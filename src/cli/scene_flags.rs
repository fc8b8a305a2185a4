//! The flags that say what to do with a scene.

use std::path::PathBuf;

use crate::{Compute, Export};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct SceneFlags {
    /// Write .png, .svg, .pdf, .gif, .apng, .mp4, .webm, .html, DIR/ (numbered PNGs) or - (raw RGBA), and open no window
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// The frame for a still, from 0 to 1 [default: 1]; in a window, start paused there
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    pub at: Option<f64>,
    /// Make a .png of N evenly spaced frames, side by side
    #[arg(long, value_name = "N", requires = "output")]
    pub strip: Option<usize>,
    /// With -o NAME.html: the live chart with its data, in place of frames
    #[arg(long, requires = "output")]
    pub interactive: bool,
    /// Leave out the background of a .png, .svg, .pdf, .apng or .webm
    #[arg(long, requires = "output")]
    transparent: bool,
    /// Where rows are aggregated
    #[arg(long, value_enum, default_value_t)]
    pub compute: Compute,
    /// Draw every frame without encoding, and write the times as JSON
    #[arg(long, value_name = "REPORT.json")]
    pub bench: Option<PathBuf>,
    /// Write the scene as a story for `play`; a window keeps it up to date
    #[arg(long, value_name = "STORY.toml")]
    pub save: Option<PathBuf>,
}

impl SceneFlags {
    pub fn export<'a>(&self) -> Option<Export<'a>> {
        let export = self.at.into_iter().fold(Export::to(self.output.as_ref()?), Export::at);
        let export = self.strip.into_iter().fold(export, Export::strip);
        let export = if self.interactive { export.interactive() } else { export };
        Some(if self.transparent { export.transparent() } else { export })
    }
}
