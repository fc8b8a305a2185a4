//! Draws what is left of the table: rules, bars and text.
//!
//! Text does not shrink as the table compresses. Every second row gives way, and then every second of the rest,
//! like the labels of a map, so that a compressed table can still be read. A thin bar stands for each row.

use glam::{Vec2, vec2};

use super::sizes::{CELL, Layout, ROW_HEIGHT, ROW_NUMBER};
use crate::chart::{Axis, Chart};
use crate::guides::TITLE;
use crate::layout::{CellFormat, Rect, count};
use crate::marks::{Align, Frame, Label, Marks, Occupied, Placement, Shape, ShapeState, Shapes, Shared, Sheet};
use crate::stage::Memo;
use crate::timing::stage;
use crate::views::parallel::{Painter, Plot, chip};

/// More bars than this would be thinner than a pixel.
const MOST_BARS: usize = 512;

#[derive(Default)]
pub(super) struct TableMarks {
    /// By the ids of the axis's places and of the colours.
    bars: Memo<(u64, u64), Shared<Shape>>,
}

impl TableMarks {
    /// What lies under the lines.
    pub fn draw_ground(&mut self, chart: &Chart, layout: &Layout, frame: &mut Frame) {
        let plot = &layout.plot;
        for slot in plot.visible_slots() {
            // Bars lie to the left of the text, and give way to the lines that come from an axis on that side.
            let before = slot.axis.checked_sub(1).map_or(0.0, |before| plot.slots[before].open);
            let length = (slot.room - layout.cells[slot.axis].0) / 2.0 - 7.0;
            let opacity =
                stage(plot.squeeze, 0.35, 1.0) * (1.0 - slot.open.max(before)) * stage(length, 2.0, 6.0) * 0.55;
            if opacity > 0.0 {
                let axis = &chart.axes[slot.axis];
                let bars = self.bars.get((axis.places.id(), chart.coloring.palette.id()), || bars(chart, axis));

                let size = vec2(length, (plot.rows.pitch * chart.rows() as f64) as f32);
                let origin = vec2(slot.x - slot.room / 2.0 + 1.0, plot.rows.top as f32);
                let place = Placement { origin, spread: size, size };
                frame.push(plot.clip, Marks::Shapes(Shapes { from: place, to: place, opacity, ..Shapes::new(bars) }));
            }
        }
        self.bars.sweep();
        if !chart.look.bare {
            let mut sheet = Sheet::default();
            draw_rules(chart, layout, &mut sheet);
            frame.push_sheet(plot.clip, sheet);
        }
    }
}

fn bars(chart: &Chart, axis: &Axis) -> Shared<Shape> {
    let stride = chart.rows().div_ceil(MOST_BARS);
    let bar = |row: usize| {
        let (top, height) =
            (row as f32 / chart.rows() as f32, stride.min(chart.rows() - row) as f32 / chart.rows() as f32);
        let rect = Rect::new(0.0, top, 0.04 + 0.96 * axis.unit(row)?, top + height);
        let bar = ShapeState::rounded(rect, 0.0, chart.coloring.of(row));
        Some(Shape::moving(bar, bar))
    };
    (0..chart.rows()).step_by(stride).filter_map(bar).collect()
}

/// The rows whose text is shown, each with its opacity.
fn rows_in_view(chart: &Chart, plot: &Plot) -> Vec<(usize, f32)> {
    // Text fades between these two spacings. They are chosen so that none is half faded once the table is at rest.
    let at_rest = plot.packed.pitch * (19.0 / plot.packed.pitch).log2().ceil().max(0.0).exp2();
    let gone = (at_rest as f32 / 2.0).max(13.0);
    let clear = (at_rest as f32).min(ROW_HEIGHT).min(gone + 6.0);
    let stride = (f64::from(gone) / plot.rows.pitch).log2().ceil().max(0.0).exp2() as usize;
    let row_at = |y: f32| ((f64::from(y) - plot.rows.top) / plot.rows.pitch).max(0.0) as usize;
    let rows = row_at(plot.clip.top) / stride * stride..(row_at(plot.clip.bottom) + 1).min(chart.rows());
    let opacity = |row: usize| stage((plot.rows.pitch * f64::from(row.trailing_zeros()).exp2()) as f32, gone, clear);
    rows.step_by(stride).map(|row| (row, opacity(row))).collect()
}

/// The stretches across the table that still have rules, each with how much of them is left.
fn ruled_parts(layout: &Layout) -> Vec<(f32, f32, f32)> {
    let mut parts = vec![(layout.lead.0, layout.lead.1, layout.lead_opacity)];
    for slot in layout.plot.visible_slots().filter(|slot| slot.open < 1.0) {
        let (left, reach) = (1.0 - slot.open, slot.room / 2.0 * (1.0 - slot.open));
        match parts.last_mut() {
            Some(last) if last.2 == left && (last.1 - (slot.x - reach)).abs() < 1.5 => last.1 = slot.x + reach,
            _ => parts.push((slot.x - reach, slot.x + reach, left)),
        }
    }
    parts
}

