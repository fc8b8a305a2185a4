//! A scatterplot matrix folds into a hyperbox, one dimension at a time (Ruchikachorn and Mueller, 2015, section 3.3).

mod dense;
mod geometry;
mod tally;

use std::f32::consts::FRAC_PI_2;

use glam::{Affine2, Vec2, vec2};

use self::dense::Merging;
use self::geometry::{Dimension, Edge, Geometry, turned_to};
use super::by_column::{Poser, Schedule};
use super::channels::Channels;
use super::dots::dot_style;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use crate::chart::{Axis, Chart, Legend, Place, Scope, Setting, Sketching, Unshown};
use crate::guides::{Tooltip, shortened_apart};
use crate::interact::{Motion, Pointers};
use crate::layout::{Rect, least_by};
use crate::marks::{
    Align, DotDensity, Font, Frame, Label, Marks, Move, Occupied, Overlay, Piece, Pieces, Rows, Runs, ShapeState,
    Sheet, Viewport,
};
use crate::message::Message;
use crate::spec::{ChartSpec, Timing, within};
use crate::stage::{Controls, Cursor, Input, Memo, Reaction, choose};
use crate::timing::{ease, stage};
use crate::{Error, Result};

/// More dimensions than this leave each facet too small to read, unless they are asked for.
const USUAL_MOST: usize = 7;
const MOST: usize = 20;
const MOST_DOTS: usize = 120_000;
const NAME: Font = Font::bold(12.0);
const RANGE: Font = Font::regular(11.0);
/// Dots keep this share of a facet's side clear of its edges.
const INSET: f32 = 0.06;

/// An axis that is being dragged, as it was at the press.
#[derive(Clone)]
struct Grip {
    edge: Edge,
    at: Vec2,
    scale: Vec2,
    dimensions: Vec<Dimension>,
}

struct Facets {
    note: Option<Message>,
    axes: Vec<Axis>,
    poser: Poser,
    grips: Pointers<Grip>,
    /// By the chart's revision, the facet, and the bits of the dots' radius.
    dots: Memo<(u64, [usize; 2], u32), Runs<Move>>,
    /// Of every facet, by the chart's revision and the cells to a side.
    merged: Latest<(u64, usize), Vec<DotDensity>>,
}

/// From the unit square of two axes' places to where their dots go.
fn placement(geometry: &Geometry, axes: &[Axis], pair: [usize; 2]) -> Affine2 {
    let [start, end] =
        [0.0, 1.0].map(|unit| Vec2::from(pair.map(|index| INSET + (1.0 - 2.0 * INSET) * axes[index].directed(unit))));
    geometry.facet(pair) * Affine2::from_scale_angle_translation(end - start, 0.0, start)
}

/// Dots fade with a facet that is being closed up.
fn shown(geometry: &Geometry, pair: [usize; 2]) -> f32 {
    let sides = geometry.facet(pair).matrix2;
    stage(sides.x_axis.length().min(sides.y_axis.length()), 0.5, 6.0)
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    chart.check_axes()?;
    let mut axes = chart.axes.clone();
    if channels.names.is_empty() {
        if axes.iter().filter(|axis| axis.scale.domain().is_some()).count() >= 3 {
            axes.retain(|axis| axis.scale.domain().is_some());
        }
        axes.truncate(USUAL_MOST);
    }
    if !(2..=MOST).contains(&axes.len()) {
        return Err(channels.needs(&format!("from 2 to {MOST} columns")));
    }
    let note = channels.note(&Vec::from_iter(axes.iter().map(|axis| axis.column)), chart);
    let (poser, grips) = (Poser::default(), Pointers::default());
    Ok(Box::new(Facets { note, axes, poser, grips, dots: Memo::default(), merged: Latest::default() }))
}

impl Facets {
    fn schedule(&self, chart: &Chart, timing: Timing) -> Schedule {
        Schedule { order: self.columns(chart), squeezes: false, spreads: false, ..Schedule::new(chart, timing) }
    }

