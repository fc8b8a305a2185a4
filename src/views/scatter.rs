//! `scatter:X,Y` and `scatter:X,Y,SIZE`. It is also the board of `explore`, where an axis may have no column yet.

use glam::{Affine2, Vec2, vec2};

use super::channels::Channels;
use super::clusters::Clusters;
use super::dots::{self, dot_style};
use super::figure::{AxisLine, Description, Figure, Interaction};
use super::layers::Layers;
use crate::Result;
use crate::chart::{Axis, Chart, Legend, Playing, Scope, Setting, Sizes, Trends, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Ruler};
use crate::layout::Rect;
use crate::marks::{Lattice, MOST_ROWS, Rows, Viewport};
use crate::message::Message;
use crate::random::hash;
use crate::spec::{ChartSpec, Look};

/// More rows than this would show the lattice of an even spread.
const MOST_EVENLY_SPREAD: usize = 10_000;

#[derive(Clone)]
pub(crate) struct Scatter {
    pub axes: [Option<Axis>; 2],
    pub sizes: Option<Sizes>,
    count: usize,
    seed: u64,
    note: Option<Message>,
    clusters: Clusters,
    trends: Trends,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let mut columns = channels.columns(chart)?;
    let measures = if columns.len() < 2 { chart.measures() } else { Vec::new() };
    for other in measures.into_iter().chain(chart.axes.iter().map(|axis| axis.column)) {
        if columns.len() < 2 && !columns.contains(&other) {
            columns.push(other);
        }
    }
    let ([x, y] | [x, y, _]) = columns[..] else {
        return Err(channels.needs_form("two columns, and perhaps a third for size"));
    };
    let size = columns.get(2).copied().or(chart.weight_as_size());
    let scatter = Scatter::new(chart, [Some(x), Some(y), size])?;
    let clusters = Clusters::find(chart, |row| scatter.unit(row));
    Ok(Box::new(Scatter { note: channels.note(&[x, y], chart), clusters, ..scatter }))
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
            clusters: Clusters::default(),
            trends: Trends::default(),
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

    /// The sizes, with the radius of the largest dot.
    pub fn sized(&self, chart: &Chart, viewport: Viewport) -> Option<(&Sizes, f32)> {
        self.sizes.as_ref().map(|sizes| (sizes, dots::largest(sizes, chart, viewport)))
    }

    fn guides(&self, scope: Scope) -> Axes {
        let ruler = |side: usize| {
            self.axes[side].as_ref().map_or_else(Ruler::default, |axis| Ruler::of(axis, side, scope.place.body))
        };
        let sized = self.sized(scope.chart, scope.place.viewport).filter(|_| !scope.chart.look.bare);
        let axes = Axes::new(scope, ruler(0), ruler(1)).padded(sized.map_or(0.0, |(_, largest)| largest * 0.5));
        match self.aspect().filter(|_| scope.chart.look.equal_aspect) {
            Some(aspect) => axes.with_aspect(aspect),
            None => axes,
        }
    }

    fn both_axes(&self) -> Option<[&Axis; 2]> {
        Some([self.axes[0].as_ref()?, self.axes[1].as_ref()?])
    }

    /// How many times as wide as high its plot is where a unit has one length, if its axes have like units.
    fn aspect(&self) -> Option<f32> {
        let [x, y] =
            self.both_axes().filter(|[x, y]| x.is_log() == y.is_log() && x.data().kind() == y.data().kind())?;
        let span = |axis: &Axis| {
            axis.scale.domain().map(|(min, max)| if axis.is_log() { (max / min).ln() } else { max - min })
        };
        Some((span(x)? / span(y)?) as f32).filter(|aspect| aspect.is_normal())
    }

    fn area(&self, scope: Scope) -> Rect {
        self.guides(scope).area
    }

    /// The radius of a dot that no column sizes, and the opacity of all.
    pub fn style(&self, scope: Scope) -> (f32, f32) {
        dot_style(scope.chart, self.area(scope).size().element_product())
    }

    fn placing_axes(&self) -> Vec<&Axis> {
        self.axes.iter().flatten().collect()
    }
}

