//! `scatter:X,Y` and `scatter:X,Y,SIZE`. It is also the board of `explore`, where an axis may have no column yet.

use glam::{Vec2, vec2};

use super::channels::Channels;
use super::figure::{Figure, Layers};
use crate::Result;
use crate::chart::{Axis, Chart, Legend, Scope, Setting, Sizes, Symbol, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Ruler};
use crate::layout::Rect;
use crate::marks::{MOST_ROWS, Piece, Rows, Viewport};
use crate::random::hash;

/// More rows than this would show the lattice of an even spread.
const MOST_EVENLY_SPREAD: usize = 10_000;

#[derive(Clone)]
pub(crate) struct Scatter {
    pub axes: [Option<Axis>; 2],
    pub sizes: Option<Sizes>,
    count: usize,
    seed: u64,
    note: Option<String>,
}

/// The radius and the opacity of so many dots in so many square points.
pub(super) fn dot_style(dots: usize, room: f32) -> (f32, f32) {
    let each = room / dots.max(1) as f32;
    // A few thousand dots must still be seen from the back of a room. Many more are small, so that they can overlap.
    let radius = (each.powf(0.25) * 0.6).max(each.min(250.0).sqrt() * 0.21);
    (radius.clamp(1.0, 6.0), (each.powf(0.2) * 0.23).clamp(0.25, 0.85))
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let mut columns = channels.columns(chart)?;
    for other in chart.measures().into_iter().chain(chart.axes.iter().map(|axis| axis.column)) {
        if columns.len() < 2 && !columns.contains(&other) {
            columns.push(other);
        }
    }
    let ([x, y] | [x, y, _]) = columns[..] else {
        return Err(channels.needs_form("two columns, and perhaps a third for size"));
    };
    let size = columns.get(2).copied().or(chart.weights.as_ref().map(|weights| weights.column));
    Ok(Box::new(Scatter { note: channels.note(&[x, y], chart), ..Scatter::new(chart, [Some(x), Some(y), size])? }))
}

impl Scatter {
    /// Of the columns for x, y and size.
    pub fn new(chart: &Chart, [x, y, size]: [Option<usize>; 3]) -> Result<Self> {
        let axis = |column: Option<usize>| column.map(|column| chart.axis_of(column)).transpose();
        Ok(Self {
            axes: [axis(x)?.map(Axis::level), axis(y)?],
            sizes: size.map(|size| Sizes::new(chart, size)).transpose()?,
            count: chart.rows(),
            seed: chart.structure.seed,
            note: None,
        })
    }

    /// Where a row lies in the unit square, with y up, unless it lacks a value or lies outside.
    #[inline]
    pub fn unit(&self, row: usize) -> Option<Vec2> {
        let along = |side: usize| match &self.axes[side] {
            Some(axis) => axis.unit(row).map(|unit| axis.directed(unit)),
            None => Some(self.scattered(row)[side]),
        };
        Some(vec2(along(0)?, along(1)?))
    }

    /// Where a row lies along an axis that has no column. Few rows follow a low-discrepancy sequence, so that none
    /// hides another. Many lie at random.
    fn scattered(&self, row: usize) -> Vec2 {
        const PLASTIC: f64 = 1.324_717_957_244_746;
        let random = |index: u64| {
            let bits = hash(self.seed, index);
            vec2(f32::from(bits as u16), f32::from((bits >> 16) as u16)) / 65536.0
        };
        let steps = (glam::dvec2(1.0 / PLASTIC, 1.0 / (PLASTIC * PLASTIC)) * row as f64).fract().as_vec2();
        let looseness = if self.count > MOST_EVENLY_SPREAD { 1.0 } else { 0.4 / (self.count as f32).sqrt() };
        0.02 + (steps + random(u64::MAX) + random(row as u64) * looseness).fract() * 0.96
    }

    /// The sizes, with the radius of the largest dot. It goes by the frame, since the body depends on its legend.
    pub fn sized(&self, chart: &Chart, viewport: Viewport) -> Option<(&Sizes, f32)> {
        let room = viewport.rect().size().element_product() * 0.75;
        let sizes = self.sizes.as_ref()?;
        Some((sizes, sizes.largest(room, chart.panel_count())))
    }

