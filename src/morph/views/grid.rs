//! The two axes of an ordinary chart.

use glam::{Vec2, vec2};

use crate::layout::{Rect, Tick};
use crate::marks::{Align, Font, Label, Occupied, Sheet};
use crate::morph::figure::Scope;
use crate::parallel::Axis;

pub(super) const TICK: Font = Font::regular(11.5);
const TITLE: Font = Font::bold(12.5);

/// One axis's title and ticks.
pub(crate) struct Ruler {
    pub title: String,
    pub ticks: Vec<Tick>,
}

impl Ruler {
    /// `length` is the room that it has, and `spacing` the room that a tick should.
    pub fn of(scope: Scope, axis: &Axis, length: f32, spacing: f32) -> Self {
        let column = scope.chart.column(axis);
        let count = length / if axis.scale.domain().is_some() { spacing } else { spacing / 4.0 };
        let mut ticks = axis.ticks(column, count.max(2.0) as usize);
        if let Some((only, _)) = axis.scale.domain().filter(|(min, max)| min == max) {
            ticks = vec![Tick { value: only, unit: 0.5, label: axis.format.value(only) }];
        }
        ticks.iter_mut().for_each(|tick| tick.unit = axis.directed(tick.unit));
        Self { title: format!("{}{}", column.name(), if axis.is_log() { " (log)" } else { "" }), ticks }
    }
}

/// A plot area with its rulers.
pub(crate) struct Grid {
    pub area: Rect,
    x: Ruler,
    y: Ruler,
    /// The room for the labels on the left.
    gutter: f32,
}

impl Grid {
    /// `foot` is the room for the labels under the plot.
    pub fn new(scope: Scope, x: Ruler, y: Ruler, foot: f32) -> Self {
        let gutter =
            y.ticks.iter().map(|tick| TICK.width(&tick.label)).fold(0.0, f32::max).min(scope.place.body.width() / 5.0);
        Self { area: scope.inside([gutter + 14.0, 30.0, 10.0, foot + 24.0]), x, y, gutter }
    }

    pub fn of_axes(scope: Scope, x: &Axis, y: &Axis) -> Self {
        let body = scope.place.body;
        Self::new(scope, Ruler::of(scope, x, body.width(), 130.0), Ruler::of(scope, y, body.height(), 80.0), 20.0)
    }

    /// From the unit square, with y up.
    pub fn point(area: Rect, unit: Vec2) -> Vec2 {
        vec2(area.left + area.width() * unit.x, area.bottom - area.height() * unit.y)
    }

    pub fn draw(&self, scope: Scope, sheet: &mut Sheet) {
        let (inks, area, viewport, body) = (&scope.chart.inks, self.area, scope.place.viewport, scope.place.body);
        let mut occupied = Occupied::default();
        let mut write = |label: Label, sheet: &mut Sheet| {
            if occupied.clearance(label.rect().grown(4.0, 0.0)) == 1.0 {
                occupied.claim(label.rect(), 1.0);
                sheet.label(label);
            }
        };
        for tick in &self.y.ticks {
            let y = Self::point(area, Vec2::splat(tick.unit)).y;
            sheet.fill(viewport.rule(vec2(area.left - 6.0, y), vec2(area.right + 6.0, y), 1.0), inks.rule);
            write(
                Label::new(
                    TICK.shortened(&tick.label, self.gutter),
                    TICK,
                    vec2(area.left - 12.0, y),
                    Align::End,
                    inks.muted,
                ),
                sheet,
            );
        }
        for tick in &self.x.ticks {
            let x = Self::point(area, Vec2::splat(tick.unit)).x;
            sheet.fill(viewport.rule(vec2(x, area.top - 6.0), vec2(x, area.bottom + 6.0), 1.0), inks.rule);
            let label = Label::new(
                TICK.shortened(&tick.label, 140.0),
                TICK,
                vec2(x, area.bottom + 17.0),
                Align::Middle,
                inks.muted,
            );
            write(label.kept_within(2.0, viewport.rect().right - 2.0), sheet);
        }
        let titles = [
            (&self.y.title, vec2(body.left, body.top + 8.0), Align::Start),
            (&self.x.title, vec2(body.right, body.bottom - 6.0), Align::End),
        ];
        for (title, at, align) in titles {
            sheet.label(Label::new(TITLE.shortened(title, body.width()), TITLE, at, align, inks.text));
        }
    }
}

/// How many rows lack one of these values, if any do.
pub(crate) fn unplaced(axes: &[&Axis]) -> Option<String> {
    let count = (0..axes.first()?.places.len()).filter(|&row| axes.iter().any(|axis| axis.unit(row).is_none())).count();
    (count > 0).then(|| format!("{} with no value to show", crate::layout::count(count)))
}
