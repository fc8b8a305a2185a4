//! A graph as dots and links.

mod crowd;
mod diagram;

use std::sync::Arc;

use self::crowd::Crowd;
pub(crate) use self::diagram::Diagram;
use super::channels::Channels;
use super::dots::has_few_selected;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::row_marks::RowMarks;
use crate::chart::{Chart, LayoutKey, Scope, Setting, Sketch, Sketching};
use crate::data::Graph;
use crate::layout::Rect;
use crate::marks::{Frame, Label, MOST_ROWS, Marks, Move, Occupied, Pieces, Rows, Runs, Shared};
use crate::message::Message;
use crate::{Error, Result};

const MOST_NAMES: usize = 80;
const COUNTED_LINKS_OPACITY: f32 = 0.6;
/// More nodes than this leave no room for names.
const MOST_NAMED_NODES: usize = 2000;

/// What is drawn in one frame.
pub(super) struct Drawing {
    pub diagram: Diagram,
    links: Links,
    names: Vec<Label>,
}

enum Links {
    Drawn(Runs<Move>),
    /// Each link as a row of its own.
    Counted(Rows),
}

pub(super) struct NodeLink {
    marks: RowMarks,
    graph: Arc<Graph>,
    edges: Shared<[u32; 2]>,
    is_from_file: bool,
    drawings: Latest<LayoutKey, Arc<Drawing>>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    channels.columns(chart)?;
    Ok(Box::new(NodeLink::new(chart)?))
}

impl NodeLink {
    pub fn new(chart: &Chart) -> Result<Self> {
        let needs = "the node-link view needs a graph: node-link JSON, GraphML, GEXF, GML or a list of edges";
        let graph = chart.structure.graph.clone().ok_or_else(|| Error::setting(needs))?;
        let is_from_file = chart.structure.positions(&graph).1;
        // A sketch takes its links from the whole chart.
        let edges = if chart.sketch().is_some() { Vec::new().into() } else { chart.edges() };
        Ok(Self { marks: RowMarks::default(), graph, edges, is_from_file, drawings: Latest::default() })
    }

    fn diagram(&self, scope: Scope) -> Diagram {
        Diagram::new(scope.chart, &self.graph, scope.inside([30.0, 4.0, 30.0, 0.0]))
    }

    fn draw_sketch(&self, scope: Scope, sketch: &Sketch, layers: &mut Layers) {
        let crowds = scope.chart.across_parts_for(scope.place, |whole| {
            let (diagram, edges) = (self.diagram(Scope { chart: whole, ..scope }), whole.edges());
            let frame = scope.place.viewport.rect();
            let of_link = |edge: usize| edges[edge].map(|node| sketch.rank(node as usize));
            let links = Crowd::new(whole, &diagram.links_as_rows(&edges, whole.inks.muted), frame, of_link);
            [links, Crowd::new(whole, &diagram.nodes(whole), frame, |node| [sketch.rank(node); 2])]
        });
        let mut links = Frame::clear(scope.place.viewport);
        crowds[0].draw(scope.chart, sketch, &mut links);
        layers.ground.append(links, COUNTED_LINKS_OPACITY);
        crowds[1].draw(scope.chart, sketch, layers.own_rows());
    }

    pub fn drawing(&self, scope: Scope) -> Arc<Drawing> {
        self.drawings.get(scope.key(), || {
            let diagram = self.diagram(scope);
            let color = scope.chart.inks.muted;
            let links = match self.edges.len() {
                ..=MOST_ROWS => Links::Drawn(diagram.all_links(&self.edges, color)),
                _ => Links::Counted(diagram.links_as_rows(&self.edges, color)),
            };
            Arc::new(Drawing { names: self.names(scope, &diagram), links, diagram })
        })
    }

    /// The best-linked nodes are named first, wherever a name covers no dot and no other name.
    fn names(&self, scope: Scope, diagram: &Diagram) -> Vec<Label> {
        let chart = scope.chart;
        if chart.label.is_none() || chart.rows() > MOST_NAMED_NODES {
            return Vec::new();
        }
        let mut degrees: Vec<(usize, usize)> = (0..chart.rows()).map(|node| (0, node)).collect();
        self.edges.as_flattened().iter().for_each(|&node| degrees[node as usize].0 += 1);
        degrees.sort_by_key(|&(degree, node)| (std::cmp::Reverse(degree), node));
        let is_free = |rect: Rect| {
            let covers_dot =
                diagram.centers.iter().any(|&center| rect.grown(diagram.radius, diagram.radius).contains(center));
            !covers_dot && rect.left > scope.frame().left && rect.right < scope.frame().right
        };
        let mut occupied = Occupied::default();
        let name = |&(_, node): &(usize, usize)| {
            diagram.name((&chart.name_of(node), chart.inks.text), node, diagram.radius + 4.0, &mut occupied, is_free)
        };
        degrees.iter().take(MOST_NAMES).filter_map(name).collect()
    }

    /// The links and the names.
    pub fn draw_setting(&mut self, scope: Scope, opacity: f32, layers: &mut Layers) {
        let drawing = self.drawing(scope);
        let chart = scope.chart;
        let followed = chart.followed().into_iter().map(|(row, color)| {
            let own: Vec<[u32; 2]> = self.edges.iter().copied().filter(|edge| edge.contains(&(row as u32))).collect();
            drawing.diagram.links(&own, 1.4, color.faded(0.7))
        });
        let mut drawn = None;
        match &drawing.links {
            Links::Drawn(runs) => drawn = Some(runs.clone()),
            Links::Counted(rows) if opacity > 0.0 => {
                let mut links = Frame::clear(scope.place.viewport);
                self.marks.draw(chart, rows, &mut links);
                layers.ground.append(links, opacity * COUNTED_LINKS_OPACITY);
            }
            Links::Counted(_) => {}
        }
        for runs in drawn.into_iter().chain(followed).filter(|_| opacity > 0.0) {
            layers.ground.push(scope.frame(), Marks::Pieces(Pieces { opacity, ..runs.into() }));
        }
        let backing = chart.inks.background.faded(0.7);
        layers.annotate(chart, opacity, |_, over| {
            drawing.names.iter().for_each(|name| over.backed_label(name.clone(), backing))
        });
    }
}

impl Figure for NodeLink {
    fn rows(&mut self, scope: Scope) -> Rows {
        self.drawing(scope).diagram.nodes(scope.chart)
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        match scope.chart.sketch() {
            Some(sketch) => self.draw_sketch(scope, sketch, layers),
            None => self.draw_setting(scope, 1.0, layers),
        }
    }
}

impl Description for NodeLink {
    fn columns(&self, chart: &Chart) -> Vec<usize> {
        let measures = chart.axes.iter().map(|axis| axis.column).filter(|&column| Some(column) != chart.color_column());
        chart.color_column().into_iter().chain(measures).collect()
    }

    fn heeds(&self, _: &Chart) -> Vec<Setting> {
        Vec::new()
    }

    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        (self.edges.len() > MOST_ROWS && !has_few_selected(chart)).then_some(Sketching::FirstRows)
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        vec![Message::note(match self.is_from_file {
            true => message!["the nodes are placed where the file puts them"],
            false => message!["the nodes are placed by a force layout"; crate::spec::Playback::seed, " gives another"],
        })]
    }
}

impl Interaction for NodeLink {}
