//! From a box, a lasso or a tap to the brushes that it means.

use std::collections::HashSet;

use glam::Vec2;
use rayon::prelude::*;

use super::leaf::Leaf;
use crate::chart::{Binning, Chart, Groups, Legend, Paths, Scope};
use crate::data::Outline;
use crate::guides::{Heading, Plane};
use crate::layout::Rect;
use crate::marks::{Piece, Viewport};
use crate::spec::{Brush, ViewKind};

/// A line is looked at so often along its length, in points.
const STRIDE: f32 = 5.0;

/// A line counts if it passes through, and anything else if its middle lies within.
fn is_enclosed(piece: Piece, outline: &Outline) -> bool {
    let holds = |at: Vec2| outline.holds(at.as_dvec2().into());
    if piece.cap == 0.0 || piece.bend > 0.0 || piece.reach.length() < STRIDE {
        return holds(piece.center);
    }
    let [[left, top], [right, bottom]] = outline.bounds.map(|corner| corner.map(|own| own as f32));
    let [from, to] = [-piece.reach, piece.reach].map(|end| (piece.center + end).as_dvec2());
    Rect::new(left, top, right, bottom).clip(from, to).is_some_and(|[from, to]| {
        let steps = (from.distance(to) / STRIDE).ceil().max(1.0);
        (0..steps as usize).any(|step| holds(from.lerp(to, (step as f32 + 0.5) / steps)))
    })
}

/// The same outline in the units of two axes.
fn in_data_units(corners: &[Vec2], plane: Plane) -> Option<Vec<Brush>> {
    let [Some(x), Some(y)] = plane.stretches else { return None };
    // What lies beyond the plot is not seen, but a row on its very edge is.
    let seen = plane.area.grown(0.5, 0.5);
    let value = |at: Vec2| {
        let at = at.clamp(seen.center() - seen.size() / 2.0, seen.center() + seen.size() / 2.0);
        [(&x, at.x), (&y, at.y)].map(|(stretch, at)| {
            let [value, next] = [at, at + 1.0].map(|at| stretch.scale.extended_value(stretch.unit_at(at)));
            super::steering::rounded(value, 100.0 * (next - value).abs())
        })
    };
    // Straight sides bend on a log scale.
    let side = |(&from, &to): (&Vec2, &Vec2)| {
        let steps = if x.scale.is_log() || y.scale.is_log() { (from.distance(to) / STRIDE).ceil() } else { 1.0 };
        (0..steps as usize).map(move |step| from.lerp(to, step as f32 / steps))
    };
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    Some(vec![Brush::region([x.name(), y.name()], sides.flat_map(side).map(value))])
}

/// For all the rows of the keys that some rows have.
fn brushes_for_keys(chart: &Chart, paths: &Paths, rows: &[u32]) -> Vec<Brush> {
    match chart.key[..] {
        [key] if chart.column_at(key).as_codes().is_some() => chart.brushes_round(&[key], rows),
        [key] => {
            let keys = chart.column_at(key);
            let number = |&row: &u32| keys.number(row as usize).map(|own| Brush::range(keys.name(), own, own));
            rows.iter().map(|row| number(row).unwrap_or_else(|| Brush::missing(keys.name()))).collect()
        }
        _ => {
            let key_of = |row: u32| paths.key_of(chart.file_row(row as usize));
            let held = HashSet::<_>::from_iter(rows.iter().map(|&row| key_of(row)));
            let all = Vec::from_iter((0..chart.rows() as u32).filter(|&row| held.contains(&key_of(row))));
            chart.brushes_for(&chart.key, &all)
        }
    }
}

