//! `line:VALUE` and `line:TIME,VALUE`, with one line for each key, or else for each category of the colour.

use std::sync::Arc;

use glam::vec2;

use super::channels::Channels;
use super::figure::{Description, Figure, Interaction};
use super::layers::Layers;
use super::line_names;
use crate::Result;
use crate::chart::{Axis, Chart, Legend, Playing, Scope, Series, Setting, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Ruler};
use crate::layout::{Rect, Scale, count};
use crate::marks::{MOST_ROWS, Piece, Rows, Runs, Viewport};
use crate::message::Message;

struct Line {
    series: Series,
    /// The axis of time, laid level. `None` is the order of the rows.
    x: Option<Axis>,
    before: Arc<[Option<u32>]>,
    note: Option<Message>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let (time, measure) = channels.series(chart, true)?;
    let series = Series::new(chart, time, measure)?;
    let x = series.time.clone().map(Axis::level);
    let note = channels.note(&series.columns(), chart);
    Ok(Box::new(Line { x, before: series.predecessors().into(), note, series }))
}

impl Line {
    fn axes(&self, scope: Scope) -> Axes {
        let body = scope.place.body;
        let x = self.x.as_ref().map_or_else(|| row_ruler(scope), |x| Ruler::of(x, 0, body));
        let axes = Axes::new(scope, x, Ruler::of(&self.series.value, 1, body));
        if scope.chart.look.bare { axes } else { axes.narrowed(line_names::room(&self.series, body)) }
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
        // Lines grow as far as the time has come.
        let drawn = self.series.head(&chart).map_or(area, |(time, now)| {
            let x = Axes::point(area, vec2(time.directed(time.unit_of(now)), 0.0)).x;
            if time.is_flipped { Rect { left: x, ..area } } else { Rect { right: x, ..area } }
        });
        let crowding = self.crowding(scope);
        let width = (1.8 - 0.4 * crowding).max(0.8);
        let opacity = (3.0 / crowding).clamp(0.4, 1.0);
        Rows::new(chart.rows(), 2, chart.rows() as f32 / MOST_ROWS as f32, move |row, part| {
            let point = |row: usize| {
                let across = x.as_ref().map_or(Some(chart.order(row)), |x| Some(x.directed(x.extended_unit(row)?)))?;
                Some(Axes::far_point(area, vec2(across, y.directed(y.extended_unit(row)?))))
            };
            let here = point(row)?;
            let last = before[row].filter(|_| part == 0).and_then(|last| point(last as usize)).unwrap_or(here);
            let [from, to] = drawn.grown(0.01, 0.01).clip(last, here)?;
            let color = lines.color_of(&chart, row);
            Some(match part {
                0 => Piece::segment(from, to, width, color.faded(opacity)),
                _ if crowding < 0.1 => Piece::dot(to, 3.2, color),
                _ => Piece::dot(to, width / 2.0, color.faded(opacity)),
            })
        })
    }

    fn has_too_many_points(&self) -> bool {
        self.series.points.len() > MOST_ROWS
    }
}

/// Segments that follow each other within a narrow column, as one from their lowest end to their highest.
fn envelope(segments: impl Iterator<Item = Piece>) -> Vec<Piece> {
    /// In points.
    const WIDTH: f32 = 1.0 / 3.0;
    let segments = Vec::from_iter(segments);
    let column = |piece: &Piece| (piece.center.x / WIDTH) as i32;
    let is_upright = |piece: &Piece| piece.reach.x.abs() < 0.6 * WIDTH;
    let merged = |run: &[Piece]| {
        let [_, .., last] = run else { return run[0] };
        let ends = run.iter().flat_map(|piece| [-1.0, 1.0].map(|end| piece.center.y + end * piece.reach.y));
        let (top, bottom) = ends.fold((f32::MAX, f32::MIN), |(top, bottom), y| (top.min(y), bottom.max(y)));
        let x = (column(last) as f32 + 0.5) * WIDTH;
        let color = last.color.opaque().faded(last.color.opacity() * (run.len() as f32).sqrt());
        Piece::segment(vec2(x, top), vec2(x, bottom), 2.0 * last.half_width, color)
    };
    let are_together =
        |a: &Piece, b: &Piece| column(a) == column(b) && a.color == b.color && is_upright(a) && is_upright(b);
    segments.chunk_by(are_together).map(merged).collect()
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
        let rows = self.pieces(scope).crowded_by_length();
        let points = || self.series.points.iter().map(|&row| row as usize);
        let solids = match (rows.is_dense() && crowding > 4.0, self.series.points.len() < rows.count) {
            _ if self.has_too_many_points() => None,
            (true, _) => Some(Runs::still(envelope(points().filter_map(|row| rows.piece(row, 0))))),
            (false, is_aggregated) => {
                (is_aggregated || rows.is_dense()).then(|| Runs::still(points().flat_map(|row| rows.of(row))))
            }
        };
        rows.with_solids(solids.map(Into::into))
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        layers.add_axes(&self.axes(scope), scope, 1.0);
        let (named, all) = (self.series.lines.named.len(), self.series.lines.count);
        if named > 0 {
            let (rows, area) = (self.pieces(scope), self.axes(scope).area);
            layers.annotate(scope.chart, 1.0, |_, over| line_names::draw(&self.series, &rows, area, scope, over));
            layers
                .remarks
                .extend((named < all).then(|| format!("the highest {named} of {} lines are named", count(all))));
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
        chart.color_legends(self.has_too_many_points())
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        Unshown::on(&self.series.axes())
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        self.series.heeds(chart)
    }

    fn playing(&self, chart: &Chart) -> Playing {
        self.series.playing(chart)
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        self.series.values(chart)
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.clone().into_iter().chain(self.series.axes().into_iter().filter_map(Axis::warning)).collect()
    }
}

impl Interaction for Line {}
