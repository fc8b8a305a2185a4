//! One column as an axis.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::Chart;
use super::domains::{Scaling, no_value_within};
use crate::data::{Column, Table};
use crate::layout::period::DAY;
use crate::layout::{CellFormat, Scale, Tick, UNPLACED, count, counted, unit_from_place};
use crate::marks::Shared;
use crate::message::Message;
use crate::random::hash;
use crate::spec::Brush;
use crate::{Error, Result};

/// In lengths of the axis. A line to a value this far off is as steep as any that can be drawn.
const FARTHEST: f64 = 1e12;

#[derive(Clone)]
pub(crate) struct Axis {
    /// Its index in the table.
    pub column: usize,
    pub scale: Scale,
    pub format: CellFormat,
    /// Over the scale's domain, so that a zoom loses no precision. A row outside the domain has no place.
    pub places: Shared<u16>,
    beyond: Arc<OnceLock<Shared<f32>>>,
    pub(super) ranking: super::ranking::Slot,
    /// How many values are present but cannot lie on a logarithmic scale, and how many lie outside the domain.
    pub not_positive: usize,
    pub outside: usize,
    pub is_flipped: bool,
    /// Glides from 0 to 1 as it flips.
    pub turn: f32,
    /// How far it is from its slot, while it is dragged or gliding back.
    pub nudge: f32,
    scaling: Scaling,
    /// The table and the column that it was made from, and which of their rows it has if not all.
    source: (Arc<Table>, usize),
    rows: Option<Shared<u32>>,
}

/// How many rows a view does not show.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Unshown {
    pub missing: usize,
    pub outside: usize,
}

impl Unshown {
    /// The rows that lack a place on any of these axes.
    pub fn on(axes: &[&Axis]) -> Self {
        let rows = 0..axes.first().map_or(0, |axis| axis.places.len());
        let mut is_unplaced = vec![false; rows.len()];
        for axis in axes {
            is_unplaced.iter_mut().zip(axis.places.iter()).for_each(|(own, &place)| *own |= place == UNPLACED);
        }
        let gapped: Vec<&&Axis> = axes.iter().filter(|axis| axis.data().missing() > 0 || axis.is_log()).collect();
        let is_missing = |&row: &usize| is_unplaced[row] && gapped.iter().any(|axis| axis.extended_unit(row).is_none());
        let missing = if gapped.is_empty() { 0 } else { rows.into_par_iter().filter(is_missing).count() };
        Self { missing, outside: is_unplaced.iter().filter(|&&own| own).count() - missing }
    }

    /// The rows that lie outside any of these axes, for views that show what else a row has.
    pub fn leaving(axes: &[Axis]) -> Self {
        let zoomed: Vec<&Axis> = axes.iter().filter(|axis| axis.outside > 0).collect();
        let rows = 0..zoomed.first().map_or(0, |axis| axis.places.len());
        let leaves =
            |&row: &usize| zoomed.iter().any(|axis| axis.unit(row).is_none() && axis.extended_unit(row).is_some());
        Self { outside: rows.filter(leaves).count(), missing: 0 }
    }

    pub fn remarks(self, chart: &Chart) -> impl Iterator<Item = String> + use<> {
        let parts = [(self.outside, "outside the axes"), (self.missing, "with no value to show")];
        parts.map(|(rows, why)| (rows > 0).then(|| format!("{} {why}", chart.amount(rows)))).into_iter().flatten()
    }
}

impl Chart {
    /// So many of its rows, in words that do not pass cells off as rows.
    pub fn amount(&self, rows: usize) -> String {
        if self.cells().is_some() { counted(rows, "cell") } else { count(rows) }
    }

    /// Any column as an axis to draw, whether or not it is among the chart's own.
    pub fn axis_of(&self, column: usize) -> Result<Axis> {
        Ok(self.across_parts_by(column, |whole, _| whole.axis(column, &whole.axes)?.checked())?.of_part(self))
    }

    /// Refuses a domain that leaves one of its own axes empty.
    pub fn check_axes(&self) -> Result<()> {
        self.whole().axes.iter().try_for_each(|axis| axis.clone().checked().map(drop))
    }

