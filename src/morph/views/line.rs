//! `line:VALUE` and `line:TIME,VALUE`, with one line for each category of the colour.

use std::sync::Arc;

use glam::vec2;
use rayon::prelude::*;

use super::Named;
use super::grid::{Grid, Ruler, unplaced};
use crate::Result;
use crate::data::Column;
use crate::layout::Scale;
use crate::marks::{Legend, Piece};
use crate::morph::figure::{Figure, MOST_ROWS, Picture, Rows, Scope};
use crate::parallel::{Axis, Chart};

pub(super) struct Line {
    named: Named,
    /// `None` is the order of the rows.
    x: Option<Axis>,
    y: Axis,
    /// The row before each one on its line, or itself if the line starts there.
    before: Arc<[u32]>,
    remark: Option<String>,
}

impl Line {
    pub fn new(named: Named, chart: &Chart) -> Result<Self> {
        let (time, value) = named.series(chart)?;
        let (x, y) = (time.map(|time| chart.axis_of(time)).transpose()?, chart.axis_of(value)?);
        let times = time.and_then(|time| chart.table.columns()[time].as_numbers());
        let color = chart.settings.color.as_ref().and_then(|name| chart.table.index_of(name).ok());
        let series = color.and_then(|color| chart.table.columns()[color].as_codes()).map(|(codes, _)| codes);
        let key =
            |row: &u32| (series.map(|codes| codes[*row as usize]), times.map_or(0.0, |times| times.at(*row as usize)));
        let mut order: Vec<u32> = (0..chart.rows() as u32).collect();
        order.par_sort_by(|a, b| key(a).0.cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
        let mut before: Vec<u32> = (0..chart.rows() as u32).collect();
        order
            .windows(2)
            .filter(|pair| key(&pair[0]).0 == key(&pair[1]).0)
            .for_each(|pair| before[pair[1] as usize] = pair[0]);
        let remark = unplaced(&x.iter().chain([&y]).collect::<Vec<_>>());
        Ok(Self { named, x, y, before: before.into(), remark })
    }

    fn grid(&self, scope: Scope) -> Grid {
        match &self.x {
            Some(x) => Grid::of_axes(scope, x, &self.y),
            None => {
                Grid::new(scope, row_ruler(scope), Ruler::of(scope, &self.y, scope.place.body.height(), 80.0), 20.0)
            }
        }
    }
}

/// Row numbers, each in the middle of its share of the axis.
pub(super) fn row_ruler(scope: Scope) -> Ruler {
    let rows = scope.chart.rows() as f64;
    let count = (scope.place.body.width() / 130.0).max(2.0).min(rows as f32) as usize;
    Ruler {
        title: "Row".into(),
        ticks: Scale::Linear { min: -0.5, max: rows - 0.5 }.ticks(&Column::numbers("", Vec::new()), count),
    }
}

impl Figure for Line {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.x.iter().chain([&self.y]).map(|axis| axis.column).collect()
    }

    /// A row is its point, and the segment that leads to it.
    fn rows(&mut self, scope: Scope) -> Rows {
        let (chart, x, y, before, area) =
            (scope.chart.clone(), self.x.clone(), self.y.clone(), self.before.clone(), self.grid(scope).area);
        let crowding = chart.rows() as f32 / area.width();
        let (width, opacity) = ((1.8 - 0.4 * crowding).max(0.8), (3.0 / crowding).clamp(0.4, 1.0));
        Rows::new(2, chart.rows() > MOST_ROWS, move |row, part| {
            let point = |row: usize| {
                let across = x.as_ref().map_or(Some(chart.order(row)), |x| Some(x.directed(x.unit(row)?)))?;
                Some(Grid::point(area, vec2(across, y.directed(y.unit(row)?))))
            };
            let (here, color) = (point(row)?, chart.color_of(row));
            let last = point(before[row] as usize).unwrap_or(here);
            Some(match part {
                0 => Piece::segment(last, here, width, color.faded(opacity)),
                _ if crowding < 0.1 => Piece::dot(here, 3.2, color),
                _ => Piece::dot(here, width / 2.0, color.faded(opacity)),
            })
        })
    }

    fn draw(&mut self, scope: Scope, _: f32, picture: &mut Picture) {
        picture.annotate(scope.chart, 1.0, |under, _| self.grid(scope).draw(scope, under));
        picture.remarks.extend(self.remark.clone());
    }

    fn legends(&self, chart: &Chart) -> Vec<Legend> {
        chart.color_legends(chart.rows() > MOST_ROWS, false)
    }

    fn notes(&self, chart: &Chart) -> Vec<String> {
        self.named.note(&self.columns(chart), chart)
    }
}