    fn guides(&self, scope: Scope) -> Axes {
        let ruler = |side: usize| {
            self.axes[side].as_ref().map_or_else(Ruler::default, |axis| Ruler::of(axis, side, scope.place.body))
        };
        let sized = self.sized(scope.chart, scope.place.viewport).filter(|_| !scope.chart.look.bare);
        Axes::new(scope, ruler(0), ruler(1)).padded(sized.map_or(0.0, |(_, largest)| largest * 0.5))
    }

    pub fn area(&self, scope: Scope) -> Rect {
        self.guides(scope).area
    }

    /// The radius of a dot that no column sizes, and the opacity of all.
    pub fn style(&self, scope: Scope) -> (f32, f32) {
        let chart = scope.chart;
        dot_style(chart.whole().rows() / chart.panel_count(), self.area(scope).size().element_product())
    }

    /// Its rows, with dots of this radius where no column sizes them.
    pub fn dots(&self, scope: Scope, radius: f32) -> Rows {
        let chart = scope.chart.clone();
        let scatter = self.clone();
        let area = self.area(scope);
        let opacity = self.style(scope).1;
        let largest = self.sized(scope.chart, scope.place.viewport).map(|(_, largest)| largest);
        Rows::single(self.count, move |row| {
            let center = Axes::point(area, scatter.unit(row)?);
            let color = chart.color_of(row);
            let sized = scatter.sizes.as_ref().zip(largest).map(|(sizes, largest)| sizes.symbol(row, largest));
            Some(match sized {
                Some(Symbol::Ring(radius)) => Piece::ring(center, radius, 1.4, color),
                Some(Symbol::Square(half)) => {
                    Piece::tile(Rect::around(center, Vec2::splat(half)), color.faded(opacity))
                }
                Some(Symbol::Dot(radius)) => Piece::dot(center, radius, color.faded(opacity.min(0.7))),
                _ => Piece::dot(center, radius, color.faded(opacity)),
            })
        })
    }

    fn placing_axes(&self) -> Vec<&Axis> {
        self.axes.iter().flatten().collect()
    }
}

impl Figure for Scatter {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.axes.iter().flatten().chain(self.sizes.as_ref().map(|sizes| &sizes.axis)).map(|axis| axis.column).collect()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        self.dots(scope, self.style(scope).0)
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let inks = &scope.chart.inks;
        layers.annotate(scope.chart, 1.0, |under, _| {
            let guides = self.guides(scope);
            if self.placing_axes().is_empty() {
                under.outlined(guides.area.grown(6.0, 6.0), 8.0, inks.background, inks.rule);
            }
            guides.draw(scope, under);
        });
    }

    fn titles(&self, _: &Chart) -> [String; 2] {
        self.axes
            .each_ref()
            .map(|axis| axis.as_ref().map(|axis| Ruler::title_of(axis.data(), axis.is_log())).unwrap_or_default())
    }

    fn legends(&self, chart: &Chart, viewport: Viewport) -> Vec<Legend> {
        let sizes = self.sized(chart, viewport).map(|(sizes, largest)| sizes.legend(chart, largest));
        chart.color_legends(chart.whole().rows() > MOST_ROWS && sizes.is_none()).into_iter().chain(sizes).collect()
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown::on(&self.placing_axes())
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        Setting::of_axes(chart, &Vec::from_iter(self.placing_axes().iter().map(|axis| axis.column)))
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let rows: Vec<u32> = (0..self.count as u32).filter(|&row| self.unit(row as usize).is_some()).collect();
        let axes = self.axes.iter().map(Option::as_ref).chain([self.sizes.as_ref().map(|sizes| &sizes.axis)]);
        let values = axes.zip(["x", "y", "size"]).filter_map(|(axis, name)| Some(axis?.values_of(name, &rows)));
        [chart.labels(&rows)].into_iter().chain(values).collect()
    }

    fn notes(&self, _: &Chart) -> Vec<String> {
        self.note.clone().into_iter().chain(self.placing_axes().into_iter().filter_map(Axis::warning)).collect()
    }
}
