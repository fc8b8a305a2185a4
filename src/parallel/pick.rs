//! Finds the row under the pointer.

use glam::Vec2;
use rayon::prelude::*;

use super::Chart;
use super::plot::Plot;

/// How far from a line still counts as on it, in points.
const REACH: f32 = 10.0;

pub(super) fn row_at(chart: &Chart, plot: &Plot, at: Vec2) -> Option<usize> {
    if !plot.clip.contains(at) {
        return None;
    }
    let gaps = plot.gaps();
    let is_beside = |gap: &&super::plot::Gap| {
        let (before, after) = (REACH * gap.left.open, REACH * gap.right.open);
        gap.opacity > 0.5 && (gap.from - before..=gap.to + after).contains(&at.x)
    };
    let Some(gap) = gaps.iter().filter(is_beside).min_by_key(|gap| !(gap.from..=gap.to).contains(&at.x)) else {
        let is_table = plot.slots.iter().any(|slot| slot.open < 0.5) && plot.body.contains(at);
        let row = (f64::from(at.y) - plot.rows.top) / plot.rows.pitch;
        return (is_table && (0.0..chart.rows() as f64).contains(&row)).then_some(row as usize);
    };
    let span = plot.span(gap, plot.rows);
    let (left, right) = (&chart.axes[gap.left.axis], &chart.axes[gap.right.axis]);
    let (width, along) = (gap.to - gap.from, ((at.x - gap.from) / (gap.to - gap.from)).clamp(0.0, 1.0));
    let squared_distance = |row: usize| {
        let order = chart.order(row);
        let from = span.left.y(left.unit(row)?, order);
        let climb = span.right.y(right.unit(row)?, order) - from;
        Some((from + climb * along - at.y).powi(2) * width * width / (width * width + climb * climb))
    };
    let near = (0..chart.rows()).into_par_iter().with_min_len(1 << 16).filter_map(|row| {
        let distance = squared_distance(row).filter(|&distance| distance <= REACH * REACH && chart.is_selected(row))?;
        // A pinned row lies on top, and must be easy to hit again among a million others.
        Some((!(distance < 25.0 && chart.settings.highlight.contains(&row)), distance.to_bits(), row))
    });
    near.min().map(|(.., row)| row)
}
