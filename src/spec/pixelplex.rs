//! Sampling through time.

use std::path::PathBuf;

use super::{View, within};
use crate::Result;
pub use crate::layout::Projection;
use crate::settings::Settings;

settings! {
    /// How data is sampled through time. Durations are in seconds, and sizes in points.
    #[serde(default)]
    pub struct PixelplexSpec {
        /// The kind of chart. By default it suits the data.
        pub view: PixelplexView => {},
        /// The columns of a scatterplot or a line chart, as they follow the colon in `scatter:X,Y`.
        pub channels: Vec<String> => {},
        /// How many rows, lines, nodes or edges are visible at once. With 0, only the background is drawn.
        pub sample: usize = 40 => { topic: Topic::Sampling, form: "N", range: 0.0..=1e5, invalidates: Pose },
        /// How long a sample takes to appear, or a glyph to grow.
        pub fade_in: f64 = 0.5 => { topic: Topic::Sampling, form: "SECONDS", range: 0.0..=3600.0, invalidates: Pose },
        /// How long a sample stays.
        pub hang: f64 = 1.5 => { topic: Topic::Sampling, form: "SECONDS", range: 0.0..=3600.0, invalidates: Pose },
        /// How long a sample takes to fade to grey.
        pub fade_out: f64 = 1.0 => { topic: Topic::Sampling, form: "SECONDS", range: 0.0..=3600.0, invalidates: Pose },
        /// New samples a second: in each region of a map, in each place of a treemap, or of a whole graph. In a treemap
        /// or a graph it scales the three durations, which otherwise set the pace.
        pub rate: Option<f64> => {
            topic: Topic::Sampling, form: "N", aliases: &["birth-rate"], range: 0.01..=60.0, invalidates: Pose,
        },
        /// The side of the largest glyph of a map or a treemap. By default it suits the data.
        pub glyph_size: Option<f64> => { topic: Topic::Sampling, form: "POINTS", range: 2.0..=400.0, invalidates: Pose },
        /// What lies behind sampled rows: all the rows, as by default, or those sampled so far.
        pub background: Backdrop => { topic: Topic::Sampling, invalidates: Pose },
        /// When the ghosts were last cleared, or a graph's sample last began afresh.
        pub cleared_at: f64 => { range: 0.0..=1e9, invalidates: Pose },
        /// The settings of a sampled map.
        pub map: MapSampling => {},
        /// The settings of a sampled treemap.
        pub treemap: TreemapSampling => {},
        /// The settings of a sampled graph.
        pub graph: GraphSampling => {},
    }
}

impl PixelplexSpec {
    pub(crate) fn check(&self) -> Result<()> {
        self.check_declared()?;
        within("fade-in, hang and fade-out together", self.fade_in + self.hang + self.fade_out, 0.01, 10_800.0)
    }

    /// The view that it draws its samples in.
    pub(crate) fn chart_view(&self) -> View {
        use super::ViewKind;
        let kind = match self.view {
            PixelplexView::Auto | PixelplexView::Parallel => ViewKind::Parallel,
            PixelplexView::Scatter => ViewKind::Scatter,
            PixelplexView::Line => ViewKind::Line,
            PixelplexView::Map => ViewKind::Map,
            PixelplexView::Treemap => ViewKind::TreemapSquarified,
            PixelplexView::Graph => ViewKind::NodeLink,
        };
        View { columns: self.channels.clone(), ..kind.into() }
    }
}

choices! {
    /// The charts that can be sampled.
    #[derive(Default)]
    PixelplexView {
        /// Whichever suits the data.
        #[default]
        Auto = "auto",
        /// Parallel coordinates.
        Parallel = "parallel",
        /// Regions that bubble with their categories.
        Map = "map",
        /// Nested rectangles, whose crowded parts show their children in turn.
        Treemap = "treemap",
        /// Parts of a graph, over the faint whole.
        Graph = "graph",
        /// A scatterplot, whose dots are sampled.
        Scatter = "scatter",
        /// A line chart. Whole lines are sampled if the chart's colour gives it several, and otherwise its points.
        Line = "line",
    }
}

choices! {
    /// What lies behind sampled rows.
    #[derive(Default)]
    Backdrop {
        /// All the rows.
        #[default]
        Density = "density",
        /// The rows sampled so far.
        Ghosts = "ghosts",
    }
}

