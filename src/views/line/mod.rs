//! `line:VALUE` and `line:TIME,VALUE`, with one line for each key, or else for each category of the colour.

mod cloud;
mod envelope;

use std::collections::HashMap;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::channels::Channels;
use super::dots;
use super::figure::{Description, Figure, Interaction};
use super::layers::Layers;
use super::line_names::{self, LineEnd};
use super::mark_set::{Encoding, Level, Mark, MarkSet};
use crate::Result;
use crate::chart::{Axis, Chart, Legend, Playing, Scope, Series, Setting, Sketching, Trends, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Ruler};
use crate::layout::{Rect, Scale, count};
use crate::marks::{Contour, Coordinates, Extent, MOST_ROWS, Piece, Rows, Runs, Viewport};
use crate::message::Message;
use crate::spec::ChartSpec;

struct Line {
    series: Series,
    /// The axis of time, as an x axis. `None` is the order of the rows.
    x: Option<Axis>,
    before: Arc<[Option<u32>]>,
    trends: Trends,
    /// Whether it is drawn as a density of dots. All its panels and moments are, or none.
    is_cloud: bool,
    note: Option<Message>,
}

struct IsCloud(bool);

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let (time, measure) = channels.series(chart, true)?;
    let series = Series::new(chart, time, measure)?;
    let x = series.time.clone().map(Axis::level);
    let note = channels.note(&series.columns(), chart);
    let is_cloud = chart.across_parts(|whole, _| Ok(IsCloud(envelope::is_too_heavy(series.whole(), whole))))?.0;
    Ok(Box::new(Line { x, before: series.predecessors().into(), trends: Trends::default(), is_cloud, note, series }))
}

impl Line {
    fn axes(&self, scope: Scope) -> Axes {
        let body = scope.place.body;
        let axes = Axes::new(scope, level_ruler(&self.series, scope), Ruler::of(&self.series.value, 1, body));
        axes.narrowed(line_names::room(&self.series, scope))
    }

    /// How many points there are for each point of its width.
    fn crowding(&self, Scope { chart, place }: Scope) -> f32 {
        let points =
            if chart.now().is_some() { chart.rows_on_show() / chart.panel_count() } else { self.series.points.len() };
        points as f32 / self.axes(Scope { chart, place }).area.width()
    }

    /// A row is its point. The first row of a point also has the segment that leads to it.
    fn pieces(&self, scope: Scope) -> Rows {
        let chart = scope.chart.clone();
        let x = self.x.clone();
        let y = self.series.value.clone();
        let (before, lines) = (self.before.clone(), self.series.lines.clone());
        let area = self.axes(scope).area;
        let drawn = drawn_part(&self.series, area, &chart);
        let crowding = self.crowding(scope);
        let width = (1.8 - 0.4 * crowding).max(0.8);
        let opacity = chart.look.opacity.map_or((3.0 / crowding).clamp(0.4, 1.0), |own| own as f32);
        // Where the user has given all the others one colour, a line that has its own is the subject.
        let has_subject = chart.inks.of_others().is_some() || chart.selection.is_some() && !lines.named.is_empty();
        let radius = chart.look.dot_size.map(|width| width as f32 / 2.0).or((crowding < 0.1).then_some(3.2));
        Rows::new(chart.rows(), 2, chart.rows_stood_for() as f32 / MOST_ROWS as f32, move |row, part| {
            let point = |row: usize| {
                let across = x.as_ref().map_or(Some(chart.order(row)), |x| Some(x.directed(x.extended_unit(row)?)))?;
                Some(Axes::far_point(area, vec2(across, y.directed(y.extended_unit(row)?))))
            };
            let here = point(row)?;
            let last = before[row].filter(|_| part == 0).and_then(|last| point(last as usize)).unwrap_or(here);
            let [from, to] = drawn.grown(0.01, 0.01).clip(last, here)?;
            let color = lines.color_of(&chart, row);
            let (width, opacity) = match has_subject {
                true if lines.stands_out(&chart, row) => (width.max(2.6), 1.0),
                true => (width.min(1.3), opacity),
                false => (width, opacity),
            };
            Some(match (part, radius) {
                (0, _) => Piece::segment(from, to, width, color.faded(opacity)),
                (_, Some(radius)) => Piece::dot(to, radius, color.faded(opacity)),
                _ => Piece::dot(to, width / 2.0, color.faded(opacity)),
            })
        })
    }

