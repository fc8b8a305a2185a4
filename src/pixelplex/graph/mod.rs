//! Random parts of a graph fade in and out over the faint whole (section 4.4 of the paper).

mod drawing;
mod network;
mod samples;

use std::sync::Arc;

use glam::Vec2;

use self::drawing::{Drawing, Inked, role_colors};
use self::network::{Dress, Network};
use self::samples::Sample;
use super::pulse::Pulse;
use super::sampled::{Caption, Glance, Setting, View, optional_slider};
use super::tip::Tip;
use crate::Result;
use crate::data::{Graph, Progress};
use crate::layout::{Rect, counted};
use crate::marks::{
    Align, Color, Font, Form, Frame, Kept, Label, Legend, Marks, Occupied, Particles, ShapeState, Sheet, Viewport,
};
use crate::random::hash;
use crate::spec::{GraphMethod, GraphSampling, PixelplexSpec, Show, Spec};
use crate::stage::{Controls, Memo, Steps, choose};
use crate::timing::stage;

const NAME: Font = Font::regular(11.0);

pub(super) struct GraphView {
    network: Network,
    dress: Dress,
}

pub(super) struct Layout {
    drawing: Drawing,
    whole: Kept,
    /// By their number.
    samples: Memo<u64, Inked>,
}

/// The time from one sample to the next, unless there is a rate. The next arrives as the last leaves.
fn period(fade_in: f64, hang: f64, fade_out: f64) -> f64 {
    (fade_in + hang).max(fade_out / 3.0)
}

impl GraphView {
    pub fn new(graph: Arc<Graph>, setting: &Setting, progress: &Progress) -> Result<Self> {
        Ok(Self { dress: Dress::new(&graph, setting)?, network: Network::new(graph, setting.seed(), progress) })
    }

    /// Without edges, the other methods would sample nothing, or always everything.
    fn method(&self, settings: &GraphSampling) -> GraphMethod {
        if self.network.adjacency.mean_degree() == 0.0 { GraphMethod::Nodes } else { settings.method }
    }

    /// How many nodes or edges are drawn, and how many there are to draw from.
    fn size(&self, settings: &GraphSampling) -> (usize, usize) {
        let (nodes, edges) = (self.network.places.len(), self.network.graph.edges().len());
        // Each keeps a sample to some hundreds of edges.
        let degree = 1 + self.network.adjacency.mean_degree().round() as usize;
        let (usual, most) = match self.method(settings) {
            _ if self.dress.origin.is_some() => ((nodes / 3).clamp(8, 300), nodes),
            GraphMethod::Nodes => ((nodes / 3).min(nodes * 25 / edges.isqrt().max(1)).min(2000), nodes),
            GraphMethod::Edges => ((edges / 5).min(nodes / 2).min(400), edges),
            GraphMethod::Neighbours => ((nodes / 4).min(1600 / degree).div_ceil(degree), nodes),
            GraphMethod::SpanningTree => (nodes, nodes),
        };
        (settings.sample.unwrap_or(usual.max(1)).min(most), most)
    }

    fn sample(&self, setting: &Setting, number: u64) -> Sample {
        let Network { graph, adjacency, roots, .. } = &self.network;
        let (size, seed) = (self.size(&setting.sampling.graph).0, hash(setting.seed(), number));
        match (self.dress.origin, self.method(&setting.sampling.graph)) {
            _ if size == 0 => Sample::default(),
            (Some(origin), _) => Sample::grown(adjacency, origin, size, seed),
            (None, GraphMethod::Nodes) => Sample::of_nodes(adjacency, size, seed),
            (None, GraphMethod::Edges) => Sample::of_edges(graph.edges(), size, seed),
            (None, GraphMethod::Neighbours) => Sample::of_neighbourhoods(adjacency, size, seed),
            (None, GraphMethod::SpanningTree) => Sample::spanning_forest(adjacency, roots, seed),
        }
    }

    fn note(&self, settings: &GraphSampling) -> String {
        let (graph, size) = (&self.network.graph, self.size(settings).0);
        let sample = match (self.dress.origin, self.method(settings)) {
            (Some(origin), _) => {
                format!("up to {} grown from {}", counted(size, "node"), self.dress.name(graph, origin))
            }
            (None, GraphMethod::Nodes) => counted(size, "random node"),
            (None, GraphMethod::Edges) => counted(size, "random edge"),
            (None, GraphMethod::Neighbours) => format!("{} with neighbours", counted(size, "random node")),
            (None, GraphMethod::SpanningTree) if self.network.roots.len() == 1 => "a random spanning tree".into(),
            (None, GraphMethod::SpanningTree) => "a random spanning forest".into(),
        };
        format!("{}, {}  ·  {sample}", counted(graph.nodes().rows(), "node"), counted(graph.edges().len(), "edge"))
    }