    fn axis(&self, column: usize, earlier: &[Axis]) -> Result<Axis> {
        let scaling = self.scaling(column);
        let is_flipped = self.is_flipped(column);
        match earlier.iter().find(|axis| axis.column == column && axis.scaling == scaling) {
            Some(axis) => Ok(Axis { is_flipped, ..axis.clone() }),
            None => Axis::new(column, (self.table.clone(), column), scaling, is_flipped),
        }
    }

    pub(super) fn listed_axes(&self, earlier: &[Axis]) -> Result<Vec<Axis>> {
        let mut axes: Vec<Axis> = Vec::new();
        for name in &self.settings.columns {
            let column = self.table.index_of(name)?;
            if axes.iter().any(|axis| axis.column == column) {
                return Err(Error::setting(format!("the column '{name}' is listed twice")));
            }
            axes.push(self.axis(column, earlier)?);
        }
        if axes.is_empty() {
            return Err(Error::setting(
                "no column has a value to draw; `vizmorph inspect` shows how the file was read",
            ));
        }
        Ok(axes)
    }
}

impl Axis {
    pub(super) fn new(column: usize, source: (Arc<Table>, usize), scaling: Scaling, is_flipped: bool) -> Result<Self> {
        let data = &source.0.columns()[source.1];
        let scale = scaling.scale(data)?;
        let places = scale.places(data);
        let may_leave_out = scaling.is_log || scaling.is_zoomed();
        let unplaced =
            if may_leave_out { places.iter().filter(|&&place| place == UNPLACED).count() - data.missing() } else { 0 };
        let values = || data.as_numbers().into_iter().flat_map(|values| values.iter());
        let not_positive = if scaling.is_log { values().filter(|&value| value <= 0.0).count() } else { 0 };
        let outside = unplaced - not_positive;
        let format = match scale.domain().filter(|_| scaling.is_zoomed()) {
            Some((min, max)) => CellFormat::shown(data).zoomed(min, max),
            None => CellFormat::shown(data),
        };
        Ok(Self {
            column,
            scale,
            format,
            places: places.into(),
            beyond: Arc::default(),
            ranking: Default::default(),
            not_positive,
            outside,
            is_flipped,
            turn: is_flipped.into(),
            nudge: 0.0,
            scaling,
            source,
            rows: None,
        })
    }

    /// Itself, unless its domain holds none of its values.
    pub(super) fn checked(self) -> Result<Self> {
        let is_empty =
            self.outside > 0 && self.outside + self.not_positive + self.data().missing() == self.places.len();
        if is_empty { Err(no_value_within(self.data())) } else { Ok(self) }
    }

    /// The same scale, for the rows of a part of its chart.
    pub(super) fn of_part(&self, chart: &Chart) -> Self {
        let Some(rows) = chart.whole_rows() else { return self.clone() };
        let mut axis = Self { beyond: Arc::default(), ranking: Default::default(), ..self.clone() };
        let is_of_table = Arc::ptr_eq(&self.source.0, &chart.whole().table);
        if chart.is_between() && is_of_table && self.scale.domain().is_some() {
            axis.source.0 = chart.table.clone();
            axis.places = self.scale.places(axis.data()).into();
        } else {
            axis.rows = Some(rows.clone());
            axis.places = rows.iter().map(|&row| self.places[row as usize]).collect();
        }
        axis.outside = if self.outside > 0 { Unshown::on(&[&axis]).outside } else { 0 };
        axis.not_positive =
            (0..rows.len()).filter(|&row| self.is_log() && axis.value(row).is_some_and(|own| own <= 0.0)).count();
        axis
    }

    /// The same scale for other amounts, where its table has only those. It is widened if they need that, unless it was given.
    pub(super) fn holding(&self, values: &[f64]) -> Result<Self> {
        let table =
            |values: &[f64]| Arc::new(self.source.0.mapped(|_, column| column.with_values(column.name(), values)));
        let (min, max) = self.data().range().unwrap_or_default();
        let wider = (!self.scaling.is_zoomed() && values.iter().any(|&value| value < min || value > max))
            .then(|| Self::new(self.column, (table(&[values, &[min, max]].concat()), 0), self.scaling, self.is_flipped))
            .transpose()?;
        let mut axis = Self { source: (table(values), 0), rows: None, ..wider.unwrap_or_else(|| self.clone()) };
        (axis.beyond, axis.ranking) = Default::default();
        axis.places = axis.scale.places(axis.data()).into();
        Ok(axis)
    }