    /// Where each line that has a name ends. One that is still growing ends within its last segment.
    fn ends(&self, scope: Scope) -> Vec<LineEnd<'_>> {
        let rows = self.pieces(scope);
        let tip = |&row: &u32| {
            let segment = rows.piece(row as usize, 0)?;
            Some((row, segment.center + segment.reach * if segment.reach.x < 0.0 { -1.0 } else { 1.0 }))
        };
        let is_flipped = self.series.time.as_ref().is_some_and(|axis| axis.is_flipped);
        let lines = &self.series.lines;
        let end = |points: &[u32]| {
            lines.named.iter().find(|(own, _)| *own == lines.of_rows[points[0] as usize])?;
            let (row, at) = if is_flipped { points.iter().find_map(tip) } else { points.iter().rev().find_map(tip) }?;
            LineEnd::of(&self.series, scope.chart, row as usize, at)
        };
        self.series.each_line().filter_map(end).collect()
    }

    /// A line as a thin band, which can fill into an area. As an area does, it tapers to the nearest of all the `stops`
    /// along x that it lacks.
    fn ribbon(&self, points: &[u32], stops: &[f32], area: Rect, chart: &Chart) -> Option<(Extent, Contour)> {
        const MOST_CORNERS: usize = 1000;
        const HALF_WIDTH: f32 = 0.9;
        let y = &self.series.value;
        let point = |&row: &u32| {
            let unit = vec2(self.series.across(chart, row as usize)?, y.directed(y.extended_unit(row as usize)?));
            Some(Axes::point(area, unit.clamp(Vec2::splat(-50.0), Vec2::splat(50.0))))
        };
        let points = Vec::from_iter(points.iter().step_by(points.len().div_ceil(MOST_CORNERS)).filter_map(point));
        let upright = |at: Vec2, reach: f32| [at - Vec2::Y * reach, at + Vec2::Y * reach];
        // A steep segment must be tall to be as wide as the others, but reaches no further than its ends.
        let segment = |ends: &[Vec2]| {
            let size = (ends[1] - ends[0]).abs().max(Vec2::splat(1e-3));
            let inset = (HALF_WIDTH / size.x).min(0.5);
            let reach = (HALF_WIDTH * size.length() / size.x).min(size.y * inset + HALF_WIDTH);
            let [start, end] = [inset, 1.0 - inset].map(|share| upright(ends[0].lerp(ends[1], share), reach));
            [start, end, upright(ends[1], HALF_WIDTH)]
        };
        let start = upright(*points.first()?, HALF_WIDTH);
        let mut edges = Vec::from_iter([start].into_iter().chain(points.windows(2).flat_map(segment)));
        if points.first()?.x > points.last()?.x {
            edges.reverse();
        }
        let [first, last] = [edges[0], edges[edges.len() - 1]].map(|[upper, lower]| upper.midpoint(lower));
        let before = stops.iter().rfind(|&&x| x < first.x - 0.5).map(|&x| [x, first.x].map(|x| [vec2(x, first.y); 2]));
        let after = stops.iter().find(|&&x| x > last.x + 0.5).map(|&x| [last.x, x].map(|x| [vec2(x, last.y); 2]));
        Contour::ribbon(before.into_iter().flatten().chain(edges).chain(after.into_iter().flatten()))
    }

    /// Whether its lines are too many points to draw as lines.
    fn has_too_many_points(&self, chart: &Chart) -> bool {
        self.is_cloud && self.series.points_stood_for(chart) > MOST_ROWS
    }
}

