//! Where a place in one chart lies in the other, along the axes that the two share.

use glam::Vec2;

use crate::guides::{Grid, Plane};
use crate::layout::Rect;
use crate::marks::{Extent, Piece};

#[derive(Clone)]
pub(super) struct Reprojection {
    /// Each panel at both ends, with only the scales that those share.
    panels: Vec<[Plane; 2]>,
}

impl Reprojection {
    /// `None` if no panel keeps an axis of numbers or times.
    pub fn new<'a>(grids: impl Iterator<Item = [&'a Grid; 2]>) -> Option<Self> {
        let planes = |grids: [&Grid; 2]| {
            let shared = grids[0].shared_axes(grids[1]);
            grids.map(|grid| {
                let Plane { area, stretches: [x, y] } = grid.plane();
                Plane { area, stretches: [x.filter(|_| shared[0]), y.filter(|_| shared[1])] }
            })
        };
        let panels = Vec::from_iter(grids.map(planes));
        panels.iter().any(|[plane, _]| plane.stretches.iter().any(Option::is_some)).then_some(Self { panels })
    }

    pub fn panel_count(&self) -> usize {
        self.panels.len()
    }

    /// The panel that is nearest to a place at one end.
    pub fn panel_at(&self, end: usize, at: Vec2) -> usize {
        let apart = |panel: usize| self.panels[panel][end].area.distance(&Rect::around(at, Vec2::ZERO));
        (1..self.panels.len()).fold(0, |best, panel| if apart(panel) < apart(best) { panel } else { best })
    }

    /// The panel of a piece that moves between these two, one of which may lie outside it.
    pub fn panel_of(&self, from: &Piece, to: &Piece) -> usize {
        let error = |end: usize, own: &Piece, far: &Piece| {
            let panel = self.panel_at(end, own.center);
            (panel, self.point(panel, end, own.center).distance(far.center))
        };
        let [early, late] = [error(0, from, to), error(1, to, from)];
        if early.1 <= late.1 { early.0 } else { late.0 }
    }

    /// A panel's plot, so far through the move.
    pub fn plot(&self, panel: usize, travel: [f32; 2]) -> Rect {
        let [from, to] = &self.panels[panel];
        from.area.mix_by_axis(&to.area, travel)
    }

    /// Whether a piece at one end reaches an edge of its plot, which may have cut it short.
    pub fn is_at_edge(&self, end: usize, piece: &Piece) -> bool {
        let inside = self.panels[self.panel_at(end, piece.center)][end].area.grown(-0.05, -0.05);
        !(inside.contains(piece.center - piece.reach) && inside.contains(piece.center + piece.reach))
    }

    /// Where a place at one end lies at the other.
    fn point(&self, panel: usize, end: usize, at: Vec2) -> Vec2 {
        Vec2::from([0, 1].map(|side| self.along(panel, end, side, at[side]).unwrap_or(at[side])))
    }

    /// The same along one side. `None` unless the ends share that axis.
    pub fn along(&self, panel: usize, end: usize, side: usize, place: f32) -> Option<f32> {
        let [own, far] = [end, 1 - end].map(|end| &self.panels[panel][end]);
        far.stretches[side].as_ref()?.place(own.stretches[side].as_ref()?.value_at(place))
    }

    /// A piece as the other end would have it, and how far that lies outside its plot.
    pub fn piece(&self, end: usize, piece: Piece) -> (Piece, f32) {
        let panel = self.panel_at(end, piece.center);
        let start = self.point(panel, end, piece.center - piece.reach);
        let stop = if piece.reach == Vec2::ZERO { start } else { self.point(panel, end, piece.center + piece.reach) };
        let moved = Piece { center: start.midpoint(stop), reach: (stop - start) / 2.0, ..piece };
        (moved, self.panels[panel][1 - end].area.distance(&Rect::around(moved.center, Vec2::ZERO)))
    }

    /// A box as the other end would have it, if that is outside its plot.
    pub fn extent_beyond(&self, end: usize, extent: Extent) -> Option<Extent> {
        let panel = self.panel_at(end, extent.center());
        let [start, stop] = [Vec2::ZERO, Vec2::ONE].map(|corner| self.point(panel, end, extent.point(corner)));
        let moved = Extent([[start.x, stop.x], [start.y, stop.y]]);
        let plot = Extent::from(self.panels[panel][1 - end].area);
        (moved.overlap(plot) < 0.05 * moved.area()).then_some(moved)
    }
}