    fn dimensions(&self, Scope { chart, place }: Scope) -> Vec<Dimension> {
        let (pose, mut least) = (self.poser.pose(&self.schedule(chart, place.timing), place.blend), 0.0_f32);
        let dimension = |(index, axis): (usize, &Axis)| {
            let (name, even) =
                (chart.column(axis).name(), FRAC_PI_2 * (index as f32 + 0.25) / (self.axes.len() as f32 - 0.5));
            // Angles that were set for another order of the columns must not cross.
            least = least.max(chart.settings.angles.get(name).map_or(even, |degrees| degrees.to_radians() as f32));
            let length = chart.settings.lengths.get(name).map_or(1.0, |&length| length as f32);
            Dimension { length, angle: least, turned: ease(pose.columns[axis.column]) }
        };
        self.axes.iter().enumerate().map(dimension).collect()
    }

    fn names<'a>(&self, chart: &'a Chart) -> Vec<&'a str> {
        self.axes.iter().map(|axis| chart.column(axis).name()).collect()
    }

    fn gutter(&self, scope: Scope) -> f32 {
        let widest = self.axes.iter().map(|axis| NAME.width(scope.chart.name_of_axis(axis))).fold(50.0, f32::max);
        widest.min(scope.place.body.width() / 7.0)
    }

    fn geometry(&self, scope: Scope) -> Geometry {
        let gutter = self.gutter(scope);
        Geometry::new(&self.dimensions(scope), scope.inside([gutter + 10.0, 36.0, gutter * 0.6, 14.0]))
    }

    fn is_dense(&self, chart: &Chart) -> bool {
        self.crowding(chart) > 1.0
    }

    fn crowding(&self, chart: &Chart) -> f32 {
        let crowding = (chart.rows_on_show() * self.axes.len() * (self.axes.len() - 1) / 2) as f32 / MOST_DOTS as f32;
        if chart.weights.is_some() && crowding > 1.0 { f32::INFINITY } else { crowding }
    }

    fn draw_dense(&mut self, scope: Scope, geometry: &Geometry, frame: &mut Frame) {
        let chart = scope.chart;
        let body = scope.place.body;
        let axes = &self.axes;
        let merging = Merging::new(chart, body.size().min_element() / (axes.len() - 1) as f32);
        let pairs: Vec<[usize; 2]> = geometry.pairs().collect();
        let merged = self.merged.get((chart.revision, merging.side), || merging.dots(axes, &pairs));
        let open = merged.into_iter().zip(pairs).filter(|&(_, pair)| shown(geometry, pair) > 0.0);
        let densities = open.map(|(dots, pair)| DotDensity { placement: placement(geometry, axes, pair), ..dots });
        let (radius, color) = self.style(scope);
        let depth = -(1.0 - color(0).opacity()).ln() * Piece::dot(Vec2::ZERO, radius, color(0)).area() / 4.0;
        let overlay = Overlay::new(self.crowding(chart), chart.inks.text, depth);
        frame.push(body, Marks::Splat(merging.splat(densities.collect(), body, overlay)));
    }

    /// The radius and the colour of each row's dot.
    fn style(&self, scope: Scope) -> (f32, impl Fn(usize) -> crate::Color + use<>) {
        let (chart, sides) = (scope.chart.clone(), (self.axes.len() - 1) as f32);
        let (radius, opacity) = dot_style(&chart, scope.place.body.size().element_product() / (sides * sides));
        // The axes have the palette's colours, so rows that no column colours are in the colour of text.
        let color = move |row: usize| {
            if chart.coloring.is_plain() && chart.is_selected(row) { chart.inks.text } else { chart.color_of(row) }
                .faded(opacity)
        };
        (radius * 0.85, color)
    }

    fn highlighted(&self, chart: &Chart) -> Option<[usize; 2]> {
        let index = |name: &String| self.axes.iter().position(|axis| chart.column(axis).name() == name);
        let [a, b] = chart.settings.facet.as_ref()?.each_ref().map(index);
        Some([a?.min(b?), a?.max(b?)]).filter(|[a, b]| a != b)
    }

    fn draw_axes(&self, scope: Scope, geometry: &Geometry, under: &mut Sheet, over: &mut Sheet) {
        let (chart, frame, mut occupied) = (scope.chart, scope.frame(), Occupied::default());
        let names = Vec::from_iter(self.axes.iter().map(|axis| chart.name_of_axis(axis)));
        for edge in geometry.edges() {
            let axis = &self.axes[edge.dimension];
            let color = chart.inks.categories[edge.dimension % chart.inks.categories.len()];
            let direction = edge.arm.normalize();
            let (largest_tip, width) = if edge.is_outer { (5.5, 2.0) } else { (4.0, 1.2) };
            let size = (edge.arm.length() / 12.0).min(largest_tip);
            under.shape(ShapeState::line(edge.start, edge.start + edge.arm - direction * size, width, color));
            let (tip, pointing) =
                if axis.is_flipped { (edge.start, -direction) } else { (edge.start + edge.arm, direction) };
            over.arrowhead(tip - pointing * size, vec2(size, size * 0.7), pointing.to_angle(), color);
            if !edge.is_outer {
                continue;
            }
            let brief = |value: f64| chart.written(axis, value, axis.format.brief(value));
            let range = axis.scale.domain().map(|(min, max)| format!("{} to {}", brief(min), brief(max)));
            let lean = stage(direction.to_angle(), 0.0, 0.35);
            let room =
                if edge.is_level { (edge.arm.x - 4.0).max(self.gutter(scope) * lean) } else { self.gutter(scope) };
            let range = range.filter(|range| RANGE.width(range) <= room + 8.0).unwrap_or_default();
            let name = shortened_apart(&names, NAME, room).swap_remove(edge.dimension);
            let lines = [(name, NAME, color.mix(chart.inks.text, 0.25)), (range, RANGE, chart.inks.muted)];
            for (line, (text, font, ink)) in lines.into_iter().enumerate() {
                // A name moves aside as its axis leans, to stay outside the box.
                let half = font.width(&text) / 2.0;
                let above = vec2(lean * (half + 4.0), -25.0);
                let offset = if edge.is_level { above } else { vec2(-half - 9.0, -6.0 + 14.0 * direction.x) };
                let at = edge.start + edge.arm / 2.0 + offset + vec2(0.0, 13.5 * line as f32);
                let label =
                    Label::new(text, font, at, Align::Middle, ink).kept_within(frame.left + 2.0, frame.right - 2.0);
                let clear = occupied.clearance(label.rect()) * stage(edge.arm.length(), 2.0, 12.0);
                occupied.claim(label.rect(), clear);
                over.label(label.faded(clear));
            }
        }
    }

    fn edge_at(&self, scope: Scope, at: Vec2, reach: f32) -> Option<Edge> {
        let distance =
            |edge: &Edge| Piece::segment(edge.start, edge.start + edge.arm, 0.0, crate::Color::default()).distance(at);
        least_by(self.geometry(scope).edges(), distance).filter(|edge| distance(edge) <= reach)
    }

    fn facet_at(&self, scope: Scope, at: Vec2) -> Option<[usize; 2]> {
        let geometry = self.geometry(scope);
        let holds = |facet: Affine2| {
            facet.matrix2.determinant() > 1.0
                && Rect::new(0.0, 0.0, 1.0, 1.0).contains(facet.inverse().transform_point2(at))
        };
        geometry.pairs().find(|&pair| holds(geometry.facet(pair)))
    }

    /// Morphs the dimension of an edge alone.
    fn toggle(&mut self, edge: Edge, Scope { chart, place }: Scope) {
        self.poser.toggle(&self.schedule(chart, place.timing), place.blend, self.axes[edge.dimension].column);
    }

    /// The point that was gripped follows the pointer: along the axis for its length, and round it for its angle.
    fn drag(&self, grip: &Grip, at: Vec2, chart: &mut Chart) {
        let (own, arm) = (grip.dimensions[grip.edge.dimension], grip.edge.arm / grip.scale);
        let gripped = ((grip.at - grip.edge.start).length() / grip.edge.arm.length()).clamp(0.4, 1.0);
        let pulled = arm + (at - grip.at) / grip.scale / gripped;
        let length =
            if own.turned == 1.0 && pulled.dot(arm) > 0.0 { pulled.length() } else { pulled.dot(arm.normalize()) };
        let angles = Vec::from_iter(grip.dimensions.iter().map(|dimension| dimension.angle));
        let angles = turned_to(&angles, grip.edge.dimension, pulled.to_angle());
        let names: Vec<String> = self.axes.iter().map(|axis| chart.column(axis).name().to_owned()).collect();
        let rounded = |value: f32| (f64::from(value) * 100.0).round() / 100.0;
        let degrees = angles.into_iter().map(|angle| rounded(angle.to_degrees()));
        chart.edit(|settings| {
            let name = names[grip.edge.dimension].clone();
            settings.lengths.insert(name, if length < 0.12 { 0.0 } else { rounded(length.min(8.0)) });
            if own.turned == 1.0 && length >= 0.12 {
                settings.angles.extend(names.into_iter().zip(degrees));
            }
        });
    }
}