/// The part of a plot that the time has come to.
pub(super) fn drawn_part(series: &Series, area: Rect, chart: &Chart) -> Rect {
    series.head(chart).map_or(area, |(time, now)| {
        let x = Axes::point(area, vec2(time.directed(time.unit_of(now)), 0.0)).x;
        if time.is_flipped { Rect { left: x, ..area } } else { Rect { right: x, ..area } }
    })
}

pub(super) fn level_ruler(series: &Series, scope: Scope) -> Ruler {
    series.time.clone().map_or_else(|| row_ruler(scope), |time| Ruler::of(&time.level(), 0, scope.place.body))
}

/// Row numbers, each in the middle of its share of the axis.
fn row_ruler(scope: Scope) -> Ruler {
    let rows = scope.chart.rows();
    let scale = Scale::Linear { min: -0.5, max: rows as f64 - 0.5 };
    let ticks = scale.ticks(&Column::numbers("", Vec::new()), Ruler::tick_counts(scope.place.body)[0].min(rows));
    Ruler { title: "Row".into(), ticks, ..Ruler::default() }
}

impl Figure for Line {
    fn rows(&mut self, scope: Scope) -> Rows {
        let crowding = self.crowding(scope);
        let mut rows = self.pieces(scope);
        rows.crowding = rows.crowding.max(rows.crowding_by_size(rows.count));
        // Lines that stand out lie in front.
        let (chart, series) = (scope.chart, &self.series);
        let layer = |wanted: bool| {
            series.each_line().filter(move |own| series.lines.stands_out(chart, own[0] as usize) == wanted)
        };
        let points = || [false, true].into_iter().flat_map(layer).flatten().map(|&row| row as usize);
        let solids = match (rows.is_dense() && crowding > 4.0, self.series.points.len() < rows.count) {
            _ if self.has_too_many_points(chart) => None,
            (true, _) => {
                let overlap = series.points_stood_for(chart) as f32 / series.points.len() as f32;
                Some(Runs::still(envelope::strokes(points().filter_map(|row| rows.piece(row, 0)), overlap)))
            }
            (false, is_aggregated) => {
                (is_aggregated || rows.is_dense()).then(|| Runs::still(points().flat_map(|row| rows.of(row))))
            }
        };
        rows.with_solids(solids.map(Into::into))
    }

