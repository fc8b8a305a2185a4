//! Turns presses and drags into edits of the chart. Each finger has its own hold, so several can work at once.

use std::collections::BTreeMap;

use glam::Vec2;

use super::axes;
use super::pick::LinePicker;
use super::plot::{Plot, Scrollbar, Slot};
use crate::chart::{Axis, Chart};
use crate::interact::{Grip, Motion, Pointers, toggle};
use crate::layout::least_by;
use crate::spec::ChartSpec;
use crate::stage::{Cursor, Input};

/// Half the size of the smallest target for a finger, in points.
const FINGER: f32 = 20.0;

pub(crate) const GESTURES: [(&str, &str); 7] = [
    ("Point at a row", "Show its values"),
    ("Click a row", "Pin it, or let it go"),
    ("Drag along an axis", "Brush; drag a brush or its handles to change it"),
    ("Click a brush", "Remove it"),
    ("Drag a title", "Move the axis"),
    ("Click a title's arrow, or right-click the title", "Flip the axis"),
    ("Wheel, or drag the background", "Scroll, where there is more than fits"),
];

/// What is under a pointer. Columns are indices in the table, which moving an axis does not change.
#[derive(Clone, Copy, Debug)]
enum Target {
    /// An axis's title, or the arrow beside it.
    Title { column: usize, grab: f32, is_on_arrow: bool },
    /// A value on an axis.
    Axis { column: usize, value: f64 },
    /// One end of a brush. `fixed` is the value of the other.
    Handle { column: usize, brush: usize, fixed: f64 },
    /// `units` are the ends' places less the pointer's.
    Band { column: usize, brush: usize, units: [f32; 2] },
    /// The thumb of a scrollbar.
    Thumb { bar: Scrollbar, grab: f32 },
    /// Anywhere else.
    Background,
}

#[derive(Default)]
pub(crate) struct Gestures {
    holds: Pointers<Target>,
    lines: LinePicker,
    pub cursor: Cursor,
}

impl Gestures {
    /// The columns whose titles are being dragged.
    pub fn dragged_columns(&self) -> Vec<usize> {
        let column = |target: &Target| match *target {
            Target::Title { column, .. } => Some(column),
            _ => None,
        };
        self.holds.targets().filter_map(column).collect()
    }

    /// Whether a press would take hold of something.
    pub fn would_hold(chart: &Chart, plot: &Plot, at: Vec2) -> bool {
        !matches!(target_at(chart, plot, at), Target::Background)
    }

    /// Applies an input. Gives the column whose title was tapped, if one was: the scene decides what that means.
    pub fn handle(&mut self, input: Input, chart: &mut Chart, layout: &dyn Fn(&Chart) -> Plot) -> Option<usize> {
        let plot = layout(chart);
        match input {
            Input::Hover(at) => {
                let target = target_at(chart, &plot, at);
                let shows_rows = matches!(target, Target::Background | Target::Axis { .. });
                let row = shows_rows.then(|| self.lines.row_at(chart, &plot, at)).flatten();
                chart.hovered = row.map(|row| (chart.file_row(row), at));
                self.cursor = cursor_for(target);
            }
            Input::Leave | Input::Steer { .. } => chart.hovered = None,
            Input::Press { id, at } => self.holds.press(id, at, target_at(chart, &plot, at)),
            Input::Drag { .. } | Input::Release { .. } | Input::Cancel { .. } => match self.holds.follow(input)? {
                Motion::Drag(id, hold) => {
                    chart.hovered = None;
                    self.holds.retarget(id, drag(&hold, chart, &plot, layout));
                }
                Motion::Tap(hold) => return self.tap(&hold, chart, &plot),
                Motion::Drop(_) | Motion::Cancel(_) => {}
            },
            Input::Secondary(at) => {
                if let Target::Title { column, .. } = target_at(chart, &plot, at) {
                    chart.flip(column);
                }
            }
            Input::Scroll { by, .. } => {
                chart.hovered = None;
                // An ordinary wheel scrolls sideways where that is the only way to go.
                let is_sideways_only = plot.scrollbars.iter().all(|bar| !bar.is_upright);
                pan(chart, &plot, if is_sideways_only { Vec2::X * (by.x + by.y) } else { by });
            }
        }
        None
    }

