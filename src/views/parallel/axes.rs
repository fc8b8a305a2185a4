//! Draws the axes: titles, lines, labels and brushes.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_3};

use glam::{Vec2, vec2};

use super::chip;
use super::plot::{Plot, Slot};
use crate::chart::{Axis, Chart, Unplaced};
use crate::guides::{TITLE, shortened_apart, wrapped_apart};
use crate::layout::{Rect, Scale, Tick, compact};
use crate::marks::{Align, Font, Label, Occupied, Sheet};
use crate::spec::Brush;
use crate::timing::{ease, stage};

const RANGE: Font = Font::regular(11.5);
const TICK: Font = Font::regular(11.0);
/// Beside a title, for the arrow that shows which way the axis runs.
const ARROW_ROOM: f32 = 13.0;
const BRUSH_HALF_WIDTH: f32 = 10.0;

/// A slot's title in level lines, and where its arrow is if there is room for one.
pub(super) fn title(chart: &Chart, plot: &Plot, slot: &Slot) -> (Vec<Label>, Option<Vec2>) {
    let name = chart.name_of_axis(&chart.axes[slot.axis]);
    let most_lines = if plot.header.height() > 30.0 { 2 } else { 1 };
    let mut lines = TITLE.wrapped(name, slot.room - 6.0, most_lines);
    if let Some(start) = lines.last().and_then(|last| last.strip_suffix('…')) {
        // Only a title that starts as this one does can be shortened to the same.
        let is_alike =
            |other: &&str| other.contains(start) && *other != name && other.chars().next() == name.chars().next();
        let alike = chart.axes.iter().map(|axis| chart.name_of_axis(axis)).filter(is_alike);
        let names: Vec<&str> = [name].into_iter().chain(alike).collect();
        let wrapped = wrapped_apart(&names, TITLE, slot.room - 6.0, most_lines);
        lines = wrapped[0].lines().map(str::to_owned).collect();
    }
    let y = |line: usize| plot.header.bottom - 8.0 - 15.0 * (lines.len() - 1 - line) as f32;
    let label = |(line, text)| Label::new(text, TITLE, vec2(slot.x, y(line)), Align::Middle, chart.inks.text);
    let labels: Vec<Label> = lines.iter().enumerate().map(label).collect();
    let last = labels.last().map(Label::rect).filter(|last| last.width() + 2.0 * ARROW_ROOM <= slot.room + 4.0);
    (labels, last.map(|last| vec2(last.right + ARROW_ROOM - 5.0, last.center().y)))
}

pub(super) fn draw_titles(chart: &Chart, plot: &Plot, sheet: &mut Sheet) {
    let mut occupied = Occupied::default();
    let font = Font::bold(11.0);
    let names = Vec::from_iter(chart.axes.iter().filter(|_| plot.slant > 0.5).map(|axis| chart.name_of_axis(axis)));
    let slanted = shortened_apart(&names, font, (plot.header.height() - 4.0) / FRAC_PI_3.sin());
    // The one being dragged comes first, and the others give way to it.
    let mut slots: Vec<&Slot> = plot.visible_slots().collect();
    slots.sort_by(|a, b| (b.x - b.home).abs().round().total_cmp(&(a.x - a.home).abs().round()));
    for slot in slots {
        let axis = &chart.axes[slot.axis];
        let level = 1.0 - stage(plot.slant, 0.0, 0.5);
        if level > 0.0 {
            let (labels, arrow) = title(chart, plot, slot);
            let clearance = |label: &Label| occupied.clearance(label.rect()) * in_frame(plot, label.rect());
            let clear = labels.iter().map(clearance).fold(level, f32::min);
            for label in labels {
                occupied.claim(label.rect(), clear);
                sheet.label(label.faded(clear));
            }
            if let Some(arrow) = arrow {
                let angle = FRAC_PI_2 * (2.0 * ease(axis.turn) - 1.0);
                sheet.arrowhead(arrow, vec2(4.2, 3.6), angle, chart.inks.muted.faded(slot.open * clear));
            }
        }
        // Slanted titles need a line's height between them, so some are skipped where axes are closer still.
        if plot.slant > 0.5 && slot.axis % (14.0 / slot.room).ceil().max(1.0) as usize == 0 {
            let text = slanted[slot.axis].clone();
            let color = chart.inks.text.faded(stage(plot.slant, 0.5, 1.0));
            let label = Label::new(text, font, vec2(slot.x, plot.header.bottom), Align::Start, color);
            sheet.label(Label { angle: -FRAC_PI_3, ..label });
        }
    }
}

