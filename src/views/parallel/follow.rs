//! The hovered row and the pinned ones, drawn on top with their values.

use glam::{Vec2, vec2};

use super::plot::Plot;
use crate::chart::Chart;
use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Label, Occupied, ShapeState, Sheet};
use crate::timing::{lerp, stage};

const CHIP: Font = Font::regular(11.5);
/// With more followed rows than this, their values would hide the chart.
const MOST_LABELLED_ROWS: usize = 4;

/// A value in an outlined pill, as opaque as its outline. It gives way to whatever has claimed its place.
pub(crate) fn chip(
    text: String,
    center: Vec2,
    outline: Color,
    chart: &Chart,
    plot: &Plot,
    occupied: &mut Occupied,
    sheet: &mut Sheet,
) {
    let label = Label::new(text, CHIP, center, Align::Middle, chart.inks.text)
        .kept_within(plot.frame.left + 8.0, plot.frame.right - 8.0);
    let rect = label.rect().grown(6.0, 2.5);
    let clear = occupied.clearance(rect);
    let opacity = outline.opacity() * clear;
    occupied.claim(rect, opacity);
    sheet.outlined(rect, 6.0, chart.inks.background.faded(opacity), outline.faded(clear));
    sheet.label(label.faded(opacity));
}

pub(super) fn draw_lines(chart: &Chart, plot: &Plot, sheet: &mut Sheet) {
    for (row, color) in chart.followed().into_iter().rev() {
        let mut segments = Vec::new();
        for gap in plot.gaps() {
            let opacity = gap.opacity.max(stage(plot.squeeze, 0.2, 0.8));
            segments.extend(plot.segment(chart, &gap, row).map(|[from, to]| (from, to, opacity)));
        }
        segments.retain(|(from, to, _)| is_near(plot.clip, from.y) && is_near(plot.clip, to.y));
        // An edge in the background's colour lifts the line off the others.
        for (width, color) in [(5.0, chart.inks.background.faded(0.85)), (2.6, color)] {
            for &(from, to, opacity) in &segments {
                sheet.shape(ShapeState::line(from, to, width, color.faded(opacity)));
            }
        }
        for slot in plot.visible_slots() {
            if let Some(point) = plot.point(chart, slot, row) {
                sheet.shape(ShapeState::dot(point, 5.2, chart.inks.background.faded(slot.open)));
                sheet.shape(ShapeState::dot(point, 4.0, color.faded(slot.open)));
            }
        }
    }
}

/// A row far down a long table is too far away for f32 to draw a line to.
fn is_near(clip: Rect, y: f32) -> bool {
    (y - clip.top).abs() < 50_000.0
}

pub(super) fn draw_values(chart: &Chart, plot: &Plot, occupied: &mut Occupied, sheet: &mut Sheet) {
    for (row, color) in chart.followed().into_iter().take(MOST_LABELLED_ROWS) {
        for slot in plot.visible_slots().filter(|slot| slot.room > 30.0 && plot.frame.contains(vec2(slot.x, plot.top)))
        {
            let axis = &chart.axes[slot.axis];
            let text = chart.words.cell(axis.format, chart.column(axis), row).unwrap_or_else(|| "missing".into());
            let mut forms = [text].into_iter().chain(
                axis.value(row)
                    .into_iter()
                    .flat_map(|value| axis.format.forms(value).map(|usual| chart.written(axis, value, usual))),
            );
            let fitting = forms.clone().find(|text| CHIP.width(text) <= slot.room - 14.0);
            let shortened = || CHIP.shortened(&forms.next_back().unwrap_or_default(), (slot.room - 14.0).max(34.0));
            let text = fitting.unwrap_or_else(shortened);
            // In a table it lies on its cell. On an axis it stands beside its dot, and with no dot, at an end.
            let end = axis.extended_unit(row).map_or(plot.bottom, |unit| slot.y_of(unit.clamp(0.0, 1.0)));
            let foot = vec2(slot.x, lerp(plot.rows.y(row), end, slot.slide));
            let beside = vec2(CHIP.width(&text) / 2.0 + 12.0, -11.0) * slot.open;
            let center = plot.point(chart, slot, row).unwrap_or(foot) + beside;
            let in_view = stage((center.y - plot.clip.top).min(plot.clip.bottom - center.y), -12.0, 0.0);
            let opacity = slot.open.max(stage(plot.squeeze, 0.2, 0.8)) * in_view;
            chip(text, center, color.faded(opacity), chart, plot, occupied, sheet);
        }
    }
    if let Some((row, pointer)) = chart.hovered {
        let text = CHIP.shortened(&chart.name_of_file_row(row), 260.0);
        let half = vec2(CHIP.width(&text) / 2.0 + 7.0, 10.0);
        let places = [-26.0, 30.0, -50.0, 54.0].map(|below| pointer + Vec2::Y * below);
        let free = places.into_iter().find(|&center| occupied.clearance(Rect::around(center, half)) == 1.0);
        // While the table is there, it has the name.
        let opacity = plot.slots.iter().map(|slot| slot.open).fold(1.0, f32::min);
        let outline = chart.followed_file_rows()[0].1.faded(opacity);
        chip(text, free.unwrap_or(places[0]), outline, chart, plot, occupied, sheet);
    }
}
