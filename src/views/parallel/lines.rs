//! Every row between the axes: as real lines while they are few, and as a density when they are many.

use std::cell::OnceCell;

use glam::{Vec2, vec2};

use super::plot::{Gap, Plot, Slot};
use crate::chart::{Axis, Chart};
use crate::layout::UNPLACED;
use crate::marks::{
    Color, Density, DensityGap, Frame, Marks, Placement, Shape, ShapeState, Shapes, Shared, Strand, Strands,
};
use crate::stage::Memo;
use crate::timing::{lerp, uneased};

/// With no more rows than this, every value keeps its dot.
const MOST_DOTTED_ROWS: usize = 40;
/// From so many rows on, the lines are counted coarsely while they move.
const COARSE_ROWS: usize = 500_000;

/// The ids of some axes' places, of the selection and of the colours.
type Key = ([Option<u64>; 3], Option<u64>, u64, bool);

#[derive(Default)]
pub(crate) struct Lines {
    strands: Memo<Key, [Shared<Strand>; 2]>,
    dots: Memo<Key, Shared<Shape>>,
    order: OnceCell<Shared<u16>>,
}

impl Lines {
    /// Draws the rows. Behind samples they are grey, unless a column colours them.
    pub fn draw(&mut self, chart: &Chart, plot: &Plot, is_morphing: bool, frame: &mut Frame) {
        let is_backdrop = chart.sampled.is_some_and(|rows| rows > 0);
        if chart.is_dense() {
            self.draw_density(chart, plot, is_backdrop, is_morphing, frame);
        } else {
            self.draw_strands(chart, plot, is_backdrop, frame);
            for slot in plot.visible_slots().filter(|slot| slot.open > 0.0) {
                self.draw_dots(chart, plot, slot, frame);
            }
        }
        self.strands.sweep();
        self.dots.sweep();
    }

    fn draw_density(&mut self, chart: &Chart, plot: &Plot, is_backdrop: bool, is_morphing: bool, frame: &mut Frame) {
        // A sketch counts the lines of the whole chart, under a mask of the events on show.
        let sketch = chart.sketch();
        let chart = if sketch.is_some() { chart.whole() } else { chart };
        let is_coarse = (is_morphing || sketch.is_some()) && chart.rows_on_show() >= COARSE_ROWS;
        let mut selected = Density { is_coarse, ..density(chart, plot) };
        let has_lines = !selected.gaps.is_empty();
        if has_lines && plot.slots.iter().any(|slot| slot.slide < 1.0) {
            let place = |row| (chart.order(row) * f32::from(UNPLACED - 1) + 0.5) as u16;
            selected.order = Some(self.order.get_or_init(|| (0..chart.rows()).map(place).collect()).clone());
        }
        let depth = |is_selected: bool| {
            let (width, opacity) = line_style(chart, plot, is_selected);
            // A line that climbs leaves more ink in a pixel column than it counts for.
            let gap = plot.slots.get(1).map_or(plot.body.width(), |second| second.home - plot.slots[0].home);
            let slope = plot.height() / gap.max(1.0) / 2.2;
            let strength = if is_backdrop && is_selected { 0.4 } else { 0.9 };
            width * plot.viewport.scale() * slope.hypot(1.0) * opacity * strength
        };
        for mut layer in chart.density_layers(selected, [false, true].map(depth), is_backdrop) {
            // The grey behind a brush has no detail to lose.
            layer.is_coarse |= is_morphing && chart.selection.is_some() && layer.mask.is_none();
            if let Some(sketch) = sketch.filter(|_| has_lines) {
                layer.mask = Some(sketch.mask(layer.mask.as_deref()));
                layer.step = None;
            }
            frame.push(plot.clip, Marks::Density(layer));
        }
    }

    /// Whether every row is drawn as its segments and nothing else.
    pub fn are_plain(chart: &Chart) -> bool {
        !chart.is_dense() && chart.rows() > MOST_DOTTED_ROWS
    }

    fn draw_strands(&mut self, chart: &Chart, plot: &Plot, is_backdrop: bool, frame: &mut Frame) {
        let is_grey = is_backdrop && chart.coloring.is_plain();
        let color = |row| if is_grey { chart.inks.muted } else { chart.coloring.of(row) };
        for gap in plot.gaps().iter().filter(|gap| gap.opacity > 0.0) {
            let (left, right) = (&chart.axes[gap.left.axis], &chart.axes[gap.right.axis]);
            let [others, chosen] = self.strands.get(key(chart, [Some(left), Some(right), None], is_grey), || {
                let strands = |is_selected: bool| {
                    let rows = (0..chart.rows()).filter(|&row| chart.is_selected(row) == is_selected);
                    let color = |row| if is_selected { color(row) } else { chart.inks.context };
                    rows.filter_map(|row| strand(left, right, row, chart.order(row), color(row))).collect()
                };
                [false, true].map(strands)
            });
            for (instances, is_selected) in [(others, false), (chosen, true)] {
                let (width, opacity) = line_style(chart, plot, is_selected);
                let opacity = opacity * gap.opacity * if is_backdrop && is_selected { 0.45 } else { 1.0 };
                let strands = Strands { instances, span: plot.span(gap, plot.rows), width, opacity };
                frame.push(plot.clip_of(chart, gap), Marks::Strands(strands));
            }
        }
    }

