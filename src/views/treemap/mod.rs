//! Squarified and slice-and-dice treemaps.

mod tiles;

use std::sync::Arc;

use glam::Vec2;

pub(crate) use self::tiles::Tiles;
use super::channels::Channels;
use super::figure::{Figure, Layers};
use super::tree::{Share, Tree};
use crate::Result;
use crate::chart::{Chart, Legend, Playing, Scope, Setting, Unshown};
use crate::data::Column;
use crate::guides::Tooltip;
use crate::layout::{Rect, Tiling, treemap_like};
use crate::marks::{Color, MOST_ROWS, Marks, Move, Piece, Rows, Runs, Viewport};
use crate::spec::{Brush, ViewKind};
use crate::stage::Memo;
use crate::timing::lerp;

struct Layout {
    rects: Vec<Rect>,
    colors: Vec<Color>,
    shares: Vec<Option<Share>>,
    borders: Runs<Move>,
}

struct Treemap {
    tree: Tree,
    tiling: Tiling,
    layouts: Memo<(u64, [u32; 4]), Arc<Layout>>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let tiling = if channels.kinds[0] == ViewKind::TreemapSliced { Tiling::SliceAndDice } else { Tiling::Squarified };
    Ok(Box::new(Treemap { tree: Tree::new(channels, chart)?, tiling, layouts: Memo::default() }))
}

impl Treemap {
    fn layout(&mut self, scope: Scope) -> Arc<Layout> {
        let tree = &self.tree;
        let layout = self.layouts.get(scope.key(), || {
            let rects = treemap_like(&tree.hierarchy, tree.model.as_deref(), scope.place.body, self.tiling);
            let (colors, shares) = tree.paint(scope.chart, |leaf| rects[leaf].height() / rects[leaf].width().max(1e-6));
            let tiles = Tiles { hierarchy: &tree.hierarchy, rects: &rects, colors: &colors };
            let borders = tiles.borders(tree.depths.iter().copied().enumerate(), &scope.chart.inks);
            Arc::new(Layout { rects, colors, shares, borders })
        });
        self.layouts.sweep();
        layout
    }

    fn tiles<'a>(&'a self, layout: &'a Layout) -> Tiles<'a> {
        Tiles { hierarchy: &self.tree.hierarchy, rects: &layout.rects, colors: &layout.colors }
    }
}

impl Figure for Treemap {
    fn columns(&self, chart: &Chart) -> Vec<usize> {
        self.tree.columns(chart)
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let layout = self.layout(scope);
        // Parents come first, and show where their children are too small to.
        let is_seen =
            |node: &usize| layout.rects[*node].size().element_product() > 1.0 && (*node > 0 || self.tree.is_leaf(0));
        let is_solid = scope.chart.rows_on_show() > MOST_ROWS;
        let blocks = is_solid.then(|| self.tiles(&layout).blocks(self.tree.hierarchy.nodes().filter(is_seen)));
        let rows = Rows::single(layout.shares.len(), move |row| {
            let Share { leaf, cell: [along, across], color } = layout.shares[row]?;
            let rect = layout.rects[leaf];
            let [top, bottom] = along.map(|share| lerp(rect.top, rect.bottom, share));
            let [left, right] = across.map(|share| lerp(rect.left, rect.right, share));
            Some(Piece::tile(Rect::new(left, top, right, bottom), color))
        });
        rows.with_blocks(blocks)
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let layout = self.layout(scope);
        let chart = scope.chart;
        if !chart.look.bare {
            layers.over.push(scope.frame(), Marks::Pieces(layout.borders.clone().into()));
        }
        layers.annotate(chart, 1.0, |_, over| {
            self.tiles(&layout).draw_names(self.tree.hierarchy.nodes(), &chart.inks, over)
        });
        layers.remarks.extend(self.tree.remark(chart));
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        self.tree.legends(chart)
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        self.tree.unshown
    }

    fn heeds(&self, _: &Chart) -> Vec<Setting> {
        self.tree.heeded.clone()
    }

    fn values(&self, _: &Chart) -> Vec<Column> {
        self.tree.values()
    }

    fn notes(&self, _: &Chart) -> Vec<String> {
        self.tree.note.iter().cloned().collect()
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Aggregated(self.tree.measure)
    }

    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let layout = self.layout(scope);
        self.tiles(&layout).node_at(at).and_then(|node| self.tree.brushes(node, scope.chart))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let layout = self.layout(scope);
        self.tiles(&layout).node_at(at).map(|node| self.tree.describe(node))
    }
}
