//! One board, laid out: where each row's circle lies, and the axes and boxes around them.

use std::sync::{Mutex, PoisonError};

use glam::{Vec2, vec2};

use super::colors::colored;
use crate::Result;
use crate::demonstrate::facts::Facts;
use crate::layout::Rect;
use crate::marks::{Piece, Sheet};
use crate::morph::{Figure, Grid, Picture, Place, Rows, Ruler, Scope, dot_style, unplaced};
use crate::parallel::{Axis, Chart};
use crate::random::hash;
use crate::spec::{Board, BoardView, ChartSpec};
use crate::stage::Input;

/// Past this many rows, circles are counted in pixels once and the counts are kept, so a drag redraws one texture.
const MOST_CIRCLES: usize = 10_000;
/// Circles are there to be picked up, so they are larger than a scatterplot's dots.
const GROWTH: f32 = 1.45;

pub(super) struct Bar {
    pub name: String,
    pub rect: Rect,
    /// In order.
    pub rows: Vec<u32>,
}

pub(super) struct Pose {
    pub board: Board,
    pub chart: Chart,
    pub place: Place,
    pub rows: Rows,
    /// What demonstrated places are shares of.
    pub area: Rect,
    /// Of a circle that no column sizes.
    pub radius: f32,
    /// From left to right.
    pub bars: Vec<Bar>,
    /// A scatterplot's x, y and size.
    pub axes: [Option<Axis>; 3],
    remark: Option<String>,
    /// It is locked only because drawing keeps caches.
    figure: Option<Mutex<Box<dyn Figure>>>,
}

/// Where a row lies along an axis that has no column. Few rows follow a low-discrepancy sequence, so that none hides
/// another. Many would show its lattice, and lie at random.
pub(super) fn scattered(seed: u64, row: usize, rows: usize) -> Vec2 {
    const PLASTIC: f64 = 1.324_717_957_244_746;
    let random = |bits: u64| vec2(f32::from(bits as u16), f32::from((bits >> 16) as u16)) / 65536.0;
    let steps = (glam::dvec2(1.0 / PLASTIC, 1.0 / (PLASTIC * PLASTIC)) * row as f64).fract().as_vec2();
    let looseness = if rows > MOST_CIRCLES { 1.0 } else { 0.4 / (rows as f32).sqrt() };
    0.02 + (steps + random(hash(seed, u64::MAX)) + random(hash(seed, row as u64)) * looseness).fract() * 0.96
}

/// Where a row lies in a scatterplot, with y up, unless it lacks a value.
pub(super) fn unit_place(axes: &[Option<Axis>; 3], seed: u64, row: usize, rows: usize) -> Option<Vec2> {
    let along = |side: usize| match &axes[side] {
        Some(axis) => axis.unit(row).map(|unit| axis.directed(unit)),
        None => Some(scattered(seed, row, rows)[side]),
    };
    Some(vec2(along(0)?, along(1)?))
}

/// How many times its usual radius a circle has, at a place on the size column's scale. Area follows the value.
pub(super) fn enlargement(unit: f32) -> f32 {
    (0.15 + 6.0 * unit).sqrt()
}

pub(super) fn axes_of(facts: &Facts, board: &Board) -> Result<[Option<Axis>; 3]> {
    let axis = |name| facts.index(name).map(|column| facts.chart.axis_of(column)).transpose();
    Ok([axis(&board.x)?, axis(&board.y)?, axis(&board.size)?])
}

fn grid(scope: Scope, [x, y, _]: &[Option<Axis>; 3]) -> Grid {
    let ruler = |axis: &Option<Axis>, length: f32, spacing: f32| match axis {
        Some(axis) => Ruler::of(scope, axis, length, spacing),
        None => Ruler { title: String::new(), ticks: Vec::new() },
    };
    Grid::new(scope, ruler(x, scope.place.body.width(), 130.0), ruler(y, scope.place.body.height(), 80.0), 20.0)
}

impl Pose {
    pub fn new(facts: &Facts, board: Board, place: Place) -> Result<Self> {
        let chart = colored(facts, &board);
        let (scope, count, seed) = (Scope { chart: &chart, place }, chart.rows(), facts.subject.seed);
        let mut figure = facts.figure(&board, &chart)?;
        let axes = if figure.is_none() { axes_of(facts, &board)? } else { Default::default() };
        let area = grid(scope, &axes).area;
        let (radius, opacity) = dot_style(count, area.size().element_product());
        let radius = radius * GROWTH;
        let mut rows = match &mut figure {
            Some(figure) => figure.rows(scope),
            None => {
                let (chart, axes) = (chart.clone(), axes.clone());
                Rows::new(1, false, move |row, _| {
                    let center = Grid::point(area, unit_place(&axes, seed, row, count)?);
                    let scale = axes[2].as_ref().map_or(1.0, |size| enlargement(size.unit(row).unwrap_or(0.0)));
                    Some(Piece::dot(center, radius * scale, chart.color_of(row).faded(opacity)))
                })
            }
        };
        rows.is_dense |= count > MOST_CIRCLES;
        let group = facts.index(&board.x).filter(|_| board.view == BoardView::Bar);
        let bars = group.map_or_else(Vec::new, |column| bars(facts, column, &rows));
        if !bars.is_empty() && !rows.is_dense {
            rows = circles_in(&bars, &chart, radius * 1.25);
        }
        let remark = unplaced(&Vec::from_iter(axes[..2].iter().flatten()));
        Ok(Self { board, chart, place, rows, area, radius, bars, axes, remark, figure: figure.map(Mutex::new) })
    }

