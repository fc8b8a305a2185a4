//! Shows more data than there are pixels by sampling it through time (Shearer, Ogawa, Ma and Kohlenberg, 2008).
//!
//! In every view a `Pulse` numbers the births, a hash of that number says what is born, and the particle pass draws
//! the living. So any moment can be drawn without those before it.

mod graph;
mod map;
mod population;
mod pulse;
mod round_robin;
mod rows;
mod sampled;
mod scene;
mod treemap;

use self::graph::GraphView;
use self::map::MapView;
use self::sampled::{SharedExchange, builder};
use self::scene::Sampling;
use self::treemap::TreemapView;
use crate::chart::{Chart, Setting};
use crate::data::{Inputs, ReadOptions};
use crate::files::Loader;
use crate::message::Message;
use crate::spec::{PixelplexSpec, PixelplexView, Spec};
use crate::stage::Stage;
use crate::{Error, Result};

/// The settings of how long a sample lives.
const DURATIONS: [Setting; 3] = [PixelplexSpec::fade_in, PixelplexSpec::hang, PixelplexSpec::fade_out];

pub(crate) fn build(inputs: &Inputs, spec: &Spec, sampling: &PixelplexSpec, loader: &Loader) -> Result<Box<dyn Stage>> {
    let (suited, reason) = match inputs {
        _ if sampling.map.regions.is_some() => (PixelplexView::Map, "a map, because regions are given"),
        Inputs::Regions(regions) if regions.shapes().iter().any(|polygons| !polygons.is_empty()) => {
            (PixelplexView::Map, "a map, because the file holds regions")
        }
        Inputs::Hierarchy(_) => (PixelplexView::Treemap, "a treemap, because the data is a hierarchy"),
        Inputs::Graph(_) => (PixelplexView::Graph, "a graph, because the file holds nodes and edges"),
        _ => (PixelplexView::Parallel, ""),
    };
    let is_auto = sampling.view == PixelplexView::Auto;
    let remark = Message::note(message!["showing ", reason; "choose another view with ", PixelplexSpec::view]);
    let sampling = PixelplexSpec { view: if is_auto { suited } else { sampling.view }, ..sampling.clone() };
    sampling.check()?;
    if !sampling.channels.is_empty() && !matches!(sampling.view, PixelplexView::Scatter | PixelplexView::Line) {
        return Err(Error::setting(message![
            "only a sampled scatterplot or line chart names its columns in its view";
            "name them with ", crate::spec::ChartSpec::columns
        ]));
    }
    let chart = Chart::plain(inputs, spec, loader)?;
    let exchange = SharedExchange::default();
    exchange.lock().sampling = sampling.clone();
    let builder = match (sampling.view, inputs.clone()) {
        (PixelplexView::Map, _) => {
            let shapes = map::Shapes::new(inputs, spec, &sampling.map, loader)?;
            Some(builder(&exchange, move |setup| MapView::new(shapes.clone(), setup)))
        }
        (PixelplexView::Treemap, Inputs::Hierarchy(hierarchy)) => {
            let root = spec.source.file.clone();
            Some(builder(&exchange, move |setup| Ok(TreemapView::new(&hierarchy, &root, setup))))
        }
        (PixelplexView::Graph, Inputs::Graph(graph)) => {
            Some(builder(&exchange, move |setup| GraphView::new(graph.clone(), setup)))
        }
        (PixelplexView::Treemap, _) => {
            return Err(Error::setting(message![
                "a treemap needs a hierarchy, such as a directory or nested JSON";
                "make one of a table with ", ReadOptions::group_by.with_value("A,B"), ", ", ReadOptions::path_column,
                " or ", ReadOptions::parent_column
            ]));
        }
        (PixelplexView::Graph, _) => {
            return Err(Error::setting(message![
                "the graph view needs nodes and edges, such as a GraphML file";
                "read a table as a list of edges with ", ReadOptions::source_column, " and ", ReadOptions::target_column
            ]));
        }
        _ => None,
    };
    let remark = (is_auto && builder.is_some()).then_some(remark);
    Ok(Box::new(Sampling::new(chart, spec, builder, exchange, remark)?))
}
