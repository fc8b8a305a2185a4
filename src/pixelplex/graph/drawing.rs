//! Samples of a graph as particles, over the faint whole.

use super::network::Network;
use super::samples::Sample;
use crate::chart::Chart;
use crate::marks::{CachedLayer, Color, Form, Frame, Inks, Marks, Particle, Particles, Shared, Viewport};
use crate::views::Diagram;

const PARTICLES_A_LAYER: usize = 1 << 18;

pub(super) struct Drawing {
    pub diagram: Diagram,
    /// Of a node in the faint whole.
    radius: f32,
    /// Less than 1 in a small frame, where sampled nodes must stay small too.
    boldness: f32,
}

/// One sample, ready to be drawn.
#[derive(Clone)]
pub(super) struct Inked {
    pub edges: Shared<Particle>,
    pub nodes: Shared<Particle>,
    /// The nodes most worth naming, each with its place among `nodes`.
    pub notable: Vec<(u32, usize)>,
}

/// The colours of a node that was drawn, and of one that came with it.
pub(super) fn role_colors(inks: &Inks) -> [Color; 2] {
    [inks.categories[1 % inks.categories.len()], inks.categories[0]]
}

impl Drawing {
    pub fn new(diagram: Diagram) -> Self {
        let boldness = (diagram.area.size().element_product().sqrt() / 880.0).clamp(0.4, 1.0);
        Self { radius: diagram.radius.min(4.0), boldness, diagram }
    }

    /// Of a sampled node. Busy nodes are larger.
    pub fn radius(&self, degree: usize) -> f32 {
        self.radius + (0.5 + (degree as f32).ln_1p().powi(2) * 0.11) * self.boldness
    }

    /// The nodes that a brush selects are darker than the others.
    pub fn faint_whole(&self, network: &Network, chart: &Chart, viewport: Viewport) -> CachedLayer {
        let inks = &chart.inks;
        let mut frame = Frame::new(viewport, inks.background);
        let links = self.diagram.all_links(&network.edges, inks.context.mix(inks.muted, 0.3));
        frame.push(viewport.rect(), Marks::Pieces(links.into()));
        let color = |row: usize| match (&chart.selection, chart.is_selected(row)) {
            (None, _) => inks.context.mix(inks.background, 0.2),
            (_, true) => inks.muted,
            (_, false) => inks.context.mix(inks.background, 0.5),
        };
        let dots: Vec<_> = chart
            .drawing_order()
            .map(|row| Particle::glyph(self.diagram.centers[row], self.radius, color(row)))
            .collect();
        for dots in dots.chunks(PARTICLES_A_LAYER) {
            frame.push(viewport.rect(), Marks::Particles(Particles::new(Form::Dot, dots.to_vec().into(), None)));
        }
        CachedLayer::of(frame)
    }

    /// `spread` is the time from the first node's birth to the last's, for a sample that grows outward.
    pub fn inked(&self, sample: &Sample, network: &Network, chart: &Chart, spread: Option<f32>) -> Inked {
        let inks = &chart.inks;
        let count = self.diagram.centers.len();
        let farthest = sample.nodes.iter().map(|&(_, hops)| hops).max().unwrap_or(0);
        let color = |(node, hops): (u32, u32)| match spread {
            _ if !chart.coloring.is_plain() => chart.coloring.of(node as usize),
            Some(_) => inks.numbers.at(hops as f32 / farthest.max(1) as f32),
            None => role_colors(inks)[usize::from(hops > 0)],
        };
        let birth = |index: usize| spread.unwrap_or(0.0) * (index as f32 / sample.nodes.len() as f32).sqrt();
        let opacity = (0.15 / self.diagram.ink(&sample.edges).sqrt()).clamp(0.15, 0.85);
        let links = sample.edges.iter().enumerate().filter(|(_, [from, to])| from != to).map(|(index, &edge)| {
            (edge, birth(index + 1), if spread.is_some() { sample.nodes[index + 1] } else { (edge[1], 1) })
        });
        // A node's link to itself comes with it.
        let loops = sample.nodes.iter().enumerate().filter_map(|(index, &(node, hops))| {
            Some((network.loop_at(node)?, birth(index), (node, if spread.is_some() { hops } else { 1 })))
        });
        let edges = links.chain(loops).flat_map(|(edge, birth, end)| {
            let ink = color(end).faded(opacity);
            self.diagram
                .strokes(edge)
                .map(move |[from, to]| Particle { birth, ..Particle::line(from, to, 0.8 + self.radius * 0.2, ink) })
        });
        // A sample of every node would hide its own edges under full-sized dots.
        let is_whole = sample.nodes.len() == count && sample.nodes.len() > 500;
        let mut order: Vec<usize> = (0..sample.nodes.len()).collect();
        order.retain(|&index| !is_whole || sample.edges.is_empty() || network.degree(sample.nodes[index].0) > 8);
        order.sort_by_key(|&index| {
            (spread.is_none() && sample.nodes[index].1 == 0, network.degree(sample.nodes[index].0))
        });
        let nodes = order.iter().map(|&index| {
            let (member, shrink) = (sample.nodes[index], if is_whole { 0.6 } else { 1.0 });
            let radius = self.radius(network.degree(member.0)) * shrink;
            Particle {
                birth: birth(index),
                ..Particle::glyph(self.diagram.centers[member.0 as usize], radius, color(member))
            }
        });
        // Names hide more of a large graph than of a small one.
        let room_a_name = if count > 1000 { 140_000.0 } else { 45_000.0 };
        let most_names = (self.diagram.area.size().element_product() / room_a_name).clamp(1.0, 16.0) as usize;
        let notable = order.iter().enumerate().rev().take(most_names).map(|(at, &index)| (sample.nodes[index].0, at));
        Inked { edges: edges.collect(), nodes: nodes.collect(), notable: notable.collect() }
    }
}