    /// Pushes the living samples, and gives the names that go with them, each with its opacity.
    fn draw_samples(&self, setting: &Setting, layout: &mut Layout, seconds: f64, frame: &mut Frame) -> Vec<(u32, f32)> {
        let PixelplexSpec { fade_in, hang, fade_out, cleared_at, .. } = setting.sampling;
        let times @ [fade_in, hang, fade_out] = setting.paced(period(fade_in, hang, fade_out));
        let period = period(fade_in, hang, fade_out);
        let pulse = Pulse::of((fade_in + hang + fade_out) / period, times);
        // A click puts a birth on its own moment, and hides the samples that came before.
        let shift = if cleared_at > 0.0 { (pulse.birth(0) - cleared_at).rem_euclid(period) } else { 0.0 };
        let is_cleared = |number: u64| {
            cleared_at > 0.0 && seconds >= cleared_at && pulse.birth(number) - shift < cleared_at - period / 2.0
        };
        let spread = if self.dress.origin.is_some() { period / 4.0 } else { 0.0 };
        let (numbers, mut names) =
            (pulse.living(seconds + shift - spread).start..pulse.living(seconds + shift).end, Vec::new());
        for number in numbers.filter(|&number| !is_cleared(number)) {
            let ink = || {
                layout.drawing.inked(
                    &self.sample(setting, number),
                    &self.network,
                    &self.dress,
                    &setting.inks,
                    spread as f32,
                )
            };
            let (inked, life) =
                (layout.samples.get(number, ink), pulse.life(seconds + shift, number, setting.inks.context));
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
        let neighbours = if has_edges { self.network.adjacency.of(node) } else { &[] };
        let edges = neighbours.iter().map(|&other| drawing.line([node, other], 1.3, color.faded(0.8))).collect();
        frame.push(frame.viewport.rect(), Marks::Particles(Particles::new(Form::Line, edges, None)));
        let (at, radius, mut sheet) =
            (drawing.places[node as usize], drawing.radius(self.network.degree(node)), Sheet::default());
        for (more, color) in [(4.0, color), (2.3, frame.background), (0.8, color)] {
            sheet.shape(ShapeState::dot(at, radius + more, color));
        }
        frame.push_sheet(frame.viewport.rect(), sheet);
    }

    fn tip(&self, node: u32) -> Tip {
        let graph = &self.network.graph;
        let column = self.dress.color.map(|column| &graph.nodes().columns()[column]);
        let value = column.and_then(|column| Some(format!("{}  {}", column.name(), column.text(node as usize)?)));
        let value = value.map(|text| (Some(self.dress.coloring.of(node as usize)), text));
        let lines = [(None, counted(self.network.degree(node), "neighbour"))].into_iter().chain(value).collect();
        Tip { title: self.dress.name(graph, node), lines }
    }
}

impl View for GraphView {
    type Layout = Layout;

