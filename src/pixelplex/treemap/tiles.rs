//! The still part of a treemap: its tiles, their names, and the grounds of the animated areas.

use std::collections::HashMap;

use glam::vec2;

use super::TreemapView;
use super::areas::{Area, Division};
use super::glyphs::{HEADER, NAME, fitted, has_header};
use crate::data::Hierarchy;
use crate::layout::{Rect, count, size_in};
use crate::marks::{Align, Color, Cushion, Font, Frame, Kept, Label, Marks, Sheet, Viewport};
use crate::pixelplex::sampled::Setting;
use crate::spec::TreemapTiling;
use crate::timing::{lerp, stage};

const FOLDER: Font = Font::bold(10.5);
/// The slope that the outermost cushions have at their edges, and how much of it each level keeps.
const RIDGE: (f32, f32) = (0.75, 0.8);

pub(super) fn still(
    view: &TreemapView,
    setting: &Setting,
    cells: &[Rect],
    division: &Division,
    viewport: Viewport,
) -> Kept {
    let (inks, colors, whole) = (&setting.inks, &view.types.colors, viewport.rect());
    let (mut frame, mut sheet) = (Frame::new(viewport, inks.background), Sheet::default());
    let snapped = |rect: Rect| {
        Rect::new(
            viewport.snap(rect.left),
            viewport.snap(rect.top),
            viewport.snap(rect.right),
            viewport.snap(rect.bottom),
        )
    };
    let gap = viewport.scale().round().max(1.0) / viewport.scale();
    // A gap on two sides parts neighbours by one crisp line. Tiles too small for one keep their true size.
    let parted = |rect: Rect| match snapped(rect) {
        cell if rect.size().min_element() > 4.0 * gap => {
            Rect { right: cell.right - gap, bottom: cell.bottom - gap, ..cell }
        }
        _ => rect,
    };
    if setting.sampling.treemap.tiling == TreemapTiling::Cushion {
        let slopes = slopes(&view.hierarchy, cells);
        let cushion = |&tile: &usize| Cushion { edges: edges(cells[tile]), slopes: slopes[tile], color: colors[tile] };
        frame.push(whole, Marks::Cushions(division.tiles.iter().map(cushion).collect()));
    } else {
        division.tiles.iter().for_each(|&tile| sheet.fill(parted(cells[tile]), colors[tile]));
    }
    for area in &division.areas {
        sheet.fill(parted(area.rect), commonest(area, colors).mix(inks.background, 0.8));
    }
    if setting.sampling.treemap.tiling != TreemapTiling::Cushion {
        let outer = division
            .folders
            .iter()
            .filter(|(folder, depth)| (1..=2).contains(depth) && cells[*folder].size().min_element() > 20.0);
        for &(folder, depth) in outer {
            let (Rect { left, top, right, bottom }, width) = (snapped(cells[folder]), (3 - depth) as f32 * gap);
            sheet.fill(Rect::new(right - gap - width, top, right, bottom), inks.background);
            sheet.fill(Rect::new(left, bottom - gap - width, right, bottom), inks.background);
        }
    }
    if !setting.spec.look.bare {
        division.tiles.iter().for_each(|&tile| name_tile(view, setting, tile, cells[tile], &mut sheet));
        division
            .areas
            .iter()
            .filter(|area| has_header(area.rect))
            .for_each(|area| name_area(view, setting, area, &mut sheet));
    }
    frame.push_sheet(whole, sheet);
    Kept::of(frame)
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

fn name_tile(view: &TreemapView, setting: &Setting, tile: usize, cell: Rect, sheet: &mut Sheet) {
    if cell.width() < 40.0 || cell.height() < 19.0 {
        return;
    }
    let [red, green, blue, _] = view.types.colors[tile].to_floats();
    // A cushion is in shade near its edges, where the name is.
    let light = if setting.sampling.treemap.tiling == TreemapTiling::Cushion { 0.8 } else { 1.0 };
    let ink = Color::hex(if light * (0.3 * red + 0.59 * green + 0.11 * blue) > 0.56 { 0x14181f } else { 0xffffff });
    let lines = [
        (view.hierarchy.name(tile).to_owned(), ink),
        (size_in(&view.hierarchy, view.hierarchy.size(tile)), ink.faded(0.75)),
    ];
    let shows_size = cell.height() >= 34.0 && NAME.width(&lines[1].0) <= cell.width() - 9.0;
    for (line, (text, ink)) in lines.into_iter().take(1 + usize::from(shows_size)).enumerate() {
        let at = vec2(cell.left + 4.0, cell.top + 9.0 + 13.0 * line as f32);
        sheet.label(Label::new(fitted(&text, cell.width() - 9.0), NAME, at, Align::Start, ink));
    }
}

fn name_area(view: &TreemapView, setting: &Setting, area: &Area, sheet: &mut Sheet) {
    let (at, room) = (vec2(area.rect.left + 4.0, area.rect.top + HEADER / 2.0 + 1.0), area.rect.width() - 10.0);
    let path = view.path(area.parent);
    let name = FOLDER
        .shortened(if FOLDER.width(&path) + 60.0 < room { &path } else { view.hierarchy.name(area.parent) }, room);
    let (tally, after) =
        (count(area.leaves.len()) + if area.is_whole { "" } else { " small" }, FOLDER.width(&name) + 6.0);
    if after + NAME.width(&tally) <= room {
        sheet.label(Label::new(tally, NAME, at + vec2(after, 0.0), Align::Start, setting.inks.muted));
    }
    sheet.label(Label::new(name, FOLDER, at, Align::Start, setting.inks.text));
}
