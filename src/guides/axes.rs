//! The two axes of an ordinary chart.

use glam::{DVec2, Vec2, vec2};

use super::names::{NameRow, shortened_apart};
use crate::chart::{Axis, Scope};
use crate::data::Column;
use crate::layout::{Rect, Tick};
use crate::marks::{Align, Font, Inks, Label, Occupied, Sheet};

pub(crate) const TICK: Font = Font::regular(11.5);
pub(crate) const TITLE: Font = Font::bold(12.5);
/// How far grid lines reach past the plot.
const OVERHANG: f32 = 6.0;

/// What an axis's ticks stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Marking {
    /// Each with a grid line.
    #[default]
    Values,
    Categories,
    /// With no grid lines.
    BinEdges,
    BarNames,
}

/// One axis's title and ticks. Where labels would overlap, the earlier ticks keep theirs.
#[derive(Default)]
pub(crate) struct Ruler {
    pub title: String,
    pub ticks: Vec<Tick>,
    pub marking: Marking,
}

impl Ruler {
    /// About how many ticks suit the level axis of a body, and the upright one.
    pub fn tick_counts(body: Rect) -> [usize; 2] {
        [(body.width() / 110.0).max(3.0) as usize, (body.height() / 75.0).max(3.0) as usize]
    }

    /// `side` is 0 for the level axis and 1 for the upright one.
    pub fn of(axis: &Axis, side: usize, body: Rect) -> Self {
        let marking = if axis.scale.domain().is_some() { Marking::Values } else { Marking::Categories };
        let most_names = ((body.size()[side] - 70.0) / [10.0, 14.5][side]).max(2.0) as usize;
        let mut ticks = axis.ticks(if marking == Marking::Values { Self::tick_counts(body)[side] } else { most_names });
        if let Some((only, _)) = axis.scale.domain().filter(|(min, max)| min == max) {
            ticks = vec![Tick { value: only, unit: 0.5, label: axis.format.value(only) }];
        }
        ticks.iter_mut().for_each(|tick| tick.unit = axis.directed(tick.unit));
        Self { title: Self::title_of(axis.data(), axis.is_log()), ticks, marking }
    }

    /// A column's name, with its time zone or the kind of its scale.
    pub fn title_of(column: &Column, is_log: bool) -> String {
        let remark = column.clock().name().or(is_log.then_some("log"));
        format!("{}{}", column.name(), remark.map(|remark| format!(" ({remark})")).unwrap_or_default())
    }

    fn has_names(&self) -> bool {
        matches!(self.marking, Marking::Categories | Marking::BarNames)
    }

    fn labels(&self) -> Vec<&str> {
        self.ticks.iter().map(|tick| tick.label.as_str()).collect()
    }
}

/// A plot area with its rulers.
pub(crate) struct Axes {
    pub area: Rect,
    x: Ruler,
    y: Ruler,
    names: Option<NameRow>,
    /// How far the area lies inside the labels.
    padding: f32,
}

impl Axes {
    pub fn new(scope: Scope, x: Ruler, mut y: Ruler) -> Self {
        let body = scope.place.body;
        if y.has_names() {
            let names = shortened_apart(&y.labels(), TICK, body.width() / 4.5);
            y.ticks.iter_mut().zip(names).for_each(|(tick, name)| tick.label = name);
        }
        let left = y.ticks.iter().map(|tick| TICK.width(&tick.label)).fold(0.0, f32::max) + 14.0;
        let width = body.width() - left - 10.0;
        let names = x.has_names().then(|| {
            let pitch = x.ticks.windows(2).map(|pair| (pair[1].unit - pair[0].unit).abs()).fold(1.0, f32::min) * width;
            let lead = body.left - scope.frame().left + left + pitch / 2.0;
            NameRow::new(&x.labels(), pitch, lead, body.height() * 0.28)
        });
        let foot = names.as_ref().map_or(20.0, |names| names.height);
        // Small multiples have their titles once, round all of them.
        let [top, bottom] = if scope.chart.is_panel() { [10.0, 6.0] } else { [30.0, 24.0] };
        Self { area: scope.inside([left, top, 10.0, foot + bottom]), x, y, names, padding: 0.0 }
    }

