//! Lines that are fitted to the marks of each colour.
//!
//! A fit is made on the axes' own scales, so a straight one is straight on a logarithmic axis too. It heeds the rows'
//! weights and the brushes, and takes in the rows that a zoom leaves out of view.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use glam::{DVec2, dvec2};

use super::{Axis, Chart};
use crate::spec::Trend;

/// A smooth trend is worked out from so many stretches of x, and every trend is drawn in a quarter as many steps.
const STRETCHES: usize = 256;
/// The share of the rows that each place of a smooth trend is fitted to.
const BANDWIDTH: f64 = 0.4;

pub(crate) struct Fit {
    /// Its index in the palette, if categories colour the rows.
    pub color: Option<u8>,
    /// In lengths of the axes, from their least values.
    pub points: Vec<DVec2>,
}

/// The fits of a figure, with the revision of the chart that they were made for.
#[derive(Clone, Default)]
pub(crate) struct Trends(Arc<Mutex<Fitted>>);

type Fitted = (Option<u64>, Arc<[Fit]>);

/// The weighed sums of 1, x, y, x² and xy.
#[derive(Clone, Copy, Default)]
struct Sums([f64; 5]);

impl Sums {
    fn add(&mut self, other: Self, weight: f64) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, part)| *sum += part * weight);
    }

    /// The height of the line of least squares at `x`.
    fn line_at(self, x: f64) -> f64 {
        let [_, mean_x, mean_y, xx, xy] = self.0.map(|sum| sum / self.0[0]);
        let variance = xx - mean_x * mean_x;
        mean_y + if variance > 1e-12 { (xy - mean_x * mean_y) / variance * (x - mean_x) } else { 0.0 }
    }
}

/// Local linear regression with tricube weights (Cleveland, 1979), at an `x` from 0 to 1.
fn smooth_at(x: f64, stretches: &[Sums]) -> f64 {
    let mut near = Vec::from_iter(stretches.iter().map(|&own| ((own.0[1] / own.0[0] - x).abs(), own)));
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut lacking = BANDWIDTH * stretches.iter().map(|own| own.0[0]).sum::<f64>();
    let last = near.iter().position(|(_, own)| {
        lacking -= own.0[0];
        lacking <= 0.0
    });
    let reach = near[last.unwrap_or(0).max(3).min(near.len() - 1)].0 * 1.001 + 1e-9;
    let mut sums = Sums::default();
    near.into_iter().for_each(|(distance, own)| sums.add(own, (1.0 - (distance / reach).powi(3)).max(0.0).powi(3)));
    sums.line_at(x)
}

/// Through points with their weights. It has none unless they differ in x.
fn fitted(points: &[(DVec2, f64)], trend: Trend) -> Vec<DVec2> {
    let (least, greatest) = points.iter().fold((f64::MAX, f64::MIN), |own, (at, _)| (own.0.min(at.x), own.1.max(at.x)));
    if least >= greatest {
        return Vec::new();
    }
    let mut stretches = vec![Sums::default(); if trend == Trend::Linear { 1 } else { STRETCHES }];
    for &(at, weight) in points {
        let x = (at.x - least) / (greatest - least);
        let stretch = ((x * stretches.len() as f64) as usize).min(stretches.len() - 1);
        stretches[stretch].add(Sums([1.0, x, at.y, x * x, x * at.y]), weight);
    }
    stretches.retain(|own| own.0[0] > 0.0);
    let height = |x: f64| if let [all] = stretches[..] { all.line_at(x) } else { smooth_at(x, &stretches) };
    let steps = (0..=STRETCHES / 4).map(|step| step as f64 / (STRETCHES / 4) as f64);
    steps.map(|x| dvec2(least + (greatest - least) * x, height(x))).collect()
}

impl Trends {
    /// Whether a trend can be fitted between these axes.
    pub fn suit(axes: [&Axis; 2]) -> bool {
        axes.iter().all(|axis| axis.scale.domain().is_some())
    }

    pub fn of(&self, chart: &Chart, axes: [&Axis; 2], rows: impl Iterator<Item = usize>) -> Arc<[Fit]> {
        let Some(trend) = chart.settings.trend.filter(|_| Self::suit(axes)) else { return Arc::default() };
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.0 != Some(chart.revision) {
            let weights = chart.weights.as_ref().map(|weights| chart.column_at(weights.column));
            let point = |row: usize| {
                let [x, y] = axes.map(|axis| axis.value(row).map_or(f64::NAN, |value| axis.scale.unit(value)));
                let weight = weights.map_or(Some(1.0), |column| column.number(row))?;
                (dvec2(x, y).is_finite() && weight > 0.0).then_some((dvec2(x, y), weight))
            };
            let mut of_colors = BTreeMap::<Option<u8>, Vec<(DVec2, f64)>>::new();
            for row in rows.filter(|&row| chart.is_selected(row)) {
                let color = (!chart.coloring.names.is_empty()).then(|| chart.coloring.code(row));
                of_colors.entry(color).or_default().extend(point(row));
            }
            let fit = |(color, points): (_, Vec<_>)| Fit { color, points: fitted(&points, trend) };
            *known = (Some(chart.revision), of_colors.into_iter().map(fit).collect());
        }
        known.1.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_linear_trend_is_that_of_least_squares_and_a_smooth_one_follows_a_curve() {
        // With the last point counted twice, the means are 1.25 and 1.625.
        let line = fitted(&[(dvec2(0.0, 1.0), 1.0), (dvec2(1.0, 1.0), 1.0), (dvec2(2.0, 2.25), 2.0)], Trend::Linear);
        let slope = 1.875 / 2.75;
        assert!(line.iter().all(|at| (at.y - (1.625 + slope * (at.x - 1.25))).abs() < 1e-12));
        let wave = Vec::from_iter((0..1000).map(|x| f64::from(x) / 320.0).map(|x| (dvec2(x, x.sin()), 1.0)));
        assert!(fitted(&wave, Trend::Smooth).iter().all(|at| (at.y - at.x.sin()).abs() < 0.06));
    }
}
