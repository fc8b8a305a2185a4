//! `scatter:X,Y` and `scatter:X,Y,SIZE`.

use glam::vec2;

use super::grid::{Grid, unplaced};
use super::{Named, measures};
use crate::Result;
use crate::marks::{Legend, Piece};
use crate::morph::figure::{Figure, MOST_ROWS, Picture, Rows, Scope};
use crate::parallel::{Axis, Chart};

pub(super) struct Scatter {
    named: Named,
    x: Axis,
    y: Axis,
    size: Option<Axis>,
    remark: Option<String>,
}

/// The radius and the opacity of so many dots in so many square points.
pub(crate) fn dot_style(dots: usize, room: f32) -> (f32, f32) {
    let each = room / dots.max(1) as f32;
    ((each.powf(0.25) * 0.6).clamp(1.0, 6.0), (each.powf(0.2) * 0.19).clamp(0.25, 0.85))
}

impl Scatter {
    pub fn new(named: Named, chart: &Chart) -> Result<Self> {
        let mut columns = named.columns.clone();
        let others = measures(chart).into_iter().chain(chart.axes.iter().map(|axis| axis.column));
        for other in others {
            if columns.len() < 2 && !columns.contains(&other) {
                columns.push(other);
            }
        }
        let ([x, y] | [x, y, _]) = columns[..] else {
            return Err(named.needs("two columns, and perhaps a third for size, as in scatter:X,Y,SIZE"));
        };
        let size = columns.get(2).copied().or(chart.weights.as_ref().map(|weights| weights.column));
        let (x, y, size) = (chart.axis_of(x)?, chart.axis_of(y)?, size.map(|size| chart.axis_of(size)).transpose()?);
        Ok(Self { remark: unplaced(&[&x, &y]), named, x, y, size })
    }
}

impl Figure for Scatter {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        [&self.x, &self.y].into_iter().chain(&self.size).map(|axis| axis.column).collect()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let (chart, x, y, size) = (scope.chart.clone(), self.x.clone(), self.y.clone(), self.size.clone());
        let area = Grid::of_axes(scope, &x, &y).area;
        let (radius, opacity) = dot_style(chart.rows(), area.size().element_product());
        Rows::new(1, chart.rows() > MOST_ROWS, move |row, _| {
            let center = Grid::point(area, vec2(x.directed(x.unit(row)?), y.directed(y.unit(row)?)));
            // Area, not radius, follows the value.
            let scale = size.as_ref().map_or(1.0, |size| (0.2 + 7.0 * size.unit(row).unwrap_or(0.0)).sqrt());
            Some(Piece::dot(center, radius * scale, chart.color_of(row).faded(opacity)))
        })
    }

    fn draw(&mut self, scope: Scope, _: f32, picture: &mut Picture) {
        picture.annotate(scope.chart, 1.0, |under, _| Grid::of_axes(scope, &self.x, &self.y).draw(scope, under));
        picture.remarks.extend(self.remark.clone());
        let size = self.size.as_ref().filter(|_| scope.chart.rows() <= MOST_ROWS);
        picture.remarks.extend(size.map(|size| format!("larger dots have more {}", scope.chart.column(size).name())));
    }

    fn legends(&self, chart: &Chart) -> Vec<Legend> {
        chart.color_legends(chart.rows() > MOST_ROWS, false)
    }

    fn notes(&self, chart: &Chart) -> Vec<String> {
        self.named.note(&[self.x.column, self.y.column], chart)
    }
}
