//! Shows more data than there are pixels by sampling it through time (Shearer, Ogawa, Ma and Kohlenberg, 2008).
//!
//! In every view a `Pulse` numbers the births, a hash of that number says what is born, and the particle pass draws
//! the living. So any moment can be drawn without those before it.

mod graph;
mod map;
mod parallel;
mod population;
mod pulse;
mod round_robin;
mod sampled;
mod treemap;

use self::graph::GraphView;
use self::map::MapView;
use self::sampled::{Sampled, Setup};
use self::treemap::TreemapView;
use crate::chart::Chart;
use crate::data::Inputs;
use crate::files::Loader;
use crate::spec::{PixelplexSpec, PixelplexView, Show, Spec};
use crate::stage::Stage;
use crate::{Error, Result};

/// How long an export runs, unless it is told.
const USUAL_SECONDS: f64 = 10.0;

pub(crate) fn build(inputs: &Inputs, spec: &Spec, sampling: &PixelplexSpec, loader: &Loader) -> Result<Box<dyn Stage>> {
    let (suited, reason) = match inputs {
        _ if sampling.map.regions.is_some() => (PixelplexView::Map, "a map, because of --regions"),
        Inputs::Regions(regions) if regions.shapes().iter().any(|polygons| !polygons.is_empty()) => {
            (PixelplexView::Map, "a map, because the file holds regions")
        }
        Inputs::Hierarchy(_) => (PixelplexView::Treemap, "a treemap, because the data is a hierarchy"),
        Inputs::Graph(_) => (PixelplexView::Graph, "a graph, because the file holds nodes and edges"),
        _ => (PixelplexView::Parallel, ""),
    };
    let is_auto = sampling.view == PixelplexView::Auto;
    let remark = is_auto.then(|| format!("note: showing {reason}; choose another view with --view"));
    let sampling = PixelplexSpec { view: if is_auto { suited } else { sampling.view }, ..sampling.clone() };
    sampling.check()?;
    let spec = Spec { show: Show::Pixelplex(sampling.clone()), ..spec.clone() };
    let chart = Chart::plain(inputs, &spec, loader)?;
    let setup = Setup { spec, sampling: sampling.clone(), chart };
    Ok(match (sampling.view, inputs) {
        (PixelplexView::Map, _) => Sampled::boxed(MapView::new(inputs, &setup, loader)?, setup, remark),
        (PixelplexView::Treemap, Inputs::Hierarchy(hierarchy)) => {
            let kept = setup.chart.hierarchy().unwrap_or_else(|| hierarchy.clone());
            Sampled::boxed(TreemapView::new(kept, &setup), setup, remark)
        }
        (PixelplexView::Graph, Inputs::Graph(graph)) => {
            Sampled::boxed(GraphView::new(graph.clone(), &setup)?, setup, remark)
        }
        (PixelplexView::Treemap, _) => {
            return Err(Error::setting(
                "a treemap needs a hierarchy, such as a directory or nested JSON; \
                 make one of a table with --group-by A,B, --path-column or --parent-column",
            ));
        }
        (PixelplexView::Graph, _) => {
            return Err(Error::setting(
                "the graph view needs nodes and edges, such as a GraphML file; \
                 read a table as a list of edges with --source-column and --target-column",
            ));
        }
        _ => Box::new(parallel::Paramation::new(setup)?),
    })
}