impl Leaf {
    /// `None` if they hold no row.
    pub fn enclosed(&mut self, corners: &[Vec2], is_box: bool, viewport: Viewport, blend: f32) -> Option<Vec<Brush>> {
        let outline = Outline::new(&Vec::from_iter(corners.iter().map(|corner| corner.as_dvec2().into())));
        let pieces = self.rows(viewport, blend);
        let is_held = |row: usize| pieces.of(row).any(|own| !own.color.is_invisible() && is_enclosed(own, &outline));
        let held = (0..self.chart.rows() as u32).into_par_iter().with_min_len(1 << 12);
        let rows: Vec<u32> = held.filter(|&row| is_held(self.chart.file_row(row as usize))).collect();
        let first = pieces.of(self.chart.file_row(*rows.first()? as usize)).next()?.center;
        // A mark that moves stands for its key, wherever that goes.
        if let Some(paths) = self.run.as_ref().and_then(|run| run.timeline.paths()) {
            return Some(brushes_for_keys(&self.chart, paths, &rows));
        }
        let place = self.place(viewport, blend);
        let is_plane = self.view.kind == ViewKind::Scatter && self.chart.settings.split.is_none();
        let plane = (is_plane && (!is_box || self.run.is_some())).then(|| self.plane(first, place)).flatten();
        let region = plane.and_then(|plane| in_data_units(corners, plane));
        Some(region.unwrap_or_else(|| self.chart.brushes_for(&self.figure.columns(&self.chart), &rows)))
    }

    pub fn group_at(&mut self, at: Vec2, viewport: Viewport, blend: f32) -> Option<Vec<Brush>> {
        let place = self.place(viewport, blend);
        let (chart, figure) = self.shown();
        figure.group_at(at, Scope { chart, place }).filter(|brushes| !brushes.is_empty())
    }

    /// For the rows of a legend's entry. Where no column colours them, it names a wedge or a branch.
    pub fn entry_at(&self, at: Vec2, viewport: Viewport) -> Option<Vec<Brush>> {
        let (chart, legends) = (&self.chart, self.legends(viewport));
        let color = Heading::swatch_at(at, &chart.look, &legends, viewport)?;
        let Some(column) = chart.color_column() else {
            let Legend::Swatches { entries, .. } = legends.first()? else { return None };
            let (name, _) = entries.iter().find(|(_, own)| *own == color)?;
            let column = *self.figure.columns(chart).first()?;
            let title = chart.column_at(column).name();
            let groups = Groups::new(chart, column, &Binning::of(&chart.settings).usually(7)).ok()?.groups;
            let group =
                groups.iter().find(|group| [group.name.clone(), format!("{title} {}", group.name)].contains(name))?;
            return Some(chart.brushes_round(&[column], &group.rows));
        };
        let rows = Vec::from_iter((0..chart.rows() as u32).filter(|&row| chart.coloring.of(row as usize) == color));
        (!rows.is_empty()).then(|| chart.brushes_round(&[column], &rows))
    }
}

/// The selection after a tap on a group. Groups of one column add up, and a second tap lets one go.
pub(super) fn toggled(chart: &Chart, group: Vec<Brush>) -> Vec<Brush> {
    let apart = |brushes: &[Brush]| {
        let each = |brush: &Brush| match brush {
            Brush::Values { column, values } => values.iter().map(|value| Brush::values(column, [value])).collect(),
            other => vec![other.clone()],
        };
        Vec::from_iter(brushes.iter().flat_map(each))
    };
    let (mut selected, group) = (apart(&chart.settings.brushes), apart(&group));
    let column = group.first().and_then(Brush::column);
    let is_of_column = |brush: &Brush| column.is_some() && brush.column() == column;
    if group.iter().all(|brush| selected.contains(brush)) {
        selected.retain(|brush| !group.contains(brush));
    } else if selected.iter().chain(&group).all(is_of_column) {
        selected.extend(group);
    } else {
        selected = group;
    }
    // One list of a column's categories reads better than many.
    selected.dedup_by(|later, earlier| match (later, earlier) {
        (Brush::Values { column, values }, Brush::Values { column: same, values: all }) if column == same => {
            all.append(values);
            true
        }
        _ => false,
    });
    selected
}
