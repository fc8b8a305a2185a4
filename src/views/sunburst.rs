//! A sunburst straightens into a nested treemap (Ruchikachorn and Mueller, 2015, section 3.5).
//!
//! Every node lies along one track and keeps its share of the length. Only the track's curvature changes, and the
//! nodes' offsets from it: rings in a sunburst, and steps in from the edge in the treemap.

use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::sync::{Arc, OnceLock};

use glam::{Vec2, Vec4, vec2};

use super::channels::Channels;
use super::figure::Figure;
use super::latest::Latest;
use super::layers::Layers;
use super::mark_set::{Mark, MarkSet, shows_cells};
use super::tree::{LeafPart, Painted, Tree, TreeView};
use crate::Result;
use crate::chart::{Chart, LayoutKey, Place, Scope};
use crate::guides::KeyedLabel;
use crate::layout::Rect;
use crate::marks::{Align, Color, Coordinates, Extent, Font, Label, Marks, Rows, Runs, Track, TrackTile, TrackTiles};
use crate::spec::{Furniture, ViewKind};
use crate::timing::{ease, lerp, stage};

/// The hub's radius, in rings.
const HUB: f32 = 0.7;
const MOST_UNJOINED: usize = 2000;
const NAME: Font = Font::regular(11.0);

/// The scope's key, and the bits of its scale.
type Key = (LayoutKey, u32);

struct Rings {
    nodes: Vec<TrackTile>,
    painted: Painted,
    /// In its first form. Only a morph to another figure, or a row that is asked for, needs them.
    marks: OnceLock<Arc<MarkSet>>,
    ground: Runs<TrackTile>,
    leaves: Runs<TrackTile>,
    /// Whether the leaves are the rows, one for one.
    is_exact: bool,
}

struct Sunburst {
    tree: Tree,
    forms: [ViewKind; 2],
    tiles: Latest<Key, Arc<Rings>>,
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

/// A part of a tile, which is given in shares of its length and of its breadth.
fn cell_of(tile: TrackTile, shares: Extent, color: Color) -> TrackTile {
    let within = |[start, end]: [f32; 2], part: [f32; 2]| part.map(|share| lerp(start, end, share));
    let across = tile.across.map(|offsets| within(offsets, shares.0[1]));
    TrackTile { along: within(tile.along, shares.0[0]), across, color }
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    Ok(Box::new(Sunburst { tree: Tree::new(channels, chart)?, forms: channels.kinds, tiles: Latest::default() }))
}

impl Sunburst {
    fn track(&self, scope: Scope) -> Track {
        let ([from, to], blend) = (self.forms.map(|kind| Form::of(kind, scope.place.body)), ease(scope.place.blend));
        let mix = |of: fn(&Form) -> f32| lerp(of(&from), of(&to), blend);
        let (heading, length, turn) = (mix(|form| form.heading), mix(|form| form.length), mix(|form| form.turn));
        let track = Track { start: Vec2::ZERO, heading, length, turn, growth: 0.0, breadth: 1.0, blend };
        track.fitted([0.0, mix(|form| form.reach)], scope.place.body)
    }

    fn tiles(&self, scope: Scope) -> Arc<Rings> {
        let (tree, forms) = (&self.tree, self.forms.map(|kind| Form::of(kind, scope.place.body)));
        self.tiles.get((scope.key(), scope.place.viewport.scale().to_bits()), || {
            let painted = tree.paint(scope.chart);
            let across = |node: usize| forms.each_ref().map(|form| form.offsets(tree.depths[node], tree.depth()));
            let tile = |(node, &color)| TrackTile { along: tree.spans[node], across: across(node), color };
            let nodes = Vec::from_iter(painted.colors.iter().enumerate().map(tile));
            let of_part = |part: &LeafPart| cell_of(nodes[part.leaf], Extent::UNIT.with_span(0, part.span), part.color);
            let runs = |tiles: Vec<TrackTile>| Runs::new(tiles, |tile| (tile.along[1] - tile.along[0]) * TAU);
            let parents = tree.hierarchy.nodes().filter(|&node| !tree.is_leaf(node)).map(|node| nodes[node]);
            let longest = forms.iter().map(|form| form.length.max(form.turn * form.reach)).fold(1.0, f32::max);
            let pixel = (longest * scope.place.viewport.scale()).recip();
            let leaves = joined(painted.parts.iter().map(of_part).collect(), pixel);
            let is_exact = leaves.len() == scope.chart.rows();
            let ground = runs(joined(parents.collect(), pixel));
            Arc::new(Rings { nodes, painted, marks: OnceLock::new(), ground, leaves: runs(leaves), is_exact })
        })
    }