settings! {
    /// A sampled map. The chart's `columns` are its categories, and its `weight` counts each row's people.
    #[serde(default)]
    pub struct MapSampling {
        /// GeoJSON or TopoJSON to join the rows to, unless the data is such a file. The columns are the categories.
        pub regions: Option<PathBuf> => { topic: Topic::Map, form: "SHAPES" },
        /// The object to take from a TopoJSON file of regions: its name, or its number from 1.
        pub layer: Option<String> => { topic: Topic::Map, form: "NAME" },
        /// The column that holds each row's feature id. By default it is the one that matches most regions.
        pub key: Option<String> => { topic: Topic::Map, form: "COL" },
        /// What the columns hold. By default it is guessed.
        pub units: Option<ShareUnits> => { topic: Topic::Map },
        /// How the regions are projected. By default it suits them.
        pub projection: Option<Projection> => { topic: Topic::Map },
        /// The shape of the glyphs. By default they are circles.
        pub glyph: GlyphShape => { topic: Topic::Map, invalidates: Pose },
        /// How much smaller than the largest a glyph may be, at random. With 0.5, sizes run from half to full.
        pub glyph_variation: f64 => { topic: Topic::Map, form: "SHARE", range: 0.0..=0.9, invalidates: Pose },
        /// How long a glyph takes to grow. By default it is just under the time to the next one.
        pub grow: Option<f64> => { topic: Topic::Map, form: "SECONDS", range: 0.01..=100.0, invalidates: Pose },
    }
}

choices! {
    /// What the columns of a map hold.
    ShareUnits {
        /// Amounts, each a share of its row's sum.
        Counts = "counts",
        /// Parts of 100; what is left is "other".
        Percent = "percent",
        /// Parts of 1; what is left is "other".
        Fraction = "fraction",
    }
}

choices! {
    /// The shape of a map's glyphs.
    #[derive(Default)]
    GlyphShape {
        /// Circles.
        #[default]
        #[value(alias = "circles")]
        Circle = "circle",
        /// Squares, each at a tilt of its own.
        #[value(alias = "squares")]
        Square = "square",
    }
}

settings! {
    /// A sampled treemap. The chart's `color` names an attribute of the leaves.
    #[serde(default)]
    pub struct TreemapSampling {
        /// How the rectangles are cut and shaded. By default they are squarified.
        pub tiling: TreemapTiling => { topic: Topic::Treemap, invalidates: Pose },
        /// How a crowded area shows its children. By default they are planted.
        pub animation: AreaAnimation => { topic: Topic::Treemap, invalidates: Pose },
        /// A child is small if it is narrower or lower than this. With 0 nothing is animated.
        pub min_size: f64 = 12.0 => { topic: Topic::Treemap, form: "POINTS", range: 0.0..=1000.0, invalidates: Pose },
        /// The share of its children that must be small for a whole parent to be animated.
        pub crowding: f64 = 0.5 => { topic: Topic::Treemap, form: "0..1", range: 0.0..=1.0, invalidates: Pose },
    }
}

choices! {
    /// How a treemap's rectangles are cut and shaded.
    #[derive(Default)]
    TreemapTiling {
        /// Strips in file order.
        #[value(alias = "slice")]
        SliceAndDice = "slice-and-dice",
        /// Near squares, largest first.
        #[default]
        Squarified = "squarified",
        /// Squarified, and shaded to show the nesting.
        Cushion = "cushion",
    }
}

choices! {
    /// How a crowded part of a treemap shows its children.
    #[derive(Default)]
    AreaAnimation {
        /// Glyphs are planted at random, grow and fade.
        #[default]
        #[value(alias = "random")]
        Plant = "plant",
        /// Glyphs scroll past in file order.
        Ticker = "ticker",
    }
}

settings! {
    /// A sampled graph.
    #[serde(default)]
    pub struct GraphSampling {
        /// What is drawn at random. By default, nodes with their neighbours.
        pub method: GraphMethod => { topic: Topic::Graph },
        /// How many nodes or edges are drawn. By default it suits the graph.
        pub sample: Option<usize> => { topic: Topic::Sampling, range: 0.0..=1e5 },
        /// The id or name of a node that every sample grows outward from, in place of the method.
        pub grow_from: Option<String> => { topic: Topic::Graph, form: "NODE" },
    }
}

choices! {
    /// What a sample of a graph is made of.
    #[derive(Default)]
    GraphMethod {
        /// Random nodes, and the edges among them.
        Nodes = "nodes",
        /// Random edges, and their ends.
        Edges = "edges",
        /// Random nodes with their neighbours, and the edges among them all.
        #[default]
        #[value(alias = "neighbors")]
        #[serde(alias = "neighbors")]
        Neighbours = "neighbours",
        /// A random spanning tree of each connected part.
        #[value(alias = "tree", alias = "forest")]
        SpanningTree = "spanning-tree",
    }
}
