//! `vizmorph pixelplex`.

use std::path::PathBuf;

use super::chart_flags::DataFlags;
use super::one_of;
use super::run::Call;
use crate::spec::{
    AreaAnimation, Backdrop, GlyphShape, GraphMethod, GraphSampling, MapSampling, PixelplexSpec, PixelplexView,
    Projection, ShareUnits, Show, Spec, TreemapSampling, TreemapTiling,
};
use crate::{Error, Result};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  vizmorph pixelplex demo:particles --brush energy=3..6\n  vizmorph pixelplex counties.csv --regions counties.json --key fips\n  vizmorph pixelplex ~/Pictures --view treemap"
)]
pub(super) struct PixelplexArgs {
    /// The kind of chart
    #[arg(long, value_enum, default_value_t)]
    view: PixelplexView,
    /// How many rows, nodes or edges are on show at once; 0 leaves the background alone [default: 40 rows, or to suit a graph]
    #[arg(long, value_name = "N")]
    sample: Option<usize>,
    /// How long a sample takes to appear
    #[arg(long, value_name = "SECONDS", default_value_t = PixelplexSpec::default().fade_in)]
    fade_in: f64,
    /// How long it stays
    #[arg(long, value_name = "SECONDS", default_value_t = PixelplexSpec::default().hang)]
    hang: f64,
    /// How long it takes to fade to grey
    #[arg(long, value_name = "SECONDS", default_value_t = PixelplexSpec::default().fade_out)]
    fade_out: f64,
    /// New samples a second: in each region of a map, in each place of a treemap, or of a whole graph
    #[arg(long, visible_alias = "birth-rate", value_name = "N", allow_negative_numbers = true)]
    rate: Option<f64>,
    /// The side of the largest glyph of a map or treemap [default: to suit the data]
    #[arg(long, value_name = "POINTS", allow_negative_numbers = true)]
    glyph_size: Option<f64>,
    /// Behind sampled lines: all the rows, or those sampled so far
    #[arg(long, default_value = "density", value_parser = one_of(vec![(Backdrop::Density, "density"), (Backdrop::Ghosts, "ghosts")]))]
    background: Backdrop,
    /// Write the density as float32, height by width, and open no window; use it with --bare
    #[arg(long, value_name = "FILE.npy")]
    counts: Option<PathBuf>,
    #[command(flatten)]
    map: MapFlags,
    #[command(flatten)]
    treemap: TreemapFlags,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    data: DataFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Map")]
struct MapFlags {
    /// GeoJSON or TopoJSON to join the rows to; --columns are the categories
    #[arg(long, value_name = "SHAPES")]
    regions: Option<PathBuf>,
    /// Which object of a TopoJSON file of regions: its name, or its number from 1
    #[arg(long, value_name = "NAME", requires = "regions")]
    layer: Option<String>,
    /// The column that holds each row's feature id [default: the one that matches most]
    #[arg(long, value_name = "COL", requires = "regions")]
    key: Option<String>,
    /// What the columns hold [default: guessed]
    #[arg(long, value_enum)]
    units: Option<ShareUnits>,
    /// How the regions reach the screen [default: to suit them]
    #[arg(long, value_enum)]
    projection: Option<Projection>,
    /// The shape of the glyphs
    #[arg(long, value_enum, default_value_t)]
    glyph: GlyphShape,
    /// How long a glyph takes to grow [default: just under the time to the next]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    grow: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Treemap")]
struct TreemapFlags {
    /// How the rectangles are cut and shaded
    #[arg(long, value_enum, default_value_t)]
    tiling: TreemapTiling,
    /// How a crowded area shows its children
    #[arg(long, value_enum, default_value_t)]
    animation: AreaAnimation,
    /// A child is small if it is narrower or lower than this; 0 animates nothing
    #[arg(long, value_name = "POINTS", default_value_t = TreemapSampling::default().min_size)]
    min_size: f64,
    /// The share of its children that must be small for a whole parent to be animated
    #[arg(long, value_name = "0..1", default_value_t = TreemapSampling::default().crowding)]
    crowding: f64,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Graph")]
struct GraphFlags {
    /// What is drawn at random
    #[arg(long, value_enum, default_value_t)]
    method: GraphMethod,
    /// Grow every sample outward from the node with this id or name
    #[arg(long, value_name = "NODE")]
    grow_from: Option<String>,
}

impl PixelplexArgs {
    pub fn call(self) -> Result<Call> {
        let Self { view, sample, fade_in, hang, fade_out, rate, glyph_size, background, .. } = self;
        let MapFlags { regions, layer, key, units, projection, glyph, grow } = self.map;
        let TreemapFlags { tiling, animation, min_size, crowding } = self.treemap;
        let GraphFlags { method, grow_from } = self.graph;
        let sampling = PixelplexSpec {
            view,
            sample: sample.unwrap_or(PixelplexSpec::default().sample),
            fade_in,
            hang,
            fade_out,
            rate,
            glyph_size,
            background,
            cleared_at: 0.0,
            map: MapSampling { regions, layer, key, units, projection, glyph, grow },
            treemap: TreemapSampling { tiling, animation, min_size, crowding },
            graph: GraphSampling { method, sample, grow_from },
        };
        sampling.check()?;
        if sampling.map.regions.is_some() && !matches!(view, PixelplexView::Auto | PixelplexView::Map) {
            return Err(Error::setting("--regions is only for --view map"));
        }
        let spec = Spec::new(&self.data.file, Show::Pixelplex(sampling));
        Ok(Call { counts: self.counts, ..self.data.call(spec) })
    }
}