/// Fades a label out as scrolling takes it to the edge.
fn in_frame(plot: &Plot, rect: Rect) -> f32 {
    stage((rect.left - plot.frame.left).min(plot.frame.right - rect.right), -4.0, 1.0)
}

pub(super) fn draw_lines(chart: &Chart, plot: &Plot, sheet: &mut Sheet) {
    for slot in plot.visible_slots().filter(|slot| slot.open > 0.0) {
        let (middle, reach) = (plot.top.midpoint(plot.bottom), plot.height() / 2.0 * slot.open);
        let line = plot.viewport.rule(vec2(slot.x, middle - reach), vec2(slot.x, middle + reach), 1.0);
        sheet.fill(line, chart.inks.text.faded(slot.open * 0.75 * (slot.room / 20.0).clamp(0.1, 1.0)));
    }
}

/// The brushes on a slot's axis: each one's index, and the heights of its low and high ends.
pub(super) fn brushes_on<'a>(chart: &'a Chart, slot: &'a Slot) -> impl Iterator<Item = (usize, [f32; 2])> + 'a {
    let axis = &chart.axes[slot.axis];
    chart.settings.brushes.iter().enumerate().filter_map(move |(index, brush)| {
        let (low, high) = axis.extent(brush)?;
        Some((index, [low, high].map(|value| slot.y_of(axis.unit_of(value)))))
    })
}

pub(super) fn draw_brushes(chart: &Chart, plot: &Plot, occupied: &mut Occupied, sheet: &mut Sheet) {
    for slot in plot.visible_slots() {
        let opacity = stage(slot.slide, 0.7, 1.0);
        let (axis, accent) = (&chart.axes[slot.axis], chart.inks.accent.faded(opacity));
        let half_width = BRUSH_HALF_WIDTH.min(slot.room * 0.35);
        for (index, ends) in brushes_on(chart, slot).filter(|_| opacity > 0.0) {
            let band = Rect::new(slot.x - half_width, ends[0].min(ends[1]), slot.x + half_width, ends[0].max(ends[1]));
            sheet.fill(band, chart.inks.background.faded(0.35 * opacity));
            sheet.fill(band, accent.faded(0.22));
            for x in [band.left, band.right] {
                sheet.fill(plot.viewport.rule(vec2(x, band.top), vec2(x, band.bottom), 1.0), accent);
            }
            for y in ends {
                let handle = Rect::around(vec2(slot.x, y), vec2(half_width * 1.7, 4.5));
                sheet.outlined(handle, 4.5, accent, chart.inks.background.faded(opacity));
                occupied.claim(handle, opacity);
            }
            let Brush::Range { from, to, .. } = chart.settings.brushes[index] else { continue };
            let side = if slot.x > plot.body.right - 90.0 { -1.0 } else { 1.0 };
            for (value, y) in [(to, ends[1]), (from, ends[0])].into_iter().filter(|(value, _)| value.is_finite()) {
                let text = chart.written(axis, value, axis.format.value(value));
                let at = vec2(slot.x + side * (half_width * 1.7 + 11.0 + RANGE.width(&text) / 2.0), y);
                chip(text, at, accent, chart, plot, occupied, sheet);
            }
        }
    }
}

pub(super) fn draw_labels(chart: &Chart, plot: &Plot, occupied: &mut Occupied, sheet: &mut Sheet) {
    for slot in plot.visible_slots().filter(|slot| slot.open > 0.0) {
        let axis = &chart.axes[slot.axis];
        let mut place = |label: Label, is_backed: bool| {
            let rect = label.rect();
            let opacity = slot.open * occupied.clearance(rect) * in_frame(plot, rect);
            let strength = label.color.opacity() * opacity;
            occupied.claim(rect, strength);
            let backing = chart.inks.background.faded(if is_backed { 0.8 * strength } else { 0.0 });
            sheet.backed_label(label.faded(opacity), backing);
        };
        range_labels(chart, plot, slot).into_iter().for_each(|label| place(label, false));
        let footnote = footnote(chart, axis, slot.room - 4.0);
        let y = plot.bottom + if axis.scale.domain().is_some() { 26.0 } else { 12.0 };
        place(Label::new(footnote, TICK, vec2(slot.x, y), Align::Middle, chart.inks.muted), false);
        let labels = tick_labels(chart, plot, slot);
        let marks: Vec<_> = labels.iter().map(|label| (label.anchor.y, label.color)).collect();
        labels.into_iter().for_each(|label| place(label, true));
        for (y, color) in marks {
            sheet.fill(plot.viewport.rule(vec2(slot.x - 4.0, y), vec2(slot.x, y), 1.0), color.faded(0.75));
        }
    }
}

