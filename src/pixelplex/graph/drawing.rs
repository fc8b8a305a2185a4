//! A graph fitted to the frame: the faint whole, and samples as particles.

use glam::{Vec2, vec2};

use super::network::{Dress, Network};
use super::samples::Sample;
use crate::layout::Rect;
use crate::marks::{Color, Form, Frame, Inks, Kept, Marks, Particle, Particles, Shared, Viewport};

/// How far a layout by forces may be stretched to fill the frame.
const MOST_STRETCH: f32 = 1.5;
/// How near the pointer must come to a node, in points.
const REACH: f32 = 12.0;
const PARTICLES_A_LAYER: usize = 1 << 18;

pub(super) struct Drawing {
    /// In points.
    pub places: Vec<Vec2>,
    pub body: Rect,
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
    pub fn new(network: &Network, body: Rect) -> Self {
        let radius = ((body.size().element_product() / network.places.len() as f32).sqrt() * 0.11).clamp(0.7, 4.0);
        let (low, high) =
            network.places.iter().fold((Vec2::MAX, Vec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        let zoom = (body.size() - 6.0 * radius).max(Vec2::ONE) / (high - low).max(Vec2::splat(1e-20));
        let zoom = zoom.min(Vec2::splat(zoom.min_element() * if network.is_given { 1.0 } else { MOST_STRETCH }));
        let places = network.places.iter().map(|&at| body.center() + (at - low.midpoint(high)) * zoom).collect();
        Self { places, body, radius, boldness: (body.size().element_product().sqrt() / 880.0).clamp(0.4, 1.0) }
    }

    /// Of a sampled node. Busy nodes are larger.
    pub fn radius(&self, degree: usize) -> f32 {
        self.radius + (0.5 + (degree as f32).ln_1p().powi(2) * 0.11) * self.boldness
    }

    pub fn line(&self, [from, to]: [u32; 2], width: f32, color: Color) -> Particle {
        Particle::line(self.places[from as usize], self.places[to as usize], width, color)
    }

    /// How much of the frame these edges would cover if they were a point wide and never crossed.
    fn ink(&self, edges: &[[u32; 2]]) -> f32 {
        let length = |&[from, to]: &[u32; 2]| self.places[from as usize].distance(self.places[to as usize]);
        edges.iter().map(length).sum::<f32>() / self.body.size().element_product()
    }

    pub fn faint_whole(&self, network: &Network, inks: &Inks, viewport: Viewport) -> Kept {
        let (mut frame, edges) = (Frame::new(viewport, inks.background), network.graph.edges());
        let color = inks.context.faded((0.16 / self.ink(edges).sqrt()).clamp(0.03, 0.55));
        for edges in edges.chunks(PARTICLES_A_LAYER) {
            let lines = edges.iter().map(|&edge| self.line(edge, 0.8, color)).collect();
            frame.push(viewport.rect(), Marks::Particles(Particles::new(Form::Line, lines, None)));
        }
        for places in self.places.chunks(PARTICLES_A_LAYER) {
            let dots = places
                .iter()
                .map(|&at| Particle::glyph(at, self.radius, inks.context.mix(inks.background, 0.2)))
                .collect();
            frame.push(viewport.rect(), Marks::Particles(Particles::new(Form::Dot, dots, None)));
        }
        Kept::of(frame)
    }

    /// `spread` is the time from the first node's birth to the last's, for a sample that grows outward.
    pub fn inked(&self, sample: &Sample, network: &Network, dress: &Dress, inks: &Inks, spread: f32) -> Inked {
        let farthest = sample.nodes.iter().map(|&(_, hops)| hops).max().unwrap_or(0);
        let color = |(node, hops): (u32, u32)| match dress.origin {
            _ if !dress.coloring.is_plain() => dress.coloring.of(node as usize),
            Some(_) => inks.numbers.at(hops as f32 / farthest.max(1) as f32),
            None => role_colors(inks)[usize::from(hops > 0)],
        };
        let birth = |index: usize| spread * (index as f32 / sample.nodes.len() as f32).sqrt();
        let opacity = (0.15 / self.ink(&sample.edges).sqrt()).clamp(0.15, 0.85);
        let edges = sample.edges.iter().enumerate().map(|(index, &edge)| {
            let end = if dress.origin.is_some() { sample.nodes[index + 1] } else { (edge[1], 1) };
            Particle { birth: birth(index + 1), ..self.line(edge, 0.8 + self.radius * 0.2, color(end).faded(opacity)) }
        });
        // A sample of every node would hide its own edges under full-sized dots.
        let is_whole = sample.nodes.len() == self.places.len() && sample.nodes.len() > 500;
        let mut order: Vec<usize> = (0..sample.nodes.len()).collect();
        order.retain(|&index| !is_whole || sample.edges.is_empty() || network.degree(sample.nodes[index].0) > 8);
        order.sort_by_key(|&index| {
            (dress.origin.is_none() && sample.nodes[index].1 == 0, network.degree(sample.nodes[index].0))
        });
        let nodes = order.iter().map(|&index| {
            let (member, shrink) = (sample.nodes[index], if is_whole { 0.6 } else { 1.0 });
            let radius = self.radius(network.degree(member.0)) * shrink;
            Particle { birth: birth(index), ..Particle::glyph(self.places[member.0 as usize], radius, color(member)) }
        });
        // Names hide more of a large graph than of a small one.
        let room_a_name = if self.places.len() > 1000 { 140_000.0 } else { 45_000.0 };
        let most_names = (self.body.size().element_product() / room_a_name).clamp(1.0, 16.0) as usize;
        let notable = order.iter().enumerate().rev().take(most_names).map(|(at, &index)| (sample.nodes[index].0, at));
        Inked { edges: edges.collect(), nodes: nodes.collect(), notable: notable.collect() }
    }

    pub fn node_at(&self, pointer: Vec2) -> Option<u32> {
        let distances = (0..).zip(&self.places).map(|(node, at)| (node, at.distance_squared(pointer)));
        distances
            .filter(|&(_, squared)| squared < REACH * REACH)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(node, _)| node)
    }

    /// Where the name of a node of this radius goes: above it, or below if it is at the top.
    pub fn name_anchor(&self, node: u32, radius: f32) -> Vec2 {
        let (at, gap) = (self.places[node as usize], vec2(0.0, radius + 9.0));
        if at.y - gap.y - 6.0 < self.body.top { at + gap } else { at - gap }
    }
}
