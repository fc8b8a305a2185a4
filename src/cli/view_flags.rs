//! The flags that shape one kind of view or another.

use std::path::PathBuf;

use super::one_of;
use crate::spec::{ChartSpec, Projection, Sort, ViewKind, split_names};

/// Each view as it is written, such as `bar:GROUP[,VALUE]`, with its name in a sentence.
pub(super) fn view_forms() -> [(String, &'static str); ViewKind::ALL.len()] {
    ViewKind::ALL
        .map(|(kind, name, title)| ([name, kind.usage()].join(if kind.usage().is_empty() { "" } else { ":" }), title))
}

/// The list of views, and some examples.
pub(super) fn views_help(examples: &str) -> String {
    let views = view_forms().map(|(form, title)| format!("  {form:<38}{title}\n"));
    let values = "A VALUE is a column, which is summed, or sum(COL), mean(COL), median(COL), min(COL) or max(COL).";
    format!("Views, each perhaps with columns:\n{}{values}\n\n{examples}", views.concat())
}

#[derive(clap::Args)]
pub(super) struct ViewFlags {
    /// Order bars and wedges by size
    #[arg(long, value_parser = one_of(Sort::ALL.into()))]
    sort: Option<Sort>,
    /// Show the N largest groups as horizontal bars, largest first; through time they are a race
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    /// One turn of a spiral, such as 24h, 7d, 1y or a number [default: found in the data]
    #[arg(long)]
    period: Option<String>,
    /// Highlight this facet of a scatterplot matrix or a hyperbox
    #[arg(long, value_name = "A,B", value_parser = two_names)]
    facet: Option<[String; 2]>,
    /// GeoJSON or TopoJSON to draw under a map [default: the world's coasts and borders]
    #[arg(long, value_name = "SHAPES")]
    regions: Option<PathBuf>,
    /// How a map reaches the screen [default: to suit its points]
    #[arg(long, value_enum)]
    projection: Option<Projection>,
}

fn two_names(list: &str) -> Result<[String; 2], &'static str> {
    split_names(list).try_into().map_err(|_| "name two columns, as in A,B")
}

impl ViewFlags {
    pub fn settings(self) -> ChartSpec {
        let Self { sort, top, period, facet, regions, projection } = self;
        ChartSpec { sort, top, period, facet, regions, projection, ..ChartSpec::default() }
    }
}
