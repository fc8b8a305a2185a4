//! Squarified and slice-and-dice treemaps.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::tree::{Share, Tree};
use crate::layout::{Rect, Tiling, size_in, treemap};
use crate::marks::{Align, Color, Font, Label, Legend, Marks, Move, Occupied, Piece, Runs, Sheet};
use crate::morph::figure::{Figure, MOST_ROWS, Picture, Rows, Scope};
use crate::parallel::Chart;
use crate::spec::ViewKind;
use crate::stage::Memo;
use crate::timing::lerp;

struct Tiles {
    rects: Vec<Rect>,
    colors: Vec<Color>,
    shares: Vec<Share>,
    /// The nodes that are large enough to be seen, parents first.
    blocks: Runs<Move>,
    /// The outlines of the upper levels.
    borders: Runs<Move>,
}

pub(super) struct Treemap {
    tree: Tree,
    tiling: Tiling,
    tiles: Memo<(u64, [u32; 4]), Arc<Tiles>>,
}

impl Treemap {
    pub fn new(tree: Tree, kind: ViewKind) -> Self {
        let tiling = if kind == ViewKind::TreemapSliced { Tiling::SliceAndDice } else { Tiling::Squarified };
        Self { tree, tiling, tiles: Memo::default() }
    }

    fn tiles(&mut self, scope: Scope) -> Arc<Tiles> {
        let (tree, ground) = (&self.tree, scope.chart.inks.background);
        let tiles = self.tiles.get(scope.key(), || {
            let rects = treemap(&tree.hierarchy, scope.place.body, self.tiling);
            let (colors, shares) = tree.paint(scope.chart, |leaf| rects[leaf].height() / rects[leaf].width().max(1e-6));
            let is_seen = |node: &usize| rects[*node].size().element_product() > 1.0 && (*node > 0 || tree.is_leaf(0));
            let blocks =
                Runs::still(tree.hierarchy.nodes().filter(is_seen).map(|node| Piece::tile(rects[node], colors[node])));
            let outlined = tree
                .hierarchy
                .nodes()
                .filter(|&node| (1..=2).contains(&tree.depths[node]) && rects[node].size().min_element() > 8.0);
            let borders = outlined.flat_map(|node| {
                let (Rect { left, top, right, bottom }, width) = (rects[node], [3.5, 1.6][tree.depths[node] - 1]);
                let corners = [vec2(left, top), vec2(right, top), vec2(right, bottom), vec2(left, bottom)];
                (0..4).map(move |side| Piece::segment(corners[side], corners[(side + 1) % 4], width, ground))
            });
            let borders = Runs::still(borders);
            Arc::new(Tiles { rects, colors, shares, blocks, borders })
        });
        self.tiles.sweep();
        tiles
    }

    /// Branches are named at their top left corner, and leaves in whatever room is left.
    fn draw_labels(&self, chart: &Chart, tiles: &Tiles, sheet: &mut Sheet) {
        let (tree, mut occupied) = (&self.tree, Occupied::default());
        for (node, rect) in
            tiles.rects.iter().enumerate().filter(|(_, rect)| rect.width() > 30.0 && rect.height() > 17.0)
        {
            let name = tree.hierarchy.name(node);
            if tree.depths[node] == 1 && !tree.is_leaf(node) {
                let font = Font::bold(12.0);
                let label = Label::new(
                    font.shortened(name, rect.width() - 14.0),
                    font,
                    vec2(rect.left + 7.0, rect.top + 11.0),
                    Align::Start,
                    chart.inks.text,
                );
                occupied.claim(label.rect().grown(3.0, 1.0), 1.0);
                sheet.backed_label(label, chart.inks.background.faded(0.9));
            } else if tree.is_leaf(node) {
                let (font, ink) = (Font::regular(11.0), tiles.colors[node].contrasting());
                let room = ((rect.height() - 6.0) / 13.0).max(1.0) as usize;
                let mut lines = font.wrapped(name, rect.width() - 8.0, room.min(3));
                let size = size_in(&tree.hierarchy, tree.hierarchy.size(node));
                lines.extend((lines.len() < room && font.width(&size) < rect.width() - 8.0).then_some(size));
                let y = |line: usize| rect.center().y + 13.0 * (line as f32 - (lines.len() - 1) as f32 / 2.0);
                let labels: Vec<_> = lines
                    .iter()
                    .enumerate()
                    .map(|(line, text)| Label::new(text, font, vec2(rect.center().x, y(line)), Align::Middle, ink))
                    .collect();
                let is_legible = lines.iter().all(|line| !line.ends_with('…') || line.chars().count() > 5);
                if is_legible && labels.iter().all(|label| occupied.clearance(label.rect()) == 1.0) {
                    labels.into_iter().for_each(|label| sheet.label(label));
                }
            }
        }
    }
}

impl Figure for Treemap {
    fn columns(&self, chart: &Chart) -> Vec<usize> {
        self.tree.columns(chart)
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let tiles = self.tiles(scope);
        let blocks = Some(tiles.blocks.clone());
        let mut rows = Rows::new(1, tiles.shares.len() > MOST_ROWS, move |row, _| {
            let Share { leaf, cell: [along, across], color } = tiles.shares[row];
            let rect = tiles.rects[leaf];
            let ([top, bottom], [left, right]) = (
                along.map(|share| lerp(rect.top, rect.bottom, share)),
                across.map(|share| lerp(rect.left, rect.right, share)),
            );
            Some(Piece::tile(Rect::new(left, top, right, bottom), color))
        });
        rows.blocks = blocks;
        rows
    }

    fn draw(&mut self, scope: Scope, _: f32, picture: &mut Picture) {
        let tiles = self.tiles(scope);
        if !scope.chart.look.bare {
            picture.over.push(scope.place.viewport.rect(), Marks::Pieces(tiles.borders.clone().into()));
        }
        picture.annotate(scope.chart, 1.0, |_, over| self.draw_labels(scope.chart, &tiles, over));
        picture.remarks.push(self.tree.remark(scope.chart));
    }

    fn legends(&self, chart: &Chart) -> Vec<Legend> {
        self.tree.legends(chart)
    }

    fn notes(&self, chart: &Chart) -> Vec<String> {
        self.tree.notes(chart)
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<String> {
        self.tiles(scope).rects.iter().rposition(|rect| rect.contains(at)).map(|node| self.tree.describe(node))
    }
}