impl Figure for Facets {
    fn rows(&mut self, scope: Scope) -> Rows {
        let (geometry, axes, (radius, color)) = (self.geometry(scope), self.axes.clone(), self.style(scope));
        let facets: Vec<_> =
            geometry.pairs().map(|pair| (pair, placement(&geometry, &axes, pair), shown(&geometry, pair))).collect();
        Rows::new(scope.chart.rows(), facets.len(), self.crowding(scope.chart), move |row, part| {
            let ([first, second], placement, shown) = facets[part];
            let center = placement.transform_point2(vec2(axes[first].unit(row)?, axes[second].unit(row)?));
            (shown > 0.0).then(|| Piece::dot(center, radius, color(row).faded(shown)))
        })
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (chart, geometry, frame, (radius, color)) =
            (scope.chart, self.geometry(scope), scope.frame(), self.style(scope));
        if let Some(pair) = self.highlighted(chart) {
            let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
            let facet = crate::marks::Polygon::placed(&corners, geometry.facet(pair), chart.inks.muted.faded(0.2));
            layers.ground.push(frame, Marks::Polygons(vec![facet].into()));
        }
        layers.annotate(chart, 1.0, |under, over| self.draw_axes(scope, &geometry, under, over));
        layers.is_exact = !self.is_dense(chart);
        if self.is_dense(chart) {
            return self.draw_dense(scope, &geometry, layers.own_rows());
        }
        let axes = &self.axes;
        let open = geometry.pairs().filter(|&pair| shown(&geometry, pair) > 0.0);
        layers.own_rows();
        for pair in open {
            let dot = |row: usize| {
                Some(Piece::dot(vec2(axes[pair[0]].unit(row)?, axes[pair[1]].unit(row)?), radius, color(row)))
            };
            let build = || Runs::still(chart.drawing_order().filter_map(dot));
            let runs = self.dots.get((chart.revision, pair, radius.to_bits()), build);
            let dots =
                Pieces { placement: placement(&geometry, axes, pair), opacity: shown(&geometry, pair), ..runs.into() };
            layers.own_rows().push(frame, Marks::Pieces(dots));
        }
        self.dots.sweep();
    }