    /// A row's number, unless a domain or a trim leaves it out. On its way round the world it may pass all the data's.
    pub fn value_in_view(&self, row: usize) -> Option<f64> {
        self.value(row).filter(|_| !self.scaling.is_zoomed() || self.unit(row).is_some())
    }

    /// The column that its scale was made for. Its rows may be more than the axis's own.
    pub fn data(&self) -> &Column {
        &self.source.0.columns()[self.source.1]
    }

    fn source_row(&self, row: usize) -> usize {
        self.rows.as_ref().map_or(row, |rows| rows[row] as usize)
    }

    /// A row's number or time.
    pub fn value(&self, row: usize) -> Option<f64> {
        self.data().number(self.source_row(row))
    }

    /// What some rows have, as a column.
    pub fn values_of(&self, name: &str, rows: &[u32]) -> Column {
        let rows: Vec<u32> = rows.iter().map(|&row| self.source_row(row as usize) as u32).collect();
        self.data().of_rows(&rows).renamed(name.into())
    }

    pub fn is_log(&self) -> bool {
        self.scale.is_log()
    }

    /// Where a row lies, from 0 to 1, unless it is missing or outside.
    #[inline]
    pub fn unit(&self, row: usize) -> Option<f32> {
        unit_from_place(self.places[row])
    }

    /// The same, but past 0 or 1 for a row that is outside.
    pub fn extended_unit(&self, row: usize) -> Option<f32> {
        let beyond = || Some(self.scale.unit(self.value(row)?).clamp(-FARTHEST, FARTHEST) as f32);
        self.unit(row).or_else(|| beyond().filter(|unit| !unit.is_nan()))
    }

    /// If any row lies outside the domain: where each lies, in lengths of the axis, or NaN.
    pub fn beyond(&self) -> Option<Shared<f32>> {
        let unit = |row| self.extended_unit(row).unwrap_or(f32::NAN);
        let all = || (0..self.places.len()).into_par_iter().with_min_len(1 << 14).map(unit).collect::<Vec<_>>().into();
        (self.outside > 0).then(|| self.beyond.get_or_init(all).clone())
    }

    /// The axis for dots that are counted in pixels, along so many points.
    ///
    /// Rounded values, such as whole minutes, lie on a lattice. If that is nearly as fine as the pixels, the two beat
    /// against each other and show stripes. Each dot is then moved at random within the step that it was rounded to.
    #[must_use]
    pub fn dithered(mut self, length: f32, chart: &Chart) -> Self {
        /// In points. Finer steps leave no stripes, and wider ones are seen for what they are.
        const STEPS: std::ops::Range<f32> = 0.25..8.0;
        let last = i64::from(UNPLACED - 1);
        let is_fine = |step: &i64| STEPS.contains(&(*step as f32 / last as f32 * length));
        let Some(step) = self.lattice_step().filter(is_fine) else { return self };
        let moved = |(row, &place): (usize, &u16)| {
            let chance = (hash(self.column as u64 + 1, chart.file_row(row) as u64) >> 48) as i64;
            let shifted = (i64::from(place) + ((chance * step) >> 16) - step / 2).abs();
            if place == UNPLACED { place } else { shifted.min(2 * last - shifted) as u16 }
        };
        self.places = self.places.par_iter().enumerate().with_min_len(1 << 14).map(moved).collect::<Vec<_>>().into();
        self
    }

    /// The usual distance between neighbouring places, if a sample of the rows keeps returning to the same ones.
    fn lattice_step(&self) -> Option<i64> {
        const SAMPLED: usize = 8192;
        let Scale::Linear { .. } = self.scale else { return None };
        // An even stride would fall in with rows that repeat, and miss most of their values.
        let pick = |draw: u64| self.places.get(hash(0, draw) as usize % self.places.len().max(1)).copied();
        let sample = (0..SAMPLED.min(self.places.len() / 4) as u64).filter_map(pick).filter(|&place| place != UNPLACED);
        let mut places = Vec::from_iter(sample);
        let count = places.len();
        places.sort_unstable();
        places.dedup();
        let mut steps = Vec::from_iter(places.windows(2).map(|pair| i64::from(pair[1] - pair[0])));
        steps.sort_unstable();
        steps.get(steps.len() / 2).copied().filter(|_| places.len() * 2 < count)
    }

