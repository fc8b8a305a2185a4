//! `line:VALUE` and `line:TIME,VALUE`, with one line for each category of the colour.

use std::sync::Arc;

use glam::vec2;

use super::channels::Channels;
use super::figure::{Figure, Layers};
use crate::Result;
use crate::chart::{Axis, Chart, Legend, Scope, Series, Setting, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Ruler};
use crate::layout::Scale;
use crate::marks::{MOST_ROWS, Piece, Rows, Runs, Viewport};

struct Line {
    series: Series,
    /// The axis of time, laid level. `None` is the order of the rows.
    x: Option<Axis>,
    before: Arc<[Option<u32>]>,
    note: Option<String>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let (time, measure) = channels.series(chart, true)?;
    let series = Series::new(chart, time, measure)?;
    let x = series.time.clone().map(Axis::level);
    Ok(Box::new(Line {
        x,
        before: series.predecessors().into(),
        note: channels.note(&series.columns(), chart),
        series,
    }))
}

impl Line {
    fn axes(&self, scope: Scope) -> Axes {
        let body = scope.place.body;
        let x = self.x.as_ref().map_or_else(|| row_ruler(scope), |x| Ruler::of(x, 0, body));
        Axes::new(scope, x, Ruler::of(&self.series.value, 1, body))
    }

    fn has_too_many_points(&self) -> bool {
        self.series.points.len() > MOST_ROWS
    }
}

/// Row numbers, each in the middle of its share of the axis.
fn row_ruler(scope: Scope) -> Ruler {
    let rows = scope.chart.rows();
    let scale = Scale::Linear { min: -0.5, max: rows as f64 - 0.5 };
    let ticks = scale.ticks(&Column::numbers("", Vec::new()), Ruler::tick_counts(scope.place.body)[0].min(rows));
    Ruler { title: "Row".into(), ticks, ..Ruler::default() }
}

impl Figure for Line {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.series.columns()
    }

    /// A row is its point. The first row of a point also has the segment that leads to it.
    fn rows(&mut self, scope: Scope) -> Rows {
        let chart = scope.chart.clone();
        let x = self.x.clone();
        let y = self.series.value.clone();
        let before = self.before.clone();
        let area = self.axes(scope).area;
        let crowding = self.series.points.len() as f32 / area.width();
        let width = (1.8 - 0.4 * crowding).max(0.8);
        let opacity = (3.0 / crowding).clamp(0.4, 1.0);
        let rows = Rows::new(chart.rows(), 2, chart.rows() as f32 / MOST_ROWS as f32, move |row, part| {
            let point = |row: usize| {
                let across = x.as_ref().map_or(Some(chart.order(row)), |x| Some(x.directed(x.extended_unit(row)?)))?;
                Some(Axes::far_point(area, vec2(across, y.directed(y.extended_unit(row)?))))
            };
            let here = point(row)?;
            let last = before[row].filter(|_| part == 0).and_then(|last| point(last as usize)).unwrap_or(here);
            let [from, to] = area.grown(0.01, 0.01).clip(last, here)?;
            let color = chart.color_of(row);
            Some(match part {
                0 => Piece::segment(from, to, width, color.faded(opacity)),
                _ if crowding < 0.1 => Piece::dot(to, 3.2, color),
                _ => Piece::dot(to, width / 2.0, color.faded(opacity)),
            })
        });
        let is_aggregated = self.series.points.len() < rows.count && !self.has_too_many_points();
        let blocks =
            is_aggregated.then(|| Runs::still(self.series.points.iter().flat_map(|&row| rows.of(row as usize))));
        rows.with_blocks(blocks)
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        layers.annotate(scope.chart, 1.0, |under, _| self.axes(scope).draw(scope, under));
    }

    fn titles(&self, _: &Chart) -> [String; 2] {
        let title = |axis: &Axis| Ruler::title_of(axis.data(), axis.is_log());
        [self.x.as_ref().map_or("Row".into(), title), title(&self.series.value)]
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        chart.color_legends(self.has_too_many_points())
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        self.series.unshown()
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        self.series.heeds(chart)
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        self.series.values(chart)
    }

    fn notes(&self, _: &Chart) -> Vec<String> {
        self.note.clone().into_iter().chain(self.series.axes().into_iter().filter_map(Axis::warning)).collect()
    }
}