    fn designed_seconds(&self, chart: &Chart, timing: Timing) -> Option<f32> {
        Some(self.schedule(chart, timing).seconds())
    }
}

impl Description for Facets {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.axes.iter().map(|axis| axis.column).collect()
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        chart.color_legends(self.is_dense(chart))
    }

    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        self.is_dense(chart).then_some(Sketching::FirstRows)
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.clone().into_iter().chain(self.axes.iter().filter_map(Axis::warning)).collect()
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown::leaving(&self.axes)
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        [Setting::of_axes(chart, &self.columns(chart)), vec![ChartSpec::facet, ChartSpec::lengths, ChartSpec::angles]]
            .concat()
    }

    fn check(&self, chart: &Chart) -> Result<()> {
        let ChartSpec { lengths, angles, facet, .. } = &chart.settings;
        let mut names = lengths.keys().chain(angles.keys()).chain(facet.iter().flatten());
        names.try_for_each(|name| chart.table.index_of(name).map(drop))?;
        if facet.as_ref().is_some_and(|[a, b]| a == b) {
            return Err(Error::setting("a facet is of two different columns"));
        }
        lengths.values().try_for_each(|&length| within("an axis's length", length, 0.0, 100.0))?;
        angles.values().try_for_each(|&angle| within("an axis's angle", angle, 0.0, 90.0))
    }
}

