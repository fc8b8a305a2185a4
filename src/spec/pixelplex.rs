//! Sampling through time.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{is_default, within};
use crate::Result;
pub use crate::layout::Projection;

/// How data is sampled through time. Durations are in seconds, and sizes in points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct PixelplexSpec {
    /// The kind of chart.
    pub view: PixelplexView,
    /// How many rows of parallel coordinates are on show at once.
    pub sample: usize,
    /// How long a sample takes to appear, or a glyph to grow.
    pub fade_in: f64,
    /// How long it stays.
    pub hang: f64,
    /// How long it takes to fade to grey.
    pub fade_out: f64,
    /// New samples a second: in each region of a map, in each place of a treemap, or of a whole graph.
    /// In a treemap or graph it scales the three durations, which set the pace if it is `None`.
    pub rate: Option<f64>,
    /// The side of the largest glyph of a map or treemap. `None` suits the data.
    pub glyph_size: Option<f64>,
    /// What lies behind sampled lines.
    pub background: Backdrop,
    /// When the ghosts were last cleared, or a graph's sample last began afresh.
    #[serde(skip_serializing_if = "is_default")]
    pub cleared_at: f64,
    /// What only a map has.
    #[serde(skip_serializing_if = "is_default")]
    pub map: MapSampling,
    /// What only a treemap has.
    #[serde(skip_serializing_if = "is_default")]
    pub treemap: TreemapSampling,
    /// What only a graph has.
    #[serde(skip_serializing_if = "is_default")]
    pub graph: GraphSampling,
}

impl Default for PixelplexSpec {
    fn default() -> Self {
        let (view, rate, glyph_size, background, cleared_at, map, treemap, graph) = Default::default();
        let (sample, fade_in, hang, fade_out) = (40, 0.5, 1.5, 1.0);
        Self { view, sample, fade_in, hang, fade_out, rate, glyph_size, background, cleared_at, map, treemap, graph }
    }
}

impl PixelplexSpec {
    /// The flags that were given, but belong to another view than its own.
    pub(crate) fn foreign_flags(&self) -> Vec<&'static str> {
        use PixelplexView::{Graph, Map, Parallel, Treemap};
        let usual = Self::default();
        let Self { map, treemap, graph, .. } = self;
        let flags: [(&str, bool, &[PixelplexView]); 17] = [
            ("sample", self.sample != usual.sample, &[Parallel, Graph]),
            ("background", self.background != usual.background, &[Parallel]),
            ("fade-in", self.fade_in != usual.fade_in, &[Parallel, Treemap, Graph]),
            ("hang", self.hang != usual.hang, &[Parallel, Treemap, Graph]),
            ("fade-out", self.fade_out != usual.fade_out, &[Parallel, Treemap, Graph]),
            ("rate", self.rate.is_some(), &[Map, Treemap, Graph]),
            ("glyph-size", self.glyph_size.is_some(), &[Map, Treemap]),
            ("units", map.units.is_some(), &[Map]),
            ("projection", map.projection.is_some(), &[Map]),
            ("glyph", map.glyph != usual.map.glyph, &[Map]),
            ("grow", map.grow.is_some(), &[Map]),
            ("tiling", treemap.tiling != usual.treemap.tiling, &[Treemap]),
            ("animation", treemap.animation != usual.treemap.animation, &[Treemap]),
            ("min-size", treemap.min_size != usual.treemap.min_size, &[Treemap]),
            ("crowding", treemap.crowding != usual.treemap.crowding, &[Treemap]),
            ("method", graph.method != usual.graph.method, &[Graph]),
            ("grow-from", graph.grow_from.is_some(), &[Graph]),
        ];
        flags
            .into_iter()
            .filter(|(_, is_given, views)| *is_given && !views.contains(&self.view))
            .map(|(flag, ..)| flag)
            .collect()
    }

    pub(crate) fn check(&self) -> Result<()> {
        within("sample", self.sample as f64, 0.0, 100_000.0)?;
        within("sample", self.graph.sample.unwrap_or(0) as f64, 0.0, 100_000.0)?;
        within("fade-in", self.fade_in, 0.0, 3600.0)?;
        within("hang", self.hang, 0.0, 3600.0)?;
        within("fade-out", self.fade_out, 0.0, 3600.0)?;
        within("fade-in, hang and fade-out together", self.fade_in + self.hang + self.fade_out, 0.01, 10_800.0)?;
        within("rate", self.rate.unwrap_or(1.0), 0.01, 60.0)?;
        within("glyph-size", self.glyph_size.unwrap_or(10.0), 2.0, 400.0)?;
        within("grow", self.map.grow.unwrap_or(1.0), 0.01, 100.0)?;
        within("min-size", self.treemap.min_size, 0.0, 1000.0)?;
        within("crowding", self.treemap.crowding, 0.0, 1.0)?;
        within("cleared-at", self.cleared_at, 0.0, 1e9)
    }
}

