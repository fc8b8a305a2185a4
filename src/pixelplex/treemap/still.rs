//! The still part of a treemap: its tiles, their names, and the grounds of the animated areas.

use std::collections::HashMap;

use glam::vec2;

use super::TreemapView;
use super::areas::{Area, Division};
use super::glyphs::{HEADER, NAME, has_header};
use crate::data::Hierarchy;
use crate::layout::{Rect, count};
use crate::marks::{Align, CachedLayer, Color, Cushion, Font, Frame, Label, Marks, Piece, Runs, Sheet, Viewport};
use crate::pixelplex::sampled::Setup;
use crate::spec::TreemapTiling;
use crate::timing::{lerp, stage};

const FOLDER: Font = Font::bold(11.0);
/// The slope that the outermost cushions have at their edges, and how much of it each level keeps.
const RIDGE: (f32, f32) = (0.75, 0.8);

pub(super) fn still(
    view: &TreemapView,
    setup: &Setup,
    cells: &[Rect],
    division: &Division,
    viewport: Viewport,
) -> CachedLayer {
    let inks = &setup.chart.inks;
    let colors = &view.types.colors;
    let tiles = view.tiles(cells);
    let whole = viewport.rect();
    let mut frame = Frame::new(viewport, inks.background);
    let is_cushioned = setup.sampling.treemap.tiling == TreemapTiling::Cushion;
    if is_cushioned {
        let slopes = slopes(&view.hierarchy, cells);
        let cushion = |&tile: &usize| Cushion { edges: edges(cells[tile]), slopes: slopes[tile], color: colors[tile] };
        frame.push(whole, Marks::Cushions(division.tiles.iter().map(cushion).collect()));
    } else {
        frame.push(whole, Marks::Pieces(tiles.blocks(division.tiles.iter().copied()).into()));
    }
    let ground = |area: &Area| Piece::tile(area.rect, commonest(area, colors).mix(inks.background, 0.8));
    frame.push(whole, Marks::Pieces(Runs::still(division.areas.iter().map(ground)).into()));
    if !is_cushioned {
        frame.push(whole, Marks::Pieces(tiles.borders(division.folders.iter().copied(), inks).into()));
    }
    if !setup.chart.look.bare {
        let mut sheet = Sheet::default();
        tiles.draw_names(division.tiles.iter().copied(), inks, &mut sheet);
        let headed = division.areas.iter().filter(|area| has_header(area.rect));
        headed.for_each(|area| name_area(view, setup, area, &mut sheet));
        frame.push_sheet(whole, sheet);
    }
    CachedLayer::of(frame)
}

fn edges(rect: Rect) -> [f32; 4] {
    [rect.left, rect.top, rect.right, rect.bottom]
}

/// Each node's cushion is its parent's with one more ridge, both ways.
fn slopes(hierarchy: &Hierarchy, cells: &[Rect]) -> Vec<[f32; 4]> {
    let (mut slopes, mut ridges) = (vec![[0.0; 4]; cells.len()], vec![RIDGE.0; cells.len()]);
    for (node, parent) in hierarchy.nodes().filter_map(|node| Some((node, hierarchy.parent(node)?))) {
        let (own, outer, under) = (edges(cells[node]), edges(cells[parent]), slopes[parent]);
        slopes[node] = std::array::from_fn(|edge| {
            let (axis, ridge) = (edge % 2, if edge < 2 { ridges[parent] } else { -ridges[parent] });
            lerp(under[axis], under[axis + 2], stage(own[edge], outer[axis], outer[axis + 2])) + ridge
        });
        ridges[node] = ridges[parent] * RIDGE.1;
    }
    slopes
}

fn commonest(area: &Area, colors: &[Color]) -> Color {
    let mut counts = HashMap::<Color, usize>::new();
    area.leaves.iter().for_each(|&leaf| *counts.entry(colors[leaf]).or_default() += 1);
    counts
        .into_iter()
        .max_by_key(|&(color, count)| (count, color.to_rgba()))
        .map_or_else(Color::default, |(color, _)| color)
}

fn name_area(view: &TreemapView, setup: &Setup, area: &Area, sheet: &mut Sheet) {
    let (at, room) = (vec2(area.rect.left + 4.0, area.rect.top + HEADER / 2.0 + 1.0), area.rect.width() - 10.0);
    let path = view.path(area.parent);
    let name = FOLDER
        .shortened(if FOLDER.width(&path) + 60.0 < room { &path } else { view.hierarchy.name(area.parent) }, room);
    let (tally, after) =
        (count(area.leaves.len()) + if area.is_whole { "" } else { " small" }, FOLDER.width(&name) + 6.0);
    if after + NAME.width(&tally) <= room {
        sheet.label(Label::new(tally, NAME, at + vec2(after, 0.0), Align::Start, setup.chart.inks.muted));
    }
    sheet.label(Label::new(name, FOLDER, at, Align::Start, setup.chart.inks.text));
}
