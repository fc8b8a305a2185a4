//! A sunburst straightens into a nested treemap (Ruchikachorn and Mueller, 2015, section 3.5).
//!
//! Every node lies along one track and keeps its share of the length. Only the track's curvature changes, and the
//! nodes' offsets from it: rings in a sunburst, and steps in from the edge in the treemap.

use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use glam::{Vec2, Vec4, vec2};

use super::channels::Channels;
use super::figure::{Figure, Layers};
use super::tree::Tree;
use crate::Result;
use crate::chart::{Chart, Legend, Playing, Scope, Setting, Unshown};
use crate::data::Column;
use crate::guides::Tooltip;
use crate::layout::{Rect, size_in};
use crate::marks::{
    Align, Color, Font, Label, MOST_ROWS, Marks, Rows, Runs, Sheet, Track, TrackTile, TrackTiles, Viewport,
};
use crate::spec::{Brush, ViewKind};
use crate::stage::Memo;
use crate::timing::{ease, lerp, stage};

/// The hub's radius, in rings.
const HUB: f32 = 0.7;
const MOST_UNJOINED: usize = 2000;
const NAME: Font = Font::regular(11.0);

/// The scope's key, and the bits of its scale.
type Key = ((u64, [u32; 4]), u32);

struct Rings {
    nodes: Vec<TrackTile>,
    rows: Vec<Option<TrackTile>>,
    ground: Runs<TrackTile>,
    leaves: Runs<TrackTile>,
    /// Whether the leaves are the rows, one for one.
    is_exact: bool,
}

struct Sunburst {
    tree: Tree,
    forms: [ViewKind; 2],
    tiles: Memo<Key, Arc<Rings>>,
}

/// One form's track.
struct Form {
    turn: f32,
    heading: f32,
    length: f32,
    /// The greatest offset.
    reach: f32,
}

impl Form {
    fn of(kind: ViewKind, body: Rect) -> Self {
        match kind {
            ViewKind::Treemap => Self { turn: 0.0, heading: FRAC_PI_2, length: body.height(), reach: body.width() },
            ViewKind::SunburstFull => {
                Self { turn: TAU, heading: 0.0, length: 0.0, reach: body.size().min_element() / 2.0 }
            }
            _ => Self { turn: PI, heading: 0.0, length: 0.0, reach: body.width().min(body.height() / 2.0) },
        }
    }

    fn offsets(&self, depth: usize, deepest: usize) -> [f32; 2] {
        let (depth, deepest) = (depth as f32, deepest as f32);
        if self.turn == 0.0 {
            let step = (self.reach * 0.6 / deepest.max(1.0)).min(130.0);
            return [(depth - 0.4).max(0.0) * step, self.reach - depth * (step / 30.0)];
        }
        [(depth - 1.0 + HUB).max(0.0), depth + HUB].map(|rings| rings * self.reach / (deepest + HUB))
    }
}

/// Among many tiles, neighbours that share a pixel become one, of their mean colour.
fn joined(tiles: Vec<TrackTile>, pixel: f32) -> Vec<TrackTile> {
    if tiles.len() <= MOST_UNJOINED {
        return tiles;
    }
    let mut joined: Vec<(TrackTile, Vec4)> = Vec::new();
    for tile in tiles {
        let ([start, end], color) = (tile.along, Vec4::from(tile.color.to_floats()));
        let adjoins = |last: &TrackTile| last.across == tile.across && (start - last.along[1]).abs() < pixel / 100.0;
        match joined.last_mut().filter(|(last, _)| adjoins(last) && end - last.along[0] < pixel) {
            Some((last, mean)) => {
                last.along[1] = end;
                *mean = mean.lerp(color, ((end - start) / (end - last.along[0]).max(f32::MIN_POSITIVE)).min(1.0));
            }
            None => joined.push((tile, color)),
        }
    }
    joined.into_iter().map(|(tile, mean)| TrackTile { color: Color::from_floats(mean), ..tile }).collect()
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    Ok(Box::new(Sunburst { tree: Tree::new(channels, chart)?, forms: channels.kinds, tiles: Memo::default() }))
}