    fn mark_set(&self, scope: Scope) -> Arc<MarkSet> {
        let tiles = self.tiles(scope);
        let lay_out = || {
            let track = self.track(Scope { place: Place { blend: 0.0, ..scope.place }, ..scope });
            let reach = Form::of(self.forms[0], scope.place.body).reach;
            let is_flat = self.forms[0] == ViewKind::Treemap;
            let extent_of = |node: usize| {
                let tile @ TrackTile { along, across: [offsets, _], .. } = tiles.nodes[node];
                if !is_flat {
                    return Extent([along, offsets.map(|offset| offset / reach)]);
                }
                let [start, end] = [-1.0, 1.0].map(|side| track.piece(&tile).point(side, side));
                Extent([[start.x, end.x], [start.y, end.y]])
            };
            let system = match is_flat {
                true => (Coordinates::Cartesian(scope.place.body), 1),
                false => (Coordinates::Polar(Track { breadth: track.breadth * reach, ..track }), 0),
            };
            let mut set = self.tree.mark_set(scope.chart, &tiles.painted, system, extent_of);
            let parent = |node: usize| {
                Mark::new(self.tree.key(node, scope.chart), Vec::new().into(), tiles.nodes[node].color, extent_of(node))
            };
            set.parents = self.tree.hierarchy.nodes().filter(|&node| !self.tree.is_leaf(node)).map(parent).collect();
            // Rows cannot be packed anew for each form, so their cells are a compromise between the forms.
            let length = |[start, end]: [f32; 2]| end - start;
            let aspect = |part: &LeafPart| 2.5 * length(tiles.nodes[part.leaf].along) * length(part.span);
            set.aspects = Some(tiles.painted.parts.iter().map(aspect).collect());
            Arc::new(set)
        };
        tiles.marks.get_or_init(lay_out).clone()
    }

    fn names(&self, track: &Track, tiles: &Rings, is_straight: bool, chart: &Chart) -> Vec<(usize, Label)> {
        let writer = self.tree.size_writer(chart);
        let mut names = Vec::new();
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
                let with_size = || format!("{name}   {}", writer.write(hierarchy.size(node)));
                let text =
                    if child.is_some() || chart.look.hides(Furniture::Values) { name.to_owned() } else { with_size() };
                let text = font.shortened(&text, room);
                names.push((node, Label::new(text, font, left + vec2(6.0, 0.0), Align::Start, ink)));
                continue;
            }
            let is_hub = node == 0 && track.turn > 1.5 * PI;
            let (center, room) = if is_hub { (track.start, 2.0 * width) } else { (piece.center, width) };
            // Text runs along the radius, or round the ring if only that has room, and is never upside down.
            let is_round = !is_hub
                && font.width(name) > width - 5.0
                && length.min(2.2 * length / piece.bend.max(0.1) * 0.5) > 1.6 * width;
            let direction = if is_round { piece.reach } else { piece.reach.perp() };
            let is_horizontal = is_hub || font.width(name) + 12.0 < width.min(length);
            let angle = if is_horizontal { 0.0 } else { (direction * direction.x.signum()).to_angle() };
            let room = if is_round { length.min(1.1 * length / piece.bend.max(0.1)) * 0.8 } else { room - 5.0 };
            let text = font.shortened(name, room);
            if text.chars().count() > 3 || text == name {
                names.push((node, Label { angle, ..Label::new(text, font, center, Align::Middle, ink) }));
            }
        }
        names.retain(|(_, name)| !name.text.is_empty());
        names
    }
}

impl Figure for Sunburst {
    fn rows(&mut self, scope: Scope) -> Rows {
        let (track, tiles) = (self.track(scope), self.tiles(scope));
        let set = self.mark_set(scope);
        Rows::single(scope.chart.rows(), move |row| {
            let cell = set.cell(row)?;
            let part = &tiles.painted.parts[cell.mark as usize];
            // The track of a treemap runs along y.
            let [x, y] = cell.shares.0;
            let shares = Extent(if set.coordinates.is_polar() { [x, y] } else { [y, x] });
            let shares = Extent::UNIT.with_span(0, part.span).part(shares);
            let color = set.color_of(row, &set.marks[cell.mark as usize]);
            Some(track.piece(&cell_of(tiles.nodes[part.leaf], shares, color)))
        })
    }

    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        vec![self.mark_set(scope)]
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (track, tiles, blend) = (self.track(scope), self.tiles(scope), scope.place.blend);
        let marks = |runs: &Runs<TrackTile>| Marks::Track(TrackTiles { runs: runs.clone(), track, opacity: 1.0 });
        layers.ground.push(scope.place.viewport.rect(), marks(&tiles.ground));
        if !shows_cells(scope.chart) {
            layers.own_rows().push(scope.place.viewport.rect(), marks(&tiles.leaves));
        }
        layers.is_exact = tiles.is_exact;
        let is_straight = self.forms[usize::from(blend > 0.5)] == ViewKind::Treemap;
        let opacity = 1.0 - stage(blend.min(1.0 - blend), 0.0, 0.1);
        layers.add_labels(scope.chart, || {
            let names = if opacity > 0.0 { self.names(&track, &tiles, is_straight, scope.chart) } else { Vec::new() };
            let keyed = |(node, name): (usize, Label)| {
                KeyedLabel::name(self.tree.key(node, scope.chart), vec![name.faded(opacity)])
            };
            names.into_iter().map(keyed).collect()
        });
        layers.remarks.extend(self.tree.remark(scope.chart));
    }

    /// To the left straightens it, and to the right bends it.
    fn pull(&self) -> Option<Vec2> {
        let [from, to] = self.forms.map(|kind| Form::of(kind, Rect::default()).turn);
        Some(Vec2::X * (to - from).signum() / 400.0)
    }
}

impl TreeView for Sunburst {
    const GESTURES: &[(&str, &str)] = &[("Drag left or right", "Straighten the sunburst, or bend the treemap")];

    fn tree(&self) -> &Tree {
        &self.tree
    }

    fn node_at(&self, at: Vec2, scope: Scope) -> Option<usize> {
        let track = self.track(scope);
        self.tiles(scope).nodes.iter().rposition(|tile| track.piece(tile).distance(at) == 0.0)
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
