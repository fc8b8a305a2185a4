//! A graph as dots and links.

use std::sync::Arc;

use glam::{Vec2, vec2};

use crate::data::Graph;
use crate::marks::{Align, Font, Label, Marks, Move, Occupied, Piece, Pieces, Runs, Sheet};
use crate::morph::figure::{Figure, MOST_ROWS, Picture, Rows, Scope};
use crate::morph::subject::Subject;
use crate::parallel::Chart;
use crate::stage::Memo;
use crate::{Error, Result};

const MOST_NAMES: usize = 80;

/// Where the nodes are in one frame.
pub(in crate::morph) struct Dots {
    pub centers: Vec<Vec2>,
    pub radius: f32,
    links: Runs<Move>,
    names: Vec<Label>,
}

pub(in crate::morph) struct NodeLink {
    graph: Arc<Graph>,
    positions: Arc<[Vec2]>,
    is_from_file: bool,
    dots: Memo<(u64, [u32; 4]), Arc<Dots>>,
}

impl NodeLink {
    pub fn new(subject: &Subject) -> Result<Self> {
        let needs = "the node-link view needs a graph: node-link JSON, GraphML, GEXF, GML or a list of edges";
        let graph = subject.graph.clone().ok_or_else(|| Error::setting(needs))?;
        let (positions, is_from_file) = subject.positions(&graph);
        Ok(Self { graph, positions, is_from_file, dots: Memo::default() })
    }

    pub fn dots(&mut self, scope: Scope) -> Arc<Dots> {
        let mut memo = std::mem::take(&mut self.dots);
        let dots = memo.get(scope.key(), || self.lay_out(scope).into());
        memo.sweep();
        self.dots = memo;
        dots
    }

    fn lay_out(&self, scope: Scope) -> Dots {
        let (chart, body) = (scope.chart, scope.place.body);
        let radius = ((body.size().element_product() / chart.rows() as f32).sqrt() * 0.075).clamp(1.4, 7.0);
        let area = scope.inside([50.0, 16.0, 50.0, 8.0]).grown(-radius, -radius);
        let (low, high) =
            self.positions.iter().fold((Vec2::MAX, Vec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        let fit = area.size().max(Vec2::ONE) / (high - low).max(Vec2::splat(1e-20));
        // A file's positions may be a map. A force layout can be stretched a little to fill the frame.
        let scale = fit.min(Vec2::splat(fit.min_element() * if self.is_from_file { 1.0 } else { 1.7 }));
        let centers: Vec<Vec2> =
            self.positions.iter().map(|&at| area.center() + (at - low.midpoint(high)) * scale).collect();

        let edges = self.graph.edges();
        let ink = chart.inks.muted.faded((9.0 / (edges.len() as f32).powf(0.6)).clamp(0.08, 0.5));
        let links =
            Runs::still(edges.iter().map(|&[a, b]| link(centers[a as usize], centers[b as usize], radius, 1.0, ink)));
        Dots { names: self.names(scope, &centers, radius), centers, radius, links }
    }

    /// The best-linked nodes are named first, wherever a name covers no dot and no other name.
    fn names(&self, scope: Scope, centers: &[Vec2], radius: f32) -> Vec<Label> {
        let (chart, font) = (scope.chart, Font::regular(10.5));
        let mut degrees: Vec<(usize, usize)> = (0..centers.len()).map(|node| (0, node)).collect();
        self.graph.edges().as_flattened().iter().for_each(|&node| degrees[node as usize].0 += 1);
        degrees.sort_by_key(|&(degree, node)| (std::cmp::Reverse(degree), node));
        let (mut occupied, mut names) = (Occupied::default(), Vec::new());
        for &(_, node) in degrees.iter().take(MOST_NAMES).filter(|_| chart.label.is_some() && centers.len() <= 2000) {
            let (name, away) = (font.shortened(&chart.name_of(node), 110.0), radius + 4.0);
            let places = [
                (vec2(away, 0.0), Align::Start),
                (vec2(-away, 0.0), Align::End),
                (vec2(0.0, -away - 5.0), Align::Middle),
                (vec2(0.0, away + 5.0), Align::Middle),
            ];
            let mut labels = places
                .into_iter()
                .map(|(offset, align)| Label::new(&name, font, centers[node] + offset, align, chart.inks.text));
            let is_free = |label: &Label| {
                let (rect, frame) = (label.rect(), scope.place.viewport.rect());
                let covers_dot = centers.iter().any(|&center| rect.grown(radius, radius).contains(center));
                !covers_dot
                    && occupied.clearance(rect.grown(3.0, 1.0)) == 1.0
                    && rect.left > 0.0
                    && rect.right < frame.right
            };
            if let Some(label) = labels.find(is_free) {
                occupied.claim(label.rect(), 1.0);
                names.push(label);
            }
        }
        names
    }

    /// The links and the names.
    pub fn draw_setting(&mut self, scope: Scope, opacity: f32, picture: &mut Picture) {
        let (dots, chart, frame) = (self.dots(scope), scope.chart, scope.place.viewport.rect());
        let followed = chart.followed().into_iter().flat_map(|(row, color)| {
            let own = self.graph.edges().iter().filter(move |edge| edge.contains(&(row as u32)));
            own.map(|&[a, b]| (dots.centers[a as usize], dots.centers[b as usize])).map(move |ends| (ends, color))
        });
        let followed = Runs::still(followed.map(|((a, b), color)| link(a, b, dots.radius, 1.4, color.faded(0.7))));
        for runs in [dots.links.clone(), followed].into_iter().filter(|_| opacity > 0.0) {
            picture.ground.push(frame, Marks::Pieces(Pieces { opacity, ..runs.into() }));
        }
        let backing = chart.inks.background.faded(0.7);
        picture.annotate(chart, opacity, |_, over: &mut Sheet| {
            dots.names.iter().for_each(|name| over.backed_label(name.clone(), backing))
        });
    }
}

/// A link from a node to itself is a small ring.
fn link(from: Vec2, to: Vec2, radius: f32, width: f32, color: crate::Color) -> Piece {
    if from != to {
        return Piece::segment(from, to, width, color);
    }
    Piece {
        cap: 1.0,
        ..Piece::wedge(from - Vec2::splat(radius), [0.0, std::f32::consts::TAU], [radius, radius + width], color)
    }
}

impl Figure for NodeLink {
    fn columns(&self, chart: &Chart) -> Vec<usize> {
        let color = chart.settings.color.as_ref().and_then(|name| chart.table.index_of(name).ok());
        color.into_iter().chain(chart.axes.iter().map(|axis| axis.column)).collect()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let (chart, dots) = (scope.chart.clone(), self.dots(scope));
        Rows::new(1, chart.rows() > MOST_ROWS, move |row, _| {
            Some(Piece::dot(dots.centers[row], dots.radius, chart.color_of(row)))
        })
    }

    fn draw(&mut self, scope: Scope, _: f32, picture: &mut Picture) {
        self.draw_setting(scope, 1.0, picture);
    }

    fn notes(&self, _: &Chart) -> Vec<String> {
        let placed =
            if self.is_from_file { "where the file puts them" } else { "by a force layout; --seed gives another" };
        vec![format!("note: the nodes are placed {placed}")]
    }
}
