//! The two axes of an ordinary chart.

use glam::{DVec2, Vec2, vec2};

use super::grid::{Grid, Side, Stretch, TickMark};
use super::names::{NameRow, shortened_apart, wrapped_apart};
use crate::chart::{Axis, Chart, Scope};
use crate::data::Column;
use crate::layout::{Rect, Tick};
use crate::marks::{Align, Font, Label, Occupied};
use crate::spec::Furniture;

pub(crate) const TICK: Font = Font::regular(11.5);
pub(crate) const TITLE: Font = Font::bold(12.5);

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
    /// Of horizontal bars that pass each other: in this font, with so much room whatever they are just now, and on at
    /// most so many lines.
    Runners(Font, f32, usize),
}

/// One axis's title and ticks. Where labels would overlap, the earlier ticks keep theirs.
#[derive(Default)]
pub(crate) struct Ruler {
    pub title: String,
    pub ticks: Vec<Tick>,
    pub marking: Marking,
    pub stretch: Option<Stretch>,
    /// The column that it is in the units of, where its title is that of a mean or the like.
    pub measures: Option<String>,
    /// Whether its names are those of numbers or times, which its ticks then have as their values.
    pub names_values: bool,
    /// Of the ticks, if any is not wholly there.
    pub opacities: Vec<f32>,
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
        let stretch = Stretch::new(&axis.scale, axis.data(), [0.0, 1.0], axis.is_flipped);
        Self { title: Self::axis_title(axis), ticks, marking, stretch, ..Self::default() }
    }

    pub fn axis_title(axis: &Axis) -> String {
        Self::title_of(axis.data(), axis.is_log())
    }

    /// A column's name, with its time zone or the kind of its scale.
    pub fn title_of(column: &Column, is_log: bool) -> String {
        let remark = column.clock().name().or(is_log.then_some("log"));
        format!("{}{}", column.name(), remark.map(|remark| format!(" ({remark})")).unwrap_or_default())
    }

    fn has_names(&self) -> bool {
        matches!(self.marking, Marking::Categories | Marking::BarNames | Marking::Runners(..))
    }

    /// Writes its ticks as the look asks, and gives their labels as they were.
    fn reword(&mut self, chart: &Chart) -> Vec<String> {
        let names = self.ticks.iter().map(|tick| tick.label.clone()).collect();
        let notation = chart.words.notation(&self.title);
        if self.names_marks() && chart.look.hides(Furniture::Names) {
            self.ticks.iter_mut().for_each(|tick| tick.label.clear());
        } else if self.names_values {
            self.ticks.iter_mut().for_each(|tick| tick.label = notation.write(tick.value, || tick.label.clone()));
        } else if !self.has_names() {
            let is_open_end = |tick: &&mut Tick| tick.label.starts_with(['<', '≤', '≥', '=']);
            let (open, others): (Vec<_>, Vec<_>) = self.ticks.iter_mut().partition(is_open_end);
            notation.relabel(others.into_iter().filter(|tick| tick.label != "missing"));
            for tick in open {
                let (sign, edge) = tick.label.split_once(' ').unwrap_or_default();
                tick.label = format!("{sign} {}", notation.write_exactly(tick.value, || edge.into()));
            }
        }
        names
    }

    fn names_marks(&self) -> bool {
        matches!(self.marking, Marking::BarNames | Marking::Runners(..))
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
    /// The labels of each axis before they were reworded and shortened.
    keys: [Vec<String>; 2],
    /// The y of the rule that vertical bars stand on.
    pub baseline: Option<f32>,
}

impl Axes {
    pub fn new(scope: Scope, mut x: Ruler, mut y: Ruler) -> Self {
        let body = scope.place.body;
        let keys = [x.reword(scope.chart), y.reword(scope.chart)];
        if y.has_names() {
            let names = match y.marking {
                Marking::Runners(font, room, 1) => shortened_apart(&y.labels(), font, room),
                Marking::Runners(font, room, lines) => wrapped_apart(&y.labels(), font, room, lines),
                _ => shortened_apart(&y.labels(), TICK, body.width() / 4.5),
            };
            y.ticks.iter_mut().zip(names).for_each(|(tick, name)| tick.label = name);
        }
        let widest = || y.ticks.iter().map(|tick| TICK.width(&tick.label)).fold(0.0, f32::max);
        let left = 14.0 + if let Marking::Runners(_, room, _) = y.marking { room } else { widest() };
        let width = body.width() - left - 10.0;
        let names = x.has_names().then(|| {
            let pitch = x.ticks.windows(2).map(|pair| (pair[1].unit - pair[0].unit).abs()).fold(1.0, f32::min) * width;
            let lead = body.left - scope.frame().left + left + pitch / 2.0;
            NameRow::new(&x.labels(), pitch, lead, body.height() * 0.28, scope.place.viewport)
        });
        let foot = names.as_ref().map_or(20.0, |names| names.height);
        // Small multiples have their titles once, round all of them.
        let has_title = |ruler: &Ruler| {
            !scope.chart.is_panel() && (ruler.title.is_empty() || !scope.chart.words.name(&ruler.title).is_empty())
        };
        let [top, bottom] = [if has_title(&y) { 30.0 } else { 10.0 }, if has_title(&x) { 24.0 } else { 6.0 }];
        let area = scope.inside([left, top, 10.0, foot + bottom]);
        Self { area, x, y, names, padding: 0.0, keys, baseline: None }
    }