    /// They are taken only by a morph to or from an area, and by one that divides a line by colour.
    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        const MOST_RIBBONS: usize = 200;
        let (chart, lines, area) = (scope.chart, &self.series.lines, self.axes(scope).area);
        if self.series.each_line().nth(MOST_RIBBONS).is_some() {
            return Vec::new();
        }
        let mut set = MarkSet::new(chart, self.series.measure, Encoding::Area(0), Coordinates::Cartesian(area));
        set.levels.extend(lines.level(chart).map(|column| Level::new(column, None)));
        set.clip = Some(drawn_part(&self.series, area, chart).grown(0.0, 3.0));
        let mut rows = HashMap::<u32, Vec<u32>>::new();
        lines.of_rows.iter().zip(0..).for_each(|(&line, row)| rows.entry(line).or_default().push(row));
        let (series, own_chart) = (self.series.clone(), chart.clone());
        let x_of = move |row: u32| {
            Some(area.left + area.width() * series.across(&own_chart, row as usize)?.clamp(-50.0, 50.0))
        };
        let mut stops = Vec::from_iter(self.series.points.iter().filter_map(|&row| x_of(row)));
        stops.sort_unstable_by(f32::total_cmp);
        stops.dedup();
        // A row's cell is a speck on its line.
        set.placer = Some(Arc::new(move |mark: &Mark, row: u32| {
            let along = (x_of(row)? - mark.extent.0[0][0]) / mark.extent.size().x;
            let [upper, lower] = mark.contour.as_ref()?.edges_at(along);
            let speck = Rect::around(mark.extent.point(upper.midpoint(lower)), Vec2::splat(2.0));
            Some(Extent::from(speck).shares_of(mark.extent))
        }));
        for points in self.series.each_line() {
            let (first, Some((extent, contour))) = (points[0] as usize, self.ribbon(points, &stops, area, chart))
            else {
                continue;
            };
            let rows = rows.remove(&lines.of_rows[first]).unwrap_or_default().into();
            let mark = Mark::new(lines.key_of(chart, first), rows, lines.color_of(chart, first), extent);
            set.marks.push(Mark { contour: Some(contour.into()), is_inset: lines.stands_out(chart, first), ..mark });
        }
        vec![set.into()]
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (chart, series, axes) = (scope.chart, &self.series, self.axes(scope));
        layers.add_axes(&axes, scope, 1.0);
        if let Some(sketch) = chart.sketch_of_examples().filter(|_| self.is_cloud) {
            cloud::draw(self, scope, sketch, layers.own_rows());
        }
        if let Some(x) = &self.x {
            let is_reached = |&row: &usize| series.head(chart).is_none_or(|(time, now)| time.value(row) <= Some(now));
            let points = series.points.iter().map(|&row| row as usize).filter(is_reached);
            layers.add_trends(&self.trends.of(chart, [x, &series.value], points), [x, &series.value], axes.area, chart);
        }
        if line_names::are_shown(series, chart) {
            line_names::add(self.ends(scope), line_names::room(series, scope), axes.area, chart, layers);
            let (named, all) = (series.lines.named.len(), series.lines.count);
            // Lines that have colours of their own are named first, however low they lie.
            let which = if chart.coloring.is_plain() && chart.look.colors.is_empty() { "the highest " } else { "" };
            layers.remarks.extend((named < all).then(|| format!("{which}{named} of {} lines are named", count(all))));
        }
    }
}

impl Description for Line {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.series.columns()
    }

    fn titles(&self, _: &Chart) -> [String; 2] {
        [self.x.as_ref().map_or("Row".into(), Ruler::axis_title), Ruler::axis_title(&self.series.value)]
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        line_names::legends(&self.series, chart, self.has_too_many_points(chart))
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown::on(&self.series.axes())
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let has_trend = self.x.as_ref().is_some_and(|x| Trends::suit([x, &self.series.value]));
        self.series.heeds(chart).into_iter().chain(dots::heeds()).chain(has_trend.then_some(ChartSpec::trend)).collect()
    }

    fn playing(&self, chart: &Chart) -> Playing {
        self.series.playing(chart)
    }

    /// Strokes need the lowest and the highest point of each column. A density needs only where each line ends.
    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        const MOST_STROKED_LINES: usize = 1 << 16;
        let series = &self.series;
        let is_zoomed = series.axes().iter().any(|axis| axis.outside + axis.not_positive > 0);
        let has_own_dots = chart.look.dot_size.is_some() || chart.inks.of_others().is_some();
        if chart.settings.trend.is_some() || series.lines.count > MOST_STROKED_LINES {
            return None;
        }
        if self.is_cloud && !series.changes_with_time() {
            let end = |row: usize| Some((series.lines.of_rows[row], series.across(chart, row).map(f64::from)));
            return if is_zoomed || has_own_dots { None } else { series.sketching(chart, true, end) };
        }
        let point = |row: usize| {
            let kind = series.lines.of_rows[row] << 15 | envelope::column_of(series, chart, row)? << 1;
            // A point with no value breaks its line, so it is kept apart.
            let value = series.value.value(row);
            Some((kind | u32::from(value.is_none()), value))
        };
        series.sketching(chart, true, point)
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        self.series.values(chart)
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.clone().into_iter().chain(self.series.axes().into_iter().filter_map(Axis::warning)).collect()
    }
}

impl Interaction for Line {}
