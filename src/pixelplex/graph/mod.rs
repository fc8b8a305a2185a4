//! Random parts of a graph fade in and out over the faint whole (section 4.4 of the paper).

mod drawing;
mod network;
mod samples;

use std::sync::Arc;

use glam::Vec2;

use self::drawing::{Drawing, Inked, role_colors};
use self::network::{Network, Pool, name_of};
use self::samples::Sample;
use super::pulse::Pulse;
use super::sampled::{Instant, Remarks, SampledView, Setup, optional_slider};
use crate::Result;
use crate::chart::{Chart, Legend, Setting};
use crate::data::Graph;
use crate::guides::Tooltip;
use crate::interact::Picker;
use crate::layout::{Rect, count, counted};
use crate::marks::{
    CachedLayer, Color, Form, Frame, Marks, Occupied, Particles, Piece, Rows, ShapeState, Sheet, Viewport,
};
use crate::message::Message;
use crate::random::hash;
use crate::spec::{ChartSpec, GraphMethod, GraphSampling, PixelplexSpec};
use crate::stage::{Controls, Memo, Steps, choose};
use crate::timing::stage;
use crate::views::Diagram;

/// How near the pointer must come to a node, in points.
pub(super) const REACH: f32 = 12.0;

pub(super) struct GraphView {
    graph: Arc<Graph>,
    network: Network,
    pool: Pool,
}

pub(super) struct Layout {
    drawing: Drawing,
    whole: CachedLayer,
    nodes: Rows,
    picker: Picker,
    /// By their number.
    samples: Memo<u64, Inked>,
}

/// The time from one sample to the next, unless there is a rate. The next arrives as the last leaves.
fn period(fade_in: f64, hang: f64, fade_out: f64) -> f64 {
    (fade_in + hang).max(fade_out / 3.0)
}

impl Layout {
    fn node_at(&mut self, at: Vec2) -> Option<u32> {
        self.picker.row_at(&self.nodes, at, REACH, &[]).map(|row| row as u32)
    }
}

impl GraphView {
    pub fn new(graph: Arc<Graph>, setup: &Setup) -> Result<Self> {
        let network = Network::new(&setup.chart);
        Ok(Self { graph, pool: Pool::new(&network, setup)?, network })
    }

    /// Without edges, the other methods would sample nothing, or always everything.
    fn method(&self, settings: &GraphSampling) -> GraphMethod {
        if self.pool.adjacency.mean_degree() == 0.0 { GraphMethod::Nodes } else { settings.method }
    }

    /// How many nodes or edges are drawn, and how many there are to draw from.
    fn size(&self, settings: &GraphSampling) -> (usize, usize) {
        let (nodes, edges) = (self.pool.nodes.len(), self.pool.edges.len());
        // Each keeps a sample to some hundreds of edges.
        let degree = 1 + self.pool.adjacency.mean_degree().round() as usize;
        let (usual, most) = match self.method(settings) {
            _ if self.pool.origin.is_some() => ((nodes / 3).clamp(8, 300), nodes),
            GraphMethod::Nodes => ((nodes / 3).min(nodes * 25 / edges.isqrt().max(1)).min(2000), nodes),
            GraphMethod::Edges => ((edges / 5).min(nodes / 2).min(400), edges),
            GraphMethod::Neighbours => ((nodes / 4).min(1600 / degree).div_ceil(degree), nodes),
            GraphMethod::SpanningTree => (nodes, nodes),
        };
        (settings.sample.unwrap_or(usual.max(1)).min(most), most)
    }

    fn sample(&self, setup: &Setup, number: u64) -> Sample {
        let Pool { nodes, edges, adjacency, roots, .. } = &self.pool;
        let (size, seed) = (self.size(&setup.sampling.graph).0, hash(setup.seed(), number));
        let sample = match (self.pool.origin, self.method(&setup.sampling.graph)) {
            _ if size == 0 => Sample::default(),
            (Some(origin), _) => {
                Sample::grown(adjacency, nodes.partition_point(|&row| row < origin) as u32, size, seed)
            }
            (None, GraphMethod::Nodes) => Sample::of_nodes(adjacency, size, seed),
            (None, GraphMethod::Edges) => Sample::of_edges(edges, size, seed),
            (None, GraphMethod::Neighbours) => Sample::of_neighbourhoods(adjacency, size, seed),
            (None, GraphMethod::SpanningTree) => Sample::spanning_forest(adjacency, roots, seed),
        };
        sample.renamed(nodes)
    }

    fn note(&self, chart: &Chart, settings: &GraphSampling) -> String {
        let size = self.size(settings).0;
        let sample = match (self.pool.origin, self.method(settings)) {
            (Some(origin), _) => {
                format!("up to {} grown from {}", counted(size, "node"), name_of(chart, origin))
            }
            (None, GraphMethod::Nodes) => counted(size, "random node"),
            (None, GraphMethod::Edges) => counted(size, "random edge"),
            (None, GraphMethod::Neighbours) => format!("{} with neighbours", counted(size, "random node")),
            (None, GraphMethod::SpanningTree) if self.pool.roots.len() == 1 => "a random spanning tree".into(),
            (None, GraphMethod::SpanningTree) => "a random spanning forest".into(),
        };
        format!("{}, {}  ·  {sample}", counted(chart.rows(), "node"), counted(self.network.edges.len(), "edge"))
    }