    /// From a demonstrated place to points.
    pub fn point(&self, unit: Vec2) -> Vec2 {
        Grid::point(self.area, unit)
    }

    /// The nearest place in the plot, rounded to the few digits that a pointer can mean.
    pub fn unit(&self, point: Vec2) -> Vec2 {
        let unit = vec2(point.x - self.area.left, self.area.bottom - point.y) / self.area.size().max(Vec2::ONE);
        (unit.clamp(Vec2::ZERO, Vec2::ONE) * 1e4).round() / 1e4
    }

    /// The left end of the bars, and their width together.
    pub fn bar_span(&self) -> (f32, f32) {
        let left = self.bars.first().map_or(0.0, |bar| bar.rect.left);
        (left, self.bars.last().map_or(0.0, |bar| bar.rect.right - left).max(1.0))
    }

    /// A bar with its total above it and its name below, by which it is held.
    pub fn bar_at(&self, at: Vec2) -> Option<usize> {
        let grip = |bar: &Bar| Rect { top: bar.rect.top - 26.0, bottom: self.area.bottom + 26.0, ..bar.rect };
        self.bars.iter().position(|bar| grip(bar).contains(at))
    }

    /// The chart's settings after a table has been scrolled. Nothing else scrolls.
    pub fn scrolled(&self, at: Vec2, by: Vec2) -> Option<ChartSpec> {
        let (figure, mut chart) =
            (self.figure.as_ref().filter(|_| self.board.view == BoardView::Table)?, self.chart.clone());
        figure.lock().unwrap_or_else(PoisonError::into_inner).input(Input::Scroll { at, by }, &mut chart, self.place);
        Some(chart.settings)
    }

    /// Everything but the circles.
    pub fn picture(&self) -> Picture {
        let (scope, inks) = (Scope { chart: &self.chart, place: self.place }, &self.chart.inks);
        let mut picture = Picture::new(self.place.viewport, 1.0);
        match &self.figure {
            Some(figure) => figure.lock().unwrap_or_else(PoisonError::into_inner).draw(scope, 1.0, &mut picture),
            None => picture.annotate(&self.chart, 1.0, |under, _| {
                if self.axes[..2].iter().all(Option::is_none) {
                    under.outlined(self.area.grown(6.0, 6.0), 8.0, inks.background, inks.rule);
                }
                grid(scope, &self.axes).draw(scope, under);
            }),
        }
        let mut boxes = Sheet::default();
        for Bar { rect, .. } in &self.bars {
            boxes.outlined(rect.grown(0.5, 0.5), 2.0, inks.background.mix(inks.rule, 0.35), inks.context);
        }
        picture.ground.push_sheet(self.place.viewport.rect(), boxes);
        picture.remarks.extend(self.remark.clone());
        picture
    }
}

/// The box around each group's cells. Groups that the figure gathers into one bar share a box.
fn bars(facts: &Facts, column: usize, cells: &Rows) -> Vec<Bar> {
    let grouping = facts.grouping(column);
    let bar = |(name, rows): (&String, &Vec<u32>)| {
        let corners = rows.iter().filter_map(|&row| cells.piece(row as usize, 0)).map(|cell| {
            let half = vec2(cell.reach.x, cell.half_width);
            (cell.center - half, cell.center + half)
        });
        let (low, high) = corners.reduce(|(low, high), (a, b)| (low.min(a), high.max(b)))?;
        Some(Bar { name: name.clone(), rect: Rect::new(low.x, low.y, high.x, high.y), rows: rows.clone() })
    };
    let mut bars: Vec<Bar> = grouping.names.iter().zip(&grouping.members).filter_map(bar).collect();
    bars.sort_by(|a, b| a.rect.left.total_cmp(&b.rect.left));
    bars.dedup_by(|next, Bar { rect, rows, .. }| {
        let (other, is_same) = (next.rect, next.rect.left < rect.right + 0.01);
        if is_same {
            *rect = Rect::new(
                rect.left,
                rect.top.min(other.top),
                rect.right.max(other.right),
                rect.bottom.max(other.bottom),
            );
            rows.append(&mut next.rows);
        }
        is_same
    });
    bars.iter_mut().for_each(|bar| bar.rows.sort_unstable());
    bars
}

/// Each bar's rows as lines of circles from the bottom up, with each colour together.
fn circles_in(bars: &[Bar], chart: &Chart, most_radius: f32) -> Rows {
    let mut circles = vec![None; chart.rows()];
    for Bar { rect, rows, .. } in bars {
        let (size, count) = (rect.size().max(Vec2::splat(0.1)), rows.len() as f32);
        let lines = (count * size.y / size.x).sqrt().round().clamp(1.0, count);
        let across = (count / lines).ceil();
        let pitch = size / vec2(across, (count / across).ceil());
        let radius = (pitch.min_element() * 0.43).clamp(1.2, most_radius.max(1.2));
        let mut rows: Vec<usize> = rows.iter().map(|&row| row as usize).collect();
        rows.sort_by_key(|&row| (!chart.is_selected(row), chart.coloring.code(row)));
        for (index, row) in rows.into_iter().enumerate() {
            let cell = vec2((index % across as usize) as f32, (index / across as usize) as f32) + 0.5;
            let center = vec2(rect.left + cell.x * pitch.x, rect.bottom - cell.y * pitch.y);
            circles[row] = Some(Piece::dot(center, radius, chart.color_of(row).faded(0.9)));
        }
    }
    Rows::new(1, false, move |row, _| circles[row])
}