    /// For an axis that lies level. Categories start at the top of an upright one, and must then start at the left.
    #[must_use]
    pub fn level(self) -> Self {
        Self { is_flipped: self.is_flipped != self.scale.domain().is_none(), ..self }
    }

    /// About `count` ticks, but none finer than the values are: whole numbers get no tick at a half.
    pub fn ticks(&self, count: usize) -> Vec<Tick> {
        let finest = match (self.format, &self.scale) {
            (CellFormat::Fixed { decimals, .. }, Scale::Linear { min, max }) => {
                ((max - min) * 10f64.powi(decimals as i32)).round() as usize
            }
            _ => count,
        };
        self.scale.ticks(self.data(), count.min(finest))
    }

    pub fn warning(&self) -> Option<Message> {
        let values = counted(self.not_positive, "value");
        (self.not_positive > 0)
            .then(|| format!("the log axis of '{}' leaves out {values} of zero or less", self.data().name()).into())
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

    /// The value at a place, rounded to the few digits that a pointer can mean and that its label has.
    pub fn value_at(&self, unit: f32) -> f64 {
        let unit = f64::from(unit);
        let value = self.scale.value(unit);
        let Some((min, max)) = self.scale.domain().filter(|&(min, max)| min < value && value < max) else {
            return value;
        };
        let reach = self.scale.value(unit + 0.001) - self.scale.value(unit - 0.001);
        let precision = match self.format {
            CellFormat::Time { clock, .. } => {
                let step = [DAY, DAY / 24.0, 60e3, 1e3].into_iter().find(|&step| step <= 3.0 * reach).unwrap_or(1.0);
                let wall = clock.wall(value);
                return (value + ((wall / step).round() * step - wall)).round().clamp(min, max);
            }
            CellFormat::Fixed { decimals, .. } => reach.log10().floor().max(-(decimals as f64)),
            CellFormat::Scientific { digits } => {
                reach.log10().floor().max(value.abs().log10().floor() + 1.0 - digits as f64)
            }
            _ => reach.log10().floor(),
        };
        let rounded = if precision < 0.0 {
            format!("{value:.*}", (-precision).min(320.0) as usize).parse().unwrap_or(value)
        } else {
            (value / 10f64.powf(precision)).round() * 10f64.powf(precision)
        };
        rounded.clamp(min, max)
    }

    /// The values of the scale that a brush covers, if it is a brush on this axis.
    pub fn extent(&self, brush: &Brush) -> Option<(f64, f64)> {
        let column = self.data();
        match (brush, &self.scale) {
            (Brush::Range { column: name, from, to }, _) if name == column.name() => Some((*from, *to)),
            (Brush::Values { column: name, values }, Scale::Category { codes }) if name == column.name() => {
                let names = column.as_codes()?.1;
                let is_brushed = |code: &u32| values.contains(&names[*code as usize]);
                let first = codes.iter().position(is_brushed)?;
                let last = codes.iter().rposition(is_brushed)?;
                Some((first as f64 - 0.3, last as f64 + 0.3))
            }
            _ => None,
        }
    }

    /// The brush between two values of the scale. On categories it holds at least the nearest one.
    pub fn brush(&self, a: f64, b: f64) -> Brush {
        let column = self.data();
        let (low, high) = (a.min(b), a.max(b));
        let (Scale::Category { codes }, Some((_, names))) = (&self.scale, column.as_codes()) else {
            return Brush::range(column.name(), low, high);
        };
        let nearest = low.midpoint(high).round();
        let ranks = low.ceil().min(nearest) as usize..=high.floor().max(nearest) as usize;
        let is_covered = |rank: &usize| ranks.contains(rank) || *rank + 1 == codes.len() && rank < ranks.start();
        let covered = (0..codes.len()).filter(is_covered);
        Brush::values(column.name(), covered.map(|rank| &names[codes[rank] as usize]))
    }
}