    /// Each value is a dot on its way from its row to its place. It stays one there if no line would show it.
    fn draw_dots(&mut self, chart: &Chart, plot: &Plot, slot: &Slot, frame: &mut Frame) {
        let axis = &chart.axes[slot.axis];
        let neighbours = [slot.axis.wrapping_sub(1), slot.axis + 1].map(|index| chart.axes.get(index));
        let instances = self.dots.get(key(chart, [neighbours[0], Some(axis), neighbours[1]], false), || {
            let is_few = chart.rows() <= MOST_DOTTED_ROWS;
            let dot = |row: usize| {
                let color = chart.color_of(row);
                let is_alone =
                    chart.axes.len() > 1 && neighbours.iter().flatten().all(|other| other.extended_unit(row).is_none());
                let radius = if is_few { 3.2 } else { 2.0 };
                let from = ShapeState::dot(vec2(0.0, chart.order(row)), radius, color);
                let to = ShapeState::dot(vec2(0.0, axis.unit(row)?), radius, color.faded((is_few || is_alone).into()));
                Some(Shape::moving(from, to))
            };
            (0..chart.rows()).filter_map(dot).collect()
        });
        let along =
            |top: f32, height: f32| Placement { origin: vec2(slot.x, top), spread: vec2(0.0, height), size: Vec2::ONE };
        let dots = Shapes {
            from: along(plot.rows.top as f32, (plot.rows.pitch * chart.rows() as f64) as f32),
            to: along(slot.ends[0], slot.ends[1] - slot.ends[0]),
            progress: uneased(slot.slide),
            opacity: slot.open,
            ..Shapes::new(instances)
        };
        frame.push(plot.clip, Marks::Shapes(dots));
    }
}

fn key(chart: &Chart, axes: [Option<&Axis>; 3], is_grey: bool) -> Key {
    let mask = chart.selection.as_ref().map(|selection| selection.mask.id());
    (axes.map(|axis| axis.map(|axis| axis.places.id())), mask, chart.coloring.palette.id(), is_grey)
}

/// The width and the opacity of selected lines, or of the others. They are fainter the more rows share the height.
pub(crate) fn line_style(chart: &Chart, plot: &Plot, is_selected: bool) -> (f32, f32) {
    let rows =
        chart.selection.as_ref().filter(|_| is_selected).map_or(chart.rows(), |selection| selection.count).max(1);
    let opacity =
        (0.3 * (plot.height() / rows as f32).powf(0.55)).clamp(lerp(0.12, 0.02, (rows as f32 / 2e4).min(1.0)), 0.85);
    (if rows <= MOST_DOTTED_ROWS { 1.6 } else { 1.15 }, opacity * if is_selected { 1.0 } else { 0.7 })
}

/// A row's line between two axes, unless either end is missing.
fn strand(left: &Axis, right: &Axis, row: usize, order: f32, color: Color) -> Option<Strand> {
    /// In lengths of an axis. A line to a value farther off than this leaves within a pixel, and f32 would bend it.
    const FARTHEST: f32 = 400.0;
    let ends = [left.extended_unit(row)?, right.extended_unit(row)?].map(|unit| unit - 0.5);
    // Both ends come nearer by one factor, so that the line crosses the middle where it did.
    let nearer = (FARTHEST / ends[0].abs().max(ends[1].abs())).min(1.0);
    let [left, right] =
        ends.map(|end| 0.5 + if end.abs() > 1.0 { (end * nearer).abs().max(1.0).copysign(end) } else { end });
    Some(Strand { left, right, order, color })
}

/// The selected rows' density, in one colour.
pub(crate) fn density(chart: &Chart, plot: &Plot) -> Density {
    let gap = |gap: &Gap| DensityGap {
        left: chart.axes[gap.left.axis].places.clone(),
        right: chart.axes[gap.right.axis].places.clone(),
        beyond: [gap.left, gap.right].map(|slot| chart.axes[slot.axis].beyond()),
        // Level lines at an even pitch look the same at any zoom, and in the packed band all of them are in view.
        span: plot.span(gap, plot.packed),
        opacity: gap.opacity,
    };
    let gaps = plot.gaps().iter().filter(|gap| gap.opacity > 0.0).map(gap).collect();
    Density { gaps, top: plot.top, bottom: plot.bottom, ..chart.selected_density() }
}
