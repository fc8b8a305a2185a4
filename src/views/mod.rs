//! The views. To add one, write a `Figure` and its `build` in a file here, and give it a line in `view_list`.
//!
//! A `Figure` is one view, or a designed pair of views and everything between them. It says what pieces each row is
//! made of, and a view of groups takes those from its keyed marks. That is all it takes to morph it to any other, to
//! pick its rows, and to split it into panels.

mod area;
mod atlas;
mod bar;
mod blank;
mod box_plot;
mod by_column;
mod cell_spread;
mod channels;
mod choropleth;
mod clusters;
mod dot_cloud;
mod dot_flow;
mod dot_merge;
mod dot_palette;
mod dot_sampler;
mod dots;
mod dots_to_lines;
mod facets;
mod figure;
mod followed;
mod heatmap;
mod latest;
mod layers;
mod line;
mod line_names;
mod map;
mod mark_set;
mod node_link;
mod pairing;
pub(crate) mod parallel;
mod pie;
mod row_marks;
mod scatter;
mod sketch_dots;
mod slots;
mod small_multiples;
mod spiral;
mod subgroups;
mod sunburst;
mod swarm;
mod table_parallel;
mod tree;
mod treemap;

pub(crate) use self::blank::blank;
use self::channels::Channels;
pub(crate) use self::dot_flow::DotFlow;
pub(crate) use self::figure::{AxisLine, Description, Figure, Interaction, USUAL_SECONDS};
pub(crate) use self::followed::draw_followed;
pub(crate) use self::layers::{Caption, Layers};
pub(crate) use self::mark_set::{Encoding, Level, Mark, MarkSet, shows_cells};
pub(crate) use self::node_link::Diagram;
pub(crate) use self::pairing::{ByRow, Pairing};
pub(crate) use self::row_marks::RowMarks;
pub(crate) use self::scatter::Scatter;
use self::small_multiples::SmallMultiples;
pub(crate) use self::treemap::Tiles;
use crate::Result;
use crate::chart::{Chart, Panels};
use crate::spec::{Role, ViewKind};

/// The figure that has both kinds, which `blends` must have allowed, in as many panels as the chart asks for.
/// `names` are the columns that the view was given.
pub(crate) fn build(kinds: [ViewKind; 2], names: &[String], chart: &Chart) -> Result<Box<dyn Figure>> {
    in_panels(chart, |chart| match build_single(kinds, names, chart) {
        // The whole run has been checked, so this moment only lacks the rows that the view needs.
        Err(_) if chart.now().is_some() => Ok(blank()),
        built => built,
    })
}

/// The figure that `single` builds, once for each panel that the chart asks for.
pub(crate) fn in_panels(chart: &Chart, single: impl Fn(&Chart) -> Result<Box<dyn Figure>>) -> Result<Box<dyn Figure>> {
    match Panels::of(chart)? {
        Some(panels) => Ok(Box::new(SmallMultiples::new(chart, panels, single)?)),
        None => single(chart),
    }
}

macro_rules! builders {
    ($($(#[$doc:meta])* $kind:ident in $module:ident $declaration:tt)+) => {
        /// The figure that has both kinds, in one panel.
        pub(crate) fn build_single(kinds: [ViewKind; 2], names: &[String], chart: &Chart) -> Result<Box<dyn Figure>> {
            let channels = Channels::new(kinds, names)?;
            match kinds[0] {
                _ if kinds.contains(&ViewKind::NodeLink) && kinds.contains(&ViewKind::Parallel) => dots_to_lines::build(chart),
                $(ViewKind::$kind => $module::build(channels, chart),)+
            }
        }
    };
}
view_list!(builders);

impl ViewKind {
    /// Whether, given no columns, it shows the data's own graph or hierarchy.
    pub(crate) fn shows_structure(self, chart: &Chart) -> bool {
        self == Self::NodeLink || (self.has_role(Role::Levels) && chart.structure.hierarchy.is_some())
    }
}