fn draw_rules(chart: &Chart, layout: &Layout, sheet: &mut Sheet) {
    let (plot, inks) = (&layout.plot, &chart.inks);
    let roomy = 1.0 - stage(plot.squeeze, 0.2, 0.8);
    let level = |left: f32, right: f32, y: f32| plot.viewport.rule(vec2(left, y), vec2(right, y), 1.0);
    let rows = rows_in_view(chart, plot);
    for (left, right, opacity) in ruled_parts(layout) {
        for (row, color) in chart.followed() {
            let y = plot.rows.y(row);
            let strength = if color == inks.text { 0.08 } else { 0.24 };
            let band = Rect::new(left, y - ROW_HEIGHT / 2.0, right, y + ROW_HEIGHT / 2.0);
            sheet.fill(band, color.faded(strength * opacity * roomy));
        }
        for &(row, shown) in &rows {
            let y = plot.rows.y(row) + plot.rows.pitch as f32 / 2.0;
            sheet
                .fill(level(left, right, y), inks.rule.faded(opacity * shown * (1.0 - stage(plot.squeeze, 0.0, 0.15))));
        }
        sheet.fill(level(left, right, plot.clip.top + 1.0), inks.muted.faded(opacity));
    }
    let bottom = (plot.rows.y(chart.rows().saturating_sub(1)) + plot.rows.pitch as f32 / 2.0).min(plot.clip.bottom);
    for slot in plot.visible_slots() {
        let before = slot.axis.checked_sub(1).map_or(0.0, |before| plot.slots[before].open);
        let (left, x) = (1.0 - slot.open.max(before), slot.home - slot.room / 2.0);
        let end = plot.clip.top + 3.0 + (bottom - plot.clip.top - 3.0) * left;
        let rule = plot.viewport.rule(vec2(x, plot.clip.top + 1.5), vec2(x, end), 1.0);
        sheet.fill(rule, inks.rule.faded(left));
    }
}

/// The cells, the rows' numbers and their names.
pub(super) fn draw_text(chart: &Chart, layout: &Layout, painter: &mut Painter, frame: &mut Frame) {
    let (plot, inks) = (&layout.plot, &chart.inks);
    let names = chart.label.map(|label| &chart.table.columns()[label]).zip(layout.names);
    let name_format = names.map(|(column, _)| CellFormat::of(column));
    if layout.lead_opacity > 0.0 {
        draw_lead_chrome(chart, layout, painter);
    }
    let mut sheet = Sheet::default();
    for (row, shown) in rows_in_view(chart, plot) {
        let (y, ink) = (plot.rows.y(row), if chart.is_selected(row) { inks.text } else { inks.context });
        // A row that scrolling cuts in two is not worth reading.
        let shown = shown * stage((y - plot.clip.top).min(plot.clip.bottom - y), 3.0, 7.0);
        let mut write = |label: Label, opacity: f32| write(label, opacity * shown, &painter.occupied, &mut sheet);
        if layout.lead_opacity > 0.0 {
            let number = count(chart.file_row(row));
            let at = vec2(layout.number_right, y);
            write(Label::new(number, ROW_NUMBER, at, Align::End, inks.muted), layout.lead_opacity);
            if let Some(((column, (left, right)), format)) = names.zip(name_format) {
                let name = CELL.shortened(&format.cell(column, row).unwrap_or_default(), right - left - 3.0);
                write(Label::new(name, CELL, vec2(left, y), Align::Start, ink), layout.lead_opacity);
            }
        }
        for slot in plot.visible_slots().filter(|slot| slot.open < 1.0) {
            let (axis, (width, fits)) = (&chart.axes[slot.axis], layout.cells[slot.axis]);
            let (side, align) = if axis.format.is_figures() { (0.5, Align::End) } else { (-0.5, Align::Start) };
            let at = plot.point(chart, slot, row).unwrap_or(vec2(slot.x, y)) + Vec2::X * side * width;
            let label = match chart.words.cell(axis.format, chart.column(axis), row) {
                Some(text) => {
                    Label::new(CELL.shortened(&text, width.midpoint(slot.room).max(width)), CELL, at, align, ink)
                }
                None => Label::new("–", CELL, at, align, inks.context),
            };
            write(label, (1.0 - slot.open) * fits);
        }
    }
    frame.push_sheet(plot.clip, sheet);
}

fn write(label: Label, opacity: f32, occupied: &Occupied, sheet: &mut Sheet) {
    if opacity > 0.0 {
        let clear = if occupied.is_empty() { 1.0 } else { occupied.clearance(label.rect()) };
        sheet.label(label.faded(opacity * clear));
    }
}

/// The title of the names, and the names of followed rows once the table is compressed.
fn draw_lead_chrome(chart: &Chart, layout: &Layout, painter: &mut Painter) {
    let (Some(label), Some((left, right)), plot) = (chart.label, layout.names, &layout.plot) else { return };
    let title = TITLE.shortened(chart.words.of_column(chart.column_at(label)), right - left);
    let color = chart.inks.text.faded(layout.lead_opacity);
    painter.values.label(Label::new(title, TITLE, vec2(left, plot.header.bottom - 8.0), Align::Start, color));
    for (row, color) in
        chart.followed().into_iter().filter(|&(row, _)| plot.clip.contains(vec2(plot.body.left, plot.rows.y(row))))
    {
        let name = CELL.shortened(&chart.name_of(row), right - left - 4.0);
        let center = vec2(left + CELL.width(&name) * 0.46, plot.rows.y(row));
        let color = color.faded(layout.lead_opacity * stage(plot.squeeze, 0.2, 0.8));
        chip(name, center, color, chart, plot, &mut painter.occupied, &mut painter.values);
    }
}
