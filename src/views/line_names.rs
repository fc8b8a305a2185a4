//! The names of lines, at their ends.

use glam::vec2;

use crate::chart::{Scope, Series};
use crate::layout::Rect;
use crate::marks::{Align, Font, Label, Rows, Sheet};

const NAME: Font = Font::bold(12.0);
/// In points: from a line's end to its name, and from one name to the next.
const GAP: f32 = 8.0;
const PITCH: f32 = 14.0;

/// How much room they need on the right of the plot.
pub(super) fn room(series: &Series, body: Rect) -> f32 {
    let widths = series.lines.named.iter().map(|(_, name)| NAME.width(name) + GAP);
    widths.fold(0.0, f32::max).min(body.width() / 5.0)
}

/// `rows` are those of the line view, whose first pieces are the segments.
pub(super) fn draw(series: &Series, rows: &Rows, area: Rect, scope: Scope, sheet: &mut Sheet) {
    let (chart, room) = (scope.chart, room(series, scope.place.body) - GAP);
    let label = |points: &[u32]| {
        let line = series.lines.of_rows[points[0] as usize];
        let (_, name) = series.lines.named.iter().find(|(own, _)| *own == line)?;
        // A line that is still growing ends within its last segment.
        let tip = |&row: &u32| {
            let segment = rows.piece(row as usize, 0)?;
            Some((row, segment.center + segment.reach * if segment.reach.x < 0.0 { -1.0 } else { 1.0 }))
        };
        let is_flipped = series.time.as_ref().is_some_and(|axis| axis.is_flipped);
        let (row, end) = if is_flipped { points.iter().find_map(tip) } else { points.iter().rev().find_map(tip) }?;
        let color = series.lines.color_of(chart, row as usize).opaque().mix(chart.inks.text, 0.2);
        Some(Label::new(NAME.shortened(name, room + 0.5), NAME, end + vec2(GAP, 0.0), Align::Start, color))
    };
    let mut labels = Vec::from_iter(series.each_line().filter_map(label));
    labels.sort_by(|a, b| a.anchor.y.total_cmp(&b.anchor.y));
    labels.truncate((area.height() / PITCH) as usize + 1);
    let heights = spread(&Vec::from_iter(labels.iter().map(|label| label.anchor.y)), [area.top, area.bottom]);
    for (mut label, y) in labels.into_iter().zip(heights) {
        label.anchor.y = y;
        sheet.backed_label(label, chart.inks.background.faded(0.6));
    }
}

/// Moves heights that are in order as little as it can, so that they are a `PITCH` apart and between two ends.
fn spread(wanted: &[f32], [top, bottom]: [f32; 2]) -> Vec<f32> {
    // With the pitches taken out they need only be in order, so neighbours that are not share their mean.
    let mut pools: Vec<(f32, usize)> = Vec::new();
    for (index, height) in wanted.iter().enumerate() {
        let mut pool = (height - index as f32 * PITCH, 1);
        while let Some(last) = pools.pop_if(|last| last.0 / last.1 as f32 > pool.0 / pool.1 as f32) {
            pool = (pool.0 + last.0, pool.1 + last.1);
        }
        pools.push(pool);
    }
    let lowest = bottom - (wanted.len() as f32 - 1.0) * PITCH;
    let means = pools.into_iter().flat_map(|(sum, count)| vec![(sum / count as f32).min(lowest).max(top); count]);
    means.enumerate().map(|(index, mean)| mean + index as f32 * PITCH).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_meet_part_evenly_and_stay_within_the_plot() {
        assert_eq!(spread(&[10.0, 50.0, 50.0, 99.0, 100.0], [0.0, 100.0]), [10.0, 43.0, 57.0, 86.0, 100.0]);
    }
}
