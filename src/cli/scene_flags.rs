//! The flags that every scene takes.

use std::path::PathBuf;

use super::one_of;
use crate::spec::Spec;
use crate::{Color, Compute, Export, Theme};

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
    interactive: bool,
    /// Leave out the background of a .png, .svg, .pdf, .apng or .webm
    #[arg(long, requires = "output")]
    transparent: bool,
    /// In pixels [default: 1280x720, and 960x540 in a GIF or a page]
    #[arg(long, value_name = "WxH", value_parser = size)]
    size: Option<[u32; 2]>,
    /// Frames a second [default: 30, 20 in a GIF and 15 in a page]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    fps: Option<f64>,
    /// The length, in place of the scene's own
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    duration: Option<f64>,
    /// The same inputs and seed give the same frames [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Where rows are aggregated
    #[arg(long, default_value = "auto", value_parser = compute())]
    pub compute: Compute,
    /// Draw every frame without encoding, and write the times as JSON
    #[arg(long, value_name = "REPORT.json")]
    pub bench: Option<PathBuf>,
    /// Write the scene as a story for `play`; a window keeps it up to date
    #[arg(long, value_name = "STORY.toml")]
    pub save: Option<PathBuf>,

    /// [default: light]
    #[arg(long, help_heading = "Look", value_parser = one_of(vec![(Theme::Light, "light"), (Theme::Dark, "dark")]))]
    theme: Option<Theme>,
    /// Colours in place of the theme's
    #[arg(long, help_heading = "Look", value_name = "#rrggbb,...", value_delimiter = ',')]
    palette: Vec<Color>,
    /// A heading
    #[arg(long, help_heading = "Look", value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    /// Marks only, filling the frame: no margins, axes, labels or legend
    #[arg(long, help_heading = "Look")]
    pub bare: bool,
}

pub(super) fn compute() -> impl clap::builder::TypedValueParser<Value = Compute> {
    one_of(vec![(Compute::Auto, "auto"), (Compute::Gpu, "gpu"), (Compute::Cpu, "cpu")])
}

fn size(text: &str) -> Result<[u32; 2], &'static str> {
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or_default();
    width
        .trim()
        .parse()
        .and_then(|width| Ok([width, height.trim().parse()?]))
        .map_err(|_| "write it as WIDTHxHEIGHT, such as 1280x720")
}

impl SceneFlags {
    /// Overrides whatever was given.
    pub fn apply(&self, spec: &mut Spec) {
        let Spec { look, playback, .. } = spec;
        playback.size = self.size.or(playback.size);
        playback.fps = self.fps.or(playback.fps);
        playback.duration = self.duration.or(playback.duration);
        playback.seed = self.seed.unwrap_or(playback.seed);
        look.theme = self.theme.unwrap_or(look.theme);
        look.title = self.title.clone().or(look.title.take());
        look.bare |= self.bare;
        if !self.palette.is_empty() {
            look.palette = self.palette.clone();
        }
    }

    pub fn export<'a>(&self) -> Option<Export<'a>> {
        let export = self.at.into_iter().fold(Export::to(self.output.as_ref()?), Export::at);
        let export = self.strip.into_iter().fold(export, Export::strip);
        let export = if self.interactive { export.interactive() } else { export };
        Some(if self.transparent { export.transparent() } else { export })
    }
}