    /// Pushes the living samples, and gives the names that go with them, each with its opacity.
    fn draw_samples(&self, setup: &Setup, layout: &mut Layout, seconds: f64, frame: &mut Frame) -> Vec<(u32, f32)> {
        let PixelplexSpec { fade_in, hang, fade_out, cleared_at, .. } = setup.sampling;
        let times @ [fade_in, hang, fade_out] = setup.paced(period(fade_in, hang, fade_out));
        let period = period(fade_in, hang, fade_out);
        let pulse = Pulse::of((fade_in + hang + fade_out) / period, times);
        // A click puts a birth on its own moment, and hides the samples that came before.
        let shift = if cleared_at > 0.0 { (pulse.birth(0) - cleared_at).rem_euclid(period) } else { 0.0 };
        let is_cleared = |number: u64| {
            cleared_at > 0.0 && seconds >= cleared_at && pulse.birth(number) - shift < cleared_at - period / 2.0
        };
        let spread = if self.pool.origin.is_some() { period / 4.0 } else { 0.0 };
        let (numbers, mut names) =
            (pulse.living(seconds + shift - spread).start..pulse.living(seconds + shift).end, Vec::new());
        for number in numbers.filter(|&number| !is_cleared(number)) {
            let ink = || {
                let most_hops = self.pool.origin.map(|_| spread as f32);
                layout.drawing.inked(&self.sample(setup, number), &self.network, &setup.chart, most_hops)
            };
            let (inked, life) =
                (layout.samples.get(number, ink), pulse.life(seconds + shift, number, setup.chart.inks.context));
            // The old names are gone before the new ones come.
            let half = life.fade_in / 2.0;
            let opacity = |at: usize| {
                stage(life.now - inked.nodes[at].birth, half, life.fade_in)
                    * (1.0 - stage(life.now - period as f32, 0.0, half))
            };
            names.extend(inked.notable.iter().map(|&(node, at)| (node, opacity(at))));
            for (form, instances) in [(Form::Line, inked.edges), (Form::Dot, inked.nodes)] {
                frame.push(frame.viewport.rect(), Marks::Particles(Particles::new(form, instances, Some(life))));
            }
        }
        layout.samples.sweep();
        names
    }

    /// Rings a node, and draws its edges if it is asked to.
    fn single_out(&self, node: u32, color: Color, has_edges: bool, drawing: &Drawing, frame: &mut Frame) {
        let edges =
            self.network.adjacency.of(node).iter().map(|&other| [node, other]).chain(self.network.loop_at(node));
        let edges: Vec<[u32; 2]> = edges.filter(|_| has_edges).collect();
        frame.push(frame.viewport.rect(), Marks::Pieces(drawing.diagram.links(&edges, 1.3, color.faded(0.8)).into()));
        let (at, radius, mut sheet) =
            (drawing.diagram.centers[node as usize], drawing.radius(self.network.degree(node)), Sheet::default());
        for (more, color) in [(4.0, color), (2.3, frame.background), (0.8, color)] {
            sheet.shape(ShapeState::dot(at, radius + more, color));
        }
        frame.push_sheet(frame.viewport.rect(), sheet);
    }

    fn tip(&self, chart: &Chart, node: u32) -> Tooltip {
        let row = Tooltip::of_row(chart, chart.file_row(node as usize), chart.color_column().as_slice());
        Tooltip::new(name_of(chart, node)).with(None, "neighbours", count(self.network.degree(node))).followed_by(row)
    }
}