    fn tap(&mut self, hold: &Grip<Target>, chart: &mut Chart, plot: &Plot) -> Option<usize> {
        match hold.target {
            Target::Title { column, is_on_arrow: false, .. } => return Some(column),
            Target::Title { column, .. } => chart.flip(column),
            // Another finger may be holding a later brush by its index.
            Target::Band { brush, .. } | Target::Handle { brush, .. } => {
                if self.holds.is_empty() && brush < chart.settings.brushes.len() {
                    chart.edit(|settings| drop(settings.brushes.remove(brush)));
                }
            }
            Target::Thumb { bar, grab } => drag_thumb(chart, &bar, bar.along(hold.start) - grab),
            Target::Axis { .. } | Target::Background => {
                let row = chart.file_row(self.lines.row_at(chart, plot, hold.start)?);
                chart.edit(|settings| toggle(&mut settings.highlight, row));
            }
        }
        None
    }
}

/// Gives what the finger holds afterwards: a drag along an axis goes on with a handle of the brush that it began.
fn drag(hold: &Grip<Target>, chart: &mut Chart, plot: &Plot, layout: &dyn Fn(&Chart) -> Plot) -> Target {
    let at = hold.at;
    let target = match hold.target {
        Target::Axis { column, value } => Target::Handle { column, brush: chart.settings.brushes.len(), fixed: value },
        other => other,
    };
    match target {
        Target::Title { column, grab, .. } => move_axis(chart, column, at.x - grab, plot, layout),
        Target::Handle { column, brush, fixed } => {
            set_brush(chart, plot, column, brush, |axis, slot| [fixed, axis.value_at(slot.unit_at(at.y))]);
        }
        Target::Band { column, brush, units } => set_brush(chart, plot, column, brush, |axis, slot| {
            let (below, above) = (units[0].min(units[1]), units[0].max(units[1]));
            let unit = slot.unit_at(at.y).min(1.0 - above).max(-below);
            units.map(|offset| axis.value_at(unit + offset))
        }),
        Target::Thumb { bar, grab } => drag_thumb(chart, &bar, bar.along(at) - grab),
        Target::Axis { .. } | Target::Background => pan(chart, plot, hold.step),
    }
    target
}

impl Chart {
    pub fn flip(&mut self, column: usize) {
        let name = self.table.columns()[column].name().to_owned();
        self.edit(|settings| toggle(&mut settings.flip, name));
    }
}

fn target_at(chart: &Chart, plot: &Plot, at: Vec2) -> Target {
    if let Some(&bar) = plot.scrollbars.iter().find(|bar| bar.opacity > 0.5 && bar.track.grown(10.0, 10.0).contains(at))
    {
        let thumb = bar.thumb();
        let grab = if thumb.grown(10.0, 10.0).contains(at) { bar.along(at - thumb.center()) } else { 0.0 };
        return Target::Thumb { bar, grab };
    }
    let distance = |slot: &Slot| (slot.x - at.x).abs();
    let Some(slot) = least_by(&plot.slots, |slot| distance(slot)) else {
        return Target::Background;
    };
    let (axis, grab) = (&chart.axes[slot.axis], at.x - slot.x);
    let column = axis.column;
    if !chart.look.bare
        && (plot.header.top - 10.0..plot.top - 11.0).contains(&at.y)
        && distance(slot) <= slot.room / 2.0 + 6.0
    {
        let arrow = axes::title(chart, plot, slot).1.filter(|_| slot.open > 0.5 && plot.slant < 0.5);
        let is_on_arrow = arrow.is_some_and(|arrow| (arrow.x - 7.0..arrow.x + FINGER).contains(&at.x));
        return Target::Title { column, grab, is_on_arrow };
    }
    if slot.slide < 0.9 || distance(slot) > FINGER || !(plot.top - FINGER..plot.bottom + FINGER).contains(&at.y) {
        return Target::Background;
    }
    let on_brush = axes::brushes_on(chart, slot).filter_map(|(brush, ends)| {
        let (low, high) = axis.extent(&chart.settings.brushes[brush])?;
        let nearer = usize::from((at.y - ends[1]).abs() < (at.y - ends[0]).abs());
        let is_inside = (ends[0] - at.y) * (ends[1] - at.y) < 0.0;
        // Handles leave the middle of a short brush free to be dragged whole.
        let reach = if is_inside { ((ends[0] - ends[1]).abs() / 4.0).min(FINGER * 0.7) } else { FINGER };
        if (at.y - ends[nearer]).abs() <= reach {
            return Some((is_inside, Target::Handle { column, brush, fixed: [high, low][nearer] }));
        }
        is_inside
            .then(|| (true, Target::Band { column, brush, units: ends.map(|y| slot.unit_at(y) - slot.unit_at(at.y)) }))
    });
    let target = on_brush.max_by_key(|(is_inside, _)| *is_inside).map(|(_, target)| target);
    target.unwrap_or(Target::Axis { column, value: axis.value_at(slot.unit_at(at.y)) })
}

