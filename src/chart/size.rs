//! A column as the sizes of dots. A dot's area is in proportion to its value, so the scale starts at zero.

use super::{Axis, Chart, Legend, Symbol};
use crate::Result;
use crate::data::ColumnKind;
use crate::layout::Interval;
use crate::marks::MOST_ROWS;

/// The largest dot that a legend has room for.
const LARGEST_IN_LEGEND: f32 = 13.0;
/// A dot of no size would be no dot at all. Dots that are counted may be smaller, and still show.
const LEAST_RADIUS: f32 = 0.7;
const MISSING: Symbol = Symbol::Square(2.2);

#[derive(Clone)]
pub(crate) struct Sizes {
    pub axis: Axis,
    /// The size of value that gets the largest radius. `None` for times and categories, which have no zero, and so
    /// grow evenly along their axis.
    greatest: Option<f64>,
    /// The area of all the dots, in units of the largest.
    total: f32,
    /// Whether any value is negative, and whether any is missing.
    has: [bool; 2],
}

impl Sizes {
    pub fn new(chart: &Chart, index: usize) -> Result<Self> {
        let whole = chart.across_parts(|whole, _| {
            let column = whole.column_at(index);
            let axis = Axis::new(index, (whole.table.clone(), index), Default::default(), false)?;
            let range = column.range().filter(|_| column.kind() == ColumnKind::Number);
            let has = [range.is_some_and(|(min, _)| min < 0.0), column.missing() > 0];
            let greatest = range.map(|(min, max)| max.max(-min).max(f64::MIN_POSITIVE));
            let sizes = Self { axis, greatest, total: 0.0, has };
            Ok(Self { total: (0..whole.rows()).filter_map(|row| sizes.share(row)).map(f32::abs).sum(), ..sizes })
        })?;
        Ok(Self { axis: whole.axis.of_part(chart), ..*whole })
    }

    /// A row's area as a share of the largest, with the sign of its value.
    fn share(&self, row: usize) -> Option<f32> {
        match self.greatest {
            Some(greatest) => Some((self.axis.value(row)? / greatest) as f32),
            None => self.axis.unit(row).map(|unit| self.share_at(unit)),
        }
    }

    fn share_at(&self, unit: f32) -> f32 {
        self.greatest.map_or(0.1 + 0.9 * unit, |greatest| (self.axis.scale.value(unit.into()) / greatest) as f32)
    }

    /// The radius of the largest dot, such that all of them cover a modest part of so many square points.
    pub fn largest(&self, room: f32, chart: &Chart) -> f32 {
        if let Some(width) = chart.look.dot_size {
            return width as f32 / 2.0;
        }
        // Bubbles that move must be large enough to follow, and to carry their names.
        let share = if chart.share_on_show() < 1.0 { 0.062 } else { 0.04 };
        let most = ((room / chart.panel_count() as f32).sqrt() * share).max(4.0);
        // Many dots may overlap more, and must be smaller.
        let crowding = (chart.rows_on_show() as f32 / 3000.0).max(1.0).sqrt();
        let total = self.total * chart.share_on_show();
        let covered = (0.09 * crowding).min(0.7);
        (covered * room / total.max(1.0) / std::f32::consts::PI).sqrt().clamp(2.0 + 2.0 / crowding, most)
    }

    /// The radius at a place along the axis.
    pub fn radius_at(&self, unit: f32, largest: f32) -> f32 {
        (largest * self.share_at(unit).abs().sqrt()).max(LEAST_RADIUS)
    }

    /// A negative value is a ring, and a missing one a small square. `rows` are on show.
    pub fn symbol(&self, row: usize, largest: f32, rows: usize) -> Symbol {
        let Some(share) = self.share(row) else { return MISSING };
        let least = LEAST_RADIUS * (MOST_ROWS as f32 / rows as f32).min(1.0).sqrt();
        let radius = (largest * share.abs().sqrt()).max(least);
        if share < 0.0 { Symbol::Ring(radius) } else { Symbol::Dot(radius) }
    }

    pub fn legend(&self, chart: &Chart, largest: f32) -> Legend {
        let column = self.axis.data();
        let mut entries: Vec<(String, Symbol)> = match self.greatest {
            Some(greatest) => {
                let fitting = greatest * f64::from((LARGEST_IN_LEGEND / largest).min(1.0)).powi(2);
                let round = |share: f64| Some(Interval::near(fitting * share, column)?.length());
                let symbol = |value: f64| Symbol::Dot(largest * (value / greatest).sqrt() as f32);
                let text =
                    |value: f64| chart.written(&self.axis, value, self.axis.format.zoomed(0.0, value).terse(value));
                let dot = |value: f64| (text(value), symbol(value));
                [0.04, 0.22, 0.8].into_iter().filter_map(round).map(dot).collect()
            }
            None => {
                let dot = |unit: f32| Symbol::Dot(self.radius_at(unit, largest));
                self.axis.ticks(3).into_iter().map(|tick| (tick.label, dot(tick.unit))).collect()
            }
        };
        entries.dedup_by(|a, b| a.0 == b.0);
        let odd = [("negative", Symbol::Ring(4.0)), ("missing", MISSING)].into_iter().zip(self.has);
        entries.extend(odd.filter(|(_, has)| *has).map(|((name, symbol), _)| (name.into(), symbol)));
        let entries = entries.into_iter().map(|(name, symbol)| (name, symbol, chart.inks.context)).collect();
        Legend::Symbols { title: column.name().into(), entries }
    }
}