    /// With room round the plot, for large marks at its edges.
    #[must_use]
    pub fn padded(self, padding: f32) -> Self {
        let padding = padding.min(self.area.size().min_element() / 8.0);
        Self { area: self.area.grown(-padding, -padding), padding, ..self }
    }

    /// From the unit square, with y up.
    pub fn point(area: Rect, unit: Vec2) -> Vec2 {
        vec2(area.left + area.width() * unit.x, area.bottom - area.height() * unit.y)
    }

    /// The same for a place that may lie far outside.
    pub fn far_point(area: Rect, unit: Vec2) -> DVec2 {
        vec2(area.left, area.bottom).as_dvec2() + (area.size() * vec2(1.0, -1.0)).as_dvec2() * unit.as_dvec2()
    }

    pub fn draw(&self, scope: Scope, sheet: &mut Sheet) {
        let inks = &scope.chart.inks;
        let viewport = scope.place.viewport;
        let edge = self.area.grown(self.padding, self.padding);
        let grid = edge.grown(OVERHANG, OVERHANG);
        let mut occupied = Occupied::default();
        let mut write = |label: Label, sheet: &mut Sheet| {
            let is_clear = occupied.clearance(label.rect().grown(4.0, 0.0)) == 1.0;
            if is_clear {
                occupied.claim(label.rect(), 1.0);
                sheet.label(label);
            }
            is_clear
        };
        for tick in &self.y.ticks {
            let y = Self::point(self.area, Vec2::splat(tick.unit)).y;
            sheet.fill(viewport.rule(vec2(grid.left, y), vec2(grid.right, y), 1.0), inks.rule);
            write(Label::new(&tick.label, TICK, vec2(edge.left - 12.0, y), Align::End, inks.muted), sheet);
        }
        for (index, tick) in self.x.ticks.iter().enumerate() {
            let foot = vec2(Self::point(self.area, Vec2::splat(tick.unit)).x, edge.bottom);
            if matches!(self.x.marking, Marking::Values | Marking::Categories) {
                sheet.fill(viewport.rule(foot.with_y(grid.top), foot.with_y(grid.bottom), 1.0), inks.rule);
            }
            let has_notch = match &self.names {
                Some(names) => {
                    let labels: Vec<Label> = names.labels(index, foot, inks.text).collect();
                    let has_notch = names.is_thinned() && !labels.is_empty();
                    labels.into_iter().for_each(|label| sheet.label(label));
                    has_notch
                }
                None => {
                    let label = Label::new(&tick.label, TICK, foot + vec2(0.0, 16.0), Align::Middle, inks.muted);
                    let label = label.kept_within(scope.frame().left + 2.0, scope.frame().right - 2.0);
                    write(label, sheet) && self.x.marking == Marking::BinEdges
                }
            };
            if has_notch {
                sheet.fill(viewport.rule(foot, foot + vec2(0.0, 5.0), 1.0), inks.muted);
            }
        }
        if !scope.chart.is_panel() {
            Self::draw_titles([&self.x.title, &self.y.title], scope.place.body, inks, sheet);
        }
    }

    /// That of the level axis at the bottom right, and that of the upright one at the top left.
    pub fn draw_titles([x, y]: [&str; 2], body: Rect, inks: &Inks, sheet: &mut Sheet) {
        let titles =
            [(y, vec2(body.left, body.top + 8.0), Align::Start), (x, vec2(body.right, body.bottom - 6.0), Align::End)];
        for (title, at, align) in titles {
            sheet.label(Label::new(TITLE.shortened(title, body.width()), TITLE, at, align, inks.text));
        }
    }
}