fn cursor_for(target: Target) -> Cursor {
    match target {
        Target::Title { .. } => Cursor::Hand,
        Target::Axis { .. } => Cursor::Crosshair,
        Target::Handle { .. } => Cursor::ResizeVertical,
        Target::Band { .. } => Cursor::Grab,
        Target::Thumb { .. } | Target::Background => Cursor::Arrow,
    }
}

/// Replaces the brush at `index`, or adds it, with the values that `ends` gives.
fn set_brush(chart: &mut Chart, plot: &Plot, column: usize, index: usize, ends: impl Fn(&Axis, &Slot) -> [f64; 2]) {
    let Some((axis, slot)) = chart.axes.iter().zip(&plot.slots).find(|(axis, _)| axis.column == column) else { return };
    let [a, b] = ends(axis, slot);
    let brush = axis.brush(a, b);
    chart.edit(|settings| match settings.brushes.get_mut(index) {
        Some(old) => *old = brush,
        None => settings.brushes.push(brush),
    });
}

/// Puts an axis at `x`, and in the nearest slot. The others glide from where they were.
fn move_axis(chart: &mut Chart, column: usize, x: f32, plot: &Plot, layout: &dyn Fn(&Chart) -> Plot) {
    let Some(from) = chart.axes.iter().position(|axis| axis.column == column) else { return };
    let x = x.clamp(0.0, plot.frame.right);
    let nearest = least_by(&plot.slots, |slot| (slot.home - x).abs());
    let stood: BTreeMap<usize, f32> =
        chart.axes.iter().zip(&plot.slots).map(|(axis, slot)| (axis.column, slot.home + axis.nudge)).collect();
    chart.edit(|settings| {
        let name = settings.columns.remove(from);
        settings.columns.insert(nearest.map_or(from, |slot| slot.axis), name);
    });
    let slots = layout(chart).slots;
    for (axis, slot) in chart.axes.iter_mut().zip(slots) {
        axis.nudge = if axis.column == column { x } else { stood[&axis.column] } - slot.home;
    }
}

fn scroll_of<'a>(settings: &'a mut ChartSpec, bar: &Scrollbar) -> &'a mut f64 {
    if bar.is_upright { &mut settings.top_row } else { &mut settings.scroll }
}

fn drag_thumb(chart: &mut Chart, bar: &Scrollbar, center: f32) {
    let position = (center - bar.along(bar.track.center())) / bar.play() + 0.5;
    chart.edit(|settings| *scroll_of(settings, bar) = f64::from(position.clamp(0.0, 1.0)) * bar.last);
}

fn pan(chart: &mut Chart, plot: &Plot, by: Vec2) {
    chart.edit(|settings| {
        for bar in plot.scrollbars.iter().filter(|bar| bar.opacity > 0.5) {
            let scroll = scroll_of(settings, bar);
            *scroll = (scroll.min(bar.last) - f64::from(bar.along(by)) / bar.travel * bar.last).clamp(0.0, bar.last);
        }
    });
}