impl Sunburst {
    fn node_at(&mut self, at: Vec2, scope: Scope) -> Option<usize> {
        let track = self.track(scope);
        self.tiles(scope).nodes.iter().rposition(|tile| track.piece(tile).distance(at) == 0.0)
    }

    fn track(&self, scope: Scope) -> Track {
        let ([from, to], blend) = (self.forms.map(|kind| Form::of(kind, scope.place.body)), ease(scope.place.blend));
        let mix = |of: fn(&Form) -> f32| lerp(of(&from), of(&to), blend);
        let (heading, length, turn) = (mix(|form| form.heading), mix(|form| form.length), mix(|form| form.turn));
        let track = Track { start: Vec2::ZERO, heading, length, turn, growth: 0.0, breadth: 1.0, blend };
        track.fitted([0.0, mix(|form| form.reach)], scope.place.body)
    }

    fn tiles(&mut self, scope: Scope) -> Arc<Rings> {
        let (tree, forms) = (&self.tree, self.forms.map(|kind| Form::of(kind, scope.place.body)));
        let tiles = self.tiles.get((scope.key(), scope.place.viewport.scale().to_bits()), || {
            let share = |node: usize| tree.spans[node][1] - tree.spans[node][0];
            // Rows cannot be packed anew for each form, so their cells are a compromise between the forms.
            let (colors, shares) = tree.paint(scope.chart, |leaf| 2.5 * share(leaf));
            let across = |node: usize| forms.each_ref().map(|form| form.offsets(tree.depths[node], tree.depth()));
            let nodes: Vec<_> = colors
                .iter()
                .enumerate()
                .map(|(node, &color)| TrackTile { along: tree.spans[node], across: across(node), color })
                .collect();
            let within = |[start, end]: [f32; 2], part: [f32; 2]| part.map(|share| lerp(start, end, share));
            let rows = shares.iter().map(|share| {
                let share = share.as_ref()?;
                let TrackTile { along, across, .. } = nodes[share.leaf];
                Some(TrackTile {
                    along: within(along, share.cell[0]),
                    across: across.map(|offsets| within(offsets, share.cell[1])),
                    color: share.color,
                })
            });
            let rows: Vec<_> = rows.collect();
            let runs = |tiles: Vec<TrackTile>| Runs::new(tiles, |tile| (tile.along[1] - tile.along[0]) * TAU);
            let of_nodes = |leaves: bool| {
                tree.hierarchy.nodes().filter(|&node| tree.is_leaf(node) == leaves).map(|node| nodes[node]).collect()
            };
            let longest = forms.iter().map(|form| form.length.max(form.turn * form.reach)).fold(1.0, f32::max);
            let pixel = (longest * scope.place.viewport.scale()).recip();
            let is_dense = rows.len() > MOST_ROWS;
            let leaves =
                joined(if is_dense { of_nodes(true) } else { rows.iter().flatten().copied().collect() }, pixel);
            let (is_exact, ground) = (!is_dense && leaves.len() == rows.len(), runs(joined(of_nodes(false), pixel)));
            Arc::new(Rings { nodes, rows, ground, leaves: runs(leaves), is_exact })
        });
        self.tiles.sweep();
        tiles
    }