impl Figure for Scatter {
    fn rows(&mut self, scope: Scope) -> Rows {
        let area = self.area(scope);
        let mut scatter = self.clone();
        if scope.chart.rows_on_show() > MOST_ROWS && scope.chart.cells().is_none() {
            scatter.axes = [0, 1].map(|side| Some(self.axes[side].clone()?.dithered(area.size()[side], scope.chart)));
        }
        let axes = scatter.axes.clone();
        let center = move |row| Some(Axes::point(area, scatter.unit(row)?));
        let mut rows = dots::dots(scope, self.sizes.as_ref(), self.style(scope), center);
        if let ([Some(x), Some(y)], None, None) = (&axes, &self.sizes, scope.chart.cells()) {
            let [start, end] = [0.0, 1.0].map(|unit| Axes::point(area, vec2(x.directed(unit), y.directed(unit))));
            let placement = Affine2::from_scale_angle_translation(end - start, 0.0, start);
            rows.lattice = Some(Lattice { places: [x.places.clone(), y.places.clone()], placement });
        }
        rows
    }

    fn axis_lines(&mut self, scope: Scope) -> Vec<AxisLine> {
        let area = self.area(scope);
        let line = |(axis, along): (&Option<Axis>, Vec2)| {
            let axis = axis.clone()?;
            let ends = [0.0, 1.0].map(|unit| Axes::point(area, along * axis.directed(unit)));
            Some(AxisLine { axis, ends, title: ends[1] })
        };
        self.axes.iter().zip(Vec2::AXES).filter_map(line).collect()
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let inks = &scope.chart.inks;
        let guides = self.guides(scope);
        let chart = scope.chart;
        layers.add_axes(&guides, scope, 1.0);
        layers.add_labels(chart, || self.clusters.labels(chart, guides.area));
        if let Some(axes) = self.both_axes() {
            layers.add_trends(&self.trends.of(chart, axes, 0..self.count), axes, guides.area, chart);
        }
        if dots::can_have_icons(chart) {
            dots::draw_icons(&self.rows(scope), chart, layers);
        }
        if self.placing_axes().is_empty() {
            let board = guides.area.grown(6.0, 6.0);
            layers.annotate(scope.chart, 1.0, |under, _| under.outlined(board, 8.0, inks.background, inks.rule));
        }
    }
}

impl Description for Scatter {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.axes.iter().flatten().chain(self.sizes.as_ref().map(|sizes| &sizes.axis)).map(|axis| axis.column).collect()
    }

    fn playing(&self, _: &Chart) -> Playing {
        Playing::Placed { columns: self.placing_axes().iter().map(|axis| axis.column).collect(), longitude: None }
    }

    fn has_room_for_clock(&self, chart: &Chart) -> bool {
        chart.rows_on_show() <= 1000
    }

    fn titles(&self, _: &Chart) -> [String; 2] {
        self.axes.each_ref().map(|axis| axis.as_ref().map(Ruler::axis_title).unwrap_or_default())
    }

    fn legends(&self, chart: &Chart, viewport: Viewport) -> Vec<Legend> {
        let mut legends = dots::legends(self.sizes.as_ref(), chart, viewport);
        legends.retain(|legend| !(self.clusters.are_named() && matches!(legend, Legend::Swatches { .. })));
        legends
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown::on(&self.placing_axes())
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let mut heeded = Setting::of_axes(chart, &Vec::from_iter(self.placing_axes().iter().map(|axis| axis.column)));
        heeded.extend(dots::heeds());
        heeded.extend(dots::can_have_icons(chart).then_some(Look::icons));
        heeded.extend(self.aspect().map(|_| Look::equal_aspect));
        heeded.extend(self.both_axes().is_some_and(Trends::suit).then_some(ChartSpec::trend));
        heeded
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let rows: Vec<u32> = (0..self.count as u32).filter(|&row| self.unit(row as usize).is_some()).collect();
        let axes = self.axes.iter().map(Option::as_ref).chain([self.sizes.as_ref().map(|sizes| &sizes.axis)]);
        let values = axes.zip(["x", "y", "size"]).filter_map(|(axis, name)| Some(axis?.values_of(name, &rows)));
        [chart.labels(&rows)].into_iter().chain(values).chain(chart.row_details(&rows)).collect()
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.clone().into_iter().chain(self.placing_axes().into_iter().filter_map(Axis::warning)).collect()
    }
}

impl Interaction for Scatter {
    fn plots(&mut self, scope: Scope) -> Vec<Rect> {
        vec![self.area(scope)]
    }
}