/// The greatest and least values, beyond the ends of the axis.
fn range_labels(chart: &Chart, plot: &Plot, slot: &Slot) -> Vec<Label> {
    let axis = &chart.axes[slot.axis];
    let Some((min, max)) = axis.scale.domain().filter(|(min, max)| min < max) else { return Vec::new() };
    let [low, high] = [min, max].map(|value| axis.format.forms(value).map(|usual| chart.written(axis, value, usual)));
    let mut forms = low.into_iter().zip(high).map(<[String; 2]>::from);
    let fits =
        |texts: &[String; 2]| texts[0] != texts[1] && texts.iter().all(|text| RANGE.width(text) <= slot.room - 4.0);
    let Some(mut texts) = forms.find(fits) else { return Vec::new() };
    if axis.turn > 0.5 {
        texts.reverse();
    }
    let color = chart.inks.text.faded((2.0 * axis.turn - 1.0).abs());
    let label = |(text, y)| Label::new(text, RANGE, vec2(slot.x, y), Align::Middle, color);
    texts.into_iter().zip([plot.bottom + 12.0, plot.top - 12.0]).map(label).collect()
}

/// Round values or categories, or the one value of a constant column. They lie to the left of the axis.
fn tick_labels(chart: &Chart, plot: &Plot, slot: &Slot) -> Vec<Label> {
    let (axis, opacity) = (&chart.axes[slot.axis], stage(slot.slide, 0.6, 1.0));
    if opacity == 0.0 || chart.unplaced(axis).missing == chart.rows_stood_for() {
        return Vec::new();
    }
    let label = |text: String, font: Font, unit: f32| {
        let label =
            Label::new(text, font, vec2(slot.x - 8.0, slot.y_of(unit)), Align::End, chart.inks.text.faded(opacity));
        // There may be no room to the left of the first axis.
        if label.rect().left < plot.frame.left + 2.0 {
            Label { anchor: label.anchor + vec2(14.0, 0.0), align: Align::Start, ..label }
        } else {
            label
        }
    };
    let room = slot.room - 14.0;
    match (&axis.scale, axis.scale.domain()) {
        (Scale::Category { .. }, _) => {
            let ticks = axis.ticks((plot.height() / 16.0) as usize);
            let names = shortened_apart(&Vec::from_iter(ticks.iter().map(|tick| tick.label.as_str())), RANGE, room);
            names.into_iter().zip(&ticks).map(|(name, tick)| label(name, RANGE, tick.unit)).collect()
        }
        (_, Some((min, max))) if min == max => {
            let label =
                label(RANGE.shortened(&chart.written(axis, min, axis.format.value(min)), room.max(30.0)), RANGE, 0.5);
            vec![Label { anchor: label.anchor - vec2(0.0, 11.0), ..label }]
        }
        _ => {
            let mut ticks = axis.ticks((plot.height() / 85.0).clamp(2.0, 8.0) as usize);
            let is_too_wide = |ticks: &[Tick]| ticks.iter().any(|tick| TICK.width(&tick.label) > room - 4.0);
            if is_too_wide(&ticks) {
                ticks.iter_mut().for_each(|tick| tick.label = axis.format.terse(tick.value));
            }
            chart.words.notation(axis.data().name()).relabel(ticks.iter_mut());
            if is_too_wide(&ticks) || ticks.windows(2).any(|pair| pair[0].label == pair[1].label) {
                return Vec::new();
            }
            // The ends have labels of their own.
            ticks.retain(|tick| tick.unit.min(1.0 - tick.unit) * plot.height() > 7.0);
            ticks.into_iter().map(|tick| label(tick.label, TICK, tick.unit)).collect()
        }
    }
}

/// What the axis cannot show, in the longest wording that fits.
fn footnote(chart: &Chart, axis: &Axis, room: f32) -> String {
    let Unplaced { missing, not_positive, outside } = chart.unplaced(axis);
    let kind = axis.data().clock().name().or(axis.is_log().then_some("log")).map(str::to_owned);
    let part = |rows: usize, why: &str| (rows > 0).then(|| format!("{} {why}", chart.amount(rows)));
    let unplaced = missing + not_positive + outside;
    let brief = (unplaced > 0 && chart.cells().is_none())
        .then(|| format!("{} {}", compact(unplaced as f64, 2), if outside > 0 { "off" } else { "n/a" }));
    let wordings = [
        vec![kind.clone(), part(outside, "outside"), part(missing, "missing"), part(not_positive, "≤ 0")],
        vec![kind, brief.clone()],
        vec![brief],
    ];
    let mut joined = wordings.into_iter().map(|parts| Vec::from_iter(parts.into_iter().flatten()).join(", "));
    joined.find(|text| TICK.width(text) <= room).unwrap_or_default()
}
