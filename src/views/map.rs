//! `map:LONGITUDE,LATITUDE` and `map:LONGITUDE,LATITUDE,SIZE`: dots over the land.

use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;

use super::atlas::{Atlas, position};
use super::channels::Channels;
use super::dots::{self, dot_style};
use super::figure::{Description, Figure, Interaction};
use super::layers::Layers;
use crate::Result;
use crate::chart::{Axis, Chart, Legend, Playing, Scope, Setting, Sizes, Unshown};
use crate::data::{Column, ColumnKind};
use crate::layout::Rect;
use crate::marks::{Marks, Rows, Shared, Viewport};
use crate::message::Message;
use crate::spec::{Anchor, ChartSpec, Look};

const NAMES: [&[&str]; 2] = [&["longitude", "lon", "lng", "long"], &["latitude", "lat"]];

struct Map {
    /// Of longitude and of latitude.
    axes: [Axis; 2],
    sizes: Option<Sizes>,
    atlas: Arc<Atlas>,
    /// Each row's place within the bounds, from 0 to 1, or NaN.
    units: Shared<Vec2>,
    note: Option<Message>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let refusal = || channels.needs_form("a column of longitudes and one of latitudes, and perhaps a third for size");
    let named = |names: &[&str]| {
        let has_name = |column: &Column| {
            column.name().split(|c: char| !c.is_alphabetic()).any(|word| names.contains(&&*word.to_lowercase()))
        };
        chart.table.own_columns().iter().position(|column| column.kind() == ColumnKind::Number && has_name(column))
    };
    let usual = || NAMES.into_iter().filter_map(named).collect();
    let columns = if channels.names.is_empty() { usual() } else { channels.columns(chart)? };
    let ([x, y] | [x, y, _]) = columns[..] else { return Err(refusal()) };
    if [x, y].iter().any(|&own| chart.column_at(own).kind() != ColumnKind::Number) {
        return Err(refusal());
    }
    let axes = [chart.axis_of(x)?, chart.axis_of(y)?];
    let atlas = chart.across_parts(|whole, _| Atlas::new(whole, &[whole.axis_of(x)?, whole.axis_of(y)?]))?;
    let unit = |row| position(&axes, row).and_then(|at| atlas.unit(at)).unwrap_or(Vec2::NAN);
    let units = (0..chart.rows()).into_par_iter().with_min_len(1 << 12).map(unit).collect::<Vec<_>>().into();
    let size = columns.get(2).copied().or(chart.weight_as_size());
    let sizes = size.map(|size| Sizes::new(chart, size)).transpose()?;
    Ok(Box::new(Map { axes, sizes, atlas, units, note: channels.note(&[x, y], chart) }))
}

impl Map {
    /// Where the bounds lie. A bare frame with both domains ends exactly at them.
    fn fitted(&self, scope: Scope) -> Rect {
        let chart = scope.chart;
        if chart.look.bare && self.axes.iter().all(|axis| chart.scaling(axis.column).domain.is_some()) {
            return scope.place.body;
        }
        let largest = self.sizes.as_ref().map_or(0.0, |sizes| dots::largest(sizes, chart, scope.place.viewport));
        let room = (scope.place.body.size() - 16.0 - largest).max(Vec2::ONE).as_dvec2();
        let size = self.atlas.bounds[1] - self.atlas.bounds[0];
        Rect::around(scope.place.body.center(), (size * (room / size).min_element() / 2.0).as_vec2())
    }
}

fn point(fitted: Rect, unit: Vec2) -> Option<Vec2> {
    unit.is_finite().then(|| fitted.center() + (unit - 0.5) * fitted.size())
}

impl Figure for Map {
    fn rows(&mut self, scope: Scope) -> Rows {
        let (chart, fitted, units) = (scope.chart, self.fitted(scope), self.units.clone());
        // Places crowd together, and leave most of a map empty.
        let style = dot_style(chart, fitted.size().element_product().max(1e4) / 3.0);
        dots::dots(scope, self.sizes.as_ref(), (style.0, style.1.max(0.5)), move |row| point(fitted, units[row]))
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let Scope { chart, place } = scope;
        let room = place.body.intersection(&place.viewport.rect());
        let backdrop = || self.atlas.backdrop(room, self.fitted(scope), &chart.inks, place.viewport);
        if let Some(backdrop) = (!chart.look.bare).then(backdrop).flatten() {
            layers.ground.push(scope.frame(), Marks::Backdrop(backdrop));
        }
        if dots::can_have_icons(chart) {
            dots::draw_icons(&self.rows(scope), chart, layers);
        }
    }
}

impl Description for Map {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.axes.iter().chain(self.sizes.as_ref().map(|sizes| &sizes.axis)).map(|axis| axis.column).collect()
    }

    fn legends(&self, chart: &Chart, viewport: Viewport) -> Vec<Legend> {
        dots::legends(self.sizes.as_ref(), chart, viewport)
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        let missing = Unshown::on(&self.axes.each_ref()).missing;
        Unshown { missing, outside: self.units.iter().filter(|unit| unit.is_nan()).count() - missing }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let of_axes = Setting::of_axes(chart, &self.axes.each_ref().map(|axis| axis.column)).into_iter();
        let heeded = of_axes.filter(|own| own.is(&ChartSpec::domains) || own.is(&ChartSpec::trim));
        let of_look = dots::heeds().into_iter().chain(dots::can_have_icons(chart).then_some(Look::icons));
        let layer = chart.settings.regions.as_ref().map(|_| ChartSpec::layer);
        heeded.chain([ChartSpec::regions, ChartSpec::projection]).chain(layer).chain(of_look).collect()
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let rows: Vec<u32> = (0..self.units.len() as u32).filter(|&row| self.units[row as usize].is_finite()).collect();
        let axes = self.axes.iter().chain(self.sizes.as_ref().map(|sizes| &sizes.axis));
        let values = axes.zip(["x", "y", "size"]).map(|(axis, name)| axis.values_of(name, &rows));
        [chart.labels(&rows)].into_iter().chain(values).chain(chart.row_details(&rows)).collect()
    }

    fn playing(&self, _: &Chart) -> Playing {
        let columns = self.axes.each_ref().map(|axis| axis.column);
        Playing::Placed { columns: columns.into(), longitude: self.atlas.is_round().then_some(columns[0]) }
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.iter().cloned().collect()
    }
}

impl Interaction for Map {
    fn locate(&mut self, anchor: &Anchor, scope: Scope) -> Option<Vec2> {
        let Anchor::Place([x, y]) = anchor else { return None };
        let unit = self.atlas.unit([x.parse().ok()?, y.parse().ok()?])?;
        point(self.fitted(scope), unit).filter(|&at| scope.place.body.contains(at))
    }
}