    /// With room round the plot, for large marks at its edges.
    #[must_use]
    pub fn padded(self, padding: f32) -> Self {
        let padding = padding.min(self.area.size().min_element() / 8.0);
        Self { area: self.area.grown(-padding, -padding), padding, ..self }
    }

    /// With so much more room on the right.
    #[must_use]
    pub fn narrowed(self, by: f32) -> Self {
        Self { area: Rect { right: self.area.right - by.min(self.area.width() / 3.0), ..self.area }, ..self }
    }

    /// With the largest plot that is so many times as wide as it is high.
    #[must_use]
    pub fn with_aspect(self, aspect: f32) -> Self {
        let height = self.area.height().min(self.area.width() / aspect);
        Self { area: Rect::around(self.area.center(), vec2(height * aspect, height) / 2.0), ..self }
    }

    /// From the unit square, with y up.
    pub fn point(area: Rect, unit: Vec2) -> Vec2 {
        vec2(area.left + area.width() * unit.x, area.bottom - area.height() * unit.y)
    }

    /// The same for a place that may lie far outside.
    pub fn far_point(area: Rect, unit: Vec2) -> DVec2 {
        vec2(area.left, area.bottom).as_dvec2() + (area.size() * vec2(1.0, -1.0)).as_dvec2() * unit.as_dvec2()
    }

    pub fn grid(&self, scope: Scope) -> Grid {
        let inks = &scope.chart.inks;
        let edge = self.area.grown(self.padding, self.padding);
        let mut occupied = Occupied::default();
        let mut if_clear = |label: Label| {
            let is_clear = occupied.clearance(label.rect().grown(4.0, 0.0)) == 1.0;
            occupied.claim(label.rect(), is_clear.into());
            Vec::from_iter(is_clear.then_some(label))
        };
        let titles = Self::titles([&self.x.title, &self.y.title], scope.place.body, scope.chart);
        let [y, x] = [(1, &self.y), (0, &self.x)].map(|(side, ruler)| {
            let along = |unit: f32| Self::point(self.area, Vec2::splat(unit))[side];
            let mark = |(index, tick): (usize, &Tick)| {
                let at = along(tick.unit);
                let foot = [vec2(at, edge.bottom), vec2(edge.left, at)][side];
                let beside = |font, ink| Label::new(&tick.label, font, foot - vec2(12.0, 0.0), Align::End, ink);
                let mut labels = match (side, ruler.marking, &self.names) {
                    (1, Marking::Runners(font, ..), _) => {
                        let middle = (tick.label.lines().count() as f32 - 1.0) / 2.0;
                        let line = |(index, text): (usize, &str)| {
                            let at = foot + vec2(-12.0, (index as f32 - middle) * font.size * 1.12);
                            Label::new(text, font, at, Align::End, inks.text)
                        };
                        tick.label.lines().enumerate().map(line).collect()
                    }
                    (1, marking, _) => {
                        if_clear(beside(TICK, if marking == Marking::BarNames { inks.text } else { inks.muted }))
                    }
                    (_, _, Some(names)) => names.labels(index, foot, inks.text).collect(),
                    _ => {
                        let label = Label::new(&tick.label, TICK, foot + vec2(0.0, 16.0), Align::Middle, inks.muted);
                        if_clear(label.kept_within(scope.frame().left + 2.0, scope.frame().right - 2.0))
                    }
                };
                labels.iter_mut().for_each(|label| label.anchor -= foot);
                let is_thinned = side == 0 && self.names.as_ref().is_some_and(NameRow::is_thinned);
                TickMark {
                    value: if ruler.has_names() { 0.0 } else { tick.value },
                    name: self.keys[side][index].clone(),
                    at,
                    has_line: matches!(ruler.marking, Marking::Values | Marking::Categories)
                        && !scope.chart.look.hides(Furniture::Grid),
                    has_notch: !labels.is_empty() && (is_thinned || ruler.marking == Marking::BinEdges),
                    labels,
                    opacity: ruler.opacities.get(index).copied().unwrap_or(1.0),
                }
            };
            let mut stretch = ruler.stretch.clone();
            stretch.iter_mut().for_each(|stretch| stretch.ends = stretch.ends.map(along));
            Side {
                name: ruler.measures.clone().unwrap_or_else(|| ruler.title.trim_end_matches(" (log)").into()),
                titles: Vec::from_iter((!scope.chart.is_panel()).then(|| titles[side].clone())),
                ticks: ruler.ticks.iter().enumerate().map(mark).collect(),
                stretch,
                has_names: ruler.has_names(),
                is_apart: false,
                references: Vec::new(),
            }
        });
        let baseline = self.baseline.map(|y| (y, 1.0));
        Grid {
            sides: [x, y],
            edge,
            clip: scope.frame(),
            opacity: 1.0,
            panel: scope.chart.panel_member(),
            baseline,
            curves: Vec::new(),
        }
    }

    /// That of the level axis at the bottom right, and that of the upright one at the top left.
    pub fn titles([x, y]: [&str; 2], body: Rect, chart: &Chart) -> [Label; 2] {
        let ([x, y], inks) = ([x, y].map(|title| chart.words.name(title)), &chart.inks);
        [(x, vec2(body.right, body.bottom - 6.0), Align::End), (y, vec2(body.left, body.top + 8.0), Align::Start)]
            .map(|(title, at, align)| Label::new(TITLE.shortened(&title, body.width()), TITLE, at, align, inks.text))
    }
}