impl Interaction for Facets {
    fn would_hold(&mut self, at: Vec2, scope: Scope) -> bool {
        self.edge_at(scope, at, 5.0).is_some()
    }

    fn input(&mut self, input: Input, chart: &mut Chart, place: Place) -> Option<Reaction> {
        let scope = Scope { chart, place };
        match input {
            Input::Hover(at) => {
                return self.edge_at(scope, at, 3.0).map(|_| Reaction { pause: false, cursor: Cursor::Grab });
            }
            Input::Secondary(at) => self.toggle(self.edge_at(scope, at, 40.0)?, scope),
            Input::Press { id, at } => {
                // Outside the facets there are no dots to hit, so a finger need not be exact.
                let outside = || self.edge_at(scope, at, 30.0).filter(|_| self.facet_at(scope, at).is_none());
                let edge = self.edge_at(scope, at, 5.0).or_else(outside)?;
                let grip = Grip { edge, at, scale: self.geometry(scope).scale, dimensions: self.dimensions(scope) };
                self.grips.press(id, at, grip);
            }
            _ => match self.grips.follow(input)? {
                Motion::Drag(_, grip) | Motion::Drop(grip) => self.drag(&grip.target, grip.at, chart),
                // A tap does for a finger what the other button does for a mouse.
                Motion::Tap(grip) => self.toggle(grip.target.edge, scope),
                Motion::Cancel(_) => {}
            },
        }
        Some(Reaction { pause: true, cursor: Cursor::Grab })
    }

    fn tap(&mut self, at: Vec2, chart: &mut Chart, place: Place) {
        let pair = self.facet_at(Scope { chart, place }, at).filter(|&pair| Some(pair) != self.highlighted(chart));
        let facet = pair.map(|pair| pair.map(|index| chart.column(&self.axes[index]).name().to_owned()));
        chart.edit(|settings| settings.facet = facet);
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let names = self.facet_at(scope, at)?.map(|index| scope.chart.name_of_axis(&self.axes[index]));
        Some(Tooltip::new(names.join(" and ")))
    }

    fn glide(&mut self, elapsed: f32, chart: &mut Chart, place: Place) -> bool {
        self.poser.glide(&self.schedule(chart, place.timing), elapsed)
    }

    fn controls(&self, chart: &Chart, settings: &mut ChartSpec, ui: &mut dyn Controls) {
        let names = self.names(chart);
        let pairs = (0..names.len()).flat_map(|first| names[first + 1..].iter().map(move |second| (first, *second)));
        let option = |(first, second): (usize, &str)| {
            (Some([names[first], second].map(str::to_owned)), format!("{} and {second}", names[first]))
        };
        let pairs = Vec::from_iter([(None, "None".into())].into_iter().chain(pairs.map(option)));
        let options = Vec::from_iter(pairs.iter().map(|(pair, name)| (pair.clone(), name.as_str())));
        ui.section("Facets", true, &mut |ui| {
            choose(ui, "Highlight", &mut settings.facet, &options);
            if ui.button("Reset lengths and angles") {
                (settings.lengths, settings.angles) = Default::default();
            }
        });
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        vec![
            ("Right-click or tap an axis", "Morph that dimension alone"),
            ("Drag an axis", "Change its length, which hides it at zero, or its angle in a hyperbox"),
            ("Click a facet", "Highlight it"),
        ]
    }

    fn held(&self, chart: &Chart) -> Option<Vec<String>> {
        self.poser.held(chart)
    }

    fn hold(&mut self, chart: &Chart, names: Option<&[String]>) -> Result<()> {
        self.poser.hold(chart, names)
    }
}
