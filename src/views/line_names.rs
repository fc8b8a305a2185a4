//! The names of lines and areas, at their ends.

use glam::{Vec2, vec2};

use super::layers::Layers;
use crate::chart::{Chart, Legend, Scope, Series};
use crate::guides::{Backing, KeyedLabel};
use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Key, Label, ShapeState};
use crate::spec::Furniture;

const NAME: Font = Font::bold(12.0);
/// For a line that is not meant to stand out.
const QUIET_NAME: Font = Font::regular(12.0);
/// In points: from a line's end to its name, from one line of a name to the next, and between names.
const GAP: f32 = 12.0;
const LINE_HEIGHT: f32 = 12.5;
const SPACING: f32 = 2.0;

/// Where a line ends.
pub(super) struct LineEnd<'a> {
    pub key: Key,
    pub name: &'a str,
    pub at: Vec2,
    pub color: Color,
    /// Whether it has the colour that stands for all the others.
    pub is_quiet: bool,
}

impl<'a> LineEnd<'a> {
    /// That of a row's line, if it has a name.
    pub fn of(series: &'a Series, chart: &Chart, row: usize, at: Vec2) -> Option<Self> {
        let lines = &series.lines;
        let (_, name) = lines.named.iter().find(|(own, _)| *own == lines.of_rows[row])?;
        let is_quiet = !lines.stands_out(chart, row);
        Some(Self { key: lines.key_of(chart, row), name, at, color: lines.color_of(chart, row), is_quiet })
    }
}

/// There are none that would only repeat the names.
pub(super) fn legends(series: &Series, chart: &Chart, is_dense: bool) -> Vec<Legend> {
    let lines = &series.lines;
    let are_of_colors = !lines.are_keyed() || lines.columns() == chart.color_column().as_slice();
    if are_shown(series, chart) && are_of_colors && !chart.coloring.is_ramp() {
        Vec::new()
    } else {
        chart.color_legends(is_dense)
    }
}

pub(super) fn are_shown(series: &Series, chart: &Chart) -> bool {
    !series.lines.named.is_empty() && !chart.look.bare && !chart.look.hides(Furniture::Names)
}

/// How much room they need on the right of the plot. Long names take two lines.
pub(super) fn room(series: &Series, scope: Scope) -> f32 {
    let widest = |width: fn(Font, &str) -> f32| {
        series.lines.named.iter().map(|(_, name)| width(NAME, name) + GAP + 1.0).fold(0.0, f32::max)
    };
    let body = scope.place.body.width();
    let room = widest(Font::width).min(widest(Font::two_line_width).max(body / 5.5)).min(body / 3.3);
    if are_shown(series, scope.chart) { room } else { 0.0 }
}

/// Those that stand out are kept first, where not all fit beside the plot.
pub(super) fn add(mut ends: Vec<LineEnd>, room: f32, area: Rect, chart: &Chart, layers: &mut Layers) {
    ends.sort_by(|a, b| a.is_quiet.cmp(&b.is_quiet).then(a.at.y.total_cmp(&b.at.y)));
    let most_lines = if ends.len() as f32 * (2.0 * LINE_HEIGHT + SPACING) > area.height() { 1 } else { 2 };
    ends.truncate((area.height() / (LINE_HEIGHT + SPACING)) as usize + 1);
    // Only names that could meet make room for each other.
    ends.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
    let mut columns: Vec<(f32, Vec<LineEnd>)> = Vec::new();
    for end in ends {
        let right = end.at.x + (font(&end).width(end.name) + GAP).min(room);
        match columns.last_mut().filter(|(reach, _)| end.at.x < *reach) {
            Some((reach, column)) => {
                *reach = reach.max(right);
                column.push(end);
            }
            None => columns.push((right, vec![end])),
        }
    }
    let names = columns.into_iter().flat_map(|(_, ends)| column(ends, room, most_lines, area, chart));
    let (labels, leaders): (Vec<_>, Vec<_>) = names.unzip();
    layers.labels.extend(labels);
    layers.annotate(chart, 1.0, |_, over| leaders.into_iter().flatten().for_each(|leader| over.shape(leader)));
}

fn font(end: &LineEnd) -> Font {
    if end.is_quiet { QUIET_NAME } else { NAME }
}

/// Names above each other, each as near to its line's end as the others let it be. One that has been moved has a leader.
fn column(
    mut ends: Vec<LineEnd>,
    room: f32,
    most_lines: usize,
    area: Rect,
    chart: &Chart,
) -> Vec<(KeyedLabel, Option<ShapeState>)> {
    ends.sort_by(|a, b| a.at.y.total_cmp(&b.at.y));
    let texts = Vec::from_iter(ends.iter().map(|end| font(end).wrapped(end.name, room - GAP, most_lines)));
    let wanted = ends.iter().zip(&texts).map(|(end, lines)| [end.at.y, lines.len() as f32 * LINE_HEIGHT + SPACING]);
    let middles = spread(&Vec::from_iter(wanted), [area.top - 8.0, area.bottom + 8.0]);
    let label = |((end, texts), middle): ((LineEnd, Vec<String>), f32)| {
        let top = middle - LINE_HEIGHT * (texts.len() - 1) as f32 / 2.0;
        let ink = if end.is_quiet { chart.inks.muted } else { chart.inks.lettering(end.color) };
        let at = |line: usize| vec2(end.at.x + GAP, top + LINE_HEIGHT * line as f32);
        let lines =
            texts.into_iter().enumerate().map(|(line, text)| Label::new(text, font(&end), at(line), Align::Start, ink));
        // One that ends early has its name among the other lines.
        let backing = Backing::Patch(chart.inks.background.faded(if end.at.x < area.right - GAP { 0.6 } else { 0.0 }));
        let leader = ShapeState::line(end.at + vec2(2.0, 0.0), vec2(end.at.x + GAP - 2.0, middle), 0.7, ink.faded(0.7));
        let label = KeyedLabel { backing, ..KeyedLabel::name(end.key.clone(), lines.collect()) };
        (label, ((middle - end.at.y).abs() > LINE_HEIGHT / 3.0).then_some(leader))
    };
    ends.into_iter().zip(texts).zip(middles).map(label).collect()
}

/// Moves boxes, each a middle and a height and in order, as little as it takes to part them between two ends.
fn spread(wanted: &[[f32; 2]], [top, bottom]: [f32; 2]) -> Vec<f32> {
    let mut total = 0.0;
    let stacked = Vec::from_iter(wanted.iter().map(|[_, height]| {
        total += height;
        total - height / 2.0
    }));
    // With their heights taken out they need only be in order, so neighbours that are not share their mean.
    let mut pools: Vec<(f32, usize)> = Vec::new();
    for ([middle, _], stacked) in wanted.iter().zip(&stacked) {
        let mut pool = (middle - stacked, 1);
        while let Some(last) = pools.pop_if(|last| last.0 / last.1 as f32 > pool.0 / pool.1 as f32) {
            pool = (pool.0 + last.0, pool.1 + last.1);
        }
        pools.push(pool);
    }
    let means =
        pools.into_iter().flat_map(|(sum, count)| vec![(sum / count as f32).min(bottom - total).max(top); count]);
    means.zip(stacked).map(|(mean, stacked)| mean + stacked).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_meet_part_evenly_and_stay_within_the_plot() {
        let wanted = [10.0, 50.0, 50.0, 99.0, 100.0].map(|middle| [middle, 14.0]);
        assert_eq!(spread(&wanted, [-7.0, 107.0]), [10.0, 43.0, 57.0, 86.0, 100.0]);
    }
}
