//! A series as tiles along a track.

use crate::marks::{Color, TrackTile};
use crate::parallel::Chart;

/// Times and values, and how they become tiles.
#[derive(Clone)]
pub(super) struct Series {
    /// `None` is the order of the rows.
    pub time: Option<usize>,
    pub value: usize,
    pub is_time: bool,
    pub first: f64,
    /// From the first time to the end of the last bar.
    pub span: f64,
    /// The usual step, which is the width of a bar.
    pub step: f64,
    /// The greatest size of a value.
    pub tallest: f64,
    /// The sizes that are palest and strongest. The rare extremes lie beyond them, or all else would look alike.
    pub sizes: [f64; 2],
}

impl Series {
    pub fn point(&self, chart: &Chart, row: usize) -> Option<(f64, f64)> {
        let number = |column: usize| chart.table.columns()[column].number(row);
        Some((self.time.map_or(Some(row as f64), number)?, number(self.value)?))
    }

    pub fn color(&self, chart: &Chart, value: f64) -> Color {
        let [least, greatest] = self.sizes;
        let strength =
            if greatest > least { ((value.abs() - least) / (greatest - least)).clamp(0.0, 1.0) } else { 1.0 };
        chart.inks.diverging.at(0.5 + 0.5 * (strength.copysign(value) as f32))
    }

    /// A bar is centred on the track. It is as tall as its value, and in the spiral as tall as a turn.
    pub fn tile(&self, chart: &Chart, row: usize) -> Option<TrackTile> {
        let (time, value) = self.point(chart, row)?;
        let color = match (chart.is_selected(row), chart.coloring.is_plain()) {
            (true, true) => self.color(chart, value),
            _ => chart.color_of(row),
        };
        let half = (value.abs() / self.tallest.max(f64::MIN_POSITIVE)) as f32 / 2.0;
        let along = [0.0, self.step].map(|end| ((time - self.first + end) / self.span) as f32);
        Some(TrackTile { along, across: [[-half, half], [-0.5, 0.5]], color })
    }

    /// One bar for each run of so many steps: as tall as the tallest in it, and in the colour of their mean.
    pub fn merged(&self, chart: &Chart, rows: &[u32], steps: u64) -> Vec<TrackTile> {
        let (width, point) =
            (self.step * steps as f64, |row: &u32| self.point(chart, *row as usize).unwrap_or_default());
        let moment = |row: &u32| ((point(row).0 - self.first) / width + 1e-6).floor();
        let bar = |run: &[u32]| {
            let rank = |row: &u32| (chart.is_selected(*row as usize), point(row).1.abs().to_bits());
            let tallest = *run.iter().max_by_key(|row| rank(row))? as usize;
            let (mean, tile) =
                (run.iter().map(|row| point(row).1 / run.len() as f64).sum(), self.tile(chart, tallest)?);
            let color = if chart.is_selected(tallest) && chart.coloring.is_plain() {
                self.color(chart, mean)
            } else {
                tile.color
            };
            Some(TrackTile {
                along: [0.0, 1.0].map(|end| ((moment(&run[0]) + end) * width / self.span).min(1.0) as f32),
                color,
                ..tile
            })
        };
        rows.chunk_by(|a, b| moment(a) == moment(b)).filter_map(bar).collect()
    }
}
