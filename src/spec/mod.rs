//! Plain descriptions of scenes. A spec, its data and a time decide a frame, and nothing else does.
//!
//! Start from a constructor or from `Default`, and set the fields that you need.

mod animate;
mod brush;
mod canvas;
mod chart;
mod dots;
mod explore;
mod feed;
mod gesture;
mod handles;
mod image;
mod morph;
mod note;
pub(crate) mod pairs;
mod pixelplex;
pub(crate) mod states;
mod steps;
mod story;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use crate::shape::Shape;
pub use crate::timing::Easing;
pub use animate::AnimateSpec;
pub use brush::{Brush, RowList};
pub use canvas::{Animation, CanvasSpec, Framing, Link};
pub use chart::{Bars, Categories, Cells, ChartSpec, Sort};
pub(crate) use chart::{MOST_BINS, MOST_MAGNIFIED};
pub use dots::{DotsSpec, LineForm, Path, StageOrder, StaggerBy, Strategy};
pub use explore::{Board, BoardView, ExploreSpec, Task};
pub(crate) use feed::{Feed, Grabber};
pub use gesture::Gesture;
pub use handles::{Encoding, HandlesSpec, Trial};
pub use image::Image;
pub(crate) use image::Pixels;
pub use morph::{MorphSpec, Timing, View, ViewKind};
pub use note::{Anchor, Note};
pub use pixelplex::{
    AreaAnimation, Backdrop, GlyphShape, GraphMethod, GraphSampling, MapSampling, PixelplexSpec, PixelplexView,
    Projection, ShareUnits, TreemapSampling, TreemapTiling,
};
pub(crate) use steps::{Overrides, time_ends};
pub use steps::{Step, StorySpec};

use crate::data::ReadOptions;
use crate::{Color, Error, Result, Theme};

/// Everything about a scene but the data itself.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spec {
    /// Where the data comes from.
    pub source: Source,
    /// What is done with it.
    pub show: Show,
    /// Which columns and rows are drawn, and how.
    pub chart: ChartSpec,
    /// Colours and title.
    pub look: Look,
    /// Length, size and seed.
    pub playback: Playback,
}

/// The kinds of scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Show {
    /// One view turns into another.
    Morph(MorphSpec),
    /// Several views follow one another.
    Story(StorySpec),
    /// The data is sampled through time.
    Pixelplex(PixelplexSpec),
    /// Pictures are warped from one shape into another.
    Transmogrify(CanvasSpec),
    /// Charts are built by demonstration.
    Explore(ExploreSpec),
    /// A page of handles to try.
    Handles(HandlesSpec),
    /// One view plays through time.
    Animate(AnimateSpec),
}

impl Show {
    /// Whether it has a treemap or a sunburst of the data's own hierarchy, and not of columns to group by.
    pub(crate) fn wants_hierarchy(&self) -> bool {
        use ViewKind::{Sunburst, SunburstFull, Treemap, TreemapSliced, TreemapSquarified};
        let is_tree = |view: &View| {
            view.columns.is_empty()
                && matches!(view.kind, Sunburst | SunburstFull | Treemap | TreemapSliced | TreemapSquarified)
        };
        match self {
            Self::Morph(morph) => is_tree(&morph.from) || is_tree(&morph.to),
            Self::Story(story) => story.steps.iter().any(|step| is_tree(&step.view)),
            Self::Pixelplex(sampling) => sampling.view == PixelplexView::Treemap,
            _ => false,
        }
    }
}

impl Spec {
    /// A scene of the data in `file`, with every other setting at its default.
    pub fn new(file: impl Into<PathBuf>, show: Show) -> Self {
        let source = Source { file: file.into(), read: ReadOptions::default() };
        Self { source, show, chart: ChartSpec::default(), look: Look::default(), playback: Playback::default() }
    }

    /// A folder is read as a listing if the views call for one.
    pub(crate) fn read_options(&self) -> ReadOptions {
        let Source { file, read } = &self.source;
        if self.show.wants_hierarchy() { read.preferring_listing(file) } else { read.clone() }
    }

    /// One still chart. It is a morph from a view to itself, so every frame is the same.
    pub fn chart(file: impl Into<PathBuf>, view: impl Into<View>) -> Self {
        let view = view.into();
        Self::morph(file, view.clone(), view)
    }

    /// A morph from one view to another.
    pub fn morph(file: impl Into<PathBuf>, from: impl Into<View>, to: impl Into<View>) -> Self {
        Self::new(file, Show::Morph(MorphSpec::new(from, to)))
    }

    /// A view that plays through a column of times.
    pub fn animate(file: impl Into<PathBuf>, view: impl Into<View>, time: impl Into<String>) -> Self {
        let mut spec = Self::new(file, Show::Animate(AnimateSpec::new(view)));
        spec.chart.time = Some(time.into());
        spec
    }

    /// Sampling through time, in the view that suits the data.
    pub fn pixelplex(file: impl Into<PathBuf>) -> Self {
        Self::new(file, Show::Pixelplex(PixelplexSpec::default()))
    }
}

/// A file, and how to read it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Source {
    /// A path, `-` for standard input, or `demo:NAME` for data that is built in.
    pub file: PathBuf,
    /// Overrides for what the reader would guess.
    #[serde(skip_serializing_if = "is_default")]
    pub read: ReadOptions,
}

/// How a scene looks, whatever it shows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Look {
    /// Light or dark.
    pub theme: Theme,
    /// Colours to use in place of the theme's.
    #[serde(skip_serializing_if = "is_default")]
    pub palette: Vec<Color>,
    /// A heading.
    pub title: Option<String>,
    /// Marks only, filling the frame.
    #[serde(skip_serializing_if = "is_default")]
    pub bare: bool,
}

/// How a scene is played and exported.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Playback {
    /// In seconds. A morph is stretched to it; sampling runs for it at its own pace. `None` is the scene's own.
    pub duration: Option<f64>,
    /// Width and height in pixels. `None` is 1280x720, and 960x540 in a GIF or a page.
    pub size: Option<[u32; 2]>,
    /// Frames a second in exports. `None` suits the format.
    pub fps: Option<f64>,
    /// The same seed gives the same frames.
    pub seed: u64,
}

impl Playback {
    pub(crate) fn check(&self) -> Result<()> {
        within("duration", self.duration.unwrap_or(1.0), 0.001, 1e6)?;
        within("fps", self.fps.unwrap_or(1.0), 0.01, 1000.0)?;
        self.size.iter().flatten().try_for_each(|&side| within("each side of the size", side.into(), 1.0, 65_535.0))
    }
}

/// Refuses a setting outside its range, and NaN.
pub(crate) fn within(name: &str, value: f64, least: f64, most: f64) -> Result<()> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::setting(format!("{name} must be from {least} to {most}, not {value}")))
}

/// Splits `a,"b, with a comma",c` as a line of CSV.
pub(crate) fn split_names(list: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).from_reader(list.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