    fn draw_labels(&self, track: &Track, tiles: &Rings, is_straight: bool, sheet: &mut Sheet) {
        let hierarchy = &self.tree.hierarchy;
        for (node, tile) in tiles.nodes.iter().enumerate().filter(|(_, tile)| tile.along[1] - tile.along[0] > 1e-3) {
            let piece = track.piece(tile);
            let (length, width, ink) = (2.0 * piece.reach.length(), 2.0 * piece.half_width, tile.color.contrasting());
            if length < 11.5 {
                continue;
            }
            let (name, font) =
                (hierarchy.name(node), if self.tree.depths[node] <= 1 { Font::bold(11.5) } else { NAME });
            if is_straight {
                // A parent shows only in the step beside its children.
                let child =
                    hierarchy.children(node).next().map(|child| track.piece(&tiles.nodes[child]).point(0.0, -1.0).x);
                let left = piece.point(0.0, -1.0);
                let room = child.unwrap_or(left.x + width) - left.x - 10.0;
                let text = if child.is_some() {
                    name.to_owned()
                } else {
                    format!("{name}   {}", size_in(hierarchy, hierarchy.size(node)))
                };
                sheet.label(Label::new(font.shortened(&text, room), font, left + vec2(6.0, 0.0), Align::Start, ink));
                continue;
            }
            let is_hub = node == 0 && track.turn > 1.5 * PI;
            let (center, room) = if is_hub { (track.start, 2.0 * width) } else { (piece.center, width) };
            // Text runs along the radius, or round the ring if only that has room, and is never upside down.
            let is_round = !is_hub
                && font.width(name) > width - 5.0
                && length.min(2.2 * length / piece.bend.max(0.1) * 0.5) > 1.6 * width;
            let direction = if is_round { piece.reach } else { piece.reach.perp() };
            let angle = if is_hub || font.width(name) + 12.0 < width.min(length) {
                0.0
            } else {
                (direction * direction.x.signum()).to_angle()
            };
            let room = if is_round { length.min(1.1 * length / piece.bend.max(0.1)) * 0.8 } else { room - 5.0 };
            let text = font.shortened(name, room);
            if text.chars().count() > 3 || text == name {
                sheet.label(Label { angle, ..Label::new(text, font, center, Align::Middle, ink) });
            }
        }
    }
}

impl Figure for Sunburst {
    fn columns(&self, chart: &Chart) -> Vec<usize> {
        self.tree.columns(chart)
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let (track, tiles) = (self.track(scope), self.tiles(scope));
        Rows::single(tiles.rows.len(), move |row| Some(track.piece(tiles.rows[row].as_ref()?)))
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (track, tiles, blend) = (self.track(scope), self.tiles(scope), scope.place.blend);
        let marks = |runs: &Runs<TrackTile>| Marks::Track(TrackTiles { runs: runs.clone(), track, opacity: 1.0 });
        layers.ground.push(scope.place.viewport.rect(), marks(&tiles.ground));
        layers.own_rows().push(scope.place.viewport.rect(), marks(&tiles.leaves));
        layers.is_exact = tiles.is_exact;
        let is_straight = self.forms[usize::from(blend > 0.5)] == ViewKind::Treemap;
        let opacity = 1.0 - stage(blend.min(1.0 - blend), 0.0, 0.1);
        layers.annotate(scope.chart, opacity, |_, over| self.draw_labels(&track, &tiles, is_straight, over));
        layers.remarks.extend(self.tree.remark(scope.chart));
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
        self.node_at(at, scope).and_then(|node| self.tree.brushes(node, scope.chart))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        self.node_at(at, scope).map(|node| self.tree.describe(node))
    }

    /// To the left straightens it, and to the right bends it.
    fn pull(&self) -> Option<Vec2> {
        let [from, to] = self.forms.map(|kind| Form::of(kind, Rect::default()).turn);
        Some(Vec2::X * (to - from).signum() / 400.0)
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        vec![("Drag left or right", "Straighten the sunburst, or bend the treemap")]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joined_tiles_keep_their_length_and_their_mean_colour() {
        let tile = |index: u16| TrackTile {
            along: [index, index + 1].map(|edge| f32::from(edge) / 8192.0),
            across: [[0.0, if index < 4097 { 1.0 } else { 2.0 }]; 2],
            color: Color::rgb([0, 200][usize::from(index % 2)], 0, 0),
        };
        let tiles = joined((0..8192).map(tile).collect(), 4.5 / 8192.0);
        assert_eq!((tiles.len(), tiles[0].color), (2049, Color::rgb(100, 0, 0)));
        assert!(tiles.windows(2).all(|pair| pair[0].along[1] == pair[1].along[0]));
        assert_eq!(tiles[1024].along, tile(4096).along, "tiles at other offsets stay apart");
    }
}
