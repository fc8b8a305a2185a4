//! Squarified and slice-and-dice treemaps.

mod tiles;

use std::sync::Arc;

use glam::Vec2;

pub(crate) use self::tiles::Tiles;
use super::channels::Channels;
use super::figure::Figure;
use super::latest::Latest;
use super::layers::Layers;
use super::mark_set::{MarkSet, shows_cells};
use super::tree::{Tree, TreeView};
use crate::Result;
use crate::chart::{Chart, LayoutKey, Scope};
use crate::layout::{Rect, Tiling, treemap_like};
use crate::marks::{Color, Coordinates, Marks, Move, Rows, Runs};
use crate::spec::ViewKind;

/// Among more leaves than this, many are too small to see.
const MOST_LEAVES: usize = 20_000;

struct Layout {
    rects: Vec<Rect>,
    colors: Vec<Color>,
    marks: Arc<MarkSet>,
    borders: Runs<Move>,
}

struct Treemap {
    tree: Tree,
    tiling: Tiling,
    layouts: Latest<LayoutKey, Arc<Layout>>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let tiling = if channels.kinds[0] == ViewKind::TreemapSliced { Tiling::SliceAndDice } else { Tiling::Squarified };
    Ok(Box::new(Treemap { tree: Tree::new(channels, chart)?, tiling, layouts: Latest::default() }))
}

impl Treemap {
    fn layout(&self, scope: Scope) -> Arc<Layout> {
        let tree = &self.tree;
        self.layouts.get(scope.key(), || {
            let rects = treemap_like(&tree.hierarchy, tree.model.as_deref(), scope.place.body, self.tiling);
            let painted = tree.paint(scope.chart);
            let coordinates = Coordinates::Cartesian(scope.place.body);
            let marks = tree.mark_set(scope.chart, &painted, (coordinates, 1), |leaf| rects[leaf].into()).into();
            let colors = painted.colors;
            let tiles = Tiles { hierarchy: &tree.hierarchy, rects: &rects, colors: &colors };
            let borders = tiles.borders(tree.depths.iter().copied().enumerate(), &scope.chart.inks);
            Arc::new(Layout { rects, colors, marks, borders })
        })
    }

    fn tiles<'a>(&'a self, layout: &'a Layout) -> Tiles<'a> {
        Tiles { hierarchy: &self.tree.hierarchy, rects: &layout.rects, colors: &layout.colors }
    }
}

impl Figure for Treemap {
    fn rows(&mut self, scope: Scope) -> Rows {
        let layout = self.layout(scope);
        let rows = layout.marks.rows();
        if layout.marks.marks.len() <= MOST_LEAVES || shows_cells(scope.chart) {
            return rows;
        }
        // Parents come first, and show where their children are too small to.
        let is_seen = |node: &usize| layout.rects[*node].size().element_product() > 1.0 && *node > 0;
        rows.with_solids(Some(self.tiles(&layout).blocks(self.tree.hierarchy.nodes().filter(is_seen)).into()))
    }

    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        vec![self.layout(scope).marks.clone()]
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let layout = self.layout(scope);
        let chart = scope.chart;
        if !chart.look.bare {
            layers.over.push(scope.frame(), Marks::Pieces(layout.borders.clone().into()));
        }
        let key = |node: usize| self.tree.key(node, chart);
        let measure = self.tree.measure.title(chart);
        layers.add_labels(chart, || {
            self.tiles(&layout).names(
                self.tree.hierarchy.nodes(),
                &chart.inks,
                key,
                (&measure, &self.tree.size_writer(chart)),
            )
        });
        layers.remarks.extend(self.tree.remark(chart));
    }
}

impl TreeView for Treemap {
    fn tree(&self) -> &Tree {
        &self.tree
    }

    fn node_at(&self, at: Vec2, scope: Scope) -> Option<usize> {
        self.tiles(&self.layout(scope)).node_at(at)
    }
}
