//! One column as an axis.

use crate::data::Column;
use crate::layout::{CellFormat, Scale, Tick, UNPLACED, unit_from_place};
use crate::marks::Shared;
use crate::spec::Brush;
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct Axis {
    /// Its index in the table.
    pub column: usize,
    pub scale: Scale,
    pub format: CellFormat,
    pub places: Shared<u16>,
    /// How many values are present but cannot lie on a logarithmic scale.
    pub not_positive: usize,
    pub is_flipped: bool,
    /// Glides from 0 to 1 as it flips.
    pub turn: f32,
    /// How far it is from its slot, while it is dragged or gliding back.
    pub nudge: f32,
}

impl Axis {
    pub fn new(index: usize, column: &Column, is_log: bool, is_flipped: bool) -> Result<Self> {
        let refusal =
            || Error::setting(format!("'{}' has no positive numbers, so it cannot be on a log scale", column.name()));
        let scale = if is_log { Scale::log_of(column).ok_or_else(refusal)? } else { Scale::of(column) };
        let places = scale.places(column);
        let not_positive =
            if is_log { places.iter().filter(|&&place| place == UNPLACED).count() - column.missing() } else { 0 };
        let (format, turn) = (CellFormat::of(column), f32::from(is_flipped));
        Ok(Self { column: index, scale, format, places: places.into(), not_positive, is_flipped, turn, nudge: 0.0 })
    }

    pub fn is_log(&self) -> bool {
        matches!(self.scale, Scale::Log { .. })
    }

    /// Where a row lies, from 0 to 1.
    pub fn unit(&self, row: usize) -> Option<f32> {
        unit_from_place(self.places[row])
    }

    /// About `count` ticks, but none finer than the values are: whole numbers get no tick at a half.
    pub fn ticks(&self, column: &Column, count: usize) -> Vec<Tick> {
        let finest = match (self.format, &self.scale) {
            (CellFormat::Fixed { decimals, .. }, Scale::Linear { min, max }) => {
                ((max - min) * 10f64.powi(decimals as i32)).round() as usize
            }
            _ => count,
        };
        self.scale.ticks(column, count.min(finest))
    }

    /// A place along the axis, from the other end if it is flipped.
    pub fn directed(&self, unit: f32) -> f32 {
        if self.is_flipped { 1.0 - unit } else { unit }
    }

    /// Where a value of the scale lies, or the end of the axis that it lies beyond.
    pub fn unit_of(&self, value: f64) -> f32 {
        let unit = self.scale.unit(value) as f32;
        if unit.is_nan() { 0.0 } else { unit.clamp(0.0, 1.0) }
    }

    /// The value at a place, rounded to the few digits that a pointer can mean.
    pub fn value_at(&self, unit: f32) -> f64 {
        let unit = f64::from(unit);
        let value = self.scale.value(unit);
        let Some((min, max)) = self.scale.domain().filter(|&(min, max)| min < value && value < max) else {
            return value;
        };
        let precision = (self.scale.value(unit + 0.001) - self.scale.value(unit - 0.001)).log10().floor();
        let rounded = if precision < 0.0 {
            format!("{value:.*}", (-precision).min(320.0) as usize).parse().unwrap_or(value)
        } else {
            (value / 10f64.powf(precision)).round() * 10f64.powf(precision)
        };
        rounded.clamp(min, max)
    }

    /// The values of the scale that a brush covers, if it is a brush on this axis.
    pub fn extent(&self, column: &Column, brush: &Brush) -> Option<(f64, f64)> {
        match (brush, &self.scale) {
            (Brush::Range { column: name, from, to }, _) if name == column.name() => Some((*from, *to)),
            (Brush::Values { column: name, values }, Scale::Category { codes }) if name == column.name() => {
                let names = column.as_codes()?.1;
                let is_brushed = |code: &u32| values.contains(&names[*code as usize]);
                Some((
                    codes.iter().position(is_brushed)? as f64 - 0.3,
                    codes.iter().rposition(is_brushed)? as f64 + 0.3,
                ))
            }
            _ => None,
        }
    }

    /// The brush between two values of the scale. On categories it holds at least the nearest one.
    pub fn brush(&self, column: &Column, a: f64, b: f64) -> Brush {
        let (low, high) = (a.min(b), a.max(b));
        let (Scale::Category { codes }, Some((_, names))) = (&self.scale, column.as_codes()) else {
            return Brush::range(column.name(), low, high);
        };
        let nearest = low.midpoint(high).round();
        let ranks = low.ceil().min(nearest) as usize..=high.floor().max(nearest) as usize;
        let covered = codes
            .iter()
            .enumerate()
            .filter(|(rank, _)| ranks.contains(rank) || *rank + 1 == codes.len() && rank < ranks.start());
        Brush::values(column.name(), covered.map(|(_, &code)| &names[code as usize]))
    }
}
