//! A graph fitted to a frame: where its nodes lie, and how its links and names are drawn.

use std::f32::consts::TAU;

use glam::Vec2;

use crate::chart::Chart;
use crate::data::Graph;
use crate::guides::beside;
use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Label, Move, Occupied, Piece, Rows, Runs, Shared};

const NAME: Font = Font::regular(11.0);
/// How far a layout by forces may be stretched to fill the frame. A file's own positions may be a map, and never are.
const MOST_STRETCH: f32 = 1.6;
const LOOP_SIDES: u8 = 14;
/// So that no list outgrows what an adapter can bind.
const LINKS_A_RUN: usize = 1 << 18;

pub(crate) struct Diagram {
    /// Of each of the chart's rows, in points.
    pub centers: Shared<Vec2>,
    pub radius: f32,
    pub area: Rect,
}

impl Diagram {
    pub fn new(chart: &Chart, graph: &Graph, area: Rect) -> Self {
        let (positions, is_from_file) = chart.structure.positions(graph);
        let whole = chart.whole();
        let radius = ((area.size().element_product() / whole.rows() as f32).sqrt() * 0.085).clamp(0.9, 7.0);
        let all = (0..whole.rows()).map(|row| positions[whole.file_row(row)]);
        let (low, high) = all.fold((Vec2::MAX, Vec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
        let fit = (area.size() - 6.0 * radius).max(Vec2::ONE) / (high - low).max(Vec2::splat(1e-20));
        let zoom = fit.min(Vec2::splat(fit.min_element() * if is_from_file { 1.0 } else { MOST_STRETCH }));
        let center = |row: usize| area.center() + (positions[chart.file_row(row)] - low.midpoint(high)) * zoom;
        Self { centers: (0..chart.rows()).map(center).collect(), radius, area }
    }

    /// Each row as its node.
    pub fn nodes(&self, chart: &Chart) -> Rows {
        let (chart, centers, radius) = (chart.clone(), self.centers.clone(), self.radius);
        Rows::single(chart.rows(), move |row| Some(Piece::dot(centers[row], radius, chart.color_of(row))))
    }

    /// The straight strokes of a link. One from a node to itself goes round a small ring beside it.
    pub fn strokes(&self, [from, to]: [u32; 2]) -> impl Iterator<Item = [Vec2; 2]> + use<> {
        let ends = [from, to].map(|node| self.centers[node as usize]);
        let radius = self.radius.max(3.0) + 2.0;
        let hub = ends[0] - Vec2::splat(radius * 0.75);
        let corner = move |side: u8| hub + Vec2::from_angle(TAU * f32::from(side) / f32::from(LOOP_SIDES)) * radius;
        let sides = if from == to { LOOP_SIDES } else { 1 };
        (0..sides).map(move |side| if from == to { [side, side + 1].map(corner) } else { ends })
    }

    /// How much of the area these links would cover if they were a point wide and never crossed.
    pub fn ink(&self, edges: &[[u32; 2]]) -> f32 {
        let length = |&[from, to]: &[u32; 2]| self.centers[from as usize].distance(self.centers[to as usize]);
        edges.iter().map(length).sum::<f32>() / self.area.size().element_product()
    }

    pub fn links(&self, edges: &[[u32; 2]], width: f32, color: Color) -> Runs<Move> {
        let segment = |[from, to]: [Vec2; 2]| Piece::segment(from, to, width, color);
        let run = |edges: &[[u32; 2]]| Runs::still(edges.iter().flat_map(|&edge| self.strokes(edge)).map(segment)).0;
        Runs(edges.chunks(LINKS_A_RUN).flat_map(run).collect())
    }

    /// All the links, the fainter the more they would hide.
    pub fn all_links(&self, edges: &[[u32; 2]], color: Color) -> Runs<Move> {
        self.links(edges, 0.9, self.thinned(edges, color))
    }

    fn thinned(&self, edges: &[[u32; 2]], color: Color) -> Color {
        color.faded((0.11 / self.ink(edges).sqrt()).clamp(0.03, 0.5))
    }

    /// The same for links that are too many to draw. Among those, a self-loop is lost in its node.
    pub fn links_as_rows(&self, edges: &Shared<[u32; 2]>, color: Color) -> Rows {
        let color = self.thinned(edges, color);
        let centers = self.centers.clone();
        let edges = edges.clone();
        Rows::single(edges.len(), move |edge| {
            let [from, to] = edges[edge].map(|node| centers[node as usize]);
            Some(Piece::segment(from, to, 0.9, color))
        })
    }

    /// A node's name, so far from its middle, on a side where it `is_free` and clear of the other names.
    pub fn name(
        &self,
        label: (&str, Color),
        node: usize,
        gap: f32,
        occupied: &mut Occupied,
        is_free: impl Fn(Rect) -> bool,
    ) -> Option<Label> {
        let text = NAME.shortened(label.0, (self.area.width() / 5.0).min(170.0));
        let is_free = |label: &Label| is_free(label.rect()) && occupied.clearance(label.rect().grown(3.0, 1.0)) == 1.0;
        let label = beside(Label::new(text, NAME, self.centers[node], Align::Middle, label.1), gap, is_free)?;
        occupied.claim(label.rect(), 1.0);
        Some(label)
    }
}