    const GESTURES: &'static [(&'static str, &'static str)] = &[
        ("Point at a node", "See its name and its edges"),
        ("Click a node", "Grow the sample outward from it"),
        ("Click it again, or empty space", "Sample the whole graph again"),
    ];
    const FLAGS: &'static [&'static str] = &["--color", "--label", "--highlight", "--log"];

    fn adopt(&mut self, old: &Setting, new: &Setting) -> Result<bool> {
        let keeps_layout = self.network.is_given || old.seed() == new.seed();
        if keeps_layout {
            self.dress = Dress::new(&self.network.graph, new)?;
        }
        Ok(keeps_layout)
    }

    fn legends(&self, setting: &Setting) -> Vec<Legend> {
        let (inks, [drawn, along]) = (&setting.inks, role_colors(&setting.inks));
        let hops = || Legend::Ramp { title: "Hops".into(), ramp: inks.numbers, low: "near".into(), high: "far".into() };
        let own = self.dress.coloring.legend.clone().or_else(|| self.dress.origin.map(|_| hops()));
        let roles = match self.method(&setting.sampling.graph) {
            _ if own.is_some() => vec![],
            GraphMethod::Neighbours => vec![("sampled", drawn), ("neighbours", along)],
            _ => vec![("nodes", drawn), ("edges", along)],
        };
        let entries =
            roles.into_iter().chain([("not in the sample", inks.context)]).map(|(name, color)| (name.into(), color));
        own.into_iter().chain([Legend::Swatches { title: String::new(), entries: entries.collect() }]).collect()
    }

    fn lay_out(&self, setting: &Setting, viewport: Viewport, body: Rect) -> Layout {
        let drawing = Drawing::new(&self.network, body);
        Layout { whole: drawing.faint_whole(&self.network, &setting.inks, viewport), drawing, samples: Memo::default() }
    }

    fn draw(&mut self, setting: &Setting, layout: &mut Layout, glance: Glance, frame: &mut Frame) -> Caption {
        let (inks, whole) = (&setting.inks, frame.viewport.rect());
        frame.push(layout.drawing.body.grown(1.0, 1.0), Marks::Kept(layout.whole.clone()));
        let sampled = self.draw_samples(setting, layout, glance.seconds, frame);
        let (drawing, pointed) = (&layout.drawing, glance.pointer.and_then(|at| layout.drawing.node_at(at)));
        let followed =
            setting.spec.chart.highlight.iter().enumerate().map(|(at, &row)| (row as u32, inks.followed(at), true));
        let pinned: Vec<_> =
            self.dress.origin.map(|node| (node, inks.text, false)).into_iter().chain(followed).collect();
        for &(node, color, has_edges) in pinned.iter().chain(&pointed.map(|node| (node, inks.text, true))) {
            self.single_out(node, color, has_edges, drawing, frame);
        }

        let (mut occupied, mut sheet) = (Occupied::default(), Sheet::default());
        let sampled =
            sampled.into_iter().filter(|&(node, opacity)| opacity > 0.0 && pinned.iter().all(|pin| pin.0 != node));
        let names =
            pinned.iter().map(|pin| (pin.0, 1.0, 4.0)).chain(sampled.map(|(node, opacity)| (node, opacity, 0.0)));
        for (node, opacity, ring) in names.filter(|_| !setting.spec.look.bare) {
            let text = NAME.shortened(&self.dress.name(&self.network.graph, node), (whole.width() / 3.5).min(190.0));
            let anchor = drawing.name_anchor(node, drawing.radius(self.network.degree(node)) + ring);
            let label = Label::new(text, NAME, anchor, Align::Middle, inks.text.faded(opacity))
                .kept_within(4.0, whole.right - 4.0);
            if occupied.clearance(label.rect().grown(4.0, 1.0)) == 1.0 {
                occupied.claim(label.rect(), 1.0);
                sheet.backed_label(label, inks.background.faded(0.8 * opacity));
            }
        }
        frame.push_sheet(whole, sheet);
        Caption { note: self.note(&setting.sampling.graph), tip: pointed.map(|node| self.tip(node)) }
    }

    fn click(&self, setting: &Setting, layout: &Layout, at: Vec2, seconds: f64) -> Option<PixelplexSpec> {
        let origin = layout.drawing.node_at(at).filter(|&node| Some(node) != self.dress.origin);
        let mut sampling = PixelplexSpec { cleared_at: seconds, ..setting.sampling.clone() };
        sampling.graph.grow_from = origin.and_then(|node| self.network.graph.nodes().columns()[0].text(node as usize));
        (origin != self.dress.origin).then_some(sampling)
    }

    fn controls(&self, _: Option<&Layout>, spec: &mut Spec, ui: &mut dyn Controls, _: f64) {
        let Show::Pixelplex(sampling) = &mut spec.show else { return };
        ui.section("Sampling", true, &mut |ui| {
            let (settings, before) = (&mut sampling.graph, self.dress.origin.is_some());
            let (methods, method) = (
                [
                    (GraphMethod::Nodes, "Random nodes"),
                    (GraphMethod::Edges, "Random edges"),
                    (GraphMethod::Neighbours, "Nodes with neighbours"),
                    (GraphMethod::SpanningTree, "Spanning tree"),
                ],
                settings.method,
            );
            choose(ui, "Method", &mut settings.method, &methods);
            // A size that suits one method does not suit another.
            if settings.method != method || (before && ui.button("Stop growing from one node")) {
                (settings.sample, settings.grow_from) = (None, None);
            }
            if settings.method != GraphMethod::SpanningTree || before {
                let ((size, most), mut chosen) = (self.size(settings), None);
                optional_slider(
                    ui,
                    "Sample size",
                    &mut chosen,
                    size as f64,
                    1.0..=most.clamp(2, 20_000) as f64,
                    Steps::Count,
                );
                settings.sample = chosen.map(|size| size as usize).or(settings.sample);
            }
            let usual_rate = 1.0 / period(sampling.fade_in, sampling.hang, sampling.fade_out);
            optional_slider(ui, "Samples a second", &mut sampling.rate, usual_rate, 0.1..=10.0, Steps::Even);
            let columns = self
                .network
                .graph
                .nodes()
                .columns()
                .iter()
                .map(|column| (Some(column.name().to_owned()), column.name()));
            choose(
                ui,
                "Colour",
                &mut spec.chart.color,
                &[(None, "None")].into_iter().chain(columns).collect::<Vec<_>>(),
            );
        });
    }

    fn warnings(&self) -> Vec<String> {
        let has_no_edges = self.network.adjacency.mean_degree() == 0.0;
        has_no_edges
            .then(|| "the graph has no edges between its nodes, so only nodes are sampled".into())
            .into_iter()
            .collect()
    }
}
