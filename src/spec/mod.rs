//! Plain descriptions of scenes. A spec, its data and a time decide a frame, and nothing else does.
//!
//! Start from a constructor or from `Default`, and set the fields that you need.

mod animate;
mod brush;
mod canvas;
#[macro_use]
mod chart;
mod dots;
mod explore;
mod feed;
mod gesture;
mod handles;
mod image;
#[macro_use]
mod look;
mod morph;
mod note;
pub(crate) mod origin;
pub(crate) mod pairs;
mod pasted;
mod pixelplex;
mod renumbering;
pub(crate) mod states;
mod steps;
mod story;
mod texts;
mod title;
mod used_columns;
mod view;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use crate::shape::Shape;
pub use crate::timing::Easing;
pub use animate::AnimateSpec;
pub use brush::{Brush, RowList};
pub use canvas::{Animation, CanvasSpec, Framing, Labels, Layout, Link};
pub use chart::{Bars, Categories, Cells, ChartSpec, Gaps, Sort, Trend};
pub(crate) use chart::{MOST_BINS, MOST_MAGNIFIED};
pub use dots::{DotsSpec, LineForm, StageOrder, Strategy};
pub use explore::{Board, BoardView, ExploreSpec, Task};
pub(crate) use feed::{Feed, Grabber};
pub use gesture::Gesture;
pub use handles::{Encoding, HandlesSpec, Trial};
pub use image::Image;
pub(crate) use image::Pixels;
pub(crate) use look::is_font_file;
pub use look::{Furniture, Look};
pub use morph::{MorphSpec, Path, StaggerBy, Timing};
pub use note::{Anchor, Note};
pub use pixelplex::{
    AreaAnimation, Backdrop, GlyphShape, GraphMethod, GraphSampling, MapSampling, PixelplexSpec, PixelplexView,
    Projection, ShareUnits, TreemapSampling, TreemapTiling,
};
pub(crate) use steps::{Overrides, time_ends};
pub use steps::{Step, StorySpec};
#[cfg(not(browser))]
pub(crate) use story::schema;
pub(crate) use view::{Channel, MarkKind, Role};
pub use view::{View, ViewKind};

use crate::data::ReadOptions;
use crate::settings::{Settings, Visitor};
use crate::{Error, Result};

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
    /// Words, formats, colours and fonts.
    pub look: Look,
    /// Length, size and seed.
    pub playback: Playback,
    pub(crate) origin: origin::Origin,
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

impl From<View> for Show {
    /// One still chart, which is a morph from the view to itself.
    fn from(view: View) -> Self {
        Self::Morph(MorphSpec::new(view.clone(), view))
    }
}

impl From<MorphSpec> for Show {
    fn from(morph: MorphSpec) -> Self {
        Self::Morph(morph)
    }
}

impl Show {
    /// Whether it has a treemap or a sunburst of the data's own hierarchy, and not of columns to group by.
    pub(crate) fn wants_hierarchy(&self) -> bool {
        let is_tree = |view: &View| view.columns.is_empty() && view.kind.has_role(Role::Levels);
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
        Self {
            source,
            show,
            chart: ChartSpec::default(),
            look: Look::default(),
            playback: Playback::default(),
            origin: Default::default(),
        }
    }

    /// A scene of data that is in memory, for [`Scene::new`](crate::Scene::new). It names no file.
    ///
    /// ```
    /// use vizmorph::data::{Column, Table};
    /// use vizmorph::spec::{Spec, View};
    ///
    /// let towns = Column::categories("town", ["Nordau", "Westau"].map(Some));
    /// let table = Table::new(vec![towns, Column::numbers("area", vec![12.0, 8.0])])?;
    /// let mut bars = vizmorph::Scene::new(table, &Spec::of("bar:town,area".parse::<View>()?))?;
    /// assert_eq!(bars.values(1.0)?.rows(), 2);
    /// # Ok::<(), vizmorph::Error>(())
    /// ```
    pub fn of(show: impl Into<Show>) -> Self {
        Self::new(PathBuf::new(), show.into())
    }

    /// Hands each of its settings to the visitor.
    pub(crate) fn visit_all(&mut self, visitor: &mut Visitor) {
        match &mut self.show {
            Show::Morph(morph) => morph.visit_all(visitor),
            Show::Pixelplex(sampling) => sampling.visit_all(visitor),
            _ => {}
        }
        self.chart.visit_all(visitor);
        self.playback.visit_all(visitor);
        self.look.visit_all(visitor);
        self.source.read.visit_all(visitor);
    }

    /// Whether [`PageLayout::Scroll`] suits it: it is a story, a morph or an animation, and not one that is worked on.
    pub fn can_scroll(&self) -> bool {
        !self.views().is_empty()
    }

    /// A folder is read as a listing if the views call for one.
    pub(crate) fn read_options(&self) -> ReadOptions {
        let Source { file, read } = &self.source;
        if self.show.wants_hierarchy() { read.preferring_listing(file) } else { read.clone() }
    }

    /// One still chart. It is a morph from a view to itself, so every frame is the same.
    pub fn chart(file: impl Into<PathBuf>, view: impl Into<View>) -> Self {
        Self::new(file, view.into().into())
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
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Source {
    /// A path, `-` for standard input, or `demo:NAME` for data that is built in.
    pub file: PathBuf,
    /// Overrides for what the reader would guess.
    #[serde(skip_serializing_if = "is_default")]
    pub read: ReadOptions,
}

settings! {
    /// How a scene is played and exported.
    #[serde(default)]
    pub struct Playback {
        /// The length in seconds, in place of the scene's own. A morph is stretched to it, and sampling runs for it.
        pub duration: Option<f64> => { topic: Topic::Output, form: "SECONDS", range: 0.001..=1e6 },
        /// A pause on the last frame of an export, in seconds. It lies within `duration` if that is given. By default an
        /// animation that loops rests a little, unless `fps` and `duration` have fixed its frames.
        pub hold: Option<f64> => { topic: Topic::Output, form: "SECONDS", range: 0.0..=1e5 },
        /// Width and height in pixels. By default 1280x720, and 960x540 in a GIF or a page.
        pub size: Option<[u32; 2]> => { topic: Topic::Output, form: "WxH", range: 1.0..=65_535.0 },
        /// Frames a second in exports. By default 30, or 20 in a GIF and 15 in a page.
        pub fps: Option<f64> => { topic: Topic::Output, form: "N", range: 0.01..=1000.0 },
        /// The seed of every random choice. The same data and seed give the same frames.
        pub seed: u64 => { topic: Topic::Output, form: "N" },
        /// How the reader of an interactive page goes through the steps. By default it is with buttons and a slider.
        pub page_layout: PageLayout => { topic: Topic::Output },
        /// Rows that are appended to the file or to standard input join the chart. A window morphs to them, and a still
        /// or a table of values is written again.
        pub follow: bool => { topic: Topic::Output },
    }
}

choices! {
    /// How an interactive page lays out a story.
    #[derive(Default)]
    PageLayout {
        /// The chart fills the page, with one caption under it, buttons and a slider.
        #[default]
        Slides = "slides",
        /// The captions are an article, and scrolling it plays the chart, which stays in view.
        Scroll = "scroll",
    }
}

impl Playback {
    pub(crate) fn viewport(&self) -> crate::Viewport {
        self.size.map_or_else(Default::default, |[width, height]| crate::Viewport::new(width, height))
    }
}

/// Refuses a number outside its range, and NaN.
pub(crate) fn within(name: &str, value: f64, least: f64, most: f64) -> Result<()> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::setting(format!("{name} must be from {least} to {most}, not {value}")))
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