impl SampledView for GraphView {
    type Layout = Layout;

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let of_rows = vec![ChartSpec::label, ChartSpec::highlight, ChartSpec::highlight_names];
        let own = vec![PixelplexSpec::sample, PixelplexSpec::rate, GraphSampling::method, GraphSampling::grow_from];
        [Setting::of_color(chart), of_rows, own, super::DURATIONS.into()].concat()
    }

    fn follow(&mut self, setup: &Setup) -> Result<()> {
        self.pool = Pool::new(&self.network, setup)?;
        Ok(())
    }

    fn legends(&self, setup: &Setup) -> Vec<Legend> {
        let (inks, [drawn, along]) = (&setup.chart.inks, role_colors(&setup.chart.inks));
        let hops = || Legend::Ramp { title: "Hops".into(), ramp: inks.numbers, low: "near".into(), high: "far".into() };
        let own = setup.chart.coloring.legend.clone().or_else(|| self.pool.origin.map(|_| hops()));
        let roles = match self.method(&setup.sampling.graph) {
            _ if own.is_some() => vec![],
            GraphMethod::Neighbours => vec![("sampled", drawn), ("neighbours", along)],
            _ => vec![("nodes", drawn), ("edges", along)],
        };
        let entries =
            roles.into_iter().chain([("not in the sample", inks.context)]).map(|(name, color)| (name.into(), color));
        own.into_iter().chain([Legend::Swatches { title: String::new(), entries: entries.collect() }]).collect()
    }

    fn lay_out(&self, setup: &Setup, viewport: Viewport, body: Rect) -> Layout {
        let drawing = Drawing::new(Diagram::new(&setup.chart, &self.graph, body));
        let centers = drawing.diagram.centers.clone();
        let ink = setup.chart.inks.text;
        Layout {
            whole: drawing.faint_whole(&self.network, &setup.chart, viewport),
            nodes: Rows::single(centers.len(), move |row| Some(Piece::dot(centers[row], 0.0, ink))),
            picker: Picker::default(),
            samples: Memo::default(),
            drawing,
        }
    }

    fn draw(&mut self, setup: &Setup, layout: &mut Layout, now: Instant, frame: &mut Frame) -> Remarks {
        let (inks, whole) = (&setup.chart.inks, frame.viewport.rect());
        frame.push(layout.drawing.diagram.area.grown(1.0, 1.0), Marks::Cached(layout.whole.clone()));
        let sampled = self.draw_samples(setup, layout, now.seconds, frame);
        let pointed = now.pointer.and_then(|at| layout.node_at(at));
        let drawing = &layout.drawing;
        let chart = &setup.chart;
        let followed = chart.followed().into_iter().map(|(row, color)| (row as u32, color, true));
        let pinned: Vec<_> =
            self.pool.origin.map(|node| (node, inks.text, false)).into_iter().chain(followed).collect();
        for &(node, color, has_edges) in pinned.iter().chain(&pointed.map(|node| (node, inks.text, true))) {
            self.single_out(node, color, has_edges, drawing, frame);
        }

        let (mut occupied, mut sheet) = (Occupied::default(), Sheet::default());
        let sampled =
            sampled.into_iter().filter(|&(node, opacity)| opacity > 0.0 && pinned.iter().all(|pin| pin.0 != node));
        let names =
            pinned.iter().map(|pin| (pin.0, 1.0, 4.0)).chain(sampled.map(|(node, opacity)| (node, opacity, 0.0)));
        for (node, opacity, ring) in names.filter(|_| !setup.chart.look.bare) {
            let gap = drawing.radius(self.network.degree(node)) + ring + 4.0;
            let is_in_frame = |rect: Rect| rect.left > 2.0 && rect.right < whole.right - 2.0;
            let (text, color) = (name_of(chart, node), inks.text.faded(opacity));
            let name = drawing.diagram.name((&text, color), node as usize, gap, &mut occupied, is_in_frame);
            name.into_iter().for_each(|name| sheet.backed_label(name, inks.background.faded(0.8 * opacity)));
        }
        frame.push_sheet(whole, sheet);
        let tip = pointed.map(|node| self.tip(chart, node));
        Remarks { is_waiting: false, note: self.note(chart, &setup.sampling.graph), tip }
    }

    fn rows(&self, layout: &Layout) -> Rows {
        layout.nodes.clone()
    }

    fn controls(&self, _: Option<&Layout>, sampling: &mut PixelplexSpec, ui: &mut dyn Controls) {
        ui.section("Sampling", true, &mut |ui| {
            let (settings, before) = (&mut sampling.graph, self.pool.origin.is_some());
            let method = settings.method;
            let methods = [
                (GraphMethod::Nodes, "Random nodes"),
                (GraphMethod::Edges, "Random edges"),
                (GraphMethod::Neighbours, "Nodes with neighbours"),
                (GraphMethod::SpanningTree, "Spanning tree"),
            ];
            choose(ui, "Method", &mut settings.method, &methods);
            // A size that suits one method does not suit another.
            if settings.method != method || (before && ui.button("Stop growing from one node")) {
                (settings.sample, settings.grow_from) = (None, None);
            }
            if settings.method != GraphMethod::SpanningTree || before {
                let ((size, most), mut chosen) = (self.size(settings), None);
                let sizes = 1.0..=most.clamp(2, 20_000) as f64;
                optional_slider(ui, "Sample size", &mut chosen, size as f64, sizes, Steps::Count);
                settings.sample = chosen.map(|size| size as usize).or(settings.sample);
            }
            let usual_rate = 1.0 / period(sampling.fade_in, sampling.hang, sampling.fade_out);
            optional_slider(ui, "Samples a second", &mut sampling.rate, usual_rate, 0.1..=10.0, Steps::Even);
        });
    }

    fn warnings(&self, chart: &Chart) -> Vec<Message> {
        let has_no_edges = self.pool.adjacency.mean_degree() == 0.0 && !chart.is_panel();
        Vec::from_iter(
            has_no_edges.then(|| "the graph has no edges between its nodes, so only nodes are sampled".into()),
        )
    }
}