/// The charts that can be sampled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PixelplexView {
    /// Whichever suits the data
    #[default]
    Auto,
    /// Parallel coordinates
    Parallel,
    /// Regions that bubble with their categories
    Map,
    /// Nested rectangles, whose crowded parts show their children in turn
    Treemap,
    /// Parts of a graph, over the faint whole
    Graph,
}

/// What lies behind sampled lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Backdrop {
    /// All the rows.
    #[default]
    Density,
    /// The rows sampled so far.
    Ghosts,
}

/// A sampled map. The chart's `columns` are its categories, and its `weight` counts each row's people.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct MapSampling {
    /// A GeoJSON or TopoJSON file. `None` if the data is such a file itself.
    pub regions: Option<PathBuf>,
    /// The object to take from a TopoJSON file of several: its name, or its number from 1.
    pub layer: Option<String>,
    /// The column that holds each row's feature id. `None` is the one that matches most regions.
    pub key: Option<String>,
    /// What the columns hold. `None` is guessed.
    pub units: Option<ShareUnits>,
    /// `None` suits the regions.
    pub projection: Option<Projection>,
    /// The shape of the glyphs.
    pub glyph: GlyphShape,
    /// How long a glyph takes to grow. `None` is just under the time to the next one.
    pub grow: Option<f64>,
}

/// What the columns of a map hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ShareUnits {
    /// Amounts, each a share of its row's sum
    Counts,
    /// Parts of 100; what is left is "other"
    Percent,
    /// Parts of 1; what is left is "other"
    Fraction,
}

/// The shape of a map's glyphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum GlyphShape {
    /// Circles
    #[default]
    #[value(alias = "circles")]
    Circle,
    /// Squares, each at a tilt of its own
    #[value(alias = "squares")]
    Square,
}

/// A sampled treemap. The chart's `color` names an attribute of the leaves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct TreemapSampling {
    /// How the rectangles are cut and shaded.
    pub tiling: TreemapTiling,
    /// How an animated area shows its children.
    pub animation: AreaAnimation,
    /// A child is small if it is narrower or lower than this. With 0 nothing is animated.
    pub min_size: f64,
    /// The share of its children that must be small for a whole parent to be animated.
    pub crowding: f64,
}

impl Default for TreemapSampling {
    fn default() -> Self {
        Self { tiling: TreemapTiling::default(), animation: AreaAnimation::default(), min_size: 12.0, crowding: 0.5 }
    }
}

/// How a treemap's rectangles are cut and shaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TreemapTiling {
    /// Strips in file order
    #[value(alias = "slice")]
    SliceAndDice,
    /// Near squares, largest first
    #[default]
    Squarified,
    /// Squarified, and shaded to show the nesting
    Cushion,
}

/// How a crowded part of a treemap shows its children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AreaAnimation {
    /// Glyphs are planted at random, grow and fade
    #[default]
    #[value(alias = "random")]
    Plant,
    /// Glyphs scroll past in file order
    Ticker,
}

/// A sampled graph.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct GraphSampling {
    /// What is drawn at random.
    pub method: GraphMethod,
    /// How many nodes or edges are drawn. `None` suits the graph.
    pub sample: Option<usize>,
    /// The id or name of a node that every sample grows outward from, in place of the method.
    pub grow_from: Option<String>,
}

/// What a sample of a graph is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GraphMethod {
    /// Random nodes, and the edges among them
    Nodes,
    /// Random edges, and their ends
    Edges,
    /// Random nodes with their neighbours, and the edges among them all
    #[default]
    #[value(alias = "neighbors")]
    #[serde(alias = "neighbors")]
    Neighbours,
    /// A random spanning tree of each connected part
    #[value(alias = "tree", alias = "forest")]
    SpanningTree,
}
